"""
Whether something that a user proposes solves an equation.

True comes from the substitution of the exit, and False from a proof that the residual vanishes in no region. If there
is neither, the question is undecided.
"""

from __future__ import annotations

from dataclasses import replace

from ..algebra.names import PI, Role, X, Y, jets, role_of
from ..algebra.tower import TowerElement
from ..functions import factorization, never_vanishes, switches_in
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..functions.values import Point, is_finite
from ..functions.zero_test import vanishes
from ..runtime.budget import MILLION, budget
from ..runtime.errors import UndecidedError
from ..solution.answer import Answer, SolutionKind
from ..solution.carrying import Carrier
from ..solution.checks import series
from ..solution.checks.refutation import is_refuted
from ..solution.checks.substitution import confirmed_region
from ..solution.problem import Problem
from ..solution.record import Record
from ..solution.region import Region
from .pieces.given import solves_on_the_line

# A user who asks this has one formula in mind, and will wait longer for it than for one form of an answer.
_WORK = 20 * MILLION

_NEITHER = "the residual does not reduce to 0, and is not shown to differ from 0 throughout"


def is_solved_by(problem: Problem, f: TowerElement) -> bool:
    """
    Tell whether all functions y with f = 0 solve the equation, for generic values of the other symbols in f.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.candidates import is_solved_by
        sage: from sage_aode.reading.problem import read_candidate
        sage: problem = ODE("y*y' + x = 0")._problem()
        sage: [is_solved_by(problem, read_candidate(problem, text)) for text in ("x^2 + y^2 = c", "x^2 - y^2 = c")]
        [True, False]
    """
    field = problem.field
    order = field.order(f.cleared())
    if order < 0:
        raise ValueError(f"a solution must say what {problem.names[1]} is, but this one does not hold it")
    if order >= problem.order:
        raise ValueError("a solution may hold only derivatives of lower order than the equation")
    f, constants = _with_constants(problem, f)
    kind = SolutionKind.INTERMEDIATE_INTEGRAL if order > 0 else SolutionKind.PARTICULAR
    undecided = None
    with budget(_WORK):
        for component in _components(field, f):
            try:
                if not _verdict(problem, Answer((component,), constants, kind=kind), is_from_user=True):
                    return False
            except UndecidedError as error:
                undecided = error
    if undecided is not None:
        raise undecided
    return True


def _with_constants(problem: Problem, f: TowerElement) -> tuple[TowerElement, tuple[str, ...]]:
    """Make arbitrary constants of the symbols that the equation does not have."""
    field = problem.field
    symbols = {name for name in field.names(f) if role_of(name) is Role.PARAMETER}
    new = sorted(symbols - field.names(problem.equation) - {PI})
    constants = {name: field.new_constant() for name in new}
    f = Carrier(field, field, constants, as_written=True)(f)
    return f, tuple(constant.single_name() for constant in constants.values())


def _components(field: DifferentialField, f: TowerElement) -> list[TowerElement]:
    """Return the irreducible parts of a curve that hold y. A single one keeps its form, which may be H - c."""
    if linear_value(field, f, Y) is not None:
        return [f]
    parts = [(p, k) for p, k in factorization(f.cleared())[1] if field.order(p) >= 0 and not never_vanishes(field, p)]
    if not parts:
        raise ValueError("no function satisfies this equation")
    if [k for _, k in parts] == [1]:
        return [f]
    return [p for p, _ in parts]


def is_solved_by_solution(problem: Problem, record: Record) -> bool:
    """
    Tell whether a solution, of this problem or of another, solves the equation. A series must do so as far as it goes.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.candidates import is_solved_by_solution
        sage: record = ODE("y' = y").general_solution()._record
        sage: [is_solved_by_solution(ODE(text)._problem(), record) for text in ("y'' = y", "y'' = -y")]
        [True, False]
    """
    field = record.field.snapshot()
    problem = Carrier(problem.field, field).problem(problem.without_conditions())
    has_switch = bool(switches_in(field, problem.equation, *record.answer().equations))
    if has_switch and record.problem.equations and vanishes(field, problem.equation - record.problem.equation):
        # The exit has followed it from its initial point, which this problem lacks.
        return True
    with budget(_WORK):
        if record.pieces:
            start = {} if has_switch else replace(record.problem, field=field).start
            if start and confirmed_region(field, problem.equation, record.answer(), start) is not None:
                return True
            return _verdict(problem, record.answer(), is_from_user=False)
        if record.series is None:
            raise UndecidedError("this solution was stored without its exact form; solve its equation again")
        if series.solves(field, problem.equation, record.series):
            return True
    raise UndecidedError("the series was not shown to solve this equation; its truncate() gives the terms")


def _verdict(problem: Problem, answer: Answer, is_from_user: bool) -> bool:
    field, equation = problem.field, problem.equation
    if switches_in(field, equation, *answer.equations):
        return solves_on_the_line(problem, answer)
    if _differs_at_a_point(problem, answer):
        return False
    region: Region | None = confirmed_region(field, equation, answer)
    if region is None and not field.functions(equation):
        region = confirmed_region(field, equation, answer, may_be_dependent=True)
    if region is None:
        if answer.kind is not SolutionKind.INTERMEDIATE_INTEGRAL and is_refuted(field, equation, answer):
            return False
        raise UndecidedError(_NEITHER)
    # The roots in an equation confine its solutions to regions; those in a candidate alone must not.
    if region and is_from_user and not field.functions(equation):
        raise UndecidedError("the candidate solves the equation on a region, and perhaps not outside it")
    return True


def _differs_at_a_point(problem: Problem, answer: Answer) -> bool:
    """Try to refute a rational function in an algebraic equation, without expanding its powers."""
    field = problem.field
    if answer.auxiliaries or answer.relations or answer.kind is SolutionKind.INTERMEDIATE_INTEGRAL:
        return False
    value = linear_value(field, answer.equations[0], Y)
    if value is None or not field.generators.keys().isdisjoint(value.names() | problem.equation.names()):
        return False
    point = Point(field, tilted=True)
    for name in jets(problem.order):
        point.values[name] = point(value)
        value = field.derivative(value, X)
    residual = point(problem.equation)
    return is_finite(residual) and not residual.contains_zero()
