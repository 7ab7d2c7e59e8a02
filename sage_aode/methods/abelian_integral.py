"""
Algebraic equations F(x, y') = 0 and F(y, y') = 0, when there is no formula for y'.

The slope is a root p of the equation, and an algebraic function of one variable. So y is the integral of p dx, or x is
that of dy/p. The constant solutions of the second kind are poles of the integrand, so :mod:`.lost_solutions` finds
them.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import W, X, Y, Z
from ..algebra.tower import number, variable
from ..functions import INTEGRAL, Algebraic
from ..functions.polynomial_roots import coefficients
from ..solution.answer import Step
from .equation import Equation, Outcome


def abelian_integral(equation: Equation) -> Iterator[Outcome]:
    """
    Leave y' as a root of the equation, under an integral.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.abelian_integral import abelian_integral
        sage: show_method(abelian_integral, "y'^5 + y*y' + y^4 + 1 = 0")
        general: -c1 - x + integrate(1/p(s), s, 0, y) = 0
    """
    field = equation.field
    *lower, lead = coefficients(equation.f, Z)
    slope = field.adjoin(Algebraic(), *(a / lead for a in lower))
    if equation.involves(X):
        present, missing, rate = X, Y, slope
    else:
        present, missing, rate = Y, X, 1 / slope
    integrand = field.substitute(rate, {present: variable(W)}, literal=True)
    integral = field.adjoin(INTEGRAL, variable(present), integrand, number(0))
    yield [equation.level_curves(integral - variable(missing), Step("integrate on the curve of the equation"))]
