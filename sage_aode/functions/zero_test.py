"""
The proof that an element of a differential field is zero.

The relations of the generators are applied first, and the Wronskians. What is left is a polynomial in the variables
and the other generators, whose coefficients are algebraic numbers. It is zero if they all are, and
:mod:`~sage_aode.functions.liouville` decides that.
"""

from __future__ import annotations

from ..algebra.tower import TowerElement, variable
from . import with_wronskians
from .field import DifferentialField
from .liouville import ZeroTest, is_algebraic
from .values import Point


def vanishes(field: DifferentialField, f: TowerElement) -> bool:
    """
    Try to prove that an element is zero. False proves nothing.

    EXAMPLES:

    The real and the imaginary part of a root are two generators, and neither relation holds the other::

        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.polynomial_roots import algebraic_number
        sage: from sage_aode.functions.zero_test import vanishes
        sage: z = QQ["z"]([1, 1, 0, 1]).roots(QQbar, multiplicities=False)[-1]
        sage: field = DifferentialField()
        sage: a, b = algebraic_number(field, QQbar(z.real())), algebraic_number(field, QQbar(z.imag()))
        sage: vanishes(field, 3*a^2 - b^2 + 1), vanishes(field, 3*a^2 - b^2)
        (True, False)
    """
    f = field.reduced(f).cleared()
    f = with_wronskians(field, f).cleared()
    if not f:
        return True
    numbers = {name for name in f.names() if field.degree(name) and is_algebraic(field, variable(name))}
    if not numbers:
        return False
    coefficients = f.rows(*sorted(f.names() - numbers)).values()
    point = Point(field)
    if not all(point(a).contains_zero() for a in coefficients):
        return False
    test = ZeroTest(field)
    # Many coefficients differ only by a rational factor.
    distinct = dict.fromkeys(a / a.top.lc() for a in coefficients)
    return all(test.is_zero(a) for a in distinct)
