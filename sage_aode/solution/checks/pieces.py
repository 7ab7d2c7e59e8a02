"""
The check of an answer where the equation or the answer holds a switch: an absolute value, a sign, a step or an impulse.

A formula for y is followed along the real line, as far as it is claimed. On each stretch it is an analytic function,
which is substituted into what the equation is there. At each joint it must be as smooth as :mod:`..joints` says. If the
order of the joints depends on parameters, all this is done in each case.

Any other answer is checked only where its own conditions settle all switches.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace

from ...algebra.names import X, Y, jet
from ...algebra.tower import TowerElement, number, variable
from ...functions import STEP, Radical, switches_in
from ...functions.carrying import with_values
from ...functions.field import DifferentialField
from ...functions.isolation import linear_value
from ...functions.values import is_nonzero
from ...functions.zero_test import vanishes
from ...real.constants import RealConstants, UnknownSign, Unproved, in_each_case
from ...real.line import RealLine
from ...real.paths import LEFT, RIGHT, Path
from ...real.squares import with_absolute_values
from ...real.stretches import Stretch, along, first_stretch, on_side
from ...runtime.budget import OutOfWork
from ...runtime.errors import Pole, UndecidedError
from ..answer import Answer, SolutionKind
from ..carrying import Carrier
from ..claims import Claims, not_negative
from ..joints import NoLimit, impulses_at, impulses_in, jump, limits
from ..piecewise import Piecewise
from ..problem import End, Problem
from ..region import BranchCondition, Region
from . import substitution
from .generality import is_general
from .refutation import is_refuted
from .substitution import jet_of
from .witness import has_witness

# A formula is followed over at most so many stretches on each side.
MAX_STRETCHES = 100


class Wrong(Unproved):
    """A formula is proved to fail on a stretch, or at a joint."""


def confirmed_region(problem: Problem, answer: Answer, check: Callable[[Problem, Answer], Region]) -> Region:
    """
    Return the conditions that an answer needs beside those that it claims, or raise an error.

    ``check`` does that for an analytic problem.
    """
    field = problem.field
    is_formula = formula_for_y(problem, answer) is not None
    if any(impulses_in(field, f) for f in answer.equations):
        raise Unproved("a solution is a function, and holds no impulse")
    if _varying_switches(field, *answer.equations):
        if not is_formula:
            raise Unproved("it holds a switch, and is no formula for the unknown")
        return region_of_pieces(problem, answer)
    is_piecewise = bool(_varying_switches(field, with_absolute_values(field, problem.equation)))
    if is_formula and is_piecewise and (problem.conditions or not answer.region):
        return region_of_pieces(problem, answer)
    region = check(settled_by_claims(problem, answer), answer)
    _require_values_for_all_signs(field, answer)
    if not problem.conditions and not _has_point(problem, answer, (*answer.region, *region)):
        raise Unproved("no point was found at which its conditions hold")
    return region


def _varying_switches(field: DifferentialField, *values: TowerElement) -> list[str]:
    """Return the switches that hold more than parameters."""
    return [name for name in switches_in(field, number(0), *values) if not field.is_constant(variable(name))]


def _require_values_for_all_signs(field: DifferentialField, answer: Answer) -> None:
    """An identity in a and abs(a) holds for both signs of a, unless one of them makes a denominator zero."""

    def settle(constants: RealConstants) -> None:
        first_stretch(RealLine(constants), answer.equations, Path(number(0), RIGHT))

    try:
        in_each_case(Claims(field, answer.region).constants(), settle)
    except Pole:
        raise Unproved("it has no value for some signs of the parameters") from None


def _has_point(problem: Problem, answer: Answer, region: Region) -> bool:
    equations = answer.equations
    if answer.kind is not SolutionKind.INTERMEDIATE_INTEGRAL:
        equations = tuple(jet_of(problem.field, answer, 0).equations)
    return has_witness(problem.field, region, equations)


def formula_for_y(problem: Problem, answer: Answer) -> TowerElement | None:
    """Return the function of x that an answer is, if it is explicit."""
    if len(answer.equations) != 1 or answer.series is not None or answer.kind is SolutionKind.INTERMEDIATE_INTEGRAL:
        return None
    return linear_value(problem.field, answer.equations[0], Y)


def with_constants_settled(problem: Problem, constants: RealConstants, kept: Collection[str] = ()) -> Problem:
    """Replace each switch that holds only parameters by its value, in all of a problem, unless it is to be ``kept``."""
    field = problem.field
    while True:
        switches = switches_in(field, *problem.elements())
        names = [name for name in switches if field.is_constant(variable(name)) and name not in kept]
        if not names:
            return problem
        values = on_side(field, names[0], constants.sign(field.argument(names[0]))).values
        problem = Carrier(field, field, values).problem(problem)


def settled_by_claims(problem: Problem, answer: Answer) -> Problem:
    """
    Return what a problem is in the region of an answer, if each switch has one value there.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.names import Y
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.solution.answer import Answer
        sage: from sage_aode.solution.checks.pieces import settled_by_claims
        sage: from sage_aode.solution.claims import not_negative
        sage: answer = Answer((), region=(not_negative(-variable(Y)),))
        sage: settled_by_claims(ODE("y' = abs(y)")._problem(), answer).equation
        y1_ + y_
    """
    field = problem.field
    claims = Claims(field, answer.region)
    problem = replace(problem, equations=(with_absolute_values(field, problem.equation),))
    series = answer.series.elements() if answer.series else []
    in_answer = switches_in(field, number(0), *answer.equations, *series)
    if in_answer:
        # A switch that is not settled stays in the equation as one more parameter.
        with suppress(UnknownSign):
            problem = with_constants_settled(problem, claims.constants(), kept=in_answer)
    else:
        problem = with_constants_settled(problem, claims.constants())
    equation = problem.equation
    if problem.initial_point is not None:
        _require_no_impulse(RealLine(claims.constants()), equation, problem.initial_point)
    while names := _varying_switches(field, equation):
        argument = field.argument(names[0])
        sign = claims.sign_of(argument)
        if sign is None and answer.equations and answer.kind is not SolutionKind.INTERMEDIATE_INTEGRAL:
            argument = with_values(field, argument, jet_of(field, answer, field.order(argument)).values)
            sign = claims.sign_of(argument)
        if sign is None:
            sign = _sign_between_bounds(problem, claims, argument)
        equation = on_side(field, names[0], sign)(equation)
    return replace(problem, equations=(equation,))


def _require_no_impulse(line: RealLine, equation: TowerElement, point: TowerElement) -> None:
    if impulses_at(line, equation, point):
        raise Unproved("it does not reach the values before the impulse")


def _paths(problem: Problem, claims: Claims, constants: RealConstants) -> tuple[TowerElement, list[Path]]:
    """Return a point of the claimed interval, and the paths from it to the ends; it may be one of those."""
    bounds = {direction: claims.bound(constants, direction) for direction in (LEFT, RIGHT)}
    places = [term.place for condition in problem.conditions for term in condition.terms]
    points = [place for place in (*places, *bounds.values()) if place is not None and not isinstance(place, End)]
    point = points[0] if points else number(0)
    paths = []
    for direction, bound in bounds.items():
        side = direction if bound is None else constants.sign(bound - point)
        if side == -direction:
            raise Unproved("its interval does not hold the points of the conditions")
        if side == direction:
            paths.append(Path(point, direction, bound))
    if not paths:
        raise Unproved("its interval is empty")
    return point, paths


def _sign_between_bounds(problem: Problem, claims: Claims, u: TowerElement) -> int:
    constants = claims.constants()
    field = constants.field
    if field.is_constant(u):
        return constants.sign(u)
    if field.order(u) < 0:
        _, paths = _paths(problem, claims, constants)
        signs = {RealLine(constants).sign_on(u, path) for path in paths}
        sign = signs.pop()
        if sign is not None and not signs:
            return sign
    raise Unproved("its conditions do not settle the signs in the equation")


def region_of_pieces(problem: Problem, answer: Answer) -> Region:
    """
    Prove that a formula for y solves a problem, conditions and all, or raise ``Unproved``.

    Return the conditions that it needs beside those that it claims.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.reading.problem import read_candidate
        sage: from sage_aode.solution.answer import Answer, SolutionKind
        sage: from sage_aode.solution.checks.pieces import region_of_pieces
        sage: problem = ODE("y' = unit_step(x - 1), y(0) = 0")._problem()
        sage: def check(text):
        ....:     answer = Answer((read_candidate(problem, text),), kind=SolutionKind.PARTICULAR)
        ....:     return region_of_pieces(problem, answer)
        sage: check("(x - 1)*unit_step(x - 1)")
        ()
        sage: check("x*unit_step(x - 1)")
        Traceback (most recent call last):
        ...
        Wrong: its pieces do not join as they must
    """
    claims = Claims(problem.field, answer.region)

    def check(constants: RealConstants) -> Region:
        try:
            return _Walk(with_constants_settled(problem, constants), answer, constants).region(claims)
        except Pole:
            raise Unproved("it has no value on some interval") from None
        except Wrong as error:
            if constants.positive:
                # The signs that were assumed may contradict each other.
                raise Unproved(str(error)) from None
            raise

    cases = in_each_case(claims.constants(), check)
    return tuple(dict.fromkeys(condition for _, region in cases for condition in region))


class _Walk:
    """The check of a formula for y in one case of the parameters. A stretch holds the equation and the function."""

    def __init__(self, problem: Problem, answer: Answer, constants: RealConstants) -> None:
        self.field = field = problem.field
        self.line = RealLine(constants)
        self.equation = with_absolute_values(field, problem.equation)
        self.problem = problem
        self.answer = answer
        function = formula_for_y(problem, answer)
        assert function is not None
        self.function = function

    def region(self, claims: Claims) -> Region:
        point, paths = _paths(self.problem, claims, self.line.constants)
        sides = {path.direction: self._stretches(path) for path in paths}
        left, right = sides.get(LEFT, []), sides.get(RIGHT, [])
        for side in (left, right):
            for near, far in zip(side, side[1:]):
                self._require_joined(near._replace(path=near.path.reversed()), far)
        if left and right:
            self._require_joined(left[0], right[0])
        pieces = Piecewise.around(point, *([(s.path, s.elements[1]) for s in side] for side in (left, right)))
        self._require_conditions(pieces)

        region: list[BranchCondition] = []
        for stretch in (*left, *right):
            region += self._substituted(stretch)
            for f in stretch.not_negative:
                is_everywhere = all(self._is_not_negative(f, other) for other in (*left, *right))
                is_last = stretch is sides[stretch.path.direction][-1]
                region.append(not_negative(f if is_everywhere else f * self._window(stretch.path, is_last)))
        return tuple(region)

    def _stretches(self, path: Path) -> list[Stretch]:
        found: list[Stretch] = []
        rest: Path | None = path
        while rest is not None:
            if len(found) == MAX_STRETCHES:
                raise Unproved("it has too many pieces to be followed")
            piece = first_stretch(self.line, [self.function], rest)
            (function,) = piece.elements
            part = piece.path
            if self.problem.conditions:
                # A piece may jump where it is not analytic, so that is one more joint.
                with suppress(Unproved):
                    part = self.line.while_analytic(function, part)
            stretch = first_stretch(self.line, [self.equation, function], part, function)
            found.append(stretch._replace(not_negative=(*piece.not_negative, *stretch.not_negative)))
            rest = rest.after(stretch.path)
        return found

    def _is_not_negative(self, f: TowerElement, stretch: Stretch) -> bool:
        if f in stretch.not_negative:
            return True
        return self.line.sign_on(along(self.field, f, stretch.elements[1]), stretch.path) in (0, 1)

    def _window(self, path: Path, is_last: bool) -> TowerElement:
        """Return the function that is 1 on a path and 0 elsewhere; after the last path it may stay 1."""
        x = variable(X)
        window = STEP.apply(self.field, path.direction * (x - path.start))
        if path.end is not None and not is_last:
            window -= STEP.apply(self.field, path.direction * (x - path.end))
        return window

    def _require_joined(self, first: Stretch, second: Stretch) -> None:
        """Check the joint from which two stretches lead away."""
        field, line = self.field, self.line
        left, right = sorted((first, second), key=lambda stretch: stretch.path.direction)
        has_impulse = bool(impulses_at(line, self.equation, left.path.start))
        if not self.problem.conditions and not has_impulse and left.elements[1] == right.elements[1]:
            return
        try:
            before, after = (limits(field, s.elements[1], s.path, self.problem.order) for s in (left, right))
        except NoLimit:
            if self.problem.conditions or not self._is_singular(left, right):
                raise
            return
        if has_impulse:
            growth = jump(line, self.equation, left.path, before)
            if not vanishes(field, growth - jump(line, self.equation, right.path, after)):
                raise Unproved("the factor of an impulse jumps with it")
            before[-1] += growth
        for a, b in zip(before, after):
            if not vanishes(field, a - b):
                error = Wrong if is_nonzero(field, a - b) else Unproved
                raise error("its pieces do not join as they must")

    def _is_singular(self, *stretches: Stretch) -> bool:
        """Tell whether the equation has no value for the highest derivative at a joint, so that solutions end there."""
        field = self.field
        for stretch in stretches:
            highest = linear_value(field, stretch.elements[0], jet(self.problem.order))
            if highest is None or with_values(field, highest.below(), {X: stretch.path.start}):
                return False
        return True

    def _require_conditions(self, pieces: Piecewise) -> None:
        constants = self.line.constants
        for condition in self.problem.conditions:
            total = -condition.value
            for weight, order, place, _ in condition.terms:
                if not isinstance(place, End) and pieces.beside(constants, place)[1] == RIGHT:
                    _require_no_impulse(self.line, self.equation, place)
                try:
                    total += weight * pieces.derivative(constants, order, place)
                except (OutOfWork, Unproved):
                    raise
                except UndecidedError as error:
                    raise Unproved(str(error)) from None
            if not vanishes(self.field, total):
                raise Unproved("it was not shown to meet the conditions")

    def _substituted(self, stretch: Stretch) -> list[BranchCondition]:
        """Substitute a piece into its equation, and return the branch conditions that may fail on its stretch."""
        field = self.field
        equation, function = stretch.elements
        piece = self.answer._replace(equations=(variable(Y) - function,), region=())
        region: Region | None = ()
        if not vanishes(field, along(field, equation, function)):
            region = substitution.confirmed_region(field, equation, piece, {X: stretch.path.inner_point()})
        if region is None:
            is_wrong = not stretch.not_negative and is_refuted(field, equation, piece)
            error = Wrong if is_wrong else Unproved
            raise error("substitution did not show that it solves the equation")
        if piece.kind is SolutionKind.GENERAL and not is_general(field, piece, self.problem.order):
            raise Unproved("its constants were not shown to be independent")
        return [condition for condition in region if not self._holds_on(condition, stretch.path)]

    def _holds_on(self, condition: BranchCondition, path: Path) -> bool:
        """A real root that is not negative is the principal one."""
        return isinstance(condition.kind, Radical) and self.line.sign_on(condition.value, path) in (0, 1)
