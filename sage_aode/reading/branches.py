"""
The text of a piecewise function: its branches, and the conditions under which they hold.

::

    Piecewise((value, condition), ...)                  SymPy, and what LaTeX's cases are turned into
    Piecewise[{{value, condition}, ...}, otherwise]     Mathematica
    piecewise(condition, value, ..., otherwise)         Maple
    piecewise([(interval, value), ...])                 Sage

The shape of the arguments tells these apart, whatever the name and the brackets are.
"""

from __future__ import annotations

from . import piecewise, tree
from .grammar import Grammar
from .tokens import (
    CALL_BRACKETS,
    CLOSERS,
    CLOSING,
    Token,
    TokenKind,
    closing_index,
    inside,
    is_one_bracket,
    outer_indices,
    split_at,
    token_at,
)
from .tree import Node

_RELATIONS = (TokenKind.RELATION, TokenKind.EQUALS)
_AFTER_CONDITIONS = (TokenKind.COMMA, TokenKind.SEPARATOR, TokenKind.LOGIC, *CLOSERS)


def _is_condition(tokens: list[Token]) -> bool:
    while is_one_bracket(tokens) and len(_items(tokens)) == 1:
        tokens = inside(tokens, 0)
    return bool(outer_indices(tokens, *_RELATIONS, TokenKind.LOGIC, TokenKind.SEPARATOR))


def _items(tokens: list[Token]) -> list[list[Token]]:
    """Return what stands between the commas of a bracket; nothing if the tokens are not one bracket."""
    if not is_one_bracket(tokens):
        return []
    return split_at(inside(tokens, 0), TokenKind.COMMA)


