"""
Bessel's functions J and Y, and the modified ones I and K.

Each solves z^2 f'' + z f' + (sign z^2 - n^2) f = 0, and has the derivative f_n' = (n/z) f_n + direction f_(n+1).
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from sage.all import QQ

from ...algebra.names import PI
from ...algebra.tower import TowerElement, number, variable
from ...runtime.errors import Pole
from ..asymptotic import Expansion, RealOn
from ..factors import is_integer
from ..field import DifferentialField, Generator
from ..kind import NEGATIVE_AXIS, Names, NotAnalytic
from .gamma import EULER_GAMMA
from .logarithm import principal_power
from .radicals import root
from .special import Contiguous
from .trigonometric import sin_and_cos


def _names(letter: str) -> Names:
    small = letter.lower()
    return Names(
        sympy="bessel" + small, mathematica="Bessel" + letter, maple="Bessel" + letter, maxima="bessel_" + small
    )


def _hankel_series(z: Expansion, order: TowerElement, unit: TowerElement) -> Expansion:
    """Return the sum of all a_k (unit/z)^k over sqrt(2 pi z), with Hankel's coefficients a_k."""
    series = (z.inverse() * unit).series(lambda k: (4 * order**2 - (2 * k - 1) ** 2) / (8 * k))
    return series * z.power(QQ((-1, 2))) * (1 / root(z.field, 2 * variable(PI), 2))


def _half_turns(field: DifferentialField, count: TowerElement) -> TowerElement:
    """Return exp(i pi count)."""
    sine, cosine = sin_and_cos(field, variable(PI) * count, principal=True)
    return cosine + root(field, number(-1), 2) * sine


def _power_of_half(z: Expansion, exponent: TowerElement) -> Expansion:
    return z.power(exponent) * principal_power(z.field, number(2), -exponent)


def _singularity(z: Expansion, order: TowerElement) -> Expansion:
    """Return the first term at 0 that K and -pi Y/2 have in common, for a rational order that is not negative."""
    if order == 0:
        return -z.log() + (z.bound() + 1).bound()
    error = z.power(min(QQ(order), 1)).bound()
    return _power_of_half(z, -order) * (error + 1) * (EULER_GAMMA.principal(z.field, order) / 2)


def _half_hankel(z: Expansion, order: TowerElement, sign: int) -> Expansion:
    """Return (J + sign i Y)/2, for z that tends to +oo."""
    i = sign * root(z.field, number(-1), 2)
    # Apart, the two angles have exact cosines more often than their sum has.
    phase = _half_turns(z.field, -sign * order / 2) * _half_turns(z.field, number(QQ((-sign, 4))))
    return (z * i).exp() * _hankel_series(z, order, i) * phase


class Bessel(Contiguous):
    """One of the four functions."""

    arities = (2,)
    cuts = (NEGATIVE_AXIS,)
    sign: int
    direction: int
    real_on = RealOn.POSITIVE_AXIS

    def step(self, z: TowerElement, *parameters: TowerElement) -> tuple[TowerElement, TowerElement]:
        return parameters[0] / z, number(self.direction)

    def operator(self, z: TowerElement, *parameters: TowerElement) -> list[TowerElement]:
        return [self.sign * z**2 - parameters[0] ** 2, z, z**2]

    def recurrence(self, *arguments: TowerElement) -> list[TowerElement]:
        z, order = arguments
        return [number(-self.sign), -2 * self.direction * (order - 1) / z]

    def by_lower_orders(self, field: DifferentialField, *arguments: TowerElement) -> list[TowerElement]:
        return self.recurrence(*arguments)


