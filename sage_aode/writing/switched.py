"""
The formula of a function with steps or absolute values, as a textbook has it.

It is a sum of functions times switches. Either each step adds its change to what was before, or each piece is
multiplied by its window, which is a difference of steps. The factor of the step at a is written as a function of x - a,
if that is shorter.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cmp_to_key
from typing import NamedTuple

from sage.all import SR

from ..algebra.names import X
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Expression
from ..functions import STEP, TAN, Switch, factorization, never_vanishes
from ..functions.carrying import with_values
from ..functions.factors import product_of
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..real.constants import RealConstants, Unproved
from ..runtime.errors import Pole
from .formula import FormulaWriter
from .layout import tree_size


class Term(NamedTuple):
    """A ``function`` with its ``formula``, and the ``switch`` that it is multiplied by."""

    function: TowerElement
    formula: Expression
    switch: Expression


class SwitchedSum(NamedTuple):
    """A function without a switch, and the terms that are added to it."""

    rest: TowerElement
    terms: list[Term]

    def formula_of_terms(self) -> Expression:
        """Return the sum of the terms."""
        return sum((term.formula * term.switch for term in self.terms), SR.zero())


def switched_sum(writer: FormulaWriter, f: TowerElement) -> SwitchedSum | None:
    """
    Write an element that is linear in some switches of x; return None for any other.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.writing.switched import switched_sum
        sage: E = Example()
        sage: found = switched_sum(E._writer(), E("1 + sin(x - 2)*unit_step(x - 2)"))
        sage: found.rest, found.formula_of_terms()
        (1, sin(x - 2)*unit_step(x - 2))
    """
    field = writer.field
    f = field.reduced(f)
    names = [name for name in field.kernels(f, X) if isinstance(field.kind(name), Switch)]
    if not names or f.below().involves(*names) or any(sum(degrees) > 1 for degrees in f.rows(*names)):
        return None
    rest = f.substitute(dict.fromkeys(names, number(0)))
    terms = []
    for name in names:
        change = f.derivative(name)
        terms.append(Term(change, _shortest(writer, change, name), writer(variable(name))))
    by_changes = SwitchedSum(rest, terms)
    steps = steps_in_order(field, names)
    if steps is None:
        return by_changes
    by_windows = _with_windows(writer, f, rest, steps)
    if not fit_together(field, [term.function for term in by_windows.terms]):
        return by_windows
    return min(
        by_changes, by_windows, key=lambda form: writer.best(form.rest).size + tree_size(form.formula_of_terms())
    )


def fit_together(field: DifferentialField, pieces: Sequence[TowerElement]) -> bool:
    """
    Tell whether some pieces have the same denominators and the same functions with branches, or are zero.

    If not, a formula that adds changes to one piece has poles or complex values that only cancel.
    """
    return len({_singular_parts(field, piece) for piece in pieces if piece}) <= 1


def _singular_parts(field: DifferentialField, f: TowerElement) -> frozenset[TowerElement]:
    branched = [variable(name) for name in field.functions(f) if not field.generators[name].kind.is_single_valued]
    factors = [p for p, _ in factorization(f.below())[1] if field.involves(p, X) and not never_vanishes(field, p)]
    tangents = [name for name in field.kernels(f, X) if field.kind(name) == TAN]
    unbounded = [name for name in tangents if f.degree(name) > f.below().degree(name)]
    return frozenset([*branched, *factors, *map(variable, unbounded)])


def joint_of(field: DifferentialField, name: str) -> TowerElement | None:
    """Return the point a of a switch whose argument is a multiple of x - a."""
    point = linear_value(field, field.argument(name), X)
    if point is None or not field.is_constant(point):
        return None
    return point


def steps_in_order(field: DifferentialField, names: list[str]) -> list[str] | None:
    """Sort some switches from left to right, if each is the step of x - a, and the order of the points is known."""
    joints = {}
    for name in names:
        joints[name] = variable(X) - field.argument(name)
        if field.kind(name) != STEP or not field.is_constant(joints[name]):
            return None
    constants = RealConstants(field)

    def compare(first: str, second: str) -> int:
        return constants.sign(joints[first] - joints[second])

    try:
        return sorted(names, key=cmp_to_key(compare))
    except Unproved:
        return None


def _with_windows(writer: FormulaWriter, f: TowerElement, first: TowerElement, steps: list[str]) -> SwitchedSum:
    switches = [writer(variable(name)) for name in steps]
    terms = [Term(first, _shortest(writer, first, steps[0]), 1 - switches[0])]
    piece = first
    for name, on, off in zip(steps, switches, [*switches[1:], SR.zero()]):
        piece = writer.field.reduced(piece + f.derivative(name))
        terms.append(Term(piece, _shortest(writer, piece, name), on - off))
    return SwitchedSum(number(0), terms)


def _shortest(writer: FormulaWriter, f: TowerElement, switch: str) -> Expression:
    """Write a function in x, or in the distance from the joint of a switch."""
    field = writer.field
    point = joint_of(field, switch)
    if not point:
        return _with_factor_in_front(writer, f)
    try:
        shifted = with_values(field, f, {X: variable(X) + point})
    except Pole:
        return writer(f)
    x = writer.symbols[X]
    forms = []
    # A form with several times as many terms has no chance, and is slow to lay out.
    if shifted.length() <= 3 * f.length():
        forms.append(_with_factor_in_front(writer, shifted).subs({x: x - writer(point)}))
    if f.length() <= 3 * shifted.length():
        forms.append(_with_factor_in_front(writer, f))
    return min(forms, key=tree_size)


def _with_factor_in_front(writer: FormulaWriter, f: TowerElement) -> Expression:
    """Write a sum with the constant that its terms share in front, as in F (1 - cos(w x))/w^2, if that is shorter."""
    plain = writer(f)
    factor = product_of([(p, exponent) for p, exponent in factorization(f)[1] if writer.field.is_constant(p)])
    if factor.rational() is not None:
        return plain
    return min(plain, writer(factor) * writer(f / factor), key=tree_size)
