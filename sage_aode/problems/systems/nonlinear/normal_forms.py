"""
The flows of a system.

Most systems are linear in their highest derivatives, and have one flow. In the others, each unknown that an equation
gives rationally is eliminated together with its derivatives, and the rest is solved for the highest derivatives by
radicals and inverse functions. Each branch is a flow.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....algebra.names import X, component, index_and_order, next_derivative
from ....algebra.tower import TowerElement, variable
from ....functions import switches_in
from ....functions.field import DifferentialField, Substitution
from ....functions.isolation import Isolation, linear_value
from ....solution.systems.structure import unknowns_of
from ....solution.systems.substitution import start_of
from ..setting import SystemSetting
from .branches import Values, square_roots
from .flow import Flow


class NormalForm(NamedTuple):
    """A flow without a start, and each unknown as a function of its variables."""

    flow: Flow
    unknowns: Values


def normal_forms(setting: SystemSetting) -> list[NormalForm]:
    """
    Return the normal forms of the branches of a system. There may be further branches, unless the setting has rates.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.systems.nonlinear.normal_forms import normal_forms
        sage: [form.flow.rates for form in normal_forms(ODE("x'^2 = y^2, y = x^2 + 1")._setting())]
        [{'u0d0_': u0d0_^2 + 1}, {'u0d0_': -u0d0_^2 - 1}]
    """
    field, problem = setting.field, setting.problem
    if switches_in(field, *problem.equations) or len(problem.equations) != len(problem.unknowns):
        return []
    unknowns = {name: variable(name) for name in unknowns_of(problem)}
    if setting.highest is not None:
        return _with_highest(setting, setting.highest, unknowns)
    equations = list(problem.equations)
    while (found := _given_unknown(field, equations, start_of(problem))) is not None:
        position, name, value = found
        del equations[position]
        put = _with_derivatives(field, name, value, [*equations, *unknowns.values()])
        equations = list(map(put, equations))
        unknowns = {key: put(f) for key, f in unknowns.items()}
    by_unknown = {}
    for index, order in sorted(map(index_and_order, field.components(*equations))):
        by_unknown[index] = component(index, order)
    if len(by_unknown) != len(equations):
        return []
    forms = []
    for highest in _solved(field, equations, list(by_unknown.values())):
        forms += _with_highest(setting, highest, unknowns)
    return forms


def _with_highest(setting: SystemSetting, highest: Values, unknowns: Values) -> list[NormalForm]:
    """Return the normal form with these highest derivatives, if it has a variable and gives all unknowns."""
    field = setting.field
    state = [(k, index) for index, order in map(index_and_order, highest) for k in range(order)]
    rates = {}
    for k, index in sorted(state):
        following = next_derivative(component(index, k))
        rates[component(index, k)] = highest.get(following, variable(following))
    unknowns = {name: field.substitute(f, highest, literal=True) for name, f in unknowns.items()}
    if not rates or not set(field.components(*unknowns.values())) <= rates.keys():
        return []
    meanings = {name: variable(name) for name in (X, *rates)}
    has_roots = bool(square_roots(field, *setting.problem.equations))
    return [NormalForm(Flow(field, setting.limits, rates, {}, meanings, has_roots), unknowns)]


def _given_unknown(
    field: DifferentialField, equations: Sequence[TowerElement], start: Values
) -> tuple[int, str, TowerElement] | None:
    """
    Return the position of an equation that gives an unknown without its derivatives, that unknown and its value.

    An equation of low order comes first, and then an unknown without an initial value.
    """
    found = []
    for position, f in enumerate(equations):
        present = [index_and_order(name) for name in field.components(f)]
        for index, order in present:
            if order == 0 and [other for other, _ in present].count(index) == 1:
                value = linear_value(field, f, component(index))
                if value is not None:
                    rank = (max(k for _, k in present), component(index) in start)
                    found.append((rank, position, component(index), value))
    if not found:
        return None
    return min(found, key=lambda entry: entry[0])[1:]


def _with_derivatives(
    field: DifferentialField, name: str, value: TowerElement, functions: Sequence[TowerElement]
) -> Substitution:
    """Return the substitution of a value for an unknown, and for as many derivatives as some functions hold."""
    index, _ = index_and_order(name)
    orders = [order for other, order in map(index_and_order, field.components(*functions)) if other == index]
    values = {name: value}
    for k in range(max(orders, default=0)):
        values[component(index, k + 1)] = field.total_derivative(values[component(index, k)])
    return Substitution(field, values, literal=True)


def _solved(field: DifferentialField, equations: Sequence[TowerElement], names: Sequence[str]) -> Iterator[Values]:
    """Yield solutions of some equations, by isolating one name at a time where its degree is least."""
    if not names:
        yield {}
        return
    choices = []
    for position, f in enumerate(equations):
        for name in names:
            if field.involves(f, name):
                choices.append((field.kernels(f, name) != [name], f.degree(name), field.size(f), position, name))
    if not choices:
        return
    *_, position, name = min(choices)
    for value in Isolation(field, name, real=True)(equations[position]) or []:
        others = [field.substitute(f, {name: value}) for k, f in enumerate(equations) if k != position]
        for rest in _solved(field, others, [other for other in names if other != name]):
            yield {**rest, name: field.substitute(value, rest)}
