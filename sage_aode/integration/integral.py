"""
The integral of any element: the strategies, in the order in which they are tried, and the held integral for the rest.

Every result is differentiated and compared with the integrand.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from math import prod

from sage.all import QQ

from ..algebra.names import INNER, W, is_constant
from ..algebra.size import size
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Ball
from ..functions import DILOG, EXP, INTEGRAL, LOG, exp, factorization, principal_log
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import vanishes
from ..functions.rewriting import mean
from ..functions.values import BALLS, Point, is_finite, is_real
from ..runtime.budget import budget
from ..runtime.errors import Pole, UndecidedError
from ..runtime.progress import step
from .hyperexponential import Hyperexponential, hyperexponential, integrate_hyperexponential
from .parallel import integrate_in_parallel
from .rational import Partial, integrate_rational
from .substitutions import substitutions

# How many substitutions and integrations by parts may be nested, and the work for one strategy.
_MAX_DEPTH = 5
_STRATEGY_WORK = 300_000
_LOWER_LIMITS = (0, 1, 2, -1, 3, -2, 4, 5, 7, 10)

Strategy = Callable[[DifferentialField, TowerElement, str, int], Iterator[TowerElement]]


def integrate(field: DifferentialField, f: TowerElement, name: str) -> TowerElement:
    """Return an integral by a variable; f must hold no other variable unless it is found in closed form."""
    value, rest = integrate_partly(field, f, name)
    return value + integral_left(field, rest, name) if rest else value


def integrate_partly(field: DifferentialField, f: TowerElement, name: str) -> Partial:
    """Return the part of an integral that has a closed form, and the integrand of the rest."""
    value, rest = _partly(field, f, name, 0)
    if not vanishes(field, field.derivative(value, name) + rest - f):
        step("dropping an integral whose derivative was not recognized")
        return Partial(number(0), f)
    if any(field.degree(g) and field.depends(g, name) for g in value.below().names()) and value.below().length() > 2:
        # A substitution may leave a sum with roots below that cancels.
        plain = field.canonical(value)
        value = plain if 2 * size(plain) < size(value) else value
    # This is the constant of integration that a table has: in tangents, -cos(x) - 1 is as short as -cos(x).
    return Partial(value - mean(field, value, name), rest)


def integral_left(field: DifferentialField, f: TowerElement, name: str) -> TowerElement:
    """
    Return the integral as a generator, from a small integer at which the integrand is finite, and real if it can be.
    """
    f = min(field.reduced(f), field.canonical(f), key=field.size)
    unit, parts = factorization(f)
    scale = prod((p**k for p, k in parts if not field.involves(p, name)), start=number(unit))
    for g, k in ((p.single_name(), k) for p, k in parts):
        # In tangents, the exponent cos(x) is stored as cos(x) + 1.
        if field.kind(g) == EXP and (offset := mean(field, field.argument(g), name)):
            scale *= exp(field, k * offset)
    integrand = field.substitute(f / scale, {name: variable(W)}, True)
    return scale * field.adjoin(INTEGRAL, variable(name), integrand, number(lower_limit(field, [integrand], {}, W)))


def lower_limit(
    field: DifferentialField, integrands: Sequence[TowerElement], point: Mapping[str, Ball], name: str
) -> int:
    """Return a small integer at which integrands are finite."""

    def fault(limit: int) -> int:
        places = [Point(field, {**point, name: BALLS(limit + QQ((k, 16)))}) for k in (0, 1)]
        values = [place(f) for place in places for f in integrands]
        inner = [places[0].value(g) for g in field.functions(*integrands)]
        return 2 * (not all(map(is_finite, values + inner))) + (not all(map(is_real, values)))

    return min(_LOWER_LIMITS, key=fault) if fault(_LOWER_LIMITS[0]) else _LOWER_LIMITS[0]


def _partly(field: DifferentialField, f: TowerElement, name: str, depth: int) -> Partial:
    given, f = f, field.canonical(f)
    kernels = field.kernels(f, name)
    if kernels in ([], [name]):
        return integrate_rational(field, f, name)
    terms = _terms(field, f, name)
    # With a root in a sum below, each term alone would have poles that the whole has not.
    has_root_below = given.bottom.number_of_terms() > 1 and any(map(field.degree, field.kernels(given.below(), name)))
    has_root_below &= all(is_constant(n) or field.depends(n, name) for n in field.names(given))
    if len(terms) == 1 or has_root_below or any(h is None for _, h in terms):
        # Terms that are not hyperexponential may have an integral only together.
        found = _closed(field, given, name, depth, terms[0][1] if len(terms) == 1 else None)
        if found is not None or len(terms) == 1:
            return Partial(number(0), given) if found is None else Partial(found, number(0))
    parts = [_partly(field, term, name, depth) for term, _ in terms]
    if all(part.rest for part in parts):
        return Partial(number(0), given)
    return Partial(*(field.reduced(sum(column, number(0))) for column in zip(*parts)))


def _terms(field: DifferentialField, f: TowerElement, name: str) -> list[tuple[TowerElement, Hyperexponential | None]]:
    """Split by the monomials in the generators that the denominator holds at most as factors."""
    bottom = f.below()
    names = [g for g in field.kernels(f, name) if g != name and len(bottom.rows(g)) == 1]
    shifts, found = [bottom.degree(g) for g in names], []
    for exponents, part in sorted(f.rows(*names).items()):
        term = prod((variable(g) ** k for g, k in zip(names, exponents)), start=part) / bottom
        h = hyperexponential(field, {g: k - j for g, k, j in zip(names, exponents, shifts) if k != j}, name)
        found.append((term, h if h is not None and field.kernels(term / h.value, name) in ([], [name]) else None))
    return found


def _closed(
    field: DifferentialField, f: TowerElement, name: str, depth: int, h: Hyperexponential | None
) -> TowerElement | None:
    """Return the first integral without a rest that a strategy finds."""
    if h is not None:
        with suppress(UndecidedError):
            r = field.canonical(field.canonical(f) / h.value)
            if (found := integrate_hyperexponential(field, r, h, name)) is not None:
                return found
        if h.exponent or any(k.rational() is None for k in h.powers.values()):
            return None
    strategies: list[Strategy] = [_by_parts, _by_substitution, _in_parallel] if h is None else [_by_substitution]
    for strategy in strategies if depth < _MAX_DEPTH else ():
        before = field.snapshot()
        with suppress(UndecidedError, Pole), budget(_STRATEGY_WORK):
            for found in strategy(field, field.reduced(f), name, depth + 1):
                if vanishes(field, field.derivative(found, name) - f):
                    return found
        field.restore(before)
    return None


def _in_parallel(field: DifferentialField, f: TowerElement, name: str, depth: int) -> Iterator[TowerElement]:
    if (found := integrate_in_parallel(field, field.canonical(f), name)) is not None:
        yield found


def _by_parts(field: DifferentialField, f: TowerElement, name: str, depth: int) -> Iterator[TowerElement]:
    """Lower the degree of a polynomial in a primitive, such as a logarithm."""
    for primitive in reversed(field.kernels(f, name)):
        theta = variable(primitive)
        if primitive == name or field.involves(field.derivative(theta, name), primitive):
            continue
        if field.generators[primitive].kind.is_contiguous:
            continue
        if field.kernels(f, primitive) != [primitive] or f.below().involves(primitive):
            continue
        value = number(0)
        while (degree := f.degree(primitive)) > 0:
            inner, rest = _partly(field, f.leading_coefficient(primitive), name, depth)
            if rest or inner.degree(primitive) > 1 or inner.below().involves(primitive):
                return
            part = inner.coefficient(primitive, 0) * theta**degree + inner.coefficient(primitive, 1) * theta ** (
                degree + 1
            ) / (degree + 1)
            part += _dilogarithms(field, inner, primitive, name) if degree == 1 else 0
            value, f = value + part, field.canonical(f - field.derivative(part, name))
            if f.degree(primitive) >= degree or f.below().involves(primitive):
                return
        last, rest = _partly(field, f, name, depth)
        if not rest:
            yield value + last
        return


def _dilogarithms(field: DifferentialField, inner: TowerElement, primitive: str, name: str) -> TowerElement:
    """Return what turns log(p) log(q) into the integral of log(p) dq/q, for linear p and q."""

    def is_line(g: str) -> bool:
        return field.kind(g) == LOG and field.kernels(u := field.argument(g), name) == [name] and u.degree(name) == 1

    total = number(0)
    for other in filter(is_line, field.kernels(inner, name)) if is_line(primitive) else ():
        p, q, weight = field.argument(primitive), field.argument(other), inner.coefficient(other, 1)
        if other != primitive and not field.involves(weight, name):
            unit = q / q.substitute({name: -p.coefficient(name, 0) / p.coefficient(name, 1)})
            change = (principal_log(field, unit) - variable(other)) * variable(primitive)
            total += weight * (change + field.adjoin(DILOG, 1 - unit))
    return total


def _by_substitution(field: DifferentialField, f: TowerElement, name: str, depth: int) -> Iterator[TowerElement]:
    new = f"u{depth}_"
    for inner, integrand in substitutions(field, f, name):
        value, rest = _partly(field, field.substitute(integrand, {INNER: variable(new)}), new, depth)
        if not rest:
            yield field.substitute(value, {new: inner})
