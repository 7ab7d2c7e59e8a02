"""
The numbers of the integrator: gmpy2's floats of any precision, alone or in NumPy's arrays.

They are several times as fast as Sage's, mix with machine floats, and give NaN where Sage's raise an error or turn
complex. Their precision is that of the innermost :func:`precision`.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import gmpy2
import numpy
from sage.all import RealField

from ..algebra.types import Ball
from ..functions.values import is_finite, unbounded

# A real or complex float of gmpy2, and a one-dimensional array of them.
Float = Any
Floats = Any


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Give floats so many bits. An overflow or a NaN is no error; it shows in the result."""
    with gmpy2.context(precision=int(bits)), numpy.errstate(all="ignore"):
        yield


def floats(values: Iterable[Float]) -> Floats:
    """Return an array."""
    return numpy.fromiter(values, dtype=object)


def power_of_two(exponent: float) -> Float:
    """Return a power of 2, which may be too small for a machine float."""
    return gmpy2.exp2(exponent)


def largest(values: Floats | Float) -> Float:
    """Return the largest modulus."""
    if isinstance(values, numpy.ndarray):
        return max(map(abs, values))
    return abs(values)


def are_finite(values: Floats | Float) -> bool:
    """Tell whether there is no infinity and no NaN."""
    return bool(gmpy2.is_finite(numpy.sum(values)))


def sign_of(value: Float) -> int:
    """Return the sign of the real part; 0 for NaN."""
    return int(value.real > 0) - int(value.real < 0)


def from_ball(ball: Ball) -> Float:
    """
    Return the centre of a ball. It is real if the ball meets the real line, and NaN if the ball is unbounded.

    EXAMPLES::

        sage: from sage_aode.numerics.floats import from_ball, to_ball
        sage: from_ball(CBF(1/4)), to_ball(from_ball(CBF(1, 2)), CBF)
        (mpfr('0.25'), 1.000000000000000 + 2.000000000000000*I)
    """
    if not is_finite(ball):
        return gmpy2.nan()
    real = gmpy2.mpfr(ball.real().mid().__mpfr__(), 0)
    if ball.imag().contains_zero():
        return real
    return gmpy2.mpc(real, ball.imag().mid().__mpfr__())


def to_ball(value: Float, balls: Any) -> Ball:
    """Return a float as an exact ball."""
    if not gmpy2.is_finite(value):
        return unbounded(balls)
    reals = RealField(balls.precision())
    return balls(reals(value.real), reals(value.imag))


class FixedMatrix:
    """
    A real matrix with entries of about the size 1 or less, by which many vectors are multiplied.

    Each column is packed into one long integer, by Kronecker's substitution. That leaves the inner loop to GMP, and is
    five times as fast as NumPy on objects. The error of a product is relative to the largest entry of the vector.

    EXAMPLES::

        sage: from sage_aode.numerics.floats import FixedMatrix, floats
        sage: from gmpy2 import mpfr
        sage: matrix = FixedMatrix([floats(map(mpfr, row)) for row in ([1, 0], [-1, 1])], 53)
        sage: list(map(float, matrix.times(floats(map(mpfr, [3, 1])))))
        [3.0, -2.0]
    """

    def __init__(self, rows: list[Floats], bits: int) -> None:
        self.unit = power_of_two(int(bits))
        # A slot holds a sum of products, and a sign.
        self.width = 2 * int(bits) + len(rows[0]).bit_length() + 4
        self.half = gmpy2.mpz(1) << (self.width - 1)
        self.offset = gmpy2.pack([self.half] * len(rows), self.width)
        self.columns = []
        for column in zip(*rows):
            slots = [gmpy2.mpz(entry * self.unit) + self.half for entry in column]
            self.columns.append(gmpy2.pack(slots, self.width) - self.offset)

    def times(self, vector: Floats, factor: Float = 1) -> Floats:
        """Return the product with a finite vector, whose entries are all real or all complex, times a factor."""
        if isinstance(vector[0], gmpy2.mpc):
            real = self.times(floats(entry.real for entry in vector), factor)
            imaginary = self.times(floats(entry.imag for entry in vector), factor)
            return real + imaginary * gmpy2.mpc(0, 1)
        scale = self.unit / (largest(vector) or 1)
        packed = sum(map(operator.mul, map(gmpy2.mpz, vector * scale), self.columns), self.offset)
        slots = floats(gmpy2.unpack(packed, self.width))
        return (slots - self.half) * (factor / (scale * self.unit))
