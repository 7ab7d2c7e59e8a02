"""
Boundary values for a nonlinear equation with switches.

Only solutions on which no switch changes between the points are sought. For each choice of the signs, the analytic
problem is solved, and its solution is followed from the first point like that of an initial value problem.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import islice

from ...real.constants import Unproved
from ...real.paths import RIGHT, Path
from ...solution.checks.pieces import formula_for_y, region_of_pieces
from ...solution.joints import limits
from ...solution.problem import End
from .by_signs import MAX_CHOICES, choices_of_signs
from .course import Choice, Course
from .plain import solve_apart, with_equation
from .with_conditions import Outcome, initial_value_problem

_ONE_PIECE_ONLY = (
    "for a nonlinear equation without all initial values, only single solutions were sought on which no absolute value "
    "or step changes between the points"
)


def solutions_in_one_piece(course: Course) -> Outcome:
    """
    Return some solutions of a nonlinear equation under conditions that are no initial values.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y'' = abs(y'), y(0) = 1, y(1) = 1/e").solve()[0]
        y = e^(-x)
    """
    problem, field = course.problem, course.field
    places = [term.place for condition in problem.conditions for term in condition.terms]
    points = [place for place in places if not isinstance(place, End)]
    answers = []
    for choice in islice(choices_of_signs(field, Choice(problem.equation)), MAX_CHOICES):
        if not points or field.order(choice.equation) != problem.order:
            continue
        for solved in solve_apart(with_equation(problem, choice.equation, problem.conditions), course.limits).solutions:
            function = formula_for_y(problem, solved.answer)
            if function is None or solved.answer.constants:
                continue
            with suppress(Unproved):
                values = limits(field, function, Path(points[0], RIGHT), problem.order)
                for told in initial_value_problem(course, points[0], values).answers:
                    # This raises the error if the signs were not those that were chosen.
                    region_of_pieces(problem, told.answer)
                    answers.append(told)
    return Outcome(answers, [_ONE_PIECE_ONLY])
