"""
Rational solutions of linear differential equations and systems.

The indicial polynomial at each singular point bounds the order of a solution there, and the
one at infinity bounds its degree; what remains is a banded linear system. Singular points
are irreducible polynomials, so no roots are adjoined, and parameters are generic.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import comb, perm
from typing import NamedTuple

from sage.all import QQ, prod

from ..runtime.budget import spend
from ..runtime.errors import UndecidedError
from .factorization import common_denominator
from .flat import flat_terms, product_work
from .matrices import Row, combination, echelon, kernel
from .names import ROOT
from .tower import Tower, TowerElement, as_element, polynomial_ring, tower_of
from .types import Polynomial, Scalar
from .univariate import field_roots, monic_factors

# The size of an equation does not bound the degree of its solutions (x y' = n y), but memory does.
MAX_DEGREE = 20000


class LinearSolution(NamedTuple):
    """A solution for the right-hand side that these weights combine."""

    value: Scalar
    weights: Row


def check_degree(degree: int) -> None:
    """Refuse to build a solution that would not fit in memory."""
    if degree > MAX_DEGREE:
        raise UndecidedError(f"a solution could have degree {degree}, beyond the limit of {MAX_DEGREE}")


def order_at(f: Polynomial, place: Polynomial) -> tuple[int, Polynomial]:
    """Return the multiplicity of an irreducible polynomial in a nonzero one, and the cofactor."""
    if place.is_gen():
        return (order := int(f.valuation())), f.shift(-order)
    order = 0
    if isinstance(tower := f.base_ring(), Tower) and not (p := as_element(place)).involves(*tower.generators):
        # Singular divides the numerators at once; Sage would reduce a fraction for each pair of coefficients.
        whole = as_element(f)
        top = whole.top
        spend(product_work(top, p.top))
        while not (division := top.quo_rem(p.top))[1]:
            top, order = division[0], order + 1
        if not order:
            return 0, f
        rest = whole.field.quotient_of(top * p.bottom**order, whole.bottom)
        return order, f.parent()({k: a for (k,), a in rest.terms(ROOT).items()})
    while not (division := f.quo_rem(place))[1]:
        f, order = division[0], order + 1
    return order, f


def indicial_roots(parts: Sequence[tuple[Polynomial, Polynomial]]) -> list[int] | None:
    """
    Return the integers n at which the sum of all a(x) b(n) vanishes identically in x and the parameters.

    The parts are pairs of Sage polynomials (a, b), the latter over QQ. None means all integers.
    """
    zero, field = parts[0][1].parent().zero(), parts[0][0].base_ring()
    common = zero
    for k in range(max(a.degree() for a, _ in parts) + 1):
        rows: dict[tuple[int, ...], Polynomial] = {}
        if field is QQ:
            rows[()] = sum((b * a[k] for a, b in parts), zero)
        else:
            values = [tower_of(field)(a[k]) for a, _ in parts]
            scale = common_denominator(values)
            for value, (_, b) in zip(values, parts):
                for monomial, number in flat_terms((value * scale).top):
                    rows[monomial] = rows.get(monomial, zero) + b * number
        for row in rows.values():
            common = common.gcd(row)
    return sorted(int(root) for root in field_roots(common) if root.denominator() == 1) if common else None


def integer_roots(f: Polynomial) -> list[int]:
    """Return the integer roots of a nonzero polynomial, the variables of its field being generic."""
    n = falling(1)
    return indicial_roots([(f.parent()([a]), n**k) for k, a in f.dict().items()]) or []


@cache
def falling(order: int) -> Polynomial:
    """Return n (n - 1) ... (n - order + 1)."""
    ring = polynomial_ring(QQ, "n_")
    return prod((ring.gen() - k for k in range(order)), ring.one())


def local_exponents(operator: Sequence[Polynomial], place: Polynomial, scale: int = 1) -> list[int]:
    """Return the integers that are ``scale`` times an exponent of an operator at an irreducible polynomial."""
    return _drop_and_exponents(operator, place, scale)[1]


def _drop_and_exponents(operator: Sequence[Polynomial], place: Polynomial, scale: int = 1) -> tuple[int, list[int]]:
    """Also return what the operator adds to the order of a function at the place."""
    local = [(i, *order_at(a, place)) for i, a in enumerate(operator) if a]
    drop, slope, n = min(order - i for i, order, _ in local), place.derivative(), falling(1) / scale
    parts = [
        (unit * slope**i % place, falling(i)(n) if scale > 1 else falling(i))
        for i, order, unit in local
        if order - i == drop
    ]
    return drop, indicial_roots(parts) or []


def _rise_and_degrees(operator: Sequence[Polynomial]) -> tuple[int, list[int]]:
    """Return what an operator adds to the degree of a function, and the integer degrees at which it adds less."""
    ring, rise = operator[-1].parent(), max(a.degree() - i for i, a in enumerate(operator) if a)
    parts = [(ring([a[rise + i]]), falling(i)) for i, a in enumerate(operator) if a and a.degree() == rise + i]
    return rise, indicial_roots(parts) or []


def polynomial_solutions(operator: Sequence[Polynomial], sides: Sequence[Polynomial] = ()) -> list[LinearSolution]:
    """Return a basis of the polynomials u and weights w with sum(operator[i] u^(i)) = sum(w[j] sides[j])."""
    ring = operator[-1].parent()
    field = ring.base_ring()
    rise, resonant = _rise_and_degrees(operator)
    resonant = [n for n in resonant if n >= 0]
    degree = max([-1, *resonant, *(side.degree() - rise for side in sides if side)])
    check_degree(degree)
    spend(degree * sum(len(a.dict()) for a in operator) * (2 + degree // 100))
    # Each coefficient is a vector in the unknowns: the resonant coefficients, then the weights.
    width, zero = len(resonant) + len(sides), field.zero()
    residual: dict[int, Row] = {}
    for j, side in enumerate(sides):
        for k, a in side.dict().items():
            residual.setdefault(k, [zero] * width)[len(resonant) + j] = -a
    monomials = [(i, k - i, a) for i, coefficient in enumerate(operator) for k, a in coefficient.dict().items()]
    coefficients: dict[int, Row] = {}
    for n in range(degree, -1, -1):
        if n not in resonant and not any(residual.get(n + rise, ())):
            continue
        image: dict[int, Scalar] = {}
        multiples = [field(perm(n, i)) for i in range(len(operator))]
        for i, shift, a in monomials:
            if i <= n:
                term = a * multiples[i]
                image[n + shift] = image[n + shift] + term if n + shift in image else term
        if n in resonant:
            vector = [field(int(j == resonant.index(n))) for j in range(width)]
        else:
            scale = -~image[n + rise]
            vector = [a * scale if a else a for a in residual[n + rise]]
        coefficients[n] = vector
        for k, a in image.items():
            residual[k] = [r + a * v if v else r for r, v in zip(residual.get(k, [zero] * width), vector)]
    return [
        LinearSolution(
            ring({n: combination(unknowns, vector) for n, vector in coefficients.items()}), unknowns[len(resonant) :]
        )
        for unknowns in kernel([row for row in residual.values() if any(row)], width, field)
    ]


def cleared(values: Sequence[TowerElement], name: str) -> list[Polynomial]:
    """Return rational functions times their common denominator, as Sage polynomials."""
    field, scale = values[0].parent(), common_denominator(values).top
    return [field.quotient_of(value.top * (scale // value.bottom)).polynomial(name) for value in values]


def gauged(operator: Sequence[TowerElement], logarithmic: TowerElement, name: str) -> list[TowerElement]:
    """Return the operator for u, where y = h u and h'/h is given, divided by h."""
    ratios = [logarithmic.parent().one()]
    for _ in operator[1:]:
        ratios.append(ratios[-1].derivative(name) + ratios[-1] * logarithmic)
    order = len(operator) - 1
    return [
        combination([comb(i, j) * ratios[i - j] for i in range(j, order + 1)], operator[j:]) for j in range(order + 1)
    ]


