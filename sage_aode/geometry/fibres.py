"""
Curves over K(x), through their fibres at values of x.

The nodes lie in large extensions of K(x), where arithmetic is slow. The caller verifies what is interpolated.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import Any

from sage.all import QQ

from ..algebra.lattice import interpolate, short_basis
from ..algebra.modular import small_integers
from ..algebra.names import T
from ..algebra.subspaces import interpolate_subspace
from ..algebra.tower import TowerElement, polynomial_ring, with_variables, without_variables
from ..algebra.types import Scalar
from .resolution import Terms, is_squarefree, typical_fibre, virtual_genus
from .sections import adjoint_series, coordinate, relations_on_curve


def _specializations(f: TowerElement, u: str, v: str, variable: str) -> Iterator[tuple[Scalar, TowerElement]]:
    """Yield values of the variable with their fibres, where those keep the bidegree and are squarefree."""
    for value in map(QQ, small_integers()):
        fibre = without_variables(f.parent(), variable)(f.substitute({variable: value}))
        if all(fibre.degree(name) == f.degree(name) for name in (u, v)) and is_squarefree(fibre, u, v):
            yield value, fibre


def _in_fibre(values: Sequence[TowerElement], fibre: TowerElement, variable: str, value: Scalar) -> list[TowerElement]:
    return [fibre.parent()(g.substitute({variable: value})) for g in values]


def _fibre_adjoints(
    f: TowerElement, u: str, v: str, bidegrees: list[tuple[int, int]], variable: str
) -> Iterator[tuple[Scalar, list[list[Terms]]]]:
    """Yield the adjoints of the rational fibres. They end only if the curve is not rational."""
    failures = 0
    for value, fibre in _specializations(f, u, v, variable):
        if series := adjoint_series(fibre, u, v, bidegrees):
            yield value, series
        elif (failures := failures + 1) == 3 and virtual_genus(typical_fibre(f, u, v), u, v) != 0:
            return


def interpolated_adjoints(
    f: TowerElement, u: str, v: str, bidegrees: list[tuple[int, int]], variable: str
) -> list[list[Terms]] | None:
    """As :func:`adjoint_series`, from fibres."""

    def samples() -> Iterator[tuple[Scalar, dict[Any, Scalar]]]:
        for value, series in _fibre_adjoints(f, u, v, bidegrees, variable):
            bases = [(i, j, terms) for i, basis in enumerate(series) for j, terms in enumerate(basis)]
            yield value, {(i, j, key): a for i, j, terms in bases for key, a in terms.items()}

    found = interpolate(samples(), polynomial_ring(without_variables(f.parent(), variable, u, v), variable))
    if found is None:
        return None
    series: list[dict[int, Terms]] = [{} for _ in bidegrees]
    for (i, j, key), polynomial in found.items():
        series[i].setdefault(j, {})[key] = f.parent()(polynomial)
    return [list(basis.values()) for basis in series]


def interpolated_coordinate(
    f: TowerElement, sections: list[TowerElement], u: str, v: str, variable: str
) -> TowerElement:
    """As :func:`coordinate`, from fibres: the resultants are far larger than their quotient."""

    def samples() -> Iterator[tuple[Scalar, dict[Any, Scalar]]]:
        for value, fibre in _specializations(f, u, v, variable):
            special = _in_fibre(sections, fibre, variable, value)
            if (function := coordinate(fibre, special, u, v)) is not None:
                yield value, {(i, k): a for i, part in enumerate(function.fraction(T)) for k, a in part.dict().items()}

    field = with_variables(without_variables(f.parent(), u, v), T)
    found = interpolate(samples(), polynomial_ring(without_variables(field, variable, T), variable))
    assert found is not None
    top, bottom = (field.from_terms({(k,): field(a) for (i, k), a in found.items() if i == part}, T) for part in (0, 1))
    return top / bottom


def has_degree_one(f: TowerElement, sections: list[TowerElement], u: str, v: str, variable: str) -> bool:
    """Tell whether the quotient of two sections is a parameter on most early fibres; one may be special."""
    verdicts = (
        coordinate(fibre, _in_fibre(sections, fibre, variable, value), u, v) is not None
        for value, fibre in islice(_specializations(f, u, v, variable), 7)
    )
    return len(list(islice(filter(None, verdicts), 4))) == 4


def plane_models(
    f: TowerElement, u: str, v: str, variable: str
) -> Iterator[tuple[tuple[TowerElement, ...], TowerElement]]:
    """
    Yield three adjoints (p, q, r) of a rational curve over QQ(x), with the curve that u = q/p and v = r/p lie on.

    As in Hilbert and Hurwitz's method, that has a degree lower by 2 at least. Each is only likely to be right.
    """
    field, a, b = f.parent(), f.degree(u), f.degree(v)
    keys = [(i, j) for j in range(b - 1) for i in range(a)]
    fibres = islice(_fibre_adjoints(f, u, v, [(a - 1, b - 2)], variable), 4 * f.degree(variable) + 20)
    spaces = ((value, [[terms[key] for key in keys] for terms in basis]) for value, (basis,) in fibres)
    vectors = interpolate_subspace(spaces, variable)
    if vectors is None:
        return
    basis = [field.from_terms({key: field(p) for key, p in zip(keys, vector)}, u, v) for vector in vectors]
    for plane in combinations(short_basis(basis, variable, u, v), 3):
        if found := interpolate(_fibre_relations(f, u, v, plane, variable), polynomial_ring(QQ, variable)):
            yield plane, field.from_terms({key: field(p) for key, p in found.items()}, u, v)


def _fibre_relations(
    f: TowerElement, u: str, v: str, plane: Sequence[TowerElement], variable: str
) -> Iterator[tuple[Scalar, dict[Any, Scalar]]]:
    """Yield the relation of least degree among three sections, in the fibres where it is unique."""
    for value, fibre in islice(_specializations(f, u, v, variable), 8 * f.degree(variable) + 40):
        p, q, r = _in_fibre(plane, fibre, variable, value)
        for degree in range(2, f.degree(v) - 1):
            keys = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]
            if found := relations_on_curve([q**i * r**j * p ** (degree - i - j) for i, j in keys], fibre, u, v):
                if len(found) == 1:
                    yield value, dict(zip(keys, found[0]))
                break
