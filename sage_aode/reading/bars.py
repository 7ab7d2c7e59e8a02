"""
The bars of an absolute value, paired into brackets.

A bar after a term closes the last open bar in its bracket, and any other bar opens. Between inequalities, SymPy's |
and Mathematica's || mean "or".
"""

from __future__ import annotations

from dataclasses import dataclass, field

from . import limits
from .errors import error_at
from .function_names import needs_no_brackets
from .tokens import CLOSERS, CLOSING, MARKS, Token, TokenKind, token_at

_ENDS_OF_TERMS = (TokenKind.NUMBER, TokenKind.NAME, TokenKind.SUPERSCRIPT, *MARKS, *CLOSERS)
_UNPAIRED = "it is not clear which bars belong together: write abs(...)"


@dataclass
class _Bracket:
    """What has been seen in a bracket so far."""

    open_bars: list[Token] = field(default_factory=list)
    has_relation: bool = False


def with_paired_bars(text: str, tokens: list[Token]) -> list[Token]:
    """
    Return the tokens with a head and round brackets for each pair of bars.

    EXAMPLES::

        sage: from sage_aode.reading.source import source_of
        sage: "".join(token.text for token in source_of("y|y| + ||x| - 1|").tokens)
        'y|(y)+|(|(x)-1)'
    """
    if "|" not in text:
        return tokens
    result: list[Token] = []
    brackets = [_Bracket()]
    for index, token in enumerate(tokens):
        bracket = brackets[-1]
        if token.kind is TokenKind.BAR:
            result += _bar(text, token, result, token_at(tokens, index + 1), bracket)
            continue
        if token.kind in CLOSING:
            brackets.append(_Bracket())
        elif token.kind in CLOSERS:
            _check_closed(text, brackets.pop())
            brackets[-1].has_relation |= bracket.has_relation
        elif token.kind is TokenKind.RELATION:
            _check_closed(text, bracket)
            bracket.has_relation = True
        elif token.kind in (TokenKind.COMMA, TokenKind.SEPARATOR, TokenKind.EQUALS):
            _check_closed(text, bracket)
            bracket.has_relation = token.kind is TokenKind.EQUALS and len(brackets) > 1
        result.append(token)
    _check_closed(text, brackets[0])
    return result


def _bar(text: str, bar: Token, done: list[Token], following: Token, bracket: _Bracket) -> list[Token]:
    """Return the tokens that a bar stands for."""
    before = token_at(done, len(done) - 1)
    is_after_term = before.kind in _ENDS_OF_TERMS and not needs_no_brackets(before.text)
    if before.kind is TokenKind.LOGIC and before.text == "or" and text[before.start : bar.end] == "||":
        return []
    if is_after_term and bracket.open_bars:
        bracket.open_bars.pop()
        return [bar._replace(kind=TokenKind.CLOSE_ROUND, text=")")]
    if is_after_term and bracket.has_relation and _is_or(text, before, bar, following):
        return [bar._replace(kind=TokenKind.LOGIC, text="or")]
    if is_after_term and following.kind in (TokenKind.PLUS, TokenKind.MINUS) and _has_bar(done):
        # The third bar of |2|x| - 1| does not open.
        raise error_at(text, bar.start, _UNPAIRED)
    bracket.open_bars.append(bar)
    if len(bracket.open_bars) > limits.MAX_NESTING:
        raise limits.refuse("the nesting of brackets", limits.MAX_NESTING)
    return [bar, bar._replace(kind=TokenKind.OPEN_ROUND, text="(")]


def _is_or(text: str, before: Token, bar: Token, following: Token) -> bool:
    """Recognize a < b || c < d, and (a < b) | (c < d) with a space after the bar or a bracket on each side."""
    if text.startswith(("||", "| "), bar.start) and (before.kind in CLOSERS or following.kind is TokenKind.BAR):
        return True
    return before.kind in CLOSERS and following.kind in CLOSING


def _has_bar(tokens: list[Token]) -> bool:
    return any(token.kind is TokenKind.BAR for token in tokens)


def _check_closed(text: str, bracket: _Bracket) -> None:
    if bracket.open_bars:
        raise error_at(text, bracket.open_bars[-1].start, _UNPAIRED)
