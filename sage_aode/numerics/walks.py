"""
How far along the real line a formula stays the function that it is near a point.

A formula on principal branches may jump where an argument meets a branch cut. A *walk* covers the way with balls, and
so proves that nothing of the kind happens on it. It says nothing of what lies behind the place where it is stopped.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from sage.all import ComplexBallField, RealField

from ..algebra.types import Ball, Expression
from ..functions.kind import FROM_ONE, NEGATIVE_AXIS, Ray
from ..functions.registry import Notation, function_named
from ..functions.values import is_finite
from .formulas import Compiler

_BITS = 200
BALLS = ComplexBallField(_BITS)
REALS = RealField(_BITS)
# A walk is stopped where no ball passes that has this size, relative to its place and to the way gone.
RESOLUTION = REALS(2) ** -70
# A walk from a branch point begins so far from it.
_GAP = REALS(2) ** -60
# One call tries at most so many balls; each takes some tens of microseconds.
_MAX_BALLS = 3000


class Guard(NamedTuple):
    """A test that the values of a formula must pass. If it is a condition of the solution, that is ``relation``."""

    formula: Expression
    test: Callable[[Ball], bool]
    relation: Expression | None = None


def cut_guards(formula: Expression, variable: Expression) -> Iterator[Guard]:
    """
    Yield the guards that keep each argument in a formula from crossing a branch cut.

    EXAMPLES::

        sage: from sage_aode.numerics.walks import cut_guards
        sage: [guard.formula for guard in cut_guards(sqrt(2)*tan(x) + log(1 - x), x)]
        [-x + 1]
    """
    head, operands = formula.operator(), formula.operands()
    if head is None or head is tuple or not formula.has(variable):
        return
    for operand in operands:
        yield from cut_guards(operand, variable)
    if head is operator.pow:
        base, exponent = operands
        if base.has(variable) and not (exponent.is_numeric() and exponent.is_integer()):
            yield Guard(base, _avoids((NEGATIVE_AXIS,)))
    elif hasattr(head, "name") and head.name() == "hypergeometric":
        upper, lower, z = operands
        if len(upper.operands()) > len(lower.operands()):
            yield Guard(z, _avoids((FROM_ONE,)))
    elif hasattr(head, "name"):
        function = function_named(head.name(), Notation.SAGE)
        if function is None:
            yield Guard(variable, _avoids(None))
        elif not function.is_single_valued:
            yield Guard(function.arguments(operands)[0], _avoids(function.cuts))


def _avoids(cuts: tuple[Ray, ...] | None) -> Callable[[Ball], bool]:
    def is_crossed(cut: Ray, z: Ball) -> bool:
        if z.imag().is_zero() and not cut.start.imag and not cut.direction.imag:
            # A real argument that runs along a cut stays on one side of it.
            return bool((z.real() - cut.start.real).contains_zero())
        return cut.may_meet(z)

    return lambda z: cuts is not None and is_finite(z) and not any(is_crossed(cut, z) for cut in cuts)


def condition_guard(relation: Expression) -> Guard:
    """Return the guard of an inequality."""
    difference = relation.lhs() - relation.rhs()
    if relation.operator() in (operator.le, operator.lt):
        difference = -difference
    return Guard(difference, lambda z: bool(z.real() >= 0), relation)


def pole_guard(denominator: Expression) -> Guard:
    """Return the guard of a formula that must be neither zero nor infinite."""
    return Guard(denominator, lambda z: is_finite(z) and not z.contains_zero())


def denominators(formula: Expression) -> Iterator[Expression]:
    """Yield the bases of the negative powers in a formula."""
    operands = formula.operands()
    if formula.operator() is operator.pow and operands[1].is_numeric() and operands[1].pyobject().real() < 0:
        yield operands[0]
    for operand in operands:
        yield from denominators(operand)


class Walk:
    """
    A walk from a point to the side -1 or 1. It has come to ``place``; if it was stopped, ``obstacle`` says by what.

    EXAMPLES::

        sage: from sage_aode.numerics.walks import Walk, cut_guards
        sage: walk = Walk(list(cut_guards(sqrt(cos(x)), x)), "x", 0, 1)
        sage: walk.reaches(1), walk.reaches(2*pi.n()), RR(walk.place)
        (True, False, 1.57079632679490)
    """

    def __init__(self, guards: Sequence[Guard], variable: str, origin: Any, side: int) -> None:
        self.side = side
        self.variable = variable
        self.origin = self.place = REALS(origin)
        self.obstacle: Guard | None = None
        self._length = REALS(1)
        compiler = Compiler(BALLS)
        self._guards = [(guard, compiler.compiled(guard.formula)) for guard in guards]
        self._gap = _GAP * (abs(self.origin) or _GAP)
        self.starts_at_obstacle = self.failing_guard(self.origin, self.origin + side * self._gap) is not None
        if self.starts_at_obstacle:
            self.place += side * self._gap

    def failing_guard(self, first: Any, second: Any) -> Guard | None:
        """Return a guard that is not shown to pass between two points."""
        point = {self.variable: BALLS(first).union(BALLS(second))}
        for guard, evaluator in self._guards:
            if not guard.test(evaluator(point)):
                return guard
        return None

    def is_at(self, target: Any) -> bool:
        """Tell whether the walk was stopped at a point, for all that it can tell."""
        return self.obstacle is not None and abs(target - self.place) <= self.margin()

    def margin(self) -> Any:
        """Return a distance that certainly leads across a simple obstacle."""
        return self._least_length() * 2**10

    def _least_length(self) -> Any:
        return RESOLUTION * max(abs(self.place), abs(self.place - self.origin), self._gap)

    def reaches(self, target: Any) -> bool:
        """Walk on, for a limited time; tell whether all guards pass as far as a point."""
        target = REALS(target)
        for _ in range(_MAX_BALLS):
            if self.obstacle or self.side * (target - self.place) <= 0:
                break
            length = min(self._length, abs(target - self.place))
            failed = self.failing_guard(self.place, self.place + self.side * length)
            if failed is None:
                self.place += self.side * length
                self._length = max(self._length, length * 3 / 2)
            else:
                self._length = length / 2
                if self._length < self._least_length():
                    self.obstacle = failed
        return bool(self.side * (target - self.place) <= 0)
