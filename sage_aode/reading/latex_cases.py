"""
LaTeX's environments for a piecewise function, cut into values and conditions.

The same environments may hold an equation with its conditions. Those have an equals sign in their first cell.
"""

from __future__ import annotations

import re

_START = re.compile(
    r"(?P<brace>\\left\s*\\(?:\{|lbrace)\s*)?"
    r"\\begin\{(?:d?cases\*?|(?(brace)(?:array\}\s*\{[lcr ]*|matrix|aligned)|(?!)))\}"
)
_CLOSING_BRACE = re.compile(r"\s*\\right\s*\.")
_STRUCTURE = re.compile(r"\\begin\b|\\end\{[a-zA-Z*]+\}|\\\\(?:\[[0-9.]+[a-z]{2}\])?|\\.|[&,(){}\[\]]")
_IS_CONDITION = re.compile(r"[<>≤≥]|\\(?:[lg]eq?|[lg]eqslant|[lg]t|neq?|in)(?![A-Za-z])|otherwise|else")
_SPACE = r"(?:\s|~|\\[,;:! ]|\\q?quad)"
_FILLER = re.compile(
    rf"^(?:{_SPACE}|,|\\(?:text|textrm|mathrm|mbox)\s*\{{[\s,]*(?:if|for|when)?\s*\}}|(?:if|for|when)\b)+"
)
_CONDITION_IN_TEXT = re.compile(
    r"^\\(?:text|textrm|mbox)\s*\{\s*(?:(?:if|for|when)\b|(?=otherwise|else|\$))(.*)\}[,;.]?$"
)
_PUNCTUATION = re.compile(rf"(?:{_SPACE}|[,;.])$")
_INTERVAL = re.compile(
    r"(.+?)\\in(?![A-Za-z])\s*(?:\\left)?([\[(])([^,]+),([^,]+?)(?:\\right)?([\])])",
    re.DOTALL,
)


def cases_at(text: str, start: int) -> tuple[list[tuple[str, str]], int] | None:
    r"""
    If a piecewise function starts at a position, return the LaTeX of its values and conditions, and where it ends.

    EXAMPLES::

        sage: from sage_aode.reading.latex_cases import cases_at
        sage: cases_at(r"\begin{cases} 1, & \text{if } t < 1 \\ t & t > 1 \end{cases}", 0)
        ([('1', 't < 1'), ('t', 't > 1')], 60)
    """
    opening = _START.match(text, start)
    if opening is None:
        return None
    rows, end = _rows(text, opening.end())
    if not rows or any(len(row) != 2 for row in rows):
        return None
    value, condition = rows[0]
    if "=" in value.partition("\\begin")[0] or condition.startswith("="):
        return None
    if not any("=" in condition or _IS_CONDITION.search(condition) for _, condition in rows):
        return None
    if opening["brace"]:
        closing = _CLOSING_BRACE.match(text, end)
        if closing is None:
            return None
        end = closing.end()
    return [(value, _as_inequality(condition)) for value, condition in rows], end


def _rows(text: str, start: int) -> tuple[list[list[str]], int]:
    """Return the cells of each row, and the end of the environment. A row without & has a comma after its value."""
    rows = []
    cuts: dict[str, list[int]] = {"&": [], ",": []}
    environments = brackets = 0
    for match in _STRUCTURE.finditer(text, start):
        sign = match.group()
        is_end = sign.startswith("\\end")
        if environments == 0 and (is_end or sign.startswith("\\\\")):
            rows.append(_cells(text, [start - 1, *(cuts["&"] or cuts[","][:1]), match.start()]))
            if is_end:
                return [row for row in rows if row], match.end()
            start = match.end()
            cuts = {"&": [], ",": []}
        elif is_end or sign == "\\begin":
            environments += -1 if is_end else 1
        elif sign in "([{)]}":
            brackets += 1 if sign in "([{" else -1
        elif environments == 0 and (sign == "&" or (sign == "," and brackets == 0)):
            cuts[sign].append(match.start())
    return [], start


def _cells(text: str, cuts: list[int]) -> list[str]:
    """Return what stands between some positions, without words such as "if" and without punctuation."""
    cells = []
    for left, right in zip(cuts, cuts[1:]):
        cell = _FILLER.sub("", text[left + 1 : right]).strip()
        cell = _CONDITION_IN_TEXT.sub(r"\1", cell)
        while not cell.endswith("\\right.") and (punctuation := _PUNCTUATION.search(cell, max(len(cell) - 6, 0))):
            cell = cell[: punctuation.start()]
        if cell:
            cells.append(cell)
    return cells


def _as_inequality(condition: str) -> str:
    """Write a < t <= b for t in (a, b]."""
    match = _INTERVAL.fullmatch(condition)
    if match is None:
        return condition
    term, opening, lower, upper, closing = match.groups()
    relations = {"(": "<", ")": "<", "[": "<=", "]": "<="}
    return f"{lower} {relations[opening]} {term} {relations[closing]} {upper}"
