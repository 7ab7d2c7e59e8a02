"""
Sparse linear algebra over a differential field, in which a coefficient may be zero without showing it.

A *row* is a dictionary from names to coefficients. It stands for the sum of the names with these coefficients, plus the
entry under :data:`FREE`. Each pivot is proved not to be zero, and each entry that is dropped is proved to vanish.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from ...algebra.tower import TowerElement, number
from ...algebra.types import Ball
from ...functions.field import DifferentialField
from ...functions.polynomial_roots import vanishes
from ...functions.values import is_finite, is_nonzero
from ...runtime.budget import spend
from ...runtime.errors import UndecidedError

Row = dict[str, TowerElement]
Vector = tuple[TowerElement, ...]

# The key of the term that multiplies no name.
FREE = ""


def add_to(row: Row, weight: TowerElement, other: Mapping[str, TowerElement]) -> None:
    """Add a multiple of another row."""
    for name, a in other.items():
        total = row[name] + weight * a if name in row else weight * a
        if total:
            row[name] = total
        else:
            row.pop(name, None)


def substituted(field: DifferentialField, row: Row, values: Mapping[str, Row]) -> Row:
    """Put rows for some of the names in a row."""
    if values.keys().isdisjoint(row):
        return row
    found: Row = {}
    for name, a in row.items():
        add_to(found, a, values[name] if name in values else {name: number(1)})
    return cleaned(field, found)


def cleaned(field: DifferentialField, row: Row) -> Row:
    """Drop the entries that are shown to vanish."""
    found = {}
    for name, a in row.items():
        a = field.reduced(a)
        if a and (a.names().isdisjoint(field.generators) or not vanishes(field, a)):
            found[name] = a
    return found


def require_nonzero(field: DifferentialField, a: TowerElement) -> None:
    """Raise UndecidedError unless an entry of a cleaned row is shown not to be zero."""
    if not is_nonzero(field, a):
        raise UndecidedError("it was not decided whether a coefficient vanishes")


def solved_for(field: DifferentialField, row: Row, name: str) -> Row:
    """Return the value of a name for which a row is zero."""
    require_nonzero(field, row[name])
    scale = field.canonical(-1 / row[name])
    return {other: field.reduced(scale * a) for other, a in row.items() if other != name}


def solve(field: DifferentialField, rows: Iterable[Row], names: Sequence[str]) -> dict[str, Row] | None:
    """
    Return values for which all rows are zero, in terms of the names that stay free. None proves that there are none.

    The last names are the first to be given values. Any key that is not among them counts as a free term.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.solution.systems.rows import FREE, solve
        sage: solve(DifferentialField(), [{"a": number(1), "b": number(2), FREE: number(-4)}], ["a", "b"])
        {'b': {'': 2, 'a': -1/2}}
    """
    position = {name: k for k, name in enumerate(names)}
    values: dict[str, Row] = {}
    for given in rows:
        row = substituted(field, cleaned(field, given), values)
        unknowns = [name for name in row if name in position]
        if not unknowns:
            if not row:
                continue
            require_nonzero(field, next(iter(row.values())))
            return None
        pivot = max(unknowns, key=position.__getitem__)
        value = {pivot: solved_for(field, row, pivot)}
        values = {name: substituted(field, old, value) for name, old in values.items()}
        values.update(value)
    return values


def combination(field: DifferentialField, row: Row, values: Mapping[str, TowerElement]) -> TowerElement:
    """Return the value of a row without its free term."""
    total = number(0)
    for name, a in row.items():
        if name != FREE and values[name]:
            total += a * values[name]
    return field.reduced(total)


def proved_rank(vectors: Collection[Sequence[Ball]]) -> int:
    """
    Return a lower bound on the rank of some vectors of balls.

    EXAMPLES::

        sage: from sage_aode.solution.systems.rows import proved_rank
        sage: proved_rank([[CBF(1), CBF(1/3)], [CBF(3), CBF(1)], [CBF(0), CBF(0)]])
        1
    """
    waiting = [list(vector) for vector in vectors if all(map(is_finite, vector))]
    rank = 0
    while waiting:
        vector = waiting.pop()
        pivots = [k for k, a in enumerate(vector) if not a.contains_zero()]
        if not pivots:
            continue
        rank += 1
        pivot = max(pivots, key=lambda k: vector[k].below_abs().lower())
        spend(len(waiting) * len(vector))
        for index, other in enumerate(waiting):
            ratio = other[pivot] / vector[pivot]
            waiting[index] = [a - ratio * b for k, (a, b) in enumerate(zip(other, vector)) if k != pivot]
    return rank
