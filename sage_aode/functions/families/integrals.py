"""
Integrals that have no closed form, as generators.

The integrand is an element in the bound variable W, or in W and V. The arguments are the upper limits, the integrands
and the lower limits, one of each for each bound variable. :mod:`..values` gives their numerical values.
"""

from __future__ import annotations

from ...algebra.names import V, W
from ...algebra.tower import TowerElement, number
from ..field import DifferentialField, Substitution
from ..kind import Arguments, Derivation, Kind, LeadingTerm, Neighbourhood, NotAnalytic


class _Integral(Kind):
    """The arguments are the upper limit, the integrand in W, and the lower limit."""

    name = "integrate"
    # An integral binds a variable, so it is read and written in its own way, and not as a call.
    is_in_sage = False
    arities = (3,)
    bound = (W,)

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        upper, integrand, lower = arguments
        if not integrand or upper == lower:
            return number(0)
        return field.adjoin(self, *arguments)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        upper, integrand, _ = arguments
        return field.substitute(integrand, {W: upper})

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        """Split the integral at the point."""
        upper, integrand, lower = arguments
        middle = lead.value()
        constant = self.apply(near.field, middle, integrand, lower)
        analytic = near.analytic_integrand(integrand, upper)
        return near.field.adjoin(self, upper, analytic, middle) + constant


class _Potential(Kind):
    """
    The integral of a closed form P dW + Q dV, first along W and then along V.

    The arguments are the end of the path, P and Q, and its start.
    """

    name = "potential"
    is_in_sage = False
    arities = (6,)
    bound = (W, V)
    bound_from = 2

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        end, start = arguments[:2], arguments[4:]
        if end == start:
            return number(0)
        return field.adjoin(self, *arguments)

    def derivative(
        self, field: DifferentialField, value: TowerElement, arguments: Arguments, d: Derivation
    ) -> TowerElement:
        end, form = arguments[:2], arguments[2:4]
        at_end = Substitution(field, dict(zip(self.bound, end)))
        total = number(0)
        for coordinate, coefficient in zip(end, form):
            rate = d(coordinate)
            if rate:
                total += at_end(coefficient) * rate
        return total

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        raise NotAnalytic


INTEGRAL = _Integral()
POTENTIAL = _Potential()

FUNCTIONS = (INTEGRAL, POTENTIAL)
