"""Integrals along straight paths by the tanh-sinh rule, which is fast and bears singular ends, but proves nothing."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import mpmath
from sage.all import RealField

from ..algebra.types import Ball
from ..functions.values import is_finite, unbounded
from ..runtime.errors import Pole

# The rule of degree 3 gives about so many bits, and each further degree doubles that.
_BITS_OF_DEGREE_3 = 30
# Plots ask for fewer bits than this, and at many points. Other values are worth two more degrees.
_BITS_OF_PLOTS = 40


def estimated_integral(integrand: Callable[[Ball], Ball], lower: Ball, upper: Ball, bits: int) -> Ball:
    """
    Return an integral to about so many bits, or an unbounded ball. The radius does not hold the error of the rule.

    EXAMPLES::

        sage: from sage_aode.numerics.quadrature import estimated_integral
        sage: balls = ComplexBallField(80)
        sage: CC(estimated_integral(lambda s: 1/s, balls(1), balls(2), 53))
        0.693147180559945
    """
    balls = upper.parent()
    reals = RealField(balls.precision())
    length = upper - lower

    def on_unit_interval(t: Any) -> Any:
        value = integrand(lower + length * balls(reals(str(t))))
        if not is_finite(value):
            raise Pole("the integrand has no value on the path")
        return mpmath.mpc(str(value.real().mid()), str(value.imag().mid()))

    degree = 3 + max(int(bits) // _BITS_OF_DEGREE_3, 1).bit_length()
    if bits > _BITS_OF_PLOTS:
        degree += 2
    with mpmath.workprec(bits + 10):
        try:
            total, error = mpmath.quad(on_unit_interval, [0, 1], maxdegree=degree, error=True)
        except Pole:
            return unbounded(balls)
        if error > (1 + abs(total)) * 2.0 ** (-bits // 4):
            return unbounded(balls)
        return length * balls(reals(str(mpmath.re(total))), reals(str(mpmath.im(total))))
