"""Clairaut's equation G(y', y - x y') = 0 has the general solution y = c x + d, where G(c, d) = 0."""

from __future__ import annotations

from ..algebra.family import Family
from ..algebra.gcd import primitive
from ..algebra.jets import constants_of
from ..algebra.names import C, D, T, X, Y, Z
from ..algebra.tower import TowerElement, variable, with_variables
from ..geometry.curve import parametrize
from ..runtime.progress import step
from .riccati import shortened


def family_of_lines(f: TowerElement) -> Family | None:
    """Return the general solution, not yet verified, if an absolutely irreducible f is a Clairaut equation."""
    if f.derivative(X) + f.parent().var(Z) * f.derivative(Y):
        return None
    curve = f.coefficient(X, 0)
    if curve.degree(Y) == 1:
        # The slope is a parameter of the curve of constants, and it is the one that people use.
        return Family(_lines(f.parent().var(Z), -curve.coefficient(Y, 0) / curve.coefficient(Y, 1), Z), (C,))
    step("parametrizing the curve of constants")
    relation = primitive(curve.rename({Z: C, Y: D}, with_variables(constants_of(f), C, D)), D, C)
    found = parametrize(relation, C, D, shorten=False)
    if found is not None:
        return shortened(_lines(found.u, found.v, T))
    field = with_variables(relation.parent(), X)
    return Family(field.var(C) * field.var(X) + field.var(D), (C, D), field(relation))


def _lines(slope: TowerElement, intercept: TowerElement, parameter: str) -> TowerElement:
    return (slope * variable(X) + intercept).rename({parameter: C}, with_variables(constants_of(slope), C, X))
