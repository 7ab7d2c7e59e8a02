"""
The real points of a region, described by inequalities.

A branch condition g(u) = v comes with the knowledge that v is one of the values of g at u. If v is real, it is the
principal one just when it lies in the range of that: a root is not negative, and an inverse sine lies between -pi/2 and
pi/2. So these inequalities imply the condition. A condition for which they hold at no point that was tried, as for a
solution with complex values, remains an equation.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..algebra.names import PI
from ..algebra.tower import TowerElement, variable
from ..functions import ARCCOS, ARCSIN, ARCSINH, ARCTAN, LAMBERT, LOG, SIGN, Radical
from ..functions.field import DifferentialField
from ..real.inequalities import Inequality, is_always_real, simplified
from .checks.witness import has_real_point
from .region import BranchCondition, Region


class RealRegion(NamedTuple):
    """Inequalities, and the branch conditions that they do not cover."""

    inequalities: list[Inequality]
    equations: list[BranchCondition]


def real_region(
    field: DifferentialField, region: Region, start: Mapping[str, TowerElement] | None = None
) -> RealRegion:
    """
    Describe a region for real values of all variables; with a ``start``, the part of it that begins there.

    EXAMPLES::

        sage: from sage_aode.functions import ARCSIN
        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.real_region import real_region
        sage: from sage_aode.solution.region import BranchCondition
        sage: E = Example()
        sage: condition = BranchCondition(ARCSIN, (E("sin(x)"),), E("x"))
        sage: E.show([inequality.function() for inequality in real_region(E.field, (condition,)).inequalities])
        [pi + 2*x, pi - 2*x]
    """
    region = tuple(condition for condition in region if not _is_trivial(field, condition))
    inequalities = _inequalities(field, region, start)
    if inequalities is not None:
        return RealRegion(inequalities, [])
    covered: Region = ()
    found = RealRegion([], [])
    for condition in region:
        for variant in (condition, *_for_complex_root(field, condition)):
            inequalities = _inequalities(field, (*covered, variant), start)
            if inequalities is not None:
                covered += (variant,)
                found = found._replace(inequalities=inequalities)
                break
        else:
            found.equations.append(condition)
    return found


def _for_complex_root(field: DifferentialField, condition: BranchCondition) -> list[BranchCondition]:
    """A square root a + b I is principal if a > 0, or if a = 0 and b > 0. Return that as a real root's condition."""
    if condition.kind != Radical(2):
        return []
    value = field.canonical(condition.value)
    for unit in value.names():
        if field.kind(unit) == Radical(2) and field.argument(unit) == -1:
            a, b = (value.cleared().coefficient(unit, k) / value.below() for k in range(2))
            if not a:
                return [BranchCondition(condition.kind, (b**2,), b)]
            if is_always_real(field, b):
                return [BranchCondition(condition.kind, (a**2,), a)]
    return []


def _is_trivial(field: DifferentialField, condition: BranchCondition) -> bool:
    """Tell whether the value is the principal one in its normal form, as 0 is for arctan(0)."""
    kind, arguments, value = condition
    return arguments[0].rational() is not None and kind.principal(field, *arguments) == value


def _inequalities(
    field: DifferentialField, region: Region, start: Mapping[str, TowerElement] | None
) -> list[Inequality] | None:
    """Return inequalities that imply all conditions and have a solution, if some are found."""
    not_negative: list[TowerElement] = []
    real = []
    for condition in region:
        margins = _margins(condition)
        if margins is None:
            return None
        not_negative += margins
        if not margins:
            real.append(condition.value)

    simple = simplified(field, not_negative, real)
    # A sign needs no point: it has not been chosen to stand for a complex value.
    is_certain = all(condition.kind == SIGN for condition in region)
    if simple is not None:
        functions = [inequality.function() for inequality in simple]
        if is_certain or has_real_point(field, functions, start=start):
            return simple
    # A function may be real although its factors are not.
    if not real and (is_certain or has_real_point(field, not_negative, start=start)):
        return [Inequality(1, (f,)) for f in not_negative]
    return None


def _margins(condition: BranchCondition) -> list[TowerElement] | None:
    """Return functions that are not negative just if a real value is the principal one; None if none are known."""
    kind, arguments, value = condition
    pi = variable(PI)
    if kind == SIGN:
        return [value * arguments[0]]
    if isinstance(kind, Radical):
        return [value]
    if kind in (LOG, ARCSINH):
        return []
    if kind in (ARCSIN, ARCTAN):
        return [value + pi / 2, pi / 2 - value]
    if kind == ARCCOS:
        return [value, pi - value]
    if kind == LAMBERT and len(arguments) == 1:
        return [value + 1]
    return None