class _FirstKind(Bessel):
    """A function that starts with a multiple of z^n."""

    has_taylor_coefficients = True

    def taylor_coefficients(self, parameters: Sequence[TowerElement], terms: int) -> list[TowerElement]:
        if not is_integer(parameters[0]):
            raise NotAnalytic
        order = int(QQ(parameters[0]))
        found = [number(0)] * terms
        for exponent in range(abs(order), terms, 2):
            k = (exponent - order) // 2
            found[exponent] = number(QQ(((-self.sign) ** k, 2**exponent * factorial(k) * factorial(k + order))))
        return found

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement | None:
        order = parameters[0].rational()
        if order is None:
            return None
        if order == 0:
            return number(1)
        if order > 0 or order.denominator() == 1:
            return number(0)
        raise Pole(f"{self.name} of a negative order is infinite at 0")

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return self.at_infinity(z, *parameters) * _half_turns(z.field, parameters[0])

    def near_zero(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        (order,) = parameters
        if is_integer(order) and QQ(order) < 0:
            return self.near_zero(z, -order) * (-self.sign) ** int(-QQ(order))
        series = (z * z).series(lambda k: -self.sign / (4 * k * (order + k)))
        return _power_of_half(z, order) * series * (1 / EULER_GAMMA.principal(z.field, order + 1))


class _SecondKind(Bessel):
    """A function that is infinite at 0."""

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        raise Pole(f"{self.name} is infinite at 0")

    def by_wronskian(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement | None:
        z, order = arguments
        before = field.find(Generator(self, (z, order - 1)))
        if before is None:
            return None
        return self.after(field, z, order, variable(before))

    def after(self, field: DifferentialField, z: TowerElement, n: TowerElement, before: TowerElement) -> TowerElement:
        """Return the function of order n, given that of order n - 1."""
        raise NotImplementedError


class _J(_FirstKind):
    name = "bessel_J"
    names = _names("J")
    sign = 1
    direction = -1

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return _half_hankel(z, parameters[0], 1) + _half_hankel(z, parameters[0], -1)


class _I(_FirstKind):
    name = "bessel_I"
    names = _names("I")
    sign = -1
    direction = 1

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return z.exp() * _hankel_series(z, parameters[0], number(-1))


class _Y(_SecondKind):
    name = "bessel_Y"
    names = _names("Y")
    sign = 1
    direction = -1

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        order = parameters[0].rational()
        if order is not None and order < 0 and order.denominator() == 2:
            # This is J of the opposite order, up to its sign.
            return number(0)
        return super().at_zero(field, *parameters)

    def after(self, field: DifferentialField, z: TowerElement, n: TowerElement, before: TowerElement) -> TowerElement:
        """J_n Y_(n-1) - J_(n-1) Y_n = 2/(pi z)."""
        lower = field.adjoin(BESSEL_J, z, n - 1)
        upper = field.adjoin(BESSEL_J, z, n)
        return (upper * before - 2 / (variable(PI) * z)) / lower

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        difference = _half_hankel(z, parameters[0], -1) - _half_hankel(z, parameters[0], 1)
        return difference * root(z.field, number(-1), 2)

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        (order,) = parameters
        forward, backward = _half_turns(z.field, order), _half_turns(z.field, -order)
        weight = root(z.field, number(-1), 2) * (forward + backward)
        return self.at_infinity(z, order) * backward + BESSEL_J.at_infinity(z, order) * weight

    def near_zero(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        (order,) = parameters
        if order.rational() is None or QQ(order) < 0:
            raise self.no_expansion()
        return _singularity(z, order) * (-2 / variable(PI))


class _K(_SecondKind):
    name = "bessel_K"
    names = _names("K")
    sign = -1
    direction = -1

    def after(self, field: DifferentialField, z: TowerElement, n: TowerElement, before: TowerElement) -> TowerElement:
        """I_n K_(n-1) + I_(n-1) K_n = 1/z."""
        lower = field.adjoin(BESSEL_I, z, n - 1)
        upper = field.adjoin(BESSEL_I, z, n)
        return (1 / z - upper * before) / lower

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return (-z).exp() * _hankel_series(z, parameters[0], number(1)) * variable(PI)

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        (order,) = parameters
        weight = -root(z.field, number(-1), 2) * variable(PI)
        return self.at_infinity(z, order) * _half_turns(z.field, -order) + BESSEL_I.at_infinity(z, order) * weight

    def near_zero(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        (order,) = parameters
        if order.rational() is None:
            raise self.no_expansion()
        return _singularity(z, number(abs(QQ(order))))


BESSEL_J = _J()
BESSEL_Y = _Y()
BESSEL_I = _I()
BESSEL_K = _K()

FUNCTIONS = (BESSEL_J, BESSEL_Y, BESSEL_I, BESSEL_K)
