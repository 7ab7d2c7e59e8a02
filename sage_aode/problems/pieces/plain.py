"""One analytic equation that is part of a problem with switches. The usual drivers solve it, in a field of its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...algebra.names import X, jets
from ...algebra.tower import TowerElement, number, variable
from ...functions.field import DifferentialField
from ...runtime.limits import Limits
from ...solution.answer import Answer, constants_in
from ...solution.carrying import Carrier
from ...solution.narration import Derivation
from ...solution.problem import Condition, Problem, Term
from ...solution.record import Record
from ...solution.region import Region
from ...writing.embedding import fresh_names
from ..all_solutions import all_solutions
from ..conditions import solutions_with_conditions
from ..findings import Findings
from ..setting import Setting


class Solved(NamedTuple):
    """A solution of a simpler problem, in the field of the whole problem."""

    answer: Answer
    region: Region
    derivation: Derivation


class Results(NamedTuple):
    """The solutions of a simpler problem, what may be missing, and what has been proved not to exist."""

    solutions: list[Solved]
    gaps: list[str]
    remark: str = ""


def usual_solutions(setting: Setting) -> Findings:
    """Return the solutions of a problem without switches."""
    if setting.problem.conditions:
        return solutions_with_conditions(setting)
    return all_solutions(setting)


def initial_conditions(point: TowerElement, values: Sequence[TowerElement]) -> tuple[Condition, ...]:
    """Return the conditions that give y, y', ... at a point."""
    return tuple(Condition((Term(number(1), order, point),), value) for order, value in enumerate(values))


def solve_apart(
    problem: Problem,
    limits: Limits,
    driver: Callable[[Setting], Findings] = usual_solutions,
    as_parameters: Sequence[str] = (),
) -> Results:
    """
    Solve a problem in a new field, and bring its solutions back.

    Its arbitrary constants, and the generators ``as_parameters``, are parameters meanwhile.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.pieces.plain import solve_apart
        sage: setting = ODE("y' = 2x, y(1) = 0")._setting()
        sage: [solved.answer.equations for solved in solve_apart(setting.problem, setting.limits).solutions]
        [(-x_^2 + y_ + 1,)]
    """
    field = problem.field
    letters = fresh_names({*problem.parameters, *problem.names, "k"}, "k")
    parameters = {name: next(letters) for name in (*constants_in(field, *problem.elements()), *as_parameters)}
    there = Carrier(field, DifferentialField(), {name: variable(letter) for name, letter in parameters.items()})
    findings = driver(Setting(there.problem(problem), limits))
    back = {letter: variable(name) for name, letter in parameters.items()}
    solutions = [_brought_back(record, field, back) for record in findings.solutions]
    return Results(solutions, findings.gaps, findings.remark)


def solve_from_the_left(problem: Problem, limits: Limits) -> Results:
    """Solve an initial value problem in -x. At a branch point, the usual drivers look for solutions on the right."""
    field = problem.field
    reflection = {name: (-1) ** order * variable(name) for order, name in enumerate(jets(problem.order))}
    mirror = Carrier(field, field, {**reflection, X: -variable(X)})
    conditions = []
    for (term,), value in problem.conditions:
        assert isinstance(term.place, TowerElement)
        conditions.append(Condition((term._replace(place=-term.place),), (-1) ** term.order * value))
    results = solve_apart(with_equation(problem, mirror(problem.equation), tuple(conditions)), limits)
    solutions = []
    for answer, region, _ in results.solutions:
        if answer.series is None:
            mirrored = tuple(condition.mapped(mirror) for condition in region)
            solutions.append(Solved(answer.mapped(mirror)._replace(region=()), mirrored, Derivation.of_parts([])))
    return results._replace(solutions=solutions)


def _brought_back(record: Record, field: DifferentialField, values: dict[str, TowerElement]) -> Solved:
    constants = {name: field.new_constant() for name in record.constants}
    carry = Carrier(record.field, field, {**values, **constants})
    old = record.answer()
    answer = old._replace(
        equations=tuple(map(carry, old.equations)),
        constants=tuple(constant.single_name() for constant in constants.values()),
        relations=tuple(map(carry, old.relations)),
        series=old.series and old.series.mapped(carry),
        region=tuple(condition.mapped(carry) for condition in old.region),
    )
    region = tuple(condition.mapped(carry) for piece in record.pieces for condition in piece.region)
    return Solved(answer, region, record.derivation)


def with_equation(problem: Problem, equation: TowerElement, conditions: tuple[Condition, ...] = ()) -> Problem:
    """Return another problem in the same names."""
    return replace(problem, equations=(equation,), conditions=conditions)
