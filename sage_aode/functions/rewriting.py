"""Writing an element as a function of a function: of a power, or of a sine, cosine or tangent."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from ..algebra.decomposition import left_component
from ..algebra.names import INNER
from ..algebra.tower import TowerElement, number, variable
from ..runtime.budget import remembered
from .families.trigonometric import TAN
from .field import DifferentialField


def power_step(field: DifferentialField, values: Sequence[TowerElement], name: str) -> int:
    """Return the greatest k for which all values are functions of the k-th power of a variable; 0 if it is absent."""
    step = 0
    for f in values:
        if f.involves(name):
            step = gcd(step, *(k for part in (f, f.below()) for (k,) in part.rows(name)))
        for other in field.kernels(f, name):
            # Once it is 1 it stays so, and nested functions would be walked again and again.
            if other != name and step != 1:
                step = gcd(step, power_step(field, field.generators[other].arguments, name))
    return step


def expressed_in(field: DifferentialField, f: TowerElement, name: str, inner: TowerElement) -> TowerElement | None:
    """
    Return g with f = g(inner), where ``inner`` is a rational function of a variable or a generator.

    The variable of g is INNER. Generators are rewritten just as they are written, so their branches stay.
    """
    images = {}
    for other in field.kernels(f, name):
        if other != name:
            kind, arguments = field.generators[other]
            moved = [expressed_in(field, a, name, inner) for a in arguments]
            if any(a is None for a in moved):
                return None
            images[other] = field.adjoin(kind, *(a for a in moved if a is not None))
    outer = left_component(f.trimmed(*inner.names()), inner, name) if f.involves(name) else f
    return None if outer is None else outer.substitute({name: variable(INNER), **images}).trimmed()


def circle(name: str, sign: int = 1) -> tuple[TowerElement, TowerElement]:
    """Return the sine and the cosine of twice the angle of a tangent; for the sign -1, the hyperbolic ones."""
    t = variable(name)
    return 2 * t / (1 + sign * t**2), (1 - sign * t**2) / (1 + sign * t**2)


def harmonics(f: TowerElement, name: str, sign: int = 1) -> list[tuple[TowerElement, TowerElement]] | None:
    """
    Return the coefficients of cos(2 k u) and sin(2 k u), from k = 0, in a function of the tangent of u.

    None means that it is no polynomial in those.
    """
    t = variable(name)
    norm, order = 1 + sign * t**2, f.below().degree(name) // 2
    top = f * norm**order
    if top.below().involves(name) or top.degree(name) > 2 * order:
        return None
    found = []
    for k in range(order, 0, -1):
        # Modulo the norm, the numerators of the cosine and the sine are 2^(2k - 1) and t times that.
        rows = [(j, row * (-sign) ** (j // 2)) for (j,), row in top.rows(name).items()]
        scale = top.below() * 2 ** (2 * k - 1)
        a, b = (sum((row for j, row in rows if j % 2 == parity), number(0)) / scale for parity in (0, 1))
        cosine, sine = _multiple_angle((name, sign, k))
        found.append((a, b))
        top = (top - a * cosine - b * sine) / norm
    return [(top, number(0)), *found[::-1]]


@remembered
def _multiple_angle(given: tuple[str, int, int]) -> tuple[TowerElement, TowerElement]:
    """Return the numerators of cos(2 k u) and sin(2 k u), given the name of the tangent of u, its sign, and k."""
    (name, sign, k), t = given, variable(given[0])
    if k == 1:
        return 1 - sign * t**2, 2 * t
    (a, b), (cosine, sine) = (_multiple_angle((name, sign, j)) for j in (1, k - 1))
    return cosine * a - sign * sine * b, sine * a + cosine * b


def mean(field: DifferentialField, f: TowerElement, *names: str) -> TowerElement:
    """Return the term that is free of some variables once f is written in sines and cosines; 0 if it has none."""
    kernels = field.kernels(f, *names)
    tangents = [g for g in kernels if field.kind(g) == TAN]
    others = [g for g in kernels if g not in tangents]
    if not tangents or f.below().involves(*others):
        return number(0)
    f = f.substitute(dict.fromkeys(others, number(0)))
    for tangent in tangents:
        f = waves[0][0] if (waves := harmonics(f, tangent)) else number(0)
    return f
