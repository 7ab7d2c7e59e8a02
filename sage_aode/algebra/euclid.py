"""Euclid's algorithm for Sage's polynomials in one variable, over any field."""

from __future__ import annotations

from collections.abc import Iterator
from math import isqrt

from sage.all import QQ

from ..runtime.budget import spend
from .types import Polynomial

# Up to this degree, a division costs less than the steps around it, which pay for it.
_LOW_DEGREE = 12


def _charge_division(f: Polynomial) -> None:
    """Charge for the length of the numbers, which swell from step to step; a tower sees only their count."""
    if f.degree() <= _LOW_DEGREE or f.base_ring().characteristic():
        return
    typical = f[f.degree() - 1]
    if typical.parent() is QQ:
        numbers, cost = [typical], 1
    elif hasattr(typical, "top"):
        # Each operation on rational functions takes gcds of polynomials.
        numbers = typical.top.coefficients()
        cost = 4 * len(numbers)
    else:
        return
    words = sum(int(a.height().nbits()) // 64 for a in numbers)
    spend(f.degree() * cost * words * (1 + isqrt(words) // 4))


def euclid(f: Polynomial, g: Polynomial) -> Polynomial:
    """Return the monic greatest common divisor, by plain division."""
    while g:
        if g.degree() == 0:
            return g.parent().one()
        _charge_division(g)
        g = g.monic()
        f, g = g, f % g
    return f.monic() if f else f


def remainders(f: Polynomial, modulus: Polynomial) -> Iterator[tuple[Polynomial, Polynomial]]:
    """Yield the remainders r, from f down to 0, each with the m for which r = m f modulo the modulus."""
    previous, remainder, before, multiplier = modulus, f, f.parent().zero(), f.parent().one()
    yield remainder, multiplier
    while remainder:
        _charge_division(remainder)
        # Monic remainders keep the coefficients from swelling.
        scale = ~remainder.leading_coefficient()
        remainder, multiplier = remainder * scale, multiplier * scale
        quotient, rest = previous.quo_rem(remainder)
        previous, remainder, before, multiplier = remainder, rest, multiplier, before - quotient * multiplier
        yield remainder, multiplier


def reconstruction(f: Polynomial, modulus: Polynomial, degree: int) -> tuple[Polynomial, Polynomial]:
    """Return the first of :func:`remainders` with at most this degree."""
    return next(pair for pair in remainders(f, modulus) if pair[0].degree() <= degree)
