"""
The flow of a planar system in machine floats, for pictures: its rest points, separatrices and limit cycles.

A closed orbit surrounds a rest point that is no saddle. So a ray from each such point is followed around it, and a
cycle lies where the distance at the return changes from growing to shrinking, or back. None of this is a proof.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from math import atan2, hypot, isfinite, nan, pi
from typing import Any, NamedTuple

import numpy
from sage.all import fast_callable

from ..algebra.types import Expression
from .curves import Curve, Range, real_function

# Newton's method starts from a grid with so many points on a side.
_SEEDS = 9
# The return to a ray is tried from so many distances.
_RADII = 14
# Lengths are in shares of the sides of the picture. An orbit is followed until it is so far outside, or so long.
_MARGIN, _LONGEST = 1.0, 12.0
_STEP = 1 / 250
# A return that moves a point by less than this shows no more than the error of the integrator.
_NOISE = 2e-5
# A rest point is found to this accuracy, and differences are taken over this distance.
_ACCURACY, _NUDGE = 1e-9, 1e-6


class RestPoint(NamedTuple):
    """A zero of the field in the unit square, with the eigenvalues and eigenvectors there."""

    place: tuple[float, float]
    eigenvalues: Any
    eigenvectors: Any

    @property
    def is_saddle(self) -> bool:
        """Whether the eigenvalues are real, with opposite signs."""
        return bool((self.eigenvalues[0] * self.eigenvalues[1]).real < 0)

    @property
    def is_attracting(self) -> bool:
        """Whether both eigenvalues lie clearly to the left of the imaginary axis."""
        return bool(max(self.eigenvalues.real) < -_NUDGE * max(abs(self.eigenvalues)))


def float_function(formula: Expression, symbols: Sequence[Expression]) -> Callable[[float, float], float]:
    """
    Return a formula in two symbols as a function of floats. It is NaN where it has no real value.

    EXAMPLES::

        sage: from sage_aode.plotting.flows import float_function
        sage: f = float_function(sqrt(x), [x, var("y")])
        sage: f(4.0r, 0.0r), f(-1.0r, 0.0r)
        (2.0, nan)
    """
    names = list(map(str, symbols))
    try:
        compiled = fast_callable(formula, vars=symbols, domain=float)
    except (TypeError, ValueError, NotImplementedError):
        slow = real_function(formula)
        return lambda a, b: slow(dict(zip(names, (a, b))))

    def value(a: float, b: float) -> float:
        try:
            found = float(compiled(a, b))
        except (TypeError, ValueError, ArithmeticError):
            return nan
        return found if isfinite(found) else nan

    return value


class Flow:
    """
    A planar field in a box, which is taken for the unit square.

    EXAMPLES::

        sage: from sage_aode.plotting.flows import Flow
        sage: y = var("y")
        sage: flow = Flow([y, (1 - x^2)*y - x], [x, y], [(-4, 4), (-4, 4)])
        sage: [(round(max(a for a, _ in cycle), 2), attracts) for cycle, attracts in flow.limit_cycles()]
        [(2.01, True)]
    """

    def __init__(self, rates: Sequence[Expression], symbols: Sequence[Expression], box: Sequence[Range]) -> None:
        self.rates = [float_function(rate, symbols) for rate in rates]
        self.box = [(float(low), float(high)) for low, high in box]
        self.rest_points = self._rest_points()

    def in_box(self, u: float, v: float) -> tuple[float, float]:
        """Return the point of the picture for one of the unit square."""
        (left, right), (bottom, top) = self.box
        return left + u * (right - left), bottom + v * (top - bottom)

    def _velocity(self, u: float, v: float) -> tuple[float, float]:
        (left, right), (bottom, top) = self.box
        a, b = self.in_box(u, v)
        return self.rates[0](a, b) / (right - left), self.rates[1](a, b) / (top - bottom)

    def _jacobian(self, place: Any) -> Any:
        columns = []
        for nudge in numpy.eye(2) * _NUDGE:
            ahead, behind = (numpy.array(self._velocity(*(place + sign * nudge).tolist())) for sign in (1, -1))
            columns.append((ahead - behind) / (2 * _NUDGE))
        return numpy.array(columns).T

    def _rest_points(self) -> list[RestPoint]:
        found: list[RestPoint] = []
        for seed in product(numpy.linspace(0.03, 0.96, _SEEDS), repeat=2):
            place = numpy.array(seed)
            for _ in range(60):
                jacobian = self._jacobian(place)
                if not numpy.isfinite(jacobian).all() or not numpy.linalg.det(jacobian) or max(abs(place - 0.5)) > 2:
                    break
                change = numpy.linalg.solve(jacobian, self._velocity(*place.tolist()))
                place -= change
                if not hypot(*change) >= _ACCURACY:
                    is_new = all(hypot(*(place - other.place)) > _STEP for other in found)
                    if is_new and max(abs(place - 0.5)) <= 0.5 + _NUDGE:
                        found.append(RestPoint((float(place[0]), float(place[1])), *numpy.linalg.eig(jacobian)))
                    break
        return found

    def _step(self, u: float, v: float, length: float) -> tuple[float, float] | None:
        """Go along the orbit by the classical method of Runge and Kutta; None where it ends or turns back."""
        slopes: list[tuple[float, float]] = []
        p = q = 0.0
        for share in (0.0, 0.5, 0.5, 1.0):
            p, q = self._velocity(u + share * length * p, v + share * length * q)
            speed = hypot(p, q)
            if not speed > 0:
                return None
            p, q = p / speed, q / speed
            slopes.append((p, q))
        p, q = ((a + 2 * b + 2 * c + d) / 6 for a, b, c, d in zip(*slopes))
        if hypot(p, q) < 0.5:
            return None
        return u + length * p, v + length * q

    def _orbit(
        self, start: tuple[float, float], way: int, centre: tuple[float, float] | None = None
    ) -> tuple[Curve, bool]:
        """Follow an orbit, forwards or backwards. Stop after one turn around a centre, and tell whether it was made."""
        points: Curve = [start]
        u, v = start
        angle = 0.0
        for _ in range(int(_LONGEST / _STEP)):
            following = self._step(u, v, way * _STEP)
            if following is None or max(abs(following[0] - 0.5), abs(following[1] - 0.5)) > 0.5 + _MARGIN:
                break
            if centre is not None:
                a, b, c, d = u - centre[0], v - centre[1], following[0] - centre[0], following[1] - centre[1]
                angle += atan2(a * d - b * c, a * c + b * d)
                if abs(angle) >= 2 * pi:
                    # The ray is level, and the last step is shortened to end on it.
                    last = self._step(u, v, way * _STEP * b / (b - d)) if b != d else None
                    return [*points, last or following], True
            u, v = following
            points.append(following)
        return points, False

    def separatrices(self) -> list[Curve]:
        """Return the orbits that start or end at a saddle."""
        found: list[Curve] = []
        for (u, v), eigenvalues, eigenvectors in (point for point in self.rest_points if point.is_saddle):
            for (eigenvalue, (p, q)), side in product(zip(eigenvalues.real, eigenvectors.real.T.tolist()), (1, -1)):
                orbit, _ = self._orbit((u + side * _STEP * p, v + side * _STEP * q), 1 if eigenvalue > 0 else -1)
                found.append([self.in_box(*point) for point in [(u, v), *orbit]])
        return found

    def limit_cycles(self) -> list[tuple[Curve, bool]]:
        """Return the closed orbits that attract or repel, and for each whether it attracts."""
        found: list[tuple[Curve, bool]] = []
        for point in self.rest_points:
            for way in () if point.is_saddle else (1, -1):
                for cycle in self._attracting_cycles(point.place, way):
                    if not any(_is_near(cycle[0], other) for other, _ in found):
                        found.append((cycle, way > 0))
        return [([self.in_box(*place) for place in cycle], attracts) for cycle, attracts in found]

    def _attracting_cycles(self, centre: tuple[float, float], way: int) -> list[Curve]:
        side = 1 if centre[0] <= 0.5 else -1
        width = max(centre[0], 1 - centre[0])

        def turn(radius: float) -> tuple[Curve, float]:
            """Return one turn from a point of the ray, and by how much it ends farther out."""
            orbit, is_whole = self._orbit((centre[0] + side * radius, centre[1]), way, centre)
            return orbit, side * (orbit[-1][0] - orbit[0][0]) if is_whole else nan

        radii = [width * (k + 0.5) / _RADII for k in range(_RADII)]
        gains = [(radius, gain) for radius in radii if abs(gain := turn(radius)[1]) > _NOISE]
        cycles = []
        for (low, inner), (high, outer) in zip(gains, gains[1:]):
            if not inner > 0 > outer:
                continue
            while high - low > _STEP / 20:
                middle = (low + high) / 2
                low, high = (middle, high) if turn(middle)[1] > 0 else (low, middle)
            orbit, gain = turn(low)
            if abs(gain) < _STEP:
                cycles.append(orbit)
        return cycles


def _is_near(place: Sequence[float], curve: Curve) -> bool:
    return any(hypot(place[0] - u, place[1] - v) < 2 * _STEP for u, v in curve)
