"""
The solutions of a homogeneous linear system that meet some linear conditions.

With constant coefficients and one point, the conditions are solved for the state there, and the flow goes on from it.
Otherwise they are a linear system for the constants of the general solution.
"""

from __future__ import annotations

from collections.abc import Sequence

from ....algebra.names import X
from ....algebra.tower import TowerElement, number, variable
from ....functions import TAN, factorization, never_vanishes
from ....functions.families.held import unheld
from ....functions.field import DifferentialField
from ....functions.modes import has_modes
from ....functions.polynomial_roots import vanishes
from ....functions.values import is_nonzero
from ....local.expansion import Germ
from ....local.limits import limit_conditions
from ....real.constants import RealConstants
from ....real.line import RealLine
from ....real.paths import Path
from ....runtime.errors import Pole, UndecidedError
from ....solution.problem import Condition, End, Place
from ....solution.systems.answer import Mode, SystemAnswer
from ....solution.systems.rows import FREE, Row, add_to, solve
from ....solution.systems.structure import as_row
from ....solution.systems.superposition import ModeValues, derivative_of
from .homogeneous import Homogeneous


def joined(*answers: SystemAnswer) -> SystemAnswer:
    """Return the sum of some superpositions."""
    return SystemAnswer(
        constants=tuple(c for answer in answers for c in answer.constants),
        steps=tuple(told for answer in answers for told in answer.steps),
        modes=tuple(mode for answer in answers for mode in answer.modes),
        root_sums=tuple(term for answer in answers for term in answer.root_sums),
    )


def fitted(homogeneous: Homogeneous, given: SystemAnswer, conditions: Sequence[Condition]) -> SystemAnswer | None:
    """
    Return a given solution plus all the homogeneous ones with which it meets the conditions; None if there are none.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = y, y' = -x, x(0) = 0, y(pi) = 2").solve()
        particular: x = -2*sin(t), y = -2*cos(t)
    """
    field = homogeneous.field
    places = [term.place for condition in conditions for term in condition.terms]
    point = _only_point(field, places)
    if point is not None and not is_regular_at(homogeneous, point):
        raise UndecidedError("the system is singular at the point of the conditions")
    first = next((place for place in places if not isinstance(place, End)), None)
    given = given._replace(modes=tuple(_analytic(field, mode, first) for mode in given.modes))
    if point is not None and homogeneous.constant is not None:
        return _by_flow(homogeneous, given, conditions, point)

    modes = [_analytic(field, Mode(vector, field.new_constant()), first) for vector in homogeneous.functions()]
    if point is None:
        _require_analytic(homogeneous, [*given.modes, *modes], places)
    names = [mode.weight.single_name() for mode in modes]
    general = given._replace(modes=(*given.modes, *modes))
    solved = solve(field, _rows(field, general, names, conditions), names)
    if solved is None:
        return None
    free = [name for name in names if name not in solved]
    members = []
    for name, mode in zip(names, modes):
        for key, a in solved.get(name, {name: number(1)}).items():
            weight = number(1) if key == FREE else variable(key)
            members.append(Mode(tuple(field.reduced(a * f) for f in mode.values), weight))
    return joined(given, SystemAnswer(constants=tuple(free), modes=tuple(members)))


def _only_point(field: DifferentialField, places: Sequence[Place]) -> TowerElement | None:
    first = places[0]
    if isinstance(first, End) or any(isinstance(place, End) or not vanishes(field, place - first) for place in places):
        return None
    return first


def _analytic(field: DifferentialField, mode: Mode, point: TowerElement | None) -> Mode:
    """Take the functions of a mode that is always on along the branches that are analytic at a point."""
    if point is None or mode.start is not None or are_entire(field, mode.values):
        return mode
    return mode._replace(values=tuple(map(Germ(field, {X: [point, number(1)]}).analytic, mode.values)))


def is_regular_at(homogeneous: Homogeneous, point: TowerElement) -> bool:
    """Try to prove that the coefficients are analytic at a point, and that the normal form holds there."""
    field, form = homogeneous.field, homogeneous.form
    rows = [*homogeneous.rows, *form.rates.values(), *form.eliminated.values()]
    germ = Germ(field, {X: [point, number(1)]})
    try:
        coefficients = {a for row in rows for a in row.values()}
        for a in coefficients:
            if not field.is_constant(a):
                germ.taylor(germ.with_finite_tangents(a), 2)
        return all(is_nonzero(field, germ.value(germ.with_finite_tangents(a))) for a in set(form.pivots))
    except (UndecidedError, Pole):
        return False


