"""Algebraic extensions: adjoining roots, taking norms, and factoring over the algebraic closure."""

from __future__ import annotations

from itertools import islice
from math import gcd as integer_gcd
from math import prod
from typing import NamedTuple

from sage.all import QQ, ZZ

from ..runtime.errors import Pole
from .factorization import factors
from .flat import content, flat_factors, flat_resultant, flat_ring, move, split, used_names
from .gcd import primitive, without_content
from .matrices import linear_relations
from .modular import factor_degrees, reductions, small_points
from .names import generator
from .tower import (
    Tower,
    TowerElement,
    as_relation,
    compositum,
    convert,
    polynomial_ring,
    simplest_field,
    tower_of,
    with_variables,
    without_variables,
)
from .types import Field, Polynomial, Scalar
from .univariate import monic_factors, roots_of_terms


class Root(NamedTuple):
    """One root of an irreducible factor; it stands for all its conjugates."""

    value: Scalar  # its parent is the field that it generates
    multiplicity: int
    degree: int


def roots(f: Polynomial) -> list[Root]:
    """Return one root of each irreducible factor."""
    return [Root(adjoin_root(factor), k, int(factor.degree())) for factor, k in monic_factors(f)]


def adjoin_root(f: Polynomial) -> Scalar:
    """Return a root of an irreducible polynomial, in a field that its coefficients coerce to."""
    f = f.monic()
    if f.degree() == 1:
        return -f[0]
    if f.degree() == 2:
        return _quadratic_root(f[0], f[1])
    return _new_generator(f.list())


def _quadratic_root(last: Scalar, middle: Scalar) -> Scalar:
    """A plain square root as the generator keeps printed answers short."""
    field = last.parent()
    square, rest = split_square(middle * middle - field(4) * last)
    root = _new_generator([-rest, field.zero(), field.one()])
    return (root * convert(square, root.parent()) - convert(middle, root.parent())) / root.parent()(2)


def _new_generator(coefficients: list[Scalar]) -> Scalar:
    """Adjoin a multiple of the root of a monic polynomial, whose minimal polynomial has no denominators."""
    below, degree = tower_of(coefficients[0].parent()), len(coefficients) - 1
    values, scale = [below(a) for a in coefficients], below.one()
    for k in reversed(range(degree)):
        scale *= below.quotient_of((values[k] * scale ** (degree - k)).bottom)
    name = generator(len(below.relations))
    ring = flat_ring((name, *below.generators[::-1], *below.variables))
    terms = (move((a * scale ** (degree - k)).top, ring) * ring.gen(0) ** k for k, a in enumerate(values))
    field = simplest_field(below.variables, (*below.relations, as_relation(sum(terms, ring.zero()))))
    return convert(tower_of(field).var(name) / tower_of(field)(scale), field)


