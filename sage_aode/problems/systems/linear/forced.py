"""
A particular solution of z' = A z + g.

For a constant matrix, let N(s)/q(s) be the column of (s - A)^-1 that belongs to an entry of g, in lowest terms. If w
solves the scalar equation q(D) w = that entry, then N(D) w is its share of the solution, and w is sought by
undetermined coefficients. Any other case takes the variation of parameters.
"""

from __future__ import annotations

from collections.abc import Sequence

from ....algebra.names import X
from ....algebra.tower import TowerElement, number
from ....functions import with_wronskians
from ....functions.field import DifferentialField
from ....integration.integral import integrate
from ....linear.constant_coefficients import ConstantOperator
from ....linear.forced import applied
from ....runtime.errors import UndecidedError
from ....solution.forms.real_forms import with_real_forms
from ....solution.systems.rows import FREE, Vector, solve
from ....writing.formula import FormulaWriter
from .constant import ConstantMatrix
from .modes import added


def by_undetermined_coefficients(matrix: ConstantMatrix, forcing: Vector) -> tuple[list[Vector], Vector]:
    """
    Return a solution for those entries of the forcing that are sums of modes, if there are any; and the other entries.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X
        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.systems.linear.constant import ConstantMatrix
        sage: from sage_aode.problems.systems.linear.forced import by_undetermined_coefficients
        sage: zero, one = number(0), number(1)
        sage: A = ConstantMatrix(DifferentialField(), [[zero, one], [one, zero]])
        sage: by_undetermined_coefficients(A, (variable(X), zero))
        ([(-1, -x_)], (0, 0))
    """
    field = matrix.field
    found: list[Vector] = []
    rest = list(forcing)
    for j, side in enumerate(forcing):
        if not side:
            continue
        numerators, operator = _column_of_resolvent(matrix, j)
        w = ConstantOperator(field, operator).particular_solution(side)
        if w is not None:
            found.append(tuple(applied(field, numerator, w) if numerator else number(0) for numerator in numerators))
            rest[j] = number(0)
    return [added(field, found, [number(1)] * len(found))] if found else [], tuple(rest)


def _column_of_resolvent(matrix: ConstantMatrix, j: int) -> tuple[list[list[TowerElement]], list[TowerElement]]:
    """Return the coefficients of the numerators and of the common denominator."""
    numerators, denominator = matrix.adjugate_times(matrix.unit(j)), matrix.characteristic
    for factor, multiplicity in matrix.factors:
        for _ in range(multiplicity):
            if any(f % factor for f in numerators):
                break
            numerators, denominator = [f // factor for f in numerators], denominator // factor
    lower = matrix.view.lower
    return [list(map(lower, f.list())) for f in numerators], list(map(lower, denominator.list()))


def by_variation(field: DifferentialField, basis: Sequence[Vector], forcing: Vector) -> Vector:
    """
    Return a solution as a combination of a basis whose coefficients are integrals.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X
        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.systems.linear.forced import by_variation
        sage: zero, one, t = number(0), number(1), variable(X)
        sage: by_variation(DifferentialField(), [(one, zero), (t, one)], (zero, 2*one))
        (x_^2, 2*x_)
    """
    if not any(forcing):
        return forcing
    names = [str(k) for k in range(len(basis))]
    rows = [{**dict(zip(names, row)), FREE: -side} for row, side in zip(zip(*basis), forcing)]
    solved = solve(field, rows, names)
    if solved is None or len(solved) < len(names):
        raise UndecidedError("the solutions that were found are not independent")
    weights: list[TowerElement] = []
    fixed = field.names(*forcing, *(f for vector in basis for f in vector))

    def measure(f: TowerElement) -> float:
        return FormulaWriter(field, {}, ()).best(f).size

    for name in names:
        slope = solved[name].get(FREE, number(0))
        # The field does not know the Wronskians of special functions by itself.
        slope = field.reduced(with_wronskians(field, slope.cleared()) / with_wronskians(field, slope.below()))
        weights += with_real_forms(field, [integrate(field, slope, X)], fixed, measure) if slope else [slope]
    return added(field, basis, weights)
