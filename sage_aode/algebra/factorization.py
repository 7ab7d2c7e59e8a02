"""
Resultants and factors of polynomials over a tower.

A polynomial is a tower element together with the names of its variables; all else
in it is a constant. Singular does the work over QQ and over number fields. Over other
algebraic extensions, which Sage cannot hand to it, Trager's algorithm does.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, islice
from typing import Any

from ..runtime.budget import spend
from ..runtime.errors import Pole
from ..runtime.interrupts import immediate
from .flat import flat_factors, flat_gcd, flat_resultant, move
from .gcd import from_number_field, gcd, over_number_field, primitive, without_content
from .modular import factor_degrees, reductions
from .series import evaluate
from .squares import may_be_square
from .tower import Tower, TowerElement, compositum, with_variables

# Factoring over an extension goes through a norm. Up to this degree of the norm, that is quick.
_QUICK_NORM = 24
# So many reductions may try to prove that a polynomial is irreducible.
_REDUCTIONS = 12


def resultant(f: TowerElement, g: TowerElement, name: str) -> TowerElement:
    """Return the resultant of the stored numerators."""
    field = with_variables(compositum(f.parent(), g.parent()), name)
    return field.quotient_of(field.reduced(flat_resultant(field(f).top, field(g).top, field.flat_gens[name])))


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
    """Return the least common multiple of the stored denominators."""
    field = compositum(*{value.parent(): None for value in values})
    bottom = field.ring.one()
    for value in map(field, values):
        if not value.bottom.is_one():
            bottom *= value.bottom // flat_gcd(bottom, value.bottom)
    return field.quotient_of(bottom)


def factors(f: TowerElement, *names: str) -> list[tuple[TowerElement, int]]:
    """Return the primitive irreducible factors in ``names`` with their multiplicities, in a fixed order."""
    field = f.parent()
    if not f.cleared().involves(*names):
        return []
    found: dict[TowerElement, int] = {}
    for flat_factor, multiplicity in flat_factors(f.top):
        if (part := field.quotient_of(flat_factor)).involves(*names):
            for factor, power in _split_further(part, names):
                factor = primitive(factor, *names)
                found[factor] = found.get(factor, 0) + int(power * multiplicity)
    degrees = [[factor.degree(name) for name in names] for factor in found]
    ranks = {factor: (own, str(factor) if degrees.count(own) > 1 else "") for factor, own in zip(found, degrees)}
    return sorted(found.items(), key=lambda item: ranks[item[0]])


def _singular_factors(f: Any) -> Any:
    with immediate():
        return f.factor()


def _split_further(f: TowerElement, names: tuple[str, ...]) -> list[tuple[TowerElement, int]]:
    """Factor over the generators a polynomial that is irreducible when they count as variables."""
    field = f.parent()
    if not field.relations:
        return [(f, 1)]
    present = tuple(name for name in names if f.involves(name))
    main = min(present, key=f.degree)
    rest = tuple(name for name in present if name != main)
    if _is_plainly_irreducible(f, main, rest):
        return [(f, 1)]
    norm_degree = field.algebraic_degree() * sum(f.degree(name) for name in present)
    if norm_degree > _QUICK_NORM:
        if _is_irreducible_modulo_primes(f, present):
            return [(f, 1)]
        variables = f.names().difference(field.generators)
        spend(norm_degree**2 * (20 + norm_degree // 4) * len(variables))
    ring = field.number_field_ring()
    if ring is not None:
        pairs = [(from_number_field(p, field), k) for p, k in _singular_factors(over_number_field(f, ring))]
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


def _is_irreducible_modulo_primes(f: TowerElement, names: tuple[str, ...]) -> bool:
    """
    Try to prove that a polynomial is irreducible, from its restrictions to random lines modulo primes.

    If f keeps its total degree there, so does each factor. If the restriction is squarefree too, the degree of a factor
    is a sum of degrees of the irreducible factors of the restriction.
    """
    degree = max(map(sum, f.rows(*names)))
    possible = set(range(1, degree))
    for reduction in islice(reductions(f.parent()), _REDUCTIONS):
        try:
            terms = reduction.terms(f, *names)
        except Pole:
            continue
        ring = reduction.ring
        spend(len(terms) * (10 + degree))
        line = [ring([reduction.draw(), reduction.draw()]) for _ in names]
        image = evaluate({key: ring(a) for key, a in terms.items()}, line, degree + 1)
        if image.degree() < degree or not image.is_squarefree():
            continue
        sums = {0}
        for part in factor_degrees(image):
            sums |= {total + part for total in sums}
        possible &= sums
        if not possible:
            return True
    return False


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
