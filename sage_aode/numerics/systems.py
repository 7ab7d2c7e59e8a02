"""What the integrator is given: differential equations as formulas, and where a solution of them starts."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sage.all import SR, ComplexBallField, dirac_delta, matrix

from ..algebra.types import Ball, Expression, Scalar
from ..functions.values import is_finite
from .formulas import Compiler, Evaluator, Values
from .values import FormulaValues, parts_of

# Whether a start is regular is tested with this precision.
_TEST_BITS = 150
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

    def is_regular(self, system: System) -> bool:
        """Tell whether the equations are analytic at the start, and determine the highest derivatives there."""
        balls = ComplexBallField(_TEST_BITS)
        point = FormulaValues(self.point).ball({}, _TEST_BITS)
        state = dict(zip(map(str, system.symbols), map(balls, [point, *self.state_at(system, point)])))
        if not all(map(is_finite, state.values())):
            return False
        # An impulse at the start is no singularity.
        equations = [Compiler(balls).compiled(f.subs({dirac_delta(SR.wild()): 0})) for f in system.equations]
        critical = [u for equation in system.equations for u in _radicands_and_denominators(equation, system.symbols)]
        if any(Compiler(balls).compiled(u)(state).contains_zero() for u in critical):
            return False
        # If the Jacobian determinant vanishes, that of the differences falls with the shift.
        rough, fine = (
            _determinant(equations, state, system, balls(2) ** -k) for k in (_TEST_BITS // 4, _TEST_BITS // 3)
        )
        return bool(2 * (rough - fine).above_abs() < fine.below_abs())


def _determinant(equations: list[Evaluator], state: Values, system: System, shift: Ball) -> Ball:
    """Return the determinant of the difference quotients of the equations by the highest derivatives."""
    rows = []
    for symbols in system.jets:
        name = str(symbols[-1])
        moved = {**state, name: state[name] + shift}
        rows.append([(equation(moved) - equation(state)) / shift for equation in equations])
    return matrix(shift.parent(), rows).det()


def _radicands_and_denominators(formula: Expression, symbols: Sequence[Expression]) -> Iterator[Expression]:
    for part in parts_of(formula):
        if part.operator() is operator.pow:
            base, exponent = part.operands()
            if any(map(base.has, symbols)) and not (exponent.is_integer() and exponent > 0):
                yield base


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