class BranchGrammar(Grammar):
    """
    The rules for piecewise functions.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y' = piecewise(t < 1, 2, t)") == ODE("y' = Piecewise((2, t < 1), (t, True))")
        True
    """

    def piecewise(self, head: Token) -> Node:
        """Parse the rest of a piecewise function."""
        arguments = split_at(inside(self.tokens, self.index), TokenKind.COMMA)
        closing = CLOSING[self.expect(*CLOSING).kind]
        first = _items(arguments[0])
        if _is_condition(arguments[0]):
            branches = self.branches_in_turn(len(arguments) // 2)
        elif len(first) == 2 and _is_condition(first[1]):
            branches = self.pairs()
        elif first and len(_items(first[0])) == 2:
            inner_closing = CLOSING[self.expect(*CLOSING).kind]
            branches = self.pairs()
            self.expect(inner_closing)
        else:
            raise self.source.fail(head, "a piecewise function is written Piecewise((1, x < 0), (x, True))")
        if self.take(TokenKind.COMMA):
            branches.append((self.sum(), piecewise.ALWAYS))
        self.expect(closing)
        return piecewise.of_branches(branches, self.since(head))

    def branches_in_turn(self, count: int) -> list[tuple[Node, Node]]:
        """Parse Maple's conditions and values."""
        branches: list[tuple[Node, Node]] = []
        for _ in range(count or 1):
            if branches:
                self.expect(TokenKind.COMMA)
            condition = self.condition()
            self.expect(TokenKind.COMMA)
            branches.append((self.sum(), condition))
        return branches

    def pairs(self) -> list[tuple[Node, Node]]:
        """Parse pairs in brackets, with commas between them."""
        branches = [self.pair()]
        while self.peek().kind is TokenKind.COMMA and self.is_pair(self.index + 1):
            self.index += 1
            branches.append(self.pair())
        return branches

    def is_pair(self, index: int) -> bool:
        """Tell whether a bracket with one comma starts at an index."""
        if token_at(self.tokens, index).kind not in CLOSING:
            return False
        return len(outer_indices(inside(self.tokens, index), TokenKind.COMMA)) == 1

    def pair(self) -> tuple[Node, Node]:
        """Parse (value, condition) or (interval, value)."""
        closing = CLOSING[self.expect(*CLOSING).kind]
        if self.is_pair(self.index):
            condition = self.interval()
            self.expect(TokenKind.COMMA)
            value = self.sum()
        else:
            value = self.sum()
            self.expect(TokenKind.COMMA)
            condition = self.condition()
        self.expect(closing)
        return value, condition

    def interval(self) -> Node:
        """Parse an interval of the variable."""
        opening = self.expect(*CLOSING)
        if self.vocabulary.variable is None:
            raise self.source.fail(opening, "an interval does not name its variable: write an inequality")
        lower = self.sum()
        self.expect(TokenKind.COMMA)
        upper = self.sum()
        self.expect(CLOSING[opening.kind])
        is_closed = opening.kind is TokenKind.OPEN_SQUARE
        return piecewise.between(lower, tree.name(self.vocabulary.variable), upper, (is_closed, is_closed))

    def take_logic(self, *words: str) -> Token | None:
        """Move past the next token if it is one of some words of logic, and return it."""
        if self.peek().text not in words:
            return None
        return self.take(TokenKind.LOGIC)

    def condition(self) -> Node:
        """Parse conditions joined by "or"."""
        conditions = [self.conjunction()]
        while self.take_logic("or"):
            conditions.append(self.conjunction())
        return piecewise.any_of(conditions)

    def conjunction(self) -> Node:
        """Parse conditions joined by "and"."""
        conditions = [self.simple_condition()]
        while self.take(TokenKind.SEPARATOR):
            conditions.append(self.simple_condition())
        return piecewise.all_of(conditions)

    def simple_condition(self) -> Node:
        """Parse a chain of inequalities, a condition in brackets, or one that starts with a word."""
        is_negated = False
        while self.take_logic("not"):
            is_negated = not is_negated
        if self.peek().kind is TokenKind.LOGIC:
            condition = self.named_condition()
        elif self.is_condition_in_brackets():
            closing = CLOSING[self.expect(*CLOSING).kind]
            condition = self.condition()
            self.expect(closing)
        else:
            condition = self.chain()
        if is_negated:
            return piecewise.negation(condition)
        return condition

    def is_condition_in_brackets(self) -> bool:
        """Tell (x < 1) from the start of (x - 1)^2 < 1."""
        if self.peek().kind not in CLOSING:
            return False
        return token_at(self.tokens, closing_index(self.tokens, self.index) + 1).kind in _AFTER_CONDITIONS

    def chain(self) -> Node:
        """Parse 0 <= x < 1."""
        terms = [self.sum()]
        relations = []
        while self.peek().kind in _RELATIONS:
            relations.append(self.expect(*_RELATIONS).text)
            terms.append(self.sum())
        if not relations:
            raise self.source.fail(self.peek(), "a condition such as x < 1 must end here")
        return piecewise.chain(terms, relations)

    def named_condition(self) -> Node:
        """Parse True, And(...), Or(...), Eq(a, b) or Mathematica's Inequality[0, Less, x, Less, 1]."""
        word = self.expect(TokenKind.LOGIC).text
        if word == "true":
            return piecewise.ALWAYS
        if word == "false":
            return piecewise.negation(piecewise.ALWAYS)
        if word == "or":
            self.index -= 1
            raise self.unexpected()
        closing = CLOSING[self.expect(*CALL_BRACKETS).kind]
        read = self.condition if word in ("And", "Or") else self.sum
        operands = [read()]
        relations = []
        while self.take(TokenKind.COMMA):
            relations.append(self.relation_between_commas() if word == "Inequality" else word)
            operands.append(read())
        self.expect(closing)
        if word == "And":
            return piecewise.all_of(operands)
        if word == "Or":
            return piecewise.any_of(operands)
        if not relations or ("!=" in relations and len(relations) > 1):
            raise self.source.fail(self.peek(-1), "a comparison has two sides")
        return piecewise.chain(operands, relations)

    def relation_between_commas(self) -> str:
        """Parse a word such as Less, and the comma after it."""
        token = self.take_logic(*piecewise.RELATIONS)
        if token is None:
            raise self.unexpected()
        self.expect(TokenKind.COMMA)
        return token.text
