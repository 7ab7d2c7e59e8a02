"""
Greatest common divisors, resultants and factors of polynomials over a tower.

A polynomial is a tower element together with the names of its variables; all else
in it is a constant. Singular does the work over QQ and over number fields. Over other
algebraic extensions, which Sage cannot hand to it, Euclid's and Trager's algorithms do.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Any

from sage.all import PolynomialRing

from ..interrupts import immediate
from .flat import flat_factors, flat_resultant, flat_terms, integral_primitive, move, split, used_names
from .squares import may_be_square
from .tower import Tower, TowerElement, simplest_field
from .types import Polynomial


def primitive(f: TowerElement, *names: str) -> TowerElement:
    """
    Return the canonical multiple of a polynomial in ``names`` by a constant.

    It has integer coefficients without content; the leading one is free of generators and starts positive.
    """
    field = f.parent()
    if not f:
        return f
    top = f.top
    if field.relations:
        parts = split(top, names, field.ring)
        top = field.reduced(top * field.rationalized(parts[max(parts)])[0])
    if not used_names(top) <= {*names, *field.generators}:
        content = field.ring.zero()
        for part in sorted(
            split(top, names + field.generators, field.ring).values(), key=lambda p: p.number_of_terms()
        ):
            content = part.gcd(content)
            if content.is_constant():
                break
        top //= content
    order = [field.ring.variable_names().index(name) for name in names if name in field.flat_gens]
    lead = max(flat_terms(top), key=lambda term: ([term[0][i] for i in order], term[0]))[1]
    top = integral_primitive(top) if lead.sign() == top.lc().sign() else -integral_primitive(top)
    return field.quotient_of(top)


def without_content(f: TowerElement, inner: tuple[str, ...], outer: tuple[str, ...]) -> TowerElement:
    """Divide a polynomial in all these variables by its factors that are free of the ``outer`` ones."""
    field = f.parent()
    if not field.relations:
        return primitive(f, *outer)
    content = field.zero()
    for part in split(f.top, outer, field.ring).values():
        content = gcd(content, field.quotient_of(part), *inner)
        if not content.involves(*inner):
            return primitive(f.cleared(), *outer, *inner)
    return primitive(f.cleared() / content, *outer, *inner)


def lowest_terms(f: TowerElement, *names: str) -> tuple[TowerElement, TowerElement]:
    """Return a numerator and a denominator that are coprime as polynomials in ``names``."""
    top, bottom = f.cleared(), f.parent().quotient_of(f.bottom)
    if not f.involves(*f.parent().generators) or not bottom.involves(*names):
        return top, bottom
    bottom = primitive(bottom / gcd(top, bottom, *names), *names)
    return f * bottom, bottom


def _number_field_ring(field: Tower) -> Any:
    """Return Singular's ring over the number field, if the tower has just one constant generator."""
    if len(field.moduli) != 1 or len(used_names(field.moduli[0])) > 1 or not field.variables:
        return None
    return PolynomialRing(simplest_field((), field.relations), len(field.variables), field.variables)


def _over_number_field(f: TowerElement, ring: Any) -> Any:
    return ring(f.cleared().terms(*f.parent().variables))


def _from_number_field(f: Any, field: Tower) -> TowerElement:
    return field.from_terms({tuple(k): a for k, a in f.dict().items()}, *field.variables)


def gcd(f: TowerElement, g: TowerElement, *names: str) -> TowerElement:
    """Return the primitive greatest common divisor of two polynomials in ``names``."""
    field = f.parent()
    if not f or not g:
        return primitive(f or g, *names)
    if not (f.involves(*names) and g.involves(*names)):
        return field.one()
    if not (f.involves(*field.generators) or g.involves(*field.generators)):
        return primitive(field.quotient_of(f.top.gcd(g.top)), *names)
    if _have_coprime_norms(f, g, names):
        return field.one()
    ring = _number_field_ring(field)
    if ring is not None:
        return primitive(
            _from_number_field(_over_number_field(f, ring).gcd(_over_number_field(g, ring)), field), *names
        )
    main = min(
        (name for name in names if f.involves(name) or g.involves(name)), key=lambda v: f.degree(v) + g.degree(v)
    )
    rest = tuple(name for name in names if name != main)
    common = without_content(field(euclid(f.polynomial(main), g.polynomial(main))), rest, (main,))
    content = field.zero()
    for part in (*split(f.top, [main], field.ring).values(), *split(g.top, [main], field.ring).values()):
        content = gcd(content, field.quotient_of(part), *rest)
    return primitive(common * content, *names)


def _have_coprime_norms(f: TowerElement, g: TowerElement, names: tuple[str, ...]) -> bool:
    """Try to prove two polynomials coprime, where their norms are cheap: with one square root and few terms."""
    field = f.parent()
    if len(field.moduli) > 1 or field.moduli[0].degree(field.ring.gen(0)) > 2:
        return False
    if f.top.number_of_terms() + g.top.number_of_terms() > 60:
        return False
    return used_names(field.rationalized(f.top)[1].gcd(field.rationalized(g.top)[1])).isdisjoint(names)


