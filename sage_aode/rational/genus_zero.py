"""An equation whose curve is rational over K(x), as an equation of degree 1 for the parameter of the curve."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from ..algebra.jets import normalized
from ..algebra.names import T, X, Y, Z
from ..algebra.tower import TowerElement, with_variables, without_variables
from ..algebra.types import Field
from ..geometry.curve import parametrize
from ..runtime.progress import step


class ParameterEquation(NamedTuple):
    """With y = function(X, T), the equation becomes T' = speed(X, T); and T = inverse(X, Y, Z)."""

    function: TowerElement
    speed: TowerElement
    inverse: TowerElement

    def polynomial(self) -> TowerElement:
        """Return the new equation with Y for T."""
        speed = self.speed.rename({T: Y})
        field = with_variables(speed.parent(), Z)
        return normalized(field.var(Z) - field(speed))

    def solution(self, parameter: TowerElement) -> TowerElement:
        """Return the y for a solution of the new equation; raise Pole if it is infinite."""
        value = self.function.substitute({T: parameter})
        return without_variables(value.parent(), T)(value)


def parameter_equation(f: TowerElement) -> ParameterEquation | None:
    """Reduce an irreducible equation that involves y; None proves that its curve is not rational."""
    return _parameter_equation(f.parent(), f)


@lru_cache(maxsize=4)
def _parameter_equation(field: Field, f: TowerElement) -> ParameterEquation | None:
    """Several methods need it in a row. Equal elements of different fields must not share a result."""
    step("parametrizing the curve over the rational functions of x")
    curve = parametrize(f, Y, Z, X)
    if curve is None:
        return None
    return ParameterEquation(curve.u, (curve.v - curve.u.derivative(X)) / curve.u.derivative(T), curve.inverse)
