"""
Polar coordinates.

If a rotation in the plane of two variables permutes the solutions, the distance from its centre obeys equations that
are free of the angle. Under a central force, the velocities turn with the positions.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations

from ....algebra.tower import TowerElement, number, variable
from ....functions import ARCTAN, principal_root, sin_and_cos
from ....functions.polynomial_roots import vanishes
from ....functions.values import is_nonzero
from .branches import Values
from .flow import Attempt, Flow, Path, Solver, carried_back


def by_polar_coordinates(solve: Solver, flow: Flow) -> Iterator[Attempt]:
    """
    Yield an attempt for two variables, with or without their velocities, whose rotation permutes the solutions.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = -y - x*(x^2 + y^2), y' = x - y*(x^2 + y^2), x(0) = 1, y(0) = 0").solve()
        particular: x = cos(t)/sqrt(2*t + 1), y = sin(t)/sqrt(2*t + 1)
    """
    for plane in _planes(flow):
        if plane.is_invariant(plane.radial_rates()) and plane.is_invariant(plane.angular_rates()):
            yield partial(plane.paths, solve)


def by_radius(solve: Solver, flow: Flow) -> Iterator[Attempt]:
    """Yield an attempt in polar coordinates if only the rate of the angle holds the angle."""
    for plane in _planes(flow):
        if plane.is_invariant(plane.radial_rates()) and not plane.is_invariant(plane.angular_rates()):
            yield partial(plane.paths, solve)


def _planes(flow: Flow) -> Iterator[_Plane]:
    for u, v in combinations(flow.rates, 2):
        plane = _Plane(flow, u, v)
        if is_nonzero(flow.field, plane.unit):
            yield plane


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

    def radial_rates(self) -> list[TowerElement]:
        """Return the rates of all polar variables but the angle, up to powers of r."""
        rates = self.flow.rates
        others = [rate for name, rate in rates.items() if name not in (self.u, self.v, *self.velocities)]
        if self.velocities:
            return [*self.products(*(rates[name] for name in self.velocities)), *others]
        return [self.products(rates[self.u], rates[self.v])[0], *others]

    def angular_rates(self) -> list[TowerElement]:
        """Return the rate of the angle, up to a power of r."""
        return [self.products(self.flow.rates[self.u], self.flow.rates[self.v])[1]]

    def is_invariant(self, functions: list[TowerElement]) -> bool:
        """Try to prove that a rotation keeps some functions."""
        field = self.flow.field
        rotation = {self.u: -variable(self.v), self.v: variable(self.u)}
        if self.velocities:
            p, q = self.velocities
            rotation.update({p: -variable(q), q: variable(p)})
        return all(vanishes(field, field.along(f, rotation)) for f in functions)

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

    def paths(self, solve: Solver) -> list[Path]:
        """Solve the flow in polar coordinates."""
        polar, old = self.polar_flow()
        text = "a rotation in the plane of {f} and {g} keeps the radial motion, so take polar coordinates"
        steps = self.flow.told(text, f=variable(self.u), g=variable(self.v))
        paths: list[Path] = []
        for path in solve(polar):
            # The opposite radius is the same one at the opposite angle.
            if all(path.values[self.u] + other.values[self.u] for other in paths):
                paths.append(path)
        return carried_back(self.flow, paths, old, steps)
