"""
Roots of polynomials as elements of a differential field: by radicals where those are short, and else as generators.

A polynomial is the list of its coefficients, the lowest first. Two steps make it simpler: one in a power of the
variable is solved for that power, and a shift of the variable removes the second coefficient. Together they solve
every quadratic. The *long* formulas go further:

- Dickson's polynomial D_n takes w + p/w to w^n + (p/w)^n. So D_n(t) = 2 h has the roots w + p/w, where w runs through
  the n-th roots of h + sqrt(h^2 - p^n). For n = 3 this is Cardano's formula.
- t^4 + p t^2 + q t + r is (t^2 - s t + u) (t^2 + s t + v) if s^2 is a root of the resolvent cubic. This is Euler's.

Each radical occurs in a formula in one form only, so the formula gives all roots on any branch of it.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from sage.all import QQ, QQbar, cyclotomic_polynomial

from ..algebra.factorization import factors
from ..algebra.names import PI, ROOT
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Ball, Polynomial, Scalar
from ..runtime.budget import spend
from . import Algebraic, Radical, factorization, looks_negative, real_root, root, sin_and_cos
from .field import DifferentialField
from .liouville import exact_number
from .values import BALLS, Point, agree
from .zero_test import vanishes

__all__ = [
    "ORDERS_WITH_RADICALS",
    "algebraic_number",
    "all_roots",
    "coefficients",
    "exact_number",
    "is_quadratic_in_a_power",
    "radical_roots",
    "real_factors",
    "root_of_unity",
    "sorted_numbers",
    "unit_at",
    "units",
    "vanishes",
]

Coefficients = Sequence[TowerElement]

# An algebraic number of a higher degree has short radicals only if its polynomial is a binomial.
_MAX_SHORT_DEGREE = 4
# The roots of unity of these orders take no more than one root inside each term.
ORDERS_WITH_RADICALS = (3, 4, 6, 8, 12)
# The work of adjoining any other, for each unit of its order.
_WORK_OF_A_UNIT = 100


def coefficients(f: TowerElement, name: str) -> list[TowerElement]:
    """Return the coefficients of a polynomial, the lowest first, in its own tower."""
    return [f.coefficient(name, k) for k in range(f.degree(name) + 1)]


def _monic(field: DifferentialField, a: Coefficients) -> list[TowerElement]:
    return [field.reduced(b / a[-1]) for b in a]


def _shifted(field: DifferentialField, a: Coefficients, shift: TowerElement) -> list[TowerElement]:
    """Return the coefficients of p(t + shift), by Horner's scheme."""
    b = list(a)
    for low in range(len(b) - 1):
        for k in range(len(b) - 2, low - 1, -1):
            b[k] += shift * b[k + 1]
    return [field.reduced(coefficient) for coefficient in b]


def _step(a: Sequence[Scalar]) -> int:
    """Return the largest k such that this is a polynomial in t^k."""
    return gcd(*(k for k, b in enumerate(a) if b))


def is_quadratic_in_a_power(a: Sequence[Scalar]) -> bool:
    """Tell whether a polynomial has degree at most 2 in a power of its variable."""
    return len(a) - 1 <= 2 * _step(a)


def _definite_root(field: DifferentialField, value: Scalar, minimal: Polynomial) -> TowerElement:
    """Adjoin an element of ``QQbar`` as a root of its minimal polynomial."""
    lower_coefficients = [number(b) for b in minimal.list()[:-1]]
    return field.adjoin(Algebraic(value), *lower_coefficients)


def algebraic_number(field: DifferentialField, value: Scalar) -> TowerElement:
    """
    Return an element of ``QQbar`` in the field: by radicals if those are short, and else as a generator.

    EXAMPLES::

        sage: from sage_aode.functions import root
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.polynomial_roots import algebraic_number
        sage: field = DifferentialField()
        sage: a = algebraic_number(field, QQbar(golden_ratio))
        sage: field.reduced(a^2 - a)
        1
    """
    minimal = value.minpoly()
    is_binomial = len(minimal.exponents()) == 2
    if minimal.degree() <= _MAX_SHORT_DEGREE or is_binomial:
        candidates = radical_roots(field, [number(b) for b in minimal.list()], real=False, long=False)
        for candidate in candidates or []:
            if agree(Point(field)(candidate), BALLS(value)) and _is_isolated(value, minimal):
                return candidate
    return _definite_root(field, value, minimal)


