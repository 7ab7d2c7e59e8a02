"""
Emden's equation y'' + p(x) y' + q(x) y + r(x) y^n = 0, by the transformation of Kummer and Liouville.

Put y = m(x) u(t). The term with du/dt vanishes if t' = exp(-integral(p))/m^2. The coefficient of u^n is then
r m^(n - 1)/t'^2, and that is constant if m'/m = -(r'/r + 2 p)/(n + 3). The equation has become autonomous if the
coefficient of u, which is (m''/m + p m'/m + q)/t'^2, is constant too. Nothing is lost.

The symmetry behind this holds exponentials or roots of x, so the search for polynomial ones misses it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..algebra.names import X, Y, Z, jet
from ..algebra.tower import TowerElement, variable
from ..functions import exp, power
from ..functions.field import DifferentialField
from ..integration.integral import integrate
from ..solution.answer import Step
from .changes import back_by_substitution
from .equation import Equation, Outcome, Subproblem


class _Terms(NamedTuple):
    """The parts of y'' + p y' + (q + nonlinear) y = 0, where ``nonlinear`` is r y^(n - 1)."""

    p: TowerElement
    q: TowerElement
    nonlinear: TowerElement
    n: TowerElement


def emden(equation: Equation) -> Iterator[Outcome]:
    """
    Pass to the variable and the unknown in which the equation is autonomous.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.emden import emden
        sage: show_method(emden, "y'' + 2*y'/x + y^5 = 0")
        it is autonomous in t = log(x) and u = sqrt(x)*y
        subproblem: u^5 - 1/4*u + u'' = 0
    """
    field, y = equation.field, variable(Y)
    terms = _terms(field, equation.right_side)
    if terms is None:
        return
    p, q, nonlinear, n = terms
    rate = field.canonical(-(field.derivative(nonlinear, X) / nonlinear + 2 * p) / (n + 3))
    if not rate and not p:
        return  # the change would be the identity
    log_m = integrate(field, rate, X)
    m = exp(field, log_m)
    speed = exp(field, integrate(field, -p - 2 * rate, X))
    linear_coefficient = field.canonical((field.derivative(rate, X) + rate * (rate + p) + q) / speed**2)
    if not field.is_constant(linear_coefficient):
        return
    r = nonlinear / power(field, y, n - 1)
    power_coefficient = field.canonical(r * exp(field, (n - 1) * log_m) / speed**2)
    t = integrate(field, speed, X)
    step = Step(
        "it is autonomous in {t} = {time} and {u} = {value}",
        {"time": t, "value": y / m},
        variable(jet(2)) + linear_coefficient * y + power_coefficient * power(field, y, n),
        new_variable=True,
        new_unknown=True,
    )
    yield [Subproblem(step, back_by_substitution(field, t, y / m))]


def _terms(field: DifferentialField, right_side: TowerElement) -> _Terms | None:
    """Read the parts from y'' = right_side, if it has Emden's form with an exponent other than 1 and -3."""
    y = variable(Y)
    p = -field.derivative(right_side, Z)
    if field.order(p) >= 0:
        return None
    # This is q + r y^(n - 1), so its derivative is a power of y.
    coefficient = -(right_side + p * variable(Z)) / y
    derivative = field.derivative(coefficient, Y)
    if not derivative:
        return None
    n = field.canonical(2 + y * field.derivative(derivative, Y) / derivative)
    if not field.is_constant(n) or n in (1, -3):
        return None
    nonlinear = field.canonical(derivative * y / (n - 1))
    return _Terms(p, coefficient - nonlinear, nonlinear, n)
