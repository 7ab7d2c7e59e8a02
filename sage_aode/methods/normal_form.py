"""Linear equations with functions in their coefficients."""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y
from ..algebra.tower import variable
from ..functions import TAN, exp
from ..functions.rewriting import circle
from ..functions.values import has_held_integral
from ..integration.integral import integrate
from ..linear.forced import applied
from ..solution.answer import NEW_Y, Step
from .changes import changed, through
from .equation import Equation, Outcome, Subproblem


def normal_form(problem: Equation) -> Iterator[Outcome]:
    """
    Divide y by a function: the one that removes the second highest derivative, a solution, or a factor of the equation.
    """
    field, given, y = problem.field, problem.operator, variable(Y)
    assert given is not None
    operator = [field.canonical(a / given[-1]) for a in given[1:]]
    if not (functions := field.functions(*operator)) or "a factor of the unknown" in problem.history:
        return
    factors_ = [exp(field, integrate(field, -operator[-2] / problem.order, X))]
    evident = [variable(X), *map(variable, functions)]
    evident += [f for g in functions if field.kind(g) == TAN for f in circle(g)]
    factors_ += [f**k for f in evident for k in (1, -1) if not applied(field, operator, f**k)]
    for factor in factors_[::-1]:
        if factor != 1 and not has_held_integral(field, factor):
            f = field.canonical(changed(field, problem.f, variable(X), factor * y) / factor)
            yield [
                Subproblem(
                    Step("put {y} = {value}", {"value": factor * variable(NEW_Y)}, f, new_unknown=True),
                    through(field, variable(X), y / factor),
                )
            ]
