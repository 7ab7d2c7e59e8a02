"""
Whose notation a text is in. This is decided first, because the systems disagree about brackets and about letters.

EXAMPLES::

    sage: from sage_aode.reading.source import source_of
    sage: [source_of(text).dialect.name for text in ("y' = 2y", "y'[x] == 2 y[x]", "diff(y(x), x) = 2*y(x)")]
    ['PLAIN', 'MATHEMATICA', 'MAPLE_OR_SAGE']
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum, auto

from .function_names import function_named, is_function_word
from .tokens import CALL_BRACKETS, CLOSERS, Token, TokenKind, inside, is_word, kinds_at, lone_argument, token_at


class Dialect(Enum):
    """The notations that need telling apart."""

    # What a person types.
    PLAIN = auto()
    # Square brackets hold arguments, round ones only group, and a space is a product.
    MATHEMATICA = auto()
    # Every product has its star. Maxima's text is among these.
    MAPLE_OR_SAGE = auto()
    # The same, and E is Euler's number.
    SYMPY = auto()
    # What a person writes in LaTeX: letters side by side are a product.
    LATEX = auto()
    # The LaTeX that these two print marks arguments, and has i for the imaginary unit.
    SYMPY_LATEX = auto()
    SAGE_LATEX = auto()


WITH_STARS = (Dialect.MAPLE_OR_SAGE, Dialect.SYMPY)
PRINTED_LATEX = (Dialect.SYMPY_LATEX, Dialect.SAGE_LATEX)
BY_HAND = (Dialect.PLAIN, Dialect.LATEX)
WITH_CAPITAL_E = (Dialect.MATHEMATICA, Dialect.SYMPY)

# SymPy prints y{\left(x \right)}, and Sage \frac{\partial}{\partial x}y\left(x\right), with just these spaces.
_SYMPY_CALL = re.compile(r"[A-Za-z}]\{\\left\(\\?[A-Za-z]+(?:_\{\w+\})? \\right\)\}")
_SAGE_DERIVATIVE = re.compile(
    r"\\frac\{\\partial(?:\}\{\\partial [^ ]{1,40}?\}|\^\{[0-9]+\}\}\{\(\\partial [^ ]{1,40}?\)\^\{[0-9]+\}\})"
    r"(?:\\?[A-Za-z]+(?:_\{\w+\})?|\{\\rm \w+\})\\left\("
)
_AFTER_HEADS = (*CALL_BRACKETS, TokenKind.PRIMES, TokenKind.REPEATED)
_LATEX_COMMAND = re.compile(r"\\(?!\[[A-Z][A-Za-z]+\])")


def dialect_of_latex(text: str) -> Dialect | None:
    """Return the dialect of a text in LaTeX, and None for any other text."""
    if not _LATEX_COMMAND.search(text) and not text.lstrip().startswith("$"):
        return None
    if _SYMPY_CALL.search(text):
        return Dialect.SYMPY_LATEX
    if _SAGE_DERIVATIVE.search(text):
        return Dialect.SAGE_LATEX
    return Dialect.LATEX


def dialect_of_tokens(tokens: Sequence[Token]) -> Dialect:
    """Return the dialect of a text that is not in LaTeX."""
    # Every system is known by some name with a bracket, primes or @@ after it.
    names = []
    for index, (token, following) in enumerate(zip(tokens, tokens[1:])):
        if following.kind in _AFTER_HEADS and token.kind is TokenKind.NAME:
            names.append(index)
    if any(_is_mathematicas_call(tokens, index) for index in names):
        return Dialect.MATHEMATICA
    if _has_product_without_star(tokens):
        return Dialect.PLAIN
    if any(_is_sympys_call(tokens, index) for index in names):
        return Dialect.SYMPY
    if any(_is_derivative_of_call(tokens, index) for index in names):
        return Dialect.MAPLE_OR_SAGE
    return Dialect.PLAIN


def _is_mathematicas_call(tokens: Sequence[Token], index: int) -> bool:
    """Recognize y'[x], y'[0], y[x], D[y, x], C[1] and Sin[...]."""
    word = tokens[index].text
    if kinds_at(tokens, index + 1, TokenKind.PRIMES, TokenKind.OPEN_SQUARE):
        return token_at(tokens, index + 4).kind is TokenKind.CLOSE_SQUARE
    if token_at(tokens, index + 1).kind is not TokenKind.OPEN_SQUARE:
        return False
    if word == "D":
        return token_at(tokens, index + 2).kind is not TokenKind.NUMBER
    if word == "Derivative" or (word[0].isupper() and is_function_word(word)):
        return True
    argument = lone_argument(tokens, index + 1)
    return argument is not None and argument[0].text in ("x", "t") and function_named(word) is None


def _is_sympys_call(tokens: Sequence[Token], index: int) -> bool:
    if token_at(tokens, index + 1).kind is not TokenKind.OPEN_ROUND:
        return False
    if is_word(tokens[index], "diff"):
        return token_at(tokens, index - 1).kind is TokenKind.POINT
    return is_word(tokens[index], "Derivative", "Eq")


def _is_derivative_of_call(tokens: Sequence[Token], index: int) -> bool:
    """Recognize diff(y(x), ...) and the operator D of Maple and Sage."""
    if is_word(tokens[index], "diff", "Diff", "derivative") and kinds_at(tokens, index + 1, TokenKind.OPEN_ROUND):
        content = inside(tokens, index + 1)
        for position, token in enumerate(content):
            is_name = token.kind is TokenKind.NAME and function_named(token.text) is None
            if is_name and lone_argument(content, position + 1) is not None:
                return True
    if is_word(tokens[index], "D"):
        following = token_at(tokens, index + 1).kind
        return following in (TokenKind.REPEATED, TokenKind.OPEN_SQUARE) or lone_argument(tokens, index + 1) is not None
    return False


def _has_product_without_star(tokens: Sequence[Token]) -> bool:
    """Recognize 2x, x y and (x + 1)y. A bracket after a name or after a bracket may hold an argument."""
    for before, token in zip(tokens, tokens[1:]):
        if token.kind is TokenKind.NAME and before.kind in (TokenKind.NUMBER, TokenKind.NAME, *CLOSERS):
            return True
        if token.kind is TokenKind.OPEN_ROUND and before.kind is TokenKind.NUMBER:
            return True
    return False
