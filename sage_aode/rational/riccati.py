"""
Rational general solutions of y' = a0 + a1 y + a2 y^2.

For a2 = 0 the equation is linear, and needs a rational solution and a rational integrating
factor. Otherwise y = -(u'/u + b/2)/a2, with b = a1 + a2'/a2, leads to u'' = r u, and the
general solution is rational exactly when the quotient of two solutions u is. Then every
singular point is regular, with exponents (1 +- k)/2 for an integer k, and after dividing by the
smaller powers two polynomial solutions remain.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, Optional

from sage.all import QQ, prod

from ..algebra.family import Family
from ..algebra.flat import content
from ..algebra.linear_ode import check_degree, cleared, gauged, polynomial_solutions, rational_solutions
from ..algebra.matrices import combination, linear_relations
from ..algebra.names import C, X, Y, Z
from ..algebra.poles import coefficient_at_infinity, degree_at_infinity, poles
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, number, with_variables, without_variables
from ..algebra.types import Polynomial, Scalar
from ..geometry.moebius import shortest_parameter
from ..linear.riccati import riccati_solutions
from ..runtime.progress import step

# A singular point, None for infinity, and the difference of the exponents there.
Gap = tuple[Optional[TowerElement], int]


class Riccati(NamedTuple):
    """The coefficients, rational functions of X in one tower."""

    a0: TowerElement
    a1: TowerElement
    a2: TowerElement

    @classmethod
    def from_slope(cls, slope: TowerElement, name: str = Y) -> Riccati | None:
        """Recognize the right side of y' = slope(x, y), with ``name`` for y."""
        if slope.below().involves(name) or slope.degree(name) > 2:
            return None
        field = with_variables(without_variables(slope.parent(), Y, Z, name), X)
        return cls(*(field(slope.coefficient(name, k)) for k in range(3)))

    def drift(self) -> TowerElement:
        """Return b, for a2 other than 0."""
        return self.a1 + self.a2.derivative(X) / self.a2

    def potential(self) -> TowerElement:
        """Return r of the normal form v' + v^2 = r."""
        b = self.drift()
        return b**2 / 4 - b.derivative(X) / 2 - self.a0 * self.a2

    def from_normal_form(self, v: TowerElement) -> TowerElement:
        """Return the solution y for a solution v of the normal form, whose field may be larger."""
        return -(v + v.parent()(self.drift()) / 2) / v.parent()(self.a2)


def slope_of(f: TowerElement) -> TowerElement:
    """Solve an equation of degree 1 for y'."""
    return -f.coefficient(Z, 0) / f.coefficient(Z, 1)


def general_solution(equation: Riccati) -> Family | Reason:
    """Decide whether the general solution is rational; it is then a Moebius function of C over the same constants."""
    return _riccati(equation) if equation.a2 else _linear(equation)


def as_rational(value: Scalar) -> Scalar | None:
    """Return a constant as a rational number, if it is one."""
    return number(value).rational()


def exponential_of(derivative: TowerElement) -> TowerElement | Reason:
    """Return the rational h with h'/h given, or the reason why there is none."""
    opening = "The solutions of the linear equation differ by multiples of exp(integral({a})), which is not rational: "
    if derivative and degree_at_infinity(derivative) >= 0:
        return Reason("irregular singular point", opening + "the integrand does not vanish at infinity.", a=derivative)
    powers = []
    for pole in poles(derivative):
        if pole.order > 1:
            return Reason(
                "irregular singular point",
                opening + "the integrand has a multiple pole where {place} = 0.",
                a=derivative,
                place=pole.place,
            )
        residue = pole.leading_coefficient()
        exponent = as_rational(residue)
        if exponent is None or exponent.denominator() != 1:
            return Reason(
                "exponent",
                opening + "where {place} = 0 the integrand has the residue {residue}, not an integer.",
                a=derivative,
                place=pole.place,
                residue=residue,
            )
        powers.append((pole.place, exponent.numerator()))
    check_degree(sum(abs(k) * place.degree(X) for place, k in powers))
    return prod((place**k for place, k in powers), derivative.parent().one())


def linear_solution(equation: Riccati) -> TowerElement | None:
    """Return a rational solution of a linear equation; None proves that there is none."""
    for value, (weight,) in rational_solutions([-equation.a1, equation.a1.parent().one()], [equation.a0], X):
        if weight:
            return value / value.parent()(weight)
    return None


