"""
Equations of order 2 or more without y, or without x.

Without y, the slope u = y' solves an equation of lower order in x. Without x, it solves one in y, since d/dx = u d/dy;
that loses the constant solutions, which the list of solutions of a higher order does not claim to have all of.

An answer for u is an equation of order 1 for y, which is handed on in turn. If the answer is parametric, then
dy = u dx is integrated along the parameter.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y, Z, jet
from ..algebra.tower import variable
from ..functions.field import DifferentialField, Substitution
from ..integration.integral import integrate
from ..solution.answer import Answer, SolutionKind, Step
from ..solution.auxiliaries import eliminated
from ..solution.forms.constants import Shortening
from ..solution.forms.levels import exponentiated
from ..solution.forms.shapes import parametric
from .changes import WayBack, prolongation
from .equation import Equation, Outcome, Subproblem
from .lower_order import with_constants


def missing_unknown(equation: Equation) -> Iterator[Outcome]:
    """
    Take y' as the unknown.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.missing_variable import missing_unknown
        sage: show_method(missing_unknown, "x*y'' + y'^2 = 1")
        y is missing, so put u = y'
        subproblem: u^2 + u'*x - 1 = 0
    """
    field = equation.field
    values = {jet(k + 1): variable(jet(k)) for k in range(equation.order)}
    simpler = field.substitute(equation.f, values, literal=True)
    step = Step("{y} is missing, so put {u} = {y}'", equation=simpler, new_unknown=True)
    yield [Subproblem(step, _back_from_slope(field, X))]


def missing_variable(equation: Equation) -> Iterator[Outcome]:
    """
    Take y as the variable and y' as the unknown.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.missing_variable import missing_variable
        sage: show_method(missing_variable, "y*y'' = 1 + y'^2")
        x is missing, so take u = y' as a function of t = y
        subproblem: t*u*u' - u^2 - 1 = 0
    """
    field, u = equation.field, variable(Y)
    values = {Y: variable(X), Z: u}
    for k in range(1, equation.order):
        values[jet(k + 1)] = u * field.total_derivative(values[jet(k)])
    step = Step(
        "{x} is missing, so take {u} = {y}' as a function of {t} = {y}",
        equation=field.substitute(equation.f, values, literal=True),
        new_variable=True,
        new_unknown=True,
    )
    yield [Subproblem(step, _back_from_slope(field, Y))]


def _back_from_slope(field: DifferentialField, argument: str) -> WayBack:
    """Return the way back from the equation for y' as a function of the argument, which is x or y."""

    def back(answer: Answer) -> Outcome:
        if answer.kind == SolutionKind.INTERMEDIATE_INTEGRAL:
            values = prolongation(field, variable(argument), variable(Z), field.order(answer.equations[0]))
            return [answer.mapped(Substitution(field, values))]
        answer = eliminated(field, answer)
        if answer.auxiliaries:
            return _along_parameter(field, answer, argument)
        return _first_order_equation(field, answer, argument)

    return back


def _first_order_equation(field: DifferentialField, answer: Answer, argument: str) -> Outcome:
    """Hand on an answer for y' as an equation for y, in a short form."""
    (f,) = answer.equations
    shortening = Shortening(field, [exponentiated(field, f, answer) or f], field.size)
    shortening.shorten(answer.constants, may_lose=False)
    f = field.substitute(shortening.values[0], {X: variable(argument), Y: variable(Z)}, literal=True)
    return [with_constants(field, f, answer.constants, "so the first derivative satisfies")]


def _along_parameter(field: DifferentialField, answer: Answer, argument: str) -> Outcome:
    """Integrate dy = y' dx, where y' and its argument are functions of one parameter."""
    if len(answer.auxiliaries) > 1:
        return []
    functions = parametric(field, answer)
    if functions is None:
        return []
    value, slope = functions
    (parameter,) = answer.auxiliaries
    c = field.new_constant()
    speed = field.derivative(value, parameter)
    if argument == X:
        other, other_speed = Y, speed * slope
    else:
        other, other_speed = X, speed / slope
    other_value = integrate(field, field.reduced(other_speed), parameter) + c
    equations = (variable(argument) - value, variable(other) - other_value)
    return [answer._replace(equations=equations, constants=(*answer.constants, c.single_name()))]
