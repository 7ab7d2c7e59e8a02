"""
Triangular systems.

A *block* is a set of variables whose rates hold no others. It is solved first, and its solution is put into the rest.
"""

from __future__ import annotations

from ....algebra.names import W, X, Y
from ....algebra.tower import TowerElement, number, variable
from ....functions import INTEGRAL
from ....functions.carrying import with_values
from ....functions.field import Substitution
from ....functions.polynomial_roots import vanishes
from ....functions.values import has_held_integral
from ....integration.integral import integral_left
from ....runtime.errors import Pole
from ....solution.systems.rows import FREE, solve
from ....solution.systems.structure import as_row
from ..linear.forced import by_variation
from ..linear.fundamental import fundamental_system
from .branches import value_at
from .flow import Flow, Path, Solver, carried_back, explicit_path
from .scalar import scalar_paths


def smallest_block(flow: Flow) -> list[str]:
    """Return as few variables as may be whose rates hold no others."""
    blocks = []
    for first in flow.rates:
        reached = [first]
        for name in reached:
            reached += [other for other in flow.variables_in(flow.rates[name]) if other not in reached]
        blocks.append([name for name in flow.rates if name in reached])
    # A linear block keeps the time as its parameter, so the others lose nothing by waiting for it.
    return min(blocks, key=lambda block: (len(block), not is_linear(flow.only(block))))


def resting_variables(flow: Flow) -> list[str]:
    """Return variables that are constant. With a start, their rates need only vanish while they keep their values."""
    if not flow.start:
        return [name for name, rate in flow.rates.items() if not rate]
    resting = list(flow.rates)
    while resting:
        values = {name: flow.start[name] for name in resting}
        try:
            kept = [name for name in resting if vanishes(flow.field, with_values(flow.field, flow.rates[name], values))]
        except Pole:
            return []
        if kept == resting:
            break
        resting = kept
    return resting


def at_rest(flow: Flow, names: list[str]) -> Path:
    """Return the path on which some variables are constant."""
    values = {name: flow.start[name] if flow.start else flow.field.new_constant() for name in names}
    steps = [step for name in names for step in flow.told("{f} is constant", f=variable(name))]
    return explicit_path(flow, values, tuple(steps))


def with_other_variables(solve_flow: Solver, flow: Flow, paths: list[Path]) -> list[Path]:
    """Extend the paths of a block to all variables. The parameter of a path is the time for the others."""
    field = flow.field
    found = []
    for path in paths:
        rest = flow.without(*path.values)
        if not rest.rates:
            return paths
        if path.origin is not None:
            rest.start[X] = path.origin
        if not path.is_explicit:
            parameter = next((variable(name) for name, f in path.values.items() if f == variable(X)), None)
            rest = rest._replace(meanings=flow.meanings_with({X: parameter}))
        rest = rest.with_values(path.values)
        speed = field.derivative(path.values[X], X)
        rest = rest.with_rates({name: field.reduced(speed * rate) for name, rate in rest.rates.items()})
        found += carried_back(flow, solve_flow(rest), path.values, path.steps)
    return found


def clock_of(flow: Flow) -> str | None:
    """Return a variable with a constant rate on which others depend, in an autonomous flow without a start."""
    if flow.start or X in flow.field.names(*flow.rates.values()):
        return None
    return next((name for name in flow.variables_in(*flow.rates.values()) if flow.rates[name].rational()), None)


def by_clock(solve_flow: Solver, flow: Flow, name: str) -> list[Path]:
    """Count the time from the zero of a clock. Its constant is a shift of the time, which would swell the equations."""
    field = flow.field
    shift = field.new_constant()
    steps = flow.told("the system is autonomous, so the time may be counted from the zero of {f}", f=variable(name))
    clock = explicit_path(flow, {name: flow.rates[name] * variable(X)}, steps)
    found = []
    for path in with_other_variables(solve_flow, flow, [clock]):
        if path.is_explicit:
            later = Substitution(field, {X: variable(X) + shift}, literal=True)
            values = {key: later(f) for key, f in path.values.items()}
        else:
            values = dict(path.values)
        values[X] -= shift
        found.append(path._replace(values=values))
    return found


def of_one_variable(flow: Flow) -> list[Path]:
    """Solve a flow with a single variable."""
    field = flow.field
    ((name, rate),) = flow.rates.items()
    highest = field.substitute(rate, {name: variable(Y)}, literal=True)
    paths = scalar_paths(flow, name, [variable(name)], highest)
    if not field.involves(rate, X) and all(has_held_integral(field, path.values[X]) for path in paths):
        return [_by_quadrature(flow, name, rate)]
    return [path._replace(values={X: path.values[X], name: path.values[Y]}) for path in paths]


def _by_quadrature(flow: Flow, name: str, rate: TowerElement) -> Path:
    """Return the time as an integral by the one variable, whose rate keeps its functions as they are written."""
    field = flow.field
    steps = flow.told("the time is a quadrature, since {f} has the rate {g}", f=variable(name), g=rate)
    if flow.start:
        integrand = field.substitute(1 / rate, {name: variable(W)}, literal=True)
        time = flow.start[X] + field.adjoin(INTEGRAL, variable(X), integrand, flow.start[name])
    else:
        integrand = field.substitute(1 / rate, {name: variable(X)}, literal=True)
        time = field.new_constant() + integral_left(field, integrand, X)
    return Path({X: time, name: variable(X)}, flow.start.get(name), steps)


def is_linear(flow: Flow) -> bool:
    """Tell whether the rates are linear in the variables."""
    return all(as_row(flow.field, rate, list(flow.rates)) is not None for rate in flow.rates.values())


def of_linear_flow(flow: Flow) -> list[Path]:
    """Solve a linear flow by a fundamental matrix."""
    field, names = flow.field, list(flow.rates)
    rows = [as_row(field, rate, names) or {} for rate in flow.rates.values()]
    matrix = [[row.get(name, number(0)) for name in names] for row in rows]
    forcing = tuple(row.get(FREE, number(0)) for row in rows)
    basis = fundamental_system(field, matrix, names, flow.limits).vectors
    particular = by_variation(field, basis, forcing) if any(forcing) else forcing
    if flow.start:
        point = {X: flow.start[X]}
        conditions = []
        for position, name in enumerate(names):
            row = {key: value_at(field, vector[position], point) for key, vector in zip(names, basis)}
            conditions.append({**row, FREE: value_at(field, particular[position], point) - flow.start[name]})
        solved = solve(field, conditions, names)
        if solved is None or len(solved) < len(names):
            return []
        weights = [solved[key].get(FREE, number(0)) for key in names]
    else:
        weights = [field.new_constant() for _ in names]
    values = {}
    for position, name in enumerate(names):
        terms = [weight * vector[position] for weight, vector in zip(weights, basis)]
        values[name] = field.reduced(sum(terms, particular[position]))
    listed = {f"z{k}": variable(name) for k, name in enumerate(names)}
    text = "the equations for " + ", ".join(f"{{{key}}}" for key in listed) + " are a linear system"
    return [explicit_path(flow, values, flow.told(text, **listed))]
