"""
The course of a solution from a point, in one direction.

The values at the point settle the switches, and leave an analytic initial value problem. Its solution holds as far as
the first zero of the argument of a switch. Its limits there, and the jump that an impulse adds, are the next values.
Where an argument is zero at the start, each sign is tried, and a solution is kept if it gives the argument that sign.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...algebra.names import X, jet, jets
from ...algebra.tower import TowerElement, variable
from ...functions import IMPULSE, SIGN, STEP, TAN, Radical, switches_in
from ...functions.carrying import with_values
from ...functions.families.held import unheld
from ...functions.field import is_linear_in
from ...functions.isolation import linear_value
from ...functions.zero_test import vanishes
from ...real.constants import NotReal, UnknownSign, Unproved
from ...real.line import RealLine
from ...real.paths import LEFT, Path
from ...real.stretches import along, first_stretch, on_side, while_signed
from ...runtime.errors import Pole
from ...runtime.limits import Limits
from ...solution.checks.pieces import MAX_STRETCHES, formula_for_y
from ...solution.joints import NoLimit, jump, limits
from ...solution.problem import Problem
from .plain import Results, Solved, initial_conditions, solve_apart, solve_from_the_left, with_equation
from .response import with_response

# A solution may oscillate for ever. It is followed over so many changes of sign that no step in x has caused.
MAX_CROSSINGS = 4
# After such a change, a piece that is longer than two lines helps no reader; after further ones, half a line.
_LONGEST_SECOND_PIECE = 200
_LONGEST_LATER_PIECE = 50

NOT_REAL = "a piece was left out, as the argument of a switch was not shown to be real on it"
SEVERAL_CONTINUATIONS = "where its last piece ends, the solution can be continued in several ways"
MAY_BRANCH = "other solutions may branch off where the argument of a sign or a step is zero"


class Leg(NamedTuple):
    """
    One piece of a solution: a ``function`` that solves an analytic ``equation`` on a ``path``.

    It is ``open`` if it may end before its path does, at a zero that was not found.
    """

    path: Path
    equation: TowerElement
    function: TowerElement
    solved: Solved
    is_open: bool = False


class Choice(NamedTuple):
    """An analytic equation, and the functions of the unknown that must not be negative for it to hold."""

    equation: TowerElement
    not_negative: tuple[TowerElement, ...] = ()


class Course:
    """
    Follows the solutions of an equation with switches, in one case of the parameters.

    A solution ``stops_at_poles`` unless it is a family, whose poles move with its constants.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.pieces.course import Course
        sage: from sage_aode.real.constants import RealConstants
        sage: from sage_aode.real.line import RealLine
        sage: from sage_aode.real.paths import RIGHT, Path
        sage: setting = ODE("y' = sgn(y) + 2")._setting()
        sage: course = Course(setting.problem, RealLine(RealConstants(setting.field)), setting.limits)
        sage: (first,) = course.first_legs(Path(number(0), RIGHT), [number(-2)])
        sage: [(leg.function, leg.path.end) for leg in course.continued(first)]
        [(x_ - 2, 2), (3*x_ - 6, None)]
    """

    def __init__(self, problem: Problem, line: RealLine, limits: Limits, stops_at_poles: bool = True) -> None:
        self.problem = problem
        self.field = problem.field
        self.equation = problem.equation
        self.line = line
        self.limits = limits
        self.stops_at_poles = stops_at_poles
        self.is_linear = is_linear_in(self.field, self.equation.cleared(), jets(problem.order))
        self._known: dict[tuple[TowerElement, ...], Results] = {}
        self.gaps: list[str] = []
        # Whether the end of some piece was not found.
        self.is_open = False

    def choices(self, path: Path, values: Sequence[TowerElement]) -> Iterator[Choice]:
        """Yield what the equation may be just after the start of a path, where y, y', ... have some values."""
        (equation,) = first_stretch(self.line, [self.equation], path).elements
        at_start = {X: path.start, **{jet(k): value for k, value in enumerate(values)}}
        for choice in self._choices(Choice(equation), at_start):
            if self.field.order(choice.equation) == self.problem.order:
                yield choice
            else:
                self.gaps.append("on some interval the equation loses its highest derivative")

    def _choices(self, choice: Choice, at_start: dict[str, TowerElement]) -> Iterator[Choice]:
        field = self.field
        names = switches_in(field, choice.equation)
        if not names:
            yield choice
            return
        argument = field.argument(names[0])
        for sign in self._possible_signs(names[0], at_start):
            equation = on_side(field, names[0], sign)(choice.equation)
            yield from self._choices(Choice(equation, (*choice.not_negative, sign * argument)), at_start)

    def _possible_signs(self, name: str, at_start: dict[str, TowerElement]) -> tuple[int, ...]:
        field = self.field
        with suppress(Pole):
            value = with_values(field, field.argument(name), at_start)
            sign = self.line.constants.sign(value) if field.is_constant(value) else 0
            if sign != 0:
                return (sign,)
        # Along a solution the argument may be zero throughout. Only the sign function has a value of its own there.
        return (1, -1, 0) if field.kind(name) == SIGN else (1, -1)

    def solutions(
        self, equation: TowerElement, point: TowerElement, values: Sequence[TowerElement], last: Leg | None = None
    ) -> Results:
        """Solve an analytic initial value problem, perhaps as a change to the ``last`` piece."""
        key = tuple(map(self.field.reduced, (equation, point, *values)))
        # The field may have got finer generators, in which the known problems have other forms.
        self._known = {tuple(map(self.field.reduced, old)): results for old, results in self._known.items()}
        if key not in self._known:
            problem = with_equation(self.problem, equation, initial_conditions(point, values))
            results = None
            if last is not None and self.is_linear:
                results = with_response(problem, last.equation, last.function, self.limits)
            self._known[key] = results or solve_apart(problem, self.limits)
        return self._known[key]

    def first_legs(self, path: Path, values: Sequence[TowerElement], last: Leg | None = None) -> list[Leg | None]:
        """Return the pieces that leave a point with some values. None stands for one that has no formula."""
        legs: list[Leg | None] = []
        for choice in self.choices(path, values):
            results = self.solutions(choice.equation, path.start, values, last)
            found = self._legs(path, choice.equation, results)
            if path.direction == LEFT and results.gaps and not found:
                problem = with_equation(self.problem, choice.equation, initial_conditions(path.start, values))
                found = self._legs(path, choice.equation, solve_from_the_left(problem, self.limits))
            for leg in found:
                if leg is None or not any(old and vanishes(self.field, leg.function - old.function) for old in legs):
                    legs.append(leg)
        if len(legs) > 1 and self._jumps_with_unknown():
            self.gaps.append(MAY_BRANCH)
        return legs

    def _legs(self, path: Path, equation: TowerElement, results: Results) -> list[Leg | None]:
        self.gaps += results.gaps
        legs: list[Leg | None] = []
        for solved in results.solutions:
            function = formula_for_y(self.problem, solved.answer)
            if function is None or solved.answer.constants:
                legs.append(None)
                continue
            if not self.is_linear:
                # Its values at the zeros that end the piece must show their simplest form.
                function = unheld(self.field, function)
            leg = self.as_far_as_it_holds(Leg(path, equation, function, solved))
            if leg is not None:
                legs.append(leg)
        return legs

    def as_far_as_it_holds(self, leg: Leg) -> Leg | None:
        """Cut a piece off where it ceases to solve the equation; None if it does so at once."""
        line, path = self.line, leg.path
        if self.stops_at_poles:
            with suppress(Unproved):
                path = line.while_analytic(leg.function, first_stretch(line, [self.equation], path).path)
        try:
            stretch = first_stretch(line, [self.equation], path, leg.function)
        except (NotReal, Pole):
            self.gaps.append(NOT_REAL)
            return None
        (equation,) = stretch.elements
        if equation != leg.equation and not vanishes(self.field, along(self.field, equation, leg.function)):
            return None
        for kind, arguments, value in leg.solved.region:
            if kind == SIGN or isinstance(kind, Radical):
                signed = value * arguments[0] if kind == SIGN else value
                with suppress(NotReal):
                    sign, stretch = while_signed(line, stretch, signed)
                    if sign < 0:
                        return None
        leg = leg._replace(path=stretch.path, is_open=bool(stretch.not_negative))
        self.is_open |= leg.is_open
        if self._jumps_with_unknown() and not leg.is_open and self._may_branch(leg):
            self.gaps.append(MAY_BRANCH)
        return leg

    def _jumps_with_unknown(self) -> bool:
        """Tell whether the highest derivative is a function of the others that jumps, so that uniqueness may fail."""
        is_explicit = linear_value(self.field, self.equation, jet(self.problem.order)) is not None
        return is_explicit and bool(self._arguments_of_jumps(self.equation))

    def _arguments_of_jumps(self, equation: TowerElement) -> list[TowerElement]:
        """Return the arguments of the signs and steps that hold the unknown."""
        field = self.field
        arguments = [field.argument(name) for name in switches_in(field, equation) if field.kind(name) in (SIGN, STEP)]
        return [u for u in arguments if field.order(u) >= 0]

    def _may_branch(self, leg: Leg) -> bool:
        """Tell whether the argument of a sign or a step may touch zero inside a piece, or stays zero as x matters."""
        field, line = self.field, self.line
        (equation,) = first_stretch(line, [self.equation], leg.path).elements
        # At rest under an autonomous equation, each point offers only the ways that the start has offered.
        is_at_rest = field.is_constant(leg.function) and not field.involves(equation, X)
        if is_at_rest:
            return False
        try:
            for argument in first_stretch(line, self._arguments_of_jumps(equation), leg.path, leg.function).elements:
                part = line.while_nonzero(along(field, argument, leg.function), leg.path)
                if leg.path.after(part) is not None:
                    return True
        except Unproved:
            return True
        return False

    def continued(self, first: Leg, beyond: TowerElement | None = None) -> list[Leg]:
        """
        Return a piece and those that follow it, as far as they are unique and have formulas.

        A periodic switch ends them, unless the point ``beyond`` is still ahead.
        """
        legs = [first]
        crossings = 0
        while len(legs) < MAX_STRETCHES // 2:
            last = legs[-1]
            if last.path.end is None or last.is_open:
                break
            path = Path(last.path.end, last.path.direction)
            changing = self._changing(last.path.reversed(), path)
            is_needed = beyond is not None and path.holds(beyond, self.line.constants)
            crossings += not changing
            if crossings > MAX_CROSSINGS or (any(map(self._is_periodic, changing)) and not is_needed):
                break
            following = self._following(last, path)
            if following is None:
                break
            longest = _LONGEST_SECOND_PIECE if crossings == 1 else _LONGEST_LATER_PIECE
            if not changing and self.field.size(following.function) > longest:
                break
            legs.append(following)
        return legs

    def _following(self, last: Leg, path: Path) -> Leg | None:
        known_gaps = len(self.gaps)
        try:
            values = limits(self.field, last.function, last.path.reversed(), self.problem.order)
            values[-1] += path.direction * jump(self.line, self.equation, last.path.reversed(), values)
            legs = self.first_legs(path, values, last)
        except UnknownSign:
            # The order of the joints of a linear equation is worth its cases. A crossing may not even happen.
            if self.is_linear:
                raise
            legs = []
        except (NoLimit, NotReal):
            return None
        if len(legs) > 1:
            legs = [leg for leg in legs if leg is None or self.have_same_highest_derivative(last, leg)] or legs
        if len(legs) > 1:
            self.gaps.append(SEVERAL_CONTINUATIONS)
            return None
        if not any(legs):
            # The formula ends here, so what may come after it takes nothing from its claim.
            del self.gaps[known_gaps:]
            return None
        return legs[0]

    def have_same_highest_derivative(self, first: Leg, second: Leg) -> bool:
        """Tell whether two pieces join with the highest derivative too, at the start of the second."""
        order = self.problem.order
        back = Path(second.path.start, -second.path.direction)
        with suppress(NoLimit):
            before = limits(self.field, first.function, back, order + 1)
            after = limits(self.field, second.function, second.path, order + 1)
            return vanishes(self.field, before[order] - after[order])
        return False

    def _changing(self, back: Path, ahead: Path) -> list[str]:
        """Return the switches in x that change at the start of two paths."""
        field, line = self.field, self.line
        found = []
        for name in switches_in(field, self.equation):
            argument = field.argument(name)
            if field.order(argument) >= 0 or field.is_constant(argument):
                continue
            with suppress(NotReal):
                before, after = (first_stretch(line, [variable(name)], path).elements for path in (back, ahead))
                if before != after or (field.kind(name) == IMPULSE and line.is_zero_at(argument, ahead.start)):
                    found.append(name)
        return found

    def _is_periodic(self, switch: str) -> bool:
        return any(self.field.kind(name) == TAN for name in self.field.functions(variable(switch)))
