"""Passing between balls and Sage's other inexact numbers, for the symbolic functions that this package defines."""

from __future__ import annotations

from typing import Any

from sage.all import ComplexField, ComplexIntervalField, RealIntervalField
from sage.rings.abc import ComplexBallField as AnyComplexBallField
from sage.rings.abc import ComplexIntervalField as AnyComplexIntervalField
from sage.rings.abc import RealBallField as AnyRealBallField
from sage.rings.abc import RealIntervalField as AnyRealIntervalField

from ..algebra.types import Ball

_REAL = (AnyRealBallField, AnyRealIntervalField)
_COMPLEX = (AnyComplexBallField, AnyComplexIntervalField)
_BITS_OF_FLOAT = 53


def precision_of(numbers: Any) -> int:
    """Return the number of bits of a field of inexact numbers, or of Python's floats."""
    if hasattr(numbers, "precision"):
        return int(numbers.precision())
    return _BITS_OF_FLOAT


def is_rigorous(numbers: Any) -> bool:
    """Tell whether the elements of a field are balls or intervals, which must hold the true value."""
    return isinstance(numbers, _REAL + _COMPLEX)


def as_enclosure(value: Ball, numbers: Any) -> Any:
    """
    Return a ball in a field of balls or intervals; in the complex one, unless it is surely real.

    EXAMPLES::

        sage: from sage_aode.functions.inexact import as_enclosure
        sage: as_enclosure(CBF(1/3), RIF)
        0.3333333333333333?
    """
    if isinstance(numbers, _REAL) and value.imag().is_zero():
        return numbers(value.real())
    if isinstance(numbers, (AnyRealBallField, AnyComplexBallField)):
        return numbers.complex_field()(value)
    reals = RealIntervalField(numbers.precision())
    return ComplexIntervalField(numbers.precision())(reals(value.real()), reals(value.imag()))


def as_float(value: Ball, numbers: Any, is_real: bool) -> Any:
    """Return the centre of a ball, or its real part, with the precision of a field or of Python's floats."""
    centre = ComplexField(precision_of(numbers))(value.mid())
    if numbers in (float, complex):
        if is_real:
            return float(centre.real())
        return complex(centre)
    if is_real:
        return centre.real()
    return centre
