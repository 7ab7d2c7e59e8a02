"""
Jacobi's elliptic functions of an argument u and the parameter m, which is the square of the modulus k.

The amplitude am inverts the elliptic integral F. Its sine is sn, its cosine cn, and its derivative dn. So

    sn' = cn dn,    cn' = -sn dn,    dn' = -m sn cn,    cn^2 = 1 - sn^2,    dn^2 = 1 - m sn^2.

These four are generators, and the nine other functions are their quotients. For m = 0 and m = 1 all are elementary.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import sage.all
from sage.all import SR

from ...algebra.names import PI
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball, Expression
from ..factors import is_number, sign_of
from ..field import DifferentialField
from ..kind import Arguments, Composite, Function, Names, Turn, quotient
from ..values import Point, is_finite, is_negative, is_real, unbounded
from .elliptic import ELLIPTIC_F, delta
from .exponential import EXP
from .inverse_trigonometric import ARCTAN
from .special import Special
from .trigonometric import sin_and_cos


class Triple(NamedTuple):
    """The functions sn, cn and dn of one argument, as elements or as balls."""

    sn: Any
    cn: Any
    dn: Any


def jacobi_values(u: Ball, m: Ball) -> Triple:
    """
    Return balls that hold sn, cn and dn. They are real if the arguments are.

    EXAMPLES::

        sage: from sage_aode.functions.families.jacobi import jacobi_values
        sage: [value.real().mid().n(digits=6) for value in jacobi_values(CBF(1), CBF(2))]
        [0.672102, 0.740459, 0.310738]
    """
    if not (is_finite(u) and is_finite(m)):
        return Triple(*[unbounded(u.parent())] * 3)
    if m.is_zero():
        return Triple(u.sin(), u.cos(), u.parent().one())
    if (m - 1).is_zero():
        return Triple(u.tanh(), 1 / u.cosh(), 1 / u.cosh())

    # The periods have cuts where m is real and outside (0, 1). Jacobi's transformations lead away from those.
    if m.real() > 1:
        k = m.sqrt()
        sn, cn, dn = _by_theta_functions(k * u, 1 / m)
        values = Triple(sn / k, dn, cn)
    elif m.real() < 0:
        k = (1 - m).sqrt()
        sn, cn, dn = _by_theta_functions(k * u, m / (m - 1))
        values = Triple(sn / (k * dn), cn / dn, 1 / dn)
    else:
        values = _by_theta_functions(u, m)
    if u.imag().is_zero() and m.imag().is_zero():
        return Triple(*(u.parent()(value.real()) for value in values))
    return values


def _by_theta_functions(u: Ball, m: Ball) -> Triple:
    balls = u.parent()
    quarter_period = m.elliptic_k()
    tau = balls(0, 1) * (1 - m).elliptic_k() / quarter_period
    first, second, third, fourth = (u / (2 * quarter_period)).jacobi_theta(tau)
    _, second_0, third_0, fourth_0 = balls.zero().jacobi_theta(tau)
    sn = third_0 * first / (second_0 * fourth)
    cn = fourth_0 * second / (second_0 * fourth)
    dn = fourth_0 * third / (third_0 * fourth)
    return Triple(sn, cn, dn)


def _amplitude_value(u: Ball, m: Ball) -> Ball:
    """
    Return the angle of cn + i sn that is continuous along the real line.

    For m < 1 it stays within a right angle of pi u/(2 K), and else within a right angle of 0.
    """
    balls = u.parent()
    if m.real() < 1:
        mean = balls.pi() * u / (2 * m.elliptic_k())
    elif m.real() >= 1:
        mean = balls.zero()
    else:
        return unbounded(balls)
    sn, cn, _ = jacobi_values(u, m)
    sine = sn * mean.cos() - cn * mean.sin()
    cosine = cn * mean.cos() + sn * mean.sin()
    return mean + 2 * (sine / (1 + cosine)).arctan()


def _integrated_angle(field: DifferentialField, u: TowerElement, m: TowerElement) -> TowerElement | None:
    """Return the angle whose elliptic integral F is u, if u is written so."""
    for sign in (1, -1):
        name = (sign * u).single_name()
        if field.kind(name) == ELLIPTIC_F and field.generators[name].arguments[1] == m:
            return sign * field.argument(name)
    return None


def _known_values(field: DifferentialField, u: TowerElement, m: TowerElement) -> Triple | None:
    """Return sn, cn and dn where they are elementary."""
    if not u or not m:
        return Triple(*sin_and_cos(field, u, principal=True), number(1))
    if m == 1:
        growth = EXP.principal(field, u)
        norm = field.reduced(growth**2 + 1)
        secant = quotient(2 * growth, norm, "sech")
        return Triple(field.reduced((growth**2 - 1) / norm), secant, secant)
    angle = _integrated_angle(field, u, m)
    if angle is None:
        return None
    return Triple(*sin_and_cos(field, angle, principal=True), delta(field, angle, m))


def _names(letters: str) -> Names:
    # The textbooks' sn and dn are left out: they give the modulus as often as the parameter, and dn/dt is a derivative.
    return Names(mathematica="Jacobi" + letters.upper(), maxima="jacobi_" + letters)


class _InSage(Function):
    """One of the thirteen functions that Sage has."""

    def symbolic(self, *operands: Expression) -> Expression:
        u, m = map(SR, operands)
        # Sage compares the arguments with 0 and 1. For symbols it asks Maxima, which is slow, and fails in Sage 9.5.
        is_special = u.is_trivial_zero() or m.is_trivial_zero() or (m - 1).is_trivial_zero()
        has_symbols = bool(u.variables() or m.variables())
        return getattr(sage.all, self.name)(u, m, hold=has_symbols and not is_special)


class _Jacobi(_InSage, Special):
    """What sn, cn and dn share."""

    arities = (2,)
    is_single_valued = True
    has_first_order_equation = False
    # Its place in a Triple.
    position: int

    def value_at(self, *values: Ball) -> Ball:
        return jacobi_values(*values)[self.position]

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u, m = map(field.reduced, arguments)
        known = _known_values(field, u, m)
        if known is not None:
            return known[self.position]
        if not self.is_odd and sign_of(u) < 0:
            u = -u
        return super().apply(field, u, m)


class _Sine(_Jacobi):
    name = "jacobi_sn"
    names = _names("sn")
    position = 0
    is_odd = True

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return field.adjoin(JACOBI_CN, *arguments) * field.adjoin(JACOBI_DN, *arguments)


class _Cosine(_Jacobi):
    name = "jacobi_cn"
    names = _names("cn")
    position = 1

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return -field.adjoin(JACOBI_SN, *arguments) * field.adjoin(JACOBI_DN, *arguments)

    def relation(self, field: DifferentialField, *arguments: TowerElement) -> Sequence[TowerElement]:
        return [field.adjoin(JACOBI_SN, *arguments) ** 2 - 1, number(0)]


class _Delta(_Jacobi):
    name = "jacobi_dn"
    names = _names("dn")
    position = 2

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return -arguments[1] * field.adjoin(JACOBI_SN, *arguments) * field.adjoin(JACOBI_CN, *arguments)

    def relation(self, field: DifferentialField, *arguments: TowerElement) -> Sequence[TowerElement]:
        return [arguments[1] * field.adjoin(JACOBI_SN, *arguments) ** 2 - 1, number(0)]


class _Amplitude(_InSage, Special):
    name = "jacobi_am"
    names = Names(mathematica="JacobiAmplitude", maxima="jacobi_am")
    arities = (2,)
    is_odd = True
    is_angle = True

    def value_at(self, *values: Ball) -> Ball:
        return _amplitude_value(*values)

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u, m = map(field.reduced, arguments)
        if not m:
            return u
        if u and m == 1:
            return 2 * ARCTAN.principal(field, EXP.principal(field, u)) - variable(PI) / 2
        angle = _integrated_angle(field, u, m)
        # For m > 1 the amplitude swings, and inverts F only near 0.
        is_monotonic = is_number(field, m) and is_negative(field, m - 1)
        if angle is not None and is_monotonic and is_number(field, angle) and is_real(Point(field)(angle)):
            return angle
        return super().apply(field, u, m)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return field.adjoin(JACOBI_DN, *arguments)

    def tangent(self, field: DifferentialField, arguments: Arguments, halved: bool, principal: bool) -> Turn:
        sine, cosine = field.adjoin(JACOBI_SN, *arguments), field.adjoin(JACOBI_CN, *arguments)
        if halved:
            return sine, cosine + 1
        return sine, cosine


JACOBI_SN = _Sine()
JACOBI_CN = _Cosine()
JACOBI_DN = _Delta()
JACOBI_AM = _Amplitude()


def jacobi_functions(field: DifferentialField, u: TowerElement, m: TowerElement) -> Triple:
    """
    Return sn, cn and dn in a field.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions import jacobi_functions
        sage: from sage_aode.functions.field import DifferentialField
        sage: field, m = DifferentialField(), variable("m")
        sage: sn, cn, dn = jacobi_functions(field, variable(X), m)
        sage: field.reduced(field.derivative(sn, X)^2 - (1 - sn^2)*(1 - m*sn^2))
        0
    """
    return Triple(*(kind.apply(field, u, m) for kind in (JACOBI_SN, JACOBI_CN, JACOBI_DN)))


def _above_and_below(letters: str, triple: Triple) -> tuple[Any, Any]:
    """In Glaisher's notation, pq is pn/qn, where nn is 1."""
    by_letter = {"s": triple.sn, "c": triple.cn, "d": triple.dn, "n": 1}
    return by_letter[letters[0]], by_letter[letters[1]]