def _linear(equation: Riccati) -> Family | Reason:
    step("solving the linear equation")
    homogeneous = exponential_of(equation.a1)
    if isinstance(homogeneous, Reason):
        return homogeneous
    particular = linear_solution(equation) if equation.a0 else equation.a0
    if particular is None:
        return Reason(
            "logarithm",
            "The general solution of the linear equation is h (c + integral({integrand})), with h = {h}. The "
            "integrand has a residue that is not 0, so the integral holds a logarithm.",
            h=homogeneous,
            integrand=equation.a0 / homogeneous,
        )
    field = with_variables(particular.parent(), C)
    if particular and not homogeneous.bottom.is_one():
        # A quotient prints with whole numbers above, and the constant needs none of its own.
        homogeneous *= content(particular.top) / content(homogeneous.top)
    return shortened(field(particular) + field.var(C) * field(homogeneous))


def shortened(function: TowerElement) -> Family:
    """Return the family of a function of X and C, with a constant that makes it short."""
    if max(function.degree(X), function.bottom.degree()) > 40:
        # Expanded, such a function says little about the length of its factored form.
        return Family(function, (C,))
    change = shortest_parameter([function], C, [X])
    return Family(function if change.single_name() else function.reparametrized(C, change), (C,))


def _riccati(equation: Riccati) -> Family | Reason:
    step("finding the local exponents of the Riccati equation")
    r = equation.potential()
    field = r.parent()
    opening = (
        "The Riccati equation has the normal form u'' = r u with r = {r}, "
        "and the quotient of two solutions u is not rational: "
    )
    gaps: list[Gap] = []
    for pole in (None, *poles(r)):
        order = pole.order if pole else degree_at_infinity(r) + 4 if r else 0
        where = "where {place} = 0" if pole else "at infinity"
        data = {"r": r, "place": pole.place} if pole else {"r": r}
        if order > 2:
            return Reason("irregular singular point", f"{opening}the singular point {where} is irregular.", **data)
        if order == 1:
            return Reason("logarithm", f"{opening}{where} the exponents are 0 and 1, and a logarithm occurs.", **data)
        if order == 2:
            square = field.one() + field(4) * (pole.leading_coefficient() if pole else coefficient_at_infinity(r))
            whole = as_rational(square)
            if not whole or whole.denominator() != 1 or not whole.is_square():
                return Reason(
                    "exponent",
                    f"{opening}{where} the exponents differ by sqrt({{square}}), not by a positive integer.",
                    square=square,
                    **data,
                )
            gaps.append((pole.place if pole else None, int(whole.sqrt())))
    shift = sum((p.derivative(X) * field(QQ((1 - k, 2))) / p for p, k in gaps if p is not None), field.zero())
    step("finding polynomial solutions of the linearized equation")
    basis = [u for u, _ in polynomial_solutions(cleared(gauged([-r, field.zero(), field.one()], shift, X), X))]
    if len(basis) < 2:
        return Reason(
            "logarithm",
            opening + "all exponents differ by integers, but of the solutions u = exp(integral({shift})) P "
            "only {count} of 2 independent ones have a polynomial P.",
            r=r,
            shift=shift,
            count=len(basis),
        )
    first, second = _sparse_basis(basis, gaps)
    ring = with_variables(field, C)
    u = ring(first) + ring.var(C) * ring(second)
    # One division at the end: gcds of long polynomials are the main cost.
    base = ring(equation.from_normal_form(shift))
    return shortened((base * u - u.derivative(X) / ring(equation.a2)) / u)


def _sparse_basis(basis: list[Polynomial], gaps: list[Gap]) -> list[Polynomial]:
    """Prefer the solutions that vanish most at singular points: they factor, and so print short."""
    constants = basis[0].base_ring()
    first, second = sorted(basis, key=lambda u: u.degree())
    if first.degree() == second.degree():
        first -= second * (first.leading_coefficient() / second.leading_coefficient())

    def candidates() -> Iterator[Polynomial]:
        for place, _ in sorted(gaps, key=lambda gap: -gap[1] * (gap[0].degree(X) if gap[0] is not None else 1)):
            if place is None:
                yield first
            else:
                modulus = place.polynomial(X)
                relations = linear_relations([(u % modulus).dict() for u in basis], constants)
                yield from (combination(relation, basis) for relation in relations)
        yield from (first, second)

    monic = (u.monic() for u in candidates())
    one = next(monic)
    distinct = [one, next(u for u in monic if u != one)]
    return [u * u.denominator() for u in distinct] if constants is QQ else distinct


def particular_solutions(equation: Riccati) -> list[TowerElement]:
    """Return all rational solutions, one of each set of conjugates."""
    if not equation.a2:
        solution = linear_solution(equation)
        return [] if solution is None else [solution]
    r = equation.potential()
    return [equation.from_normal_form(v) for v in riccati_solutions(r)]
