"""Linear algebra over towers; over QQ and number fields it is Sage's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sage.all import QQ, matrix

from ..runtime.budget import spend
from ..runtime.errors import Pole
from .modular import modular_kernel, reductions
from .tower import TowerElement, number
from .types import Field, Scalar

Row = list[Scalar]

# With no more entries, eliminating by hand is faster than building Sage's space of such matrices.
_SMALL = 30


def _size(value: Scalar) -> int:
    return value.top.number_of_terms() + value.bottom.number_of_terms() if isinstance(value, TowerElement) else 0


def echelon(rows: Sequence[Sequence[Scalar]], field: Field) -> tuple[list[Row], list[int]]:
    """Return the nonzero rows of the reduced echelon form, and their pivot columns."""
    if not rows:
        return [], []
    if field is QQ and len(rows) * len(rows[0]) > _SMALL:
        spend(len(rows) * len(rows[0]) * (1 + min(len(rows), len(rows[0])) // 100) // 2)
        form = matrix(QQ, rows).echelon_form()
        pivots = list(form.pivots())
        return [form.row(i).list() for i in range(len(pivots))], pivots
    waiting = [[field(a) for a in row] for row in rows]
    done: list[Row] = []
    pivots = []
    for column in range(len(rows[0])):
        usable = [i for i, row in enumerate(waiting) if row[column]]
        if not usable:
            continue
        # Sage takes the first pivot; the smallest keeps rational functions from swelling.
        pivot = waiting.pop(min(usable, key=lambda i: _size(waiting[i][column])))
        scale = ~pivot[column]
        if not isinstance(scale, TowerElement):
            # Towers charge for their own arithmetic.
            spend(len(rows) * (len(pivot) - column) // 4)
        pivot = [a * scale if a else a for a in pivot]
        for row in waiting + done:
            if multiple := row[column]:
                row[column:] = [a - multiple * b if b else a for a, b in zip(row[column:], pivot[column:])]
        done.append(pivot)
        pivots.append(column)
    return done, pivots


def kernel(rows: Sequence[Sequence[Scalar]], width: int, field: Field) -> list[Row]:
    """Return a basis of the vectors that all rows annihilate; each ends in a 1, at rising positions."""
    if len(rows) >= width > 3 and (chosen := independent_rows(rows, field)) is not None:
        # Eliminating the rows that turn out to be dependent is most of the work; testing them is little.
        basis = _kernel([rows[i] for i in chosen], width, field)
        others = [row for i, row in enumerate(rows) if i not in chosen]
        if not any(combination(vector, row) for vector in basis for row in others):
            return basis
    return _kernel(rows, width, field)


def independent_rows(rows: Sequence[Sequence[Scalar]], field: Field) -> list[int] | None:
    """Return the positions of small rows that are a basis modulo a prime; None over QQ, or at an unlucky prime."""
    if field is QQ:
        return None
    reduction = next(reductions(field))
    order = sorted(range(len(rows)), key=lambda i: sum(map(_size, rows[i])))
    try:
        image = [[reduction(a) if a else 0 for a in rows[i]] for i in order]
    except Pole:
        return None
    relations = modular_kernel(list(zip(*image)), len(rows), reduction.prime)
    dependent = {max(k for k, a in enumerate(relation) if a) for relation in relations}
    return [i for k, i in enumerate(order) if k not in dependent]


def _kernel(rows: Sequence[Sequence[Scalar]], width: int, field: Field) -> list[Row]:
    form, pivots = echelon(rows, field)
    basis = []
    for free in sorted(set(range(width)) - set(pivots)):
        vector = [field.zero()] * width
        vector[free] = field.one()
        for row, pivot in zip(form, pivots):
            vector[pivot] = -row[free]
        basis.append(vector)
    return basis


def linear_relations(vectors: Sequence[Mapping[Any, Scalar]], field: Field) -> list[Row]:
    """Return a basis of the linear relations among sparse vectors, as :func:`kernel` orders it."""
    keys = sorted({key for vector in vectors for key in vector})
    zero = field.zero()
    return kernel([[vector.get(key, zero) for vector in vectors] for key in keys], len(vectors), field)


def combination(weights: Sequence[Scalar], values: Sequence[Any]) -> Any:
    """Return the sum of the values with these weights."""
    return sum((value * weight for weight, value in zip(weights, values) if weight), values[0].parent().zero())


def determinant(rows: Sequence[Sequence[Scalar]]) -> Scalar:
    """Return the determinant by elimination; Sage's generic one avoids division and is far slower."""
    waiting = [list(row) for row in rows]
    value = waiting[0][0].parent().one()
    while waiting:
        usable = [i for i, row in enumerate(waiting) if row[0]]
        if not usable:
            return value * 0
        index = min(usable, key=lambda i: _size(waiting[i][0]))
        head, *tail = waiting.pop(index)
        value *= head * (-1) ** index
        tail = [a / head for a in tail]
        waiting = [[a - row[0] * b for a, b in zip(row[1:], tail)] for row in waiting]
    return value


def minors(rows: list[list[TowerElement]], width: int) -> list[TowerElement]:
    """Return the vector that is orthogonal to one row fewer than it has entries."""
    if not rows:
        return [number(1)] * width
    return [
        (-1) ** (j + width - 1) * number(determinant([row[:j] + row[j + 1 :] for row in rows])) for j in range(width)
    ]
