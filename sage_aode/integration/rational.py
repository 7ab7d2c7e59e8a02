"""
Integrals of rational functions.

Hermite's reduction gives the rational part. What is left at an irreducible factor of the denominator is a sum of
R(z) log G(z) over the roots z of a polynomial: that of the residues (Lazard, Rioboo and Trager), or the factor itself.
Its real factors of degree 1 and 2 give logarithms and inverse tangents. If it has none in short radicals, that
part stays an integral, which is shorter than a sum over roots.
"""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import NamedTuple

from sage.all import QQ

from ..algebra.matrices import linear_relations
from ..algebra.names import ROOT, Y
from ..algebra.size import size
from ..algebra.tower import Tower, TowerElement, number, variable
from ..algebra.types import Polynomial
from ..algebra.univariate import inverse_modulo, monic_factors
from ..functions import arctan, is_number, log, real_root
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import coefficients, real_factors
from ..functions.view import View
from ..runtime.budget import spend, work_left

# The name of a variable that stands for a tangent begins with this.
TANGENT = "tangent"


class Partial(NamedTuple):
    """An integral, but for that of the ``rest``."""

    value: TowerElement
    rest: TowerElement


def integrate_rational(field: DifferentialField, f: TowerElement, name: str) -> Partial:
    """Integrate by a variable that no generator in f holds."""
    bottom, t = f.below(), variable(name)
    lowest = bottom.degree(name)
    if bottom == bottom.leading_coefficient(name) * t**lowest:
        value = number(0)
        for (k,), part in f.rows(name).items():
            weight, n = part / bottom.leading_coefficient(name), k - lowest + 1
            value += weight * (t**n / n if n else log(field, t, True))
        return Partial(value, number(0))
    view = View(field, f)
    f = view.lift(f)
    rational, top, places = _hermite(f, name)
    value, rest = view.lower(rational), number(0)
    slope = reduce(mul, places).derivative() if places else None
    for place in places:
        work = place.degree() ** 3 * 20
        spend(work // place.degree() if place.base_ring() is QQ else work)
        residue = (top % place) * inverse_modulo(slope % place, place) % place
        if not residue:
            continue
        mean = (residue * place.derivative() % place)[place.degree() - 1] / place.degree()
        found = number(0) if residue == mean else None
        # At a place of high degree, a held integral is better than no answer.
        if found is None and work < work_left() / 2:
            spend(work if place.base_ring() is QQ else 0)
            found = _sum_over_roots(view, f.field, place, residue - mean)
        if found is None:
            rest += view.lower(f.field(residue * place.derivative() % place) / f.field(place))
        else:
            logarithm = log(field, view.lower(f.field(place).cleared()), True) if mean else number(0)
            value += found + view.lower(mean) * logarithm
    return Partial(field.reduced(value), rest)


def _hermite(f: TowerElement, name: str) -> tuple[TowerElement, Polynomial, list[Polynomial]]:
    """Return the rational part, and the numerator and the irreducible factors of the denominator of the rest."""
    top, bottom = f.fraction(name)
    whole, top = top.quo_rem(bottom)
    rational = f.field(whole.parent()([0, *(a / (k + 1) for k, a in enumerate(whole.list()))]))
    places = monic_factors(bottom)
    for place, order in places:
        cofactor = bottom // place**order
        inverse = inverse_modulo(cofactor * place.derivative() % place, place) if order > 1 else None
        for j in range(order - 1, 0, -1):
            part = (top % place) * inverse % place * QQ((-1, j))
            rational += f.field(part) / f.field(place) ** j
            top = (top + j * part * cofactor * place.derivative()) // place - cofactor * part.derivative()
        bottom = cofactor * place
    return rational, top, [place for place, _ in places]


def _sum_over_roots(view: View, tower: Tower, place: Polynomial, residue: Polynomial) -> TowerElement | None:
    """Return the sum of residue(z) log(x - z) over the roots of the place, or None."""
    field, name, z = view.field, place.variable_name(), variable(ROOT)
    powers = [residue**k % place for k in range(place.degree() + 1)]
    minimal = linear_relations([p.dict() for p in powers], place.base_ring())[0]
    count = max(k for k, a in enumerate(minimal) if a)
    # The factor of the place for one residue z is the minimal polynomial of x over the field of z.
    keys = [(i, j) for j in range(place.degree() // count) for i in range(count)] + [(0, place.degree() // count)]
    weights = linear_relations([(powers[i].shift(j) % place).dict() for i, j in keys], place.base_ring())[0]
    factor = sum((view.lower(a) * z**i * variable(name) ** j for (i, j), a in zip(keys, weights) if a), number(0))
    ways = [([view.lower(a) for a in minimal[: count + 1]], z, factor.cleared())]
    own = [view.lower(a) for a in place.list()]
    if count == place.degree() and all(map(field.is_constant, own)):
        ways.insert(0, (own, view.lower(tower(residue)).substitute({name: z}), variable(name) - z))
    for polynomial, weight, argument in ways:
        if (parts := real_factors(field, polynomial)) is not None:
            return sum((_real_terms(field, part, weight, argument) for part in parts), number(0))
    return None


def _real_terms(
    field: DifferentialField, factor: list[TowerElement], weight: TowerElement, argument: TowerElement
) -> TowerElement:
    """Return the sum of weight(z) log argument(z) over the roots of a monic factor of degree 1 or 2."""
    if len(factor) == 2:
        weight, argument = (field.substitute(f, {ROOT: -factor[0]}) for f in (weight, argument))
        return weight * log(field, argument, True)
    centre = -factor[1] / 2
    square = field.reduced(centre**2 - factor[0])

    def parts(f: TowerElement) -> list[TowerElement]:
        """Return a and b with f = a + b d at z = centre + d."""
        a = coefficients(f.substitute({ROOT: centre + variable(ROOT)}), ROOT)
        return [field.reduced(sum((b * square**k for k, b in enumerate(a[j::2])), number(0))) for j in (0, 1)]

    (mean, spread), (a, b) = parts(weight), parts(argument)
    value = mean * log(field, field.reduced(a**2 - square * b**2), True) if mean else mean
    d, is_circular = _root_of_discriminant(field, square, argument)
    if not spread:
        return value
    if not is_circular:
        return value + spread * d * (log(field, a + b * d, True) - log(field, a - b * d, True))
    # The larger part goes above: then the inverse tangent of a polynomial has no jumps.
    if (a.degree(Y), a.top.degree()) >= (b.degree(Y), b.top.degree()) or field.is_constant(b):
        return value + 2 * spread * d * arctan(field, _shorter(field, a / (b * d)))
    return value - 2 * spread * d * arctan(field, _shorter(field, b * d / a))


def _root_of_discriminant(
    field: DifferentialField, square: TowerElement, argument: TowerElement
) -> tuple[TowerElement, bool]:
    """
    Return a root of the square or of its opposite, and whether it is the latter.

    If the sign depends on parameters, either will do. For a periodic integrand the inverse tangent is taken, since it
    has a continuous form that is right for both signs, while the logarithm of a complex function meets its cut.
    """
    is_periodic = any(name.startswith(TANGENT) for name in argument.names())
    if is_periodic and not is_number(field, square):
        d, is_hyperbolic = real_root(field, -square)
        return d, not is_hyperbolic
    return real_root(field, square)


def _shorter(field: DifferentialField, f: TowerElement) -> TowerElement:
    return min(field.reduced(f), field.canonical(f), key=size)
