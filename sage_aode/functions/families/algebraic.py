"""Roots of polynomials that have no short form in radicals, and algebraic numbers as plain data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sage.all import QQ, ComplexField, PolynomialRing, QQbar

from ...algebra.tower import TowerElement, number
from ...algebra.types import Ball, Scalar
from ..field import DifferentialField
from ..kind import Arguments, Derivation, Kind, LeadingTerm, Neighbourhood, NotAnalytic
from ..values import TOLERANCE, is_finite, unbounded

# A stored approximation has at least this many bits, and so many more than it takes to tell the roots apart.
_STORED_BITS = 64
_SPARE_BITS = 16


@dataclass(frozen=True)
class Algebraic(Kind):
    """
    A root of the monic polynomial whose other coefficients are the arguments, which need not be constant.

    If they are numbers, ``value`` says which root, as an element of ``QQbar``; else it is any.
    """

    value: Any = None
    name = "algebraic"
    is_in_sage = False

    def value_at(self, *values: Ball) -> Ball:
        balls = values[0].parent()
        if self.value is not None:
            return balls(self.value)
        if not all(map(is_finite, values)):
            return unbounded(balls)
        return _first_root([*values, balls.one()])

    def derivative(
        self, field: DifferentialField, value: TowerElement, arguments: Arguments, d: Derivation
    ) -> TowerElement:
        """Differentiate the polynomial implicitly."""
        slope = number(0)
        for k, a in enumerate([*arguments[1:], number(1)], start=1):
            slope += k * a * value ** (k - 1)
        change = number(0)
        for k, a in enumerate(arguments):
            change += d(a) * value**k
        return -change / slope

    def relation(self, field: DifferentialField, *arguments: TowerElement) -> Sequence[TowerElement]:
        return arguments

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        raise NotAnalytic

    def plain_data(self) -> tuple[Any, ...]:
        if self.value is None:
            return (None,)
        return (plain_algebraic(self.value),)

    def with_plain_data(self, *data: Any) -> Kind:
        if data[0] is None:
            return Algebraic()
        return Algebraic(algebraic_from_plain(data[0]))


FUNCTIONS = (Algebraic(),)


def _first_root(coefficients: list[Ball]) -> Ball:
    """Return a ball around a root of a monic polynomial: the largest real root, or else the one farthest right."""
    balls = coefficients[0].parent()
    numbers = ComplexField(balls.precision())
    roots = PolynomialRing(numbers, "z")([numbers(a.mid()) for a in coefficients]).roots(multiplicities=False)
    z = balls(min(roots, key=lambda z: (abs(z.imag()) > TOLERANCE, -z.real(), -z.imag())))
    value, slope = balls.zero(), balls.zero()
    for a in reversed(coefficients):
        slope = slope * z + value
        value = value * z + a
    # A polynomial p of degree n has a root within n |p/p'| of any point, and one within |p|^(1/n).
    degree = len(coefficients) - 1
    if slope.contains_zero():
        return z.add_error(value.above_abs() ** QQ((1, degree)))
    return z.add_error(degree * (value / slope).above_abs())


def _plain_rational(value: Scalar) -> tuple[int, int]:
    return int(value.numerator()), int(value.denominator())


def plain_algebraic(value: Scalar) -> Any:
    """
    Return the minimal polynomial, a precision, and an approximation that is closest to this root.

    EXAMPLES::

        sage: from sage_aode.functions.families.algebraic import algebraic_from_plain, plain_algebraic
        sage: plain_algebraic(QQbar(I))
        (((1, 1), (0, 1), (1, 1)), 64, ((0, 1), (1, 1)))
        sage: algebraic_from_plain(_) == QQbar(I)
        True
    """
    minimal = value.minpoly()
    others = [root for root in minimal.roots(QQbar, multiplicities=False) if root != value]
    bits = _STORED_BITS
    for other in others:
        while abs(other.n(bits) - value.n(bits)) < abs(value.n(bits)) >> (bits - _SPARE_BITS):
            bits *= 2
    near = ComplexField(bits)(value)
    coefficients = tuple(_plain_rational(a) for a in minimal.list())
    return coefficients, bits, tuple(_plain_rational(part.exact_rational()) for part in near)


def algebraic_from_plain(data: Any) -> Scalar:
    """Invert :func:`plain_algebraic`."""
    coefficients, bits, parts = data
    near = ComplexField(bits)(*(QQ(tuple(part)) for part in parts))
    minimal = QQ["x"]([QQ(tuple(a)) for a in coefficients])
    return min(minimal.roots(QQbar, multiplicities=False), key=lambda root: abs(root.n(bits) - near))
