"""Airy's functions Ai and Bi, which solve f'' = u f, and their derivatives. Their Wronskian is 1/pi."""

from __future__ import annotations

from sage.all import QQ

from ...algebra.names import PI
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball
from ..asymptotic import Expansion, RealOn
from ..field import DifferentialField
from ..kind import Names
from .bessel import BESSEL_I, BESSEL_J, BESSEL_K, Bessel
from .gamma import EULER_GAMMA
from .radicals import root
from .special import Special


def _bessel(kind: Bessel, z: Expansion, thirds: int) -> Expansion:
    """Return z^(|thirds|/2) times Bessel's function of the order thirds/3 at 2/3 z^(3/2), for z that tends to +oo."""
    argument = z.power(QQ((3, 2))) * QQ((2, 3))
    return z.power(QQ((abs(thirds), 2))) * kind.at_infinity(argument, number(QQ((thirds, 3))))


def _inverse_root_of_three(z: Expansion) -> TowerElement:
    return root(z.field, number(3), 2) / 3


class _Airy(Special):
    is_single_valued = True
    has_first_order_equation = False
    # Arb computes Ai, Ai', Bi and Bi' together, in this order.
    position: int
    real_on = RealOn.REAL_AXIS
    is_entire = True

    def value_at(self, *values: Ball) -> Ball:
        return values[0].airy()[self.position]


def _constant(field: DifferentialField, sixths: int, thirds: int) -> TowerElement:
    """Return 3^(sixths/6) / gamma(thirds/3)."""
    power = field.reduced(root(field, number(3), 6) ** sixths)
    return power / field.adjoin(EULER_GAMMA, number(QQ((thirds, 3))))


class _Ai(_Airy):
    name = "airy_ai"
    names = Names(sympy="airyai", mathematica="AiryAi", maple="AiryAi", maxima="airy_ai", textbook="Ai")
    position = 0

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        return _constant(field, sixths=-4, thirds=2)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return field.adjoin(AIRY_A_PRIME, *arguments)

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return _bessel(BESSEL_K, z, 1) * (_inverse_root_of_three(z) / variable(PI))

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return (_bessel(BESSEL_J, z, 1) + _bessel(BESSEL_J, z, -1)) * QQ((1, 3))


class _AiPrime(_Airy):
    name = "airy_ai_prime"
    names = Names(sympy="airyaiprime", mathematica="AiryAiPrime", maxima="airy_dai")
    position = 1

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        return -_constant(field, sixths=-2, thirds=1)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return arguments[0] * field.adjoin(AIRY_A, *arguments)

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return _bessel(BESSEL_K, z, 2) * (-_inverse_root_of_three(z) / variable(PI))

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return (_bessel(BESSEL_J, z, 2) - _bessel(BESSEL_J, z, -2)) * QQ((1, 3))


class _Bi(_Airy):
    name = "airy_bi"
    names = Names(sympy="airybi", mathematica="AiryBi", maple="AiryBi", maxima="airy_bi", textbook="Bi")
    position = 2

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        return _constant(field, sixths=-1, thirds=2)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return field.adjoin(AIRY_B_PRIME, *arguments)

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return (_bessel(BESSEL_I, z, 1) + _bessel(BESSEL_I, z, -1)) * _inverse_root_of_three(z)

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return (_bessel(BESSEL_J, z, -1) - _bessel(BESSEL_J, z, 1)) * _inverse_root_of_three(z)


class _BiPrime(_Airy):
    name = "airy_bi_prime"
    names = Names(sympy="airybiprime", mathematica="AiryBiPrime", maxima="airy_dbi")
    position = 3

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        return _constant(field, sixths=1, thirds=1)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return arguments[0] * field.adjoin(AIRY_B, *arguments)

    def by_wronskian(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        ai_prime = field.adjoin(AIRY_A_PRIME, *arguments)
        bi = field.adjoin(AIRY_B, *arguments)
        ai = field.adjoin(AIRY_A, *arguments)
        return (1 / variable(PI) + ai_prime * bi) / ai

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return (_bessel(BESSEL_I, z, 2) + _bessel(BESSEL_I, z, -2)) * _inverse_root_of_three(z)

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return (_bessel(BESSEL_J, z, 2) + _bessel(BESSEL_J, z, -2)) * _inverse_root_of_three(z)


AIRY_A = _Ai()
AIRY_A_PRIME = _AiPrime()
AIRY_B = _Bi()
AIRY_B_PRIME = _BiPrime()

FUNCTIONS = (AIRY_A, AIRY_A_PRIME, AIRY_B, AIRY_B_PRIME)
