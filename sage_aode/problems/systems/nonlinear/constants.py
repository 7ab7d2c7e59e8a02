"""The choice of the constants in the branches of a general solution."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from ....algebra.tower import TowerElement, variable
from ....functions.field import DifferentialField
from ....runtime.budget import budget
from ....runtime.errors import Pole, UndecidedError
from ....solution.answer import constants_in
from ....solution.forms.constants import Shortening
from ....solution.forms.levels import is_only_added
from ....solution.forms.measuring import LEAST_GAIN
from .ranking import count_radicals, written_size

# The work for one branch: a few tenths of a second.
_WORK = 300_000
# The signs of so many constants are tried, to see that two branches are one family.
_MAX_SIGNS = 4


def with_short_constants(field: DifferentialField, values: Sequence[TowerElement]) -> list[TowerElement]:
    """
    Return some functions after the changes of constants that shorten one of them, and all of them together.

    EXAMPLES::

        sage: from sage_aode.problems.systems.nonlinear.constants import with_short_constants
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(with_short_constants(E.field, [E("x + 2*c + 1"), E("x^2/(x + 2*c + 1) - 3*d")]))
        [c + x, d + x^2/(c + x)]
    """
    values = list(values)
    with suppress(UndecidedError, Pole), budget(_WORK):
        for position in range(len(values)):
            shortening = Shortening(field, values[position:] + values[:position], field.size)
            shortening.shorten(constants_in(field, values[position]), may_lose=False)
            changed = shortening.values[-position:] + shortening.values[:-position] if position else shortening.values
            if changed == values or count_radicals(field, changed) > count_radicals(field, values):
                continue
            if written_size(field, changed) < written_size(field, values) - LEAST_GAIN:
                values = changed
    for c in constants_in(field, *values):
        first, *others = (position for position, f in enumerate(values) if field.involves(f, c))
        f = values[first]
        if not others and is_only_added(field, f, c):
            values[first] = f + (1 - f.derivative(c)) * variable(c)
    return values


def differ_by_signs(field: DifferentialField, first: Sequence[TowerElement], second: Sequence[TowerElement]) -> bool:
    """Try to show that two branches are one family: that other signs of the constants turn one into the other."""
    old, new = constants_in(field, *first), constants_in(field, *second)
    if len(old) != len(new) or len(old) > _MAX_SIGNS:
        return False
    for signs in product((1, -1), repeat=len(old)):
        change = {c: sign * variable(other) for c, other, sign in zip(old, new, signs)}
        with suppress(Pole):
            if all(field.substitute(f, change, literal=True) == field.reduced(g) for f, g in zip(first, second)):
                return True
    return False
