"""The error function erf(u), which is 2/sqrt(pi) times the integral of exp(-u^2), and erfi(u) = erf(I u)/I."""

from __future__ import annotations

from sage.all import QQ

from ...algebra.names import PI
from ...algebra.tower import TowerElement, variable
from ...algebra.types import Ball
from ..asymptotic import Expansion, RealOn
from ..field import DifferentialField
from ..kind import Composite, Names
from .exponential import exp
from .radicals import root
from .special import Special


def _gaussian(field: DifferentialField, exponent: TowerElement) -> TowerElement:
    return 2 * exp(field, exponent) / root(field, variable(PI), 2)


def _tail(z: Expansion, sign: int) -> Expansion:
    """Return exp(s)/(sqrt(pi) z) times the sum of all 1*3*...*(2 k - 1)/(2 s)^k, for s = sign z^2."""
    square = z * z * sign
    first = square.exp() * z.inverse() * (1 / root(z.field, variable(PI), 2))
    return first * square.inverse().series(lambda k: QQ((2 * k - 1, 2)))


class _Erf(Special):
    name = "erf"
    names = Names(sympy="erf", mathematica="Erf", maple="erf", maxima="erf", latex="erf", textbook="erf")
    is_single_valued = True
    is_odd = True
    real_on = RealOn.REAL_AXIS
    is_entire = True

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return _gaussian(field, -(arguments[0] ** 2))

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return -_tail(z, -1) + 1


class _Erfi(Special):
    name = "erfi"
    names = Names(sympy="erfi", mathematica="Erfi", maple="erfi", maxima="erfi", latex="erfi", textbook="erfi")
    is_single_valued = True
    is_odd = True
    real_on = RealOn.REAL_AXIS
    is_entire = True

    def value_at(self, *values: Ball) -> Ball:
        z = values[0]
        return 2 * z * (z * z).hypergeometric([QQ((1, 2))], [QQ((3, 2))]) / z.parent().pi().sqrt()

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return _gaussian(field, arguments[0] ** 2)

    def at_infinity(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return _tail(z, 1)


ERF = _Erf()
ERFI = _Erfi()
ERFC = Composite(
    "erfc",
    Names(sympy="erfc", mathematica="Erfc", maple="erfc", maxima="erfc", latex="erfc", textbook="erfc"),
    lambda field, u: 1 - ERF.principal(field, u),
    is_single_valued=True,
)

FUNCTIONS = (ERF, ERFI, ERFC)
