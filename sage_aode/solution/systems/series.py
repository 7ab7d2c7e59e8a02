"""The check of power series for the unknowns of a system."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial, perm

from sage.all import QQ

from ...algebra.names import X, index_and_order
from ...algebra.tower import TowerElement, number
from ...functions.polynomial_roots import vanishes
from ...local.expansion import Germ
from ..problem import End, Problem
from ..series import Series


def taylor_coefficients(series: Series) -> list[TowerElement]:
    """Return all the known coefficients of a power series."""
    (block,) = series.blocks
    return [block.factor * block.terms.get(QQ(k), number(0)) for k in range(int(block.precision or 0))]


def solves(problem: Problem, series: Sequence[Series]) -> bool:
    """
    Try to prove that power series at one point solve each equation as far as their terms go.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.series import power_series
        sage: from sage_aode.solution.systems.series import solves
        sage: series = [power_series(number(0), list(map(number, a))) for a in ([0, 1, 0], [1, 0, -1/2])]
        sage: solves(read_system("x' = y, y' = -x"), series), solves(read_system("x' = y, y' = x"), series)
        (True, False)
    """
    field, point = problem.field, series[0].point
    if point is None or len(series) != len(problem.unknowns) or any(other.point != point for other in series):
        return False
    variables = {X: [point, number(1)]}
    for name in field.components(*problem.equations):
        index, order = index_and_order(name)
        variables[name] = [perm(k, order) * a for k, a in enumerate(taylor_coefficients(series[index]))][order:]
    germ = Germ(field, variables)
    for f in problem.equations:
        count = min((len(variables[name]) for name in field.components(f)), default=1)
        if count < 1 or not all(vanishes(field, a) for a in germ.taylor(germ.with_finite_tangents(f), count)):
            return False
    return True


def meets_conditions(problem: Problem, series: Sequence[Series]) -> bool:
    """Compare the conditions with the coefficients."""
    field, point = problem.field, series[0].point
    for terms, value in problem.conditions:
        total = -value
        for weight, order, place, index in terms:
            known = taylor_coefficients(series[index])
            if point is None or isinstance(place, End) or not vanishes(field, place - point) or order >= len(known):
                return False
            total += weight * factorial(order) * known[order]
        if not vanishes(field, total):
            return False
    return True
