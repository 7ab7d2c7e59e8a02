"""Checking a solution that the user proposes, and giving values to parameters."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from sage.all import QQ, SR
from sage.structure.element import parent
from sage.symbolic.function import SymbolicFunction

from ..algebra.names import PI, X, Y, jets
from ..algebra.tower import TowerElement, variable
from ..algebra.types import Expression
from ..functions.values import BALLS, Point, has_held_integral, is_finite
from ..objects.solution import Solution
from ..objects.specialization import exact_value
from ..reading.entry import read_in_field
from ..reading.tree import UnknownFunction
from ..runtime.budget import MILLION, budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer
from ..solution.checks.substitution import jet_of, vanishes_on, verified
from ..writing.embedding import symbol
from ..writing.expressions import has_integral, subexpressions
from .setting import Setting

# A residual must be provably nonzero at so many points, spread over the plane, to refute a formula with branches.
_REGIONS = ((1, 1), (-1, 1), (5, -1), (-5, -1), (1, -5), (-1, 5), (5, 5), (-5, -5))


def solves(setting: Setting, candidate: Any) -> bool:
    """Tell whether a function, the right side of y = function, or an implicit solution of ours, solves the equation."""
    field, (x, y) = setting.field, setting.names
    names, relations, is_ours = {x: X, y: Y}, [], isinstance(candidate, Solution)
    if is_ours:
        if candidate.kind() == "series":
            raise UndecidedError("a truncated series is no exact solution; check its truncate() to see the residual")
        names = {
            candidate._names[0]: X,
            candidate._names[1]: Y,
            **{str(c): f"k{k}_" for k, c in enumerate(candidate.constants(), 100)},
        }
        relations = list(candidate.relations())
        if not candidate.is_explicit():
            return _solves_implicitly(setting, candidate, names)
        candidate = candidate.expression()
    elif isinstance(candidate, str):
        left, equals, right = candidate.partition("=")
        candidate = right.lstrip("=") if equals and left.strip() in (y, f"{y}({x})") else candidate
    elif parent(candidate) is SR and candidate.is_relational():
        if str(candidate.lhs()) not in (y, f"{y}({x})"):
            raise ValueError(f"a solution is a function of {x}, but got {candidate}")
        candidate = candidate.rhs()
    try:
        value, *rest = _read(setting, [candidate, *relations], names)
        if field.order(value) >= 0:
            raise ValueError(f"a solution is a function of {x}, but this one holds {y}")
        with budget(20 * MILLION):
            return _verdict(setting, value, rest, is_ours)
    except (UndecidedError, ValueError):
        if is_ours or parent(candidate) is not SR or not has_integral(candidate):
            raise
        if has_integral(evaluated := _evaluated(candidate)):
            raise
    return solves(setting, evaluated)


def _evaluated(candidate: Expression) -> Expression:
    """Let Sage evaluate the integrals that it can."""
    try:
        return candidate.unhold()
    except (ValueError, TypeError, RuntimeError):
        return candidate


def _read(setting: Setting, values: Sequence[Any], names: Mapping[str, str]) -> list[TowerElement]:
    parameters = setting.way_out.taken - set(setting.names)
    try:
        return [read_in_field(setting.field, value, names, parameters, special=True) for value in values]
    except UnknownFunction as error:
        raise UndecidedError(f"this candidate cannot be checked: {error}") from None


def _verdict(setting: Setting, value: TowerElement, relations: list[TowerElement], is_ours: bool) -> bool:
    field, answer = setting.field, Answer((variable(Y) - value,))
    is_rational = not field.functions(value, setting.typed) and not has_held_integral(field, value)
    if is_rational and _differs_at_a_point(setting, value, relations):
        return False
    try:
        residual = field.substitute(setting.typed, jet_of(field, answer, setting.order).values, True)
    except Pole:
        return False
    if vanishes_on(field, residual, relations):
        return True
    conditions = None if relations else verified(field, setting.typed, answer, anew=True)
    if conditions is not None:
        # The roots in an equation confine its solutions to regions; those in a candidate alone must not.
        if conditions and not is_ours and not field.functions(setting.typed):
            raise UndecidedError("the candidate solves the equation on a region, and perhaps not outside it")
        return True
    if not field.names(residual) & field.generators.keys():
        return False
    if not relations and not has_held_integral(field, residual):
        free = sorted(field.names(residual) - field.generators.keys() - {PI})
        points = (
            Point(field, {n: BALLS(QQ((signs[n != X] * (7 + 4 * k), 11 + k)), QQ((1, 64))) for k, n in enumerate(free)})
            for signs in _REGIONS
        )
        if all(is_finite(ball := point(residual)) and not ball.contains_zero() for point in points):
            return False
    raise UndecidedError("the residual does not reduce to 0, and is not shown to differ from 0 throughout")


def _differs_at_a_point(setting: Setting, value: TowerElement, relations: list[TowerElement]) -> bool:
    """Try to refute a rational function without expanding its powers."""
    field, point = setting.field, Point(setting.field, tilted=True)
    for name in jets(setting.order) if not relations else ():
        point.values[name], value = point(value), field.derivative(value, X)
    return not relations and is_finite(ball := point(setting.typed)) and not ball.contains_zero()


def _solves_implicitly(setting: Setting, solution: Solution, names: dict[str, str]) -> bool:
    formulas = [solution.equation().lhs() - solution.equation().rhs(), *solution.relations()]
    calls = {str(p): p for f in formulas for p in subexpressions(f) if isinstance(p.operator(), SymbolicFunction)}
    auxiliaries = {
        f"auxiliary{k}": call for k, call in enumerate(calls.values()) if str(call.operands()[0]) == solution._names[0]
    }
    if solution.kind() != "reduction" and len(auxiliaries) == len(calls) == len(formulas) - 1:
        internal = {name: f"t{k}_" for k, name in enumerate(auxiliaries)}
        equations = _read(
            setting,
            [f.subs({call: symbol(name) for name, call in auxiliaries.items()}) for f in formulas],
            {**names, **internal},
        )
        if (
            verified(
                setting.field, setting.typed, Answer(tuple(equations), auxiliaries=tuple(internal.values())), anew=True
            )
            is not None
        ):
            return True
    raise UndecidedError(
        "this implicit solution was not confirmed here; it was verified for its own equation when it was found"
    )


def substituted_parameters(equation: Any, given: Sequence[Any], named: Mapping[str, Any]) -> Expression:
    """Return an equation in the symbolic ring, with values for some of its parameters."""
    values = dict(named)
    for item in (entry for a in given for entry in (a if isinstance(a, (list, tuple)) else [a])):
        if isinstance(item, Mapping):
            values.update({str(key): value for key, value in item.items()})
        elif parent(item) is SR and item.is_relational():
            values[str(item.lhs())] = item.rhs()
        else:
            raise TypeError(f"give values by name, as a dictionary or as equations, not as {item!r}")
    known = list(map(str, equation.parameters()))
    for name in values.keys() - known:
        raise ValueError(f"{name} is not a parameter of the equation; it has: {', '.join(known) or 'none'}")
    return SR(equation).subs({symbol(name): exact_value(value) for name, value in values.items()})
