"""
The kinds of generators beyond the elementary functions.

They are primitives; functions that a differential equation closes under differentiation, each with its companions;
and roots of polynomials that have no short radical form.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import takewhile, zip_longest
from math import prod
from typing import Any

from sage.all import QQ, ComplexField, PolynomialRing

from ..algebra.names import PI, ROOT, V, W
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Ball
from ..runtime.errors import Pole
from .elementary import exp, principal_log, principal_power, principal_root, root, sign_of, sin_and_cos
from .field import Arguments, Derivation, DifferentialField, Generator, Kind, Substitution
from .values import BALLS, TOLERANCE, is_finite

Rate = Callable[..., TowerElement]


@dataclass(frozen=True)
class Special(Kind):
    """A function with a formula for its derivative, which takes the field, the function and the arguments."""

    name: str
    formula: Rate
    is_single_valued: bool = False
    is_odd: bool = False

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return self.formula(field, value, *arguments)

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = field.reduced(arguments[0])
        if not u and self.name in _AIRY_AT_ZERO:
            sign, sixths, thirds = _AIRY_AT_ZERO[self.name]
            scale = root(field, number(3), 6) ** sixths
            return sign * field.reduced(scale) / field.adjoin(_EULER_GAMMA, number(QQ((thirds, 3))))
        if self.is_odd and (not u or sign_of(u) < 0):
            return -field.adjoin(self, -u, *arguments[1:]) if u else u
        return field.adjoin(self, *arguments)


def _delta(field: DifferentialField, angle: TowerElement, m: TowerElement) -> TowerElement:
    return principal_root(field, 1 - m * sin_and_cos(field, angle)[0] ** 2, 2)


def _gaussian(field: DifferentialField, square: TowerElement) -> TowerElement:
    return 2 * exp(field, square) / root(field, variable(PI), 2)


ERF = Special("erf", lambda K, f, u: _gaussian(K, -(u**2)), True, True)
ERFI = Special("erfi", lambda K, f, u: _gaussian(K, u**2), True, True)
EI = Special("Ei", lambda K, f, u: exp(K, u) / u)
SINE_INTEGRAL = Special("sin_integral", lambda K, f, u: sin_and_cos(K, u)[0] / u, True, True)
COSINE_INTEGRAL = Special("cos_integral", lambda K, f, u: sin_and_cos(K, u)[1] / u)
DILOG = Special("dilog", lambda K, f, u: -principal_log(K, 1 - u) / u)
GAMMA = Special("gamma_inc_lower", lambda K, f, u, a: principal_power(K, u, a) * exp(K, -u) / u)
ELLIPTIC_F = Special("elliptic_f", lambda K, f, u, m: 1 / _delta(K, u, m), is_odd=True)
ELLIPTIC_E = Special("elliptic_e", lambda K, f, u, m: _delta(K, u, m), is_odd=True)
AIRY_A: Special = Special("airy_ai", lambda K, f, u: K.adjoin(AIRY_A_PRIME, u), True)
AIRY_B: Special = Special("airy_bi", lambda K, f, u: K.adjoin(AIRY_B_PRIME, u), True)
AIRY_A_PRIME: Special = Special("airy_ai_prime", lambda K, f, u: u * K.adjoin(AIRY_A, u), True)
AIRY_B_PRIME: Special = Special("airy_bi_prime", lambda K, f, u: u * K.adjoin(AIRY_B, u), True)
# The value at 0 is a sign, times a power of the sixth root of 3, over the gamma function of so many thirds.
_AIRY_AT_ZERO = {"airy_ai": (1, -4, 2), "airy_bi": (1, -1, 2), "airy_ai_prime": (-1, -2, 1), "airy_bi_prime": (1, 1, 1)}
_EULER_GAMMA = Special("gamma", lambda K, f, u: number(0), True)
WEIERSTRASS: Special = Special("weierstrass_p", lambda K, f, *arguments: K.adjoin(WEIERSTRASS_PRIME, *arguments), True)


@dataclass(frozen=True)
class _WeierstrassDerivative(Kind):
    name = "weierstrass_p_prime"
    is_single_valued = True

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return 6 * field.adjoin(WEIERSTRASS, *arguments) ** 2 - arguments[1] / 2

    def relation(self, field: DifferentialField, *arguments: TowerElement) -> Sequence[TowerElement]:
        p = field.adjoin(WEIERSTRASS, *arguments)
        return [-4 * p**3 + arguments[1] * p + arguments[2], number(0)]


WEIERSTRASS_PRIME: Kind = _WeierstrassDerivative()


class Contiguous(Kind):
    """
    A function with f' = a f + b g, where g is the same function with all parameters raised by 1.

    Its linear equation of order n makes each such function a combination of the n before it.
    """

    def step(self, z: TowerElement, *parameters: TowerElement) -> tuple[TowerElement, TowerElement]:
        """Return a and b."""
        raise NotImplementedError

    def operator(self, z: TowerElement, *parameters: TowerElement) -> list[TowerElement]:
        """Return the coefficients of the equation, the lowest first."""
        raise NotImplementedError

    def order(self, parameters: int) -> int:
        """Return the order of the equation with this many parameters."""
        return 2

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        a, b = self.step(*arguments)
        return a * value + b * self.apply(field, *_raised(arguments, 1)) if b else a * value

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        arguments = tuple(map(field.reduced, arguments))
        order = self.order(len(arguments) - 1)
        lower = (field.find(Generator(self, _raised(arguments, k - order))) for k in range(order))
        before = list(takewhile(bool, lower))
        if len(before) < order or field.find(Generator(self, arguments)) is not None or not arguments[0]:
            return field.adjoin(self, *arguments)
        weights = self.recurrence(*arguments)
        return field.reduced(sum((a * variable(str(name)) for a, name in zip(weights, before)), number(0)))

    def recurrence(self, *arguments: TowerElement) -> list[TowerElement]:
        """Return the weights with which the n functions before one add up to it."""
        z, order = variable(ROOT), self.order(len(arguments) - 1)
        # The derivatives of the first of those functions, as combinations of them all and the new one.
        steps = [self.step(z, *_raised(arguments, k - order)[1:]) for k in range(order)]
        row, total = [number(1)], [number(0)] * (order + 1)
        for index, coefficient in enumerate(self.operator(z, *_raised(arguments, -order)[1:])):
            if index:
                same = [c.derivative(ROOT) + c * a for c, (a, _) in zip(row, steps)]
                row = [
                    u + v for u, v in zip([*same, number(0)], [number(0), *(c * b for c, (_, b) in zip(row, steps))])
                ]
            total[: len(row)] = [t + coefficient * c for t, c in zip(total, row)]
        return [(-t / total[-1]).substitute({ROOT: arguments[0]}) for t in total[:-1]]


def _raised(arguments: Arguments, k: int) -> Arguments:
    return arguments[0], *(a + k for a in arguments[1:])


@dataclass(frozen=True)
class Bessel(Contiguous):
    """J, Y, I or K: the equation has the term ``sign`` z^2, and the next function the factor ``direction``."""

    name: str
    sign: int
    direction: int

    def step(self, z: TowerElement, *parameters: TowerElement) -> tuple[TowerElement, TowerElement]:
        return parameters[0] / z, number(self.direction)

    def operator(self, z: TowerElement, *parameters: TowerElement) -> list[TowerElement]:
        return [self.sign * z**2 - parameters[0] ** 2, z, z**2]

    def recurrence(self, *arguments: TowerElement) -> list[TowerElement]:
        z, order = arguments
        return [number(-self.sign), -2 * self.direction * (order - 1) / z]


@dataclass(frozen=True)
class Hypergeometric(Contiguous):
    """pFq, with this many upper parameters before the lower ones."""

    upper: int
    name = "hypergeometric"

    def step(self, z: TowerElement, *parameters: TowerElement) -> tuple[TowerElement, TowerElement]:
        one = number(1)
        return number(0), prod(parameters[: self.upper], start=one) / prod(parameters[self.upper :], start=one)

    def operator(self, z: TowerElement, *parameters: TowerElement) -> list[TowerElement]:
        left = euler_operator([number(0), *(1 - b for b in parameters[self.upper :])], z)
        right = euler_operator([-a for a in parameters[: self.upper]], z)
        return [a - z * b for a, b in zip_longest(left, right, fillvalue=number(0))]

    def order(self, parameters: int) -> int:
        return max(self.upper, parameters - self.upper + 1)

    def value_at(self, *values: Ball) -> Ball:
        return values[0].hypergeometric(values[1 : self.upper + 1], values[self.upper + 1 :])

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        if any(
            (b := a.rational()) is not None and b.denominator() == 1 and b <= 0 for a in arguments[1 + self.upper :]
        ):
            raise Pole("a lower parameter of a hypergeometric function is not a positive integer")
        return super().apply(field, *arguments) if field.reduced(arguments[0]) else number(1)


def euler_operator(exponents: Sequence[TowerElement], z: TowerElement) -> list[TowerElement]:
    """Return the coefficients of the derivatives in the product of all z d/dz - exponent."""
    row = [number(1)]
    for exponent in exponents:
        row = [(k - exponent) * a + b for k, (a, b) in enumerate(zip([*row, number(0)], [number(0), *row]))]
    return [a * z**k for k, a in enumerate(row)]


@dataclass(frozen=True)
class _Tricomi(Contiguous):
    name = "hypergeometric_U"

    def step(self, z: TowerElement, *parameters: TowerElement) -> tuple[TowerElement, TowerElement]:
        return number(0), -parameters[0]

    def operator(self, z: TowerElement, *parameters: TowerElement) -> list[TowerElement]:
        return [-parameters[0], parameters[1] - z, z]


BESSEL_J, BESSEL_Y = Bessel("bessel_J", 1, -1), Bessel("bessel_Y", 1, -1)
BESSEL_I, BESSEL_K = Bessel("bessel_I", -1, 1), Bessel("bessel_K", -1, -1)
TRICOMI = _Tricomi()


@dataclass(frozen=True)
class _Integral(Kind):
    """The arguments are the upper limit, the integrand in W, and the lower limit."""

    name = "integrate"
    bound = (W,)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return field.substitute(arguments[1], {W: arguments[0]})

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return field.adjoin(self, *arguments) if arguments[1] and arguments[0] != arguments[2] else number(0)


@dataclass(frozen=True)
class _Potential(Kind):
    """
    The integral of a closed form P dW + Q dV, first along W and then along V.

    The arguments are the end of the path, P and Q, and its start.
    """

    name = "potential"
    bound = (W, V)
    bound_from = 2

    def derivative(
        self, field: DifferentialField, value: TowerElement, arguments: Arguments, d: Derivation
    ) -> TowerElement:
        at_end = Substitution(field, dict(zip(self.bound, arguments)))
        return sum((at_end(part) * rate for end, part in zip(arguments, arguments[2:4]) if (rate := d(end))), number(0))

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return number(0) if arguments[:2] == arguments[4:] else field.adjoin(self, *arguments)


INTEGRAL, POTENTIAL = _Integral(), _Potential()


@dataclass(frozen=True)
class Algebraic(Kind):
    """
    A root of the monic polynomial whose other coefficients are the arguments, which need not be constant.

    If they are rational numbers, ``value`` says which root; else it is any.
    """

    value: Any = None
    name = "algebraic"

    def derivative(
        self, field: DifferentialField, value: TowerElement, arguments: Arguments, d: Derivation
    ) -> TowerElement:
        slope = sum((k * a * value ** (k - 1) for k, a in enumerate([*arguments[1:], number(1)], 1)), number(0))
        return -sum((d(a) * value**k for k, a in enumerate(arguments)), number(0)) / slope

    def relation(self, field: DifferentialField, *arguments: TowerElement) -> Sequence[TowerElement]:
        return arguments

    def value_at(self, *values: Ball) -> Ball:
        if self.value is not None:
            return BALLS(self.value)
        if not all(map(is_finite, values)):
            return values[0] / 0
        numbers = ComplexField(BALLS.precision())
        found = PolynomialRing(numbers, "z")([*(numbers(a.mid()) for a in values), 1]).roots(multiplicities=False)
        chosen = min(found, key=lambda z: (abs(z.imag()) > TOLERANCE, -z.real(), -z.imag()))
        return BALLS(chosen).add_error(TOLERANCE**2)


@dataclass(frozen=True)
class _Bracket(Kind):
    """A constant that is kept whole. Multiplied out, the tangents that stand for its sines would swell a formula."""

    name = "bracket"
    is_single_valued = True

    def value_at(self, *values: Ball) -> Ball:
        return values[0]

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return arguments[0]


BRACKET = _Bracket()


def without_brackets(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Multiply out the constants that were kept whole."""
    values = {name: generator.argument for name, generator in field.of_kind(BRACKET)}
    return field.substitute(f, values, True) if field.involves(f, *values) else f


def with_wronskians(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Use the Wronskians of the functions of Airy and of Bessel, which are identities of the principal branches."""
    pi, found = variable(PI), {}
    for name in f.names() & field.generators.keys():
        kind, (z, *order) = field.generators[name]
        if kind == AIRY_B_PRIME:
            found[name] = (1 / pi + field.adjoin(AIRY_A_PRIME, z) * field.adjoin(AIRY_B, z)) / field.adjoin(AIRY_A, z)
        elif kind in (BESSEL_Y, BESSEL_K) and (before := field.find(Generator(kind, (z, order[0] - 1)))):
            first, second = (field.adjoin(BESSEL_J if kind == BESSEL_Y else BESSEL_I, z, order[0] - k) for k in (1, 0))
            found[name] = (
                second * variable(before) - 2 / (pi * z) if kind == BESSEL_Y else 1 / z - second * variable(before)
            ) / first
    return field.reduced(f.substitute(found)) if found else f
