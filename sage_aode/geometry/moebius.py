"""
The choice of a parameter on a line that makes given rational functions short.

Any Moebius transformation of the parameter is as correct as another, so all here is heuristic.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, islice
from math import lcm

from sage.all import GF, QQ, ZZ, matrix

from ..algebra.factorization import roots_of_terms
from ..algebra.flat import content, flat_factors, flat_terms
from ..algebra.tower import TowerElement, compositum, polynomial_ring, without_variables
from ..algebra.types import Polynomial, Scalar


# A polynomial in the parameter, as its nonzero coefficients by exponent. A Sage ring for it would cost more than the search.
Form = dict[int, Scalar]


def size(f: TowerElement) -> float:
    """Estimate the printed length of a rational function."""
    terms, total = list(flat_terms(f.top)), 0.0
    if not f.bottom.is_one():
        terms += flat_terms(f.bottom)
        total = 3.0
    fractions = [(int(a.numerator()), int(a.denominator())) for _, a in terms]
    if total and (scale := lcm(*[denominator for _, denominator in fractions])) > 1:
        fractions = [(numerator * scale // denominator, 1) for numerator, denominator in fractions]
    for (exponents, _), (numerator, denominator) in zip(terms, fractions):
        total += 3 + 2 * (len(exponents) - exponents.count(0)) - exponents.count(1) + 0.3 * (numerator < 0)
        total += (numerator.bit_length() + denominator.bit_length() - 2) / 3
    return total


def shortest_parameter(functions: Sequence[TowerElement], name: str, fixed: Sequence[str] = ()) -> TowerElement:
    """
    Return the Moebius function to put for the parameter ``name``; it is free of the ``fixed`` variables.

    The values where coefficients vanish most go to infinity and to zero, and then the scale is chosen.
    """
    field = compositum(*(f.parent() for f in functions))
    functions, t = [field(f) for f in functions], field.var(name)
    forms = _forms(functions, name, fixed)
    special = [value if value is None else field(value) for value in _special_values(forms)[:3]]
    is_linear = all(max(form) < 2 for group in forms for form in group)
    changes = [t]
    for far in special[:2]:
        changes.append(t if far is None else far + ~t)
        for near in [value for value in special if value is not far]:
            changes.append(
                t + near if far is None else far + ~t if near is None else (far * t + near) / (t + field.one())
            )
        changes += [] if is_linear else _centred(functions, changes[-1], name, fixed)
    if without_variables(field, name, *fixed) is QQ and min(size(f) for f in functions) > 60:
        changes.append(_integral_reduction(forms, t))
    tried = [(change, _apply(functions, name, change)) for change in dict.fromkeys(changes)]
    tried.sort(key=lambda item: sum(f.top.number_of_terms() + f.bottom.number_of_terms() for f in item[1]))
    if len(tried) > 2:
        tried[1:] = [min(tried[1:], key=lambda item: sum(map(size, item[1])))]
    scaled = [(change, *best_scale(moved, name, fixed)) for change, moved in tried]
    change, scale, _ = min(scaled, key=lambda item: item[2])
    return change.reparametrized(name, scale * t)


def _apply(functions: Sequence[TowerElement], name: str, change: TowerElement) -> list[TowerElement]:
    if change == change.parent().var(name):
        return list(functions)
    return [f.reparametrized(name, change) for f in functions]


def _forms(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> list[list[Form]]:
    """For each function, the polynomials in the parameter that are its coefficients; the denominator's first."""
    result = []
    for f in functions:
        forms = []
        for part in (f.parent().quotient_of(f.bottom), f.cleared()):
            rows: dict[tuple[int, ...], Form] = {}
            for key, a in part.terms(name, *fixed).items():
                rows.setdefault(key[1:], {})[key[0]] = a
            forms += [rows[key] for key in sorted(rows)]
        result.append(forms)
    return result


def _special_values(forms: list[list[Form]]) -> list[Scalar]:
    """Return the zeros of the forms in their field, the most frequent first; None is infinity."""
    weights: Counter[Scalar] = Counter()
    for group in forms:
        degree = max(map(max, group))
        for index, form in enumerate(group if len(group) <= 12 else group[:6] + group[-6:]):
            # A zero of the denominator is the better one to send to infinity.
            bonus = 2 if index == 0 else 1
            weights[None] += bonus * (degree - max(form)) ** 2
            if len(form) == 1:
                weights[form[max(form)].parent().zero()] += bonus * max(form) ** 2
                continue
            for root, multiplicity in roots_of_terms(form):
                weights[root] += bonus * multiplicity**2
    return [value for value, weight in weights.most_common() if weight]


def _centred(
    functions: Sequence[TowerElement], change: TowerElement, name: str, fixed: Sequence[str]
) -> list[TowerElement]:
    """Return the change followed by the shift that removes a second term, if some form has degree 2 or more."""
    form = max((f for group in _forms(_apply(functions, name, change), name, fixed) for f in group), key=max)
    degree, field = max(form), change.parent()
    if degree < 2 or degree - 1 not in form:
        return []
    return [change.reparametrized(name, field.var(name) - field(form[degree - 1] / form[degree]) / field(degree))]


