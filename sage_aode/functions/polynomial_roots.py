"""
Roots of polynomials as elements of a differential field: by radicals where those are short, and else as generators.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import gcd, prod

from sage.all import QQ, QQbar

from ..algebra.factorization import factors
from ..algebra.flat import flat_terms
from ..algebra.names import PI, ROOT
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Polynomial, Scalar
from ..runtime.budget import spend
from .elementary import Radical, looks_negative, real_root, root, sin_and_cos
from .field import DifferentialField
from .special import Algebraic, with_wronskians
from .values import BALLS, Point, agree

# Radicals for algebraic numbers are short up to this degree in a power of the variable.
_SHORT_DEGREE = 2


def coefficients(f: TowerElement, name: str) -> list[TowerElement]:
    """Return the coefficients of a polynomial, the lowest first, in its own tower."""
    return [f.coefficient(name, k) for k in range(f.degree(name) + 1)]


def _monic(field: DifferentialField, a: Sequence[TowerElement]) -> list[TowerElement]:
    return [field.reduced(b / a[-1]) for b in a]


def _shifted(field: DifferentialField, a: Sequence[TowerElement], shift: TowerElement) -> list[TowerElement]:
    """Return the coefficients after a shift of the variable, by Horner's scheme."""
    b = list(a)
    for low in range(len(b) - 1):
        for k in range(len(b) - 2, low - 1, -1):
            b[k] += shift * b[k + 1]
    return list(map(field.reduced, b))


def algebraic_number(field: DifferentialField, value: Scalar) -> TowerElement:
    """Return an element of ``QQbar``."""
    minimal = value.minpoly()
    a = [number(b) for b in minimal.list()]
    if minimal.degree() <= 2 * _SHORT_DEGREE or len(minimal.exponents()) == 2:
        for candidate in radical_roots(field, a, False, False) or ():
            if agree(Point(field)(candidate), BALLS(value)) and _is_isolated(value, minimal):
                return candidate
    return field.adjoin(Algebraic(value), *a[:-1])


def _is_isolated(value: Scalar, minimal: Polynomial) -> bool:
    return sum(agree(BALLS(value), BALLS(other)) for other in minimal.roots(QQbar, multiplicities=False)) == 1


def units(field: DifferentialField, n: int, real: bool) -> list[TowerElement]:
    """Return the roots of unity of an order, or only the real ones; those come first."""
    found = [number(1), number(-1)][: 2 - n % 2]
    for k in range(1, n) if not real else ():
        if 2 * k != n and QQ((k, n)).denominator() in (3, 4, 6, 8, 12):
            sine, cosine = sin_and_cos(field, variable(PI) * QQ((2 * k, n)))
            found.append(cosine + root(field, number(-1), 2) * sine)
        elif 2 * k != n:
            value = QQbar.zeta(n) ** k
            found.append(field.adjoin(Algebraic(value), *map(number, value.minpoly().list()[:-1])))
    return found


def radical_roots(
    field: DifferentialField, a: Sequence[TowerElement], real: bool, long: bool
) -> list[TowerElement] | None:
    """
    Return the roots of the polynomial with these coefficients by radicals, or None.

    It must have degree 2 in a power, or be a Chebyshev polynomial, after a shift; with ``long``, degree 4 will do.
    With ``real``, those are left out that only put a complex root of unity before a radical.
    """
    a, degree = _monic(field, a), len(a) - 1
    if degree == 1:
        return [-a[0]]
    if not a[0]:
        rest = radical_roots(field, a[1:], real, long)
        return rest and list(dict.fromkeys([a[0], *rest]))
    if (step := gcd(*(k for k, b in enumerate(a) if b))) > 1:
        powers = radical_roots(field, a[::step], real, long)
        return powers and [
            r * unit for b in powers for r in [root(field, b, step)] for unit in units(field, step, real)
        ]
    if a[-2]:
        shift = -a[-2] / degree
        found = radical_roots(field, _shifted(field, a, shift), real, long)
        return found and [field.reduced(value + shift) for value in found]
    if not long:
        return None
    p = -a[-3] / degree
    chebyshev = _dickson(p, degree)
    if p and degree != 4 and not any(field.reduced(b - c) for b, c in zip(a[1:], chebyshev[1:])):
        # The polynomial takes w + p/w to w^n + (p/w)^n; for n = 3 this is Cardano's formula.
        half = (chebyshev[0] - a[0]) / 2
        w = root(field, half + root(field, half**2 - p**degree, 2), degree)
        return [w * unit + p / (w * unit) for unit in units(field, degree, real)]
    return _quartic(field, *a[:3]) if degree == 4 else None


def _dickson(p: TowerElement, degree: int) -> list[TowerElement]:
    t = variable(ROOT)
    before, value = number(2), t
    for _ in range(degree - 1):
        before, value = value, t * value - p * before
    return coefficients(value, ROOT)


def _resolvent(r: TowerElement, q: TowerElement, p: TowerElement) -> list[TowerElement]:
    """Return the cubic for s^2, where t^4 + p t^2 + q t + r has a factor t^2 + s t + ..."""
    return [-(q**2), p**2 - 4 * r, 2 * p, number(1)]


def _linear_roots(field: DifferentialField, a: Sequence[TowerElement]) -> list[TowerElement]:
    value = field.reduced(reduce(lambda total, b: total * variable(ROOT) + b, reversed(a)))
    return [-f.coefficient(ROOT, 0) / f.coefficient(ROOT, 1) for f, _ in factors(value, ROOT) if f.degree(ROOT) == 1]


