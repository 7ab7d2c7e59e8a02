"""The equations of an autonomous system in a text, such as R' = R - R*F, F' = R*F - F."""

from __future__ import annotations

from typing import Any, NamedTuple

from .source import Source, source_of, statements
from .tokens import MARKS, TokenKind, inside, is_one_bracket, lone_argument, outer_indices, split_at, token_at


class Rate(NamedTuple):
    """The derivative of an unknown, by the time if the equation names that, equals the right side."""

    unknown: str
    time: str | None
    side: Any


def rates_in(text: str) -> list[Rate]:
    """
    Return the equations of a text. Each has a first derivative alone on its left.

    EXAMPLES::

        sage: from sage_aode.reading.systems import rates_in
        sage: rates_in("dx/dt = y, y' = -x")
        [Rate(unknown='x', time='t', side='y'), Rate(unknown='y', time=None, side='-x')]
    """
    return [_rate(source) for source in statements(source_of(text))]


def _rate(source: Source) -> Rate:
    equals = outer_indices(source.tokens, TokenKind.EQUALS)
    found = None
    if len(equals) == 1:
        found = _first_derivative(source._replace(tokens=source.tokens[: equals[0]]))
    if found is None:
        raise ValueError(
            f'an equation of a system has one first derivative on its left, as in "x\' = y", unlike {source.shown()}'
        )
    return Rate(*found, source._replace(tokens=source.tokens[equals[0] + 1 :]).shown())


def _first_derivative(left: Source) -> tuple[str, str | None] | None:
    """Recognize x', x'(t), diff(x, t) or d/dt x, and return the unknown and the time."""
    tokens = left.tokens
    if is_one_bracket(tokens):
        tokens = inside(tokens, 0)
    first, second = token_at(tokens, 0), token_at(tokens, 1)
    time = None
    if first.kind is TokenKind.NAME and second.kind in MARKS and second.order == 1:
        operand = [first, *tokens[2:]]
        if second.kind is TokenKind.DOTS:
            time = "t"
    elif first.kind is TokenKind.OPERATOR and first.order == 1:
        operand = tokens[1:]
        time = first.text
    elif first.kind is TokenKind.DIFF and is_one_bracket(tokens[1:]):
        operand, *others = split_at(inside(tokens, 1), TokenKind.COMMA)
        words = ["".join(token.text for token in other) for other in others]
        if not words or not words[0].isidentifier() or words[1:] not in ([], ["1"]):
            return None
        time = words[0]
    else:
        return None
    argument = lone_argument(operand, 1)
    if argument is not None and argument[1] == len(operand):
        time = argument[0].text
    elif len(operand) != 1:
        return None
    if operand[0].kind is not TokenKind.NAME:
        return None
    return operand[0].text, time
