"""
The lower incomplete gamma function, which is the integral of u^(a - 1) exp(-u), and Euler's gamma function.

Euler's function satisfies no algebraic differential equation (Hölder), so it is a generator only at a constant.
"""

from __future__ import annotations

from math import factorial

from sage.all import QQ

from ...algebra.tower import TowerElement, number
from ...algebra.types import Ball
from ...runtime.errors import Pole, UndecidedError
from ..asymptotic import Expansion, RealOn
from ..factors import is_integer
from ..field import DifferentialField
from ..kind import NEGATIVE_AXIS, Names, varies
from .exponential import exp
from .logarithm import principal_power
from .special import Special

# A larger factorial has thousands of digits, and stays a value of the gamma function.
_MAX_FACTORIAL = 1000


class _LowerGamma(Special):
    name = "gamma_inc_lower"
    names = Names(sympy="lowergamma", maxima="gamma_incomplete_lower")
    arities = (2,)
    cuts = (NEGATIVE_AXIS,)
    has_parameters_first = True
    real_on = RealOn.POSITIVE_AXIS

    def value_at(self, *values: Ball) -> Ball:
        z, a = values
        return z**a * (-z).hypergeometric([a], [a + 1]) / a

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        a = field.reduced(arguments[1])
        if is_integer(a) and QQ(a) <= 0:
            raise Pole("the incomplete gamma function is infinite if its parameter is zero or a negative integer")
        return super().apply(field, *arguments)

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement | None:
        a = parameters[0].rational()
        if a is None:
            return None
        if a <= 0:
            raise Pole("the incomplete gamma function is infinite at 0")
        return number(0)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        u, a = arguments
        return principal_power(field, u, a) * exp(field, -u) / u

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        (a,) = parameters
        upper = z.power(a - 1) * (-z).exp() * z.inverse().series(lambda k: a - k)
        return -upper + EULER_GAMMA.principal(z.field, a)


class _EulerGamma(Special):
    name = "gamma"
    names = Names(sympy="gamma", mathematica="Gamma", maple="GAMMA", maxima="gamma")
    is_single_valued = True
    real_on = RealOn.REAL_AXIS

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = field.reduced(arguments[0])
        if varies(field, u):
            raise UndecidedError("the argument of the gamma function must be constant")
        if is_integer(u) and QQ(u) <= 0:
            raise Pole("the gamma function has a pole")
        if is_integer(u) and QQ(u) <= _MAX_FACTORIAL:
            return number(factorial(int(QQ(u)) - 1))
        return field.adjoin(self, u)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        raise UndecidedError("the derivative of the gamma function is not known here")


GAMMA = _LowerGamma()
EULER_GAMMA = _EulerGamma()

FUNCTIONS = (GAMMA, EULER_GAMMA)
