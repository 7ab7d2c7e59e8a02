"""
The general solution of a linear equation as a sum of series.

Each generalized exponent of the operator gives a block: a constant, times exp(a polynomial in 1/t), times a power of t,
times a series that may hold log(t). A right-hand side adds one more. :mod:`sage_aode.local.frobenius` finds the
exponents and the coefficients; this module puts them into the differential field.

Coefficients that are not polynomials are replaced by enough of their Laurent series.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import QQ

from ..algebra.names import X
from ..algebra.tower import TowerElement, compositum, number, variable
from ..algebra.types import Scalar
from ..functions import LOG, exp, principal_power
from ..functions.field import DifferentialField
from ..functions.view import View
from ..linear.operators import in_one_tower
from ..local.expansion import Germ, NotAnalytic
from ..local.frobenius import Exponent, exponents, frobenius_series, ramification
from ..local.places import INFINITY, LocalOperator, local_operator, place_at
from ..methods.equation import Equation
from ..solution.series import Block, Series


def linear_series(equation: Equation, point: TowerElement | None, terms: int) -> tuple[Series, list[str]]:
    """
    Return the general solution at a point, which is None for infinity, and its constants.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.frobenius import linear_series
        sage: series, constants = linear_series(ODE("y'' + cos(x)*y")._setting().equations()[0], number(0), 3)
        sage: [block.terms for block in series.blocks]
        [{0: 1, 2: -1/2, 4: 1/12}, {1: 1, 3: -1/6, 5: 1/30}]
    """
    return _LinearSeries(equation, point, terms).general_solution()


class _LinearSeries:
    def __init__(self, equation: Equation, point: TowerElement | None, terms: int) -> None:
        assert equation.operator is not None
        self.field = field = equation.field
        self.point = point
        self.terms = terms
        self.order = equation.order
        # If the coefficients have been cut off, no series goes on for more powers of t than this.
        self.reach: int | None = None
        given = equation.operator
        if not equation.is_algebraic:
            self.reach = 2 * terms + self.order
            given = _expanded(field, given, point, self.reach + 2 * self.order + 1)

        self.view = View(field, *given, *filter(None, [point]))
        forcing, *operator = in_one_tower([self.view.lift(a, X) for a in given])
        self.side = -forcing
        self.place = INFINITY if point is None else place_at(self.view.lift(point))
        self.tower = operator[0].field
        if self.place.root is not None:
            self.tower = compositum(self.tower, self.place.root.field)
        self.operator = local_operator(operator, self.place)
        # The local variable is this power of this base. The base is what the formulas show.
        self.base = variable(X) if point is None else variable(X) - point
        self.sign = -1 if point is None else 1

    def general_solution(self) -> tuple[Series, list[str]]:
        blocks, constants = [], []
        found = sorted(exponents(self.operator, self.tower), key=lambda e: (len(e.polar), e.value.rational() or 0))
        for exponent in found:
            for view in self.view.conjugates(exponent.value.field):
                for logarithms in range(exponent.multiplicity):
                    constant = self.field.new_constant()
                    constants.append(constant.single_name())
                    blocks.append(self._basis_block(view, exponent, logarithms, constant))
        if self.side:
            blocks.append(self._particular_block())
        # By Fuchs's criterion, the series converge if the indicial polynomial has the full degree.
        least = min(power for power, _ in self.operator)
        degree = max(k for power, k in self.operator if power == least)
        return Series(self.point, tuple(blocks), degree == self.order), constants

    def _power(self, exponent: TowerElement) -> TowerElement:
        """Return a power of the local variable."""
        return principal_power(self.field, self.base, self.sign * exponent)

    def _basis_block(self, view: View, exponent: Exponent, logarithms: int, constant: TowerElement) -> Block:
        phase = number(0)
        for slope, coefficient in exponent.polar.items():
            phase -= view.lower(coefficient) / slope * self._power(number(-slope))
        # A rational exponent goes into the series, and any other into the factor.
        value = view.lower(exponent.value)
        shift = value.rational() or QQ.zero()
        factor = constant * exp(self.field, phase) * self._power(value - shift)
        coefficients = frobenius_series(exponent.operator, exponent.value, logarithms)
        return self._block(view, exponent.operator, coefficients, shift)._replace(factor=factor, is_homogeneous=True)

    def _particular_block(self) -> Block:
        side = local_operator([self.side], self.place)
        lowest = min(power for power, _ in side)
        shift = lowest - min(power for power, _ in self.operator)
        forcing = {int(power - lowest): a for (power, _), a in side.items()}
        coefficients = frobenius_series(self.operator, number(shift), None, forcing)
        return self._block(self.view, self.operator, coefficients, shift)

    def _block(
        self, view: View, operator: LocalOperator, coefficients: Iterator[list[TowerElement]], shift: Scalar
    ) -> Block:
        """Collect the terms of a series that starts at t^shift. Each coefficient is a polynomial in log(t)."""
        index = ramification(operator)
        # After a longer run of zeros than the recurrence reaches back, all further terms are zero.
        powers = [power for power, _ in operator]
        longest_run = int(index * (max(powers) - min(powers))) + (self.side.degree(X) if self.side else 0)
        terms: dict[Scalar, TowerElement] = {}
        zeros = 0
        for n, polynomial in enumerate(coefficients):
            exponent = shift + QQ((n, index))
            is_beyond_reach = self.reach is not None and n >= index * self.reach
            if is_beyond_reach or (polynomial and len(terms) == self.terms):
                return Block(number(1), terms, exponent)
            if polynomial:
                zeros = 0
                terms[exponent] = self._with_logarithm(view, polynomial)
                continue
            zeros += 1
            if zeros > longest_run and self.reach is None:
                break
        return Block(number(1), terms, None)

    def _with_logarithm(self, view: View, polynomial: list[TowerElement]) -> TowerElement:
        constant, *higher = map(view.lower, polynomial)
        for power, a in enumerate(higher, 1):
            constant += a * (self.sign * self.field.adjoin(LOG, self.base)) ** power
        return constant


def _expanded(
    field: DifferentialField, coefficients: list[TowerElement], point: TowerElement | None, terms: int
) -> list[TowerElement]:
    """Return polynomials that agree, up to a common power of x - x0, with so many terms of each coefficient."""
    if point is None:
        raise NotAnalytic
    germ = Germ(field, {X: [point, number(1)]})
    # Divided by the leading one, the coefficients lose the denominators that their sines have brought in.
    monic = [germ.with_finite_tangents(field.reduced(a / coefficients[-1])) for a in coefficients]
    expansions = [germ.series(a, terms) if a else (0, []) for a in monic]
    lowest = min(order for order, _ in expansions)
    t = variable(X) - point
    polynomials = []
    for order, values in expansions:
        polynomials.append(sum((a * t ** (order - lowest + k) for k, a in enumerate(values)), number(0)))
    return polynomials
