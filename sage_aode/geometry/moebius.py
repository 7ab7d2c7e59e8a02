"""
The choice of a parameter on a line that makes given rational functions short.

Any Moebius transformation of the parameter is as correct as another, so all here is heuristic.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, islice

from sage.all import GF, QQ, ZZ, matrix

from ..algebra.factorization import monic_factors
from ..algebra.tower import TowerElement, compositum, polynomial_ring
from ..algebra.types import Polynomial, Scalar


def size(f: TowerElement) -> float:
    """Estimate the printed length of a rational function."""
    scale = f.top.denominator().lcm(f.bottom.denominator())
    total = 0.0 if f.bottom.is_one() else 3.0
    for part in (f.top,) if f.bottom.is_one() else (f.top * scale, f.bottom * scale):
        for exponents, a in zip(part.exponents(as_ETuples=False), part.coefficients()):
            total += 3 + sum(min(k, 2) for k in exponents) + 0.3 * (a < 0)
            total += (a.numerator().nbits() + a.denominator().nbits() - 2) / 3
    return total


def shortest_parameter(functions: Sequence[TowerElement], name: str, fixed: Sequence[str] = ()) -> TowerElement:
    """
    Return the Moebius function to put for the parameter ``name``; it is free of the ``fixed`` variables.

    The values where coefficients vanish most go to infinity and to zero, and then the scale is chosen.
    """
    field = compositum(*(f.parent() for f in functions))
    functions, t = [field(f) for f in functions], field.var(name)
    forms = _forms(functions, name, fixed)
    special = _special_values(forms)
    changes = [t]
    for far in special[:2]:
        changes.append(t if far is None else field(far) + 1 / t)
        for near in [value for value in special[:3] if value is not far]:
            changes.append(
                t + field(near)
                if far is None
                else field(far) + 1 / t
                if near is None
                else (field(far) * t + field(near)) / (t + 1)
            )
        changes += _centred(functions, changes[-1], name, fixed)
    if forms[0][0].base_ring() is QQ and min(size(f) for f in functions) > 60:
        changes.append(_integral_reduction(forms, t))
    tried = [(change, _apply(functions, name, change)) for change in dict.fromkeys(changes)]
    tried.sort(key=lambda item: sum(f.top.number_of_terms() + f.bottom.number_of_terms() for f in item[1]))
    if len(tried) > 2:
        tried[1:] = [min(tried[1:], key=lambda item: sum(map(size, item[1])))]
    scaled = [(change, *best_scale(moved, name, fixed)) for change, moved in tried]
    change, scale, _ = min(scaled, key=lambda item: item[2])
    return change.substitute({name: scale * t})


def _apply(functions: Sequence[TowerElement], name: str, change: TowerElement) -> list[TowerElement]:
    return list(functions) if change == change.parent().var(name) else [f.substitute({name: change}) for f in functions]


def _forms(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> list[list[Polynomial]]:
    """For each function, the polynomials in the parameter that are its coefficients; the denominator's first."""
    result = []
    for f in functions:
        forms = []
        for part in (f.parent().quotient_of(f.bottom), f.cleared()):
            rows: dict[tuple[int, ...], dict[int, Scalar]] = {}
            for (k, *key), a in part.terms(name, *fixed).items():
                rows.setdefault(tuple(key), {})[k] = a
            forms += [polynomial_ring(next(iter(row.values())).parent(), name)(row) for _, row in sorted(rows.items())]
        result.append(forms)
    return result


def _special_values(forms: list[list[Polynomial]]) -> list[Scalar]:
    """Return the zeros of the forms in their field, the most frequent first; None is infinity."""
    weights: Counter[Scalar] = Counter()
    for group in forms:
        degree = max(form.degree() for form in group)
        for index, form in enumerate(group if len(group) <= 12 else group[:6] + group[-6:]):
            # A zero of the denominator is the better one to send to infinity.
            bonus = 2 if index == 0 else 1
            weights[None] += bonus * (degree - form.degree()) ** 2
            if form.number_of_terms() == 1:
                weights[form.base_ring().zero()] += bonus * form.degree() ** 2
                continue
            for factor, multiplicity in monic_factors(form):
                if factor.degree() == 1:
                    weights[-factor[0]] += bonus * multiplicity**2
    return [value for value, weight in weights.most_common() if weight]


