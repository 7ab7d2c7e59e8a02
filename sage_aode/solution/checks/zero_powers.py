"""
Powers whose base vanishes on an answer, as y^sqrt(2) on y = 0.

The field holds such a power as the exponential of a logarithm, which has no value there. The power itself is 0 if its
exponent is positive.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from ...algebra.tower import TowerElement
from ...functions import EXP, is_number
from ...functions.field import DifferentialField
from ...functions.values import Point
from ...runtime.errors import Pole


def powers_of_zero(
    field: DifferentialField, f: TowerElement, values: Mapping[str, TowerElement]
) -> dict[str, TowerElement]:
    """
    Return the powers in f whose base is zero at some values, each with its exponent.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.checks.zero_powers import powers_of_zero
        sage: E = Example()
        sage: E.show(list(powers_of_zero(E.field, E("y^pi + x^a"), {E.y: E("0")}).values()))
        [pi]
    """
    found = {}
    for name in field.functions(f):
        if field.kind(name) != EXP or not field.depends(name, *values):
            continue
        power = EXP.as_power(field, field.argument(name))
        if power is None:
            continue
        base, exponent = power
        with suppress(Pole):
            if not field.substitute(base, values, literal=True):
                found[name] = exponent
    return found


def is_positive_number(field: DifferentialField, exponent: TowerElement) -> bool:
    """Try to prove that an exponent is a number with a positive real part."""
    return is_number(field, exponent) and bool(Point(field)(exponent).real() > 0)
