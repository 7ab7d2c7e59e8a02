"""y'' + p(x) y' + q(x) y + r(x) y^n = 0, by the transformation of Kummer and Liouville."""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y, Z, jet
from ..algebra.tower import variable
from ..functions import exp, power
from ..integration.integral import integrate
from ..solution.answer import Step
from .changes import through
from .equation import Equation, Outcome, Subproblem


def emden(problem: Equation) -> Iterator[Outcome]:
    """
    Put y = m(x) u(t), with the m and the t that remove u' and make the coefficient of u^n constant.

    The symmetry behind this holds exponentials or roots of x, so the search for polynomial ones misses it.
    """
    field, value, y = problem.field, problem.highest, variable(Y)
    assert value is not None
    p = -field.derivative(value, Z)
    if field.order(p) >= 0 or not (slope := field.derivative(ratio := -(value + p * variable(Z)) / y, Y)):
        return
    n = field.canonical(2 + y * field.derivative(slope, Y) / slope)
    if not field.is_constant(n) or n in (1, -3):
        return
    term = field.canonical(slope * y / (n - 1))
    rate = field.canonical(-(field.derivative(term, X) / term + 2 * p) / (n + 3))
    if not (rate or p):
        return
    m, speed = (exp(field, integrate(field, a, X)) for a in (rate, -p - 2 * rate))
    k = field.canonical((field.derivative(rate, X) + rate * (rate + p) + ratio - term) / speed**2)
    if field.is_constant(k):
        a = field.canonical(term / power(field, y, n - 1) * exp(field, (n - 1) * integrate(field, rate, X)) / speed**2)
        t = integrate(field, speed, X)
        f = variable(jet(2)) + k * y + a * power(field, y, n)
        told = Step(
            "it is autonomous in {t} = {time} and {u} = {value}",
            {"time": t, "value": y / m},
            f,
            new_variable=True,
            new_unknown=True,
        )
        yield [Subproblem(told, through(field, t, y / m))]