def euclid(f: Polynomial, g: Polynomial) -> Polynomial:
    """Return the monic greatest common divisor of Sage polynomials, by plain division."""
    while g:
        if g.degree() == 0:
            return g.parent().one()
        g = g.monic()
        f, g = g, f % g
    return f.monic() if f else f


def resultant(f: TowerElement, g: TowerElement, name: str) -> TowerElement:
    """Return the resultant of the stored numerators."""
    field = f.parent()
    return field.quotient_of(field.reduced(flat_resultant(f.top, field(g).top, field.flat_gens[name])))


def divides(g: TowerElement, f: TowerElement, name: str) -> bool:
    """Tell whether a polynomial in ``name`` divides another; the other variables count as constants."""
    if not g.involves(*g.parent().generators):
        return bool(primitive(g, name).top.divides(f.top))
    return not remainder(f, g, name)


def remainder(f: TowerElement, g: TowerElement, name: str) -> TowerElement:
    """Return the pseudo-remainder of polynomials in one variable."""
    degree, variable, lead = g.degree(name), g.parent().var(name), g.leading_coefficient(name)
    while f and f.degree(name) >= degree:
        f = f * lead - f.leading_coefficient(name) * variable ** (f.degree(name) - degree) * g
    return f


def common_denominator(values: Sequence[TowerElement]) -> TowerElement:
    """Return the least common multiple of the stored denominators of elements of one tower."""
    field = values[0].parent()
    bottom = field.ring.one()
    for value in values:
        bottom *= value.bottom // bottom.gcd(value.bottom)
    return field.quotient_of(bottom)


def factors(f: TowerElement, *names: str) -> list[tuple[TowerElement, int]]:
    """Return the primitive irreducible factors in ``names`` with their multiplicities, in a fixed order."""
    field = f.parent()
    if not f.cleared().involves(*names):
        return []
    found: dict[TowerElement, int] = {}
    for flat_factor, multiplicity in flat_factors(f.top):
        if not used_names(flat_factor).isdisjoint(names):
            for factor, power in _split_further(field.quotient_of(flat_factor), names):
                factor = primitive(factor, *names)
                found[factor] = found.get(factor, 0) + int(power * multiplicity)
    if len(found) == 1:
        return list(found.items())
    return sorted(found.items(), key=lambda item: ([item[0].degree(name) for name in names], str(item[0])))


def _singular_factors(f: Any) -> Any:
    with immediate():
        return f.factor()


def _split_further(f: TowerElement, names: tuple[str, ...]) -> list[tuple[TowerElement, int]]:
    """Factor over the generators a polynomial that is irreducible when they count as variables."""
    field = f.parent()
    present = tuple(name for name in names if f.involves(name))
    main = min(present, key=f.degree)
    rest = tuple(name for name in present if name != main)
    if not field.relations or _is_plainly_irreducible(f, main, rest):
        return [(f, 1)]
    ring = _number_field_ring(field)
    if ring is not None:
        pairs = [(_from_number_field(p, field), k) for p, k in _singular_factors(_over_number_field(f, ring))]
        return [(p, k) for p, k in pairs if p.involves(*names)]
    part = without_content(f, rest, (main,))
    found = factors(f / part, *rest)
    for factor in _trager(part / gcd(part, part.derivative(main), *present), main, present):
        multiplicity = 0
        while not field.quotient_of((quotient := part / factor).bottom).involves(*names):
            part, multiplicity = quotient, multiplicity + 1
        found.append((factor, multiplicity))
    return found


def _is_plainly_irreducible(f: TowerElement, main: str, rest: tuple[str, ...]) -> bool:
    if f.degree(main) == 1:
        return not rest or not gcd(f.coefficient(main, 1), f.coefficient(main, 0), *rest).involves(*rest)
    if f.degree(main) > 2 or rest:
        return False
    a, b, c = (f.coefficient(main, k) for k in (2, 1, 0))
    return not may_be_square(b * b - (a + a) * (c + c))


def _trager(f: TowerElement, main: str, names: tuple[str, ...]) -> list[TowerElement]:
    """Factor a squarefree polynomial without content in ``main`` through its norm."""
    field = f.parent()
    if f.degree(main) == 1:
        return [f]
    below = Tower(field.variables, field.relations[:-1])
    root, variable = field.var(field.generators[-1]), field.var(main)
    for shift in count():
        shifted = f.cleared().substitute({main: variable - shift * root})
        norm = flat_resultant(shifted.top, field.moduli[-1], root.top)
        parts = factors(below.quotient_of(below.reduced(move(norm, below.ring))), *names)
        parts = [(part, multiplicity) for part, multiplicity in parts if part.involves(main)]
        if all(multiplicity == 1 for _, multiplicity in parts):
            break
    if len(parts) == 1:
        return [f]
    return [gcd(shifted, field(part), *names).substitute({main: variable + shift * root}) for part, _ in parts]
