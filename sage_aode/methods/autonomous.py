"""
F(y, y') = 0 of degree 2 or more in y', from the differential dx = dy/y' on its curve.

These ways are tried, those with the shorter formulas first.

1. If the curve has a rational parametrization with the constants at hand, the parameter solves a separable equation.
2. If dy/y' is exact or logarithmic, some function on the curve is x, an exponential or a sine; see
   :mod:`.curve_differential`.
3. A parametrization that needs a new algebraic constant.
4. If the curve has genus 1 and dy/y' has no poles, y is an elliptic function; see :mod:`.elliptic`.

The result does not depend on a choice of parametrization, which decides the success of Grasegger's procedure. Only
constant solutions can be lost, and :mod:`.lost_solutions` finds them.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import C, D, X, Y, Z
from ..algebra.tower import TowerElement, variable
from ..functions import WEIERSTRASS, WEIERSTRASS_PRIME, factorization
from ..functions.field import Substitution
from ..geometry.curve import parametrize
from ..geometry.resolution import genus_and_components
from ..solution.answer import Answer, SolutionKind, Step
from ..solution.auxiliaries import eliminated, new_auxiliaries
from ..solution.checks.substitution import solves
from .curve_differential import Level, differential_poles, simple_function
from .elliptic import elliptic_function
from .equation import Equation, Outcome, Subproblem, names_of
from .parametrization import by_parameter


def autonomous(equation: Equation) -> Iterator[Outcome]:
    """
    Pass to the parameter of a rational curve, to a function with a simple equation, or to Weierstrass's function.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.autonomous import autonomous
        sage: show_method(autonomous, "y'^2 = y^2*(1 - y)")
        put y = -u^2 + 1 and y' = -u^3 + u
        subproblem: u^3 - 2*u*u' - u = 0
        sage: show_method(autonomous, "y'^2 = 4*y^3 - y - 1")
        general: y = weierstrass_p(c1 + x, 1, 1)
    """
    f = equation.polynomial.trimmed(Y, Z)
    curve = None
    if f.involves(Y):
        curve = parametrize(f, Y, Z)
    if curve is not None and curve.u.field.relations == f.field.relations:
        yield by_parameter(equation, curve)
    poles = differential_poles(f)
    level = simple_function(f, poles)
    if level is not None:
        yield _by_simple_function(equation, level)
    if curve is not None:
        yield by_parameter(equation, curve)
    elif not poles.multiple and not poles.rates:
        genus, _ = genus_and_components(f, Y, Z)
        if genus == 1:
            yield _by_weierstrass(equation, f)


def _by_simple_function(equation: Equation, level: Level) -> Outcome:
    """Hand on the equation of a function on the curve; on the way back, y is algebraic in that function."""
    field, view = equation.field, equation.view
    relation = view.lower(level.relation)

    def back(answer: Answer) -> Outcome:
        name = next(new_auxiliaries(answer))
        renamed = answer.mapped(Substitution(field, {Y: variable(name)}, literal=True))
        parametric = renamed._replace(
            equations=(*renamed.equations, relation.substitute({C: variable(name)})),
            auxiliaries=(*answer.auxiliaries, name),
        )
        found = eliminated(field, parametric)
        is_wave = level.equation.degree(Z) > 1
        if is_wave and found.kind == SolutionKind.GENERAL and not found.auxiliaries:
            return _forward_factor(equation, found)
        return [found]

    step = Step(
        "put {u} = {value}", {"value": view.lower(level.function)}, view.lower(level.equation), new_unknown=True
    )
    return [Subproblem(step, back)]


def _forward_factor(equation: Equation, answer: Answer) -> Outcome:
    """A wave does not show the direction of x, so a factor of the answer may solve the equation with -x for x."""
    for factor, _ in factorization(answer.equations[0])[1]:
        if factor.involves(Y):
            part = answer._replace(equations=(factor,))
            if solves(equation.field, equation.f, part):
                return [part]
    return []


def _by_weierstrass(equation: Equation, f: TowerElement) -> Outcome:
    """Write y as a rational function of p(x + c) and p'(x + c)."""
    field = equation.field
    function, g2, g3 = elliptic_function(f)
    view = equation.view.conjugates(function.field, only_first=True)[0]
    c = field.new_constant()
    arguments = variable(X) + c, view.lower(g2), view.lower(g3)
    p = field.adjoin(WEIERSTRASS, *arguments)
    p_prime = field.adjoin(WEIERSTRASS_PRIME, *arguments)
    value = field.reduced(view.lower(function).substitute({C: p, D: p_prime}))
    step = Step("the curve has genus 1, and d{y}/{y}' has no poles, so the solutions are elliptic functions")
    return [Answer((variable(Y) - value,), names_of([c]), steps=(step,))]
