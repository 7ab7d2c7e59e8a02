"""First-order equations of higher degree, as equations of degree 1 for a parameter."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ..algebra.names import S, T, X, Y, Z
from ..algebra.tower import TowerElement, compositum, number, variable
from ..functions.isolation import Isolation, linear_value
from ..geometry.curve import RationalCurve, parametrize
from ..geometry.resolution import genus_and_components
from ..geometry.surface import parametrize_surface
from ..runtime.errors import Pole
from ..solution.answer import NEW_X, NEW_Y, Answer, Step, candidate
from .changes import along
from .equation import Equation, Outcome, Subproblem

_LOST = "solutions on which the parametrization is not defined may be missing"


def by_parameter(problem: Equation, curve: RationalCurve) -> Outcome:
    """Hand on the equation for the parameter of a curve; the parameter may be infinite on a solution."""
    view = problem.view.conjugates(compositum(curve.u.field, curve.v.field), True)[0]
    return _through(problem, *(view.lower(f).substitute({T: variable(Y)}) for f in (curve.u, curve.v)))


def _through(problem: Equation, value: TowerElement, slope: TowerElement) -> Outcome:
    field, new = problem.field, {Y: variable(NEW_Y)}
    f = field.reduced(field.total_derivative(value) - slope)
    data = {"value": field.substitute(value, new, True), "slope": field.substitute(slope, new, True)}
    found: list[Answer | Subproblem] = [
        Subproblem(
            Step("put {y} = {value} and {y}' = {slope}", data, f, new_unknown=True), along(field, variable(X), value)
        )
    ]
    with suppress(Pole):
        if problem.is_algebraic and not field.functions(value):
            found.append(candidate(variable(Y) - value.substitute({Y: 1 / variable(Y)}).substitute({Y: number(0)})))
    return found


def rational_curve(problem: Equation) -> Iterator[Outcome]:
    """
    Parametrize the curve F(y, y') = 0 over the rational functions of x.

    This covers Clairaut's and Lagrange's equations.
    """
    f = problem.polynomial
    if (f.degree(Y) == 1 or genus_and_components(f, Y, Z) == (0, 1)) and (curve := parametrize(f, Y, Z, X)) is not None:
        yield by_parameter(problem, curve)


def differentiation(problem: Equation) -> Iterator[Outcome]:
    """Solve for y, and take y' as the unknown."""
    field = problem.field
    if values := Isolation(field, Y)(problem.f):
        slope = variable(Y)
        yield [part for value in values for part in _through(problem, field.substitute(value, {Z: slope}, True), slope)]


def _on_surface(problem: Equation, x: TowerElement, y: TowerElement, slope: TowerElement, text: str) -> Outcome:
    """Hand on dy = slope dx, for functions of two parameters that take the place of x and y."""
    field, new = problem.field, {X: variable(NEW_X), Y: variable(NEW_Y)}
    f = field.total_derivative(y) - slope * field.total_derivative(x)
    told = Step(
        text + "put {x} = {a} and {y} = {b}",
        {"a": x.substitute(new), "b": y.substitute(new)},
        f,
        new_variable=True,
        new_unknown=True,
    )
    return [Subproblem(told, lambda answer: along(field, x, y)(answer._replace(gaps=(*answer.gaps, _LOST))))]


def legendre(problem: Equation) -> Iterator[Outcome]:
    """Exchange the roles of points and tangents, if that gives degree 1."""
    field, x, y, z = problem.field, variable(X), variable(Y), variable(Z)
    dual = field.substitute(problem.f, {X: z, Y: x * z - y, Z: x})
    if (slope := linear_value(field, dual, Z)) is not None:
        yield _on_surface(problem, slope, x * slope - y, x, "after Legendre, ")


def rational_surface(problem: Equation) -> Iterator[Outcome]:
    """Parametrize the solution surface."""
    if (chart := parametrize_surface(problem.polynomial)) is not None:
        view = problem.view.conjugates(compositum(*(f.field for f in chart.components)), True)[0]
        x, y, slope = (view.lower(f).substitute({S: variable(X), T: variable(Y)}) for f in chart.components)
        yield _on_surface(problem, x, y, slope, "parametrize the surface: ")
