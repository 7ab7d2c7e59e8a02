"""
Other roots for a formula f.

The field keeps separate radicals for constants, for functions of x and for the rest, and takes all powers out of them.
A reader may prefer one radical. The changes here rest on a u^(1/n) = (a^n u)^(1/n), which holds up to a root of unity.
They are proposals for :mod:`.real_forms`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ...algebra.tower import TowerElement, number, variable
from ...functions import Radical, sign_of
from ...functions.field import DifferentialField
from .properties import Change, functions_on_any_branch, is_imaginary, is_polynomial_in, with_arguments

# A factor with more terms is not moved under a root, where its power would be multiplied out.
_MAX_TERMS = 6


def merged_roots(field: DifferentialField, f: TowerElement, fixed: Collection[str]) -> Iterator[Change]:
    """
    Propose to move another radical, or a factor, under a radical.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.roots import merged_roots
        sage: E = Example()
        sage: f = E("sqrt(2)*sqrt(x + c)")
        sage: [E.show(f.substitute(change)) for change in merged_roots(E.field, f, ())]
        [sqrt(2*c + 2*x)]
    """
    for name in functions_on_any_branch(field, f, fixed):
        kind = field.kind(name)
        if not isinstance(kind, Radical):
            continue
        for place in with_arguments(field, f):
            for factor in _factors_beside(field, place, name):
                if factor.length() > _MAX_TERMS:
                    continue
                radicand = field.canonical(factor**kind.order * field.argument(name))
                if radicand.cleared().names() and not field.involves(radicand, name):
                    # The sign keeps the new root positive where the old one was.
                    yield {name: field.adjoin(kind, radicand) / factor * sign_of(factor)}


def _factors_beside(field: DifferentialField, f: TowerElement, name: str) -> list[TowerElement]:
    """Return the factors of a radical in f that may be shorter under it."""
    if f.below().involves(name):
        return _factors_beside_reciprocal(field, f, name)
    if f.degree(name) != 1:
        return []
    weight = f.coefficient(name, 1)
    factors = _like_radicals(field, weight, name)
    may_cancel = weight.below().names() or field.argument(name).below().names()
    # A lone polynomial stays outside a square root, as in x sqrt(x + 1).
    if (factors or may_cancel or field.degree(name) > 2) and weight not in factors:
        factors.append(weight)
    return factors


def _factors_beside_reciprocal(field: DifferentialField, f: TowerElement, name: str) -> list[TowerElement]:
    """Return the constant roots that belong in the denominator with a radical: sqrt(2)/(2 w) is 1/(sqrt(2) w)."""
    inverted = f.substitute({name: 1 / variable(name)})
    if not is_polynomial_in(inverted, name, 1):
        return []
    weight = inverted.coefficient(name, 1)
    roots = number(1)
    for other in _like_radicals(field, weight, name):
        if field.is_constant(other):
            roots *= other
    if roots == 1 or (weight / roots).top.lc().denominator() == 1:
        return []
    return [roots]


def _like_radicals(field: DifferentialField, f: TowerElement, name: str) -> list[TowerElement]:
    """Return the radicals in f that have the order of a given one, but for the imaginary unit."""
    found = []
    for other in field.by_age(f.names()):
        if field.kind(other) == field.kind(name) and not is_imaginary(field, other):
            found.append(variable(other))
    return found
