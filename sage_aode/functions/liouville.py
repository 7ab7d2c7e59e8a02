"""
An exact test for zero among algebraic numbers, by Liouville's inequality.

Let a be a polynomial with rational coefficients in radicals of numbers and in roots of polynomials. The relations of
those generators alone do not decide whether a is zero: the real and the imaginary part of a root each have their own
polynomial, and yet depend on each other. ``QQbar`` decides it by building a common number field, which takes minutes
for the parts of a root of a sextic. A ball decides it too, if it is small enough.

**Theorem.** Let s be a positive integer such that s a is an algebraic integer, let M >= 1 bound the absolute values of
all conjugates of s a, and let D bound its degree. If |s a| < M^-(D - 1), then a = 0.

*Proof.* If a is not zero, the product of the conjugates of s a is a nonzero integer. It has at most D - 1 factors
beside s a, each at most M in absolute value. So 1 <= |s a| M^(D - 1).

The three bounds follow the way that a is built. Let t be a root of z^n + a_1 z^(n - 1) + ... + a_n.

- If all d^k a_k are algebraic integers, then so is d t, a root of z^n + d a_1 z^(n - 1) + ... + d^n a_n.
- A conjugate of t is a root of a conjugate polynomial. If r_k^k bounds the conjugates of a_k, then 1 <= sum (r_k/|t|)^k
  for it. So |t| is at most the sum of the r_k, and at most twice the largest.
- To adjoin j roots of one polynomial multiplies the degree by at most n (n - 1) ... (n - j + 1). Roots of unity all
  lie in one cyclotomic field.

The ball comes from Newton's method. If a rectangle B holds a root t of p, and m is its centre, then p(m) is m - t times
the mean of p' on the segment between them. That mean lies in any rectangle that holds p'(B), so t lies in
m - p(m)/p'(B).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from math import lcm
from typing import Any, NamedTuple

from sage.all import QQ, RBF, ZZ, ComplexBallField, QQbar, euler_phi

from ..algebra.flat import flat_terms
from ..algebra.names import ROOT
from ..algebra.tower import TowerElement, variable
from ..algebra.types import Ball, Scalar
from ..runtime.budget import spend
from . import Algebraic, Radical
from .field import DifferentialField
from .values import BALLS, Point

# One product of balls takes a tenth of a second at this precision; a test that needs more is not tried.
_MAX_BITS = 2**23
# A ball this accurate is a start for Newton's method. One that lies across a branch cut is far wider.
_START_BITS = 64
# Bits beyond those that the theorem asks for, against rounding.
_GUARD_BITS = 128
# Denominators are factored this far. A larger prime only makes the scale larger than it need be.
_TRIAL_DIVISION = 1000


class Size(NamedTuple):
    """A positive integer that scales a number to an algebraic integer, and a real ball that bounds its conjugates."""

    scale: Any
    bound: Ball


def is_algebraic(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether an element is made of radicals of numbers and of definite roots of polynomials alone."""
    for name in field.names(f):
        kind = field.kind(name)
        is_definite_root = isinstance(kind, Algebraic) and kind.value is not None
        if not (is_definite_root or isinstance(kind, Radical)):
            return False
    return True


def exact_number(field: DifferentialField, f: TowerElement) -> Scalar | None:
    """
    Return an element in ``QQbar``, if it is made of algebraic numbers.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions import root
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.liouville import exact_number
        sage: field = DifferentialField()
        sage: exact_number(field, 1 + root(field, number(2), 2)).minpoly()
        x^2 - 2*x - 1
    """
    if not is_algebraic(field, f):
        return None
    values = {}
    for name in f.names():
        kind = field.kind(name)
        if isinstance(kind, Radical):
            radicand = exact_number(field, field.argument(name))
            # Sage fails on a zero, and on a negative number, that it knows only by an interval.
            values[name] = radicand if radicand == 0 else _on_real_line(radicand) ** QQ((1, kind.order))
        elif isinstance(kind, Algebraic):
            values[name] = kind.value
    return _evaluated(f.cleared(), values, QQbar) / _evaluated(f.below(), values, QQbar)


def _on_real_line(value: Scalar) -> Scalar:
    """Return an algebraic number with an imaginary part that is exactly 0, if it is real."""
    return QQbar(value.real()) if value.imag() == 0 else value


