"""
Proper parametrizations of hypersurfaces, with their inverses.

The search knows graphs (degree 1 in a variable), pencils of rational curves in the coordinate planes,
which include cylinders and, in three variables, quadrics; and monoids and cones, through a point
of high multiplicity. Failure proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, islice
from typing import NamedTuple

from sage.all import QQ

from ..algebra.extension import free_variables
from ..algebra.factorization import factors
from ..algebra.names import Role, S, T, X, Y, Z, numbered
from ..algebra.tower import TowerElement, compositum, with_variables, without_variables
from ..runtime.progress import step
from .curve import parametrize
from .elimination import common_zeros
from .resolution import fibres, virtual_genus

_HOMOGENIZER = "w_"


class Chart(NamedTuple):
    """The coordinates as functions of :func:`parameter_names`, and those as functions of the coordinates."""

    components: tuple[TowerElement, ...]
    inverse: tuple[TowerElement, ...]


def parameter_names(dimension: int) -> tuple[str, ...]:
    """Return the internal names of the parameters of a curve, a surface, or a hypersurface."""
    return {1: (T,), 2: (S, T)}.get(dimension) or tuple(numbered(Role.AUXILIARY, k) for k in range(1, dimension + 1))


def parametrize_surface(f: TowerElement, names: Sequence[str] = (X, Y, Z)) -> Chart | None:
    """
    Return a verified proper parametrization of the absolutely irreducible f = 0; None only says that none was found.

    The constants may grow. Solving for the last name is preferred, and then keeping the first as a parameter.
    """
    f = with_variables(f.parent(), *names)(f)
    searches = [_by_coordinates, _through_multiple_point]
    if max(map(sum, f.terms(*names))) == 2 and all(f.degree(name) == 2 for name in names):
        # Stereographic projection needs one root at most; a pencil of conics may need several.
        searches.reverse()
    chart = searches[0](f, names) or searches[1](f, names)
    if chart is None:
        return None
    parameters = parameter_names(len(names) - 1)
    field = compositum(*(g.parent() for g in (*chart.components, *chart.inverse)))
    constants = without_variables(field, _HOMOGENIZER, *names, *parameters)
    components = tuple(map(with_variables(constants, *parameters), chart.components))
    inverse = tuple(map(with_variables(constants, *names), chart.inverse))
    point = dict(zip(names, components))
    if f.substitute(point) or any(
        (image := g.substitute(point)) != image.parent().var(name) for g, name in zip(inverse, parameters)
    ):
        raise ArithmeticError("the computed parametrization of the surface is wrong; please report it")
    return Chart(components, inverse)


def _by_coordinates(f: TowerElement, names: Sequence[str]) -> Chart | None:
    return _graph(f, names) or next(_pencils(f, names), None)


def _graph(f: TowerElement, names: Sequence[str]) -> Chart | None:
    solved = next((name for name in reversed(names) if f.degree(name) == 1), None)
    if solved is None:
        return None
    others = [name for name in names if name != solved]
    renaming = dict(zip(others, parameter_names(len(others))))
    values = [
        -f.coefficient(name, 0) / f.coefficient(name, 1) if name == solved else f.parent().var(name) for name in names
    ]
    return Chart(tuple(value.rename(renaming) for value in values), tuple(map(f.parent().var, others)))


def _pencils(f: TowerElement, names: Sequence[str]) -> Iterator[Chart]:
    """Yield a chart for each pair of variables in which f is a rational curve over the functions of the others."""
    *kept, last = parameter_names(len(names) - 1)
    for others in combinations(names, len(names) - 2):
        u, v = (name for name in names if name not in others)
        if not (f.involves(u) and f.involves(v)) or virtual_genus(next(fibres(f, u, v))[1], u, v) > 0:
            continue
        step("parametrizing a pencil of curves on the surface")
        variables: list[str | None] = [name for name in others if f.involves(name)]
        for variable in variables or [None]:
            curve = parametrize(f, u, v, variable)
            if curve is None:
                break
            field = with_variables(compositum(curve.u.parent(), curve.v.parent()), *others)
            if set(others) <= set(free_variables(field)):
                values = {u: field(curve.u), v: field(curve.v), **{name: field.var(name) for name in others}}
                renaming = {**dict(zip(others, kept)), T: last}
                inverse = (*map(f.parent().var, others), curve.inverse)
                yield Chart(tuple(values[name].rename(renaming) for name in names), inverse)


def _through_multiple_point(f: TowerElement, names: Sequence[str]) -> Chart | None:
    """Send a point of multiplicity d - 1 or d to infinity on the last axis; f then has degree 1 or 0 along it."""
    step("looking for a point of the surface with a multiplicity close to its degree")
    terms, variables = f.terms(*names), (_HOMOGENIZER, *names)
    degree = max(map(sum, terms))
    form = with_variables(f.parent(), _HOMOGENIZER).from_terms(
        {(degree - sum(key), *key): a for key, a in terms.items()}, *variables
    )
    partials: dict[tuple[str, ...], TowerElement] = {(): form}
    for order in range(1, degree - 1):
        partials = {
            key: partials[key[:-1]].derivative(key[-1]) for key in combinations_with_replacement(variables, order)
        }
    quadrics = list(dict.fromkeys(g for g in partials.values() if g))
    for index, pivot in enumerate(variables):
        fixed = {**dict.fromkeys(variables[:index], QQ.zero()), pivot: QQ.one()}
        zeros = islice(common_zeros([g.substitute(fixed) for g in quadrics], variables[index + 1 :]), 12)
        for found in sorted(
            zeros, key=lambda zero: len(compositum(QQ, *(a.parent() for a in zero.values())).relations)
        ):
            field = compositum(form.parent(), *(value.parent() for value in found.values()))
            point = {name: field(value) for name, value in {**fixed, **found}.items()}
            if chart := _projected(field(form), names, point, pivot):
                return chart
    return None


def _projected(form: TowerElement, names: Sequence[str], point: dict[str, TowerElement], pivot: str) -> Chart | None:
    field, variables = form.parent(), (_HOMOGENIZER, *names)
    others, along = [name for name in variables if name != pivot], field.var(names[-1])
    # The new affine coordinates reuse the names: first the direction from the point, then the place on that line.
    direction = dict(zip(others, (field.one(), *map(field.var, names[:-1]))))
    old = {name: point[name] * along + direction.get(name, field.zero()) for name in variables}
    homogeneous = {name: field.var(name) for name in names} | {_HOMOGENIZER: field.one()}
    offsets = [homogeneous[name] - point[name] * homogeneous[pivot] for name in others]
    new = dict(zip(names, (value / offsets[0] for value in (*offsets[1:], homogeneous[pivot]))))
    parts = factors(without_variables(field, _HOMOGENIZER)(form.substitute(old)), *names)
    chart = _by_coordinates(parts[0][0], names) if len(parts) == 1 else None
    if chart is None:
        return None
    values = dict(zip(names, chart.components))
    return Chart(
        tuple((old[name] / old[_HOMOGENIZER]).substitute(values) for name in names),
        tuple(g.substitute(new) for g in chart.inverse),
    )