def _quartic(field: DifferentialField, r: TowerElement, q: TowerElement, p: TowerElement) -> list[TowerElement] | None:
    """Euler's formula."""
    squares = _linear_roots(field, _resolvent(r, q, p)) or radical_roots(field, _resolvent(r, q, p), True, True)
    if not squares:
        return None
    first = root(field, squares[0], 2)
    seconds = [(s, root(field, -squares[0] - 2 * p - 2 * q / s, 2)) for s in (first, -first)]
    return [(s + sign * second) / 2 for s, second in seconds for sign in (1, -1)]


def all_roots(field: DifferentialField, a: Sequence[TowerElement]) -> list[TowerElement]:
    """Return the roots of an irreducible polynomial. One that has no formula and is no number stands for them all."""
    a = _monic(field, a)
    if (found := radical_roots(field, a, False, False)) is not None:
        return found
    values = [exact_number(field, b) for b in a]
    if any(value is None for value in values):
        return [field.adjoin(Algebraic(), *a[:-1])]
    spend(len(a) ** 3 * 100)
    numbers = (QQ if all(b.rational() is not None for b in a) else QQbar)["z"](values).roots(
        QQbar, multiplicities=False
    )
    numbers.sort(key=lambda z: (not BALLS(z).imag().contains_zero(), -float(z.real()), -float(z.imag())))
    return [field.adjoin(Algebraic(z), *a[:-1]) for z in numbers]


def exact_number(field: DifferentialField, f: TowerElement) -> Scalar | None:
    """Return an element in ``QQbar``, if it is made of algebraic numbers."""
    values = {}
    for name in f.names():
        kind = field.kind(name)
        if isinstance(kind, Radical) and (radicand := exact_number(field, field.argument(name))) is not None:
            values[name] = radicand ** QQ((1, kind.order))
        elif isinstance(kind, Algebraic) and kind.value is not None:
            values[name] = kind.value
        else:
            return None
    point = [values.get(name, QQbar.zero()) for name in f.field.ring.variable_names()]
    top, bottom = (
        sum(a * prod(v**k for v, k in zip(point, e) if k) for e, a in flat_terms(p)) for p in (f.top, f.bottom)
    )
    return QQbar(top) / QQbar(bottom)


def vanishes(field: DifferentialField, f: TowerElement) -> bool:
    """
    Try to prove that an element is zero: by the relations, the Wronskians, or the relations among its algebraic
    numbers.
    """
    f = with_wronskians(field, field.reduced(f).cleared()).cleared()
    numbers = [
        name for name in f.names() if field.degree(name) and not field.names(variable(name)) - field.generators.keys()
    ]
    if not f or not numbers or (len(numbers) == 1 and isinstance(field.kind(numbers[0]), Algebraic)):
        return not f
    parts = f.rows(*sorted(f.names() - set(numbers))).values()
    if not all(Point(field)(part).contains_zero() for part in parts):
        return False
    spend(len(parts) * prod(map(field.degree, numbers)) ** 3 * 10)
    return all((value := exact_number(field, part)) is not None and value.is_zero() for part in parts)


def real_factors(field: DifferentialField, a: Sequence[TowerElement]) -> list[list[TowerElement]] | None:
    """
    Split a squarefree polynomial into monic factors of degree 1 and 2 by short radicals, or return None.

    The factors are real if the polynomial is, with its parameters positive.
    """
    a, degree = _monic(field, a), len(a) - 1
    if degree <= 2:
        return [a]
    if a[-2]:
        shift = -a[-2] / degree
        found = real_factors(field, _shifted(field, a, shift))
        if found is not None:
            return [_shifted(field, factor, -shift) for factor in found]
        return None
    step, one = gcd(*(k for k, b in enumerate(a) if b)), number(1)
    if step == degree:
        return _binomial_factors(field, -a[0], degree)
    if 2 * step == degree:
        difference, is_complex = real_root(field, a[step] ** 2 / 4 - a[0])
        if not is_complex:
            parts = [real_factors(field, [a[step] / 2 + s * difference, *[0 * one] * (step - 1), one]) for s in (-1, 1)]
            return None if parts[0] is None or parts[1] is None else parts[0] + parts[1]
        if degree == 4:
            size = root(field, a[0], 2)
            return [[size, sign * root(field, 2 * size - a[2], 2), one] for sign in (1, -1)]
    for square in _linear_roots(field, _resolvent(*a[:3])) if degree == 4 and a[1] else ():
        s, is_complex = real_root(field, square)
        if not is_complex:
            return [[field.canonical((a[2] + square - a[1] / t) / 2), t, one] for t in (s, -s)]
    return None


def _binomial_factors(field: DifferentialField, value: TowerElement, n: int) -> list[list[TowerElement]] | None:
    is_negative = n % 2 == 0 and looks_negative(field, value)
    size, one, found = root(field, -value if is_negative else value, n), number(1), []
    for k in range(is_negative, n + 1, 2):
        if k % n == 0:
            found.append([size * (1 if k else -1), one])
            continue
        twice = algebraic_number(field, QQbar.zeta(2 * n) ** k + QQbar.zeta(2 * n) ** -k)
        if any(isinstance(field.kind(name), Algebraic) for name in twice.names()):
            return None
        found.append([field.reduced(size**2), field.reduced(-twice * size), one])
    return found