def split_square(value: Scalar) -> tuple[Scalar, Scalar]:
    """Write a nonzero value as s^2 r, taking out the squares that are cheap to see."""
    field = value.parent()
    tower = tower_of(field)
    element = tower(value)
    square, top = ~tower.quotient_of(element.bottom), element.top * element.bottom
    if not top.is_constant():
        for factor, multiplicity in flat_factors(top):
            square *= tower.quotient_of(factor) ** (multiplicity // 2)
    scale = content((element / square**2).top)
    number = ZZ(scale.numerator() * scale.denominator())
    for prime, multiplicity in number.factor(limit=10**4):
        square *= tower(prime.isqrt() ** multiplicity if prime.is_square() else prime ** (multiplicity // 2))
    square /= tower(scale.denominator())
    return convert(square, field), convert(element / square**2, field)


def square_root(value: Scalar) -> Scalar | None:
    """Return a square root within the field, or None."""
    if value.parent() is QQ:
        return value.sqrt() if value.is_square() else None
    return _first_square_root(value)


def _first_square_root(value: Scalar) -> Scalar | None:
    """Of two roots, take the first in the order of :func:`roots`."""
    found = roots_of_terms({0: -value, 2: value.parent().one()}) if value else [(value, 2)]
    return found[0][0] if found else None


def adjoin_square_root(value: Scalar) -> Scalar:
    """Return a square root, in a quadratic extension if need be."""
    root = _first_square_root(value)
    return _quadratic_root(-value, value.parent().zero()) if root is None else root


def extend(f: Polynomial, field: Field) -> Polynomial:
    """Move a Sage polynomial to a larger field of coefficients."""
    if f.base_ring() is field:
        return f
    return polynomial_ring(field, f.variable_name())([convert(a, field) for a in f.list()])


def coordinates(value: Scalar, base: Field) -> dict[tuple[int, ...], Scalar]:
    """Return the nonzero coordinates of a value in the monomial basis of its field over ``base``."""
    if value.parent() is base:
        return {(): value} if value else {}
    if base is QQ and not isinstance(value, TowerElement):
        return {(k,): a for k, a in enumerate(value.list()) if a}
    tower, below = tower_of(value.parent()), tower_of(base)
    value = tower(value)
    bottom = move(value.bottom, below.ring)
    parts = split(value.top, tower.generators[len(below.relations) :], below.ring)
    return {key: convert(below.quotient_of(top, bottom), base) for key, top in parts.items()}


def as_polynomial_in(root: Scalar, value: Scalar, modulus: Polynomial) -> Polynomial:
    """Write a value in the field of a root of ``modulus`` as a polynomial in that root."""
    base = modulus.base_ring()
    powers = [root**k for k in range(modulus.degree())]
    (relation,) = linear_relations([coordinates(a, base) for a in (*powers, value)], base)
    return -modulus.parent()(relation[:-1])


def norm(value: TowerElement, depth: int) -> TowerElement:
    """Return the norm of the stored numerator, down to the first ``depth`` generators."""
    while len((field := value.parent()).relations) > depth:
        below = Tower(field.variables, field.relations[:-1])
        root = field.flat_gens[field.generators[-1]]
        top = flat_resultant(value.top, field.moduli[-1], root) if value.top.degree(root) > 0 else value.top
        value = below.quotient_of(below.reduced(move(top, below.ring)))
    return value


def extension_degree(field: Field, base: Field) -> int:
    """Return the degree of the algebraic part of ``field`` over that of ``base``."""
    return tower_of(field).algebraic_degree() // tower_of(base).algebraic_degree()


def absolute_factor(f: TowerElement, *names: str) -> TowerElement:
    """
    Return a factor over the algebraic closure of a polynomial that is irreducible over its constants.

    The other factors are its conjugates. It comes over the field that its coefficients generate.
    """
    present = [name for name in names if f.involves(name)]
    main = min(present, key=f.degree)
    if f.degree(main) == 1:
        return f
    others = [name for name in present if name != main]
    constants = without_variables(f.parent(), *names)
    if not others:
        terms = f.terms(main, *(name for name in names if name != main))
        root = adjoin_root(polynomial_ring(constants, main)({key[0]: a for key, a in terms.items()}))
        field = compositum(f.parent(), root.parent())
        return primitive(field.var(main) - field(root), *names)
    # Conjugate factors have one Newton polytope, so their number divides each of its vertices.
    support = list(split(f.top, present, f.parent().ring))
    vertices = [pick(support, key=lambda e: e[k:] + e[:k]) for pick in (min, max) for k in range(len(present))]
    bound = integer_gcd(*(exponent for vertex in vertices for exponent in vertex))
    if bound > 1 and f.degree(main) == 2 and not f.parent().relations and f.top.number_of_terms() <= 20:
        return _factor_of_quadratic(f, main, names)
    if bound == 1 or _is_irreducible_modulo_prime(f, main, others, bound):
        return f
    # It also divides the degree of every smooth point.
    candidates: list[tuple[Polynomial, tuple[int, ...]]] = []
    for point in small_points(len(others)):
        if bound == 1:
            return f
        if len(candidates) >= 6:
            break
        section = f.substitute(dict(zip(others, map(QQ, point)))).terms(main, *(n for n in names if n != main))
        polynomial = polynomial_ring(constants, main)({key[0]: a for key, a in section.items()})
        simple = [factor for factor, multiplicity in monic_factors(polynomial) if multiplicity == 1]
        bound = integer_gcd(bound, *(int(factor.degree()) for factor in simple))
        candidates += [(factor, point) for factor in simple]
    if bound == 1 or _has_irreducible_specialization(f, names):
        return f
    # The factor through a smooth point is defined over the field of that point.
    smallest, point = min(candidates, key=lambda candidate: candidate[0].degree())
    root = adjoin_root(smallest)
    extended = compositum(f.parent(), root.parent())(f)
    if smallest.degree() == f.degree(main) > 3:
        # Factoring over so large a field is slow.
        plane = _tangent_plane(extended, {main: root, **dict(zip(others, map(QQ, point)))})
        if plane is not None:
            return primitive(plane, *names)
    parts = factors(extended, *names)
    if len(parts) == 1:
        return f
    part = min((part for part, _ in parts), key=lambda part: part.degree(main))
    conjugates = f.degree(main) // part.degree(main)
    if conjugates == extension_degree(root.parent(), constants):
        return part
    return _over_field_of_definition(f, part, conjugates, names)


def _tangent_plane(f: TowerElement, point: dict[str, Scalar]) -> TowerElement | None:
    """Return the tangent plane at a smooth point if it is a factor; the first coordinate must not be a turning one."""
    field, (main, *others) = f.parent(), point
    steepness = f.derivative(main).substitute(point)
    graph = field(point[main])
    for name in others:
        graph -= f.derivative(name).substitute(point) / steepness * (field.var(name) - field(point[name]))
    return None if f.substitute({main: graph}) else (field.var(main) - graph).cleared()


def _factor_of_quadratic(f: TowerElement, main: str, names: tuple[str, ...]) -> TowerElement:
    """It splits just if its discriminant is a constant times a square."""
    field, (a, b, c) = f.parent(), (f.coefficient(main, k) for k in (2, 1, 0))
    discriminant = b * b - 4 * a * c
    parts = factors(discriminant, *names)
    if any(k % 2 for _, k in parts):
        return f
    square = prod((part ** (k // 2) for part, k in parts), start=field.one())
    root = adjoin_square_root(convert(discriminant / square**2, without_variables(field, *names)))
    line = 2 * a * field.var(main) + b + square * root
    if a.involves(*names):
        line = without_content(line, tuple(name for name in names if name != main), (main,))
    line = primitive(line, *names)
    return min(line, line.coefficient(line.field.generators[0], 0) * 2 - line, key=str)


def _is_irreducible_modulo_prime(f: TowerElement, main: str, others: list[str], bound: int) -> bool:
    """
    Try to prove absolute irreducibility, given that the number of factors divides ``bound``.

    The factor through a smooth point over GF(p) is defined over GF(p), so every squarefree
    section must then have a factor of its degree.
    """
    degree = f.degree(main)
    for reduction in islice(reductions(without_variables(f.parent(), main, *others)), 2):
        try:
            terms = reduction.terms(f, main, *others)
        except Pole:
            continue
        possible, has_point = {degree // r for r in range(2, bound + 1) if bound % r == 0}, False
        for _ in range(6 + degree if others else 1):
            point, values = [reduction.draw() for _ in others], [0] * (degree + 1)
            for (k, *exponents), a in terms.items():
                values[k] += a * prod(pow(b, e, reduction.prime) for b, e in zip(point, exponents))
            section = reduction.ring(values)
            if section.degree() == degree and section.is_squarefree():
                sums = {0}
                for part in factor_degrees(section):
                    sums |= {total + part for total in sums}
                possible, has_point = possible & sums, has_point or 1 in sums
                if has_point and not possible:
                    return True
    return False


def _has_irreducible_specialization(f: TowerElement, names: tuple[str, ...]) -> bool:
    """A factorization would survive giving the parameters values, and numbers are much cheaper."""
    free = free_variables(f.parent(), *names)
    if not free:
        return False
    special = f.cleared().substitute({name: QQ(2 * k + 3) for k, name in enumerate(free)})
    special = convert(special, without_variables(f.parent(), *free))
    if any(special.degree(name) != f.degree(name) for name in names):
        return False
    return [k for _, k in factors(special, *names)] == [1] and absolute_factor(
        special, *names
    ).parent() is special.parent()


def free_variables(field: Field, *excluded: str) -> list[str]:
    """Return the variables that can be given values: those that no relation involves."""
    tower = tower_of(field)
    bound = set(excluded).union(*map(used_names, tower.moduli))
    return [name for name in tower.variables if name not in bound]


def _over_field_of_definition(
    f: TowerElement, part: TowerElement, conjugates: int, names: tuple[str, ...]
) -> TowerElement:
    """Factor ``f`` again, over the field of the coefficients of its absolute factor ``part``."""
    terms = part.terms(*names)
    values = [value / terms[max(terms)] for _, value in sorted(terms.items())]
    constants = without_variables(f.parent(), *names)
    ring = with_variables(values[0].parent(), "root_")
    for (weight,) in small_points(1):
        element = sum(value * (weight + 2) ** k for k, value in enumerate(values))
        characteristic = norm(ring.var("root_") - ring(element), len(tower_of(constants).relations))
        minimal = monic_factors(characteristic.polynomial("root_"))[0][0]
        if minimal.degree() == conjugates:
            break
    parts = factors(compositum(f.parent(), adjoin_root(minimal).parent())(f), *names)
    return primitive(min((part for part, _ in parts), key=lambda part: sum(map(part.degree, names))), *names)
