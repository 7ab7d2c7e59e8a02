"""
The special functions that SymPy and Sage print in LaTeX as single letters, such as J_{0} and W.

Both print the bracket of such a function otherwise than that of a user's function or of a factor.
"""

from __future__ import annotations

import re

from .dialects import Dialect
from .tokens import TokenKind

_GROUP = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
_BESSEL = rf"(?<![A-Za-z\\])([JYIK])_{_GROUP}"
_SYMPY = (
    (rf"(?<![A-Za-z\\])([JYIK])\^{_GROUP}_{_GROUP}\\left\(", r"\\operatorname{Bessel\1}^{\2}\\left(\3, "),
    (rf"{_BESSEL}\\left\(", r"\\operatorname{Bessel\1}\\left(\2, "),
    (r"(?<![A-Za-z\\])W(?=\\left\()", r"\\operatorname{LambertW}"),
    (r"\\theta(?=\\left\()", r"\\operatorname{Heaviside}"),
    (r"\\delta(?=\\left\()", r"\\operatorname{DiracDelta}"),
)
_SAGE = (
    (rf"{_BESSEL}\(", r"\\operatorname{Bessel\1}(\2, "),
    (r"\\operatorname\{W\}(?=\()", r"\\operatorname{LambertW}"),
    (r"\\mathrm\{u\}(?=\\left\()", r"\\operatorname{Heaviside}"),
    # These are functions too, though none that is read.
    (rf"(?:_{_GROUP}|\\zeta)(?=\()|_[0-9](?=\\left\()", rf"\g<0>{TokenKind.APPLY.value}"),
)
_RULES = {Dialect.SYMPY_LATEX: _SYMPY, Dialect.SAGE_LATEX: _SAGE}


def with_names_of_functions(text: str, dialect: Dialect) -> str:
    r"""
    Return the LaTeX with a name for each of these letters.

    EXAMPLES::

        sage: from sage_aode.reading.dialects import Dialect
        sage: from sage_aode.reading.printed_letters import with_names_of_functions
        sage: print(with_names_of_functions(latex(bessel_J(1, x)), Dialect.SAGE_LATEX))
        \operatorname{BesselJ}(1, x)
    """
    for pattern, replacement in _RULES.get(dialect, ()):
        text = re.sub(pattern, replacement, text)
    return text
