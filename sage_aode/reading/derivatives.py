"""
The many notations for a derivative, turned into three: primes, diff(f, x, n), and an operator d/dx before a term.

This works on tokens, so a message still shows the text as it was typed.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from .errors import error_at
from .leibniz import Half, bottom_at, small_integer, top_at, top_in_brackets
from .letters import is_single
from .tokens import (
    CALL_BRACKETS,
    CLOSERS,
    CLOSING,
    MARKS,
    Token,
    TokenKind,
    closing_index,
    inside,
    is_word,
    kinds_at,
    outer_indices,
    split_at,
    token_at,
)

DERIVATIVE_KINDS = (*MARKS, TokenKind.DIFF, TokenKind.OPERATOR)
_DIFF_WORDS = ("diff", "Diff", "derivative", "Derivative")


Rewritten = tuple[list[Token], int]


def with_plain_derivatives(text: str, tokens: list[Token], declared: Collection[str]) -> list[Token]:
    """
    Return the tokens with each derivative in one of the three notations.

    EXAMPLES::

        sage: from sage_aode.reading.source import source_of
        sage: for text in ("d²y/dx²", "(D@@2)(y)(x)", "y(x).diff(x, 2)"):
        ....:     print("".join(token.text for token in source_of(text).tokens))
        diff(y,x,2)
        y''(x)
        diff(y(x),x,2)
    """
    if "d" not in text and "D" not in text and ".subs" not in text:
        return tokens
    return _Rewriter(text, declared).rewritten(tokens)


def with_differentials(tokens: list[Token]) -> list[Token]:
    """In a text without derivatives that has two such pairs, join each d and the name after it, as in x d y - y d x."""
    if not any(token.text.startswith("d") for token in tokens):
        return tokens
    if any(token.kind in DERIVATIVE_KINDS for token in _first_equation(tokens)):
        return tokens
    pairs = set()
    differentials = set()
    for index, token in enumerate(tokens):
        if is_word(token, "d") and token_at(tokens, index + 1).kind is TokenKind.NAME:
            pairs.add(index)
            differentials.add(tokens[index + 1].text)
        elif token.kind is TokenKind.NAME and token.text.startswith("d") and is_single(token.text[1:] or "??"):
            differentials.add(token.text[1:])
    if len(differentials) < 2:
        return tokens
    joined: list[Token] = []
    for index, token in enumerate(tokens):
        if index - 1 in pairs and is_word(joined[-1], "d"):
            joined[-1] = joined[-1]._replace(text="d" + token.text, end=token.end)
        else:
            joined.append(token)
    return joined


def with_subscript_derivatives(tokens: list[Token], variable: str | None, declared: Collection[str]) -> list[Token]:
    """In an equation without other derivatives, read y_x and y_xx as such."""
    if any(token.kind in DERIVATIVE_KINDS for token in tokens):
        return tokens
    subscripts = {}
    letters = {variable or "x", variable or "t"}
    for token in tokens:
        match = re.fullmatch(r"([A-Za-z]+)_(([A-Za-z])\3*)", token.text)
        # The D_x of an operator is no derivative of D.
        if match and token.text not in declared and match[1] not in ("d", "D"):
            subscripts[token] = match
            if len(match[2]) > 1:
                letters.add(match[3])
    result = []
    for token in tokens:
        if token in subscripts and subscripts[token][3] in letters:
            function, repeated, letter = subscripts[token].groups()
            operand = [token._replace(text=function)]
            result += _diff(token, token, operand, token._replace(text=letter), len(repeated))
        else:
            result.append(token)
    return result


def _first_equation(tokens: list[Token]) -> list[Token]:
    return split_at(tokens, TokenKind.COMMA, TokenKind.SEPARATOR)[0]


def _sign(kind: TokenKind, place: Token) -> Token:
    return Token(kind, kind.value, place.start, place.end)


def _diff(first: Token, last: Token, operand: Sequence[Token], variable: Token, order: int) -> list[Token]:
    """Return the tokens of diff(operand, variable, order), for the text from one token to another."""
    comma = _sign(TokenKind.COMMA, variable)
    count = Token(TokenKind.NUMBER, str(order), variable.start, variable.end)
    head = [_sign(TokenKind.DIFF, first), _sign(TokenKind.OPEN_ROUND, first)]
    return [*head, *operand, comma, variable, comma, count, _sign(TokenKind.CLOSE_ROUND, last)]


class _Rewriter:
    def __init__(self, text: str, declared: Collection[str]) -> None:
        self.text = text
        self.declared = declared

    def rewritten(self, tokens: list[Token]) -> list[Token]:
        result: list[Token] = []
        index = 0
        while index < len(tokens):
            token = tokens[index]
            found = None
            if token.kind is TokenKind.POINT:
                found = self.method(tokens, index, result)
            elif token.kind in (TokenKind.NAME, TokenKind.FRACTION, TokenKind.OPEN_ROUND):
                is_argument = token.kind is TokenKind.OPEN_ROUND and self.ends_in_diff(result)
                if not is_argument:
                    found = self.leibniz(tokens, index) or self.by_word(tokens, index)
            if found is None:
                result.append(token)
                index += 1
            else:
                result += found[0]
                index = found[1]
            self.drop_brackets_of_operator(result)
        return result

    @staticmethod
    def ends_in_diff(tokens: list[Token]) -> bool:
        return token_at(tokens, len(tokens) - 1).kind is TokenKind.DIFF

    @staticmethod
    def drop_brackets_of_operator(tokens: list[Token]) -> None:
        """Write d/dx for (d/dx) at the end of the list."""
        if len(tokens) < 3 or tokens[-2].kind is not TokenKind.OPERATOR:
            return
        if tokens[-3].kind in CLOSING and tokens[-1].kind in CLOSERS:
            tokens[-3:] = [tokens[-2]]

    def leibniz(self, tokens: list[Token], index: int) -> Rewritten | None:
        """Recognize dy/dx, (d^2 y)/(dx^2), frac{d y}{d x}, and the operator d/dx."""
        first = tokens[index]
        if first.kind is TokenKind.NAME:
            found = top_at(tokens, index)
            if found is None:
                return None
            top, below = found
        else:
            opening = index + 1 if first.kind is TokenKind.FRACTION else index
            if token_at(tokens, opening).kind not in CLOSING:
                return None
            content = inside(tokens, opening)
            below = opening + len(content) + 2
            if first.kind is not TokenKind.FRACTION and token_at(tokens, below).kind is not TokenKind.SLASH:
                return None
            whole = top_in_brackets(content)
            if whole is None:
                return None
            top = whole
        if first.kind is TokenKind.FRACTION:
            if token_at(tokens, below).kind not in CLOSING:
                return None
            # An exponent after the fraction is not the order.
            end = closing_index(tokens, below) + 1
            bottom = bottom_at(tokens[below:end], 0, top.order)
        elif token_at(tokens, below).kind is TokenKind.SLASH:
            bottom = bottom_at(tokens, below + 1, top.order)
            if bottom is not None:
                end = min(bottom[1], len(tokens))
        else:
            return None
        if bottom is None:
            return None
        return self.quotient(top, bottom[0], first, tokens[end - 1]), end

    def quotient(self, top: Half, bottom: Half, first: Token, last: Token) -> list[Token]:
        (variable,) = bottom.tokens
        if top.order is None or top.order != bottom.order or top.order == 0:
            x = variable.text
            raise error_at(
                self.text,
                first.start,
                f"the orders above and below must be the same number: write d^2y/d{x}^2 for a second derivative, "
                f"(dy/d{x})^2 for a square, or d*{x} for a product with a parameter d",
            )
        factors = self.rewritten(list(top.factors))
        if not top.tokens:
            return [*factors, Token(TokenKind.OPERATOR, variable.text, first.start, last.end, top.order)]
        derivative = _diff(first, last, self.rewritten(top.tokens), variable, top.order)
        if not factors or first.kind is TokenKind.NAME:
            return [*factors, *derivative]
        return [_sign(TokenKind.OPEN_CURLY, first), *factors, *derivative, _sign(TokenKind.CLOSE_CURLY, last)]

    def by_word(self, tokens: list[Token], index: int) -> Rewritten | None:
        """Recognize the D of Maple, Sage and Mathematica, and the words for diff."""
        token = tokens[index]
        if token.text in self.declared:
            return None
        found = self.operator_d(tokens, index)
        if found is not None:
            return found
        opening = token_at(tokens, index + 1).kind
        if is_word(token, *_DIFF_WORDS) and opening in CALL_BRACKETS:
            return [token._replace(kind=TokenKind.DIFF)], index + 1
        if is_word(token, "D", "Dt") and opening in CALL_BRACKETS:
            content = inside(tokens, index + 1)
            is_name = len(content) == 1 and content[0].kind is TokenKind.NAME
            if is_name or outer_indices(content, TokenKind.COMMA):
                return [token._replace(kind=TokenKind.DIFF)], index + 1
        return None

    def operator_d(self, tokens: list[Token], index: int) -> Rewritten | None:
        """Recognize D(y), D(D(y)), (D@@2)(y), D[1, 1](y) and Derivative[2][y], and write y with primes."""
        first = tokens[index]
        order = None
        if is_word(first, "D") and kinds_at(tokens, index + 1, TokenKind.OPEN_SQUARE, TokenKind.NUMBER):
            # Sage counts the arguments from 0, and Maple from 1.
            places = {token.text for token in inside(tokens, index + 1) if token.kind is not TokenKind.COMMA}
            if places in ({"0"}, {"1"}):
                order = len(split_at(inside(tokens, index + 1), TokenKind.COMMA))
            index = closing_index(tokens, index + 1) + 1
        elif is_word(first, "Derivative") and kinds_at(tokens, index + 1, TokenKind.OPEN_SQUARE, TokenKind.NUMBER):
            if token_at(tokens, index + 3).kind is TokenKind.CLOSE_SQUARE:
                order = small_integer(tokens[index + 2])
            index += 4
        elif is_word(first, "D"):
            order = 1
            index += 1
        elif kinds_at(
            tokens,
            index,
            TokenKind.OPEN_ROUND,
            TokenKind.NAME,
            TokenKind.REPEATED,
            TokenKind.NUMBER,
            TokenKind.CLOSE_ROUND,
        ) and is_word(tokens[index + 1], "D"):
            order = small_integer(tokens[index + 3])
            index += 5
        elif first.kind is TokenKind.OPEN_ROUND:
            return self.operator_d_in_brackets(tokens, index)
        if token_at(tokens, index).kind is TokenKind.APPLY:
            index += 1
        if order is None or token_at(tokens, index).kind not in CALL_BRACKETS:
            return None
        content = inside(tokens, index)
        end = index + len(content) + 2
        if content and not (len(content) == 1 and content[0].kind is TokenKind.NAME):
            inner = self.operator_d(content, 0)
            if inner is None or inner[1] != len(content):
                return None
            content = inner[0]
            order += content[1].order
        if not content:
            return None
        last = tokens[end - 1]
        primes = Token(TokenKind.PRIMES, "'" * order, last.start, last.end, order)
        return [content[0]._replace(start=first.start), primes], end

    def operator_d_in_brackets(self, tokens: list[Token], index: int) -> Rewritten | None:
        """Maple prints (D(y))(x)."""
        if not is_word(token_at(tokens, index + 1), "D") and not is_word(token_at(tokens, index + 2), "D"):
            return None
        inner = self.operator_d(tokens, index + 1)
        if inner is None or not kinds_at(tokens, inner[1], TokenKind.CLOSE_ROUND, TokenKind.OPEN_ROUND):
            return None
        name, primes = inner[0]
        return [name, primes._replace(end=tokens[inner[1]].end)], inner[1] + 1

    def method(self, tokens: list[Token], index: int, result: list[Token]) -> Rewritten | None:
        """Write diff(f, x) for f.diff(x), and Subs(f, x, 0) for f.subs(x, 0). This takes f off the result."""
        word = token_at(tokens, index + 1)
        if not is_word(word, "diff", "derivative", "subs") or not kinds_at(tokens, index + 2, TokenKind.OPEN_ROUND):
            return None
        start = _start_of_last_call(result)
        if start is None:
            return None
        operand = result[start:]
        del result[start:]
        arguments = self.rewritten(inside(tokens, index + 2))
        if arguments:
            arguments.insert(0, _sign(TokenKind.COMMA, word))
        if word.text == "subs":
            head = operand[0]._replace(kind=TokenKind.NAME, text="Subs")
        else:
            head = _sign(TokenKind.DIFF, operand[0])
        end = closing_index(tokens, index + 2)
        return [head, _sign(TokenKind.OPEN_ROUND, operand[0]), *operand, *arguments, tokens[end]], end + 1


def _start_of_last_call(tokens: list[Token]) -> int | None:
    """Return where the name, the bracket or the call starts with which a list ends."""
    level = 0
    for index in range(len(tokens) - 1, -1, -1):
        kind = tokens[index].kind
        if kind in CLOSERS:
            level += 1
        elif kind in CLOSING:
            level -= 1
        if level > 0:
            continue
        if kind is TokenKind.NAME:
            return index
        if level < 0 or kind is not TokenKind.OPEN_ROUND:
            return None
        if token_at(tokens, index - 1).kind in (TokenKind.NAME, TokenKind.DIFF):
            return index - 1
        return index
    return None
