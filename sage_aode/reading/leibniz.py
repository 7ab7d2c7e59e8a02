"""The two halves of Leibniz's quotient d^2y/dx^2, in all their spellings."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from .letters import is_single
from .tokens import (
    CLOSING,
    MARKS,
    Token,
    TokenKind,
    closing_index,
    inside,
    is_sum,
    is_word,
    lone_argument,
    outer_indices,
    token_at,
)

# An order has at most so many digits; the limit on the order is checked later.
_ORDER_DIGITS = 4


class Half(NamedTuple):
    """The top d^2 y or the bottom dx^2 of Leibniz's quotient. The order is None if it is no number."""

    order: int | None
    # What is differentiated, or the variable.
    tokens: list[Token]
    # The factors before the d.
    factors: Sequence[Token] = ()


def small_integer(token: Token) -> int | None:
    """Return the value of a token that can be an order, and None for any other."""
    if token.text.isdigit() and len(token.text) <= _ORDER_DIGITS:
        return int(token.text)
    return None


def _order_at(tokens: Sequence[Token], index: int) -> tuple[int | None, int]:
    """Return the exponent at an index, which is 1 if there is none, and the index after it."""
    token = token_at(tokens, index)
    if token.kind is TokenKind.SUPERSCRIPT:
        return small_integer(token), index + 1
    if token.kind is not TokenKind.CARET:
        return 1, index
    if token_at(tokens, index + 1).kind not in CLOSING:
        return small_integer(token_at(tokens, index + 1)), index + 2
    end = closing_index(tokens, index + 1) + 1
    if end != index + 4:
        return None, end
    return small_integer(tokens[index + 2]), end


def _after_d(tokens: Sequence[Token], index: int) -> tuple[int | None, Token | None, int] | None:
    """Recognize d, d^2, dy or d2y. Return the order, the name that is part of the word, and the next index."""
    token = token_at(tokens, index)
    if is_word(token, "d"):
        order, end = _order_at(tokens, index + 1)
        return order, None, end
    match = re.fullmatch(r"d([2-9]?)([A-Za-z]\w*)", token.text)
    if token.kind is TokenKind.NAME and match and is_single(match[2]):
        return int(match[1] or 1), token._replace(text=match[2]), index + 1
    return None


def bottom_at(tokens: Sequence[Token], index: int, top_order: int | None) -> tuple[Half, int] | None:
    """Recognize dx, d x^2, dx2, d(x), (dx)^2 or (dx^2), and return it with the index after it."""
    if token_at(tokens, index).kind in CLOSING:
        content = inside(tokens, index)
        found = bottom_at(content, 0, top_order)
        if found is None or found[1] != len(content):
            return None
        end = index + len(content) + 2
        if top_order == 1 or found[0].order != 1:
            return found[0], end
        order, end = _order_at(tokens, end)
        return found[0]._replace(order=order), end
    start = _after_d(tokens, index)
    if start is None:
        return None
    misplaced, variable, index = start
    if variable is None:
        variable, index = lone_argument(tokens, index) or (token_at(tokens, index), index + 1)
    if variable.kind is not TokenKind.NAME or not is_single(variable.text):
        return None
    order, index = _order_at(tokens, index)
    if order == 1 and top_order != 1 and variable.text[1:] == str(top_order):
        variable, order = variable._replace(text=variable.text[0]), top_order
    if misplaced != 1:
        order = None
    return Half(order, [variable]), index


def top_in_brackets(tokens: list[Token]) -> Half | None:
    """Recognize a whole numerator such as d^2 y, d(x y), d ln y or m dv."""
    if is_sum(tokens):
        return None
    for index in outer_indices(tokens, TokenKind.NAME):
        start = _after_d(tokens, index)
        if start is None:
            continue
        order, name, end = start
        operand = tokens[end:]
        if name is not None:
            operand.insert(0, name)
        if token_at(operand, 0).kind in (TokenKind.TIMES, TokenKind.SLASH):
            return None
        return Half(order, operand, tokens[:index])
    return None


def top_at(tokens: Sequence[Token], index: int) -> tuple[Half, int] | None:
    """Recognize a numerator without brackets around it: d, d^2y, dy(x), d(x y) or xdy."""
    token = tokens[index]
    if re.fullmatch(r"[A-Za-ce-z]d[A-Za-z]?", token.text):
        found = top_at([token._replace(text=token.text[1:]), *tokens[index + 1 : index + 10]], 0)
        if found is None or not found[0].tokens:
            return None
        return found[0]._replace(factors=[token._replace(text=token.text[0])]), index + found[1]
    start = _after_d(tokens, index)
    if start is None:
        return None
    order, name, index = start
    following = token_at(tokens, index)
    if name is None and following.kind in CLOSING:
        end = closing_index(tokens, index) + 1
        return Half(order, list(tokens[index:end])), end
    if name is None and following.kind is TokenKind.NAME and is_single(following.text):
        name = following
        index += 1
    if name is None:
        return Half(order, []), index
    end = index
    if token_at(tokens, end).kind in MARKS:
        end += 1
    argument = lone_argument(tokens, end)
    if argument is not None:
        end = argument[1]
    elif token_at(tokens, end).kind in (TokenKind.CARET, TokenKind.SUPERSCRIPT):
        end = _order_at(tokens, end)[1]
    return Half(order, [name, *tokens[index:end]]), end
