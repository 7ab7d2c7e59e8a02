"""
The closed form of a local solution: the member of a family that is that solution, on the branches as printed.

The constants come from the first terms of the series. What proves the result is the check at the end: the formula
solves the equation exactly, is analytic at the point, and agrees with the series as far as that tells solutions apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, islice, product
from math import prod
from typing import NamedTuple

from ..algebra.factorization import remainder
from ..algebra.flat import split
from ..algebra.names import PI, X, Y, jets
from ..algebra.tower import TowerElement, number, variable
from ..functions import (
    BESSEL_K,
    BESSEL_Y,
    BRACKET,
    EXP,
    TAN,
    WEIERSTRASS,
    WEIERSTRASS_PRIME,
    Bessel,
    Hypergeometric,
    factorization,
    looks_negative,
    power,
    root,
    tan,
)
from ..functions.field import DifferentialField, Generator, Substitution
from ..functions.isolation import Isolation, linear_value
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..local.expansion import Germ, NotAnalytic
from ..runtime.errors import Pole
from ..writing.constant_factor import printed_unit

# How many choices of the constants, and of the roots of unity for each, are tried.
_MAX_CHOICES, _MAX_UNITS = 24, 36


class Local(NamedTuple):
    """
    An analytic solution at a point: its first coefficients, as many as tell it from all others, and its free constants.
    """

    point: TowerElement
    coefficients: list[TowerElement]
    constants: tuple[str, ...] = ()

    def germ(self, field: DifferentialField, units: Sequence[int] = (), order: int = 0) -> Germ:
        """Return the functions of x, y and the derivatives up to an order, along the solution."""
        rows = accumulate(
            range(order), lambda row, _: [k * a for k, a in enumerate(row)][1:], initial=self.coefficients
        )
        return Germ(field, {X: [self.point, number(1)], **dict(zip(jets(order), rows))}, units)


def constants_through(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], local: Local
) -> Iterator[dict[str, TowerElement]]:
    """Yield values of the constants for which an equation in x, y and derivatives may hold along a local solution."""
    if not constants:
        yield {}
        return
    order, f = max(field.order(f), 0), field.reduced(f).cleared()
    germ, opaque = local.germ(field, order=order), []
    for name in field.kernels(f, X, *jets(order)):
        try:
            _ = name in germ.variables or germ.image(name)
        except NotAnalytic:
            # The terms with a function that is singular at the point must cancel by themselves.
            opaque.append(name)
    if any(field.depends(name, *constants) for name in opaque):
        return
    terms, rows = len(local.coefficients) - order, split(f.top, opaque, f.field.ring).values()
    parts = [germ.without_poles(germ.analytic(f.field.quotient_of(row)), terms).cleared() for row in rows]
    equations = [a for row in zip(*(germ.taylor(part, terms) for part in parts)) for a in row]
    yield from islice(solutions_of(field, equations, constants), _MAX_CHOICES)


def solutions_of(
    field: DifferentialField, equations: Sequence[TowerElement], unknowns: Sequence[str]
) -> Iterator[dict[str, TowerElement]]:
    """Yield solutions of some equations, by isolating one unknown at a time; one that is not needed stays free."""
    equations = [f for f in equations if field.involves(f, *unknowns) and not vanishes(field, f)]
    if not equations:
        yield {}
        return
    pairs = [(f, name) for f in equations[: len(unknowns) + 1] for name in unknowns[::-1] if field.involves(f, name)]
    is_linear = [
        linear_value(field, f, name) is not None and not field.involves(f.derivative(name).cleared(), *unknowns)
        for f, name in pairs
    ]
    if (
        not any(is_linear)
        and len(equations) > 1
        and len(unknowns) == 1
        and all(field.kernels(f, *unknowns) == list(unknowns) for f in equations[:2])
    ):
        # Two polynomials in the unknown have a remainder of lower degree.
        first, second = sorted((f.cleared() for f in equations[:2]), key=lambda f: f.degree(unknowns[0]))
        rest = field.reduced(remainder(second, first, unknowns[0]))
        if field.involves(rest, *unknowns) or vanishes(field, rest):
            yield from solutions_of(field, [rest, first, *equations[2:]], unknowns)
        return
    for _, (f, name) in sorted(zip(is_linear, pairs), key=lambda item: not item[0]):
        if (values := Isolation(field, name, every=True)(f)) is None:
            continue
        for value in values:
            with suppress(Pole):
                put = Substitution(field, {name: value})
                for found in solutions_of(
                    field, [put(g) for g in equations if g is not f], [u for u in unknowns if u != name]
                ):
                    with suppress(Pole):
                        yield {**found, name: field.substitute(value, found)}
        return


def _branches(field: DifferentialField, f: TowerElement, local: Local) -> Iterator[tuple[Germ, TowerElement]]:
    """Yield the analytic branches of an element, those with real units first."""
    germ = local.germ(field)
    with suppress(NotAnalytic, Pole):
        yield germ, germ.analytic(f)
    choices = sorted(islice(product(*(range(n) for _, n in germ.met)), 1, 8 * _MAX_UNITS), key=max)
    for units_ in choices[:_MAX_UNITS]:
        with suppress(NotAnalytic, Pole):
            other = local.germ(field, units_)
            yield other, other.analytic(f)


def explicit_members(
    field: DifferentialField, value: TowerElement, constants: Sequence[str], local: Local
) -> Iterator[TowerElement]:
    """
    Yield the branches of members of y = value that are analytic at the point and have the series of the local solution.
    """
    for started in _turned_to(field, value, constants, local.point) + _started_at(field, value, constants, local.point):
        yield from _members(field, _regular_functions(field, started, local), constants, local)
    # A tangent may be infinite for the wanted constant; after a quarter turn it is zero there.
    for name in field.kernels(value, *constants):
        if field.kind(name) == TAN:
            yield from _members(field, field.substitute(value, {name: -1 / variable(name)}, True), constants, local)


def _members(
    field: DifferentialField, value: TowerElement, constants: Sequence[str], local: Local
) -> Iterator[TowerElement]:
    for values in constants_through(field, variable(Y) - value, constants, local):
        try:
            member = field.substitute(value, _bracketed(field, value, values))
        except Pole:
            continue
        for germ, branch in _branches(field, member, local) if not field.involves(member, *constants) else ():
            with suppress(NotAnalytic):
                gaps = [a - b for a, b in zip(local.coefficients, germ.taylor(branch, len(local.coefficients)))]
                # An inverse function may be off by a period.
                if (
                    all(vanishes(field, gap) for gap in gaps[1:])
                    and (gaps[0] / variable(PI)).rational() is not None
                    or all(vanishes(field, gap) for gap in gaps)
                ):
                    yield _shorter(germ, branch) + (0 if vanishes(field, gaps[0]) else gaps[0])


def _bracketed(field: DifferentialField, f: TowerElement, values: dict[str, TowerElement]) -> dict[str, TowerElement]:
    """Keep whole the values that hold sines of numbers, but for exponential factors that may merge with others in f."""
    found = dict(values)
    for c, value in values.items():
        if any(field.kind(name) == TAN for name in value.names()) and not field.involves(value, *values):
            parts = factorization(value)[1] if any(field.kind(g) == EXP for g in f.derivative(c).names()) else []
            scale = prod((p**k for p, k in parts if field.kind(p.single_name()) == EXP), start=number(1))
            scale *= printed_unit(field, value).sign()
            found[c] = scale * field.adjoin(BRACKET, value / scale)
    return found


def _turned_to(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], point: TowerElement
) -> list[TowerElement]:
    """In a superposition, let the angles in the basis be 0 at the point, as in cos(x - 1); that keeps its span."""
    if len(constants) < 2 or any(field.involves(f.derivative(c), *constants) for c in constants):
        return []
    waves, turns = sum((variable(c) * f.derivative(c) for c in constants), number(0)), {}
    with suppress(NotAnalytic):
        for name in (g for g in field.kernels(waves, X) if field.kind(g) == TAN):
            u = field.argument(name)
            angle = Germ(field, {X: [point, number(1)]}).value(u)
            if (angle / variable(PI)).rational() is None:
                turns[name] = field.adjoin(TAN, u - angle)
    return [f - waves + waves.substitute(turns)] if turns else []


def _shorter(germ: Germ, f: TowerElement) -> TowerElement:
    """Take quarter turns out of angles, and roots out of the denominator if it stays nonzero at the point."""
    field = germ.field
    turned = [g for g in field.kernels(f, X) if field.kind(g) == TAN and field.argument(g).involves(PI)]
    f = field.substitute(f, {g: tan(field, field.argument(g)) for g in turned}, True)
    with suppress(NotAnalytic):
        if field.size(plain := field.canonical(f)) < field.size(f) and is_nonzero(field, germ.value(plain.below())):
            return plain
    return f


def _started_at(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], point: TowerElement
) -> list[TowerElement]:
    """Make the constant in p(u + c) the value of p at the point, by the addition theorem: p has no inverse here."""
    for name, c in product(field.functions(f), constants):
        if field.kind(name) != WEIERSTRASS:
            continue
        u, g2, g3 = field.generators[name].arguments
        if u.involves(c) and field.is_constant(u.derivative(c)) and not field.involves(g2 + variable(X) * g3, c):
            germ, k = Germ(field, {X: [point, number(1)]}), variable(c)
            time = germ.analytic(u.substitute({c: number(0)}))
            p, slope = (
                field.adjoin(kind, time - germ.value(time), g2, g3) for kind in (WEIERSTRASS, WEIERSTRASS_PRIME)
            )
            # The value may be infinite; else the derivative there has two signs.
            pairs, height = [(p, slope)], root(field, 4 * k**3 - g2 * k - g3, 2)
            for signed in (height, -height):
                chord = (slope - signed) / (p - k)
                moved = field.reduced(chord**2 / 4 - p - k)
                pairs.append((moved, chord * (k - moved) - signed))
            other = (field.adjoin(WEIERSTRASS_PRIME, u, g2, g3)).single_name()
            return [field.substitute(f, {name: a, other: b}, True) for a, b in pairs]
    return [f]


def _regular_functions(field: DifferentialField, f: TowerElement, local: Local) -> TowerElement:
    """
    Where the argument of a Bessel function of fractional order vanishes, take the powers out of it and of its partner.

    Where it is negative, take its opposite: the functions of that solve the same equation, and are real.
    """
    values = {}
    for name in field.functions(f):
        kind, (z, *order) = field.generators[name]
        if isinstance(kind, Bessel):
            is_next = field.find(Generator(kind, (z, order[0] - 1))) is not None
            with suppress(NotAnalytic):
                if local.germ(field).value(square := field.canonical(z**2)):
                    if looks_negative(field, local.germ(field).value(z)):
                        values[name] = field.adjoin(kind, -z, *order) * (-1 if is_next else 1)
                elif not order[0].is_integer() and not field.functions(square):
                    is_second = kind in (BESSEL_Y, BESSEL_K)
                    nu = (order[0] - is_next) * (-1 if is_second else 1)
                    first = power(field, z, nu) * field.adjoin(Hypergeometric(0), -kind.sign * square / 4, nu + 1)
                    slope = field.derivative(first, X) / field.derivative(z, X)
                    values[name] = (slope - (order[0] - 1) / z * first) * kind.direction if is_next else first
    return field.substitute(f, values, True) if values else f


def implicit_members(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], local: Local
) -> Iterator[TowerElement]:
    """
    Yield branches of members of f = 0 that are analytic near the point, and whose smooth curve there is the local
    solution.
    """
    for values in constants_through(field, f, constants, local):
        with suppress(Pole):
            member = field.substitute(f, _bracketed(field, f, values))
            for germ, branch in _branches(field, member, local) if not field.involves(member, *constants) else ():
                with suppress(NotAnalytic):
                    is_smooth = is_nonzero(field, germ.value(field.derivative(branch, Y)))
                    if is_smooth and all(vanishes(field, a) for a in germ.taylor(branch, len(local.coefficients))):
                        yield branch
