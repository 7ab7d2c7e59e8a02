"""
The type of an equilibrium, from its linearization.

By the theorem of Hartman and Grobman, the linearization tells the type unless an eigenvalue lies on the imaginary axis.
In the plane, a linear centre is a true one if the system is linear, or if its flow keeps an area.
"""

from __future__ import annotations

from typing import NamedTuple

from sage.all import QQbar

from ...algebra.tower import TowerElement, as_element, number, variable
from ...functions.carrying import with_values
from ...functions.field import DifferentialField
from ...functions.polynomial_roots import exact_number, vanishes
from ...functions.values import is_nonzero
from ...solution.systems.forcing import sign_of_constant
from ...solution.systems.structure import Rates
from .equilibria import Values
from .linear.constant import ConstantMatrix

UNDECIDED = "undecided"


class Linearization(NamedTuple):
    """The Jacobian matrix at an equilibrium, its eigenvalues if all have formulas, the type and the stability."""

    matrix: list[list[TowerElement]]
    eigenvalues: list[TowerElement] | None
    kind: str
    is_stable: bool | None


def linearization(field: DifferentialField, rates: Rates, values: Values) -> Linearization:
    """
    Return what the linear terms say at an equilibrium.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: [point.kind() for point in ODE("x' = y, y' = x - x^3 - y").equilibria()]  # indirect doctest
        ['stable focus', 'saddle', 'stable focus']
    """
    jacobian = [[field.derivative(f, name) for name in rates] for f in rates.values()]
    matrix = [[field.canonical(with_values(field, a, values)) for a in row] for row in jacobian]
    constant = ConstantMatrix(field, matrix)
    roots = constant.view.roots(as_element(constant.characteristic))
    eigenvalues = roots if len(roots) == len(matrix) else None
    if field.components(*values.values()):
        return Linearization(matrix, eigenvalues, "not isolated", None)
    if len(matrix) != 2:
        return Linearization(matrix, eigenvalues, *_by_real_parts(field, eigenvalues))
    kind, is_stable = _in_the_plane(field, matrix)
    if kind == "center or focus" and _keeps_an_area(field, rates, values):
        kind, is_stable = "center", True
    return Linearization(matrix, eigenvalues, kind, is_stable)


def _in_the_plane(field: DifferentialField, matrix: list[list[TowerElement]]) -> tuple[str, bool | None]:
    (a, b), (c, d) = matrix
    trace, determinant, discriminant = (
        sign_of_constant(field, field.reduced(f)) for f in (a + d, a * d - b * c, (a - d) ** 2 + 4 * b * c)
    )
    if determinant == -1:
        return "saddle", False
    if determinant == 0:
        return "degenerate", False if trace == 1 else None
    if determinant is None or trace is None:
        return UNDECIDED, False if trace == 1 else None
    if trace == 0:
        return "center or focus", None
    if discriminant is None:
        return ("sink", True) if trace < 0 else ("source", False)
    shape = "focus" if discriminant < 0 else "node"
    if discriminant == 0:
        shape = "star" if vanishes(field, b) and vanishes(field, c) else "improper node"
    return ("stable " + shape, True) if trace < 0 else ("unstable " + shape, False)


def _keeps_an_area(field: DifferentialField, rates: Rates, values: Values) -> bool:
    """Try the densities 1 and 1/(x y), which serve Hamilton's systems and those of Lotka and Volterra."""
    x, y = map(variable, rates)
    for weight in (number(1), x * y):
        divergence = sum((field.derivative(f / weight, name) for name, f in rates.items()), number(0))
        if vanishes(field, divergence) and is_nonzero(field, weight.substitute(values)):
            return True
    return False


def _by_real_parts(field: DifferentialField, eigenvalues: list[TowerElement] | None) -> tuple[str, bool | None]:
    signs = set()
    for value in eigenvalues or ():
        exact = exact_number(field, value)
        signs.add(None if exact is None else int(QQbar(exact).real().sign()))
    if {1, -1} <= signs:
        return "saddle", False
    if not signs or None in signs:
        return UNDECIDED, False if 1 in signs else None
    if 0 in signs:
        return "not hyperbolic", False if 1 in signs else None
    return ("source", False) if 1 in signs else ("sink", True)
