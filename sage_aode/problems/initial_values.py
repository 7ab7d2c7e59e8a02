"""
Initial value problems.

The local analysis of :mod:`.analytic_solutions` says which solutions there are. A closed form is only a way to write
one of them; if :mod:`.closed_forms` finds none, the solution is listed as a series.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ..algebra.names import Y
from ..algebra.tower import TowerElement, variable
from ..functions.polynomial_roots import vanishes
from ..local.expansion import NotAnalytic
from ..methods.equation import Equation
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.errors import UndecidedError
from ..solution.answer import Answer, SolutionKind, Step
from ..solution.record import Record
from ..solution.series import DEFAULT_PRECISION, power_series
from .analytic_solutions import SINGULAR_POINT, AnalyticSolution, RegularPoint, Start, by_newton_polygon
from .closed_forms import ClosedForms
from .findings import Findings
from .setting import Setting

# The work for the local analysis, for continuing one series, and for checking it.
_LOCAL_WORK = 2 * MILLION
_SERIES_WORK = 300_000
_CHECK_WORK = MILLION
# The work for all closed forms together, the search included; past it, series are listed.
_FORMULA_WORK = 6 * MILLION
# At a point that the local analysis does not settle, so many members of the closed forms are tried.
_MAX_MEMBERS = 8
# An implicit solution shows at least so many terms of its branch.
_TERMS_OF_BRANCH = 3

FROM_RECURRENCE = Step("the first terms come from Newton's polygon, and the others from a recurrence")
_FROM_SERIES = Step("the series at the point is that of a rational function")


def initial_value_problem(setting: Setting, equations: Sequence[Equation], given: Start) -> Findings:
    """
    Return the solutions of all factors that are analytic at the point and have a given start.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.analytic_solutions import Start
        sage: from sage_aode.problems.initial_values import initial_value_problem
        sage: setting = ODE("y'^2 + y^2 = 1, y(0) = 1")._setting()
        sage: findings = initial_value_problem(setting, setting.equations(), Start(number(0), [number(1)]))
        sage: sorted(str(record.formula.expression) for record in findings.solutions)
        ['1', 'cos(x)']
    """
    # A factor comes from the normal form of the equation, in which a root or a logarithm may have changed its branch.
    field = setting.field
    is_as_typed = not field.functions(setting.typed) or not field.reduced(setting.normal - setting.typed)
    algebraic = [equation for equation in equations if equation.is_algebraic and is_as_typed]
    others = [equation for equation in equations if equation not in algebraic]

    findings = Findings()
    for equation in algebraic:
        gaps: list[str] = []
        solutions = _within_budget(setting, by_newton_polygon(equation, given, gaps), gaps)
        findings.extend(_Listing(setting, [equation], given, gaps).of(solutions))
    if others:
        gaps = []
        solutions = _within_budget(setting, _at_regular_point(setting, given, algebraic, gaps), gaps)
        findings.extend(_Listing(setting, others, given, gaps).of(solutions))
    return findings


def _at_regular_point(
    setting: Setting, given: Start, listed: Sequence[Equation], gaps: list[str]
) -> Iterator[AnalyticSolution]:
    """Yield the solutions of the equation as it was typed, but for those of the factors that are ``listed`` already."""
    field = setting.field
    for solution in RegularPoint(field, setting.typed, given).solutions(gaps):
        germ = solution.start.germ(field, setting.order)
        if not any(vanishes(field, germ.value(equation.f)) for equation in listed):
            yield solution


def _within_budget(setting: Setting, solutions: Iterator[AnalyticSolution], gaps: list[str]) -> list[AnalyticSolution]:
    """Return the solutions that a local analysis yields before it fails."""
    found = []
    try:
        with budget(_LOCAL_WORK * setting.limits.effort):
            for solution in solutions:
                if not _is_pole(setting, solution):
                    found.append(solution)
    except NotAnalytic:
        gaps.append(SINGULAR_POINT)
    except UndecidedError as error:
        gaps.append(f"the local analysis stopped: {error}")
    return found


def _is_pole(setting: Setting, solution: AnalyticSolution) -> bool:
    """Tell whether a rational solution of a factor makes the denominator of the typed equation zero."""
    return solution.guess is not None and setting.is_spurious(Answer((variable(Y) - solution.guess,)))


class _Listing:
    """Writes the solutions of some irreducible equations, given the gaps of the local analysis that found them."""

    def __init__(self, setting: Setting, equations: Sequence[Equation], given: Start, gaps: list[str]) -> None:
        self.setting = setting
        self.field = setting.field
        self.effort = setting.limits.effort
        self.given = given
        self.closed_forms = [ClosedForms(setting, equation) for equation in equations]
        self.gaps = gaps

    def of(self, solutions: list[AnalyticSolution]) -> Findings:
        records: list[Record | None] = [None] * len(solutions)
        further: list[Record] = []
        with suppress(OutOfWork), budget(_FORMULA_WORK * self.effort):
            for index, solution in enumerate(solutions):
                records[index] = self._rational(solution)
            for index, solution in enumerate(solutions):
                records[index] = records[index] or self._closed_form(solution)
            self._add_unexpected(solutions, records, further)

        findings = Findings()
        for solution, record in zip(solutions, records):
            if record is None:
                self._add_series(findings, solution)
            else:
                findings.solutions.append(record)
        findings.extend(Findings(further, self.gaps))
        return findings

    def _rational(self, solution: AnalyticSolution) -> Record | None:
        if solution.guess is None:
            return None
        return self.closed_forms[0].explicit_solution(solution.guess, solution.start, (_FROM_SERIES,))

    def _closed_form(self, solution: AnalyticSolution) -> Record | None:
        def branch() -> Sequence[TowerElement]:
            count = max(len(solution.start.coefficients), _TERMS_OF_BRANCH)
            return self._coefficients(solution, count)[:count]

        for closed_forms in self.closed_forms:
            for record in closed_forms.of_solution(solution.start, branch):
                return record
        return None

    def _coefficients(self, solution: AnalyticSolution, precision: int) -> list[TowerElement]:
        """Return the coefficients that Newton's polygon has given, or else as many as the work allows."""
        coefficients = list(solution.coefficients)
        if solution.point is not None:
            with suppress(UndecidedError), budget(_SERIES_WORK * self.effort):
                for coefficient in solution.point.further_coefficients(solution.start, precision):
                    coefficients.append(coefficient)
        return coefficients

    def _add_series(self, findings: Findings, solution: AnalyticSolution) -> None:
        coefficients = self._coefficients(solution, max(DEFAULT_PRECISION, self.setting.order + 3))
        series = power_series(self.given.point, coefficients, solution.is_convergent)
        answer = Answer((), solution.start.constants, kind=SolutionKind.SERIES, steps=(FROM_RECURRENCE,), series=series)
        try:
            with budget(_CHECK_WORK * self.effort):
                findings.add(self.setting, answer)
        except OutOfWork as error:
            findings.gaps.append(f"a series was found, but not checked: {error}")

    def _add_unexpected(
        self, solutions: list[AnalyticSolution], records: list[Record | None], further: list[Record]
    ) -> None:
        """Where the local analysis has failed or does not apply, closed forms may still pass through the point."""
        for record in islice(self._members(), _MAX_MEMBERS):
            (f,) = record.piece.equations
            is_expected = any(self._follows(f, solution, old) for solution, old in zip(solutions, records))
            if not is_expected and not any(vanishes(self.field, f - old.piece.equations[0]) for old in further):
                further.append(record)
                self.gaps = self.gaps or [SINGULAR_POINT]

    def _members(self) -> Iterator[Record]:
        for closed_forms in self.closed_forms:
            if self.gaps:
                yield from closed_forms.through(self.given)
            yield from closed_forms.from_the_right(self.given)

    def _follows(self, f: TowerElement, solution: AnalyticSolution, record: Record | None) -> bool:
        """Tell whether the curve f = 0 is a solution that the local analysis has found."""
        start = solution.start
        if len(start.coefficients) == len(self.given.coefficients):
            return record is not None and vanishes(self.field, f - record.piece.equations[0])
        try:
            terms = start.germ(self.field).taylor(f, len(start.coefficients))
        except NotAnalytic:
            return False
        return all(vanishes(self.field, a) for a in terms)
