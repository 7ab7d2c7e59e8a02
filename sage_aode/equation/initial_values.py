"""Solutions with given values: at one point, or for a linear equation at several."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import factorial
from typing import Any

from ..algebra.names import Y
from ..algebra.tower import TowerElement, number, variable
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..local.expansion import NotAnalytic
from ..methods.equation import Equation
from ..methods.search import is_solved, search
from ..objects.solution import Solution
from ..objects.solution_list import SolutionList, without_repeats
from ..problems.boundary_values import BoundaryValue, is_regular_between, with_boundary_values
from ..problems.general import undecided
from ..problems.initial_values import InitialValueProblem, Particular
from ..problems.members import Local
from ..reading.conditions import read_conditions
from ..runtime.errors import UndecidedError
from ..solution.forms.constants import Shortening
from .setting import CONVERGENT, FORMAL, Setting

_NOT_ANALYTIC = "no solution that is analytic at the point has these values"


def solve_with(setting: Setting, problems: Sequence[Equation], ics: Any) -> SolutionList:
    """Return the solutions that meet a user's conditions."""
    field, y = setting.field, setting.names[1]
    conditions = [
        (order, setting.read(point, "the points of the conditions"), setting.read(value, "the initial values"))
        for order, point, value in read_conditions(ics, setting.names, setting.order)
    ]
    point = conditions[0][1]
    if not all(vanishes(field, other - point) for _, other, _ in conditions):
        return _at_several_points(setting, problems, conditions)
    conditions.sort(key=lambda condition: condition[0])
    if [order for order, _, _ in conditions] != list(range(len(conditions))):
        raise ValueError(
            f"at one point, give each of {', '.join(y + chr(39) * k for k in range(setting.order))} once, not {ics!r}"
        )
    values = [value for _, _, value in conditions]
    if len(values) > setting.order:
        require_consistent(setting, point, values, ics)
    solutions, gaps = [], []
    for problem in problems:
        task = InitialValueProblem(problem, setting.way_out, point, values)
        solutions += [_written(setting, one) for one in task.solve()]
        gaps += task.gaps
    solutions.sort(key=lambda solution: solution.kind() not in ("singular", "equilibrium"))
    remark = (
        ""
        if solutions or gaps
        else _NOT_ANALYTIC
        + "; local_solutions() lists those that are not analytic" * all(p.is_algebraic for p in problems)
    )
    return SolutionList(without_repeats(solutions), gaps, show_kinds=True, remark=remark)


def require_consistent(setting: Setting, point: TowerElement, values: list[TowerElement], ics: Any) -> None:
    """Refuse a value of the highest derivative that the equation does not allow."""
    germ = Local(point, [a / factorial(k) for k, a in enumerate(values)]).germ(setting.field, order=setting.order)
    with suppress(NotAnalytic):
        if is_nonzero(setting.field, germ.value(setting.typed.cleared())):
            top = setting.names[1] + "'" * setting.order
            raise ValueError(
                f"the values {ics!r} do not satisfy the equation; it determines {top} there, so leave that out"
            )


def _written(setting: Setting, one: Particular) -> Solution:
    local, coefficients_, is_formal, formula = one
    block = number(1), dict(enumerate(coefficients_)), len(coefficients_)
    if formula is None:
        return setting.series(local.point, [block], local.constants, FORMAL if is_formal else CONVERGENT)
    if not (formula.domain or formula.conditions or formula.expression.is_relational()):
        return setting.solution(formula)
    domain = (
        f"near {setting.names[0]} = {setting.way_out.writer(formula.answer)(local.point)}, on the principal branches, "
        "and beyond by analytic continuation"
    )
    if not formula.expression.is_relational():
        return setting.solution(formula, domain=domain)
    count_ = max(len(local.coefficients), min(len(coefficients_), 3))
    start = setting.series(
        local.point, [(number(1), dict(enumerate(coefficients_[:count_])), count_)], local.constants, CONVERGENT
    )
    return setting.solution(formula, domain=domain, start=start)


def _at_several_points(setting: Setting, problems: Sequence[Equation], conditions: list[BoundaryValue]) -> SolutionList:
    if len(problems) != 1 or problems[0].operator is None:
        raise ValueError("conditions at several points need a linear equation; for others, give all at one point")
    (problem,), points = problems, [point for _, point, _ in conditions]
    result = search(problem)
    if not is_solved(result.answers):
        return _undecided(undecided(problem, setting.way_out, result.exhausted))
    if not is_regular_between(problem, points):
        return _undecided("the equation may be singular between the points, or at one of them")
    try:
        answer = with_boundary_values(
            setting.field, next(a for a in result.answers if a.kind.value == "general"), conditions
        )
    except UndecidedError as error:
        return _undecided(str(error) or "the general solution was not evaluated at the points")
    if answer is None:
        return SolutionList([], remark="no solution meets these conditions")
    shortening = Shortening(setting.field, [variable(Y) - answer.equations[0]], setting.way_out.measure)
    for c in answer.constants:
        shortening.absorb(c)
    formula = setting.way_out.checked(answer._replace(equations=(variable(Y) - shortening.values[0],)))
    if formula is None:
        return _undecided("the solution was found, but not confirmed on the principal branches")
    return SolutionList([setting.solution(formula)], show_kinds=True)


def _undecided(reason: str) -> SolutionList:
    return SolutionList([], [reason], show_kinds=True)
