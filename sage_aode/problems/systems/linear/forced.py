"""
A particular solution of z' = A z + g.

For a constant matrix, let N(s)/q(s) be the column of (s - A)^-1 that belongs to an entry of g, in lowest terms. If w
solves the scalar equation q(D) w = that entry, then N(D) w is its share of the solution, and w is sought by
undetermined coefficients. Any other case takes the variation of parameters. If an eigenvalue has no short radicals,
that is written as the convolution of g with exp(A x), which needs no elimination.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from ....algebra.names import ROOT, X
from ....algebra.tower import TowerElement, number, variable
from ....functions import with_wronskians
from ....functions.families.held import HELD_COS, HELD_EXP, HELD_SIN
from ....functions.field import DifferentialField
from ....integration.integral import integral_left, integrate
from ....linear.characteristic import Root
from ....linear.constant_coefficients import ConstantOperator
from ....linear.forced import applied
from ....runtime.errors import UndecidedError
from ....solution.forms.real_forms import with_real_forms
from ....solution.systems.roots import real_and_imaginary
from ....solution.systems.rows import FREE, Vector, solve
from ....writing.formula import FormulaWriter
from .constant import ConstantMatrix
from .modes import added, each_root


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


def by_convolution(matrix: ConstantMatrix, forcing: Vector) -> list[Vector]:
    """
    Return the terms of the integral of exp(A (x - s)) g(s), one for each root and entry, with held integrals.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = y, y' = z, z' = x + y + 1/t").general_solution().steps()[1]  # indirect doctest
        'a particular solution is the convolution of the forcing with the exponential of the matrix'
    """
    field, x = matrix.field, variable(X)
    found = []
    for j, side in enumerate(forcing):
        for term in matrix.flow(tuple(map(number, matrix.unit(j))), number(0)) if side else ():
            for root in each_root(field, term):
                # An amplitude at x - s is the sum of (-s)^k/k! times its derivatives at x.
                amplitudes, k = term.amplitudes, 0
                while any(amplitudes):
                    found.append(_convolved(field, amplitudes, root, side * (-x) ** k / factorial(k)))
                    amplitudes, k = tuple(a.derivative(X) for a in amplitudes), k + 1
    return found


def _convolved(field: DifferentialField, amplitudes: Vector, root: Root, side: TowerElement) -> Vector:
    """Return a(r, x) exp(r x) times the integral of exp(-r x) side; for a pair, twice the real part of that."""
    x = variable(X)
    growth, decay = (HELD_EXP.apply(field, sign * root.real * x) for sign in (1, -1))
    if not root.imaginary:
        weight = growth * integral_left(field, decay * side, X)
        return tuple(field.reduced(a.substitute({ROOT: root.real}) * weight) for a in amplitudes)
    sine, cosine = (kind.apply(field, root.imaginary * x) for kind in (HELD_SIN, HELD_COS))
    of_sine, of_cosine = (integral_left(field, decay * wave * side, X) for wave in (sine, cosine))
    real, imaginary = cosine * of_cosine + sine * of_sine, sine * of_cosine - cosine * of_sine
    parts = [real_and_imaginary(field, a, root.real, root.imaginary) for a in amplitudes]
    return tuple(field.reduced(2 * growth * (p * real - q * imaginary)) for p, q in parts)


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
