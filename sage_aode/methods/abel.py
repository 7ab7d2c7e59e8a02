"""
Abel's equations y' = cubic/linear of the classes AIL and AIR (Cheb-Terrab and Roche, 2003).

For some u, a Moebius function of y over the rational functions of x, the function x(u) solves Riccati's equation. Then
there is a Riccati first integral, and the poles of its F show the three lines u = constant that are solutions.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import prod

from ..algebra.decomposition import moebius_inverse
from ..algebra.family import Family
from ..algebra.names import C, X, Y
from ..algebra.tower import number, variable
from ..functions import factorization
from ..planar.liouvillian import abel_invariant
from ..rational.riccati import Riccati, general_solution, shortened
from ..solution.answer import Step
from .changes import changed, through
from .equation import Equation, Outcome, Subproblem


def abel(problem: Equation) -> Iterator[Outcome]:
    """Take u as the variable and x as the unknown."""
    field, slope, x, y = problem.field, problem.highest, variable(X), variable(Y)
    assert slope is not None
    top, bottom = slope.cleared(), slope.below()
    if top.degree(Y) > 3 or bottom.degree(Y) > 1 or (top.degree(Y) < 3 and not bottom.involves(Y)):
        return
    if field.names(slope) & field.generators.keys() or (F := abel_invariant(slope, problem.detours < 2)) is None:
        return
    lines = prod(
        (p ** ((k + 1) // 2) for p, k in factorization((F * bottom**2).below())[1] if p.involves(Y)), start=number(1)
    )
    # The lines u = constant solve the Riccati equation that is left when a multiple of lines/bottom is taken away.
    if bottom.involves(Y):
        pole = {Y: -bottom.coefficient(Y, 0) / bottom.coefficient(Y, 1)}
        weight = top.substitute(pole) / lines.substitute(pole)
    else:
        weight = top.coefficient(Y, 3) / lines.coefficient(Y, 3)
    equation = Riccati.from_slope(((top - weight * lines) / bottom).trimmed(X, Y))
    if equation is not None and isinstance(family := general_solution(equation), Family):
        old = shortened(family.function).function.trimmed()
        u = moebius_inverse(old, C, y)
        f = changed(field, problem.f, y, old.substitute({X: y, C: x}))
        yield [
            Subproblem(
                Step(
                    "it is Abel's equation; put {t} = {value} and {u} = {x}",
                    {"value": u},
                    f,
                    new_variable=True,
                    new_unknown=True,
                ),
                through(field, u, x),
            )
        ]
