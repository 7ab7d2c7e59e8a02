"""
From an answer to the formulas that a user sees.

The answer is solved for y where that is short, its constants and functions are chosen, and then each formula is
verified exactly and passes the gate. A form that fails gives way to the next.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import tee
from typing import NamedTuple, TypeVar

from sage.symbolic.function_factory import function

from ...algebra.flat import content, integral_primitive, split
from ...algebra.names import PI, X, Y, is_constant, is_internal, jet, jets
from ...algebra.size import size
from ...algebra.tower import TowerElement, number, variable
from ...functions import LOG, sign_of
from ...functions.field import DifferentialField, is_linear_in
from ...functions.isolation import linear_value
from ...functions.rewriting import mean
from ...runtime.budget import budget, work_left
from ...runtime.errors import Pole, UndecidedError
from ...writing.constant_factor import has_tangent, without_constant_factor
from ...writing.embedding import fresh_names, symbol
from ...writing.formula import FormulaWriter
from ...writing.layout import Layout
from ..answer import Answer, SolutionKind, candidate
from .constants import Shortening, is_same_family
from .real_forms import with_real_forms
from .shapes import explicit_values, implicit_shapes, level_constant, plane_shapes
from .statement import is_imaginary, sides

# The size up to which a formula for y is preferred to any equation: in a list, and when it is asked for.
LONGEST_LISTED, LONGEST_ASKED = 70, 2000
# The work for finding one form of an answer, and for verifying it.
_FORM_WORK = 600_000
# The factor for both, when a long formula is asked for.
_PATIENCE = 3
_FEW_TERMS = 20
# A shape is written only if its estimated size is within this factor of the least.
_PROMISING = 1.7

Item = TypeVar("Item")


class Form(NamedTuple):
    """The branches of an answer in one shape, with the size of the first, and the members that they lack."""

    size: float
    branches: list[Answer]
    lost: list[Answer]


class FormChooser:
    """Writes the answers to an equation, which is given as it was typed, in the user's names."""

    def __init__(
        self,
        field: DifferentialField,
        typed: TowerElement,
        names: tuple[str, str],
        fixed: frozenset[str],
        effort: float = 1,
    ) -> None:
        self.field, self.typed, self.names, self.effort = field, typed, names, effort
        # The names in the equation and in its normal form; no form of a solution changes their meaning.
        self.fixed = fixed
        self.taken = {*names, *(name for name in field.names(typed) if not is_internal(name))}
        # The writer that compares the forms of an answer also writes the one that wins, and keeps what it has laid out.
        self._constants: tuple[str, ...] = ()
        self._ruler: tuple[object, FormulaWriter] | None = None

    @cached_property
    def is_linear(self) -> bool:
        """Whether the equation is linear."""
        return is_linear_in(self.field, self.typed.cleared(), jets(self.field.order(self.typed)))

    def writer(self, answer: Answer) -> FormulaWriter:
        """Return a writer that has names for the constants and the auxiliary functions of an answer."""
        x, count = symbol(self.names[0]), len(answer.constants)
        letters = (
            name for name in fresh_names(self.taken) if name != "c" or count == 1 == self.field.order(self.typed)
        )
        symbols = {X: x, Y: symbol(self.names[1]), **dict(zip(answer.constants, map(symbol, letters)))}
        taken = {*self.taken, *map(str, symbols.values())}
        for name, letter in zip(answer.auxiliaries, fresh_names(taken, "tuv")):
            symbols[name] = function(letter)(x)
            taken.add(letter)
        if answer.kind == SolutionKind.INTERMEDIATE_INTEGRAL:
            y = function(self.names[1])(x)
            symbols.update({jet(k): y.diff(x, k) for k in range(self.field.order(self.typed))})
        return FormulaWriter(self.field, symbols, taken)

    def measure(self, f: TowerElement) -> float:
        """Return the size of an element as it would be written; one with the imaginary unit counts as much larger."""
        return self._layout(f).size * (4 if self.is_complex(f) else 1)

    def _layout(self, f: TowerElement) -> Layout:
        return self.shared_writer().best(f)

    def final_writer(self, answer: Answer) -> FormulaWriter:
        """Return the writer for an answer that is to be printed; it reuses the layouts of the comparison."""
        self._constants = answer.constants
        is_special = answer.auxiliaries or answer.kind == SolutionKind.INTERMEDIATE_INTEGRAL
        if is_special or self.shared_writer().roots:
            return self.writer(answer)
        return self.shared_writer()

    def shared_writer(self) -> FormulaWriter:
        key = self.field.era, self._constants, len(self.taken)
        if self._ruler is None or self._ruler[0] != key:
            self._ruler = key, self.writer(Answer((), self._constants))
        return self._ruler[1]

    def is_complex(self, f: TowerElement) -> bool:
        """Tell whether a root or the logarithm of -1 occurs that the equation does not have."""
        return any(is_imaginary(self.field, name) for name in self.field.names(f) - self.fixed)

    def forms(self, answer: Answer, longest: float) -> Iterator[Form]:
        """Yield the shapes of an answer, the most wanted first."""
        self._constants = answer.constants
        is_sum = bool(longest or len(answer.constants) > 1) and self.is_superposition(answer)
        if is_sum:
            yield from self._attempt(self._with_tidy_basis(answer))
        if answer.has_best_form or answer.kind == SolutionKind.INTERMEDIATE_INTEGRAL or is_sum:
            yield Form(0, [answer], [])
            return
        plane, again = tee(plane_shapes(self.field, answer))
        explicit = []
        if longest:
            explicit = self._attempt(self._explicit(answer, plane, False)) or self._attempt(self._given(answer))
        yield from (form for form in explicit if form.size <= longest)
        shapes = self._promising(implicit_shapes(self.field, answer, again))
        implicit = self._attempt(self._implicit(answer, shapes, True))
        if longest > LONGEST_LISTED and not explicit:
            explicit = self._attempt(self._explicit(answer, plane_shapes(self.field, answer, True), True), _PATIENCE)
            yield from (form for form in explicit if form.size <= longest)
        rest = [form._replace(size=form.size / 2) for form in explicit if form.size > longest]
        yield from sorted(implicit + rest, key=lambda form: form.size)
        yield from self._attempt(self._implicit(answer, shapes, False)) if implicit else ()
        yield Form(0, [answer], [])

    def is_superposition(self, answer: Answer) -> bool:
        """Tell whether an answer to a linear equation is y = a function + a basis with constants."""
        field, f, constants = self.field, answer.equations[0], answer.constants
        if not self.is_linear or not constants or answer.auxiliaries or answer.kind != SolutionKind.GENERAL:
            return False
        return all(
            field.kernels(f, name) == [name] and not f.derivative(name).involves(Y, *constants)
            for name in (Y, *constants)
        )

    def _with_tidy_basis(self, answer: Answer) -> Iterator[Form]:
        field, (f,) = self.field, answer.equations
        given = variable(Y) - f / f.derivative(Y)
        value = _without_stray_numbers(field, given, answer.constants)
        (value,) = with_real_forms(field, [value], self.fixed, self.measure, with_roots=False)
        if value != given or not answer.has_best_form:
            value = _without_stray_numbers(field, value, answer.constants)
            if has_tangent(field, value) and any(field.is_constant(value.derivative(c)) for c in answer.constants):
                layout = self._layout(value.substitute(dict.fromkeys(answer.constants, number(0))))
                value -= sum(part.value for part in layout.parts if layout.head == "sum" and part.head == "number")
            for c in answer.constants:
                member = value.derivative(c)
                value += variable(c) * (without_constant_factor(field, member) - member)
            yield Form(0, [answer._replace(equations=(variable(Y) - value,), has_best_form=False)], [])

    def _attempt(self, forms: Iterator[Form], patience: int = 1) -> list[Form]:
        return sorted(self._within_budget(forms, patience), key=lambda form: form.size)

    def _within_budget(self, items: Iterator[Item], patience: int = 1) -> list[Item]:
        found: list[Item] = []
        with (
            suppress(UndecidedError, Pole),
            budget(min(_FORM_WORK * patience * self.effort, work_left() / 3)),
        ):
            found.extend(items)
        return found

    def _explicit(self, answer: Answer, plane: Iterator[list[Answer]], long: bool) -> Iterator[Form]:
        for values in explicit_values(self.field, plane, long):
            values = [value for value in values if not self.is_complex(value)] or values
            if values[0].length() <= _FEW_TERMS and any(map(self.field.degree, values[0].below().names())):
                # A substitution that made an integrand rational may leave roots below that would cancel.
                rationalized = list(map(self.field.canonical, values))
                values = rationalized if 2 * size(rationalized[0]) < size(values[0]) else values
            shortening = Shortening(self.field, values, self.measure)
            shortening.shorten(answer.constants)
            plain = answer._replace(auxiliaries=())
            lost = [candidate(variable(Y) - value) for value in shortening.lost]
            values = shortening.values
            better = with_real_forms(self.field, values, self.fixed, self.measure)
            if better != values:
                again = Shortening(self.field, better, self.measure)
                again.shorten(answer.constants)
                better, lost = again.values, lost + [candidate(variable(Y) - value) for value in again.lost]
            for penalty, branches in enumerate([better, values][: 1 + (better != values)]):
                branches = self._distinct(branches, answer)
                length = self.measure(branches[0]) + penalty
                yield Form(length, [plain._replace(equations=(variable(Y) - value,)) for value in branches], lost)

    def _given(self, answer: Answer) -> Iterator[Form]:
        """A formula for y stays one, if the work runs out while it is shortened."""
        if not answer.auxiliaries and (value := linear_value(self.field, answer.equations[0], Y)) is not None:
            yield Form(self.measure(value), [answer._replace(equations=(variable(Y) - value,))], [])

    def _distinct(self, values: list[TowerElement], answer: Answer) -> list[TowerElement]:
        found: list[TowerElement] = []
        for value in sorted(values, key=lambda value: self.field.size(value)) if len(values) > 2 else values:
            if not any(is_same_family(self.field, other, value, answer.constants) for other in found):
                found.append(value)
        return found

    def _promising(self, implicit: Iterator[list[Answer]]) -> list[list[Answer]]:
        """Return the implicit shapes that may become the shortest, each by its real branches if it has any."""
        shapes = [
            [a for a in branches if not any(map(self.is_complex, a.equations))] or branches
            for branches in self._within_budget(implicit)
        ]
        if len(shapes) < 2:
            return shapes
        # Equations with an auxiliary function come out at about half of their estimate.
        sizes = [sum(self.field.size(f) for a in branches for f in a.equations) for branches in shapes]
        sizes = [total * (_burden(a) / 2 if a.auxiliaries else 1) for total, (a, *_) in zip(sizes, shapes)]
        return [branches for branches, total in zip(shapes, sizes) if total <= _PROMISING * min(sizes)]

    def _implicit(self, answer: Answer, shapes: list[list[Answer]], is_real: bool) -> Iterator[Form]:
        field = self.field
        for branches in shapes:
            # One element stands for all equations of a branch, so that they change together.
            count = len(branches[0].equations)
            marks = [variable(f"mark{k}_") for k in range(count)] if count > 1 else [number(1)]
            # Of a parametric form x - f = 0, it is f whose signs count.
            sign = -1 if _is_parametric(branches[0]) else 1
            packed = [sum((f * mark * sign for f, mark in zip(a.equations, marks)), number(0)) for a in branches]
            packed = with_real_forms(field, packed, self.fixed, self.measure) if is_real else packed
            shortening = Shortening(field, packed, self.measure)
            # A single constant that is only added is left to the scaling of its equation.
            if count > 1 or len(answer.constants) > 1 or level_constant(field, packed[0], answer.constants) is None:
                shortening.shorten(answer.constants, may_lose=False)
            unpacked = [
                tuple(self._scaled(f.coefficient(m.single_name(), int(count > 1)).trimmed(), answer) for m in marks)
                for f in shortening.values
            ]
            found = [branches[0]._replace(equations=equations) for equations in dict.fromkeys(unpacked)]
            yield Form(sum(self.measure(f) * _burden(a) for a in found for f in a.equations), found, [])

    def _scaled(self, f: TowerElement, answer: Answer) -> TowerElement:
        """Return the shortest multiple of an equation, in which a constant may absorb the factor."""
        field = self.field
        c = level_constant(field, f, answer.constants)
        if c is None or sum(field.involves(g, c) for g in answer.equations) > 1:
            return f if answer.auxiliaries else f.field.quotient_of(integral_primitive(f.top)) * sign_of(f.cleared())
        level = f - f.derivative(c) * variable(c)
        for name in (X, Y) if answer.auxiliaries else ():
            if f.derivative(name) in (1, -1):
                return level - f.derivative(name) * variable(c)
        moving = sorted(name for name in level.names() if not is_constant(name))
        if moving and not level.below().involves(*moving):
            level -= level.substitute(dict.fromkeys(moving, number(0)))
        above, below = (list(split(part, moving, level.field.ring).values()) for part in (level.top, level.bottom))
        units = [level.field.quotient_of(row, below[0]) for row in above[:2] + above[-2:]]
        units += [number(1), number(content(level.top) / content(level.bottom))]
        choices = [field.reduced(level * field.canonical(1 / unit)) for unit in dict.fromkeys(units)]
        pairs = [sides(field, a, answer) for a in sorted(choices, key=field.size)[:3]]
        pairs = [(left, right) if sign_of(left) > 0 else (-left, -right) for left, right in pairs]
        left, right = min(pairs, key=lambda pair: sum(map(self.measure, pair)))
        best = left - right
        if has_tangent(field, best):
            best = without_constant_factor(field, best - mean(field, best, X, Y, *answer.auxiliaries))
        elif not right and (layout := self._layout(best)).head == "product":
            best /= layout.value
        elif right.bottom.is_one():
            best += right.top.constant_coefficient()
        return best - variable(c)


