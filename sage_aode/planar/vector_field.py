"""Polynomial vector fields P d/ds + Q d/dt, as tower elements in the names S and T."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..algebra.factorization import common_denominator
from ..algebra.flat import used_names
from ..algebra.gcd import gcd, lowest_terms
from ..algebra.names import S, T
from ..algebra.series import continue_series, derivatives, series_equation
from ..algebra.tower import Tower, TowerElement, compositum, with_variables, without_variables
from ..algebra.types import Field, Polynomial, Scalar
from ..runtime.errors import Pole

Terms = Mapping[tuple[int, ...], Any]


class VectorField(NamedTuple):
    """The polynomials P and Q, in one tower."""

    p: TowerElement
    q: TowerElement

    @classmethod
    def of_system(cls, p: TowerElement, q: TowerElement) -> VectorField:
        """Multiply s' = p, t' = q by the least common denominator in S and T."""
        field = with_variables(compositum(p.parent(), q.parent()), S, T)
        p, q = field(p), field(q)
        first, second = (lowest_terms(f, S, T)[1] for f in (p, q))
        if not (first.involves(S, T) or second.involves(S, T)):
            return cls(p, q)
        scale = first * second / gcd(first, second, S, T)
        return cls(p * scale, q * scale)

    def common_factor(self) -> TowerElement:
        """Return the greatest common divisor of P and Q, which must not both be zero."""
        return gcd(self.p.cleared(), self.q.cleared(), S, T)

    def coprime(self) -> VectorField:
        """Divide by the common factor."""
        common = self.common_factor()
        return VectorField(self.p / common, self.q / common)

    def foliation(self) -> VectorField:
        """Return the parallel field with coprime components and integer coefficients."""
        p, q = self.coprime()
        scale = common_denominator([p, q])
        p, q = p * scale, q * scale
        number = p.top.denominator().lcm(q.top.denominator())
        return VectorField(p * number, q * number)

    def tower(self) -> Tower:
        """Return the field of P and Q."""
        return self.p.parent()

    def constants(self) -> Field:
        """Return the field of the coefficients."""
        return without_variables(self.tower(), S, T)

    def apply(self, f: TowerElement) -> TowerElement:
        """Return the derivative of a function along the field; its tower may be larger."""
        field = compositum(self.tower(), f.parent())
        f = field(f)
        return field(self.p) * f.derivative(S) + field(self.q) * f.derivative(T)

    def cofactor(self, curve: TowerElement) -> TowerElement | None:
        """Return the cofactor of a polynomial; None if it is not invariant."""
        derivative = self.apply(curve)
        quotient = derivative / derivative.parent()(curve)
        return quotient if used_names(quotient.bottom).isdisjoint((S, T)) else None

    def degree(self) -> int:
        """Return the larger of the total degrees."""
        return max(total_degree(self.p), total_degree(self.q))

    def foliation_degree(self) -> int:
        """Return the number of points where a generic line is tangent to the field; P and Q must be coprime."""
        s, t = map(self.tower().var, (S, T))
        return self.degree() - (total_degree(s * self.q - t * self.p) <= self.degree())


def term_degrees(f: TowerElement) -> set[int]:
    """Return the degrees in S and T of the terms of a polynomial."""
    positions = [k for k, name in enumerate(f.parent().ring.variable_names()) if name in (S, T)]
    return {sum(e[k] for k in positions) for e in f.top.exponents(as_ETuples=False)}


def total_degree(f: TowerElement) -> int:
    """Return the degree of a polynomial in S and T; -1 for zero."""
    return max(term_degrees(f), default=-1)


def monomials(degree: int) -> list[tuple[int, int]]:
    """Return the exponents of S and T up to a total degree, rising by degree and then by the exponent of S."""
    return [(i, total - i) for total in range(degree + 1) for i in range(total + 1)]


def value_at(terms: Terms, s: Scalar, t: Scalar) -> Scalar:
    """Evaluate a polynomial that is given by its terms."""
    return sum(a * s**i * t**j for (i, j), a in terms.items())


def leaf(p: Terms, q: Terms, s: Scalar, t: Scalar, ring: Any, precision: int) -> tuple[Polynomial, Polynomial]:
    """
    Return the integral curve through a regular point as two series; one of them is linear.

    The terms and the point lie in the field of coefficients of ``ring``.
    """
    speed = value_at(p, s, t)
    if not speed:
        if not value_at(q, s, t):
            raise Pole("the point is singular")
        swapped: list[Terms] = [{key[::-1]: a for key, a in terms.items()} for terms in (q, p)]
        second, first = leaf(swapped[0], swapped[1], t, s, ring, precision)
        return first, second
    terms: Terms = {**{(i, j, 1): a for (i, j), a in p.items()}, **{(i, j, 0): -a for (i, j), a in q.items()}}
    moved = ring([s, 1])
    equation = {key: ring(value(moved)) for key, value in series_equation(terms, ring).items()}
    return moved, continue_series(equation, derivatives(1), ring([t, value_at(q, s, t) / speed]), 2, precision)
