"""y' = a(x) b(y)."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod

from ..algebra.flat import split
from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, number
from ..functions import factorization
from ..functions.field import DifferentialField
from ..integration.integral import integrate
from .equation import Equation, Outcome


def separated(field: DifferentialField, slope: TowerElement) -> tuple[TowerElement, TowerElement] | None:
    """Return a and b, if the slope is their product as it is written."""
    names, a = field.kernels(slope, Y), number(1)
    if any(field.depends(name, X) for name in names):
        return None
    for part, way in ((slope.top, 1), (slope.bottom, -1)):
        rows = split(part, names, slope.field.ring) if names and part else {(): part}
        row = slope.field.quotient_of(min(rows.values(), key=lambda row: row.number_of_terms()))
        a *= row**way if field.involves(row, X) or not names else 1
    if names and field.involves(a, X):
        unit, parts = factorization(a)
        a = prod((p**k for p, k in parts if field.involves(p, X)), start=number(1))
    b = field.reduced(slope / a) if a else number(1)
    return None if field.involves(b, X) else (a.trimmed(), b.trimmed())


def separable(problem: Equation) -> Iterator[Outcome]:
    """Integrate both sides."""
    field, slope = problem.field, problem.highest
    assert slope is not None
    if (found := separated(field, slope)) is not None:
        a, b = found
        text = "the variables separate: d{y} over {b} is d{x} times {a}" if b != 1 else "integrate {a}"
        yield [problem.level(integrate(field, 1 / b, Y) - integrate(field, a, X), text, a=a, b=b)]
