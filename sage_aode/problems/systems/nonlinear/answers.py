"""The methods of the table for nonlinear systems: from a problem to its flow, and from paths to answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ....algebra.names import Role, X, numbered
from ....algebra.tower import TowerElement, variable
from ....functions import switches_in
from ....functions.carrying import with_values
from ....methods.equation import SPECIAL_VALUES
from ....runtime.budget import MILLION, budget
from ....runtime.errors import Pole, UndecidedError
from ....solution.answer import SolutionKind, Step, constants_in
from ....solution.systems.answer import SystemAnswer
from ....solution.systems.structure import unknowns_of
from ..series import initial_state
from ..setting import SystemSetting
from .flow import Flow, Path
from .integrals import first_integrals, independent
from .orbits import orbit_flows, orbit_integral
from .search import alternatives

_PARAMETER = numbered(Role.AUXILIARY, 0)
# The work for the first integral of one orbit equation.
_ORBIT_WORK = MILLION


def flow_of(setting: SystemSetting) -> Flow:
    """Return the normal form of a system, without its conditions; raise UndecidedError if it has none."""
    if not setting.rates or switches_in(setting.field, *setting.problem.equations):
        raise UndecidedError("the system has no analytic normal form")
    meanings = {name: variable(name) for name in (X, *setting.rates)}
    return Flow(setting.field, setting.limits, dict(setting.rates), {}, meanings)


def general_solutions(setting: SystemSetting) -> Iterator[Sequence[SystemAnswer]]:
    """
    Yield the branches of a general solution.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = x*y, y' = 1").general_solution()
    """
    for paths in alternatives(flow_of(setting)):
        yield [_answer(setting, path, SolutionKind.GENERAL)._replace(gaps=(SPECIAL_VALUES,)) for path in paths]


def solutions_through_start(setting: SystemSetting) -> Iterator[Sequence[SystemAnswer]]:
    """
    Yield the solution of an initial value problem.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = x*y, y' = 1, x(0) = 2, y(0) = 0").solve()
    """
    flow, point = flow_of(setting), setting.problem.initial_point
    found = initial_state(setting)
    if found is None or point is None:
        return
    flow = flow._replace(start={X: point, **found[0]})
    for paths in alternatives(flow):
        for path in paths:
            yield [_answer(setting, path, SolutionKind.PARTICULAR)]


def _answer(setting: SystemSetting, path: Path, kind: SolutionKind) -> SystemAnswer:
    """Return the equations of a path. If an unknown is its parameter, that keeps its name."""
    field, unknowns = setting.field, unknowns_of(setting.problem)
    assert setting.highest is not None
    values = {X: path.values[X]}
    for name in unknowns:
        values[name] = (
            path.values[name] if name in path.values else with_values(field, setting.highest[name], path.values)
        )
    name = next((name for name, f in values.items() if f == variable(X)), _PARAMETER)
    parameter = variable(name)
    if name == _PARAMETER and path.origin is not None:
        parameter += path.origin
    equations = []
    for other in (*unknowns, X):
        if other != name:
            equations.append(variable(other) - field.substitute(values[other], {X: parameter}, literal=True))
    if not field.involves(sum(values[other] ** 2 for other in unknowns), X):
        kind = SolutionKind.EQUILIBRIUM
    auxiliaries = (name,) if name == _PARAMETER else ()
    return SystemAnswer(tuple(equations), constants_in(field, *equations), auxiliaries, kind, path.steps)


def orbits(setting: SystemSetting) -> Iterator[Sequence[SystemAnswer]]:
    """
    Yield the first integrals that are found, as one reduction.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = y^5 + 1, y' = x^5 + 1").solve()
    """
    flow = flow_of(setting)
    integrals: list[TowerElement] = []
    with suppress(UndecidedError, Pole):
        integrals = first_integrals(flow)
    for name, orbit_flow in orbit_flows(flow):
        if not any(set(flow.variables_in(f)) <= {name, *orbit_flow.rates} for f in integrals):
            with suppress(UndecidedError, Pole), budget(_ORBIT_WORK * setting.limits.effort):
                integral = orbit_integral(name, orbit_flow)
                if integral is not None:
                    integrals = independent(flow, [*integrals, integral])
    if integrals:
        equations = tuple(f - flow.field.new_constant() for f in integrals)
        steps = (Step("each left side has the derivative 0 along the solutions"),)
        constants = constants_in(flow.field, *equations)
        yield [SystemAnswer(equations, constants, kind=SolutionKind.INTERMEDIATE_INTEGRAL, steps=steps)]
