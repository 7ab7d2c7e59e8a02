"""The finite poles of a rational function of X. Conjugate poles are one place, so no roots are adjoined."""

from __future__ import annotations

from typing import NamedTuple

from .factorization import factors, inverse_modulo, lowest_terms
from .flat import flat_factors
from .names import X
from .tower import TowerElement


class Pole(NamedTuple):
    """A monic irreducible polynomial, and its multiplicity in the denominator of ``function``."""

    function: TowerElement
    place: TowerElement
    order: int

    def leading_coefficient(self) -> TowerElement:
        """Return the coefficient of (x - root)^(-order), as a polynomial in the root of lower degree than the place."""
        place, regular = self.place, self.function * self.place**self.order
        if place.degree(X) == 1:
            return regular.substitute({X: place.parent().var(X) - place})
        (top, bottom), modulus = regular.fraction(X), place.polynomial(X)
        unit = bottom * modulus.derivative() ** self.order % modulus
        return place.parent()(top * inverse_modulo(unit, modulus) % modulus)


def poles(f: TowerElement) -> list[Pole]:
    """Return the poles, by degree and in a fixed order."""
    field = f.parent()
    if field.relations:
        parts = factors(lowest_terms(f, X)[1], X)
    else:
        parts = [(field.quotient_of(part), k) for part, k in flat_factors(f.bottom)]
    found = [Pole(f, part / part.leading_coefficient(X), k) for part, k in parts if part.involves(X)]
    degrees = [pole.place.degree(X) for pole in found]

    def rank(pole: Pole) -> tuple[int, str]:
        degree = pole.place.degree(X)
        return degree, str(pole.place.polynomial(X)) if degrees.count(degree) > 1 else ""

    return sorted(found, key=rank)


def degree_at_infinity(f: TowerElement) -> int:
    """Return the degree of the numerator less that of the denominator, for f other than 0."""
    return f.degree(X) - f.parent().quotient_of(f.bottom).degree(X)


def coefficient_at_infinity(f: TowerElement) -> TowerElement:
    """Return the coefficient of the power of x with that degree."""
    return f.cleared().leading_coefficient(X) / f.parent().quotient_of(f.bottom).leading_coefficient(X)
