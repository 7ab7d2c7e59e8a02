"""The check of power series for the unknowns of a system."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import factorial, perm

from sage.all import QQ

from ...algebra.names import X, index_and_order
from ...algebra.tower import TowerElement, number
from ...functions import ABS, IMPULSE, Switch, switches_in
from ...functions.polynomial_roots import vanishes
from ...local.expansion import Germ
from ...runtime.errors import UndecidedError
from ..problem import End, Problem
from ..series import Series
from .forcing import sign_of_constant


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
    germ = _germ(problem, series)
    for f in on_sides(problem, signs_at_start(problem, series)).equations:
        terms = _known_terms(germ, f)
        if not terms or not all(vanishes(field, a) for a in terms):
            return False
    return True


def _germ(problem: Problem, series: Sequence[Series]) -> Germ:
    assert series[0].point is not None
    variables = {X: [series[0].point, number(1)]}
    for name in problem.field.components(*problem.equations):
        index, order = index_and_order(name)
        variables[name] = [perm(k, order) * a for k, a in enumerate(taylor_coefficients(series[index]))][order:]
    return Germ(problem.field, variables)


def _known_terms(germ: Germ, f: TowerElement) -> list[TowerElement]:
    """Return the coefficients of a function that those of the unknowns determine."""
    names = germ.field.components(f) or [name for name in germ.variables if name != X]
    count = min(len(germ.variables[name]) for name in names)
    return germ.taylor(germ.with_finite_tangents(f), count) if count else []


def signs_at_start(problem: Problem, series: Sequence[Series]) -> dict[str, int]:
    """
    Return for each switch whose argument vanishes at the point of some series the sign that it has just after it.

    If there is one, the series solve the system to the right of their point only.
    """
    field = problem.field
    signs = {}
    for name in switches_in(field, *problem.equations):
        terms = _known_terms(_germ(problem, series), field.argument(name))
        if terms and not vanishes(field, terms[0]):
            continue
        # If no term of its argument is known to differ from zero, both sides of an absolute value give the same terms.
        default = number(int(field.kind(name) == ABS))
        sign = sign_of_constant(field, next((a for a in terms if not vanishes(field, a)), default))
        if not sign or field.kind(name) == IMPULSE:
            raise UndecidedError("the side of a switch at the initial point was not found")
        signs[name] = sign
    return signs


def on_sides(problem: Problem, signs: Mapping[str, int]) -> Problem:
    """Return the problem in which some switches have their values for these signs of their arguments."""
    field = problem.field
    values = {}
    for name, sign in signs.items():
        kind = field.kind(name)
        assert isinstance(kind, Switch)
        values[name] = kind.on_side(sign, field.argument(name))
    return replace(problem, equations=tuple(field.substitute(f, values, literal=True) for f in problem.equations))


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
