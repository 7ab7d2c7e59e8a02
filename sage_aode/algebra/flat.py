"""Multivariate polynomials over QQ, addressed by the names of their variables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from functools import cache, lru_cache
from itertools import compress
from math import gcd, isqrt, lcm, prod
from operator import itemgetter, sub
from typing import Any

from sage.all import QQ, ZZ, TermOrder
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

from ..runtime.budget import spend
from ..runtime.interrupts import immediate
from .types import Flat

Exponents = tuple[int, ...]

# Below this many products of terms, looking at the size of the numbers costs more than it tells.
_FEW_PAIRS = 2000
# Up to this degree and this many terms, Singular returns before anyone could interrupt it.
_QUICK = 20
# Up to this exponent, a power is not much longer than its base, which has been paid for.
_LOW_POWER = 4


@cache
def flat_ring(names: tuple[str, ...]) -> Any:
    """
    Return Singular's lexicographic ring over QQ, which needs at least one variable.

    Sage's own constructor takes twice as long. It never frees such a ring either.
    """
    names = names or ("unused_",)
    return MPolynomialRing_libsingular(QQ, len(names), names, _order(len(names)))


@cache
def _order(count: int) -> Any:
    return TermOrder("lex", count)


def from_terms(terms: dict[Exponents, Any], ring: Any) -> Flat:
    """Return a polynomial with these elements of QQ, without the search for a conversion that a new ring starts."""
    return ring._element_constructor_(terms, False)


def used_names(polynomial: Flat) -> set[str]:
    """Return the names of the variables that occur."""
    if polynomial.is_constant():
        return set()
    return set(compress(polynomial.parent().variable_names(), polynomial.degrees()))


@lru_cache(maxsize=4096)
def _picker(source: tuple[str, ...], target: tuple[str | None, ...]) -> Callable[[Exponents], Exponents]:
    """Return the map from exponents of the source names to those of the target names; 0 for any other."""
    picks = [source.index(name) if name in source else len(source) for name in target]
    if len(picks) < 2:
        return lambda exponents: tuple([(*exponents, 0)[i] for i in picks])
    getter = itemgetter(*picks)
    return (lambda exponents: getter((*exponents, 0))) if len(source) in picks else getter


def product_work(a: Flat, b: Flat) -> int:
    """Estimate the work of a product, in products of small terms."""
    pairs = a.number_of_terms() * b.number_of_terms()
    return pairs if pairs < _FEW_PAIRS else pairs * _words(a) * _words(b)


def _words(a: Flat) -> int:
    """Return the length of a typical coefficient. Fractions need gcds, and up to 256 bits length costs little."""
    # The leading one is often 1, and listing them all costs more than most products.
    typical = (a - a.lt()).lc() if a.number_of_terms() > 1 else a.lc()
    return int(1 + (typical.denominator() != 1) + typical.height().nbits() // 256)


def _extra_words(a: Flat) -> int:
    """Return the length of all coefficients together, beyond the 256 bits of each that cost little."""
    return sum(int(value.height().nbits()) // 256 for value in a.coefficients())


def monomial_power(base: Flat, exponent: int) -> Flat:
    """Return a power of a single term. That is free, unless its coefficient grows very long."""
    if exponent > _LOW_POWER:
        thousands_of_bits = int(base.lc().height().nbits() - 1) * exponent // 1000
        spend(10 * thousands_of_bits * isqrt(thousands_of_bits))
    return base**exponent


def flat_gcd(a: Flat, b: Flat) -> Flat:
    """Return the greatest common divisor."""
    m, n = a.number_of_terms(), b.number_of_terms()
    spend(20 + 4 * (m + n) + (product_work(a, b) // 8 if m * n >= _FEW_PAIRS else 0))
    return a.gcd(b)


def cancelled(a: Flat, b: Flat) -> tuple[Flat, Flat]:
    """Divide two nonzero polynomials by their greatest common divisor."""
    if a.is_constant() or b.is_constant() or (common := flat_gcd(a, b)).is_constant():
        return a, b
    return a // common, b // common


def flat_degrees(polynomial: Flat) -> Iterable[int]:
    """Return the degree in each variable, or nothing for zero. With few terms, Sage's method is slower."""
    if polynomial.number_of_terms() > 2:
        return map(int, polynomial.degrees())
    support = polynomial.exponents(as_ETuples=False)
    return map(max, *support) if len(support) == 2 else support[0] if support else ()


