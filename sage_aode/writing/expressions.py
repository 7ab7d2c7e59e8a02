"""
Questions about symbolic expressions, answered from their trees.

Algebraic numbers that have no radical form need care: they print rounded, and ``numerator`` fails with them.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any

from sage.all import SR
from sage.rings.qqbar import AlgebraicNumber_base
from sage.symbolic.operators import FDerivativeOperator, add_vararg, mul_vararg

from ..algebra.types import Expression, Scalar
from ..functions.registry import Notation, function_named


def subexpressions(expression: Expression) -> list[Expression]:
    """Return an expression and all below it."""
    found, waiting = [], [SR(expression)]
    while waiting:
        found.append(part := waiting.pop())
        waiting += part.operands()
    return found


def function_name(expression: Expression) -> str:
    """Return the name of the outermost function, if there is one."""
    head = expression.operator()
    return "" if head is None or head is add_vararg or head is mul_vararg else str(getattr(head, "name", str)())


def function_names(expression: Expression) -> set[str]:
    """Return the names of all functions that occur."""
    return set(map(function_name, subexpressions(expression))) - {""}


def has_integral(expression: Expression) -> bool:
    """Tell whether an integral occurs."""
    return "integrate" in function_names(expression)


def free_symbols(expression: Expression) -> set[Expression]:
    """Return the symbols of an expression, without the variables of its definite integrals."""
    if not has_integral(expression):
        return set(expression.variables())
    operands = expression.operands()
    if function_name(expression) == "integrate" and len(operands) == 4:
        return (free_symbols(operands[0]) - {operands[1]}) | free_symbols(operands[2]) | free_symbols(operands[3])
    return set().union(*map(free_symbols, operands))


def rebuilt(expression: Expression, replacement: Callable[[Expression], Expression | None]) -> Expression:
    """Replace the outermost parts for which the function returns something."""
    if (found := replacement(expression)) is not None:
        return found
    operands = expression.operands()
    new = [rebuilt(operand, replacement) for operand in operands]
    if all(a is b for a, b in zip(new, operands)):
        return expression
    return SR._force_pyobject(tuple(new)) if expression.operator() is tuple else expression.operator()(*new)


def is_opaque(value: Expression) -> bool:
    """Tell whether an expression is an algebraic number without radicals."""
    return bool(value.is_numeric() and isinstance(value.pyobject(), AlgebraicNumber_base))


def opaque_numbers(value: Expression) -> list[Scalar]:
    """Return the algebraic numbers without radicals that occur."""
    return [part.pyobject() for part in subexpressions(value) if is_opaque(part)]


def has_opaque_number(value: Expression) -> bool:
    """Tell whether there is one."""
    return bool(opaque_numbers(value))


def identity_of(value: Expression) -> Any:
    """Return a key that is equal for expressions with the same tree."""
    head = value.operator()
    if head is None:
        return value.pyobject() if is_opaque(value) else (value.is_symbol(), repr(value))
    parts = map(identity_of, value.operands())
    if isinstance(head, FDerivativeOperator):
        head = head.function().name(), tuple(head.parameter_set())
    return function_name(value) or head, frozenset(parts) if head in (add_vararg, mul_vararg) else tuple(parts)


def with_numbers_hidden(value: Expression) -> tuple[Expression, dict[Expression, Expression]]:
    """Put a new symbol for each opaque number; also return the way back."""
    numbers = list(dict.fromkeys(opaque_numbers(value)))
    symbols = [SR.symbol(f"number{k}_") for k in range(len(numbers))]
    hidden = (
        rebuilt(value, lambda part: symbols[numbers.index(part.pyobject())] if is_opaque(part) else None)
        if numbers
        else value
    )
    return hidden, dict(zip(symbols, map(SR._force_pyobject, numbers)))


def as_fraction(value: Expression) -> tuple[Expression, Expression]:
    """Return an expanded numerator, and a denominator."""
    value, numbers = with_numbers_hidden(value)
    top, bottom = value.numerator(), value.denominator()
    return (top.subs(numbers).expand(), bottom.subs(numbers)) if numbers else (top.expand(), bottom)


def is_plainly_zero(value: Expression) -> bool:
    """Tell whether the numerator expands to zero. False proves nothing."""
    if value.is_trivial_zero() or value.is_numeric():
        return bool(value.is_trivial_zero())
    return bool(as_fraction(value)[0].is_trivial_zero())


def _may_branch(part: Expression) -> bool:
    """Tell whether the outermost operation of an expression may have a branch cut."""
    if part.operator() is operator.pow:
        return not part.operands()[1].is_integer()
    name = function_name(part)
    if not name:
        return False
    function = function_named(name, Notation.SAGE)
    return function is None or not function.is_single_valued


def domain_of(formula: Expression, conditions: Sequence[Expression] = ()) -> str:
    """
    Say where a formula holds, given the equations between branches that it needs.

    EXAMPLES::

        sage: from sage_aode.writing.expressions import domain_of
        sage: domain_of(tan(x)), domain_of(log(x))
        ('', 'wherever it is analytic, on the principal branches')
    """
    if not conditions and not any(map(_may_branch, subexpressions(formula))):
        return ""
    text = "wherever it is analytic"
    if formula.is_relational():
        text = "wherever it defines a smooth function"
    text += ", on the principal branches"
    for condition in conditions:
        text += f", and where {condition.lhs()} = {condition.rhs()}"
    return text
