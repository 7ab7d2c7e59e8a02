"""
Solving an equation for a variable, by radicals and by the inverses of the elementary functions.

A rational function is split by functional decomposition. By Ritt's theorem the components of a polynomial that radicals
invert are powers, Chebyshev polynomials and those of degree at most 4, between linear maps; here Moebius maps may stand
in their place. A root that is squared away brings in the solutions of its other branch, so a caller verifies what it
keeps.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from itertools import product
from math import prod
from typing import Optional

from ..algebra.decomposition import decompose, degree_of, totally_ramified
from ..algebra.factorization import resultant
from ..algebra.names import INNER, PI, is_internal
from ..algebra.tower import TowerElement, number, variable
from . import (
    ARCCOS,
    ARCSIN,
    ARCSINH,
    ARCTAN,
    EXP,
    LAMBERT,
    LOG,
    TAN,
    TANH,
    Radical,
    arctan,
    exp,
    factorization,
    is_number,
    log,
    never_vanishes,
    root,
    sin_and_cos,
    tan,
)
from .field import DifferentialField, Infinite
from .polynomial_roots import coefficients, radical_roots
from .rewriting import circle, expressed_in

Values = Optional[list[TowerElement]]

_MAX_BRANCHES = 64
_MAX_DEPTH = 6
# Beyond this degree a sum of logarithms is shorter than the product of powers.
MAX_PRODUCT_DEGREE = 60


class Isolation:
    """
    Solves for a variable. With ``long``, the formulas of Cardano and Euler are used.

    With ``every``, all branches come; else those are left out that a complex unit or a reflection of an angle gives.
    """

    def __init__(self, field: DifferentialField, name: str, long: bool = False, every: bool = False) -> None:
        self.field, self.name, self.long, self.every = field, name, long, every

    def __call__(self, f: TowerElement, depth: int = 0) -> Values:
        """Return the solutions of f = 0, or None if some have no formula."""
        field, f = self.field, self.field.reduced(f).cleared()
        if not f or depth > _MAX_DEPTH:
            return None
        if (value := linear_value(field, f, self.name)) is not None:
            return [value]
        parts = [p for p, _ in factorization(f)[1] if field.involves(p, self.name) and not never_vanishes(field, p)]
        return _union(self._irreducible(p, depth + 1) for p in parts)

    def _irreducible(self, p: TowerElement, depth: int) -> Values:
        field, kernels = self.field, self.field.kernels(p, self.name)
        if len(kernels) > 1:
            simpler = self._without_root(p, kernels) or self._inverted_sum(p, kernels) or self._logarithm(p, kernels)
            return None if simpler is None else self(simpler, depth)
        (kernel,) = kernels
        if kernel == self.name:
            return self.roots(p, kernel)
        if field.kind(kernel) == TAN:
            inner = self._angles(p, kernel)
        else:
            inner = (values := self.roots(p, kernel) or None) and _union(self._preimages(kernel, v) for v in values)
        return inner and _union(self(field.argument(kernel) - value, depth) for value in inner)

    def _preimages(self, kernel: str, value: TowerElement) -> Values:
        """Return the arguments at which a generator has a value."""
        field, kind = self.field, self.field.kind(kernel)
        if kind == EXP:
            return [log(field, value)] if value else []
        if isinstance(kind, Radical):
            return [field.reduced(value**kind.order)]
        if kind == TANH:
            return [log(field, (1 + value) / (1 - value)) / 2] if field.reduced(1 - value**2) else []
        if kind in (ARCSIN, ARCCOS):
            # Half a turn further, the other branches have the opposite argument.
            wave = sin_and_cos(field, value)[kind == ARCCOS]
            return [wave, -wave][: 1 + (self.every and is_number(field, value))]
        if kind in (LOG, LAMBERT, ARCSINH):
            e = exp(field, value)
            return [e if kind == LOG else value * e if kind == LAMBERT else (e - 1 / e) / 2]
        with suppress(Infinite):
            return [tan(field, value)] if kind == ARCTAN else None
        return []

    def _angles(self, p: TowerElement, kernel: str) -> Values:
        """Solve a polynomial in a tangent for the angle: by the sine, cosine or tangent of twice that, if it can be."""
        field, t, pi = self.field, variable(kernel), variable(PI)
        sine, cosine = circle(kernel)
        if p.degree(kernel) % 2 == 0:
            for kind, inner in ((ARCSIN, sine), (ARCCOS, cosine), (ARCTAN, sine / cosine)):
                scale = (1 + (1 if kind != ARCTAN else -1) * t**2) ** (p.degree(kernel) // 2)
                outer = expressed_in(field, p / scale, kernel, inner)
                if outer is not None and (values := self.roots(outer.cleared(), INNER)) is not None:
                    angles = [self._arccos(value) if kind == ARCCOS else kind.apply(field, value) for value in values]
                    others = [pi - a if kind == ARCSIN else -a if kind == ARCCOS else a + pi for a in angles]
                    return [angle / 2 for angle in angles + others * self.every]
        values = self.roots(p, kernel)
        return values and [arctan(field, value) for value in values]

    def _arccos(self, value: TowerElement) -> TowerElement:
        """Take the sine or the cosine of half the angle, if that needs no root of a function."""
        field = self.field
        for kind, square in ((ARCSIN, (1 - value) / 2), (ARCCOS, (1 + value) / 2)):
            if field.is_constant(square):
                break
            parts = factorization(field.reduced(square))[1]
            if all(k % 2 == 0 or field.is_constant(p) or never_vanishes(field, p) for p, k in parts):
                return 2 * kind.apply(field, root(field, square, 2))
        return ARCCOS.apply(field, value)

    def _without_root(self, p: TowerElement, kernels: list[str]) -> TowerElement | None:
        roots = [name for name in kernels if self.field.degree(name)]
        if not roots or any(self.field.depends(name, roots[-1]) for name in kernels if name != roots[-1]):
            return None
        return resultant(p, self.field.modulus(roots[-1]), roots[-1])

    def _logarithm(self, p: TowerElement, kernels: list[str]) -> TowerElement | None:
        """Take logarithms, if there are just two terms in the exponentials."""
        field, names = self.field, [name for name in kernels if self.field.kind(name) == EXP]
        parts = p.rows(*names) if names else {}
        if len(parts) != 2:
            return None
        (first, a), (second, b) = parts.items()
        exponent = sum(((i - j) * field.argument(name) for name, i, j in zip(names, first, second)), number(0))
        return exponent - log(field, -b / a)

    def _inverted_sum(self, p: TowerElement, kernels: list[str]) -> TowerElement | None:
        """Apply the exponential, the tangent or Lambert's function to a sum of logarithms or of inverse tangents."""
        field, names = self.field, [name for name in kernels if self.field.kind(name) in (LOG, ARCTAN)]
        if not names or len({field.kind(name) for name in names}) > 1 or max(map(sum, p.rows(*names))) > 1:
            return None
        p = p / p.coefficient(names[0], 1)
        ratios = [k for name in names if (k := field.canonical(p.coefficient(name, 1)).rational()) is not None]
        if len(ratios) < len(names):
            return None
        unit = reduce(lambda a, b: a.gcd(b), ratios)
        weights = {name: int(ratio / unit) for name, ratio in zip(names, ratios)}
        total = sum((k * variable(name) for name, k in weights.items()), number(0))
        rest = field.canonical(p / unit - total)
        if sum(abs(k) * max(field.argument(name).top.degree(), 1) for name, k in weights.items()) > MAX_PRODUCT_DEGREE:
            return None
        if not field.involves(rest, self.name):
            if field.kind(names[0]) == ARCTAN:
                return tan(field, total) + tan(field, rest)
            return prod((field.argument(name) ** k for name, k in weights.items()), start=number(1)) - exp(field, -rest)
        # If the sum is k (S + log S) plus a constant, then S is the quotient of two derivatives.
        slope = field.derivative(rest, self.name)
        level = field.canonical(slope / field.derivative(total, self.name))
        if field.kind(names[0]) != LOG or not field.involves(level, self.name):
            return None
        k = field.canonical(slope / field.derivative(level, self.name))
        offset = field.canonical((total + rest) / k - level - log(field, level))
        return (
            None
            if field.involves(k, self.name) or field.involves(offset, self.name)
            else level - LAMBERT.apply(field, exp(field, -offset))
        )

    def roots(self, p: TowerElement, name: str) -> Values:
        """Return the roots of a polynomial by radicals."""
        found = radical_roots(self.field, coefficients(p, name), not self.every, False)
        if found is None and (pencil := _pencil(p, name)) is not None:
            found = self.inverse(pencil[0], name, pencil[1])
        return (
            radical_roots(self.field, coefficients(p, name), not self.every, True)
            if found is None and self.long
            else found
        )

    def inverse(self, f: TowerElement, name: str, value: TowerElement) -> Values:
        """Return the solutions of f = value, for a rational function with constant coefficients."""
        found: Values = [value]
        components: list[TowerElement] = []
        for component in decompose(f, name):
            # One root of a high order is shorter than nested ones.
            whole = components[-1].substitute({name: component}) if components else None
            if whole is not None and len(totally_ramified(whole, name)) == 2:
                components[-1] = whole
            else:
                components.append(component)
        for component in components:
            found = found and _union(self._inverse_of_component(component, name, v) for v in found)
        return found

    def _inverse_of_component(self, f: TowerElement, name: str, value: TowerElement) -> Values:
        field, t = self.field, variable(name)
        points = totally_ramified(f, name) if degree_of(f, name) > 2 else []
        changes = [t]
        if points:
            # This Moebius map takes infinity and zero to the points of total ramification.
            far, near = points[0], points[1] if len(points) > 1 else None
            changes.insert(
                0, t + (near or 0) if far is None else far + 1 / t if near is None else (far * t - near) / (t - 1)
            )
        for long, change in product(dict.fromkeys((False, self.long)), dict.fromkeys(changes)):
            moved = f.substitute({name: change})
            a = coefficients(field.reduced(moved.cleared() - value * moved.below()).cleared(), name)
            if (found := radical_roots(field, a, not self.every, long)) is not None:
                return [field.substitute(change, {name: v}) for v in found]
        return None


