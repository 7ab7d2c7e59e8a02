"""Airy's functions Ai and Bi, which solve f'' = u f, and their derivatives. Their Wronskian is 1/pi."""

from __future__ import annotations

from sage.all import QQ

from ...algebra.names import PI
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball
from ..field import DifferentialField
from ..kind import Names
from .gamma import EULER_GAMMA
from .radicals import root
from .special import Special


class _Airy(Special):
    is_single_valued = True
    has_first_order_equation = False
    # Arb computes Ai, Ai', Bi and Bi' together, in this order.
    position: int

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


class _AiPrime(_Airy):
    name = "airy_ai_prime"
    names = Names(sympy="airyaiprime", mathematica="AiryAiPrime", maxima="airy_dai")
    position = 1

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        return -_constant(field, sixths=-2, thirds=1)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return arguments[0] * field.adjoin(AIRY_A, *arguments)


class _Bi(_Airy):
    name = "airy_bi"
    names = Names(sympy="airybi", mathematica="AiryBi", maple="AiryBi", maxima="airy_bi", textbook="Bi")
    position = 2

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        return _constant(field, sixths=-1, thirds=2)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return field.adjoin(AIRY_B_PRIME, *arguments)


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


AIRY_A = _Ai()
AIRY_A_PRIME = _AiPrime()
AIRY_B = _Bi()
AIRY_B_PRIME = _BiPrime()

FUNCTIONS = (AIRY_A, AIRY_A_PRIME, AIRY_B, AIRY_B_PRIME)
