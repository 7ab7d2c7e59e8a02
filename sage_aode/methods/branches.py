"""Equations that split: into conjugate factors, or into the branches of the highest derivative."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ..algebra.extension import absolute_factor
from ..algebra.names import X, Y, Z, jet, jets
from ..algebra.tower import number, variable
from ..functions import factorization
from ..functions.isolation import Isolation
from ..runtime.errors import Pole
from ..solution.answer import Answer, Step, candidate
from .changes import changed, through
from .equation import Equation, Outcome, Subproblem


def _same(answer: Answer) -> Outcome:
    return [answer]


def conjugate_factors(problem: Equation) -> Iterator[Outcome]:
    """Factor over the algebraic closure of the constants."""
    f = problem.polynomial
    if (part := absolute_factor(f, X, *jets(problem.order))).field.relations != f.field.relations:
        yield [
            Subproblem(Step("take the factor", {}, view.lower(part)), _same)
            for view in problem.view.conjugates(part.field)
        ]


def highest_derivative(problem: Equation) -> Iterator[Outcome]:
    """Solve for the highest derivative, by radicals and inverse functions."""
    name = jet(problem.order)
    if values := Isolation(problem.field, name)(problem.f):
        yield [
            Subproblem(Step("solve for the highest derivative", {}, variable(name) - value), _same) for value in values
        ]


def exchange(problem: Equation) -> Iterator[Outcome]:
    """Take x as a function of y. That loses the constant solutions."""
    field, x, y = problem.field, variable(X), variable(Y)
    lost = []
    with suppress(Pole):
        if problem.order == 1 and (level := field.substitute(problem.f, {Z: number(0)})):
            lost = [
                candidate(p) for p, _ in factorization(level)[1] if field.involves(p, Y) and not field.involves(p, X)
            ]
    told = Step(
        "exchange the variables, so that {t} = {y} and {u} = {x}",
        {},
        changed(field, problem.f, y, x),
        new_variable=True,
        new_unknown=True,
    )
    yield [Subproblem(told, through(field, y, x)), *lost]
