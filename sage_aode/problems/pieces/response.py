"""
The next piece of a solution of a linear equation: the last piece plus a response.

The response solves the new equation with the change as its right side, and starts from rest or from the jump of an
impulse. So its problem holds none of the constants that the earlier pieces have piled up.
"""

from __future__ import annotations

from ...algebra.names import Y, jet, jets
from ...algebra.tower import TowerElement, variable
from ...functions.isolation import linear_value
from ...functions.zero_test import vanishes
from ...real.paths import RIGHT, Path
from ...runtime.limits import Limits
from ...solution.answer import Step
from ...solution.checks.pieces import formula_for_y
from ...solution.joints import NoLimit, limits
from ...solution.narration import Derivation
from ...solution.problem import Problem
from .plain import Results, Solved, initial_conditions, solve_apart, with_equation


def with_response(problem: Problem, last_equation: TowerElement, last: TowerElement, work: Limits) -> Results | None:
    """
    Solve an initial value problem as the solution ``last`` of another equation plus a response.

    None means that this does not apply: the two must be linear, and differ only in their forcing.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.names import X, jet
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.problems.pieces.response import with_response
        sage: setting = ODE("y'' = 2, y(1) = 1, y'(1) = 1")._setting()
        sage: (solved,) = with_response(setting.problem, variable(jet(2)), variable(X), setting.limits).solutions
        sage: solved.answer.equations
        (-x_^2 + x_ + y_ - 1,)
    """
    field, point, order = problem.field, problem.initial_point, problem.order
    assert point is not None
    rate = linear_value(field, problem.equation, jet(order))
    last_rate = linear_value(field, last_equation, jet(order))
    if rate is None or last_rate is None or field.order(field.reduced(rate - last_rate)) >= 0:
        return None
    if not all(field.generators[name].kind.is_single_valued for name in field.functions(last)):
        # Beyond its own interval, the last piece may be complex.
        return None
    try:
        arriving = limits(field, last, Path(point, RIGHT), order)
    except NoLimit:
        return None
    jumps = [condition.value - value for condition, value in zip(problem.conditions, arriving)]
    values = [0 * jump if vanishes(field, jump) else field.reduced(jump) for jump in jumps]
    homogeneous = sum(rate.derivative(name) * variable(name) for name in jets(order - 1))
    equation = field.reduced(variable(jet(order)) - homogeneous - (rate - last_rate))

    results = solve_apart(with_equation(problem, equation, initial_conditions(point, values)), work)
    if results.gaps or len(results.solutions) != 1:
        return None
    (solved,) = results.solutions
    response = formula_for_y(problem, solved.answer)
    if response is None:
        return None
    answer = solved.answer._replace(equations=(field.reduced(variable(Y) - last - response),))
    step = Step("the last piece gets the response {response} added", {"response": response})
    derivation = Derivation.of_steps(problem.copy(), (*problem.names, *problem.parameters), [step])
    return Results([Solved(answer, solved.region, derivation)], [])
