"""
Formulas before they enter the symbolic ring: trees that know their size.

Many layouts of one function are compared, and only the smallest is built. The size counts the characters that a formula
would have if every name were one letter, so it does not depend on the user's names.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, reduce
from typing import Any, NamedTuple

from sage.all import QQ, SR
from sage.symbolic.operators import add_vararg, mul_vararg

from ..algebra.types import Expression, Scalar
from .embedding import balanced_sum

# A function costs as much as its brackets and a short name, whatever it is called.
_CALL = 5
_SIZE = operator.attrgetter("size")


class Layout(NamedTuple):
    """A ``number``, a ready ``leaf``, a ``sum``, a ``product``, a ``power``, or a ``call`` of the ``value``."""

    size: float
    head: str
    value: Any = None
    parts: tuple[Layout, ...] = ()

    def expression(self) -> Expression:
        """Build the symbolic expression."""
        if not self.parts:
            return self.value if self.head == "leaf" else SR(self.value)
        parts = [part.expression() for part in self.parts]
        if self.head == "sum":
            return balanced_sum(parts)
        if self.head == "product":
            whole = reduce(operator.mul, parts)
            return whole if self.value.is_one() else whole * SR(self.value)
        return parts[0] ** parts[1] if self.head == "power" else self.value(*parts)

    def occurrences(self, other: Layout) -> int:
        """Count the places of this very part."""
        return 1 if self is other else sum(part.occurrences(other) for part in self.parts)


@lru_cache(maxsize=1024)
def _digits(value: Scalar) -> float:
    size = 1 + int(value.numerator().nbits()) * 0.3 // 1 + 0.3 * (value < 0)
    return float(size if value.denominator() == 1 else size + 2.25 + int(value.denominator().nbits()) * 0.3 // 1)


def numeral(value: Scalar) -> Layout:
    """Return a rational number."""
    return Layout(_digits(value), "number", value)


def leaf(expression: Expression) -> Layout:
    """Return what is an expression already."""
    return Layout(1.0 if expression.is_symbol() else tree_size(expression), "leaf", expression)


def summed(parts: Sequence[Layout]) -> Layout:
    """Return a sum."""
    if len(parts) < 2:
        return parts[0] if parts else numeral(QQ.zero())
    return Layout(sum(map(_SIZE, parts)) + len(parts) - 1, "sum", None, tuple(parts))


def multiplied(unit: Scalar, parts: Sequence[Layout]) -> Layout:
    """Return a rational multiple of a product."""
    if not parts:
        return numeral(unit)
    if len(parts) == 1:
        (part,) = parts
        if unit.is_one():
            return part
        # The symbolic ring multiplies a number into a sum.
        if part.head == "sum":
            return summed([multiplied(unit, [term]) for term in part.parts])
        if part.head in ("product", "number"):
            return multiplied(unit * part.value, part.parts)
    size = 0.0
    for part in parts:
        size += part.size + 1 + 2 * (part.head == "sum")
    return Layout(size - 1 + _unit_size(unit), "product", unit, tuple(parts))


@lru_cache(maxsize=1024)
def _unit_size(unit: Scalar) -> float:
    return 0.3 * (unit < 0) if abs(unit) == 1 else _digits(unit) + 1


def power(base: Layout, exponent: int) -> Layout:
    """Return a power with a whole exponent."""
    return base if exponent == 1 else raised(base, _whole(exponent))


@lru_cache(maxsize=1024)
def _whole(value: int) -> Layout:
    return numeral(QQ(value))


def raised(base: Layout, exponent: Layout) -> Layout:
    """Return a power."""
    k = exponent.value if exponent.head == "number" else None
    if k == 1:
        return base
    brackets = 2 * (base.head in ("sum", "product"))
    if k is not None and k.denominator() <= 2:
        size = brackets + 0.25 if k == -1 else _CALL if abs(2 * k) == 1 else brackets + 1 + _digits(abs(k))
    else:
        size = brackets + 1 + exponent.size + 2 * (exponent.size > 1)
    return Layout(base.size + size, "power", None, (base, exponent))


def called(function: Callable[..., Expression], *parts: Layout) -> Layout:
    """Return a function of some arguments."""
    return Layout(_CALL + sum(map(_SIZE, parts)) + len(parts) - 1, "call", function, parts)


def smallest(layouts: Iterable[Layout]) -> Layout:
    """Return the first of the least size."""
    return min(layouts, key=_SIZE)


def tree_size(expression: Expression) -> float:
    """Return the size of an expression."""
    operands = expression.operands()
    if not operands:
        return _digits(QQ(expression)) if expression.is_numeric() and expression.pyobject() in QQ else 1.0
    head = expression.operator()
    extra = 0 if head in (add_vararg, mul_vararg, operator.eq) else 2 if head is operator.pow else _CALL
    return float(extra + sum(map(tree_size, operands)) + len(operands) - 1)


def leading_unit(layout: Layout) -> Scalar:
    """Return the rational factor of a product, or the greatest common one of the terms of a sum."""
    if layout.head == "sum":
        units = [leading_unit(part) for part in layout.parts]
        return reduce(lambda a, b: a.gcd(b), units) * (-1 if max(units) < 0 else 1)
    return layout.value if layout.head in ("product", "number") else QQ.one()
