"""y' = a0(x) + a1(x) y + a2(x) y^2."""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.extension import norm
from ..algebra.names import X, Y, Z, jet
from ..algebra.tower import number, variable
from ..functions.isolation import linear_value
from ..functions.polynomial_roots import coefficients
from ..planar.darboux import darboux_factor
from ..rational.riccati import Riccati, particular_solutions
from ..solution.answer import Answer, SolutionKind, Step, candidate
from .changes import changed, through
from .equation import Equation, Outcome, Subproblem
from .integrating_factor import by_factor


def riccati(problem: Equation) -> Iterator[Outcome]:
    """Use the rational solutions, and else pass to the linear equation of order 2."""
    field, slope, y = problem.field, problem.highest, variable(Y)
    assert slope is not None
    if field.kernels(slope, Y) != [Y] or slope.below().involves(Y) or slope.degree(Y) != 2:
        return
    a0, a1, a2 = coefficients(slope, Y)
    if problem.is_algebraic:
        view = problem.view
        found = particular_solutions(Riccati(*view.lift_all([a0, a1, a2], X)))
        if found and (len(found) > 1 or len(found[0].field.relations) > len(view.images)):
            curves = [view.lower(norm((y - value).cleared(), len(view.images))) for value in found[:2]]
            yield from by_factor(problem, darboux_factor(field, slope, curves))
        for value in [view.lower(value) for value in found[:1]]:
            f = changed(field, problem.f, variable(X), value + 1 / y)
            told = Step(
                "it is Riccati's equation with the solution {value}, so {u} = {new} makes it linear",
                {"value": value, "new": 1 / (y - value)},
                f,
                new_unknown=True,
            )
            yield [Subproblem(told, through(field, variable(X), 1 / (y - value))), candidate(y - value)]

    def back(answer: Answer) -> Outcome:
        u = linear_value(field, answer.equations[0], Y)
        if u is None or answer.kind != SolutionKind.GENERAL or answer.auxiliaries:
            return []
        u = field.substitute(u, {answer.constants[0]: number(1)})
        return [Answer((y + field.reduced(field.derivative(u, X) / (a2 * u)),), answer.constants[1:])]

    f = variable(jet(2)) - (a1 + field.derivative(a2, X) / a2) * variable(Z) + a0 * a2 * y
    yield [
        Subproblem(
            Step(
                "it is Riccati's equation, which {u}'/{u} = {value} makes linear",
                {"value": -a2 * y},
                f,
                new_unknown=True,
            ),
            back,
        )
    ]
