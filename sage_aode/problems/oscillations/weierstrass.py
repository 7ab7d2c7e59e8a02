"""
Weierstrass's function on the real line, by Jacobi's functions.

If the cubic has the real zeros e1 > e2 > e3, then p = e3 + (e1 - e3)/sn^2. If it has just one, e, at the distance H
from the complex ones, then p = e + H (1 + cn)/(1 - cn).
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ...algebra.names import X
from ...algebra.tower import TowerElement, number
from ...functions import ARCCOS, ARCSIN, ELLIPTIC_F, WEIERSTRASS, WEIERSTRASS_PRIME, jacobi_functions
from ...functions.field import DifferentialField
from ...functions.polynomial_roots import vanishes
from ...runtime.errors import UndecidedError
from .constants import descending, merged_root, real_zeros, sign, square_root
from .motion import taylor_at


class Fraction(NamedTuple):
    """The function top/bottom, whose derivative is slope/bottom^2."""

    top: TowerElement
    bottom: TowerElement
    slope: TowerElement


class RealWeierstrass:
    """
    The solution of s'^2 = 4 s^3 + ... with a pole at 0, by Jacobi's functions of u = ``frequency`` x, with 0 < m < 1.

    The cubic is given by its coefficients, the lowest first, and has no multiple zero. A caller that knows its real
    ``zeros`` passes them.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.oscillations.weierstrass import RealWeierstrass
        sage: s = RealWeierstrass(DifferentialField(), [number(a) for a in (0, -16, 0, 4)])
        sage: s.frequency, s.m
        (2, 1/2)
    """

    def __init__(
        self, field: DifferentialField, cubic: Sequence[TowerElement], zeros: Sequence[TowerElement] = ()
    ) -> None:
        self.field = field
        zeros = descending(field, zeros or real_zeros(field, cubic))
        self.lowest = lowest = zeros[-1]
        self.has_three_zeros = len(zeros) == 3
        if self.has_three_zeros:
            self.scale = zeros[0] - lowest
            self.frequency = square_root(field, self.scale)
            self.m = field.canonical((zeros[1] - lowest) / self.scale)
        else:
            # This is the distance from the real zero to the complex ones.
            self.scale = merged_root(field, 3 * lowest**2 + cubic[2] * lowest / 2 + cubic[1] / 4)
            self.frequency = 2 * square_root(field, self.scale)
            self.m = field.canonical((2 - (3 * lowest + cubic[2] / 4) / self.scale) / 4)

    def __call__(self, u: TowerElement) -> Fraction:
        """Return s and its derivative by x, in parts that are finite at the pole."""
        sn, cn, dn = jacobi_functions(self.field, u, self.m)
        slope = -2 * self.scale * self.frequency * sn * dn
        if self.has_three_zeros:
            return Fraction(self.lowest * sn**2 + self.scale, sn**2, slope * cn)
        return Fraction(self.lowest * (1 - cn) + self.scale * (1 + cn), 1 - cn, slope)

    def inverse(self, s: TowerElement) -> TowerElement | None:
        """Return the least positive u with a value, or None if that is not taken on the real line."""
        field = self.field
        ratio = (s - self.lowest) / self.scale
        if self.has_three_zeros and sign(field, ratio - 1) > 0:
            angle = ARCSIN.principal(field, square_root(field, 1 / ratio))
        elif not self.has_three_zeros and sign(field, ratio) > 0:
            angle = ARCCOS.principal(field, field.reduced((ratio - 1) / (ratio + 1)))
        else:
            return None
        return ELLIPTIC_F.principal(field, angle, self.m)


def has_multiple_zero(field: DifferentialField, cubic: Sequence[TowerElement]) -> bool:
    """
    Tell whether the discriminant of a cubic vanishes.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.oscillations.weierstrass import has_multiple_zero
        sage: has_multiple_zero(DifferentialField(), [number(a) for a in (2, -3, 0, 1)])
        True
    """
    d, c, b, a = cubic
    return vanishes(field, b**2 * c**2 - 4 * a * c**3 - 4 * b**3 * d - 27 * a**2 * d**2 + 18 * a * b * c * d)


def without_poles_at(field: DifferentialField, f: TowerElement, point: TowerElement) -> TowerElement:
    """
    Write Weierstrass's functions that have a pole at a point by Jacobi's, so that a formula has its value there.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: (solution,) = ODE("y'' + 5*y' + 6*y*(1 - y) = 0, y(0) = 1, y'(0) = -2").solve()  # indirect doctest
        sage: solution.rhs().subs(x=0).simplify()
        1
    """
    values = {}
    for name in field.kernels(f, X):
        if field.kind(name) != WEIERSTRASS:
            continue
        u, g2, g3 = field.generators[name].arguments
        cubic = [-g3, -g2, number(0), number(4)]
        with suppress(UndecidedError):
            if not taylor_at(field, u, X, point, 1)[0] and not has_multiple_zero(field, cubic):
                weierstrass = RealWeierstrass(field, cubic)
                p = weierstrass(weierstrass.frequency * u)
                values[name] = p.top / p.bottom
                values[field.adjoin(WEIERSTRASS_PRIME, u, g2, g3).single_name()] = p.slope / p.bottom**2
    if not values:
        return f
    return field.reduced(f.substitute(values))
