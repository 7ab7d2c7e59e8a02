"""
Implicit equations of order 1, as equations of degree 1 for a parameter.

Let y = a(x, u) and y' = b(x, u) run through the curve F(x, y, y') = 0. Then the derivative of a must be b, which says
a_x + a_u u' = b. The answer for y is parametric, with u as the parameter.

A solution is lost if u is infinite on it, so y = a(x, infinity) is a candidate. The factors of the new equation that
are free of u' are candidates too, like the envelope of Clairaut's lines; the search splits them off.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import T, X, Y, Z
from ..algebra.tower import TowerElement, compositum, number, variable
from ..functions.isolation import Isolation
from ..geometry.curve import RationalCurve, parametrize
from ..geometry.resolution import genus_and_components
from ..runtime.errors import Pole
from ..solution.answer import NEW_Y, Answer, Step, candidate
from .changes import back_by_parameters, with_gap
from .equation import OTHER_BRANCHES, Equation, Outcome, Subproblem
from .hidden_factors import is_one_branch_of_many


def rational_curve(equation: Equation) -> Iterator[Outcome]:
    """
    Parametrize the curve F(y, y') = 0 over the rational functions of x.

    This covers Clairaut's and Lagrange's equations.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.parametrization import rational_curve
        sage: show_method(rational_curve, "y = 2*x*y' + y'^2")
        put y = (u + 2*x)*u and y' = u
        subproblem: 2*u*u' + 2*u'*x + u = 0
    """
    f = equation.polynomial
    if f.degree(Y) != 1 and genus_and_components(f, Y, Z) != (0, 1):
        return
    curve = parametrize(f, Y, Z, X)
    if curve is not None:
        yield by_parameter(equation, curve)


def differentiation(equation: Equation) -> Iterator[Outcome]:
    """
    Solve for y, and take y' as the parameter.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.parametrization import differentiation
        sage: show_method(differentiation, "y = 2*x*y' + exp(y')")
        put y = 2*u*x + e^u and y' = u
        subproblem: 2*u'*x + u'*e^u + u = 0
    """
    field = equation.field
    values = Isolation(field, Y)(equation.f)
    if not values:
        return
    parameter = variable(Y)
    loses_branches = is_one_branch_of_many(equation, Y, values)
    parts: list[Answer | Subproblem] = []
    for value in values:
        value = field.substitute(value, {Z: parameter}, literal=True)
        parts += _for_parameter(equation, value, parameter, loses_branches)
    yield parts


def by_parameter(equation: Equation, curve: RationalCurve) -> Outcome:
    """Hand on the equation for the parameter of a rational curve."""
    tower = compositum(curve.u.field, curve.v.field)
    view = equation.view.conjugates(tower, only_first=True)[0]
    value = view.lower(curve.u).substitute({T: variable(Y)})
    slope = view.lower(curve.v).substitute({T: variable(Y)})
    return _for_parameter(equation, value, slope)


def _for_parameter(
    equation: Equation, value: TowerElement, slope: TowerElement, loses_branches: bool = False
) -> Outcome:
    """The value and the slope are y and y', in x and in the parameter, which takes the name of y."""
    field = equation.field
    simpler = field.reduced(field.total_derivative(value) - slope)
    new_letter = {Y: variable(NEW_Y)}
    data = {
        "value": field.substitute(value, new_letter, literal=True),
        "slope": field.substitute(slope, new_letter, literal=True),
    }
    step = Step("put {y} = {value} and {y}' = {slope}", data, simpler, new_unknown=True)
    back = back_by_parameters(field, variable(X), value)
    if loses_branches:
        back = with_gap(back, OTHER_BRANCHES)
    return [Subproblem(step, back), *_at_infinite_parameter(equation, value)]


def _at_infinite_parameter(equation: Equation, value: TowerElement) -> list[Answer]:
    """Return the candidate there. A value with functions has y' as its parameter, which is finite on a solution."""
    if not equation.is_algebraic or equation.field.functions(value):
        return []
    y = variable(Y)
    try:
        limit = value.substitute({Y: 1 / y}).substitute({Y: number(0)})
    except Pole:
        return []
    return [candidate(y - limit)]
