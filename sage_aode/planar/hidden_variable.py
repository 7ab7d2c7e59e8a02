"""
Integrals of closed forms m (dy - slope dx) with a hyperexponential factor m.

If such an integral is not elementary, m is a rational function times a function of one rational u(x, y), and what is
left of the integral is one in u alone (Combot, 2019). Mostly u has degree 1 in x or in y. It is then a first integral
of Riccati's equation that keeps the exponent of m constant, or has the branch curves of m as solutions.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from ..algebra.decomposition import moebius_inverse
from ..algebra.factorization import common_denominator
from ..algebra.family import Family
from ..algebra.matrices import kernel
from ..algebra.names import NEW, C, X, Y
from ..algebra.tower import TowerElement, compositum, number, variable, with_variables
from ..algebra.types import Polynomial
from ..functions import POTENTIAL, factorization
from ..functions.field import DifferentialField, Substitution
from ..functions.polynomial_roots import vanishes
from ..integration.forms import integrate_form
from ..integration.integral import integrate, integrate_partly
from ..rational.riccati import Riccati, general_solution
from ..runtime.budget import MILLION, budget
from ..runtime.errors import Pole, UndecidedError


def first_integral_by(
    field: DifferentialField, slope: TowerElement, factor: TowerElement, first: str = Y
) -> TowerElement:
    """Return a first integral, given an integrating factor of dy - slope dx and the variable to start with."""
    form = {Y: factor, X: field.reduced(-factor * slope)}
    before = field.snapshot()
    value = integrate_form(field, {first: form[first], **form})
    if all(field.kind(name) != POTENTIAL for name in field.functions(value)):
        return value
    after = field.snapshot()
    for name, other in ((Y, X), (X, Y)):
        field.restore(before)
        with suppress(UndecidedError, Pole), budget(MILLION):
            for old in _coordinates(field, factor, name, other):
                found = _in_coordinates(field, form, name, other, old)
                if found and vanishes(field, field.along(found, {X: number(1), Y: slope})):
                    return found
    field.restore(after)
    return value


def _in_coordinates(
    field: DifferentialField, form: Mapping[str, TowerElement], name: str, other: str, old: TowerElement
) -> TowerElement | None:
    """Put a Moebius function of NEW for a variable, and integrate by the other variable first."""
    put = Substitution(field, {name: old})
    value, rest = integrate_partly(field, put(form[other] + form[name] * old.derivative(other)), other)
    left = field.canonical(put(form[name]) * old.derivative(NEW) - field.derivative(value, NEW))
    if rest or field.involves(left, other):
        return None
    return field.substitute(value + integrate(field, left, NEW), {NEW: moebius_inverse(old, NEW, variable(name))}, True)


def _coordinates(field: DifferentialField, factor: TowerElement, name: str, other: str) -> Iterator[TowerElement]:
    """Yield the variable as a function of u, which is called NEW, and of the other variable."""
    rates = {v: field.canonical(field.derivative(factor, v) / factor) for v in (name, other)}
    if field.names(*rates.values()) & field.generators.keys():
        return
    # Along a solution of the Riccati equation, the logarithmic derivative of m has at most simple poles with integer
    # residues.
    t, places = variable(name), [(p, k) for p, k in factorization(rates[name].below())[1] if p.involves(name)]
    conditions = []
    for p, k in places:
        if k > 1 or not _is_integer(rates[name] * p / p.derivative(name), p, name):
            weights = [(rates[v] * p**k) for v in (other, name)]
            scale = common_denominator(weights)
            conditions.append((p ** max(k - 1, 1), weights[0] * scale, weights[1] * scale))
    for is_affine in (True, False):
        rows = [row for p, a, b in conditions for row in _rows([*(b * t**j for j in range(3 - is_affine)), a], p, name)]
        tower = with_variables(compositum(*(a.field for row in rows for a in row)), other) if rows else None
        for *values, last in (
            kernel([[tower(a) for a in row] for row in rows], 4 - is_affine, tower)[-1:] if tower else ()
        ):
            speed = sum((a * t**j for j, a in enumerate(values)), number(0)).substitute(
                {name: variable(Y), other: variable(X)}
            )
            equation = Riccati.from_slope(speed.trimmed(X, Y)) if last else None
            if equation is not None and isinstance(family := general_solution(equation), Family):
                yield family.function.substitute({X: variable(other), C: variable(NEW)}).trimmed()


def _modulo(f: TowerElement, p: TowerElement, name: str) -> Polynomial:
    tower = compositum(f.field, p.field)
    return tower(f).polynomial(name) % tower(p).polynomial(name)


def _rows(values: Sequence[TowerElement], p: TowerElement, name: str) -> list[list[TowerElement]]:
    """Return the conditions for a combination of polynomials to be a multiple of p."""
    rests = [_modulo(f, p, name) for f in values]
    return [[number(rest[k]) for rest in rests] for k in range(p.degree(name))]


def _is_integer(f: TowerElement, p: TowerElement, name: str) -> bool:
    """Tell whether a rational function is one integer at all roots of p."""
    top, bottom = (_modulo(part, p, name) for part in (f.cleared(), f.below()))
    ratio = number(top.leading_coefficient() / bottom.leading_coefficient())
    return (
        top * bottom.leading_coefficient() == bottom * top.leading_coefficient()
        and (k := ratio.rational()) is not None
        and k.denominator() == 1
    )
