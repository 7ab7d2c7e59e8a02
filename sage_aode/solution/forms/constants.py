"""
Choosing the arbitrary constants so that a formula is short.

A constant may be replaced by any function of itself and of the other constants. The changes that are worth trying are
proposed by :mod:`.constant_changes` and :mod:`.constant_angles`. Here they are tried in turn, and each is made if it
shortens the formula. They come in two stages:

1. Those that keep every member go round until none gains: taking a function of c for c, c -> c - a and c -> a c.
2. Each of the others is tried once. The inversion c -> 1/c loses the member at c = 0, and hyperbolic functions lose
   those at 0 and infinity. Those members are recorded.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from ...algebra.tower import TowerElement, number, variable
from ...functions.field import DifferentialField, Substitution
from ...runtime.errors import Pole
from ...writing.constant_factor import has_tangent
from .constant_angles import angle_scales, hyperbolic_shifts, is_written_plainly, rotations, shifted_tangents
from .constant_changes import (
    added_numbers,
    factors_beside,
    linear_parts,
    may_gain_by_inversion,
    renamings,
    scales,
    shifts,
)
from .levels import is_only_added
from .measuring import LEAST_GAIN, Measure

# The first stage ends after so many rounds. One change seldom opens the way for more than one other.
_MAX_ROUNDS = 4
# A formula with a larger estimated size is left as it is: no choice of constants makes it readable.
_MAX_SIZE = 3000
# An inversion is made if its estimate gains more than the first of these, and dropped if it loses the second.
# Between them, both forms are written.
_CLEAR_GAIN = 8
_CLEAR_LOSS = 3


class Shortening:
    """
    The branches of a family, while its constants are chosen.

    The first of the ``values`` decides, and each change is made in all. ``lost`` collects the members left out.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constants import Shortening
        sage: E = Example()
        sage: family = Shortening(E.field, [E("c/(c*x + 3)")], E.measure)
        sage: family.shorten([E.c])
        sage: E.show(family.values), E.show(family.lost)
        ([1/(c + x)], [0])
    """

    def __init__(self, field: DifferentialField, values: Sequence[TowerElement], measure: Measure) -> None:
        self.field = field
        self.values = list(values)
        self.measure = measure
        self.lost: list[TowerElement] = []

    def shorten(self, constants: Sequence[str], may_lose: bool = True) -> None:
        """Make the changes that shorten the first branch; those that lose a member only if they may."""
        if self.field.size(self.values[0]) > _MAX_SIZE:
            return
        self._go_round(constants)
        if may_lose:
            for c in reversed(constants):
                self.absorb(c)
        for c in constants:
            if may_lose:
                self._invert(c)
                self._make_hyperbolic(c)
            self._rotate(c)

    def absorb(self, c: str) -> None:
        """
        Let a constant absorb the number that is added to it in print, and the factor beside it.

        EXAMPLES::

            sage: from sage_aode.reading.examples import Example
            sage: from sage_aode.solution.forms.constants import Shortening
            sage: E = Example()
            sage: family = Shortening(E.field, [E("x*(x + 2*c + 5)")], E.measure)
            sage: family.absorb(E.c)
            sage: E.show(family.values)
            [(c + x)*x]
        """
        parts = linear_parts(self.field, self.values[0], c)
        self._choose(c, [variable(c) - a for a in added_numbers(parts, c)])
        self._choose(c, [a * variable(c) for a in factors_beside(self.field, parts, c)])

    def _go_round(self, constants: Sequence[str]) -> None:
        """Rename, shift and scale each constant, the newest first, until a whole round has gained nothing."""
        turns = list(product(reversed(constants), (self._rename, self._shift, self._scale)))
        without_gain = 0
        for c, change in turns * _MAX_ROUNDS:
            if not change(c):
                without_gain += 1
            elif change == self._scale:
                without_gain = 1  # it has found the best factor, so it need not be tried again at once
            else:
                without_gain = 0
            if without_gain == len(turns):
                return

    def _rename(self, c: str) -> bool:
        """Take a function of the constant for the constant. Here and below, True means that a gain was made."""
        return self._make_best(renamings(self.field, self.values[0], c), self.field.size)

    def _shift(self, c: str) -> bool:
        """Replace c by c - a."""
        values = [variable(c) - a for a in shifts(self.field, self.values[0], c)]
        if values and has_tangent(self.field, self.values[0]):
            # The estimate misleads: in tangents, cos(x) + 1 has fewer terms than cos(x).
            return self._choose(c, values)
        return self._choose_by_estimate(c, values)

    def _scale(self, c: str) -> bool:
        """Replace c by a c."""
        first = self.values[0]
        if is_only_added(self.field, first, c):
            # It takes the factor 1, whatever the estimate says. That opens the way for no other change.
            weight = first.derivative(c)
            if weight != 1:
                self.values = self._with_value(c, variable(c) / weight)
            return False
        return self._choose_by_estimate(c, [a * variable(c) for a in scales(self.field, first, c)])

    def _invert(self, c: str) -> None:
        """Replace c by 1/c, if that is shorter after a new shift and scale: c/(c x + 1) becomes 1/(x + c)."""
        field = self.field
        if not may_gain_by_inversion(field, self.values[0], c):
            return
        inverted = Shortening(field, self._with_value(c, 1 / variable(c)), self.measure)
        inverted._shift(c)
        inverted._scale(c)
        if has_tangent(field, inverted.values[0]):
            inverted.absorb(c)

        old, new = self.values[0], inverted.values[0]
        gain = field.size(old) - field.size(new)
        if gain <= -_CLEAR_LOSS:
            return
        if gain > _CLEAR_GAIN or self.measure(new) < self.measure(old) - LEAST_GAIN:
            self.lost += _members_at_zero(field, self.values, c)
            self.values = inverted.values
            self._rename(c)

    def _make_hyperbolic(self, c: str) -> None:
        """Write a function of c exp(2 u) by the hyperbolic functions of u + c."""
        before = self.values
        if self._choose(c, hyperbolic_shifts(self.field, before[0], c)):
            self.lost += _members_at_zero(self.field, before, c)
            self.lost += _members_at_infinity(self.field, before, c)

    def _rotate(self, c: str) -> None:
        """Add a constant angle to a tangent that holds the constant, and give that the factor 1 as printed."""
        field = self.field
        for name, weight in shifted_tangents(field, self.values[0], c):
            is_plain = is_written_plainly(field, self.values[0], name)
            if not is_plain:
                self._choose(name, rotations(field, self.values[0], name))
            self._choose(c, angle_scales(c, weight, is_plain))

    def _with_value(self, name: str, value: TowerElement) -> list[TowerElement]:
        """Return the branches with a value put for a name."""
        change = Substitution(self.field, {name: value}, literal=True)
        return [change(f) for f in self.values]

    def _choose(self, name: str, values: list[TowerElement]) -> bool:
        """Put for a name the best of some values, if that is shorter as written."""
        changes = [Substitution(self.field, {name: value}, literal=True) for value in values]
        return self._make_best(changes, self.measure)

    def _choose_by_estimate(self, c: str, values: list[TowerElement]) -> bool:
        """Do that by the estimate. It needs no substitution, so the values that lose bring in no generators."""
        if not values:
            return False
        first = self.values[0]
        sizes = [self.field.size(first, {c: value}) for value in values]
        if min(sizes) >= self.field.size(first) - LEAST_GAIN:
            return False
        self.values = self._with_value(c, values[sizes.index(min(sizes))])
        return True

    def _make_best(self, changes: list[Substitution], measure: Measure) -> bool:
        """Make the change after which the first branch is shortest, if that is a gain."""
        if not changes:
            return False
        first, *others = self.values
        best_change, best_value = None, first
        least = measure(first) - LEAST_GAIN
        for change in changes:
            with suppress(Pole):
                value = change(first)
                size = measure(value)
                if size < least:
                    best_change, best_value, least = change, value, size
        if best_change is None:
            return False
        self.values = [self.field.reduced(best_value)] + [best_change(f) for f in others]
        return True


def _members_at_zero(field: DifferentialField, values: list[TowerElement], c: str) -> list[TowerElement]:
    """Return the branches at c = 0, as far as they are finite."""
    members = []
    for f in values:
        with suppress(Pole):
            members.append(field.substitute(f, {c: number(0)}))
    return members


def _members_at_infinity(field: DifferentialField, values: list[TowerElement], c: str) -> list[TowerElement]:
    """Return the branches at c = infinity, as far as they are finite."""
    members = []
    for f in values:
        with suppress(Pole):
            members += _members_at_zero(field, [field.substitute(f, {c: 1 / variable(c)})], c)
    return members
