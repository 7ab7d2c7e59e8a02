"""Braces that only group are invisible in print. Editors of formulas set many, as in {{d}^{2}}{y}/d{{x}^{2}}."""

from __future__ import annotations

from .function_names import is_function_word
from .letters import is_single
from .tokens import EXPONENT_STARTS, MARKS, Token, TokenKind, is_one_bracket, token_at


def without_needless_braces(tokens: list[Token]) -> list[Token]:
    """
    Drop the braces around a name, a power of a name or a round bracket, unless they hold an argument or an exponent.

    Of double braces, one pair stays.

    EXAMPLES::

        sage: from sage_aode.reading.braces import without_needless_braces
        sage: from sage_aode.reading.tokens import tokenize
        sage: "".join(token.text for token in without_needless_braces(tokenize("{{y}^{2}}(x) + sin{x}^2")))
        'y^{2}(x)+sin{x}^2'
    """
    result: list[Token] = []
    openings: list[tuple[int, bool]] = []
    # Whether a brace here would start an exponent, a part of a fraction, or the argument of a function.
    awaits_operand = False
    for index, token in enumerate(tokens):
        if token.kind is TokenKind.OPEN_CURLY:
            openings.append((len(result), awaits_operand))
            awaits_operand = False
        elif token.kind is TokenKind.CLOSE_CURLY:
            start, is_operand = openings.pop()
            content = result[start + 1 :]
            if not is_operand and _needs_no_braces(content, token_at(tokens, index + 1)):
                result[start:] = _in_place_of_braces(content, result[start], token)
                awaits_operand = _takes_operand(content[0])
                continue
            if token_at(content, 0).kind is TokenKind.OPEN_CURLY and is_one_bracket(content):
                result[start + 1 :] = content[1:-1]
            awaits_operand = _has_second_operand(result, start)
        else:
            awaits_operand = _takes_operand(token) or _ends_power_of_function(result, len(result))
        result.append(token)
    return result


def _in_place_of_braces(content: list[Token], opening: Token, closing: Token) -> list[Token]:
    """Widen the tokens, so that no gap opens between a name and the bracket after it."""
    if content[0].kind is TokenKind.OPEN_ROUND:
        content[0] = content[0]._replace(start=opening.start)
    content[-1] = content[-1]._replace(end=closing.end)
    return content


def _takes_operand(token: Token) -> bool:
    if token.kind is TokenKind.NAME:
        return not is_single(token.text) and is_function_word(token.text)
    return token.kind in (TokenKind.CARET, TokenKind.FRACTION, TokenKind.RADICAL)


def _ends_power_of_function(tokens: list[Token], exponent: int) -> bool:
    """Tell whether the exponent at an index is that of sin^2."""
    return token_at(tokens, exponent - 1).kind is TokenKind.CARET and _takes_operand(token_at(tokens, exponent - 2))


def _has_second_operand(tokens: list[Token], opening: int) -> bool:
    """Tell whether the braces at an index are a numerator, or the exponent of a function."""
    return token_at(tokens, opening - 1).kind is TokenKind.FRACTION or _ends_power_of_function(tokens, opening)


def _needs_no_braces(content: list[Token], following: Token) -> bool:
    first = token_at(content, 0)
    if first.kind is TokenKind.OPEN_ROUND:
        return is_one_bracket(content)
    if first.kind is not TokenKind.NAME or not (is_single(first.text) or is_function_word(first.text)):
        return False
    if all(token.kind in MARKS for token in content[1:]):
        return True
    is_power = content[1].kind is TokenKind.CARET and is_one_bracket(content[2:])
    return is_power and following.kind not in (*EXPONENT_STARTS, *MARKS)
