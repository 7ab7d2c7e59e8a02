"""
The check of a truncated series: it is substituted into the equation as the user typed it.

Let T be the sum of the terms, and let a solution be T + e with e = O(t^N). To first order in e,

    F(T) = -(F_0 e + F_1 e' + ... + F_n e^(n)),

where F_k is the derivative of F by y^(k), taken at T. So the residual F(T) must vanish to the order

    min(order(F_k) + N - k),

with N + k in place of N - k at infinity. A wrong coefficient of t^j, with j < N, leaves a residual that starts N - j
steps earlier, unless that coefficient is a free constant. So the check sees every term that is printed.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import comb, inf, lcm

from sage.all import LaurentSeriesRing

from ...algebra.names import X, Y, jet, jets
from ...algebra.tower import TowerElement, convert, number, variable, without_variables
from ...algebra.types import Polynomial
from ...functions import LOG
from ...functions.field import DifferentialField, is_linear_in
from ...functions.isolation import linear_value
from ...functions.polynomial_roots import vanishes
from ...functions.values import is_nonzero
from ...functions.view import View
from ...local.expansion import Germ, NotAnalytic
from ...runtime.budget import spend
from ...runtime.errors import Pole
from ..answer import Answer
from ..carrying import Carrier, LocalVariable, order_at_zero, ramification_index
from ..series import Block, Series

# The working precision is raised so many times if terms cancel, each time by twice as much.
_RETRIES = 7


def solves(field: DifferentialField, f: TowerElement, series: Series) -> bool:
    """
    Try to prove that a series solves f = 0 as far as it goes.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.solution.checks.series import solves
        sage: from sage_aode.solution.series import power_series
        sage: problem = ODE("y' = exp(y)")._problem()
        sage: for last in (1/3, 1/4):
        ....:     series = power_series(number(0), [number(a) for a in (0, 1, 1/2, last)])
        ....:     print(solves(problem.field, problem.equation, series))
        True
        False
    """
    blocks = list(series.blocks)
    homogeneous = [block for block in blocks if block.is_homogeneous]
    others = [block for block in blocks if not block.is_homogeneous]
    if len(others) > 1:
        return False
    main = others[0] if others else Block(number(1), {}, None)
    if main.factor != 1:
        return False
    try:
        if homogeneous and not is_linear_in(field, f.cleared(), jets(field.order(f))):
            return False
        has_functions = bool(field.functions(f, number(0), *main.terms.values()))
        if has_functions:
            is_solved = _solves_by_substitution(field, f, series.point, main)
        else:
            is_solved = _solves_polynomial_equation(field, f, series.point, main)
        return is_solved and all(_solves_homogeneous(field, f.cleared(), series.point, block) for block in homogeneous)
    except (NotAnalytic, Pole):
        return False


def is_branch(field: DifferentialField, answer: Answer) -> bool:
    """
    Try to prove that the curve of an answer is smooth at the start of its power series, and follows it.

    A parametric curve must be there where its parameter is 0, or is the slope.
    """
    series = answer.series
    if series is None or series.point is None or len(series.blocks) != 1:
        return False
    (block,) = series.blocks
    if block.precision is None or any(k < 0 or k.denominator() > 1 for k in block.terms):
        return False
    coefficients = [block.factor * block.terms.get(k, number(0)) for k in range(int(block.precision))]
    try:
        if answer.auxiliaries:
            return _parametric_curve_follows(field, answer, series.point, coefficients)
        return _plane_curve_follows(field, answer.equations[0], series.point, coefficients)
    except (NotAnalytic, Pole):
        return False


def _plane_curve_follows(
    field: DifferentialField, equation: TowerElement, point: TowerElement, coefficients: Sequence[TowerElement]
) -> bool:
    germ = Germ(field, {X: [point, number(1)], Y: coefficients})
    equation = germ.with_finite_tangents(equation)
    if not is_nonzero(field, germ.value(field.derivative(equation, Y))):
        return False
    return all(vanishes(field, a) for a in germ.taylor(equation, len(coefficients)))


def _parametric_curve_follows(
    field: DifferentialField, answer: Answer, point: TowerElement, coefficients: Sequence[TowerElement]
) -> bool:
    if len(answer.equations) != 2 or len(answer.auxiliaries) != 1:
        return False
    y, x = linear_value(field, answer.equations[0], Y), linear_value(field, answer.equations[1], X)
    if x is None or y is None or field.involves(x, Y) or field.involves(y, X):
        return False
    for place in (number(0), *coefficients[1:2]):
        with suppress(NotAnalytic, Pole):
            if _passes_at(Germ(field, {answer.auxiliaries[0]: [place, number(1)]}), x, y, point, coefficients):
                return True
    return False


def _passes_at(
    germ: Germ, x: TowerElement, y: TowerElement, point: TowerElement, coefficients: Sequence[TowerElement]
) -> bool:
    """Tell whether the curve of x and y follows a power series where its parameter has the value of a germ."""
    field = germ.field
    terms = max(len(coefficients), 2)
    path = germ.taylor(x, terms)
    if not vanishes(field, path[0] - point) or not is_nonzero(field, path[1]):
        return False
    polynomial = sum((a * variable(X) ** k for k, a in enumerate(coefficients)), number(0))
    expected = Germ(field, {X: [number(0), *path[1:]]}).taylor(polynomial, len(coefficients))
    return all(vanishes(field, a - b) for a, b in zip(germ.taylor(y, terms), expected))


def _index_of(block: Block) -> int:
    """Return the least q for which a block is a series in the q-th root h of the local variable."""
    exponents = list(block.terms)
    if block.precision is not None:
        exponents.append(block.precision)
    return lcm(*(int(k.denominator()) for k in exponents))


def _required_order(orders: Sequence[float], precision: int, index: int, point: TowerElement | None) -> float:
    """Return the order in h to which the residual must vanish, given those of the F_k."""
    shift = index if point is None else -index
    return min(order + precision + k * shift for k, order in enumerate(orders))


def _solves_polynomial_equation(
    field: DifferentialField, f: TowerElement, point: TowerElement | None, block: Block
) -> bool:
    """Substitute in Sage's Laurent series, which drop what lies beyond the precision; that keeps high powers cheap."""
    index, order = _index_of(block), field.order(f)
    given = [f, number(0) if point is None else point, *block.terms.values()]
    f, centre, *coefficients = View(field, *given).lift_all(given, X, *jets(order))
    constants = without_variables(f.field, X, *jets(order))
    h = LaurentSeriesRing(constants, "h").gen()
    x = h**-index if point is None else convert(centre, constants) + h**index
    terms = {int(k * index): convert(a, constants) for k, a in zip(block.terms, coefficients) if a}
    lowest = min(terms, default=0)
    y = h.parent()(h.parent().power_series_ring()({k - lowest: a for k, a in terms.items()})).shift(lowest)

    def jet_of(function: Polynomial) -> dict[str, Polynomial]:
        values = {X: x, Y: function}
        for k in range(order):
            values[jet(k + 1)] = _derivative(values[jet(k)]) / _derivative(x)
        return values

    numerator = f.cleared()
    if block.precision is None:
        values = jet_of(y)
        return not _value(numerator, values) and bool(_value(f.below(), values))

    precision = int(block.precision * index)
    extra = 0
    for _ in range(_RETRIES):
        values = jet_of(y.add_bigoh(precision + extra))
        partials = [_value(numerator.derivative(name), values) for name in jets(order)]
        # A series of which no term is known has at least the order of its precision.
        least = _required_order([_least_order(a) for a in partials], precision, index, point)
        required = _required_order([a.valuation() if a else inf for a in partials], precision, index, point)
        residual = _value(numerator, values)
        if residual and residual.valuation() < least:
            return False
        if _least_order(residual) >= required and _value(f.below(), values):
            return True
        extra = 2 * extra + index
    return False


