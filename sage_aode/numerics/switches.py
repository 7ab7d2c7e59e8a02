"""
Where a solution crosses a switch, and what an impulse does to it there.

Within a step, each switch keeps its side, so that the equations are analytic. If an argument then has the wrong sign
somewhere, bisection finds where that begins, and the next step starts just behind that place.
"""

from __future__ import annotations

import gmpy2
import numpy
from sage.all import ComplexBallField, matrix

from .collocation import GUARD_BITS, Attempt, Collocation, State, Step
from .floats import Float, from_ball, largest, power_of_two, precision, sign_of, to_ball
from .programs import Slot

# The argument of a switch must be a polynomial on the step to so many bits; else it may have zeros that no node shows.
_RESOLVED_BITS = 20
# A crossing is located to so many bits beyond the tolerance.
_CROSSING_BITS = 16


class UndefinedJump(ArithmeticError):
    """An impulse does not say how the solution goes on."""


class Switches:
    """The switches in the equations of a method. Their sides are the ``signs`` of its program."""

    def __init__(self, method: Collocation) -> None:
        self.method = method
        self.program = method.program
        self.signs = method.program.signs

    def signs_at(self, time: Float, state: State) -> dict[Slot, int]:
        """Return the signs that the arguments really have."""
        values = self.program.values([time, *state])
        return {slot: sign_of(values[slot]) for slot in self.signs}

    def take_sides(self, time: Float, state: State) -> None:
        """Give each switch the side of its argument, the inner ones first."""
        for _ in self.signs:
            found = self.signs_at(time, state)
            if found == self.signs:
                return
            self.signs.update(found)

    def leave_zeros(self, attempt: Attempt) -> bool:
        """Give a side to each switch whose argument was 0 and has moved; tell whether there was one."""
        moved = {}
        for slot, sign in self.signs.items():
            values = numpy.atleast_1d(attempt.values[slot])
            if sign == 0 and sign_of(values[-1]):
                moved[slot] = next(filter(None, map(sign_of, values[1:])), sign_of(values[-1]))
        self.signs.update(moved)
        return bool(moved)

    def are_resolved(self, attempt: Attempt) -> bool:
        """Tell whether the step is short enough to show all zeros of the arguments."""
        rounding = max(map(largest, attempt.step.states)) * power_of_two(-self.method.bits - _CROSSING_BITS)
        for slot in self.signs:
            values = attempt.values[slot]
            if isinstance(values, numpy.ndarray):
                allowed = largest(values) * power_of_two(-_RESOLVED_BITS)
                if self.program.depends_on_state(slot):
                    allowed += rounding
                if self.method.rule.tail(values) > allowed:
                    return False
        return True

    def margin(self, time: Float, length: Float) -> Float:
        """Return a length, in the direction of a step, that is lost in the tolerance but not in rounding."""
        size = max(abs(time), abs(length)) * power_of_two(-self.method.bits - _CROSSING_BITS)
        return size * length / abs(length)

    def first_crossing(self, attempt: Attempt) -> Float | None:
        """Return the first time in a step at which an argument changes its sign, to within the :meth:`margin`."""
        rule, step = self.method.rule, attempt.step
        is_suspect = numpy.zeros(len(rule.samples), bool)
        for slot, sign in self.signs.items():
            values = attempt.values[slot]
            if isinstance(values, numpy.ndarray) and largest(values):
                rough = (values / largest(values)).astype(complex).real
                is_suspect |= sign * rule.sampling.dot(rough) < 0
        for index in numpy.flatnonzero(is_suspect):
            after = step.start + step.length * float(rule.samples[index])
            if self._has_crossed(step, after):
                return self._bisected(step, step.start, after)
        return None

    def _has_crossed(self, step: Step, time: Float) -> bool:
        found = self.signs_at(time, self.method.state_at(step, time))
        return any(found[slot] * sign < 0 for slot, sign in self.signs.items())

    def _bisected(self, step: Step, before: Float, after: Float) -> Float:
        width = abs(self.margin(step.start, step.length)) / 4
        while abs(after - before) > width:
            middle = (before + after) / 2
            if self._has_crossed(step, middle):
                after = middle
            else:
                before = middle
        return after

    def cross(self, time: Float, state: State, direction: Float) -> State:
        """Take the new sides just behind a crossing, and return the state after the impulses that lie on it."""
        old = dict(self.signs)
        self.take_sides(time, state)
        crossed = [slot for slot in self.program.impulses if self.signs[slot] != old[slot]]
        return self.after_impulses(crossed, time, state, direction)

    def after_impulses(self, arguments: list[Slot], time: Float, state: State, direction: Float) -> State:
        """Return the state after the impulses with these arguments, and take the sides that it has."""
        state = list(state)
        for argument in arguments:
            jumps = self._jumps(argument, time, state)
            for place, jump in jumps.items():
                state[place] += jump * direction
            again = self._jumps(argument, time, state)
            tolerance = max(map(abs, jumps.values()), default=0) * power_of_two(-self.method.bits)
            if not all(abs(again[place] - jumps[place]) <= tolerance for place in jumps):
                raise UndefinedJump
        if arguments:
            self.take_sides(time, state)
        return state

    def _jumps(self, argument: Slot, time: Float, state: State) -> dict[int, Float]:
        """Integrate A y^(n) + B delta(u) + ... = 0 across the zero of u: then y^(n - 1) jumps by -B/(A |u'|)."""
        method, program = self.method, self.program
        balls = ComplexBallField(method.bits + GUARD_BITS)
        slots = [*(place + 1 for place in method.highest), program.impulses[argument]]
        rows = []
        for gradient in program.gradients(program.values([time, *state])):
            rows.append([to_ball(gmpy2.mpfr(0) + gradient.get(slot, 0), balls) for slot in slots])
        weights = matrix(balls, rows)
        try:
            solution = weights[:, :-1].inverse() * weights[:, -1]
        except ZeroDivisionError:
            raise UndefinedJump from None
        speed = abs(self._rate(argument, time, state))
        jumps = {}
        for unknown, place in enumerate(method.highest):
            if (unknown, 1) in method.places:
                jumps[place - 1] = -from_ball(solution[unknown, 0]) / speed
        return jumps

    def _rate(self, slot: Slot, time: Float, state: State) -> Float:
        """Return the derivative of a slot along the solution, by a central difference."""
        shift = (abs(time) or 1) * power_of_two(-(self.method.bits + GUARD_BITS) // 2)
        with precision(2 * (self.method.bits + GUARD_BITS)):
            ahead, behind = (self.program.values([time + h, *self.moved(state, h)])[slot] for h in (shift, -shift))
            return (ahead - behind) / (2 * shift)

    def moved(self, state: State, length: Float) -> State:
        """Return the state after a tiny step of Euler's method."""
        moved = list(state)
        for place, (_, depth) in enumerate(self.method.places):
            if depth > 0:
                moved[place] += length * state[place + 1]
        return moved
