"""
Inverse tangents without jumps.

The principal value of arctan(A/B) jumps by pi where B changes its sign, while a solution goes on with the continuous
argument of B + i A. That argument is a sum of inverse tangents whose own arguments have no such poles:

- Turning B + i A by a right angle, or halving its angle, may be enough.
- For polynomials A and B, Euclid's algorithm gives inverse tangents of polynomials (Rioboo).
- If they are linear in tan(v), then B + i A winds once for each half turn of v. So its argument is v or -v, plus the
  inverse tangent of a bounded function (Jeffrey and Rich).
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...algebra.decomposition import degree_of
from ...algebra.names import INNER, is_constant
from ...algebra.tower import TowerElement, number, variable
from ...algebra.univariate import inverse_modulo
from ...functions import ARCTAN, TAN, Radical, factorization, is_number, principal_root, root
from ...functions.field import DifferentialField
from ...functions.rewriting import expressed_in
from ...real.definite import changing_poles, constant_sign

# Beyond this degree, Euclid's algorithm gives more terms than anyone would read.
_MAX_DEGREE = 12


class Winding(NamedTuple):
    """The function (a t + b)/(c t + d) of the ``tangent`` t of an ``angle``."""

    angle: TowerElement
    tangent: TowerElement
    a: TowerElement
    b: TowerElement
    c: TowerElement
    d: TowerElement

    def slope(self) -> TowerElement:
        """Return the derivative by t at 0, or by -1/t at infinity. It has the sign of the derivative everywhere."""
        return (self.a * self.d - self.b * self.c) / (self.d or self.c) ** 2


def as_winding(field: DifferentialField, u: TowerElement) -> Winding | None:
    """
    Write a function as one of degree 1 in the tangent of a multiple of an angle, if it is such.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.arctangents import as_winding
        sage: E = Example()
        sage: winding = as_winding(E.field, E("3*sin(x)/cos(x) + 1"))
        sage: E.show([winding.angle, winding.slope()])
        [x, 3]
    """
    for name in reversed(field.functions(u)):
        if field.kind(name) != TAN or field.kernels(u, name) != [name]:
            continue
        multiple = degree_of(u, name)
        tangent = TAN.at_multiple(variable(name), multiple)
        outer = expressed_in(field, u, name, tangent)
        if outer is not None:
            entries = [part.coefficient(INNER, k) for part in (outer.cleared(), outer.below()) for k in (1, 0)]
            return Winding(multiple * field.argument(name), tangent, *entries)
    return None


def continuous_angles(field: DifferentialField, u: TowerElement) -> list[TowerElement]:
    """
    Return functions without jumps that have the derivative of arctan(u). There may be none.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.arctangents import continuous_angles
        sage: E = Example()
        sage: E.show(continuous_angles(E.field, E("1/x")))
        [-arctan(x)]
    """
    for method in (_turned, _winding, _halved, _by_euclid):
        found = list(method(field, u))
        if found:
            return found
    return []


def _angle(field: DifferentialField, u: TowerElement) -> TowerElement | None:
    """Return arctan(u) if it does not jump; a constant is dropped."""
    forms = [field.reduced(u)]
    if any(map(field.degree, field.functions(u))):
        forms.append(field.canonical(u))
    for form in sorted(forms, key=field.size):
        if field.is_constant(form):
            return number(0)
        if not changing_poles(field, form):
            return field.adjoin(ARCTAN, form)
    return None


def _turned(field: DifferentialField, u: TowerElement) -> Iterator[TowerElement]:
    """Use arctan(u) = pi/2 - arctan(1/u)."""
    angle = _angle(field, 1 / u)
    if angle is not None:
        yield -angle


def _halved(field: DifferentialField, u: TowerElement) -> Iterator[TowerElement]:
    """If 1 + u^2 is a square n^2, the tangent of half the angle is u/(1 + n); likewise for the turned angle."""
    if not any(map(field.degree, field.functions(u))):
        return
    radicands = [field.argument(name) for name in u.names() if field.kind(name) == Radical(2)]
    for tangent, sign in ((u, 1), (1 / u, -1)):
        square = field.canonical(1 + tangent**2)
        _, factors = factorization(square)
        is_free = [k % 2 == 0 or field.is_constant(p) or p in radicands or -p in radicands for p, k in factors]
        if not all(is_free):
            continue
        secant = root(field, square, 2)
        for signed in (secant, -secant):
            angle = _angle(field, tangent / (1 + signed))
            if angle is not None:
                yield 2 * sign * angle


def _winding(field: DifferentialField, u: TowerElement) -> Iterator[TowerElement]:
    """Yield the forms of Jeffrey and Rich."""
    winding = as_winding(field, u)
    if winding is None:
        return
    slope = field.canonical(winding.slope())
    direction = number(constant_sign(field, slope))
    if not direction:
        if not field.is_constant(slope):
            return
        # The direction depends on the parameters.
        direction = field.canonical(principal_root(field, field.reduced(slope**2), 2) / slope)
    for bounded in _bounded_parts(field, winding, direction):
        angle = _angle(field, bounded.substitute({INNER: winding.tangent}))
        if angle is not None:
            yield direction * winding.angle + angle


def _bounded_parts(field: DifferentialField, winding: Winding, direction: TowerElement) -> Iterator[TowerElement]:
    """
    Yield the tangent of arctan(u) - direction v - offset, for some constant offsets.

    With t = tan(v), the point B + i A is a real multiple of p exp(i v) + q exp(-i v). If the direction is 1, then p is
    the larger, so the difference stays within a right angle of the argument of p. That offset always serves.
    """
    _, _, a, b, c, d = winding
    above, below = a * variable(INNER) + b, c * variable(INNER) + d
    t = direction * variable(INNER)
    real, imaginary = field.reduced(below + above * t), field.reduced(above - below * t)
    offsets = [(d + direction * a, b - direction * c)]
    if all(is_number(field, entry) for entry in (a, b, c, d)):
        offsets += [(number(1), number(0)), (number(0), number(1)), (d, b)]
    found = []
    for cosine, sine in offsets:
        top = field.reduced(imaginary * cosine - real * sine)
        bottom = field.reduced(real * cosine + imaginary * sine)
        if top and bottom:
            # The roots of numbers cancel best if the numerator is monic. To move them all above would bring in poles.
            lead = top.leading_coefficient(INNER)
            found.append(field.canonical(top / lead) / field.canonical(bottom / lead))
    yield from dict.fromkeys(found)


def _by_euclid(field: DifferentialField, u: TowerElement) -> Iterator[TowerElement]:
    """Yield Rioboo's form for each name in which u is a rational function."""
    for name in field.by_age(name for name in u.names() if not is_constant(name)):
        if field.degree(name) or degree_of(u, name) > _MAX_DEGREE:
            continue
        angles = [_angle_of_polynomial(field, p, name) for p in _rioboo(u, name)]
        if not any(angle is None for angle in angles):
            yield sum((angle for angle in angles if angle is not None), number(0))


