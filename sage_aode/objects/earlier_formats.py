"""
Solutions that were stored in the formats 1 and 2.

Those kept the printed formula, but not the problem, and mostly no exact equations. Their records have a problem without
equations. The exact equations are read from the formula where that is possible; nowhere else is a formula read back.
With no problem to check against, values and transformations act on the formula, as they did in those releases.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from sage.all import SR
from sage.symbolic.function import SymbolicFunction

from ..algebra.modular import small_integers
from ..algebra.names import Role, X, Y, numbered
from ..algebra.tower import variable
from ..algebra.types import Expression
from ..functions.field import DifferentialField
from ..reading.entry import read_in_field
from ..runtime.errors import UndecidedError
from ..solution.answer import SolutionKind
from ..solution.formula import Formula, WrittenBlock, WrittenSeries
from ..solution.problem import Problem
from ..solution.record import Piece, Record
from ..writing.expressions import free_symbols, function_name, is_plainly_zero, subexpressions
from ..writing.held_integral import held_integral
from ..writing.plain import expression_from_plain
from ..writing.symbols import fresh_names, symbol, unknown_function
from .stored_solution import opened, optional, written_series_from_plain


def record_of_format_1(data: Any) -> Record:
    """Format 1 had no conditions and no steps, and kept a series as one expression with its term of order."""
    kind, names, expression, constants, relations, domain, _ = data
    formula = _formula(expression_from_plain(expression), (constants, relations, (), domain))
    if SolutionKind(kind) is SolutionKind.SERIES:
        formula = formula._replace(series=_series_of_expression(formula.expression, symbol(names[0])))
    return _record(SolutionKind(kind), names, formula, ())


def record_of_format_2(name: str, data: Any) -> Record:
    """Format 2 had one layout for series, and one for all other solutions."""
    if name == "LocalSolution":
        names, point, blocks, details = data
        series = written_series_from_plain(names[0], point, blocks)
        formula = _formula(series.expression(), details)._replace(series=series)
        return _record(SolutionKind.SERIES, names, formula, details[4])
    kind, names, expression, _, details = data
    formula = _formula(expression_from_plain(expression), details)
    if details[5] is not None:
        _, start_name, start = details[5]
        formula = formula._replace(series=record_of_format_2(start_name, start).formula.series)
    return _record(SolutionKind(kind), names, formula, details[4])


def _formula(expression: Expression, details: Any) -> Formula:
    constants, relations, conditions = (tuple(map(expression_from_plain, part)) for part in details[:3])
    return Formula(SR(expression), constants, relations, conditions, details[3])


def _series_of_expression(expression: Expression, x: Expression) -> WrittenSeries:
    error = next(part for part in subexpressions(expression) if function_name(part) == "Order")
    (power,) = error.operands()
    base, precision = power.operands() if power.operator() is operator.pow else (power, SR.one())
    point = x - base
    pairs = (expression - error).subs({x: x + point}).expand().coefficients(x)
    terms = tuple((SR(k), a) for a, k in pairs if not a.is_trivial_zero())
    return WrittenSeries(x, point, (WrittenBlock(SR.one(), terms, precision),))


def _record(kind: SolutionKind, names: tuple[str, str], formula: Formula, sentences: Any) -> Record:
    """Return the record of a formula, with its exact equations if they can be read."""
    expressions = (formula.expression, *formula.relations)
    bound = {str(v) for e in expressions for v in set(e.variables()) - free_symbols(e)}
    symbols = {str(v) for e in expressions for v in e.variables()}
    generic = tuple(sorted(symbols - bound - {*names, *map(str, formula.constants)}))
    problem = Problem(DifferentialField(), (), names[0], (names[1],))
    if kind not in (SolutionKind.SERIES, SolutionKind.INTERMEDIATE_INTEGRAL):
        with suppress(ValueError, UndecidedError):
            return _with_exact_equations(problem.copy(), kind, formula, sentences, generic)
    return opened(problem, kind, formula, sentences, generic)


def _with_exact_equations(
    problem: Problem, kind: SolutionKind, formula: Formula, sentences: Any, generic: tuple[str, ...]
) -> Record:
    field = problem.field
    x, y = map(symbol, problem.names)
    symbols = {X: x, Y: y}
    constants = []
    for letter in formula.constants:
        constants.append(field.new_constant().single_name())
        symbols[constants[-1]] = letter
    names = {str(letter): name for name, letter in symbols.items()}

    # An auxiliary function t(x) is read as a variable.
    parts = [part for e in (formula.expression, *formula.relations) for part in subexpressions(e)]
    calls = {str(part): part for part in parts if isinstance(part.operator(), SymbolicFunction)}
    auxiliaries, stand_ins = [], {}
    for index, call in enumerate(calls.values()):
        if not call.operands()[0].is_trivially_equal(x):
            raise ValueError("a root under an integral is not read")
        auxiliaries.append(numbered(Role.AUXILIARY, index))
        stand_ins[call] = symbol(f"auxiliary{index}")
        symbols[auxiliaries[-1]] = call
        names[f"auxiliary{index}"] = auxiliaries[-1]

    def read(expression: Expression) -> Any:
        return read_in_field(field, expression.subs(stand_ins) if stand_ins else expression, names, generic)

    if formula.is_explicit:
        equations = [variable(Y) - read(formula.expression)]
    else:
        equations = [read(formula.expression.lhs() - formula.expression.rhs())]
    further = [read(relation) for relation in formula.relations]
    relations = [f for f in further if field.is_constant(f)]
    equations += [f for f in further if not field.is_constant(f)]
    if len(equations) != 1 + len(auxiliaries) or (auxiliaries and formula.is_explicit):
        raise ValueError("the equations do not match the unknowns")
    return opened(
        problem,
        kind,
        formula._replace(symbols=symbols),
        sentences,
        generic,
        pieces=(Piece(tuple(equations), tuple(auxiliaries)),),
        constants=tuple(constants),
        relations=tuple(relations),
    )


def _mapped(formula: Formula, put: Callable[[Expression], Expression]) -> Formula:
    """Apply a substitution to all parts of a formula but its list of constants."""
    series = formula.series
    if series is not None:
        blocks = []
        for factor, terms, precision in series.blocks:
            pairs = tuple((k, put(a)) for k, a in terms if not put(a).is_trivial_zero())
            if not put(factor).is_trivial_zero():
                blocks.append(WrittenBlock(put(factor), pairs, precision))
        series = WrittenSeries(series.x, optional(put, series.point), tuple(blocks))
    is_series = series is not None and formula.is_explicit
    return formula._replace(
        expression=series.expression() if series is not None and is_series else put(formula.expression),
        relations=tuple(map(put, formula.relations)),
        conditions=tuple(map(put, formula.conditions)),
        series=series,
    )


def with_values(record: Record, values: Mapping[Expression, Expression]) -> Record:
    """Put values into the formula of a stored solution."""
    old = record.formula
    try:
        new = _mapped(old, lambda expression: expression.subs(dict(values)))
    except (ValueError, ArithmeticError, RuntimeError) as error:
        raise ValueError(f"the solution is not defined for these values ({error})") from None
    if any(part.is_infinity() for part in subexpressions(new.expression)):
        raise ValueError("the solution is not defined for these values")
    for relation, value in zip(old.relations, new.relations):
        if not value.variables() and not value.expand().is_zero():
            raise ValueError(f"these values do not satisfy {relation} = 0")
    new = new._replace(
        constants=tuple(c for c in old.constants if c not in values),
        relations=tuple(relation for relation in new.relations if relation.variables()),
        conditions=tuple(condition for condition in new.conditions if condition.variables() or not condition),
    )
    names, kind = record.problem.names, record.kind
    if kind is SolutionKind.GENERAL and _dimension(new, names) < _dimension(old, names):
        kind = SolutionKind.PARTICULAR
    return _record(kind, names, new, record.derivation.sentences)


def _dimension(formula: Formula, names: tuple[str, str]) -> int:
    among_constants = [r for r in formula.relations if set(names).isdisjoint(map(str, r.variables()))]
    return len(formula.constants) - len(among_constants)


def transformed(record: Record, image: Expression, inverse: Expression) -> Record | None:
    """Apply a transformation, given with its inverse in the symbols x and y; None if the image is infinite."""
    names, kind = record.problem.names, record.kind
    x, y = map(symbol, names)
    formula = _avoiding(record.formula, {*map(str, image.variables()), *record.generic_parameters})._replace(
        series=None
    )
    if kind is SolutionKind.INTERMEDIATE_INTEGRAL:
        unknown = unknown_function(names[1])
        expression = formula.expression.substitute_function(unknown, inverse.subs({y: unknown(x)}).function(x))
        formula = formula._replace(expression=expression)
    elif not formula.is_explicit:
        formula = formula._replace(expression=_with_limits(formula.expression, y))
        formula = _mapped(formula, lambda expression: expression.subs({y: inverse}))
    elif is_plainly_zero(image.denominator().subs({y: formula.expression})):
        return None
    else:
        formula = formula._replace(expression=image.subs({y: formula.expression}))
        if kind in (SolutionKind.EQUILIBRIUM, SolutionKind.PARTICULAR):
            varies = formula.constants or formula.expression.has(x)
            kind = SolutionKind.PARTICULAR if varies else SolutionKind.EQUILIBRIUM
    sentences = record.derivation.continued("the transformation carries the solution along").sentences
    return _record(kind, names, formula, sentences)


def _avoiding(formula: Formula, taken: set[str]) -> Formula:
    """Rename the constants that have the name of a parameter."""
    free = fresh_names({*taken, *map(str, formula.constants)})
    renaming = {c: symbol(next(free)) for c in formula.constants if str(c) in taken}
    constants = tuple(renaming.get(c, c) for c in formula.constants)
    return _mapped(formula, lambda expression: expression.subs(renaming))._replace(constants=constants)


def _with_limits(formula: Expression, y: Expression) -> Expression:
    """Format 1 had integrals by y without limits. Give them y as the upper one, so that it can be replaced."""
    head, operands = formula.operator(), formula.operands()
    if head is None or not formula.has(y):
        return formula
    if function_name(formula) != "integrate":
        return head(*(_with_limits(operand, y) for operand in operands))
    if len(operands) == 4 or not operands[1].is_trivially_equal(y):
        return formula
    dummy = symbol(next(fresh_names(map(str, formula.variables()), "s")))
    for start in small_integers():
        with suppress(ValueError, ZeroDivisionError):
            operands[0].subs({y: SR(start)})
            break
    return held_integral(operands[0].subs({y: dummy}), dummy, start, y)
