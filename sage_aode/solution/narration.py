"""Derivations, remarks and equations in the user's names, as text and as LaTeX."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import chain
from math import prod
from string import Formatter

from ..algebra.flat import split
from ..algebra.names import ROOT, X, Y, jet, jets
from ..algebra.tower import TowerElement, variable
from ..algebra.types import Expression
from ..functions import sign_of
from ..functions.field import DifferentialField
from ..functions.view import View
from ..writing.embedding import fresh_names, symbol
from ..writing.formula import FormulaWriter
from ..writing.text import Printer, joined, primed
from .answer import NEW_X, NEW_Y, Answer, Remark, constants_in
from .exit import FormChooser

# The same sentence as plain text, and as LaTeX.
Sentence = tuple[str, str]

_NEW_LETTERS = {X: "tzs", Y: "uvw"}


def _symbols(names: tuple[str, str], order: int) -> dict[str, Expression]:
    return {X: symbol(names[0]), **{jet(k): primed(names[1], k) for k in range(max(order, 0) + 1)}}


def equation_text(
    field: DifferentialField,
    f: TowerElement,
    names: tuple[str, str],
    symbols: Mapping[str, Expression],
    taken: Collection[str],
) -> Sentence:
    """Write f = 0 with primes, the highest derivatives first."""
    order = field.order(f)
    writer, derivatives_ = FormulaWriter(field, {**symbols, **_symbols(names, order)}, taken), jets(order)[::-1]
    parts = sorted(split(f.top, derivatives_, f.field.ring).items(), reverse=True)
    terms = [
        prod((variable(name) ** k for name, k in zip(derivatives_, key) if k), start=f.field.quotient_of(a, f.bottom))
        for key, a in parts
    ]
    formulas = [writer(term * sign_of(terms[0])) for term in terms]
    text, typeset = (joined(map(Printer(formulas, taken, as_latex), formulas)) + " = 0" for as_latex in (False, True))
    return text, typeset


def _sentence(template: str, values: Mapping[str, Expression | int | str], taken: Collection[str]) -> Sentence:
    formulas = [value for value in values.values() if not isinstance(value, (int, str))]
    plain_, typeset = Printer(formulas, taken, False), Printer(formulas, taken, True)
    text = tex = ""
    for literal, key, _, _ in Formatter().parse(template):
        marks = len(literal) - len(literal.lstrip("'*/"))
        text += literal
        tex += literal[:marks].replace("*", r"\cdot ") + (rf"\text{{{literal[marks:]}}}" if literal[marks:] else "")
        if key is not None:
            value = values[key]
            text, tex = (
                (text + str(value), tex + str(value))
                if isinstance(value, (int, str))
                else (text + plain_(value), tex + typeset(value))
            )
    return text, tex


def narrated(way_out: FormChooser, answer: Answer) -> list[Sentence]:
    """Return the steps of an answer. Each simpler problem gets letters of its own."""
    field, taken, found = way_out.field, set(way_out.taken), []
    elements = [a for s in answer.steps for a in (*s.data.values(), s.equation) if isinstance(a, TowerElement)]
    constants = constants_in(field, *elements)
    symbols = dict(zip(constants, (symbol(name) for name in fresh_names(taken, "k") if name != "k")))
    names = [way_out.names]
    for told in answer.steps:
        del names[told.depth + 1 :]
        x, y = names[-1]
        new = {
            name: next(fresh_names({*taken, *chain(*names)}, _NEW_LETTERS[name])) if is_new else old
            for name, old, is_new in ((X, x, told.new_variable), (Y, y, told.new_unknown))
        }
        known = {
            **symbols,
            **_symbols((x, y), field.order(way_out.typed) + 1),
            NEW_X: symbol(new[X]),
            NEW_Y: symbol(new[Y]),
            ROOT: symbol(next(fresh_names(taken, "rm"))),
        }
        writer = FormulaWriter(field, known, taken)
        used = [key for _, key, _, _ in Formatter().parse(told.text) if key and key in told.data]
        values = {key: writer(a) if isinstance(a := told.data[key], TowerElement) else a for key in used}
        text, tex = _sentence(
            told.text, {"x": known[X], "y": known[Y], "t": known[NEW_X], "u": known[NEW_Y], **values}, taken
        )
        if told.equation is not None:
            names.append((new[X], new[Y]))
            equation, typeset = equation_text(field, told.equation, names[-1], symbols, taken)
            link = " " if told.text.endswith((",", " is", "satisfies", "solve", "factor")) else ": "
            text, tex = text + link + equation, rf"{tex}\text{{{link}}}{typeset}"
        found.append((text, tex))
    return found


def remark_text(way_out: FormChooser, remark: Remark) -> str:
    """Write a remark; a polynomial in ROOT stands for its roots."""
    field, values = way_out.field, {}
    writer = FormulaWriter(field, {X: symbol(way_out.names[0])}, way_out.taken)
    for key, value in remark.data.items():
        view = View(field).conjugates(value.field, True)[0]
        if value.involves(ROOT):
            values[key] = " and ".join(str(writer(a)) for a in view.roots(value))
        else:
            values[key] = str(writer(view.lower(value.cleared())))
    return remark.text.format(**values)