def flat_coefficient(polynomial: Flat, variable: Flat, exponent: int) -> Flat:
    """Return the coefficient of a power. Division by a monomial drops the other terms, faster than Sage's way."""
    if exponent < 0:
        return polynomial.parent().zero()
    if exponent:
        polynomial //= variable if exponent == 1 else variable**exponent
    return polynomial - polynomial // variable * variable


def flat_terms(polynomial: Flat) -> Iterator[tuple[Exponents, Any]]:
    """Yield the exponents and coefficients, the leading term first."""
    return zip(polynomial.exponents(as_ETuples=False), polynomial.coefficients())


def constant(value: Any, ring: Any) -> Flat:
    """Return a rational number in a flat ring, without the search for a coercion that a new ring starts."""
    return ring.one()._lmul_(value)


def move(polynomial: Flat, ring: Any, renaming: dict[str, str] | None = None) -> Flat:
    """Copy a polynomial to another ring by name; Sage's conversion may go by position."""
    if polynomial.parent() is ring and not renaming:
        return polynomial
    if polynomial.is_constant():
        return constant(polynomial.constant_coefficient(), ring)
    source, target = polynomial.parent().variable_names(), ring.variable_names()
    source = tuple(
        [(renaming or {}).get(name, name) if degree else "" for name, degree in zip(source, polynomial.degrees())]
    )
    if missing := set(source) - {"", *target}:
        raise ValueError(f"{sorted(missing)} are not variables of the field")
    pick = _picker(source, target)
    spend(50 + 10 * polynomial.number_of_terms())
    return from_terms({pick(exponents): a for exponents, a in flat_terms(polynomial)}, ring)


def copied(polynomial: Flat, ring: Any) -> Flat:
    """As :func:`move`, if the ring is known to have all the variables that occur."""
    pick = _picker(polynomial.parent().variable_names(), ring.variable_names())
    spend(50 + 10 * polynomial.number_of_terms())
    return from_terms({pick(exponents): a for exponents, a in flat_terms(polynomial)}, ring)


def split(polynomial: Flat, names: Sequence[str], ring: Any) -> dict[Exponents, Flat]:
    """Collect by powers of ``names``; the coefficients are put in ``ring``."""
    source = polynomial.parent().variable_names()
    if len(names) == 1 and names[0] in source and polynomial.parent() is ring:
        variable = ring.gens()[source.index(names[0])]
        if polynomial.degree(variable) <= 8:
            return _split_by_division(polynomial, variable)
    outer = _picker(source, tuple(names))
    inner = _picker(source, tuple([None if name in names else name for name in ring.variable_names()]))
    groups: dict[Exponents, dict[Exponents, Any]] = {}
    spend(60 + 12 * polynomial.number_of_terms())
    for exponents, a in flat_terms(polynomial):
        groups.setdefault(outer(exponents), {})[inner(exponents)] = a
    return {key: from_terms(terms, ring) for key, terms in groups.items()}


def _split_by_division(polynomial: Flat, variable: Flat) -> dict[Exponents, Flat]:
    """In low degrees this is faster, because no term passes through Python."""
    parts: dict[Exponents, Flat] = {}
    exponent = 0
    while polynomial:
        spend(3 * polynomial.number_of_terms())
        quotient = polynomial // variable
        if rest := polynomial - quotient * variable:
            parts[(exponent,)] = rest
        polynomial, exponent = quotient, exponent + 1
    return parts


def rational_terms(polynomial: Flat, names: Sequence[str]) -> dict[Exponents, Any]:
    """Return the coefficients of a polynomial in no other variables than ``names``."""
    pick = _picker(polynomial.parent().variable_names(), tuple(names))
    return {pick(exponents): a for exponents, a in flat_terms(polynomial)}


