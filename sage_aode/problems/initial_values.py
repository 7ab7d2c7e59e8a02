"""
Initial value problems.

The local analysis of :mod:`.analytic_solutions` says which solutions there are. A closed form is only a way to write
one of them; if :mod:`.closed_forms` finds none, the solution is listed as a series.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, islice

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
    findings = Findings()
    for equation in equations:
        findings.extend(_OneFactor(setting, equation, given).solve())
    return findings


class _OneFactor:
    """The initial value problem for one irreducible equation."""

    def __init__(self, setting: Setting, equation: Equation, given: Start) -> None:
        self.setting = setting
        self.field = setting.field
        self.effort = setting.limits.effort
        self.equation = equation
        self.given = given
        self.closed_forms = ClosedForms(setting, equation)
        self.gaps: list[str] = []

    def solve(self) -> Findings:
        solutions = self._analytic_solutions()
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

    def _analytic_solutions(self) -> list[AnalyticSolution]:
        found = []
        try:
            with budget(_LOCAL_WORK * self.effort):
                if self.equation.is_algebraic:
                    solutions = by_newton_polygon(self.equation, self.given, self.gaps)
                else:
                    solutions = self._regular_point().solutions(self.gaps)
                for solution in solutions:
                    if not self._is_pole(solution):
                        found.append(solution)
        except NotAnalytic:
            self.gaps.append(SINGULAR_POINT)
        except UndecidedError as error:
            self.gaps.append(f"the local analysis stopped: {error}")
        return found

    def _regular_point(self) -> RegularPoint:
        return RegularPoint(self.field, self.setting.typed, self.given)

    def _is_pole(self, solution: AnalyticSolution) -> bool:
        """Tell whether a rational solution of the factor makes the denominator of the typed equation zero."""
        return solution.guess is not None and self.setting.is_spurious(Answer((variable(Y) - solution.guess,)))

    def _rational(self, solution: AnalyticSolution) -> Record | None:
        if solution.guess is None:
            return None
        return self.closed_forms.explicit_solution(solution.guess, solution.start, (_FROM_SERIES,))

    def _closed_form(self, solution: AnalyticSolution) -> Record | None:
        def branch() -> Sequence[TowerElement]:
            count = max(len(solution.start.coefficients), _TERMS_OF_BRANCH)
            return self._coefficients(solution, count)[:count]

        return next(self.closed_forms.of_solution(solution.start, branch), None)

    def _coefficients(self, solution: AnalyticSolution, precision: int) -> list[TowerElement]:
        """Return the coefficients that Newton's polygon has given, or else as many as the work allows."""
        coefficients = list(solution.coefficients)
        if not self.equation.is_algebraic:
            with suppress(UndecidedError), budget(_SERIES_WORK * self.effort):
                for coefficient in self._regular_point().further_coefficients(solution.start, precision):
                    coefficients.append(coefficient)
        return coefficients

    def _add_series(self, findings: Findings, solution: AnalyticSolution) -> None:
        coefficients = self._coefficients(solution, max(DEFAULT_PRECISION, self.equation.order + 3))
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
        members = self.closed_forms.through(self.given) if self.gaps else iter(())
        for record in islice(chain(members, self.closed_forms.from_the_right(self.given)), _MAX_MEMBERS):
            (f,) = record.piece.equations
            is_expected = any(self._follows(f, solution, old) for solution, old in zip(solutions, records))
            if not is_expected and not any(vanishes(self.field, f - old.piece.equations[0]) for old in further):
                further.append(record)
                self.gaps = self.gaps or [SINGULAR_POINT]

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
