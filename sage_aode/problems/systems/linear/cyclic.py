"""
A linear system through one scalar equation.

The derivatives of a combination y of the unknowns are combinations too. If the first n are independent, they give the
unknowns, and the next one gives a linear equation of order n for y. That goes to the methods for single equations.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....algebra.names import X, Y, index_and_order, jet, jets
from ....algebra.tower import TowerElement, number, variable
from ....functions.field import DifferentialField
from ....functions.isolation import linear_value
from ....methods.equation import Equation
from ....methods.search import components, search
from ....runtime.limits import Limits
from ....solution.answer import SolutionKind, Step
from ....solution.forms.superpositions import has_linear_constants
from ....solution.systems.rows import Row, Vector, combination, solve
from ....writing.constant_factor import without_constant_factor
from .constant import Matrix

# All scalar equations of a system are equivalent, but the methods may recognize one and not another.
_MAX_EQUATIONS = 2


class _Scalar(NamedTuple):
    """The equation for a combination y, and each unknown as a row in the derivatives of y."""

    weights: Vector
    equation: TowerElement
    unknowns: list[Row]


def by_scalar_equation(
    field: DifferentialField, matrix: Matrix, state: Sequence[str], limits: Limits
) -> tuple[list[Vector], list[Step]] | None:
    """
    Return a basis of the solutions of z' = A z, with the steps. None proves nothing.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = y, y' = t*x").general_solution().steps()[0]
        "eliminating the other unknowns leaves one equation for x: x'' - t*x = 0"
    """
    for scalar in _scalar_equations(field, matrix):
        factors, _ = components(field, scalar.equation)
        if len(factors) != 1:
            continue
        for answer in search(Equation(field, factors[0], limits)).answers:
            value = linear_value(field, answer.equations[0], Y) if answer.kind is SolutionKind.GENERAL else None
            if value is None or len(answer.constants) != len(matrix):
                continue
            if not has_linear_constants(field, answer._replace(equations=(variable(Y) - value,))):
                continue
            basis = []
            for constant in answer.constants:
                derivatives = {Y: without_constant_factor(field, value.derivative(constant))}
                for k in range(1, len(matrix)):
                    derivatives[jet(k)] = field.derivative(derivatives[jet(k - 1)], X)
                basis.append(tuple(combination(field, row, derivatives) for row in scalar.unknowns))
            deeper = [step._replace(depth=step.depth + 1) for step in answer.steps]
            return basis, [_step(scalar.weights, state, factors[0]), *deeper]
    return None


def _step(weights: Vector, state: Sequence[str], equation: TowerElement) -> Step:
    f = sum((a * variable(name) for a, name in zip(weights, state)), number(0))
    if f.single_name() and index_and_order(f.single_name())[1] == 0:
        index, _ = index_and_order(f.single_name())
        return Step("eliminating the other unknowns leaves one equation for {u}", {}, equation, component=index)
    return Step("the combination {u} = {f} satisfies", {"f": f}, equation, new_unknown=True)


def _scalar_equations(field: DifferentialField, matrix: Matrix) -> Iterator[_Scalar]:
    """Yield the shortest equations for single unknowns, or if none gives the others, that for a combination."""
    size = len(matrix)
    units = [tuple(number(int(k == j)) for k in range(size)) for j in range(size)]
    found = [scalar for unit in units if (scalar := _scalar_equation(field, matrix, unit)) is not None]
    yield from sorted(found, key=lambda scalar: field.size(scalar.equation.cleared()))[:_MAX_EQUATIONS]
    if found:
        return
    for base in (number(1), variable(X), variable(X) ** size):
        scalar = _scalar_equation(field, matrix, tuple(base**k for k in range(size)))
        if scalar is not None:
            yield scalar
            return


def _scalar_equation(field: DifferentialField, matrix: Matrix, weights: Vector) -> _Scalar | None:
    """Return the equation for a combination, or None if its order is too low to give the unknowns."""
    size = len(matrix)
    derivatives = [weights]
    for _ in range(size):
        following = [field.derivative(a, X) for a in derivatives[-1]]
        for a, row in zip(derivatives[-1], matrix):
            following = [b + a * entry if a and entry else b for b, entry in zip(following, row)]
        derivatives.append(tuple(map(field.reduced, following)))
    names = [str(k) for k in range(size)]
    rows = [{**dict(zip(names, vector)), name: number(-1)} for vector, name in zip(derivatives, jets(size - 1))]
    solved = solve(field, rows, names)
    if solved is None:
        return None
    in_jets = {name: variable(name) for name in jets(size - 1)}
    equation = variable(jet(size))
    for a, name in zip(derivatives[-1], names):
        equation -= a * combination(field, solved[name], in_jets)
    return _Scalar(weights, field.reduced(equation), [solved[name] for name in names])