def from_rational_terms(terms: Mapping[Exponents, Any], names: Sequence[str], ring: Any) -> Flat:
    """Invert :func:`rational_terms`."""
    if not set(names) <= set(ring.variable_names()):
        return move(flat_ring(tuple(names))(dict(terms)), ring)
    pick = _picker(tuple(names), ring.variable_names())
    return from_terms({pick(tuple(key)): QQ(a) for key, a in terms.items()}, ring)


def homogeneous_value(terms: dict[Any, Any], fractions: Sequence[tuple[Any, Any, int]]) -> Any:
    """
    Evaluate at fractions by Horner's rule, without dividing.

    Each fraction is a triple (numerator, denominator, degree), and the value
    comes multiplied by every denominator to the power of its degree.
    """
    if not fractions:
        return terms[()]
    (numerator, denominator, degree), rest = fractions[0], fractions[1:]
    rows: dict[int, dict[tuple[int, ...], Any]] = {}
    for exponents, coefficient in terms.items():
        rows.setdefault(exponents[0], {})[exponents[1:]] = coefficient
    value, scale, previous = numerator.parent().zero(), denominator.parent().one(), degree
    for exponent in sorted(rows, reverse=True):
        scale = _times_power(scale, denominator, previous - exponent)
        value = _times_power(value, numerator, previous - exponent) + homogeneous_value(rows[exponent], rest) * scale
        previous = exponent
    return _times_power(value, numerator, previous)


