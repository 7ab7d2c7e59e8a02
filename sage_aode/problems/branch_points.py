"""
Solutions that begin at a branch point, such as y = (3x/2)^(2/3) for y' = 1/sqrt(y) with y(0) = 0.

They are continuous at the point but not analytic, so no series tells their constants. A first integral does: if it has
a limit at the start, that limit is its value along the solution. What comes out is a guess until it passes the exit.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import factorial

from sage.all import QQ

from ..algebra.names import X, Y, jets
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Ball
from ..functions import LOG, principal_root
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation
from ..functions.values import Point, agree, is_negative, is_real
from ..functions.zero_test import vanishes
from ..local.limits import limit_from_the_right
from ..runtime.errors import Pole
from ..solution.carrying import ramification_index
from .analytic_solutions import Start
from .members import explicit_members

# Formulas are compared at this distance from the point.
_STEP = QQ((1, 2**20))


def curves_by_continuity(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], start: Start, fixed: Collection[str]
) -> Iterator[TowerElement]:
    """
    Yield the members of a family f = 0, with one constant at most, that may reach a start.

    The family may hold derivatives. Its ``fixed`` functions are those of the equation, which keep their branches.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.analytic_solutions import Start
        sage: from sage_aode.problems.branch_points import curves_by_continuity
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(curves_by_continuity(E.field, E("sqrt(y) - x - c"), [E.c], Start(number(1), [number(0)]), ()))
        [-x + sqrt(y) + 1]
    """
    order = field.order(f)
    if not constants:
        yield f
    if len(constants) != 1 or order >= len(start.coefficients):
        return
    values = {X: start.point}
    for k, name in enumerate(jets(order)):
        values[name] = start.coefficients[k] * factorial(k)
    f = _with_real_logarithms(field, f, values, fixed)
    for integral in Isolation(field, constants[0])(f) or ():
        with suppress(Pole):
            yield field.substitute(f, {constants[0]: _limit(field, integral, values)})


def _with_real_logarithms(
    field: DifferentialField, f: TowerElement, values: dict[str, TowerElement], fixed: Collection[str]
) -> TowerElement:
    """Take the logarithm of the opposite where an argument is negative at the start. That only shifts the constant."""
    opposites = {}
    for name in field.functions(f):
        if field.kind(name) == LOG and name not in fixed:
            with suppress(Pole):
                if is_negative(field, field.substitute(field.argument(name), values)):
                    opposites[name] = field.adjoin(LOG, -field.argument(name))
    return field.substitute(f, opposites, literal=True)


def _limit(field: DifferentialField, f: TowerElement, values: dict[str, TowerElement]) -> TowerElement:
    """Return the value of a function at a point, or else its limit along two lines. Raise Pole if those differ."""
    with suppress(Pole):
        return field.substitute(f, values)
    limits = []
    for slope in (1, 2):
        line = {name: value + slope * variable(X) for name, value in values.items()}
        line[X] = values[X] + variable(X)
        limits.append(limit_from_the_right(field, field.substitute(f, line), number(0)))
    if not vanishes(field, limits[0] - limits[1]):
        raise Pole("all members of the family meet at the point")
    return limits[0]


def real_branches(field: DifferentialField, f: TowerElement, point: TowerElement, side: int) -> list[TowerElement]:
    """
    Return the formulas for y on a curve that are real just to the right of a point, or for the side -1 to its left.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.branch_points import real_branches
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: [E.show(real_branches(E.field, E("y^2 + x - 1"), number(1), side)) for side in (1, -1)]
        [[], [sqrt(-x + 1), -sqrt(-x + 1)]]
    """
    x = variable(X)
    # In the distance from the point, which is positive, the roots come out real if they can.
    in_distance = field.substitute(f, {X: point + side * x}, literal=True)
    before = field.snapshot()
    found: list[TowerElement] = []
    balls: list[Ball] = []
    for value in Isolation(field, Y)(in_distance) or ():
        ball = Point(field, {X: _STEP})(value)
        if is_real(ball) and not any(agree(ball, other) for other in balls):
            found.append(field.substitute(value, {X: side * (x - point)}, literal=True))
            balls.append(ball)
    if not found:
        # Else the roots for the other side would be written by these imaginary ones.
        field.restore(before)
    return found


def members_in_a_root(
    field: DifferentialField, value: TowerElement, constants: Sequence[str], start: Start
) -> Iterator[TowerElement]:
    """
    If the family y = value holds a root of x - x0, yield its members that are analytic in that root and have a start.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.analytic_solutions import Start
        sage: from sage_aode.problems.branch_points import members_in_a_root
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(members_in_a_root(E.field, E("1/(c - sqrt(x))"), [E.c], Start(number(0), [number(1)])))
        [-1/(sqrt(x) - 1), 1/(sqrt(x) + 1)]
    """
    point = start.point
    index = ramification_index(field, point, value)
    if index == 1:
        return
    # In h, with x = x0 + h^index, the coefficients move apart.
    spread = [number(0)] * (index * (len(start.coefficients) - 1) + 1)
    spread[::index] = start.coefficients
    back = partial(field.substitute, values={X: principal_root(field, variable(X) - point, index)}, literal=True)
    in_h = field.substitute(value, {X: point + variable(X) ** index})
    yield from map(back, explicit_members(field, in_h, constants, Start(number(0), spread)))
