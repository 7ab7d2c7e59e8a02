"""
The factor of an implicit equation.

Any multiple of an equation will do, so most get coprime integer coefficients. In a level equation F = c, the constant
takes up any constant factor and any constant term, so F may become a F + b. Then a and b are chosen to make it short.
"""

from __future__ import annotations

from ...algebra.flat import content, integral_primitive, split
from ...algebra.names import X, Y
from ...algebra.tower import TowerElement, number, variable
from ...functions import sign_of
from ...functions.field import DifferentialField
from ...functions.rewriting import mean
from ...writing.constant_factor import has_tangent, without_constant_factor
from ...writing.layout import leading_unit
from ..answer import Answer
from .levels import level_function, own_level_constant
from .measuring import Ruler
from .properties import varying_names
from .statement import sides

# The coefficients of so many terms at each end of the numerator are tried as the factor.
_TERMS_AT_EACH_END = 2
# So many multiples, the best by their estimates, are written to compare them.
_MAX_WRITTEN = 3


def scaled_equation(ruler: Ruler, f: TowerElement, answer: Answer) -> TowerElement:
    """
    Return the shortest equation for the same family as f = 0, which is one of the equations of a form of the answer.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.scaling import scaled_equation
        sage: E = Example()
        sage: ruler = E.chooser("y1")
        sage: for text in ("a*x^2/6 + a*y^2/3 + 7 + 5*c", "c^2*x/2 - y^3/4"):
        ....:     answer = E.answer(text)
        ....:     print(E.show(scaled_equation(ruler, answer.equations[0], answer)))
        x^2 + 2*y^2 - c
        -2*c^2*x + y^3
    """
    field = ruler.field
    c = own_level_constant(field, f, answer)
    if c is None:
        if answer.auxiliaries:
            return f
        return f.field.quotient_of(integral_primitive(f.top)) * sign_of(f.cleared())

    level = level_function(f, c)
    if answer.auxiliaries:
        for name in (X, Y):
            sign = f.derivative(name)
            if sign in (1, -1):
                # This equation of a parametric form is to read x = ... + c.
                return level - sign * variable(c)
    return _shortest_level(ruler, level, answer) - variable(c)


def _shortest_level(ruler: Ruler, level: TowerElement, answer: Answer) -> TowerElement:
    """Return the shortest function a F + b with constants a and b, for the level function F."""
    field = ruler.field
    multiples = _multiples(field, _without_constant_term(level))
    multiples.sort(key=field.size)

    equations = []
    for multiple in multiples[:_MAX_WRITTEN]:
        left, right = sides(field, multiple, answer)
        if sign_of(left) <= 0:
            left, right = -left, -right
        if (left, right) not in equations:
            equations.append((left, right))
    left, right = equations[0]
    if len(equations) > 1:
        left, right = min(equations, key=lambda pair: ruler.measure(pair[0]) + ruler.measure(pair[1]))

    # Some factors and terms show only in print.
    level = left - right
    if has_tangent(field, level):
        return _tidy_in_sines_and_cosines(ruler, level, answer)
    if not right:
        layout = ruler.layout(level)
        if layout.head == "product":
            return level / layout.value
    if right.bottom.is_one():
        return level + right.top.constant_coefficient()
    return level


def _tidy_in_sines_and_cosines(ruler: Ruler, level: TowerElement, answer: Answer) -> TowerElement:
    """Remove the constant term and factor that a level function has in print, and a minus before its left side."""
    field = ruler.field
    constant_term = mean(field, level, X, Y, *answer.auxiliaries)
    level = without_constant_factor(field, level - constant_term)
    left, _ = sides(field, level, answer)
    if leading_unit(ruler.layout(left)) < 0:
        return -level
    return level


def _without_constant_term(f: TowerElement) -> TowerElement:
    """Drop the constant term of a polynomial. A quotient is left as it is."""
    varying = varying_names(f)
    if not varying or f.below().involves(*varying):
        return f
    return f - f.substitute(dict.fromkeys(varying, number(0)))


def _multiples(field: DifferentialField, f: TowerElement) -> list[TowerElement]:
    """Return constant multiples: those in which some term has the coefficient 1, f itself, and its primitive part."""
    varying, tower = varying_names(f), f.field
    above = list(split(f.top, varying, tower.ring).values())
    below = list(split(f.bottom, varying, tower.ring).values())
    outer_coefficients = above[:_TERMS_AT_EACH_END] + above[-_TERMS_AT_EACH_END:]

    divisors = [tower.quotient_of(coefficient, below[0]) for coefficient in outer_coefficients]
    divisors.append(number(1))
    divisors.append(number(content(f.top) / content(f.bottom)))
    return [field.reduced(f * field.canonical(1 / divisor)) for divisor in dict.fromkeys(divisors)]
