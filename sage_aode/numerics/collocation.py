"""
One step of Radau's collocation method.

The highest derivative of each unknown is taken to be a polynomial, and the lower ones to be its integrals. The
equations must hold at Radau's nodes. That is the implicit Runge-Kutta method Radau IIA for the system of order 1, with
as many stages as the precision asks for. It is stable for stiff equations, it needs no equation solved for a
derivative, and it needs only values of the functions in them.

Newton's method solves for the values at the nodes. Its residuals have the full precision, and its linear algebra is in
machine floats, so that each iteration gains up to 50 bits.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import gmpy2
import numpy

from .floats import Float, Floats, are_finite, floats, largest, power_of_two
from .programs import Gradient, Program
from .radau import radau

# A *state* has the values of each unknown and its derivatives up to the highest, in one list.
State = list[Float]

# The floats have so many more bits than the tolerance.
GUARD_BITS = 44
# What is smaller than the largest part of the state by more than so many bits may be mere rounding errors.
_SMALL_BITS = 20
# Newton's method ends so many bits below the tolerance.
_SPARE_BITS = 6
# With this many bits for each node, a step covers about the distance to the nearest complex singularity.
_BITS_PER_NODE = 2.5
_LEAST_NODES = 12
# Newton's method may wander for so many iterations. After them, each must gain at least so many bits.
_FREE_ITERATIONS = 6
_BITS_PER_ITERATION = 12
# Once a correction has so many leading zeros, the Jacobian matrix no longer changes in machine floats.
_SETTLED_BITS = 36


class Step(NamedTuple):
    """The values of the state at the points of Radau's rule, on the way from ``start`` to ``start + length``."""

    start: Float
    length: Float
    states: list[Floats]


class Attempt(NamedTuple):
    """A step, its error as a multiple of the tolerance, and the values and derivatives that the program has on it."""

    step: Step
    error: Float
    values: list[Floats]
    gradients: list[Gradient]


