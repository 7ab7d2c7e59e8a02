"""
The exact check of an answer: it is substituted into the equation as the user typed it.

The derivatives of an implicit answer come from its equations, and the residual must vanish modulo those. Where a typed
root or logarithm had to be taken on some branch, the answer holds on the condition that this is the principal one.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, product
from random import Random
from typing import NamedTuple

from sage.all import QQ

from ...algebra.factorization import divides, remainder
from ...algebra.matrices import minors
from ...algebra.names import PI, X, Y, Z, is_internal, jet, jets
from ...algebra.tower import TowerElement, compositum, number, variable
from ...functions import LOG, Radical, principal_log, principal_root
from ...functions.field import Arguments, DifferentialField, Kind, Substitution
from ...functions.isolation import linear_value
from ...functions.polynomial_roots import vanishes
from ...functions.values import BALLS, Point, agree, is_nonzero
from ...runtime.errors import Pole
from ..answer import Answer, SolutionKind

# How many typed radicals get each of their signs tried, and at how many points a region is sought.
_MAX_SIGNS = 3
_WITNESSES = 40
_LONG_QUOTIENT = 60
_NEARBY = QQ((1, 2**16))


class Condition(NamedTuple):
    """The principal value of a function of some arguments must be this value."""

    kind: Kind
    arguments: Arguments
    value: TowerElement


class Jet(NamedTuple):
    """The values of x, y, y', ... on an answer, and the equations that remain between the variables in them."""

    values: dict[str, TowerElement]
    equations: list[TowerElement]


def jet_of(field: DifferentialField, answer: Answer, order: int) -> Jet:
    """Differentiate an answer. Where an equation gives y, or else x, that is used as a value."""
    equations, values = list(answer.equations), {X: variable(X), Y: variable(Y)}
    unknowns = [Y, *answer.auxiliaries, X]
    for name in (Y, X) if answer.auxiliaries else (Y,):
        for f in equations:
            if (value := linear_value(field, f, name)) is not None and len(unknowns) > 1:
                put = Substitution(field, {name: value}, True)
                equations = [put(other) for other in equations if other is not f]
                values = {key: value if key == name else put(a) for key, a in values.items()}
                unknowns.remove(name)
                break
    if unknowns == [X]:
        return Jet(dict(zip(jets(order), accumulate([X] * order, field.derivative, initial=values[Y]))), equations)
    # A quotient gives derivatives that are free of the constant, but a long one costs too many gcds.
    sources = [f.cleared() if 3 * f.below().length() > _LONG_QUOTIENT else f for f in equations]
    rows = [[field.derivative(f, name) for name in unknowns] for f in sources]
    rates = dict(zip(unknowns, minors(rows, len(unknowns))))
    if (speed := field.along(values[X], rates)) != 1:
        rates = {name: field.reduced(rate / speed) for name, rate in rates.items()}
    for k in range(order):
        values[jet(k + 1)] = field.along(values[jet(k)], rates)
    return Jet({name: a for name, a in values.items() if a.single_name() != name}, equations)


def vanishes_on(field: DifferentialField, f: TowerElement, equations: Sequence[TowerElement]) -> bool:
    """Try to prove that a function is zero where some equations hold, by pseudo-division."""
    if vanishes(field, f):
        return True
    for index, equation in enumerate(equations):
        top, others = equation.cleared(), [*equations[:index], *equations[index + 1 :]]
        tower = compositum(top.field, f.field)
        if f.length() > _LONG_QUOTIENT and top.involves(Y) and divides(tower(top), tower(f), Y):
            return True
        pivots = [n for n in top.names() & f.cleared().names() if is_internal(n) and not field.degree(n)]
        for name in sorted(pivots, key=lambda n: (top.degree(n), n[0] != "k", top.leading_coefficient(n).length(), n))[
            :2
        ]:
            rest = field.reduced(remainder(f.cleared(), top, name))
            moved = [field.reduced(remainder(g.cleared(), top, name)) if top.degree(name) == 1 else g for g in others]
            if vanishes_on(field, rest, moved):
                return True
    return False


def verified(
    field: DifferentialField, f: TowerElement, answer: Answer, near: TowerElement | None = None, anew: bool = False
) -> list[Condition] | None:
    """
    Return the conditions on which an answer solves f, somewhere or just right of a point; None means that it was not
    shown to.

    With ``anew``, the generators of the answer may be dependent, as those that a user types are.
    """
    try:
        if answer.kind == SolutionKind.INTERMEDIATE_INTEGRAL:
            return [] if _is_consequence(field, f, answer) else None
        if _is_first_integral(field, f, answer):
            return []
        values, equations = jet_of(field, answer, field.order(f))
        if not field.functions(f) and not anew and not any(name[0] == "h" for name in f.names()):
            # In a long equation, an explicit answer makes much cancel before the radicals are reduced.
            is_direct = f.bottom.is_one() and (equations or 3 * f.length() < _LONG_QUOTIENT)
            residual = f.numerator_at(values) if is_direct else field.substitute(f, values)
            return [] if vanishes_on(field, field.reduced(residual), equations) else None
        return _with_branches(field, f, values, equations, near)
    except Pole:
        return None


