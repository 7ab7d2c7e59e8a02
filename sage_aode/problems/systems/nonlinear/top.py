"""
Euler's equations x' = a y z, y' = b z x, z' = c x y, of a free rigid body.

They are those of Jacobi's functions, up to factors: x = A sn(u, m), y = B cn(u, m) and z = C dn(u, m), with
u = w t + u0, solve them if A w = a B C, -B w = b C A and -m C w = c A B. All is real if the sign of a differs from
those of b and c. With initial values, the addition theorem gives the solution without the phase u0.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import permutations
from math import prod

from ....algebra.names import X
from ....algebra.tower import TowerElement, number, variable
from ....functions import jacobi_functions, root
from ....functions.values import is_negative
from ....solution.answer import Step
from .branches import Values
from .flow import Attempt, Flow, Path, Solver, explicit_path

_STEPS = (Step("these are Euler's equations of a rigid body, which Jacobi's functions solve"),)


def by_jacobi_functions(solve: Solver, flow: Flow) -> Iterator[Attempt]:
    """
    Yield an attempt if each of three rates is a constant times the product of the other two variables.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = y*z, y' = -x*z, z' = -x*y/2, x(0) = 0, y(0) = 1, z(0) = 1").solve()
        particular: x = jacobi_sn(t, 1/2), y = jacobi_cn(t, 1/2), z = jacobi_dn(t, 1/2)
    """
    if len(flow.rates) != 3:
        return
    product = prod(map(variable, flow.rates), start=number(1))
    factors = {name: flow.field.reduced(rate * variable(name) / product) for name, rate in flow.rates.items()}
    if all(map(flow.field.is_constant, factors.values())):
        order = min(permutations(flow.rates), key=partial(_faults, flow, factors))
        yield partial(_through_start if flow.start else _general, flow, {name: factors[name] for name in order})


def _invariants(flow: Flow, factors: Values) -> tuple[TowerElement, TowerElement]:
    """Return w^2 and m w^2, which are first integrals, at the start."""
    (x, y, z), (a, b, c) = (flow.start[name] for name in factors), factors.values()
    return flow.field.reduced(b * (c * x**2 - a * z**2)), flow.field.reduced(c * (b * x**2 - a * y**2))


def _faults(flow: Flow, factors: Values, order: tuple[str, ...]) -> list[bool]:
    """Rank a choice of the variables for sn, cn and dn: w should be real, and m between 0 and 1."""
    field = flow.field
    a, b, c = (factors[name] for name in order)
    if not flow.start:
        return [not is_negative(field, a * b), not is_negative(field, a * c)]
    square, lower = _invariants(flow, {name: factors[name] for name in order})
    return [not square, *(bool(u) and is_negative(field, u) for u in (square, lower, square - lower))]


def _general(flow: Flow, factors: Values) -> list[Path]:
    """The constants are w, the modulus k with m = k^2, and the phase. Signs of w and k give all signs of A, B, C."""
    field = flow.field
    a, b, c = factors.values()
    w, k, phase = (field.new_constant() for _ in range(3))
    sn, cn, dn = jacobi_functions(field, w * variable(X) + phase, k**2)
    second, third = 1 / root(field, -a * c, 2), 1 / root(field, -a * b, 2)
    values = (a * second * third * k * w * sn, second * k * w * cn, third * w * dn)
    return [explicit_path(flow, dict(zip(factors, map(field.reduced, values))), _STEPS)]


def _through_start(flow: Flow, factors: Values) -> list[Path]:
    field = flow.field
    (x, y, z), (a, b, c) = (flow.start[name] for name in factors), factors.values()
    square, lower = _invariants(flow, factors)
    if not square:
        return []
    w = root(field, square, 2)
    sn, cn, dn = jacobi_functions(field, w * (variable(X) - flow.start[X]), lower / square)
    below = 1 - b * c * x**2 * sn**2 / square
    above = (x * cn * dn + a * y * z * sn / w, y * cn + b * x * z * sn * dn / w, z * dn + c * x * y * sn * cn / w)
    return [explicit_path(flow, {name: field.reduced(f / below) for name, f in zip(factors, above)}, _STEPS)]
