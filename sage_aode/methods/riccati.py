"""
Riccati's equation y' = a0(x) + a1(x) y + a2(x) y^2.

Three ways are tried, those with the shorter formulas first.

1. Two known solutions are invariant curves, and give one of Darboux's integrating factors. A solution with an
   irrational constant counts as two, with its conjugate; their product keeps the formula real.
2. With one known solution s, the function u = 1/(y - s) solves a linear equation of order 1. That loses s itself.
3. With y = -u'/(a2 u), the function u solves u'' - (a1 + a2'/a2) u' + a0 a2 u = 0. Only the ratio of its two
   constants matters, so the first is set to 1. That loses the member at an infinite constant, which
   :mod:`.lost_solutions` finds.

The known solutions are the rational ones.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..algebra.extension import norm
from ..algebra.names import X, Y, Z, jet
from ..algebra.tower import TowerElement, number, variable
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..functions.polynomial_roots import coefficients
from ..planar.darboux import darboux_factor
from ..rational.riccati import Riccati, particular_solutions
from ..solution.answer import Answer, SolutionKind, Step, candidate
from .changes import back_by_substitution, changed
from .equation import Equation, Outcome, Subproblem
from .integrating_factor import by_factor


def riccati(equation: Equation) -> Iterator[Outcome]:
    """
    Use the rational solutions, and else pass to the linear equation of order 2.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.riccati import riccati
        sage: show_method(riccati, "y' = y^2 + x*y - x - 1")
        it is Riccati's equation with the solution 1, so u = 1/(y - 1) makes it linear
        subproblem: -u*x - 2*u - u' - 1 = 0
        candidate: y = 1
        sage: show_method(riccati, "y' = y^2 + x")
        it is Riccati's equation, which u'/u = -y makes linear
        subproblem: u*x + u'' = 0
    """
    field, slope = equation.field, equation.right_side
    if field.kernels(slope, Y) != [Y] or slope.below().involves(Y) or slope.degree(Y) != 2:
        return
    a0, a1, a2 = coefficients(slope, Y)
    if equation.is_algebraic:
        solutions = particular_solutions(Riccati(*equation.view.lift_all([a0, a1, a2], X)))
        if solutions:
            yield from _by_two_solutions(equation, solutions)
            yield _by_one_solution(equation, equation.view.lower(solutions[0]))
    yield _by_linear_equation(field, a0, a1, a2)


def _by_two_solutions(equation: Equation, solutions: Sequence[TowerElement]) -> Iterator[Outcome]:
    """The solutions are in the tower of the view, or in an extension of it."""
    view = equation.view
    known_roots = len(view.images)
    has_conjugate = len(solutions[0].field.relations) > known_roots
    if len(solutions) == 1 and not has_conjugate:
        return
    curves = []
    for solution in solutions[:2]:
        curve = (variable(Y) - solution).cleared()
        curves.append(view.lower(norm(curve, known_roots)))
    found = darboux_factor(equation.field, equation.right_side, curves)
    if found is not None:
        yield by_factor(equation, *found)


def _by_one_solution(equation: Equation, solution: TowerElement) -> Outcome:
    field = equation.field
    x, y = variable(X), variable(Y)
    linear = changed(field, equation.f, x, solution + 1 / y)
    u = 1 / (y - solution)
    step = Step(
        "it is Riccati's equation with the solution {value}, so {u} = {new} makes it linear",
        {"value": solution, "new": u},
        linear,
        new_unknown=True,
    )
    return [Subproblem(step, back_by_substitution(field, x, u)), candidate(y - solution)]


def _by_linear_equation(field: DifferentialField, a0: TowerElement, a1: TowerElement, a2: TowerElement) -> Outcome:
    y = variable(Y)

    def back(answer: Answer) -> Outcome:
        u = linear_value(field, answer.equations[0], Y)
        if u is None or answer.kind != SolutionKind.GENERAL or answer.auxiliaries:
            return []
        u = field.substitute(u, {answer.constants[0]: number(1)})
        quotient = field.reduced(field.derivative(u, X) / (a2 * u))
        return [Answer((y + quotient,), answer.constants[1:])]

    linear = variable(jet(2)) - (a1 + field.derivative(a2, X) / a2) * variable(Z) + a0 * a2 * y
    step = Step(
        "it is Riccati's equation, which {u}'/{u} = {value} makes linear", {"value": -a2 * y}, linear, new_unknown=True
    )
    return [Subproblem(step, back)]