def _is_first_integral(field: DifferentialField, f: TowerElement, answer: Answer) -> bool:
    """If f gives y', a level set can be tested without dividing by a derivative."""
    level, *others = answer.equations
    if others or field.order(f) != 1 or not answer.constants or field.kernels(level, Y) == [Y]:
        return False
    if (slope := linear_value(field, f, Z)) is None or level.below().length() * 3 > _LONG_QUOTIENT:
        return False
    speed = field.derivative(level, Y)
    return vanishes(field, field.derivative(level, X) + slope * speed) and is_nonzero(field, speed)


def _is_consequence(field: DifferentialField, f: TowerElement, answer: Answer) -> bool:
    """Tell whether f follows from an equation of lower order."""
    (g,), order = answer.equations, field.order(answer.equations[0])
    values = {jet(order + 1): linear_value(field, field.total_derivative(g.cleared()), jet(order + 1)) or number(0)}
    for k in range(order + 1, field.order(f)):
        values[jet(k + 1)] = field.substitute(field.total_derivative(values[jet(k)]), values)
    return vanishes_on(field, field.substitute(f, values), [g])


def _with_branches(
    field: DifferentialField,
    f: TowerElement,
    values: dict[str, TowerElement],
    equations: list[TowerElement],
    near: TowerElement | None,
) -> list[Condition] | None:
    """Substitute into an equation with functions, for each sign of its radicals."""
    present = field.names(f, *values.values(), *equations)
    for renewed in (frozenset(), present):
        # The second time, every generator is put in its normal form, and so related to the others.
        normal = Substitution(field, {}, renewed=renewed)
        put = Substitution(
            field, {name: normal(a) for name, a in values.items()}, renewed=renewed | field.names(f) & field.principal
        )
        rest = [normal(g) for g in equations]
        typed = [g for g in field.functions(f) if put.moves(g) and not field.generators[g].kind.is_single_valued]
        roots = [g for g in typed if field.degree(g) and field.degree(g) % 2 == 0][:_MAX_SIGNS]
        for signs in product((1, -1), repeat=len(roots)):
            chosen = Substitution(field, put.values, renewed=put.renewed)
            for name, sign in zip(roots, signs):
                chosen.images[name] = sign * chosen(variable(name))
            if vanishes_on(field, chosen(f), rest) or _by_the_equation(field, f, chosen, typed, rest):
                changed = [(chosen, g) for g in typed] + [
                    (normal, g) for g in field.by_age(normal.images) if g in field.generators
                ]
                conditions = [c for substitution, name in changed if (c := _condition(field, substitution, name))]
                if _has_witness(field, conditions, rest, near):
                    return list(dict.fromkeys(conditions))
    return None


def _by_the_equation(
    field: DifferentialField, f: TowerElement, put: Substitution, typed: list[str], equations: list[TowerElement]
) -> bool:
    """If f gives a radical rationally, take that value for it; it must be a root of the radicand."""
    for name in typed[::-1]:
        if isinstance(field.kind(name), Radical) and (value := linear_value(field, f, name)) is not None:
            value = put(value)
            if vanishes_on(field, field.reduced(value ** field.degree(name) - put(field.argument(name))), equations):
                put.images[name] = value
                return True
    return False


def _condition(field: DifferentialField, put: Substitution, name: str) -> Condition | None:
    kind, arguments = field.generators[name]
    if kind.is_single_valued or kind.bound:
        return None
    moved, value = tuple(map(put, arguments)), put(variable(name))
    if isinstance(kind, Radical) and value == principal_root(field, moved[0], kind.order):
        return None
    if kind == LOG and value == principal_log(field, moved[0]):
        return None
    return None if value == field.adjoin(kind, *moved) else Condition(kind, moved, value)


def _has_witness(
    field: DifferentialField, conditions: list[Condition], equations: list[TowerElement], near: TowerElement | None
) -> bool:
    """Look for a point where all conditions hold. They then hold around it, since the branches are far apart."""
    pairs = [(field.adjoin(kind, *arguments), value) for kind, arguments, value in conditions]
    names = field.names(*(a for pair in pairs for a in pair))
    solved = [
        (n, v) for g in equations for n in sorted(names) if n[0] == "k" and (v := linear_value(field, g, n)) is not None
    ]
    for seed in range(_WITNESSES if pairs else 0):
        random = Random(seed)
        free = sorted(names - field.generators.keys() - {PI})
        spread = {
            n: BALLS(
                random.choice((1, -1) if seed else (1,)) * random.choice((0.3, 0.9, 2.7)) * (1 + random.random()),
                1 / 64,
            )
            for n in free
        }
        point = Point(field, spread, seed, True)
        if near is not None:
            point = Point(field, {n: BALLS(abs(a.real())) for n, a in spread.items() if n != X}, seed)
            point.values[X] = point(near) + _NEARBY
        for name, value in solved[:1]:
            point = point.moved({name: point(value)}, sum((a * b for a, b in pairs), value))
        if all(agree(point(a), point(b)) for a, b in pairs):
            return True
    return not pairs


def solves(field: DifferentialField, f: TowerElement, answer: Answer) -> bool:
    """Try to prove that an answer solves f = 0, at least in some region."""
    return verified(field, f, answer) is not None
