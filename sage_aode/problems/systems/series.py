"""The power series of the solution of a regular initial value problem, by Cauchy's recurrence."""

from __future__ import annotations

from itertools import product

from ...algebra.matrices import determinant
from ...algebra.names import X, component
from ...algebra.tower import TowerElement, number, variable
from ...functions import ABS, Radical, Switch, switches_in
from ...functions.carrying import with_values
from ...functions.values import is_nonzero
from ...local.expansion import Germ, NotAnalytic
from ...runtime.errors import Pole, UndecidedError
from ...solution.answer import SolutionKind, Step
from ...solution.series import Series, power_series
from ...solution.systems.answer import SystemAnswer
from ...solution.systems.rows import FREE, Row, combination, solve
from ...solution.systems.series import on_sides, signs_at_start
from ...solution.systems.structure import as_row, orders_of, unknowns_of
from .setting import SystemSetting

# So many switches at the initial point get each of their sides tried.
_MAX_SWITCHES = 3

_RECURRENCE = Step("the right sides are analytic at the initial point, so each term of the series gives the next")
_NOT_REGULAR = "the system is not analytic and regular at the initial point, so no series was sought"


def initial_state(setting: SystemSetting) -> tuple[dict[str, TowerElement], tuple[str, ...]] | None:
    """
    Return the state at the initial point, with constants for what the conditions leave free, and those constants.

    None proves that the conditions contradict each other.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.systems.series import initial_state
        sage: initial_state(ODE("x' = y, y' = x^2, x(0) = 1, x'(0) = 2")._setting())
        ({'u0d0_': 1, 'u1d0_': 2}, ())
    """
    problem, field, rates = setting.problem, setting.field, setting.rates
    point = problem.initial_point
    if rates is None or setting.highest is None or point is None:
        raise UndecidedError("a series needs all conditions at one point, and equations for the highest derivatives")
    state = list(rates)
    # Each derivative beyond the state is a function of it, which becomes linear once other values are known.
    waiting = []
    for terms, value in problem.conditions:
        f = -value
        for term in terms:
            f += term.weight * in_state(setting, term.unknown, term.order)
        waiting.append(field.substitute(f, {X: point}, literal=True))
    rows: list[Row] = []
    solved: dict[str, Row] | None = {}
    while waiting:
        known = {name: row.get(FREE, number(0)) for name, row in (solved or {}).items() if row.keys() <= {FREE}}
        forms = [as_row(field, field.substitute(f, known, literal=True), state) for f in waiting]
        if all(form is None for form in forms):
            raise UndecidedError("the conditions are not linear in the initial values of the unknowns")
        rows += [form for form in forms if form is not None]
        waiting = [f for f, form in zip(waiting, forms) if form is None]
        solved = solve(field, rows, state)
        if solved is None:
            return None
    assert solved is not None
    values = {name: field.new_constant() for name in state if name not in solved}
    constants = tuple(c.single_name() for c in values.values())
    for name, row in solved.items():
        values[name] = combination(field, row, values) + row.get(FREE, number(0))
    return {name: values[name] for name in state}, constants


def in_state(setting: SystemSetting, index: int, order: int) -> TowerElement:
    """Return a derivative of an unknown as a function of x and the state, in a system that has a normal form."""
    assert setting.rates is not None and setting.highest is not None
    name = component(index, order)
    if name in setting.rates:
        return variable(name)
    if name in setting.highest:
        return setting.highest[name]
    return setting.field.along(in_state(setting, index, order - 1), {X: number(1), **setting.rates})


