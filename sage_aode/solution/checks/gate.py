"""
The check of a formula as it is printed.

An element has been verified exactly, and that holds for the principal branches of its generators. The symbolic ring
rewrites what it is given, and not always validly: for instance sqrt(1/a) sqrt(a) to 1. So the formula must have the
value of the element at a point. This only ever vetoes.
"""

from __future__ import annotations

from ...algebra.names import W, X
from ...algebra.tower import TowerElement
from ...algebra.types import Expression
from ...functions.values import BALLS, Point, agree, is_finite
from ...numerics.formulas import evaluator
from ...writing.expressions import function_name
from ...writing.formula import FormulaWriter

# A formula that has no value with x in any of these places is refused; None is near the other variables.
_PLACES = (None, None, None, 1.45, 2.6, -0.55, 0.11, -1.7, 4.3)


def is_faithful(writer: FormulaWriter, f: TowerElement, formula: Expression) -> bool:
    """Tell whether a formula has the value of the element that it was written for."""
    field, value = writer.field, evaluator(formula)
    names = field.names(f)
    for seed, place in enumerate(_PLACES):
        point = Point(field, {} if place is None else {X: BALLS(place, 1 / 64)}, seed, True)
        values = {name: point.value(name) for name in sorted(names - field.generators.keys())}
        expected = point(f)
        named = {function_name(s) or str(s): values[name] for name, s in writer.symbols.items() if name in values}
        for name, (root, _) in writer.roots.items():
            if field.depends(name, W):
                return True
            named[function_name(root) or str(root)] = point.value(name)
        found = value({**values, **named})
        if is_finite(expected) and is_finite(found):
            if not found.overlaps(expected):
                return False
            if agree(found, expected):
                return True
    return False
