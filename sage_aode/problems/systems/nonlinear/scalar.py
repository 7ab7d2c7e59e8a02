"""Handing one equation to the solver for single equations, and reading its solutions as paths."""

from __future__ import annotations

from collections.abc import Sequence

from ....algebra.names import X, Y, index_and_order, jet
from ....algebra.tower import TowerElement, number, variable
from ....functions.families.held import unheld
from ....functions.isolation import Isolation
from ....methods.search import components
from ....solution.answer import SolutionKind, Step
from ....solution.forms.choice import LONGEST_LISTED
from ....solution.forms.shapes import parametric
from ....solution.problem import Condition, Problem, Term
from ....solution.record import Record
from ...conditions import solutions_with_conditions
from ...general import general_families
from ...setting import Setting
from .branches import continued, has_values, square_roots
from .flow import Flow, Path


def scalar_paths(flow: Flow, name: str, derivatives: Sequence[TowerElement], highest: TowerElement) -> list[Path]:
    """
    Solve y^(n) = ``highest`` for a variable y of a flow, and return paths in X, y and the lower derivatives of y.

    Those have the values ``derivatives`` in the variables of the flow.
    """
    field, order = flow.field, len(derivatives)
    equation = variable(jet(order)) - highest
    start = {}
    if flow.start:
        start = {X: flow.start[X], **{jet(k): flow.at_start(f) for k, f in enumerate(derivatives)}}
    told = _step(flow, name, equation.cleared())
    paths = []
    for record in scalar_solutions(flow, equation, start):
        steps = (told, *(step._replace(depth=step.depth + 1) for step in record.derivation.steps))
        for time, value, origin in _parametrizations(flow, record, start):
            values = {X: unheld(field, time), Y: unheld(field, value)}
            if origin is not None:
                values = {key: continued(field, f, {X: origin}, flow.has_typed_roots) for key, f in values.items()}
            speed = field.derivative(values[X], X)
            for k in range(1, order):
                values[jet(k)] = field.reduced(field.derivative(values[jet(k - 1)], X) / speed)
            if origin is None or has_values(field, values, {X: origin}, start):
                paths.append(Path(values, origin, steps))
    return paths


def scalar_solutions(
    flow: Flow, equation: TowerElement, start: dict[str, TowerElement], longest: float = LONGEST_LISTED
) -> list[Record]:
    """Return the closed forms of an equation in x and y: those with a start, or else the general ones."""
    field = flow.field
    order = field.order(equation)
    conditions = []
    if start:
        conditions = [Condition((Term(number(1), k, start[X]),), start[jet(k)]) for k in range(order)]
    # No parameter can have these names, which are never printed.
    problem = Problem(field, (equation,), "time_", ("unknown_",), tuple(conditions))
    setting = Setting(problem, flow.limits)
    if start:
        records = solutions_with_conditions(setting).solutions
    else:
        (factor,), _ = components(field, setting.normal)
        found = general_families(setting, setting.equation(factor), longest).findings.solutions
        records = [record for record in found if record.kind is SolutionKind.GENERAL]
    return [record for record in records if len(record.pieces) == 1 and not record.relations]


def _parametrizations(
    flow: Flow, record: Record, start: dict[str, TowerElement]
) -> list[tuple[TowerElement, TowerElement, TowerElement | None]]:
    """Return x and y as functions of a parameter X, with its initial value, on each branch of a solution."""
    field, parameter = flow.field, variable(X)
    answer = record.answer()
    if answer.auxiliaries:
        pair = parametric(field, answer) if len(answer.auxiliaries) == 1 else None
        if pair is None:
            return []
        time, value = (field.substitute(f, {answer.auxiliaries[0]: parameter}, literal=True) for f in pair)
        return [(time, value, number(0) if start else None)]
    (f,) = answer.equations
    if record.value is not None:
        return [(parameter, record.value, start.get(X))]
    values = Isolation(field, Y, every=bool(start), real=True)(f) or []
    times = Isolation(field, X, every=bool(start), real=True)(f) or []
    explicit = [(parameter, value, start.get(X)) for value in values]
    inverse = [(field.substitute(time, {Y: parameter}, literal=True), parameter, start.get(Y)) for time in times]
    # The solver has tried the formulas for y itself, and has left one with a start or a root for good reasons.
    if start or square_roots(field, *values):
        return inverse or explicit
    return explicit or inverse


def _step(flow: Flow, name: str, equation: TowerElement) -> Step:
    """Return the sentence that hands on the equation for a variable."""
    unknown, time = flow.meanings.get(name), flow.meanings.get(X)
    data = {}
    index = None
    subject = "a parameter {u}"
    if unknown is not None and unknown.single_name() in flow.field.components(unknown):
        index, order = index_and_order(unknown.single_name())
        index = None if order else index
    if index is not None:
        subject = "{u}"
    elif unknown is not None:
        subject, data["f"] = "{u} = {f}", unknown
    is_new_time = time is None or time != variable(X)
    if time is None:
        subject += ", as a function of the parameter {t},"
    elif is_new_time:
        subject += ", as a function of {t} = {g},"
        data["g"] = time
    return Step(subject + " satisfies", data, equation, is_new_time, index is None, component=index)
