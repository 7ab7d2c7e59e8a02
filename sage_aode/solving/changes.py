"""Changes of variables: the new equation, and the way back for its answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from ..algebra.differential_field import DifferentialField, Substitution
from ..algebra.names import X, Y, jet
from ..algebra.size import size
from ..algebra.tower import TowerElement, variable
from .problem import Answer, Outcome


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
        if answer.kind == "reduction":
            return []
        moved = [name for name, value in ((X, x), (Y, y)) if value != variable(name)]
        fresh = dict(zip(moved, new_auxiliaries(answer)))
        renamed = Substitution(field, {name: variable(new) for name, new in fresh.items()}, True)
        links = [variable(name) - renamed(value) for name, value in ((X, x), (Y, y)) if name in moved]
        equations = (*map(renamed, answer.equations), *links)
        return [
            eliminated(
                field,
                answer._replace(equations=equations, auxiliaries=(*answer.auxiliaries, *fresh.values()), final=False),
            )
        ]

    return back


def new_auxiliaries(answer: Answer) -> Iterator[str]:
    """Yield names that an answer does not use."""
    return (name for k in count() if (name := f"t{k}_") not in answer.auxiliaries)


def linear_value(field: DifferentialField, f: TowerElement, name: str) -> TowerElement | None:
    """Return the root of an equation that has degree 1 in a variable."""
    if field.kernels(f.cleared(), name) != [name] or f.degree(name) != 1:
        return None
    return field.reduced(-f.cleared().coefficient(name, 0) / f.cleared().coefficient(name, 1))


def without(field: DifferentialField, answer: Answer, name: str, index: int, value: TowerElement) -> Answer:
    """Put a value for an auxiliary function, and drop the equation that it solves."""
    rest = answer._replace(
        equations=answer.equations[:index] + answer.equations[index + 1 :],
        auxiliaries=tuple(other for other in answer.auxiliaries if other != name),
    )
    return rest.mapped(Substitution(field, {name: value}))


def eliminated(field: DifferentialField, answer: Answer) -> Answer:
    """Eliminate the auxiliary functions that some equation gives rationally."""
    for name in answer.auxiliaries:
        values = [(index, linear_value(field, f, name)) for index, f in enumerate(answer.equations)]
        # An equation without y comes first: it keeps an explicit answer explicit.
        ranked = sorted((field.involves(v, Y), size(v), index) for index, v in values if v is not None)
        for _, _, index in ranked[:1]:
            value = values[index][1]
            assert value is not None
            return eliminated(field, without(field, answer, name, index, value))
    return answer


def exchanged(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Exchange x and y in a function."""
    return field.substitute(f, {X: variable(Y), Y: variable(X)}, True)
