"""
Equations as straight-line programs, which give their values and their partial derivatives at many points at once.

Each operation fills one *slot* with a float or an array of floats. A switch, such as ``abs``, is the analytic function
that belongs to the sign which :attr:`Program.signs` has for its argument, whatever sign the argument really has.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import gmpy2
import numpy
from sage.all import ComplexBallField
from sage.symbolic.operators import add_vararg, mul_vararg

from ..algebra.types import Expression
from ..functions.families.steps import ABS, HEAVISIDE, IMPULSE, STEP, Switch
from ..functions.registry import Notation, function_named
from .floats import Float, Floats, from_ball, power_of_two, to_ball
from .integrals import IntegratingCompiler

Slot = int
# The partial derivatives by the slots of the inputs. Those that are left out are zero.
Gradient = dict[Slot, Floats]

# These have the same name and branch in gmpy2, where a call costs a fifth of one through balls.
_FAST_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")
# Beyond this, a sine takes very long and means nothing. Only a diverging iteration gets there.
_LARGEST_ANGLE = 2.0**1000


class _Operation(NamedTuple):
    """The ``slopes`` are the derivatives by the operands, from the result and the operands."""

    operands: tuple[Slot, ...]
    value: Callable[..., Floats]
    slopes: Callable[..., Sequence[Floats]]


class Program:
    """
    Formulas in a variable and some further inputs. Make and run it within one ``precision``.

    - ``results`` -- the slots of the formulas; those of the variable and the inputs are 0, 1, 2, ...
    - ``denominators``, ``arguments`` -- the slots of what is divided by, and of what functions are applied to
    - ``signs`` -- for the slot of each argument of a switch, the side that is taken
    - ``impulses`` -- for the slot of each argument of an impulse, the slot of the impulse; it has the value 0, and
      counts as an input in gradients

    EXAMPLES::

        sage: from gmpy2 import mpfr
        sage: from sage_aode.numerics.programs import Program
        sage: y = var("y")
        sage: program = Program([x*y^3], [x, y], 53)
        sage: values = program.values([mpfr(5), mpfr(2)])
        sage: values[program.results[0]], program.gradients(values)
        (mpfr('40.0'), [{1: mpfr('60.0')}])
    """

    def __init__(
        self, formulas: Sequence[Expression], inputs: Sequence[Expression], bits: int, is_complex: bool = False
    ) -> None:
        self.is_complex = is_complex
        self.denominators: list[Slot] = []
        self.arguments: list[Slot] = []
        self.signs: dict[Slot, int] = {}
        self.impulses: dict[Slot, Slot] = {}
        self._compiler = IntegratingCompiler(ComplexBallField(bits))
        self._nudge = power_of_two(-int(bits) // 2)
        self._inputs = {str(symbol): slot for slot, symbol in enumerate(inputs)}
        self._constants: list[Float | None] = [None] * len(inputs)
        self._operations: dict[Slot, _Operation] = {}
        self._known: dict[Hashable, Slot] = {}
        # The slots that depend on more than the variable.
        self._moving = set(range(1, len(inputs)))
        self.results = [self._slot(formula) for formula in formulas]

    def has_complex_constants(self) -> bool:
        """Tell whether a number in the formulas is not real."""
        return any(isinstance(constant, gmpy2.mpc) for constant in self._constants)

    def depends_on_state(self, slot: Slot) -> bool:
        """Tell whether a slot depends on more than the variable."""
        return slot in self._moving

    def values(self, inputs: Sequence[Floats], earlier: list[Floats] | None = None) -> list[Floats]:
        """Return the values of all slots. Those that depend on the variable alone are taken from ``earlier``."""
        values = list(earlier or self._constants)
        values[: len(inputs)] = inputs
        for slot, operation in self._operations.items():
            if earlier is None or slot in self._moving:
                values[slot] = operation.value(*[values[operand] for operand in operation.operands])
        return values

    def gradients(self, values: list[Floats]) -> list[Gradient]:
        """Return the derivatives of the formulas by the impulses and by all inputs but the variable."""
        one = gmpy2.mpfr(1)
        found = {slot: {slot: one} for slot in (*range(1, len(self._inputs)), *self.impulses.values())}
        for slot, operation in self._operations.items():
            if slot in found or slot not in self._moving:
                continue
            slopes = operation.slopes(values[slot], *[values[operand] for operand in operation.operands])
            gradient: Gradient = {}
            for operand, slope in zip(operation.operands, slopes):
                for by, inner in found.get(operand, {}).items():
                    term = _product(slope, inner)
                    gradient[by] = gradient[by] + term if by in gradient else term
            found[slot] = gradient
        return [found.get(slot, {}) for slot in self.results]

    def _slot(self, formula: Expression) -> Slot:
        """Add the operations of a formula."""
        if not self._varies(formula):
            return self._constant(from_ball(self._compiler.compiled(formula)({})))
        if formula.is_symbol():
            return self._inputs[str(formula)]
        head, operands = formula.operator(), formula.operands()
        if head is add_vararg:
            return reduce(self._sum, map(self._slot, operands))
        if head is mul_vararg:
            return reduce(self._product, map(self._slot, operands))
        if head is operator.pow:
            return self._power(*operands)
        function = function_named(head.name(), Notation.SAGE)
        if function is HEAVISIDE:
            function = STEP
        if isinstance(function, Switch):
            return self._switch(function, self._slot(operands[0]))
        if head.name() in _FAST_FUNCTIONS:
            return self._fast_call(head.name(), self._slot(operands[0]))
        return self._call(formula)

    def _varies(self, formula: Expression) -> bool:
        if formula.operator() is tuple:
            return any(map(self._varies, formula.operands()))
        return any(str(symbol) in self._inputs for symbol in formula.variables())

    def _constant(self, value: Float) -> Slot:
        if ("constant", value) not in self._known:
            self._known["constant", value] = len(self._constants)
            self._constants.append(value)
        return self._known["constant", value]

    def _added(self, label: Hashable, operation: _Operation) -> Slot:
        """Return the slot of an operation, which is new unless one with this label and these operands is known."""
        key = label, operation.operands
        if key not in self._known:
            slot = self._known[key] = len(self._constants)
            self._constants.append(None)
            self._operations[slot] = operation
            if not self._moving.isdisjoint(operation.operands):
                self._moving.add(slot)
        return self._known[key]

    def _sum(self, first: Slot, second: Slot) -> Slot:
        return self._added("+", _Operation((first, second), operator.add, lambda total, a, b: (1, 1)))

    def _product(self, first: Slot, second: Slot) -> Slot:
        return self._added("*", _Operation((first, second), operator.mul, lambda product, a, b: (b, a)))

    def _power(self, base: Expression, exponent: Expression) -> Slot:
        slot = self._slot(base)
        if self._varies(exponent):
            return self._fast_call("exp", self._product(self._slot(exponent), self._fast_call("log", slot)))
        k = self._constants[self._slot(exponent)]
        assert k is not None
        if exponent.is_numeric() and exponent.is_integer():
            k = int(exponent)
            if k < 0:
                self.denominators.append(slot)
        return self._added(("^", k), _Operation((slot,), lambda u: u**k, lambda power, u: (u ** (k - 1) * k,)))

    def _switch(self, function: Switch, argument: Slot) -> Slot:
        signs = self.signs
        signs[argument] = 0
        if function is ABS:
            operation = _Operation((argument,), lambda u: u * signs[argument], lambda value, u: (signs[argument],))
            return self._added(function, operation)
        if function is IMPULSE:
            slot = self._added(function, _Operation((argument,), lambda u: gmpy2.mpfr(0), lambda value, u: (0,)))
            self.impulses[argument] = slot
            self._moving.add(slot)
            return slot
        sides = {sign: from_ball(function.value_at(self._compiler.balls(sign))) for sign in (-1, 0, 1)}
        return self._added(function, _Operation((argument,), lambda u: sides[signs[argument]], lambda value, u: (0,)))

    def _fast_call(self, name: str, argument: Slot) -> Slot:
        function = getattr(gmpy2, name)

        def value(u: Float) -> Float:
            if name != "log" and abs(u) > _LARGEST_ANGLE:
                return gmpy2.nan()
            return function(u)

        return self._function(name, value, argument)

    def _call(self, formula: Expression) -> Slot:
        """Add a function of the registry, or an integral, of which one operand varies."""
        compiler, name, operands = self._compiler, formula.operator().name(), formula.operands()
        fixed = []
        if name == "integrate":
            fixed, operands = operands[:2], operands[2:]
        varying = [operand for operand in operands if self._varies(operand)]
        if len(varying) != 1:
            raise ValueError(f"{formula} has no numerical values here")
        parts = [
            operator.itemgetter("") if operand is varying[0] else compiler.compiled(operand) for operand in operands
        ]
        if fixed:
            evaluator = compiler.held(fixed[0], str(fixed[1]), parts)
        else:
            evaluator = compiler.call(name, parts)

        def value(u: Float) -> Float:
            if not abs(u) < _LARGEST_ANGLE:
                return gmpy2.nan()
            found = from_ball(evaluator({"": to_ball(u, compiler.balls)}))
            if self.is_complex:
                return gmpy2.mpc(found)
            if isinstance(found, gmpy2.mpc):
                return gmpy2.nan()
            return found

        return self._function(evaluator, value, self._slot(varying[0]))

    def _function(self, label: Hashable, value: Callable[[Float], Float], argument: Slot) -> Slot:
        """Newton's method needs only a rough derivative, so a difference quotient serves for all functions."""
        at_each = numpy.frompyfunc(value, 1, 1)

        def slope(result: Float, u: Float) -> Float:
            shift = self._nudge * (abs(u) or 1)
            if label != "log":
                # Near 0, a shift in proportion to u would be lost in a value such as 1.
                shift = max(shift, self._nudge * min(abs(result), 1))
            return (value(u + shift) - result) / shift

        slope_at_each = numpy.frompyfunc(slope, 2, 1)
        self.arguments.append(argument)
        return self._added(label, _Operation((argument,), at_each, lambda result, u: (slope_at_each(result, u),)))


def _product(a: Any, b: Any) -> Any:
    """Multiply, and spare an array the multiplication by 1."""
    if not isinstance(a, numpy.ndarray) and a == 1:
        return b
    if not isinstance(b, numpy.ndarray) and b == 1:
        return a
    return a * b
