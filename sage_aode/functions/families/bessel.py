"""
Bessel's functions J and Y, and the modified ones I and K.

Each solves z^2 f'' + z f' + (sign z^2 - n^2) f = 0, and has the derivative f_n' = (n/z) f_n + direction f_(n+1).
"""

from __future__ import annotations

from ...algebra.names import PI
from ...algebra.tower import TowerElement, number, variable
from ...runtime.errors import Pole
from ..field import DifferentialField, Generator
from ..kind import Names
from .special import Contiguous


def _names(letter: str) -> Names:
    small = letter.lower()
    return Names(
        sympy="bessel" + small, mathematica="Bessel" + letter, maple="Bessel" + letter, maxima="bessel_" + small
    )


class Bessel(Contiguous):
    """One of the four functions."""

    arities = (2,)
    sign: int
    direction: int

    def step(self, z: TowerElement, *parameters: TowerElement) -> tuple[TowerElement, TowerElement]:
        return parameters[0] / z, number(self.direction)

    def operator(self, z: TowerElement, *parameters: TowerElement) -> list[TowerElement]:
        return [self.sign * z**2 - parameters[0] ** 2, z, z**2]

    def recurrence(self, *arguments: TowerElement) -> list[TowerElement]:
        z, order = arguments
        return [number(-self.sign), -2 * self.direction * (order - 1) / z]

    def by_lower_orders(self, field: DifferentialField, *arguments: TowerElement) -> list[TowerElement]:
        return self.recurrence(*arguments)


class _FirstKind(Bessel):
    """A function that starts with a multiple of z^n."""

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement | None:
        order = parameters[0].rational()
        if order is None:
            return None
        if order == 0:
            return number(1)
        if order > 0 or order.denominator() == 1:
            return number(0)
        raise Pole(f"{self.name} of a negative order is infinite at 0")


class _SecondKind(Bessel):
    """A function that is infinite at 0."""

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        raise Pole(f"{self.name} is infinite at 0")

    def by_wronskian(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement | None:
        z, order = arguments
        before = field.find(Generator(self, (z, order - 1)))
        if before is None:
            return None
        return self.after(field, z, order, variable(before))

    def after(self, field: DifferentialField, z: TowerElement, n: TowerElement, before: TowerElement) -> TowerElement:
        """Return the function of order n, given that of order n - 1."""
        raise NotImplementedError


class _J(_FirstKind):
    name = "bessel_J"
    names = _names("J")
    sign = 1
    direction = -1


class _I(_FirstKind):
    name = "bessel_I"
    names = _names("I")
    sign = -1
    direction = 1


class _Y(_SecondKind):
    name = "bessel_Y"
    names = _names("Y")
    sign = 1
    direction = -1

    def at_zero(self, field: DifferentialField, *parameters: TowerElement) -> TowerElement:
        order = parameters[0].rational()
        if order is not None and order < 0 and order.denominator() == 2:
            # This is J of the opposite order, up to its sign.
            return number(0)
        return super().at_zero(field, *parameters)

    def after(self, field: DifferentialField, z: TowerElement, n: TowerElement, before: TowerElement) -> TowerElement:
        """J_n Y_(n-1) - J_(n-1) Y_n = 2/(pi z)."""
        lower = field.adjoin(BESSEL_J, z, n - 1)
        upper = field.adjoin(BESSEL_J, z, n)
        return (upper * before - 2 / (variable(PI) * z)) / lower


class _K(_SecondKind):
    name = "bessel_K"
    names = _names("K")
    sign = -1
    direction = -1

    def after(self, field: DifferentialField, z: TowerElement, n: TowerElement, before: TowerElement) -> TowerElement:
        """I_n K_(n-1) + I_(n-1) K_n = 1/z."""
        lower = field.adjoin(BESSEL_I, z, n - 1)
        upper = field.adjoin(BESSEL_I, z, n)
        return (1 / z - upper * before) / lower


BESSEL_J = _J()
BESSEL_Y = _Y()
BESSEL_I = _I()
BESSEL_K = _K()

FUNCTIONS = (BESSEL_J, BESSEL_Y, BESSEL_I, BESSEL_K)
