"""
Proper parametrizations of curves of genus 0, over any tower.

Let the function u have degree b on the curve. The adjoints of bidegree (a - 1, b - 2) cut out
the complete linear series K + H of degree b - 2, where H is a fibre of u. Quotients of such
series give the anticanonical one, which maps the curve onto a conic, and for odd b one of
degree 1. A parameter is the quotient of two sections of degree 1.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, islice
from typing import NamedTuple

from sage.all import QQ, prod

from ..algebra.factorization import factors, field_roots, resultant
from ..algebra.linear import Row, combination, kernel, linear_relations
from ..algebra.modular import small_integers
from ..algebra.names import T
from ..algebra.tower import TowerElement, compositum, convert, with_variables, without_variables
from .conic import conic_point
from .moebius import shortest_parameter
from .resolution import adjoints, multiple_points


class CurveParametrization(NamedTuple):
    """The coordinates as rational functions of the parameter T, and T as a function on the curve."""

    u: TowerElement
    v: TowerElement
    inverse: TowerElement


def parametrize(f: TowerElement, u: str, v: str, variable: str | None = None) -> CurveParametrization | None:
    """
    Return a proper parametrization of an irreducible curve; None proves that it has none.

    The constants grow if no point is found, but never by a root that depends on ``variable``:
    with x there, the result is rational in x. The other variables of f are constants.
    """
    if f.degree(v) == 0 or 0 < f.degree(u) < f.degree(v):
        swapped = parametrize(f, v, u, variable)
        return swapped and CurveParametrization(swapped.v, swapped.u, swapped.inverse)
    if f.degree(v) == 1:
        field = with_variables(without_variables(f.parent(), u, v), T)
        graph = (-f.coefficient(v, 0) / f.coefficient(v, 1)).substitute({u: field.var(T)})
        return CurveParametrization(field.var(T), field(graph), f.parent().var(u))
    if f.degree(u) == 0:
        return None
    sections = _sections_of_small_degree(f, u, v)
    if sections is None:
        return None
    if len(sections) == 3:
        sections = _project_conic(f, u, v, sections, variable)
    f = sections[0].parent()(f)
    first, second = _coordinate(f, sections, u, v), _coordinate(f, sections, v, u)
    if f.substitute({u: first, v: second}):
        raise ArithmeticError("the parametrization does not lie on the curve")
    change = shortest_parameter([first, second], T)
    first, second = (g.substitute({T: change}) for g in (first, second))
    return CurveParametrization(first, second, invert_moebius(change, T).substitute({T: sections[0] / sections[1]}))


def invert_moebius(function: TowerElement, name: str) -> TowerElement:
    """Return the inverse of a rational function of degree 1."""
    field = function.parent()
    (b, a), (d, c) = ([field(p[0]), field(p[1])] for p in function.fraction(name))
    return (d * field.var(name) - b) / (a - c * field.var(name))


def relations_on_curve(values: Sequence[TowerElement], f: TowerElement, u: str, v: str) -> list[Row]:
    """Return the linear relations over the constants that polynomials satisfy on the curve."""
    lead, degree = f.leading_coefficient(v), f.degree(v)
    for k in range(max(value.degree(v) for value in values), degree - 1, -1):
        multiple = f * f.parent().var(v) ** (k - degree)
        values = [value * lead - value.coefficient(v, k) * multiple for value in values]
    return linear_relations([value.terms(u, v) for value in values], without_variables(f.parent(), u, v))


def _sections_of_small_degree(f: TowerElement, u: str, v: str) -> list[TowerElement] | None:
    """Return a basis of a complete series of degree 1 or 2; None unless the curve is rational."""
    a, b, field = f.degree(u), f.degree(v), f.parent()
    if b == 2:
        linear, square = 2 * f.coefficient(v, 2) * field.var(v) + f.coefficient(v, 1), field.one()
        discriminant = f.coefficient(v, 1) ** 2 - 4 * f.coefficient(v, 2) * f.coefficient(v, 0)
        for factor, multiplicity in factors(discriminant, u):
            square *= factor ** (multiplicity // 2)
        degree = discriminant.degree(u) - 2 * square.degree(u)
        return {1: [linear, square], 2: [square, square * field.var(u), linear]}.get(degree)
    points, constants = multiple_points(f, u, v), without_variables(field, u, v)
    if sum(point.delta(constants) for point in points) != (a - 1) * (b - 1):
        return None
    once = adjoints(f, u, v, points, a - 1, b - 2)
    if b <= 4:
        return once
    across = adjoints(f, u, v, points, a - 2, b - 1)
    conic = _quotient(adjoints(f, u, v, points, a - 1, b - 1), [once, across], 3, f, u, v)
    return conic if b % 2 == 0 else _quotient(once, [conic] * ((b - 3) // 2), 2, f, u, v)


def _quotient(
    large: list[TowerElement], small: list[list[TowerElement]], dimension: int, f: TowerElement, u: str, v: str
) -> list[TowerElement]:
    """Return the series ``large`` less all the ``small`` ones, as the multiples in it of one product of sections."""
    for weight in small_integers():
        first, second = (
            prod(combination([QQ(weight) ** k for k in range(len(series))], series[::way]) for series in small)
            for way in (1, -1)
        )
        # With a common zero of the two sections there would be more relations.
        relations = relations_on_curve([g * second for g in large] + [g * first for g in large], f, u, v)
        if len(relations) == dimension:
            return [combination(relation[: len(large)], large).cleared() for relation in relations]
    raise AssertionError("unreachable: the weights do not end")


def _project_conic(f: TowerElement, u: str, v: str, sections: list[TowerElement], variable: str | None) -> list[TowerElement]:
    """Return the two sections that vanish at a point of the conic."""
    point = next(_evident_points(f, u, v, sections), None)
    if point is None:
        pairs = list(combinations_with_replacement(range(3), 2))
        (relation,) = relations_on_curve([sections[i] * sections[j] for i, j in pairs], f, u, v)
        form = dict(zip(pairs, relation))
        point = conic_point([[form[min(i, j), max(i, j)] * (1 + (i == j)) for j in range(3)] for i in range(3)], variable)
    field = compositum(f.parent(), point[0].parent())
    return [combination(line, [field(g) for g in sections]).cleared() for line in kernel([point], 3, field)]


def _evident_points(f: TowerElement, u: str, v: str, sections: list[TowerElement]) -> Iterator[Row]:
    """Yield the images of the points that have a small integer or infinity for a coordinate."""
    field = f.parent()
    for fixed, free in ((u, v), (v, u)):
        degree = max(g.degree(fixed) for g in sections)
        lines = [[f.leading_coefficient(fixed), *(g.coefficient(fixed, degree) for g in sections)]]
        for line, *restricted in (
            *lines, *([g.substitute({fixed: QQ(k)}) for g in (f, *sections)] for k in islice(small_integers(), 3))
        ):
            for root in field_roots(line.polynomial(free)):
                point = [g.substitute({free: field(root)}) for g in restricted]
                if any(point):
                    yield point


def _coordinate(f: TowerElement, sections: list[TowerElement], u: str, v: str) -> TowerElement:
    """
    Return u = N/D as a function of T = sections[0]/sections[1].

    Over u = k the resultant is a multiple of N - k D; three of them fix the multiples.
    """
    field = with_variables(f.parent(), T)
    pencil = field(sections[0]) - field.var(T) * field(sections[1])
    target, levels = without_variables(field, u, v), []
    for k in small_integers():
        line = field(f).substitute({u: QQ(k)})
        if line.degree(v) == f.degree(v) and (level := resultant(line, pencil.substitute({u: QQ(k)}), v)):
            levels.append((k, convert(level, target)))
        if len(levels) == 3:
            break
    (relation,) = linear_relations([level.terms(T) for _, level in levels], without_variables(target, T))
    (k0, first), (k1, second), (k2, _) = levels
    first, second = first * target(relation[0]) / (k1 - k2), second * target(relation[1]) / (k2 - k0)
    return (k1 * first - k0 * second) / (first - second)