def rational_solutions(
    operator: Sequence[TowerElement], sides: Sequence[TowerElement], name: str
) -> list[LinearSolution]:
    """As :func:`polynomial_solutions`, for rational functions of the variable ``name``."""
    field = operator[-1].parent()
    polynomials = cleared([*operator, *sides], name)
    left, right = polynomials[: len(operator)], polynomials[len(operator) :]
    rise, degrees = _rise_and_degrees(left)
    degrees += [side.degree() - rise for side in right if side]
    exponents, least = [], 0
    for place, _ in monic_factors(left[-1]) if degrees else ():
        drop, possible = _drop_and_exponents(left, place)
        possible += [order_at(side, place)[0] - drop for side in right if side]
        if not possible:
            degrees = []
            break
        exponents += [(field(place), min(possible))] if min(possible) else []
        least += min(possible) * place.degree()
    if not any(right) and all(degree < least for degree in degrees):
        return [LinearSolution(field.zero(), weights) for weights in kernel([], len(sides), left[-1].base_ring())]
    check_degree(sum(abs(k) * place.degree(name) for place, k in exponents))
    factor = prod((place**k for place, k in exponents), field.one())
    if exponents:
        logarithmic = sum((k * place.derivative(name) / place for place, k in exponents), field.zero())
        polynomials = cleared([*gauged(operator, logarithmic, name), *(side / factor for side in sides)], name)
    solutions = polynomial_solutions(polynomials[: len(operator)], polynomials[len(operator) :])
    return [LinearSolution(factor * field(value), weights) for value, weights in solutions]


