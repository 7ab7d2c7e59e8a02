"""
Polynomial solutions of linear partial differential equations, by undetermined coefficients.

A kernel modulo a prime shows which monomials occur, and only those enter the exact system.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import product
from math import prod
from operator import add
from typing import Any, NamedTuple

from ..algebra.factorization import common_denominator
from ..algebra.matrices import linear_relations
from ..algebra.modular import modular_kernel, reductions
from ..algebra.monomials import Exponents
from ..algebra.tower import TowerElement, number, variable, without_variables
from ..runtime.budget import spend
from ..runtime.errors import Pole
from .field import DifferentialField
from .view import View

# The coefficient of each partial derivative, which is named by its variables; () is the function itself.
PartialOperator = Mapping[tuple[str, ...], TowerElement]


class Unknown(NamedTuple):
    """A polynomial with these monomials, and the operator that is applied to it."""

    operator: PartialOperator
    monomials: Sequence[Exponents]


def solve_ansatz(
    field: DifferentialField, unknowns: Sequence[Unknown], names: Sequence[str], most: int | None = None
) -> list[list[TowerElement]]:
    """
    Return tuples of polynomials in ``names`` whose images add up to zero; the coefficients are free of ``names``.

    They are independent, those with early monomials come first, and at most ``most`` are computed.
    The monomials must not hold algebraic generators. An empty list proves that there are none.
    """
    flat = [field.canonical(a) for unknown in unknowns for a in unknown.operator.values()]
    view, scale = View(field, *flat), common_denominator(flat)
    lifted = iter(view.lift_all([a * scale for a in flat], *names))
    operators = [{key: next(lifted) for key in unknown.operator} for unknown in unknowns]
    tower = next(a.field for operator in operators for a in operator.values())
    moving = [*names, *(n for n in tower.variables if n not in names and field.depends(n, *names))]
    constants = without_variables(tower, *moving)
    columns = sorted(((j, e) for j, u in enumerate(unknowns) for e in u.monomials), key=lambda c: (sum(c[1]), c[0]))
    for reduction in reductions(constants):
        with suppress(Pole):
            modular = [{key: reduction.terms(a, *moving) for key, a in operator.items()} for operator in operators]
            break
    supports = _supports([_image(modular[j], e, moving) for j, e in columns], reduction.prime)[:most]
    exact = [{key: a.terms(*moving) for key, a in operator.items()} for operator in operators] if supports else []
    found = []
    for support in supports:
        chosen = [columns[index] for index in support]
        for relation in linear_relations([_image(exact[j], e, moving) for j, e in chosen], constants)[-1:]:
            parts = [{e: a for (i, e), a in zip(chosen, relation) if i == j and a} for j in range(len(unknowns))]
            found.append([view.lower(tower.from_terms(part, *names)).trimmed() for part in parts])
    return found


def _image(
    operator: Mapping[tuple[str, ...], Mapping[Exponents, Any]], exponents: Exponents, names: list[str]
) -> dict[Exponents, Any]:
    image: dict[Exponents, Any] = {}
    for key, terms in operator.items():
        shifted, weight = [*exponents, *[0] * (len(names) - len(exponents))], 1
        for index in map(names.index, key):
            weight, shifted[index] = weight * shifted[index], shifted[index] - 1
        spend(3 + 3 * len(terms) * bool(weight))
        for own, a in terms.items() if weight else ():
            target = tuple(map(add, own, shifted))
            image[target] = image[target] + a * weight if target in image else a * weight
    return image


def _supports(columns: list[dict[Exponents, int]], prime: int) -> list[list[int]]:
    """Return the columns of each vector in the echelon basis of a kernel modulo a prime."""
    rows: dict[Exponents, dict[int, int]] = {}
    for index, column in enumerate(columns):
        for key, value in column.items():
            if value % prime:
                rows.setdefault(key, {})[index] = value % prime
    # A row with one entry makes its unknown zero. In sparse systems that removes most of them.
    alive, waiting = set(range(len(columns))), [row for row in rows.values() if len(row) == 1]
    while waiting:
        for index in list(waiting.pop()):
            alive.discard(index)
            for key in columns[index]:
                if key in rows and rows[key].pop(index, 0) and len(rows[key]) == 1:
                    waiting.append(rows[key])
    order = sorted(alive)
    position = {index: k for k, index in enumerate(order)}
    dense = [[0] * len(order) for row in rows.values() if row]
    for line, row in zip(dense, filter(None, rows.values())):
        for index, value in row.items():
            line[position[index]] = value
    return [[order[k] for k, a in enumerate(vector) if a] for vector in modular_kernel(dense, len(order), prime)]


def constant_relations(
    field: DifferentialField, values: Sequence[TowerElement], *names: str
) -> list[list[TowerElement]]:
    """Return the linear relations among functions of ``names``, as :func:`kernel` orders them."""
    constant = [(0,) * len(names)]
    return solve_ansatz(field, [Unknown({(): f}, constant) for f in values], names)


def algebraic_monomials(field: DifferentialField, names: Iterable[str]) -> list[TowerElement]:
    """Return the basis of monomials in the algebraic generators among some names."""
    roots_ = [name for name in names if field.degree(name)]
    choices = product(*(range(field.degree(name)) for name in roots_))
    return [prod((variable(name) ** k for name, k in zip(roots_, exponents)), start=number(1)) for exponents in choices]
