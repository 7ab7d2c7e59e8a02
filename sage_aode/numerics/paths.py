"""
A solution that is followed from its start in one direction, at one precision, as far as it is needed.

The length of a step comes from the last Chebyshev coefficients of the step before. Towards a singularity the steps
shrink geometrically, and the path ends where they are lost in the precision.
"""

from __future__ import annotations

from bisect import bisect_left
from enum import Enum
from typing import Any

import gmpy2
import numpy
from sage.all import ComplexBallField

from ..algebra.types import Ball
from .collocation import GUARD_BITS, Attempt, Collocation, State, Step
from .floats import Float, Floats, are_finite, from_ball, largest, power_of_two, precision
from .programs import Program
from .switches import Switches, UndefinedJump
from .systems import Start, System

# No simple number, so that no node falls on a removable singularity.
_FIRST_LENGTH = 0.2371
# The next step is so much shorter than the error of the last would allow, and at most so many times as long.
_SAFETY = 0.88
_MAX_GROWTH = 4.0
# A step that fails for another reason than its error is tried again with this share of its length.
_RETREAT = 0.4
# From one node to the next, the argument of a function may change by 1 and so many times its size.
_MAX_LEAP = 2
# After so many crossings in a row that gain no ground, the solution sticks to a switch.
_MAX_IDLE_CROSSINGS = 8
# Until a solution has left 0, it is negligible if it has so many times as many leading zeros as the path has bits.
_NEGLIGIBLE_PRECISIONS = 8
# Rounding errors have stalled a path if it makes so many attempts for each bit, and moves only in half of its bits.
_STALLED_ATTEMPTS = 4
# A step of a picture covers at most about a period, and these samples make that look smooth.
_SAMPLES_PER_STEP = 48
_IMAGINARY_NOISE = 1e-5
# An unknown is taken to be unbounded if it grows by this factor while its distance to the end is squared. A
# logarithm doubles.
_BLOW_UP = 1.5


class Obstacle(Enum):
    """What ends a path. Each value completes the words "where ..."."""

    BLOW_UP = "it becomes infinite"
    SINGULARITY = "it or its equation is singular"
    STICKING = "both sides of a switch lead back to the switch"
    IMPULSE = "an impulse meets a jump, which leaves its effect undefined"


