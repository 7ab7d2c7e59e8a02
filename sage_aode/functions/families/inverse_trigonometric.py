"""
The inverse trigonometric and hyperbolic functions.

The inverse tangent, sine and cosine and the inverse hyperbolic sine are generators, which keeps real formulas real. The
others are written by these and by logarithms.
"""

from __future__ import annotations

import math

from sage.all import QQ

from ...algebra.names import PI
from ...algebra.tower import TowerElement, number, variable
from ...runtime.errors import Pole
from ..asymptotic import Expansion, RealOn, Trend
from ..factors import is_number, sign_of
from ..field import DifferentialField
from ..kind import FROM_ONE, Arguments, Composite, Kind, LeadingTerm, Names, Neighbourhood, Ray, Turn, quotient
from ..values import Point, agree, is_negative, is_real
from .logarithm import principal_log
from .radicals import principal_root, root
from .trigonometric import TAN, sin_and_cos, tan

# The rational sines of rational multiples of pi, with those multiples.
_ARCSINES = {QQ(-1): QQ((-1, 2)), QQ((-1, 2)): QQ((-1, 6)), QQ(0): QQ(0), QQ((1, 2)): QQ((1, 6)), QQ(1): QQ((1, 2))}
_REAL_CUTS = (FROM_ONE, Ray(-1, -1))
_IMAGINARY_CUTS = (Ray(1j, 1j), Ray(-1j, -1j))


def _names(stem: str, other: str = "") -> Names:
    """Return the names of the inverse of a function."""
    return Names(
        sympy="a" + stem,
        mathematica="Arc" + stem.capitalize(),
        maple="arc" + stem,
        maxima="a" + stem,
        latex="arc" + stem,
        textbook=f"arc{stem} {other}",
    )


def _right_angle() -> TowerElement:
    return variable(PI) / 2


class _Inverse(Kind):
    """A function whose branches differ by constants, up to their sign."""

    is_elementary = True
    is_written_odd = True

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        value = lead.value()
        analytic = near.field.adjoin(self, arguments[0])
        return analytic - near.value(analytic) + self.apply(near.field, value)


