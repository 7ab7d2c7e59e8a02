"""
Radicals and algebraic numbers: from a differential field to the symbolic ring, and back.

The formulas for roots are in :mod:`~sage_aode.functions.polynomial_roots`. Here they are only written down, term by
term. The search for a short form is the job of :mod:`~sage_aode.writing.formula`, which needs this module.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from math import gcd, prod

from sage.all import QQ, SR, ComplexBallField, I, QQbar, exp, pi
from sage.symbolic.operators import add_vararg, mul_vararg

from ..algebra.names import PI
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Expression, Polynomial, Scalar
from ..functions import Algebraic, Radical, principal_root
from ..functions.families.algebraic import Part
from ..functions.field import DifferentialField
from ..functions.liouville import exact_number, named_terms
from ..functions.polynomial_roots import ORDERS_WITH_RADICALS, algebraic_number, is_quadratic_in_a_power, radical_roots
from ..functions.values import BALLS
from ..functions.written_roots import minimal_polynomial, polar_form


def root_of_unity(turns: Scalar) -> Expression:
    """Return exp(2 pi i turns), by radicals for the orders where those are short."""
    order = turns.denominator()
    angle = SR(2 * pi * turns)
    if order <= 2 or order in ORDERS_WITH_RADICALS:
        return angle.cos() + SR(I) * angle.sin()
    return exp(SR(I) * angle, hold=True)


def _polar_or_opaque(value: Scalar, minimal: Polynomial = None) -> Expression:
    """Return a real radical times a root of unity if a power of the number is rational, and else the number itself."""
    form = polar_form(value, minimal)
    if form is None:
        return SR._force_pyobject(value)
    radicand, order, turns = form
    return root_of_unity(turns) * SR(radicand) ** QQ((1, order))


def algebraic_expression(value: Scalar, polynomial: Polynomial = None) -> Expression:
    """
    Return an algebraic number by radicals if its minimal polynomial makes that short, and else as itself.

    A caller that knows that polynomial passes it.

    EXAMPLES::

        sage: from sage_aode.writing.algebraic import algebraic_expression
        sage: algebraic_expression(QQbar(sqrt(2) + sqrt(3))), algebraic_expression(QQbar.zeta(7))
        (sqrt(2*sqrt(6) + 5), e^(2/7*I*pi))
    """
    value = QQbar(value)
    if polynomial is None:
        polynomial = value.minpoly()
    minimal = polynomial.list()
    is_quadratic = len(minimal) <= 3
    if not is_quadratic_in_a_power(minimal) or (not is_quadratic and polar_form(value, polynomial) is not None):
        return _polar_or_opaque(value, polynomial)
    field = DifferentialField()
    candidates = radical_roots(field, [number(a) for a in minimal], real=False, long=False, as_written=True)
    assert candidates is not None
    return radical_expression(field, _equal_to(value, field, candidates), SR)


def part_expression(part: Part, value: Scalar) -> Expression:
    """
    Return the real or the imaginary part of an algebraic number. Its own polynomial would be long and slow to find.

    EXAMPLES::

        sage: from sage_aode.functions.families.algebraic import REAL_PART
        sage: from sage_aode.writing.algebraic import part_expression
        sage: part_expression(REAL_PART, QQbar.zeta(7))
        cos(2/7*pi)
        sage: part_expression(REAL_PART, QQ["z"]([1, 1, 0, 1]).roots(QQbar)[-1][0])
        real_part(0.3411639019140097? + 1.161541399997252?*I)
    """
    if value.imag().is_zero():
        return part.symbolic(algebraic_expression(value))
    form = polar_form(value)
    if form is None:
        return part.symbolic(SR._force_pyobject(value))
    radicand, order, turns = form
    angle = SR(2 * pi * turns)
    return part.symbolic(angle.cos() + SR(I) * angle.sin()) * SR(radicand) ** QQ((1, order))


def _equal_to(value: Scalar, field: DifferentialField, candidates: list[TowerElement]) -> TowerElement:
    """Return the one among distinct numbers that is known to equal a value."""
    bits = BALLS.precision()
    while len(candidates) > 1:
        balls = ComplexBallField(bits)
        candidates = [a for a in candidates if balls(exact_number(field, a)).overlaps(balls(value))]
        bits *= 2
    return candidates[0]


def radical_expression(field: DifferentialField, f: TowerElement, image: Callable[[str], Expression]) -> Expression:
    """Write an element in radicals and algebraic numbers; ``image`` writes each of its other names."""
    f = field.reduced(f)
    top, bottom = f.cleared(), f.below()
    if len(named_terms(bottom)) > 1:
        return radical_expression(field, top, image) / radical_expression(field, bottom, image)
    below = _term(field, *named_terms(bottom)[0], image)
    # A cube root is written once, before its coefficient, and not in each term of that.
    higher_roots = [name for name in field.by_age(top.names()) if field.degree(name) > 2]
    rows = top.rows(*higher_roots)
    total = SR.zero()
    for exponents, row in rows.items():
        roots = _term(field, QQ.one(), dict(zip(higher_roots, exponents)), image)
        terms = [_term(field, coefficient, powers, image) for coefficient, powers in named_terms(row)]
        total += roots * sum(terms) / below
    return total


def _term(
    field: DifferentialField, coefficient: Scalar, powers: Mapping[str, int], image: Callable[[str], Expression]
) -> Expression:
    """Write a product of powers."""
    term = SR(coefficient)
    # The field has a radical for each prime; those of one order are written as one.
    roots_of_numbers: dict[int, list[tuple[Scalar, Scalar]]] = {}
    for name, k in powers.items():
        kind = field.kind(name)
        if isinstance(kind, Radical):
            radicand, exponent = field.argument(name), QQ((k, kind.order))
            rational, order = radicand.rational(), exponent.denominator()
            if rational == -1:
                term *= root_of_unity(exponent / 2)
            elif rational is not None and rational > 0:
                roots_of_numbers.setdefault(order, []).append((rational, exponent.numerator()))
            else:
                term *= radical_expression(field, radicand, image) ** exponent
        elif isinstance(kind, Algebraic) and kind.value is not None:
            term *= _polar_or_opaque(kind.value, minimal_polynomial(field, name)) ** k
        else:
            term *= image(name) ** k
    for order, factors in roots_of_numbers.items():
        common = gcd(*(k for _, k in factors))
        product = prod(base ** (k // common) for base, k in factors)
        term *= SR(product) ** QQ((common, order))
    return term


def radical_element(field: DifferentialField, value: Expression, image: Callable[[str], TowerElement]) -> TowerElement:
    """Invert :func:`radical_expression`, with principal roots; ``image`` gives the element for the name of a symbol."""
    if value.is_symbol():
        return image(str(value))
    if (value - pi).is_trivial_zero():
        return variable(PI)
    head, operands = value.operator(), value.operands()
    if head is add_vararg or head is mul_vararg:
        return field.reduced(head(*(radical_element(field, operand, image) for operand in operands)))
    if head is operator.pow:
        base, exponent = radical_element(field, operands[0], image), QQ(operands[1])
        return field.reduced(principal_root(field, base, int(exponent.denominator())) ** exponent.numerator())
    # What is left is a number, or the exponential that writes a root of unity.
    exact = QQbar(value.pyobject() if value.is_numeric() else value)
    return algebraic_number(field, exact)
