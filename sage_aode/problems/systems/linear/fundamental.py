"""
A basis of the solutions of z' = A(x) z, by the structure of the matrix.

1. If some unknowns have equations of their own, these are solved first, and they force the others.
2. If A is a combination of constant matrices M that commute, with coefficients f, then the product of the exponentials
   of M times the integral of f is a fundamental matrix. This covers a scalar factor, and Euler's systems.
3. If A' = B A - A B for a constant B, then A is constant in the frame that rotates by exp(B x).
4. Otherwise a cyclic vector leaves one scalar equation.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, product
from typing import NamedTuple

from ....algebra.factorization import common_denominator
from ....algebra.names import X, is_constant
from ....algebra.tower import TowerElement, number, variable
from ....functions import exp
from ....functions.field import DifferentialField
from ....functions.polynomial_roots import vanishes
from ....integration.integral import integrate
from ....local.expansion import Germ, NotAnalytic
from ....runtime.budget import OutOfWork
from ....runtime.errors import Pole, UndecidedError
from ....runtime.limits import Limits
from ....runtime.progress import step
from ....solution.answer import Step
from ....solution.checks.conditions import Values
from ....solution.systems.rows import FREE, Row, Vector, add_to, cleaned, solve, solved_for
from .constant import ConstantMatrix, Matrix, closures
from .cyclic import by_scalar_equation
from .forced import by_variation
from .modes import added, all_real_modes

# A rotating frame has the square of the size for its unknowns, and is sought up to this size.
_MAX_ROTATED = 6


class Basis(NamedTuple):
    """Independent solutions, as many as there are variables, and how they were found."""

    vectors: list[Vector]
    steps: list[Step]


def fundamental_system(
    field: DifferentialField, matrix: Matrix, state: Sequence[str], limits: Limits, point: TowerElement | None = None
) -> Basis:
    """
    Return a basis, or raise UndecidedError. The ``state`` has the names of the variables, for the steps.

    Near a ``point``, if one is given, logarithms are taken on the branches that are real there.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = t*y, y' = -t*x").fundamental_matrix()
        [ cos(1/2*t^2)  sin(1/2*t^2)]
        [-sin(1/2*t^2)  cos(1/2*t^2)]
    """
    if len(matrix) == 1:
        return Basis([(exp(field, _integral(field, matrix[0][0], point)),)], [])
    closed = min(closures(matrix), key=len)
    if len(closed) < len(matrix):
        return _by_blocks(field, matrix, closed, state, limits, point)
    for method in (partial(_by_commuting, point=point), _by_rotating_frame):
        try:
            found = method(field, matrix)
        except OutOfWork:
            raise
        except (UndecidedError, Pole) as error:
            step("the structure of the matrix is given up: %s", error)
            continue
        if found is not None:
            return found
    step("eliminating all unknowns but one")
    scalar = by_scalar_equation(field, matrix, state, limits)
    if scalar is None:
        raise UndecidedError(
            "no fundamental matrix was found. Tried: triangular blocks, commuting coefficients, a rotating frame, and "
            f"the methods for one linear equation of order {len(matrix)}"
        )
    return Basis(*scalar)


def _integral(field: DifferentialField, f: TowerElement, point: TowerElement | None) -> TowerElement:
    """Return an integral; near a point, on the branch that is analytic there, and without a constant term."""
    found = integrate(field, f, X)
    if point is None or all(field.generators[name].kind.is_single_valued for name in field.functions(found)):
        return found
    with suppress(NotAnalytic, Pole):
        found = Germ(field, {X: [point, number(1)]}).analytic(found)
        found -= found.substitute(dict.fromkeys(field.kernels(found, X), number(0)))
    return found


def _by_blocks(
    field: DifferentialField,
    matrix: Matrix,
    closed: list[int],
    state: Sequence[str],
    limits: Limits,
    point: TowerElement | None,
) -> Basis:
    others = [k for k in range(len(matrix)) if k not in closed]
    first, second = (
        fundamental_system(field, [[matrix[i][j] for j in part] for i in part], [state[k] for k in part], limits, point)
        for part in (closed, others)
    )

    def joined(own: Sequence[TowerElement], rest: Sequence[TowerElement]) -> Vector:
        entries = dict(zip([*closed, *others], [*own, *rest]))
        return tuple(entries[k] for k in range(len(matrix)))

    vectors = []
    coupling = [tuple(matrix[i][j] for i in others) for j in closed]
    for vector in first.vectors:
        vectors.append(joined(vector, by_variation(field, second.vectors, added(field, coupling, vector))))
    vectors += [joined([number(0)] * len(closed), vector) for vector in second.vectors]
    names = {f"z{k}": variable(state[k]) for k in closed}
    listed = ", ".join(f"{{{key}}}" for key in names)
    told = Step(
        f"the system is triangular: {listed} can be found first, and the rest by variation of parameters", names
    )
    return Basis(vectors, [told, *first.steps, *second.steps])


def _by_monomials(functions: Mapping[str, TowerElement]) -> list[tuple[TowerElement, Row]]:
    """Write some functions as combinations of common ones with constant coefficients: each with its row of these."""
    bottom = common_denominator(list(functions.values()))
    names = sorted({name for f in functions.values() for name in f.names() if not is_constant(name)})
    rows: dict[tuple[int, ...], Row] = {}
    for key, f in functions.items():
        for exponents, coefficient in bottom.field(f * bottom).rows(*names).items():
            rows.setdefault(exponents, {})[key] = coefficient
    found = []
    for exponents, row in rows.items():
        monomial = number(1)
        for name, k in zip(names, exponents):
            monomial *= variable(name) ** k
        found.append((monomial / bottom, row))
    return found


def _in_constant_matrices(field: DifferentialField, matrix: Matrix) -> list[tuple[TowerElement, Matrix]]:
    """Write a matrix as a combination of independent constant ones."""
    size = len(matrix)
    entries = {f"{i} {j}": matrix[i][j] for i, j in product(range(size), repeat=2)}
    # Each constant matrix has the entry 1 at its pivot, where the later ones have 0.
    pivots: dict[str, Row] = {}
    weights: dict[str, TowerElement] = {}
    for function, row in _by_monomials(entries):
        for pivot, other in pivots.items():
            if pivot in row:
                weights[pivot] += function * row[pivot]
                add_to(row, -row[pivot], other)
        row = cleaned(field, row)
        if row:
            pivot = min(row, key=lambda key: field.size(row[key]))
            pivots[pivot] = {pivot: number(1), **{key: -a for key, a in solved_for(field, row, pivot).items()}}
            weights[pivot] = function * row[pivot]
    found: list[tuple[TowerElement, Matrix]] = []
    for pivot, row in pivots.items():
        constant = [[row.get(f"{i} {j}", number(0)) for j in range(size)] for i in range(size)]
        found.append((field.reduced(weights[pivot]), constant))
    return found


def _commute(field: DifferentialField, a: Matrix, b: Matrix) -> bool:
    size = range(len(a))
    for i, j in product(size, size):
        if not vanishes(field, sum((a[i][k] * b[k][j] - b[i][k] * a[k][j] for k in size), number(0))):
            return False
    return True


def _exponential_times(field: DifferentialField, m: Matrix, time: TowerElement, vectors: list[Vector]) -> list[Vector]:
    """Apply exp(M time) to some vectors."""
    constant = ConstantMatrix(field, m)
    columns = []
    for j in range(len(m)):
        flow = constant.flow(tuple(map(number, constant.unit(j))), number(0))
        modes = all_real_modes(field, flow, False, time)
        columns.append(added(field, modes, [number(1)] * len(modes)))
    return [added(field, columns, vector) for vector in vectors]


def _modes(field: DifferentialField, m: Matrix, time: TowerElement) -> list[Vector]:
    """Return a basis for a constant matrix, as functions of another time."""
    return all_real_modes(field, ConstantMatrix(field, m).basis(), True, time)


def _by_commuting(field: DifferentialField, matrix: Matrix, point: TowerElement | None) -> Basis | None:
    scalar = number(0)
    parts = _in_constant_matrices(field, matrix)
    if len(parts) > 1:
        scalar = matrix[-1][-1]
        shifted = [list(row) for row in matrix]
        for i, row in enumerate(shifted):
            row[i] = row[i] - scalar
        parts = _in_constant_matrices(field, shifted)
    if not all(_commute(field, a, b) for (_, a), (_, b) in combinations(parts, 2)):
        return None
    (time, last), *others = [(_integral(field, f, point), m) for f, m in parts]
    vectors = _modes(field, last, time)
    for other_time, m in others:
        vectors = _exponential_times(field, m, other_time, vectors)
    if scalar:
        factor = exp(field, _integral(field, scalar, point))
        vectors = [added(field, [vector], [factor]) for vector in vectors]
    if others or scalar:
        told = Step("the matrices at any two points commute, so the exponential of their integral solves the system")
    elif time == variable(X):
        told = Step("the coefficients are constant")
    else:
        told = Step("in the variable {time}, the coefficients are constant", {"time": time})
    return Basis(vectors, [told])


def _by_rotating_frame(field: DifferentialField, matrix: Matrix) -> Basis | None:
    size = range(len(matrix))
    entries = [a for row in matrix for a in row]
    functions = field.functions(*entries)
    if len(matrix) > _MAX_ROTATED or not all(field.generators[name].kind.is_monomial for name in functions):
        return None
    rows = []
    for i, j in product(size, size):
        row: Row = {FREE: -field.derivative(matrix[i][j], X)}
        for k in size:
            add_to(row, matrix[k][j], {f"{i} {k}": number(1)})
            add_to(row, -matrix[i][k], {f"{k} {j}": number(1)})
        if row:
            rows += [constants for _, constants in _by_monomials(row)]
    solved = solve(field, rows, [f"{i} {j}" for i, j in product(size, size)])
    if solved is None:
        return None
    frame = [[solved.get(f"{i} {j}", {}).get(FREE, number(0)) for j in size] for i in size]
    inner = [[Values(field, matrix[i][j]).derivative(0, number(0)) - frame[i][j] for j in size] for i in size]
    vectors = _exponential_times(field, frame, variable(X), _modes(field, inner, variable(X)))
    return Basis(
        vectors, [Step("in a frame that moves by the exponential of a constant matrix, the coefficients are constant")]
    )
