"""
Where a formula solves an equation with roots or logarithms.

Substitution may leave the root of a square, as y = (x + c)^2 does in y' = 2 sqrt(y). The identity then holds where
the principal root of (x + c)^2 is x + c. That is a :class:`BranchCondition`, and the *region* of a solution is where
all its branch conditions hold.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..algebra.tower import TowerElement
from ..functions.field import Arguments, Kind


class BranchCondition(NamedTuple):
    """The principal value of a function at some arguments must be this value."""

    kind: Kind
    arguments: Arguments
    value: TowerElement

    def mapped(self, function: Callable[[TowerElement], TowerElement]) -> BranchCondition:
        """Return the condition with a substitution made in it."""
        return BranchCondition(self.kind, tuple(map(function, self.arguments)), function(self.value))


Region = tuple[BranchCondition, ...]
