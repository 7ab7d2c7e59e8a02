"""
F(y, y') = 0 of degree 2 or more in y', from the differential dx = dy/y' of its curve.

The result does not depend on a choice of parametrization, which decides the success of Grasegger's procedure.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import C, D, W, X, Y, Z
from ..algebra.tower import number, variable
from ..functions import (
    INTEGRAL,
    WEIERSTRASS,
    WEIERSTRASS_PRIME,
    Algebraic,
    exp,
    factorization,
    real_root,
    root,
    sin_and_cos,
)
from ..functions.field import Substitution
from ..functions.polynomial_roots import coefficients
from ..geometry.curve import parametrize
from ..geometry.resolution import genus_and_components
from ..solution.answer import Answer, SolutionKind, Step
from ..solution.auxiliaries import eliminated, new_auxiliaries
from ..solution.checks.substitution import solves
from .curve_differential import differential_poles, simple_function
from .elliptic import elliptic_function
from .equation import Equation, Outcome, Subproblem
from .parametrization import by_parameter


def wave(problem: Equation) -> Iterator[Outcome]:
    """Solve y'^2 = a (y - m)^2 + e by a sine or by exponentials, whichever is real."""
    field, f, x = problem.field, problem.f, variable(X)
    if f.degree(Z) != 2 or f.coefficient(Z, 1) or f.coefficient(Z, 2).involves(Y) or f.degree(Y) != 2:
        return
    k, b, a = coefficients(-f.coefficient(Z, 0) / f.coefficient(Z, 2), Y)
    (speed, is_circular), e, c = real_root(field, a), field.reduced(k - b**2 / (4 * a)), field.new_constant()
    if is_circular:
        value = root(field, -e / a, 2) * sin_and_cos(field, speed * x + c)[0]
    else:
        value = ((growth := c * exp(field, speed * x)) - e / (a * growth)) / 2
    told = Step(
        "it is the equation of an oscillation" if is_circular else "it is the equation of a hyperbolic function"
    )
    yield [Answer((variable(Y) - field.reduced(value - b / (2 * a)),), (c.single_name(),), steps=(told,))]


def autonomous(problem: Equation) -> Iterator[Outcome]:
    """
    Pass to the parameter of a rational curve; else to a function on the curve with a simple equation, or to
    Weierstrass's.
    """
    field, view = problem.field, problem.view
    f = problem.polynomial.trimmed(Y, Z)
    curve = parametrize(f, Y, Z) if f.involves(Y) else None
    if curve is not None and curve.u.field.relations == f.field.relations:
        yield by_parameter(problem, curve)
    poles_ = differential_poles(f)
    if (level := simple_function(f, poles_)) is not None:
        relation = view.lower(level.relation)

        def back(answer: Answer) -> Outcome:
            name = next(new_auxiliaries(answer))
            inner = answer.mapped(Substitution(field, {Y: variable(name)}, True))
            equations = (*inner.equations, relation.substitute({C: variable(name)}))
            found = eliminated(field, inner._replace(equations=equations, auxiliaries=(*answer.auxiliaries, name)))
            if found.auxiliaries or found.kind != SolutionKind.GENERAL or level.equation.degree(Z) == 1:
                return [found]
            # A wave does not show the direction of x, so one factor may solve the equation with -x for x.
            parts = [found._replace(equations=(p,)) for p, _ in factorization(found.equations[0])[1] if p.involves(Y)]
            return [part for part in parts if solves(field, problem.f, part)][:1]

        yield [
            Subproblem(
                Step(
                    "put {u} = {value}",
                    {"value": view.lower(level.function)},
                    view.lower(level.equation),
                    new_unknown=True,
                ),
                back,
            )
        ]
    if curve is not None:
        yield by_parameter(problem, curve)
    elif not poles_.multiple and not poles_.rates and genus_and_components(f, Y, Z)[0] == 1:
        function, g2, g3 = elliptic_function(f)
        view, c = view.conjugates(function.field, True)[0], field.new_constant()
        arguments = variable(X) + c, view.lower(g2), view.lower(g3)
        pair = {C: field.adjoin(WEIERSTRASS, *arguments), D: field.adjoin(WEIERSTRASS_PRIME, *arguments)}
        value = field.reduced(view.lower(function).substitute(pair))
        told = Step("the curve has genus 1, and d{y}/{y}' has no poles, so the solutions are elliptic functions")
        yield [Answer((variable(Y) - value,), (c.single_name(),), steps=(told,))]


def abelian_integral(problem: Equation) -> Iterator[Outcome]:
    """Leave y' as a root of the equation, when there is no formula for it."""
    field, a = problem.field, coefficients(problem.f, Z)
    slope = field.adjoin(Algebraic(), *(b / a[-1] for b in a[:-1]))
    name, other, rate = (X, Y, slope) if problem.involves(X) else (Y, X, 1 / slope)
    integral = field.adjoin(INTEGRAL, variable(name), field.substitute(rate, {name: variable(W)}, True), number(0))
    yield [problem.level(integral - variable(other), "integrate on the curve of the equation")]
