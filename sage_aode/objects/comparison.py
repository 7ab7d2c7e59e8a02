"""Whether two solutions are the same, with the same letters for their constants."""

from __future__ import annotations

from typing import Any

from ..algebra.tower import variable
from ..functions.polynomial_roots import vanishes
from ..runtime.budget import MILLION, budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.carrying import Carrier
from ..solution.record import Record
from ..writing.expressions import identity_of

# A comparison must not take long: solutions are compared whenever one is looked up in a list.
_WORK = MILLION


def outline(record: Record) -> tuple[Any, ...]:
    """Return what equal solutions have in common, and is cheap to hash."""
    formula = record.formula
    return record.problem.names, tuple(map(str, formula.constants)), len(formula.relations), formula.is_explicit


def are_equal(first: Record, second: Record) -> bool:
    """
    Try to show that two solutions are equal: they are written alike, or their exact equations are the same.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: from sage_aode.objects.comparison import are_equal
        sage: member = AODE("y'^2 = 4y").general_solution()(c=1)
        sage: (other,) = AODE("y' = 2x + 2").solve(ics=[0, 1])
        sage: member.rhs(), are_equal(member._record, other._record)
        ((x + 1)^2, True)
    """
    if outline(first) != outline(second):
        return False
    if _written(first) == _written(second):
        return True
    if not first.pieces or not second.pieces:
        return False
    try:
        with budget(_WORK):
            return _have_same_equations(first, second)
    except (UndecidedError, Pole):
        return False


def _written(record: Record) -> list[Any]:
    return [identity_of(expression) for expression in (record.formula.expression, *record.formula.relations)]


def _have_same_equations(first: Record, second: Record) -> bool:
    field = first.field.snapshot()
    ours = [*first.constants, *first.piece.auxiliaries]
    theirs = [*second.constants, *second.piece.auxiliaries]
    equations = [*first.piece.equations, *first.relations]
    others = [*second.piece.equations, *second.relations]
    if len(ours) != len(theirs) or len(equations) != len(others):
        return False
    carry = Carrier(second.field, field, dict(zip(theirs, map(variable, ours))))
    return all(vanishes(field, f - carry(g)) for f, g in zip(equations, others))
