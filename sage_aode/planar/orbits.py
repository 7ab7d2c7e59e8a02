"""
Rational first integrals of an autonomous system in any dimension.

The polynomials of some degree that vanish on the orbit through a point are a linear space. It is the same for all
points of the orbit, so the entries of its echelon basis are first integrals; and each first integral of that degree is
a function of them. They are computed from series modulo primes, interpolated, and verified.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..algebra.gcd import primitive
from ..algebra.matrices import echelon
from ..algebra.modular import SPARE_TERMS, Reduction, reductions, series_relations
from ..algebra.monomials import box
from ..algebra.reconstruction import reconstructions
from ..algebra.series import evaluate
from ..algebra.size import size
from ..algebra.tower import TowerElement, compositum, number
from ..algebra.types import Polynomial
from ..runtime.budget import spend
from ..runtime.errors import Pole, UndecidedError
from ..runtime.progress import step

Exponents = tuple[int, ...]


def _orbit(sides: Sequence[TowerElement], names: Sequence[str], reduction: Reduction, terms: int) -> list[Polynomial]:
    """Return the series of the orbit through the point of a reduction, by Picard's iteration."""
    ring = reduction.ring
    parts = [
        [{key: ring(a) for key, a in reduction.terms(part, *names).items()} for part in (f.cleared(), f.below())]
        for f in sides
    ]
    spend(terms * sum(f.length() + 5 for f in sides) * (3 + terms // 30))
    start = series = [ring(reduction.values[name]) for name in names]
    for known in range(1, terms):
        values = [[evaluate(part, series, known) for part in pair] for pair in parts]
        if not all(bottom[0] for _, bottom in values):
            raise Pole("the point is a pole of the system")
        series = [
            a + top._mul_trunc_(bottom.inverse_series_trunc(known), known).integral()
            for a, (top, bottom) in zip(start, values)
        ]
    return series


def _vanishing(
    sides: Sequence[TowerElement], names: Sequence[str], reduction: Reduction, monomials: Sequence[Exponents]
) -> list[list[int]]:
    return series_relations(_orbit(sides, names, reduction, len(monomials) + SPARE_TERMS), monomials)


def _coefficients(sides: Sequence[TowerElement], names: Sequence[str], support: list[Exponents]) -> list[TowerElement]:
    """Return those of the polynomial with these monomials that are verified first integrals."""

    def sample(reduction: Reduction) -> list[int] | None:
        with suppress(Pole):
            if len(kernel_ := _vanishing(sides, names, reduction, support)) == 1:
                return kernel_[0][:-1]
        return None

    values = next(reconstructions(sides[0].field, sample), [])
    return [
        h
        for h in values
        if h.involves(*names) and not sum((h.derivative(name) * f for name, f in zip(names, sides)), number(0))
    ]


def rational_integrals(sides: Sequence[TowerElement], names: Sequence[str], bound: int) -> list[TowerElement]:
    """
    Return first integrals, the shortest first, of which all those up to a degree are functions.

    The search stops at the first degree that gives as many independent ones as there can be.
    """
    if sides[0].field.relations:
        raise UndecidedError("first integrals in more than two variables are sought only without algebraic numbers")
    found: list[TowerElement] = []
    leads: list[Exponents] = []
    for degree in range(1, bound + 1):
        step("looking for polynomials of degree %d that vanish on an orbit", degree)
        monomials = [e for e in box([degree] * len(names), degree) if not any(_divides(lead, e) for lead in leads)]
        for vector in _vanishing(sides, names, next(reductions(sides[0].field)), monomials):
            support = [e for e, a in zip(monomials, vector) if a]
            if not (values := _coefficients(sides, names, support)):
                raise UndecidedError("a series modulo a prime suggested a first integral, but it was not lifted")
            leads.append(support[-1])
            found += [primitive(h.cleared(), *names) / primitive(h.below(), *names) for h in values]
        if len(independent(found, names)) == len(names) - 1:
            break
    return sorted(dict.fromkeys(found), key=size)


def _divides(lead: Exponents, exponents: Exponents) -> bool:
    return all(a <= b for a, b in zip(lead, exponents))


def independent(values: Sequence[TowerElement], names: Sequence[str]) -> list[TowerElement]:
    """Return those functions that do not depend on the ones before them."""
    if not values:
        return []
    tower = compositum(*(h.field for h in values))
    return [values[k] for k in echelon([[tower(h).derivative(name) for h in values] for name in names], tower)[1]]
