"""Giving values to the constants and parameters of a solution."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sage.all import SR

from ..algebra.family import Family
from ..algebra.names import X
from ..algebra.types import Expression
from ..functions.field import DifferentialField
from ..reading.entry import read_functions, read_in_field
from ..writing.embedding import symbol
from ..writing.formula import FormulaWriter
from .exact_form import ExactForm


def exact_value(value: Any) -> Expression:
    """Return a user's constant as a symbolic expression; text and decimals are read exactly."""
    if isinstance(value, (str, float, complex)) or (SR(value).is_numeric() and not SR(value).is_exact()):
        field = DifferentialField()
        return FormulaWriter(field, {}, ())(read_in_field(field, value, {}, ()))
    return SR(value)


def checked_values(solution: Any, named: Mapping[str, Any]) -> dict[Expression, Expression]:
    """Return exact values for some constants and parameters of a solution."""
    known, values = [str(name) for name in (*solution.constants(), *solution.parameters())], {}
    for name, value in named.items():
        if name not in known:
            raise ValueError(
                f"{name} is not a constant or parameter of the solution; it has: {', '.join(known) or 'none'}"
            )
        values[symbol(name)] = exact_value(value)
        if set(map(str, values[symbol(name)].variables())) & set(solution._names):
            raise ValueError(f"the value of {name} must be constant, not {value}")
    return values


def reread(formula: Expression, variable: str, constants: list[Expression]) -> ExactForm | None:
    """Return the exact form of an expression if it is rational, with coefficients that the reader takes."""
    names = {variable: X, **{str(name): f"c{k}_" if k else "c_" for k, name in enumerate(constants)}}
    try:
        (function,), base = read_functions([formula], names)
    except ValueError:
        return None
    inverse = {internal: name for name, internal in names.items()}
    return ExactForm(Family(function, tuple(inverse)[1:]), base.embedding.named(inverse))
