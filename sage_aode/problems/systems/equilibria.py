"""
The real equilibria of an autonomous system, by elimination.

The numerators of the rates are factored, and an unknown is removed by an equation of degree 1 in it, or else by
resultants. That may bring in further points, so each is tested in the end. An unknown that occurs through one
exponential, logarithm or tangent alone is found from the value of that function.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ...algebra.factorization import resultant
from ...algebra.names import NEW, PI, ROOT, X
from ...algebra.tower import TowerElement, number, variable
from ...functions import ARCTAN, EXP, LOG, TAN, factorization, is_number
from ...functions.carrying import with_values
from ...functions.field import DifferentialField
from ...functions.polynomial_roots import exact_number, vanishes
from ...functions.values import Point, is_nonzero
from ...functions.view import View
from ...runtime.errors import Pole, UndecidedError
from ...solution.systems.forcing import sign_of_constant
from ...solution.systems.structure import Rates

Values = dict[str, TowerElement]


class RestPoint(NamedTuple):
    """
    The value of each variable of the state at an equilibrium.

    A variable that is free has itself for its value. Any multiple of its period may be added to one with ``periods``.
    """

    values: Values
    periods: Values


def rest_points(field: DifferentialField, rates: Rates) -> list[RestPoint]:
    """
    Return all real equilibria, for generic parameters, or raise UndecidedError. Roots of parameters count as real.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.systems.equilibria import rest_points
        sage: setting = ODE("x' = y, y' = -sin(x)")._setting()
        sage: [(list(values.values()), periods) for values, periods in rest_points(setting.field, setting.rates)]
        [([0, 0], {'u0d0_': 2*pi}), ([pi, 0], {'u0d0_': 2*pi})]
    """
    if any(field.involves(f, X) for f in rates.values()):
        raise ValueError("only an autonomous system has equilibria here, and this one holds its variable")
    kernels = {name: _only_kernel(field, name, list(rates.values())) for name in rates}
    tangents = [kernel for kernel in kernels.values() if field.kind(kernel) == TAN]
    periods = {
        name: variable(PI) / _slope(field, kernel, name) for name, kernel in kernels.items() if kernel in tangents
    }
    found: list[RestPoint] = []
    for are_infinite in product((False, True), repeat=len(tangents)):
        infinite = [kernel for kernel, is_infinite in zip(tangents, are_infinite) if is_infinite]
        try:
            equations = [_at_infinity(f, infinite) for f in rates.values()]
        except Pole:
            continue
        for solution in _zeros(field, equations, [kernel for kernel in kernels.values() if kernel not in infinite]):
            values = _in_unknowns(field, kernels, solution, infinite)
            if values is not None and _is_at_rest(field, rates, values):
                found.append(
                    RestPoint(values, {name: a for name, a in periods.items() if values[name] != variable(name)})
                )
    return _without_repeats(field, found)


def _only_kernel(field: DifferentialField, name: str, rates: Sequence[TowerElement]) -> str:
    """Return an unknown in which the rates are rational, or else the one function through which it occurs."""
    kernels = {kernel for f in rates for kernel in field.kernels(f, name)}
    if kernels <= {name}:
        return name
    kernel, *others = kernels
    is_invertible = field.kind(kernel) in (EXP, LOG, TAN) and field.is_constant(_slope(field, kernel, name))
    if is_invertible and not others and field.components(field.argument(kernel)) == [name]:
        return kernel
    raise UndecidedError(
        "equilibria are found where each unknown occurs rationally, or through one exponential, logarithm or angle; "
        "phase_portrait() marks them numerically"
    )


def _slope(field: DifferentialField, kernel: str, name: str) -> TowerElement:
    return field.derivative(field.argument(kernel), name)


def _at_infinity(f: TowerElement, names: Sequence[str]) -> TowerElement:
    for name in names:
        f = f.substitute({name: 1 / variable(NEW)}).substitute({NEW: number(0)})
    return f


def _zeros(field: DifferentialField, given: Sequence[TowerElement], names: Sequence[str]) -> list[Values]:
    """Return values among which are all real zeros of some rational functions. A name without a value is free."""
    equations = [f for f in (field.reduced(f).cleared() for f in given) if not vanishes(field, f)]
    if not equations:
        return [{}]
    equations.sort(key=lambda f: (len(f.names().intersection(names)), f.length()))
    if not equations[0].involves(*names):
        if is_nonzero(field, equations[0]):
            return []
        raise UndecidedError("it was not decided whether a constant vanishes")
    for position, f in enumerate(equations):
        factors = [p for p, _ in factorization(f)[1] if p.involves(*names)]
        if len(factors) > 1:
            others = [*equations[:position], *equations[position + 1 :]]
            return [values for p in factors for values in _zeros(field, [p, *others], names)]
        (equations[position],) = factors
    for f, name in product(equations, reversed(names)):
        slope = f.coefficient(name, 1)
        if f.degree(name) == 1 and not slope.involves(*names) and is_nonzero(field, slope):
            return _with_value(field, equations, names, name, -f.coefficient(name, 0) / slope)
    first, *others = equations
    name = min(first.names().intersection(names), key=lambda name: (first.degree(name), name))
    if len(first.names().intersection(names)) == 1:
        roots = _real_roots(field, first, name)
        return [values for root in roots for values in _with_value(field, others, names, name, root)]

    rest = [other for other in names if other != name]
    found = []
    eliminated = [resultant(first, f, name) if f.involves(name) else f for f in others]
    for values in _zeros(field, eliminated, rest):
        if not values.keys() >= first.names().intersection(rest) or any(a.involves(*rest) for a in values.values()):
            raise UndecidedError("the equilibria may fill a curve that is no graph; only points and graphs are listed")
        free = [other for other in names if other not in values]
        found += [{**values, **more} for more in _zeros(field, [f.substitute(values) for f in equations], free)]
    return found


def _with_value(
    field: DifferentialField, equations: Sequence[TowerElement], names: Sequence[str], name: str, value: TowerElement
) -> list[Values]:
    rest = [other for other in names if other != name]
    found = _zeros(field, [f.substitute({name: value}) for f in equations], rest)
    return [{**values, name: field.canonical(value.substitute(values))} for values in found]


def _real_roots(field: DifferentialField, f: TowerElement, name: str) -> list[TowerElement]:
    view = View(field, f)
    polynomial = view.lift(f.substitute({name: variable(ROOT)}), ROOT)
    roots = view.roots(polynomial)
    if len(roots) < polynomial.degree(ROOT):
        raise UndecidedError("the equilibria need the roots of a polynomial with parameters; give those values")
    return [root for root in dict.fromkeys(roots) if _may_be_real(field, root)]


def _may_be_real(field: DifferentialField, value: TowerElement) -> bool:
    exact = exact_number(field, value)
    if exact is not None:
        return bool(exact.imag() == 0)
    radicals = [name for name in field.names(value) if field.degree(name)]
    if not all(is_number(field, variable(name)) for name in radicals):
        return True
    # Without a root of a parameter, a value that is not real at one point is not real at a generic one.
    return bool(Point(field)(value).imag().contains_zero())


def _in_unknowns(
    field: DifferentialField, kernels: dict[str, str], solution: Values, infinite: Sequence[str]
) -> Values | None:
    """Go from the values of the functions to those of the unknowns; None if one is not real."""
    values = {}
    for name, kernel in kernels.items():
        if kernel not in solution and kernel not in infinite:
            values[name] = variable(name)
            continue
        if kernel == name:
            values[name] = solution[name]
            continue
        kind, (argument, *_) = field.generators[kernel]
        if kernel in infinite:
            inner = variable(PI) / 2
        elif kind == EXP and (not solution[kernel] or sign_of_constant(field, solution[kernel]) == -1):
            return None
        else:
            inverse = {EXP: LOG, LOG: EXP, TAN: ARCTAN}[kind]
            inner = inverse.principal(field, solution[kernel])
        values[name] = field.canonical(variable(name) + (inner - argument) / _slope(field, kernel, name))
    return values


def _is_at_rest(field: DifferentialField, rates: Rates, values: Values) -> bool:
    try:
        speeds = [with_values(field, f, values) for f in rates.values()]
    except Pole:
        return False
    if all(vanishes(field, speed) for speed in speeds):
        return True
    if any(is_nonzero(field, speed) for speed in speeds):
        return False
    raise UndecidedError("it was not decided whether a point is an equilibrium")


def _without_repeats(field: DifferentialField, points: Sequence[RestPoint]) -> list[RestPoint]:
    """Drop the points that lie in another entry, and sort those that are numbers."""

    def lies_in(point: RestPoint, family: RestPoint) -> bool:
        try:
            return all(
                vanishes(field, with_values(field, family.values[name], point.values) - value)
                for name, value in point.values.items()
            )
        except Pole:
            return False

    kept: list[RestPoint] = []
    for point in sorted(points, key=lambda point: -len(field.components(*point.values.values()))):
        if not any(lies_in(point, family) for family in kept):
            kept.append(point)
    place = Point(field)
    return sorted(kept, key=lambda point: [float(place(value).real()) for value in point.values.values()])
