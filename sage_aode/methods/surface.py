"""
Implicit equations of order 1, as equations between the two parameters of their surface.

Let x = a(t, u), y = b(t, u) and y' = p(t, u) run through the surface F(x, y, y') = 0. Then dy = y' dx says db = p da,
which has degree 1 in du/dt. The curves that the parametrization misses are not searched, and the answers say so.

Legendre's transformation takes t = y' and u = x y' - y, so that x = du/dt and y = t du/dt - u. If the equation has
degree 1 in du/dt, then t and u are such parameters.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import S, T, X, Y, Z
from ..algebra.tower import TowerElement, compositum, variable
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..geometry.surface import parametrize_surface
from ..solution.answer import NEW_X, NEW_Y, Step
from .changes import back_by_parameters, with_gap
from .equation import Equation, Outcome, Subproblem

_GAP = "solutions on which the parametrization is not defined may be missing"


def legendre(equation: Equation) -> Iterator[Outcome]:
    """
    Exchange the roles of points and tangents, if that gives degree 1.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.surface import legendre
        sage: show_method(legendre, "x*(x*y' - y) = y'")
        after Legendre, put x = t/u and y = t^2/u - u
        subproblem: -u*u' + t = 0
    """
    field = equation.field
    t, u, u_prime = variable(X), variable(Y), variable(Z)
    dual = field.substitute(equation.f, {X: u_prime, Y: t * u_prime - u, Z: t})
    dual_slope = linear_value(field, dual, Z)
    if dual_slope is not None:
        yield _on_surface(field, dual_slope, t * dual_slope - u, t, "after Legendre, ")


def rational_surface(equation: Equation) -> Iterator[Outcome]:
    """
    Look for a rational parametrization of the surface.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.surface import rational_surface
        sage: show_method(rational_surface, "y'^2 + y*y' = x")
        parametrize the surface: put x = t and y = -u + t/u
        subproblem: -u^3 - u^2*u' - t*u' + u = 0
    """
    chart = parametrize_surface(equation.polynomial)
    if chart is None:
        return
    tower = compositum(*(f.field for f in chart.components))
    view = equation.view.conjugates(tower, only_first=True)[0]
    parameters = {S: variable(X), T: variable(Y)}
    x, y, slope = (view.lower(f).substitute(parameters) for f in chart.components)
    yield _on_surface(equation.field, x, y, slope, "parametrize the surface: ")


def _on_surface(
    field: DifferentialField, x: TowerElement, y: TowerElement, slope: TowerElement, introduction: str
) -> Outcome:
    """Hand on dy = slope dx, for functions of two parameters that take the names of x and y."""
    simpler = field.total_derivative(y) - slope * field.total_derivative(x)
    new_letters = {X: variable(NEW_X), Y: variable(NEW_Y)}
    step = Step(
        introduction + "put {x} = {a} and {y} = {b}",
        {"a": x.substitute(new_letters), "b": y.substitute(new_letters)},
        simpler,
        new_variable=True,
        new_unknown=True,
    )
    return [Subproblem(step, with_gap(back_by_parameters(field, x, y), _GAP))]
