"""The roots of the polynomial of a sum of modes: as numbers, as balls, and summed up exactly."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from sage.all import AA, QQ, PolynomialRing, QQbar

from ...algebra.names import ROOT
from ...algebra.tower import TowerElement, number
from ...algebra.types import Ball, Polynomial, Scalar
from ...functions.field import DifferentialField
from ...functions.polynomial_roots import coefficients, exact_number
from ...functions.values import BITS, Point, unbounded
from ...runtime.budget import spend


class Root(NamedTuple):
    """A root, or a pair of a root and its complex conjugate. One that is no algebraic number has no ``value``."""

    value: Scalar | None
    is_pair: bool = False
    # Whether the real part of a pair is known to be zero.
    is_imaginary: bool = False


def roots_of(field: DifferentialField, polynomial: TowerElement) -> tuple[Root, ...]:
    """
    Return the roots of a polynomial in ROOT: the real ones from right to left, and then the pairs.

    EXAMPLES::

        sage: from sage_aode.algebra.names import ROOT
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.solution.systems.roots import roots_of
        sage: [root.is_pair for root in roots_of(DifferentialField(), variable(ROOT)^3 + variable(ROOT) + 1)]
        [False, True]
    """
    given = coefficients(polynomial, ROOT)
    spend(len(given) ** 3)
    if all(a.rational() is not None for a in given):
        return _numbers(QQ["z"]([a.rational() for a in given]))
    numbers: list[Scalar] = [exact_number(field, a) for a in given]
    if any(value is None for value in numbers):
        return (Root(None),) * polynomial.degree(ROOT)
    if all(value.imag() == 0 for value in numbers):
        return _numbers(AA["z"]([value.real() for value in numbers]))
    return tuple(Root(value) for value in QQbar["z"](numbers).roots(multiplicities=False))


@lru_cache(maxsize=64)
def _numbers(polynomial: Polynomial) -> tuple[Root, ...]:
    """Return the roots of a real polynomial. Those off the real line come in pairs, so they can be counted."""
    real = sorted(polynomial.roots(AA, multiplicities=False), reverse=True)
    heights = []
    if not any(polynomial.list()[1::2]):
        squares = polynomial.parent()(polynomial.list()[::2]).roots(AA, multiplicities=False)
        heights = sorted((-square).sqrt() for square in squares if square < 0)
    count = (polynomial.degree() - len(real)) // 2 - len(heights)
    upper: list[Scalar] = []
    every = polynomial.roots(QQbar, multiplicities=False) if count else []
    bits = BITS
    while len(upper) < count:
        boxes = [(z, z.interval_diameter(QQ(2) ** -bits)) for z in every]
        upper = [z for z, box in boxes if box.imag().lower() > 0 and not (heights and box.real().contains_zero())]
        bits *= 2
    upper.sort(key=lambda z: (-float(z.real()), float(z.imag())))
    imaginary = [Root(QQbar.gen() * height, is_pair=True, is_imaginary=True) for height in heights]
    return (*map(Root, real), *imaginary, *(Root(z, is_pair=True) for z in upper))


def balls_of(point: Point, polynomial: TowerElement, roots: Sequence[Root]) -> list[Ball]:
    """Return a ball for each root or pair. Those without a value are isolated at the point, in some order."""
    if roots[0].value is not None:
        balls = [point.balls(root.value) for root in roots]
        return [point.balls(0, z.imag()) if root.is_imaginary else z for root, z in zip(roots, balls)]
    values = [point(a) for a in coefficients(polynomial, ROOT)]
    try:
        return list(PolynomialRing(point.balls, "z")(values).roots(multiplicities=False))
    except ValueError:
        return [unbounded(point.balls)] * len(roots)


def trace(field: DifferentialField, polynomial: TowerElement, f: TowerElement) -> TowerElement:
    """
    Return the sum of the values of a polynomial f at all roots of a monic one, by Newton's identities.

    EXAMPLES::

        sage: from sage_aode.algebra.names import ROOT
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.solution.systems.roots import trace
        sage: r = variable(ROOT)
        sage: trace(DifferentialField(), r^3 - r - 1, r^2 + 1)
        5
    """
    total = number(0)
    for k, a in enumerate(coefficients(f, ROOT)):
        total += a * _power_sum(polynomial, k)
    return field.reduced(total)


@lru_cache(maxsize=1024)
def _power_sum(polynomial: TowerElement, k: int) -> TowerElement:
    n = polynomial.degree(ROOT)
    if k == 0:
        return number(n)
    total = -k * polynomial.coefficient(ROOT, n - k) if k <= n else number(0)
    for j in range(1, min(k, n + 1)):
        total -= polynomial.coefficient(ROOT, n - j) * _power_sum(polynomial, k - j)
    return total


def real_and_imaginary(
    field: DifferentialField, f: TowerElement, centre: TowerElement, spread: TowerElement
) -> tuple[TowerElement, TowerElement]:
    """Return p and q for which a polynomial in ROOT has the values p + i q and p - i q at centre +- i spread."""
    real, imaginary = number(0), number(0)
    for a in reversed(coefficients(f, ROOT)):
        real, imaginary = real * centre - imaginary * spread + a, real * spread + imaginary * centre
        real, imaginary = field.reduced(real), field.reduced(imaginary)
    return real, imaginary
