"""Roots of polynomials that have no short form in radicals, their real and imaginary parts, and their plain data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sage.all
from sage.all import QQ, SR, ComplexField, PolynomialRing, QQbar

from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball, Expression, Scalar
from ...runtime.errors import UndecidedError
from ..field import DifferentialField
from ..kind import Arguments, Derivation, Kind, LeadingTerm, Neighbourhood, NotAnalytic
from ..values import BALLS, TOLERANCE, Point, is_finite, unbounded
from .radicals import Radical, root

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


class Part(Kind):
    """
    The real or the imaginary part of an algebraic number.

    The parts of a root of degree n have polynomials of degree up to n (n - 1), and those do not tell how the parts of
    different roots depend on each other. So a part has no relation here; the zero test writes it by conjugates.
    """

    is_single_valued = True

    def __init__(self, name: str, is_imaginary: bool) -> None:
        self.name = name
        self.is_imaginary = is_imaginary

    def symbolic(self, *operands: Expression) -> Expression:
        z = SR(operands[0])
        is_complex_root = z.is_numeric() and z.pyobject().parent() is QQbar and not z.pyobject().imag().is_zero()
        return getattr(sage.all, self.name)(z, hold=is_complex_root)

    def value_at(self, *values: Ball) -> Ball:
        (z,) = values
        if self.is_imaginary:
            return z.parent()(z.imag())
        return z.parent()(z.real())

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        z = field.reduced(arguments[0])
        if self.is_imaginary and _conjugate(field, z) == z:
            return number(0)
        if not any(isinstance(kind, Algebraic) for kind in field.kinds(z)):
            return self.by_conjugates(field, z)
        return field.adjoin(self, z)

    def principal(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        # This refuses all but algebraic numbers.
        _conjugate(field, arguments[0])
        return self.apply(field, *arguments)

    def by_conjugates(self, field: DifferentialField, z: TowerElement) -> TowerElement:
        """Return the part of z in terms of z and its complex conjugate."""
        if self.is_imaginary:
            return field.reduced((_conjugate(field, z) - z) * root(field, number(-1), 2) / 2)
        return field.reduced((_conjugate(field, z) + z) / 2)


REAL_PART = Part("real_part", is_imaginary=False)
IMAGINARY_PART = Part("imag_part", is_imaginary=True)

FUNCTIONS = (Algebraic(), REAL_PART, IMAGINARY_PART)


def fellow_roots(field: DifferentialField, name: str) -> list[str]:
    """Return the definite roots in the field that have the same polynomial as a generator. They are distinct."""
    arguments = field.generators[name].arguments
    found = []
    for other, generator in field.of_kind(Algebraic):
        assert isinstance(generator.kind, Algebraic)
        if generator.kind.value is not None and generator.arguments == arguments:
            found.append(other)
    return found


def conjugate_root(field: DifferentialField, name: str) -> str | None:
    """
    Return the generator for the complex conjugate of a definite root of a real polynomial; None for any other name.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.families.algebraic import conjugate_root
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.polynomial_roots import all_roots
        sage: field = DifferentialField()
        sage: names = [z.single_name() for z in all_roots(field, [number(k) for k in (1, 1, 0, 1)])]
        sage: [names.index(conjugate_root(field, name)) for name in names]
        [0, 2, 1]
    """
    kind = field.kind(name)
    if not isinstance(kind, Algebraic) or kind.value is None:
        return None
    arguments = field.generators[name].arguments
    if not all(_is_real_number(field, other) for other in field.names(*arguments)):
        return None
    wanted = kind.value.conjugate()
    fellows = fellow_roots(field, name)
    near = [other for other in fellows if Point(field).value(other).overlaps(BALLS(wanted))]
    # Among all the roots, one is the conjugate. So balls can tell which, and spare an exact comparison.
    if len(fellows) == len(arguments) and len(near) == 1:
        return near[0]
    return field.adjoin(Algebraic(wanted), *arguments).single_name()


def _is_real_number(field: DifferentialField, name: str) -> bool:
    """Try to prove that a name stands for a real algebraic number, given that all names below it do."""
    kind = field.kind(name)
    if isinstance(kind, Radical):
        return bool(Point(field)(field.argument(name)).real() > 0)
    return isinstance(kind, Algebraic) and kind.value is not None and kind.value.imag().is_zero()


def _conjugate(field: DifferentialField, z: TowerElement) -> TowerElement:
    """Return the complex conjugate of an element in real radicals, I, and the roots of real polynomials."""
    images = {}
    for name in sorted(z.names()):
        other = conjugate_root(field, name)
        if other is not None:
            images[name] = variable(other)
        elif field.kind(name) == Radical(2) and field.argument(name) == -1:
            images[name] = -variable(name)
        elif not all(_is_real_number(field, below) for below in field.names(variable(name))):
            raise UndecidedError("real and imaginary parts are only taken of algebraic numbers")
    return z.substitute(images)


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
