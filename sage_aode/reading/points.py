"""The point of a condition that is given in words, as in y = 1 and y' = 0 when x = 2."""

from __future__ import annotations

from .tokens import MARKS, Token, TokenKind, inside, is_word, kinds_at, outer_indices, token_at


def with_points_in_brackets(text: str, statements: list[list[Token]]) -> list[list[Token]]:
    """
    Write y(x = 2) = 1 for y = 1 when x = 2. The point also belongs to such values before it that "and" joins to this.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y'' = y, y = 1 and y' = 0 when x = 2") == ODE("y'' = y, y(2) = 1, y'(2) = 0")
        True
    """
    result = list(statements)
    for last, tokens in enumerate(statements):
        word = _word_before_point(tokens)
        if word is None or not _is_value(tokens):
            continue
        point = tokens[word + 1 :]
        result[last] = _at_point(tokens[:word], point)
        for index in reversed(range(last)):
            between = text[statements[index][-1].end : statements[index + 1][0].start]
            # The first statement may be the equation itself.
            if index == 0 or between.strip() != "and" or not _is_value(result[index]):
                break
            result[index] = _at_point(result[index], point)
    return result


def _word_before_point(tokens: list[Token]) -> int | None:
    for index in outer_indices(tokens, TokenKind.NAME):
        if is_word(tokens[index], "when", "at") and kinds_at(tokens, index + 1, TokenKind.NAME, TokenKind.EQUALS):
            return index
    return None


def _is_value(tokens: list[Token]) -> bool:
    """Tell whether the left side is y, y' or dy/dx."""
    end = 1
    if token_at(tokens, 0).kind is TokenKind.DIFF:
        end = len(inside(tokens, 1)) + 3
    elif token_at(tokens, 1).kind in MARKS:
        end = 2
    return tokens[0].kind in (TokenKind.NAME, TokenKind.DIFF) and token_at(tokens, end).kind is TokenKind.EQUALS


def _at_point(tokens: list[Token], point: list[Token]) -> list[Token]:
    equals = outer_indices(tokens, TokenKind.EQUALS)[0]
    opening = tokens[equals]._replace(kind=TokenKind.OPEN_ROUND, text="(")
    closing = tokens[equals]._replace(kind=TokenKind.CLOSE_ROUND, text=")")
    return [*tokens[:equals], opening, *point, closing, *tokens[equals:]]
