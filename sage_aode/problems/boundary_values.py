"""
Linear conditions on a linear equation, at any points or at infinity.

Where the equation is regular, each solution is a member of the general one, and stays that member along the real
line as long as the formula meets no branch point. So the conditions are a linear system for the constants.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, isinf
from typing import NamedTuple

from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Ball
from ..functions import TAN, factorization, never_vanishes
from ..functions.families.held import unheld
from ..functions.field import DifferentialField, Substitution
from ..functions.isolation import linear_value
from ..functions.values import BALLS, Point, is_finite, is_real
from ..local.expansion import Germ
from ..local.limits import limit_conditions
from ..methods.equation import Equation
from ..methods.search import is_solved, search
from ..runtime.errors import UndecidedError
from ..solution.answer import Answer, SolutionKind, Step
from ..solution.checks.conditions import Values
from ..solution.checks.generality import is_general
from ..solution.checks.substitution import confirmed_region
from ..solution.checks.witness import real_zeros
from ..solution.forms.constants import Shortening
from ..solution.problem import End, Place, Problem
from ..solution.signs import is_positive_sum
from .findings import Findings
from .linear_systems import solve_linear_system
from .setting import Setting
from .undecided import why_undecided

NO_SOLUTION = "no solution meets these conditions"
_LINEAR_SYSTEM = Step("the conditions are a linear system for the constants")
# A segment is halved until a ball bounds the function on each piece, but into no more pieces than this.
_MAX_PIECES = 200
# The ball for a piece has this radius, as a share of its length; the excess covers the rounding of its centre.
_RADIUS = 0.51


class Interval(NamedTuple):
    """The least real interval that holds the places of the conditions. An end may be infinite, and so may both."""

    low: float
    high: float


def boundary_value_problem(setting: Setting, equation: Equation) -> Findings:
    """
    Return the solutions of a linear equation that meet the conditions of the problem.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.boundary_values import boundary_value_problem
        sage: setting = ODE("y'' + y = 0, y(0) = 0, y(pi) = 0")._setting()
        sage: boundary_value_problem(setting, setting.equations()[0]).solutions[0].formula.expression
        c1*sin(x)
    """
    answers, exhausted = search(equation)
    if not is_solved(answers):
        return Findings(gaps=[why_undecided(setting, equation, exhausted)])
    general = next(answer for answer in answers if answer.kind is SolutionKind.GENERAL)
    try:
        member = _members(setting, equation, general)
    except UndecidedError as error:
        return Findings(gaps=[str(error) or "the general solution was not evaluated at the points"])
    if member is None:
        return Findings(remark=NO_SOLUTION)
    findings = Findings()
    findings.add(setting, member)
    return findings


def _members(setting: Setting, equation: Equation, general: Answer) -> Answer | None:
    """Return the members of a general solution that meet the conditions; None proves that there are none."""
    problem, field = setting.problem, setting.field
    places = [term.place for condition in problem.conditions for term in condition.terms]
    interval = _interval(field, places)
    if not _is_regular(equation, interval):
        raise UndecidedError("the equation may be singular between the points, or at one of them")
    function = linear_value(field, general.equations[0], Y)
    if function is None or general.auxiliaries:
        raise UndecidedError("the general solution is not explicit")
    points = [place for place in places if not isinstance(place, End)]
    if len(points) < len(places):
        function = unheld(field, function)
    if points:
        function = Germ(field, {X: [points[0], number(1)]}).analytic(function)
    _require_one_branch(field, function, interval)
    _require_general(problem, general._replace(equations=(variable(Y) - function,)), points)

    solved = solve_linear_system(field, _equations(problem, function, general.constants), general.constants)
    if solved is None:
        return None
    values = {name: value for name, value in solved.values.items() if name not in solved.free}
    shortening = Shortening(field, [Substitution(field, values)(function)], setting.chooser.measure)
    for constant in solved.free:
        shortening.absorb(constant)
    steps = (*general.steps, _LINEAR_SYSTEM)
    return Answer((variable(Y) - shortening.values[0],), tuple(solved.free), kind=SolutionKind.PARTICULAR, steps=steps)


def _require_general(problem: Problem, general: Answer, points: Sequence[TowerElement]) -> None:
    """That no further solution meets the conditions rests on the whole family, so that is checked too."""
    field = problem.field
    start = {X: points[0]} if points else None
    region = confirmed_region(field, problem.equation, general, start)
    if region is None or not is_general(field, general, problem.order):
        raise UndecidedError("the general solution was found, but not confirmed between the points")


def _equations(problem: Problem, function: TowerElement, constants: Sequence[str]) -> list[TowerElement]:
    """Return the linear equations for the constants. At infinity, a limit must exist in the first place."""
    field = problem.field
    values = Values(field, function)
    equations = []
    for condition in problem.conditions:
        total = -condition.value
        for term in condition.terms:
            if isinstance(term.place, End):
                limit = limit_conditions(field, values.differentiated(term.order), constants, term.place.value)
                equations += limit.equations
                total += term.weight * limit.value
            else:
                total += term.weight * values.derivative(term.order, term.place)
        equations.append(total)
    return equations


def _interval(field: DifferentialField, places: Sequence[Place]) -> Interval:
    """A parameter in a point is taken for a positive number."""
    point = Point(field)
    positions = []
    for place in places:
        if isinstance(place, End):
            positions.append(place.value * inf)
        elif is_real(point(place)):
            positions.append(float(point(place).real().mid()))
        else:
            raise UndecidedError("conditions at several points need real points")
    return Interval(min(positions), max(positions))


def is_regular_at(equation: Equation, point: TowerElement) -> bool:
    """Try to prove that a real point is no singular point of a linear equation."""
    try:
        return _is_regular(equation, _interval(equation.field, [point]))
    except UndecidedError:
        return False


def _is_regular(equation: Equation, interval: Interval) -> bool:
    """Try to prove that the monic equation has no singular point in an interval."""
    assert equation.operator is not None
    field = equation.field
    coefficients = [field.reduced(a / equation.operator[-1]) for a in equation.operator]
    return _have_no_poles(field, coefficients, interval)


def _require_one_branch(field: DifferentialField, function: TowerElement, interval: Interval) -> None:
    """A function of a real argument keeps its branch as long as that and its own derivative are finite."""
    branched = [name for name in field.functions(function) if not field.generators[name].kind.is_single_valued]
    parts = []
    for name in branched:
        parts += [field.argument(name), field.derivative(variable(name), X)]
    are_real = all(is_real(Point(field)(field.argument(name))) for name in branched)
    if not are_real or not _have_no_poles(field, parts, interval):
        raise UndecidedError("the formula of the general solution may change its branch between the points")


def _have_no_poles(field: DifferentialField, functions: Sequence[TowerElement], interval: Interval) -> bool:
    low, high = interval
    if not isinf(low) and not isinf(high):
        return _are_bounded(field, functions, interval)
    # With conditions at one end alone, the solutions are those of a neighbourhood of that end.
    return low == high or all(_has_no_pole_on_ray(field, f, interval) for f in functions)


def _are_bounded(field: DifferentialField, functions: Sequence[TowerElement], interval: Interval) -> bool:
    """Cover a segment by balls on which all functions have finite bounds."""
    waiting = [interval]
    for _ in range(_MAX_PIECES):
        if not waiting:
            return True
        low, high = waiting.pop()
        middle = (low + high) / 2
        piece = BALLS(BALLS.base_ring()(middle).add_error((high - low) * _RADIUS))
        point = Point(field, {X: piece})
        if not all(is_finite(_bound(point, f)) for f in functions):
            waiting += [Interval(low, middle), Interval(middle, high)]
    return False


def _bound(point: Point, f: TowerElement) -> Ball:
    """A function of a tangent may be bounded where the tangent is not; there it is written by the cotangent."""
    field = point.field
    for name in sorted(f.names()):
        if field.kind(name) == TAN and not is_finite(point.value(name)):
            cotangent = name + "inverse_"
            point.values[cotangent] = point(field.argument(name)).cot()
            f = f.substitute({name: 1 / variable(cotangent)})
    return point(f)


def _has_no_pole_on_ray(field: DifferentialField, f: TowerElement, interval: Interval) -> bool:
    """Balls cannot cover an infinite interval, so the denominators are inspected: those of f, and those inside it."""
    parts = [f, *(field.argument(name) for name in field.functions(f))]
    for part in parts:
        for name in part.names():
            if field.kind(name) == TAN and part.degree(name) > part.below().degree(name):
                return False
        for p, _ in factorization(part.below())[1]:
            if not _has_no_zero(field, p, interval):
                return False
    return True


def _has_no_zero(field: DifferentialField, p: TowerElement, interval: Interval) -> bool:
    if field.is_constant(p) or never_vanishes(field, p):
        return True
    if p.names() == {X}:
        return not any(interval.low <= zero <= interval.high for zero in map(float, real_zeros(p)))
    name = p.single_name()
    if field.degree(name):
        return all(_has_no_zero(field, q, interval) for q, _ in factorization(field.argument(name))[1])
    return is_positive_sum(field, p) and bool(p.substitute(dict.fromkeys(field.kernels(p, X), number(0))))
