"""
Rational first integrals from one power series and linear algebra, after Bostan, Chèze, Cluzeau and Weil.

A first integral A/B of degree at most N puts every integral curve on a curve A + cB = 0, so the
monomials of degree up to N are linearly dependent along it. Independence modulo a prime, along one
curve, therefore proves that there is none. Otherwise two integral curves span the pencil. Its echelon
basis does not depend on them, so it can be lifted from several primes; the result is verified.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from math import comb

from sage.all import QQ, ZZ, crt, matrix, prod

from ..algebra.gcd import primitive
from ..algebra.matrices import echelon
from ..algebra.modular import Reduction, reductions, small_points
from ..algebra.names import S, T
from ..algebra.tower import Tower, TowerElement, tower_of
from ..runtime.errors import Pole, UndecidedError
from ..runtime.progress import step
from .contact import Support, exact_contact, modular_contact
from .vector_field import VectorField, monomials

# The matrix for this degree has 1891 columns.
MAX_DEGREE = 60
# Without a bound: the degree to search before the singular points are examined, and after.
FIRST_SEARCH, LAST_SEARCH = 12, 30
_PRIMES = 200
_SPARE_ROWS = 3

Pencil = tuple[TowerElement, TowerElement]


def rational_first_integral(p: TowerElement, q: TowerElement, degree_bound: int) -> TowerElement | None:
    """
    Return a first integral of s' = p, t' = q of the least degree; None proves that none has a degree up to the bound.

    Every other rational first integral is a function of it, unless p and q are both zero.
    """
    field = VectorField.of_system(p, q)
    if not (field.p or field.q):
        return field.tower().var(S) if degree_bound > 0 else None
    pencil = invariant_pencil(field.foliation(), degree_bound)
    return pencil and pencil[0] / pencil[1]


def invariant_pencil(field: VectorField, degree_bound: int) -> Pencil | None:
    """Return the numerator and the denominator of that first integral, for coprime P and Q."""
    if degree_bound < 1:
        return None
    source = reductions(field.constants())
    for reduction in islice(source, 5):
        try:
            degree = _least_degree(field, reduction, degree_bound)
            if degree is None:
                return None
            rows = _modular_pencil(field, reduction, monomials(degree))
        except Pole:
            continue
        if rows is None:
            continue
        step("lifting a first integral of degree %d", degree)
        support = [key for key, a, b in zip(monomials(degree), *rows) if a or b]
        has_parameters = bool(tower_of(field.constants()).variables)
        for top, bottom in _from_series(field, support) if has_parameters else _from_primes(field, support, source):
            if field.apply(top) * bottom == top * field.apply(bottom):
                return primitive(top, S, T), primitive(bottom, S, T)
    raise UndecidedError("reductions modulo five primes suggested a rational first integral, but none of them lifted")


def _random_contact(field: VectorField, reduction: Reduction, support: Support) -> list[list[int]]:
    point = reduction.draw(), reduction.draw()
    return modular_contact(field, reduction, point, support, len(support) + _SPARE_ROWS)


def _least_degree(field: VectorField, reduction: Reduction, bound: int) -> int | None:
    """Return the degree of a random integral curve modulo the prime; None if it exceeds the bound."""
    ladder = [min(bound, MAX_DEGREE)]
    while ladder[0] > 6:
        ladder.insert(0, ladder[0] // 2)
    for degree in ladder:
        step("testing a series solution modulo a prime for a curve of degree up to %d", degree)
        if dimension := len(_random_contact(field, reduction, monomials(degree))):
            # The kernel consists of the multiples of the curve.
            return next(d for d in range(degree, 0, -1) if comb(degree - d + 2, 2) >= dimension or d == 1)
    if bound > MAX_DEGREE:
        raise UndecidedError(f"there is no rational first integral of degree up to {MAX_DEGREE}, where the search ends")
    return None


def _modular_pencil(field: VectorField, reduction: Reduction, support: Support) -> list[list[int]] | None:
    """Return the echelon basis, from the last monomial down, of the span of two random integral curves."""
    rows = [vector[::-1] for _ in range(2) for vector in _random_contact(field, reduction, support)]
    if len(rows) != 2:
        return None
    form = matrix(reduction.ring.base_ring(), rows).echelon_form()
    return [[int(a) for a in row][::-1] for row in form.rows()] if form.rank() == 2 else None


def _from_primes(field: VectorField, support: Support, source: Iterator[Reduction]) -> Iterator[Pencil]:
    """Yield guesses for the pencil over a number field, from ever more primes."""
    tower = field.tower()
    degrees = [int(modulus.degree(tower.flat_gens[name])) for name, modulus in zip(tower.generators, tower.moduli)]
    basis = [
        prod((tower.var(name) ** k for name, k in zip(tower.generators, exponents)), tower.one())
        for exponents in product(*map(range, degrees))
    ]
    residues, modulus = [ZZ.zero()] * (len(basis) + 2 * len(support)), ZZ.one()
    for reduction in islice(source, _PRIMES):
        try:
            rows = _modular_pencil(field, reduction, support)
        except Pole:
            continue
        if rows is None:
            continue
        images = [reduction.terms(element, S, T).get((0, 0), 0) for element in basis] + rows[0] + rows[1]
        residues = [crt(a, ZZ(b), modulus, ZZ(reduction.prime)) for a, b in zip(residues, images)]
        modulus *= reduction.prime
        values = []
        for residue in residues[len(basis) :]:
            value = _reconstructed(residue, residues[: len(basis)], modulus, basis, tower)
            if value is None:
                break
            values.append(value)
        else:
            yield (
                tower.from_terms(dict(zip(support, values[: len(support)])), S, T),
                tower.from_terms(dict(zip(support, values[len(support) :])), S, T),
            )


def _reconstructed(
    residue: int, images: list[int], modulus: int, basis: list[TowerElement], tower: Tower
) -> TowerElement | None:
    """Return a number with this residue, if one is far smaller than chance would allow."""
    size = len(basis)
    rows = [[modulus] + [0] * size, [residue] + [0] * (size - 1) + [1]]
    rows += [[-images[k]] + [int(k == j) for j in range(1, size + 1)] for k in range(1, size)]
    *numerators, denominator = shortest = matrix(ZZ, rows).LLL().row(0)
    if not denominator or max(map(abs, shortest)) ** (size + 1) * 2**16 > modulus:
        return None
    return sum((element * (a / denominator) for a, element in zip(numerators, basis)), tower.zero())


def _from_series(field: VectorField, support: Support) -> Iterator[Pencil]:
    """Yield guesses for the pencil over a field with parameters, from exact series at small points."""
    constants, tower = field.constants(), field.tower()
    curves: list[TowerElement] = []
    for point in islice(small_points(2), 200):
        values = dict(zip((S, T), map(QQ, point)))
        if not (field.p.substitute(values) or field.q.substitute(values)):
            continue
        found = exact_contact(field, constants(point[0]), constants(point[1]), support, len(support) + _SPARE_ROWS)
        if len(found) != 1 or field.cofactor(found[0]) is None:
            continue
        for other in curves:
            terms = [curve.terms(S, T) for curve in (other, found[0])]
            rows, _ = echelon([[row.get(key, constants.zero()) for key in support[::-1]] for row in terms], constants)
            if len(rows) == 2:
                top, bottom = (tower.from_terms(dict(zip(support[::-1], row)), S, T) for row in rows)
                yield top, bottom
        curves.append(found[0])
