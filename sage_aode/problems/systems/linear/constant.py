"""
The solutions of z' = A z for a constant matrix, one irreducible factor of its characteristic polynomial at a time.

A root r of a factor stays abstract, so that all computations are with polynomials in r modulo the factor.

- If (A - r)^m v = 0, then exp(r x) times the sum of x^k/k! (A - r)^k v is a solution.
- The solution with z(0) = v has the Laplace transform N(s)/chi(s), where chi is the characteristic polynomial and N the
  adjugate of s - A applied to v. It is the sum of the residues of exp(s x) N(s)/chi(s). At a simple root, N(r) is an
  eigenvector, or zero.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from math import factorial, prod

from sage.all import QQ, matrix

from ....algebra.extension import adjoin_root
from ....algebra.factorization import common_denominator
from ....algebra.flat import flat_terms
from ....algebra.matrices import determinant, kernel
from ....algebra.names import ROOT, X
from ....algebra.tower import (
    TowerElement,
    as_element,
    compositum,
    convert,
    number,
    polynomial_ring,
    simplest_field,
    variable,
    with_variables,
)
from ....algebra.types import Polynomial, Scalar
from ....algebra.univariate import inverse_modulo, monic_factors
from ....functions.field import DifferentialField
from ....functions.view import View
from ....runtime.budget import spend
from ....solution.systems.answer import RootSum
from ....solution.systems.rows import Vector

Matrix = Sequence[Sequence[TowerElement]]

# Up to this size, all columns of the adjugate are computed, and the shortest is taken for an eigenvector.
_FEW_COLUMNS = 4


def closures(entries: Sequence[Sequence[Scalar]]) -> list[list[int]]:
    """
    Return for each variable the positions of those that act on it, directly or not, and its own.

    EXAMPLES::

        sage: from sage_aode.problems.systems.linear.constant import closures
        sage: closures([[1, 0, 0], [1, 0, 0], [0, 1, 0]])
        [[0], [0, 1], [0, 1, 2]]
    """
    found = []
    for first in range(len(entries)):
        reached = [first]
        for i in reached:
            reached += [j for j, a in enumerate(entries[i]) if a and j not in reached]
        found.append(sorted(reached))
    return found


class ConstantMatrix:
    """
    A matrix of constants, in the tower of a view.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.systems.linear.constant import ConstantMatrix
        sage: A = ConstantMatrix(DifferentialField(), [[number(2), number(1)], [number(0), number(2)]])
        sage: [term.amplitudes for term in A.basis()]
        [(1, 0), (x_, 1)]
    """

    def __init__(self, field: DifferentialField, entries: Matrix) -> None:
        self.field = field
        self.size = len(entries)
        distinct = list({a: None for row in entries for a in row if a})
        self.view = View(field, *distinct)
        lifted = [self.view.lift(a) for a in distinct]
        tower = compositum(self.view.tower, *dict.fromkeys(a.field for a in lifted))
        self.scalars = simplest_field(tower.variables, tower.relations)
        self.ring = polynomial_ring(self.scalars, ROOT)
        images = {a: convert(b, self.scalars) for a, b in zip(distinct, lifted)}
        # The nonzero entries of each row, by their columns.
        self.rows = [{j: images[a] for j, a in enumerate(row) if a} for row in entries]

    def _dense(self) -> list[list[Scalar]]:
        zero = self.scalars.zero()
        return [[row.get(j, zero) for j in range(self.size)] for row in self.rows]

    def _times(self, vector: Sequence[Scalar]) -> list[Scalar]:
        spend(sum(map(len, self.rows)) // 4)
        zero = vector[0].parent().zero()
        return [sum((vector[j] * a for j, a in row.items() if vector[j]), zero) for row in self.rows]

    @cached_property
    def _block_polynomials(self) -> list[Polynomial]:
        """The characteristic polynomials of the diagonal blocks. With parameters, their product is slow to factor."""
        dense = self._dense()
        if self.scalars is QQ:
            spend(self.size**3 // 10)
            return [self.ring(matrix(QQ, dense).charpoly().list())]
        # Two variables are in one block if the same variables act on them.
        blocks: dict[tuple[int, ...], list[int]] = {}
        for position, closure in enumerate(closures(dense)):
            blocks.setdefault(tuple(closure), []).append(position)
        tower = with_variables(self.scalars, ROOT)
        found = []
        for block in blocks.values():
            rows = [[tower.var(ROOT) * int(i == j) - tower(dense[i][j]) for j in block] for i in block]
            found.append(self.ring(determinant(rows).polynomial(ROOT).list()))
        return found

    @cached_property
    def characteristic(self) -> Polynomial:
        """The characteristic polynomial."""
        return prod(self._block_polynomials)

    @cached_property
    def factors(self) -> list[tuple[Polynomial, int]]:
        """The irreducible factors of the characteristic polynomial, with their multiplicities."""

        def place(pair: tuple[Polynomial, int]) -> tuple[int, Scalar, Scalar]:
            factor = pair[0]
            mean = number(-factor[factor.degree() - 1]).rational() or 0
            return factor.degree(), abs(mean), mean

        multiplicities: Counter[Polynomial] = Counter()
        for polynomial in self._block_polynomials:
            multiplicities.update(dict(monic_factors(polynomial)))
        return sorted(multiplicities.items(), key=place)

    def lowered(self, f: Polynomial) -> TowerElement:
        """Return a polynomial as an element of the field, in ROOT."""
        return self.view.lower(as_element(f))

    def adjugate_times(self, vector: Sequence[Scalar]) -> list[Polynomial]:
        """Return the adjugate of s - A applied to a vector, by Horner's scheme."""
        vector = [self.scalars(a) for a in vector]
        coefficients = [vector]
        for a in self.characteristic.list()[-2:0:-1]:
            coefficients.append([b + a * v for b, v in zip(self._times(coefficients[-1]), vector)])
        return [self.ring(list(entry)) for entry in zip(*reversed(coefficients))]

    def unit(self, j: int) -> list[int]:
        """Return a vector of the standard basis."""
        return [int(k == j) for k in range(self.size)]

    def basis(self) -> list[RootSum]:
        """Return sums over the roots of the factors, whose modes together are a basis of the solutions."""
        found = []
        for factor, multiplicity in self.factors:
            if multiplicity == 1 and factor.degree() > 2:
                amplitudes = [self._column_of_adjugate(factor)]
            else:
                amplitudes = self._from_kernels(factor, multiplicity)
            found += [RootSum(self.lowered(factor), vector, number(0)) for vector in amplitudes]
        return found

    def _column_of_adjugate(self, factor: Polynomial) -> Vector:
        """Return an eigenvector for a simple root. It takes no division, which would make the numbers long."""
        candidates = []
        for j in reversed(range(self.size)):
            column = self.adjugate_times(self.unit(j))
            if not any(f % factor for f in column):
                continue
            if self.scalars is QQ:
                common = self.ring.zero()
                for f in column:
                    common = common.gcd(f)
                column = [f // common for f in column]
            candidates.append(tuple(self.lowered(f % factor) for f in column))
            if self.size > _FEW_COLUMNS:
                break
        return min(candidates, key=lambda vector: (sum(map(self.field.size, vector)), self.field.size(vector[0])))

    def _from_kernels(self, factor: Polynomial, multiplicity: int) -> list[Vector]:
        """Return the amplitudes for a root: first those of the eigenvectors, then those of degree 1 in x, and so on."""
        root = adjoin_root(factor)
        extension = root.parent()
        rows = [{j: convert(a, extension) for j, a in row.items()} for row in self.rows]
        zero = extension.zero()

        def shifted(vector: Sequence[Scalar]) -> list[Scalar]:
            """Apply A - r."""
            return [sum((a * vector[j] for j, a in row.items()), -root * v) for row, v in zip(rows, vector)]

        # The columns of the powers of A - r. A vector of a kernel is known by the place of its last entry.
        columns = [[row.get(j, zero) for row in rows] for j in range(self.size)]
        for j, column in enumerate(columns):
            column[j] -= root
        vectors: dict[int, list[Scalar]] = {}
        while True:
            for vector in kernel(list(zip(*columns)), self.size, extension):
                vectors.setdefault(max(j for j, a in enumerate(vector) if a), vector)
            if len(vectors) == multiplicity:
                break
            columns = list(map(shifted, columns))

        found = []
        for vector in vectors.values():
            chain = [vector]
            while multiplicity > 1 and any(following := shifted(chain[-1])):
                chain.append(following)
            # So the first unknown in a pair of complex modes is a plain cosine, and a plain sine.
            scale = 1 / next(a for a in chain[-1] if a)
            terms = [[self._in_root(scale * a, root, factor) for a in step] for step in chain]
            found.append(_taylor_sum(terms))
        return found

    def _in_root(self, value: Scalar, root: Scalar, factor: Polynomial) -> TowerElement:
        """Return an element of the extension by a root as a polynomial in ROOT."""
        lower = self.view.lower
        if factor.degree() == 1 or not value:
            return lower(value)
        f, root = number(value), number(root)
        name = root.field.generators[-1]
        generator = (variable(ROOT) - lower(root.coefficient(name, 0))) / lower(root.coefficient(name, 1))
        total = number(0)
        for k in range(f.degree(name) + 1):
            total += lower(f.coefficient(name, k)) * generator**k
        return self.field.canonical(total)

    def flow(self, initial: Vector, origin: TowerElement) -> list[RootSum]:
        """
        Return the solution that has some values at a point, as one sum over the roots of each factor that occurs.

        EXAMPLES::

            sage: from sage_aode.algebra.tower import number
            sage: from sage_aode.functions.field import DifferentialField
            sage: from sage_aode.problems.systems.linear.constant import ConstantMatrix
            sage: zero, one = number(0), number(1)
            sage: A = ConstantMatrix(DifferentialField(), [[zero, one], [one, zero]])
            sage: [term.amplitudes for term in A.flow((one, zero), zero)]
            [(1/2, -1/2), (1/2, 1/2)]
        """
        transforms = [(weight, self.adjugate_times(vector)) for weight, vector in _in_rational_vectors(initial)]
        elapsed = {X: variable(X) - origin}
        found = []
        for factor, multiplicity in self.factors:
            total = [number(0)] * self.size
            for weight, numerators in transforms:
                residues = self._residues(numerators, factor, multiplicity)
                total = [a + weight * b.substitute(elapsed) if b else a for a, b in zip(total, residues)]
            if any(total):
                found.append(RootSum(self.lowered(factor), tuple(map(self.field.reduced, total)), origin))
        return found

    def _residues(self, numerators: Sequence[Polynomial], factor: Polynomial, m: int) -> Vector:
        """Return the residues of exp((s - r) x) N(s)/chi(s) at a root r of multiplicity m."""
        spend(self.size * m * (self.size + m))
        below = _taylor_coefficients(self.characteristic, factor, 2 * m)[m:]
        inverse = inverse_modulo(below[0], factor) if below[0].degree() > 0 else self.ring(1 / below[0][0])
        series = []
        for numerator in numerators:
            quotient: list[Polynomial] = []
            for k, a in enumerate(_taylor_coefficients(numerator, factor, m)):
                for j in range(k):
                    a -= quotient[j] * below[k - j]
                quotient.append(a * inverse % factor)
            series.append(quotient)
        return _taylor_sum([[self.lowered(quotient[m - 1 - k]) for quotient in series] for k in range(m)])


def _taylor_coefficients(f: Polynomial, factor: Polynomial, count: int) -> list[Polynomial]:
    """Return the first coefficients of a polynomial at a root of a factor, as polynomials in that root."""
    found = []
    for k in range(count):
        found.append(f % factor)
        f = f.derivative() * f.base_ring()(QQ((1, k + 1)))
    return found


def _taylor_sum(vectors: Sequence[Sequence[TowerElement]]) -> Vector:
    """Return the sum of x^k/k! times the vector with the index k."""
    total = list(vectors[0])
    for k, vector in enumerate(vectors[1:], 1):
        power = variable(X) ** k / factorial(k)
        total = [a + power * b if b else a for a, b in zip(total, vector)]
    return tuple(total)


def _in_rational_vectors(vector: Vector) -> list[tuple[TowerElement, list[Scalar]]]:
    """Write a vector of constants as a combination of vectors of rational numbers."""
    bottom = common_denominator(vector)
    tower = bottom.field
    parts: dict[tuple[int, ...], list[Scalar]] = {}
    for position, a in enumerate(vector):
        for exponents, coefficient in flat_terms(tower(a * bottom).top):
            parts.setdefault(tuple(exponents), [QQ.zero()] * len(vector))[position] = coefficient
    found = []
    for exponents, numbers in parts.items():
        monomial = number(1)
        for name, k in zip(tower.ring.variable_names(), exponents):
            if k:
                monomial *= variable(name) ** k
        found.append((monomial / bottom, numbers))
    return found
