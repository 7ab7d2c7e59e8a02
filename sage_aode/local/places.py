"""Points of the projective line, and the expansions of rational functions and of linear operators there."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage.all import QQ

from ..algebra.extension import adjoin_root
from ..algebra.factorization import common_denominator
from ..algebra.linear_ode import falling
from ..algebra.names import X
from ..algebra.tower import TowerElement, number, variable, with_variables
from ..algebra.types import Scalar
from ..algebra.univariate import monic_factors
from ..functions.polynomial_roots import coefficients

# The coefficients of t^k theta^i by (k, i), where theta = t d/dt; k may be a fraction.
LocalOperator = dict[tuple[Scalar, int], TowerElement]


class Place(NamedTuple):
    """A monic irreducible polynomial in X and one of its roots; for infinity, None twice."""

    polynomial: TowerElement | None
    root: TowerElement | None

    def degree(self) -> int:
        """Return the number of conjugate points."""
        return 1 if self.polynomial is None else self.polynomial.degree(X)

    def centred(self, f: TowerElement) -> TowerElement:
        """Return a function of the local parameter, x - root or 1/x, which is X again."""
        x = variable(X)
        return f.substitute({X: 1 / x if self.root is None else x + self.root}) if self.root != 0 else f

    def expansion(self, f: TowerElement, terms: int) -> tuple[int, list[TowerElement]]:
        """Return the order of a nonzero function, and its first coefficients."""
        # Shifting the quotient as a whole would invert its denominator over the root.
        local = self.centred(f) if self.root is None else f
        parts = [
            coefficients(part if self.root is None else self.centred(part), X)
            for part in (local.cleared(), local.below())
        ]
        orders = [next(k for k, a in enumerate(part) if a) for part in parts]
        return orders[0] - orders[1], series_quotient(parts[0][orders[0] :], parts[1][orders[1] :], terms)


INFINITY = Place(None, None)


def place_at(point: TowerElement) -> Place:
    """Return the place of a constant."""
    return Place(variable(X) - point, point)


def places_of(f: TowerElement) -> list[Place]:
    """Return the zeros of a polynomial in X."""
    line = with_variables(f.field, X)
    return [Place(line(p), number(adjoin_root(p))) for p, _ in monic_factors(line(f).cleared().polynomial(X))]


def series_product(a: Sequence[TowerElement], b: Sequence[TowerElement], terms: int) -> list[TowerElement]:
    """Multiply power series, given by their coefficients."""
    return [
        sum(
            (a[j] * b[k - j] for j in range(max(0, k - len(b) + 1), min(k + 1, len(a))) if a[j] and b[k - j]), number(0)
        )
        for k in range(terms)
    ]


def series_quotient(a: Sequence[TowerElement], b: Sequence[TowerElement], terms: int) -> list[TowerElement]:
    """Divide by a power series that starts with a unit."""
    found: list[TowerElement] = []
    scale = 1 / b[0]
    for k in range(terms):
        known = sum((b[j] * found[k - j] for j in range(1, min(k + 1, len(b))) if b[j]), number(0))
        found.append((a[k] - known if k < len(a) else -known) * scale)
    return found


def series_root(a: Sequence[TowerElement]) -> list[TowerElement]:
    """Return the square root of a power series over its first coefficient."""
    found = [number(1)]
    for k in range(1, len(a)):
        found.append((a[k] / a[0] - sum((found[j] * found[k - j] for j in range(1, k)), number(0))) / 2)
    return found


def local_operator(operator: Sequence[TowerElement], place: Place) -> LocalOperator:
    """Return a multiple of an operator in the local parameter."""
    scale, sign = common_denominator(operator), -1 if place.root is None else 1
    found: LocalOperator = {}
    for i, a in enumerate(operator):
        polynomial = a * scale if place.root is None else place.centred(a * scale)
        for k, b in enumerate(coefficients(polynomial, X)):
            for j, weight in falling(i).dict().items() if b else ():
                key = QQ(sign * (k - i)), int(j)
                found[key] = found[key] + b * (weight * sign**j) if key in found else b * (weight * sign**j)
    return {key: a.trimmed() for key, a in found.items() if a}
