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
from typing import Any, NamedTuple

from sage.all import QQ, prod

from ..algebra.factorization import factors, resultant, roots_of_terms
from ..algebra.flat import split
from ..algebra.lattice import interpolate, short_basis, small_integer_basis
from ..algebra.linear import Row, combination, kernel, linear_relations
from ..algebra.modular import small_integers
from ..algebra.names import T
from ..algebra.tower import TowerElement, compositum, convert, polynomial_ring, with_variables, without_variables
from ..algebra.types import Scalar
from .conic import conic_point
from .moebius import shortest_parameter
from .resolution import Terms, adjoints, is_squarefree, multiple_points, typical_fibre, virtual_genus


class CurveParametrization(NamedTuple):
    """The coordinates as rational functions of the parameter T, and T as a function on the curve."""

    u: TowerElement
    v: TowerElement
    inverse: TowerElement


def parametrize(
    f: TowerElement, u: str, v: str, variable: str | None = None, shorten: bool = True
) -> CurveParametrization | None:
    """
    Return a proper parametrization of an irreducible curve; None proves that it has none.

    The constants grow if no point is found, but never by a root that depends on ``variable``:
    with x there, the result is rational in x. The other variables of f are constants.
    A caller that chooses a short parameter later saves time with ``shorten=False``.
    """
    variable = variable if variable and f.involves(variable) else None
    if f.degree(v) == 0 or 0 < f.degree(u) < f.degree(v):
        swapped = parametrize(f, v, u, variable, shorten)
        return swapped and CurveParametrization(swapped.v, swapped.u, swapped.inverse)
    if f.degree(v) == 1:
        field = with_variables(without_variables(f.parent(), u, v), T)
        graph = (-f.coefficient(v, 0) / f.coefficient(v, 1)).substitute({u: field.var(T)})
        return CurveParametrization(field.var(T), field(graph), f.parent().var(u))
    if f.degree(u) == 0:
        return None
    sections = _sections_of_small_degree(f, u, v, variable)
    if sections is None:
        return None
    if len(sections) == 3:
        sections = _shortened(_project_conic(f, u, v, sections, variable), u, v, variable)
    f = sections[0].parent()(f)
    first: TowerElement | None
    second: TowerElement | None
    if f.degree(v) == 2:
        first, second = _coordinates_on_double_cover(f, sections, u, v)
    elif variable:
        first, second = (_interpolated_coordinate(f, sections, *names, variable) for names in ((u, v), (v, u)))
    else:
        first, second = (_coordinate(f, sections, *names) for names in ((u, v), (v, u)))
    if first is None or second is None or f.substitute({u: first, v: second}):
        raise ArithmeticError("the parametrization does not lie on the curve")
    if not shorten:
        return CurveParametrization(first, second, sections[0] / sections[1])
    change = shortest_parameter([first, second], T, [variable] if variable else [])
    first, second = (change.parent()(g).reparametrized(T, change) for g in (first, second))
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