def jacobi_function(field: DifferentialField, letters: str, u: TowerElement, m: TowerElement) -> TowerElement:
    """
    Return one of the twelve functions, by its two letters.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.families.jacobi import jacobi_function
        sage: from sage_aode.functions.field import DifferentialField
        sage: jacobi_function(DifferentialField(), "cd", variable("u"), number(1))
        1
    """
    above, below = _above_and_below(letters, jacobi_functions(field, u, m))
    return quotient(above, below, "jacobi_" + letters)


class _Quotient(_InSage, Composite):
    """One of the nine functions that are quotients of 1, sn, cn and dn."""


def _glaisher(letters: str) -> Composite:
    def principal(field: DifferentialField, u: TowerElement, m: TowerElement) -> TowerElement:
        return jacobi_function(field, letters, u, m)

    def value(u: Ball, m: Ball) -> Ball:
        above, below = _above_and_below(letters, jacobi_values(u, m))
        return above / below

    return _Quotient("jacobi_" + letters, _names(letters), principal, value, arities=(2,), is_single_valued=True)


def _in_maple(function: Function) -> Composite:
    """Maple's functions take the modulus."""
    name = "Jacobi" + function.name.removeprefix("jacobi_").upper()

    def principal(field: DifferentialField, u: TowerElement, k: TowerElement) -> TowerElement:
        return function.principal(field, u, k**2)

    return Composite(name, Names(maple=name), principal, arities=(2,), is_in_sage=False)


_QUOTIENTS = tuple(map(_glaisher, ("ns", "nc", "nd", "sc", "sd", "cs", "cd", "ds", "dc")))
_IN_SAGE: tuple[Function, ...] = (JACOBI_SN, JACOBI_CN, JACOBI_DN, JACOBI_AM, *_QUOTIENTS)

FUNCTIONS = (*_IN_SAGE, *map(_in_maple, _IN_SAGE))
