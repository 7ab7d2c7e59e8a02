"""The orders of the unknowns of a system, and its normal form: a first-order equation for each state variable."""

from __future__ import annotations

from collections.abc import Sequence

from ...algebra.names import component, index_and_order, next_derivative
from ...algebra.tower import TowerElement, number, variable
from ...functions.field import DifferentialField, is_linear_in
from ...functions.isolation import linear_value
from ..problem import Problem
from .rows import FREE, Row, solve

# The derivative of each variable of a state, as a function of x and the state.
Rates = dict[str, TowerElement]


def orders_of(problem: Problem) -> list[int]:
    """Return for each unknown the order of its highest derivative."""
    orders = [0] * len(problem.unknowns)
    for index, order in map(index_and_order, problem.field.components(*problem.equations)):
        orders[index] = max(orders[index], order)
    return orders


def state_of(problem: Problem) -> list[str]:
    """
    Return the unknowns and their derivatives below the highest ones, by rising order.

    EXAMPLES::

        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.systems.structure import state_of
        sage: state_of(read_system("x'' = y, y' = z, z = x + y"))
        ['u0d0_', 'u1d0_', 'u0d1_']
    """
    orders = orders_of(problem)
    names = []
    for k in range(max(orders)):
        names += [component(index, k) for index, order in enumerate(orders) if k < order]
    return names


def unknowns_of(problem: Problem) -> list[str]:
    """Return the internal names of the unknowns."""
    return [component(index) for index in range(len(problem.unknowns))]


def as_row(field: DifferentialField, f: TowerElement, names: Sequence[str]) -> Row | None:
    """Return a function as a linear form in some variables, or None if it is none."""
    f = field.reduced(f)
    present = tuple(name for name in names if field.involves(f, name))
    if field.involves(f.below(), *present) or not is_linear_in(field, f, present):
        return None
    row = {}
    for exponents, part in f.rows(*present).items():
        name = present[exponents.index(1)] if any(exponents) else FREE
        row[name] = (part / f.below()).trimmed()
    return row


def highest_derivatives(problem: Problem) -> dict[str, TowerElement] | None:
    """
    Solve for the highest derivative of each unknown, or for the unknown if it has none, in terms of the state.

    None means that the equations are not linear in those, or do not determine them.
    """
    field = problem.field
    names = [component(index, order) for index, order in enumerate(orders_of(problem))]
    if len(problem.equations) != len(names):
        return None
    values: dict[str, TowerElement] = {}
    equations = list(problem.equations)
    # An unknown without a derivative may enter the other equations in any way, if one equation gives it.
    for name in names:
        if index_and_order(name)[1] > 0:
            continue
        for f in equations:
            value = linear_value(field, f, name)
            if value is not None and not field.involves(value, *names):
                values[name] = value
                equations = [field.substitute(g, {name: value}, literal=True) for g in equations if g is not f]
                break
    names = [name for name in names if name not in values]
    rows = [as_row(field, f.cleared(), names) for f in equations]
    linear = [row for row in rows if row is not None]
    solved = solve(field, linear, names) if len(linear) == len(rows) else None
    if solved is None or len(solved) < len(names):
        return None
    values.update({name: solved[name].get(FREE, number(0)).trimmed() for name in names})
    return values


def rates_of(problem: Problem, highest: dict[str, TowerElement]) -> Rates:
    """
    Return the normal form of a system, given its :func:`highest_derivatives`.

    EXAMPLES::

        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.systems.structure import highest_derivatives, rates_of
        sage: problem = read_system("x'' + y' = 0, 2*y' = x^2")
        sage: rates_of(problem, highest_derivatives(problem))
        {'u0d0_': u0d1_, 'u0d1_': -1/2*u0d0_^2, 'u1d0_': 1/2*u0d0_^2}
    """
    rates = {}
    for name in state_of(problem):
        following = next_derivative(name)
        rates[name] = highest[following] if following in highest else variable(following)
    return rates


def jacobi_bound(problem: Problem) -> int:
    """
    Return Jacobi's bound on the number of constants: the largest sum of orders, each in another equation and unknown.

    EXAMPLES::

        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.systems.structure import jacobi_bound
        sage: jacobi_bound(read_system("x' + y'^2 = x, x*y = 1"))
        1
    """
    if highest_derivatives(problem) is not None:
        return sum(orders_of(problem))

    # This import takes a second, and few systems need it.
    from scipy.optimize import linear_sum_assignment  # type: ignore[import-untyped]

    # An unknown that is absent from an equation outweighs all orders.
    absent = -1 - sum(orders_of(problem))
    signature = []
    for f in problem.equations:
        row = [absent] * len(problem.unknowns)
        for index, order in map(index_and_order, problem.field.components(f)):
            row[index] = max(row[index], order)
        signature.append(row)
    pairs = zip(*linear_sum_assignment(signature, maximize=True))
    total = sum(signature[i][j] for i, j in pairs)
    return total if total >= 0 else sum(orders_of(problem))
