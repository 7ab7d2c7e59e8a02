"""Autonomous systems as people write them: bare right sides, or equations such as ``"R' = R - R*F"``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from sage.all import SR
from sage.structure.element import parent
from sage.symbolic.operators import FDerivativeOperator

from ..reading.systems import Rate, rates_in
from ..writing.embedding import symbol
from ..writing.expressions import function_name, rebuilt
from .arguments import variables_of


class System(NamedTuple):
    """The right sides, the names of the unknowns, and that of the time if the equations show it."""

    sides: list[Any]
    unknowns: tuple[str, ...]
    time: str | None = None


def read_system(given: Sequence[Any], variables: Any, parameters: Sequence[str]) -> System:
    """Take several sides or equations, or one list or text that holds them all."""
    if len(given) == 1 and isinstance(given[0], (list, tuple)):
        given = given[0]
    if not given:
        raise ValueError("a system needs at least one right side")
    kinds = {"=" in side if isinstance(side, str) else parent(side) is SR and side.is_relational() for side in given}
    if kinds == {False}:
        return System(list(given), variables_of(given, len(given), variables, parameters, warn=True))
    if len(kinds) > 1:
        raise ValueError('give each unknown its equation, as in "x\' = y", or give only the right sides')
    rates = []
    for equation in given:
        rates += _rates(equation)
    unknowns, times, sides = zip(*rates)
    if len(set(unknowns)) < len(unknowns) or len(found := set(times) - {None}) > 1:
        raise ValueError("the equations must give the derivatives of different unknowns by one variable")
    time = next(iter(found), None)
    order = unknowns if variables is None else variables_of(sides, len(sides), variables, parameters)
    if set(order) != set(unknowns):
        raise ValueError(f"the equations are for {', '.join(unknowns)}, not for the variables {variables!r}")
    return System([_without_time(sides[unknowns.index(name)], unknowns, time) for name in order], tuple(order), time)


def _rates(given: Any) -> list[Rate]:
    if isinstance(given, str):
        return rates_in(given)
    head = given.lhs().operator()
    if isinstance(head, FDerivativeOperator) and head.parameter_set() == [0]:
        return [Rate(head.function().name(), str(given.lhs().operands()[0]), given.rhs())]
    raise ValueError(f'an equation of a system has one first derivative on its left, as in "x\' = y", unlike {given}')


def _without_time(side: Any, unknowns: Sequence[str], time: str | None) -> Any:
    """Write R for R(t)."""
    if isinstance(side, str):
        return re.sub(rf"({'|'.join(unknowns)})[\s\u2061]*[(\[]\s*{time or 't'}\s*[)\]]", r"\1 ", side)
    return rebuilt(side, lambda part: symbol(function_name(part)) if function_name(part) in unknowns else None)
