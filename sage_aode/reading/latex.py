"""
LaTeX, rewritten as plain text.

Letters side by side get spaces between them, a command takes the next letter or group, and what only changes the looks
is dropped. A fraction stays as frac{a}{b}, since it may be a derivative.
"""

from __future__ import annotations

import re
from collections.abc import Collection

from . import limits
from .dialects import PRINTED_LATEX, Dialect
from .errors import error_at
from .function_names import is_function_word, needs_no_brackets
from .latex_cases import cases_at
from .letters import GREEK
from .printed_letters import with_names_of_functions
from .tokens import DOT, TokenKind

_LOOKS = frozenset(
    "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr limits".split()  # noqa: SIM905
)
_SPACES = frozenset([*",;!:> []()", "displaystyle", "textstyle", "rm", "it", "nonumber", "notag"])
_SIGNS = {
    "cdot": "*",
    "times": "*",
    "ast": "*",
    "div": "/",
    "prime": "'",
    "partial": " ∂",
    "infty": " oo ",
    "{": "(",
    "}": ")",
    "\\": "\n",
    "quad": "\n",
    "qquad": "\n",
    **dict.fromkeys(("land", "wedge"), " ∧ "),
    **dict.fromkeys(("lor", "vee"), " ∨ "),
    **dict.fromkeys(("lnot", "neg"), " ¬ "),
    **dict.fromkeys(("le", "leq", "leqslant"), " <= "),
    **dict.fromkeys(("ge", "geq", "geqslant"), " >= "),
    **dict.fromkeys(("ne", "neq"), " != "),
    "_": "_",
    "lt": " < ",
    "gt": " > ",
    **dict.fromkeys(("vert", "mid", "|"), "|"),
    **dict.fromkeys(("lvert", "lVert"), "|("),
    **dict.fromkeys(("rvert", "rVert"), ")|"),
    "varepsilon": " epsilon",
    "varphi": " phi",
    "vartheta": " theta",
    "varrho": " rho",
    "ell": " l_script",
    "hbar": " h_bar",
    # As letters, these two are told from the function gamma and the number Pi.
    "gamma": " γ",
    "Pi": " Π",
}
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac")
_DOTS = {"dot": 1, "ddot": 2, "dddot": 3, "ddddot": 4}
_WORD_COMMANDS = ("operatorname", "mathrm", "mathit", "text", "textrm", "textit", "mbox")
_ENVIRONMENTS = ("equation", "align", "aligned", "gather", "gathered", "cases", "displaymath", "array")
_WORDS = ("pi", "and", "or", "with", "where", "when", "otherwise", "else", "elsewhere")
_PIECE = re.compile(r"\\[A-Za-z]+|\\.|\s+|.", re.DOTALL)
_BAR = re.compile(r"\s*(?:\\?\||\\vert(?![A-Za-z]))")
_TO_INFINITY = re.compile(r"(?:\\limits)?_\{\s*\\?([A-Za-z]+)\s*\\(?:to|rightarrow)\s*([-+]?)\s*\\infty\s*\}")
_LETTERS = re.compile(r"[A-Za-z]+")
# Shorter names, such as mu and eta, may as well be products of letters.
_SHORTEST_GREEK_WORD = 4


def plain_latex(text: str, dialect: Dialect, declared: Collection[str]) -> str:
    r"""
    Return the plain text for LaTeX. The ``declared`` names stay whole.

    EXAMPLES::

        sage: from sage_aode.reading.dialects import Dialect
        sage: from sage_aode.reading.latex import plain_latex
        sage: plain_latex(r"y^{\prime\prime} = \frac{\omega_0}{2} xy", Dialect.LATEX, ()).split()
        ["y''", '=', 'frac{omega_0}{2}', 'x', 'y']
    """
    text = with_names_of_functions(text, dialect)
    plain = _Translator(text, dialect, declared).until("").strip().rstrip(".,")
    return re.sub(r"(?<!\s)\s+(?=['_])", "", plain)


def plain_index(text: str, position: int, typed: str) -> str:
    """Return the part of a name for an index that stands at a position of a text."""
    index = "".join(typed.split()).replace(",", "_").replace("γ", "gamma")
    if not re.fullmatch(r"\w+", index):
        advice = "An index holds only letters and digits, as in a_{n1}"
        raise error_at(text, position, f"is {index} an index, or a term of its own? {advice}")
    return index


