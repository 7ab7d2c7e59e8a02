"""
Powers that a factorization over the rationals does not show, since they rest on the relations of radicals.

With r = sqrt(2), the square of x + r is stored as x^2 + 2 r x + 2, which is irreducible as a polynomial in x and r.
"""

from __future__ import annotations

from itertools import product

from sage.all import ZZ

from ..algebra.names import is_constant
from ..algebra.tower import TowerElement, variable
from .factors import Factors, factorization, looks_negative, product_of, without_number
from .field import DifferentialField


def _is_radical(field: DifferentialField, name: str) -> bool:
    return field.degree(name) > 0 and field.generators[name].kind.is_power


def denested(field: DifferentialField, u: TowerElement) -> TowerElement | None:
    """
    Return a square root of a constant a + b r that needs no other radical than the square root r in it, or None.

    If it is p + q r, then the norm a^2 - b^2 r^2 is a square d^2, and p^2 is (a + d)/2 or (a - d)/2.

    EXAMPLES::

        sage: from sage_aode.functions.hidden_powers import denested
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(denested(E.field, E("3 - 2*sqrt(2)")))
        sqrt(2) - 1
    """
    radicals = [name for name in u.names() if field.degree(name)]
    if len(radicals) != 1 or u.length() <= 2:
        return None
    (name,) = radicals
    if not _is_radical(field, name) or field.degree(name) != 2:
        return None
    u = field.canonical(u)
    a, b = u.coefficient(name, 0), u.coefficient(name, 1)
    if u.below().involves(name):
        return None
    d = _rational_square_root(field.reduced(a**2 - b**2 * field.argument(name)))
    if d is None or not a:
        return None
    for square in ((a + d) / 2, (a - d) / 2):
        p = _rational_square_root(square)
        if p is not None:
            value = p + b / (2 * p) * variable(name)
            return -value if looks_negative(field, value) else value
    return None


def _rational_square_root(u: TowerElement) -> TowerElement | None:
    """Return the root of a nonzero element that is a square as a rational function."""
    if not u:
        return None
    unit, parts = factorization(u)
    if not unit.is_square() or any(k % 2 for _, k in parts):
        return None
    return product_of([(p, k // 2) for p, k in parts], unit.sqrt())


def with_hidden_powers(field: DifferentialField, parts: Factors, n: int) -> Factors:
    """
    Return factors with the same product, in which more powers show that a root of order n can take out.

    EXAMPLES::

        sage: from sage_aode.functions.hidden_powers import with_hidden_powers
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: base, exponent = with_hidden_powers(E.field, [(E("(x + sqrt(2))^2"), 1)], 2)[0]
        sage: E.show(base), exponent
        (x + sqrt(2), 2)
    """
    found = []
    for p, k in parts:
        base, exponent = _as_power(field, p)
        found.append((base, exponent * k))
        if exponent > 1:
            name = _first_variable(p)
            found += [(p.leading_coefficient(name), k), (base.leading_coefficient(name), -exponent * k)]
    return _with_radicands_as_powers(field, found, n)


def _with_radicands_as_powers(field: DifferentialField, parts: Factors, n: int) -> Factors:
    """Write a factor as a power of its root, if that is a factor too and together they make an n-th power."""
    for (r, k), (p, j) in product(parts, repeat=2):
        name = r.single_name()
        if not _is_radical(field, name) or field.is_constant(r) or field.is_constant(p):
            continue
        total = k + j * field.degree(name)
        if total % n:
            continue
        radicand, variable_name = field.argument(name), _first_variable(p)
        scale = radicand.leading_coefficient(variable_name) / p.leading_coefficient(variable_name)
        if field.is_constant(scale) and not field.reduced(radicand - scale * p):
            others = [part for part in parts if part not in ((r, k), (p, j))]
            return _with_radicands_as_powers(field, [*others, (r, total), (scale, -j)], n)
    return parts


def _first_variable(p: TowerElement) -> str:
    """Return the first name in a function that is not constant."""
    return min(name for name in p.names() if not is_constant(name))


def _as_power(field: DifferentialField, p: TowerElement) -> tuple[TowerElement, int]:
    """Return a polynomial and an exponent, such that p is a constant times that power of it."""
    varying = sorted(name for name in p.names() if not is_constant(name))
    has_algebraic_constant = any(field.degree(name) for name in p.names() - set(varying))
    if not varying or not has_algebraic_constant or any(map(field.degree, varying)):
        return p, 1
    name = varying[0]
    degree, lead = p.degree(name), p.leading_coefficient(name)
    if not field.is_constant(lead):
        return p, 1
    for exponent in reversed(ZZ(degree).divisors()[1:]):
        # The coefficients of a monic root follow from those of p, from the highest down.
        base = variable(name) ** (degree // exponent)
        for j in range(1, degree // exponent + 1):
            power = field.reduced(base**exponent)
            missing = p.coefficient(name, degree - j) / lead - power.coefficient(name, degree - j)
            base += field.canonical(missing) / exponent * variable(name) ** (degree // exponent - j)
        if not field.reduced(base**exponent * lead - p):
            return without_number(base.cleared())[1], int(exponent)
    return p, 1