def series_answer(setting: SystemSetting, precision: int) -> SystemAnswer | None:
    """
    Return the first terms of the solution with the initial values of a problem. None proves that there is no solution.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.systems.series import series_answer
        sage: answer = series_answer(ODE("x' = y^2, y' = x, x(0) = 0, y(0) = 1")._setting(), 3)
        sage: answer.series[1].shown_blocks()[0].terms
        {0: 1, 2: 1/2}
    """
    problem = setting.problem
    found = initial_state(setting)
    if found is None:
        return None
    state, constants = found
    point = problem.initial_point
    assert point is not None
    # The check needs the terms that the equations and the conditions differentiate away.
    highest = max([*orders_of(problem), *(term.order for condition in problem.conditions for term in condition.terms)])
    series = regular_series(setting, point, state, max(precision, highest + 2))
    shown = tuple(one._replace(shown=precision) for one in series)
    return SystemAnswer(constants=constants, kind=SolutionKind.SERIES, steps=(_RECURRENCE,), series=shown)


def regular_series(
    setting: SystemSetting, point: TowerElement, state: dict[str, TowerElement], count: int
) -> list[Series]:
    """
    Return the series of the one solution that has a state at a point.

    It stays unique to the right of a step in x, and across an absolute value, which is Lipschitz continuous. For such
    switches at the point, each side is tried until the series lead to that same side.
    """
    problem, field = setting.problem, setting.field
    try:
        start = {X: point, **state}
        switches = [
            name
            for name in switches_in(field, *problem.equations)
            if not with_values(field, field.argument(name), start)
        ]
        if len(switches) > _MAX_SWITCHES or any(
            field.kind(name) != ABS and field.components(variable(name)) for name in switches
        ):
            raise NotAnalytic
        for choice in product((1, -1), repeat=len(switches)):
            signs = dict(zip(switches, choice))
            side = SystemSetting(on_sides(problem, signs), setting.limits) if signs else setting
            if side.rates is None or side.rates.keys() != state.keys():
                continue
            require_regular(side, point, state)
            series = [power_series(point, terms) for terms in taylor_coefficients(side, point, state, count)]
            if signs_at_start(problem, series) == signs:
                return series
    except (NotAnalytic, Pole):
        pass
    raise UndecidedError(_NOT_REGULAR)


def require_regular(setting: SystemSetting, point: TowerElement, state: dict[str, TowerElement]) -> None:
    """
    The solution is unique if the typed equations are analytic at the start, and can be solved there for their highest
    derivatives.
    """
    field, equations, highest = setting.field, setting.problem.equations, setting.highest or {}
    germ = Germ(field, {X: [point, number(1)], **{name: [value] for name, value in state.items()}})
    for name in field.functions(*equations):
        kind, (argument, *_) = field.generators[name]
        is_doubtful = isinstance(kind, (Radical, Switch))
        if is_doubtful and not field.involves(argument, *highest) and not is_nonzero(field, germ.value(argument)):
            raise NotAnalytic
    values = {name: [germ.value(germ.with_finite_tangents(f))] for name, f in highest.items()}
    germ = Germ(field, {**germ.variables, **values})
    if not all(is_nonzero(field, germ.value(germ.with_finite_tangents(f).below())) for f in equations):
        raise NotAnalytic
    jacobian = [
        [germ.value(germ.with_finite_tangents(field.derivative(f, name))) for name in highest] for f in equations
    ]
    if not is_nonzero(field, number(determinant(jacobian))):
        raise NotAnalytic


def taylor_coefficients(
    setting: SystemSetting, point: TowerElement, state: dict[str, TowerElement], count: int
) -> list[list[TowerElement]]:
    """Return so many coefficients of each unknown, given the state at a point."""
    field, rates, highest = setting.field, setting.rates or {}, setting.highest or {}
    known = {name: [value] for name, value in state.items()}
    for k in range(1, count):
        germ = Germ(field, {X: [point, number(1)], **{name: list(terms) for name, terms in known.items()}})
        for name, rate in rates.items():
            known[name].append(field.reduced(germ.taylor(germ.with_finite_tangents(rate), k)[k - 1] / k))
    germ = Germ(field, {X: [point, number(1)], **known})
    found = []
    for name in unknowns_of(setting.problem):
        found.append(known[name] if name in known else germ.taylor(germ.with_finite_tangents(highest[name]), count))
    return found
