"""
Motions whose energy integral becomes a cubic or a quartic in a tangent or an exponential of y.

For the pendulum, y'^2 = mean + swing cos(phi), where phi = k y + constant is the angle from the lowest position. It
librates if mean < swing. Then w = tan(phi/2) stays finite, and

    w'^2 = k^2/4 (1 + w^2) (mean + swing + (mean - swing) w^2).

It rotates if mean > swing. Then phi/2 is Jacobi's amplitude, which goes on where an inverse tangent would jump.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...algebra.names import PI, X, Y
from ...algebra.tower import TowerElement, number, variable
from ...functions import (
    ARCSIN,
    ARCTAN,
    ELLIPTIC_F,
    EXP,
    JACOBI_AM,
    JACOBI_SN,
    LOG,
    TAN,
    arctan,
    is_pole_of_tangent,
    jacobi_functions,
    principal_root,
    tan,
)
from .constants import are_numbers, sign, square_root
from .even import even_solution, with_phase
from .motion import Motion, taylor_at
from .polynomial import polynomial_solutions


class Claim(NamedTuple):
    """A formula for y, which does not jump as long as some constants are ``positive``."""

    value: TowerElement
    positive: tuple[TowerElement, ...] = ()


def solutions_by_substitution(motion: Motion) -> Iterator[Claim]:
    """
    Yield formulas for a motion whose square is rational in one tangent or exponential.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y'' + sin(y) = 0, y(0) = 0, y'(0) = 4").solve()  # indirect doctest
        particular: y = 2*jacobi_am(2*x, 1/4)
    """
    field = motion.field
    kernels = field.kernels(motion.square, Y)
    if len(kernels) != 1 or field.kind(kernels[0]) not in (TAN, EXP):
        return
    (name,) = kernels
    rate = field.derivative(field.argument(name), Y)
    if not field.is_constant(rate):
        return
    if field.kind(name) == EXP:
        yield from map(Claim, _by_exponential(motion, name, rate))
        return

    force = field.derivative(motion.square, Y)
    k_squared = field.canonical(-field.derivative(field.derivative(force, Y), Y) / force)
    if field.is_constant(k_squared):
        k = square_root(field, k_squared)
        pendulum = _Pendulum(motion, k)
        yield Claim(_from_initial_position(motion, pendulum.angle() / k), (pendulum.swing,))
    else:
        yield from _by_tangent(motion, name, rate)


def _from_initial_position(motion: Motion, f: TowerElement) -> TowerElement:
    """Add the constant with which a function of x starts at the initial position."""
    (value,) = taylor_at(motion.field, f, X, motion.point, 1)
    return f - value + motion.position


def _in_new_unknown(motion: Motion, name: str, old: TowerElement, rate: TowerElement, start: TowerElement) -> Motion:
    """Return the motion of w, given a generator and dw/dy in terms of w, and the initial value. Y stands for w."""
    field = motion.field
    square = field.reduced(rate**2 * motion.square.substitute({name: old}))
    velocity = field.reduced(rate.substitute({Y: start}) * motion.velocity)
    return Motion(field, square, motion.point, start, velocity)


def _by_exponential(motion: Motion, name: str, rate: TowerElement) -> Iterator[TowerElement]:
    """Put w = exp(rate (y - y0))."""
    field, w = motion.field, variable(Y)
    (at_start,) = taylor_at(field, variable(name), Y, motion.position, 1)
    for value in polynomial_solutions(_in_new_unknown(motion, name, at_start * w, rate * w, number(1))):
        yield motion.position + field.adjoin(LOG, value) / rate


def _by_tangent(motion: Motion, name: str, rate: TowerElement) -> Iterator[Claim]:
    """Take the tangent as the unknown, or that of the angle a quarter turn on, if it stays finite."""
    field, w = motion.field, variable(Y)
    for new, old in ((variable(name), w), (-1 / variable(name), -1 / w)):
        square = field.reduced((1 + w**2) ** 2 * motion.square.substitute({name: old}))
        if square.degree(Y) != 4 or square.below().involves(Y):
            continue
        barrier = -square.leading_coefficient(Y)
        if sign(field, barrier) > 0:
            (start,) = taylor_at(field, new, Y, motion.position, 1)
            for value in polynomial_solutions(_in_new_unknown(motion, name, old, rate * (1 + w**2), start)):
                yield Claim(_from_initial_position(motion, ARCTAN.principal(field, value) / rate), (barrier,))


class _Pendulum:
    """A motion with y'^2 = mean + swing cos(phi), where phi = k y - bottom."""

    def __init__(self, motion: Motion, k: TowerElement) -> None:
        self.motion = motion
        self.field = field = motion.field
        self.k = k
        _, slope, curvature = taylor_at(field, motion.square, Y, number(0), 3)
        cosine, sine = field.reduced(-2 * curvature / k**2), field.reduced(slope / k)
        self.swing = square_root(field, cosine**2 + sine**2)
        bottom = variable(PI)
        if field.reduced(self.swing + cosine):
            bottom = 2 * arctan(field, field.canonical(sine / (self.swing + cosine)))

        # The initial values of phi/2, of its tangent w, which is infinite at the top, and of phi'.
        self.half_angle = (k * motion.position - bottom) / 2
        self.tangent = self._initial_tangent()
        self.speed = k * motion.velocity
        height = number(-1)
        if self.tangent is not None:
            height = (1 - self.tangent**2) / (1 + self.tangent**2)
        self.mean = field.canonical(motion.velocity**2 - self.swing * height)

    def _initial_tangent(self) -> TowerElement | None:
        field = self.field
        if is_pole_of_tangent(field, self.half_angle):
            return None
        value = tan(field, self.half_angle)
        half_turns = (arctan(field, value) - self.half_angle) / variable(PI)
        if TAN in field.kinds(value) and not half_turns.is_integer():
            # After the addition theorem, the inverse tangent of the value would not be known.
            return field.adjoin(TAN, self.half_angle)
        return value

    def angle(self) -> TowerElement:
        """Return phi, up to whole turns."""
        field, tangent = self.field, self.tangent
        excess = field.reduced(self.mean - self.swing)
        if self.speed and not are_numbers(field, self.speed**2 / (self.k**2 * self.swing), self.half_angle):
            return self._by_addition_theorem()
        if tangent is None or (self.speed and sign(field, excess) > 0):
            return self._rotation()
        if not excess:
            return self._separatrix(tangent)
        if not tangent:
            return self._libration_from_bottom()
        return self._libration(tangent)

    def _frequency(self) -> TowerElement:
        """Return that of small oscillations."""
        return square_root(self.field, self.k**2 * self.swing / 2)

    def _slope(self, tangent: TowerElement) -> TowerElement:
        """Return the initial value of w'."""
        return self.field.reduced((1 + tangent**2) * self.speed / 2)

    def _libration(self, tangent: TowerElement) -> TowerElement:
        in_tangent = self.motion._replace(position=tangent, velocity=self._slope(tangent))
        a, b, e = (self.k**2 / 4 * c for c in (self.mean - self.swing, 2 * self.mean, self.mean + self.swing))
        if self.speed and are_numbers(self.field, a, e, tangent):
            w = with_phase(in_tangent, a, -e / a, number(-1))
        else:
            w = even_solution(in_tangent, a, b, e)
        return 2 * ARCTAN.principal(self.field, w)

    def _libration_from_bottom(self) -> TowerElement:
        field, frequency = self.field, self._frequency()
        modulus = field.canonical(self.speed / (2 * frequency))
        sn = JACOBI_SN.principal(field, frequency * self.motion.time, modulus**2)
        return 2 * ARCSIN.principal(field, modulus * sn)

    def _separatrix(self, tangent: TowerElement) -> TowerElement:
        """Here w'' is a constant times w."""
        field, frequency = self.field, self._frequency()
        growth = EXP.principal(field, frequency * self.motion.time)
        cosh, sinh = (growth + 1 / growth) / 2, (growth - 1 / growth) / 2
        return 2 * ARCTAN.principal(field, tangent * cosh + self._slope(tangent) / frequency * sinh)

    def _parameter(self) -> TowerElement:
        """Return that of the amplitude. It is less than 1 for a rotation."""
        return self.field.canonical(2 * self.swing / (self.mean + self.swing))

    def _rotation(self) -> TowerElement:
        field, m = self.field, self._parameter()
        rate = sign(field, self.speed) * square_root(field, self.k**2 * (self.mean + self.swing) / 4)
        phase = ELLIPTIC_F.principal(field, self.half_angle, m)
        return 2 * JACOBI_AM.principal(field, rate * self.motion.time + phase, m)

    def _by_addition_theorem(self) -> TowerElement:
        """
        Return a formula that both librates and rotates, for parameters.

        It is am(u + a) = arctan(dn(a) sc(u)) + arctan(sc(a) dn(u)), with the first term in its continuous form.
        """
        field, m = self.field, self._parameter()
        # This is 1/dn(a), which is positive for real data.
        stretch = principal_root(field, field.canonical(self.k**2 * (self.mean + self.swing) / self.speed**2), 2)
        u = stretch * self.speed / 2 * self.motion.time
        sn, cn, dn = jacobi_functions(field, u, m)
        lag = field.reduced((1 - stretch) * sn * cn / (stretch * cn**2 + sn**2))
        half_angle = JACOBI_AM.principal(field, u, m) + ARCTAN.principal(field, lag)
        if self.tangent is not None:
            half_angle += ARCTAN.principal(field, self.tangent * dn)
        return 2 * half_angle
