"""The integrals of exp(u)/u, sin(u)/u and cos(u)/u, and the dilogarithm, which is that of -log(1 - u)/u."""

from __future__ import annotations

from ...algebra.tower import TowerElement, number
from ...algebra.types import Ball
from ...runtime.errors import Pole
from ..field import DifferentialField
from ..kind import Composite, Names
from .exponential import exp
from .logarithm import principal_log
from .special import Special
from .trigonometric import sin_and_cos


class _ExponentialIntegral(Special):
    name = "Ei"
    names = Names(sympy="Ei", mathematica="ExpIntegralEi", maple="Ei", maxima="expintegral_ei", textbook="Ei")

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        raise Pole("the exponential integral is infinite at 0")

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return exp(field, arguments[0]) / arguments[0]


class _SineIntegral(Special):
    name = "sin_integral"
    names = Names(sympy="Si", mathematica="SinIntegral", maple="Si", maxima="expintegral_si", textbook="Si")
    is_single_valued = True
    is_odd = True

    def value_at(self, *values: Ball) -> Ball:
        return values[0].Si()

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        sine, _ = sin_and_cos(field, arguments[0])
        return sine / arguments[0]


class _CosineIntegral(Special):
    name = "cos_integral"
    names = Names(sympy="Ci", mathematica="CosIntegral", maple="Ci", maxima="expintegral_ci", textbook="Ci")

    def value_at(self, *values: Ball) -> Ball:
        return values[0].Ci()

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        raise Pole("the cosine integral is infinite at 0")

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        _, cosine = sin_and_cos(field, arguments[0])
        return cosine / arguments[0]


class _Dilogarithm(Special):
    name = "dilog"
    names = Names(textbook="Li2")

    def value_at(self, *values: Ball) -> Ball:
        return values[0].polylog(2)

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        return number(0)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return -principal_log(field, 1 - arguments[0]) / arguments[0]


EI = _ExponentialIntegral()
SINE_INTEGRAL = _SineIntegral()
COSINE_INTEGRAL = _CosineIntegral()
DILOG = _Dilogarithm()
_MAPLE_DILOG = Composite(
    "dilog", Names(maple="dilog"), lambda field, u: DILOG.principal(field, 1 - u), is_in_sage=False
)

FUNCTIONS = (EI, SINE_INTEGRAL, COSINE_INTEGRAL, DILOG, _MAPLE_DILOG)
