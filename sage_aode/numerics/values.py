"""Values of formulas that are right to a given number of bits."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy
from sage.all import SR, ComplexBallField, ComplexField, RealField
from sage.rings import abc
from sage.rings.real_mpfr import mpfr_get_exp_max
from sage.structure.element import parent

from ..algebra.types import Ball, Expression, Scalar
from ..functions.families.steps import Switch
from ..functions.registry import Notation, function_named
from ..functions.values import is_finite
from ..runtime.errors import UndecidedError
from .formulas import GUARD_BITS, Evaluator, Values
from .integrals import IntegratingCompiler

# The precision is doubled until it exceeds that of the argument by so many bits. An unbounded ball mostly means a pole
# or 0/0, where that is in vain; and an integral costs about the cube of the precision.
_MAX_EXTRA_BITS = 100_000
_MAX_EXTRA_BITS_IF_UNBOUNDED = 1000
_MAX_EXTRA_BITS_OF_INTEGRAL = 500
# No precision gives a digit of a value that is exactly 0. A ball around 0 is taken for 0 below 2 to the minus this.
_BITS_OF_ZERO = 4000
_DIGITS_IN_MESSAGES = 10
MACHINE_BITS = 53
_FLOAT_FIELDS = (abc.RealField, abc.ComplexField, abc.RealDoubleField, abc.ComplexDoubleField)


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
        self._has_integral = False

    def _at(self, point: Values, precision: int) -> Ball:
        balls = ComplexBallField(precision)
        if precision not in self._evaluators:
            compiler = IntegratingCompiler(balls)
            self._evaluators[precision] = compiler.compiled(self.formula)
            self._has_integral = compiler.has_met_integral
        return self._evaluators[precision]({name: balls(value) for name, value in point.items()})

    def ball(self, point: Values, bits: int) -> Ball:
        """
        Return the value at the centres of some balls, with so many correct bits if possible.

        The ball is unbounded if the formula has no value there.
        """
        point = {name: value.squash() for name, value in point.items()}
        precision = int(bits) + GUARD_BITS
        value = self._at(point, precision)
        while (
            value.accuracy() <= bits and not self._is_zero(value, bits) and precision < bits + self._extra_bits(value)
        ):
            precision *= 2
            value = self._at(point, precision)
        return ComplexBallField(int(bits) + GUARD_BITS)(value)

    def _extra_bits(self, value: Ball) -> int:
        if self._has_integral:
            return _MAX_EXTRA_BITS_OF_INTEGRAL if is_finite(value) else 0
        if is_finite(value):
            return _MAX_EXTRA_BITS
        return _MAX_EXTRA_BITS_IF_UNBOUNDED

    def _is_zero(self, value: Ball, bits: int) -> bool:
        zeros = _MAX_EXTRA_BITS_OF_INTEGRAL - 2 * GUARD_BITS if self._has_integral else _BITS_OF_ZERO
        return bool(value.contains_zero() and value.above_abs() * 2 ** int(bits + zeros) < 1)

    def number(self, point: Values, bits: int) -> Any:
        """Return the value as a real or complex float; None if there is none."""
        value = self.ball(point, bits)
        if not is_finite(value):
            return None
        if value.accuracy() >= bits:
            return as_number(value, bits)
        if self._is_zero(value, bits):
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
    huge = value.real().parent()(2) ** (mpfr_get_exp_max() - 2)
    if not value.above_abs() < huge:
        raise ValueError("the value is too large for a floating-point number")
    if value.above_abs() * huge < 1:
        return RealField(bits).zero()
    real, imaginary = value.real().mid(), value.imag().mid()
    if abs(imaginary) <= abs(real) >> int(bits):
        return RealField(bits)(real)
    return ComplexField(bits)(real, imaginary)


def exact_point(point: Any) -> tuple[Expression, int] | None:
    """
    Return the exact value of a real or complex float, and its precision; None for anything else.

    EXAMPLES::

        sage: from sage_aode.numerics.values import exact_point
        sage: exact_point(0.25), exact_point(RealField(100)(3)), exact_point(1/4)
        ((1/4, 53), (3, 100), None)
    """
    if parent(point) is SR and point.is_numeric():
        point = point.pyobject()
    if isinstance(point, (float, complex, numpy.inexact)):
        bits, point = MACHINE_BITS, complex(point)
    elif isinstance(parent(point), _FLOAT_FIELDS):
        bits = int(parent(point).precision())
    else:
        return None
    real, imaginary = ComplexField(bits)(point)
    if any(part.is_NaN() or part.is_infinity() for part in (real, imaginary)):
        raise ValueError(f"a solution has values at finite points, not at {point}")
    if not imaginary:
        return SR(real.exact_rational()), bits
    return SR(real.exact_rational()) + SR(imaginary.exact_rational()) * SR(-1).sqrt(), bits


def parts_of(formula: Expression) -> Iterator[Expression]:
    """Yield a formula and all below it."""
    yield formula
    for operand in formula.operands():
        yield from parts_of(operand)


def is_switch(formula: Expression) -> bool:
    """Tell whether the outermost function of a formula is one such as ``abs``."""
    head = formula.operator()
    return hasattr(head, "name") and isinstance(function_named(head.name(), Notation.SAGE), Switch)


def has_integral_in(formula: Expression, variable: Expression) -> bool:
    """Tell whether a formula holds an integral that depends on a variable."""
    for part in parts_of(formula):
        head = part.operator()
        if hasattr(head, "name") and head.name() == "integrate" and part.has(variable):
            return True
    return False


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
