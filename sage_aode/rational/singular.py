"""Singular and constant solutions of first-order equations, as irreducible curves q(x, y) = 0."""

from __future__ import annotations

from itertools import islice

from ..algebra.factorization import divides, factors, resultant
from ..algebra.flat import homogeneous_value
from ..algebra.gcd import gcd
from ..algebra.jets import constants_of
from ..algebra.modular import modular_roots, reductions
from ..algebra.names import X, Y, Z
from ..algebra.tower import Tower, TowerElement, with_variables
from ..runtime.budget import remembered
from ..runtime.errors import Pole
from ..runtime.progress import step

# With more pairs of terms in a curve and an equation, a test modulo a prime saves time.
_FEW_PAIRS = 60


def curves_of(q: TowerElement) -> list[TowerElement]:
    """Return the irreducible factors that involve Y of a polynomial in X and Y, in the tower of just these."""
    if not q.involves(Y):
        return []
    plane = with_variables(constants_of(q), X, Y)
    return [factor for factor, _ in factors(plane(q), Y, X) if factor.involves(Y)]


def is_integral_curve(curve: TowerElement, f: TowerElement) -> bool:
    """Tell whether f vanishes on the branches of an irreducible curve, with their slopes."""
    curve = f.parent()(curve)
    if curve.degree(Y) > 1 and curve.length() * f.length() > _FEW_PAIRS and _differs_modulo_prime(curve, f):
        return False
    if curve.degree(Y) == 1:
        value = -curve.coefficient(Y, 0) / curve.coefficient(Y, 1)
        return not f.numerator_at({Y: value, Z: value.derivative(X)})
    slope = -curve.derivative(X), curve.derivative(Y), f.degree(Z)
    return divides(curve, homogeneous_value(f.rows(Z), [slope]), Y)


def _differs_modulo_prime(curve: TowerElement, f: TowerElement) -> bool:
    """Look for a point of the curve where f is not zero: the locus of nodes is large, and mostly no solution."""
    for reduction in islice(reductions(constants_of(f)), 12):
        reduction.values[X] = reduction.draw()
        try:
            section = reduction.ring({k: a for (k,), a in reduction.terms(curve, Y).items()})
            for root in modular_roots(section)[:1]:
                reduction.values[Y] = root
                # The root is simple, so the derivative does not vanish there.
                reduction.values[Z] = int(-reduction(curve.derivative(X)) / section.derivative()(root))
                return reduction(f) != 0
        except Pole:
            continue
    return False


def singular_curves(f: TowerElement) -> list[TowerElement]:
    """Return the curves whose branches are all the solutions of F = F_z = 0, for a squarefree F."""
    return list(_singular_curves((f.field, f)))


@remembered
def _singular_curves(given: tuple[Tower, TowerElement]) -> list[TowerElement]:
    f = given[1]
    separant = f.derivative(Z)
    if f.degree(Z) == 1:
        locus = gcd(separant, f.coefficient(Z, 0), X, Y)
    else:
        step("factoring the discriminant")
        locus = resultant(f, separant, Z)
    return [curve for curve in curves_of(locus) if is_integral_curve(curve, separant) and is_integral_curve(curve, f)]


def constant_curves(f: TowerElement, *derivatives: str) -> list[TowerElement]:
    """Return the curves of the constant solutions, unless every constant is one."""
    common = f.parent().zero()
    for exponents, row in f.rows(X, *derivatives).items():
        if not any(exponents[1:]):
            common = gcd(common, row, Y) if common else row
            if not common.involves(Y):
                break
    return curves_of(common)
