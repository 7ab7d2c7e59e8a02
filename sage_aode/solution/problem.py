"""The problem as it was typed: what every solution is checked against, and remembers."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple, Union

from ..algebra.names import PI, is_internal
from ..algebra.tower import TowerElement
from ..functions.field import DifferentialField


class End(Enum):
    """The two ends of the real line. Each value is the sign of x there."""

    LEFT = -1
    RIGHT = 1


# Where a condition is given: at a constant, or as a limit.
Place = Union[TowerElement, End]


class Term(NamedTuple):
    """A constant ``weight`` times the value that a derivative of an unknown has at a place."""

    weight: TowerElement
    order: int
    place: Place
    unknown: int = 0


class Condition(NamedTuple):
    """An initial or boundary condition: the sum of the terms equals the value, which is a constant."""

    terms: tuple[Term, ...]
    value: TowerElement


@dataclass(frozen=True)
class Problem:
    """
    Differential equations with their conditions, as elements of a differential field.

    Each equation is an element that vanishes. Nothing has been cancelled or cleared in it that would change its
    solutions, and its roots and logarithms are the principal ones. The ``variable`` and the ``unknowns`` are the
    user's names for what the field calls x and y.
    """

    field: DifferentialField
    equations: tuple[TowerElement, ...]
    variable: str
    unknowns: tuple[str, ...]
    conditions: tuple[Condition, ...] = ()

    @property
    def equation(self) -> TowerElement:
        """The equation of a problem that has just one."""
        (equation,) = self.equations
        return equation

    @property
    def names(self) -> tuple[str, str]:
        """The user's names for x and y, in a problem with one unknown."""
        (unknown,) = self.unknowns
        return self.variable, unknown

    @property
    def order(self) -> int:
        """The order of the highest derivative."""
        return max(map(self.field.order, self.equations))

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters, in the equations and in the conditions."""
        names = self.field.names(*self.elements())
        return tuple(sorted(name for name in names if not is_internal(name) and name != PI))

    def elements(self) -> list[TowerElement]:
        """Return the equations, and all the constants in the conditions."""
        found = list(self.equations)
        for condition in self.conditions:
            found.append(condition.value)
            for term in condition.terms:
                found.append(term.weight)
                if not isinstance(term.place, End):
                    found.append(term.place)
        return found

    def copy(self) -> Problem:
        """Return the problem in a copy of its field, which a computation may then enlarge."""
        return replace(self, field=self.field.snapshot())