class _Arctangent(_Inverse):
    name = "arctan"
    names = _names("tan")
    cuts = _IMAGINARY_CUTS
    is_angle = True
    real_on = RealOn.REAL_AXIS

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return arctan(field, arguments[0])

    def principal(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = field.reduced(arguments[0])
        if u.rational() is not None:
            return arctan(field, u)
        _require_finite_arctangent(field, u)
        return field.adjoin(self, u)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return 1 / (1 + arguments[0] ** 2)

    def tangent(self, field: DifferentialField, arguments: Arguments, halved: bool, principal: bool) -> Turn:
        (u,) = arguments
        if not halved:
            return u, number(1)
        if principal and u.rational() is None:
            return u, 1 + principal_root(field, 1 + u**2, 2)
        return u, 1 + root(field, 1 + u**2, 2)

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        if lead.order < 0:
            return _right_angle() - near.field.adjoin(self, 1 / arguments[0])
        return super().branch(near, lead, *arguments)

    def asymptotic_expansion(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        trend = z.trend()
        if trend is Trend.PLUS_INFINITY:
            return -z.inverse().taylor(self) + _right_angle()
        if trend is Trend.MINUS_INFINITY:
            return -z.inverse().taylor(self) - _right_angle()
        if trend is Trend.ZERO or z.is_real:
            return z.taylor(self)
        raise self.no_expansion()


class InverseSine(_Inverse):
    """A function with the derivative direction/sqrt(1 + sign u^2), on the principal branch of the root."""

    sign: int
    direction: int

    def cosine(self, field: DifferentialField, u: TowerElement) -> TowerElement:
        """Return that root."""
        return principal_root(field, 1 + self.sign * u**2, 2)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return self.direction / self.cosine(field, arguments[0])

    def asymptotic_expansion(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        if self.sign > 0 and z.is_real:
            return (z + (z * z + 1).power(QQ((1, 2)))).log()
        if z.trend() is Trend.ZERO:
            return z.taylor(self)
        raise self.no_expansion()


class _Arcsine(InverseSine):
    name = "arcsin"
    names = _names("sin")
    cuts = _REAL_CUTS
    sign = -1
    direction = 1
    is_angle = True

    def from_arcsine(self, angle: TowerElement) -> TowerElement:
        """Return the function, given the inverse sine of its argument."""
        return angle

    def legs(self, first: TowerElement, second: TowerElement) -> Turn:
        """Turn the argument and the other leg of the right triangle into the sine and the cosine, or back."""
        return first, second

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = arguments[0]
        if u.rational() in _ARCSINES:
            return self.from_arcsine(variable(PI) * _ARCSINES[u.rational()])
        if is_number(field, u):
            angle = self._known_angle(field, u)
            if angle is not None:
                return angle
            square = field.reduced(1 - u**2)
            if is_negative(field, square):
                # On its branch cut, systems differ about an inverse sine, and Sage has no value for an inverse cosine.
                half_tangent = field.canonical((1 - root(field, square, 2)) / u)
                return self.from_arcsine(2 * arctan(field, half_tangent))
        return field.adjoin(self, u)

    def _known_angle(self, field: DifferentialField, u: TowerElement) -> TowerElement | None:
        """Return the principal value at the sine or cosine of a number. Balls suggest it, and it is then checked."""
        if len(u.names()) != 1:
            return None
        (name,) = u.names()
        if field.kind(name) != TAN:
            return None
        point = Point(field)
        angle = field.argument(name) * u.below().degree(name)
        value = point(field.adjoin(self, u))
        if not is_real(value):
            return None
        for signed in (angle, -angle):
            right_angles = round(2 * float((value - point(signed)).real()) / math.pi)
            found = signed + right_angles * _right_angle()
            if agree(point(found), value):
                argument, _ = self.legs(*sin_and_cos(field, found))
                if argument == field.reduced(u):
                    return found
        return None

    def tangent(self, field: DifferentialField, arguments: Arguments, halved: bool, principal: bool) -> Turn:
        (u,) = arguments
        sine, cosine = self.legs(u, self.cosine(field, u))
        if halved:
            return sine, cosine + 1
        return sine, cosine


class _Arccosine(_Arcsine):
    name = "arccos"
    names = _names("cos")
    direction = -1
    is_written_odd = False

    def from_arcsine(self, angle: TowerElement) -> TowerElement:
        return _right_angle() - angle

    def legs(self, first: TowerElement, second: TowerElement) -> Turn:
        return second, first


class _HyperbolicArcsine(InverseSine):
    name = "arcsinh"
    names = _names("sinh", "arsinh")
    cuts = _IMAGINARY_CUTS
    sign = 1
    direction = 1
    real_on = RealOn.REAL_AXIS
    is_logarithmic = True

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        if not arguments[0]:
            return arguments[0]
        return field.adjoin(self, arguments[0])

    def exponential(self, field: DifferentialField, name: str) -> TowerElement:
        u = field.argument(name)
        return u + self.cosine(field, u)


ARCTAN: Kind = _Arctangent()
ARCSIN: InverseSine = _Arcsine()
ARCCOS: InverseSine = _Arccosine()
ARCSINH: InverseSine = _HyperbolicArcsine()


def arctan(field: DifferentialField, u: TowerElement) -> TowerElement:
    """
    Return an inverse tangent.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions import arctan, tan
        sage: from sage_aode.functions.field import DifferentialField
        sage: field = DifferentialField()
        sage: t = tan(field, variable("a"))
        sage: arctan(field, 2*t/(1 - t^2))
        2*a
    """
    u = field.reduced(u)
    _require_finite_arctangent(field, u)
    if u and sign_of(u) < 0:
        return -arctan(field, -u)
    if u.rational() in (0, 1):
        return u * variable(PI) / 4
    if len(u.names()) == 1 and field.kind(min(u.names())) == TAN:
        (name,) = u.names()
        multiple = max(u.degree(name), u.below().degree(name))
        angle = multiple * field.argument(name)
        tangent = TAN.at_multiple(variable(name), multiple)
        for value, inverse in ((tangent, angle), (1 / tangent, _right_angle() - angle)):
            if u == value:
                return _principal_if_number(field, inverse)
            if u == -value:
                return _principal_if_number(field, -inverse)
    return _known_arctangent(field, u) or _turned_angle(field, u) or field.adjoin(ARCTAN, u)


def _require_finite_arctangent(field: DifferentialField, u: TowerElement) -> None:
    if field.is_constant(u) and not field.reduced(1 + u**2):
        raise Pole("the inverse tangent is infinite at I and -I")


def _principal_if_number(field: DifferentialField, angle: TowerElement) -> TowerElement:
    """Move a real number by a multiple of pi, to between -pi/2 and pi/2."""
    if not is_number(field, angle):
        return angle
    half_turns = Point(field)(angle / variable(PI))
    if not is_real(half_turns):
        return angle
    return angle - half_turns.real().mid().round() * variable(PI)


def _known_arctangent(field: DifferentialField, u: TowerElement) -> TowerElement | None:
    """Return the multiple of pi/8 or pi/12 that has a tangent. A ball suggests it, and it is then checked."""
    if not is_number(field, u) or not all(map(field.degree, u.names())):
        return None
    point = Point(field)
    value = point(u).arctan()
    if not is_real(value):
        return None
    for parts in (8, 12):
        angle = variable(PI) * round(parts * float(value.real()) / math.pi) / parts
        is_near = agree(point(angle), value) and angle not in (_right_angle(), -_right_angle())
        if is_near and not field.reduced(tan(field, angle) - u):
            return angle
    return None


def _turned_angle(field: DifferentialField, u: TowerElement) -> TowerElement | None:
    """Return the angle a + k pi/4, if a real number is its tangent, written in the tangent of a."""
    tangents = [name for name in u.names() if field.kind(name) == TAN]
    if len(tangents) != 1 or not is_number(field, u):
        return None
    (name,) = tangents
    point = Point(field)
    value = point(u).arctan()
    if not is_real(value):
        return None
    multiple = max(u.degree(name), u.below().degree(name))
    for signed in (multiple * field.argument(name), -multiple * field.argument(name)):
        angle = signed + variable(PI) * round(4 * float((value - point(signed)).real()) / math.pi) / 4
        if agree(point(angle), value) and not field.reduced(tan(field, angle) - u):
            return angle
    return None


def _arccot(field: DifferentialField, u: TowerElement) -> TowerElement:
    if not field.reduced(u):
        return _right_angle()
    return ARCTAN.principal(field, 1 / u)


def _arccosh(field: DifferentialField, u: TowerElement) -> TowerElement:
    return principal_log(field, u + principal_root(field, u + 1, 2) * principal_root(field, u - 1, 2))


def _arctanh(field: DifferentialField, u: TowerElement) -> TowerElement:
    return (principal_log(field, 1 + u) - principal_log(field, 1 - u)) / 2


def _arccoth(field: DifferentialField, u: TowerElement) -> TowerElement:
    return _arctanh(field, quotient(number(1), field.reduced(u), "the formula for arccoth"))


# Maple and many textbooks take the inverse cotangent between 0 and pi, and Sage between -pi/2 and pi/2.
_ARCCOT_NAMES = Names(sympy="acot", mathematica="ArcCot", maxima="acot")
ARCCOT = Composite("arccot", _ARCCOT_NAMES, _arccot, lambda z: (1 / z).arctan(), is_elementary=True)
ARCCOSH = Composite("arccosh", _names("cosh", "arcosh"), _arccosh, cuts=(Ray(1, -1),), is_elementary=True)
ARCTANH = Composite("arctanh", _names("tanh", "artanh"), _arctanh, cuts=_REAL_CUTS, is_elementary=True)
ARCCOTH = Composite("arccoth", _names("coth", "arcoth"), _arccoth, lambda z: (1 / z).arctanh(), is_elementary=True)

FUNCTIONS = (ARCTAN, ARCSIN, ARCCOS, ARCSINH, ARCCOT, ARCCOSH, ARCTANH, ARCCOTH)
