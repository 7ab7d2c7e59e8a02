"""Conditions at several points, for a linear equation: they are a linear system for the constants."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Ball
from ..functions import TAN
from ..functions.field import DifferentialField, Substitution
from ..functions.isolation import linear_value
from ..functions.polynomial_roots import vanishes
from ..functions.values import BALLS, Point, is_finite, is_nonzero, is_real
from ..local.expansion import Germ
from ..methods.equation import Equation
from ..runtime.errors import UndecidedError
from ..solution.answer import Answer, SolutionKind, Step

# The order of a derivative, a point, and the value there.
BoundaryValue = tuple[int, TowerElement, TowerElement]


def with_boundary_values(
    field: DifferentialField, answer: Answer, conditions: Sequence[BoundaryValue]
) -> Answer | None:
    """Return the members of a general solution that meet the conditions; None proves that there are none."""
    value = linear_value(field, answer.equations[0], Y)
    assert value is not None
    points, equations = [Point(field)(point) for _, point, _ in conditions], []
    if not all(map(is_real, points)):
        raise UndecidedError("conditions at several points need real points")
    value = Germ(field, {X: [conditions[0][1], number(1)]}).analytic(value)
    branched = [g for g in field.functions(value) if not field.generators[g].kind.is_single_valued]
    parts = [a for g in branched for a in (field.argument(g), field.derivative(variable(g), X))]
    if not _are_bounded(field, parts, points) or not all(is_real(Point(field)(field.argument(g))) for g in branched):
        raise UndecidedError("the formula of the general solution may change its branch between the points")
    for order, point, wanted in conditions:
        germ = Germ(field, {X: [point, number(1)]})
        equations.append(germ.taylor(germ.with_finite_tangents(value), order + 1)[order] * factorial(order) - wanted)
    free = list(answer.constants)
    while equations:
        f = field.reduced(equations.pop(0))
        name = next((c for c in free[::-1] if is_nonzero(field, f.derivative(c))), None)
        if name is not None:
            put = Substitution(field, {name: variable(name) - f / f.derivative(name)})
            value, equations = put(value), list(map(put, equations))
            free.remove(name)
        elif not all(vanishes(field, f.derivative(c)) for c in free) or not (
            vanishes(field, f) or is_nonzero(field, f)
        ):
            raise UndecidedError("it was not decided whether the conditions are independent")
        elif not vanishes(field, f):
            return None
    steps = (*answer.steps, Step("the conditions are a linear system for the constants"))
    return Answer((variable(Y) - value,), tuple(free), kind=SolutionKind.PARTICULAR, steps=steps)


def is_regular_between(problem: Equation, points: Sequence[TowerElement]) -> bool:
    """Try to prove that the monic equation has no singular point on the real segment that holds the points."""
    assert problem.operator is not None
    field = problem.field
    values = [field.reduced(a / problem.operator[-1]) for a in problem.operator]
    return _are_bounded(field, values, list(map(Point(field), points)))


def _are_bounded(field: DifferentialField, values: Sequence[TowerElement], points: Sequence[Ball]) -> bool:
    ends = sorted(float(point.real().mid()) for point in points)
    waiting = [(ends[0], ends[-1])]
    for _ in range(_MAX_PIECES):
        if not waiting:
            return True
        low, high = waiting.pop()
        place = Point(field, {X: BALLS(BALLS.base_ring()((low + high) / 2).add_error((high - low) * 0.51))})
        if not all(is_finite(_bounded(place, a)) for a in values):
            waiting += [(low, (low + high) / 2), ((low + high) / 2, high)]
    return False


_MAX_PIECES = 200


def _bounded(place: Point, f: TowerElement) -> Ball:
    """A function of a tangent may be bounded where the tangent is not."""
    field = place.field
    tangents = [g for g in f.names() if field.kind(g) == TAN and not is_finite(place.value(g))]
    for name in tangents:
        place.values[name + "inverse_"] = place(field.argument(name)).cot()
    return place(f.substitute({name: 1 / variable(name + "inverse_") for name in tangents}) if tangents else f)
