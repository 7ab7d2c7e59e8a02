"""
Level equations: F = c, where F is free of the constant c.

The curves of such a family are the level curves of the *level function* F. Any function of F has the same ones, and
that is the freedom that the choice of a form uses.

One rule holds for a constant that :func:`is_only_added`: it is printed with the factor 1 or -1. In a formula for y, the
constant is scaled to that end (:mod:`.constants`), and in an equation it is F (:mod:`.scaling`).
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import gcd

from ...algebra.names import Y
from ...algebra.size import size
from ...algebra.tower import TowerElement, variable
from ...functions import exp
from ...functions.field import DifferentialField
from ...functions.isolation import MAX_PRODUCT_DEGREE, linear_value
from ..answer import Answer
from .properties import has_algebraic, is_exponential, is_function, is_logarithm

# An equation that is solved for its constant reads better, even if its estimated size is larger by this: two terms.
_LEVEL_ALLOWANCE = 10


def is_only_added(field: DifferentialField, f: TowerElement, c: str) -> bool:
    """Tell whether f is F + a c, where a is constant, and F and a are free of c."""
    if field.kernels(f, c) != [c]:
        return False
    weight = f.derivative(c)
    return field.is_constant(weight) and not weight.involves(c)


def level_constant(field: DifferentialField, f: TowerElement, constants: Sequence[str]) -> str | None:
    """
    Return the last of the constants that is only added in an equation, with a constant factor.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.levels import level_constant
        sage: E = Example()
        sage: level_constant(E.field, E("y^2 + 2*c + d*x"), [E.c, E.d]) == E.c
        True
    """
    for c in reversed(constants):
        if is_only_added(field, f, c):
            return c
    return None


def own_level_constant(field: DifferentialField, f: TowerElement, answer: Answer) -> str | None:
    """Return the :func:`level_constant`, if it may be changed in this equation alone: the answer has it only once."""
    c = level_constant(field, f, answer.constants)
    if c is None:
        return None
    holding_it = [g for g in answer.equations if field.involves(g, c)]
    if len(holding_it) > 1:
        return None
    return c


def level_function(f: TowerElement, c: str) -> TowerElement:
    """Return F, for f = F + a c."""
    return f - f.derivative(c) * variable(c)


def as_level(field: DifferentialField, f: TowerElement, answer: Answer) -> TowerElement:
    """
    Solve an equation for a constant in which it has degree 1, unless that is much longer.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.levels import as_level
        sage: E = Example()
        sage: answer = E.answer("y^3 + y - c*x")
        sage: E.show(as_level(E.field, answer.equations[0], answer))
        y^3/x - c + y/x
    """
    if level_constant(field, f, answer.constants) is not None:
        return f
    for c in reversed(answer.constants):
        value = linear_value(field, f, c)
        if value is not None and size(value) <= size(f) + _LEVEL_ALLOWANCE:
            return value - variable(c)
    return f


def exponentiated(field: DifferentialField, f: TowerElement, answer: Answer) -> TowerElement | None:
    """
    Turn m log(u) + n log(v) + w = c into u^m v^n exp(w) = c, with coprime integers m and n.

    None means that the equation is not of that kind, with y or an auxiliary function under a logarithm, or that the
    exponents would be too large.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.levels import exponentiated
        sage: E = Example()
        sage: answer = E.answer("log(y)/2 + log(x + y)/3 - c")
        sage: E.show(exponentiated(E.field, answer.equations[0], answer))
        (x + y)^2*y^3 - c
    """
    logarithms = []
    for name in field.kernels(f, Y, *answer.auxiliaries):
        if is_logarithm(field, name) and field.is_constant(f.derivative(name)):
            logarithms.append(name)
    if not logarithms:
        return None
    c = own_level_constant(field, f, answer)
    if c is None:
        return None

    level = field.canonical(level_function(f, c) / f.derivative(logarithms[0]))
    exponents = []
    for name in field.functions(level):
        if is_logarithm(field, name):
            exponent = level.derivative(name).rational()
            if exponent:
                exponents.append(exponent)
    unit = gcd(exponents)
    if sum(abs(exponent / unit) for exponent in exponents) > MAX_PRODUCT_DEGREE:
        return None
    return exp(field, level / unit) - variable(c)


def tidy_level(field: DifferentialField, f: TowerElement, answer: Answer) -> TowerElement:
    """Solve for a constant, and turn logarithms into a product of powers unless that takes a new exponential."""
    f = as_level(field, f, answer)
    powers = exponentiated(field, f, answer)
    if powers is None:
        return f
    new_names = field.names(powers) - field.names(f)
    if any(is_function(name) and is_exponential(field, name) for name in new_names):
        return f
    if has_algebraic(field, powers):
        # Powers of sums with a radical are multiplied out, and then have no factors to be written by.
        return min(powers, f, key=field.size)
    return powers
