"""
A condition at a regular singular point of a linear equation: which solutions have a limit there.

By Frobenius, the homogeneous equation has a basis of solutions that start with h^r log(h)^j, where h = x - x0, r is an
exponent, and j is less than its multiplicity. The derivatives up to the order k of such a solution have limits only if
r > k, or if j = 0 and r is a natural number. Solutions with different first terms cannot cancel. So if m of them have
no limit, those that have one form a space of codimension at least m; and if all but m functions of a basis have limits,
they span that space.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ, ZZ, QQbar

from ..algebra.names import X
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar
from ..functions.field import DifferentialField
from ..functions.values import has_held_integral
from ..local.expansion import Germ, NotAnalytic
from ..methods.equation import Equation
from ..methods.linear import monic_form
from ..runtime.budget import OutOfWork
from ..runtime.errors import Pole, UndecidedError
from ..solution.checks.conditions import Values
from ..solution.forms.superpositions import particular_part

_UNDECIDED = "it was not decided which solutions have a limit at the singular point"


def constants_without_limit(
    equation: Equation, general: TowerElement, constants: Sequence[str], point: TowerElement, order: int
) -> set[str]:
    """
    Return the constants that must be 0 for a general solution to have derivatives up to an order at a singular point.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x*y'' + y' + x*y = 0, y'(0) = 0, y(1) = 1").solve()  # indirect doctest
        particular: y = bessel_J(0, x)/bessel_J(0, 1)
    """
    field = equation.field
    if has_held_integral(field, general):
        raise UndecidedError(_UNDECIDED)  # it may diverge at the point
    lost = {c for c in constants if not _has_limits(field, general.derivative(c), point, order)}
    if not _has_limits(field, particular_part(general, constants), point, order):
        raise UndecidedError(_UNDECIDED)
    if lost and _count_without_limit(_exponents(equation, point), order) < len(lost):
        raise UndecidedError(_UNDECIDED)
    return lost


def _has_limits(field: DifferentialField, f: TowerElement, point: TowerElement, order: int) -> bool:
    """Try to find the values of a function and its derivatives."""
    values = Values(field, f)
    try:
        for k in range(order + 1):
            values.derivative(k, point)
    except OutOfWork:
        raise
    except (UndecidedError, Pole):
        return False
    return True


def _exponents(equation: Equation, point: TowerElement) -> list[tuple[Scalar, int]]:
    """Return the real exponents at a regular singular point, with their multiplicities."""
    germ = Germ(equation.field, {X: [point, number(1)]})
    r = QQ["r"].gen()
    indicial, falling = r.parent().zero(), r.parent().one()
    for k, a in enumerate(monic_form(equation)[0]):
        try:
            weight = germ.value(a * (variable(X) - point) ** (equation.order - k)).rational()
        except NotAnalytic:
            weight = None
        if weight is None:
            raise UndecidedError(_UNDECIDED)
        indicial += weight * falling
        falling *= r - k
    return [(root.real(), k) for root, k in indicial.roots(QQbar) if root.imag().is_zero()]


def _count_without_limit(exponents: Sequence[tuple[Scalar, int]], order: int) -> int:
    """Count the solutions of Frobenius whose derivatives up to an order do not all have limits."""
    count = 0
    for exponent, multiplicity in exponents:
        if exponent > order:
            continue
        count += multiplicity
        if exponent >= 0 and exponent in ZZ:
            count -= 1
    return count
