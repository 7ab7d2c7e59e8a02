"""Plain text as a list of tokens, with typographic variants put in plain form."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from . import limits
from .errors import error_at


class TokenKind(Enum):
    """The kinds of tokens. The value of a sign is its plain spelling."""

    NUMBER = "number"
    NAME = "name"
    PRIMES = "primes"
    # The dots of a derivative by the time.
    DOTS = "dots"
    # An exponent in raised digits.
    SUPERSCRIPT = "superscript"
    # The head of diff(y, x), into which all notations with a d are turned.
    DIFF = "diff"
    # An operator such as d/dx. Its text is the variable.
    OPERATOR = "operator"
    # The head of frac{a}{b}, which stands for LaTeX's fraction.
    FRACTION = "frac"
    # A word or a sign between an equation and a condition.
    SEPARATOR = ";"
    # Once bars are paired, this is the head of an absolute value, whose argument follows in round brackets.
    BAR = "|"
    # One of <, <=, >, >= and !=.
    RELATION = "relation"
    # A word such as "or" or True in the condition of a piecewise function.
    LOGIC = "logic"
    END = "end"
    PLUS = "+"
    MINUS = "-"
    TIMES = "*"
    SLASH = "/"
    CARET = "^"
    EQUALS = "="
    COMMA = ","
    # The point of Python's y(x).diff(x).
    POINT = "."
    # The sign of Maple's D@@2.
    REPEATED = "@@"
    RADICAL = "√"
    # Unicode's invisible sign that a function is applied. It marks the brackets that are known to hold an argument.
    APPLY = "\u2061"
    OPEN_ROUND = "("
    CLOSE_ROUND = ")"
    OPEN_SQUARE = "["
    CLOSE_SQUARE = "]"
    OPEN_CURLY = "{"
    CLOSE_CURLY = "}"

    # Kinds are looked up for every token, and the hash of an Enum is computed in Python.
    __hash__ = object.__hash__


class Token(NamedTuple):
    """A piece of the text from ``start`` to ``end``."""

    kind: TokenKind
    text: str
    start: int
    end: int
    # The order of primes, dots or an operator.
    order: int = 0
    # Whether this goes on with the word of the token before, as the y of xy does.
    is_glued: bool = False


CLOSING = {
    TokenKind.OPEN_ROUND: TokenKind.CLOSE_ROUND,
    TokenKind.OPEN_SQUARE: TokenKind.CLOSE_SQUARE,
    TokenKind.OPEN_CURLY: TokenKind.CLOSE_CURLY,
}
CLOSERS = tuple(CLOSING.values())
# The brackets that may hold an argument. Braces only group.
CALL_BRACKETS = (TokenKind.OPEN_ROUND, TokenKind.OPEN_SQUARE)
MARKS = (TokenKind.PRIMES, TokenKind.DOTS)
EXPONENT_STARTS = (TokenKind.CARET, TokenKind.SUPERSCRIPT)
DOT = "˙"

_PRIMES = {"'": 1, "’": 1, "‘": 1, "′": 1, "´": 1, "`": 1, "ʹ": 1, '"': 2, "”": 2, "“": 2, "″": 2, "‴": 3, "⁗": 4}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SIGNS = {
    **{sign: TokenKind(sign) for sign in "+-*/^=,;.()[]{}|√\u2061"},
    **dict.fromkeys("−–—‐‑﹣", TokenKind.MINUS),
    **dict.fromkeys("·×⋅∗∙", TokenKind.TIMES),
    **dict.fromkeys("÷∕⁄", TokenKind.SLASH),
    "**": TokenKind.CARET,
    "==": TokenKind.EQUALS,
    "@@": TokenKind.REPEATED,
    "&&": TokenKind.SEPARATOR,
    "&": TokenKind.SEPARATOR,
    "∧": TokenKind.SEPARATOR,
    "$": TokenKind.COMMA,  # as in Maple's diff(y(x), x$2)
}
_WORDS = {
    "and": TokenKind.SEPARATOR,
    "with": TokenKind.SEPARATOR,
    "where": TokenKind.SEPARATOR,
    "frac": TokenKind.FRACTION,
}
_RELATIONS = {
    **{sign: sign for sign in ("<", "<=", ">", ">=", "!=")},
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys(("≠", "<>"), "!="),
}
_LOGIC = {"∨": "or", "¬": "not", "~": "not", "!": "not"}
_HINTS = {"±": ": solve the equation for each sign apart"}
_TOKEN = re.compile(
    r"(?P<space>[\s\u200b\u2062\ufeff]+)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[A-Za-z][A-Za-z0-9_₀-₉]*|[Α-Ωα-ω](?:_[A-Za-z0-9_]+|[0-9₀-₉]*))"
    rf"|(?P<primes>[{''.join(_PRIMES)}]+)"
    rf"|(?P<dots>{DOT}+)"
    r"|(?P<superscript>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?P<sign>\*\*|==|@@|&&|[<>!]=|<>|.)",
    re.DOTALL,
)
_NO_TOKEN = Token(TokenKind.END, "", 0, 0)


def tokenize(text: str) -> list[Token]:
    """
    Return the tokens, after checking that the brackets match.

    EXAMPLES::

        sage: from sage_aode.reading.tokens import tokenize
        sage: [token.text for token in tokenize("θ″ = −2x²")]
        ['theta', "''", '=', '-', '2', 'x', '2']
    """
    tokens = []
    for match in _TOKEN.finditer(text):
        if match.lastgroup != "space":
            tokens.append(_token(text, match))
        if len(tokens) > limits.MAX_TOKENS:
            raise limits.refuse("the number of names, numbers and signs", limits.MAX_TOKENS)
    _check_brackets(text, tokens)
    return tokens


def _token(text: str, match: re.Match[str]) -> Token:
    word = match.group()
    start, end = match.span()
    if word in _SIGNS:
        kind = _SIGNS[word]
        return Token(kind, kind.value, start, end)
    if word in _RELATIONS:
        return Token(TokenKind.RELATION, _RELATIONS[word], start, end)
    if word in _LOGIC:
        return Token(TokenKind.LOGIC, _LOGIC[word], start, end)
    if match.lastgroup == "number":
        return Token(TokenKind.NUMBER, word, start, end)
    if match.lastgroup == "name":
        word = _latin(word)
        if word.endswith("_") or not word.isidentifier():
            raise error_at(text, start, f"the name {word} must end in a letter or a digit")
        return Token(_WORDS.get(word, TokenKind.NAME), word, start, end)
    if match.lastgroup == "primes":
        order = sum(_PRIMES[mark] for mark in word)
        return Token(TokenKind.PRIMES, "'" * order, start, end, order)
    if match.lastgroup == "dots":
        return Token(TokenKind.DOTS, word, start, end, len(word))
    if match.lastgroup == "superscript":
        return Token(TokenKind.SUPERSCRIPT, word.translate(_SUPERSCRIPTS), start, end)
    raise error_at(text, start, f"unexpected character {word!r}{_HINTS.get(word, '')}")


def _latin(name: str) -> str:
    """Spell out a Greek letter."""
    name = name.translate(_SUBSCRIPTS)
    if name.isascii():
        return name
    *words, letter = unicodedata.name(name[0], "? ?").replace("LAMDA", "LAMBDA").split()
    if "CAPITAL" in words:
        return letter.capitalize() + name[1:]
    return letter.lower() + name[1:]


def _check_brackets(text: str, tokens: Sequence[Token]) -> None:
    opened: list[Token] = []
    for token in tokens:
        if token.kind in CLOSING:
            opened.append(token)
            if len(opened) > limits.MAX_NESTING:
                raise limits.refuse("the nesting of brackets", limits.MAX_NESTING)
        elif token.kind in CLOSERS and (not opened or CLOSING[opened.pop().kind] is not token.kind):
            raise error_at(text, token.start, f"unbalanced bracket: this {token.text!r} closes nothing")
    if opened:
        raise error_at(text, opened[-1].start, f"unbalanced bracket: this {opened[-1].text!r} is never closed")


def token_at(tokens: Sequence[Token], index: int) -> Token:
    """Return a token, or an END token outside the list."""
    if 0 <= index < len(tokens):
        return tokens[index]
    return _NO_TOKEN


def kinds_at(tokens: Sequence[Token], index: int, *kinds: TokenKind) -> bool:
    """Tell whether tokens of these kinds follow each other from an index on."""
    for kind in kinds:
        if token_at(tokens, index).kind is not kind:
            return False
        index += 1
    return True


def is_word(token: Token, *words: str | None) -> bool:
    """Tell whether a token is one of some names."""
    return token.kind is TokenKind.NAME and token.text in words


def closing_index(tokens: Sequence[Token], opening: int) -> int:
    """Return the index of the bracket that closes another."""
    level = 0
    for index in range(opening, len(tokens)):
        if tokens[index].kind in CLOSING:
            level += 1
        elif tokens[index].kind in CLOSERS:
            level -= 1
        if level == 0:
            return index
    raise AssertionError("the brackets were checked")


def inside(tokens: Sequence[Token], opening: int) -> list[Token]:
    """Return the tokens between a bracket and the one that closes it."""
    return list(tokens[opening + 1 : closing_index(tokens, opening)])


def is_one_bracket(tokens: Sequence[Token]) -> bool:
    """Tell whether the first token is a bracket that the last one closes."""
    return token_at(tokens, 0).kind in CLOSING and closing_index(tokens, 0) == len(tokens) - 1


def outer_indices(tokens: Sequence[Token], *kinds: TokenKind) -> list[int]:
    """Return the indices of the tokens of some kinds that are outside all brackets."""
    found = []
    level = 0
    for index, token in enumerate(tokens):
        if token.kind in CLOSING:
            level += 1
        elif token.kind in CLOSERS:
            level -= 1
        elif level == 0 and token.kind in kinds:
            found.append(index)
    return found


def split_at(tokens: Sequence[Token], *kinds: TokenKind) -> list[list[Token]]:
    """Split at the tokens of some kinds that are outside all brackets."""
    parts = []
    start = 0
    for index in outer_indices(tokens, *kinds):
        parts.append(list(tokens[start:index]))
        start = index + 1
    parts.append(list(tokens[start:]))
    return parts


def is_sum(tokens: Sequence[Token]) -> bool:
    """Tell whether there is a plus or a minus between two terms, outside all brackets."""
    for index in outer_indices(tokens, TokenKind.PLUS, TokenKind.MINUS):
        if index > 0 and tokens[index - 1].kind not in (TokenKind.TIMES, TokenKind.SLASH, TokenKind.CARET):
            return True
    return False


def lone_argument(tokens: Sequence[Token], index: int) -> tuple[Token, int] | None:
    """Recognize one name in brackets, as in y(x) or y[x]. Return it, and the index after the brackets."""
    if token_at(tokens, index).kind is TokenKind.APPLY:
        index += 1
    opening = token_at(tokens, index).kind
    if opening in CALL_BRACKETS and kinds_at(tokens, index + 1, TokenKind.NAME, CLOSING[opening]):
        return tokens[index + 1], index + 3
    return None