class Path:
    """
    The steps from a start in a direction of modulus 1, with a relative error of about ``2^-bits`` in each.

    With ``is_absolute``, errors are relative to the largest values so far, so that a decay is not followed for ever.
    The path has come to ``time``; if it can go no further, ``obstacle`` says why.

    EXAMPLES::

        sage: from gmpy2 import mpfr
        sage: from sage_aode.numerics.paths import Path
        sage: from sage_aode.numerics.systems import Start, System
        sage: y, y1 = var("y, y1")
        sage: path = Path(System([y1 - y^2], x, [[y, y1]]), Start(SR(0), [[1]]), CBF(1), 40)
        sage: path.advance(mpfr(2), 1000)
        False
        sage: round(float(path.time), 9), path.obstacle.name, round(float(path.state_at(mpfr(0.5))[0]), 9)
        (1.0, 'BLOW_UP', 2.0)
    """

    def __init__(self, system: System, start: Start, direction: Ball, bits: int, is_absolute: bool = False) -> None:
        self.bits = int(bits)
        self.is_absolute = is_absolute
        self.steps: list[Step] = []
        self.obstacle: Obstacle | None = None
        # How far each step is valid, as a :meth:`progress`.
        self._limits: list[Float] = []
        self._best_length: Float = None
        self.attempts = 0
        self._idle_crossings = 0
        self._attempts_at_landmark = 0
        with self.precision():
            balls = ComplexBallField(self.bits + GUARD_BITS)
            point = start.first_point(balls(direction), self.bits)
            self.direction = from_ball(balls(direction))
            self.origin = self.time = self._landmark = from_ball(point)
            self._state = [from_ball(value) for value in start.state_at(system, point)]
            self._length = gmpy2.mpfr(_FIRST_LENGTH)
            self.method = Collocation(self._program(system), system.orders, self.bits)
            self._switches = Switches(self.method)
            self._begin()

    def precision(self) -> Any:
        """Return the context in which the floats of the path have their precision."""
        return precision(self.bits + GUARD_BITS)

    def _program(self, system: System) -> Program:
        """Stay real unless a number in the problem is not, or the equations have only complex values at the start."""
        real_program = Program(system.equations, system.symbols, self.bits + GUARD_BITS)
        inputs = [self.time, *self._state]
        is_real = not any(isinstance(number, gmpy2.mpc) for number in (self.direction, *inputs))
        is_real = is_real and not real_program.has_complex_constants()
        if is_real and _has_values(real_program, inputs):
            return real_program
        complex_program = Program(system.equations, system.symbols, self.bits + GUARD_BITS, is_complex=True)
        inputs = [gmpy2.mpc(number) for number in inputs]
        if is_real and not _has_values(complex_program, inputs):
            return real_program
        self.time, *self._state = inputs
        return complex_program

    def _begin(self) -> None:
        """The values at the start are those just before an impulse there."""
        if not are_finite(self._state):
            self.obstacle = Obstacle.SINGULARITY
            return
        if not any(self._state[place] for place in self.method.watched):
            # The foot of a distant bump rises from 0 through millions of powers of 2, which need not be followed.
            self.method.least_size = power_of_two(-_NEGLIGIBLE_PRECISIONS * self.bits)
        self._switches.take_sides(self.time, self._state)
        program = self.method.program
        at_start = [slot for slot in program.impulses if program.signs[slot] == 0]
        if self.direction.real > 0:
            try:
                self._state = self._switches.after_impulses(at_start, self.time, self._state, self.direction)
            except UndefinedJump:
                self.obstacle = Obstacle.IMPULSE

    def progress(self, time: Float) -> Float:
        """Return a real number that grows along the path."""
        return (time * self.direction.conjugate()).real

    def has_reached(self, time: Float) -> bool:
        """Tell whether the steps so far cover a time."""
        with self.precision():
            return bool(self._limits and self._limits[-1] >= self.progress(time))

    def state_at(self, time: Float) -> State:
        """Return the state at a time that the path has reached."""
        with self.precision():
            step = self.steps[bisect_left(self._limits, self.progress(time))]
            return self.method.state_at(step, time)

    def size_at(self, time: Float) -> Float:
        """Return the size to which the error at such a time is relative."""
        with self.precision():
            step = self.steps[bisect_left(self._limits, self.progress(time))]
            return self._size(step)

    def _size(self, step: Step) -> Float:
        return max(largest(step.states[place]) for place in self.method.watched)

    def samples(self, limit: float, places: list[int]) -> tuple[Any, Any]:
        """Return times up to a real limit and some places of the state at them, in machine floats; NaN if not real."""
        side = float(self.direction.real)
        times, rows = [numpy.zeros(0)], [numpy.zeros((len(places), 0))]
        for step, reach in zip(self.steps, self._limits):
            start, length = float(step.start.real), float(step.length.real)
            if side * start >= side * limit:
                break
            with self.precision():
                last = float((min(reach, side * limit) - self.progress(step.start)) / abs(step.length))
                shares = numpy.linspace(0, last, _SAMPLES_PER_STEP)
                values = numpy.array([step.states[place].astype(complex) for place in places])
                values = values.dot(self.method.rule.rough_weights_at(shares).T)
                is_real = abs(values.imag).max(axis=1, keepdims=True) <= _IMAGINARY_NOISE * abs(values).max()
            times.append(start + length * shares)
            rows.append(numpy.where(is_real, values.real, numpy.nan))
        return numpy.concatenate(times), numpy.concatenate(rows, axis=1)

    def advance(self, target: Float, attempts: int) -> bool:
        """Go on to a target, with at most so many attempts at a step; tell whether it was reached."""
        with self.precision():
            for _ in range(attempts):
                if self.obstacle or self.has_reached(target):
                    break
                self.attempts += 1
                try:
                    if self._length > self._least_length(target) and not self._is_stalled():
                        self._try_step()
                    elif not self._hop_over_switch():
                        self.obstacle = self._kind_of_singularity()
                except UndefinedJump:
                    self.obstacle = Obstacle.IMPULSE
        return self.has_reached(target)

    def _least_length(self, target: Float) -> Float:
        """Near the time 0, a step can be lost only beside the way that has been gone and the way that is left."""
        tolerance = power_of_two(-self.bits)
        gone = abs(self.time - self.origin)
        left = abs(target - self.time) if target else gone
        return tolerance * max(abs(self.time), min(gone, left), min(left, 1) * tolerance**2)

    def _is_stalled(self) -> bool:
        if abs(self.time - self._landmark) >= abs(self.time) * power_of_two(-self.bits // 2):
            self._landmark, self._attempts_at_landmark = self.time, self.attempts
        return self.attempts - self._attempts_at_landmark > _STALLED_ATTEMPTS * self.bits

    def _try_step(self) -> None:
        attempt = self.method.attempt(self.time, self._length * self.direction, self._state)
        if attempt is None or self._meets_singularity(attempt) or self._may_hide_something(attempt):
            self._length *= _RETREAT
            self._best_length = None
            return
        growth = _MAX_GROWTH
        if attempt.error:
            growth = min(growth, _SAFETY * attempt.error ** (-1 / self.method.rule.count))
        if attempt.error > 1:
            self._length *= max(growth, 1 / _MAX_GROWTH**2)
            return
        if self._switches.leave_zeros(attempt):
            return
        self._accept(attempt)
        # If the best length has fallen, it will probably fall again.
        best = self._length * growth
        self._length = best
        if self._best_length is None:
            self._length = min(best, abs(attempt.step.length) / _RETREAT**0.5)
        elif best < self._best_length:
            self._length *= max(best / self._best_length, _RETREAT)
        self._best_length = best

    def _accept(self, attempt: Attempt) -> None:
        step = attempt.step
        if self.is_absolute:
            self.method.least_size = max(self.method.least_size, self._size(step))
        elif self._size(step) > self.method.least_size:
            self.method.least_size *= 0
        crossing = self._switches.first_crossing(attempt)
        if crossing is None:
            self._arrive(step, step.start + step.length, [values[-1] for values in step.states])
            self._idle_crossings = 0
            return
        margin = self._switches.margin(step.start, step.length)
        self._arrive(step, crossing + margin, self.method.state_at(step, crossing + margin))
        if self.direction.real > 0:
            # On the switch itself the solution has the value from the right, as the unit step has.
            self._limits[-1] = self.progress(crossing - margin)
        self._state = self._switches.cross(self.time, self._state, self.direction)
        if abs(crossing - step.start) > abs(margin) * power_of_two(self.bits // 2):
            self._idle_crossings = 0
        self._idle_crossings += 1
        if self._idle_crossings > _MAX_IDLE_CROSSINGS:
            self.obstacle = Obstacle.STICKING

    def _arrive(self, step: Step, time: Float, state: State) -> None:
        self.steps.append(step)
        self._limits.append(self.progress(time))
        self.time, self._state = time, state

    def _hop_over_switch(self) -> bool:
        """No step passes a switch if its side has no values behind it, as in sqrt(abs(x)). Tell whether that was it."""
        hop = self._length * self.direction / _RETREAT**4
        time, state = self.time + hop, self._switches.moved(self._state, hop)
        if not self.steps or self._switches.signs_at(time, state) == self._switches.signs:
            return False
        # Where the state changes much even on this tiny way, it has a singularity.
        change = max(abs(state[place] - self._state[place]) for place in self.method.watched)
        if not change <= self._size(self.steps[-1]) * power_of_two(-self.bits // 4):
            return False
        self._idle_crossings += 1
        self.time, self._length = time, abs(hop)
        self._state = self._switches.cross(time, state, self.direction)
        return self._idle_crossings <= _MAX_IDLE_CROSSINGS

    def _meets_singularity(self, attempt: Attempt) -> bool:
        """A real solution may be smooth where a denominator or the separant vanishes, but it is not unique there."""
        program = self.method.program
        if program.is_complex:
            return False
        if any(_changes_sign(attempt.values[slot]) for slot in program.denominators):
            return True
        count, slots = len(self.method.rule.points), [place + 1 for place in self.method.highest]
        entries = [[gradient.get(slot, 0) for slot in slots] for gradient in attempt.gradients]
        if not any(isinstance(entry, numpy.ndarray) for row in entries for entry in row):
            return False
        if len(entries) == 1:
            return _changes_sign(entries[0][0])
        matrices = numpy.array([[numpy.broadcast_to(entry, count) for entry in row] for row in entries], dtype=float)
        return _changes_sign(numpy.linalg.det(matrices.transpose(2, 0, 1)))

    def _may_hide_something(self, attempt: Attempt) -> bool:
        """A narrow bump, such as exp(-(x - 100)^2), may lie between two nodes; its argument leaps there."""
        for slot in self.method.program.arguments:
            values = attempt.values[slot]
            if isinstance(values, numpy.ndarray):
                sizes = abs(values)
                if (abs(values[1:] - values[:-1]) > numpy.minimum(sizes[1:], sizes[:-1]) * _MAX_LEAP + 1).any():
                    return True
        return not self._switches.are_resolved(attempt)

    def _kind_of_singularity(self) -> Obstacle:
        if not self.steps:
            return Obstacle.SINGULARITY
        near = abs(self.time - self.origin) * power_of_two(-self.bits // 2)
        halfway = next(step for step in reversed(self.steps) if abs(self.time - step.start) > near)
        for unknown in range(len(self.method.highest)):
            place = next(place for place, (other, _) in enumerate(self.method.places) if other == unknown)
            earlier = max(abs(halfway.states[place][0]), abs(self.steps[0].states[place][-1]))
            if abs(self._state[place]) > _BLOW_UP * earlier:
                return Obstacle.BLOW_UP
        return Obstacle.SINGULARITY


def _changes_sign(values: Floats) -> bool:
    return bool(numpy.any(values > 0) and numpy.any(values < 0))


def _has_values(program: Program, inputs: list[Float]) -> bool:
    values = program.values(inputs)
    return are_finite([values[slot] for slot in program.results])
