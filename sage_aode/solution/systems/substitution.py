"""
The checks of an answer that is given by equations.

Those equations that have degree 1 in an unknown give it. The others define a curve, whose tangent gives the derivatives
of the variables that are left. Each typed equation must then vanish modulo the equations of that curve.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ...algebra.matrices import minors
from ...algebra.names import Role, X, component, index_and_order, next_derivative, role_of
from ...algebra.tower import TowerElement, number, variable
from ...functions import JACOBI_DN, LAMBERT, SIGN, InverseSine, Radical, principal_root
from ...functions.field import DifferentialField, Substitution
from ...functions.isolation import linear_value
from ...functions.polynomial_roots import vanishes
from ...functions.values import Point, is_nonzero
from ...local.expansion import Germ
from ...real.definite import constant_sign
from ...runtime.errors import Pole, UndecidedError
from ..checks.conditions import Values
from ..checks.points import trial_points
from ..checks.substitution import Jet, branches, vanishes_on
from ..checks.witness import has_witness
from ..problem import End, Problem
from ..region import BranchCondition, Region
from .answer import SystemAnswer
from .rows import FREE, Row, add_to, proved_rank, solve
from .structure import highest_derivatives, orders_of, rates_of, unknowns_of


class Curve(NamedTuple):
    """
    An answer, solved as far as that is rational.

    - ``values`` -- each unknown in terms of x and the variables that are left
    - ``equations`` -- those that remain between these
    - ``rates`` -- the derivative of x and of each variable that is left
    """

    values: dict[str, TowerElement]
    equations: list[TowerElement]
    rates: dict[str, TowerElement]

    @property
    def is_explicit(self) -> bool:
        """Whether all unknowns are functions of x."""
        return len(self.rates) == 1

    def derivatives(self, field: DifferentialField, orders: Sequence[int]) -> dict[str, TowerElement]:
        """Return the unknowns and their derivatives up to these orders."""
        found = {}
        for index, order in enumerate(orders):
            found[component(index)] = self.values[component(index)]
            for k in range(order):
                found[component(index, k + 1)] = field.along(found[component(index, k)], self.rates)
        return found


def curve_of(problem: Problem, answer: SystemAnswer) -> Curve:
    """
    Return the curve of an answer, or raise UndecidedError if its equations were not shown to define one.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X, component
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.systems.answer import SystemAnswer
        sage: from sage_aode.solution.systems.substitution import curve_of
        sage: t, u, v = map(variable, (X, component(0), component(1)))
        sage: curve_of(read_system("x' = 1/(2*x), y' = 1"), SystemAnswer((u^2 - t, v - u^2))).rates
        {'u0d0_': (1/2)/(u0d0_), 'x_': 1}
    """
    field = problem.field
    unknowns = unknowns_of(problem)
    left = [*unknowns, *answer.auxiliaries]
    equations = list(answer.equations)
    if len(equations) != len(left) or not set(field.components(*equations)) <= set(unknowns):
        raise UndecidedError("an answer needs one equation for each unknown, without derivatives")
    values = {name: variable(name) for name in unknowns}
    while True:
        found = _given_unknown(field, equations, [name for name in unknowns if name in left])
        if found is None:
            break
        position, name, value = found
        put = Substitution(field, {name: value}, literal=True)
        del equations[position]
        equations = list(map(put, equations))
        values = {key: put(old) for key, old in values.items()}
        left.remove(name)
    variables = [*left, X]
    tangent = minors([[field.derivative(f, name) for name in variables] for f in equations], len(variables))
    speed = field.reduced(tangent[-1])
    if not is_nonzero(field, speed) or vanishes_on(field, speed, equations):
        raise UndecidedError("the equations of an answer were not shown to determine the unknowns")
    rates = {name: field.reduced(rate / speed) for name, rate in zip(variables, tangent)}
    return Curve(values, equations, rates)


def _given_unknown(
    field: DifferentialField, equations: Sequence[TowerElement], names: Sequence[str]
) -> tuple[int, str, TowerElement] | None:
    """Return the position of an equation that gives an unknown, that unknown and its value; an explicit one if any."""
    found = []
    for position, f in enumerate(equations):
        for name in names:
            value = linear_value(field, f, name) if f.involves(name) else None
            if value is not None:
                found.append((position, name, value))
    return min(found, key=lambda entry: (len(field.components(entry[2])), entry[2].length()), default=None)


def confirmed_region(problem: Problem, curve: Curve) -> Region | None:
    """Return the region in which a curve solves all equations as they were typed, or None if it was not shown to."""
    field = problem.field
    derivatives = curve.derivatives(field, orders_of(problem))
    jet = Jet({name: value for name, value in derivatives.items() if value.single_name() != name}, curve.equations)
    time = linear_value(field, curve.equations[0], X) if len(curve.equations) == 1 else None
    if time is not None:
        # As functions of one parameter, the radicands show their squares.
        put = Substitution(field, {X: time}, literal=True)
        jet = Jet({X: time, **{name: put(value) for name, value in jet.values.items()}}, [])
    start = _start_on(problem, curve)
    region = _first_stretch(problem, curve, start)
    for f in problem.equations:
        found = _with_equation(field, f, jet, region, start)
        if found is None:
            return None
        region = found
    return region


def _start_on(problem: Problem, curve: Curve) -> dict[str, TowerElement]:
    """Return the initial values. The parameter of a curve is 0 at the initial point."""
    start = start_of(problem)
    if start:
        start.update({name: number(0) for name in curve.rates if role_of(name) is Role.AUXILIARY})
    return start


def _first_stretch(problem: Problem, curve: Curve, start: dict[str, TowerElement]) -> Region:
    """
    Return the condition that an unknown has not turned back, if it is the parameter of a curve with branch points.

    At such a point, the solution goes on along another branch of the curve.
    """
    field = problem.field
    names = [name for name in curve.rates if role_of(name) is Role.COMPONENT]
    if not start or len(names) != 1:
        return ()
    kinds = [field.generators[name].kind for name in field.functions(*curve.values.values(), *curve.rates.values())]
    if not any(isinstance(kind, (Radical, InverseSine)) or kind == LAMBERT for kind in kinds):
        return ()
    rate = (highest_derivatives(problem) or {}).get(next_derivative(names[0]))
    if rate is None or not set(field.components(rate)) <= start.keys() & curve.values.keys():
        return ()
    germ = Germ(field, {name: [value, number(1)] for name, value in start.items()})
    sign = constant_sign(field, germ.value(germ.with_finite_tangents(rate)))
    return (BranchCondition(SIGN, (rate,), number(sign)),) if sign else ()


def _with_equation(
    field: DifferentialField, f: TowerElement, jet: Jet, region: Region, start: dict[str, TowerElement] | None
) -> Region | None:
    """Return the part of a region in which one more equation holds, on some branch of its functions."""
    present = field.names(f, *jet.values.values(), *jet.equations)
    for renewed in (frozenset(), present):
        for branch in branches(field, f, jet, renewed):
            try:
                if jet.equations and vanishes_on(field, branch.put(f.below()), branch.equations):
                    continue
                residual, further = _with_delta_amplitudes(field, branch.put(f))
                if not vanishes_on(field, residual, branch.equations):
                    continue
            except Pole:
                continue  # with another sign, the denominator may not vanish
            smaller = tuple(dict.fromkeys((*region, *branch.region(field), *further)))
            on_branches = tuple(condition for condition in smaller if condition.kind != SIGN)
            if has_witness(field, on_branches, branch.equations, start):
                return smaller
    return None


def _with_delta_amplitudes(field: DifferentialField, f: TowerElement) -> tuple[TowerElement, Region]:
    """
    Write each root of a^2 (1 - m sn^2) as a dn, and return the region in which that is right.

    The derivative of arcsin(k sn) has such a root. For a number m below 1, dn is positive on the whole real line.
    """
    region: Region = ()
    roots = [name for name in field.functions(f) if field.kind(name) == Radical(2)]
    for name, (dn, generator) in product(roots, field.of_kind(JACOBI_DN)):
        square = field.reduced(field.argument(name) / variable(dn) ** 2)
        if field.is_constant(square):
            value = principal_root(field, square, 2) * variable(dn)
            f = field.substitute(f, {name: value}, literal=True)
            if constant_sign(field, 1 - generator.arguments[1]) <= 0 or constant_sign(field, square) <= 0:
                region += (BranchCondition(Radical(2), (field.argument(name),), value),)
    return f, region


def are_first_integrals(problem: Problem, answer: SystemAnswer) -> bool:
    """Try to prove that the flow of a system keeps the equations of a reduction."""
    field = problem.field
    highest = highest_derivatives(problem)
    if highest is None or answer.auxiliaries:
        return False
    rates = {X: number(1), **rates_of(problem, highest)}
    for f in answer.equations:
        if not field.components(f) or not set(field.components(f)) <= rates.keys():
            return False
        if not vanishes_on(field, field.along(f, rates), answer.equations):
            return False
    return True


def initial_values(problem: Problem) -> dict[str, TowerElement]:
    """Return the values of the unknowns and derivatives that conditions at one point fix; none if they contradict."""
    rows = []
    for terms, value in problem.conditions:
        row: Row = {FREE: -value}
        for term in terms:
            add_to(row, term.weight, {component(term.unknown, term.order): number(1)})
        rows.append(row)
    names = sorted({name for row in rows for name in row} - {FREE}, key=index_and_order)
    solved = solve(problem.field, rows, names) or {}
    return {name: row.get(FREE, number(0)) for name, row in solved.items() if row.keys() <= {FREE}}


def start_of(problem: Problem) -> dict[str, TowerElement]:
    """Return x and the :func:`initial_values` at the initial point; nothing without such a point."""
    point = problem.initial_point
    if point is None:
        return {}
    return {X: point, **initial_values(problem)}


def meets_conditions(problem: Problem, curve: Curve) -> bool:
    """
    Try to prove that a curve meets the conditions.

    One that is not explicit must pass through the initial values, and be smooth there; it then stands for that branch.
    """
    field = problem.field
    if not problem.conditions:
        return True
    orders = [0] * len(problem.unknowns)
    for condition in problem.conditions:
        for term in condition.terms:
            orders[term.unknown] = max(orders[term.unknown], term.order)
    germ = None
    if not curve.is_explicit:
        germ = _germ_at_start(problem, curve)
        if germ is None:
            return False
    derivatives = curve.derivatives(field, orders)
    for terms, value in problem.conditions:
        total = -value
        for weight, order, place, index in terms:
            if germ is None:
                total += weight * Values(field, curve.values[component(index)]).derivative(order, place)
            else:
                assert not isinstance(place, End)
                total += weight * germ.value(derivatives[component(index, order)])
        if not vanishes(field, total):
            return False
    return True


def _germ_at_start(problem: Problem, curve: Curve) -> Germ | None:
    """Return the functions at the initial point, if an implicit curve passes through it and is smooth there."""
    field, start = problem.field, _start_on(problem, curve)
    left = [name for name in curve.rates if name != X]
    if not curve.rates.keys() <= start.keys():
        return None
    germ = Germ(field, {name: [start[name], number(1)] for name in curve.rates})
    for name in field.functions(*curve.equations, *curve.values.values()):
        if field.kind(name) == LAMBERT:
            # This lets the germ learn the exact value of Lambert's function on its branch.
            germ.image(name)
    jacobian = [[germ.value(field.derivative(f, name)) for name in (*left, X)] for f in curve.equations]
    if not all(vanishes(field, germ.value(f)) for f in curve.equations):
        return None
    return germ if is_nonzero(field, minors(jacobian, len(left) + 1)[-1]) else None


def has_rank(problem: Problem, answer: SystemAnswer, curve: Curve, rank: int) -> bool:
    """
    Try to prove that the constants of an answer move the unknowns and their lower derivatives in so many directions.

    The Jacobian matrix of those and of the equations of the curve must have full rank at a point. That point lies on
    the curve as far as its equations give a constant rationally.
    """
    field = problem.field
    if len(answer.constants) < rank:
        return False
    functions = list(curve.derivatives(field, [max(order - 1, 0) for order in orders_of(problem)]).values())
    variables = [*(name for name in curve.rates if name != X), *answer.constants]
    jacobian = [[_by_constant(field, f, name) for name in variables] for f in (*curve.equations, *functions)]
    for point in trial_points(field, *curve.equations, *functions):
        point = _on_curve(point, curve.equations, answer.constants)
        if proved_rank([list(map(point, row)) for row in jacobian]) >= len(curve.equations) + rank:
            return True
    return False


def _by_constant(field: DifferentialField, f: TowerElement, name: str) -> TowerElement:
    """
    Return a derivative by a constant, which may be in the invariants or the modulus of elliptic functions.

    The field holds those fixed. In truth they move the functions along their curve, as the phase does, and move that
    curve. Only the second adds to the rank, and it is found from the relations.
    """
    total = field.derivative(f, name)
    for function in field.by_age(f.names()):
        if field.degree(function) and any(field.involves(a, name) for a in field.generators[function].arguments[1:]):
            relation = field.modulus(function)
            drift = sum(relation.derivative(k) * field.derivative(variable(k), name) for k in relation.names())
            total -= f.derivative(function) * drift / relation.derivative(function)
    return total


def _on_curve(point: Point, equations: Sequence[TowerElement], constants: Sequence[str]) -> Point:
    """Move a point onto each equation that gives a constant which the equations before it do not hold."""
    field = point.field
    for position, f in enumerate(equations):
        for name in constants:
            value = linear_value(field, f, name)
            if value is not None and not any(field.involves(g, name) for g in equations[:position]):
                ball = point(value)
                kept = {other: a for other, a in point.values.items() if other not in field.generators}
                seed = point.seed + len(kept)
                point = Point(field, {**kept, name: ball}, seed, point.tilted, point.bits)
                break
    return point
