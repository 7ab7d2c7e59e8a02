"""
Weierstrass's function p(z; g2, g3) and its derivative, with p'^2 = 4 p^3 - g2 p - g3.

Sage has no symbolic function for them, so this module makes those too.

At its pole, p = (1 + c_2 z^4 + c_3 z^6 + ...)/z^2 with c_2 = g2/20, c_3 = g3/28, and, from p'' = 6 p^2 - g2/2,

    c_k = 3 (c_2 c_(k-2) + ... + c_(k-2) c_2) / ((2 k + 1) (k - 3)).

If |g2 z^4| <= 4^-4 and |g3 z^6| <= 4^-6, then |c_k z^(2k)| <= 3/64^k by induction. That bounds the error of a
numerical value near 0, and the duplication formula leads from there to any point.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import ComplexBallField, ComplexField
from sage.symbolic.function import BuiltinFunction

from ...algebra.tower import TowerElement, number
from ...algebra.types import Ball, Expression
from ...runtime.errors import Pole
from ..field import DifferentialField
from ..kind import Arguments, Names
from ..values import is_finite, unbounded
from .special import Special

# By the bound above, each term of the series gives this many bits.
_BITS_PER_TERM = 6


def laurent_coefficients(g2: Any, g3: Any, count: int) -> dict[int, Any]:
    """
    Return the coefficients c_k for 2 <= k < count, and at least two, in the ring of the invariants.

    EXAMPLES::

        sage: from sage_aode.functions.families.weierstrass import laurent_coefficients
        sage: laurent_coefficients(20, 28, 6)
        {2: 1, 3: 1, 4: 1/3, 5: 3/11}
    """
    c = {2: g2 / 20, 3: g3 / 28}
    for k in range(4, count):
        total = c[2] * c[k - 2]
        for j in range(3, k - 1):
            total += c[j] * c[k - j]
        c[k] = 3 * total / ((2 * k + 1) * (k - 3))
    return c


def weierstrass_values(z: Ball, g2: Ball, g3: Ball) -> tuple[Ball, Ball]:
    """
    Return balls that hold p(z) and p'(z).

    EXAMPLES::

        sage: from sage_aode.functions.families.weierstrass import weierstrass_values
        sage: p, slope = weierstrass_values(CBF(3), CBF(4), CBF(1))
        sage: (slope^2 - 4*p^3 + 4*p + 1).contains_zero()
        True
    """
    balls = z.parent()
    if not all(map(is_finite, (z, g2, g3))):
        return unbounded(balls), unbounded(balls)
    halvings = 0
    while not ((g2 * (4 * z) ** 4).above_abs() <= 1 and (g3 * (4 * z) ** 6).above_abs() <= 1):
        z /= 2
        halvings += 1
        if halvings > balls.precision():
            # Each duplication loses a bit or more.
            return unbounded(balls), unbounded(balls)

    count = balls.precision() // _BITS_PER_TERM + 7
    terms = laurent_coefficients(g2 * z**4, g3 * z**6, count)
    # This holds the rest of either series, which is real if the arguments are.
    error = balls.base_ring()(0).add_error(7 * count / balls.base_ring()(64) ** count)
    rest = balls(error, error)
    if all(a.imag().is_zero() for a in (z, g2, g3)):
        rest = balls(error)
    value = (1 + sum(terms.values()) + rest) / z**2
    slope = (sum((2 * k - 2) * term for k, term in terms.items()) - 2 + rest) / z**3

    for _ in range(halvings):
        tangent = (6 * value**2 - g2 / 2) / slope
        doubled = tangent**2 / 4 - 2 * value
        slope = tangent * (value - doubled) - slope
        value = doubled
    return value, slope


class _Weierstrass(Special):
    """What the function and its derivative share."""

    arities = (3,)
    is_single_valued = True
    has_first_order_equation = False
    has_laurent_series = True

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        raise Pole("Weierstrass's function has a pole at 0")


class _Function(_Weierstrass):
    name = "weierstrass_p"
    names = Names(mathematica="WeierstrassP", maple="WeierstrassP", latex="wp")

    def symbolic(self, *operands: Expression) -> Expression:
        return weierstrass_p(*operands)

    def value_at(self, *values: Ball) -> Ball:
        return weierstrass_values(*values)[0]

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return field.adjoin(WEIERSTRASS_PRIME, *arguments)

    def laurent_polynomial(self, arguments: Arguments, terms: int) -> TowerElement:
        u, g2, g3 = arguments
        total = number(1)
        for k, c in laurent_coefficients(g2, g3, terms).items():
            total += c * u ** (2 * k)
        return total / u**2


class _Derivative(_Weierstrass):
    name = "weierstrass_p_prime"
    names = Names(mathematica="WeierstrassPPrime", maple="WeierstrassPPrime")

    def symbolic(self, *operands: Expression) -> Expression:
        return weierstrass_p_prime(*operands)

    def value_at(self, *values: Ball) -> Ball:
        return weierstrass_values(*values)[1]

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return 6 * field.adjoin(WEIERSTRASS, *arguments) ** 2 - arguments[1] / 2

    def relation(self, field: DifferentialField, *arguments: TowerElement) -> Sequence[TowerElement]:
        _, g2, g3 = arguments
        p = field.adjoin(WEIERSTRASS, *arguments)
        return [-4 * p**3 + g2 * p + g3, number(0)]

    def laurent_polynomial(self, arguments: Arguments, terms: int) -> TowerElement:
        u, g2, g3 = arguments
        total = number(-2)
        for k, c in laurent_coefficients(g2, g3, terms).items():
            total += (2 * k - 2) * c * u ** (2 * k)
        return total / u**3


WEIERSTRASS = _Function()
WEIERSTRASS_PRIME = _Derivative()
FUNCTIONS = (WEIERSTRASS, WEIERSTRASS_PRIME)


class WeierstrassFunction(BuiltinFunction):
    """
    Weierstrass's function `\\wp(z; g_2, g_3)`, with `\\wp'^2 = 4 \\wp^3 - g_2 \\wp - g_3`, or its derivative.

    EXAMPLES::

        sage: from sage_aode import weierstrass_p
        sage: weierstrass_p(x, 4, 0).diff(x, 2)
        6*weierstrass_p(x, 4, 0)^2 - 2
        sage: weierstrass_p(1/2, 4, 0).n(digits=8)
        4.0502087
    """

    def __init__(self, order: int) -> None:
        self.order = order
        BuiltinFunction.__init__(self, "weierstrass_p" + "_prime" * order, nargs=3, latex_name="\\wp" + "'" * order)

    def _evalf_(self, *arguments: Any, parent: Any = None, algorithm: Any = None) -> Any:
        bits = parent.precision() if hasattr(parent, "precision") else 53
        numbers = [ComplexField(bits + 80)(a) for a in arguments]
        if not numbers[0]:
            raise ZeroDivisionError("Weierstrass's function has a pole at 0")
        value = ComplexField(bits)(weierstrass_values(*map(ComplexBallField(bits + 80), numbers))[self.order].mid())
        if any(number.imag() for number in numbers):
            return complex(value) if parent in (float, complex) else value
        return float(value.real()) if parent in (float, complex) else value.real()

    def _derivative_(self, z: Expression, g2: Expression, g3: Expression, diff_param: int = 0) -> Expression:
        if diff_param:
            raise NotImplementedError("Weierstrass's function is differentiated by its first argument only")
        return 6 * weierstrass_p(z, g2, g3) ** 2 - g2 / 2 if self.order else weierstrass_p_prime(z, g2, g3)


class WeierstrassDerivative(WeierstrassFunction):
    """
    The derivative of Weierstrass's function. It has its own class because Sage tells built-in functions apart by that.

    EXAMPLES::

        sage: from sage_aode import weierstrass_p_prime
        sage: weierstrass_p_prime(x, 4, 0).diff(x)
        6*weierstrass_p(x, 4, 0)^2 - 2
    """


weierstrass_p = WeierstrassFunction(0)
weierstrass_p_prime = WeierstrassDerivative(1)
