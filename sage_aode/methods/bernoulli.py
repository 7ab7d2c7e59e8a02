"""
Bernoulli's equation y' = a(x) y + b(x) y^n, for any constant n but 0 and 1.

The operator 1 - y d/dy removes the linear term of the slope, and leaves (1 - n) b y^n; the exponent is read from that.
Then u = y^(1 - n) solves the linear equation u' = (1 - n) (a u + b). The solution y = 0 is lost.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y, Z
from ..algebra.tower import TowerElement, variable
from ..functions import power
from ..functions.field import DifferentialField
from ..solution.answer import Step, candidate
from .changes import back_by_substitution
from .equation import Equation, Outcome, Subproblem


def bernoulli(equation: Equation) -> Iterator[Outcome]:
    """
    Take the power 1 - n of y as the unknown.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.bernoulli import bernoulli
        sage: show_method(bernoulli, "y' = y + x*y^3")
        it is Bernoulli's equation, which u = y^(-2) makes linear
        subproblem: 2*u + u' + 2*x = 0
        candidate: y = 0
    """
    field, slope = equation.field, equation.right_side
    x, y = variable(X), variable(Y)
    if not _may_have_two_powers(field, slope):
        return
    nonlinear_term = slope - y * field.derivative(slope, Y)
    if not nonlinear_term:
        return
    n = field.canonical(y * field.derivative(nonlinear_term, Y) / nonlinear_term)
    if not field.is_constant(n) or n in (0, 1):
        return
    u = power(field, y, 1 - n)
    rate = field.canonical(((1 - n) * slope - nonlinear_term) / y)
    source = field.canonical(nonlinear_term * u / y)
    if field.involves(rate, Y) or field.involves(source, Y):
        return
    step = Step(
        "it is Bernoulli's equation, which {u} = {value} makes linear",
        {"value": u},
        variable(Z) - rate * y - source,
        new_unknown=True,
    )
    yield [Subproblem(step, back_by_substitution(field, x, u)), candidate(y)]


def _may_have_two_powers(field: DifferentialField, slope: TowerElement) -> bool:
    """Rule out most equations by counting terms, which costs less than a derivative."""
    if slope.top.number_of_terms() < 2:
        return False
    kernels = field.kernels(slope, Y)
    if len(slope.below().rows(*kernels)) > 1:
        return False
    return kernels != [Y] or len(slope.rows(Y)) <= 2
