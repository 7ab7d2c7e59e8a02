"""
The tree of a rational function: its roots and functions must be algebraic numbers.

Such are a root of a number, and a trigonometric function at a rational multiple of pi.
"""

from __future__ import annotations

from typing import Any

from sage.all import QQ, SR, I, QQbar, euler_phi, pi
from sage.structure.element import parent

from ..algebra.names import PI
from ..algebra.tower import variable
from ..functions.field import DifferentialField
from . import limits, tree
from .errors import NotAlgebraic, shortened
from .functions import into_field, misplaced
from .tree import Node, NodeKind

_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
_NOT_NUMBERS = (NodeKind.NAME, NodeKind.ELEMENT, NodeKind.DIFFERENTIAL)
# Beyond this degree, Sage takes many seconds to build the number field of a sine.
_MAX_CYCLOTOMIC_DEGREE = 48


def rational_tree(node: Node, consequence: str) -> Node:
    """
    Return a tree without functions, or raise NotAlgebraic; its message ends with the ``consequence``.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: AODE("y' = 4*cos(pi/5)*y") == AODE("y' = (1 + sqrt(5))*y")
        True
    """
    return _Conversion(consequence).converted(node)


class _Conversion:
    def __init__(self, consequence: str) -> None:
        self.consequence = consequence
        # The order of a root of unity by which all the values of trigonometric functions so far are rational.
        self.conductor = 1

    def refusal(self, node: Node, cause: str) -> NotAlgebraic:
        return NotAlgebraic(cause.format(shortened(node.source)) + f", {self.consequence}")

    def converted(self, node: Node) -> Node:
        if node.kind in (NodeKind.FUNCTION, NodeKind.INTEGRAL, NodeKind.PIECEWISE):
            return self.function(node)
        if node.kind is NodeKind.RAISED:
            return self.root(node)
        if node.kind in (NodeKind.LIST, NodeKind.VALUE_AT, NodeKind.INFINITY):
            raise misplaced(node)
        if not node.children:
            return node
        return Node(node.kind, node.value, tuple(map(self.converted, node.children)))

    def root(self, node: Node) -> Node:
        base, exponent = node.children
        if exponent.kind is not NodeKind.NUMBER:
            raise self.refusal(node, "the exponent in {} is not a number")
        base = self.converted(base)
        if any(part.kind in _NOT_NUMBERS for part in tree.walk(base)):
            raise self.refusal(node, "{} is a radical of a variable or parameter")
        root = Node(NodeKind.ROOT, QQ((1, exponent.value.denominator())), (base,))
        return tree.power(root, tree.number(exponent.value.numerator()), node.source)

    def function(self, node: Node) -> Node:
        value = None
        if node.kind is NodeKind.FUNCTION and tree.names_in(node) <= {PI}:
            value = self.algebraic_value(node)
        if value is None:
            raise self.refusal(node, "{} is not algebraic")
        return Node(NodeKind.ALGEBRAIC, value)

    def algebraic_value(self, node: Node) -> Any:
        """Return the value of a constant function in QQbar, or None if it is not seen to be there."""
        if parent(node.source) is SR:
            return self.symbolic_value(node.source)
        field = DifferentialField()
        value = into_field(field, node, {}).rational()
        if value is not None:
            return QQbar(value)
        if node.value.name not in _TRIGONOMETRIC:
            return None
        turns = (into_field(field, node.children[0], {}) / variable(PI)).rational()
        if turns is None or turns.denominator() > limits.MAX_DEGREE:
            return None
        self.conductor = (4 * turns.denominator()).lcm(self.conductor)
        if euler_phi(self.conductor) > 2 * limits.MAX_ROOT_DEGREE:
            return None
        return as_algebraic(node.value.symbolic(turns * pi))

    def symbolic_value(self, expression: Any) -> Any:
        """Do the same for Sage's own expression."""
        for operand in expression.operands():
            # The angle of an exponential is imaginary.
            for turns in (operand / pi, operand / (I * pi)):
                if turns.is_numeric() and turns.pyobject() in QQ:
                    self.conductor = (4 * QQ(turns.pyobject()).denominator()).lcm(self.conductor)
        if self.conductor > limits.MAX_DEGREE or euler_phi(self.conductor) > _MAX_CYCLOTOMIC_DEGREE:
            return None
        return as_algebraic(expression)


def as_algebraic(expression: Any) -> Any:
    """Return a symbolic constant in QQbar, or None if Sage does not see it there."""
    try:
        return QQbar(expression)
    except (TypeError, ValueError, NotImplementedError):
        return None
