"""
First integrals of an equation of order 2 or more, by an ansatz.

They are sought as polynomials over a power of the denominators of the equation; see
:mod:`sage_aode.symmetry.point_symmetries`. One first integral lowers the order. In order 2, two of them are the general
solution, with y' as its parameter.

Solutions on which a denominator vanishes may be lost; in these orders, the list of solutions says so.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import Role, Z, numbered
from ..algebra.tower import TowerElement, variable
from ..functions.field import DifferentialField
from ..solution.answer import Answer, Step
from ..solution.auxiliaries import eliminated
from ..symmetry.point_symmetries import first_integrals
from .equation import Equation, Outcome, names_of
from .lower_order import by_first_integral

# The degree of each ansatz, and the power of its denominator. Small ones come first: they cost less, and their first
# integrals are simpler.
_ANSATZES = ((2, 0), (3, 1), (4, 0), (4, 2))
# Each first integral starts a whole search at the lower order, so only the first few of an ansatz are used.
_MAX_TRIED = 2


def polynomial_integral(equation: Equation) -> Iterator[Outcome]:
    """
    Look for first integrals that are polynomials, or that have the denominators of the equation.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.polynomial_integral import polynomial_integral
        sage: show_method(polynomial_integral, "y'' = 2*y^3")
        a first integral is
        subproblem: y^4 - y'^2 - c1 = 0
        sage: show_method(polynomial_integral, "y'' = 1")
        general: y = 1/2*(c1 - x)^2 - 1/2*c2
    """
    field = equation.field
    tried = []
    for degree, pole_order in _ANSATZES:
        integrals = first_integrals(field, equation.f, degree, pole_order)
        if equation.order == 2 and len(integrals) == 2:
            yield [_by_two_integrals(field, *integrals)]
        for integral in integrals[:_MAX_TRIED]:
            if integral not in tried:
                tried.append(integral)
                yield by_first_integral(field, integral)


def _by_two_integrals(field: DifferentialField, first: TowerElement, second: TowerElement) -> Answer:
    """Set both equal to constants, and eliminate y' if one of them gives it rationally."""
    slope = numbered(Role.AUXILIARY, 0)
    constants = [field.new_constant(), field.new_constant()]
    equations = []
    for integral, c in zip((first, second), constants):
        equations.append(field.substitute(integral, {Z: variable(slope)}, literal=True) - c)
    step = Step("{first} and {second} are first integrals", {"first": first, "second": second})
    return eliminated(field, Answer(tuple(equations), names_of(constants), (slope,), steps=(step,)))
