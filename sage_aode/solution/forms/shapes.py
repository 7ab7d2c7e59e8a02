"""The shapes that an answer can take: formulas for y, one equation in x and y, or a parametric form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import islice, permutations, product

from ...algebra.factorization import resultant
from ...algebra.names import X, Y
from ...algebra.size import size
from ...algebra.tower import TowerElement, variable
from ...functions import EXP, LOG, exp, factorization
from ...functions.field import DifferentialField
from ...functions.isolation import MAX_PRODUCT_DEGREE, Isolation, linear_value, without_roots
from ...runtime.errors import Pole
from ..answer import Answer
from ..auxiliaries import eliminated, without

# An auxiliary function is eliminated by a resultant up to this product of degrees.
_MAX_ELIMINATED = 24
_MAX_SHAPES = 3
# After a formula of this estimated size, no other way to it is tried.
_SHORT = 40


def _solved_for_one(field: DifferentialField, answer: Answer, long: bool, every: bool) -> Iterator[list[Answer]]:
    """Yield the branches after one auxiliary function is eliminated, by a formula or by a resultant."""
    order = sorted(range(len(answer.equations)), key=lambda index: field.involves(answer.equations[index], Y))
    for name, index in product(answer.auxiliaries, order):
        f = answer.equations[index]
        if field.involves(f, name) and (values := Isolation(field, name, long and not field.involves(f, Y), every)(f)):
            with suppress(Pole):
                yield [without(field, answer, name, index, value) for value in values]
    if len(answer.auxiliaries) == 1:
        (name,), pair = answer.auxiliaries, [exponentiated(field, f, answer) or f for f in answer.equations]
        pair = [without_roots(field, f, name) for f in pair]
        if (
            all(field.kernels(f, name) == [name] for f in pair)
            and pair[0].degree(name) * pair[1].degree(name) <= _MAX_ELIMINATED
        ):
            parts = factorization(field.reduced(resultant(pair[0], pair[1], name)))[1]
            curves = [
                p for p, _ in parts if field.involves(p, Y) and all(field.involves(p, c) for c in answer.constants)
            ]
            if curves:
                yield [answer._replace(equations=(p,), auxiliaries=()) for p in curves]


def plane_shapes(
    field: DifferentialField, answer: Answer, long: bool = False, every: bool = False
) -> Iterator[list[Answer]]:
    """Yield ways to eliminate all auxiliary functions, each as its branches."""
    if not answer.auxiliaries:
        yield [answer]
    for branches in _solved_for_one(field, answer, long, every) if answer.auxiliaries else ():
        further = [next(plane_shapes(field, eliminated(field, a), long, every), None) for a in branches]
        if all(further):
            yield [a for part in further for a in part or ()]


def explicit_values(
    field: DifferentialField, shapes: Iterable[list[Answer]], long: bool = False, every: bool = False
) -> Iterator[list[TowerElement]]:
    """Yield ways to solve some :func:`plane_shapes` for y, each as the values on its branches."""
    for branches in shapes:
        constants = branches[0].constants
        parts = [Isolation(field, Y, long, every)(a.equations[0]) for a in branches]
        values = [value for part in parts for value in part or () if all(field.involves(value, c) for c in constants)]
        if values and all(part is not None for part in parts):
            yield list(dict.fromkeys(values))
            if field.size(values[0]) < _SHORT:
                return


def plane_equations(field: DifferentialField, answer: Answer) -> list[TowerElement]:
    """Return equations in x and y alone, for the branches of an answer in several ways."""
    found: list[TowerElement] = []
    for branches in islice(plane_shapes(field, answer), _MAX_SHAPES):
        levels = [(_as_level(field, a.equations[0], a), a) for a in branches]
        found += [f for f, _ in levels]
        found += filter(None, (exponentiated(field, f, a) for f, a in levels))
    return found


def implicit_shapes(field: DifferentialField, answer: Answer, plane: Iterable[list[Answer]]) -> Iterator[list[Answer]]:
    """Yield ways to write an answer by equations, each as its branches, given its :func:`plane_shapes`."""
    if len(answer.auxiliaries) == 1 and (pair := parametric(field, answer)) is not None:
        (name,) = answer.auxiliaries
        inverted = tuple(field.substitute(f, {name: 1 / variable(name)}) for f in pair)
        x, y = min(pair, inverted, key=lambda values: sum(map(field.size, values)))
        yield [answer._replace(equations=(variable(X) - x, variable(Y) - y))]
        for f in answer.equations:
            if field.involves(f, X) and f.derivative(Y) in (1, -1) and not field.involves(f, *answer.constants):
                yield [answer._replace(equations=(variable(X) - pair[0], f))]
    shapes = list(islice(plane, _MAX_SHAPES))
    for branches in shapes + [[answer]] * bool(answer.auxiliaries):
        yield [a._replace(equations=tuple(_tidy_level(field, f, a) for f in a.equations)) for a in branches]


def _tidy_level(field: DifferentialField, f: TowerElement, answer: Answer) -> TowerElement:
    """Solve for a constant, and turn logarithms into a product of powers unless that takes a new exponential."""
    f = _as_level(field, f, answer)
    powers = exponentiated(field, f, answer)
    if powers is None or any(field.kind(g) == EXP for g in field.names(powers) - field.names(f) if g[0] == "g"):
        return f
    # Powers of sums with a radical are reduced, and then have no factors to be written by.
    return min(powers, f, key=field.size) if any(map(field.degree, powers.names())) else powers


def _as_level(field: DifferentialField, f: TowerElement, answer: Answer) -> TowerElement:
    """Solve an equation for a constant in which it has degree 1."""
    if level_constant(field, f, answer.constants) is None:
        for c in answer.constants[::-1]:
            if (value := linear_value(field, f, c)) is not None and size(value) <= size(f) + 10:
                return value - variable(c)
    return f


def exponentiated(field: DifferentialField, f: TowerElement, answer: Answer) -> TowerElement | None:
    """Turn a sum of logarithms that equals a constant into a product of powers that does."""
    c = level_constant(field, f, answer.constants)
    logs = [
        g
        for g in field.kernels(f, Y, *answer.auxiliaries)
        if field.kind(g) == LOG and field.is_constant(f.derivative(g))
    ]
    if c is None or not logs or sum(field.involves(g, c) for g in answer.equations) > 1:
        return None
    level = field.canonical((f - f.derivative(c) * variable(c)) / f.derivative(logs[0]))
    ratios = [k for g in field.functions(level) if field.kind(g) == LOG and (k := level.derivative(g).rational())]
    unit = reduce(lambda a, b: a.gcd(b), ratios)
    if sum(abs(k / unit) for k in ratios) > MAX_PRODUCT_DEGREE:
        return None
    return exp(field, level / unit) - variable(c)


def parametric(field: DifferentialField, answer: Answer) -> tuple[TowerElement, TowerElement] | None:
    """Return x and y as functions of the one auxiliary function, if the equations give each on one branch."""
    for first, second in permutations((X, Y)):
        for f, g in permutations(answer.equations):
            if field.involves(f, second) or len(values := Isolation(field, first)(f) or []) != 1:
                continue
            if len(others := Isolation(field, second)(field.substitute(g, {first: values[0]})) or []) == 1:
                return (values[0], others[0]) if first == X else (others[0], values[0])
    for f, g in permutations(answer.equations):
        if (x := linear_value(field, f, X)) is not None and (
            y := linear_value(field, field.substitute(g, {X: x}), Y)
        ) is not None:
            return field.substitute(x, {Y: y}), y
    return None


def level_constant(field: DifferentialField, f: TowerElement, constants: Sequence[str]) -> str | None:
    """Return a constant that is only added in an equation, with a constant factor."""
    added = (c for c in constants[::-1] if field.kernels(f, c) == [c] and field.is_constant(f.derivative(c)))
    return next((c for c in added if not f.derivative(c).involves(c)), None)
