"""
Elliptic solutions of f(y, y') = 0: the curve has genus 1, and dy/y' has no poles.

Then x is a local parameter everywhere, and all is linear algebra on the series of one solution.

1. Choose a point of the curve, over as small a field as possible, and expand the solution that starts there.
2. Among the quotients of adjoint curves, the expansion singles out a function of degree 2. That gives Weierstrass's
   function p with its pole at the point, and the series of p shows the invariants g2 and g3.
3. A linear relation between series expresses y by p and p'.

The result rests on finitely many terms; like every answer, it is verified before a user sees it.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import inf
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
from .curve_differential import Terms, field_of, local_equations

Laurent = Polynomial  # a Laurent series

# Besides the poles and the zeros of y', so many small integers are tried for y, in the hope of a rational point.
_ORDINARY_VALUES = 5


class Start(NamedTuple):
    """A solution with y - value, or 1/y for None, equal to b x^k + ..., and the terms of the equation for that."""

    value: Scalar | None
    terms: Terms
    k: int
    b: Scalar


def elliptic_function(f: TowerElement) -> tuple[TowerElement, TowerElement, TowerElement]:
    """
    Return y in terms of C = p and D = p', and g2 and g3, for an absolutely irreducible polynomial in Y and Z alone.

    EXAMPLES::

        sage: from sage_aode.algebra.names import C, Y, Z
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.examples import equation_from
        sage: from sage_aode.methods.elliptic import elliptic_function
        sage: y, g2, g3 = elliptic_function(equation_from("y'^2 = y^3 - 4*y").polynomial.trimmed(Y, Z))
        sage: y == 4*variable(C), g2, g3
        (True, 1, 0)
    """
    step("expressing the solution by Weierstrass's function")
    constants = constants_of(f)
    start = min(_starts(f), key=lambda start: _cost(start, constants))
    field = start.b.parent()
    # The degree of y as a function on the curve.
    degree = f.degree(Z)
    local = _expansion(start, _precision(degree))
    if start.value is None:
        y = ~local
    else:
        y = local + convert(start.value, field)
    p = _weierstrass_series(f, y, field)
    # p = 1/x^2 + g2/20 x^2 + g3/28 x^4 + ...
    g2, g3 = 20 * p[2], 28 * p[4]
    ring = with_variables(field, X, C, D)
    function = _in_weierstrass(local, p, degree, ring)
    if start.value is None:
        return 1 / function, ring(g2), ring(g3)
    return function + ring(start.value), ring(g2), ring(g3)


def _precision(degree: int) -> int:
    """Return the number of terms: over twice the 2 (degree + 1) unknowns of the relation between y, p and p'."""
    return 4 * degree + 8


def _starts(f: TowerElement) -> Iterator[Start]:
    """Yield the solutions that start at a pole of y, at a zero of y', or at a small integer."""
    places = list(local_equations(f))
    for integer in islice(small_integers(), _ORDINARY_VALUES):
        value = convert(QQ(integer), constants_of(f))
        shifted = f.substitute({Y: f.parent().var(Y) + f.parent()(value)})
        places.append((value, shifted.terms(Y, Z)))
    for value, terms in places:
        yield from _starts_at(value, terms, f.degree(Z))


def _starts_at(value: Scalar | None, terms: Terms, degree: int) -> Iterator[Start]:
    """Yield the solutions b x^k + ... of a local equation that its Newton polygon tells apart."""
    b = PolynomialRing(field_of(terms), T).gen()
    for k in range(1, degree + 1):
        lowest = min(_valuation(i, j, k) for i, j in terms)
        edge = b.parent().zero()
        for (i, j), a in terms.items():
            if _valuation(i, j, k) == lowest:
                edge += a * k**j * b ** (i + j)
        for factor, multiplicity in monic_factors(edge.shift(-edge.valuation())):
            if multiplicity == 1:
                yield Start(value, terms, k, adjoin_root(factor))


def _valuation(i: int, j: int, k: int) -> int:
    """Return that of u^i u'^j, if u has the valuation k."""
    return k * i + (k - 1) * j


