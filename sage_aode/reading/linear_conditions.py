"""
From the trees of the two sides of a condition to a linear form in values of the unknown.

Each value in the trees, such as y'(0) or (x*y')(1), is first replaced by a placeholder. The difference of the sides
must be linear in the placeholders, with constant coefficients. What each placeholder stands for must in turn be linear
in y and its derivatives, with coefficients that have a value at the point.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..algebra.names import X, jet
from ..algebra.tower import TowerElement, number, variable
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import vanishes
from ..runtime.errors import Pole
from ..solution.problem import Condition, End, Place, Term
from . import tree
from .functions import into_field
from .tree import Node, NodeKind


class ConditionReader:
    """Reads one chain of equations; ``shown`` is what messages call it, and ``names`` gives the internal variables."""

    def __init__(self, field: DifferentialField, names: Mapping[str, str], shown: str) -> None:
        self.field = field
        self.names = dict(names)
        self.shown = shown
        self.variable, self.function = names
        self.values: dict[str, Node] = {}

    def chain(self, sides: Sequence[Node]) -> list[Condition]:
        """Return the conditions a = c and b = c for a = b = c. The common side is the last constant one, if any is."""
        common = len(sides) - 1
        for index, side in enumerate(sides):
            if not tree.has_kind(side, NodeKind.VALUE_AT):
                common = index
        conditions = []
        for index, side in enumerate(sides):
            if index != common:
                conditions.append(self._condition(side, sides[common]))
        return conditions

    def _condition(self, left: Node, right: Node) -> Condition:
        self.values = {}
        difference = self._with_placeholders(tree.difference(left, right))
        if not self.values:
            raise self._no_value()
        rest = into_field(self.field, difference, {**self.names, **{name: name for name in self.values}})
        if self.field.order(rest) >= 0 or self.field.involves(rest, X):
            raise self._not_constant("the values")
        factors, rest = self._linear_form(rest, list(self.values), list(self.values))
        terms = []
        for name, factor in factors.items():
            inner_terms, constant = self._value(self.values[name])
            rest += factor * constant
            for term in inner_terms:
                terms.append(term._replace(weight=factor * term.weight))
        terms = self._collected(terms)
        if not terms:
            raise self._no_value()
        return Condition(tuple(terms), self.field.reduced(-rest).trimmed())

    def _with_placeholders(self, node: Node) -> Node:
        if node.kind is NodeKind.VALUE_AT:
            name = f"value{len(self.values)}_"
            self.values[name] = node
            return tree.name(name)
        if node.kind is NodeKind.DERIVATIVE and tree.has_kind(node, NodeKind.VALUE_AT):
            raise ValueError(
                f"{self.shown} differentiates a constant: write the primes first, as in {self.function}'(0)"
            )
        return node._replace(children=tuple(map(self._with_placeholders, node.children)))

    def _linear_form(
        self, f: TowerElement, names: Sequence[str], absent: Sequence[str]
    ) -> tuple[dict[str, TowerElement], TowerElement]:
        """Return the coefficients of some variables, and the rest. None of these may hold the ``absent`` variables."""
        coefficients = {}
        rest = f
        for name in names:
            coefficient = self.field.derivative(f, name)
            if coefficient:
                coefficients[name] = coefficient
                rest = self.field.reduced(rest - coefficient * variable(name))
        if any(self.field.involves(part, *absent) for part in (rest, *coefficients.values())):
            raise ValueError(
                f"the condition {self.shown} is not linear in the values of {self.function} and its derivatives: "
                "solve it for one of them, and give each case apart"
            )
        return coefficients, rest

    def _value(self, node: Node) -> tuple[list[Term], TowerElement]:
        """Return the terms of a value such as (x*y' + 1)(2), and its constant part."""
        expression, where = node.children
        place = self.place(where, "the points")
        f = into_field(self.field, expression, self.names)
        orders = {jet(order): order for order in range(self.field.order(f) + 1)}
        coefficients, rest = self._linear_form(f, list(orders), list(orders))
        terms = []
        for name, coefficient in coefficients.items():
            weight = self._at(coefficient, place)
            if vanishes(self.field, weight):
                raise self._is_limit("is zero at the point")
            terms.append(Term(weight, orders[name], place))
        return terms, self._at(rest, place)

    def place(self, node: Node, what: str) -> Place:
        """Return a constant or an end of the real line; a message calls it ``what``."""
        if tree.has_kind(node, NodeKind.VALUE_AT):
            raise self._not_constant(what)
        if tree.end_of_line(node):
            return End(tree.end_of_line(node))
        point = into_field(self.field, node, self.names)
        if not self.field.is_constant(point):
            raise self._not_constant(what)
        return point.trimmed()

    def _at(self, coefficient: TowerElement, place: Place) -> TowerElement:
        """Return the value of a function of x, on the principal branches."""
        field = self.field
        if field.is_constant(coefficient):
            return coefficient
        if isinstance(place, End):
            raise self._is_limit("is not constant at infinity")
        has_branches = not all(field.generators[name].kind.is_single_valued for name in field.functions(coefficient))
        try:
            return field.substitute(coefficient, {X: place}, literal=has_branches)
        except Pole:
            raise self._is_limit("is infinite at the point") from None

    def _collected(self, terms: Sequence[Term]) -> list[Term]:
        """Add up the terms with the same derivative at the same place, and drop those that cancel."""
        sums: list[Term] = []
        for term in terms:
            for index, other in enumerate(sums):
                if other.order == term.order and self._is_same_place(other.place, term.place):
                    sums[index] = other._replace(weight=other.weight + term.weight)
                    break
            else:
                sums.append(term)
        kept = []
        for term in sums:
            weight = self.field.reduced(term.weight)
            if weight:
                kept.append(term._replace(weight=weight.trimmed()))
        return kept

    def _is_same_place(self, first: Place, second: Place) -> bool:
        if isinstance(first, End) or isinstance(second, End):
            return first is second
        return self.field.reduced(first - second) == number(0)

    def _no_value(self) -> ValueError:
        return ValueError(
            f"a condition is on {self.function} or a derivative at a point, such as {self.function}'(0) = 1, "
            f"but {self.shown} is on none"
        )

    def _not_constant(self, what: str) -> ValueError:
        return ValueError(
            f"{what} of conditions must be constants, free of {self.variable} and {self.function}, "
            f"unlike those in {self.shown}"
        )

    def _is_limit(self, cause: str) -> ValueError:
        return ValueError(
            f"in {self.shown}, a coefficient {cause}. That makes it the limit of a product, and only limits of "
            f"{self.function} and its derivatives are read"
        )
