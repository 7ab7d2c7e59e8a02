"""
The tree of a piecewise function. The first branch whose condition holds gives the value, which is 0 if none holds.

Every condition is made of three: a term is not negative, all of some conditions hold, and a condition fails.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from . import tree
from .tree import Node, NodeKind

RELATIONS = ("<", "<=", ">", ">=", "=", "!=")
ALWAYS = Node(NodeKind.ALL)


def of_branches(branches: Sequence[tuple[Node, Node]], source: Any) -> Node:
    """Return the function with some pairs of a value and its condition."""
    children: list[Node] = []
    for branch in branches:
        children += branch
    return Node(NodeKind.PIECEWISE, None, tuple(children), source)


def negation(condition: Node) -> Node:
    """Return the condition that another fails."""
    return Node(NodeKind.NOT, None, (condition,))


def all_of(conditions: Sequence[Node]) -> Node:
    """Return the condition that all of some hold."""
    if len(conditions) == 1:
        return conditions[0]
    return Node(NodeKind.ALL, None, tuple(conditions))


def any_of(conditions: Sequence[Node]) -> Node:
    """Return the condition that one of some holds."""
    if len(conditions) == 1:
        return conditions[0]
    return negation(all_of([negation(condition) for condition in conditions]))


def _at_least(left: Node, right: Node) -> Node:
    ends = tree.end_of_line(left), tree.end_of_line(right)
    if any(ends):
        return Node(NodeKind.NOT_NEGATIVE, None, (tree.number(ends[0] - ends[1]),))
    return Node(NodeKind.NOT_NEGATIVE, None, (tree.difference(left, right),))


def comparison(left: Node, relation: str, right: Node) -> Node:
    """
    Return the condition that two terms are in one of the ``RELATIONS``. A term may be infinite.

    EXAMPLES::

        sage: from sage_aode.reading import piecewise, tree
        sage: [node.kind.name for node in tree.walk(piecewise.comparison(tree.number(1), "<", tree.number(2)))]
        ['NOT', 'NOT_NEGATIVE', 'NUMBER']
    """
    if relation in ("<=", ">"):
        left, right = right, left
    condition = _at_least(left, right)
    if relation in ("=", "!="):
        condition = all_of([condition, _at_least(right, left)])
    if relation in ("<", ">", "!="):
        return negation(condition)
    return condition


def chain(terms: Sequence[Node], relations: Sequence[str]) -> Node:
    """Return a condition such as 0 <= x < 1."""
    return all_of(list(map(comparison, terms, relations, terms[1:])))


def between(lower: Node, term: Node, upper: Node, are_closed: tuple[bool, bool]) -> Node:
    """Return the condition that a term is in an interval."""
    return chain([lower, term, upper], ["<=" if is_closed else "<" for is_closed in are_closed])
