"""
Polynomials on the unit interval, by their values at 0 and at Radau's nodes.

With s nodes, these are the zeros of P(s) - P(s - 1), where P(k) is Legendre's polynomial for the interval. The last
node is 1, and none is 0.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import gmpy2
import numpy
from numpy.polynomial.legendre import legroots

from .floats import FixedMatrix, Float, Floats, floats, power_of_two, precision

# The roots that NumPy finds have at least so many correct bits.
_BITS_OF_GUESS = 30
# A sign is watched at so many points from one node to the next.
_SAMPLES_PER_NODE = 8


class Radau:
    """
    The ``points``, which are 0 and then the nodes, and the matrices that act on the values at them.

    EXAMPLES::

        sage: from sage_aode.numerics.radau import radau
        sage: rule = radau(4, 53)
        sage: cubes = rule.integral(3*rule.points**2r, 1r)
        sage: round(float(cubes[-1]), 12), round(float(rule.weights_at(0.5r).dot(cubes)), 12)
        (1.0, 0.125)
    """

    def __init__(self, count: int, bits: int) -> None:
        self.count = count
        roots = _roots(count, bits)
        self.points = floats([gmpy2.mpfr(0), *(roots + 1) / 2])
        rows = _integration_matrix(roots, bits)
        self._integration = FixedMatrix([rows[0] * 0, *rows], bits)
        self.rough_integration = numpy.array(rows, dtype=float)
        products = [numpy.prod(numpy.delete(point - self.points, j)) for j, point in enumerate(self.points)]
        self._barycentric = 1 / floats(products)
        # Chebyshev's polynomial of degree k on the interval has the leading coefficient 2^(2k - 1).
        self._last = self._barycentric * power_of_two(1 - 2 * count)
        self._last_but_one = self._last * self.points * 4

        rough = self.points.astype(float)
        shares = (numpy.arange(_SAMPLES_PER_NODE) + 0.5) / _SAMPLES_PER_NODE
        between = rough[1:-1, None] + numpy.diff(rough[1:])[:, None] * shares
        self.samples = numpy.sort([*rough[1:], *between.flat])
        self.sampling = self.rough_weights_at(self.samples)

    def integral(self, values: Floats, length: Float) -> Floats:
        """Return the integrals from 0 of the polynomial through the values at the nodes, times a length."""
        return self._integration.times(values[1:], length)

    def tail(self, values: Floats) -> Float:
        """Return the size of the last Chebyshev coefficients. One alone vanishes if the function is even or odd."""
        return max(abs(self._last.dot(values)), abs(self._last_but_one.dot(values)))

    def weights_at(self, share: Float) -> Floats:
        """Return the weights with which the values at the points add up to the value at another place."""
        distances = share - self.points
        if not distances.all():
            return floats(gmpy2.mpfr(int(distance == 0)) for distance in distances)
        weights = self._barycentric / distances
        return weights / weights.sum()

    def rough_weights_at(self, shares: Any) -> Any:
        """Return a row of :meth:`weights_at` for each of many places, in machine floats."""
        distances = shares[:, None] - self.points.astype(float)
        distances[distances == 0] = 1e-100
        weights = self._last.astype(float) / distances
        return weights / weights.sum(axis=1)[:, None]


@lru_cache(maxsize=16)
def radau(count: int, bits: int) -> Radau:
    """Return the rule with so many nodes."""
    with precision(bits):
        return Radau(int(count), int(bits))


def _legendre(x: Floats, degree: int) -> list[Floats]:
    """Return the values of Legendre's polynomials on [-1, 1], up to a degree."""
    values = [x * 0 + 1, x]
    for k in range(1, degree):
        values.append((x * values[k] * (2 * k + 1) - values[k - 1] * k) / (k + 1))
    return values


def _roots(count: int, bits: int) -> Floats:
    """Return the nodes for the interval [-1, 1], by Newton's method."""
    guesses = sorted(legroots([0] * (count - 1) + [-1, 1]).real)
    x = floats(map(gmpy2.mpfr, guesses[:-1]))
    for _ in range((bits // _BITS_OF_GUESS).bit_length() + 1):
        *_, lower, upper = _legendre(x, count)
        slope = (upper + lower) * count / (x + 1)
        x = x - (upper - lower) / slope
    return floats([*x, gmpy2.mpfr(1)])


def _integration_matrix(x: Floats, bits: int) -> list[Floats]:
    """The rule itself expands a polynomial in Legendre's, and (2k + 1) P(k) has the integral P(k + 1) - P(k - 1)."""
    count = len(x)
    legendre = _legendre(x, count)
    weights = (x + 1) / (legendre[count - 1] ** 2 * (2 * count**2))
    integrals = [(x + 1) / 2]
    for k in range(1, count):
        integrals.append((legendre[k + 1] - legendre[k - 1]) / 2)
    at_nodes = FixedMatrix(list(numpy.array(legendre[:count]).T), bits)
    return [at_nodes.times(row) * weights for row in numpy.array(integrals).T]
