"""
Motions y'^2 = P(y) with a cubic or a quartic that has no multiple zero.

Let P = p0 + p1 z + ... + p4 z^4 in z = y - y0. Weierstrass's formula is

    z = (p1 s/2 + p0 p3/4 - y0' s') / (2 s^2 - p0 p4/2),

where s has a pole at the start, and solves s'^2 = 4 s^3 + p2 s^2 + (p1 p3/4 - p0 p4) s + ..., the resolvent cubic. So s
is Weierstrass's function up to a constant, and is written by sn^2 or by cn as the cubic has three real zeros or one.

At a turning point p0 = 0, and the formula is just z = p1/(4 s). So a motion with numbers is rather taken from a turning
point that it passes, and gets a phase.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...algebra.names import Y
from ...algebra.tower import TowerElement, number, variable
from ...functions import factorization
from ...functions.polynomial_roots import coefficients, vanishes
from .constants import are_numbers, real_zeros, sign
from .even import even_solution
from .motion import Motion
from .weierstrass import RealWeierstrass, has_multiple_zero


def polynomial_solutions(motion: Motion) -> Iterator[TowerElement]:
    """
    Yield formulas for a motion, the shortest first, if its square is such a polynomial.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y'' = 6*y^2 - 8, y(0) = -2, y'(0) = 0").solve()  # indirect doctest
        particular: y = 2*jacobi_sn(2*x, 1/2)^2 - 2
    """
    field, square = motion.field, motion.square
    if field.kernels(square, Y) != [Y] or square.below().involves(Y) or square.degree(Y) not in (3, 4):
        return
    p = _around(motion, motion.position)
    if has_multiple_zero(field, _resolvent(p)):
        return

    if p[4]:
        centre = field.canonical(motion.position - p[3] / (4 * p[4]))
        e, odd, b, _, a = _around(motion, centre)
        if vanishes(field, odd):
            yield centre + even_solution(motion._replace(position=motion.position - centre), a, b, e)
    if motion.velocity and are_numbers(field, *p, motion.position):
        yield from sorted(_from_turning_points(motion), key=field.size)

    weierstrass = RealWeierstrass(field, _resolvent(p))
    s = weierstrass(weierstrass.frequency * motion.time)
    top = p[1] * s.top * s.bottom / 2 + p[0] * p[3] * s.bottom**2 / 4 - motion.velocity * s.slope
    bottom = 2 * s.top**2 - p[0] * p[4] * s.bottom**2 / 2
    yield field.reduced(motion.position + top / bottom)


def _around(motion: Motion, place: TowerElement) -> list[TowerElement]:
    """Return the five coefficients of P in y - place."""
    shifted = motion.square.substitute({Y: variable(Y) + place})
    return [motion.field.canonical(shifted.coefficient(Y, k)) for k in range(5)]


def _resolvent(p: Sequence[TowerElement]) -> list[TowerElement]:
    constant = (p[1] ** 2 * p[4] + p[0] * p[3] ** 2 - 4 * p[0] * p[2] * p[4]) / 16
    return [constant, p[1] * p[3] / 4 - p[0] * p[4], p[2], number(4)]


def _from_turning_points(motion: Motion) -> Iterator[TowerElement]:
    """Yield the motion from each turning point on its orbit. Those of an irreducible quartic are too long to use."""
    field = motion.field
    zeros = []
    for factor, _ in factorization(motion.square)[1]:
        if 0 < factor.degree(Y) < 4:
            zeros += real_zeros(field, coefficients(factor, Y))
    for zero in zeros:
        yield from _from_turning_point(motion, zero, [other for other in zeros if other is not zero])


def _from_turning_point(
    motion: Motion, turning_point: TowerElement, others: list[TowerElement]
) -> Iterator[TowerElement]:
    field = motion.field
    p = [number(0), *_around(motion, turning_point)[1:]]
    # The zeros of the resolvent are the values of s at the other zeros of P; a cubic has one of them at infinity.
    zeros = [field.canonical(p[1] / (4 * (other - turning_point))) for other in others]
    if not p[4]:
        zeros.append(number(0))
    weierstrass = RealWeierstrass(field, _resolvent(p), zeros)
    phase = weierstrass.inverse(p[1] / (4 * (motion.position - turning_point)))
    if phase is not None:
        # During the first half period s decreases, so that y moves in the direction of p1.
        direction = sign(field, p[1] * motion.velocity)
        s = weierstrass(direction * weierstrass.frequency * motion.time + phase)
        yield field.reduced(turning_point + p[1] * s.bottom / (4 * s.top))