def _centred(
    functions: Sequence[TowerElement], change: TowerElement, name: str, fixed: Sequence[str]
) -> list[TowerElement]:
    """Return the change followed by the shift that removes a second term, if some form has degree 2 or more."""
    form = max(
        (f for group in _forms(_apply(functions, name, change), name, fixed) for f in group), key=lambda f: f.degree()
    )
    degree, field = form.degree(), change.parent()
    if degree < 2 or not form[degree - 1]:
        return []
    return [change.substitute({name: field.var(name) - field(form[degree - 1] / (degree * form[degree]))})]


def best_scale(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> tuple[TowerElement, float]:
    """Return the factor for the parameter that makes the functions shortest, and their size then."""
    field = functions[0].parent()
    best, least = field.one(), sum(map(size, functions))
    for _ in range(4):
        current, before = functions, best
        for factor in dict.fromkeys(islice(_scale_factors(current, name, fixed), 24)):
            scaled = [_scaled(f, name, field(factor)) for f in current]
            if (total := sum(map(size, scaled))) < least - 0.01:
                best, least, functions = before * field(factor), total, scaled
        if functions is current:
            break
    return best, least


def _scaled(f: TowerElement, name: str, factor: TowerElement) -> TowerElement:
    field = f.parent()
    if not factor.bottom.is_one():
        return f.substitute({name: factor * field.var(name)})
    values = {field.flat_gens[name]: factor.top * field.flat_gens[name]}
    return field.quotient_of(field.reduced(f.top.subs(values))) / field.quotient_of(
        field.reduced(f.bottom.subs(values))
    )


def _scale_factors(functions: Sequence[TowerElement], name: str, fixed: Sequence[str]) -> Iterator[Scalar]:
    """Yield factors that would make two coefficients equal, or come closest to it."""
    yield QQ(-1)
    for group in _forms(functions, name, fixed):
        terms = [(k, a) for form in group[:3] + group[-2:] for k, a in sorted(form.dict().items())[-2:]]
        for (i, a), (j, b) in sorted(combinations(terms, 2), key=lambda pair: abs(pair[0][0] - pair[1][0])):
            if i != j and a != b and a != -b:
                yield from _near_roots(a / b if j > i else b / a, abs(j - i))


def _near_roots(value: Scalar, n: int) -> Iterator[Scalar]:
    """Yield the largest factor whose n-th power divides the value."""
    if n == 1:
        yield value
        return
    root, content = value.parent().one(), value
    if isinstance(value, TowerElement):
        for part, sign in ((value.top, 1), (value.bottom, -1)):
            for factor, multiplicity in part.factor() if part.degree() >= n else ():
                root *= value.parent().quotient_of(factor) ** (sign * (multiplicity // n))
        content = (value / root**n).top.content()
    elif value.parent() is not QQ:
        return
    for part, sign in ((content.numerator(), 1), (content.denominator(), -1)):
        for prime, multiplicity in abs(part).factor(limit=1000):
            base, power = prime.perfect_power() if prime > 1000 else (prime, 1)
            root *= QQ(base) ** (sign * (multiplicity * power // n))
    if root != 1:
        yield root


def _integral_reduction(forms: list[list[Polynomial]], t: TowerElement) -> TowerElement:
    """Over QQ: remove the primes modulo which the forms are powers of one factor, then reduce as Gauss does."""
    group = max(forms, key=len)[:12]
    degree, ring = max(form.degree() for form in group), polynomial_ring(ZZ, "t")
    scale = reduce(lambda a, b: a.lcm(b), (form.denominator() for form in group))
    group, change = [ring((form * scale).list()) for form in group], matrix(ZZ, 2, 2, 1)

    def moved(step: Scalar) -> tuple[list[Polynomial], Scalar]:
        top, bottom = ring([step[0, 1], step[0, 0]]), ring([step[1, 1], step[1, 0]])
        powers = [top**k * bottom ** (degree - k) for k in range(degree + 1)]
        images = [sum((a * power for a, power in zip(form.list(), powers)), ring.zero()) for form in group]
        content = ZZ(reduce(lambda a, b: a.gcd(b), (image.content() for image in images)))
        return [image // content for image in images], content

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
                    images, content = moved(step)
                    if content**2 > prime**degree:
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
