"""
Points on conics, over the given field where a point is found there, else after adjoining constants.

Over K(x) Legendre's descent lowers the degree in x until the conic is constant. It needs
square roots modulo the coefficients, which exist over the algebraic closure of K (Tsen).
Sage's ``Conic`` does this descent too, but gives up where the constants must grow.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ, ZZ, Conic

from ..algebra.extension import (
    adjoin_root,
    adjoin_square_root,
    as_polynomial_in,
    extend,
    free_variables,
    split_square,
    square_root,
)
from ..algebra.factorization import monic_factors
from ..algebra.linear import Row, combination
from ..algebra.tower import Tower, compositum, tower_of, with_variables
from ..algebra.types import Polynomial, Scalar

# PARI factors the coefficients; beyond this many bits in a composite cofactor that takes too long.
_FACTORABLE_BITS = 190


def conic_point(gram: Sequence[Sequence[Scalar]], variable: str | None = None) -> Row:
    """
    Return a zero of a nondegenerate ternary quadratic form, as elements of one tower.

    Any algebraic generators that it takes are free of ``variable``.
    """
    field = tower_of(gram[0][0].parent())

    def pair(p: Row, q: Row) -> Scalar:
        return combination(p, [combination(q, [field(a) for a in row]) for row in gram])

    basis = [[field(int(i == j)) for j in range(3)] for i in range(3)]
    for vector in basis:
        if not pair(vector, vector):
            return vector
    squares = []
    for i in range(3):
        for earlier, square in zip(basis, squares):
            multiple = pair(basis[i], earlier) / square
            basis[i] = [a - multiple * b for a, b in zip(basis[i], earlier)]
        squares.append(pair(basis[i], basis[i]))
        if not squares[-1]:
            return basis[i]
    a, b = -squares[0] / squares[2], -squares[1] / squares[2]
    point = _descend(a, b, variable, True) if variable else _constant_point(a, b)
    assert point is not None
    target = compositum(field, *(value.parent() for value in point))
    return [combination([target(value) for value in point], [target(e) for e in column]) for column in zip(*basis)]


def _constant_point(a: Scalar, b: Scalar) -> Row:
    """Solve a X^2 + b Y^2 = Z^2, with one square root if need be."""
    point = _point_in_field(a, b)
    if point is not None:
        return point
    choice = min(range(3), key=lambda k: len(str(split_square((a, b, -a * b)[k])[1])))
    root = adjoin_square_root((a, b, -a * b)[choice])
    field = tower_of(root.parent())
    return [field(value) for value in ((1, 0, root), (0, 1, root), (root, a, 0))[choice]]


def _point_in_field(a: Scalar, b: Scalar) -> Row | None:
    """Look for a solution without extending the field. None only means that none was found."""
    field = tower_of(a.parent())
    for k, value in enumerate((a, b, -a * b)):
        if (root := square_root(value)) is not None:
            return [field(value) for value in ((1, 0, root), (0, 1, root), (root, a, 0))[k]]
    a, b = field(a), field(b)
    for name in free_variables(field):
        if a.involves(name) or b.involves(name):
            return _descend(a, b, name, False)
    if not a.names() and not b.names() and all(_can_factor(QQ(value)) for value in (a, b)):
        found, point = Conic([QQ(a), QQ(b), -1]).has_rational_point(point=True)
        if found:
            return [field(value) for value in point]
    return None


def _can_factor(value: Scalar) -> bool:
    number = ZZ(value.numerator() * value.denominator())
    return all(part.perfect_power()[0].nbits() < _FACTORABLE_BITS for part, _ in number.factor(limit=10**5))


def _descend(a: Scalar, b: Scalar, name: str, may_extend: bool) -> Row | None:
    """Solve a X^2 + b Y^2 = Z^2 over the rational functions of ``name``."""
    (scale_a, a), (scale_b, b) = _squarefree(a, name), _squarefree(b, name)
    p, q = a.polynomial(name), b.polynomial(name)
    if p.degree() < q.degree():
        swapped = _descend(b, a, name, may_extend)
        point = swapped and [swapped[1], swapped[0], swapped[2]]
    elif p.degree() == 0:
        point = _constant_point(p[0], q[0]) if may_extend else _point_in_field(p[0], q[0])
    else:
        root = _square_root_modulo(q, p, may_extend)
        if root is None:
            return None
        field = with_variables(root.base_ring(), name)
        a, b, r = field(a), field(b), field(root)
        if r**2 == b:
            point = [field.zero(), field.one(), r]
        else:
            # r^2 - b = a a1, and norms from the extension by sqrt(b) multiply.
            smaller = (r**2 - b) / a
            point = _descend(smaller, b, name, may_extend)
            if point is not None:
                x, y, z = point
                point = [smaller * x, z + r * y, r * z + b * y]
    if point is None:
        return None
    target = compositum(a.parent(), *(value.parent() for value in point))
    return [target(point[0]) / target(scale_a), target(point[1]) / target(scale_b), target(point[2])]


def _squarefree(value: Scalar, name: str) -> tuple[Scalar, Scalar]:
    """Write a rational function as s^2 r with r a squarefree polynomial in ``name``."""
    square, rest = split_square(value)
    field: Tower = rest.parent()
    if field.relations:
        for factor, multiplicity in monic_factors(rest.polynomial(name)):
            square *= field(factor) ** (multiplicity // 2)
    return square, value / square**2


def _square_root_modulo(value: Polynomial, modulus: Polynomial, may_extend: bool) -> Polynomial | None:
    """Return a square root modulo a squarefree polynomial, over the constants that it needs."""
    result, done = modulus.parent().zero(), modulus.parent().one()
    for place, _ in monic_factors(modulus):
        point = adjoin_root(place)
        residue = extend(value, point.parent())(point)
        root = square_root(residue)
        if root is None:
            if not may_extend:
                return None
            larger = (adjoin_square_root(residue) if place.degree() == 1 else point).parent()
            return _square_root_modulo(extend(value, larger), extend(modulus, larger), True)
        local = as_polynomial_in(point, root, place)
        result += done * ((local - result) * done.inverse_mod(place) % place)
        done *= place
    return result