def rational_solutions_of_system(matrix: Sequence[Sequence[TowerElement]], name: str) -> list[Row]:
    """
    Return a basis of the rational vectors v with v' = matrix v.

    One coordinate solves a scalar equation. It and its derivatives are part of a new
    basis, in which the other coordinates solve a smaller inhomogeneous system.
    """
    return [value for value, _ in _solve_system([list(row) for row in matrix], [], name)] if matrix else []


def _solve_system(matrix: list[Row], sides: list[Row], name: str) -> list[LinearSolution]:
    """Solve v' = matrix v + sum(w[j] sides[j]) for v and constant w."""
    size, field = len(matrix), matrix[0][0].parent()
    columns = list(zip(*matrix))
    # The k-th derivative of v[0] is forms[k] . v + offsets[k] . w.
    forms, offsets = [[field(int(j == 0)) for j in range(size)]], [[field.zero()] * len(sides)]
    while not (relations := kernel(list(zip(*forms)), len(forms), field)):
        form = forms[-1]
        forms.append([a.derivative(name) + combination(form, column) for a, column in zip(form, columns)])
        offsets.append([a.derivative(name) + combination(form, side) for a, side in zip(offsets[-1], sides)])
    operator, order = relations[0], len(forms) - 1
    scalars = rational_solutions(operator, [combination(operator, column) for column in zip(*offsets)], name)
    # Solve the forms for their pivot coordinates, which gives v = known + sum(v[free] directions[free]).
    values = []
    for value, weights in scalars:
        jets = [value]
        for _ in range(order - 1):
            jets.append(jets[-1].derivative(name))
        values.append([jet - sum(a * field(w) for a, w in zip(offset, weights)) for jet, offset in zip(jets, offsets)])
    form, pivots = echelon([forms[k] + [value[k] for value in values] for k in range(order)], field)
    known = [[field.zero()] * size for _ in scalars]
    for row, pivot in zip(form, pivots):
        for vector, entry in zip(known, row[size:]):
            vector[pivot] = entry
    free = [j for j in range(size) if j not in pivots]
    if not free:
        return [LinearSolution(vector, weights) for vector, (_, weights) in zip(known, scalars)]
    directions = kernel(forms[:order], size, field)
    smaller = [[combination(direction, matrix[i]) for direction in directions] for i in free]
    forcing = [
        [combination(vector, matrix[i]) + sum(side[i] * field(w) for side, w in zip(sides, weights)) for i in free]
        for vector, (_, weights) in zip(known, scalars)
    ]
    solutions = []
    for rest, mix in _solve_system(smaller, forcing, name):
        vector = [combination([*map(field, mix), *rest], column) for column in zip(*known, *directions)]
        weights = [sum(w * scalar.weights[j] for w, scalar in zip(mix, scalars)) for j in range(len(sides))]
        solutions.append(LinearSolution(vector, weights))
    return solutions
