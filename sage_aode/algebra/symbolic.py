"""Numerators in the symbolic ring, whose own method fails on algebraic numbers that have no radical form."""

from __future__ import annotations

from sage.all import AA, SR, QQbar, parent

from .integrals import has_integral, with_integrals_replaced
from .types import Expression


def has_opaque_number(value: Expression) -> bool:
    """Tell whether an algebraic number without radicals occurs."""
    if value.is_numeric():
        return parent(value.pyobject()) in (QQbar, AA)
    return any(map(has_opaque_number, value.operands()))


def with_numbers_hidden(value: Expression) -> tuple[Expression, dict[Expression, Expression]]:
    """Put a new symbol for each opaque number; also return the way back."""
    symbols: list[tuple[Expression, Expression]] = []

    def hidden(part: Expression) -> Expression:
        if not has_opaque_number(part):
            return part
        if not part.is_numeric():
            return part.operator()(*map(hidden, part.operands()))
        for name, number in symbols:
            if number.pyobject() == part.pyobject():
                return name
        symbols.append((SR.symbol(f"number{len(symbols)}_"), part))
        return symbols[-1][0]

    return hidden(value), dict(symbols)


def as_fraction(value: Expression) -> tuple[Expression, Expression]:
    """Return an expanded numerator, and a denominator."""
    value, numbers = with_numbers_hidden(value)
    top, bottom = value.numerator(), value.denominator()
    return (top.subs(numbers).expand(), bottom.subs(numbers)) if numbers else (top.expand(), bottom)


def is_plainly_zero(value: Expression) -> bool:
    """Tell whether the numerator expands to zero. False proves nothing."""
    if value.is_trivial_zero() or value.is_numeric():
        return bool(value.is_trivial_zero())
    if has_integral(value):
        names: dict[str, Expression] = {}
        value = with_integrals_replaced(
            value, lambda integral, _: names.setdefault(str(integral), SR.symbol(f"held{len(names)}_"))
        )
    return bool(as_fraction(value)[0].is_trivial_zero())
