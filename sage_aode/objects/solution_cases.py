"""A formula with steps as a list of cases, for typesetting."""

from __future__ import annotations

from typing import NamedTuple

from sage.all import SR

from ..algebra.names import X
from ..algebra.tower import variable
from ..algebra.types import Expression
from ..functions import switches_in
from ..problems.derived import written
from ..solution.record import Record
from ..writing.layout import tree_size
from ..writing.switched import steps_in_order


class Case(NamedTuple):
    """A formula that holds for low <= x < high; None is no bound."""

    formula: Expression
    low: Expression | None
    high: Expression | None


def cases_of(record: Record) -> list[Case] | None:
    """
    Return the cases of a solution with steps, if they read better than one formula.

    They do if no piece is repeated in the next. A single response that is switched on stays a product.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.objects.solution_cases import cases_of
        sage: (solution,) = ODE("y' = y^2*unit_step(x), y(-1) = -1").solve()
        sage: [tuple(case) for case in cases_of(solution._record)]
        [(-1, None, 0), (-1/(x + 1), 0, None)]
    """
    if len(record.problem.unknowns) != 1 or record.value is None:
        return None
    field = record.field.snapshot()
    steps = steps_in_order(field, switches_in(field, record.value))
    if not steps:
        return None
    switches = [written(record, field, variable(name)) for name in steps]
    joints = [written(record, field, variable(X) - field.argument(name)) for name in steps]
    whole = record.formula.expression
    cases = []
    for count, (low, high) in enumerate(zip([None, *joints], [*joints, None])):
        values = {switch: SR(int(index < count)) for index, switch in enumerate(switches)}
        cases.append(Case(whole.subs(values), low, high))
    is_one_response = len(cases) == 2 and cases[0].formula.is_trivial_zero()
    if is_one_response or sum(tree_size(case.formula) for case in cases) >= tree_size(whole):
        return None
    return cases
