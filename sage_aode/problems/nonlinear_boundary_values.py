"""
Conditions at several points for a nonlinear equation.

They are equations for the constants of a general solution. Each solution of those that has a formula gives a member,
which counts if it is real and analytic from the first point to the last. Nothing shows that there are no others, on
another branch or outside the family, so a gap always says that.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, product

from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, number, variable
from ..functions.field import DifferentialField, Substitution
from ..functions.isolation import Isolation, linear_value
from ..functions.values import BALLS, agree, is_nonzero, is_real
from ..functions.zero_test import vanishes
from ..local.expansion import Germ
from ..methods.equation import Equation
from ..methods.lost_solutions import special_solutions
from ..methods.search import is_solved, search
from ..runtime.budget import MILLION, budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, SolutionKind, Step, constants_in
from ..solution.forms.constants import Shortening
from ..solution.forms.real_forms import with_real_forms
from ..solution.forms.shapes import explicit_values, plane_shapes
from ..solution.problem import End, Problem
from ..solution.record import Record
from .boundary_values import Span, span_of
from .findings import Findings
from .regularity import Interval, have_no_poles, stays_on_branch
from .setting import Setting
from .undecided import why_undecided

# The work for fitting one family, and how many choices of its constants are followed up.
_FAMILY_WORK = 2 * MILLION
_MAX_CHOICES = 16

_FITTED = Step("the conditions fix the constants")
_MAY_BE_MORE = "a nonlinear equation may have further solutions that meet conditions at several points"
_NOT_FITTED = "a general solution is known, but no real member with a formula was found that meets the conditions"

Values = dict[str, TowerElement]


def nonlinear_boundary_value_problem(setting: Setting, equations: Sequence[Equation]) -> Findings:
    """
    Return the solutions that the closed forms of some factors give for the conditions of the problem.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y*y'' + y'^2 = 0, y(0) = 1, y(1) = 2").solve()[0]  # indirect doctest
        y = sqrt(3*x + 1)
    """
    span = span_of(setting.problem)
    if span.reaches_infinity:
        raise ValueError("conditions at infinity need a linear equation; for others, give them at finite points")
    findings = Findings()
    for equation in equations:
        answers, exhausted = search(equation) if equation.order > 0 else ([Answer((equation.f,))], [])
        if not is_solved(answers):
            findings.gaps.append(why_undecided(setting, equation, exhausted))
        if equation.order == 1:
            answers = special_solutions(equation, answers) + answers
        for answer in answers:
            if answer.kind not in (SolutionKind.CANDIDATE, SolutionKind.INTERMEDIATE_INTEGRAL):
                with suppress(UndecidedError, Pole), budget(_FAMILY_WORK * setting.limits.effort):
                    _add_members(findings, setting, answer, span)
    if not findings.gaps:
        findings.gaps.append(_MAY_BE_MORE if findings.solutions else _NOT_FITTED)
    return findings


def _add_members(findings: Findings, setting: Setting, answer: Answer, span: Span) -> None:
    field = setting.field
    for function in _formulas(setting, answer):
        with suppress(Pole):
            equations = _equations(setting.problem, function)
            for values in islice(_solutions(field, equations, answer.constants), _MAX_CHOICES):
                record = _confirmed(setting, function, values, answer, span)
                if record is not None and not any(
                    _are_equal(field, record, old, span.interval) for old in findings.solutions
                ):
                    findings.solutions.append(record)


def _formulas(setting: Setting, answer: Answer) -> Iterator[TowerElement]:
    """Yield the formulas for y on all branches of an answer, with constants that enter as simply as may be."""
    field, chooser = setting.field, setting.chooser
    for values in islice(explicit_values(field, plane_shapes(field, answer, every=True), every=True), 1):
        shortening = Shortening(field, values, field.size)
        shortening.shorten(answer.constants, may_lose=False)
        yield from with_real_forms(field, shortening.values, chooser.fixed, chooser.measure)


def _equations(problem: Problem, function: TowerElement) -> list[TowerElement]:
    """Return the conditions as equations for the constants, on some branch."""
    field = problem.field
    equations = []
    for terms, value in problem.conditions:
        total = -value
        for weight, order, place, _ in terms:
            assert not isinstance(place, End)
            derivative = function
            for _ in range(order):
                derivative = field.derivative(derivative, X)
            total += weight * field.substitute(derivative, {X: place})
        equations.append(total)
    return equations


def _solutions(
    field: DifferentialField, equations: Sequence[TowerElement], unknowns: Sequence[str]
) -> Iterator[Values]:
    """Yield solutions of some equations, by isolating one unknown at a time; one that is not needed stays free."""
    if any(not field.involves(f, *unknowns) and is_nonzero(field, f) for f in equations):
        return
    equations = [f for f in equations if field.involves(f, *unknowns)]
    if not equations:
        yield {}
        return

    def difficulty(pair: tuple[TowerElement, str]) -> tuple[int, bool, float]:
        f, name = pair
        return len(field.names(f.cleared()).intersection(unknowns)), linear_value(field, f, name) is None, field.size(f)

    pairs = [(f, name) for f, name in product(equations, unknowns) if field.involves(f, name)]
    for f, name in sorted(pairs, key=difficulty):
        rest = [g for g in equations if g is not f]
        others = [other for other in unknowns if other != name]
        has_solution = False
        for value in Isolation(field, name, every=True)(f) or ():
            with suppress(Pole):
                for found in _solutions(field, list(map(Substitution(field, {name: value}), rest)), others):
                    with suppress(Pole):
                        yield {**found, name: field.substitute(value, found)}
                        has_solution = True
        if has_solution:
            return


def _confirmed(setting: Setting, function: TowerElement, values: Values, answer: Answer, span: Span) -> Record | None:
    """Return a member as a solution, if it is real and analytic on the whole interval and passes the exit."""
    field = setting.field
    with suppress(UndecidedError, Pole):
        member = field.substitute(function, values)
        member = Germ(field, {X: [span.middle, number(1)]}).analytic(member)
        middle = span.interval.inside()
        if not is_real(middle(member)) or not stays_on_branch(field, member, span.interval):
            return None
        kind = SolutionKind.PARTICULAR if field.involves(member, X, *answer.constants) else SolutionKind.EQUILIBRIUM
        steps = (*answer.steps, _FITTED)
        record = setting.solution(Answer((variable(Y) - member,), constants_in(field, member), kind=kind, steps=steps))
        # A root of the equation has its principal value all along if it has it at one point, and no zero.
        finite = [member]
        for kind_of_root, arguments, value in record.piece.region:
            if not agree(middle(field.adjoin(kind_of_root, *arguments)), middle(value)):
                return None
            finite += [arguments[0], 1 / arguments[0]]
        if have_no_poles(field, finite, span.interval):
            return record
    return None


def _are_equal(field: DifferentialField, first: Record, second: Record, interval: Interval) -> bool:
    """Tell whether two formulas are one function, as far as the zero test or their values at three points show."""
    assert first.value is not None and second.value is not None
    if vanishes(field, first.value - second.value):
        return True
    for share in (2, 3, 7):
        point = interval.at(BALLS(interval.low + (interval.high - interval.low) / share))
        if not agree(point(first.value), point(second.value)):
            return False
    return True
