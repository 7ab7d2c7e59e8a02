"""What order 3 and more adds: symmetric powers, factors of order 2, and generalized hypergeometric functions."""

from __future__ import annotations

from itertools import accumulate, combinations, permutations
from math import comb, prod

from sage.all import QQ

from ..algebra.decomposition import moebius_inverse
from ..algebra.factorization import common_denominator
from ..algebra.linear_ode import gauged
from ..algebra.matrices import Row, echelon, kernel
from ..algebra.names import ROOT, X
from ..algebra.tower import TowerElement, number, variable
from ..functions import Hypergeometric, exp, power
from ..functions.polynomial_roots import coefficients
from ..functions.view import View
from ..integration.integral import integrate
from ..local.places import LocalOperator, local_operator, place_at, places_of
from .hyperexponential import hyperexponential_solutions
from .operators import Operator, in_new_variable, monic, right_quotient, symmetric_power

# The exterior square has the order n (n - 1)/2.
_MAX_EXTERIOR = 5


def symmetric_root(operator: Operator) -> tuple[TowerElement, TowerElement] | None:
    """Return h'/h and r, if the solutions of a monic operator are h times the forms in those of u'' = r u."""
    order = len(operator) - 1
    rate = -operator[-2] / order
    normal = gauged(operator, rate, X)
    r = -normal[-3] / comb(order + 1, 3)
    return (rate, r) if normal == symmetric_power(r, order - 1) else None


def factor_of_order_two(operator: Operator) -> Operator | None:
    """
    Look for a right factor of a monic operator.

    The minors of the derivatives of its two solutions are a hyperexponential solution of the exterior square (Beke).
    """
    order, line, x = len(operator) - 1, operator[-1].field, variable(X)
    if order > _MAX_EXTERIOR:
        return None
    pairs = list(combinations(range(order), 2))

    def derivative(form: Row) -> Row:
        """Differentiate a linear form in the minors."""
        found = dict(zip(pairs, (a.derivative(X) for a in form)))
        for (i, j), a in zip(pairs, form):
            images = [(i + 1, j, a)] + (
                [(i, j + 1, a)] if j + 1 < order else [(i, k, -a * b) for k, b in enumerate(operator[:-1])]
            )
            for k, n, b in images if a else ():
                if k != n:
                    found[min(k, n), max(k, n)] += b if k < n else -b
        return [line(a) for a in found.values()]

    for mix in (line.zero(), line.one(), line(x)):
        forms = [[line.one(), *[line.zero()] * (len(pairs) - 2), mix]]
        for _ in pairs:
            forms.append(derivative(forms[-1]))
        relations = kernel(list(zip(*forms)), len(forms), line)
        if len(relations) > 1:
            continue
        for rate, polynomials in hyperexponential_solutions(relations[0]):
            for p in polynomials:
                values = list(accumulate(pairs[1:], lambda v, _: v.derivative(X) + rate * v, initial=p))
                rows, _ = echelon([[*form, value] for form, value in zip(forms, values)], rate.field)
                minors = {pair: row[-1] for pair, row in zip(pairs, rows)}
                if minors[0, 1]:
                    factor = monic([minors[1, 2], -minors[0, 2], minors[0, 1]])
                    if right_quotient(operator, factor) is not None:
                        return factor
        return None
    return None


def hypergeometric_basis(view: View, operator: Operator) -> tuple[TowerElement, list[TowerElement]] | None:
    """Return an argument and a basis of functions pFq, if the series at some point have a recurrence of two terms."""
    field, x = view.field, variable(X)
    points = [p.root for p in places_of(common_denominator(operator) * (operator[0].cleared() or 1)) if p.degree() == 1]
    points = list(dict.fromkeys([*points, number(0)]))[:4]
    changes = (
        [x - a for a in points]
        + [1 / (x - a) for a in points]
        + [(x - a) / (x - b) for a, b in permutations(points, 2)]
    )
    for t in changes:
        moved = in_new_variable(operator, moebius_inverse(t, X, x))
        for rate in dict.fromkeys([moved[0] * 0, -moved[-2] / (len(moved) - 1)]):
            local = local_operator(gauged(moved, rate, X), place_at(number(0)))
            if (found := _two_terms(view, local, len(operator) - 1, view.lower(t))) is not None:
                factor = exp(field, integrate(field, view.lower(rate.substitute({X: t}) * t.derivative(X)), X))
                return found[0], [factor * f for f in found[1]]
    return None


def _two_terms(
    view: View, local: LocalOperator, order: int, t: TowerElement
) -> tuple[TowerElement, list[TowerElement]] | None:
    """Solve P(theta) + t^k Q(theta), if no two roots of P differ by a multiple of k."""
    field, levels = view.field, sorted({k for k, _ in local})
    if len(levels) != 2 or (levels[0], order) not in local:
        return None
    k = int(levels[1] - levels[0])
    polynomials = [
        sum((a * variable(ROOT) ** i for (j, i), a in local.items() if j == level), number(0)) for level in levels
    ]
    first, second = ([value / k for value in view.roots(p)] for p in polynomials)
    gaps = (field.reduced(a - b).rational() for a, b in combinations(first, 2))
    if len(first) + len(second) < sum(p.degree(ROOT) for p in polynomials) or any(
        g is not None and g.denominator() == 1 for g in gaps
    ):
        return None
    ratio = view.lower(polynomials[1].leading_coefficient(ROOT) / polynomials[0].leading_coefficient(ROOT))
    z, basis = -ratio * t**k * QQ(k) ** (len(second) - order), []
    for index, exponent in enumerate(first):
        upper, lower = [exponent - a for a in second], [1 + exponent - a for j, a in enumerate(first) if j != index]
        basis.append(power(field, t, k * exponent) * field.adjoin(Hypergeometric(len(upper)), z, *upper, *lower))
    return z, basis


def hypergeometric_solution(view: View, operator: Operator, side: TowerElement) -> TowerElement | None:
    """
    Solve (P(theta) + x^k Q(theta)) y = b x^s by the series that starts with b x^s/P(s), as for Lommel's functions.
    """
    field, x, theta = view.field, variable(X), variable(ROOT)
    symbol = sum((a * prod(theta - j for j in range(i)) / x**i for i, a in enumerate(operator)), number(0)) / side
    if symbol.below().degree(ROOT) or len(symbol.below().rows(X)) > 1:
        return None
    rows = {j: a for j, a in enumerate(coefficients(symbol.cleared(), X)) if a}
    if len(rows) != 2:
        return None
    (low, p), (high, q) = rows.items()
    k, s, unit = high - low, symbol.below().degree(X) - low, symbol.below().leading_coefficient(X)
    upper, lower = ([(s - a) / k for a in view.roots(f)] for f in (q, p))
    is_resonant = any((b := a.rational()) is not None and b.denominator() == 1 and b <= 0 for a in lower)
    if is_resonant or (len(upper), len(lower)) != (q.degree(ROOT), p.degree(ROOT)) or len(upper) > len(lower):
        return None
    z = -q.leading_coefficient(ROOT) / p.leading_coefficient(ROOT) * x**k * QQ(k) ** (len(upper) - len(lower))
    series = field.adjoin(Hypergeometric(len(upper) + 1), view.lower(z), number(1), *upper, *(a + 1 for a in lower))
    return view.lower(unit * x**s / p.substitute({ROOT: number(s)})) * series
