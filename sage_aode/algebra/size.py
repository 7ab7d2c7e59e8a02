"""The length of a rational function, estimated from its terms. It only ever chooses among equally right forms."""

from __future__ import annotations

from math import lcm

from .tower import TowerElement


def _monomial_size(exponents: tuple[int, ...]) -> int:
    return 3 + 2 * (len(exponents) - exponents.count(0)) - exponents.count(1)


def size(f: TowerElement) -> float:
    """Estimate the printed length of a rational function."""
    monomials, values, total = f.top.exponents(as_ETuples=False), f.top.coefficients(), 0.0
    if not f.bottom.is_one():
        monomials, values = monomials + f.bottom.exponents(as_ETuples=False), values + f.bottom.coefficients()
        total = 3.0
    scale = lcm(*[a.denominator() for a in values]) if total else 1
    for exponents, a in zip(monomials, values if scale == 1 else [a * scale for a in values]):
        numerator = int(a.numerator())
        total += _monomial_size(exponents) + 0.3 * (numerator < 0)
        total += (numerator.bit_length() + int(a.denominator()).bit_length() - 2) / 3
    return total


def size_without_numbers(f: TowerElement) -> int:
    """Return the least size that other coefficients could give."""
    parts = [f.top] if f.bottom.is_one() else [f.top, f.bottom]
    monomials = [exponents for part in parts for exponents in part.exponents(as_ETuples=False)]
    return 3 * (len(parts) - 1) + sum(map(_monomial_size, monomials))
