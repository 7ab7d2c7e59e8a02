"""
All invariant curves up to a degree N of a field that has no first integral of that degree.

Along an invariant curve of degree at most N the monomials of degree up to N are linearly dependent,
so the curve divides the Wronskians of the monomials with respect to the field. Two Wronskians are
computed on one line only, chosen so that every invariant curve but its parallels crosses it at a finite
regular point. Each common root is a candidate, and a series at that point decides it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.all import QQ, ZZ, PolynomialRing

from ..algebra.extension import absolute_factor, adjoin_root, norm
from ..algebra.factorization import factors
from ..algebra.gcd import gcd, primitive
from ..algebra.modular import modular_roots, reductions, small_points
from ..algebra.names import S, T
from ..algebra.tower import TowerElement, convert, tower_of, without_variables
from ..runtime.errors import Pole
from ..runtime.progress import step
from .contact import exact_contact, modular_contact
from .vector_field import VectorField, monomials, total_degree


def curves_from_wronskians(field: VectorField, degree: int) -> list[TowerElement]:
    """
    Return the polynomials, irreducible over the constants, whose absolute factors are the invariant curves.

    P and Q must be coprime, with no first integral of degree up to ``degree``; else this does not end.
    """
    tower = field.tower()
    for place, line, level in _sections(field, degree):
        found = [g for g, _ in factors(field.apply(line), S, T) if field.cofactor(g) is not None]
        for factor, _ in factors(level, T):
            if not any(gcd(g.substitute({S: place}), factor, T).involves(T) for g in found):
                found += _curves_through(field, place, factor, degree)
        return [tower(g) for g in found if total_degree(absolute_factor(g, S, T)) <= degree]
    raise AssertionError("unreachable: the lines do not end")


def _sections(field: VectorField, degree: int) -> Iterator[tuple[TowerElement, TowerElement, TowerElement]]:
    """Yield the lines s = place(t) that will do, each with its polynomial and the gcd of the Wronskians on it."""
    s, t = map(field.tower().var, (S, T))
    for offset, slope in small_points(2):
        place = field.tower().from_terms({(1,): QQ(slope), (0,): QQ(offset)}, T)
        across, along = (f.substitute({S: place}) for f in (field.apply(s - place), field.q))
        # All tangencies with the line are finite, and none is a singular point.
        if across.degree(T) == field.foliation_degree() and not gcd(across, along, T).involves(T):
            step("computing Wronskians of the monomials of degree up to %d on a line", degree)
            first, second = _wronskians(field, place, degree)
            if first:
                yield place, s - place, gcd(first, second, T)


def _wronskians(field: VectorField, place: TowerElement, degree: int) -> tuple[TowerElement, TowerElement]:
    """Return the Wronskian, and that with the next derivatives in its last row, on the line."""
    tower = field.tower()
    s, t = map(tower.var, (S, T))
    row, rows = [s**i * t**j for i, j in monomials(degree)[1:]], []
    for _ in range(len(row) + 1):
        row = [field.apply(f) for f in row]
        rows.append([f.substitute({S: place}) for f in row])
    constants = field.constants()
    if tower_of(constants).variables:
        first, second = _last_minors(rows, lambda a, b: a / b)
        return first, second
    # FLINT and NTL multiply long polynomials in one variable far faster than Singular.
    ring = PolynomialRing(ZZ if constants is QQ else constants, T)
    entries = [[ring(without_variables(tower, S)(f).polynomial(T)) for f in row] for row in rows]
    first, second = (f.change_ring(constants) for f in _last_minors(entries, lambda a, b: a // b))
    return tower(first.gcd(second) if first else first), tower.zero()


def _last_minors(rows: list[list[Any]], divide: Any) -> list[Any]:
    """Return, up to sign, the maximal minors without the last row and without the one before, by Bareiss's method."""
    zero = rows[0][0].parent().zero()
    previous = zero + 1
    while len(rows) > 2:
        column = next((k for k, a in enumerate(rows[0]) if a), None)
        if column is None:
            return [zero, zero]
        (head, *rest), pivot = rows, rows[0][column]
        rows = [
            [divide(a * pivot - row[column] * b, previous) for k, (a, b) in enumerate(zip(row, head)) if k != column]
            for row in rest
        ]
        previous = pivot
    return [row[0] for row in rows]


def _curves_through(field: VectorField, place: TowerElement, factor: TowerElement, degree: int) -> list[TowerElement]:
    """Return the norm of the invariant curve through a root of the factor on the line, if there is such a curve."""
    minimal = without_variables(field.tower(), S)(factor).polynomial(T)
    least = _least_possible_degree(field, place, minimal, degree)
    if least is None:
        return []
    t = adjoin_root(minimal)
    s = convert(place.substitute({T: t}), t.parent())
    for d in range(least, degree + 1):
        # By Bezout's theorem, more than d^2 conditions single out an irreducible curve of degree d.
        for curve in exact_contact(field, s, t, monomials(d), max(d * d, len(monomials(d))) + 1)[:1]:
            if field.cofactor(curve) is not None:
                curve = primitive(curve, S, T)
                product = field.tower()(norm(curve, len(field.tower().relations)))
                return [g for g, _ in factors(product, S, T) if field.cofactor(g) is not None]
    return []


def _least_possible_degree(field: VectorField, place: TowerElement, minimal: Any, degree: int) -> int | None:
    """Return a lower bound for the degree of the leaf through the root; None proves that it exceeds ``degree``."""
    for reduction, _ in zip(reductions(field.constants()), range(30)):
        try:
            for root in modular_roots(reduction.polynomial(minimal.monic()))[:1]:
                point = sum(a * root**k for (k,), a in reduction.terms(place.rename({S: T}), T).items()), root
                return next(
                    (
                        d
                        for d in range(1, degree + 1)
                        if modular_contact(field, reduction, point, monomials(d), max(d * d, len(monomials(d))) + 3)
                    ),
                    None,
                )
        except Pole:
            continue
    return 1
