"""Singular and constant solutions of first-order equations, as irreducible curves q(x, y) = 0."""

from __future__ import annotations

from ..algebra.differential import constants_of
from ..algebra.factorization import factors, gcd, remainder, resultant
from ..algebra.flat import homogeneous_value
from ..algebra.names import X, Y, Z
from ..algebra.tower import TowerElement, with_variables
from ..progress import step


def curves_of(q: TowerElement) -> list[TowerElement]:
    """Return the irreducible factors that involve Y of a polynomial in X and Y, in the tower of just these."""
    plane = with_variables(constants_of(q), X, Y)
    return [factor for factor, _ in factors(plane(q), Y, X) if factor.involves(Y)]


def is_integral_curve(curve: TowerElement, f: TowerElement) -> bool:
    """Tell whether f vanishes on the branches of an irreducible curve, with their slopes."""
    curve = f.parent()(curve)
    terms = {(k,): f.coefficient(Z, k) for k in range(f.degree(Z) + 1)}
    if curve.degree(Y) == 1:
        value = -curve.coefficient(Y, 0) / curve.coefficient(Y, 1)
        return not f.substitute({Y: value, Z: value.derivative(X)})
    return not remainder(homogeneous_value(terms, [(-curve.derivative(X), curve.derivative(Y), f.degree(Z))]), curve, Y)


def singular_curves(f: TowerElement) -> list[TowerElement]:
    """Return the curves whose branches are all the solutions of F = F_z = 0, for a squarefree F."""
    separant = f.derivative(Z)
    if f.degree(Z) == 1:
        locus = gcd(separant, f.coefficient(Z, 0), X, Y)
    else:
        step("factoring the discriminant")
        locus = resultant(f, separant, Z)
    return [curve for curve in curves_of(locus) if is_integral_curve(curve, separant) and is_integral_curve(curve, f)]


def constant_curves(f: TowerElement, *derivatives: str) -> list[TowerElement]:
    """Return the curves of the constant solutions, unless every constant is one."""
    level = f.substitute({name: f.parent().zero() for name in derivatives})
    common = level.parent().zero()
    for coefficient in level.terms(X).values():
        common = gcd(common, level.parent()(coefficient), Y)
    return curves_of(common) if common else []
