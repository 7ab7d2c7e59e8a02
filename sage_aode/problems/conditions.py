"""
Problems with conditions: which driver takes them.

Conditions at one point are a linear system for the values of y, y', ... there. If it fixes them, this is an initial
value problem. Values that it leaves free become constants, and the solutions form a family. Conditions at several
points, or at infinity, need a linear equation.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import factorial

from ..algebra.names import X, jets
from ..algebra.tower import TowerElement, variable
from ..functions.field import Substitution
from ..functions.isolation import Isolation
from ..functions.values import is_nonzero
from ..local.expansion import NotAnalytic
from ..methods.equation import SPECIAL_VALUES
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import SolutionKind
from ..solution.carrying import Carrier
from .analytic_solutions import Start, has_all_roots
from .boundary_values import NO_SOLUTION, boundary_value_problem, is_regular_at
from .constant_coefficients import sum_of_modes_through
from .findings import Findings
from .initial_values import initial_value_problem
from .linear_systems import Solved, solve_linear_system
from .setting import Setting

_NOT_ANALYTIC = "no solution that is analytic at the point has these values"
_VALUES_NOT_FOUND = "the equation was not solved for the initial values that the conditions leave open"
_LISTED_FIRST = (SolutionKind.SINGULAR, SolutionKind.EQUILIBRIUM)


def solutions_with_conditions(setting: Setting) -> Findings:
    """
    Return the solutions that meet the conditions of the problem.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.conditions import solutions_with_conditions
        sage: def solve(text):
        ....:     findings = solutions_with_conditions(ODE(text)._setting())
        ....:     return [record.formula.expression for record in findings.solutions]
        sage: solve("y'' = y, y(0) = 1, y'(0) = y(0)"), solve("y' = y^2, y'(0) = 1"), solve("y'' = y, y(oo) = 0")
        ([e^x], [-1/(x - 1), -1/(x + 1)], [c1*e^(-x)])
    """
    point = setting.problem.initial_point
    equations = setting.equations()
    is_linear = len(equations) == 1 and equations[0].operator is not None
    if point is None or _highest_order(setting) > setting.order:
        if is_linear:
            return boundary_value_problem(setting, equations[0])
        if point is None:
            raise ValueError(
                "conditions at several points or at infinity need a linear equation; for others, give all at one point"
            )
        raise ValueError(f"a nonlinear equation of order {setting.order} takes no condition on a higher derivative")

    try:
        solved = initial_values(setting)
    except UndecidedError as error:
        return Findings(gaps=[str(error)])
    if solved is None:
        return Findings(remark=NO_SOLUTION)
    if not solved.free:
        values = list(solved.values.values())
        require_consistent(setting, point, values)
        findings = sum_of_modes_through(setting, equations[0], point, values) if is_linear else None
        if findings is None:
            findings = initial_value_problem(setting, equations, Start.of_derivatives(point, values))
    elif is_linear and is_regular_at(equations[0], point):
        findings = boundary_value_problem(setting, equations[0])
        if findings.gaps and not findings.solutions:
            findings = _family(setting, point, solved, are_constants_free=True)
    else:
        findings = _family(setting, point, solved, are_constants_free=False)

    findings.solutions.sort(key=lambda record: record.kind not in _LISTED_FIRST)
    findings.drop_repeats()
    if not (findings.solutions or findings.gaps or findings.remark):
        findings.remark = _NOT_ANALYTIC
        if all(equation.is_algebraic for equation in equations):
            findings.remark += "; local_solutions() lists those that are not analytic"
    return findings


def _highest_order(setting: Setting) -> int:
    return max(term.order for condition in setting.problem.conditions for term in condition.terms)


def initial_values(setting: Setting) -> Solved | None:
    """Solve conditions at one point for the values of y, y', ..., which stand for themselves; None if they conflict."""
    names = jets(max(setting.order - 1, _highest_order(setting)))
    equations = []
    for terms, value in setting.problem.conditions:
        equations.append(sum((term.weight * variable(names[term.order]) for term in terms), -value))
    return solve_linear_system(setting.field, equations, names)


def require_consistent(setting: Setting, point: TowerElement, values: Sequence[TowerElement]) -> None:
    """Refuse a value of the highest derivative that the equation does not allow."""
    if len(values) <= setting.order:
        return
    germ = Start(point, [a / factorial(k) for k, a in enumerate(values)]).germ(setting.field, setting.order)
    with suppress(NotAnalytic):
        if is_nonzero(setting.field, germ.value(setting.typed.cleared())):
            top = setting.problem.names[1] + "'" * setting.order
            raise ValueError(f"the values do not satisfy the equation; it determines {top} there, so leave that out")


def _family(setting: Setting, point: TowerElement, solved: Solved, are_constants_free: bool) -> Findings:
    """
    Solve a problem that leaves some initial values open.

    With ``are_constants_free``, it is known that no values of them are special, as at a regular point of a linear
    equation.
    """
    field, equations = setting.field, setting.equations()
    values = list(solved.values.values())
    given = values[: len(values) - len(solved.free)]
    is_beginning = not any(value.involves(*solved.free) for value in given)
    if given and is_beginning and all(equation.is_algebraic for equation in equations):
        # Newton's polygon finds all series that begin with some terms, for special values of the others too.
        return initial_value_problem(setting, equations, Start.of_derivatives(point, given))

    constants = {name: field.new_constant() for name in solved.free}
    values = [value.substitute(constants) for value in values]
    names = tuple(constant.single_name() for constant in constants.values())
    findings = Findings()
    choices = [(values, names)]
    if len(values) > setting.order:
        choices = _allowed_by_equation(setting, point, values, names, findings.gaps)
    for values, names in choices:
        findings.extend(initial_value_problem(setting, equations, Start.of_derivatives(point, values, names)))
        if names and not are_constants_free:
            findings.gaps.append(SPECIAL_VALUES)
    return findings


def _allowed_by_equation(
    setting: Setting, point: TowerElement, values: list[TowerElement], constants: tuple[str, ...], gaps: list[str]
) -> list[tuple[list[TowerElement], tuple[str, ...]]]:
    """If the highest derivative is among the values, the equation at the point is one more condition on them."""
    field = setting.field
    try:
        at_point = Carrier(field, field, {X: point, **dict(zip(jets(setting.order), values))})
        section = at_point(setting.typed.cleared()).cleared()
    except Pole:
        gaps.append(_VALUES_NOT_FOUND)
        return []
    present = [name for name in constants if field.involves(section, name)]
    if not present:
        return [] if is_nonzero(field, section) else [(values, constants)]

    for name in reversed(present):
        roots = Isolation(field, name, every=True)(section)
        if roots is None:
            continue
        if not has_all_roots(field, section, name) or len(present) > 1:
            gaps.append("the equation may allow further initial values")
        others = tuple(other for other in constants if other != name)
        return [(list(map(Substitution(field, {name: root}), values)), others) for root in roots]
    gaps.append(_VALUES_NOT_FOUND)
    return []
