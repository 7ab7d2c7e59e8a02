"""
Equations that split: into conjugate factors, or into the branches of the highest derivative.

Each part is a subproblem in the same variables, and all of them must be solved.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.extension import absolute_factor
from ..algebra.names import X, jet, jets
from ..algebra.tower import variable
from ..functions import TAN
from ..functions.isolation import Isolation
from ..solution.answer import Step
from .changes import WayBack, back_unchanged, with_gap
from .equation import OTHER_BRANCHES, Equation, Outcome, Subproblem
from .hidden_factors import hidden_slopes, is_one_branch_of_many


def conjugate_factors(equation: Equation) -> Iterator[Outcome]:
    """
    Factor over the algebraic closure of the constants.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.branches import conjugate_factors
        sage: show_method(conjugate_factors, "y'^2 = 2*y^2")
        take the factor
        subproblem: -sqrt(2)*y' + 2*y = 0
        take the factor
        subproblem: sqrt(2)*y' + 2*y = 0
    """
    f = equation.polynomial
    factor = absolute_factor(f, X, *jets(equation.order))
    if factor.field.relations == f.field.relations:
        return
    subproblems = []
    for view in equation.view.conjugates(factor.field):
        step = Step("take the factor", equation=view.lower(factor))
        subproblems.append(Subproblem(step, back_unchanged))
    yield subproblems


def highest_derivative(equation: Equation) -> Iterator[Outcome]:
    """
    Solve for the highest derivative, by radicals and inverse functions.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.branches import highest_derivative
        sage: show_method(highest_derivative, "y'^2 = 1 - y^5")
        solve for the highest derivative
        subproblem: y' - sqrt(-y^5 + 1) = 0
        solve for the highest derivative
        subproblem: y' + sqrt(-y^5 + 1) = 0
    """
    name = jet(equation.order)
    field = equation.field
    # In each period, a sine takes a value twice.
    is_angle = any(field.kind(kernel) == TAN for kernel in field.kernels(equation.f, name))
    values = Isolation(field, name, every=is_angle, real=True)(equation.f)
    if not values:
        return
    back: WayBack = back_unchanged
    if is_one_branch_of_many(equation, name, values):
        hidden = hidden_slopes(equation)
        if all(value in hidden for value in values):
            return  # the search adds these anyway, and a parametrization may reach the other branches
        back = with_gap(back, OTHER_BRANCHES)
    subproblems = []
    for value in values:
        step = Step("solve for the highest derivative", equation=variable(name) - value)
        subproblems.append(Subproblem(step, back))
    yield subproblems
