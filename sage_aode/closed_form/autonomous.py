"""
The general solution of an autonomous equation, from the differential dx = dy/y' of its curve.

The result does not depend on a choice of parametrization, which decides the success of Grasegger's procedure.
"""

from __future__ import annotations

from typing import NamedTuple

from ..algebra.differential import constants_of
from ..algebra.names import T, X, Y, Z
from ..algebra.tower import TowerElement, compositum, with_variables, without_variables
from ..geometry.curve import CurveParametrization, parametrize
from ..geometry.resolution import genus_and_components
from ..progress import step
from .degree_one import separable
from .differential import exact_form, logarithmic_form, poles
from .elliptic import elliptic_form
from .forms import Abelian, Form, General, Model


class Analysis(NamedTuple):
    """The general solution, and the parametrization behind it if the curve is rational."""

    general: General
    curve: CurveParametrization | None


def model_of(f: TowerElement, function: TowerElement, slope: TowerElement) -> Model:
    """Return the verified model for a parametrization y = function(X, T), y' = slope(X, T) of f."""
    field = with_variables(compositum(function.parent(), slope.parent()), X, T)
    function, slope = field(function), field(slope)
    if f.substitute({Y: function, Z: slope}):
        raise ArithmeticError("the computed parametrization does not lie on the curve; please report it")
    return Model(function, (slope - function.derivative(X)) / function.derivative(T))


def analyse(f: TowerElement) -> Analysis:
    """Solve an absolutely irreducible autonomous equation: in closed form, or else by a quadrature."""
    f = without_variables(f.parent(), X)(f)
    step("parametrizing the curve")
    curve = parametrize(f, Y, Z)
    if curve is not None:
        model = model_of(f, curve.u, curve.v)
        forms = separable(model)
        if model.speed.parent().relations != f.parent().relations and not (found := poles(f)).multiple:
            # The parametrization needed a root that the solution may not need.
            forms += filter(None, [logarithmic_form(f, found.rates)])
        return Analysis(General(forms), curve)
    field = with_variables(constants_of(f), X, T)
    forms = [*filter(None, [_closed_form(f)]), Abelian(field.var(T), f.rename({Y: T}))]
    return Analysis(General(forms, field(f.coefficient(Z, 0).rename({Y: T}))), None)


def _closed_form(f: TowerElement) -> Form | None:
    multiple, rates = poles(f)
    if rates:
        return None if multiple else logarithmic_form(f, rates)
    if multiple:
        return exact_form(f)
    return elliptic_form(f) if genus_and_components(f, Y, Z)[0] == 1 else None
