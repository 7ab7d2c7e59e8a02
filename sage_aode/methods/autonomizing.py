"""
Algebraic equations that a change of the unknown, or of the variable, makes autonomous.

The change of the unknown is a Moebius function of y over the rational functions of x, and
:mod:`sage_aode.symmetry.autonomy` decides whether there is one. It loses the curve on which it is infinite.

A change of the variable, t = t(x), puts t' dy/dt for y'. In an equation of degree m in y', the coefficient of
y'^(m - j) is then divided by t'^j, compared with the leading one. If n is the gcd of the j that occur, the coefficients
for j = n and j = 0 show t'^n, which is a rational function. This loses nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd

from ..algebra.factorization import factors
from ..algebra.gcd import lowest_terms
from ..algebra.names import X, Y, Z
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, number, variable
from ..functions import root
from ..integration.integral import integrate
from ..solution.answer import Step, candidate
from ..symmetry.action import transformed
from ..symmetry.autonomy import autonomizing_function
from .changes import back_by_substitution
from .equation import Equation, Outcome, Subproblem


def autonomizing(equation: Equation) -> Iterator[Outcome]:
    """
    Apply the change of the unknown that removes x, in any order.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.autonomizing import autonomizing
        sage: show_method(autonomizing, "(x*y' - y)^2 = x^2*(x^2 + y^2)")
        u = y/x makes it autonomous
        subproblem: -u^2 + u'^2 - 1 = 0
    """
    function = autonomizing_function(equation.polynomial)
    if isinstance(function, Reason):
        return
    autonomous = transformed(equation.polynomial, function)
    u = equation.view.lower(function)
    step = Step("{u} = {value} makes it autonomous", {"value": u}, equation.view.lower(autonomous), new_unknown=True)
    subproblem = Subproblem(step, back_by_substitution(equation.field, variable(X), u))
    if u.below().involves(Y):
        yield [subproblem, candidate(u.below())]
    else:
        yield [subproblem]


def change_of_time(equation: Equation) -> Iterator[Outcome]:
    """
    Take the integral of an n-th root of a rational function of x as the variable, in order 1.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.autonomizing import change_of_time
        sage: show_method(change_of_time, "x^2*y'^2 = y^4 - y^2")
        it is autonomous in the variable t = log(x)
        subproblem: -y^4 + y^2 + y'^2 = 0
    """
    field, view, f = equation.field, equation.view, equation.polynomial
    m = f.degree(Z)
    coefficients = {}
    for k in range(m + 1):
        coefficient = f.coefficient(Z, k)
        if coefficient:
            coefficients[m - k] = coefficient
    n = gcd(*coefficients)
    if n not in coefficients:
        return
    lead = coefficients[0].leading_coefficient(Y)
    radicand = _factors_with_x(coefficients[n].leading_coefficient(Y) / lead)
    autonomous = number(0)
    for j, coefficient in coefficients.items():
        autonomous += coefficient / radicand ** (j // n) * variable(Z) ** (m - j)
    autonomous /= lead
    if autonomous.involves(X):
        return
    t = integrate(field, root(field, view.lower(radicand), n), X)
    step = Step(
        "it is autonomous in the variable {t} = {value}", {"value": t}, view.lower(autonomous), new_variable=True
    )
    yield [Subproblem(step, back_by_substitution(field, t, variable(Y)))]


def _factors_with_x(ratio: TowerElement) -> TowerElement:
    """Drop the constant factor of a rational function, whose root would only lengthen the formula."""
    top, bottom = lowest_terms(ratio, X)
    result = number(1)
    for p, multiplicity in factors(top, X):
        result *= p**multiplicity
    for p, multiplicity in factors(bottom, X):
        result *= p**-multiplicity
    return result
