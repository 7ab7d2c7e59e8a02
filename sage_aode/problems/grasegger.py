"""
Grasegger's procedure for a given parametrization (r, s) of an autonomous equation.

With y = r(t), the equation becomes t' = s/r'. So x + c is the integral g of r'/s, and the inverse of g gives t.

The integral of r'/s is the pullback of the integral of dy/y' on the curve. So for a radical
parametrization nothing is integrated anew: the radicals are only substituted.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from sage.all import ZZ

from ..algebra.decomposition import decompose, degree_of, is_indecomposable, totally_ramified
from ..algebra.extension import absolute_factor
from ..algebra.modular import modular_roots, reductions
from ..algebra.names import T, X, Y, Z
from ..algebra.tower import TowerElement, variable
from ..functions import log
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..functions.view import View
from ..geometry.curve import parametrize
from ..integration.integral import integrate
from ..methods.curve_differential import differential_poles, simple_function
from ..methods.equation import Equation
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer
from ..solution.forms.constants import Shortening
from .algebraic import has_exact_differential

# Frobenius elements are drawn at so many primes. In a group that is not solvable, a good share of them shows that.
_PRIMES = 40
_INVERSION_WORK = 5 * MILLION
# Radicals invert every rational function up to this degree.
_SOLVABLE_DEGREE = 4

Measure = Callable[[TowerElement], float]


class Procedure(NamedTuple):
    """
    The speed s/r' and the integral g as functions of T, and T as one of X and a constant, if g was inverted.

    ``is_radical`` tells whether radicals invert g; None means that this is not known.
    """

    speed: TowerElement
    integral: TowerElement
    inverse: Answer | None
    is_radical: bool | None


def named_parametrization(equation: Equation, kind: str | None) -> tuple[TowerElement, TowerElement]:
    """
    Return a parametrization of a named kind, or of the first kind that there is.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: from sage_aode.problems.grasegger import named_parametrization
        sage: named_parametrization(AODE("y' = y^3")._setting().equations()[0], "slope")
        (t_, t_^3)
    """
    if kind not in (None, "rational", "slope", "value"):
        raise ValueError(f"parametrization must be 'rational', 'slope', 'value' or a pair of functions, not {kind!r}")
    field, t = equation.field, variable(T)
    f = absolute_factor(equation.polynomial, X, Y, Z).trimmed(Y, Z)
    curve = parametrize(f, Y, Z) if kind in (None, "rational") else None
    if curve is not None:
        view = equation.view.conjugates(curve.u.field, only_first=True)[0]
        return view.lower(curve.u), view.lower(curve.v)
    if kind == "rational":
        raise ValueError("the curve has positive genus, so it has no rational parametrization: try 'slope' or 'value'")
    if kind in (None, "slope"):
        slopes = Isolation(field, Z, long=True)(equation.view.lower(f).substitute({Y: t}))
        if slopes:
            return t, slopes[0]
    if kind in (None, "value"):
        values = Isolation(field, Y, long=True)(equation.view.lower(f).substitute({Z: t}))
        if values:
            return values[0], t
    raise UndecidedError("the equation was not solved by radicals: pass a parametrization, or use general_solution()")


def run_procedure(equation: Equation, r: TowerElement, s: TowerElement, measure: Measure) -> Procedure:
    """
    Carry out the procedure for a pair of functions of T.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: from sage_aode.problems.grasegger import named_parametrization, run_procedure
        sage: setting = AODE("y' = y^2")._setting()
        sage: (equation,) = setting.equations()
        sage: procedure = run_procedure(equation, *named_parametrization(equation, "slope"), setting.chooser.measure)
        sage: procedure.speed, procedure.is_radical
        (t_^2, True)
    """
    field = equation.field
    slope = field.derivative(r, T)
    if not slope:
        raise ValueError("the first function of a parametrization must not be constant")
    _require_on_curve(equation, r, s)
    speed = field.reduced(s / slope)
    component = absolute_factor(equation.polynomial, X, Y, Z)

    on_curve = None
    if field.functions(r, s) and component.field is equation.polynomial.field:
        on_curve = _integral_on_curve(equation, component)
    if on_curve is None:
        integral = integrate(field, 1 / speed, T)
    else:
        integral = field.substitute(on_curve, {Y: r, Z: s})
    integral = min(integral, field.canonical(integral), key=field.size)

    inverse = _inverse(field, integral, measure)
    return Procedure(speed, integral, inverse, _is_radical(equation, component, integral, inverse))


def _require_on_curve(equation: Equation, r: TowerElement, s: TowerElement) -> None:
    field = equation.field
    residual = field.substitute(equation.f, {Y: r, Z: s})
    if vanishes(field, residual):
        return
    if is_nonzero(field, residual):
        raise ValueError("this pair does not lie on the curve F(y, y') = 0")
    raise UndecidedError(
        "this pair lies on the curve for some branches of its radicals at most: write it with independent radicals"
    )


def _integral_on_curve(equation: Equation, component: TowerElement) -> TowerElement | None:
    """Return the integral of dy/y' on an absolutely irreducible curve as a function of Y and Z, if one is found."""
    field, view = equation.field, equation.view
    f = component.trimmed(Y, Z)
    curve = parametrize(f, Y, Z)
    if curve is not None:
        view = view.conjugates(curve.u.field, only_first=True)[0]
        integral = integrate(field, view.lower(curve.u.derivative(T) / curve.v), T)
        return field.substitute(integral, {T: view.lower(curve.inverse)})
    # Else look for a function R on the curve with R' = 1, or with R' = k R.
    level = simple_function(f, differential_poles(f))
    if level is None or level.equation.degree(Z) > 1:
        return None
    function = view.lower(level.function)
    rate = view.lower(-level.equation.coefficient(Z, 0))
    if rate == 1:
        return function
    return log(field, function, up_to_constant=True) / rate.derivative(Y)


