"""Fields, their elements and symbolic expressions as plain data, for :mod:`sage_aode.storage`."""

from __future__ import annotations

import operator
from collections import Counter
from typing import Any

from sage.all import QQ, SR, ZZ, I, NumberField, QQbar, e, infinity, pi, prod, unsigned_infinity
from sage.structure.element import parent
from sage.symbolic.function import SymbolicFunction
from sage.symbolic.operators import FDerivativeOperator, add_vararg, mul_vararg

from ..algebra.tower import Tower, convert, simplest_field, tower_of
from ..algebra.types import Expression, Field, Flat, Scalar
from ..functions.families.algebraic import algebraic_from_plain, plain_algebraic
from .constants import Constants, constants, embedded_field
from .embedding import Embedding, algebraic_expression, balanced_sum, symbol
from .expressions import function_name, identity_of, is_opaque
from .held_integral import held_integral
from .special import FUNCTIONS
from .symbols import unknown_function

_SYMBOLIC_CONSTANTS = {"pi": pi, "e": e}
_INFINITIES = {1: infinity, -1: -infinity, 0: unsigned_infinity}
# The keys are part of the format.
_OPERATORS: dict[str, Any] = {
    "+": add_vararg,
    "*": mul_vararg,
    "^": operator.pow,
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "tuple": tuple,
}


def plain_rational(value: Any) -> tuple[int, int]:
    """Return a numerator and a denominator."""
    value = QQ(value)
    return int(value.numerator()), int(value.denominator())


def _rational(data: tuple[int, int]) -> Any:
    return ZZ(data[0]) / ZZ(data[1])


def plain_constants(base: Constants) -> Any:
    """Return the number field and the parameters."""
    numbers = base.numbers
    if numbers is QQ:
        return None, base.parameters
    root = None if numbers.coerce_embedding() is None else plain_algebraic(base.generator)
    polynomial = numbers.polynomial()
    return (tuple(map(plain_rational, polynomial.list())), numbers.variable_name(), root), base.parameters


def constants_from_plain(data: Any) -> Constants:
    """Invert :func:`plain_constants`."""
    if data[0] is None:
        return constants(QQ, data[1])
    coefficients, name, root = data[0]
    polynomial = QQ["x"]([_rational(a) for a in coefficients])
    numbers = embedded_field(polynomial, algebraic_from_plain(root), name) if root else NumberField(polynomial, name)
    return constants(numbers, data[1])


def _plain_flat(polynomial: Flat) -> Any:
    return tuple((tuple(map(int, key)), plain_rational(a)) for key, a in sorted(polynomial.dict().items()))


def plain_field(field: Field) -> Any:
    """Return the variables and the relations of a tower."""
    tower = tower_of(field)
    return tower.variables, tuple(
        tuple((key, plain_rational(a)) for key, a in relation) for relation in tower.relations
    )


def field_from_plain(data: Any) -> Field:
    """Invert :func:`plain_field`."""
    return simplest_field(data[0], tuple(tuple((key, _rational(a)) for key, a in relation) for relation in data[1]))


def plain_scalar(value: Scalar) -> Any:
    """Return the field, the numerator and the denominator."""
    element = tower_of(value.parent())(value)
    return plain_field(value.parent()), _plain_flat(element.top), _plain_flat(element.bottom)


def scalar_from_plain(data: Any) -> Scalar:
    """Invert :func:`plain_scalar`."""
    field = field_from_plain(data[0])
    tower: Tower = tower_of(field)
    top, bottom = (tower.ring({key: _rational(a) for key, a in part}) for part in data[1:])
    return convert(tower.quotient_of(top, bottom), field)


def plain_embedding(embedding: Embedding) -> Any:
    """Return the values of the generators, the names, and the unsolved roots."""
    unsolved = tuple(tuple(map(plain_expression, pair)) for pair in embedding.unsolved)
    return tuple(map(plain_expression, embedding.values)), tuple(sorted(embedding.names.items())), unsolved


def embedding_from_plain(data: Any) -> Embedding:
    """Invert :func:`plain_embedding`."""
    unsolved = tuple((expression_from_plain(root), expression_from_plain(relation)) for root, relation in data[2])
    return Embedding(tuple(map(expression_from_plain, data[0])), dict(data[1]), unsolved)


