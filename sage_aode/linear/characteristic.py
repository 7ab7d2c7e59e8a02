"""Equations with constant coefficients, and Euler's: their solutions come from the roots of a polynomial."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from sage.all import QQbar

from ..algebra.linear_ode import falling
from ..algebra.names import ROOT, X
from ..algebra.poles import poles
from ..algebra.tower import TowerElement, as_element, number, variable
from ..algebra.univariate import monic_factors
from ..functions import exp, real_root, sin_and_cos
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import algebraic_number, all_roots, exact_number, real_factors
from ..functions.view import View
from .operators import Operator

# Complex roots without short radicals are paired into real ones up to this degree; beyond, the pairs are too long.
_MAX_PAIRED = 6


def characteristic(operator: Operator) -> tuple[TowerElement, TowerElement | None] | None:
    """
    For a monic operator, return its polynomial in ROOT, and the linear polynomial at whose root it is Euler's, if it
    is.
    """
    z, order = variable(ROOT), len(operator) - 1
    if not any(a.involves(X) for a in operator):
        return sum((a * z**k for k, a in enumerate(operator)), number(0)), None
    found = poles(next(a for a in operator if a.involves(X)))
    if len(found) != 1 or found[0].place.degree(X) != 1:
        return None
    values = [a * found[0].place ** (order - k) for k, a in enumerate(operator)]
    if any(a.involves(X) for a in values):
        return None
    return sum((a * as_element(falling(k)) for k, a in enumerate(values)), number(0)), found[0].place


def exponential_basis(view: View, polynomial: TowerElement, t: TowerElement) -> list[TowerElement]:
    """Return the functions t^k exp(root t) for the roots of a polynomial in ROOT, in real form where that is real."""
    field, found = view.field, []
    for factor, multiplicity in monic_factors(polynomial.trimmed(ROOT).polynomial(ROOT)):
        for real, imaginary in _roots(field, [view.lower(a) for a in factor.list()]):
            waves = sin_and_cos(field, imaginary * t)[::-1] if imaginary else [number(1)]
            found += [exp(field, real * t) * wave * t**k for k in range(multiplicity) for wave in waves]
    return found


def _roots(field: DifferentialField, a: list[TowerElement]) -> Iterator[tuple[TowerElement, TowerElement]]:
    """Yield each root of an irreducible polynomial with 0, or the real and the imaginary part of a pair."""
    zero = number(0)
    if (parts := real_factors(field, a)) is not None:
        for part in parts:
            if len(part) == 2:
                yield -part[0], zero
                continue
            centre = -part[1] / 2
            spread, is_complex = real_root(field, field.canonical(centre**2 - part[0]))
            yield from [(centre, spread)] if is_complex else [(centre + spread, zero), (centre - spread, zero)]
        return
    found = all_roots(field, a)
    values = [exact for value in found if (exact := exact_number(field, value)) is not None]
    if len(found) < len(a) - 1:
        # The further roots are those of the quotient by this one.
        quotient = list(accumulate(a[:0:-1], lambda total, b: field.reduced(total * found[0] + b)))[::-1]
        yield from [(found[0], zero), *_roots(field, quotient)]
    elif len(values) == len(found) <= _MAX_PAIRED and all(b.rational() is not None for b in a):
        for element, value in zip(found, values):
            if (sign := value.imag().sign()) >= 0:
                yield (
                    (algebraic_number(field, QQbar(value.real())), algebraic_number(field, QQbar(value.imag())))
                    if sign
                    else (element, zero)
                )
    else:
        yield from ((value, zero) for value in found)