def named_terms(f: TowerElement) -> list[tuple[Scalar, dict[str, int]]]:
    """Return the terms of a polynomial: each coefficient, with the exponents of the names that occur."""
    names = f.top.parent().variable_names()
    terms = []
    for exponents, coefficient in flat_terms(f.top):
        powers = {name: int(k) for name, k in zip(names, exponents) if k}
        terms.append((coefficient, powers))
    return terms


def _evaluated(f: TowerElement, values: Mapping[str, Any], ring: Any) -> Any:
    """Return the value of a polynomial in a ring that holds the values."""
    known = {}
    total = ring.zero()
    for coefficient, powers in named_terms(f):
        term = ring(coefficient)
        for name, k in powers.items():
            if (name, k) not in known:
                known[name, k] = values[name] ** k
            term *= known[name, k]
        total += term
    return total


def _charge(products: int, bits: int) -> None:
    """Charge for products of complex balls. Arb's time grows about as the power 3/2 of the precision."""
    spend(products * (5 + (bits / 64) ** 1.5 / 100))


def _scale_of_root(scales: Mapping[int, Any]) -> Any:
    """Return a small d such that, for each k, the scale of the coefficient a_k divides d^k."""
    d = ZZ.one()
    for k, scale in sorted(scales.items()):
        missing = scale // scale.gcd(d**k)
        for factor, exponent in missing.factor(limit=_TRIAL_DIVISION):
            d *= factor ** QQ((exponent, k)).ceil()
    return d


