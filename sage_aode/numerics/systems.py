"""What the integrator is given: differential equations as formulas, and where a solution of them starts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sage.all import SR, ComplexBallField

from ..algebra.types import Ball, Expression, Scalar
from .values import FormulaValues

# In the formulas of a :class:`SeriesStart`, this stands for the coefficient of the first term that is left out.
UNKNOWN_COEFFICIENT = SR.symbol("unknown_coefficient_")


class System(NamedTuple):
    """
    As many formulas that vanish as there are unknowns. They need not be solved for the highest derivatives.

    For each unknown, ``jets`` has the symbols for it and for its derivatives, up to the highest that occurs. The
    formulas hold no other symbols than these and the variable.
    """

    equations: Sequence[Expression]
    variable: Expression
    jets: Sequence[Sequence[Expression]]

    @property
    def orders(self) -> list[int]:
        """The order in each unknown."""
        return [len(symbols) - 1 for symbols in self.jets]

    @property
    def symbols(self) -> list[Expression]:
        """The variable, and then the symbols of the state."""
        return [self.variable, *(symbol for symbols in self.jets for symbol in symbols)]


@dataclass(frozen=True, eq=False)
class Start:
    """
    A point, and for each unknown the values there of it and its derivatives, as numbers or as formulas in the variable.

    The highest derivative may be left out if the equations are linear in it. Else it tells the branch.
    """

    point: Expression
    jets: Sequence[Sequence[Expression]]

    def first_point(self, direction: Ball, bits: int) -> Ball:
        """Return where the integration begins, if it goes in a direction of modulus 1 and must give so many bits."""
        return FormulaValues(self.point).ball({}, direction.parent().precision())

    def state_at(self, system: System, point: Ball) -> list[Ball]:
        """Return the values of the formulas, in one list."""
        bits = point.parent().precision()
        # It differs from one run to the next, so two runs agree only if it does not matter.
        place = {str(system.variable): point, str(UNKNOWN_COEFFICIENT): ComplexBallField(bits)(bits) / 128}
        state = []
        for given, symbols in zip(self.jets, system.jets):
            formulas = [*given, 0][: len(symbols)]
            if len(formulas) < len(symbols):
                raise ValueError(f"the initial value of {symbols[len(given)]} is missing")
            state += [FormulaValues(formula).ball(place, bits) for formula in formulas]
        return state


@dataclass(frozen=True, eq=False)
class SeriesStart(Start):
    """
    A start at a singular point. Truncated series lead away from it, as far as they have the precision.

    Their relative error is about (distance/radius)^terms.
    """

    radius: Scalar
    terms: Scalar

    def first_point(self, direction: Ball, bits: int) -> Ball:
        distance = self.radius / 2 ** int(bits / self.terms + 1)
        return super().first_point(direction, bits) + direction * distance
