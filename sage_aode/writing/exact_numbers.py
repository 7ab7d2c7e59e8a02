"""
Algebraic numbers that the symbolic ring does not compute with.

It asks of each sum and product of elements of ``QQbar`` whether it is rational, and that builds their common number
field, which for the parts of a root of degree 10 never ends. A symbolic constant has its value to any precision too.
"""

from __future__ import annotations

from typing import Any

from sage.all import RIF, SR, QQbar
from sage.symbolic.constants import Constant

from ..algebra.types import Expression, Scalar


class _RealNumber(Constant):
    """A real algebraic number, which prints by its digits and a question mark, as one of ``AA`` does."""

    def __init__(self, value: Scalar) -> None:
        digits = RIF(value).str()
        super().__init__(digits, latex=digits, domain="real")
        self._value = value

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)

    def __float__(self) -> float:
        return float(self._value)

    def _mpfr_(self, field: Any) -> Any:
        return field(self._value)

    _real_double_ = _real_mpfi_ = _arb_ = _acb_ = _algebraic_ = _mpfr_


def inert_number(value: Scalar) -> Expression:
    """
    Return an algebraic number as a symbolic constant, or as two of them if it is not given as a real one.

    EXAMPLES::

        sage: from sage_aode.writing.exact_numbers import inert_number
        sage: r = inert_number(-AA(2).sqrt()); r + 1
        -1.414213562373095? + 1
        sage: (r^2).n(digits=30)
        2.00000000000000000000000000000
    """
    if value.parent() is QQbar:
        return inert_number(value.real()) + SR(-1).sqrt() * inert_number(value.imag())
    if RIF(value).contains_zero():
        return SR(value)
    if value < 0:
        return -_RealNumber(-value).expression()
    return _RealNumber(value).expression()
