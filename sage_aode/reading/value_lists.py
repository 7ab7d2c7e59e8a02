"""
Conditions as a bare list [x0, y0, y1, ...]: a point, and the values of y, y', ... there.

The list may go on to the highest derivative, to choose among the roots of an equation that is not linear in it. In
order 2 that makes four numbers, which Sage's ``desolve`` reads as [x0, y(x0), x1, y(x1)]. We keep our own reading where
the values satisfy the equation, and take that of ``desolve`` where they do not.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import Any

from ..algebra.names import X, jet
from ..algebra.tower import TowerElement, number
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..local.expansion import Germ, NotAnalytic
from ..runtime.errors import Pole
from ..solution.problem import Condition, Place, Problem, Term
from .guesses import warn_of


def list_pattern(problem: Problem) -> str:
    """Return the form of a full list, for a message."""
    x, y = problem.names
    entries = [f"{x}0"]
    for order in range(problem.order):
        primes = "'" * order
        entries.append(f"{y}{primes}({x}0)")
    return "[" + ", ".join(entries) + "]"


def check_length(problem: Problem, entries: Sequence[Any], ics: Any) -> None:
    """Refuse a list without a value, or with values beyond the highest derivative."""
    if len(entries) < 2:
        amount = "few"
    elif len(entries) > problem.order + 2:
        amount = "many"
    else:
        return
    raise ValueError(
        f"ics must be a list {list_pattern(problem)}, or conditions, for an equation of order {problem.order}: "
        f"{ics!r} has too {amount}"
    )


def conditions_of_list(problem: Problem, entries: Sequence[Place]) -> list[Condition]:
    """Return the conditions that a list of constants stands for. A point may be an end of the real line."""
    point, *values = entries
    if problem.order == 2 and len(entries) == 4 and _is_for_two_points(problem, point, values):
        return [_condition(0, point, values[0]), _condition(0, values[1], values[2])]
    return [_condition(order, point, value) for order, value in enumerate(values)]


def _condition(order: int, place: Place, value: Place) -> Condition:
    if not isinstance(value, TowerElement):
        raise ValueError("the values of conditions must be finite")
    return Condition((Term(number(1), order, place),), value)


def _is_for_two_points(problem: Problem, point: Place, entries: Sequence[Place]) -> bool:
    """Tell whether four numbers are meant as for ``desolve``."""
    field = problem.field.snapshot()
    values = [entry for entry in entries if isinstance(entry, TowerElement)]
    if not isinstance(point, TowerElement) or len(values) < len(entries):
        return True
    if vanishes(field, values[1] - point):
        return False
    series = {X: [point, number(1)]}
    for order in range(len(values)):
        series[jet(order)] = [value / factorial(k) for k, value in enumerate(values[order:])]
    germ = Germ(field, series)
    equation = problem.equation.cleared()
    slope = field.derivative(equation, jet(2))
    try:
        if is_nonzero(field, germ.value(equation)):
            return True
        is_needed = field.involves(slope, jet(2)) or vanishes(field, germ.value(slope))
    except (NotAnalytic, Pole):
        is_needed = False
    if not is_needed:
        x, y = problem.names
        guess = (
            f"the four values of ics are taken for [{x}0, {y}({x}0), {y}'({x}0), {y}''({x}0)], of which the last can "
            f'be left out; for two points, as in desolve, pass ics="{y}({x}0) = {y}0, {y}({x}1) = {y}1"'
        )
        warn_of([guess])
    return False
