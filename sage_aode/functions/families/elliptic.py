"""Legendre's incomplete elliptic integrals F and E, of an angle and the parameter m, and the complete K."""

from __future__ import annotations

from ...algebra.names import PI
from ...algebra.tower import TowerElement, variable
from ...algebra.types import Ball
from ..field import DifferentialField
from ..kind import Composite, Names
from .inverse_trigonometric import ARCSIN
from .radicals import principal_root
from .special import Special
from .trigonometric import sin_and_cos


def delta(field: DifferentialField, angle: TowerElement, m: TowerElement) -> TowerElement:
    """
    Return sqrt(1 - m sin(angle)^2).

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.families.elliptic import delta
        sage: from sage_aode.functions.field import DifferentialField
        sage: delta(DifferentialField(), variable("pi")/2, number(3/4))
        1/2
    """
    sine, _ = sin_and_cos(field, angle)
    return principal_root(field, 1 - m * sine**2, 2)


class _FirstKind(Special):
    name = "elliptic_f"
    names = Names(sympy="elliptic_f", mathematica="EllipticF", maxima="elliptic_f")
    arities = (2,)
    is_odd = True

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return 1 / delta(field, *arguments)


class _SecondKind(Special):
    name = "elliptic_e"
    names = Names(sympy="elliptic_e", mathematica="EllipticE", maxima="elliptic_e")
    arities = (2,)
    is_odd = True

    def value_at(self, *values: Ball) -> Ball:
        return values[0].elliptic_e_inc(values[1])

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return delta(field, *arguments)


def _maple_complete(field: DifferentialField, k: TowerElement) -> TowerElement:
    return ELLIPTIC_K.principal(field, k**2)


def _in_maple(name: str, kind: Special) -> Composite:
    """Maple's integrals take the sine of the angle, and the modulus k, whose square is m."""

    def principal(field: DifferentialField, sine: TowerElement, k: TowerElement) -> TowerElement:
        return kind.principal(field, ARCSIN.principal(field, sine), k**2)

    return Composite(name, Names(maple=name), principal, arities=(2,), is_in_sage=False)


ELLIPTIC_F = _FirstKind()
ELLIPTIC_E = _SecondKind()
# Sage writes the integral up to a right angle so.
ELLIPTIC_K = Composite(
    "elliptic_kc",
    Names(sympy="elliptic_k", mathematica="EllipticK", maxima="elliptic_kc"),
    lambda field, m: ELLIPTIC_F.call(field, variable(PI) / 2, m),
    lambda m: m.elliptic_k(),
)

FUNCTIONS = (
    ELLIPTIC_F,
    ELLIPTIC_E,
    ELLIPTIC_K,
    _in_maple("EllipticF", ELLIPTIC_F),
    _in_maple("EllipticE", ELLIPTIC_E),
    Composite("EllipticK", Names(maple="EllipticK"), _maple_complete, is_in_sage=False),
)