def _is_isolated(value: Scalar, minimal: Polynomial) -> bool:
    """Tell whether balls tell a number from its other conjugates."""
    conjugates = minimal.roots(QQbar, multiplicities=False)
    near = [other for other in conjugates if agree(BALLS(value), BALLS(other))]
    return len(near) == 1


def root_of_unity(field: DifferentialField, k: int, n: int) -> TowerElement:
    """Return exp(2 pi i k/n), by radicals for the orders where those are short."""
    turns = QQ((k % n, n))
    order = turns.denominator()
    if order == 1:
        return number(1)
    if order == 2:
        return number(-1)
    if order in ORDERS_WITH_RADICALS:
        sine, cosine = sin_and_cos(field, 2 * turns * variable(PI))
        return cosine + root(field, number(-1), 2) * sine
    spend(_WORK_OF_A_UNIT * int(order))
    return _definite_root(field, QQbar.zeta(n) ** (k % n), cyclotomic_polynomial(order))


def unit_at(field: DifferentialField, n: int, position: int) -> TowerElement:
    """Return one entry of the list of :func:`units`, without adjoining the others."""
    exponents = [0]
    if n % 2 == 0:
        exponents.append(n // 2)
    exponents += [k for k in range(1, n) if 2 * k != n]
    return root_of_unity(field, exponents[position], n)


def units(field: DifferentialField, n: int, real: bool) -> list[TowerElement]:
    """Return the roots of unity of an order, or only the real ones; those come first."""
    found = [number(1)]
    if n % 2 == 0:
        found.append(number(-1))
    if not real:
        found += [root_of_unity(field, k, n) for k in range(1, n) if 2 * k != n]
    return found


def radical_roots(
    field: DifferentialField, a: Coefficients, real: bool, long: bool, as_written: bool = False
) -> list[TowerElement] | None:
    """
    Return the roots of a polynomial by radicals, or None.

    - ``real``: leave out the roots that only put a complex root of unity before a radical.
    - ``long``: use the formulas of Cardano and Euler too.
    - ``as_written``: follow the formula as a textbook writes it. A radicand that holds a radical or a variable is
      left whole, and the roots of unity go counterclockwise, where otherwise the real ones come first.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.polynomial_roots import radical_roots, vanishes
        sage: field, a = DifferentialField(), variable("a")
        sage: cubic = [a, number(1), number(0), number(1)]
        sage: radical_roots(field, cubic, real=False, long=False) is None
        True
        sage: [vanishes(field, t^3 + t + a) for t in radical_roots(field, cubic, real=False, long=True)]
        [True, True, True]
    """
    a = _monic(field, a)
    degree = len(a) - 1
    if degree == 1:
        return [-a[0]]

    if not a[0]:
        others = radical_roots(field, a[1:], real, long, as_written)
        if others is None:
            return None
        return list(dict.fromkeys([a[0], *others]))

    step = _step(a)
    if step > 1:
        powers = radical_roots(field, a[::step], real, long, as_written)
        if powers is None:
            return None
        found = []
        for power in powers:
            found += _nth_roots(field, power, step, real, as_written)
        return found

    if a[-2]:
        shift = -a[-2] / degree
        shifted_roots = radical_roots(field, _shifted(field, a, shift), real, long, as_written)
        if shifted_roots is None:
            return None
        return [field.reduced(value + shift) for value in shifted_roots]

    if not long:
        return None
    if degree == 4:
        return _euler_roots(field, a, as_written)
    return _dickson_roots(field, a, real, as_written)


def _one_root(field: DifferentialField, value: TowerElement, n: int, as_written: bool) -> TowerElement:
    """Return some root of order n."""
    value = field.reduced(value)
    is_nested = any(field.degree(name) for name in value.names())
    if as_written and is_nested:
        # The symbolic ring would take a fraction out of the radicand, and write a root of that beside it.
        scale = value.top.denominator().radical()
        while (value * scale**n).top.denominator() > 1:
            scale *= (value * scale**n).top.denominator().radical()
        return field.adjoin(Radical(n), value * scale**n) / scale
    if as_written and not field.is_constant(value):
        return _undivided_root(field, value, n)
    return root(field, value, n)


def _undivided_root(field: DifferentialField, value: TowerElement, n: int) -> TowerElement:
    """Take the powers out of a root, and leave all other factors under it: sqrt(-a x), and not sqrt(-a) sqrt(x)."""
    unit, parts = factorization(value)
    outside, inside = root(field, number(abs(unit)), n), number(unit.sign())
    for p, exponent in parts:
        whole = int(exponent / n)
        outside *= p**whole
        inside *= p ** (exponent - whole * n)
    if len(inside.names()) < 2:
        return field.reduced(outside * root(field, inside, n))
    return outside * field.adjoin(Radical(n), inside)


def _nth_roots(
    field: DifferentialField, value: TowerElement, n: int, real: bool, as_written: bool
) -> list[TowerElement]:
    """Return one root of a value times the roots of unity."""
    first = _one_root(field, value, n, as_written)
    if as_written and not real:
        return [first * root_of_unity(field, k, n) for k in range(n)]
    return [first * unit for unit in units(field, n, real)]


def _dickson_roots(
    field: DifferentialField, a: Coefficients, real: bool, as_written: bool
) -> list[TowerElement] | None:
    """Return the roots of a monic polynomial if it differs from one of Dickson's by a constant."""
    degree = len(a) - 1
    p = -a[-3] / degree
    dickson = _dickson(p, degree)
    if not p or any(field.reduced(b - c) for b, c in zip(a[1:], dickson[1:])):
        return None
    half = (dickson[0] - a[0]) / 2
    power = half + _one_root(field, half**2 - p**degree, 2, as_written)
    roots = _nth_roots(field, power, degree, real, as_written)
    if not as_written:
        return [w + p / w for w in roots]
    # The inverse of a root of unity is another one, so none needs to stand in a denominator.
    return [w + p * root_of_unity(field, -k, degree) / roots[0] for k, w in enumerate(roots)]


def _dickson(p: TowerElement, degree: int) -> list[TowerElement]:
    """Return the polynomial that takes w + p/w to w^n + (p/w)^n."""
    t = variable(ROOT)
    before, value = number(2), t
    for _ in range(degree - 1):
        before, value = value, t * value - p * before
    return coefficients(value, ROOT)


def _resolvent(a: Coefficients) -> list[TowerElement]:
    """Return the cubic for s^2, where t^4 + p t^2 + q t + r has a factor t^2 + s t + v."""
    r, q, p = a[:3]
    return [-(q**2), p**2 - 4 * r, 2 * p, number(1)]


def _roots_in_the_field(field: DifferentialField, a: Coefficients) -> list[TowerElement]:
    """Return the roots that are rational functions of the variables and the generators."""
    polynomial = a[-1]
    for b in reversed(a[:-1]):
        polynomial = polynomial * variable(ROOT) + b
    found = []
    for factor, _ in factors(field.reduced(polynomial), ROOT):
        if factor.degree(ROOT) == 1:
            found.append(-factor.coefficient(ROOT, 0) / factor.coefficient(ROOT, 1))
    return found


def _euler_roots(field: DifferentialField, a: Coefficients, as_written: bool) -> list[TowerElement] | None:
    """Return the roots of t^4 + p t^2 + q t + r, where q is not zero."""
    q, p = a[1], a[2]
    resolvent = _resolvent(a)
    squares: list[TowerElement] | None = _roots_in_the_field(field, resolvent)
    if not squares:
        squares = radical_roots(field, resolvent, real=True, long=True, as_written=as_written)
    if not squares:
        return None
    square = squares[0]
    first = _one_root(field, square, 2, as_written)
    found = []
    for s in (first, -first):
        second = _one_root(field, -square - 2 * p - 2 * q / s, 2, as_written)
        found += [(s + second) / 2, (s - second) / 2]
    return found


def _place_in_order(value: Ball) -> tuple[bool, float, float]:
    is_complex = not value.imag().contains_zero()
    return is_complex, -float(value.real()), -float(value.imag())


def sorted_numbers(field: DifferentialField, numbers: Sequence[TowerElement]) -> list[TowerElement]:
    """Sort numbers as :func:`all_roots` does: the real ones first, from right to left, and then downwards."""
    point = Point(field)
    return sorted(numbers, key=lambda value: _place_in_order(point(value)))


def all_roots(field: DifferentialField, a: Coefficients) -> list[TowerElement]:
    """
    Return the roots of an irreducible polynomial. One that has no formula and is no number stands for them all.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.polynomial_roots import all_roots, exact_number
        sage: field, zero, one = DifferentialField(), number(0), number(1)
        sage: [exact_number(field, t).n(digits=3) for t in all_roots(field, [one, one, zero, one])]
        [-0.682, 0.341 + 1.16*I, 0.341 - 1.16*I]
        sage: len(all_roots(field, [variable("a"), one, zero, one]))
        1
    """
    a = _monic(field, a)
    found = radical_roots(field, a, real=False, long=False)
    if found is not None:
        return found
    values = [exact_number(field, b) for b in a]
    if any(value is None for value in values):
        return [field.adjoin(Algebraic(), *a[:-1])]
    spend(len(a) ** 3 * 100)
    # Sage isolates the roots of a rational polynomial much faster.
    ring = QQbar["z"]
    if all(b.rational() is not None for b in a):
        ring = QQ["z"]
    numbers = ring(values).roots(QQbar, multiplicities=False)
    numbers.sort(key=lambda z: _place_in_order(BALLS(z)))
    return [field.adjoin(Algebraic(z), *a[:-1]) for z in numbers]


def real_factors(field: DifferentialField, a: Coefficients) -> list[list[TowerElement]] | None:
    """
    Split a squarefree polynomial into monic factors of degree 1 and 2 by short radicals, or return None.

    The factors are real if the polynomial is, with its parameters positive.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.polynomial_roots import real_factors
        sage: real_factors(DifferentialField(), [number(k) for k in (4, 0, 0, 0, 1)])
        [[2, -2, 1], [2, 2, 1]]
    """
    a = _monic(field, a)
    degree = len(a) - 1
    if degree <= 2:
        return [a]
    if a[-2]:
        shift = -a[-2] / degree
        found = real_factors(field, _shifted(field, a, shift))
        if found is None:
            return None
        return [_shifted(field, factor, -shift) for factor in found]
    step = _step(a)
    if step == degree:
        return _binomial_factors(field, -a[0], degree)
    if 2 * step == degree:
        return _trinomial_factors(field, a, step)
    if degree == 4:
        return _quartic_factors(field, a)
    return None


def _binomial_factors(field: DifferentialField, value: TowerElement, n: int) -> list[list[TowerElement]] | None:
    """Split t^n - value. Its roots have the angles k pi/n, where k is odd if the value is negative."""
    if n % 2 == 0 and looks_negative(field, value):
        radius, first = root(field, -value, n), 1
    else:
        radius, first = root(field, value, n), 0
    one, zeta = number(1), QQbar.zeta(2 * n)
    found = []
    for k in range(first, n + 1, 2):
        if k == 0:
            found.append([-radius, one])
        elif k == n:
            found.append([radius, one])
        else:
            twice_cosine = algebraic_number(field, zeta**k + zeta**-k)
            if any(isinstance(field.kind(name), Algebraic) for name in twice_cosine.names()):
                return None
            found.append([field.reduced(radius**2), field.reduced(-twice_cosine * radius), one])
    return found


def _trinomial_factors(field: DifferentialField, a: Coefficients, n: int) -> list[list[TowerElement]] | None:
    """Split t^(2 n) + b t^n + c: into two binomials if those are real, and else only for n = 2."""
    b, c, one = a[n], a[0], number(1)
    spread, is_complex = real_root(field, b**2 / 4 - c)
    if not is_complex:
        zeros = [number(0)] * (n - 1)
        first = real_factors(field, [b / 2 - spread, *zeros, one])
        second = real_factors(field, [b / 2 + spread, *zeros, one])
        if first is None or second is None:
            return None
        return first + second
    if n != 2:
        return None
    constant = root(field, c, 2)
    middle = root(field, 2 * constant - b, 2)
    return [[constant, middle, one], [constant, -middle, one]]


def _quartic_factors(field: DifferentialField, a: Coefficients) -> list[list[TowerElement]] | None:
    """Split t^4 + p t^2 + q t + r, where q is not zero, if its resolvent has a positive root in the field."""
    q, p = a[1], a[2]
    for square in _roots_in_the_field(field, _resolvent(a)):
        first, is_complex = real_root(field, square)
        if not is_complex:
            return [[field.canonical((p + square - q / s) / 2), s, number(1)] for s in (first, -first)]
    return None