def _sections_of_small_degree(f: TowerElement, u: str, v: str, variable: str | None) -> list[TowerElement] | None:
    """Return a basis of a complete series of degree 1 or 2; None unless the curve is rational."""
    a, b, field = f.degree(u), f.degree(v), f.parent()
    if b == 2:
        linear, square = 2 * f.coefficient(v, 2) * field.var(v) + f.coefficient(v, 1), field.one()
        discriminant = f.coefficient(v, 1) ** 2 - 4 * f.coefficient(v, 2) * f.coefficient(v, 0)
        for factor, multiplicity in factors(discriminant, u):
            square *= factor ** (multiplicity // 2)
        degree = discriminant.degree(u) - 2 * square.degree(u)
        return {1: [linear, square], 2: [square, square * field.var(u), linear]}.get(degree)
    bidegrees = [(a - 1, b - 2), (a - 2, b - 1), (a - 1, b - 1)][: 1 if b <= 4 else 3]
    series = (
        _interpolated_adjoints(f, u, v, bidegrees, variable) if variable and b > 3 else _adjoints(f, u, v, bidegrees)
    )
    if series is None:
        return None
    once, *others = (
        _shortened([field.from_terms(terms, u, v).cleared() for terms in basis], u, v, variable) for basis in series
    )
    if b <= 4:
        return once
    conic = _shortened(_quotient(others[1], [once, others[0]], 3, f, u, v), u, v, variable)
    return conic if b % 2 == 0 else _shortened(_quotient(once, [conic] * ((b - 3) // 2), 2, f, u, v), u, v, variable)


def _shortened(sections: list[TowerElement], u: str, v: str, variable: str | None) -> list[TowerElement]:
    if variable:
        return short_basis(sections, variable, u, v)
    if without_variables(sections[0].parent(), u, v) is not QQ:
        return sections
    terms = [g.terms(u, v) for g in sections]
    keys = sorted(set().union(*terms))
    basis = small_integer_basis([[vector.get(key, 0) for key in keys] for vector in terms])
    return [sections[0].parent().from_terms(dict(zip(keys, row)), u, v) for row in basis]


def _adjoints(f: TowerElement, u: str, v: str, bidegrees: list[tuple[int, int]]) -> list[list[Terms]] | None:
    """Return the adjoints of these bidegrees; None unless the curve is rational."""
    points, constants = multiple_points(f, u, v), without_variables(f.parent(), u, v)
    if sum(point.delta(constants) for point in points) != (f.degree(u) - 1) * (f.degree(v) - 1):
        return None
    return [adjoints(points, a, b, constants) for a, b in bidegrees]


def _specializations(f: TowerElement, u: str, v: str, variable: str) -> Iterator[tuple[Scalar, TowerElement]]:
    """Yield values of the variable with their fibres, where those keep the bidegree and are squarefree."""
    for value in map(QQ, small_integers()):
        fibre = without_variables(f.parent(), variable)(f.substitute({variable: value}))
        if all(fibre.degree(name) == f.degree(name) for name in (u, v)) and is_squarefree(fibre, u, v):
            yield value, fibre


def _interpolated_adjoints(
    f: TowerElement, u: str, v: str, bidegrees: list[tuple[int, int]], variable: str
) -> list[list[Terms]] | None:
    """As :func:`_adjoints`, from fibres: the nodes lie in large extensions of K(x), where arithmetic is slow."""

    def samples() -> Iterator[tuple[Scalar, dict[Any, Scalar]]]:
        failures = 0
        for value, fibre in _specializations(f, u, v, variable):
            if series := _adjoints(fibre, u, v, bidegrees):
                yield (
                    value,
                    {
                        (i, j, key): a
                        for i, basis in enumerate(series)
                        for j, terms in enumerate(basis)
                        for key, a in terms.items()
                    },
                )
            elif (failures := failures + 1) == 3 and virtual_genus(typical_fibre(f, u, v), u, v) != 0:
                return

    found = interpolate(samples(), polynomial_ring(without_variables(f.parent(), variable, u, v), variable))
    if found is None:
        return None
    series: list[dict[int, Terms]] = [{} for _ in bidegrees]
    for (i, j, key), polynomial in found.items():
        series[i].setdefault(j, {})[key] = f.parent()(polynomial)
    return [list(basis.values()) for basis in series]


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


def _project_conic(
    f: TowerElement, u: str, v: str, sections: list[TowerElement], variable: str | None
) -> list[TowerElement]:
    """Return the two sections that vanish at a point of the conic."""
    point = next(_evident_points(f, u, v, sections), None)
    if point is None:
        pairs = list(combinations_with_replacement(range(3), 2))
        (relation,) = relations_on_curve([sections[i] * sections[j] for i, j in pairs], f, u, v)
        form = dict(zip(pairs, relation))
        point = conic_point(
            [[form[min(i, j), max(i, j)] * (1 + (i == j)) for j in range(3)] for i in range(3)], variable
        )
    field = compositum(f.parent(), point[0].parent())
    return [combination(line, [field(g) for g in sections]).cleared() for line in kernel([point], 3, field)]


def _evident_points(f: TowerElement, u: str, v: str, sections: list[TowerElement]) -> Iterator[Row]:
    """Yield the images of the points that have a small integer or infinity for a coordinate."""
    field = f.parent()

    def restricted(values: list[TowerElement], name: str, level: int | None) -> list[TowerElement]:
        if level is None:
            return [g.coefficient(name, max(g.degree(name) for g in values)) for g in values]
        return [g.substitute({name: field(level)}) for g in values]

    for fixed, free in ((u, v), (v, u)):
        for level in (None, 0, 1, -1):
            line = split(restricted([f], fixed, level)[0].top, [free], field.ring)
            for root, _ in roots_of_terms({k: field.quotient_of(a) for (k,), a in line.items()}) if line else []:
                point = [g.substitute({free: root}) for g in restricted(sections, fixed, level)]
                if any(point):
                    yield point


def _coordinates_on_double_cover(
    f: TowerElement, sections: list[TowerElement], u: str, v: str
) -> tuple[TowerElement, TowerElement]:
    """
    Return u and v as functions of T = sections[0]/sections[1], where f has degree 2 in v and the sections 1.

    Eliminating v leaves K(u) (N - u D). The sum of its roots, less those of K, is u = N/D.
    """
    field = with_variables(f.parent(), T)
    pencil = field(sections[0]) - field.var(T) * field(sections[1])
    slope, rest = pencil.coefficient(v, 1), -pencil.coefficient(v, 0)
    a, b, c = (field(f.coefficient(v, k)) for k in (2, 1, 0))
    product = (a * rest + b * slope) * rest + c * slope * slope
    degree = product.degree(u)
    # The coefficients of the powers of T span K and u K.
    multiples = sorted((product.coefficient(T, k) for k in range(3)), key=lambda g: -g.degree(u))
    lead = multiples[0].coefficient(u, degree)
    fixed = next(filter(None, (g * lead - multiples[0] * g.coefficient(u, degree) for g in multiples[1:])))

    def sum_of_roots(g: TowerElement) -> TowerElement:
        return -g.coefficient(u, g.degree(u) - 1) / g.leading_coefficient(u) if g.involves(u) else field.zero()

    first, target = sum_of_roots(product) - sum_of_roots(fixed), without_variables(field, u, v)
    return target(first), target(rest.substitute({u: first}) / slope.substitute({u: first}))


def _coordinate(f: TowerElement, sections: list[TowerElement], u: str, v: str) -> TowerElement | None:
    """
    Return u = N/D as a function of T = sections[0]/sections[1]; None if that has not degree 1 on the curve.

    Over u = k the resultant is a multiple of N - k D; three of them fix the multiples.
    """
    field = with_variables(f.parent(), T)
    pencil = field(sections[0]) - field.var(T) * field(sections[1])
    target, levels = without_variables(field, u, v), []
    for k in islice(small_integers(), 3 + (f.degree(u) + pencil.degree(u) + 1) * (f.degree(v) + pencil.degree(v))):
        line = field(f).substitute({u: QQ(k)})
        if line.degree(v) == f.degree(v) and (level := resultant(line, pencil.substitute({u: QQ(k)}), v)):
            levels.append((k, convert(level, target)))
        if len(levels) == 3:
            break
    relations = linear_relations([level.terms(T) for _, level in levels], without_variables(target, T))
    if len(levels) < 3 or len(relations) != 1 or not all(relations[0]):
        return None
    (relation,), ((k0, first), (k1, second), (k2, _)) = relations, levels
    first, second = first * target(relation[0]) / (k1 - k2), second * target(relation[1]) / (k2 - k0)
    return (k1 * first - k0 * second) / (first - second)


def _interpolated_coordinate(
    f: TowerElement, sections: list[TowerElement], u: str, v: str, variable: str
) -> TowerElement:
    """As :func:`_coordinate`, from fibres: the resultants are far larger than their quotient."""

    def samples() -> Iterator[tuple[Scalar, dict[Any, Scalar]]]:
        for value, fibre in _specializations(f, u, v, variable):
            special = [fibre.parent()(g.substitute({variable: value})) for g in sections]
            if (function := _coordinate(fibre, special, u, v)) is not None:
                yield value, {(i, k): a for i, part in enumerate(function.fraction(T)) for k, a in part.dict().items()}

    field = with_variables(without_variables(f.parent(), u, v), T)
    found = interpolate(samples(), polynomial_ring(without_variables(field, variable, T), variable))
    assert found is not None
    top, bottom = (field.from_terms({(k,): field(a) for (i, k), a in found.items() if i == part}, T) for part in (0, 1))
    return top / bottom
