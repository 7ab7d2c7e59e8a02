"""The methods of the table for nonlinear systems: from a problem to its flow, and from paths to answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from ....algebra.names import Role, X, next_derivative, numbered
from ....algebra.tower import TowerElement, variable
from ....functions.carrying import with_values
from ....local.expansion import NotAnalytic
from ....methods.equation import OTHER_BRANCHES, SPECIAL_VALUES
from ....runtime.budget import MILLION, budget
from ....runtime.errors import Pole, UndecidedError
from ....solution.answer import SolutionKind, Step, constants_in
from ....solution.systems.answer import SystemAnswer
from ....solution.systems.substitution import start_of
from ..series import initial_state, require_regular
from ..setting import SystemSetting
from .branches import has_values
from .constants import differ_by_signs, with_short_constants
from .flow import Path
from .integrals import first_integrals, independent
from .normal_forms import NormalForm, normal_forms
from .orbits import orbit_flows, orbit_integral
from .search import alternatives, best_paths

_NOT_UNIQUE = "the system is not analytic and regular at the initial point, so there may be other solutions"
_PARAMETER = numbered(Role.AUXILIARY, 0)
# The work for the first integral of one orbit equation.
_ORBIT_WORK = MILLION


def general_solutions(setting: SystemSetting) -> Iterator[Sequence[SystemAnswer]]:
    """
    Yield the branches of a general solution.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = x*y, y' = 1").general_solution()
    """
    forms = normal_forms(setting)
    if len(forms) == 1:
        for paths in alternatives(forms[0].flow):
            yield _families(setting, [_of_unknowns(forms[0], path) for path in paths])
    else:
        yield _families(setting, [_of_unknowns(form, path) for form in forms for path in best_paths(form.flow)])


def _families(setting: SystemSetting, paths: Sequence[Path]) -> list[SystemAnswer]:
    """Return an answer for each path that is not an earlier one with other constants."""
    field = setting.field
    gaps = (SPECIAL_VALUES,) if setting.rates is not None else (SPECIAL_VALUES, OTHER_BRANCHES)
    listed: list[list[TowerElement]] = []
    answers = []
    for path in paths:
        values = with_short_constants(field, list(path.values.values()))
        if not any(differ_by_signs(field, earlier, values) for earlier in listed):
            listed.append(values)
            short = path._replace(values=dict(zip(path.values, values)))
            answers.append(_answer(setting, short, SolutionKind.GENERAL)._replace(gaps=gaps))
    return answers


def solutions_through_start(setting: SystemSetting) -> Iterator[Sequence[SystemAnswer]]:
    """
    Yield the solution of an initial value problem.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = x*y, y' = 1, x(0) = 2, y(0) = 0").solve()
    """
    point = setting.problem.initial_point
    if point is None:
        return
    if setting.rates is None:
        yield _on_all_branches(setting)
        return
    found = initial_state(setting)
    if found is None:
        return
    state, _ = found
    gaps: tuple[str, ...] = ()
    try:
        require_regular(setting, point, state)
    except (NotAnalytic, Pole):
        gaps = (_NOT_UNIQUE,)
    for form in normal_forms(setting):
        for paths in alternatives(form.flow._replace(start={X: point, **state})):
            for path in paths:
                yield [_answer(setting, _of_unknowns(form, path), SolutionKind.PARTICULAR)._replace(gaps=gaps)]


def _on_all_branches(setting: SystemSetting) -> list[SystemAnswer]:
    """Return a solution for each normal form whose variables all have initial values, unless it misses the others."""
    field, given = setting.field, start_of(setting.problem)
    answers = []
    for form in normal_forms(setting):
        if not form.flow.rates.keys() <= given.keys():
            continue
        flow = form.flow._replace(start=given).with_rates(form.flow.rates)
        derivatives = {next_derivative(name): rate for name, rate in flow.rates.items()}
        known = {name: f for name, f in {**form.unknowns, **derivatives}.items() if name in given}
        if has_values(field, known, flow.start, given):
            for path in best_paths(flow)[:1]:
                answer = _answer(setting, _of_unknowns(form, path), SolutionKind.PARTICULAR)
                answers.append(answer._replace(gaps=(OTHER_BRANCHES,)))
    return answers


def _of_unknowns(form: NormalForm, path: Path) -> Path:
    """Return a path in the time and the unknowns, given one in the variables of a normal form."""
    field = form.flow.field
    moving = {name: f for name, f in path.values.items() if f != variable(name)}
    values = {name: with_values(field, f, moving) for name, f in form.unknowns.items()}
    return path._replace(values={X: path.values[X], **values})


def _answer(setting: SystemSetting, path: Path, kind: SolutionKind) -> SystemAnswer:
    """Return the equations of a path. If an unknown is its parameter, that keeps its name; another starts from 0."""
    field, values = setting.field, path.values
    unknowns = [name for name in values if name != X]
    name = next((name for name, f in values.items() if f == variable(X)), _PARAMETER)
    parameter = variable(name)
    if name == _PARAMETER and path.origin is not None:
        parameter += path.origin
    equations = []
    for other in (*unknowns, X):
        if other != name:
            equations.append(variable(other) - field.substitute(values[other], {X: parameter}, literal=True))
    if kind is SolutionKind.PARTICULAR and X not in field.names(*(values[other] for other in unknowns)):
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
    forms = normal_forms(setting) if setting.rates is not None else []
    if not forms:
        return
    flow = forms[0].flow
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
