"""From a syntax tree with radicals and elementary functions to an element of a differential field."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from typing import Any

from ..algebra.names import W, X, Y, check_name
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar
from ..functions import (
    INTEGRAL,
    Hypergeometric,
    principal_power,
)
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import algebraic_number
from ..functions.registry import function_named
from ..functions.values import is_negative
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.errors import Pole, UndecidedError
from ..writing.constants import constants_of_ring
from . import limits
from .evaluation import DIFFERENTIAL
from .tree import Node, bits, walk

# In the units of the budgets: a few seconds.
_MAX_WORK = 3 * MILLION


def into_field(field: DifferentialField, node: Node, names: Mapping[str, str]) -> TowerElement:
    """Return the value of a tree on the principal branches; ``names`` gives the internal variables."""
    parameters = {n.value for n in walk(node) if n.kind == "name" and n.value not in names}
    if len(parameters) > limits.MAX_PARAMETERS:
        raise limits.refuse("the number of parameters", limits.MAX_PARAMETERS)
    for name in parameters:
        check_name(name)
    try:
        with budget(_MAX_WORK):
            return field.reduced(_value(field, node, names))
    except OutOfWork:
        raise limits.refuse("the work of expanding it", _MAX_WORK) from None
    except Pole:
        raise ValueError("division by zero, or a function at its pole") from None


def _value(field: DifferentialField, node: Node, names: Mapping[str, str]) -> TowerElement:
    kind = node.kind
    if kind in ("number", "name", "differential"):
        return number(node.value) if kind == "number" else variable(names.get(node.value, node.value or DIFFERENTIAL))
    if kind in ("algebraic", "element"):
        return algebraic_number(
            field, node.value if kind == "algebraic" else constants_of_ring(node.value.parent()).algebraic(node.value)
        )
    if kind == "integral":
        return _integral(field, node, names)
    values = [_value(field, child, names) for child in node.children]
    if kind == "sum":
        return sum(values, number(0))
    if kind == "product":
        return reduce(lambda a, b: _bounded(field.reduced(a * b)), values)
    if kind == "derivative":
        return reduce(lambda a, _: field.total_derivative(a), range(node.value), values[0])
    if kind == "function":
        return _bounded(_function(field, node.value, values))
    base, exponent = values if kind == "raised" else (values[0], number(node.value))
    if (k := exponent.rational()) is not None:
        if k.denominator() > limits.MAX_ROOT_ORDER:
            raise limits.refuse("the order of a root", limits.MAX_ROOT_ORDER)
        if abs(k) * max(base.top.degree(), base.bottom.degree(), 1) > limits.MAX_DEGREE:
            raise limits.refuse("the degree", limits.MAX_DEGREE)
        if (
            k.denominator() % 2
            and k.denominator() > 1
            and not base.names() - field.generators.keys()
            and is_negative(field, base)
        ):
            raise ValueError(
                "an odd root of a negative number may mean the real or the principal one: take out the sign"
            )
    return _bounded(principal_power(field, base, exponent)) if base or k is not None else base


def _bounded(f: TowerElement) -> TowerElement:
    if max(*f.top.degrees(), *f.bottom.degrees()) > limits.MAX_DEGREE:
        raise limits.refuse("the degree", limits.MAX_DEGREE)
    if f and bits(f.top.lc()) > limits.MAX_BITS:
        raise limits.refuse("the number of bits in a number", limits.MAX_BITS)
    return f


def _function(field: DifferentialField, name: Any, values: list[TowerElement]) -> TowerElement:
    function = Hypergeometric(name) if isinstance(name, int) else function_named(name)
    if function is None:
        raise ValueError(f"the function {name} is not read")
    if function.is_rational_in_exp and any(abs(a) > limits.MAX_DEGREE for a in _powers_of_logs(field, values[0])):
        raise limits.refuse("the degree", limits.MAX_DEGREE)
    return function.call(field, *values)


def _powers_of_logs(field: DifferentialField, u: TowerElement) -> list[Scalar]:
    return u.top.coefficients() if any(kind.is_logarithmic for kind in field.kinds(u)) else []


def _integral(field: DifferentialField, node: Node, names: Mapping[str, str]) -> TowerElement:
    """An indefinite integral starts anywhere; one whose integrand holds x or y beside its variable is not read."""
    integrand, *ends = node.children
    inner = _value(field, integrand, {**names, node.value: W})
    if field.involves(inner, X, Y):
        raise UndecidedError("an integral depends on the variables other than through its limits")
    lower, upper = [_value(field, end, names) for end in ends] or [
        number(0),
        variable(names.get(node.value, node.value)),
    ]
    if field.is_constant(lower):
        return field.adjoin(INTEGRAL, upper, inner, lower)
    return field.adjoin(INTEGRAL, upper, inner, number(0)) - field.adjoin(INTEGRAL, lower, inner, number(0))
