"""
Seeing that two formulas are one family.

The branches c + sqrt(x) and c - sqrt(x) are two families, but c sqrt(x) and -c sqrt(x) are one. Only the few changes of
constants are tried that solving for y brings about. To miss one merely lists a family twice; but a branch is dropped
only for an exact identity.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations

from ...algebra.names import PI
from ...algebra.tower import TowerElement, variable
from ...functions import TANH
from ...functions.field import DifferentialField, Substitution
from ...functions.polynomial_roots import vanishes
from ...functions.values import Point, agree, is_finite
from ...runtime.errors import Pole
from .properties import Change, is_tangent


def is_same_family(
    field: DifferentialField, first: TowerElement, second: TowerElement, constants: Sequence[str]
) -> bool:
    """
    Try to show that two formulas differ only by a change of the sign of constants, an inversion or a half turn.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.families import is_same_family
        sage: E = Example()
        sage: is_same_family(E.field, E("sin(x + c)"), E("-sin(x + c)"), [E.c])
        True
        sage: is_same_family(E.field, E("c + sqrt(x)"), E("c - sqrt(x)"), [E.c])
        False
    """
    if first == second:
        return True
    # The values at one point rule out most changes, more cheaply than a substitution.
    point = Point(field, tilted=True)
    wanted = point(second)
    if not is_finite(wanted):
        return False
    for change in _symmetries(field, first, constants):
        moved = point.moved({c: point(value) for c, value in change.items()}, first)
        if not agree(moved(first), wanted):
            continue
        with suppress(Pole):
            difference = field.substitute(first, change) - second
            if vanishes(field, by_exponentials(field, difference)):
                return True
    return False


def _symmetries(field: DifferentialField, f: TowerElement, constants: Sequence[str]) -> list[Change]:
    """Return the changes c -> -c of one or two constants, c -> 1/c, and with tangents c -> pi + c and c -> pi - c."""
    changes = [{c: -variable(c)} for c in constants]
    for c, d in combinations(constants, 2):
        changes.append({c: -variable(c), d: -variable(d)})
    has_angles = any(is_tangent(field, name) for name in field.functions(f))
    for c in constants:
        changes.append({c: 1 / variable(c)})
        if has_angles:
            changes.append({c: variable(PI) + variable(c)})
            changes.append({c: variable(PI) - variable(c)})
    return changes


def distinct_families(
    field: DifferentialField, values: list[TowerElement], constants: Sequence[str]
) -> list[TowerElement]:
    """Return one formula for each family. Two keep their order, which is + before -; more are sorted by size."""
    if len(values) > 2:
        values = sorted(values, key=field.size)
    found: list[TowerElement] = []
    for value in values:
        if not any(is_same_family(field, other, value, constants) for other in found):
            found.append(value)
    return found


def by_exponentials(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Write the hyperbolic functions by exponentials, in which identities show."""
    hyperbolic = {name for name in field.generators if field.kind(name) == TANH}
    return Substitution(field, {}, renewed=hyperbolic)(f)
