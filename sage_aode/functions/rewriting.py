"""Writing an element as a function of a function: of a power, or of a sine, cosine or tangent."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, prod

from sage.all import QQ

from ..algebra.decomposition import left_component
from ..algebra.flat import flat_terms, split
from ..algebra.names import INNER
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar
from ..runtime.budget import spend
from .families.trigonometric import TAN
from .field import DifferentialField

_POLYNOMIALS = QQ["z"]


def power_step(field: DifferentialField, values: Sequence[TowerElement], name: str) -> int:
    """Return the greatest k for which all values are functions of the k-th power of a variable; 0 if it is absent."""
    step = 0
    for f in values:
        if f.involves(name):
            step = gcd(step, *(k for part in (f, f.below()) for (k,) in part.rows(name)))
        for other in field.kernels(f, name):
            # Once it is 1 it stays so, and nested functions would be walked again and again.
            if other != name and step != 1:
                step = gcd(step, power_step(field, field.generators[other].arguments, name))
    return step


def expressed_in(field: DifferentialField, f: TowerElement, name: str, inner: TowerElement) -> TowerElement | None:
    """
    Return g with f = g(inner), where ``inner`` is a rational function of a variable or a generator.

    The variable of g is INNER. Generators are rewritten just as they are written, so their branches stay.
    """
    images = {}
    for other in field.kernels(f, name):
        if other != name:
            kind, arguments = field.generators[other]
            moved = [expressed_in(field, a, name, inner) for a in arguments]
            if any(a is None for a in moved):
                return None
            images[other] = field.adjoin(kind, *(a for a in moved if a is not None))
    outer = left_component(f.trimmed(*inner.names()), inner, name) if f.involves(name) else f
    return None if outer is None else outer.substitute({name: variable(INNER), **images}).trimmed()


def with_doubled_angles(field: DifferentialField, f: TowerElement, name: str) -> TowerElement:
    """
    Return f in the tangents of twice its angles in a variable, as far as it is rational in those.

    EXAMPLES::

        sage: from sage_aode.functions.rewriting import with_doubled_angles
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: f = with_doubled_angles(E.field, E("sin(y)^2"), E.y)
        sage: E.show(E.field.argument(*f.names()))
        y
    """
    for tangent in field.kernels(f, name):
        if field.kind(tangent) == TAN and field.kernels(f, tangent) == [tangent]:
            outer = expressed_in(field, f, tangent, TAN.at_multiple(variable(tangent), 2))
            if outer is not None:
                f = outer.substitute({INNER: field.adjoin(TAN, 2 * field.argument(tangent))})
    return f


def circle(name: str, sign: int = 1) -> tuple[TowerElement, TowerElement]:
    """Return the sine and the cosine of twice the angle of a tangent; for the sign -1, the hyperbolic ones."""
    t = variable(name)
    return 2 * t / (1 + sign * t**2), (1 - sign * t**2) / (1 + sign * t**2)


def harmonics(f: TowerElement, name: str, sign: int = 1) -> list[tuple[TowerElement, TowerElement]] | None:
    """
    Return the coefficients of cos(2 k u) and sin(2 k u), from k = 0, in a function of the tangent of u.

    None means that it is no polynomial in those.
    """
    order = f.below().degree(name) // 2
    top = f * (1 + sign * variable(name) ** 2) ** order
    if top.below().involves(name) or top.degree(name) > 2 * order:
        return None
    # Each monomial in the other names has a polynomial in the tangent, with rational coefficients.
    tower = top.field
    others = [other for other in tower.flat_gens if other != name]
    cosines = [tower.ring.zero()] * (order + 1)
    sines = list(cosines)
    for exponents, row in split(top.top, others, tower.ring).items():
        spend(20 * (order + 1))
        monomial = prod(
            (tower.flat_gens[other] ** k for other, k in zip(others, exponents) if k), start=tower.ring.one()
        )
        polynomial = {sum(key): a for key, a in flat_terms(row)}
        for k, (a, b) in enumerate(_fourier_coefficients(polynomial, order, sign)):
            cosines[k] += monomial * a
            sines[k] += monomial * b
    return [(tower.quotient_of(a, top.bottom), tower.quotient_of(b, top.bottom)) for a, b in zip(cosines, sines)]


def _fourier_coefficients(polynomial: dict[int, Scalar], order: int, sign: int) -> list[tuple[Scalar, Scalar]]:
    """
    Return the harmonics of a polynomial in a tangent t, given by its terms, over (1 + sign t^2)^order.

    With z = exp(2 u), the hyperbolic tangent is (z - 1)/(z + 1), and 1 - t^2 is 4 z/(z + 1)^2. So the harmonics are the
    coefficients of a polynomial in z: the even powers of t give the cosines, and the odd ones the sines. The circular
    tangent differs only in the sign of its square.
    """
    z = _POLYNOMIALS.gen()
    rows = []
    for parity in (0, 1):
        p = _POLYNOMIALS({j: a * (-sign) ** (j // 2) for j, a in polynomial.items() if j % 2 == parity})
        # This is p((z - 1)/(z + 1)) (z + 1)^(2 order), since (z - 1)/(z + 1) = 1 - 2/(z + 1).
        in_z = _POLYNOMIALS(p(1 - 2 * z).padded_list(2 * order + 1)[::-1])(z + 1)
        rows.append([2 * in_z[order + k] / 4**order for k in range(order + 1)])
    rows[0][0] /= 2
    return list(zip(*rows))


def mean(field: DifferentialField, f: TowerElement, *names: str) -> TowerElement:
    """Return the term that is free of some variables once f is written in sines and cosines; 0 if it has none."""
    kernels = field.kernels(f, *names)
    tangents = [g for g in kernels if field.kind(g) == TAN]
    others = [g for g in kernels if g not in tangents]
    if not tangents or f.below().involves(*others):
        return number(0)
    f = f.substitute(dict.fromkeys(others, number(0)))
    for tangent in tangents:
        f = waves[0][0] if (waves := harmonics(f, tangent)) else number(0)
    return f
