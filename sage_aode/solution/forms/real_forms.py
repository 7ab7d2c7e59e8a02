"""
Choosing the functions so that a formula is short, and real on an open set.

The differential field knows a generator only by its derivative and its relation. So it may be replaced by any function
with the same ones: a logarithm by that of the opposite, a sum of logarithms by that of a product, an inverse tangent by
an inverse sine. The two differ by a constant or by a root of unity, and the result solves the equation too. Only the
functions in the equation itself, the ``fixed`` ones, must stay.

The changes are proposed by :mod:`.inverse_sines`, :mod:`.logarithms` and :mod:`.roots`. The table here says in which
order they are tried, and when one is made. In the end, :mod:`.continuous` removes jumps.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from enum import Enum, auto
from typing import NamedTuple

from ...algebra.tower import TowerElement
from ...functions.field import DifferentialField, Substitution
from ...writing.constant_factor import has_tangent
from .continuous import with_continuous_integrals
from .inverse_sines import elliptic_integrals, inverse_sines
from .logarithms import merged_logarithms, other_arguments, positive_arguments, typed_logarithms
from .measuring import LEAST_GAIN, Measure
from .properties import Change
from .roots import merged_roots

# An unlikely change is not written to compare it, if its estimated size is so many times as large.
_HOPELESS = 1.3


class _Gain(Enum):
    """How likely a kind of change is to help. That says how much evidence is asked for, as writing is slow."""

    # It is always made.
    CERTAIN = auto()
    # It is made if the estimate does not grow, or else if it is shorter as written.
    LIKELY = auto()
    # It is made if it is shorter as written.
    POSSIBLE = auto()
    # It is made if the estimate is not hopeless, and it is shorter as written.
    UNLIKELY = auto()


class _Rule(NamedTuple):
    """A kind of change. Its proposals are made from the field, the formula and the fixed names."""

    proposals: Callable[[DifferentialField, TowerElement, Collection[str]], Iterator[Change]]
    gain: _Gain


# Inverse sines come before their logarithms are merged with others, and signs are chosen when the arguments are final.
_RULES = (
    _Rule(inverse_sines, _Gain.LIKELY),
    _Rule(elliptic_integrals, _Gain.CERTAIN),
    _Rule(typed_logarithms, _Gain.POSSIBLE),
    _Rule(merged_logarithms, _Gain.LIKELY),
    _Rule(other_arguments, _Gain.POSSIBLE),
    _Rule(merged_roots, _Gain.UNLIKELY),
    _Rule(positive_arguments, _Gain.CERTAIN),
)


def with_real_forms(
    field: DifferentialField,
    values: list[TowerElement],
    fixed: Collection[str],
    measure: Measure,
    with_roots: bool = True,
) -> list[TowerElement]:
    """
    Return the branches of a family after all the changes that help the first; ``with_roots`` allows merging roots.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.real_forms import with_real_forms
        sage: E = Example()
        sage: E.show(with_real_forms(E.field, [E("log(x - 1) - log(x + 1) + arctan(x/sqrt(1 - x^2))")], (), E.measure))
        [arcsin(x) + log(-(x - 1)/(x + 1))]
    """
    for rule in _RULES:
        if rule.proposals is merged_roots and not with_roots:
            continue
        # A rule gets one turn for each function, so it ends even if two changes undo each other.
        for _ in field.functions(values[0]):
            changed = _after_one_change(field, values, fixed, measure, rule)
            if changed is None:
                break
            values = changed
    return [with_continuous_integrals(field, fixed, value) for value in values]


def _after_one_change(
    field: DifferentialField, values: list[TowerElement], fixed: Collection[str], measure: Measure, rule: _Rule
) -> list[TowerElement] | None:
    """Return the branches after the first proposal of a rule that helps, or None."""
    first, *others = values
    for change in rule.proposals(field, first, fixed):
        substitution = Substitution(field, change, literal=True)
        changed = substitution(first)
        if changed != first and _helps(field, rule.gain, changed, first, measure):
            return [changed] + [substitution(f) for f in others]
    return None


def _helps(field: DifferentialField, gain: _Gain, new: TowerElement, old: TowerElement, measure: Measure) -> bool:
    """Tell whether to make a change. Both forms are written only if their estimated sizes leave a doubt."""
    if gain is _Gain.CERTAIN:
        return True
    if gain is _Gain.UNLIKELY and field.size(new) > _HOPELESS * field.size(old):
        return False
    if gain is _Gain.LIKELY and not has_tangent(field, old) and field.size(new) <= field.size(old):
        return True
    return measure(new) < measure(old) - LEAST_GAIN
