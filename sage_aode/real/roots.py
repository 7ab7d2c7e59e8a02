"""The real roots of a polynomial whose coefficients are real constants, and the angles that have a given tangent."""

from __future__ import annotations

from contextlib import suppress
from math import gcd, pi

from sage.all import AA, QQ, QQbar

from ..algebra.names import PI
from ..algebra.tower import TowerElement, number, variable
from ..functions import ARCTAN, EXP, Radical, factorization, is_number, principal_log, principal_root, root, tan
from ..functions.polynomial_roots import algebraic_number, coefficients, vanishes
from ..functions.values import Point
from ..runtime.budget import spend
from .constants import RealConstants, Unproved

# The field knows the tangent of a multiple of pi with one of these denominators.
_KNOWN_ANGLES = (8, 12)


def real_roots(constants: RealConstants, p: TowerElement, name: str) -> list[TowerElement] | None:
    """
    Return all real roots of an irreducible polynomial, or None if no formula for them is known.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.constants import RealConstants
        sage: from sage_aode.real.roots import real_roots
        sage: E = Example()
        sage: [E.show(real_roots(RealConstants(E.field), E(p), E.x)) for p in ("x^4 - pi", "x^2 + a^2")]
        [[pi^(1/4), -pi^(1/4)], []]
    """
    field = constants.field
    a = coefficients(p, name)
    for coefficient in a:
        constants.require_real(coefficient)
    step = gcd(*(k for k, coefficient in enumerate(a) if coefficient))
    powers = _of_low_degree(constants, a[::step])
    if powers is not None:
        return [z for value in powers for z in _roots_of_constant(constants, value, step)]
    rationals = [coefficient.rational() for coefficient in a]
    if None in rationals:
        return None
    spend(10 * len(a) ** 3)
    return [algebraic_number(field, QQbar(z)) for z in QQ["z"](rationals).roots(AA, multiplicities=False)]


def _of_low_degree(constants: RealConstants, a: list[TowerElement]) -> list[TowerElement] | None:
    field = constants.field
    if len(a) == 2:
        return [field.canonical(-a[0] / a[1])]
    if len(a) > 3:
        return None
    discriminant = field.reduced(a[1] ** 2 - 4 * a[0] * a[2])
    roots = _roots_of_constant(constants, discriminant, 2)
    return [field.canonical((z - a[1]) / (2 * a[2])) for z in roots]


def _roots_of_constant(constants: RealConstants, value: TowerElement, n: int) -> list[TowerElement]:
    """Return the real roots of order n."""
    if n == 1:
        return [value]
    sign = constants.sign(value)
    if sign == 0:
        return [0 * value]
    if n % 2 == 1:
        return [sign * _positive_root(constants, sign * value, n)]
    if sign < 0:
        return []
    positive = _positive_root(constants, value, n)
    return [positive, -positive]


def _positive_root(constants: RealConstants, value: TowerElement, n: int) -> TowerElement:
    """The field's own root is the simplest one. It serves if it is real and its sign is known."""
    field = constants.field
    with suppress(Unproved):
        simplest = root(field, value, n)
        return constants.sign(simplest) * simplest
    return principal_root(field, value, n)


def real_log(constants: RealConstants, value: TowerElement) -> TowerElement:
    """
    Return the logarithm of a positive constant, with its exponentials and roots taken out.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.constants import RealConstants
        sage: from sage_aode.real.roots import real_log
        sage: E = Example()
        sage: E.show(real_log(RealConstants(E.field), E("exp(pi)*sqrt(3)")))
        pi + 1/2*log(3)
    """
    field = constants.field
    value = field.reduced(value)
    total = number(0)
    for p, exponent in factorization(value)[1]:
        name = p.single_name()
        kind = field.kind(name)
        if kind == EXP or isinstance(kind, Radical):
            constants.require_real(p)
            value /= p**exponent
            argument = field.argument(name)
            total += exponent * (argument if kind == EXP else real_log(constants, argument) / field.degree(name))
    return total + principal_log(field, value)


def angle_with_tangent(constants: RealConstants, value: TowerElement) -> TowerElement:
    """
    Return the principal inverse tangent; as a multiple of pi, if a ball suggests one and the tangent confirms it.

    The angles with the tangents z, -z and 1/z come in terms of one generator, so that their differences simplify.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.constants import RealConstants
        sage: from sage_aode.real.roots import angle_with_tangent
        sage: E = Example()
        sage: E.show(angle_with_tangent(RealConstants(E.field), E("1 - sqrt(2)")))
        -1/8*pi
    """
    field = constants.field
    value = field.canonical(value)
    if is_number(field, value) and value.rational() is None:
        turns = float(Point(field)(value).real().arctan().mid()) / pi
        for denominator in _KNOWN_ANGLES:
            k = round(turns * denominator)
            is_close = abs(turns * denominator - k) < 1e-9 and 2 * abs(k) < denominator
            angle = variable(PI) * QQ((k, denominator))
            if is_close and vanishes(field, tan(field, angle) - value):
                return angle
    sign = constants.sign(value)
    if sign == 0:
        return number(0)
    size = sign * value
    inverse = field.canonical(1 / size)
    for name, generator in field.of_kind(ARCTAN):
        if not field.reduced(generator.argument - size):
            return sign * variable(name)
        if not field.reduced(generator.argument - inverse):
            return sign * (variable(PI) / 2 - variable(name))
    return sign * ARCTAN.principal(field, size)
