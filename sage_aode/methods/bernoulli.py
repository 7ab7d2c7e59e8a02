"""y' = a(x) y + b(x) y^n, for any constant n."""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y, Z
from ..algebra.tower import variable
from ..functions import power
from ..solution.answer import Step, candidate
from .changes import through
from .equation import Equation, Outcome, Subproblem


def bernoulli(problem: Equation) -> Iterator[Outcome]:
    """The power 1 - n of y solves a linear equation."""
    field, slope, y = problem.field, problem.highest, variable(Y)
    assert slope is not None
    if slope.top.number_of_terms() < 2 or len(slope.below().rows(*field.kernels(slope, Y))) > 1:
        return
    if field.kernels(slope, Y) == [Y] and len(slope.rows(Y)) > 2:
        return
    rest = slope - y * field.derivative(slope, Y)
    if not rest or not field.is_constant(n := field.canonical(y * field.derivative(rest, Y) / rest)) or n in (0, 1):
        return
    u = power(field, y, 1 - n)
    a, b = field.canonical(((1 - n) * slope - rest) / y), field.canonical(rest * u / y)
    if not (field.involves(a, Y) or field.involves(b, Y)):
        told = Step(
            "it is Bernoulli's equation, which {u} = {value} makes linear",
            {"value": u},
            variable(Z) - a * y - b,
            new_unknown=True,
        )
        yield [Subproblem(told, through(field, variable(X), u)), candidate(y)]
