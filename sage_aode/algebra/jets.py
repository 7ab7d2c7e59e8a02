"""Differential polynomials: tower elements in the variables x, y, y', ... of :mod:`names`."""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate

from sage.all import factorial

from .flat import homogeneous_value
from .gcd import lowest_terms, without_content
from .names import Role, X, Y, index_of, is_constant, jet, jets, role_of
from .series import continue_series, derivatives, series_equation
from .tower import Tower, TowerElement, compositum, convert, polynomial_ring, with_variables, without_variables
from .types import Field, Polynomial, Scalar

# Below about this many terms in a residual, the gcds in the derivatives of a function cost nothing.
_SHORT = 100


def order_of(f: TowerElement) -> int:
    """Return the order of the highest derivative that occurs; -1 if not even y does."""
    return highest_jet(f.names())


@lru_cache(maxsize=4096)
def highest_jet(names: frozenset[str]) -> int:
    """Return the greatest order of the derivatives among some names, or -1."""
    return max((index_of(name) for name in names if role_of(name) is Role.UNKNOWN), default=-1)


def constants_of(f: TowerElement) -> Field:
    """Return the field of the user's parameters and the algebraic generators."""
    return _constants(f.parent())


@lru_cache(maxsize=1024)
def _constants(tower: Tower) -> Field:
    return without_variables(tower, *(name for name in tower.variables if not is_constant(name)))


def jet_field(constants: Field, order: int) -> Field:
    """Return the rational functions of x, y, ... up to this order."""
    return with_variables(constants, X, *jets(order))


def total_derivative(f: TowerElement) -> TowerElement:
    """Differentiate by x, with y as a function of x."""
    order = order_of(f)
    field = jet_field(f.parent(), order + 1)
    f = field(f)
    return sum((f.derivative(jet(k)) * field.var(jet(k + 1)) for k in range(order + 1)), f.derivative(X))


def normalized(f: TowerElement) -> TowerElement:
    """Return the defining polynomial of f = 0: its numerator, without the factors free of y."""
    order = order_of(f)
    names = jets(order)[::-1]
    f = without_content(lowest_terms(f, X, *names)[0], (X,), names)
    return jet_field(constants_of(f), max(order_of(f), 0))(f)


def substitute_function(f: TowerElement, function: TowerElement) -> TowerElement:
    """Put a function of x and y for y, and its total derivatives for y', y'', ..."""
    values = {Y: with_variables(function.parent(), X)(function)}
    for k in range(order_of(f)):
        values[jet(k + 1)] = total_derivative(values[jet(k)])
    return f.substitute(values)


def residual(f: TowerElement, function: TowerElement) -> TowerElement:
    """Return f at a rational function of x, with the denominators cleared; its field must hold f's constants."""
    field, order = function.parent(), order_of(f)
    if f.length() * function.length() ** order < _SHORT:
        slopes = accumulate(range(order), lambda g, _: g.derivative(X), initial=function)
        return field(f.numerator_at(dict(zip(jets(order), slopes))))
    terms = f.cleared().terms(*jets(order))
    top, bottom = function.cleared(), function.below()
    if field.variables == (X,) and not field.relations:
        # FLINT multiplies long polynomials far faster than Singular.
        top, bottom = top.polynomial(X), bottom.polynomial(X)
        values = {key: field(a).polynomial(X) for key, a in terms.items()}
        return field(_weighted_value(values, top, bottom, order, lambda p: p.derivative()))
    values = {key: field(a) for key, a in terms.items()}
    return _weighted_value(values, top, bottom, order, lambda p: p.derivative(X))


def _weighted_value(
    terms: dict[tuple[int, ...], Scalar], top: Scalar, bottom: Scalar, order: int, derive: Scalar
) -> Scalar:
    """The k-th derivative has the denominator bottom^(k + 1), so one power of it clears all terms."""
    tops = [top]
    for k in range(order):
        tops.append(derive(tops[-1]) * bottom - (k + 1) * tops[-1] * derive(bottom))
    weights = {key: sum((k + 1) * e for k, e in enumerate(key)) for key in terms}
    weight, one = max(weights.values()), top.parent().one()
    rows: dict[tuple[int, ...], dict[tuple[int, ...], Scalar]] = {}
    for key, value in terms.items():
        rows.setdefault(key[1:], {})[key[:1]] = value
    collected = {
        key: homogeneous_value(row, [(top, bottom, weight - sum((k + 2) * e for k, e in enumerate(key)))])
        for key, row in rows.items()
    }
    return homogeneous_value(collected, [(t, one, max(key[k] for key in rows)) for k, t in enumerate(tops[1:])])


def taylor_series(f: TowerElement, x0: Scalar, values: list[Scalar], precision: int) -> Polynomial:
    """
    Return the solution with these values of y, ..., y^(n) at x0, as a series in x - x0.

    The point must lie on f = 0 and off the separant; the last value has the largest field.
    """
    order, field = len(values) - 1, values[-1].parent()
    shifted = _shifted(f, x0)
    ring = polynomial_ring(field, X)
    terms = {key: convert(a, field) for key, a in shifted.terms(X, *jets(order)).items()}
    start = ring([convert(value, field) / factorial(k) for k, value in enumerate(values)])
    return continue_series(series_equation(terms, ring), derivatives(order), start, order + 1, precision)


def _shifted(f: TowerElement, x0: Scalar) -> TowerElement:
    field = with_variables(compositum(f.parent(), x0.parent()), X)
    return field(f).substitute({X: field.var(X) + field(x0)}) if x0 else f
