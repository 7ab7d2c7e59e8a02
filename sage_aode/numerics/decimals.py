"""Formulas with decimal numbers in place of exact ones."""

from __future__ import annotations

import operator
from math import log10, prod
from typing import Any

from sage.all import QQ, SR, ComplexField, RealField
from sage.symbolic.operators import add_vararg, mul_vararg

from ..algebra.types import Expression
from .formulas import GUARD_BITS
from .values import FormulaValues


def with_decimals(formula: Expression, bits: int) -> Expression:
    """
    Return a formula in which each constant part is one float, with so many correct bits.

    Short integers stay, and so do rational exponents and the rational parameters of functions.

    EXAMPLES::

        sage: from sage_aode.numerics.decimals import with_decimals
        sage: with_decimals(sqrt(3)/7*(2*sin(pi*x) + sqrt(x))*exp(-2*x), 17)
        (0.2474*sqrt(x) + 0.4949*sin(3.142*x))*e^(-2*x)
    """
    return _Rounding(bits).times(SR.one(), formula)


class _Rounding:
    def __init__(self, bits: int) -> None:
        self.bits = int(bits)

    def times(self, factor: Expression, formula: Expression) -> Expression:
        """Return the product of an exact constant and a formula. The constant is rounded with those that it meets."""
        head, operands = formula.operator(), formula.operands()
        if _is_constant(formula):
            return self._number(factor * formula)
        if head is add_vararg:
            constant = sum(filter(_is_constant, operands), SR.zero())
            terms = [self.times(factor, term) for term in operands if not _is_constant(term)]
            return sum(terms, self._number(factor * constant))
        if head is mul_vararg:
            factor = prod(filter(_is_constant, operands), start=factor)
            # The factor goes into a sum, if there is one.
            varying = [part for part in operands if not _is_constant(part)]
            first, *others = sorted(varying, key=lambda part: part.operator() is not add_vararg)
            return prod(map(self._rounded, others), start=self.times(factor, first))
        return self._number(factor) * self._call(formula)

    def _rounded(self, formula: Expression) -> Expression:
        return self.times(SR.one(), formula)

    def _call(self, formula: Expression) -> Expression:
        head, operands = formula.operator(), formula.operands()
        if head is None or formula.is_relational():
            return head(*map(self._rounded, operands)) if head else formula
        if head is not operator.pow and getattr(head, "name", str)() == "Order":
            return formula
        kept = [operand if _is_parameter(operand) else self._rounded(operand) for operand in operands]
        return head(*kept)

    def _number(self, constant: Expression) -> Expression:
        if constant.is_numeric() and constant.is_integer() and abs(int(constant)).bit_length() < self.bits - 3:
            return constant
        value = FormulaValues(constant).number({}, self.bits + GUARD_BITS)
        if value is None:
            raise ValueError(f"the constant {constant} has no value")
        real, imaginary = map(self._float, ComplexField(value.prec())(value))
        if abs(imaginary) > abs(real) >> self.bits:
            return SR(ComplexField(self.bits)(real, imaginary))
        return SR(real) if real else SR.zero()

    def _float(self, precise: Any) -> Any:
        """Of the two floats beside a number, return one that prints with its digits; printing rounds a second time."""
        nearest = RealField(self.bits)(precise)
        digits = max(int((self.bits - 1) * log10(2)), 2)
        if nearest.str(digits=digits) == precise.str(digits=digits):
            return nearest
        if precise.exact_rational() > nearest.exact_rational():
            return nearest.nextabove()
        return nearest.nextbelow()


def _is_constant(formula: Expression) -> bool:
    """The variable of a definite integral does not count."""
    head, operands = formula.operator(), formula.operands()
    if getattr(head, "name", str)() == "integrate" and len(operands) == 4:
        integrand, variable, *limits = operands
        is_bound = all(symbol.is_trivially_equal(variable) for symbol in integrand.variables())
        return is_bound and all(map(_is_constant, limits))
    if formula.is_symbol() or formula.is_relational() or getattr(head, "name", str)() == "Order":
        return False
    return all(map(_is_constant, operands))


def _is_parameter(operand: Expression) -> bool:
    return operand.operator() is tuple or (operand.is_numeric() and operand.is_exact() and operand.pyobject() in QQ)