class ZeroTest:
    """
    Tests polynomials in the algebraic numbers of a field, and keeps what it has learnt of the generators.

    EXAMPLES:

    The square root of 5 + 2 sqrt(6) is sqrt(2) + sqrt(3), though no relation of the field says so::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions import root
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.liouville import ZeroTest
        sage: field = DifferentialField()
        sage: a, b = root(field, number(2), 2), root(field, number(3), 2)
        sage: nested = root(field, 5 + 2*a*b, 2)
        sage: ZeroTest(field).is_zero(nested - a - b), ZeroTest(field).is_zero(nested - a - b + 1/10^100)
        (True, False)
    """

    def __init__(self, field: DifferentialField) -> None:
        self.field = field
        # The coefficients of the polynomial of each generator, the lowest first, with no generator in a denominator.
        self._polynomials: dict[str, list[TowerElement]] = {}
        self._sizes: dict[str, Size] = {}
        # The best ball for each generator so far.
        self._balls: dict[str, Ball] = {}

    def is_zero(self, f: TowerElement) -> bool:
        """Try to prove that a polynomial in algebraic numbers is zero. That fails only beyond millions of bits."""
        names = self.field.by_age(self.field.names(f))
        for name in names:
            if not self._learn(name):
                return False
        scale, bound = self._size(f)
        largest = (scale * bound).max(1)
        # A nonzero value is at least as large as this.
        least = 1 / (scale * largest ** (self._degree(names) - 1))
        needed = int((largest / least).log(2).upper().ceil())
        bits = needed + _GUARD_BITS
        while bits <= _MAX_BITS:
            for name in names:
                self._refine(name, bits)
            value = self._value(f, bits)
            if not value.contains_zero():
                return False
            if value.above_abs() < least:
                return True
            bits *= 2
        return False

    def _learn(self, name: str) -> bool:
        """Find the polynomial and the size of a generator, after those below it. Fail if a denominator stays."""
        if name in self._sizes:
            return True
        modulus = self.field.modulus(name)
        degree = self.field.degree(name)
        polynomial = [self.field.canonical(modulus.coefficient(name, k)) for k in range(degree + 1)]
        if any(a.below().names() for a in polynomial):
            return False
        scales, radii = {}, []
        for k in range(1, degree + 1):
            if polynomial[degree - k]:
                scales[k], bound = self._size(polynomial[degree - k])
                radii.append(RBF(bound.upper()) ** QQ((1, k)))
        radius = sum(radii, RBF.zero()).min(2 * RBF.zero().max(*radii))
        self._polynomials[name] = polynomial
        self._sizes[name] = Size(_scale_of_root(scales), radius)
        return True

    def _size(self, f: TowerElement) -> Size:
        """Return the size of a polynomial in generators whose sizes are known."""
        spend(10 * f.length())
        scale, bound = ZZ.one(), RBF.zero()
        for coefficient, powers in named_terms(f):
            # The term is this rational number times an algebraic integer.
            rational = coefficient
            term = RBF(abs(coefficient))
            for name, k in powers.items():
                rational /= self._sizes[name].scale ** k
                term *= self._sizes[name].bound ** k
            scale = scale.lcm(rational.denominator())
            bound += term
        return Size(scale, bound)

    def _degree(self, names: Collection[str]) -> int:
        """Bound the degree of the field of some generators, among which are all those that they hold."""
        degree, order_of_unity = 1, 1
        roots_taken: Counter[tuple[TowerElement, ...]] = Counter()
        for name in names:
            polynomial = tuple(self._polynomials[name])
            order = cyclotomic_order(polynomial)
            if order:
                order_of_unity = lcm(order_of_unity, order)
            else:
                degree *= max(1, self.field.degree(name) - roots_taken[polynomial])
                roots_taken[polynomial] += 1
        return degree * int(euler_phi(order_of_unity))

    def _value(self, f: TowerElement, bits: int) -> Ball:
        """Return a ball for a polynomial in generators that have balls."""
        balls = ComplexBallField(bits)
        _charge(f.length() * len(f.names()), bits)
        values = {name: balls(self._balls[name]) for name in f.names()}
        return _evaluated(f, values, balls)

    def _refine(self, name: str, bits: int) -> None:
        """Make the ball of a generator about this accurate, after those below it."""
        if name in self._balls and self._balls[name].parent().precision() >= bits:
            return
        coefficients = [self._value(a, bits) for a in self._polynomials[name]]
        start_bits = BALLS.precision()
        ball = _narrowed(coefficients, self._start(name), bits)
        # Newton's method stalls if another root is as near as the start is wide.
        while 2 * ball.accuracy() < bits and start_bits < bits:
            start_bits *= 4
            ball = _narrowed(coefficients, self._exact_start(name, start_bits), bits)
        self._balls[name] = ComplexBallField(bits)(ball)

    def _start(self, name: str) -> Ball:
        """Return a first ball for a generator."""
        if name in self._balls:
            return self._balls[name]
        ball = Point(self.field).value(name)
        if ball.accuracy() >= _START_BITS:
            return ball
        return self._exact_start(name, BALLS.precision())

    def _exact_start(self, name: str, bits: int) -> Ball:
        """Return a ball from ``QQbar``, which knows whether a radicand lies on the branch cut."""
        below = self.field.names(variable(name)) - {name}
        spend(10 * self._degree(below) ** 3)
        _charge(10 * self.field.degree(name), bits)
        return ComplexBallField(bits)(exact_number(self.field, variable(name)))


def cyclotomic_order(polynomial: Sequence[TowerElement]) -> int:
    """Return n for the n-th cyclotomic polynomial, and 0 for any other."""
    rationals = [a.rational() for a in polynomial]
    if rationals[0] != 1 or any(a is None for a in rationals):
        return 0
    return int(QQ[ROOT](rationals).is_cyclotomic(certificate=True))


def _narrowed(coefficients: list[Ball], ball: Ball, bits: int) -> Ball:
    """Narrow a ball around a root by Newton's method, for as long as that gains a bit and up to a precision."""
    while ball.accuracy() < bits:
        precision = min(bits, 2 * max(ball.accuracy(), 0) + _GUARD_BITS)
        _charge(2 * len(coefficients) + 4, precision)
        balls = ComplexBallField(precision)
        ball = balls(ball)
        centre = ball.squash()
        value, slope = balls.zero(), balls.zero()
        for k in reversed(range(len(coefficients))):
            coefficient = balls(coefficients[k])
            value = value * centre + coefficient
            if k:
                slope = slope * ball + k * coefficient
        if slope.contains_zero():
            break
        narrower = centre - value / slope
        if narrower.accuracy() <= ball.accuracy():
            break
        was_at_full_precision = precision == bits and 2 * ball.accuracy() > bits + _GUARD_BITS
        ball = narrower
        if was_at_full_precision:
            break
    return ball
