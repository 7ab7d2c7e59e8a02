"""
The symmetries F(x) d/dx + (P(x) y + Q(x)) d/dy of y' = slope(x, y), without an ansatz (Cheb-Terrab and Kolokolnikov,
2003).

The determining equation is linear in F, P, Q and their derivatives. Comparing the terms in y gives a linear system over
the functions of x, and differentiating its constraints completes it. This finds the symmetries of homogeneous
equations, and of those of Abel and of Chini with a constant invariant.
"""

from __future__ import annotations

from ..algebra.factorization import common_denominator
from ..algebra.flat import split
from ..algebra.matrices import independent_rows, minors
from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, compositum, number, variable
from ..functions.field import DifferentialField


def linear_symmetry(field: DifferentialField, slope: TowerElement) -> list[TowerElement] | None:
    """Return a multiple of (F, P, Q), if there is just one symmetry of this form up to constant factors."""
    y, slope_x, slope_y = variable(Y), field.derivative(slope, X), field.derivative(slope, Y)
    columns = [field.canonical(a) for a in (-slope, y, number(1), -slope_x, slope - y * slope_y, -slope_y)]
    scale = common_denominator(columns)
    tower = compositum(scale.field, *(a.field for a in columns))
    names = [name for name in tower.variables if field.depends(name, Y)]
    parts = [split(tower(a * scale).top, names, tower.ring) for a in columns]
    rows = [
        [tower.quotient_of(part.get(key, tower.ring.zero())) for part in parts] for key in sorted(set().union(*parts))
    ]
    if len(rows) >= len(columns) and not any(field.degree(name) for a in columns for name in a.names()):
        # Rows that are independent modulo a prime are independent, and span the others if there are no more of them.
        chosen = independent_rows(rows, tower)
        if chosen is not None and len(chosen) == len(columns):
            return None
        rows = rows if chosen is None else [rows[k] for k in chosen]
    rank = -1
    while len(rows := _echelon(field, rows)) > rank:
        rank, constraints = len(rows), [row[3:] for row in rows if not any(row[:3])]
        if len(constraints) == 3:
            return None
        rows += [[*row, *(field.derivative(a, X) for a in row)] for row in constraints]
    return [field.canonical(a) for a in minors(constraints, 3)] if len(constraints) == 2 else None


def _echelon(field: DifferentialField, rows: list[list[TowerElement]]) -> list[list[TowerElement]]:
    """Eliminate modulo the relations of the field."""
    done, waiting = [], [row for row in rows if any(row)]
    for column in range(6):
        if usable := [row for row in waiting if row[column]]:
            pivot = min(usable, key=lambda row: row[column].length())
            unit = [field.canonical(a / pivot[column]) if a else a for a in pivot]
            waiting = [
                [field.reduced(a - row[column] * b) if b else a for a, b in zip(row, unit)] if row[column] else row
                for row in waiting
                if row is not pivot
            ]
            done.append(unit)
    return done
