"""
The solution of an initial value problem, as a function with values to any precision.

No bound on the error is proved, so a value is a plain float and not a ball. It is confirmed: two runs of the
integrator, with different tolerances, orders and steps, have given the same digits. If they differ, as they do near a
zero or in a chaotic system, further runs double the precision. An end of the solution is confirmed in the same way.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy
from sage.all import ComplexBallField, RealField

from ..algebra.types import Ball, Expression, Scalar
from ..functions.values import is_finite
from .collocation import GUARD_BITS
from .floats import Float, from_ball, power_of_two, precision, to_ball
from .paths import Obstacle, Path
from .systems import SeriesStart, Start, System
from .values import MACHINE_BITS, FormulaValues, NoValue, as_number, short_text

# The first two runs have so many bits more than are asked for. The later pairs have multiples of that.
_EXTRA_BITS = (14, 34)
_MULTIPLES = (1, 2, 4, 8)
# One call may cost as much as so many attempts at a step of its first run; at machine precision, some seconds.
_ATTEMPTS = 4000
# An end is confirmed if two runs put it at the same place, to so many bits of its distance from the start.
_END_BITS = 24
# The search for an end makes so many attempts at a step, at this precision.
_SEARCH_ATTEMPTS = 400
_SEARCH_BITS = 30
# A picture comes from the first of these precisions that gives the same curve as the one before, to this share.
_PICTURE_BITS = (20, _SEARCH_BITS, 60, 120)
_VISIBLE = 2e-3
_PICTURE_ATTEMPTS = 1500
_SURVEY_ATTEMPTS = 250
SURVEYED_DISTANCE = 2.0**50


class End(NamedTuple):
    """How far a solution goes on one side. Without a ``reason``, it goes at least so far."""

    place: Any
    reason: str = ""


class Samples(NamedTuple):
    """Times, a row of values for each unknown, and where they end. A value that is not real is NaN."""

    times: Any
    values: Any
    end: End


class BeyondEnd(ValueError):
    """A solution was asked for its value at a point that it does not reach."""

    def __init__(self, variable: str, point: Any, end: End) -> None:
        place = f"{variable} = {short_text(end.place)}"
        super().__init__(
            f"the solution has no value at {variable} = {short_text(point)}: it ends at {place}, where {end.reason}"
        )
        self.arguments = variable, point, end

    def __reduce__(self) -> Any:
        return BeyondEnd, self.arguments


class Trajectory:
    """
    The solution of a system with a start. It remembers its steps, so that further values cost little.

    EXAMPLES::

        sage: from sage_aode.numerics.systems import Start, System
        sage: from sage_aode.numerics.trajectories import Trajectory
        sage: u, u1, v, v1 = var("u, u1, v, v1")
        sage: system = System([u1 - u*v, v1 - u^2], x, [[u, u1], [v, v1]])
        sage: trajectory = Trajectory(system, Start(SR(0), [[1], [0]]))
        sage: trajectory.values(1, 70)
        [1.8508157176809256179, 1.5574077246549022305]
        sage: trajectory.values(2, 53)
        Traceback (most recent call last):
        ...
        BeyondEnd: the solution has no value at x = 2: it ends at x = 1.570796327, where it becomes infinite
    """

    def __init__(self, system: System, start: Start) -> None:
        self.system = system
        self.start = start
        self._origin = FormulaValues(start.point)
        self._paths: dict[tuple[Any, int, bool], Path] = {}
        # The places of the unknowns themselves in a state.
        self._places = [sum(map(len, system.jets[:unknown])) for unknown in range(len(system.jets))]

    def path(self, side: int, bits: int, is_absolute: bool = False) -> Path:
        """Return the path to the left or to the right, for the side -1 or 1."""
        key = side, bits, is_absolute
        if key not in self._paths:
            self._paths[key] = Path(self.system, self.start, ComplexBallField()(side), bits, is_absolute)
        return self._paths[key]

    def values(self, point: Expression | Scalar, bits: int) -> list[Any]:
        """
        Return the values of the unknowns at an exact number, as real or complex floats with so many bits.

        A point off the real line is reached along a straight line. Raise ValueError beyond an end of the solution.
        """
        place = FormulaValues(point)
        if bits > MACHINE_BITS + _EXTRA_BITS[1]:
            self._refuse_beyond_end(place)
        ladder = []
        for multiple in _MULTIPLES:
            ladder += [(multiple - 1) * (bits + _EXTRA_BITS[0]) + bits + extra for extra in _EXTRA_BITS]
        budget = _Budget(_ATTEMPTS * _cost(ladder[0]))
        earlier = self._run(place, ladder[0], budget)
        for run_bits in ladder[1:]:
            found = self._run(place, run_bits, budget)
            if isinstance(found, End) and isinstance(earlier, End) and self._is_same_end(earlier, found):
                raise BeyondEnd(str(self.system.variable), place.ball({}, bits).mid(), found)
            if isinstance(found, list) and isinstance(earlier, list):
                values = [_confirmed(old, new, bits) for old, new in zip(earlier, found)]
                if None not in values:
                    return values
                if isinstance(self.start, SeriesStart) and run_bits > ladder[1] and _differ_much(earlier, found):
                    raise NoValue("the terms of this series do not tell it from other solutions: compute more of them")
            earlier = found
        raise NoValue(
            f"the value at {self.system.variable} = {short_text(place.ball({}, bits).mid())} was not confirmed with "
            f"{run_bits} bits: it depends too sensitively on the start"
        )

    def _refuse_beyond_end(self, place: FormulaValues) -> None:
        """Running into a singularity takes long at a high precision, so see first whether one is plainly in the way."""
        ends, budget = [], _Budget(_ATTEMPTS * _cost(MACHINE_BITS + _EXTRA_BITS[0]))
        for extra in _EXTRA_BITS:
            found = self._run(place, MACHINE_BITS + extra, budget)
            if not isinstance(found, End):
                return
            ends.append(found)
        point = place.ball({}, MACHINE_BITS).mid()
        if self._is_same_end(*ends) and not self._is_same_end(ends[-1], End(point)):
            raise BeyondEnd(str(self.system.variable), point, ends[-1])

    def _run(self, place: FormulaValues, bits: int, budget: _Budget) -> list[_Estimate] | End:
        """Return what one run finds at a point."""
        point = place.ball({}, bits + GUARD_BITS)
        way = point - self._origin.ball({}, bits + GUARD_BITS)
        if way.contains_zero():
            return self._from_start(point, bits)
        if way.imag().contains_zero():
            path = self.path(1 if way.real() > 0 else -1, bits)
        else:
            path = Path(self.system, self.start, way / abs(way), bits)
        with path.precision():
            time = from_ball(point)
            if path.progress(time) <= path.progress(path.origin):
                return self._from_start(point, bits)
        if budget.advance(path, time):
            state = path.state_at(time)
            return [_Estimate(state[place], path.size_at(time), bits) for place in self._places]
        if path.obstacle is not None:
            return self._end_of(path)
        variable = self.system.variable
        raise NoValue(
            f"the value at {variable} = {short_text(point.mid())} takes too many steps: with {bits} bits the solution "
            f"was followed to {variable} = {short_text(self._end_of(path).place)}, and another call goes on from there"
        )

    def _from_start(self, point: Ball, bits: int) -> list[_Estimate] | End:
        """Return the values at the start, or so near it that its formulas give them."""
        state = self.start.state_at(self.system, point)
        values = [state[place] for place in self._places]
        if not all(map(is_finite, values)):
            return End(as_number(point, MACHINE_BITS), Obstacle.SINGULARITY.value)
        with precision(bits + GUARD_BITS):
            return [_Estimate(from_ball(value), abs(from_ball(value)), bits) for value in values]

    def _end_of(self, path: Path) -> End:
        with path.precision():
            time = path.time
            if abs(time) < abs(time - path.origin) * power_of_two(_END_BITS - path.bits):
                time *= 0
        if not path.steps:
            place = as_number(self._origin.ball({}, path.bits), MACHINE_BITS)
        else:
            place = as_number(to_ball(time, ComplexBallField(path.bits)), MACHINE_BITS)
        return End(place, path.obstacle.value if path.obstacle else "")

    def _is_same_end(self, first: End, second: End) -> bool:
        origin = self._origin.ball({}, MACHINE_BITS).mid()
        size = max(abs(second.place - origin), abs(second.place) / 2**_END_BITS)
        return bool(abs(first.place - second.place) <= size / 2**_END_BITS)

    def end(self, side: int, reach: Scalar, is_rough: bool = False) -> End:
        """
        Look for the end of the solution on the side -1 or 1, up to a distance from the start and for a limited time.

        A rough end is good for a picture, and is not confirmed.

        EXAMPLES::

            sage: from sage_aode.numerics.systems import Start, System
            sage: from sage_aode.numerics.trajectories import Trajectory
            sage: y, y1 = var("y, y1")
            sage: trajectory = Trajectory(System([y1 - y^3], x, [[y, y1]]), Start(SR(0), [[1]]))
            sage: trajectory.end(1, 100), trajectory.end(-1, 100).reason
            (End(place=0.500000000000000, reason='it becomes infinite'), '')
        """
        limit = as_number(self._origin.ball({}, MACHINE_BITS), MACHINE_BITS) + side * reach
        target = from_ball(ComplexBallField()(limit))
        search = self.path(side, _SEARCH_BITS, is_absolute=True)
        if search.advance(target, _SEARCH_ATTEMPTS):
            return End(limit)
        if search.obstacle is None or is_rough:
            return self._end_of(search)
        # The search is rough, and may have slid into a singularity that the solution itself passes.
        ends = []
        for extra in _EXTRA_BITS:
            path = self.path(side, MACHINE_BITS + extra)
            if path.advance(target, 2 * _SEARCH_ATTEMPTS):
                return End(limit)
            ends.append(self._end_of(path))
        if ends[0].reason and self._is_same_end(*ends):
            return ends[-1]
        return End(min((end.place for end in ends), key=lambda place: side * place.real()))

    def samples(self, side: int, limit: float, attempts: int = _PICTURE_ATTEMPTS) -> Samples:
        """
        Return machine floats for a picture, from the start to a limit or as far as so many attempts at a step lead.

        EXAMPLES::

            sage: from sage_aode.numerics.systems import Start, System
            sage: from sage_aode.numerics.trajectories import Trajectory
            sage: y, y1 = var("y, y1")
            sage: times, (values,), end = Trajectory(System([y1 + y], x, [[y, y1]]), Start(SR(0), [[1]])).samples(1, 9)
            sage: float(times[-1]), max(abs(b - exp(-a)) for a, b in zip(times.tolist(), values.tolist())) < 1e-6
            (9.0, True)
        """
        target = from_ball(ComplexBallField()(float(limit)))
        earlier = None
        for bits in _PICTURE_BITS:
            path = self.path(side, bits, is_absolute=True)
            path.advance(target, attempts)
            times, values = path.samples(float(limit), self._places)
            if earlier is not None:
                count = _agreeing_count(earlier, (times, values), side)
                if count == len(times) or path.obstacle is None and not path.has_reached(target):
                    break
            earlier = times, values
        end = End(limit) if path.has_reached(target) else self._end_of(path)
        if count < len(times):
            end = End(times[max(count - 1, 0)])
        return Samples(times[:count], values[:, :count], end)

    def sketch(self, side: int, limit: float, attempts: int) -> Samples:
        """Return samples from a single run, which nothing confirms, with at most so many attempts at a step."""
        path = self.path(side, _SEARCH_BITS, is_absolute=True)
        path.advance(from_ball(ComplexBallField()(limit)), attempts)
        return Samples(*path.samples(limit, self._places), self._end_of(path))

    def survey(self, side: int) -> Samples:
        """Return rough samples as far as a few steps lead, which show the time scales of the solution."""
        origin = float(self._origin.ball({}, MACHINE_BITS).real().mid())
        return self.sketch(side, origin + side * SURVEYED_DISTANCE, _SURVEY_ATTEMPTS)


def _agreeing_count(rough: tuple[Any, Any], fine: tuple[Any, Any], side: int) -> int:
    """Return how many of the samples of a run show the same curve as those of an earlier one."""
    times, values = fine
    if len(times) < 2 or len(rough[0]) < 2:
        return len(times)
    way = abs(times[-1] - times[0])
    differs = numpy.zeros(len(times), bool)
    for old, new in zip(rough[1], values):
        between = numpy.interp(side * times, side * rough[0], old)
        # The slope allows for a small shift in time, which matters much where the curve is steep.
        change = abs(numpy.gradient(new))
        differs |= abs(between - new) > _VISIBLE * numpy.maximum.accumulate(abs(new)) + 2 * change
    differs &= side * times < side * rough[0][-1] - _VISIBLE * way
    if differs.any():
        return int(differs.argmax())
    return len(times)


class _Estimate(NamedTuple):
    """A value from a run with so many bits, whose error is relative to a size."""

    value: Float
    size: Float
    bits: int


class _Budget:
    """The work that is left for one call."""

    def __init__(self, work: float) -> None:
        self.work = work

    def advance(self, path: Path, time: Float) -> bool:
        """Follow a path to a time, unless the work runs out; tell whether it got there."""
        before = path.attempts
        is_reached = path.advance(time, int(self.work / _cost(path.bits)))
        self.work -= (path.attempts - before) * _cost(path.bits)
        return is_reached


def _cost(bits: int) -> float:
    """Return the time of a step, in some unit."""
    return float(bits + GUARD_BITS) ** 2.5


def _differ_much(old: list[_Estimate], new: list[_Estimate]) -> bool:
    return any(abs(a.value - b.value) > b.size * power_of_two(-_EXTRA_BITS[0]) for a, b in zip(old, new))


def _confirmed(old: _Estimate, new: _Estimate, bits: int) -> Any:
    """Return the value on which two runs agree to so many bits, or None."""
    with precision(new.bits):
        if abs(old.value - new.value) <= abs(new.value) * power_of_two(-bits):
            return as_number(to_ball(new.value, ComplexBallField(new.bits)), bits)
        # No precision gives a digit of a value that is exactly zero.
        are_lost = all(abs(run.value) <= run.size * power_of_two(_EXTRA_BITS[0] - run.bits) for run in (old, new))
        if are_lost and new.bits > _MULTIPLES[2] * bits:
            return RealField(bits).zero()
    return None