def _inverse(field: DifferentialField, integral: TowerElement, measure: Measure) -> Answer | None:
    """Return T from g(T) = x + c, on one branch."""
    constant = field.new_constant()
    with suppress(OutOfWork), budget(_INVERSION_WORK):
        values = Isolation(field, T, long=True)(integral - variable(X) - constant)
        if values:
            shortening = Shortening(field, values[:1], measure)
            shortening.shorten([constant.single_name()], may_lose=False)
            return Answer((shortening.values[0],), (constant.single_name(),))
    return None


def _is_radical(
    equation: Equation, component: TowerElement, integral: TowerElement, inverse: Answer | None
) -> bool | None:
    field = equation.field
    if not has_exact_differential(component):
        return False  # g is not even algebraic
    if inverse is not None:
        return True
    # Radicals invert g only if they invert the integral for the rational parametrization of the curve.
    integrals = [integral]
    curve = parametrize(component.trimmed(Y, Z), Y, Z)
    if curve is not None:
        integrals.append(integrate(field, equation.view.lower(curve.u.derivative(T) / curve.v), T))
    if any(_defies_radicals(field, g) for g in integrals if not field.functions(g)):
        return False
    return None


def _defies_radicals(field: DifferentialField, g: TowerElement) -> bool:
    """Try to prove that radicals do not invert a rational function, from one of its components."""
    view = View(field, g)
    parts = [part for part in decompose(view.lift(g), T) if degree_of(part, T) > _SOLVABLE_DEGREE]
    return any(_by_ritt(view, part) or _by_galois(part) for part in parts)


def _by_ritt(view: View, f: TowerElement) -> bool:
    """Of the polynomials without components, radicals invert only the powers and those of Chebyshev."""
    is_polynomial = bool(totally_ramified(f, T))
    if not is_polynomial or not is_indecomposable(f, T):
        return False
    return Isolation(view.field, T, long=True).inverse(view.lower(f), T, variable(X)) is None


def _by_galois(f: TowerElement) -> bool:
    """In a solvable group of prime degree only the identity fixes two points; a Frobenius element may do so."""
    degree = degree_of(f, T)
    if not ZZ(degree).is_prime():
        return False
    top, bottom = f.fraction(T)
    for reduction in islice(reductions(top.base_ring()), _PRIMES):
        try:
            fibre = reduction.polynomial(top) - reduction.draw() * reduction.polynomial(bottom)
        except Pole:
            continue
        if fibre.degree() == degree and fibre.is_squarefree() and 1 < len(modular_roots(fibre)) < degree:
            return True
    return False
