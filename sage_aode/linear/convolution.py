"""
A solution of P(D) y = f for any f: the integral of G(x - s) f(s) ds, where G is the response to an impulse.

G solves P(D) G = 0, with all values 0 at 0 but for the last, which is 1. Each of its modes is a sum of products of a
function of x and one of s, so the solution is a sum of such functions times integrals, and needs no Wronskian.
"""

from __future__ import annotations

from ..algebra.names import W, X
from ..algebra.tower import TowerElement, number, variable
from ..functions import INTEGRAL
from ..functions.field import DifferentialField
from ..functions.modes import Complex, Mode, sum_of_modes
from ..integration.integral import lower_limit
from .constant_coefficients import ConstantOperator


def convolution(operator: ConstantOperator, side: TowerElement, start: TowerElement | None = None) -> TowerElement:
    """
    Return the solution whose values are all 0 at the ``start``; by default, at a small integer.

    EXAMPLES::

        sage: from sage_aode.linear.constant_coefficients import ConstantOperator
        sage: from sage_aode.linear.convolution import convolution
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(convolution(ConstantOperator(E.field, [E("0"), E("0"), E("1")]), E("x^x"), E("1")))
        x*integrate(s^s, s, 1, x) - integrate(s^(s + 1), s, 1, x)
    """
    field = operator.field
    x, s = variable(X), variable(W)
    force = field.substitute(side, {X: s}, literal=True)
    if start is None:
        start = number(lower_limit(field, [force], {}, W))
    impulse = [number(0)] * (len(operator.coefficients) - 2) + [number(1)]
    modes = []
    for amplitude, exponent, angle in operator.free_modes(number(0), impulse):
        # The mode of G(x - s) is amplitude(x - s) times its exponential at x and at -s.
        backwards = Mode(Complex(number(1)), exponent.substitute({X: -s}), angle.substitute({X: -s}))
        total = Complex(number(0))
        for k, weight in enumerate(_taylor_coefficients(amplitude)):
            total += weight * _integral(field, backwards, (-s) ** k * force, start, x)
        modes.append(Mode(total, exponent, angle))
    return sum_of_modes(field, modes)


def _taylor_coefficients(polynomial: Complex) -> list[Complex]:
    """Return the coefficients of the powers of h in p(x + h)."""
    found = []
    while polynomial:
        found.append(polynomial)
        polynomial = Complex(
            polynomial.real.derivative(X) / len(found), polynomial.imaginary.derivative(X) / len(found)
        )
    return found


def _integral(
    field: DifferentialField, mode: Mode, factor: TowerElement, lower: TowerElement, upper: TowerElement
) -> Complex:
    """Integrate a factor times the complex exponential of a mode, by the bound variable."""
    # The imaginary part of z is the real part of -J z.
    units = [Complex(number(1)), Complex(number(0), number(-1))]
    parts = []
    for unit in units:
        integrand = field.reduced(factor * sum_of_modes(field, [mode._replace(amplitude=unit)]))
        sign = -1 if integrand and integrand.top.lc() < 0 else 1
        parts.append(sign * INTEGRAL.apply(field, upper, sign * integrand, lower))
    return Complex(*parts)
