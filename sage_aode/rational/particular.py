"""All rational solutions of an irreducible equation, by whichever method proves the list complete."""

from __future__ import annotations

from typing import NamedTuple

from ..algebra.extension import absolute_factor, extension_degree, norm, roots
from ..algebra.factorization import resultant
from ..algebra.family import Family
from ..algebra.jets import constants_of, normalized, order_of, substitute_function
from ..algebra.names import C, T, X, Y, Z
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, tower_of, with_variables, without_variables
from ..algebra.types import Field
from ..geometry.resolution import genus_and_components
from ..runtime.errors import Pole
from ..runtime.progress import step
from .bounds import MAX_SEARCH_DEGREE, Shape, first_degree, fixed_poles, growth_bound
from .general import rational_general_solution
from .genus_zero import parameter_equation
from .higher_order import is_linear, linear_family
from .members import function_of, graph_of, limit_members
from .riccati import Riccati, particular_solutions, slope_of
from .search import bounded_search
from .singular import curves_of

DEFAULT_DEGREE_BOUND = {1: 4, 2: 2}  # for order 1, and for any higher one


class Found(NamedTuple):
    """
    Verified families and single solutions, one of each set of conjugates; singular ones may be left out.

    With ``searched``, only the degrees up to that are covered. Conjugate families
    differ only if their first ``depth`` generators do.
    """

    families: list[Family]
    functions: list[TowerElement]
    searched: int | None = None
    depth: int | None = None


def rational_solutions(f: TowerElement, degree_bound: int | None, known: Family | None = None) -> Found:
    """Return the rational solutions of an irreducible equation of any order."""
    order = order_of(f)
    bound = DEFAULT_DEGREE_BOUND[min(order, 2)] if degree_bound is None else degree_bound
    if order > 1 and is_linear(f):
        linear = linear_family(f)
        return Found([linear], []) if linear and linear.constants else Found([], [linear.function] if linear else [])
    if order == 1:
        part = absolute_factor(f, X, Y, Z)
        family = known or rational_general_solution(part)
        if not isinstance(family, Reason):
            return Found([family], _verified(f, limit_members(family)), depth=len(part.parent().relations))
        if (functions := _isolated(part)) is not None:
            return Found([], _verified(f, functions))
    return _searched(f, Shape(bound, bound), bound)


def polynomial_solutions(f: TowerElement, degree_bound: int | None) -> Found:
    """Return the polynomial solutions; the bound matters only where the equation gives none."""
    growth = growth_bound(f)
    is_proved = growth is not None and growth <= MAX_SEARCH_DEGREE
    degree = growth or 0 if is_proved else 6 if degree_bound is None else degree_bound
    shape = Shape(degree, degree, with_variables(constants_of(f), X, Y).var(Y))
    found = _searched(f, shape, None if is_proved else degree)
    # In order 1 a family is the general solution, which has a better formula than the search gives.
    return rational_solutions(f, None) if found.families and order_of(f) == 1 else found


def _searched(f: TowerElement, shape: Shape, searched: int | None) -> Found:
    found = bounded_search(f, shape)
    return Found(
        [family for family in found if family.constants], [g for g, constants, _ in found if not constants], searched
    )


def _verified(f: TowerElement, functions: list[TowerElement]) -> list[TowerElement]:
    if not all(Family(function).solves(f) for function in functions):
        raise ArithmeticError("a computed solution does not solve the equation; please report it")
    return functions


def _isolated(f: TowerElement) -> list[TowerElement] | None:
    """Return the solutions of an absolutely irreducible f without a rational general one, if they can be bounded."""
    if not f.involves(X):
        # The translates of any but a constant solution would be a general one.
        return []
    if f.degree(Z) == 1 and (equation := Riccati.from_slope(slope_of(f))):
        return particular_solutions(equation)
    shape = fixed_poles(f)
    if f.degree(Z) == 1 and (shape is None or first_degree(f).degree < shape.degree):
        shape = first_degree(f)
    if shape is not None:
        return [family.function for family in bounded_search(f, shape)]
    if (functions := _by_inversion(f)) is not None:
        return functions
    step("computing the genus")
    genus, components = genus_and_components(f, Y, Z)
    if components > 1:
        # A point over K(x) lies on all the conjugate components, so it is a singular solution.
        return []
    return _through_parameter(f) if genus == 0 else None


def _by_inversion(f: TowerElement) -> list[TowerElement] | None:
    """Look for a rational p such that 1/(y - p) has no movable poles."""
    y = with_variables(constants_of(f), X, Y).var(Y)
    locus = f.leading_coefficient(Z) * f.coefficient(Z, 0) * f.parent()(y)
    for line in curves_of(locus if f.degree(Z) > 4 else locus * resultant(f, f.derivative(Z), Z)):
        if line.degree(Y) == 1:
            centre = function_of(line)
            inverted = normalized(substitute_function(f, y.parent()(centre) + 1 / y))
            if shape := fixed_poles(inverted):
                values = [family.function for family in bounded_search(inverted, shape) if family.function]
                return [value.parent()(centre) + 1 / value for value in values] + [centre] * Family(centre).solves(f)
    return None


def _through_parameter(f: TowerElement) -> list[TowerElement] | None:
    """A solution that is not singular is a smooth point of the curve over K(x), so it has a parameter."""
    reduced = parameter_equation(f)
    assert reduced is not None
    parameters = _isolated(reduced.polynomial()) if reduced.speed.involves(X) else _constant_parameters(reduced.speed)
    if parameters is None:
        return None
    functions = []
    for parameter in parameters:
        try:
            functions.append(reduced.solution(parameter))
        except Pole:
            continue  # y is infinite there
    return functions + [g for g in limit_members(Family(reduced.function.rename({T: C}))) if Family(g).solves(f)]


def _constant_parameters(speed: TowerElement) -> list[TowerElement]:
    return [
        with_variables(root.value.parent(), X)(root.value)
        for root in roots(without_variables(speed.parent(), X)(speed).fraction(T)[0])
    ]


def minimal_curve(function: TowerElement, constants: Field) -> TowerElement:
    """Return the irreducible polynomial in X and Y over these constants that a rational function satisfies."""
    (curve,) = curves_of(norm(graph_of(function), len(tower_of(constants).relations)))
    return curve


def in_least_field(function: TowerElement, curve: TowerElement) -> TowerElement:
    """Return a root of the minimal curve of a function, in a field with no more conjugates than it has."""
    if extension_degree(function.parent(), curve.parent()) == curve.degree(Y):
        return function
    return function_of(absolute_factor(curve, X, Y))