def _least_order(series: Polynomial) -> float:
    if series:
        return int(series.valuation())
    return float(series.prec())


def _derivative(series: Polynomial) -> Polynomial:
    """Differentiate a Laurent series. Sage's own method needs more of the ring of coefficients than a tower has."""
    ring = series.parent()
    if not series:
        return ring.zero().add_bigoh(series.prec() - 1)
    start = series.valuation()
    coefficients = [a * (start + k) for k, a in enumerate(series.list())]
    return ring(ring.power_series_ring()(coefficients)).shift(start - 1).add_bigoh(series.prec() - 1)


def _value(f: TowerElement, values: Mapping[str, Polynomial]) -> Polynomial:
    """Put series into a polynomial."""
    names = list(values)
    ring = values[X].parent()
    powers: dict[tuple[str, int], Polynomial] = {}
    total = ring.zero()
    for exponents, coefficient in f.terms(*names).items():
        term = ring(convert(coefficient, ring.base_ring()))
        for name, exponent in zip(names, exponents):
            if exponent:
                if (name, exponent) not in powers:
                    powers[name, exponent] = values[name] ** exponent
                term *= powers[name, exponent]
        spend(10)
        total += term
    return total


class _Expansion:
    """A block as a function of the root h of the local variable, with its derivatives by x."""

    def __init__(self, field: DifferentialField, f: TowerElement, point: TowerElement | None, block: Block) -> None:
        self.field = field
        self.point = point
        self.order = field.order(f)
        index = lcm(_index_of(block), ramification_index(field, point, f, block.factor))
        self.local = LocalVariable(field, point, index)
        self.precision = None if block.precision is None else int(block.precision * index)

        coefficients = {k: self.local(a) for k, a in block.terms.items()}
        y = sum((a * variable(X) ** int(k * index) for k, a in coefficients.items()), number(0))
        self.logarithms = [name for name in field.functions(y) if field.kind(name) == LOG]
        self.derivatives = [y]
        for _ in range(self.order):
            self.derivatives.append(self.local.derivative(self.derivatives[-1]))

    def is_small(self, residual: TowerElement, partials: Sequence[TowerElement]) -> bool:
        """Tell whether a residual vanishes to the order that the derivatives of the equation require."""
        field = self.field
        if vanishes(field, residual):
            return True
        if self.precision is None:
            return False
        germ = Germ(field, {X: [number(0), number(1)]})
        orders = []
        for partial in partials:
            orders.append(min((order_at_zero(field, part) for part in self._parts(germ, partial)), default=inf))
        required = _required_order(orders, self.precision, self.local.index, self.point)
        if required == inf:
            return False
        for part in self._parts(germ, residual):
            terms = int(required) + order_at_zero(field, part.below())
            if terms > 0 and not all(vanishes(field, a) for a in germ.taylor(part.cleared(), terms)):
                return False
        return True

    def _parts(self, germ: Germ, f: TowerElement) -> list[TowerElement]:
        """Return the nonzero coefficients of the powers of the logarithm of h."""
        f = germ.with_finite_tangents(self.field.reduced(f))
        if vanishes(self.field, f):
            return []
        if not self.logarithms:
            return [f]
        return [row / f.below() for row in f.cleared().rows(*self.logarithms).values()]


