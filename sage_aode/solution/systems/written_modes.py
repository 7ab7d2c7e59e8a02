"""
Writing a superposition as a textbook does, one term for each mode, and the check of what was written.

The roots of a :class:`.RootSum` get letters: r1, r2, ... for single ones, and a1, b1, ... for the real and the
imaginary parts of pairs.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import count

from sage.all import QQ, SR, cos, exp, sin

from ...algebra.names import ROOT, X
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball, Expression
from ...functions import EXP, STEP, TAN
from ...functions.families.held import HELD_EXP, Wave
from ...functions.field import DifferentialField
from ...functions.values import Point, agree, is_finite
from ...numerics.formulas import evaluator
from ...writing.embedding import balanced_sum
from ...writing.formula import FormulaWriter
from ...writing.layout import multiplied
from ...writing.symbols import fresh_names, symbol
from ..checks.points import trial_points
from ..forms.statement import superposition
from .answer import Mode, RootSum, SystemAnswer
from .formula import SystemDraft, SystemFormula, WrittenRoots
from .roots import balls_of, real_and_imaginary, roots_of
from .superposition import assumptions, distinct, root_balls, starting_at, weighted_balls

# While an amplitude is written, these stand for the parts of a root.
_REAL, _IMAGINARY = "real_", "imaginary_"
# So many modes without constants are added up. More would need a new tower for each sum.
_MAX_MERGED_MODES = 8
# With parameters, the common denominator of more than so many is far longer than they are.
_MAX_MERGED_DENOMINATORS = 4


def written_modes(draft: SystemDraft, answer: SystemAnswer) -> SystemFormula | None:
    """
    Write a superposition. None means that the formula was not shown to have its values.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = y, y' = z, z' = -x - y").general_solution()._record.formula.equations[0]
        x == (c2*cos(b1*t) + c3*sin(b1*t))*e^(a1*t) + c1*e^(r1*t)
    """
    problem, field, writer = draft.problem, draft.field, draft.writer
    roots = _lettered_roots(writer, answer)
    totals = [SR.zero()] * len(problem.unknowns)
    for start in (None, *distinct(field, answer.starts)):
        part = starting_at(field, answer, start)
        expressions = [_component(writer, part, roots, index) for index in range(len(totals))]
        if not _are_faithful(writer, part, roots, expressions):
            return None
        if start is not None:
            step = STEP.symbolic(writer.symbols[X] - draft.write(start))
            expressions = [step * expression for expression in expressions]
        totals = [total + expression for total, expression in zip(totals, expressions)]
    equations = [symbol(name) == total for name, total in zip(problem.unknowns, totals)]
    stated = [draft.write(difference) >= 0 for difference in assumptions(problem, answer)]
    return draft.finished(equations, True, [], stated)._replace(roots=tuple(roots.values()))


def _lettered_roots(writer: FormulaWriter, answer: SystemAnswer) -> dict[TowerElement, WrittenRoots]:
    """Give letters to the roots of each polynomial."""
    taken = writer.taken
    unknown = symbol(next(fresh_names(taken, "rmz")))
    taken.add(str(unknown))
    singles = (f"r{k}" for k in count(1) if f"r{k}" not in taken)
    pairs = ((f"a{k}", f"b{k}") for k in count(1) if taken.isdisjoint((f"a{k}", f"b{k}")))
    found = {}
    for polynomial in dict.fromkeys(term.polynomial for term in answer.root_sums):
        letters = []
        for root in roots_of(writer.field, polynomial):
            names = next(pairs) if root.is_pair else (next(singles),)
            taken.update(names)
            group = tuple(map(symbol, names))
            letters.append((SR.zero(), group[1]) if root.is_imaginary else group)
        expression = _polynomial(writer, polynomial.cleared() * polynomial.top.denominator(), {ROOT: unknown})
        found[polynomial] = WrittenRoots(polynomial, expression, unknown, tuple(letters))
    return found


def _polynomial(writer: FormulaWriter, f: TowerElement, letters: dict[str, Expression]) -> Expression:
    """Write a polynomial in some variables term by term."""
    terms = []
    for exponents, part in f.rows(*letters).items():
        coefficient = part / f.below()
        term = writer(coefficient) if coefficient.rational() is None else SR(coefficient.rational())
        for letter, k in zip(letters.values(), exponents):
            term *= letter**k
        terms.append(term)
    return balanced_sum(terms)


def _component(
    writer: FormulaWriter, answer: SystemAnswer, roots: dict[TowerElement, WrittenRoots], index: int
) -> Expression:
    """Write one unknown. Modes with the same exponential and the same waves are written together."""
    field = writer.field
    groups: dict[object, list[Mode]] = {}
    for mode in answer.modes:
        f = mode.values[index]
        if f:
            has_constant = mode.weight.involves(*answer.constants)
            groups.setdefault(_shape(field, f) if has_constant else None, []).append(mode)
    terms = []
    for shape, modes in groups.items():
        if shape is None:
            terms += _without_constants(writer, modes, index)
        else:
            terms.append(_with_constants(writer, modes, index, answer.constants))
    for term in answer.root_sums:
        terms += _terms_of_roots(writer, term, roots[term.polynomial], index)
    return balanced_sum(terms)


def _shape(field: DifferentialField, f: TowerElement) -> frozenset[tuple[object, object]]:
    """Return the degrees of a function in its exponentials, and the angles of its waves."""
    found: set[tuple[object, object]] = set()
    for name in field.kernels(f, X):
        kind = field.kind(name)
        if kind in (EXP, HELD_EXP):
            found.add((name, f.degree(name) - f.below().degree(name)))
        elif kind == TAN or isinstance(kind, Wave):
            found.add((None, field.argument(name)))
    return frozenset(found)


def _total(field: DifferentialField, modes: Sequence[Mode], index: int) -> TowerElement:
    return field.reduced(sum((mode.weight * mode.values[index] for mode in modes), number(0)))


def _with_constants(writer: FormulaWriter, modes: Sequence[Mode], index: int, constants: Sequence[str]) -> Expression:
    name = modes[0].weight.single_name()
    if len(modes) == 1 and name:
        return multiplied(QQ.one(), [writer.image(name), writer.best(modes[0].values[index])]).expression()
    total = _total(writer.field, modes, index)
    return superposition(writer, [c for c in constants if total.involves(c)], total)


def _without_constants(writer: FormulaWriter, modes: Sequence[Mode], index: int) -> list[Expression]:
    """Write a few modes as one function, so that equal terms are collected, and many by their shapes."""
    denominators = {mode.values[index].below() for mode in modes}
    if len(modes) <= _MAX_MERGED_MODES and len(denominators) <= _MAX_MERGED_DENOMINATORS:
        return [writer(_total(writer.field, modes, index))]
    groups: dict[object, list[Mode]] = {}
    for mode in modes:
        groups.setdefault(_shape(writer.field, mode.values[index]), []).append(mode)
    return [writer(_total(writer.field, group, index)) for group in groups.values()]


def _terms_of_roots(writer: FormulaWriter, term: RootSum, roots: WrittenRoots, index: int) -> list[Expression]:
    """Write the modes of one unknown for all roots of a polynomial."""
    amplitude = term.amplitudes[index]
    elapsed = writer.symbols[X] - writer(term.origin)
    weights = iter(map(writer, term.weights))
    # The amplitude is written once, and each root takes the place of these symbols.
    first, second = SR.symbol(_REAL), SR.symbol(_IMAGINARY)
    single = _polynomial(writer, amplitude, {ROOT: first})

    @cache
    def parts(is_imaginary: bool) -> list[Expression]:
        centre = number(0) if is_imaginary else variable(_REAL)
        halves = real_and_imaginary(writer.field, amplitude, centre, variable(_IMAGINARY))
        return [_polynomial(writer, half, {_REAL: first, _IMAGINARY: second}) for half in halves]

    terms = []
    for letters in roots.letters:
        growth = exp(letters[0] * elapsed)
        if len(letters) == 1:
            terms.append(next(weights, 1) * single.subs({first: letters[0]}) * growth)
            continue
        p, q = (part.subs({first: letters[0], second: letters[1]}) for part in parts(letters[0].is_trivial_zero()))
        cosine, sine = cos(letters[1] * elapsed), sin(letters[1] * elapsed)
        u, v = next(weights, 2), next(weights, 0)
        terms.append(((u * p + v * q) * cosine + (v * p - u * q) * sine) * growth)
    return terms


def values_of_letters(point: Point, roots: Sequence[WrittenRoots]) -> dict[str, Ball]:
    """Return a ball for each letter of some roots."""
    values: dict[str, Ball] = {}
    for polynomial, _, _, letters in roots:
        for group, z in zip(letters, balls_of(point, polynomial, roots_of(point.field, polynomial))):
            parts = [z] if len(group) == 1 else [point.balls(z.real()), point.balls(z.imag())]
            values.update(zip(map(str, group), parts))
    return values


def _are_faithful(
    writer: FormulaWriter,
    answer: SystemAnswer,
    roots: dict[TowerElement, WrittenRoots],
    expressions: Sequence[Expression],
) -> bool:
    """Try to show that the formulas have the values of the modes at a point, as the gate does for one element."""
    field = writer.field
    elements = [variable(X), *answer.elements(), *roots]
    names = field.names(*elements) - {ROOT}
    letters = {name: str(writer.symbols.get(name, name)) for name in sorted(names - field.generators.keys())}
    letters.update({name: str(root) for name, (root, _) in writer.roots.items()})
    jets = [(index, 0) for index in range(len(expressions))]
    for point in trial_points(field, *elements):
        values = {letter: point.value(name) for name, letter in letters.items()}
        values.update(values_of_letters(point, list(roots.values())))
        expected = [point.balls.zero()] * len(jets)
        for weight, vector in weighted_balls(point, answer, jets, root_balls(point, answer)):
            scale = point(weight)
            expected = [a + scale * b for a, b in zip(expected, vector)]
        found = [evaluator(expression, precision=point.bits)(values) for expression in expressions]
        if all(map(is_finite, (*expected, *found))):
            if not all(a.overlaps(b) for a, b in zip(found, expected)):
                return False
            if all(map(agree, found, expected)):
                return True
    return False