class _Translator:
    def __init__(self, text: str, dialect: Dialect, declared: Collection[str]) -> None:
        self.text = text
        self.dialect = dialect
        self.declared = declared
        self.position = 0
        self.depth = 0
        self.count = 0

    def fail(self, position: int, message: str, kind: type[ValueError] = ValueError) -> ValueError:
        return error_at(self.text, position, message, kind)

    def follows(self, start: str) -> bool:
        return self.text.startswith(start, self.position)

    def skip_spaces(self) -> None:
        while self.text[self.position : self.position + 1].isspace():
            self.position += 1

    def until(self, closing: str) -> str:
        """Translate up to a closing bracket, which is taken too; without one, to the end."""
        parts = []
        while not (closing and self.follows(closing)):
            if self.position == len(self.text):
                if closing:
                    raise self.fail(self.position, f"unbalanced bracket: a {closing!r} is missing")
                break
            parts.append(self.item())
        self.position += len(closing)
        return "".join(parts)

    def argument(self) -> str:
        """Translate the group, the command or the one character that a command takes."""
        self.skip_spaces()
        if self.position == len(self.text):
            raise self.fail(self.position, "the text ends where an argument should follow")
        if self.text[self.position].isalnum():
            self.position += 1
            return self.text[self.position - 1]
        item = self.item(is_argument=True)
        return item.strip()

    def word_argument(self) -> str:
        """Translate an argument whose letters make one word."""
        return "".join(self.argument().split())

    def item(self, is_argument: bool = False) -> str:
        self.depth += 1
        self.count += 1
        if self.depth > limits.MAX_NESTING:
            raise limits.refuse("the nesting of brackets", limits.MAX_NESTING)
        if self.count > 10 * limits.MAX_TOKENS:
            raise limits.refuse("the number of names, numbers and signs", limits.MAX_TOKENS)
        if is_argument and self.follows("{"):
            self.position += 1
            found = self.until("}")
        else:
            found = self.translated()
        self.depth -= 1
        return found

    def translated(self) -> str:
        start = self.position
        cases = cases_at(self.text, start)
        if cases is not None:
            branches, self.position = cases
            return self.piecewise(branches)
        letters = _LETTERS.match(self.text, start)
        if letters:
            self.position = letters.end()
            return self.letters(letters.group())
        match = _PIECE.match(self.text, start)
        assert match is not None
        piece = match.group()
        self.position = match.end()
        if piece.startswith("\\"):
            return self.command(piece[1:], start)
        if piece == "{":
            return self.group(start)
        if piece == "_":
            return self.index(start)
        if piece == "^":
            return self.exponent(start)
        if piece == "|" and self.follows("_"):
            return self.evaluation_bar()
        if piece in ("$", "&", "~"):
            return " "
        return piece

    def piecewise(self, branches: list[tuple[str, str]]) -> str:
        """Write SymPy's call for the rows of an environment."""
        pairs = []
        for branch in branches:
            cells = []
            for cell in branch:
                inner = _Translator(cell, self.dialect, self.declared)
                inner.depth = self.depth
                cells.append(inner.until(""))
            pairs.append(f"({', '.join(cells)})")
        return f" {{Piecewise({', '.join(pairs)})}}"

    def letters(self, run: str) -> str:
        """A run of letters is a product, but for a name that is declared, or a function that lacks its backslash."""
        if self.dialect is Dialect.SYMPY_LATEX or run in self.declared or run in _WORDS:
            return " " + run
        if run.lower() in GREEK and len(run) >= _SHORTEST_GREEK_WORD:
            return " " + run
        is_called = self.follows("(") or self.follows("\\left(")
        # The name of a function may come after a letter or two, as in xsin(x).
        for split in range(3):
            word = run[split:]
            is_special = (
                is_called
                and (not word.islower() or word in ("max", "min", "sign"))
                and split == 0
                and is_function_word(word)
            )
            if (needs_no_brackets(word) and (len(word) > 2 or is_called)) or is_special or word in ("diff", "abs"):
                return " " + " ".join([*run[:split], word])
        return " " + " ".join(run)

    def group(self, start: int) -> str:
        if self.follows("\\rm ") or self.follows("\\it "):
            return " " + "".join(self.until("}").split())
        is_bracket = self.follows("\\left(") or self.follows("(")
        content = self.until("}").strip()
        if is_bracket and _is_one_bracket(content):
            return self.application_mark(start) + content
        return "{" + content + "}"

    def application_mark(self, position: int) -> str:
        """SymPy and Sage put a space before a bracket that is a factor, and none before an argument."""
        before = self.text[position - 1 : position]
        if self.dialect in PRINTED_LATEX and (before.isalpha() or before == "}"):
            return TokenKind.APPLY.value
        return ""

    def index(self, start: int) -> str:
        index = plain_index(self.text, start, self.argument())
        if self.text[self.position - 1].isdigit() and self.text[self.position : self.position + 1].isdigit():
            raise self.fail(start, "does the index end after one digit? Put it in braces")
        if self.follows("(") or self.follows("\\left(") or self.follows("{") or self.follows("^"):
            return "_" + index
        return "_" + index + " "

    def exponent(self, start: int) -> str:
        if self.follows("(") or self.follows("-"):
            return "^"
        exponent = self.argument()
        if self.text[self.position - 1].isdigit() and self.text[self.position : self.position + 1].isdigit():
            raise self.fail(start, "does the exponent end after one digit? Put it in braces")
        marks = "".join(exponent.split())
        primes = len(marks) - len(marks.lstrip("'"))
        if primes == 0 and self.follows("_"):
            # The index of omega^2_0 belongs to the name.
            self.position += 1
            return self.index(start).rstrip() + "^{" + exponent + "}"
        if primes == 0:
            return "^{" + exponent + "}"
        if primes == len(marks):
            return marks
        # As in y^{\prime 2}.
        return marks[:primes] + "^{" + marks[primes:] + "}"

    def evaluation_bar(self) -> str:
        """Translate the index of y|_{x = 0}."""
        self.position += 1
        return f"{TokenKind.APPLY.value}({self.argument()})"

    def limit(self, start: int) -> str:
        """Translate the left side of a condition at infinity, with its equals sign."""
        match = _TO_INFINITY.match(self.text, self.position)
        if match is None or "=" not in self.text[match.end() :]:
            raise self.fail(start, r"a limit is read only in a condition such as \lim_{x \to \infty} y(x) = 0")
        self.position = match.end()
        return f" Subs({self.until('=')}, {match[1]}, {match[2]}oo) ="

    def command(self, name: str, start: int) -> str:
        if name in ("left", "right"):
            return self.delimiter(name, start)
        if name in _LOOKS:
            return ""
        if name in _SPACES:
            return " "
        if name in ("vert", "mid") and self.follows("_"):
            return self.evaluation_bar()
        if name == "lim":
            return self.limit(start)
        if name in _SIGNS:
            return _SIGNS[name]
        if name in _FRACTIONS:
            return f" frac{{{self.argument()}}}{{{self.argument()}}}"
        if name == "sqrt":
            return self.root()
        if name in _DOTS:
            return f" {self.argument()}{DOT * _DOTS[name]}"
        if name in _WORD_COMMANDS:
            return self.upright()
        if name == "substack":
            return self.argument()
        if name in ("begin", "end"):
            return self.environment(name, start)
        if name in ("mathcal", "mathscr") and self.follows("{U}"):
            # The unit step of some textbooks.
            return " " + self.argument()
        if name.lower() in GREEK:
            return " " + name
        if is_function_word(name):
            return f" {name} "
        raise self.fail(start, f"the LaTeX command \\{name} is not read")

    def environment(self, side: str, start: int) -> str:
        """Drop the start or the end of an environment that only lays out statements."""
        name = self.word_argument().rstrip("*")
        if name not in _ENVIRONMENTS:
            raise self.fail(start, f"the LaTeX environment {name} is not read")
        if name == "array" and side == "begin":
            self.argument()
        return " "

    def delimiter(self, side: str, start: int) -> str:
        """Translate \\left or \\right. Between \\left. and \\right|_ stands what is taken at a point."""
        if side == "left" and self.follows("("):
            return self.application_mark(start)
        if self.follows("."):
            self.position += 1
            if side == "left" and "\\right|_" in self.text[start:]:
                return "("
        elif side == "right" and self.follows("|_"):
            return ")"
        elif bar := _BAR.match(self.text, self.position):
            # The inner brackets keep these two bars together.
            self.position = bar.end()
            return "|(" if side == "left" else ")|"
        elif side == "left" and self.follows("\\{") and "\\right." in self.text[start:]:
            # The brace before an equation and its conditions.
            self.position += 2
        return ""

    def root(self) -> str:
        if not self.follows("["):
            return f" sqrt{{{self.argument()}}}"
        self.position += 1
        order = self.until("]")
        return f" {{pow({{{self.argument()}}}, 1/({order}))}}"

    def upright(self) -> str:
        word = self.word_argument()
        if word == "i":
            return " I "
        if word in (*_WORDS, "at"):
            return f" {word} "
        if word == "D" and self.follows("_{"):
            # Sage's derivative by position.
            self.position += 1
            return f" D[{self.argument()}]"
        if re.fullmatch(r"d[A-Za-z]", word):
            return f" d {word[1]}"
        return " " + word


def _is_one_bracket(text: str) -> bool:
    """Tell whether the round bracket that starts a text is closed by its last character."""
    level = 0
    for index, character in enumerate(text):
        if character == "(":
            level += 1
        elif character == ")":
            level -= 1
        if level == 0:
            return index == len(text) - 1
    return False
