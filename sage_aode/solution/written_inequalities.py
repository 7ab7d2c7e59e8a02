"""An inequality as one writes it: x >= 1, c + x <= 0, x^2 <= a^2 or cos(x) <= 0."""

from __future__ import annotations

from collections.abc import Callable
from math import prod

from sage.all import QQ, SR
from sage.symbolic.operators import add_vararg, mul_vararg

from ..algebra.names import X, Y, is_arbitrary
from ..algebra.tower import TowerElement, variable
from ..algebra.types import Expression, Scalar
from ..functions import TAN, is_number, sign_of
from ..functions.field import DifferentialField
from ..real.inequalities import Inequality
from ..writing.formula import FormulaWriter
from ..writing.layout import smallest

Write = Callable[[TowerElement], Expression]


def written_inequality(
    field: DifferentialField, writer: FormulaWriter, write: Write, inequality: Inequality
) -> Expression:
    """
    Return the relation. The ``writer`` compares the ways to write it, and ``write`` gives the sides that are chosen.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("sqrt(y') = 3 - 2x").general_solution().conditions()
        (x <= (3/2),)
    """
    sign = inequality.sign
    f = Inequality(1, inequality.factors).function()
    name = _bounded_variable(field, f)
    if name is not None:
        weight = f.coefficient(name, 1)
        left, right = write(variable(name)), write(-f.coefficient(name, 0) / weight)
        return _relation(left, right, sign * sign_of(weight))

    left = _shortest(field, writer, write, f)
    if len(inequality.factors) > 1 and any(map(field.degree, f.names())):
        # Multiplied out, a product with roots does not show its factors any more.
        by_factors = prod(_shortest(field, writer, write, p) for p in inequality.factors)
        left = min(left, by_factors, key=lambda e: len(str(e)))
    factor, left = _numeric_factor(left)
    sign *= factor.sign()
    if left.operator() is add_vararg and all(_numeric_factor(term)[0] < 0 for term in left.operands()):
        left, sign = -left, -sign
    right = -_terms_for_the_right(left)
    return _relation(left + right, right, sign)


def _relation(left: Expression, right: Expression, sign: int) -> Expression:
    return left >= right if sign > 0 else left <= right


def _bounded_variable(field: DifferentialField, f: TowerElement) -> str | None:
    """Return the variable for which f >= 0 is a bound. A sum with an arbitrary constant stays whole."""
    variables = [name for name in field.names(f) if not is_number(field, variable(name))]
    if len(variables) > 1:
        if any(map(is_arbitrary, variables)):
            return None
        variables = [name for name in (Y, X) if name in variables]
    for name in variables[:1]:
        is_linear = name not in field.generators and field.kernels(f, name) == [name] and f.degree(name) == 1
        if is_linear and f.bottom.is_one() and f.coefficient(name, 1).rational() is not None:
            return name
    return None


def _shortest(field: DifferentialField, writer: FormulaWriter, write: Write, f: TowerElement) -> Expression:
    """Write f; or f over a power of 1 + t^2, which turns a polynomial in a tangent t into sines and cosines."""
    wave = f
    for name in sorted(f.names()):
        if field.kind(name) == TAN:
            wave /= (1 + variable(name) ** 2) ** ((f.degree(name) + 1) // 2)
    if wave != f and smallest(map(writer.best, (wave, f))) == writer.best(wave):
        return write(wave)
    return write(f)


def _numeric_factor(e: Expression) -> tuple[Scalar, Expression]:
    """Split a rational factor off a product."""
    if e.operator() is mul_vararg:
        last = e.operands()[-1]
        if last.is_numeric() and last.pyobject() in QQ:
            return QQ(last), e / last
    return QQ.one(), e


def _terms_for_the_right(e: Expression) -> Expression:
    """Return the terms of a sum that are numbers or have a minus sign, unless all are such."""
    if e.operator() is not add_vararg:
        return SR.zero()
    terms = [term for term in e.operands() if not term.variables() or _numeric_factor(term)[0] < 0]
    if len(terms) == e.number_of_operands():
        return SR.zero()
    return sum(terms, SR.zero())
