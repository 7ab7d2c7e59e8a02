"""
Closed forms for the solutions of an initial value problem.

The search gives the general solution and the special ones. :mod:`.members` fits their constants and branches to the
start of a solution, and each formula that results goes to the exit.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from ..algebra.names import X, Y, jet
from ..algebra.tower import TowerElement, number, variable
from ..functions import Contiguous, Special, principal_root
from ..functions.isolation import Isolation, linear_value
from ..methods.equation import Equation
from ..methods.lost_solutions import special_solutions
from ..methods.search import components, search
from ..runtime.budget import MILLION, budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, SolutionKind, Step, constants_in
from ..solution.carrying import ramification_index
from ..solution.checks.substitution import solves
from ..solution.exit import NotConfirmed
from ..solution.forms.constants import Shortening
from ..solution.forms.real_forms import with_real_forms
from ..solution.forms.shapes import explicit_values, plane_equations, plane_shapes
from ..solution.record import Record
from ..solution.series import power_series
from .analytic_solutions import Start
from .members import constants_through, explicit_members, implicit_members
from .setting import Setting

# The work for fitting one answer to one solution.
_MEMBER_WORK = MILLION
# A formula of more than this size gives way to an equation, and an equation to the series.
_LONGEST = 320
# The measure counts a complex formula this many times.
_COMPLEX_WEIGHT = 4
# So many choices of the constants in an intermediate integral are followed up.
_MAX_CHOICES = 2

_FITTED = Step("the initial values fix the constants and the branches")

# Gives the first coefficients of a solution, which are printed beside an implicit equation.
Branch = Callable[[], Sequence[TowerElement]]


class ClosedForms:
    """
    Finds formulas for solutions of one irreducible equation. It searches once, however many there are.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.analytic_solutions import Start
        sage: from sage_aode.problems.closed_forms import ClosedForms
        sage: setting = ODE("y' = 1 + y^2, y(0) = 0")._setting()
        sage: forms = ClosedForms(setting, setting.equations()[0])
        sage: next(forms.through(Start(number(0), [number(0)]))).formula.expression
        tan(x)
    """

    def __init__(self, setting: Setting, equation: Equation) -> None:
        self.setting = setting
        self.field = setting.field
        self.equation = equation
        self._answers: dict[TowerElement, list[Answer]] = {}

    def of_solution(self, start: Start, branch: Branch) -> Iterator[Record]:
        """Yield formulas for the one solution that has a start, the explicit ones first."""
        return self._formulas(self.equation, start, branch, ())

    def through(self, start: Start) -> Iterator[Record]:
        """Yield explicit solutions that have a start, which several may share."""
        return self._formulas(self.equation, start, None, ())

    def _formulas(
        self, equation: Equation, start: Start, branch: Branch | None, earlier: tuple[Step, ...]
    ) -> Iterator[Record]:
        answers = self._all_answers(equation)
        for told, lower in self._of_lower_order(equation, answers, start):
            yield from self._formulas(lower, start, branch, (*earlier, told))
        solved = [answer for answer in answers if answer.kind is not SolutionKind.INTERMEDIATE_INTEGRAL]
        for answer in solved:
            yield from self._confirmed(self._explicit(answer, start), start, branch, (*earlier, *answer.steps))
        if branch is not None:
            for answer in solved:
                yield from self._confirmed(self._implicit(answer, start), start, branch, (*earlier, *answer.steps))

    def _confirmed(
        self, members: Iterator[TowerElement], start: Start, branch: Branch | None, steps: tuple[Step, ...]
    ) -> list[Record]:
        """Return the short members that pass the exit; for a single solution, the first."""
        found = []
        with suppress(UndecidedError, Pole), budget(_MEMBER_WORK * self.setting.limits.effort):
            for f in filter(self._is_short, members):
                record = self._solution(f, start, branch, (*steps, _FITTED))
                if record is not None:
                    found.append(record)
                    if branch is not None:
                        break
        return found

    def _all_answers(self, equation: Equation) -> list[Answer]:
        """Return the special solutions, and then the general one."""
        if equation.f not in self._answers:
            found = [Answer((equation.f,), kind=SolutionKind.PARTICULAR)]
            if equation.order > 0:
                found = search(equation).answers
            special = special_solutions(equation, found, True) if equation.order == 1 else []
            others = [answer for answer in found if answer.kind is not SolutionKind.CANDIDATE]
            self._answers[equation.f] = special + others
        return self._answers[equation.f]

    def _of_lower_order(self, equation: Equation, answers: list[Answer], start: Start) -> list[tuple[Step, Equation]]:
        """Fix the constants of the intermediate integrals on the way: at special values, the rest may be simpler."""
        field = self.field
        if equation.operator is not None:
            return []
        integrals = {}
        for answer in answers:
            for told in answer.steps:
                if told.equation is not None and told.depth == 0 and not told.changes_variables:
                    integrals[told.equation] = told
        found = []
        for f, told in integrals.items():
            constants = [c for c in constants_in(field, f) if c not in start.constants]
            if not constants or field.order(f) >= equation.order:
                continue
            factors = []
            with suppress(UndecidedError, Pole), budget(_MEMBER_WORK):
                for values in islice(constants_through(field, f, constants, start), _MAX_CHOICES):
                    if len(values) == len(constants):
                        factors += components(field, field.substitute(f, values))[0]
            for g in dict.fromkeys(factors):
                found.append((told._replace(text="with the initial values,", equation=g), self.setting.equation(g)))
        return found

    def _explicit(self, answer: Answer, start: Start) -> Iterator[TowerElement]:
        """Yield y - f for the members f of an answer that have a start."""
        field, chooser = self.field, self.setting.chooser
        every = not self.equation.is_algebraic
        for values in explicit_values(field, plane_shapes(field, answer, every=every), every=every):
            shortening = Shortening(field, values, field.size)
            if not answer.has_best_form:
                # Constants that enter rationally are the easiest to fit.
                shortening.shorten(answer.constants, may_lose=False)
            for value in with_real_forms(field, shortening.values, chooser.fixed, chooser.measure):
                for member in explicit_members(field, value, answer.constants, start):
                    yield variable(Y) - member

    def _implicit(self, answer: Answer, start: Start) -> Iterator[TowerElement]:
        """Yield equations for the members of an answer that have a start."""
        field, chooser = self.field, self.setting.chooser
        for equation in sorted(plane_equations(field, answer), key=field.size):
            (f,) = with_real_forms(field, [equation], chooser.fixed, chooser.measure)
            for member in implicit_members(field, f, answer.constants, start):
                # With numbers for the constants, there may be a formula after all.
                for value in Isolation(field, Y, every=True)(member) or ():
                    for branch in explicit_members(field, value, (), start):
                        yield variable(Y) - branch
                yield member

    def from_the_right(self, start: Start) -> Iterator[Record]:
        """Where the equation has a root of x - x0, yield members that are analytic in that root, and so continuous."""
        field, point = self.field, start.point
        index = ramification_index(field, point, self.equation.f)
        if index == 1 or len(start.coefficients) != self.equation.order:
            return
        # In h, with x = x0 + h^index, the coefficients move apart.
        spread = [number(0)] * (index * (len(start.coefficients) - 1) + 1)
        spread[::index] = start.coefficients
        back = partial(field.substitute, values={X: principal_root(field, variable(X) - point, index)}, literal=True)
        for answer in self._all_answers(self.equation):
            if answer.kind is SolutionKind.INTERMEDIATE_INTEGRAL:
                continue
            found = []
            with suppress(UndecidedError, Pole), budget(_MEMBER_WORK * self.setting.limits.effort):
                for value in next(explicit_values(field, plane_shapes(field, answer, every=True), every=True), []):
                    in_h = field.substitute(value, {X: point + variable(X) ** index})
                    for member in explicit_members(field, in_h, answer.constants, Start(number(0), spread)):
                        found.append(self.explicit_solution(back(member), start, (*answer.steps, _FITTED)))
            yield from filter(None, found)

    def _is_short(self, f: TowerElement) -> bool:
        field, chooser = self.field, self.setting.chooser
        if field.size(f) <= _LONGEST:
            return True
        longest = _LONGEST
        # The values of special functions at the point take room, and no shorter equation can stand in for them.
        if any(isinstance(field.kind(name), (Contiguous, Special)) for name in field.functions(f)):
            longest *= 2
        if chooser.is_complex(f):
            longest *= _COMPLEX_WEIGHT
        return chooser.measure(f) <= longest

    def _solution(self, f: TowerElement, start: Start, branch: Branch | None, steps: tuple[Step, ...]) -> Record | None:
        value = linear_value(self.field, f, Y)
        if value is not None:
            return self.explicit_solution(value, start, steps)
        if branch is None:
            return None
        series = power_series(start.point, branch())
        return self._through_exit(Answer((f,), start.constants, steps=steps, series=series), is_constant=False)

    def explicit_solution(self, value: TowerElement, start: Start, steps: tuple[Step, ...]) -> Record | None:
        """Return the solution y = value, if it passes the exit."""
        field = self.field
        constants = tuple(c for c in start.constants if field.involves(value, c))
        if constants:
            shortening = Shortening(field, [value], self.setting.chooser.measure)
            shortening.shorten(constants, may_lose=False)
            value = shortening.values[0]
        answer = Answer((variable(Y) - value,), constants, steps=steps)
        return self._through_exit(answer, is_constant=not field.involves(value, X))

    def _through_exit(self, answer: Answer, is_constant: bool) -> Record | None:
        try:
            return self.setting.solution(answer._replace(kind=self._kind(answer, is_constant)))
        except NotConfirmed:
            return None

    def _kind(self, answer: Answer, is_constant: bool) -> SolutionKind:
        equation = self.equation
        if answer.constants:
            is_general = len(answer.constants) >= self.setting.order
            return SolutionKind.GENERAL if is_general else SolutionKind.PARTICULAR
        if equation.order > 0 and equation.is_algebraic:
            separant = self.field.derivative(equation.f, jet(equation.order))
            if self.field.order(separant) >= 0 and solves(self.field, separant, answer):
                return SolutionKind.SINGULAR
        return SolutionKind.EQUILIBRIUM if is_constant else SolutionKind.PARTICULAR