def _union(parts: Iterable[Values]) -> Values:
    found: list[TowerElement] = []
    for part in parts:
        if part is None or len(found) > _MAX_BRANCHES:
            return None
        found += [value for value in part if value not in found]
    return found


def _pencil(p: TowerElement, name: str) -> tuple[TowerElement, TowerElement] | None:
    """Write p = 0 as f = value, where f is a rational function of the variable and of parameters alone."""
    others = sorted(other for other in p.names() - {name} if is_internal(other))
    rows = list(p.rows(*others).values()) if others else []
    first = max(rows, key=lambda row: row.degree(name), default=None)
    second = next((row for row in rows if first is not None and (row / first).involves(name)), None)
    if first is None or second is None:
        return None
    second -= first * second.coefficient(name, first.degree(name)) / first.leading_coefficient(name)
    a = p.coefficient(name, first.degree(name)) / first.leading_coefficient(name)
    b = (p - a * first) / second
    return None if b.involves(name) else ((first / second).trimmed(), -b / a)


def linear_value(field: DifferentialField, f: TowerElement, name: str) -> TowerElement | None:
    """Return the root of an equation that has degree 1 in a variable."""
    if field.kernels(f.cleared(), name) != [name] or f.degree(name) != 1:
        return None
    return field.reduced(-f.cleared().coefficient(name, 0) / f.cleared().coefficient(name, 1))


def without_roots(field: DifferentialField, f: TowerElement, *names: str) -> TowerElement:
    """
    Return the norm of a polynomial, free of the algebraic generators that hold these names; without names, of all.
    """
    f = field.reduced(f).cleared()
    while roots := [g for g in field.by_age(f.names()) if field.degree(g) and (not names or field.depends(g, *names))]:
        f = field.reduced(resultant(f, field.modulus(roots[-1]), roots[-1])).cleared()
    return f
