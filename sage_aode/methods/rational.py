"""
Equations whose general solution is rational, or a linear system of curves.

The algorithms are those of :mod:`sage_aode.rational`. In order 1, they decide whether the general solution is
rational. In higher order they search up to a degree, which is low here since most equations have no such solution.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.extension import absolute_factor
from ..algebra.family import Family
from ..algebra.names import X, Y, jets
from ..algebra.reason import Reason
from ..algebra.size import size
from ..algebra.tower import variable
from ..rational.general import rational_general_solution
from ..rational.higher_order import rational_family
from ..rational.linear_system import linear_system
from ..solution.answer import Answer, Step
from ..solution.checks.substitution import solves
from .equation import Equation, Outcome, names_of

# Both searches run on every nonlinear equation of higher order, so they stop at degrees at which a failure is cheap.
_FUNCTION_DEGREE = 8
_CURVE_DEGREE = 6


def rational(equation: Equation) -> Iterator[Outcome]:
    """
    Take the rational general solution, if its constants are free.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.rational import rational
        sage: show_method(rational, "y = x*y' + y'^2")
        general: y = c1^2 + c1*x
    """
    f = equation.polynomial
    family: Family | Reason | None
    if equation.order == 1:
        family = rational_general_solution(f)
    else:
        family = rational_family(f, _FUNCTION_DEGREE)
    if not isinstance(family, Family) or family.relation is not None:
        return
    constants = [equation.field.new_constant() for _ in family.constants]
    renaming = dict(zip(family.constants, constants))
    # Conjugate families are the same one, unless they belong to conjugate factors of the equation.
    is_absolutely_irreducible = absolute_factor(f, X, *jets(equation.order)).field.relations == f.field.relations
    step = Step("the general solution is rational")
    answers = []
    for view in equation.view.conjugates(family.function.field, only_first=is_absolutely_irreducible):
        value = view.lower(family.function).substitute(renaming)
        answers.append(Answer((variable(Y) - value,), names_of(constants), steps=(step,)))
    yield answers


def system_of_curves(equation: Equation) -> Iterator[Outcome]:
    """
    Look for polynomials in x and y such that the solutions are the curves p0 + c1 p1 + ... + cn pn = 0.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.rational import system_of_curves
        sage: show_method(system_of_curves, "(1 + y'^2)*y''' = 3*y'*y''^2")
        general: c2*x + x^2 + c1*y + y^2 + c3 = 0
    """
    basis = linear_system(equation.polynomial, _CURVE_DEGREE)
    if basis is None:
        return
    # The longest polynomial goes without a constant.
    curve, *others = sorted(basis, key=size, reverse=True)
    constants = [equation.field.new_constant() for _ in others]
    for c, p in zip(constants, others):
        curve += c * p
    step = Step("the solutions are a linear system of curves")
    answer = Answer((curve,), names_of(constants), steps=(step,))
    # The basis is fitted to a few series. If it is wrong, the search must go on to other methods.
    if solves(equation.field, equation.f, answer):
        yield [answer]
