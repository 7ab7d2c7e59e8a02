"""The points at which the solution of a system is called."""

from __future__ import annotations

from typing import Any

from sage.all import SR, ComplexField
from sage.structure.element import parent

from ..algebra.types import Expression
from ..functions.inexact import precision_of

MACHINE_BITS = 53


def exact_point(point: Any) -> tuple[Expression, int] | None:
    """Return the exact value of a real or complex float, and its precision; None for anything else."""
    if isinstance(point, (int, str)) or parent(point) is SR:
        return None
    if not isinstance(point, (float, complex)) and parent(point).is_exact():
        return None
    bits = precision_of(parent(point))
    real, imaginary = ComplexField(bits)(point)
    return SR(real.exact_rational()) + SR(-1).sqrt() * imaginary.exact_rational(), bits
