"""
The check of a formula as it is printed.

An element has been verified exactly, and that holds for the principal branches of its generators. The writer and the
symbolic ring rewrite what they are given, and the latter not always validly: for instance sqrt(1/a) sqrt(a) to 1. So
the formula must have the value of the element at a point. Balls that are too wide decide nothing, and the next point is
tried with more care.
"""

from __future__ import annotations

from collections.abc import Mapping

from sage.all import SR
from sage.symbolic.operators import FDerivativeOperator

from ...algebra.names import W
from ...algebra.tower import TowerElement
from ...algebra.types import Ball, Expression
from ...functions.field import DifferentialField
from ...functions.values import Point, agree, is_finite
from ...numerics.formulas import evaluator
from ...writing.expressions import function_name
from .points import trial_points


def is_faithful(
    field: DifferentialField, symbols: Mapping[str, Expression], f: TowerElement, formula: Expression
) -> bool:
    """
    Try to show that a formula has the value of an element; ``symbols`` says what the names of the field are called.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions import principal_root
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.solution.checks.gate import is_faithful
        sage: field = DifferentialField()
        sage: root = principal_root(field, -variable(X), 2)
        sage: is_faithful(field, {X: x}, root, sqrt(-x)), is_faithful(field, {X: x}, root, I*sqrt(x))
        (True, False)
    """
    f = field.reduced(f)
    rational = f.rational()
    if rational is not None and formula.is_numeric():
        return bool((formula - rational).is_trivial_zero())
    if f.single_name() in symbols and formula.is_trivially_equal(symbols[f.single_name()]):
        return True

    keys, formula = _keys(symbols, formula)
    variables = sorted(field.names(f) - field.generators.keys())
    roots = [name for name in symbols if name in field.generators]
    evaluators = {}
    for point in trial_points(field, f):
        values = {keys.get(name, name): point.value(name) for name in variables}
        expected = point(f)
        values.update({keys[name]: _value_of_root(point, f, name) for name in roots})
        bits = point.balls.precision()
        if bits not in evaluators:
            evaluators[bits] = evaluator(formula, precision=bits)
        try:
            found = evaluators[bits](values)
        except KeyError:
            return False  # the formula has a symbol that the element lacks
        if is_finite(expected) and is_finite(found):
            if not found.overlaps(expected):
                return False
            if agree(found, expected):
                return True
    return False


def _keys(symbols: Mapping[str, Expression], formula: Expression) -> tuple[dict[str, str], Expression]:
    """Return what the evaluator calls each name, and the formula with plain symbols for the derivatives of y."""
    keys = {}
    derivatives = {}
    for name, written in symbols.items():
        if isinstance(written.operator(), FDerivativeOperator):
            keys[name] = name
            derivatives[written] = SR.symbol(name)
        else:
            keys[name] = function_name(written) or str(written)
    if derivatives:
        formula = formula.subs(derivatives)
    return keys, formula


def _value_of_root(point: Point, f: TowerElement, name: str) -> Ball:
    """Return the value of a root with a letter. Under an integral it is taken at the upper limit, like the stand-in."""
    field = point.field
    if field.depends(name, W):
        for other in field.by_age(field.names(f) & field.generators.keys()):
            kind, (upper, *rest) = field.generators[other]
            if kind.bound and field.involves(rest[0], name):
                return point.moved({W: point(upper)}, rest[0]).value(name)
    return point.value(name)
