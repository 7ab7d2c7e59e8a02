"""
Factors y' - h(x, y) that an equation has as an analytic function, but not as a polynomial in its functions.

The equation sin(y') = x y' is irreducible in sin(y'), x and y', and yet it has the factor y'. A parametrization follows
only the other component, x = sin(y')/y', and would lose the whole family y = c.

Such a factor needs a transcendental function of y' to be algebraic along it. It is sought where the argument has one
of the few values at which that happens, and where a coefficient of the equation vanishes, as a polynomial in x, in
y, or in those functions.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.names import X, Y, Z
from ..algebra.tower import TowerElement, variable
from ..functions import EXP, LAMBERT, LOG, TAN, factorization
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..runtime.errors import Pole
from .equation import Equation


def _transcendental_functions(equation: Equation, name: str) -> list[str]:
    """
    Return those of a variable that stands in several places; in one place, it can be isolated.

    Roots and powers such as y'^n do not count: they are algebraic, or become linear under a logarithm.
    """
    field = equation.field
    kernels = field.kernels(equation.f, name)
    if len(kernels) < 2:
        return []
    return [g for g in kernels if g != name and not field.degree(g) and not _is_power(field, g, name)]


def _is_power(field: DifferentialField, function: str, name: str) -> bool:
    """Tell whether it is an exponential that holds a variable only through logarithms."""
    if field.kind(function) != EXP:
        return False
    return all(field.kind(inner) == LOG for inner in field.kernels(field.argument(function), name))


def is_one_branch_of_many(equation: Equation, name: str, values: Sequence[TowerElement]) -> bool:
    """
    Tell whether solving an equation for a variable has given no more than a hidden factor.

    A variable that stands both inside and outside a transcendental function needs Lambert's function. If the values
    are free of that, it has cancelled as in W(x exp(x)) = x, which holds on one branch only.
    """
    field = equation.field
    if name not in field.kernels(equation.f, name) or not _transcendental_functions(equation, name):
        return False
    return not any(field.kind(g) == LAMBERT for g in field.names(*values))


def hidden_slopes(equation: Equation) -> list[TowerElement]:
    """
    Return functions h of x and y such that the equation holds identically for y' = h.

    EXAMPLES::

        sage: from sage_aode.examples import equation_from, written
        sage: from sage_aode.methods.hidden_factors import hidden_slopes
        sage: equation = equation_from("exp(y' - x) - 1 = y*(y' - x)")
        sage: [written(equation, h) for h in hidden_slopes(equation)]
        ['x']
    """
    if equation.order != 1:
        return []
    functions = _transcendental_functions(equation, Z)
    if not functions:
        return []
    slopes = []
    for locus in _loci(equation, functions):
        for factor, _ in factorization(locus.cleared())[1]:
            slope = linear_value(equation.field, factor, Z)
            if slope is not None and slope not in slopes and _solves_identically(equation, slope):
                slopes.append(slope)
    return slopes


def _loci(equation: Equation, functions: list[str]) -> list[TowerElement]:
    """Return functions of x, y and y' whose factors are worth a test."""
    field, f = equation.field, equation.f
    loci = []
    for name in functions:
        # As in exp(0) = 1 and log(1) = 0.
        loci += [field.argument(name), field.argument(name) - 1]
    for names in (field.kernels(f, X, Y), field.kernels(f, X), field.kernels(f, Y), functions):
        if names:
            loci += f.rows(*names).values()
    return [locus for locus in dict.fromkeys(loci) if field.involves(locus, Z)]


def _solves_identically(equation: Equation, slope: TowerElement) -> bool:
    # The test may adjoin functions that nothing else needs.
    field, f = equation.field.snapshot(), equation.f
    for name in field.kernels(f, Z):
        if field.kind(name) == TAN and _value(field, variable(name), slope) is None:
            # Sines and cosines are written in the tangent of the half angle, and are finite where that is not.
            f = f.leading_coefficient(name)
    value = _value(field, f, slope)
    return value is not None and not value


def _value(field: DifferentialField, f: TowerElement, slope: TowerElement) -> TowerElement | None:
    """Put a slope for y'; None stands for a pole."""
    try:
        return field.substitute(f, {Z: slope})
    except Pole:
        return None
