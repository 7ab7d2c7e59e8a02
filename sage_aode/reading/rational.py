"""
The tree of a rational function: its roots and functions must be algebraic numbers.

Such are a root of a number, and a trigonometric function at a rational multiple of pi.
"""

from __future__ import annotations

from math import prod
from typing import Any

from sage.all import QQ, SR, QQbar, euler_phi, pi
from sage.structure.element import parent

from ..algebra.names import PI
from ..algebra.tower import TowerElement, variable
from ..functions import EXP
from ..functions.factors import summands
from ..functions.field import DifferentialField
from . import limits, tree
from .errors import NotAlgebraic, shortened
from .functions import into_field, misplaced
from .tree import Node, NodeKind

_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
_NOT_NUMBERS = (NodeKind.NAME, NodeKind.ELEMENT, NodeKind.DIFFERENTIAL)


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
        # The roots of numbers so far: the text of each radicand, and the order.
        self.roots: set[tuple[str, int]] = set()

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
        self.roots.add((repr(base), int(exponent.value.denominator())))
        self.check_degree()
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
            return as_algebraic(node.source)
        if hasattr(node.source, "is_algebraic") and node.source.is_algebraic:
            return as_algebraic(node.source._sage_())
        field = DifferentialField()
        value = into_field(field, node, {}).rational()
        if value is not None:
            return QQbar(value)
        # The angle of an exponential is imaginary.
        is_exponential = node.value is EXP
        angle = node.children[0]
        if is_exponential:
            angle = tree.negative(tree.product([tree.imaginary_unit(), angle]))
        elif node.value.name not in _TRIGONOMETRIC:
            return None
        turns = field.reduced(into_field(field, angle, {}) / variable(PI)).rational()
        if turns is None:
            return None
        self.conductor = (4 * turns.denominator()).lcm(self.conductor)
        self.check_degree()
        if is_exponential:
            return QQbar.zeta(2 * turns.denominator()) ** turns.numerator()
        return as_algebraic(node.value.symbolic(turns * pi))

    def check_degree(self) -> None:
        """Refuse a text whose number field may take minutes to build."""
        if self.conductor == 1:
            return
        root_degree = prod(order for _, order in self.roots)
        if self.conductor > limits.MAX_DEGREE or euler_phi(self.conductor) * root_degree > 2 * limits.MAX_FIELD_DEGREE:
            raise NotAlgebraic(
                f"the number field of these constants may have a degree above {limits.MAX_FIELD_DEGREE}, "
                f"which is too large for a text, {self.consequence}"
            )


def as_algebraic(expression: Any) -> Any:
    """Return a symbolic constant in QQbar, or None if Sage does not see it there."""
    try:
        return QQbar(expression)
    except (TypeError, ValueError, NotImplementedError):
        return None


def has_angles_of_high_degree(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether the multiples of pi in the functions of an element may need a number field of a high degree."""
    conductor = 1
    for name in field.names(f) & field.generators.keys():
        argument = field.argument(name)
        if argument.involves(PI):
            for multiple, _ in summands(argument):
                conductor = (2 * multiple.denominator()).lcm(conductor)
    return conductor > limits.MAX_DEGREE or euler_phi(conductor) > 2 * limits.MAX_FIELD_DEGREE
