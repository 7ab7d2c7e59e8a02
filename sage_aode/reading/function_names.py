"""Which words are the names of functions. The registry of functions has the names in each notation."""

from __future__ import annotations

import re
from functools import cache

from ..functions.kind import Function, Notation
from ..functions.registry import function_named as registered
from ..functions.registry import known_names

SQUARE_ROOTS = ("sqrt", "Sqrt", "SQRT")
PIECEWISE = ("Piecewise", "piecewise")
MAXIMA = ("max", "Max", "max_symbolic")
MINIMA = ("min", "Min", "min_symbolic")
# Functions that people and other systems often have in an equation, and that no differential field here holds.
LACKING = frozenset(
    "floor Floor ceil ceiling Ceiling Re Im re im conjugate Conjugate csgn factorial binomial Zeta "  # noqa: SIM905
    "log_integral log_gamma".split()  # noqa: SIM905
)
# More such functions, and spellings of other countries. These are also written without a bracket.
LACKING_PREFIXES = frozenset(
    "floor ceil sinc tg ctg cotg arctg arcctg arccotg arcsec arccsc arcsech arccsch arc sen lg sh ch".split()  # noqa: SIM905
)
_SYNONYMS = {"RealAbs": "Abs", "RealSign": "Sign", "abs_symbolic": "abs", "Sgn": "sgn"}
_LOGARITHM_WITH_BASE = re.compile(r"[Ll]og(?:_([A-Za-z0-9]+)|([0-9]+))")
# A shorter name, such as Bi or th, is a function only before a bracket.
_SHORTEST_WITHOUT_BRACKETS = 3


def function_named(word: str, notation: Notation | None = None) -> Function | None:
    """
    Return the function that a word names. Where the systems disagree, the ``notation`` decides.

    EXAMPLES::

        sage: from sage_aode.reading.function_names import function_named
        sage: function_named("BesselJ"), function_named("LN"), function_named("Acos")
        (bessel_J, log, None)
    """
    for candidate in (notation, None, Notation.MAPLE):
        function = registered(_SYNONYMS.get(word, word), candidate)
        if function is not None:
            return function
    # An elementary function may have capitals anywhere. But Acos(t) is rather an amplitude times a cosine.
    function = registered(word.lower())
    if function is None or not function.is_elementary or re.fullmatch("A(?!rc)[a-z]+", word):
        return None
    return function


def base_of_logarithm(word: str) -> str | None:
    """Return the base in a word such as log_2, log_a or log10."""
    match = _LOGARITHM_WITH_BASE.fullmatch(word)
    if match is None or word in LACKING:
        return None
    return match[1] or match[2]


def is_function_word(word: str) -> bool:
    """Tell whether a word before a bracket is a function that is read."""
    if word in (*SQUARE_ROOTS, *PIECEWISE, *MAXIMA, *MINIMA):
        return True
    return function_named(word) is not None or base_of_logarithm(word) is not None


def needs_no_brackets(word: str) -> bool:
    """Tell whether a word is a function even with no bracket after it, as in sin x."""
    if word in (*SQUARE_ROOTS, "ln", "Ln", "erf", "sgn") or word.startswith("log_") and base_of_logarithm(word):
        return True
    function = function_named(word)
    return function is not None and function.is_elementary and len(word) >= _SHORTEST_WITHOUT_BRACKETS


@cache
def glued_names() -> tuple[str, ...]:
    """Return the names that are recognized inside a word such as xsinx, the longest first."""
    names = [name for name in ("sqrt", *known_names()) if name.islower() and needs_no_brackets(name)]
    return tuple(sorted(names, key=len, reverse=True))
