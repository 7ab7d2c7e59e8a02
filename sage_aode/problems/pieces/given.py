"""A given function with switches: whether it solves an equation, its derivative, and its piece at a point."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ...algebra.names import X
from ...algebra.tower import TowerElement, number, variable
from ...functions import ABS, IMPULSE, SIGN, STEP, switches_in
from ...functions.field import DifferentialField
from ...functions.zero_test import vanishes
from ...real.constants import NotReal, Unproved
from ...real.line import RealLine
from ...real.paths import LEFT, RIGHT, Path
from ...real.squares import with_absolute_values
from ...real.stretches import along, first_stretch, on_side
from ...runtime.errors import UndecidedError
from ...solution.answer import Answer
from ...solution.checks import pieces, substitution
from ...solution.claims import between, not_negative
from ...solution.joints import limits
from ...solution.problem import Problem
from ...solution.region import Region
from ...writing.switched import joint_of


def solves_on_the_line(problem: Problem, answer: Answer) -> bool:
    """
    Tell whether an answer solves an equation on each interval and at each joint, as far as it is claimed.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: [ODE("y' = abs(x)").is_solution(f) for f in ("x*abs(x)/2 + c", "x^2/2", "x*abs(x)/2 + sgn(x)")]
        [True, False, False]
    """

    def check(analytic: Problem, answer: Answer) -> Region:
        region = substitution.confirmed_region(analytic.field, analytic.equation, answer)
        if region is None:
            raise Unproved("substitution did not show that it solves the equation")
        return region

    try:
        region = pieces.confirmed_region(problem.without_conditions(), answer, check)
    except pieces.Wrong:
        return False
    except Unproved as error:
        raise UndecidedError(f"the candidate was neither confirmed nor refuted: {error}") from None
    if any(condition.kind == SIGN and condition not in answer.region for condition in region):
        raise UndecidedError("the candidate solves the equation as long as no sign changes, and perhaps not beyond")
    return True


def derivative(field: DifferentialField, f: TowerElement) -> TowerElement:
    """
    Differentiate a function of x. Where it jumps, its derivative has an impulse.

    EXAMPLES::

        sage: from sage_aode.problems.pieces.given import derivative
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: [E.show(derivative(E.field, E(f))) for f in ("x*abs(x)", "x*unit_step(x - 2)")]
        [2*abs(x), 2*dirac_delta(x - 2) + unit_step(x - 2)]
    """
    total = field.derivative(f, X)
    for name in field.kernels(f, X):
        kind = field.kind(name)
        if kind == IMPULSE:
            raise UndecidedError("the derivative of an impulse is not among the functions that are known")
        if kind in (STEP, SIGN):
            total += _impulse_of_jump(field, f, name)
    for name in field.kernels(total, X):
        if field.kind(name) == SIGN:
            u = field.argument(name)
            other = field.substitute(total, {name: ABS.apply(field, u) / u})
            if other.below() == total.below():
                total = other
    return field.reduced(total)


def _impulse_of_jump(field: DifferentialField, f: TowerElement, name: str) -> TowerElement:
    point = joint_of(field, name)
    slope = field.derivative(field.argument(name), X).rational()
    if point is None or slope is None:
        raise UndecidedError("the jumps of this function were not found")
    change = on_side(field, name, slope.sign())(f) - on_side(field, name, -slope.sign())(f)
    (jump,) = limits(field, change, Path(point, RIGHT), 1)
    if vanishes(field, jump):
        return number(0)
    return jump * IMPULSE.apply(field, variable(X) - point)


class Near(NamedTuple):
    """What an equation and a function are in a region around a point; at a joint, on the right of it."""

    equation: TowerElement
    function: TowerElement
    region: Region


def near(line: RealLine, equation: TowerElement, function: TowerElement, point: TowerElement) -> Near:
    """
    Settle all switches at a point. Those in the unknown follow the function, of which the first terms are enough.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y' = abs(x - 1), y(0) = 0").solve()[0].series(2, 3)
        y = 1 + (x - 2) + 1/2*(x - 2)^2 + O((x - 2)^3), where x >= 1
    """
    field = line.field
    elements = [with_absolute_values(field, equation), function]
    ahead = first_stretch(line, elements, Path(point, RIGHT))
    low: TowerElement | None = point
    with suppress(NotReal):
        behind = first_stretch(line, elements, Path(point, LEFT))
        if behind.elements == ahead.elements:
            low = behind.path.end
    conditions = list(ahead.not_negative)
    equation, function = ahead.elements
    while names := switches_in(field, equation):
        argument = field.argument(names[0])
        sign = line.sign_at_start(along(field, argument, function), ahead.path) or 1
        conditions.append(sign * argument)
        equation = on_side(field, names[0], sign)(equation)
    return Near(equation, function, (*between(low, ahead.path.end), *map(not_negative, conditions)))
