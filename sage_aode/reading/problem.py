"""Reading a problem: an equation with its conditions, a candidate for a solution, and constants."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, number, variable
from ..functions.field import DifferentialField
from ..solution.problem import Condition, End, Place, Problem, Term
from . import conditions as old
from .entry import name_list, read_in_field, read_with_functions
from .functions import into_field
from .linear_conditions import ConditionReader
from .notation import plain_notation
from .text import parse_condition, parse_equation
from .value_lists import check_length, conditions_of_list, list_pattern


def has_conditions(value: Any) -> bool:
    """Tell whether a text goes on with conditions."""
    return isinstance(value, str) and bool(old.with_conditions(plain_notation(value))[1])


def read_problem(
    value: Any, function: Any = None, variable: Any = None, parameters: Any = (), functions: Any = ()
) -> Problem:
    """Read an equation, and any conditions after it, into a new field."""
    texts: list[str] = []
    if isinstance(value, str):
        value, texts = old.with_conditions(plain_notation(value))
    field, equation, (x, y) = read_with_functions(value, function, variable, parameters)
    problem = Problem(field, (equation,), x, (y,))
    if texts:
        return _with_conditions(problem, texts, [*problem.parameters, *name_list(parameters or ())])
    return problem


def with_conditions(problem: Problem, ics: Any) -> Problem:
    """Return the problem, in a copy of its field, with other conditions in place of its own."""
    return _with_conditions(problem.copy(), ics, list(problem.parameters))


def _with_conditions(problem: Problem, ics: Any, parameters: list[str]) -> Problem:
    x, y = problem.names
    conditions: list[Condition] = []
    if isinstance(ics, str):
        ics = old.pieces(plain_notation(ics))
    if isinstance(ics, Mapping):
        given = [old.Given(*old._place(key, y), value) for key, value in ics.items()]
    elif not isinstance(ics, (list, tuple)) or not ics:
        raise ValueError(f'ics must be a list {list_pattern(problem)}, or conditions such as "{y}(0) = 1", not {ics!r}')
    elif any(map(old._is_equation, ics)):
        given = [old._equation(item, y) for item in ics if not isinstance(item, str)]
        for item in ics:
            if isinstance(item, str):
                sides = parse_condition(item, x, y, parameters)
                conditions += ConditionReader(problem.field, {x: X, y: Y}, item.strip()).chain(sides)
    else:
        check_length(problem, ics)
        entries = [_place(problem, entry, parameters) for entry in ics]
        return replace(problem, conditions=tuple(conditions_of_list(problem, entries)))
    for order, point, value in given:
        term = Term(number(1), order, _place(problem, point, parameters))
        conditions.append(Condition((term,), _constant(problem, value, parameters)))
    return replace(problem, conditions=tuple(conditions))


def _place(problem: Problem, value: Any, parameters: list[str]) -> Place:
    if re.fullmatch(r"[-+]?(oo|Infinity|inf)", str(value).strip()):
        return End.LEFT if "-" in str(value) else End.RIGHT
    return _constant(problem, value, parameters)


def _constant(problem: Problem, value: Any, parameters: list[str]) -> TowerElement:
    x, y = problem.names
    found = read_in_field(problem.field, value, {x: X, y: Y}, parameters, special=True)
    if not problem.field.is_constant(found):
        raise ValueError(f"the points and values of conditions must be constants, free of {x} and {y}, not {value!r}")
    return found


def read_candidate(problem: Problem, value: Any) -> TowerElement:
    """Read a function f as y - f, and an equation as the difference of its sides, into the field of the problem."""
    x, y = problem.names
    names = {x: X, y: Y}
    if isinstance(value, str) and "=" in value:
        return into_field(problem.field, parse_equation(value, y, x, problem.parameters, True).tree, names)
    if old._is_equation(value):
        return read_in_field(problem.field, value, names, problem.parameters, special=True)
    f = read_in_field(problem.field, value, names, problem.parameters, special=True)
    if problem.field.order(f) >= 0:
        raise ValueError(f"a solution is a function of {x}, but this one holds {y}")
    return variable(Y) - f


def read_constant(field: DifferentialField, value: Any, parameters: Any = ()) -> TowerElement:
    """Read a user's constant. Every name in it is a parameter."""
    return read_in_field(field, value, {}, name_list(parameters or ()), special=True)