def _without_stray_numbers(field: DifferentialField, f: TowerElement, constants: Sequence[str]) -> TowerElement:
    """Drop from a superposition pi, or the logarithm of a constant, times a member; inverse functions leave those."""
    for name in sorted(n for n in f.names() if n == PI or (is_constant(n) and field.kind(n) == LOG)):
        if f.degree(name) == 1 and not f.below().involves(name):
            basis = [f.derivative(c) for c in constants]
            parts = {
                number(1): f.substitute(dict.fromkeys(constants, number(0))),
                **dict(zip(map(variable, constants), basis)),
            }
            for weight, part in parts.items():
                stray = part.coefficient(name, 1) if not part.below().involves(name) else number(0)
                if stray and any(other != part and field.is_constant(stray / other) for other in basis):
                    f -= weight * stray * variable(name)
                    basis = [f.derivative(c) for c in constants]
    return f


def _is_parametric(answer: Answer) -> bool:
    """Tell whether x and y are given by formulas."""
    is_given = (any(f.derivative(name) in (1, -1) for f in answer.equations) for name in (X, Y))
    return bool(answer.auxiliaries) and all(is_given)


def _burden(answer: Answer) -> float:
    """Return how much harder to read its auxiliary functions make an answer."""
    return 1 + len(answer.auxiliaries) * (0.3 if _is_parametric(answer) else 0.8)
