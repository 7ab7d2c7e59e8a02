"""
The free terms of a linear system, cut at their steps and impulses.

They are written as g + sum of g_a H(x - a) + w_a delta(x - a). A solution is then v + sum of v_a H(x - a), where v_a
solves the equations with the free terms g_a. Its derivatives hold impulses at a, since

    (v H)^(k) = v^(k) H + sum over j < k of v^(j)(a) delta^(k - 1 - j),

and these must cancel against w_a. That gives linear conditions on v_a at a.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from math import comb
from typing import NamedTuple

from ...algebra.names import X, index_and_order
from ...algebra.tower import TowerElement, number, variable
from ...functions import IMPULSE, SIGN, Switch, switches_in
from ...functions.field import DifferentialField, Substitution, is_linear_in
from ...functions.polynomial_roots import vanishes
from ...runtime.errors import UndecidedError
from ..checks.conditions import Values
from ..problem import Condition, Term
from .rows import FREE, Row, Vector


class Onset(NamedTuple):
    """The free terms that are switched on at a point, and the weights of the impulses there."""

    point: TowerElement
    terms: Vector
    impulses: Vector


class Forcing(NamedTuple):
    """The free terms to the left of all switches, and what is added to them."""

    terms: Vector
    onsets: tuple[Onset, ...] = ()


def sign_of_constant(field: DifferentialField, a: TowerElement) -> int | None:
    """Return the sign of a real number; None if it holds parameters, or is not decided."""
    if vanishes(field, a):
        return 0
    sign = SIGN.call(field, a).rational()
    return None if sign is None else int(sign)


def forcing_of(field: DifferentialField, rows: Sequence[Row]) -> Forcing:
    """
    Cut the free terms of linear equations at their switches, whose arguments must have degree 1 in x.

    EXAMPLES::

        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.systems.forcing import forcing_of
        sage: from sage_aode.solution.systems.linear_form import linear_rows
        sage: problem = read_system("x' = y + 3*unit_step(2 - t), y' = t*dirac_delta(t - 2)")
        sage: forcing_of(problem.field, linear_rows(problem))
        Forcing(terms=(-3, 0), onsets=(Onset(point=2, terms=(3, 0), impulses=(0, -2)),))
    """
    terms = tuple(row.get(FREE, number(0)) for row in rows)
    coefficients = [a for row in rows for name, a in row.items() if name != FREE]
    if any(field.depends(name, X) for name in switches_in(field, *coefficients)):
        raise UndecidedError("a coefficient of an unknown holds a step or an absolute value")
    switches = [name for name in switches_in(field, *terms) if field.depends(name, X)]
    if not switches:
        return Forcing(terms)
    zeros = {name: _zero(field, name) for name in switches}
    points = _in_order(field, list(dict.fromkeys(point for point, _ in zeros.values())), terms, switches)

    def after(count: int, given: Sequence[TowerElement]) -> Vector:
        """Return some functions to the right of so many points, and to the left of the others."""
        values = {}
        for name, (point, sign) in zeros.items():
            kind = field.kind(name)
            assert isinstance(kind, Switch)
            values[name] = kind.on_side(sign if points.index(point) < count else -sign, field.argument(name))
        return tuple(map(Substitution(field, values, literal=True), given))

    onsets = []
    for count, point in enumerate(points):
        added = [field.reduced(b - a) for a, b in zip(after(count, terms), after(count + 1, terms))]
        impulses = [name for name in switches if field.kind(name) == IMPULSE and zeros[name][0] == point]
        weights = [_weight_of_impulses(field, f, impulses, zeros) for f in terms]
        left, right = (_values(field, after(k, weights), point) for k in (count, count + 1))
        if left != right:
            raise UndecidedError("an impulse is multiplied by a step at the same point")
        onsets.append(Onset(point, tuple(added), left))
    return Forcing(after(0, terms), tuple(onsets))


def _values(field: DifferentialField, functions: Sequence[TowerElement], point: TowerElement) -> Vector:
    return tuple(Values(field, f).derivative(0, point) for f in functions)


def _zero(field: DifferentialField, name: str) -> tuple[TowerElement, int]:
    """Return the zero of the argument of a switch, and the sign of its slope."""
    argument = field.argument(name)
    slope = field.derivative(argument, X)
    sign = sign_of_constant(field, slope) if field.is_constant(slope) and not switches_in(field, argument) else None
    if not sign:
        raise UndecidedError("in a system, a step or an absolute value is followed only if its argument is linear")
    return field.canonical(variable(X) - argument / slope), sign


def _in_order(
    field: DifferentialField, points: list[TowerElement], terms: Vector, switches: Sequence[str]
) -> list[TowerElement]:
    """Sort the points. If the switches are only added up, their order does not matter."""
    is_additive = all(is_linear_in(field, f, tuple(switches)) and not f.below().involves(*switches) for f in terms)

    def compare(a: TowerElement, b: TowerElement) -> int:
        sign = sign_of_constant(field, a - b)
        if sign is None and not is_additive:
            raise UndecidedError("the order of the points at which the forcing switches is not known")
        return sign or 0

    return sorted(points, key=cmp_to_key(compare))


def _weight_of_impulses(
    field: DifferentialField, f: TowerElement, impulses: Sequence[str], zeros: dict[str, tuple[TowerElement, int]]
) -> TowerElement:
    """Return the function that multiplies delta(x - a), given the impulses at a."""
    if f.below().involves(*impulses) or not is_linear_in(field, f, tuple(impulses)):
        raise UndecidedError("an impulse does not enter linearly")
    total = number(0)
    for name in impulses:
        slope = field.derivative(field.argument(name), X)
        total += f.derivative(name) / (zeros[name][1] * slope)
    return total


def jump_conditions(field: DifferentialField, rows: Sequence[Row], onset: Onset) -> list[Condition]:
    """
    Return the conditions on the part of a solution that is switched on at a point.

    EXAMPLES::

        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.systems.forcing import forcing_of, jump_conditions
        sage: from sage_aode.solution.systems.linear_form import linear_rows
        sage: problem = read_system("2*x' = y + 6*dirac_delta(t - 1), y' = x")
        sage: rows = linear_rows(problem)
        sage: (onset,) = forcing_of(problem.field, rows).onsets
        sage: [(terms[0].weight, value) for terms, value in jump_conditions(problem.field, rows, onset)]
        [(2, 6), (1, 0)]
    """
    point = onset.point
    conditions = []
    for row, impulse in zip(rows, onset.impulses):
        # The coefficient of each derivative of the impulse.
        terms: dict[int, list[Term]] = {0: []}
        for name, coefficient in row.items():
            if name == FREE:
                continue
            index, order = index_and_order(name)
            values = Values(field, coefficient)
            for j in range(order):
                m = order - 1 - j
                # A function c times delta^(m) is the sum of (-1)^i binomial(m, i) c^(i)(a) delta^(m - i).
                for i in range(m + 1):
                    weight = (-1) ** i * comb(m, i) * values.derivative(i, point)
                    if weight:
                        terms.setdefault(m - i, []).append(Term(weight, j, point, index))
        conditions += [Condition(tuple(found), -impulse if m == 0 else number(0)) for m, found in terms.items()]
    return conditions
