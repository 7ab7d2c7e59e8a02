"""The signs of Unicode, LaTeX, Maxima and Mathematica, rewritten as plain text. Nothing here evaluates anything."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection

from . import limits
from .dialects import dialect_of_latex
from .latex import plain_index, plain_latex
from .tokens import DOT, TokenKind

_COMBINING_DOTS = {"\u0307": 1, "\u0308": 2, "\u20db": 3}
_DOTTED_LETTER = re.compile(f"([A-Za-zΑ-ω])([{''.join(_COMBINING_DOTS)}])")
# Italic and variant letters, as they are copied from a typeset page.
_VARIANT_LETTER = re.compile("[\U0001d400-\U0001d7ffℎϕϵϑϱµⅆ]")
_SIGNS = {"∞": " oo ", "ℏ": " h_bar ", "ħ": " h_bar ", "ⅇ": " exp(1)", "ⅈ": " I ", "∣": "|"}
_RAISED_ORDER = re.compile("⁽([¹²³⁴⁵⁶⁷⁸⁹])⁾")
_MAXIMA_CONSTANTS = {"e": "exp(1)", "pi": "pi", "i": "I"}
_MATHEMATICA_SIGNS = {
    "LessEqual": "<=",
    "GreaterEqual": ">=",
    "Pi": "Pi",
    "Infinity": "oo",
    "Prime": "'",
    "ExponentialE": "E",
    "ImaginaryI": "I",
}
# Sage, Maple and Maxima have such names for the constants in their solutions.
_FOREIGN_CONSTANT = re.compile(r"(?<![\w}])(?:_([CK][0-9]*)|%([ck][0-9]*))(?!\w)")
_PRINTED_BRANCH = re.compile(
    r"\b(\w{1,64})\|-->([^|;]{1,2000}?) on ([(\[])([^,|]{1,200}), ([^,|]{1,200}?)([)\]])(,|; \1(?=\)))"
)
_MODULE = re.compile(r"\b(?:sympy|sp|sym|numpy|np|math)\.(?=[A-Za-z])")
_INDEX_IN_BRACES = re.compile(r"_\{([^{}]{1,64})\}(?=(\w?))")
_EVALUATION_BAR = re.compile(r"\|_\{([^{}=]{1,64}=[^{}]{1,200})\}")
_INDEX_AFTER_MARKS = re.compile(rf"(?<=[A-Za-z])(['{DOT}]+)(_[A-Za-z0-9]+)")
_PARTIAL_WITH_INDEX = re.compile(r"∂_\{?(([A-Za-z])\2*|[a-z]{2,8})\b\}?(?:\^\{?([0-9])\}?)?")
_ORDER_IN_BRACES = re.compile(r"(?<=[A-Za-df-zΑ-ω])\s?\^\{\(\s*([0-9]{1,2})\s*\)\}")
_ROMAN_FOUR = re.compile(r"(?<=[A-Za-df-z])\^(?:\{\(?|\()\s*(?:i\s*v|I\s*V)\s*(?:\)?\}|\))")


def plain_notation(text: str, declared: Collection[str] = ()) -> str:
    r"""
    Return the text in the notation that is split into tokens. The ``declared`` names stay whole in LaTeX.

    EXAMPLES::

        sage: from sage_aode.reading.notation import plain_notation
        sage: plain_notation(r"y^{(4)} = \[Alpha] %pi y")
        "y'''' = alpha pi y"
    """
    if len(text) > limits.MAX_CHARACTERS:
        raise limits.refuse("the number of characters", limits.MAX_CHARACTERS)
    if not text.isascii():
        text = _plain_unicode(text)
    dialect = dialect_of_latex(text)
    if dialect is not None:
        text = plain_latex(text, dialect, declared)
    text = _plain_sage(text)
    text = _plain_mathematica(text)
    text = _plain_maxima(text)
    text = _plain_maple(text)
    text = _PARTIAL_WITH_INDEX.sub(_partial_operator, text).replace("∂", " d ")
    text = _FOREIGN_CONSTANT.sub(lambda match: foreign_constant(match[1] or match[2]), text)
    text = _MODULE.sub("", text)
    text = _EVALUATION_BAR.sub(rf"{TokenKind.APPLY.value}(\1)", text)
    text = _INDEX_IN_BRACES.sub(_plain_index, text)
    text = _INDEX_AFTER_MARKS.sub(r"\2\1", text)
    # An order in brackets, as in y^(4), is a power; in LaTeX's braces it is a derivative.
    text = _ORDER_IN_BRACES.sub(lambda match: "'" * int(match[1]), text)
    return _ROMAN_FOUR.sub("''''", text)


def foreign_constant(stem: str) -> str:
    """Return our name for another system's constant _C or %c, which is not the user's parameter C or c."""
    return f"{stem}_arbitrary"


def _plain_index(match: re.Match[str]) -> str:
    """Write a_1 x for a_{1}x."""
    index = plain_index(match.string, match.start(), match[1])
    if match[2]:
        return f"_{index} "
    return f"_{index}"


def _plain_unicode(text: str) -> str:
    text = _VARIANT_LETTER.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub("log(?=[₀-₉])", "log_", text)
    text = unicodedata.normalize("NFD", text)
    text = _DOTTED_LETTER.sub(lambda match: " " + match[1] + DOT * _COMBINING_DOTS[match[2]], text)
    text = unicodedata.normalize("NFC", text)
    text = _RAISED_ORDER.sub(lambda match: "'" * unicodedata.digit(match[1]), text)
    text = re.sub("[¼-¾⅐-⅞]", _vulgar_fraction, text)
    for sign, plain in _SIGNS.items():
        text = text.replace(sign, plain)
    return text


def _vulgar_fraction(match: re.Match[str]) -> str:
    top, bottom = unicodedata.normalize("NFKC", match[0]).split("⁄")
    return f" frac{{{top}}}{{{bottom}}}"


def _plain_sage(text: str) -> str:
    """Write pairs for the branches that Sage prints as piecewise(x|-->1 on (0, 1], x|-->x on (1, 2); x)."""
    if "|-->" not in text:
        return text
    return _PRINTED_BRANCH.sub(_pair_for_branch, text)


def _pair_for_branch(match: re.Match[str]) -> str:
    x, value, opening, lower, upper, closing, ending = match.groups()
    relations = {"(": "<", ")": "<", "[": "<=", "]": "<="}
    pair = f"({value}, {lower} {relations[opening]} {x} {relations[closing]} {upper})"
    return pair + ("," if ending == "," else "")


def _plain_mathematica(text: str) -> str:
    text = re.sub(r"\\\[([A-Za-z]+)\]", _mathematica_sign, text)
    return re.sub(r"Subscript\[\s*([A-Za-z]+)\s*,\s*([A-Za-z0-9]+)\s*\]", r"\1_\2", text)


def _mathematica_sign(match: re.Match[str]) -> str:
    name = match[1]
    if name in _MATHEMATICA_SIGNS:
        return _MATHEMATICA_SIGNS[name]
    if name.startswith("Capital"):
        return name.removeprefix("Capital")
    return name.removeprefix("Curly").lower()


def _partial_operator(match: re.Match[str]) -> str:
    """Write d^2/dx^2 for ∂_x^2 and for ∂_xx."""
    index, repeated_letter, exponent = match.groups()
    order = int(exponent or 1)
    if repeated_letter is not None:
        order *= len(index)
        index = repeated_letter
    return f" d^{order}/d{index}^{order} "


def _plain_maple(text: str) -> str:
    """Drop the name and the colon of ode := ...:, and write the range t = 0..x as three arguments."""
    if ":" in text:
        text = re.sub(r"^\s*\w+\s*:=", "", text).rstrip().removesuffix(":")
    if ".." in text:
        text = re.sub(r",\s*(\w+)\s*=([^=,]{1,100}?)\.\.", r", \1, \2, ", text)
    return text


def _plain_maxima(text: str) -> str:
    text = re.sub(r"%(e|pi|i)\b", lambda match: _MAXIMA_CONSTANTS[match[1]], text)
    # The quote that keeps Maxima from evaluating a derivative is no prime.
    return re.sub(r"(?<![\w')\]])'(?=diff\s*\()", "", text)
