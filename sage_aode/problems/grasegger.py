"""
Grasegger's procedure for a given parametrization (r, s) of an autonomous equation.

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
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..functions.view import View
from ..geometry.curve import parametrize
from ..integration.integral import integrate
from ..methods.equation import Equation
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.errors import UndecidedError
from ..solution.answer import Answer
from ..solution.forms.constants import Shortening
from .algebraic import autonomous_integral, has_exact_differential

# Frobenius elements are drawn at so many primes.
_PRIMES = 40
_INVERSION_WORK = 5 * MILLION


class Procedure(NamedTuple):
    """The speed A and the integral g as functions of T, T as one of X and a constant, and whether radicals invert g."""

    speed: TowerElement
    integral: TowerElement
    inverse: Answer | None
    is_radical: bool | None


def named_parametrization(problem: Equation, kind: str | None) -> tuple[TowerElement, TowerElement]:
    """Return a parametrization of a named kind, or of the first kind that there is."""
    if kind not in (None, "rational", "slope", "value"):
        raise ValueError(f"parametrization must be 'rational', 'slope', 'value' or a pair of functions, not {kind!r}")
    field, t = problem.field, variable(T)
    f = absolute_factor(problem.polynomial, X, Y, Z).trimmed(Y, Z)
    if kind in (None, "rational") and (curve := parametrize(f, Y, Z)) is not None:
        view = problem.view.conjugates(curve.u.field, True)[0]
        return view.lower(curve.u), view.lower(curve.v)
    if kind == "rational":
        raise ValueError("the curve has positive genus, so it has no rational parametrization: try 'slope' or 'value'")
    for name, unknown, free in (("slope", Z, Y), ("value", Y, Z)):
        if kind in (None, name) and (
            values := Isolation(field, unknown, long=True)(problem.view.lower(f).substitute({free: t}))
        ):
            return (t, values[0]) if name == "slope" else (values[0], t)
    raise UndecidedError("the equation was not solved by radicals: pass a parametrization, or use general_solution()")


def run_procedure(
    problem: Equation, r: TowerElement, s: TowerElement, measure: Callable[[TowerElement], float]
) -> Procedure:
    """Carry out the procedure, for a pair that lies on the curve."""
    field = problem.field
    if not (slope := field.derivative(r, T)):
        raise ValueError("the first function of a parametrization must not be constant")
    if not vanishes(field, residual := field.substitute(problem.f, {Y: r, Z: s})):
        if is_nonzero(field, residual):
            raise ValueError("this pair does not lie on the curve F(y, y') = 0")
        raise UndecidedError(
            "this pair lies on the curve for some branches of its radicals at most: write it with independent radicals"
        )
    speed, part = field.reduced(s / slope), absolute_factor(problem.polynomial, X, Y, Z)
    on_curve = (
        autonomous_integral(field, problem.view, part)
        if field.functions(r, s) and part.field is problem.polynomial.field
        else None
    )
    integral = integrate(field, 1 / speed, T) if on_curve is None else field.substitute(on_curve, {Y: r, Z: s})
    integral = min(integral, field.canonical(integral), key=field.size)
    c, inverse = field.new_constant(), None
    with suppress(OutOfWork), budget(_INVERSION_WORK):
        if values := Isolation(field, T, long=True)(integral - variable(X) - c):
            shortening = Shortening(field, values[:1], measure)
            shortening.shorten([c.single_name()], may_lose=False)
            inverse = Answer((shortening.values[0],), (c.single_name(),))
    if not has_exact_differential(part):
        return Procedure(speed, integral, inverse, False)
    curve = parametrize(part.trimmed(Y, Z), Y, Z)
    levels = (
        [integral]
        if curve is None
        else [integral, integrate(field, problem.view.lower(curve.u.derivative(T) / curve.v), T)]
    )
    is_refuted = inverse is None and any(
        _defies_radicals(field, level) for level in levels if not field.functions(level)
    )
    return Procedure(speed, integral, inverse, inverse is not None if inverse is not None or is_refuted else None)


def _defies_radicals(field: DifferentialField, level: TowerElement) -> bool:
    """Prove that radicals do not invert a rational function, from one of its components."""
    view = View(field, level)
    parts = [part for part in decompose(view.lift(level), T) if degree_of(part, T) > 4]
    return any(_by_ritt(view, part) or _by_galois(part) for part in parts)


def _by_ritt(view: View, f: TowerElement) -> bool:
    """Of the polynomials without components, radicals invert only the powers and those of Chebyshev."""
    is_polynomial = bool(totally_ramified(f, T))
    return (
        is_polynomial
        and is_indecomposable(f, T)
        and Isolation(view.field, T, long=True).inverse(view.lower(f), T, variable(X)) is None
    )


def _by_galois(f: TowerElement) -> bool:
    """In a solvable group of prime degree only the identity fixes two points; a Frobenius element may do so."""
    degree = degree_of(f, T)
    top, bottom = f.fraction(T)
    for reduction in islice(reductions(top.base_ring()), _PRIMES if ZZ(degree).is_prime() else 0):
        try:
            fibre = reduction.polynomial(top) - reduction.draw() * reduction.polynomial(bottom)
        except ZeroDivisionError:
            continue
        if fibre.degree() == degree and fibre.is_squarefree() and 1 < len(modular_roots(fibre)) < degree:
            return True
    return False
