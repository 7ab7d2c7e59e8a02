"""
Abel's equations y' = cubic/linear of the classes AIL and AIR (Cheb-Terrab and Roche, 2003).

For some u, a Moebius function of y over the rational functions of x, the function x(u) solves Riccati's equation. To
find u:

1. Such an equation has a Riccati first integral. The poles of its invariant F show the three lines u = constant that
   are solutions.
2. Take away from the slope the multiple of their product that leaves a quadratic in y. The three lines still solve
   this Riccati equation, so all lines u = constant do.
3. Its general solution is rational, and u is its constant.

With u as the variable, the three lines are lost. The first integral is singular on those that are not among its level
curves, so :mod:`.lost_solutions` finds them.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.decomposition import moebius_inverse
from ..algebra.family import Family
from ..algebra.names import C, X, Y
from ..algebra.tower import TowerElement, number, variable
from ..functions import factorization
from ..planar.liouvillian import abel_invariant
from ..rational.riccati import Riccati, general_solution, shortened
from ..solution.answer import Step
from .changes import back_by_substitution, changed
from .equation import Equation, Outcome, Subproblem

# After more steps than this at order 1, the largest ansatz for the invariant is not worth its cost.
_STEPS_BEFORE_THOROUGH_SEARCH = 1


def abel(equation: Equation) -> Iterator[Outcome]:
    """
    Take u as the variable and x as the unknown.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.abel import abel
        sage: show_method(abel, "y*y' = y + 2/x")
        it is Abel's equation; put t = -x + y and u = x
        subproblem: t*u + u^2 - 2*u' = 0
    """
    field, slope = equation.field, equation.right_side
    x, y = variable(X), variable(Y)
    if not _has_form_of_abel(slope):
        return
    if not field.names(slope).isdisjoint(field.generators):
        return  # the search for the invariant knows no algebraic or transcendental constants
    invariant = abel_invariant(slope, equation.steps_at_order <= _STEPS_BEFORE_THOROUGH_SEARCH)
    if invariant is None:
        return
    pencil = _pencil_of_lines(slope, _invariant_lines(slope, invariant))
    if pencil is None:
        return
    u = moebius_inverse(pencil, C, y)
    step = Step(
        "it is Abel's equation; put {t} = {value} and {u} = {x}",
        {"value": u},
        changed(field, equation.f, y, pencil.substitute({X: y, C: x})),
        new_variable=True,
        new_unknown=True,
    )
    yield [Subproblem(step, back_by_substitution(field, u, x))]


def _has_form_of_abel(slope: TowerElement) -> bool:
    """Tell whether it is a cubic in y, or at most a cubic over a polynomial of degree 1."""
    above, below = slope.cleared().degree(Y), slope.below().degree(Y)
    if below == 1:
        return above <= 3
    return below == 0 and above == 3


def _invariant_lines(slope: TowerElement, invariant: TowerElement) -> TowerElement:
    """Return the product of the lines. The invariant has its square below, and that of the slope's denominator."""
    lines = number(1)
    poles = (invariant * slope.below() ** 2).below()
    for p, multiplicity in factorization(poles)[1]:
        if p.involves(Y):
            lines *= p ** ((multiplicity + 1) // 2)
    return lines


def _pencil_of_lines(slope: TowerElement, lines: TowerElement) -> TowerElement | None:
    """Return y as a function of x and of the constant C, on the line u = C."""
    top, bottom = slope.cleared(), slope.below()
    if bottom.involves(Y):
        pole = {Y: -bottom.coefficient(Y, 0) / bottom.coefficient(Y, 1)}
        weight = top.substitute(pole) / lines.substitute(pole)
    else:
        weight = top.coefficient(Y, 3) / lines.coefficient(Y, 3)
    riccati = Riccati.from_slope(((top - weight * lines) / bottom).trimmed(X, Y))
    if riccati is None:
        return None
    family = general_solution(riccati)
    if not isinstance(family, Family):
        return None
    return shortened(family.function).function.trimmed()
