"""The methods, in the order in which they are tried. A new method is one function, and one line here."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..algebra.names import X, Y
from ..runtime.budget import MILLION
from .abel import abel
from .autonomous import abelian_integral, autonomous, wave
from .bernoulli import bernoulli
from .branches import conjugate_factors, exchange, highest_derivative
from .emden import emden
from .equation import Equation, Outcome
from .exact import exact, point_factor, polynomial_integral
from .integrating_factor import (
    darboux,
    exact_differential,
    polynomial_factor,
    rational_integral,
    transcendental_integral,
)
from .linear import linear
from .missing_variable import missing_unknown, missing_variable
from .normal_form import normal_form
from .parametrization import differentiation, legendre, rational_curve, rational_surface
from .rational import curves, rational
from .riccati import riccati
from .scaling import autonomizing, change_of_time, linear_change
from .separable import separable
from .substitution import new_unknown, new_variable, power_of_unknown
from .symmetry import point_symmetry


class Method(NamedTuple):
    """
    A method, and the problems that it is tried on.

    Its ``work`` covers the simpler problems that it hands on. A slow one waits until all quick ones have failed.
    """

    name: str
    run: Callable[[Equation], Iterator[Outcome]]
    applies: Callable[[Equation], object]
    work: float = MILLION
    is_slow: bool = False


def _solved(p: Equation) -> bool:
    """Order 1 and degree 1."""
    return p.order == 1 and p.highest is not None


def _curve(p: Equation) -> bool:
    """Order 1, algebraic, and of higher degree."""
    return p.order == 1 and p.highest is None and p.is_algebraic


def _nonlinear(p: Equation) -> bool:
    """Order 2 or more, and not linear."""
    return p.order > 1 and p.operator is None


def _planar(p: Equation) -> bool:
    """A rational vector field that no search has seen with x and y exchanged."""
    return _solved(p) and p.is_algebraic and p.history[-1:] != (_EXCHANGE,)


def _linear_in_the_unknown(p: Equation) -> bool:
    """Order 1, with functions of y', and of degree 1 in x and in y."""
    is_implicit = p.order == 1 and p.highest is None and not p.is_algebraic
    return is_implicit and all(p.field.kernels(p.f, name) == [name] and p.f.degree(name) == 1 for name in (X, Y))


def _first_time(p: Equation, name: str) -> bool:
    return name not in p.history


_EXCHANGE = "exchanging the variables"

METHODS = (
    Method("linear equations", linear, lambda p: p.operator and (p.order > 1 or p.involves(Y)), 4 * MILLION),
    Method("separation of variables", separable, _solved, 2 * MILLION),
    Method("Bernoulli's equation", bernoulli, _solved),
    Method("an exact differential", exact_differential, _solved),
    Method("conjugate factors", conjugate_factors, lambda p: p.highest is None and p.is_algebraic, 4 * MILLION),
    Method(
        "a rational general solution",
        rational,
        lambda p: p.is_algebraic and p.may_be_rational and (_curve(p) or _nonlinear(p)),
    ),
    Method("the equation of a sine", wave, lambda p: _curve(p) and not p.involves(X)),
    Method("the curve of an autonomous equation", autonomous, lambda p: _curve(p) and not p.involves(X), 2 * MILLION),
    Method("a change of the variable that makes it autonomous", change_of_time, lambda p: _curve(p) and p.involves(X)),
    Method(
        "a symmetry that is linear in the unknown",
        linear_change,
        lambda p: _solved(p) and "a symmetry that is linear in the unknown" not in p.history[-1:],
    ),
    Method("Darboux's integrating factors", darboux, lambda p: _solved(p) and p.detours < 3),
    Method("Riccati's equation", riccati, _solved, 4 * MILLION),
    Method("a linear system of curves", curves, lambda p: _nonlinear(p) and p.is_algebraic and p.highest is not None),
    Method("a missing unknown", missing_unknown, lambda p: p.order > 1 and not p.involves(Y), 4 * MILLION),
    Method(
        "an integrating factor in x and y",
        point_factor,
        lambda p: _nonlinear(p) and p.order == 2 and p.highest is not None,
    ),
    Method("Emden's equation", emden, lambda p: _nonlinear(p) and p.order == 2 and p.highest is not None, 2 * MILLION),
    Method("a missing variable", missing_variable, lambda p: _nonlinear(p) and not p.involves(X), 4 * MILLION),
    Method("d'Alembert's equation", differentiation, _linear_in_the_unknown, 2 * MILLION),
    Method("a function as the new unknown", new_unknown, lambda p: not p.is_algebraic, 2 * MILLION),
    Method("a function as the new variable", new_variable, lambda p: not p.is_algebraic, 4 * MILLION),
    Method("a factor of the unknown", normal_form, lambda p: p.order > 1 and p.operator, 4 * MILLION),
    Method(
        "a rational curve",
        rational_curve,
        lambda p: _curve(p) and p.involves(X) and p.involves(Y) and p.f.degree(Y) == 1,
        2 * MILLION,
    ),
    Method(
        "a transformation that makes it autonomous",
        autonomizing,
        lambda p: p.is_algebraic and p.involves(X) and p.involves(Y) and not p.operator and _first_time(p, _EXCHANGE),
    ),
    Method("a power of the unknown", power_of_unknown, lambda p: p.order == 1, 3 * MILLION),
    Method(
        "a parametrization of the curve",
        rational_curve,
        lambda p: _curve(p) and p.involves(X) and p.f.degree(Y) > 1,
        2 * MILLION,
    ),
    Method(
        "a polynomial integrating factor",
        polynomial_factor,
        lambda p: _solved(p) and p.detours < 2 and p.history[-1:] != (_EXCHANGE,),
    ),
    Method(
        "solving for the highest derivative",
        highest_derivative,
        lambda p: p.highest is None and not (p.order == 1 and p.is_algebraic and p.involves(X) and p.involves(Y)),
    ),
    Method(_EXCHANGE, exchange, lambda p: p.order == 1 and _first_time(p, _EXCHANGE), 2 * MILLION),
    Method(
        "solving for the unknown",
        differentiation,
        lambda p: p.order == 1 and p.highest is None and p.involves(Y) and not (p.is_algebraic and p.f.degree(Y) == 1),
    ),
    Method(
        "radicals for the derivative",
        highest_derivative,
        lambda p: _curve(p) and p.involves(X) and p.involves(Y) and _first_time(p, _EXCHANGE),
    ),
    Method(
        "an abelian integral",
        abelian_integral,
        lambda p: _curve(p) and not (p.involves(X) and p.involves(Y)) and _first_time(p, _EXCHANGE),
    ),
    Method(
        "Legendre's transformation",
        legendre,
        lambda p: p.order == 1 and p.highest is None and _first_time(p, _EXCHANGE),
    ),
    Method(
        "exact equations",
        exact,
        lambda p: p.order > 1 and p.highest is not None and not (p.operator and p.is_algebraic),
        2 * MILLION,
    ),
    Method("point symmetries", point_symmetry, lambda p: _nonlinear(p) and p.detours < 2, 3 * MILLION),
    Method("polynomial first integrals", polynomial_integral, lambda p: _nonlinear(p) and not p.detours, 2 * MILLION),
    Method("rational first integrals", rational_integral, _planar, is_slow=True),
    Method("Abel's classes AIL and AIR", abel, _planar, 2 * MILLION, True),
    Method("Darbouxian, Liouvillian and Riccati first integrals", transcendental_integral, _planar, 4 * MILLION, True),
    Method(
        "a parametrization of the surface", rational_surface, lambda p: _curve(p) and not p.history, 2 * MILLION, True
    ),
)
