"""
A linear system of any order, with any constraints, as z' = A z + g for as many variables z as it has constants.

The unknowns and their lower derivatives are the first variables. The equations are solved for the derivatives of
those, one by one. An equation in which no derivative is left is a constraint: it gives one variable in terms of the
others, and that one is eliminated, with its derivative. Each such step is an equivalence wherever its pivot is not
zero. An equation in which nothing is left either follows from the others, or contradicts them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...algebra.names import X, component, index_and_order
from ...algebra.tower import TowerElement, number
from ...functions.field import DifferentialField
from ..problem import Problem
from .rows import FREE, Row, add_to, cleaned, require_nonzero, solved_for, substituted
from .structure import as_row, orders_of

# In a row, the derivative of a variable has its name with this mark.
_PRIME = "'"


class Inconsistent(Exception):
    """It is proved that the equations contradict each other."""


class FirstOrder(NamedTuple):
    """
    A linear system in normal form.

    - ``rates`` -- the derivative of each variable of the state, as a row in the state
    - ``eliminated`` -- the other variables, as rows in the state
    - ``pivots`` -- what has been divided by
    """

    rates: dict[str, Row]
    eliminated: dict[str, Row]
    pivots: tuple[TowerElement, ...] = ()

    def row_of(self, field: DifferentialField, index: int, order: int) -> Row:
        """Return a derivative of an unknown in terms of the state."""
        name = component(index, order)
        if name in self.rates:
            return {name: number(1)}
        if name in self.eliminated:
            return self.eliminated[name]
        lower = self.row_of(field, index, order - 1)
        return substituted(field, _derivative(field, lower), {z + _PRIME: rate for z, rate in self.rates.items()})


def linear_rows(problem: Problem) -> list[Row] | None:
    """Return the equations of a system as rows, or None unless all are linear."""
    rows = []
    for f in problem.equations:
        row = as_row(problem.field, f, problem.field.components(f))
        if row is None:
            return None
        rows.append(row)
    return rows


def with_free_terms(rows: Sequence[Row], terms: Sequence[TowerElement] | None = None) -> list[Row]:
    """Return the equations with other free terms; by default, with none."""
    found = [{name: a for name, a in row.items() if name != FREE} for row in rows]
    for row, term in zip(found, terms or ()):
        if term:
            row[FREE] = term
    return found


def first_order(problem: Problem, rows: Sequence[Row]) -> FirstOrder:
    """
    Return the normal form of some linear equations in the unknowns of a problem, or raise :class:`Inconsistent`.

    EXAMPLES::

        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.systems.linear_form import first_order, linear_rows
        sage: problem = read_system("x' + y' = x, x + 2*y = 0")
        sage: form = first_order(problem, linear_rows(problem))
        sage: form.rates, form.eliminated
        ({'u0d0_': {'u0d0_': 2}}, {'u1d0_': {'u0d0_': -1/2}})
    """
    field = problem.field
    variables, waiting = _in_first_derivatives(problem, rows)
    position = {name: k for k, name in enumerate(variables)}
    rates: dict[str, Row] = {}
    eliminated: dict[str, Row] = {}
    pivots = []
    while waiting:
        row = substituted(field, cleaned(field, waiting.pop(0)), rates)
        derivatives = [key for key in row if key.endswith(_PRIME)]
        variables_in_row = [key for key in row if key != FREE]
        keys = derivatives or variables_in_row
        if not keys:
            if row:
                require_nonzero(field, row[FREE])
                raise Inconsistent
            continue
        # A constant pivot brings no singular points. The last variables go first, so the unknowns stay if they can.
        pivot = max(keys, key=lambda key: (field.is_constant(row[key]), position[key.rstrip(_PRIME)]))
        pivots.append(row[pivot])
        values = {pivot: solved_for(field, row, pivot)}
        if pivot.endswith(_PRIME):
            rates = {key: substituted(field, old, values) for key, old in rates.items()}
            rates.update(values)
            continue
        eliminated = {key: substituted(field, old, values) for key, old in eliminated.items()}
        eliminated.update(values)
        values[pivot + _PRIME] = _derivative(field, values[pivot])
        waiting += [{**rate, key: number(-1)} for key, rate in rates.items()]
        waiting = [substituted(field, old, values) for old in waiting]
        rates = {}

    state = [name for name in variables if name not in eliminated]
    for name in state:
        if name + _PRIME not in rates:
            unknown = problem.unknowns[index_and_order(name)[0]]
            raise ValueError(
                f"there are too few independent equations: {unknown} can be any function, so the system needs one more"
            )
    return FirstOrder({name: rates[name + _PRIME] for name in state}, eliminated, tuple(pivots))


def _in_first_derivatives(problem: Problem, rows: Sequence[Row]) -> tuple[list[str], list[Row]]:
    """Return the variables, and the equations in them and their first derivatives. Constraints come first."""
    orders = orders_of(problem)
    variables = []
    for k in range(max(orders)):
        variables += [component(index, k) for index, order in enumerate(orders) if k < order]
    variables += [component(index) for index, order in enumerate(orders) if order == 0]
    keys = {
        component(index, order): component(index, order - 1) + _PRIME for index, order in enumerate(orders) if order
    }
    found = [{keys.get(name, name): a for name, a in row.items()} for row in rows]
    for name in variables:
        index, order = index_and_order(name)
        if order > 0:
            found.append({component(index, order - 1) + _PRIME: number(1), name: number(-1)})
    return variables, sorted(found, key=lambda row: any(key.endswith(_PRIME) for key in row))


def _derivative(field: DifferentialField, row: Row) -> Row:
    found: Row = {}
    for name, a in row.items():
        add_to(found, field.derivative(a, X), {name: number(1)})
        if name != FREE:
            add_to(found, a, {name + _PRIME: number(1)})
    return found
