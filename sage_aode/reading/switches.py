"""
Piecewise functions as sums of steps, and the derivatives of functions that jump.

A condition becomes its indicator, which is 1 where it holds and 0 elsewhere. That is exact, except at single values
of the variable: there x > 1 is taken for x >= 1, which a differential equation does not feel.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from ..algebra.names import PI, X
from ..algebra.tower import TowerElement, number, variable
from ..functions import ABS, IMPULSE, SIGN, STEP
from ..functions.families.steps import switches_in
from ..functions.field import DifferentialField
from ..functions.kind import varies
from . import limits
from .errors import UnknownFunction
from .tree import Node, NodeKind

Evaluation = Callable[[Node], TowerElement]
# A sum of products of steps: for each set of arguments, how often the product of their steps is taken.
Indicator = dict[frozenset[TowerElement], int]

_ONE: Indicator = {frozenset(): 1}
# Each condition that is unrelated to the others doubles the number of products.
_MAX_PRODUCTS = 256


def sum_of_steps(field: DifferentialField, node: Node, value_of: Evaluation) -> TowerElement:
    """
    Return the value of a piecewise function; ``value_of`` evaluates its terms.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y' = piecewise(0 <= t < 1, 2)") == ODE("y' = 2*unit_step(t) - 2*unit_step(t - 1)")
        True
    """
    total = number(0)
    remaining = _ONE
    for value, condition in zip(node.children[::2], node.children[1::2]):
        holds = _indicator(field, condition, value_of)
        chosen = _product(field, remaining, holds)
        remaining = _product(field, remaining, _complement(holds))
        if chosen:
            total += value_of(value) * _in_field(field, chosen)
    return field.reduced(total)


def _indicator(field: DifferentialField, condition: Node, value_of: Evaluation) -> Indicator:
    if condition.kind is NodeKind.NOT_NEGATIVE:
        return _step(field, field.reduced(value_of(condition.children[0])))
    parts = [_indicator(field, child, value_of) for child in condition.children]
    if condition.kind is NodeKind.NOT:
        return _complement(parts[0])
    result = _ONE
    for part in parts:
        result = _product(field, result, part)
    return result


def _step(field: DifferentialField, u: TowerElement) -> Indicator:
    """Return the indicator of u >= 0. A step in the variable is written as that of x - a."""
    if not varies(field, u):
        known = STEP.call(field, u).rational()
        if known is not None:
            return _ONE if known else {}
    slope = _slope(field, u)
    direction = None if slope is None else SIGN.call(field, slope).rational()
    if slope is None or direction is None:
        return {frozenset([u]): 1}
    rising = {frozenset([field.reduced(u / slope)]): 1}
    return rising if direction > 0 else _complement(rising)


def _slope(field: DifferentialField, u: TowerElement) -> TowerElement | None:
    """Return a if u is a*x + b with constants a and b, and a is not zero."""
    if field.order(u) >= 0:
        return None
    slope = field.total_derivative(u)
    if not slope or varies(field, slope) or varies(field, field.reduced(u - slope * variable(X))):
        return None
    return slope


def _complement(indicator: Indicator) -> Indicator:
    total = Counter(_ONE)
    total.subtract(indicator)
    return {arguments: count for arguments, count in total.items() if count}


def _product(field: DifferentialField, first: Indicator, second: Indicator) -> Indicator:
    total: Counter[frozenset[TowerElement]] = Counter()
    for arguments, count in first.items():
        for others, other_count in second.items():
            total[_least(field, arguments | others)] += count * other_count
    product = {arguments: count for arguments, count in total.items() if count}
    if len(product) > _MAX_PRODUCTS:
        raise limits.refuse("the number of cases in a piecewise function", _MAX_PRODUCTS)
    return product


def _least(field: DifferentialField, arguments: frozenset[TowerElement]) -> frozenset[TowerElement]:
    """Drop each argument that is known to exceed another: its step is 1 wherever the other's is."""
    kept = set(arguments)
    for u in arguments:
        if any(_is_not_negative(field, field.reduced(u - v)) for v in kept - {u}):
            kept.remove(u)
    return frozenset(kept)


def _is_not_negative(field: DifferentialField, u: TowerElement) -> bool:
    return field.names(u) <= {PI, *field.generators} and STEP.call(field, u) == 1


def _in_field(field: DifferentialField, indicator: Indicator) -> TowerElement:
    total = number(0)
    for arguments, count in indicator.items():
        term = number(count)
        for u in sorted(arguments, key=str):
            term *= STEP.call(field, u)
        total += term
    return total


def derivative_with_impulses(field: DifferentialField, f: TowerElement) -> TowerElement:
    """
    Return the total derivative of what a user typed, with an impulse for each jump.

    The field's own derivative is that beside the jumps. A jump whose height is not plain to see is refused.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y' = diff(abs(x - 1), x, 2)") == ODE("y' = 2*dirac_delta(x - 1)")
        True
    """
    f = field.reduced(f)
    derivative = field.total_derivative(f)
    jumps = [name for name in switches_in(field, f) if _jumps(field, name)]
    for name in jumps:
        kind, u = field.kind(name), field.argument(name)
        slope = _slope(field, u)
        weight = _weight(field, f, name)
        if kind is IMPULSE or slope is None or weight is None or field.involves(weight, *jumps):
            raise UnknownFunction(
                "this derivative of a term that jumps is not read: only a function of the variable times a "
                "step or a sign of a*x + b is differentiated. Write the derivative out, with dirac_delta for a jump"
            )
        height = 2 if kind is SIGN else 1
        derivative += height * weight * slope * IMPULSE.call(field, u)
    return derivative


def _jumps(field: DifferentialField, name: str) -> bool:
    return field.kind(name) is not ABS and varies(field, field.argument(name))


def _weight(field: DifferentialField, f: TowerElement, name: str) -> TowerElement | None:
    """Return a if f is a*g + b for a generator g that is not in a or b, and a is free of the unknown."""
    weight = f.derivative(name)
    if field.order(weight) >= 0 or field.involves(field.reduced(f - weight * variable(name)), name):
        return None
    return weight
