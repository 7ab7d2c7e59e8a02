"""
Contents and greatest common divisors of polynomials over a tower.

A polynomial is a tower element together with the names of its variables; all else in it is a constant.
Singular does the work over QQ and over number fields, and Euclid's algorithm over other algebraic extensions.
Towers need these functions themselves, so elements are known here only by the protocol in :mod:`.fractions`.
"""

from __future__ import annotations

from typing import Any

from ..runtime.budget import spend
from .euclid import euclid
from .flat import flat_gcd, flat_terms, integral_primitive, split, used_names
from .fractions import Fraction
from .types import Field

# The work for one term of a polynomial over a number field, in a gcd or a factorization.
_NUMBER_FIELD_WORK = 400


def primitive(f: Fraction, *names: str) -> Fraction:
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
    if not (used_names(top) if field.relations else f.cleared().names()) <= {*names, *field.generators}:
        content, *others = sorted(
            split(top, names + field.generators, field.ring).values(), key=lambda p: p.number_of_terms()
        )
        for part in others:
            if content.is_constant():
                break
            content = part.gcd(content)
        top = top if content.is_constant() else top // content
    top = integral_primitive(top)
    if min(top.coefficients()) < 0:
        order = [index for name in names for index, other in enumerate(field.flat_gens) if other == name]
        top = top if max(flat_terms(top), key=lambda term: ([term[0][i] for i in order], term[0]))[1] > 0 else -top
    return field.quotient_of(top)


def without_content(f: Fraction, inner: tuple[str, ...], outer: tuple[str, ...]) -> Fraction:
    """Divide a polynomial in all these variables by its factors that are free of the ``outer`` ones."""
    field = f.parent()
    if not field.relations:
        return primitive(f, *outer)
    content = field.zero()
    for part in f.rows(*outer).values():
        content = gcd(content, part, *inner)
        if not content.involves(*inner):
            return primitive(f.cleared(), *outer, *inner)
    return primitive(f.cleared() / content, *outer, *inner)


def lowest_terms(f: Fraction, *names: str) -> tuple[Fraction, Fraction]:
    """Return a numerator and a denominator that are coprime as polynomials in ``names``."""
    top, bottom = f.cleared(), f.parent().quotient_of(f.bottom)
    if not f.involves(*f.parent().generators) or not bottom.involves(*names):
        return top, bottom
    bottom = primitive(bottom / gcd(top, bottom, *names), *names)
    return f * bottom, bottom


def over_number_field(f: Fraction, ring: Any) -> Any:
    """Return the stored numerator in the :meth:`Tower.number_field_ring`."""
    spend(_NUMBER_FIELD_WORK * f.length())
    return ring(f.cleared().terms(*f.parent().variables))


def from_number_field(f: Any, field: Field) -> Any:
    """Invert :func:`over_number_field`."""
    return field.from_terms({tuple(k): a for k, a in f.dict().items()}, *field.variables)


def gcd(f: Fraction, g: Fraction, *names: str) -> Fraction:
    """Return the primitive greatest common divisor of two polynomials in ``names``."""
    field = f.parent() if f.parent() is g.parent() else (f + g).parent()
    f, g = field(f), field(g)
    if not f or not g:
        return primitive(f or g, *names)
    if not (f.involves(*names) and g.involves(*names)):
        return field.one()
    if not (f.involves(*field.generators) or g.involves(*field.generators)):
        return primitive(field.quotient_of(flat_gcd(f.top, g.top)), *names)
    if _have_coprime_norms(f, g, names):
        return field.one()
    ring = field.number_field_ring()
    if ring is not None:
        return primitive(from_number_field(over_number_field(f, ring).gcd(over_number_field(g, ring)), field), *names)
    main = min(
        (name for name in names if f.involves(name) or g.involves(name)), key=lambda v: f.degree(v) + g.degree(v)
    )
    rest = tuple(name for name in names if name != main)
    common = without_content(field(euclid(f.polynomial(main), g.polynomial(main))), rest, (main,))
    content = field.zero()
    for part in (*f.rows(main).values(), *g.rows(main).values()):
        content = gcd(content, part, *rest)
    return primitive(common * content, *names)


def _have_coprime_norms(f: Fraction, g: Fraction, names: tuple[str, ...]) -> bool:
    """Try to prove two polynomials coprime, where their norms are cheap: with one square root and few terms."""
    field = f.parent()
    if len(field.moduli) > 1 or field.moduli[0].degree(field.ring.gen(0)) > 2:
        return False
    if f.top.number_of_terms() + g.top.number_of_terms() > 60:
        return False
    return used_names(field.rationalized(f.top)[1].gcd(field.rationalized(g.top)[1])).isdisjoint(names)
