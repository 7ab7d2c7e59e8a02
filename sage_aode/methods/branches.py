"""
Equations that split: into conjugate factors, or into the branches of the highest derivative.

Each part is a subproblem in the same variables, and all of them must be solved.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..algebra.extension import absolute_factor
from ..algebra.names import X, Z, jet, jets
from ..algebra.tower import TowerElement, variable
from ..functions import LAMBERT
from ..functions.isolation import Isolation
from ..solution.answer import Answer, Step
from .changes import back_unchanged
from .equation import OTHER_BRANCHES, Equation, Outcome, Subproblem
from .hidden_factors import hidden_slopes, transcendental_functions_of_slope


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
    values = Isolation(equation.field, name)(equation.f)
    if not values:
        return
    back = back_unchanged
    if _has_one_branch_of_many(equation, values):
        hidden = hidden_slopes(equation)
        if all(value in hidden for value in values):
            return  # the search adds these anyway, and a parametrization may reach the other branches
        back = _back_with_gap
    subproblems = []
    for value in values:
        step = Step("solve for the highest derivative", equation=variable(name) - value)
        subproblems.append(Subproblem(step, back))
    yield subproblems


def _has_one_branch_of_many(equation: Equation, values: Sequence[TowerElement]) -> bool:
    """
    Tell whether Lambert's function was needed but has cancelled, as in W(x exp(x)) = x, which holds on one branch.

    It is needed where y' stands both inside and outside a transcendental function.
    """
    field = equation.field
    if not transcendental_functions_of_slope(equation) or Z not in field.kernels(equation.f, Z):
        return False
    return not any(field.kind(name) == LAMBERT for name in field.names(*values))


def _back_with_gap(answer: Answer) -> Outcome:
    return [answer._replace(gaps=(*answer.gaps, OTHER_BRANCHES))]
