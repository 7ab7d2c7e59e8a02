"""What it means that one solution of a flow reads better than another."""

from __future__ import annotations

from collections.abc import Iterable

from ....algebra.names import X
from ....algebra.tower import TowerElement
from ....functions import Algebraic, Radical
from ....functions.field import DifferentialField
from ....functions.values import has_held_integral
from ....solution.forms.properties import is_imaginary
from ....writing.formula import FormulaWriter
from ....writing.symbols import symbol
from .flow import Path

# A formula of a larger estimated size is not written just to measure it.
_LONGEST_WRITTEN = 400
# A solution counts so many times its size for a parameter or an integral that is left, and twice over if it is complex.
_BLEMISH = 4
# It counts so many times its size if it has a radical, which limits its domain.
_RADICAL = 1.25
# A formula is short up to this size for each variable.
_SHORT = 45


def written_size(field: DifferentialField, values: Iterable[TowerElement]) -> float:
    """Return the size of some functions as they would be printed."""
    writer = FormulaWriter(field, {X: symbol("t")}, {"t"})
    total = 0.0
    for f in values:
        estimate = field.size(f)
        total += estimate if estimate > _LONGEST_WRITTEN else writer.best(f).size
    return total


def count_radicals(field: DifferentialField, values: Iterable[TowerElement]) -> int:
    """Return the number of radicals in some functions, but for those of numbers."""
    radicals = [name for name in field.names(*values) if isinstance(field.kind(name), Radical)]
    return sum(field.argument(name).rational() is None for name in radicals)


def is_readable(field: DifferentialField, path: Path) -> bool:
    """Tell whether a path is free of algebraic functions without a formula. A first integral says more than those."""
    return not any(isinstance(field.kind(name), Algebraic) for name in field.functions(*path.values.values()))


def cost(field: DifferentialField, path: Path) -> tuple[float, bool]:
    """Return the weighted size of a path, and whether it is too good to seek a better one."""
    values = path.values.values()
    has_integral = any(has_held_integral(field, f) for f in values)
    is_complex = any(is_imaginary(field, name) for name in field.names(*values))
    weight = _BLEMISH ** ((not path.is_explicit) + has_integral + 2 * is_complex) * _RADICAL ** count_radicals(
        field, values
    )
    size = written_size(field, values)
    return weight * size, weight == 1 and size <= _SHORT * (len(values) - 1)
