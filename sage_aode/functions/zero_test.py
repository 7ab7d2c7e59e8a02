"""
The proof that an element of a differential field is zero.

The relations of the generators are applied first, and the Wronskians. Held functions are compared mode by mode. The
parts of a root are written by it and its conjugate, and the sums of the powers of all roots by the coefficients. What
is left is a polynomial in the variables and the other generators, whose coefficients are algebraic numbers. It is zero
if they all are, and :mod:`~sage_aode.functions.liouville` decides that.

A number a + b r, with a square root r of a transcendental number, is zero if a^2 - b^2 r^2 is and a - b r is not.
"""

from __future__ import annotations

from ..algebra.tower import TowerElement, number, variable
from . import TAN, Algebraic, Radical, is_number, with_wronskians
from .families.algebraic import Part, fellow_roots
from .families.exponential import coefficients_of_high_roots
from .families.held import held_names, unheld
from .field import DifferentialField
from .liouville import ZeroTest, is_algebraic
from .modes import expanded_in_modes, has_modes
from .values import Enclosure, Point, is_finite


def vanishes(field: DifferentialField, f: TowerElement) -> bool:
    """
    Try to prove that an element is zero. False proves nothing.

    EXAMPLES:

    The real and the imaginary part of a root are two generators, and neither relation holds the other::

        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.polynomial_roots import algebraic_number
        sage: from sage_aode.functions.zero_test import vanishes
        sage: z = QQ["z"]([1, 1, 0, 1]).roots(QQbar, multiplicities=False)[-1]
        sage: field = DifferentialField()
        sage: a, b = algebraic_number(field, QQbar(z.real())), algebraic_number(field, QQbar(z.imag()))
        sage: vanishes(field, 3*a^2 - b^2 + 1), vanishes(field, 3*a^2 - b^2)
        (True, False)
    """
    f = field.reduced(f).cleared()
    f = with_wronskians(field, f).cleared()
    if not f:
        return True
    collected = coefficients_of_high_roots(field, f)
    if collected is not None and all(vanishes(field, a) for a in collected):
        return True
    if held_names(field, f):
        return _vanishes_with_held_functions(field, f)
    f = _with_power_sums(field, _without_parts(field, f))
    if not f:
        return True
    if is_number(field, f) and not is_algebraic(field, f):
        root = _outermost_square_root(field, f)
        if root is not None:
            return _vanishes_with_root(field, f, root)
    numbers = {name for name in f.names() if field.degree(name) and is_algebraic(field, variable(name))}
    if not numbers:
        return False
    coefficients = f.rows(*sorted(f.names() - numbers)).values()
    point = Point(field)
    if not all(point(a).contains_zero() for a in coefficients):
        return False
    test = ZeroTest(field)
    # Many coefficients differ only by a rational factor.
    distinct = dict.fromkeys(a / a.top.lc() for a in coefficients)
    return all(test.is_zero(a) for a in distinct)


def _vanishes_with_held_functions(field: DifferentialField, f: TowerElement) -> bool:
    """Test a polynomial by its modes; and then in the normal form, which is slower but knows special values."""
    if not Point(field, tilted=True)(f).contains_zero():
        return False
    names = [name for name in field.by_age(f.names()) if has_modes(field, name)]
    in_waves = f
    for name in names:
        if field.kind(name) == TAN:
            # Over this denominator, a polynomial in a tangent is one in a sine and a cosine.
            in_waves /= (1 + variable(name) ** 2) ** ((f.degree(name) + 1) // 2)
    modes = expanded_in_modes(field, in_waves, names)
    assert modes is not None
    amplitudes = [part for mode in modes for part in (mode.amplitude.real, mode.amplitude.imaginary)]
    if names and all(vanishes(field, amplitude) for amplitude in amplitudes):
        return True
    return vanishes(field, unheld(field, f))


def _without_parts(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Write the real and imaginary parts in a polynomial by conjugates."""
    values = {}
    for name in sorted(f.names()):
        kind = field.kind(name)
        if isinstance(kind, Part):
            values[name] = kind.by_conjugates(field, field.argument(name))
    if not values or not Point(field, tilted=True)(f).contains_zero():
        return f
    return field.reduced(f.substitute(values)).cleared()


def _with_power_sums(field: DifferentialField, f: TowerElement) -> TowerElement:
    """
    Where all roots of a polynomial occur, write the powers of the first by those of the others.

    A sum of the values of one function at all roots then loses them all, at no cost in the degree of their field.
    """
    for name in field.by_age(f.names()):
        if not isinstance(field.kind(name), Algebraic):
            continue
        fellows = fellow_roots(field, name)
        if fellows[:1] != [name] or len(fellows) != field.degree(name) or not f.names().issuperset(fellows):
            continue
        sums = _power_sums(field.generators[name].arguments)
        total = number(0)
        for (k,), coefficient in f.rows(name).items():
            others = sum((variable(other) ** k for other in fellows[1:]), number(0))
            total += coefficient * (sums[k] - others)
        shorter = field.reduced(total).cleared()
        if shorter.length() < f.length() or not shorter:
            f = shorter
    return f


def _power_sums(a: tuple[TowerElement, ...]) -> list[TowerElement]:
    """Return the sums of the powers of the roots of a monic polynomial below its degree, by Newton's identities."""
    degree = len(a)
    sums = [number(degree)]
    for k in range(1, degree):
        total = -k * a[degree - k]
        for j in range(1, k):
            total -= a[degree - j] * sums[k - j]
        sums.append(total)
    return sums


def _outermost_square_root(field: DifferentialField, f: TowerElement) -> str | None:
    """Return the newest square root of a transcendental number in f."""
    for name in reversed(field.by_age(f.names())):
        if field.kind(name) == Radical(2) and not is_algebraic(field, variable(name)):
            # The relation of a root that holds it would bring it back into the norm, again and again.
            is_held = any(field.degree(other) and field.depends(other, name) for other in f.names() - {name})
            return None if is_held else name
    return None


def _vanishes_with_root(field: DifferentialField, f: TowerElement, root: str) -> bool:
    point = Enclosure(field)
    if not point(f).contains_zero():
        return False
    conjugate = f.substitute({root: -variable(root)})
    value = point(conjugate)
    if is_finite(value) and not value.contains_zero():
        return vanishes(field, f * conjugate)
    return vanishes(field, f.coefficient(root, 0)) and vanishes(field, f.coefficient(root, 1))
