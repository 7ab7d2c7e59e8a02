"""The syntax tree that every kind of input is first turned into."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sage.all import QQ, QQbar, RealField, prod

from . import limits

USE_ODE = "ODE(...) takes it"


class NotAlgebraic(ValueError):
    """The input has a radical or an elementary function."""


class UnknownFunction(ValueError):
    """The input has a function that is not read."""


class Node(NamedTuple):
    """
    One of: a rational ``number``; a ``root``, a radical not yet computed, with its exponent; an
    ``algebraic`` number; an ``element`` of the user's number field; a ``name``; the ``differential``
    of the variable; a ``sum``; a ``product``; an integer ``power``; a ``derivative`` of some order. Beyond
    polynomials there are a base ``raised`` to any exponent, a ``function``, and an ``integral`` by a named variable.
    """

    kind: str
    value: Any = None
    children: tuple[Node, ...] = ()


class Syntax(NamedTuple):
    """A tree, with the names of the unknown function and its variable where the input shows them."""

    tree: Node
    function: str | None = None
    variable: str | None = None


def walk(node: Node) -> Iterator[Node]:
    """Yield a node and all below it."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting += node.children


def has_kind(node: Node, kind: str) -> bool:
    """Tell whether a tree has a node of some kind."""
    return any(part.kind == kind for part in walk(node))


def bits(value: Any) -> int:
    """Return the size of a rational number."""
    return int(value.height().nbits())


def number(value: Any) -> Node:
    """Return a rational number."""
    value = QQ(value)
    if bits(value) > limits.MAX_BITS:
        raise limits.refuse("the number of bits in a number", limits.MAX_BITS)
    return Node("number", value)


def decimal(text: str) -> Node:
    """Return the exact value of digits with a point or an exponent."""
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    if len(mantissa) > limits.MAX_BITS // 3 or len(exponent) > 7:
        raise limits.refuse("the number of bits in a number", limits.MAX_BITS)
    digits = number(QQ((whole + fraction).lstrip("0") or "0"))
    if not exponent and not fraction:
        return digits
    return product([digits, power(number(10), number(int(exponent or 0) - len(fraction)), text)])


def _simple_fraction(value: Any) -> Any:
    """
    The symbolic ring has already divided 0.8 by 30.

    A fraction that fits with two thirds of the digits is no accident.
    """
    bits_ = 53 if isinstance(value, float) else value.prec()
    if not value or not math.isfinite(value):
        return None
    exact = RealField(bits_)(value).exact_rational()
    found = RealField(bits_ + 20)(exact).nearby_rational(max_error=abs(exact) * QQ(2) ** (3 - bits_))
    return found if (found.numerator() * found.denominator()).nbits() <= 2 * bits_ // 3 else None


def floating(value: Any) -> Node:
    """
    Return a floating-point number as what was typed: a simple fraction, or the shortest decimal that rounds to it.
    """
    if (simple := _simple_fraction(value)) is not None:
        return number(simple)
    text = repr(abs(float(value))) if isinstance(value, float) or value.prec() <= 53 else abs(value).str(truncate=True)
    if not text[0].isdigit():
        raise ValueError(f"the coefficient {value} is not a finite number")
    return negative(decimal(text)) if value < 0 else decimal(text)


def _fold(kind: str, nodes: Sequence[Node]) -> Node:
    if len(nodes) == 1:
        return nodes[0]
    if all(node.kind == "number" for node in nodes):
        result = number(int(kind == "product"))
        for node in nodes:
            result = number(result.value * node.value if kind == "product" else result.value + node.value)
        return result
    return Node(kind, None, tuple(nodes))


def total(nodes: Sequence[Node]) -> Node:
    """Return a sum."""
    return _fold("sum", nodes)


def product(nodes: Sequence[Node]) -> Node:
    """Return a product."""
    return _fold("product", nodes)


def negative(node: Node) -> Node:
    """Return the negative."""
    return product([Node("number", QQ(-1)), *(node.children if node.kind == "product" else [node])])


def derivative(node: Node, order: int) -> Node:
    """Return a total derivative."""
    if node.kind == "derivative":
        node, order = node.children[0], order + node.value
    if order > limits.MAX_ORDER:
        raise limits.refuse("the order", limits.MAX_ORDER)
    return Node("derivative", order, (node,)) if order else node


def power(base: Node, exponent: Node, term: Any, functions: bool = False) -> Node:
    """Return a power; ``term`` is what error messages call it. Only with ``functions`` may it be any."""
    if functions and (exponent.kind != "number" or exponent.value.denominator() != 1):
        return Node("raised", None, (base, exponent))
    if exponent.kind != "number":
        raise NotAlgebraic(f"the exponent in {term} is not a number, so the equation is not algebraic: {USE_ODE}")
    value = exponent.value
    if value.denominator() != 1:
        if any(node.kind in ("name", "element", "differential") for node in walk(base)):
            raise NotAlgebraic(
                f"{term} is a radical of a variable or parameter, so the equation is not a polynomial: {USE_ODE}"
            )
        return power(Node("root", QQ((1, value.denominator())), (base,)), number(value.numerator()), term)
    if base.kind == "number":
        if not base.value and value < 0:
            raise ValueError(f"division by zero in {term}")
        if base.value.height() == 1:
            return number(base.value ** (value.numerator() % 2 + 2 if value else 0))
        if (bits(base.value) - 1) * abs(value) > limits.MAX_BITS:
            raise limits.refuse(f"the number of bits in {term}", limits.MAX_BITS)
        return number(base.value**value)
    if abs(value) > limits.MAX_DEGREE:
        raise limits.refuse(f"the degree of {term}", limits.MAX_DEGREE)
    return Node("power", int(value), (base,))


def algebraic_value(node: Node) -> Any:
    """Return the value of a tree without names, with principal roots."""
    values = [algebraic_value(child) for child in node.children]
    if node.kind == "root":
        if node.value.denominator() % 2 and values[0].imag() == 0 and values[0].real() < 0:
            raise ValueError(
                "an odd root of a negative number may mean the real or the principal one: take out the sign"
            )
        return values[0] ** node.value
    if node.kind == "power":
        if node.value < 0 and values[0] == 0:
            raise ValueError("division by zero under a radical")
        return values[0] ** node.value
    if node.kind == "derivative":
        return QQbar.zero()
    return QQbar(sum(values) if node.kind == "sum" else prod(values) if node.kind == "product" else node.value)
