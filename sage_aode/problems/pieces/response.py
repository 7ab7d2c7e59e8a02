"""
The next piece of a solution of a linear equation with constant coefficients: the last piece plus a shifted response.

The response solves the equation with the change in the forcing as its right side, and starts from rest or from the jump
of an impulse. Its problem is moved to x = 0, so it holds none of the constants that the earlier pieces have piled up.
"""

from __future__ import annotations

from ...algebra.names import X, Y, jets
from ...algebra.tower import TowerElement, number, variable
from ...functions.carrying import with_values
from ...functions.field import is_linear_in
from ...functions.isolation import linear_value
from ...real.paths import RIGHT, Path
from ...real.stretches import along
from ...runtime.limits import Limits
from ...solution.answer import Step
from ...solution.checks.pieces import formula_for_y
from ...solution.joints import NoLimit, limits
from ...solution.narration import Derivation
from ...solution.problem import Problem
from .plain import Results, Solved, initial_conditions, solve_apart, with_equation


def with_response(problem: Problem, last: TowerElement, work: Limits) -> Results | None:
    """
    Solve an initial value problem as the function ``last`` plus a response. None means that this does not apply.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.names import X
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.problems.pieces.response import with_response
        sage: setting = ODE("y'' = 2, y(1) = 1, y'(1) = 1")._setting()
        sage: (solved,) = with_response(setting.problem, variable(X), setting.limits).solutions
        sage: solved.answer.equations
        (-x_^2 + x_ + y_ - 1,)
    """
    field, point = problem.field, problem.initial_point
    assert point is not None
    names = jets(problem.order)
    rate = linear_value(field, problem.equation, names[-1])
    if rate is None or not is_linear_in(field, problem.equation.cleared(), names):
        return None
    equation = variable(names[-1]) - rate
    if not all(field.is_constant(equation.derivative(name)) for name in names):
        return None
    try:
        arriving = limits(field, last, Path(point, RIGHT), problem.order)
    except NoLimit:
        return None
    values = [field.reduced(condition.value - value) for condition, value in zip(problem.conditions, arriving)]
    operator = sum(equation.derivative(name) * variable(name) for name in names)
    forcing = with_values(field, -along(field, equation, last), {X: variable(X) + point})

    moved = with_equation(problem, operator - forcing, initial_conditions(number(0), values))
    results = solve_apart(moved, work)
    if results.gaps or len(results.solutions) != 1:
        return None
    (solved,) = results.solutions
    response = formula_for_y(problem, solved.answer)
    if response is None or solved.region:
        return None
    shifted = with_values(field, response, {X: variable(X) - point})
    answer = solved.answer._replace(equations=(field.reduced(variable(Y) - last - shifted),))
    step = Step("the last piece gets the response {response} added", {"response": shifted})
    derivation = Derivation.of_steps(problem.copy(), (*problem.names, *problem.parameters), [step])
    return Results([Solved(answer, (), derivation)], [])
