"""The arguments of ``diff()``, ``n()`` and ``series()``, which are those of a symbolic expression."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from sage.all import SR, ZZ, Integer, Rational
from sage.arith.numerical_approx import digits_to_bits
from sage.rings.infinity import AnInfinity
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import parent

from ..algebra.names import check_name
from ..algebra.tower import TowerElement, number
from ..algebra.types import Expression
from ..functions.field import DifferentialField
from ..numerics.values import MACHINE_BITS
from ..reading import limits
from ..reading.problem import read_constant
from ..solution.record import Record
from ..solution.series import DEFAULT_PRECISION
from ..writing.expressions import with_numbers_hidden
from .arguments import checked_integer

MAX_PRECISION = 2000
# A closed form is expanded by plain recurrences, whose cost grows with the cube of this.
_MAX_EXPANDED = 200
_MAX_BITS = 10**6
_WORDS_FOR_INFINITY = ("oo", "inf", "infinity", "∞")


def orders_of_derivative(arguments: Sequence[Any], variable: str) -> dict[str, int]:
    """
    Return how often to differentiate by each name. A number repeats the name before it, or else the variable.

    EXAMPLES::

        sage: from sage_aode.objects.solution_arguments import orders_of_derivative
        sage: orders_of_derivative((), "t"), orders_of_derivative((2,), "t"), orders_of_derivative((x, 2, "c"), "x")
        ({'t': 1}, {'t': 2}, {'c': 1, 'x': 2})
    """
    names: list[str] = []
    last = None
    for argument in arguments or [variable]:
        if isinstance(argument, str) or (parent(argument) is SR and argument.is_symbol()):
            last = str(argument)
            check_name(last)
            names.append(last)
            continue
        count = checked_integer(argument, "the order of a derivative", 0, limits.MAX_ORDER)
        if last is not None:
            names.pop()
        names += [last or variable] * count
        last = None
    return {name: names.count(name) for name in names}


def symbolic_derivative(expression: Expression, by: Expression, order: int) -> Expression:
    """Differentiate a formula. Sage can crash on the algebraic numbers in it, so they are hidden meanwhile."""
    hidden, numbers = with_numbers_hidden(expression)
    return hidden.diff(by, order).subs(numbers)


def bits_of(prec: Any, digits: Any) -> int:
    """
    Return the precision that ``n()`` is asked for.

    EXAMPLES::

        sage: from sage_aode.objects.solution_arguments import bits_of
        sage: bits_of(None, None), bits_of(100, None), bits_of(None, 4)
        (53, 100, 17)
    """
    if prec is not None:
        return checked_integer(prec, "prec", 2, _MAX_BITS)
    if digits is not None:
        return int(digits_to_bits(checked_integer(digits, "digits", 1, _MAX_BITS // 4)))
    return MACHINE_BITS


def key_of_numbers(named: Mapping[str, Any]) -> Any:
    """Return something that is equal only for the same values by the same names; None unless all are plain numbers."""
    if not all(isinstance(value, (int, float, str, Integer, Rational, RealNumber)) for value in named.values()):
        return None
    return [(name, parent(value), value) for name, value in named.items()]


def is_infinite(value: Any) -> bool:
    """Tell whether a user's point or value is infinity, of any sign."""
    if isinstance(value, str):
        return value.strip().lstrip("+-").lower() in _WORDS_FOR_INFINITY
    if parent(value) is SR:
        return bool(value.is_infinity())
    is_sympy_infinity = getattr(value, "is_infinite", None) is True
    return isinstance(value, AnInfinity) or is_sympy_infinity or (isinstance(value, float) and math.isinf(value))


def series_arguments(
    record: Record, field: DifferentialField, arguments: Sequence[Any], point: Any, precision: Any
) -> tuple[TowerElement | None, int]:
    """Return the point of a series, which is None for infinity and else lies in the field, and its precision."""
    variable = record.problem.variable
    given = list(arguments)
    if precision is None and given and not isinstance(given[-1], str) and given[-1] in ZZ:
        precision = given.pop()
    if len(given) + (point is not None) > 1:
        raise TypeError(
            f"give one point and one precision, as in series({variable} == 1, 5) or series(point=1, prec=5)"
        )
    if given:
        (point,) = given
        if parent(point) is SR and point.is_relational() and str(point.lhs()) == variable:
            point = point.rhs()
        elif str(point) == variable:
            point = 0
    precision = checked_integer(DEFAULT_PRECISION if precision is None else precision, "prec", 1, _MAX_EXPANDED)

    if point is None:
        if record.series is not None:
            return record.series.point, precision
        return record.problem.initial_point or number(0), precision
    if is_infinite(point):
        return None, precision
    centre = read_constant(field, point, record.problem.parameters)
    if not field.names(centre).isdisjoint([*record.problem.names, *map(str, record.formula.constants)]):
        raise ValueError(f"the point of a series must be a number or hold parameters, not {point!r}")
    return centre, precision
