"""
The check that a family is general: it has as many independent constants as the order of the equation.

For a linear equation, the claim that nothing is missing rests on this, and it is proved: a ball that excludes zero
shows that the Wronskian of the basis does not vanish. In other families the constants are counted.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from sage.all import matrix

from ...algebra.names import X, Y
from ...algebra.tower import TowerElement
from ...functions.field import DifferentialField
from ...functions.isolation import linear_value
from ...functions.values import Point, is_finite
from ...runtime.budget import spend
from ..answer import Answer
from .points import trial_points


def is_general(field: DifferentialField, answer: Answer, order: int, points: Iterable[Point] = ()) -> bool:
    """
    Try to show that an answer has this many independent constants. A Wronskian is first tried at the ``points``.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X, Y
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.solution.answer import Answer
        sage: from sage_aode.solution.checks.generality import is_general
        sage: field = DifferentialField()
        sage: x, y, a, b = variable(X), variable(Y), field.new_constant(), field.new_constant()
        sage: constants = (a.single_name(), b.single_name())
        sage: [is_general(field, Answer((y - f,), constants), 2) for f in (a*x + b, a*x + 2*b*x)]
        [True, False]
    """
    names = field.names(*answer.equations, *answer.relations)
    present = [c for c in answer.constants if c in names]
    if len(present) - len(answer.relations) < order:
        return False
    basis = _basis(field, answer) if order > 1 else None
    if basis is None or len(basis) != order:
        return True
    return _has_nonzero_wronskian(field, basis, points)


def _basis(field: DifferentialField, answer: Answer) -> list[TowerElement] | None:
    """Return the functions that the constants multiply, if y is a superposition."""
    if answer.auxiliaries or answer.relations:
        return None
    value = linear_value(field, answer.equations[0], Y)
    if value is None or field.kernels(value, *answer.constants) != field.by_age(answer.constants):
        return None
    basis = [value.derivative(c) for c in answer.constants]
    if any(member.involves(*answer.constants) for member in basis):
        return None
    return basis


def _has_nonzero_wronskian(field: DifferentialField, basis: list[TowerElement], points: Iterable[Point]) -> bool:
    """A held integral may take any value at a point, so its stand-in serves."""
    rows = [basis]
    while len(rows) < len(basis):
        rows.append([field.derivative(f, X) for f in rows[-1]])
    for point in chain(points, trial_points(field, *rows[0], *rows[-1])):
        spend(len(basis) ** 3)
        wronskian = matrix(point.balls, [list(map(point, row)) for row in rows]).det()
        if is_finite(wronskian) and not wronskian.contains_zero():
            return True
    return False