def _times_power(value: Any, base: Any, exponent: int) -> Any:
    if exponent == 0 or not value or base.is_one():
        return value
    if not isinstance(value, MPolynomial):
        return value * (base if exponent == 1 else base**exponent)
    for factor in [monomial_power(base, exponent)] if base.number_of_terms() == 1 else [base] * exponent:
        if exponent > _LOW_POWER:
            # The numbers of a high power grow long, and unevenly, so that no one of them is typical.
            spend(_extra_words(value) * (factor.number_of_terms() + _extra_words(factor)))
        spend(25 + product_work(value, factor) // 8)
        value *= factor
    return value


def flat_value(terms: dict[Exponents, Flat], fractions: Sequence[tuple[Flat, Flat, int]]) -> Flat:
    """As :func:`homogeneous_value`. Long polynomials in two variables are packed into one, for FLINT to multiply."""
    if sum(degree * (top.number_of_terms() + bottom.number_of_terms()) for top, bottom, degree in fractions) < 300:
        return homogeneous_value(terms, fractions)
    ring = fractions[0][0].parent()
    bounds = [max(column) for column in zip(*(part.degrees() for part in terms.values()))]
    for top, bottom, degree in fractions:
        bounds = [bound + degree * max(a, b) for bound, a, b in zip(bounds, top.degrees(), bottom.degrees())]
    used = [i for i, bound in enumerate(bounds) if bound]
    if len(used) != 2 or bounds[used[0]] * bounds[used[1]] > 10**5:
        return homogeneous_value(terms, fractions)
    (high, low), width, line = used, bounds[used[1]] + 1, QQ["x"]

    def packed(part: Flat) -> Any:
        return line({exponents[high] * width + exponents[low]: a for exponents, a in flat_terms(part)})

    value = homogeneous_value(
        {key: packed(part) for key, part in terms.items()},
        [(packed(top), packed(bottom), degree) for top, bottom, degree in fractions],
    )
    names = [ring.variable_names()[i] for i in used]
    return from_rational_terms({divmod(k, width): a for k, a in value.dict().items()}, names, ring)


def integral_primitive(polynomial: Flat) -> Flat:
    """Scale to coprime integer coefficients, the leading one positive."""
    if not polynomial:
        return polynomial
    scale = content(polynomial) * polynomial.lc().sign()
    return polynomial if scale.is_one() else polynomial._lmul_(~scale)


def content(polynomial: Flat) -> Any:
    """Return the positive rational gcd of the coefficients; Sage's method takes ten times as long."""
    if len(values := polynomial.coefficients()) == 1:
        return abs(values[0])
    return QQ((gcd(*[int(a.numerator()) for a in values]), lcm(*[int(a.denominator()) for a in values])))


def flat_factors(polynomial: Flat) -> list[tuple[Flat, int]]:
    """Return the irreducible factors of a nonzero polynomial, up to constants, with their multiplicities."""
    ring, found = polynomial.parent(), []
    if polynomial.number_of_terms() <= 50:
        # Singular's factoring costs as much as ten gcds of such polynomials.
        support = polynomial.exponents(as_ETuples=False)
        if any(lowest := list(map(min, zip(*support)))):
            found = [(variable, k) for variable, k in zip(ring.gens(), lowest) if k]
            polynomial //= prod((variable**k for variable, k in found), start=ring.one())
        if _is_indecomposable(support):
            return [*found, (polynomial, 1)]
        degrees = polynomial.degrees()
        if not any(degrees):
            return found
        if len(support) == 2 and _has_high_degrees(polynomial):
            return [*found, *_factors_of_binomial(polynomial)]
        if 1 in degrees:
            variable = ring.gens()[degrees.index(1)]
            slope = polynomial // variable
            common = slope.gcd(polynomial - slope * variable)
            return [*found, (polynomial // common, 1), *([] if common.is_constant() else flat_factors(common))]
        if sum(degrees) == 2:
            terms = {sum(exponents): a for exponents, a in flat_terms(polynomial)}
            if not (terms.get(1, 0) ** 2 - 4 * terms[0] * terms[2]).is_square():
                return [*found, (polynomial, 1)]
    terms = polynomial.number_of_terms()
    if polynomial.degree() > _QUICK and _has_high_degrees(polynomial):
        if _has_irreducible_section(polynomial):
            return [*found, (polynomial, 1)]
        spend(int(polynomial.degree()) ** 4 // 10)
    spend(600 + terms * (25 + terms // 10) * _words(polynomial))
    with immediate() if terms > _QUICK or polynomial.degree() > _QUICK else nullcontext():
        return found + [(factor, int(k)) for factor, k in polynomial.factor()]


def _factors_of_binomial(polynomial: Flat) -> list[tuple[Flat, int]]:
    """Factor a u^n + b v^n, for coprime monomials u and v that are no common powers, as a polynomial in u/v."""
    ring = polynomial.parent()
    (first, a), (second, b) = flat_terms(polynomial)
    n = gcd(*first, *second)
    u, v = (ring.monomial(*(k // n for k in exponents)) for exponents in (first, second))
    spend(10 * n**2)
    found = []
    for factor, _ in QQ["t"]({n: a, 0: b}).factor():
        terms = [c * u**k * v ** (factor.degree() - k) for k, c in factor.dict().items()]
        found.append((sum(terms), 1))
    return found


def _has_high_degrees(polynomial: Flat) -> bool:
    """Tell whether Singular may take seconds to factor, however few the terms: it lifts in a high degree."""
    degrees = [degree for degree in polynomial.degrees() if degree]
    return len(degrees) > 1 and min(degrees) > _QUICK and not polynomial.is_homogeneous()


def _has_irreducible_section(polynomial: Flat) -> bool:
    """
    Try to prove a polynomial irreducible, by giving values to all of its variables but one.

    If the leading coefficient in that variable is a number, each factor has a positive degree in it, and keeps it.
    """
    ring = polynomial.parent()
    for index, degree in enumerate(polynomial.degrees()):
        if not degree or not flat_coefficient(polynomial, ring.gen(index), degree).is_constant():
            continue
        spend(10 * polynomial.number_of_terms() + 5 * int(degree) ** 2)
        section = [QQ.zero()] * (degree + 1)
        for exponents, a in flat_terms(polynomial):
            others = exponents[:index] + exponents[index + 1 :]
            section[exponents[index]] += a * prod((k + 2) ** e for k, e in enumerate(others))
        if QQ["x"](section).is_irreducible():
            return True
    return False


def _is_indecomposable(support: list[Exponents]) -> bool:
    """
    Try to prove from the Newton polytope that a polynomial is a monomial times an irreducible one.

    That holds for a segment without a lattice point inside, and for a pyramid of height 1.
    """
    if len(support) == 2:
        return gcd(*map(sub, *support)) == 1
    for column in zip(*support):
        low, high = min(column), max(column)
        if high == low + 1 and 1 in (column.count(low), column.count(high)):
            return True
    return False


def flat_resultant(f: Flat, g: Flat, variable: Flat) -> Flat:
    """
    Return the resultant.

    Singular's takes minutes on dense polynomials of modest size, and seconds on sparse ones of high degree. With up to
    two other variables, these are packed into one, and FLINT does the arithmetic.
    """
    ring = f.parent()
    if not f or not g:
        return ring.zero()
    m, n = int(f.degree(variable)), int(g.degree(variable))
    if m == 0 or n == 0:
        return f**n * g**m
    if g.number_of_terms() == 1:
        # The separant of y'^m = f(x, y) is such a monomial.
        spend(100)
        return (-1) ** (m * n) * (g // variable**n) ** m * _power(flat_coefficient(f, variable, 0), n)
    main = ring.gens().index(variable)
    bounds = {i: a * n + b * m + 1 for i, (a, b) in enumerate(zip(f.degrees(), g.degrees())) if i != main and (a or b)}
    is_small = f.number_of_terms() + g.number_of_terms() < 24 and min(m, n) < 10
    if not 1 <= len(bounds) <= 2 or is_small:
        # The number of terms of the result is bounded by its degrees, and by those of the determinant.
        terms = min(prod(bounds.values()), f.number_of_terms() ** n * g.number_of_terms() ** m)
        spend(100 + terms * m * n // 8)
        with immediate() if terms * m * n > _QUICK**2 else nullcontext():
            return f.resultant(g, variable)
    spend(prod(bounds.values()) * m * n * _words(f))
    low, high = min(bounds), max(bounds)
    width = bounds[low] if low != high else 0

    def packed(h: Flat, degree: int) -> list[Any]:
        rows: list[dict[int, Any]] = [{} for _ in range(degree + 1)]
        for exponents, a in (h * h.denominator()).dict().items():
            rows[exponents[main]][exponents[low] + width * exponents[high]] = ZZ(a)
        return [ZZ["x"](row) for row in rows]

    terms = {}
    for k, a in _subresultant(packed(f, m), packed(g, n)).dict().items():
        exponents = [0] * ring.ngens()
        exponents[high], exponents[low] = divmod(k, width) if width else (k, k)
        terms[tuple(exponents)] = a
    return ring(terms) * ~QQ(f.denominator() ** n * g.denominator() ** m)


def _power(base: Flat, exponent: int) -> Flat:
    return _times_power(base.parent().one(), base, exponent)


def _subresultant(a: list[Any], b: list[Any]) -> Any:
    """Collins's algorithm, for lists of coefficients in a domain, lowest first."""
    lead = scale = sign = a[0].parent().one()
    if len(a) < len(b):
        a, b, sign = b, a, sign * (-1) ** ((len(a) - 1) * (len(b) - 1))
    while len(b) > 1:
        gap = len(a) - len(b)
        sign *= (-1) ** ((len(a) - 1) * (len(b) - 1))
        spend(len(a) * (gap + 2) ** 2 * max(c.degree() * (1 + c(1).nbits() // 64) for c in (*a, *b)) // 4)
        for k in range(gap, -1, -1):
            a = [value * b[-1] - (a[-1] * b[i - k] if i >= k else 0) for i, value in enumerate(a[:-1])]
        while a and not a[-1]:
            a.pop()
        if not a:
            return 0 * sign
        divisor = lead * scale**gap
        a, b, lead = b, [value // divisor for value in a], b[-1]
        scale = lead**gap // scale ** (gap - 1) if gap else scale
    return sign * b[0] ** (len(a) - 1) // scale ** (len(a) - 2)