def _rioboo(u: TowerElement, name: str) -> list[TowerElement]:
    """
    Return polynomials whose inverse tangents add up to that of a rational function, but for a constant.

    If B D - A C = 1, then (B + i A) (C - i D) = A D + B C - i. So arctan(A/B) = arctan(A D + B C) + arctan(D/C).
    """
    found = []
    while u.below().involves(name):
        if u.degree(name) < u.below().degree(name):
            u = -1 / u
            continue
        a, b = u.fraction(name)
        d = inverse_modulo(b % a, a)
        c = (b * d - 1) // a
        found.append(u.field(a * d + b * c))
        u = u.field(d) / u.field(c)
    return [*found, u]


def _angle_of_polynomial(field: DifferentialField, p: TowerElement, name: str) -> TowerElement | None:
    """Return arctan(p) without jumps. A polynomial of odd degree in a tangent winds as the tangent or its opposite."""
    angle = _angle(field, p)
    if angle is not None or field.kind(name) != TAN:
        return angle
    if p.degree(name) == 1:
        return min(_winding(field, p), key=field.size, default=None)
    sign = constant_sign(field, p.leading_coefficient(name))
    t = sign * variable(name)
    angle = _angle(field, (p - t) / (1 + p * t))
    if not sign or angle is None:
        return None
    return sign * field.argument(name) + angle
