"""
Weierstrass's function p(z; g2, g3) and its derivative, with p'^2 = 4 p^3 - g2 p - g3.

Sage has no symbolic function for them, so this module makes those too.

At its pole, p = (1 + c_2 z^4 + c_3 z^6 + ...)/z^2 with c_2 = g2/20, c_3 = g3/28, and, from p'' = 6 p^2 - g2/2,

    c_k = 3 (c_2 c_(k-2) + ... + c_(k-2) c_2) / ((2 k + 1) (k - 3)).

If |g2 z^4| <= 4^-4 and |g3 z^6| <= 4^-6, then |c_k z^(2k)| <= 3/64^k by induction. That bounds the error of a
numerical value near 0, and the duplication formula leads from there to any point.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from math import factorial
from typing import Any

from sage.all import SR, ComplexBallField, unsigned_infinity
from sage.structure.element import parent as parent_of
from sage.symbolic.function import BuiltinFunction

from ...algebra.tower import TowerElement, number
from ...algebra.types import Ball, Expression
from ...runtime.errors import Pole
from ..field import DifferentialField
from ..inexact import as_enclosure, as_float, is_rigorous, precision_of
from ..kind import Arguments, Names, quotient
from ..values import is_finite, unbounded
from .exponential import EXP
from .radicals import real_root
from .special import Special
from .trigonometric import sin_and_cos

# By the bound above, each term of the series gives this many bits.
_BITS_PER_TERM = 6
# The duplication formula loses bits, the more the farther the point is. A value is tried with so many to spare.
_GUARD_BITS = (80, 400, 2000)
# Once for each function, Maxima gets a rule that never applies, but whose test raises an error at the pole.
_MAXIMA_RULE = (
    "if {name}_has_rule # true then ("
    'matchdeclare({name}_z, lambda([z], if z = 0 then error("{name} has a pole at 0") else false)), '
    "matchdeclare([{name}_g2, {name}_g3], true), "
    "tellsimp({name}({name}_z, {name}_g2, {name}_g3), 0), "
    "{name}_has_rule: true)"
)
_POLE = "Weierstrass's function has a pole at 0"
# The last few arguments of the symbolic functions, with their values.
_RECENT: deque[tuple[list[Ball], tuple[Ball, Ball]]] = deque(maxlen=8)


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


def laurent_polynomial(z: Any, g2: Any, g3: Any, count: int, order: int) -> Any:
    """Return the series of p with the coefficients before c_count, or for the order 1, its derivative."""
    total = 0
    for k, c in {0: 1, **laurent_coefficients(g2, g3, count)}.items():
        exponent = 2 * k - 2
        total += c * exponent**order * z ** (exponent - order)
    return total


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


def degenerate_weierstrass(
    field: DifferentialField, u: TowerElement, g2: TowerElement, g3: TowerElement
) -> tuple[TowerElement, TowerElement]:
    """
    Return p and p' if 4 t^3 - g2 t - g3 has a multiple root c. Then p = -2 c + w^2 and w' = 3 c - w^2.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.families.weierstrass import degenerate_weierstrass
        sage: from sage_aode.functions.field import DifferentialField
        sage: degenerate_weierstrass(DifferentialField(), number(2), number(0), number(0))
        (1/4, -1/4)
    """
    if not g2:
        return field.reduced(1 / u**2), field.reduced(-2 / u**3)
    c = field.canonical(-3 * g3 / (2 * g2))
    # Both w = k cot(k u) and w = k coth(k u) are even in k, so either root serves.
    k, is_periodic = real_root(field, 3 * c)
    if is_periodic:
        odd, even = sin_and_cos(field, k * u, principal=True)
    else:
        growth = EXP.principal(field, 2 * k * u)
        odd, even = growth - 1, growth + 1
    w = quotient(k * even, field.reduced(odd), "Weierstrass's function")
    return field.reduced(w**2 - 2 * c), field.reduced(2 * w * (3 * c - w**2))


class _Weierstrass(Special):
    """What the function and its derivative share."""

    arities = (3,)
    is_single_valued = True
    has_first_order_equation = False
    has_laurent_series = True
    # The order of the derivative.
    order: int

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        raise Pole(_POLE)

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u, g2, g3 = map(field.reduced, arguments)
        if u and not field.reduced(g2**3 - 27 * g3**2):
            return degenerate_weierstrass(field, u, g2, g3)[self.order]
        return super().apply(field, *arguments)


class _Function(_Weierstrass):
    name = "weierstrass_p"
    names = Names(mathematica="WeierstrassP", maple="WeierstrassP", latex="wp")
    order = 0

    def symbolic(self, *operands: Expression) -> Expression:
        return weierstrass_p(*operands)

    def value_at(self, *values: Ball) -> Ball:
        return weierstrass_values(*values)[0]

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return field.adjoin(WEIERSTRASS_PRIME, *arguments)

    def laurent_polynomial(self, arguments: Arguments, terms: int) -> TowerElement:
        u, g2, g3 = arguments
        return laurent_polynomial(u, g2, g3, terms, order=0)


class _Derivative(_Weierstrass):
    name = "weierstrass_p_prime"
    names = Names(mathematica="WeierstrassPPrime", maple="WeierstrassPPrime")
    order = 1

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
        return laurent_polynomial(u, g2, g3, terms, order=1)


WEIERSTRASS = _Function()
WEIERSTRASS_PRIME = _Derivative()
FUNCTIONS = (WEIERSTRASS, WEIERSTRASS_PRIME)


class _SymbolicWeierstrass(BuiltinFunction):
    """
    The function or its derivative in the symbolic ring.

    Each has its own class without arguments, since Sage tells built-in functions apart by that, and unpickles them so.
    """

    # The order of the derivative.
    order: int

    def __init__(self) -> None:
        name = FUNCTIONS[self.order].name
        BuiltinFunction.__init__(self, name, nargs=3, latex_name="\\wp" + "'" * self.order)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        fields = [parent_of(a) for a in arguments if is_rigorous(parent_of(a))]
        if fields and len(arguments) == 3 and not any(SR(a).variables() for a in arguments):
            return self._evalf_(*arguments, parent=min(fields, key=precision_of))
        return BuiltinFunction.__call__(self, *arguments, **options)

    def _method_arguments(self, *arguments: Any) -> tuple[Any, ...]:
        # To get a ball, Sage converts what this returns, and calls the function with that.
        return arguments

    def _eval_(self, z: Expression, g2: Expression, g3: Expression) -> Expression | None:
        if SR(z).is_trivial_zero():
            return SR(unsigned_infinity)
        return None

    def _evalf_(self, *arguments: Any, parent: Any = None, algorithm: Any = None) -> Any:
        bits = precision_of(parent)
        for guard_bits in _GUARD_BITS:
            balls = [_as_ball(a, bits + guard_bits) for a in arguments]
            if balls[0].is_zero():
                raise Pole(_POLE)
            value = _recent_values(balls)[self.order]
            if is_finite(value) and value.accuracy() >= bits:
                break
        if not is_finite(value):
            raise ValueError(f"{self.name()} was not bounded there: the point is too large, or too close to a pole")
        if is_rigorous(parent):
            return as_enclosure(value, parent)
        return as_float(value, parent, value.imag().is_zero())

    def _derivative_(self, z: Expression, g2: Expression, g3: Expression, diff_param: int = 0) -> Expression:
        if diff_param:
            raise NotImplementedError("Weierstrass's function is differentiated by its first argument only")
        if self.order == 0:
            return weierstrass_p_prime(z, g2, g3)
        return 6 * weierstrass_p(z, g2, g3) ** 2 - g2 / 2

    def _series_(self, *arguments: Any, var: Expression, at: Expression, order: int, options: int = 0) -> Expression:
        """Compose the series of the first argument with that of Laurent, or of Taylor, at its value."""
        z, g2, g3 = map(SR, arguments)
        if g2.has(var) or g3.has(var):
            raise NotImplementedError("Weierstrass's function is expanded in its first argument only")
        centre = z.series(var == at, 1).truncate().subs({var: at})
        terms = max(int(order), 1)
        if centre.is_trivial_zero():
            return laurent_polynomial(z, g2, g3, terms // 2 + 3, self.order).series(var == at, order)
        # Symbols stand for the values at the centre, since Sage would ask for the series of those too.
        p, slope = SR.symbol(), SR.symbol()
        derivative = (p, slope)[self.order]
        total = derivative
        for k in range(1, terms):
            derivative = (derivative.diff(p) * slope + derivative.diff(slope) * (6 * p**2 - g2 / 2)).expand()
            total += derivative * (z - centre) ** k / factorial(k)
        values = {p: weierstrass_p(centre, g2, g3), slope: weierstrass_p_prime(centre, g2, g3)}
        return total.series(var == at, order).subs(values)

    def _maxima_init_evaled_(self, *arguments: Any) -> str:
        """Tell Maxima of the pole. It finds limits and Taylor series as if an unknown function had none."""
        name = self.name()
        operands = ", ".join(SR(a)._maxima_init_() for a in arguments)
        return f"({_MAXIMA_RULE.format(name=name)}, {name}({operands}))"


def _recent_values(balls: list[Ball]) -> tuple[Ball, Ball]:
    """A formula often holds the function and its derivative many times, with the same arguments."""
    for known, values in list(_RECENT):
        if all(a.parent() is b.parent() and a.identical(b) for a, b in zip(known, balls)):
            return values
    values = weierstrass_values(*balls)
    _RECENT.appendleft((balls, values))
    return values


def _as_ball(value: Any, bits: int) -> Ball:
    if isinstance(value, complex):
        return ComplexBallField(bits)(value.real, value.imag)
    return ComplexBallField(bits)(value)


class WeierstrassFunction(_SymbolicWeierstrass):
    """
    Weierstrass's function `\\wp(z; g_2, g_3)`, with `\\wp'^2 = 4 \\wp^3 - g_2 \\wp - g_3`.

    At its pole 0 it is infinite. There ``series`` gives the Laurent series, and Maxima's ``taylor`` raises an error.

    EXAMPLES::

        sage: from sage_aode import weierstrass_p
        sage: weierstrass_p(x, 4, 0).diff(x, 2)
        6*weierstrass_p(x, 4, 0)^2 - 2
        sage: weierstrass_p(1/2, 4, 0).n(digits=8)
        4.0502087
        sage: weierstrass_p(x, 0, 1).series(x, 6)
        1*x^(-2) + 1/28*x^4 + Order(x^6)
    """

    order = 0


class WeierstrassDerivative(_SymbolicWeierstrass):
    """
    The derivative of Weierstrass's function.

    EXAMPLES::

        sage: from sage_aode import weierstrass_p_prime
        sage: weierstrass_p_prime(x, 4, 0).diff(x)
        6*weierstrass_p(x, 4, 0)^2 - 2
    """

    order = 1


weierstrass_p = WeierstrassFunction()
weierstrass_p_prime = WeierstrassDerivative()
