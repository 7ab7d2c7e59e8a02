"""
Separation of variables: y' = a(x) b(y).

Then dy/b(y) = a(x) dx, and the difference of the two integrals is a first integral. The division loses the zeros of b.
The first integral is singular there, so :mod:`.lost_solutions` finds them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod

from ..algebra.flat import split
from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, number
from ..algebra.types import Polynomial
from ..functions import EXP, factorization
from ..functions.field import DifferentialField
from ..integration.integral import integrate
from ..solution.answer import Step
from .bernoulli import bernoulli
from .equation import Equation, Outcome


def separable(equation: Equation) -> Iterator[Outcome]:
    """
    Integrate both sides.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.separable import separable
        sage: show_method(separable, "y' = x*(1 + y^2)")
        general: -1/2*x^2 - c1 + arctan(y) = 0
    """
    field = equation.field
    factors = separated(field, equation.right_side)
    if factors is None:
        return
    a, b = factors
    if _has_general_power(field, b):
        # The integral would not show that y^n is a multiple of y^(n - 1), and Bernoulli's substitution does.
        outcomes = list(bernoulli(equation))
        if outcomes:
            yield from outcomes
            return
    if b == 1:
        step = Step("integrate {a}", {"a": a})
    else:
        step = Step("the variables separate: d{y} over {b} is d{x} times {a}", {"a": a, "b": b})
    integral = integrate(field, 1 / b, Y) - integrate(field, a, X)
    yield [equation.level_curves(integral, step)]


def _has_general_power(field: DifferentialField, b: TowerElement) -> bool:
    """Tell whether a function holds a power of y that is no radical."""
    names = [name for name in field.kernels(b, Y) if field.kind(name) == EXP]
    return any(EXP.as_power(field, field.argument(name)) is not None for name in names)


def separated(field: DifferentialField, slope: TowerElement) -> tuple[TowerElement, TowerElement] | None:
    """Return a(x) and b(y), if the slope is their product as it is written."""
    kernels = field.kernels(slope, Y)
    if not kernels:
        return slope.trimmed(), number(1)
    if any(field.depends(name, X) for name in kernels):
        return None
    # In a product, every coefficient of the numerator is a multiple of that of a; and so it is in the denominator.
    a = number(1)
    above = _shortest_coefficient(slope, slope.top, kernels)
    if field.involves(above, X):
        a *= above
    below = _shortest_coefficient(slope, slope.bottom, kernels)
    if field.involves(below, X):
        a /= below
    if field.involves(a, X):
        # Constant factors go to b.
        a = prod((p**k for p, k in factorization(a)[1] if field.involves(p, X)), start=number(1))
    b = field.reduced(slope / a)
    if field.involves(b, X):
        return None
    return a.trimmed(), b.trimmed()


def _shortest_coefficient(slope: TowerElement, part: Polynomial, kernels: Sequence[str]) -> TowerElement:
    """Return it for the numerator or the denominator of the slope, as a polynomial in y and its functions."""
    coefficients = split(part, kernels, slope.field.ring).values()
    return slope.field.quotient_of(min(coefficients, key=lambda coefficient: coefficient.number_of_terms()))
