"""
Equations of order 2 or more that are total derivatives, perhaps after an evident factor.

Euler's operator tells whether a function of x, y, y', ... is a total derivative. If so, it has degree 1 in the highest
derivative. The integral of that coefficient, by the next lower derivative, is a part of the first integral; taking its
derivative away leaves a total derivative of lower order.

Solutions on which the factor is infinite may be lost; in these orders, the list of solutions says so.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y, jet, jets
from ..algebra.tower import TowerElement, number, variable
from ..functions import factorization
from ..functions.field import DifferentialField
from ..integration.integral import integrate, integrate_partly
from .equation import Equation, Outcome
from .lower_order import by_first_integral

# Each factor of the leading coefficient costs two tests, and few equations have more factors than this.
_MAX_DIVISORS = 3


def exact(equation: Equation) -> Iterator[Outcome]:
    """
    Integrate the equation as it is, or after an evident integrating factor.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.exact import exact
        sage: show_method(exact, "y''' + y*y'' + y'^2 = 0")
        a first integral is
        subproblem: y*y' - c1 + y'' = 0
    """
    field = equation.field
    for factor in _evident_factors(equation):
        f = equation.f * factor
        if not _is_total_derivative(field, f):
            continue
        integral = total_integral(field, f)
        if integral is not None:
            yield by_first_integral(field, integral)


def _evident_factors(equation: Equation) -> list[TowerElement]:
    """Return 1, the second highest derivative, and the reciprocals that logarithms and quotients would leave."""
    lead = equation.f.leading_coefficient(jet(equation.order))
    divisors = [p for p, _ in factorization(lead)[1] if not equation.field.is_constant(p)]
    factors = [number(1), 1 / lead, variable(jet(equation.order - 1))]
    for p in dict.fromkeys([*divisors[:_MAX_DIVISORS], variable(Y), variable(X)]):
        factors += [p**-1, p**-2]
    return list(dict.fromkeys(factors))


def _is_total_derivative(field: DifferentialField, f: TowerElement) -> bool:
    """Apply Euler's operator, the sum of (-D)^k d/dy^(k), by Horner's rule."""
    total = number(0)
    for name in reversed(jets(field.order(f))):
        total = field.derivative(f, name) - field.total_derivative(total)
    return not total


def total_integral(field: DifferentialField, f: TowerElement) -> TowerElement | None:
    """Return a function whose total derivative is f, by integrating from the highest derivative down; or None."""
    integral = number(0)
    order = field.order(f)
    while order > 0:
        highest = jet(order)
        if field.kernels(f, highest) != [highest] or f.degree(highest) != 1 or f.below().involves(highest):
            return None
        part, rest = integrate_partly(field, f.coefficient(highest, 1), jet(order - 1))
        if rest:
            return None
        integral += part
        f = field.canonical(f - field.total_derivative(part))
        order = field.order(f)
    if order == 0:
        return None
    return integral + integrate(field, f, X)
