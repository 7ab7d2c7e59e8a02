"""The constant factor of an element, as a reader would see it."""

from __future__ import annotations

from ..algebra.flat import content
from ..algebra.gcd import primitive
from ..algebra.names import X, is_constant
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar
from ..functions import EXP, TAN, exp
from ..functions.field import DifferentialField
from ..functions.rewriting import mean
from .formula import FormulaWriter
from .layout import leading_unit


def has_tangent(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether a tangent occurs. Only the written form of such an element shows its terms and factors."""
    return any(field.kind(name) == TAN for name in field.functions(f))


def printed_unit(field: DifferentialField, f: TowerElement) -> Scalar:
    """Return the rational factor of an element as it is written."""
    return leading_unit(FormulaWriter(field, {}, ()).best(f))


def without_constant_factor(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Return the multiple of a function that has no constant factor; in a sum, the last primitive has none."""
    names = sorted(name for name in f.names() if not is_constant(name))
    top, bottom = (primitive(part, *names) if part.involves(*names) else number(1) for part in (f.cleared(), f.below()))
    f = top / bottom
    for name in (g for g in names if field.kind(g) == EXP and len(f.rows(g)) == 1 == len(f.below().rows(g))):
        # An exponent is split into terms, and in tangents cos(x) has the term -1.
        offset = -mean(field, field.argument(name), X)
        f *= exp(field, offset * (f.degree(name) - f.below().degree(name))) if offset else 1
    if any(field.kind(g) == TAN for g in names):
        return f / printed_unit(field, f)
    for name in field.kernels(f, X)[-1:]:
        if name != X and f.degree(name) == 1 and not field.involves(field.derivative(variable(name), X), name):
            weight = f.coefficient(name, 1) if not f.below().involves(name) else number(1)
            return f * (content(weight.bottom) / content(weight.top))
    return f