def _solves_by_substitution(
    field: DifferentialField, f: TowerElement, point: TowerElement | None, block: Block
) -> bool:
    """Put the sum of the terms into an equation with functions, and expand the result."""
    expansion = _Expansion(field, f, point, block)
    put = Carrier(field, field, dict(zip(jets(expansion.order), expansion.derivatives)), as_written=True)
    residual = put(expansion.local(f))
    partials = [put(expansion.local(field.derivative(f, name))) for name in jets(expansion.order)]
    return expansion.is_small(residual, partials)


def _solves_homogeneous(field: DifferentialField, f: TowerElement, point: TowerElement | None, block: Block) -> bool:
    """For y = factor * u, a linear equation becomes one for u, by Leibniz's rule; the terms must solve that."""
    expansion = _Expansion(field, f, point, block)
    local, order = expansion.local, expansion.order
    rate = local(field.derivative(block.factor, X) / block.factor)
    # The derivatives of the factor, divided by it.
    ratios = [number(1)]
    for _ in range(order):
        ratios.append(field.reduced(local.derivative(ratios[-1]) + rate * ratios[-1]))
    given = [local(f.coefficient(name, 1)) for name in jets(order)]

    partials = []
    for k in range(order + 1):
        partials.append(sum((comb(j, k) * given[j] * ratios[j - k] for j in range(k, order + 1)), number(0)))
    residual = sum((a * derivative for a, derivative in zip(partials, expansion.derivatives)), number(0))
    return expansion.is_small(residual, partials)
