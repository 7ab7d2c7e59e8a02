"""The polynomials that vanish to high order on an integral curve: modulo a prime, and exactly."""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import PolynomialRing, pari

from ..algebra.matrices import kernel
from ..algebra.modular import Reduction
from ..algebra.names import S, T
from ..algebra.tower import TowerElement, convert, with_variables
from ..algebra.types import Scalar
from ..runtime.budget import spend
from .vector_field import VectorField, leaf

Support = Sequence[tuple[int, int]]


def modular_contact(
    field: VectorField, reduction: Reduction, point: Sequence[int], support: Support, precision: int
) -> list[list[int]]:
    """
    Return a basis of the polynomials with this support that vanish to this order on the leaf through a point.

    Raise Pole if the reduction of the field is undefined, or singular at the point.
    """
    residues = reduction.ring.base_ring()
    p, q = ({key: residues(a) for key, a in reduction.terms(f, S, T).items()} for f in field)
    pair = leaf(p, q, residues(point[0]), residues(point[1]), reduction.ring, precision)
    spend(3000 + 4 * precision * len(support))
    # Sage's matrices are generic, and slow, for primes of this size.
    one = pari.Mod(1, reduction.prime)
    s, t = (pari.Polrev([int(a) for a in series.list()]) * one for series in pair)
    powers = [pari.Pol([one])]
    for _ in range(max(j for _, j in support)):
        powers.append(pari.Polrev(_coefficients(powers[-1] * t, precision)))
    columns = [_coefficients(powers[j] * s**i, precision) for i, j in support]
    return [[int(a) for a in vector] for vector in pari.matker(pari.matconcat(columns)).lift()]


def _coefficients(series: Scalar, precision: int) -> Scalar:
    """Return the lowest coefficients. Asked for fewer than there are, PARI 2.15's Colrev returns the highest."""
    return pari.vecextract(pari.Colrev(series, max(precision, len(series))), 2**precision - 1)


def exact_contact(field: VectorField, s: Scalar, t: Scalar, support: Support, precision: int) -> list[TowerElement]:
    """Do the same over the field of a regular point; the last monomials of the basis rise."""
    constants = t.parent()
    p, q = ({key: convert(a, constants) for key, a in f.terms(S, T).items()} for f in field)
    ring = PolynomialRing(constants, "x")
    powers = []
    for index, series in enumerate(leaf(p, q, s, t, ring, precision)):
        powers.append([ring.one()])
        for _ in range(max(key[index] for key in support)):
            powers[-1].append(powers[-1][-1]._mul_trunc_(series, precision))
    columns = [powers[0][i]._mul_trunc_(powers[1][j], precision).padded_list(precision) for i, j in support]
    tower = with_variables(constants, S, T)
    basis = kernel(list(zip(*columns)), len(support), constants)
    return [tower.from_terms({key: a for key, a in zip(support, vector) if a}, S, T) for vector in basis]
