"""Equations whose general solution is rational, or a linear system of curves."""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.extension import absolute_factor
from ..algebra.family import Family
from ..algebra.names import X, Y, jets
from ..algebra.size import size
from ..algebra.tower import variable
from ..rational.general import rational_general_solution
from ..rational.higher_order import rational_family
from ..rational.linear_system import linear_system
from ..solution.answer import Answer, Step
from ..solution.checks.substitution import solves
from .equation import Equation, Outcome

# In order 2 or more, a general solution is first sought up to this degree.
_QUICK_DEGREE = 8
# The degree up to which a linear system of curves is sought.
_CURVE_DEGREE = 6


def rational(problem: Equation) -> Iterator[Outcome]:
    """Take the rational general solution, if its constants are free."""
    f, field = problem.polynomial, problem.field
    family = rational_general_solution(f) if problem.order == 1 else rational_family(f, _QUICK_DEGREE)
    if isinstance(family, Family) and family.relation is None:
        constants = {name: field.new_constant() for name in family.constants}
        told = Step("the general solution is rational")
        yield [
            Answer(
                (variable(Y) - view.lower(family.function).substitute(constants),),
                tuple(c.single_name() for c in constants.values()),
                steps=(told,),
            )
            for view in problem.view.conjugates(
                family.function.field, f.field.relations == absolute_factor(f, X, *jets(problem.order)).field.relations
            )
        ]


def curves(problem: Equation) -> Iterator[Outcome]:
    """Take a linear system of curves."""
    if (basis := linear_system(problem.polynomial, _CURVE_DEGREE)) is not None:
        field, (last, *others) = problem.field, sorted(basis, key=size, reverse=True)
        constants = [field.new_constant() for _ in others]
        f = sum((c * p for c, p in zip(constants, others)), last)
        answer = Answer(
            (f,),
            tuple(c.single_name() for c in constants),
            steps=(Step("the solutions are a linear system of curves"),),
        )
        if solves(field, problem.f, answer):
            yield [answer]
