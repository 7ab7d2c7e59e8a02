"""
The rational functions z(x) through which u'' = r u may come from the equation of Bessel, Kummer or Gauss.

A singular point that no gauge transformation removes lies over a singular point of that equation. If z has the
multiplicity m there, the difference of the exponents is m times the one below, up to an integer. That leaves few
divisors for z. At an irregular point, the polar part of z is that of the integral of sqrt(r), which fixes the rest
(Debeerst, van Hoeij and Koepf, 2008; van Hoeij and Yuan, 2010). All these are only candidates.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import gcd, prod
from typing import Any, NamedTuple

from sage.all import QQ

from ..algebra.extension import adjoin_square_root, coordinates
from ..algebra.matrices import linear_relations
from ..algebra.names import X
from ..algebra.tower import Tower, TowerElement, compositum, convert, number, tower_of, variable, without_variables
from ..algebra.types import Field, Scalar
from ..algebra.univariate import monic_factors
from ..functions import sign_of
from ..functions.polynomial_roots import coefficients
from ..local.places import INFINITY, Place, places_of, series_product, series_quotient, series_root
from ..runtime.budget import spend
from .singularities import SingularPoint, quadratic_differential

# Points with their multiplicities.
Divisor = list[tuple[SingularPoint, int]]

# The degrees of the arguments of Gauss's function that are tried: up to the number of points, within these bounds.
_GAUSS_DEGREES = (4, 12)


def _divisors(points: Sequence[SingularPoint], most: int, least: int) -> Iterator[Divisor]:
    """Yield the multiplicities from ``least`` on with a degree of at most ``most``."""
    if not points:
        yield []
    for m in range(least, most // points[0].place.degree() + 1) if points else ():
        for rest in _divisors(points[1:], most - m * points[0].place.degree(), least):
            yield [(points[0], m), *rest] if m else rest


def _degree(divisor: Divisor) -> int:
    return sum(m * point.place.degree() for point, m in divisor)


def _function(divisor: Divisor) -> TowerElement:
    return prod((p.place.polynomial**m for p, m in divisor if p.place.polynomial is not None), start=number(1))


class Differences:
    """The differences of the exponents at some regular singular points, in one tower."""

    def __init__(self, points: Sequence[SingularPoint], tower: Tower) -> None:
        self.tower = without_variables(tower, X)
        self.values: dict[Place, TowerElement] = {}
        for point in points:
            assert point.square is not None
            root = adjoin_square_root(convert(point.square, self.tower))
            self.tower = root.parent()
            self.values[point.place] = number(root) * (sign_of(number(root)) if root else 1)

    def below(self, divisor: Divisor, hidden: int, doubled: bool = False) -> list[TowerElement]:
        """
        Return the differences that a point can have if this divisor lies over it, and removable points of multiplicity
        ``hidden``.

        With ``doubled``, multiplicities and results are those for the square of z.
        """
        if not divisor:
            return [number(QQ((j, hidden))) for j in range(1, hidden // 2 + 1)]
        first, m = min(divisor, key=lambda pair: pair[1])

        def fits(difference: TowerElement) -> bool:
            if any(point.is_logarithmic != (difference * (1 + doubled)).is_integer() for point, _ in divisor):
                return False
            matches = (
                any((k * difference + sign * self.values[p.place]).is_integer() for sign in (1, -1)) for p, k in divisor
            )
            return (hidden * difference).is_integer() and not (hidden and first.is_logarithmic) and all(matches)

        return list(filter(fits, [(self.values[first.place] + j) / m for j in range(m)]))


class Confluent(NamedTuple):
    """
    The square of the argument of a modified Bessel function, and its order.

    Or, if there is a ``kappa``, the argument of Whittaker's function, its second index, and that first one.
    """

    argument: TowerElement
    order: TowerElement
    kappa: TowerElement | None = None


def confluent_arguments(r: TowerElement, points: Sequence[SingularPoint]) -> Iterator[list[Confluent]]:
    """Yield the candidates for an equation with an irregular point: those of Bessel, and then those of Whittaker."""
    irregular = [(point, point.order - 2) for point in points if point.square is None]
    visible = [point for point in points if point.square is not None and not point.is_removable()]
    differences, degree, found = Differences(visible, r.field), _degree(irregular), []
    bessel: list[Confluent] = []
    for zeros in _divisors(visible, degree, 1):
        rest = degree - _degree(zeros)
        for d in [k for k in range(3, rest + 1) if rest % k == 0] if rest else [0]:
            is_square = all(m % 2 == 0 for _, m in (*zeros, *irregular)) and d % 2 == 0
            orders = differences.below(zeros, d)
            indices = differences.below(zeros, d, True) if is_square else []
            if (orders or indices) and (
                square := _square_of_argument(r, irregular, zeros, d, rest // d if d else 0)
            ) is not None:
                bessel += [Confluent(square, order) for order in orders]
                found += [(square, order) for order in indices]
    yield [] if bessel and any(_has_generic_residue(r, *pole) for pole in irregular) else bessel
    yield [a for square, order in found for a in _whittaker(r, irregular[0], square, order, differences.tower)]


def _has_generic_residue(r: TowerElement, point: SingularPoint, m: int) -> bool:
    """For Bessel's functions the residue of sqrt(r) is 0, and a gauge transformation changes it by half an integer."""
    if m % 2:
        return False
    values = quadratic_differential(r, point.place, m // 2 + 1)[1]
    square = (4 * values[0] * series_root(values)[-1] ** 2).rational()
    return square is None or square.denominator() != 1 or not square.is_square()


def _square_of_argument(
    r: TowerElement, irregular: Divisor, zeros: Divisor, d: int, degree: int
) -> TowerElement | None:
    """
    Return the function with these poles and zeros, times A^d for some A of this degree, that fits the polar parts.
    """
    constants, known = without_variables(r.field, X), _function(zeros) / _function(irregular)
    columns: list[dict[Any, Scalar]] = [{} for _ in range(degree + 1)]
    leads = []
    for index, (point, m) in enumerate(irregular):
        terms = (m + 1) // 2
        values = quadratic_differential(r, point.place, terms)[1]
        integral = [a / (j - QQ((m, 2))) for j, a in enumerate(series_root(values))]
        wanted = series_quotient(
            series_product(integral, integral, terms), point.place.expansion(known, terms)[1], terms
        )
        leads.append(values[0] * wanted[0])
        slope = [j * a for j, a in enumerate(wanted)][1:]
        for k, column in enumerate(columns):
            local = variable(X) ** (degree - k) if point.place.root is None else point.place.centred(variable(X) ** k)
            left, right = (
                series_product(coefficients(a, X), b, terms - 1)
                for a, b in ((d * local.derivative(X), wanted), (local, slope))
            )
            for j, (a, b) in enumerate(zip(left, right)):
                value = compositum(leads[-1].field, constants)(a - b)
                column.update(
                    ((index, j, key), c)
                    for key, c in coordinates(convert(value, without_variables(value.field, X)), constants).items()
                )
    for relation in linear_relations(columns, constants)[:1]:
        base = sum((number(a) * variable(X) ** k for k, a in enumerate(relation)), number(0))
        ends = [
            base.coefficient(X, degree) if p.place.root is None else base.substitute({X: p.place.root})
            for p, _ in irregular
        ]
        scales = [_in_constants(lead / end**d, constants) if end else None for lead, end in zip(leads, ends)]
        if scales[0] is not None and all(scale == scales[0] for scale in scales):
            return r.field(scales[0] * known * base**d)
    return None


def _in_constants(value: TowerElement, constants: Field) -> TowerElement | None:
    try:
        return tower_of(constants)(value)
    except ValueError:
        return None


def _whittaker(
    r: TowerElement, pole: tuple[SingularPoint, int], square: TowerElement, order: TowerElement, tower: Field
) -> Iterator[Confluent]:
    """The first index is the residue of sqrt(r), over the order of the pole of the argument."""
    (point, m), (top, bottom) = pole, square.fraction(X)
    root = prod(
        (square.field(p) ** (k * way // 2) for part, way in ((top, 1), (bottom, -1)) for p, k in monic_factors(part)),
        start=number(1),
    )
    e = m // 2
    ratio = series_root(quadratic_differential(r, point.place, e + 1)[1])[e] * point.place.expansion(root, 1)[1][0]
    if (residue := _in_constants(ratio, without_variables(r.field, X))) is not None:
        scale = number(adjoin_square_root(convert(number(top.leading_coefficient()), tower)))
        yield from (Confluent(2 * scale * root, order, QQ((j, m)) - scale * residue) for j in range(m))


def gauss_arguments(
    r: TowerElement, points: Sequence[SingularPoint]
) -> Iterator[list[tuple[TowerElement, tuple[TowerElement, ...]]]]:
    """Yield for each degree the arguments, with the differences of the exponents at 0, 1 and infinity."""
    visible = [point for point in points if not point.is_removable()]
    differences, total = Differences(visible, r.field), sum(point.place.degree() for point in visible)
    for degree in range(-(-total // 3), min(max(total, _GAUSS_DEGREES[0]), _GAUSS_DEGREES[1]) + 1):
        whole = (divisor for divisor in _divisors(visible, degree, 0) if _degree(divisor) == degree)
        fibres = [(divisor, below) for divisor in whole if (below := differences.below(divisor, 0))]
        found: list[tuple[TowerElement, tuple[TowerElement, ...]]] = []
        for (zeros, first), (poles_, last) in combinations(fibres, 2):
            spend(30)
            others = [point for point in visible if all(point is not p for p, _ in (*zeros, *poles_))]
            # By the formula of Riemann and Hurwitz, three fibres have at least degree + 2 points.
            if (
                len(others) + len(zeros) + len(poles_) == len(visible)
                and sum(p.place.degree() for p in others) <= degree
            ):
                for z, ones, hidden in _third_fibres(r, _function(zeros) / _function(poles_), others, degree):
                    found += [(z, triple) for triple in product(first, differences.below(ones, hidden), last)]
        yield found


def _third_fibres(
    r: TowerElement, z: TowerElement, others: list[SingularPoint], degree: int
) -> Iterator[tuple[TowerElement, Divisor, int]]:
    """Scale z to be 1 at the other points; yield it with their divisor, and the gcd of the other multiplicities."""
    constants, z = without_variables(r.field, X), r.field(z)
    places = [others[0].place] if others else [*places_of(z.derivative(X).cleared()), INFINITY]
    values = (
        _in_constants(lead[0], constants) for order, lead in (place.expansion(z, 1) for place in places) if not order
    )
    for value in dict.fromkeys(filter(None, values)):
        top = (z - value).fraction(X)[0]
        orders: dict[TowerElement | None, int] = {z.field(p): k for p, k in monic_factors(top)}
        orders[None] = degree - int(top.degree())
        ones = [(point, orders.pop(point.place.polynomial, 0)) for point in others]
        if all(m for _, m in ones) and (hidden := gcd(*orders.values())) != 1:
            yield z / value, ones, hidden
