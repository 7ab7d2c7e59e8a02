"""The multiple of a parameter that makes rational functions shortest. All here is heuristic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import gcd, lcm

from sage.all import QQ

from ..algebra.flat import content, flat_factors, split
from ..algebra.size import size
from ..algebra.tower import Tower, TowerElement, without_variables
from ..algebra.types import Field, Flat, Scalar

# A polynomial in the parameter, as its nonzero coefficients by exponent. A Sage ring for it costs more than the search.
Form = dict[int, Flat]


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
            change = field.coprime_quotient(factor.top * field.flat_gens[name], factor.bottom)
            scaled = [apply(change) for apply in changes]
            if (total := sum(map(size, scaled))) < least - 0.01:
                best, least, functions = before * factor, total, scaled
        if functions is current:
            break
    return best, least


class _Divisors:
    """
    What a factor for the parameter can cancel against; with any other factor, the functions only grow.

    That is what divides all coefficients of the least power, or of the greatest.
    """

    def __init__(self, functions: Sequence[TowerElement], groups: list[list[Form]], constants: Field) -> None:
        self.field = functions[0].parent()
        self.are_algebraic = constants is not QQ and not isinstance(constants, Tower)
        self.numbers, self.polynomials = [1, 1], [self.field.flat_one] * 2
        for f, group in zip(functions, groups):
            ends = [[form[k] for form in group if k in form] for k in (min(map(min, group)), max(map(max, group)))]
            self.polynomials = [p * _gcd(parts) for p, parts in zip(self.polynomials, ends)]
            if f.bottom.is_one():
                # Here the coefficients are fractions, and each is reduced by itself.
                values = [a for form in group for k, part in form.items() if k for a in part.coefficients()]
                numbers = [lcm(*[int(a.denominator()) for a in values]), lcm(*[int(a.numerator()) for a in values])]
            else:
                scale = lcm(*[int(a.denominator()) for a in f.top.coefficients() + f.bottom.coefficients()])
                numbers = [gcd(*[int(a * scale) for part in parts for a in part.coefficients()]) for parts in ends]
            self.numbers = [m * n for m, n in zip(self.numbers, numbers)]
        self.has_sum = bool(self.field.relations) or any(p.number_of_terms() > 1 for p in self.polynomials)

    def are_trivial(self) -> bool:
        return not self.has_sum and self.numbers == [1, 1] and all(p.is_constant() for p in self.polynomials)

    def meet_number(self, factor: Scalar) -> bool:
        return any(gcd(int(m), n) > 1 for m, n in zip((factor.numerator(), factor.denominator()), self.numbers))

    def meet(self, factor: TowerElement) -> bool:
        terms = term_count([factor])
        if self.field.relations:
            # A long sum with generators would take a very long norm.
            return terms <= 8 or not factor.involves(*self.field.generators)
        if terms == 2 and self.meet_number(factor.top.lc()):
            return True
        pairs = zip((factor.top, factor.bottom), self.polynomials)
        return (terms == 2 or self.has_sum) and not all(part.gcd(p).is_constant() for part, p in pairs)


def _gcd(values: list[Flat]) -> Flat:
    common = min(values, key=lambda a: a.number_of_terms())
    for value in values:
        common = common if common.is_constant() else common.gcd(value)
    return common


def _scale_factors(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> list[TowerElement]:
    """Return -1, and the promising ones among the first few factors that would make two coefficients equal."""
    groups = [forms_of(f, name, fixed) for f in functions]
    field = functions[0].parent()
    divisors, minus = _Divisors(functions, groups, without_variables(field, name, *fixed)), -field.one()
    if divisors.are_trivial():
        return [minus]
    distinct = {(f.top, f.bottom): f for f in filter(None, islice(_ratios(groups, divisors), 23))}
    return [minus, *filter(divisors.meet, distinct.values())]


def _ratios(groups: list[list[Form]], divisors: _Divisors) -> Iterator[TowerElement | None]:
    """Yield the factors that make two coefficients equal or come closest to it; None for some that cannot help."""
    field = divisors.field
    for group in groups:
        terms = [(k, form[k]) for form in group[:3] + group[-2:] for k in sorted(form)[-2:]]
        pairs = [(p, q) if p[0] < q[0] else (q, p) for p, q in combinations(terms, 2) if p[0] != q[0]]
        for (i, a), (j, b) in sorted(pairs, key=lambda pair: pair[1][0] - pair[0][0]):
            if a == b or a == -b:
                continue
            if j > i + 1:
                if not divisors.are_algebraic and (root := _near_root(field.divided(a, b), j - i)) is not None:
                    yield root
            elif a.is_constant() and b.is_constant():
                yield field(ratio) if divisors.meet_number(ratio := a.lc() / b.lc()) else None
            else:
                yield field.divided(a, b) if a.number_of_terms() == b.number_of_terms() or divisors.has_sum else None


def _near_root(value: TowerElement, n: int) -> TowerElement | None:
    """Return the largest factor whose n-th power divides the value, unless that is 1."""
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
