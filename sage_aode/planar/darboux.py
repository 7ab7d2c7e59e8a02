"""
Integrating factors of y' = P/Q in any differential field.

Darboux's are products of powers of invariant curves and of exponentials; the exponents solve a linear system (Prelle
and Singer). Here the curves are those that the equation shows, and a function of x or of y alone may be a further
factor. The reciprocal of an integrating factor solves a linear equation, so it can also be sought as a polynomial.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from ..algebra.decomposition import degree_of
from ..algebra.monomials import box
from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, number, variable
from ..functions import TAN, exp, factorization, log
from ..functions.ansatz import Unknown, algebraic_monomials, constant_relations, solve_ansatz
from ..functions.field import DifferentialField
from ..functions.values import is_outside_span
from ..integration.integral import integrate

# How far the degrees of the reciprocal may exceed those of the equation, the order of its poles, and its number of
# terms.
_EXCESS, _POLE_ORDER, _MAX_MONOMIALS = 3, 3, 700
# Invariance is not tested modulo the relation of a radical; factors with one are taken if they have this few terms.
_FEW_TERMS = 6


def _evident_curves(field: DifferentialField, slope: TowerElement) -> list[TowerElement]:
    """
    Return the invariant ones among the factors of the slope, of its derivatives, and of the arguments of its functions.
    """
    functions = field.functions(slope)
    sources = [slope, field.derivative(slope, Y).cleared(), variable(X) * variable(Y)]
    sources += [a for g in functions for a in (variable(g), field.argument(g), slope.derivative(g).cleared())]
    sources += [1 + variable(g) ** 2 for g in functions if field.kind(g) == TAN]
    found = []
    for p in dict.fromkeys(p for source in sources if source for p, _ in factorization(source)[1]):
        if not field.is_constant(p) and not field.degree(p.single_name()):
            cofactor = field.along(p, {X: slope.below(), Y: slope.cleared()}).cleared() / p
            is_small = any(map(field.degree, p.names())) and p.length() <= _FEW_TERMS
            is_argument = any(
                (field.argument(g) / p).length() < field.argument(g).length() + p.length() for g in functions
            )
            if cofactor.bottom.is_one() or is_small or is_argument:
                found.append(p)
    return found


def exact_factor(field: DifferentialField, slope: TowerElement) -> tuple[TowerElement, str] | None:
    """As :func:`darboux_factor`, if the equation is exact but for the powers of 1 + t^2 that sines have brought in."""
    tangents = [g for g in slope.names() if field.kind(g) == TAN]
    scale = prod(((1 + variable(g) ** 2) ** ((degree_of(slope, g) + 1) // 2) for g in tangents), start=number(1))
    p, q = slope.cleared() / scale, slope.below() / scale
    return None if field.reduced(field.derivative(q, X) + field.derivative(p, Y)) else (q, Y)


def darboux_factor(
    field: DifferentialField, slope: TowerElement, curves: Sequence[TowerElement] = ()
) -> tuple[TowerElement, str] | None:
    """Return an integrating factor of dy - slope dx, and the variable by which to integrate first; or None."""
    rates = {X: number(1), Y: slope}
    curves = list(dict.fromkeys([*curves, *_evident_curves(field, slope)]))
    cofactors = [field.along(p, rates) / p for p in curves]
    divergence = field.along(slope.below(), rates) / slope.below() + field.derivative(slope, Y)
    for free, other, speed in ((X, Y, number(1)), (Y, X, slope)):
        chosen = [k for k, p in enumerate(curves) if field.involves(p, other)]
        terms = [*(cofactors[k] for k in chosen), divergence]
        if is_outside_span(field, [speed, *terms], other):
            continue
        values = [field.derivative(a / speed, other) for a in terms]
        for *exponents, last in constant_relations(field, values, X, Y)[-1:]:
            if last:
                total = sum((n * cofactors[k] for n, k in zip(exponents, chosen)), divergence)
                if field.involves(rest := field.canonical(total / speed), other):
                    continue
                exponent = sum(
                    (n * log(field, curves[k], True) for n, k in zip(exponents, chosen) if n),
                    -integrate(field, rest, free),
                )
                return field.reduced(exp(field, exponent) * slope.below()), other
    return None


def inverse_factors(field: DifferentialField, slope: TowerElement) -> list[TowerElement]:
    """Return up to two independent V for which (Q dy - P dx)/V is closed. An empty list proves nothing."""
    p, q = slope.cleared(), slope.below()
    functions = field.functions(slope)
    names = [X, Y, *(g for g in functions if not field.degree(g))]
    lines = [
        a
        for part, name in ((q, Y), (p, X))
        for a, _ in factorization(part)[1]
        if not field.involves(a, name) and not field.is_constant(a)
    ]
    rates, divergence = {X: q, Y: p}, field.derivative(q, X) + field.derivative(p, Y)
    speeds = {(name,): field.along(variable(name), rates) for name in names}
    for order in (0, _POLE_ORDER if not functions else 1)[: 1 + bool(lines)]:
        bottom = prod(lines, start=number(1)) ** order
        degrees = [
            max(p.degree(n), q.degree(n)) + bottom.degree(n) + (_EXCESS if not functions else 1 + (n in (X, Y)))
            for n in names
        ]
        factors_ = [m / bottom for m in algebraic_monomials(field, functions)]
        exponents = box(degrees)[: _MAX_MONOMIALS // len(factors_)]
        unknowns = [
            Unknown(
                {(): field.along(m, rates) - divergence * m, **{key: a * m for key, a in speeds.items()}}, exponents
            )
            for m in factors_
        ]
        found = [
            sum((a * m for a, m in zip(parts, factors_)), number(0))
            for parts in solve_ansatz(field, unknowns, names, 2)
        ]
        if found:
            return found
    return []
