"""Equations of order 2 or more without y, or without x."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import accumulate

from ..algebra.names import X, Y, Z, jet, jets
from ..algebra.tower import TowerElement, variable
from ..functions.field import Substitution
from ..integration.integral import integrate
from ..solution.answer import Answer, SolutionKind, Step
from ..solution.auxiliaries import eliminated
from ..solution.forms.constants import Shortening
from ..solution.forms.shapes import exponentiated, parametric
from .changes import prolongation
from .equation import Equation, Outcome, Subproblem


def then_solve(problem: Equation, f: TowerElement, constants: tuple[str, ...], text: str) -> Subproblem:
    """Hand on an equation of lower order that holds constants already. A factor of it may lack some of them."""

    def back(answer: Answer) -> Outcome:
        known = [c for c in constants if any(problem.field.involves(g, c) for g in answer.equations)]
        kind = (
            SolutionKind.PARTICULAR
            if answer.kind == SolutionKind.GENERAL and len(known) < len(constants)
            else answer.kind
        )
        merged = tuple(dict.fromkeys((*known, *answer.constants)))
        return [answer._replace(constants=merged, kind=kind, has_best_form=False)]

    if constants and len({a > 0 for a in f.top.coefficients()}) == 1:
        # Later steps take constants to be positive, and a sum of positive terms has no real solution.
        f = problem.field.substitute(f, {constants[-1]: -variable(constants[-1])}, True)
    return Subproblem(Step(text, {}, f), back)


def _with_slope(problem: Equation, name: str) -> Callable[[Answer], Outcome]:
    """Return the way back from the equation for y' as a function of x, or of y."""
    field = problem.field

    def back(answer: Answer) -> Outcome:
        if answer.kind == SolutionKind.INTERMEDIATE_INTEGRAL:
            values = prolongation(field, variable(name), variable(Z), field.order(answer.equations[0]))
            return [answer.mapped(Substitution(field, values))]
        answer = eliminated(field, answer)
        if answer.auxiliaries:
            return _by_parameter(problem, answer, name)
        (f,) = answer.equations
        shortening = Shortening(field, [exponentiated(field, f, answer) or f], field.size)
        shortening.shorten(answer.constants, may_lose=False)
        f = field.substitute(shortening.values[0], {X: variable(name), Y: variable(Z)}, True)
        return [then_solve(problem, f, answer.constants, "so the first derivative satisfies")]

    return back


def _by_parameter(problem: Equation, answer: Answer, name: str) -> Outcome:
    """Integrate dy = y' dx, where the variable of the answer and y' are functions of a parameter."""
    field = problem.field
    if len(answer.auxiliaries) > 1 or (pair := parametric(field, answer)) is None:
        return []
    (t,), (value, slope), c = answer.auxiliaries, pair, field.new_constant()
    other = integrate(field, field.reduced(field.derivative(value, t) * (slope if name == X else 1 / slope)), t) + c
    equations = variable(name) - value, variable(Y if name == X else X) - other
    return [answer._replace(equations=equations, constants=(*answer.constants, c.single_name()))]


def missing_unknown(problem: Equation) -> Iterator[Outcome]:
    """Take y' as the unknown."""
    lower = {jet(k + 1): variable(jet(k)) for k in range(problem.order)}
    told = Step(
        "{y} is missing, so put {u} = {y}'", {}, problem.field.substitute(problem.f, lower, True), new_unknown=True
    )
    yield [Subproblem(told, _with_slope(problem, X))]


def missing_variable(problem: Equation) -> Iterator[Outcome]:
    """Take y as the variable and y' as the unknown."""
    field, y = problem.field, variable(Y)
    derivatives_ = accumulate(range(problem.order - 1), lambda a, _: y * field.total_derivative(a), initial=y)
    f = field.substitute(problem.f, {Y: variable(X), **dict(zip(jets(problem.order)[1:], derivatives_))}, True)
    yield [
        Subproblem(
            Step(
                "{x} is missing, so take {u} = {y}' as a function of {t} = {y}",
                {},
                f,
                new_variable=True,
                new_unknown=True,
            ),
            _with_slope(problem, Y),
        )
    ]
