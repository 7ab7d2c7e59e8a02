"""The length of a rational function, and the multiple of a parameter that makes it least. All here is heuristic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import combinations, islice
from math import lcm

from sage.all import QQ

from ..algebra.flat import content, flat_factors, split
from ..algebra.tower import TowerElement
from ..algebra.types import Flat

# A polynomial in the parameter, as its nonzero coefficients by exponent. A Sage ring for it costs more than the search.
Form = dict[int, Flat]


def size(f: TowerElement) -> float:
    """Estimate the printed length of a rational function."""
    monomials, values, total = f.top.exponents(as_ETuples=False), f.top.coefficients(), 0.0
    if not f.bottom.is_one():
        monomials, values = monomials + f.bottom.exponents(as_ETuples=False), values + f.bottom.coefficients()
        total = 3.0
    numerators, denominators = [int(a.numerator()) for a in values], [int(a.denominator()) for a in values]
    if total and (scale := lcm(*denominators)) > 1:
        numerators, denominators = [n * scale // d for n, d in zip(numerators, denominators)], [1] * len(values)
    for exponents, numerator, denominator in zip(monomials, numerators, denominators):
        total += 3 + 2 * (len(exponents) - exponents.count(0)) - exponents.count(1) + 0.3 * (numerator < 0)
        total += (numerator.bit_length() + denominator.bit_length() - 2) / 3
    return total


def size_without_numbers(f: TowerElement) -> int:
    """Return the least size that other coefficients could give."""
    parts = [f.top] if f.bottom.is_one() else [f.top, f.bottom]
    monomials = [exponents for part in parts for exponents in part.exponents(as_ETuples=False)]
    return 3 * (len(parts) - 1) + sum(3 + 2 * (len(e) - e.count(0)) - e.count(1) for e in monomials)


def term_count(functions: Sequence[TowerElement]) -> int:
    """Return the number of terms in all numerators and denominators."""
    return sum(f.top.number_of_terms() + f.bottom.number_of_terms() for f in functions)


def forms_of(f: TowerElement, name: str, fixed: Sequence[str]) -> list[Form]:
    """Return the polynomials in the parameter that are the coefficients of a function; the denominator's first."""
    forms = []
    for part in (f.bottom, f.top):
        rows: dict[tuple[int, ...], Form] = {}
        for key, a in split(part, [name, *fixed], f.parent().ring).items():
            rows.setdefault(key[1:], {})[key[0]] = a
        forms += [rows[key] for key in sorted(rows)]
    return forms


def best_scale(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> tuple[TowerElement, float]:
    """Return the factor for the parameter that makes the functions shortest, and their size then."""
    field = functions[0].parent()
    best, least = field.one(), sum(map(size, functions))
    for _ in range(4):
        current, before = functions, best
        changes = [f.reparametrization(name) for f in current]
        for factor in _scale_factors(current, name, fixed):
            change = TowerElement(field, factor.top * field.flat_gens[name], factor.bottom)
            scaled = [apply(change) for apply in changes]
            if (total := sum(map(size, scaled))) < least - 0.01:
                best, least, functions = before * factor, total, scaled
        if functions is current:
            break
    return best, least


def _scale_factors(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> list[TowerElement]:
    """Return factors that would make two coefficients equal, or come closest to it."""
    field = functions[0].parent()
    groups = [forms_of(f, name, fixed) for f in functions]

    @cache
    def may_cancel() -> bool:
        """A sum cancels only against a divisor of all coefficients of the least or the greatest power."""
        return bool(field.relations) or any(
            _share_a_sum([form[k] for form in group if k in form])
            for group in groups
            for k in (0, max(map(max, group)))
        )

    def candidates() -> Iterator[TowerElement | None]:
        yield -field.one()
        for group in groups:
            terms = [(k, form[k]) for form in group[:3] + group[-2:] for k in sorted(form)[-2:]]
            pairs = [sorted(pair, key=lambda term: term[0]) for pair in combinations(terms, 2)]
            for (i, a), (j, b) in sorted(pairs, key=lambda pair: pair[1][0] - pair[0][0]):
                if i == j or a == b or a == -b:
                    continue
                if a.number_of_terms() != b.number_of_terms() and j == i + 1 and not may_cancel():
                    yield None
                elif (root := _near_root(field.divided(a, b), j - i)) is not None:
                    yield root

    found: list[TowerElement] = []
    for factor in filter(None, islice(candidates(), 24)):
        is_term = factor.top.number_of_terms() == factor.bottom.number_of_terms() == 1
        if not any(factor.top == other.top and factor.bottom == other.bottom for other in found):
            found += [factor] if is_term or may_cancel() else []
    return found


def _share_a_sum(values: list[Flat]) -> bool:
    if not values or any(a.number_of_terms() == 1 for a in values):
        return False
    return bool(reduce(lambda a, b: a.gcd(b), values).number_of_terms() > 1)


def _near_root(value: TowerElement, n: int) -> TowerElement | None:
    """Return the largest factor whose n-th power divides the value, unless that is 1."""
    if n == 1:
        return value
    field = value.parent()
    root = field.one()
    for part, sign in ((value.top, 1), (value.bottom, -1)):
        for factor, multiplicity in flat_factors(part) if part.degree() >= n else ():
            root *= field.quotient_of(factor) ** (sign * (multiplicity // n))
    number = content((value / root**n).top if root.names() else value.top)
    for part, sign in ((number.numerator(), 1), (number.denominator(), -1)):
        for prime, multiplicity in part.factor(limit=1000) if part >> n else ():
            base, power = prime.perfect_power() if prime > 1000 else (prime, 1)
            root *= field(QQ(base) ** (sign * (multiplicity * power // n)))
    return None if root == field.one() else root
