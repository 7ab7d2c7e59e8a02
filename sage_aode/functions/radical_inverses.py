"""
Inverting a rational function by radicals.

The function is split by functional decomposition, and the components are inverted one by one. By Ritt's theorem the
components of a polynomial that radicals invert are powers, Chebyshev polynomials and those of degree at most 4, between
linear maps. Here Moebius maps may stand in the place of those; they are found from the points of total ramification.

The options ``long`` and ``every`` are those of :class:`.isolation.Isolation`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Optional

from ..algebra.decomposition import decompose, degree_of, totally_ramified
from ..algebra.names import is_internal
from ..algebra.tower import TowerElement, variable
from .field import DifferentialField
from .polynomial_roots import coefficients, radical_roots

# The solutions of an equation. None means that some have no formula, and an empty list that there are none.
Values = Optional[list[TowerElement]]

# With more branches than this, a list of formulas is of less use than the equation.
_MAX_BRANCHES = 64


def union(parts: Iterable[Values]) -> Values:
    """Return the solutions of several equations together. At the first that has no formula, the rest is not tried."""
    found: list[TowerElement] = []
    for part in parts:
        if part is None or len(found) > _MAX_BRANCHES:
            return None
        found += [value for value in part if value not in found]
    return found


def polynomial_solutions(field: DifferentialField, p: TowerElement, name: str, long: bool, every: bool) -> Values:
    """
    Return the roots of a polynomial by radicals: by a short formula, by decomposition, or else by a long formula.

    EXAMPLES::

        sage: from sage_aode.functions.radical_inverses import polynomial_solutions
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(polynomial_solutions(E.field, E("y^3 - x*(y + 1)^3"), E.y, False, False))
        [-x/(x - x^(2/3))]
    """
    real = not every
    found = radical_roots(field, coefficients(p, name), real, False)
    if found is not None:
        return found
    separated = _separated(p, name)
    if separated is not None:
        f, value = separated
        found = rational_preimages(field, f, name, value, long, every)
    if found is None and long:
        return radical_roots(field, coefficients(p, name), real, True)
    return found


def _separated(p: TowerElement, name: str) -> tuple[TowerElement, TowerElement] | None:
    """
    Write p = 0 as f = value, where f is a rational function of the variable and of parameters alone.

    That is possible if p = a first + b second, for two such polynomials and any a and b that are free of the variable.
    """
    others = sorted(other for other in p.names() - {name} if is_internal(other))
    if not others:
        return None
    rows = list(p.rows(*others).values())
    first = max(rows, key=lambda row: row.degree(name))
    second = next((row for row in rows if (row / first).involves(name)), None)
    if second is None:
        return None
    degree, lead = first.degree(name), first.leading_coefficient(name)
    second -= first * second.coefficient(name, degree) / lead
    a = p.coefficient(name, degree) / lead
    b = (p - a * first) / second
    if b.involves(name):
        return None
    return (first / second).trimmed(), -b / a


def rational_preimages(
    field: DifferentialField, f: TowerElement, name: str, value: TowerElement, long: bool, every: bool
) -> Values:
    """
    Return the solutions of f = value, for a rational function with constant coefficients.

    EXAMPLES::

        sage: from sage_aode.functions.radical_inverses import rational_preimages
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(rational_preimages(E.field, E("(y^3 + 1)^5"), E.y, E("x"), False, False))
        [(x^(1/5) - 1)^(1/3)]
    """
    found = [value]
    for component in _components(f, name):
        inner = union(_preimages_under_component(field, component, name, outer, long, every) for outer in found)
        if inner is None:
            return None
        found = inner
    return found


def _components(f: TowerElement, name: str) -> list[TowerElement]:
    """Decompose a function, the outermost first. Powers stay whole, since one root is shorter than nested ones."""
    components: list[TowerElement] = []
    for component in decompose(f, name):
        if components:
            joined = components[-1].substitute({name: component})
            is_power = len(totally_ramified(joined, name)) == 2
            if is_power:
                components[-1] = joined
                continue
        components.append(component)
    return components


def _preimages_under_component(
    field: DifferentialField, f: TowerElement, name: str, value: TowerElement, long: bool, every: bool
) -> Values:
    """Solve f = value by one formula, after a Moebius map if that helps. Any short formula beats a long one."""
    maps = [variable(name)]
    moebius = _normalizing_map(f, name)
    if moebius is not None and moebius not in maps:
        maps.insert(0, moebius)
    lengths = [False, True] if long else [False]
    for may_be_long in lengths:
        for change in maps:
            moved = f.substitute({name: change})
            p = field.reduced(moved.cleared() - value * moved.below()).cleared()
            roots = radical_roots(field, coefficients(p, name), not every, may_be_long)
            if roots is not None:
                return [field.substitute(change, {name: root}) for root in roots]
    return None


def _normalizing_map(f: TowerElement, name: str) -> TowerElement | None:
    """Return a Moebius map that takes infinity to a point of total ramification of f, and zero to a second one."""
    if degree_of(f, name) <= 2:
        return None
    # Among these points, None is infinity.
    points = totally_ramified(f, name)
    if not points:
        return None
    t = variable(name)
    first = points[0]
    second = points[1] if len(points) > 1 else None
    if first is None:
        return t if second is None else t + second
    if second is None:
        return first + 1 / t
    return (first * t - second) / (t - 1)