def are_entire(field: DifferentialField, functions: Sequence[TowerElement]) -> bool:
    """Tell whether some functions are polynomials in x, and in exponentials, sines and cosines of polynomials."""
    for name in field.functions(*functions):
        argument = field.argument(name)
        if not has_modes(field, name) or field.functions(argument) or argument.below().involves(X):
            return False
    for f in functions:
        if f.below().names() and not field.is_constant(f.below()):
            factors = [p for p, _ in factorization(f.below())[1]]
            if not all(field.is_constant(p) or never_vanishes(field, p) for p in factors):
                return False
        if any(f.degree(name) > f.below().degree(name) for name in f.names() if field.kind(name) == TAN):
            return False
    return True


def _require_analytic(homogeneous: Homogeneous, modes: Sequence[Mode], places: Sequence[Place]) -> None:
    """Between several points, each formula must stay the same solution, and each solution one formula."""
    field, form = homogeneous.field, homogeneous.form
    functions = [a for row in (*homogeneous.rows, *form.rates.values()) for a in row.values()]
    functions += [1 / a for a in form.pivots]
    functions += [f for mode in modes for f in mode.values]
    doubtful = [f for f in dict.fromkeys(functions) if not are_entire(field, [f])]
    if not doubtful:
        return
    fault = UndecidedError("the system or its solutions may be singular between the points of the conditions")
    points = [place for place in places if not isinstance(place, End)]
    if not points or not all(is_regular_at(homogeneous, point) for point in points):
        raise fault
    constants = RealConstants(field)
    line = RealLine(constants)
    for place in dict.fromkeys(places):
        if isinstance(place, End):
            path = Path(points[0], place.value)
        else:
            path = Path(points[0], constants.sign(place - points[0]), place)
        if path.direction and any(line.while_analytic(f, path).end is not path.end for f in doubtful):
            raise fault


def _rows(
    field: DifferentialField, general: SystemAnswer, constants: Sequence[str], conditions: Sequence[Condition]
) -> list[Row]:
    """Return the conditions as linear equations for the constants. At infinity, a limit must exist too."""
    values = ModeValues(field, general)
    equations = []
    for terms, value in conditions:
        total = -value
        for weight, order, place, index in terms:
            if not isinstance(place, End):
                total += weight * values.derivative(index, order, place)
                continue
            modes = [mode for mode in general.modes if values.is_on(mode.start, place)]
            function = sum((mode.weight * derivative_of(field, mode, index, order) for mode in modes), number(0))
            needed, limit = limit_conditions(field, unheld(field, field.reduced(function)), constants, place.value)
            equations += needed
            total += weight * limit
        equations.append(total)
    rows = [as_row(field, f, constants) for f in equations]
    return [row for row in rows if row is not None]


def _by_flow(
    homogeneous: Homogeneous, given: SystemAnswer, conditions: Sequence[Condition], point: TowerElement
) -> SystemAnswer | None:
    field, state = homogeneous.field, homogeneous.state
    values = ModeValues(field, given)
    rows = []
    for condition in conditions:
        row: Row = {FREE: values.of_condition(condition) - condition.value}
        for term in condition.terms:
            in_state = homogeneous.form.row_of(field, term.unknown, term.order)
            add_to(row, term.weight, {name: values.value(a, point) for name, a in in_state.items()})
        rows.append(row)
    solved = solve(field, rows, state)
    if solved is None:
        return None
    parts = [given]
    for key in (FREE, *(name for name in state if name not in solved)):
        initial = tuple(solved.get(name, {name: number(1)}).get(key, number(0)) for name in state)
        if key == FREE:
            parts.append(homogeneous.flow(initial, point, number(1)))
        else:
            constant = field.new_constant()
            parts.append(homogeneous.flow(initial, point, constant)._replace(constants=(constant.single_name(),)))
    return joined(*parts)
