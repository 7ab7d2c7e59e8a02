"""The associated system of a parametrized equation of any order, and the maps between their solutions."""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.matrices import Row, determinant, echelon
from ..algebra.names import X, jets
from ..algebra.tower import TowerElement, compositum, with_variables, without_variables
from ..geometry.surface import parameter_names


def _jacobian_matrix(components: Sequence[TowerElement]) -> list[Row]:
    names = parameter_names(len(components) - 1)
    return [[f.derivative(name) for name in names] for f in components[:-1]]


def jacobian(components: Sequence[TowerElement]) -> TowerElement:
    """Return the Jacobian determinant of all components but the last."""
    return determinant(_jacobian_matrix(components))


def associated_system(components: Sequence[TowerElement]) -> tuple[TowerElement, ...]:
    """Return the velocities of the parameters under which x' = 1 and each further component is the derivative."""
    tower = components[0].parent()
    rows = [[*row, value] for row, value in zip(_jacobian_matrix(components), (tower.one(), *components[2:]))]
    return tuple(row[-1] for row in echelon(rows, tower)[0])


def to_equation(
    components: Sequence[TowerElement], solution: Sequence[TowerElement]
) -> tuple[TowerElement, TowerElement]:
    """
    Return k with x(solution) = X + k, and y(solution) at X - k.

    Raise Pole if the parametrization is not defined along the solution.
    """
    names = parameter_names(len(solution))
    tower = with_variables(without_variables(compositum(*(f.parent() for f in (*components, *solution))), *names), X)
    x, y = (tower(f.substitute(dict(zip(names, solution)))) for f in components[:2])
    shift = x - tower.var(X)
    return shift, y.substitute({X: tower.var(X) - shift})


def to_system(inverse: Sequence[TowerElement], y: TowerElement) -> tuple[TowerElement, ...]:
    """Return the parameters along a solution; raise Pole if the inverse is not defined there."""
    names, values = jets(len(inverse) - 1), [with_variables(y.parent(), X)(y)]
    for _ in names[1:]:
        values.append(values[-1].derivative(X))
    images = [f.substitute(dict(zip(names, values))) for f in inverse]
    return tuple(map(with_variables(without_variables(compositum(*(f.parent() for f in images)), *names), X), images))
