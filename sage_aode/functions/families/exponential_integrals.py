"""The integrals of exp(u)/u, sin(u)/u and cos(u)/u, and the dilogarithm, which is that of -log(1 - u)/u."""

from __future__ import annotations

from sage.all import QQ

from ...algebra.names import PI
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball
from ...runtime.errors import Pole
from ..asymptotic import Expansion, RealOn
from ..field import DifferentialField
from ..kind import FROM_ONE, NEGATIVE_AXIS, Composite, Names
from .exponential import exp
from .logarithm import principal_log
from .radicals import root
from .special import Special
from .trigonometric import sin_and_cos


def _auxiliary_functions(z: Expansion) -> tuple[Expansion, Expansion]:
    """Return the sums of all (-1)^k (2 k)!/z^(2 k + 1) and of all (-1)^k (2 k + 1)!/z^(2 k + 2)."""
    inverse = z.inverse()
    square = inverse * inverse
    f = inverse * square.series(lambda k: -2 * k * (2 * k - 1))
    g = square * square.series(lambda k: -2 * k * (2 * k + 1))
    return f, g


class _ExponentialIntegral(Special):
    name = "Ei"
    names = Names(sympy="Ei", mathematica="ExpIntegralEi", maple="Ei", maxima="expintegral_ei", textbook="Ei")
    real_on = RealOn.REAL_AXIS
    cuts = (NEGATIVE_AXIS,)

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        raise Pole("the exponential integral is infinite at 0")

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return exp(field, arguments[0]) / arguments[0]

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        """It is exp(z)/z times the sum of all k!/z^k, in both directions."""
        return z.exp() * z.inverse() * z.inverse().series(lambda k: k)

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return self.at_infinity(-z)

    def near_zero(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        """The field has no name for Euler's constant, so only the logarithm is given."""
        return z.log() + (z.bound() + 1).bound()


class _SineIntegral(Special):
    name = "sin_integral"
    names = Names(sympy="Si", mathematica="SinIntegral", maple="Si", maxima="expintegral_si", textbook="Si")
    is_single_valued = True
    is_odd = True
    real_on = RealOn.REAL_AXIS
    is_entire = True

    def value_at(self, *values: Ball) -> Ball:
        return values[0].Si()

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        sine, _ = sin_and_cos(field, arguments[0])
        return sine / arguments[0]

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        f, g = _auxiliary_functions(z)
        cosine, sine = z.cos_and_sin()
        return -f * cosine - g * sine + variable(PI) / 2

    def near_zero(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return z * (z * z).series(lambda k: QQ((1 - 2 * k, 2 * k * (2 * k + 1) ** 2)))


class _CosineIntegral(Special):
    name = "cos_integral"
    names = Names(sympy="Ci", mathematica="CosIntegral", maple="Ci", maxima="expintegral_ci", textbook="Ci")
    real_on = RealOn.POSITIVE_AXIS
    cuts = (NEGATIVE_AXIS,)

    def value_at(self, *values: Ball) -> Ball:
        return values[0].Ci()

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        raise Pole("the cosine integral is infinite at 0")

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        _, cosine = sin_and_cos(field, arguments[0])
        return cosine / arguments[0]

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        f, g = _auxiliary_functions(z)
        cosine, sine = z.cos_and_sin()
        return f * sine - g * cosine

    def at_minus_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return self.at_infinity(z) + root(z.field, number(-1), 2) * variable(PI)

    def near_zero(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return EI.near_zero(z)


class _Dilogarithm(Special):
    name = "dilog"
    names = Names(textbook="Li2")
    cuts = (FROM_ONE,)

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
