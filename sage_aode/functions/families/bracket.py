"""A constant that is kept whole. Multiplied out, the tangents that stand for its sines would swell a formula."""

from __future__ import annotations

from ...algebra.tower import TowerElement
from ...algebra.types import Ball, Expression
from ..field import DifferentialField
from ..kind import Kind


class _Bracket(Kind):
    name = "bracket"
    is_in_sage = False
    is_single_valued = True

    def symbolic(self, *operands: Expression) -> Expression:
        return operands[0]

    def value_at(self, *values: Ball) -> Ball:
        return values[0]

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return arguments[0]


BRACKET = _Bracket()
FUNCTIONS = (BRACKET,)


def without_brackets(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Multiply out the constants that were kept whole."""
    values = {name: generator.argument for name, generator in field.of_kind(BRACKET)}
    if not field.involves(f, *values):
        return f
    return field.substitute(f, values, literal=True)
