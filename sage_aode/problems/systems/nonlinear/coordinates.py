"""
Coordinates in which a flow becomes triangular.

A symmetry of a flow permutes its solutions, so its invariants obey equations of their own. Those of a translation are
linear forms, those of a scaling are quotients and products, and that of a rotation is the distance from its centre.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from ....algebra.names import NEW, X
from ....algebra.tower import TowerElement, number, variable
from ....functions import ARCTAN, factorization, principal_root, sin_and_cos
from ....functions.ansatz import constant_relations
from ....functions.isolation import linear_value
from ....functions.polynomial_roots import vanishes
from ....functions.values import is_nonzero
from ....solution.answer import Step
from .blocks import is_linear
from .flow import Attempt, Flow, Path, Solver, Values, by_simpler_flow


def by_invariant(solve: Solver, flow: Flow) -> Iterator[Attempt]:
    """
    Yield an attempt for the first combination of variables that, in place of one of them, gives a smaller block.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = x^2 + y^2, y' = 2*x*y").general_solution().steps()[0]
    """
    field = flow.field
    for f in _invariants(flow):
        rate = flow.derivative(f)
        first, *others = flow.variables_in(f)
        # Its rate must be constant wherever f is.
        if not others or not set(flow.variables_in(rate)) <= {first, *others}:
            continue
        gradient = {name: field.derivative(f, name) for name in (first, *others)}
        tangents = [{first: gradient[name], name: -gradient[first]} for name in others]
        if all(vanishes(field, field.along(rate, tangent)) for tangent in tangents):
            yield partial(_with_new_variable, solve, flow, f, others[-1])
            return


def _invariants(flow: Flow) -> Iterator[TowerElement]:
    field, names = flow.field, list(flow.rates)
    for u, v in combinations(names, 2):
        for weight in _weights(flow, u, v):
            yield variable(u) + weight * variable(v)
    # In these forms the nonlinear terms cancel.
    linear = [variable(name) for name in names]
    for weights in constant_relations(field, [*flow.rates.values(), *linear, number(1)], *names, X):
        form = sum((weight * z for weight, z in zip(weights, linear)), number(0))
        if form:
            yield form
    for u, v in combinations(names, 2):
        yield variable(u) * variable(v)
        if not flow.start or is_nonzero(field, flow.start[u]):
            yield variable(v) / variable(u)


def _weights(flow: Flow, u: str, v: str) -> list[TowerElement]:
    """Return the constants w for which the rate of u + w v does not change in the direction (-w, 1)."""
    field, w = flow.field, variable(NEW)
    rate = flow.rates[u] + w * flow.rates[v]
    change = field.along(rate, {u: -w, v: number(1)})
    if not change:
        return [number(1)]
    roots = [linear_value(field, p, NEW) for p, _ in factorization(change.cleared())[1] if p.involves(NEW)]
    return [weight for weight in roots if weight is not None and weight and field.is_constant(weight)]


def _with_new_variable(solve: Solver, flow: Flow, f: TowerElement, name: str) -> list[Path]:
    field = flow.field
    value = linear_value(field, f - variable(NEW), name)
    assert value is not None
    old = {name: value.substitute({NEW: variable(name)})}
    rates = {**flow.rates, name: flow.derivative(f)}
    rates = {other: field.substitute(rate, old, literal=True) for other, rate in rates.items()}
    start = {**flow.start, name: flow.at_start(f)} if flow.start else {}
    simpler = flow._replace(rates=rates, start=start, meanings=flow.meanings_with({name: f}))
    return by_simpler_flow(solve, flow, simpler, old, flow.told("{f} obeys an equation of its own", f=f))


def by_polar_coordinates(solve: Solver, flow: Flow) -> Iterator[Attempt]:
    """
    Yield attempts for a pair of variables, with or without their velocities, whose radial motion is free of the angle.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = -y - x*(x^2 + y^2), y' = x - y*(x^2 + y^2), x(0) = 1, y(0) = 0").solve()
    """
    for u, v in combinations(flow.rates, 2):
        plane = _Plane(flow, u, v)
        if not plane.is_symmetric() or (flow.start and not is_nonzero(flow.field, plane.unit)):
            continue
        if plane.velocities:
            yield partial(plane.paths, solve, by_angle=True)
        yield partial(plane.paths, solve, by_angle=False)
        return


class _Plane:
    """
    Two variables of a flow, and the two that are their rates if there are such.

    They are r (a cos(theta) - b sin(theta)) and r (b cos(theta) + a sin(theta)), where (a, b) is the start or else
    (1, 0). The velocities give way to r' and to the angular momentum r^2 theta'.
    """

    def __init__(self, flow: Flow, u: str, v: str) -> None:
        self.flow, self.u, self.v = flow, u, v
        self.axis = (flow.start[u], flow.start[v]) if flow.start else (number(1), number(0))
        self.unit = flow.field.reduced(self.axis[0] ** 2 + self.axis[1] ** 2)
        rates = [flow.rates[name].single_name() for name in (u, v)]
        self.velocities = rates if len(set(rates) & (flow.rates.keys() - {u, v})) == 2 else []

    def products(self, p: TowerElement, q: TowerElement) -> tuple[TowerElement, TowerElement]:
        """Return the dot product and the cross product of the position with a vector."""
        x, y = variable(self.u), variable(self.v)
        return x * p + y * q, x * q - y * p

    def is_symmetric(self) -> bool:
        """Try to prove that no rate in polar coordinates holds the angle, but perhaps its own."""
        field, rates = self.flow.field, self.flow.rates
        rotation = {self.u: -variable(self.v), self.v: variable(self.u)}
        invariants = [self.products(rates[self.u], rates[self.v])[0]]
        if self.velocities:
            p, q = self.velocities
            rotation.update({p: -variable(q), q: variable(p)})
            invariants = list(self.products(rates[p], rates[q]))
        invariants += [rate for name, rate in rates.items() if name not in rotation]
        return all(vanishes(field, field.along(f, rotation)) for f in invariants)

    def polar_flow(self) -> tuple[Flow, Values]:
        """Return the flow in polar coordinates, and the old variables in them."""
        flow, field, u, v = self.flow, self.flow.field, self.u, self.v
        x, y, (a, b) = variable(u), variable(v), self.axis
        r = variable(u)
        sine, cosine = sin_and_cos(field, variable(v))
        outward = (a * cosine - b * sine, b * cosine + a * sine)
        old = {u: r * outward[0], v: r * outward[1]}
        radius = principal_root(field, (x**2 + y**2) / self.unit, 2)
        new = {u: radius, v: field.adjoin(ARCTAN, (a * y - b * x) / (a * x + b * y))}
        start = {u: number(1), v: number(0)}
        dot, cross = (f / self.unit for f in self.products(flow.rates[u], flow.rates[v]))
        if self.velocities:
            p, q = self.velocities
            speed, momentum = variable(p), variable(q)
            old[p] = speed * outward[0] - momentum / r * outward[1]
            old[q] = speed * outward[1] + momentum / r * outward[0]
            new.update({p: dot / radius, q: cross})
            if flow.start:
                start.update({p: flow.at_start(dot), q: flow.at_start(cross)})
        rates = {name: field.substitute(rate, old) for name, rate in flow.rates.items() if name not in old}
        rates[u] = field.substitute(dot, old) / r
        rates[v] = field.substitute(cross, old) / r**2
        if self.velocities:
            force, torque = (field.substitute(f / self.unit, old) for f in self.products(flow.rates[p], flow.rates[q]))
            rates.update({p: momentum**2 / r**3 + force / r, q: torque})
        start = {**flow.start, **start} if flow.start else {}
        return flow._replace(rates=rates, start=start, meanings=flow.meanings_with(new)), old

    def paths(self, solve: Solver, by_angle: bool) -> list[Path]:
        """Solve the flow in polar coordinates, with the time or the angle as the independent variable."""
        polar, old = self.polar_flow()
        text = "a rotation in the plane of {f} and {g} keeps the radial motion, so take polar coordinates"
        steps = self.flow.told(text, f=variable(self.u), g=variable(self.v))
        return by_simpler_flow(partial(self._by_binet, solve) if by_angle else solve, self.flow, polar, old, steps)

    def _by_binet(self, solve: Solver, polar: Flow) -> list[Path]:
        """Under a central force of Kepler's kind, 1/r obeys a linear equation as a function of the angle."""
        field, r, angle = polar.field, self.u, self.v
        speed, momentum = self.velocities
        if polar.rates[momentum] or (polar.start and not is_nonzero(field, polar.start[momentum])):
            return []
        # The change is its own inverse.
        change = {r: 1 / variable(r), angle: variable(X), X: variable(angle)}
        rates = {}
        for name in polar.rates:
            rate = polar.derivative(change.get(name, variable(name))) / polar.rates[angle]
            rates[name] = field.substitute(rate, change)
        start = {**polar.start, X: number(0), angle: polar.start[X]} if polar.start else {}
        simpler = polar._replace(rates=rates, start=start, meanings=polar.meanings_with(change))
        if not is_linear(simpler.with_rates({name: rates[name] for name in (r, speed)})):
            return []
        return by_simpler_flow(solve, polar, simpler, change, (Step("the angle is taken for the time"),))
