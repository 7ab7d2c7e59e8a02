"""
The roots of an irreducible polynomial in the forms, and in the order, in which a result shows them.

A polynomial of degree at most 2 in a power of its variable is always solved by radicals. For any other:

- If its coefficients are numbers, Cardano's formula is longer than the polynomial and says less than a few digits. A
  root stays a generator, unless a power of it is rational: then it is a real radical times a root of unity.
- If they hold parameters, there are no digits to show, and the long formulas are used.
- But Cardano's formula is 0/0 at some values. An arbitrary constant takes all values, and with a number that has no
  radicals the symbolic ring may not see that a value is one of those. There one root stands for all.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, pi

from sage.all import QQ, ZZ

from ..algebra.names import Role, role_of
from ..algebra.tower import TowerElement, number
from ..algebra.types import Polynomial, Scalar
from . import Algebraic, root
from .field import DifferentialField
from .liouville import cyclotomic_order, is_algebraic
from .polynomial_roots import all_roots, is_quadratic_in_a_power, radical_roots, root_of_unity, sorted_numbers
from .values import BALLS

# Roots of unity and of rational numbers are recognized up to this order; each order costs one division.
_MAX_ORDER = 120
# Beyond that, the order of a root of unity is less than this many times its degree.
_ORDER_PER_DEGREE = 6


def polar_form(value: Scalar, minimal: Polynomial = None) -> tuple[Scalar, int, Scalar] | None:
    """
    Return rational q > 0, n and t with value = q^(1/n) exp(2 pi i t), if a power of an algebraic number is rational.

    A caller that knows the minimal polynomial passes it, since Sage takes long to find one of a high degree.

    EXAMPLES::

        sage: from sage_aode.functions.written_roots import polar_form
        sage: polar_form(QQbar(1 + I)), polar_form(QQbar(2 + I))
        ((4, 4, 1/8), None)
    """
    if value.is_zero():
        return None
    if minimal is None:
        minimal = value.minpoly()
    power = minimal.parent().one()
    for n in range(1, max(_MAX_ORDER, _ORDER_PER_DEGREE * minimal.degree()) + 1):
        power = power.shift(1) % minimal
        if power.degree() == 0:
            # The angle is a multiple of pi/n, so a rough value tells which.
            angle = float(BALLS(value).squash().arg())
            multiple = ZZ(round(angle * n / pi))
            return abs(power[0]), n, QQ((multiple % (2 * n), 2 * n))
    return None


def minimal_polynomial(field: DifferentialField, name: str) -> Polynomial:
    """Return the minimal polynomial of a generator that is a definite algebraic number."""
    kind, arguments = field.generators[name]
    assert isinstance(kind, Algebraic)
    lower_coefficients = [a.rational() for a in arguments]
    if None not in lower_coefficients:
        relation = QQ["x"]([*lower_coefficients, 1])
        if relation.is_irreducible():
            return relation
    return kind.value.minpoly()


def _as_radical(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Write a generator as a real radical times a root of unity, if it is one."""
    kind = field.kind(f.single_name())
    if not isinstance(kind, Algebraic):
        return f
    form = polar_form(kind.value, minimal_polynomial(field, f.single_name()))
    if form is None:
        return f
    radicand, order, turns = form
    unit = root_of_unity(field, int(turns.numerator()), int(turns.denominator()))
    return field.reduced(root(field, number(radicand), order) * unit)


def _allows_long_formulas(field: DifferentialField, a: Sequence[TowerElement]) -> bool:
    """Tell whether some coefficients hold only parameters, their functions, and numbers that have a formula."""
    for name in field.names(*a):
        if role_of(name) not in (Role.PARAMETER, Role.CONSTANT_FUNCTION):
            return False
        kind = field.kind(name)
        if isinstance(kind, Algebraic) and kind.value is not None and polar_form(kind.value) is None:
            return False
    return True


def written_roots(field: DifferentialField, a: Sequence[TowerElement]) -> list[TowerElement]:
    """
    Return the roots of an irreducible polynomial. One that has no formula and is no number stands for them all.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.written_roots import written_roots
        sage: field, zero, one = DifferentialField(), number(0), number(1)
        sage: len(written_roots(field, [variable("a"), one, zero, one]))
        3
        sage: len(written_roots(field, [field.new_constant(), one, zero, one]))
        1
    """
    if not is_quadratic_in_a_power(a):
        if all(is_algebraic(field, b) for b in a):
            return [_as_radical(field, value) for value in sorted_numbers(field, all_roots(field, a))]
        if not _allows_long_formulas(field, a):
            return all_roots(field, a)
    order = cyclotomic_order(a)
    if order:
        return [root_of_unity(field, k, order) for k in range(order) if gcd(k, order) == 1]
    return radical_roots(field, a, real=False, long=True, as_written=True) or all_roots(field, a)
