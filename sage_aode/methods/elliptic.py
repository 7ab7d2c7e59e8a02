"""
Elliptic solutions: the curve has genus 1, and dy/y' has no poles.

Then x is a local parameter everywhere. Among the quotients of adjoint curves, the expansion of a solution
at one point singles out a function of degree 2, and that gives Weierstrass's function with its pole there.
Linear algebra on the series expresses y by it, and the way out verifies the result.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from sage.all import QQ, LaurentSeriesRing, PolynomialRing

from ..algebra.extension import adjoin_root, extension_degree
from ..algebra.jets import constants_of
from ..algebra.matrices import combination, echelon, linear_relations
from ..algebra.modular import small_integers
from ..algebra.names import C, D, T, X, Y, Z
from ..algebra.series import Operator, continue_series
from ..algebra.tower import TowerElement, convert, number, with_variables
from ..algebra.types import Field, Polynomial, Scalar
from ..algebra.univariate import monic_factors
from ..geometry.resolution import adjoints, multiple_points
from ..runtime.progress import step
from .curve_differential import Terms, local_equations

Laurent = Polynomial  # a Laurent series


class Start(NamedTuple):
    """A solution with y - value, or 1/y for None, equal to b x^k + ..., and the terms of the equation for that."""

    value: Scalar | None
    terms: Terms
    k: int
    b: Scalar


def elliptic_function(f: TowerElement) -> tuple[TowerElement, TowerElement, TowerElement]:
    """
    Return y in terms of C = p and D = p', and the invariants, for an absolutely irreducible polynomial in Y and Z
    alone.
    """
    step("expressing the solution by Weierstrass's function")
    constants = constants_of(f)
    ordinary = (_local_equation(f, convert(QQ(a), constants)) for a in islice(small_integers(), 5))
    branches = (
        branch for value, terms in (*local_equations(f), *ordinary) for branch in _branches(value, terms, f.degree(Z))
    )

    def cost(branch: Start) -> tuple[int, ...]:
        return (
            extension_degree(branch.b.parent(), constants),
            any(
                m.degree() == 2 == m.number_of_terms() and m.constant_coefficient() > 0
                for m in number(branch.b).field.moduli
            ),
            -branch.k,
            branch.value is not None,
        )

    return _form_at(f, min(branches, key=cost))


def _local_equation(f: TowerElement, value: Scalar) -> tuple[Scalar, Terms]:
    return value, f.substitute({Y: f.parent().var(Y) + f.parent()(value)}).terms(Y, Z)


def _form_at(f: TowerElement, branch: Start) -> tuple[TowerElement, TowerElement, TowerElement]:
    (value, terms, k, b), m = branch, f.degree(Z)
    field = b.parent()
    local = _expansion(terms, k, b, 4 * m + 8)
    y = ~local if value is None else local + convert(value, field)
    p = _weierstrass_series(f, y, field)
    g2, g3 = 20 * p[2], 28 * p[4]
    ring = with_variables(field, X, C, D)
    function = _in_weierstrass(local, p, m, ring)
    function = 1 / function if value is None else function + ring(value)
    return function, ring(g2), ring(g3)


def _branches(value: Scalar | None, terms: Terms, m: int) -> Iterator[Start]:
    """Yield the solutions that the Newton polygon tells apart."""
    ring = PolynomialRing(next(iter(terms.values())).parent(), T)
    for k in range(1, m + 1):
        least = min(k * i + (k - 1) * j for i, j in terms)
        edge: Polynomial = sum(
            a * k**j * ring.gen() ** (i + j) for (i, j), a in terms.items() if k * i + (k - 1) * j == least
        )
        for factor, multiplicity in monic_factors(edge.shift(-edge.valuation())):
            if multiplicity == 1:
                yield Start(value, terms, k, adjoin_root(factor))


def _expansion(terms: Terms, k: int, b: Scalar, precision: int) -> Laurent:
    """With u = x^k w we have u' = x^(k - 1) (k w + x w')."""
    field = b.parent()
    ring = PolynomialRing(field, X)
    least = min(k * i + (k - 1) * j for i, j in terms)
    equation = {(i, j): ring(convert(a, field)).shift(k * i + (k - 1) * j - least) for (i, j), a in terms.items()}
    w = continue_series(equation, [Operator(lambda n: 1, 0), Operator(lambda n: n + k, 0)], ring(b), 1, precision)
    return LaurentSeriesRing(field, X)(w).add_bigoh(precision).shift(k)


def _derivative(series: Laurent) -> Laurent:
    start = series.valuation()
    values = [a * (start + n) for n, a in enumerate(series.list())]
    return series.parent()(series.parent().power_series_ring()(values)).shift(start - 1).add_bigoh(series.prec() - 1)


def _weierstrass_series(f: TowerElement, y: Laurent, field: Field) -> Laurent:
    """The adjoints cut out a series of degree m. The quotient of the two sections that vanish most has degree 2."""
    m, slope = f.degree(Z), _derivative(y)
    sections: list[Laurent] = [
        sum(y**i * slope**j * convert(a, field) for (i, j), a in g.items() if a)
        for g in adjoints(multiple_points(f, Y, Z), f.degree(Y) - 1, m - 2, constants_of(f))
    ]
    start, end = min(s.valuation() for s in sections), min(s.prec() for s in sections)
    if end == float("inf"):
        end = start + y.prec() - y.valuation()
    rows, _ = echelon([[s[n] for n in range(start, end)] for s in sections], field)
    first, second = (y.parent()(y.parent().power_series_ring()(row)).add_bigoh(end - start) for row in rows[-2:])
    p = first / second
    if p.valuation() == -1:
        # The other pole has the opposite residue, so it cancels here.
        u = p - p[0]
        p = (u**2 - _derivative(u)) / 2
    return p - p[0]


def _in_weierstrass(u: Laurent, p: Laurent, m: int, ring: Field) -> TowerElement:
    """Write an elliptic function of degree m as a quotient of two with poles only where p has, of order m + 1."""
    slope, c, d = _derivative(p), ring.var(C), ring.var(D)
    keys = [(n // 2, 0) if n % 2 == 0 else (n // 2 - 1, 1) for n in (0, *range(2, m + 2))]
    basis = [p**i * slope**j for i, j in keys]
    columns = basis + [u * series for series in basis]
    end = min(series.prec() for series in columns)
    relation = linear_relations([{n: s[n] for n in range(-m - 1, end)} for s in columns], u.base_ring())[0]
    monomials = [c**i * d**j for i, j in keys]
    top, bottom = (
        combination([ring(a) for a in part], monomials) for part in (relation[: len(keys)], relation[len(keys) :])
    )
    return -top / bottom
