"""Changes of variables: the new equation, and the way back for its answers."""

from __future__ import annotations

from collections.abc import Callable

from ..algebra.names import X, Y, jet
from ..algebra.tower import TowerElement, variable
from ..functions.field import DifferentialField, Substitution
from ..solution.answer import Answer, SolutionKind
from ..solution.auxiliaries import eliminated, new_auxiliaries
from .equation import Outcome


def prolongation(field: DifferentialField, x: TowerElement, y: TowerElement, order: int) -> dict[str, TowerElement]:
    """Return two functions of x and y, and the derivatives of the second by the first."""
    values, speed = {X: x, Y: y}, field.total_derivative(x)
    for k in range(order):
        values[jet(k + 1)] = field.reduced(field.total_derivative(values[jet(k)]) / speed)
    return {name: value for name, value in values.items() if value.single_name() != name}


def changed(field: DifferentialField, f: TowerElement, x: TowerElement, y: TowerElement) -> TowerElement:
    """Return an equation after these functions are put for x and y."""
    return field.substitute(f, prolongation(field, x, y, field.order(f)))


def through(field: DifferentialField, x: TowerElement, y: TowerElement) -> Callable[[Answer], Outcome]:
    """Return the way back, when the new variable and the new unknown are these functions of the old ones."""

    def back(answer: Answer) -> Outcome:
        values = prolongation(field, x, y, max(map(field.order, answer.equations)))
        return [answer.mapped(Substitution(field, values))]

    return back


def along(field: DifferentialField, x: TowerElement, y: TowerElement) -> Callable[[Answer], Outcome]:
    """Return the way back, when the old variable and the old unknown are these functions of the new ones."""

    def back(answer: Answer) -> Outcome:
        if answer.kind == SolutionKind.INTERMEDIATE_INTEGRAL:
            return []
        moved = [name for name, value in ((X, x), (Y, y)) if value != variable(name)]
        fresh = dict(zip(moved, new_auxiliaries(answer)))
        renamed = Substitution(field, {name: variable(new) for name, new in fresh.items()}, True)
        links = [variable(name) - renamed(value) for name, value in ((X, x), (Y, y)) if name in moved]
        equations = (*map(renamed, answer.equations), *links)
        return [
            eliminated(
                field,
                answer._replace(
                    equations=equations, auxiliaries=(*answer.auxiliaries, *fresh.values()), has_best_form=False
                ),
            )
        ]

    return back


def exchanged(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Exchange x and y in a function."""
    return field.substitute(f, {X: variable(Y), Y: variable(X)}, True)