def _cost(start: Start, constants: Field) -> tuple[int, bool, int, bool]:
    """Prefer a small field, then a real one, then a high order k, and then a pole: that gives the shortest formula."""
    degree = extension_degree(start.b.parent(), constants)
    is_imaginary = any(map(_has_imaginary_roots, number(start.b).field.moduli))
    return degree, is_imaginary, -start.k, start.value is not None


def _has_imaginary_roots(modulus: Polynomial) -> bool:
    """Tell whether it is r^2 + a with a > 0."""
    return modulus.degree() == 2 and modulus.number_of_terms() == 2 and modulus.constant_coefficient() > 0


def _expansion(start: Start, precision: int) -> Laurent:
    """Expand the local unknown u. With u = x^k w we have u' = x^(k - 1) (k w + x w'), and w is a power series."""
    k, field = start.k, start.b.parent()
    ring = PolynomialRing(field, X)
    lowest = min(_valuation(i, j, k) for i, j in start.terms)
    equation = {}
    for (i, j), a in start.terms.items():
        equation[i, j] = ring(convert(a, field)).shift(_valuation(i, j, k) - lowest)
    operators = [Operator(lambda n: 1, 0), Operator(lambda n: n + k, 0)]
    w = continue_series(equation, operators, ring(start.b), 1, precision)
    return LaurentSeriesRing(field, X)(w).add_bigoh(precision).shift(k)


def _series(ring: Field, coefficients: list[Scalar]) -> Laurent:
    return ring(ring.power_series_ring()(coefficients))


def _derivative(series: Laurent) -> Laurent:
    valuation = series.valuation()
    coefficients = [a * (valuation + n) for n, a in enumerate(series.list())]
    return _series(series.parent(), coefficients).shift(valuation - 1).add_bigoh(series.prec() - 1)


def _weierstrass_series(f: TowerElement, y: Laurent, field: Field) -> Laurent:
    """Return the series of p, which has a double pole and no constant term."""
    p = _function_of_degree_two(f, y, field)
    if p.valuation() == -1:
        # The other pole has the opposite residue, so it cancels here.
        u = p - p[0]
        p = (u**2 - _derivative(u)) / 2
    return p - p[0]


def _function_of_degree_two(f: TowerElement, y: Laurent, field: Field) -> Laurent:
    """The adjoints cut out a complete linear series. Divide the two sections that vanish most at the point."""
    slope = _derivative(y)
    sections: list[Laurent] = []
    for adjoint in adjoints(multiple_points(f, Y, Z), f.degree(Y) - 1, f.degree(Z) - 2, constants_of(f)):
        sections.append(sum(y**i * slope**j * convert(a, field) for (i, j), a in adjoint.items() if a))
    start = min(section.valuation() for section in sections)
    end = min(section.prec() for section in sections)
    if end == inf:
        end = start + y.prec() - y.valuation()
    rows = []
    for section in sections:
        rows.append([section[n] for n in range(start, end)])
    rows, _ = echelon(rows, field)
    numerator = _series(y.parent(), rows[-2]).add_bigoh(end - start)
    denominator = _series(y.parent(), rows[-1]).add_bigoh(end - start)
    return numerator / denominator


def _in_weierstrass(u: Laurent, p: Laurent, degree: int, ring: Field) -> TowerElement:
    """Write an elliptic function as a quotient of two whose only pole is that of p, of order up to degree + 1."""
    # One monomial p^i p'^j for each order of the pole; no function has the order 1.
    exponents = [(0, 0)]
    for order in range(2, degree + 2):
        if order % 2 == 0:
            exponents.append((order // 2, 0))
        else:
            exponents.append(((order - 3) // 2, 1))
    p_prime = _derivative(p)
    basis = [p**i * p_prime**j for i, j in exponents]
    products = basis + [u * series for series in basis]
    end = min(series.prec() for series in products)
    vectors = []
    for series in products:
        vectors.append({n: series[n] for n in range(-degree - 1, end)})
    relation = [ring(a) for a in linear_relations(vectors, u.base_ring())[0]]
    monomials = [ring.var(C) ** i * ring.var(D) ** j for i, j in exponents]
    top = combination(relation[: len(basis)], monomials)
    bottom = combination(relation[len(basis) :], monomials)
    return -top / bottom