def best_scale(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> tuple[TowerElement, float]:
    """Return the factor for the parameter that makes the functions shortest, and their size then."""
    field = functions[0].parent()
    best, least, t = field.one(), sum(map(size, functions)), field.var(name)
    seen = {best}
    for _ in range(4):
        current, before = functions, best
        for factor in map(field, dict.fromkeys(islice(_scale_factors(current, name, fixed), 24))):
            if (scale := before * factor) in seen:
                continue
            seen.add(scale)
            scaled = [f.reparametrized(name, factor * t) for f in current]
            if (total := sum(map(size, scaled))) < least - 0.01:
                best, least, functions = scale, total, scaled
        if functions is current:
            break
    return best, least


def _scale_factors(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> Iterator[Scalar]:
    """Yield factors that would make two coefficients equal, or come closest to it."""
    yield QQ(-1)
    for group in _forms(functions, name, fixed):
        terms = [(k, form[k]) for form in group[:3] + group[-2:] for k in sorted(form)[-2:]]
        for (i, a), (j, b) in sorted(combinations(terms, 2), key=lambda pair: abs(pair[0][0] - pair[1][0])):
            if i != j and a != b and a != -b:
                yield from _near_roots(a / b if j > i else b / a, abs(j - i))


def _near_roots(value: Scalar, n: int) -> Iterator[Scalar]:
    """Yield the largest factor whose n-th power divides the value."""
    if n == 1:
        yield value
        return
    field = value.parent()
    root, number = field.one(), value
    if isinstance(value, TowerElement):
        for part, sign in ((value.top, 1), (value.bottom, -1)):
            for factor, multiplicity in flat_factors(part) if part.degree() >= n else ():
                root *= field.quotient_of(factor) ** (sign * (multiplicity // n))
        number = content((value / root**n).top)
    elif field is not QQ:
        return
    for part, sign in ((abs(number.numerator()), 1), (number.denominator(), -1)):
        for prime, multiplicity in part.factor(limit=1000) if part >> n else ():
            base, power = prime.perfect_power() if prime > 1000 else (prime, 1)
            root *= field(QQ(base) ** (sign * (multiplicity * power // n)))
    if root != field.one():
        yield root


def _integral_reduction(forms: list[list[Form]], t: TowerElement) -> TowerElement:
    """Over QQ: remove the primes modulo which the forms are powers of one factor, then reduce as Gauss does."""
    group = [polynomial_ring(QQ, "t")(form) for form in max(forms, key=len)[:12]]
    degree, ring = max(form.degree() for form in group), polynomial_ring(ZZ, "t")
    scale = reduce(lambda a, b: a.lcm(b), (form.denominator() for form in group))
    group, change = [ring((form * scale).list()) for form in group], matrix(ZZ, 2, 2, 1)

    def moved(step: Scalar) -> tuple[list[Polynomial], Scalar]:
        top, bottom = ring([step[0, 1], step[0, 0]]), ring([step[1, 1], step[1, 0]])
        powers = [top**k * bottom ** (degree - k) for k in range(degree + 1)]
        images = [sum((a * power for a, power in zip(form.list(), powers)), ring.zero()) for form in group]
        divisor = ZZ(reduce(lambda a, b: a.gcd(b), (image.content() for image in images)))
        return [image // divisor for image in images], divisor

    def height(candidates: list[Polynomial]) -> Scalar:
        return sum(
            a * a * ZZ(k).factorial() * ZZ(degree - k).factorial() for f in candidates for k, a in enumerate(f.list())
        )

    group = moved(change)[0]
    mixes = [sum((f * w**k for k, f in enumerate(group)), ring.zero()) for w in (1, -2, 3, 5)]
    common = reduce(lambda a, b: a.gcd(b), (f.resultant(g) * f.lc() * g.lc() for f, g in combinations(mixes, 2)))
    for number, _ in ZZ(common or 1).factor(limit=10**5):
        base = number.perfect_power()[0]
        for prime in base.prime_factors() if base.nbits() < 130 or base.is_pseudoprime() and base.nbits() < 400 else []:
            while True:
                shared = reduce(lambda a, b: a.gcd(b), (f.change_ring(GF(prime)) for f in group))
                steps = [matrix(ZZ, [[prime, ZZ(r)], [0, 1]]) for r in shared.roots(multiplicities=False)]
                for step in (*steps, matrix(ZZ, [[1, 0], [0, prime]])):
                    images, divisor = moved(step)
                    if divisor**2 > prime**degree:
                        group, change = images, change * step
                        break
                else:
                    break
    while True:
        shifts = []
        for ends in ([(f[degree], f[degree - 1]) for f in group], [(f[0], f[1]) for f in group]):
            shifts.append(-QQ((sum(a * b for a, b in ends), degree * sum(a * a for a, _ in ends) or 1)).round())
        steps = [matrix(ZZ, [[1, k], [0, 1]]) for k in (shifts[0], 1, -1)]
        steps += [matrix(ZZ, [[1, 0], [k, 1]]) for k in (shifts[1], 1, -1)]
        images, step = min(((moved(step)[0], step) for step in steps), key=lambda item: height(item[0]))
        if height(images) >= height(group):
            return (change[0, 0] * t + change[0, 1]) / (change[1, 0] * t + change[1, 1])
        group, change = images, change * step
