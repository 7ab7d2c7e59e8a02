"""Whether the general solution of a first-order equation is algebraic."""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.factorization import common_denominator
from ..algebra.flat import flat_terms
from ..algebra.names import T, X, Y, Z
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, number, variable
from ..functions import ARCTAN, LOG, log
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..functions.values import is_nonzero
from ..functions.view import View
from ..geometry.curve import parametrize
from ..integration.integral import integrate
from ..linear.operators import in_one_tower
from ..methods.curve_differential import differential_poles, exact_form, simple_function
from ..methods.equation import Equation
from ..rational.riccati import Riccati, linear_solution
from ..solution.answer import Answer, SolutionKind
from ..solution.forms.shapes import exponentiated
from ..symmetry.action import transformed
from ..symmetry.autonomy import autonomizing_function


def autonomous_integral(field: DifferentialField, view: View, f: TowerElement) -> TowerElement | None:
    """
    Return the integral of dy/y' on an absolutely irreducible curve as a function of Y and Z, if it has a closed form.
    """
    f = f.trimmed(Y, Z)
    if (curve := parametrize(f, Y, Z)) is not None:
        view = view.conjugates(curve.u.field, True)[0]
        return field.substitute(
            integrate(field, view.lower(curve.u.derivative(T) / curve.v), T), {T: view.lower(curve.inverse)}
        )
    level = simple_function(f, differential_poles(f))
    if level is None or level.equation.degree(Z) > 1:
        return None
    function, rate = view.lower(level.function), view.lower(-level.equation.coefficient(Z, 0))
    return function if rate == 1 else log(field, function, True) / rate.derivative(Y)


def has_exact_differential(f: TowerElement) -> bool:
    """Decide whether dy/y' is exact."""
    f = f.trimmed(Y, Z)
    if not f.involves(Y):
        return True
    poles_ = differential_poles(f)
    return poles_.multiple and not poles_.rates and exact_form(f) is not None


def is_algebraic(problem: Equation, part: TowerElement, answers: Sequence[Answer]) -> bool | None:
    """Return the verdict for an absolute factor of the problem, or None; ``answers`` are those of the search."""
    field = problem.field
    general = [answer for answer in answers if answer.kind == SolutionKind.GENERAL]
    for answer in general[:1]:
        products = [exponentiated(field, f, answer) or f for f in answer.equations]
        if all(map(field.degree, field.functions(*products))):
            return True
    function = autonomizing_function(part) if part.involves(X) else variable(Y)
    if not isinstance(function, Reason):
        return has_exact_differential(transformed(part, function) if part.involves(X) else part)
    if problem.operator is not None:
        # The mean of the conjugates of an algebraic solution is rational, and a difference of two solves the
        # homogeneous equation.
        rate = -problem.view.lift(problem.operator[1] / problem.operator[2], X)
        side = -problem.view.lift(problem.operator[0] / problem.operator[2], X)
        if side and linear_solution(Riccati(*in_one_tower([side, rate, rate * 0]))) is None:
            return False
    return False if any(_is_transcendental(field, answer) for answer in general[:1]) else None


def _is_transcendental(field: DifferentialField, answer: Answer) -> bool:
    """
    Try to prove it from a first integral R + sum(k log p), in rational functions of x and one unknown (Ostrowski).

    On an algebraic solution, R is constant, and so is each part whose k are rational multiples of one number.
    """
    (c,), unknowns = answer.constants, (Y, *answer.auxiliaries)
    levels = [f for f in answer.equations if field.involves(f, c)]
    if len(levels) != 1 or (level := linear_value(field, levels[0], c)) is None:
        return False
    moving = [name for name in unknowns if field.involves(level, name)]
    if len(moving) != 1:
        return False
    rates = {X: field.derivative(level, moving[0]), moving[0]: -field.derivative(level, X)}
    for integral in (level, log(field, level, True)):
        functions = field.functions(integral)
        weights = [integral.derivative(g) for g in functions]
        if all(field.kind(g) in (LOG, ARCTAN) and not field.functions(field.argument(g)) for g in functions) and all(
            map(field.is_constant, weights)
        ):
            parts = [integral - sum((k * variable(g) for k, g in zip(weights, functions)), number(0))]
            if not any(map(field.degree, field.names(integral))):
                scale = common_denominator([integral, *weights])
                for kind in (LOG, ARCTAN):
                    terms = [
                        (g, dict(flat_terms(scale.field(k * scale).top)))
                        for g, k in zip(functions, weights)
                        if field.kind(g) == kind
                    ]
                    keys = {key for _, row in terms for key in row}
                    parts += [sum((variable(g) * row.get(key, 0) for g, row in terms), number(0)) for key in keys]
            return any(is_nonzero(field, field.along(part, rates)) for part in parts)
    return False
