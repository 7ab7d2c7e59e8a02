"""A particular solution of a linear equation with a right-hand side, in a differential field."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from math import prod
from typing import Any

from ..algebra.linear_ode import rational_solutions
from ..algebra.matrices import minors
from ..algebra.names import X, is_constant
from ..algebra.size import size
from ..algebra.tower import TowerElement, number, variable
from ..functions import TAN, exp, factorization, with_wronskians
from ..functions.field import DifferentialField, Kind
from ..functions.polynomial_roots import vanishes
from ..functions.rewriting import harmonics
from ..functions.view import View
from ..integration.integral import integrate
from ..integration.parallel import solve_in_field
from ..runtime.budget import OutOfWork, budget
from .higher_order import hypergeometric_solution

_ANSATZ_WORK = 400_000


def _kinds(field: DifferentialField, *values: TowerElement) -> list[Kind]:
    """Return the kinds of the functions that occur, also inside others."""
    return [field.generators[name].kind for name in field.functions(*values)]


def applied(field: DifferentialField, operator: Sequence[TowerElement], f: TowerElement) -> TowerElement:
    """Return an operator at a function."""
    derivatives = accumulate(operator[1:], lambda g, _: field.derivative(g, X), initial=f)
    return field.reduced(sum((a * g for a, g in zip(operator, derivatives)), number(0)))


def particular_solution(
    field: DifferentialField,
    operator: Sequence[TowerElement],
    basis: Sequence[TowerElement],
    side: TowerElement,
    up_to_factor: bool = False,
) -> TowerElement:
    """
    Return a short solution for a monic operator with this basis: by undetermined coefficients, or by variation of
    parameters.

    With ``up_to_factor``, the right-hand side may come out multiplied by a constant.
    """
    found = None
    with suppress(OutOfWork), budget(_ANSATZ_WORK):
        found = undetermined_coefficients(field, operator, side)
    slopes = [slope for f in basis if (slope := field.derivative(f, X))] if found is None and not operator[0] else basis
    if 0 < len(slopes) < len(basis):
        # Without y itself, one integral follows another; variation of parameters would have to integrate by parts.
        found = integrate(field, particular_solution(field, operator[1:], slopes, side, up_to_factor), X)
    if found is None and len(basis) > 2 and any(kind.is_contiguous for kind in _kinds(field, *basis)):
        # Variation of parameters would leave integrals of products of the basis.
        found = _by_series(field, operator, side)
    if found is None:
        found = _variation_of_parameters(field, operator, basis, side, up_to_factor)
    return without_homogeneous_terms(field, found, basis)


def undetermined_coefficients(
    field: DifferentialField, operator: Sequence[TowerElement], side: TowerElement
) -> TowerElement | None:
    """Look for a solution among the functions that the equation holds."""
    if not field.functions(side, *operator):
        view = View(field, side, *operator)
        *lifted, right = view.lift_all([*operator, side], X)
        return next((view.lower(y / number(w)) for y, (w,) in rational_solutions(lifted, [right], X) if w), None)
    if len(operator) > 2 and all(kind.is_monomial for kind in _kinds(field, side)):
        return solve_in_field(field, operator, field.canonical(side), X)
    return None


def _by_series(field: DifferentialField, operator: Sequence[TowerElement], side: TowerElement) -> TowerElement | None:
    """The image of the series is verified to be a constant multiple of the side; its first term makes that 1."""
    if field.functions(side, *operator):
        return None
    view = View(field, side, *operator)
    *lifted, right = view.lift_all([*operator, side], X)
    found = hypergeometric_solution(view, lifted, right)
    return found if found and vanishes(field, field.derivative(applied(field, operator, found) / side, X)) else None


def _variation_of_parameters(
    field: DifferentialField,
    operator: Sequence[TowerElement],
    basis: Sequence[TowerElement],
    side: TowerElement,
    up_to_factor: bool,
) -> TowerElement:
    rows = [list(basis)]
    for _ in basis[2:]:
        rows.append([field.derivative(f, X) for f in rows[-1]])
    cofactors = minors(rows[: len(basis) - 1], len(basis))
    top = [field.derivative(f, X) for f in rows[-1]] if len(basis) > 1 else basis
    wronskian, scale = field.reduced(sum((a * b for a, b in zip(cofactors, top)), number(0))), number(1)
    if any(kind.is_special or kind.bound for kind in _kinds(field, wronskian)):
        # The field does not know that the Wronskian is Abel's exponential times a constant.
        abel = exp(field, -integrate(field, operator[-2], X))
        wronskian, scale = abel, number(1) if up_to_factor else abel / with_wronskians(field, wronskian)
    terms = (
        f * integrate(field, field.reduced(cofactor * side / wronskian), X) for f, cofactor in zip(basis, cofactors)
    )
    return field.reduced(sum(terms, number(0)) * field.reduced(scale))


def without_homogeneous_terms(field: DifferentialField, f: TowerElement, basis: Sequence[TowerElement]) -> TowerElement:
    """Subtract the multiples of some solutions that shorten a function."""
    given = f
    for index, g in enumerate((*basis, *basis)):
        if index == len(basis) and f is given:
            break
        if not set(field.functions(g)) <= field.names(f):
            continue
        pair = [_spectrum(field, h, common) for common in [f.below() * g.below()] for h in (f, g)]
        ratios = [a / pair[1][key] for key, a in pair[0].items() if key in pair[1]]
        best = min(
            dict.fromkeys(ratios),
            key=lambda k: sum(a != k * pair[1].get(key, 0) for key, a in pair[0].items()),
            default=None,
        )
        if best is not None and sum(a == best for a in ratios) > len(pair[1]) - len(ratios):
            f = field.reduced(f - best * g)
        elif len(pair[1]) - len(ratios) == 1:
            # One term goes and one comes; the numbers in the others may shrink.
            others = (field.reduced(f - k * g) for k in dict.fromkeys(ratios[:1] + ratios[-1:]))
            f = min((f, *others), key=lambda h: size(h) + (h is not f))
    return f


def _spectrum(field: DifferentialField, f: TowerElement, scale: TowerElement) -> dict[Any, TowerElement]:
    """
    Return the constant coefficients of the terms of a function, with sines and cosines of multiples for a tangent.
    """
    tangents = [g for g in field.functions(scale) if field.kind(g) == TAN and scale.involves(g)]
    parts = {(0, 0): f}
    if tangents:
        t = variable(tangents[0])
        norm = prod((p**k for p, k in factorization(scale)[1] if p == 1 + t**2), start=number(1))
        if (waves := harmonics(f * scale / norm, tangents[0])) is not None:
            parts, scale = {(k, j): a for k, pair in enumerate(waves) for j, a in enumerate(pair) if a}, number(1)
    found = {}
    for wave, part in parts.items():
        part = part * scale
        names = sorted(name for name in part.names() if not is_constant(name))
        for key, a in part.rows(*names).items():
            found[wave, frozenset((name, k) for name, k in zip(names, key) if k)] = a / part.below()
    return found