class Collocation:
    """
    Makes steps for equations of given orders in their unknowns, with a relative error of about ``2^-bits``.

    The inputs of the program are the variable and the state.

    EXAMPLES::

        sage: from gmpy2 import mpfr
        sage: from sage_aode.numerics.collocation import GUARD_BITS, Collocation
        sage: from sage_aode.numerics.floats import precision
        sage: from sage_aode.numerics.programs import Program
        sage: y, y1 = var("y, y1")
        sage: with precision(53 + GUARD_BITS):
        ....:     method = Collocation(Program([y1 - y], [x, y, y1], 53 + GUARD_BITS), [1r], 53r)
        ....:     attempt = method.attempt(mpfr(0), mpfr(1), [mpfr(1), mpfr(0)])
        sage: float(attempt.step.states[0][-1]), attempt.error < 1
        (2.718281828459045, True)
    """

    def __init__(self, program: Program, orders: Sequence[int], bits: int) -> None:
        self.program = program
        self.bits = bits
        self.rule = radau(max(round(bits / _BITS_PER_NODE), _LEAST_NODES), bits + GUARD_BITS)
        # Errors may also be relative to this size, if it is larger than the state.
        self.least_size = gmpy2.mpfr(0)
        # For each place in the state, its unknown, and how often the highest derivative is integrated to give it.
        self.places = [(unknown, order - k) for unknown, order in enumerate(orders) for k in range(order + 1)]
        self.highest = [place for place, (_, depth) in enumerate(self.places) if depth == 0]
        # The highest derivative is watched only if it is the unknown itself.
        self.watched = [place for place, (unknown, depth) in enumerate(self.places) if depth or not orders[unknown]]
        self._powers = [numpy.linalg.matrix_power(self.rule.rough_integration, k) for k in range(max(orders) + 1)]
        self._machine_type = complex if program.is_complex else float

    def attempt(self, start: Float, length: Float, state: State) -> Attempt | None:
        """Return a step, or None if Newton's method fails. The highest derivatives in the state are its first guess."""
        program = self.program
        times = self.rule.points * length + start
        highest = [floats([state[place]] * len(times)) for place in self.highest]
        states = self._integrated(highest, state, length)
        values = None
        # The corrections are measured in tolerances.
        corrections = [gmpy2.inf()]
        settled = power_of_two(self.bits - _SETTLED_BITS)
        for iteration in range(_FREE_ITERATIONS + self.bits // _BITS_PER_ITERATION):
            values = program.values([times, *states], values)
            if iteration < 2 or corrections[-1] > settled:
                gradients = program.gradients(values)
                jacobian = self._jacobian(gradients, length)
            changes = jacobian and self._newton_changes(*jacobian, [values[slot] for slot in program.results])
            if changes is None:
                return None
            for derivative, change in zip(highest, changes):
                derivative[1:] -= change
            states = self._integrated(highest, state, length)

            tolerances = self._tolerances(states, start)
            correction = self._size_of_changes(changes, length, tolerances)
            remaining = correction
            if iteration > 0:
                remaining *= min(correction / corrections[-1], 1)
            if remaining <= power_of_two(-_SPARE_BITS):
                error = max(_ratio(self.rule.tail(states[place]), tolerances[place]) for place in self.watched)
                if program.signs or iteration == 0:
                    values = program.values([times, *states], values)
                return Attempt(Step(start, length, states), error, values, gradients)
            if iteration > 2 and correction > corrections[-1]:
                return None
            corrections.append(correction)
        return None

    def state_at(self, step: Step, time: Float) -> State:
        """Interpolate within a step."""
        weights = self.rule.weights_at(((time - step.start) / step.length).real)
        return [weights.dot(values) for values in step.states]

    def _integrated(self, highest: list[Floats], state: State, length: Float) -> list[Floats]:
        """Return the states at all points, from the highest derivatives there and the state at the start."""
        states: list[Floats] = [None] * len(state)
        for place in reversed(range(len(state))):
            unknown, depth = self.places[place]
            if depth == 0:
                states[place] = highest[unknown]
            else:
                states[place] = self.rule.integral(states[place + 1], length) + state[place]
        return states

    def _tolerances(self, states: list[Floats], time: Float) -> dict[int, Float]:
        """Return the error that each place of the state may have."""
        sizes = {place: largest(states[place]) for place in self.watched}
        least = max(self.least_size, *sizes.values()) * power_of_two(-_SMALL_BITS)
        # Near a singularity, the rounding of the time alone makes a larger error than the tolerance.
        rounding = abs(time) * power_of_two(2 * _SPARE_BITS - GUARD_BITS)
        tolerances = {}
        for place, size in sizes.items():
            _, depth = self.places[place]
            if depth > 0:
                size += abs(states[place + 1][-1]) * rounding
            tolerances[place] = max(size, least) * power_of_two(-self.bits)
        return tolerances

    def _size_of_changes(self, changes: list[Floats], length: Float, tolerances: dict[int, Float]) -> Float:
        sizes = [largest(change) for change in changes]
        ratios = []
        for place, tolerance in tolerances.items():
            unknown, depth = self.places[place]
            ratios.append(_ratio(sizes[unknown] * abs(length) ** depth, tolerance))
        return max(ratios)

    def _rough(self, values: Floats) -> Any:
        """Return the values at the nodes in machine floats."""
        if isinstance(values, numpy.ndarray):
            return values[1:].astype(self._machine_type)
        return numpy.full(self.rule.count, self._machine_type(values))

    def _jacobian(self, gradients: list[Gradient], length: Float) -> tuple[Any, list[Float]] | None:
        """Return the matrix of Newton's method, and the factors by which the equations were scaled for it."""
        count = self.rule.count
        matrix = numpy.zeros((len(gradients), count, len(self.highest), count), self._machine_type)
        factors = []
        for row, gradient in enumerate(gradients):
            terms = [(*self.places[slot - 1], gradient[slot]) for slot in gradient if slot <= len(self.places)]
            sizes = [abs(_last(slope) * length**depth) for _, depth, slope in terms]
            if not (any(sizes) and are_finite(sizes)):
                return None
            factors.append(1 / max(sizes))
            for unknown, depth, slope in terms:
                weights = self._rough(slope * (length**depth * factors[-1]))
                matrix[row, :, unknown, :] += weights[:, None] * self._powers[depth]
        return matrix.reshape(len(gradients) * count, -1), factors

    def _newton_changes(self, matrix: Any, factors: list[Float], residuals: list[Floats]) -> list[Floats] | None:
        """Return what to subtract from the highest derivatives at the nodes."""
        scaled = numpy.concatenate([residual[1:] * factor for residual, factor in zip(residuals, factors)])
        if not are_finite(scaled):
            return None
        size = largest(scaled)
        if not size:
            return list(scaled.reshape(len(residuals), -1))
        rows = abs(matrix).max(axis=1)
        try:
            solution = numpy.linalg.solve(matrix / rows[:, None], (scaled / size).astype(matrix.dtype) / rows)
        except numpy.linalg.LinAlgError:
            return None
        if not numpy.isfinite(solution).all():
            return None
        return list((solution.astype(object) * size).reshape(len(residuals), -1))


def _last(values: Floats) -> Float:
    if isinstance(values, numpy.ndarray):
        return values[-1]
    return values


def _ratio(error: Float, tolerance: Float) -> Float:
    """Divide; no error at all is within any tolerance."""
    if not error:
        return error
    return error / tolerance
