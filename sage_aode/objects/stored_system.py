"""The record of a system's solution as plain data, in the manner of :mod:`.stored_solution`."""

from __future__ import annotations

from typing import Any

from ..algebra.tower import variable
from ..solution.answer import SolutionKind
from ..solution.narration import Derivation, Sentence
from ..solution.record import SEAL, Piece
from ..solution.systems.answer import Mode, RootSum, SystemAnswer
from ..solution.systems.formula import SystemFormula, WrittenRoots
from ..solution.systems.record import SystemRecord
from ..writing.plain import expression_from_plain, plain_expression
from ..writing.symbols import symbol
from .stored_solution import Packer, Unpacker, optional, plain_written_series, written_series_from_plain


def plain_system_record(record: SystemRecord) -> Any:
    """
    Return a record as tuples, strings, integers and None.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.objects.stored_system import plain_system_record, system_record_from_plain
        sage: record = ODE("x' = y, y' = 0").general_solution()._record
        sage: system_record_from_plain(plain_system_record(record)).formula.equations
        (x == c2*t + c1, y == c2)
    """
    packer, answer, formula = Packer(record.field), record.answer, record.formula
    modes = [
        (packer.elements(m.values), packer.element(m.weight), optional(packer.element, m.start)) for m in answer.modes
    ]
    sums = []
    for polynomial, amplitudes, origin, weights, is_switched in answer.root_sums:
        sums.append((packer.elements((polynomial, origin)), *map(packer.elements, (amplitudes, weights)), is_switched))
    exact = (
        packer.problem(record.problem),
        packer.piece(Piece(answer.equations, answer.auxiliaries, record.region)),
        answer.constants,
        tuple(modes),
        tuple(sums),
        tuple(map(packer.series, answer.series)),
    )
    roots = []
    for polynomial, expression, letter, letters in formula.roots:
        roots.append((packer.element(polynomial), _plain((expression, letter)), tuple(map(_plain, letters))))
    packer.elements(variable(name) for name in formula.symbols if name in record.field.generators)
    written = (
        # The equations of series are the sums of their terms, and are not stored twice.
        () if formula.series else _plain(formula.equations),
        bool(formula.is_explicit),
        tuple(map(_plain, (formula.constants, formula.relations, formula.conditions))),
        formula.domain,
        tuple(roots),
        tuple(map(plain_written_series, formula.series)),
        tuple((name, plain_expression(letter)) for name, letter in formula.symbols.items()),
    )
    sentences = tuple(map(tuple, record.derivation.sentences))
    return answer.kind.value, packer.plain_field(), exact, record.generic_parameters, written, sentences


def _plain(expressions: Any) -> Any:
    return tuple(map(plain_expression, expressions))


def _expressions(data: Any) -> Any:
    return tuple(map(expression_from_plain, data))


def system_record_from_plain(data: Any) -> SystemRecord:
    """Invert :func:`plain_system_record`. What was stored had passed the exit."""
    (
        kind,
        field,
        (stored_problem, stored_piece, constants, stored_modes, stored_sums, series),
        generic,
        written,
        steps,
    ) = data
    unpacker = Unpacker(field)
    problem, piece = unpacker.problem(stored_problem), unpacker.piece(stored_piece)
    modes = []
    for values, weight, start in stored_modes:
        modes.append(Mode(unpacker.elements(values), unpacker.element(weight), optional(unpacker.element, start)))
    sums = []
    for pair, amplitudes, weights, is_switched in stored_sums:
        polynomial, origin = unpacker.elements(pair)
        sums.append(RootSum(polynomial, unpacker.elements(amplitudes), origin, unpacker.elements(weights), is_switched))
    answer = SystemAnswer(
        piece.equations,
        constants,
        piece.auxiliaries,
        SolutionKind(kind),
        modes=tuple(modes),
        root_sums=tuple(sums),
        series=tuple(map(unpacker.series, series)),
    )
    formula = _formula_from_plain(unpacker, problem.variable, problem.unknowns, written)
    derivation = Derivation(lambda: [Sentence(*sentence) for sentence in steps])
    return SystemRecord(SEAL, problem, answer, piece.region, generic, formula, derivation)


def _formula_from_plain(unpacker: Unpacker, x: str, unknowns: tuple[str, ...], data: Any) -> SystemFormula:
    equations, is_explicit, (constants, relations, conditions), domain, stored_roots, stored_series, symbols = data
    roots = []
    for polynomial, pair, letters in stored_roots:
        expression, letter = _expressions(pair)
        roots.append(WrittenRoots(unpacker.element(polynomial), expression, letter, tuple(map(_expressions, letters))))
    series = tuple(written_series_from_plain(x, *entry) for entry in stored_series)
    return SystemFormula(
        _expressions(equations) or tuple(symbol(name) == s.expression() for name, s in zip(unknowns, series)),
        is_explicit,
        _expressions(constants),
        _expressions(relations),
        _expressions(conditions),
        domain,
        tuple(roots),
        series,
        {unpacker.name(name): expression_from_plain(letter) for name, letter in symbols},
    )
