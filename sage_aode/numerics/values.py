"""Values of formulas that are right to a given number of bits."""

from __future__ import annotations

from typing import Any

from sage.all import SR, ComplexBallField, ComplexField, RealField

from ..algebra.types import Ball, Expression, Scalar
from ..functions.values import is_finite
from ..runtime.errors import UndecidedError
from .formulas import GUARD_BITS, Evaluator, Values
from .integrals import IntegratingCompiler

# After the first attempt, the precision is doubled so often; with an integral, which costs much more, less often.
_DOUBLINGS = 8
_DOUBLINGS_WITH_INTEGRAL = 3
_DIGITS_IN_MESSAGES = 10


class NoValue(UndecidedError, ValueError):
    """A value was not found to the precision that was asked for, though it may exist."""


class FormulaValues:
    """
    A formula that is evaluated with as much precision as it takes.

    EXAMPLES::

        sage: from sage_aode.numerics.values import FormulaValues
        sage: FormulaValues(exp(x) - 1 - x).number({"x": CBF(2)^-100}, 53)
        3.11150763893057e-61
    """

    def __init__(self, formula: Expression | Scalar) -> None:
        self.formula = SR(formula)
        self._evaluators: dict[int, Evaluator] = {}
        self._doublings = _DOUBLINGS

    def _at(self, point: Values, precision: int) -> Ball:
        balls = ComplexBallField(precision)
        if precision not in self._evaluators:
            compiler = IntegratingCompiler(balls)
            self._evaluators[precision] = compiler.compiled(self.formula)
            if compiler.has_met_integral:
                self._doublings = _DOUBLINGS_WITH_INTEGRAL
        return self._evaluators[precision]({name: balls(value) for name, value in point.items()})

    def ball(self, point: Values, bits: int) -> Ball:
        """
        Return the value at the centres of some balls, with so many correct bits if possible.

        The ball is unbounded if the formula has no value there.
        """
        point = {name: value.squash() for name, value in point.items()}
        precision = int(bits) + GUARD_BITS
        value = self._at(point, precision)
        doublings = 0
        while value.accuracy() <= bits and doublings < self._doublings:
            doublings += 1
            value = self._at(point, precision << doublings)
        return ComplexBallField(precision)(value)

    def number(self, point: Values, bits: int) -> Any:
        """Return the value as a real or complex float; None if there is none. A tiny ball around 0 is taken for 0."""
        value = self.ball(point, bits)
        if not is_finite(value):
            return None
        if value.accuracy() >= bits:
            return as_number(value, bits)
        if value.contains_zero() and value.above_abs() * 2 ** (bits << (self._doublings - 1)) < 1:
            return RealField(bits).zero()
        raise NoValue(f"the value of {self.formula} was not found to {bits} bits")


def as_number(value: Ball, bits: int) -> Any:
    """
    Return the centre of a ball as a float with so many bits. It is real unless its imaginary part shows in them.

    EXAMPLES::

        sage: from sage_aode.numerics.values import as_number
        sage: as_number(CBF(2, 1e-30), 20), as_number(CBF(2, 1), 20)
        (2.0000, 2.0000 + 1.0000*I)
    """
    real, imaginary = value.real().mid(), value.imag().mid()
    if abs(imaginary) <= abs(real) >> int(bits):
        return RealField(bits)(real)
    return ComplexField(bits)(real, imaginary)


def short_text(number: Any) -> str:
    """
    Write a real or complex number for a message.

    EXAMPLES::

        sage: from sage_aode.numerics.values import short_text
        sage: short_text(2.0), short_text(pi.n()), short_text(CC(1, -1/2))
        ('2', '3.141592654', '1 - 0.5*I')
    """
    z = complex(number)
    text = f"{z.real + 0.0:.{_DIGITS_IN_MESSAGES}g}"
    if z.imag:
        text += f" {'-' if z.imag < 0 else '+'} {abs(z.imag):.{_DIGITS_IN_MESSAGES}g}*I"
    return text
