"""
The solution that a formula gives near a point, on its whole interval.

As far as a walk proves the formula to be analytic, its values are those of the solution. Behind that, the integrator
takes over: it either finds that the solution ends, or carries it across a place where only the formula fails.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy
from sage.all import QQ, SR, Infinity, RealField
from sage.symbolic.operators import add_vararg, mul_vararg

from ..algebra.types import Expression, Scalar
from ..functions.registry import Notation, function_named
from ..functions.values import is_finite
from .paths import Obstacle
from .sampling import GraphFunction, graph_function, sampled
from .systems import Start, System
from .trajectories import SURVEYED_DISTANCE, BeyondEnd, End, Samples, Trajectory
from .values import MACHINE_BITS, FormulaValues, as_number, has_integral_in, is_switch, parts_of, short_text
from .walks import BALLS, REALS, Guard, Walk, condition_guard, cut_guards, denominators, pole_guard

# The integrator leaves a point from this distance, at which the formula gives its start. From a singular point it needs
# a longer one, since its errors may grow like a power of the distance.
_REGULAR_GAP = 2.0**-60
_SINGULAR_GAP = 2.0**-12
# A formula is taken to be unbounded if it grows by this factor while its distance to the end is squared.
_BLOW_UP = QQ((3, 2))
# The first obstacle is sought up to this distance.
_FAR = 2.0**40
# The formula is taken to give a value of the integrator if they share so many bits.
_SAME_BITS = 45
# These shares of a picture are too small to see; its last sample lies the second of them before a singular end.
_INVISIBLE, _BEFORE_END = 1e-4, 1e-9
# Twelve samples for each factor 2 show the first five periods of any oscillation.
_SURVEYED_SHARES = numpy.append(0, 2.0 ** numpy.linspace(-100, 0, 1201))
_ENTIRE_FUNCTIONS = ("exp", "sin", "cos", "sinh", "cosh")


class ClosedForm:
    """
    A formula with its conditions, which solves a system with one unknown near a real point, the ``origin``.

    ``derivatives`` returns the formula and its derivatives, up to the order of the equation.

    EXAMPLES::

        sage: from sage_aode.numerics.closed_forms import ClosedForm
        sage: from sage_aode.numerics.systems import System
        sage: y, y1 = var("y, y1")
        sage: f = arctan(tan(x))
        sage: solution = ClosedForm(f, [], x, SR(0), lambda: System([y1 - 1], x, [[y, y1]]), lambda: [f, f.diff(x)])
        sage: solution.value(1, 53), solution.value(2, 53)
        (1.00000000000000, 2.00000000000000)
    """

    def __init__(
        self,
        formula: Expression,
        conditions: Sequence[Expression],
        variable: Expression,
        origin: Expression,
        system: Callable[[], System],
        derivatives: Callable[[], Sequence[Expression]],
    ) -> None:
        self.formula = FormulaValues(formula)
        self.conditions = conditions
        self.variable = variable
        self.origin = origin
        self._system = system
        self._derivatives = derivatives
        self._origin = REALS(FormulaValues(origin).ball({}, REALS.precision()).real().mid())
        self.has_integral = any(has_integral_in(part, variable) for part in (formula, *conditions))
        # Balls say little of special functions and integrals on an interval, and take long for it.
        self._is_elementary = not self.has_integral and _is_elementary(formula, variable)
        self._impassable = Guard(variable, lambda z: False)
        self._walks: dict[tuple[int, bool], Walk] = {}
        self._trajectories: dict[int, Trajectory] = {}

    def _walk(self, side: int, stops_at_poles: bool) -> Walk:
        if (side, stops_at_poles) not in self._walks:
            formula = self.formula.formula
            guards = [*map(condition_guard, self.conditions), *cut_guards(formula, self.variable)]
            if stops_at_poles:
                guards += [Guard(formula, is_finite), *self._guards_of_equation()]
            if self.has_integral or (stops_at_poles and not self._is_elementary):
                guards = [self._impassable]
            self._walks[side, stops_at_poles] = Walk(guards, str(self.variable), self._origin, side)
        return self._walks[side, stops_at_poles]

    def _guards_of_equation(self) -> list[Guard]:
        """The equation must be defined along the solution."""
        system = self._system()
        ((unknown, *derivatives),) = system.jets
        guards = []
        for denominator in denominators(system.equations[0]):
            if not any(map(denominator.has, derivatives)) and not _is_entire(1 / denominator, system.symbols):
                guards.append(pole_guard(denominator.subs({unknown: self.formula.formula})))
        return guards

    def trajectory(self, side: int) -> Trajectory:
        """Return the solution on one side, which the integrator takes over from the formula before any obstacle."""
        if side not in self._trajectories:
            system, jets = self._system(), [self._derivatives()]
            if self._is_elementary:
                walk = self._walk(side, stops_at_poles=True)
                walk.reaches(self._origin + side * _FAR)
                distance = abs(walk.place - self._origin) / 2
                if walk.obstacle is None:
                    distance = min(distance, 1)
            elif Start(self.origin, jets).is_regular(system):
                distance = _REGULAR_GAP
            else:
                distance = _SINGULAR_GAP
            point = self.origin + side * RealField(8)(distance).exact_rational()
            self._trajectories[side] = Trajectory(system, Start(point, jets))
        return self._trajectories[side]

    def holds_at(self, point: Expression | Scalar) -> bool:
        """Tell whether the formula is proved to give the value at a real point. Raise an error beyond a known end."""
        place = REALS(FormulaValues(point).ball({}, REALS.precision()).real().mid())
        if place == self._origin:
            return True
        walk = self._walk(self._side(place), stops_at_poles=False)
        end = self._end_at_origin(walk)
        if end is None:
            if walk.reaches(place) or walk.is_at(place):
                return True
            end = self._end_at_obstacle(walk)
        if end is not None:
            raise BeyondEnd(str(self.variable), place, end)
        return False

    def _side(self, place: Any) -> int:
        return 1 if place > self._origin else -1

    def value(self, point: Expression | Scalar, bits: int) -> Any:
        """Return the value at an exact real number, with so many bits."""
        place = FormulaValues(point).ball({}, max(bits, REALS.precision()))
        is_proved = self.holds_at(point)
        if is_proved:
            value = self.formula.number({str(self.variable): place}, bits)
            if value is not None:
                return value
        trajectory = self.trajectory(self._side(place.real().mid()))
        start = FormulaValues(trajectory.start.point).ball({}, REALS.precision()).real().mid()
        if not is_proved and self.has_integral and abs(place.real().mid() - self._origin) < abs(start - self._origin):
            return self.formula.number({str(self.variable): place}, bits)
        if is_proved and self._is_pole(place.real().mid()):
            raise ValueError(f"the solution is infinite at {self.variable} = {short_text(place.mid())}")
        return trajectory.values(point, bits)[0]

    def has_value(self, point: Expression | Scalar, value: Any) -> bool:
        """Tell whether the formula gives a float at an exact point, but for the last bits."""
        found = self.formula.ball({str(self.variable): FormulaValues(point).ball({}, REALS.precision())}, MACHINE_BITS)
        return bool((found - BALLS(value)).above_abs() * 2**_SAME_BITS <= BALLS(value).above_abs())

    def _is_pole(self, place: Any) -> bool:
        """Tell whether the formula grows without bound towards a point."""
        way = place - self._origin or REALS(1)
        points = [BALLS(place - way * REALS(2) ** -k) for k in (12, 24, 48)]
        far, middle, near = (abs(self.formula.ball({str(self.variable): point}, MACHINE_BITS)) for point in points)
        return bool(near > _BLOW_UP * middle and middle > _BLOW_UP * far)

    def _end_at_origin(self, walk: Walk) -> End | None:
        """From a branch point, a formula that is real on one side only is a solution on that side."""
        if not walk.starts_at_obstacle or self.has_integral:
            return None
        gap = walk.side * _REGULAR_GAP * (abs(self._origin) or 1)
        here, there = (self._is_real_at(self._origin + way) for way in (gap, -gap))
        if there and not here:
            return End(RealField(MACHINE_BITS)(self._origin), "it ceases to be real")
        return None

    def _is_real_at(self, place: Any) -> bool:
        value = self.formula.ball({str(self.variable): BALLS(place)}, MACHINE_BITS)
        return bool(value.imag().contains_zero())

    def _end_at_obstacle(self, walk: Walk) -> End | None:
        """Return the end at which a walk has stopped, if the formula shows it; else the equation must tell."""
        if walk.obstacle is None or walk.obstacle is self._impassable:
            return None
        if self._is_pole(walk.place):
            return End(self._rounded(walk), Obstacle.BLOW_UP.value)
        behind = {str(self.variable): BALLS(walk.place + walk.side * walk.margin())}
        for condition in self.conditions:
            value = FormulaValues(condition_guard(condition).formula).ball(behind, MACHINE_BITS)
            if value.real() < 0 and _has_root_of_unknown(self._system()):
                return End(self._rounded(walk), f"the condition {condition} ceases to hold")
        return None

    def _rounded(self, walk: Walk) -> Any:
        if walk.is_at(self._origin) or abs(walk.place - self._origin) <= _REGULAR_GAP * abs(self._origin):
            return RealField(MACHINE_BITS)(self._origin)
        if walk.is_at(0) or abs(walk.place) < _REGULAR_GAP**2:
            return RealField(MACHINE_BITS).zero()
        return as_number(BALLS(walk.place), MACHINE_BITS)

    def end(self, side: int, reach: Scalar, is_rough: bool = False) -> End:
        """Look for the end of the solution on one side; see :meth:`.Trajectory.end`."""
        system = self._system()
        if not self.conditions and _is_entire(self.formula.formula, system.symbols) and not self._guards_of_equation():
            return End(side * Infinity)
        limit = self._origin + side * reach
        walk = self._walk(side, stops_at_poles=True)
        end = self._end_at_origin(self._walk(side, stops_at_poles=False))
        if end is None and walk.reaches(limit):
            return End(RealField(MACHINE_BITS)(limit))
        end = end or self._end_at_obstacle(walk)
        if end is not None:
            return end

        end = self.trajectory(side).end(side, reach, is_rough)
        if end.reason:
            return end
        furthest = max(end.place, RealField(MACHINE_BITS)(walk.place), key=lambda place: side * place)
        return End(furthest)

    def samples(self, side: int, limit: float) -> Samples:
        """Return machine floats for a picture; see :meth:`.Trajectory.samples`."""
        if self.has_integral:
            return self.trajectory(side).samples(side, limit)
        origin = float(self._origin)
        end = self.end(side, abs(limit - origin), is_rough=True)
        if not end.reason:
            end = End(limit)
        walk = self._walk(side, stops_at_poles=False)
        walk.reaches(end.place)
        if side * (end.place - walk.place) <= _INVISIBLE * abs(end.place - origin):
            times, values = sampled(self._graph, origin, origin + (1 - _BEFORE_END) * (float(end.place) - origin))
            if not end.reason:
                times[-1] = limit
            return Samples(times, values[None, :], end)
        return self._joined(self.trajectory(side).samples(side, limit))

    def _joined(self, later: Samples) -> Samples:
        """Put the graph of the formula before samples that begin where the integrator takes over."""
        if not len(later.times):
            return later
        times, values = sampled(self._graph, float(self._origin), float(later.times[0]))
        return Samples(numpy.append(times, later.times), numpy.append(values, later.values)[None, :], later.end)

    @cached_property
    def _graph(self) -> GraphFunction:
        return graph_function(self.formula.formula, str(self.variable))

    def survey(self, side: int) -> Samples:
        """Return rough samples that show the time scales of the solution; see :meth:`.Trajectory.survey`."""
        if not self._is_elementary:
            return self.trajectory(side).survey(side)
        end = self.end(side, SURVEYED_DISTANCE, is_rough=True)
        walk = self._walk(side, stops_at_poles=False)
        way = min(abs(end.place - self._origin), SURVEYED_DISTANCE)
        walk.reaches(self._origin + side * way)
        if walk.obstacle is not None and abs(walk.place - self._origin) < (1 - _INVISIBLE) * way:
            return self._joined(self.trajectory(side).survey(side))
        times = float(self._origin) + side * float(way) * (1 - _BEFORE_END) * _SURVEYED_SHARES
        return Samples(times, self._graph(times)[None, :], end)


def _is_entire(formula: Expression, symbols: Sequence[Expression]) -> bool:
    """Tell whether a formula is plainly analytic on the whole real line, at least between switches."""
    head, operands = formula.operator(), formula.operands()
    if head is None or not any(map(formula.has, symbols)):
        return True
    if hasattr(head, "name"):
        is_allowed = head.name() in _ENTIRE_FUNCTIONS or is_switch(formula)
    elif head in (add_vararg, mul_vararg):
        is_allowed = True
    else:
        base, exponent = operands
        is_allowed = not any(map(base.has, symbols)) or (exponent.is_integer() and bool(exponent > 0))
    return is_allowed and all(_is_entire(SR(operand), symbols) for operand in operands)


def _is_elementary(formula: Expression, variable: Expression) -> bool:
    for part in parts_of(formula):
        if hasattr(part.operator(), "name") and part.has(variable) and not is_switch(part):
            function = function_named(part.operator().name(), Notation.SAGE)
            if function is None or not function.is_elementary:
                return False
    return True


def _has_root_of_unknown(system: System) -> bool:
    """There a solution may branch. A switch, or a root of a function of x alone, only changes its formula."""
    if any(is_switch(part) for equation in system.equations for part in parts_of(equation)):
        return False
    return any(any(cut_guards(equation, symbol)) for equation in system.equations for symbol in system.symbols[1:])