def plain_expression(expression: Expression) -> Any:
    """
    Return a tree of tuples, each with its kind first.

    EXAMPLES::

        sage: from sage_aode.writing.plain import expression_from_plain, plain_expression
        sage: plain_expression(x != 1/2)
        ('!=', ('symbol', 'x'), ('rational', (1, 2)))
        sage: expression_from_plain(plain_expression(exp(2*I*pi/5, hold=True)))
        e^(2/5*I*pi)
    """
    expression = SR(expression)
    head = expression.operator()
    if expression.is_symbol():
        return "symbol", str(expression)
    if head is None:
        return _plain_number(expression)
    operands = [plain_expression(operand) for operand in expression.operands()]
    for kind, known in _OPERATORS.items():
        if head is known:
            return kind, *operands
    if isinstance(head, FDerivativeOperator):
        return "derivative", head.function().name(), len(head.parameter_set()), *operands
    if isinstance(head, SymbolicFunction):
        return "unknown", head.name(), *operands
    if head.name() != "integrate" and head.name() not in FUNCTIONS:
        raise ValueError(f"an expression with the function {head.name()} cannot be stored")
    return "function", head.name(), *operands


def _plain_number(expression: Expression) -> Any:
    if expression.is_infinity():
        return "infinity", int(expression.is_positive_infinity()) - int(expression.is_negative_infinity())
    if not expression.is_numeric():
        if str(expression) not in _SYMBOLIC_CONSTANTS:
            raise ValueError(f"the constant {expression} cannot be stored")
        return "constant", str(expression)
    number = expression.pyobject()
    ring = parent(number)
    if ring in (int, ZZ, QQ):
        return "rational", plain_rational(number)
    if ring in (float, complex) or not ring.is_exact():
        raise ValueError(f"the inexact number {number} cannot be stored")
    if ring is I.parent() or ring is SR(I).pyobject().parent():
        return "gaussian", plain_rational(number.real()), plain_rational(number.imag())
    if is_opaque(expression):
        return "algebraic", plain_algebraic(QQbar(number))
    return plain_expression(algebraic_expression(number))


def expression_from_plain(data: Any) -> Expression:
    """Invert :func:`plain_expression`; no text is evaluated. The expression prints as the stored one did."""
    kind, *rest = data
    if kind in _OPERATORS:
        return _operation(kind, [expression_from_plain(operand) for operand in rest])
    if kind == "function":
        return _call(rest[0], [expression_from_plain(operand) for operand in rest[1:]])
    if kind == "unknown":
        return unknown_function(rest[0])(*map(expression_from_plain, rest[1:]))
    if kind == "derivative":
        name, order, argument = rest
        return FDerivativeOperator(unknown_function(name), [0] * order)(expression_from_plain(argument))
    if kind == "symbol":
        return symbol(rest[0])
    if kind == "constant":
        return SR(_SYMBOLIC_CONSTANTS[rest[0]])
    if kind == "infinity":
        return SR(_INFINITIES[rest[0]])
    if kind == "algebraic":
        return SR._force_pyobject(algebraic_from_plain(rest[0]))
    if kind == "gaussian":
        return SR(_rational(rest[0])) + SR(I) * _rational(rest[1])
    if kind == "rational":
        return SR(_rational(rest[0]))
    raise ValueError(f"a stored expression has a part of the unknown kind {kind!r}")


def _has_operands(expression: Expression, operands: list[Expression]) -> bool:
    """Tell whether Sage has left the operands as they were."""
    return Counter(map(identity_of, expression.operands())) == Counter(map(identity_of, operands))


def _operation(kind: str, operands: list[Expression]) -> Any:
    """Apply an operator. Where Sage would write the result in another form, it is held."""
    if kind == "tuple":
        return tuple(operands)
    first, *others = operands
    if kind == "+":
        return balanced_sum(operands)
    if kind == "*":
        product = prod(operands)
        if product.operator() is mul_vararg and _has_operands(product, operands):
            return product
        return first.mul(*others, hold=True)
    if kind == "^":
        power = first ** others[0]
        if power.operator() is operator.pow and _has_operands(power, operands):
            return power
        return first.power(others[0], hold=True)
    return _OPERATORS[kind](*operands)


def _call(name: str, operands: list[Expression]) -> Expression:
    """Apply a function. A root of unity is an exponential that is held, since Sage would turn it into radicals."""
    if name == "integrate":
        return held_integral(*operands)
    value = SR(FUNCTIONS[name](*operands))
    if function_name(value) == name or name == "hypergeometric":
        return value
    # At symbols nothing is evaluated, so the operator of that call is the function itself.
    symbols = [SR.symbol(f"operand{k}_") for k in range(len(operands))]
    return FUNCTIONS[name](*symbols).operator()(*operands, hold=True)
