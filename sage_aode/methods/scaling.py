"""
First-order equations that a change u = p(x) y + q(x) makes separable, and those that one of Moebius makes autonomous.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from math import prod

from ..algebra.factorization import factors
from ..algebra.gcd import lowest_terms
from ..algebra.names import X, Y, Z
from ..algebra.reason import Reason
from ..algebra.tower import number, variable
from ..functions import exp, root
from ..functions.values import has_held_integral
from ..integration.integral import integrate
from ..solution.answer import Step, candidate
from ..symmetry.action import transformed
from ..symmetry.autonomy import autonomizing_function
from ..symmetry.linear_symmetry import linear_symmetry
from .changes import changed, through
from .equation import Equation, Outcome, Subproblem


def linear_change(problem: Equation) -> Iterator[Outcome]:
    """Take the invariant of a symmetry that is linear in y."""
    field, x, y = problem.field, variable(X), variable(Y)
    assert problem.highest is not None
    if (found := linear_symmetry(field, problem.highest)) is None or not any(found[:2]):
        return
    f, p, q = found
    scale = exp(field, -integrate(field, field.canonical(p / f), X)) if f else number(1)
    shift = -integrate(field, field.canonical(scale * q / f), X) if f else q / p
    if (scale != 1 or shift) and not has_held_integral(field, scale * y + shift):
        new = field.canonical(changed(field, variable(Z) - problem.highest, x, (y - shift) / scale) * scale)
        told = Step("a symmetry has the invariant {u} = {value}", {"value": scale * y + shift}, new, new_unknown=True)
        yield [Subproblem(told, through(field, x, scale * y + shift))]


def autonomizing(problem: Equation) -> Iterator[Outcome]:
    """Apply the integral birational transformation that removes x, in any order."""
    if not isinstance(function := autonomizing_function(problem.polynomial), Reason):
        value, new = (problem.view.lower(f) for f in (function, transformed(problem.polynomial, function)))
        told = Step("{u} = {value} makes it autonomous", {"value": value}, new, new_unknown=True)
        yield [
            Subproblem(told, through(problem.field, variable(X), value)),
            *[candidate(value.below())] * value.below().involves(Y),
        ]


def change_of_time(problem: Equation) -> Iterator[Outcome]:
    """Solve an equation that is autonomous in the integral of an n-th root of a rational function of x."""
    field, f = problem.field, problem.polynomial
    m = f.degree(Z)
    rows = {m - j: f.coefficient(Z, j) for j in range(m + 1) if f.coefficient(Z, j)}
    if (n := math.gcd(*rows)) not in rows:
        return
    ratio = rows[n].leading_coefficient(Y) / rows[0].leading_coefficient(Y)
    radicand = prod(
        (p ** (k * way) for part, way in zip(lowest_terms(ratio, X), (1, -1)) for p, k in factors(part, X)),
        start=number(1),
    )
    new = sum((row / radicand ** (gap // n) * variable(Z) ** (m - gap) for gap, row in rows.items()), number(0)) / rows[
        0
    ].leading_coefficient(Y)
    if not new.involves(X):
        time = integrate(field, root(field, problem.view.lower(radicand), n), X)
        told = Step(
            "it is autonomous in the variable {t} = {value}",
            {"value": time},
            problem.view.lower(new),
            new_variable=True,
        )
        yield [Subproblem(told, through(field, time, variable(Y)))]
