"""Multivariate polynomials over QQ, addressed by the names of their variables."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from sage.all import QQ, ZZ, PolynomialRing

from ..interrupts import immediate
from .types import Flat


@lru_cache(maxsize=1024)
def flat_ring(names: tuple[str, ...]) -> Any:
    """Return Singular's lexicographic ring over QQ, which needs at least one variable."""
    names = names or ("unused_",)
    return PolynomialRing(QQ, len(names), names, order="lex")


def used_names(polynomial: Flat) -> set[str]:
    """Return the names of the variables that occur."""
    if not polynomial:
        return set()
    return {name for name, degree in zip(polynomial.parent().variable_names(), polynomial.degrees()) if degree}


def move(polynomial: Flat, ring: Any, renaming: dict[str, str] | None = None) -> Flat:
    """Copy a polynomial to another ring by name; Sage's conversion may go by position."""
    if polynomial.parent() is ring and not renaming:
        return polynomial
    if polynomial.is_constant():
        return ring(polynomial.constant_coefficient())
    source = polynomial.parent().variable_names()
    position = {(renaming or {}).get(name, name): source.index(name) for name in used_names(polynomial)}
    target = ring.variable_names()
    if not position.keys() <= set(target):
        raise ValueError(f"{sorted(position.keys() - set(target))} are not variables of the field")
    picks = [position.get(name, -1) for name in target]
    terms = {}
    for exponents, coefficient in zip(polynomial.exponents(as_ETuples=False), polynomial.coefficients()):
        padded = (*exponents, 0)
        terms[tuple([padded[i] for i in picks])] = coefficient
    return ring(terms)


def split(polynomial: Flat, names: Sequence[str], ring: Any) -> dict[tuple[int, ...], Flat]:
    """Collect by powers of ``names``; the coefficients are put in ``ring``."""
    source = polynomial.parent().variable_names()
    outer = [source.index(name) if name in source else -1 for name in names]
    inner = [source.index(name) if name in source and name not in names else -1 for name in ring.variable_names()]
    groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
    for exponents, coefficient in zip(polynomial.exponents(as_ETuples=False), polynomial.coefficients()):
        padded = (*exponents, 0)
        groups.setdefault(tuple([padded[i] for i in outer]), {})[tuple([padded[i] for i in inner])] = coefficient
    return {key: ring(terms) for key, terms in groups.items()}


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
        scale *= denominator ** (previous - exponent)
        if value:
            value *= numerator ** (previous - exponent)
        value += homogeneous_value(rows[exponent], rest) * scale
        previous = exponent
    return value * numerator**previous


def integral_primitive(polynomial: Flat) -> Flat:
    """Scale to coprime integer coefficients, the leading one positive."""
    if not polynomial:
        return polynomial
    polynomial *= 1 / polynomial.lc()
    return polynomial * polynomial.denominator()


def flat_resultant(f: Flat, g: Flat, variable: Flat) -> Flat:
    """
    Return the resultant.

    Singular's takes minutes on dense polynomials of modest size. With up to two other
    variables, these are packed into one, and FLINT does the arithmetic.
    """
    ring = f.parent()
    if not f or not g:
        return ring.zero()
    m, n = int(f.degree(variable)), int(g.degree(variable))
    if m == 0 or n == 0:
        return f**n * g**m
    main = ring.gens().index(variable)
    bounds = {i: a * n + b * m + 1 for i, (a, b) in enumerate(zip(f.degrees(), g.degrees())) if i != main and (a or b)}
    if not 1 <= len(bounds) <= 2 or f.number_of_terms() + g.number_of_terms() < 24:
        with immediate():
            return f.resultant(g, variable)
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


def _subresultant(a: list[Any], b: list[Any]) -> Any:
    """Collins's algorithm, for lists of coefficients in a domain, lowest first."""
    lead = scale = sign = a[0].parent().one()
    if len(a) < len(b):
        a, b, sign = b, a, sign * (-1) ** ((len(a) - 1) * (len(b) - 1))
    while len(b) > 1:
        gap = len(a) - len(b)
        sign *= (-1) ** ((len(a) - 1) * (len(b) - 1))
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
