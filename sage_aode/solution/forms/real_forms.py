"""
Choosing the functions so that a formula is short, and real on an open set.

A generator may be replaced by any function with the same derivative and relation: a logarithm by that of the opposite,
a sum of logarithms by that of a product, an inverse tangent by an inverse sine. Those in the equation itself stay.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import partial, reduce
from math import prod

from sage.all import QQ

from ...algebra.names import INNER, PI, W, X, Y, is_arbitrary, is_internal
from ...algebra.size import size
from ...algebra.tower import TowerElement, number, variable
from ...functions import (
    ARCSIN,
    ARCSINH,
    ARCTAN,
    ELLIPTIC_E,
    ELLIPTIC_F,
    EXP,
    INTEGRAL,
    LOG,
    TAN,
    InverseSine,
    Radical,
    factorization,
    log,
    looks_negative,
    never_vanishes,
    root,
    sign_of,
    sin_and_cos,
    without_number,
)
from ...functions.field import DifferentialField, Generator, Substitution
from ...functions.polynomial_roots import exact_number
from ...functions.rewriting import expressed_in
from ...functions.values import BALLS, Point, is_negative, is_real
from ...writing.constant_factor import has_tangent, printed_unit

Change = dict[str, TowerElement]
Changes = Callable[[DifferentialField, TowerElement, list[str]], Iterator[Change]]

# Values for y, for x and for everything else, among which a real point is sought.
_PLACES = [(y, x, k) for k in (0.7, -0.7) for x in (0.6, 2.7, -0.4, -2.3) for y in (7.9, 0.3, -0.2, -6.7)]
_PLACES_NEAR_ZERO = [(y, 0.6, k) for k in (0.7, -0.7) for y in (0.3, -0.2)]
# A form whose estimated size is so many times as large is not written to compare it.
_HOPELESS = 1.3


def with_real_forms(
    field: DifferentialField,
    values: list[TowerElement],
    fixed: Collection[str],
    measure: Callable[[TowerElement], float],
    with_roots: bool = True,
) -> list[TowerElement]:
    """Return the branches of a family after all the changes that help the first."""
    roots = [_merged_roots] * with_roots
    logarithms: list[Changes] = [partial(_typed_logarithms, fixed), _merged_logarithms, _other_logarithms]
    functions = field.functions(values[0])
    for changes in (_inverse_sines, _elliptic_integrals, *logarithms, *roots, _positive_arguments):
        for _ in functions:
            for change in changes(field, values[0], [g for g in functions if g not in fixed]):
                put = Substitution(field, change, True)
                first = put(values[0])
                if _helps(field, changes, first, values[0], measure):
                    values, functions = [first, *map(put, values[1:])], field.functions(first)
                    break
            else:
                break
    return values


def _helps(
    field: DifferentialField,
    changes: Changes,
    new: TowerElement,
    old: TowerElement,
    measure: Callable[[TowerElement], float],
) -> bool:
    """Tell whether to make a change. Both forms are written only if their estimated sizes leave a doubt."""
    if changes in (_elliptic_integrals, _positive_arguments):
        return True
    if changes is _merged_roots and field.size(new) > _HOPELESS * field.size(old):
        return False
    is_likely = changes in (_inverse_sines, _merged_logarithms) and not has_tangent(field, old)
    return (is_likely and field.size(new) <= field.size(old)) or measure(new) < measure(old) - 0.01


def _slots(field: DifferentialField, f: TowerElement) -> list[TowerElement]:
    return [f, *(a for name in field.functions(f) for a in field.generators[name].arguments)]


def _inverse_sines(field: DifferentialField, f: TowerElement, free: list[str]) -> Iterator[Change]:
    """Turn arctan(u/w) with w^2 = k^2 - u^2, and log(u + w) with w^2 = k^2 + u^2, into inverse sines of u/k."""
    for name in free:
        kind = field.kind(name)
        roots = (
            [g for g in field.argument(name).names() if field.kind(g) == Radical(2) and g[0] == "g"]
            if kind in (LOG, ARCTAN)
            else []
        )
        if len(roots) != 1:
            continue
        w, argument = variable(roots[0]), field.canonical(field.argument(name))
        even, odd = argument.coefficient(roots[0], 0), argument.coefficient(roots[0], 1)
        if kind == ARCTAN and not even:
            sine = field.canonical(argument**2 / (1 + argument**2))
            if any(k % 2 and not field.is_constant(p) for p, k in factorization(sine)[1]):
                continue
            u, inverse = root(field, sine, 2), ARCSIN
            cosine = field.canonical(u / argument)
        elif (
            kind == LOG
            and field.is_constant(gap := field.reduced(odd**2 * w**2 - even**2))
            and not looks_negative(field, gap)
        ):
            k = root(field, gap, 2)
            u, cosine, inverse = field.canonical(even / k), field.canonical(odd * w / k), ARCSINH
        else:
            continue
        # The derivative of an inverse sine holds the principal root, so that must be the root at hand.
        u = min(u, field.canonical(u), key=size)
        ratio = field.canonical(cosine / w)
        if field.is_constant(ratio) and exact_number(field, ratio) is not None and is_real(Point(field)(ratio)):
            sign = -1 if is_negative(field, ratio) else 1
            yield {name: sign * field.adjoin(inverse, u), roots[0]: inverse.cosine(field, u) / ratio * sign}
        elif roots[0] in free:
            yield {name: field.adjoin(inverse, u), roots[0]: inverse.cosine(field, u) / ratio}


def _elliptic_integrals(field: DifferentialField, f: TowerElement, free: list[str]) -> Iterator[Change]:
    """Turn an integral of (a + b s^2)/w into Legendre's F and E, where w^2 is k (1 - p s^2)(1 - q s^2)."""
    for name in free:
        if field.kind(name) != INTEGRAL:
            continue
        upper, integrand, _ = field.generators[name].arguments
        roots = [g for g in field.kernels(integrand, W) if field.kind(g) == Radical(2)]
        if len(roots) != 1 or field.kernels(integrand, W) not in (roots, [W, *roots]):
            continue
        radicand, s = field.argument(roots[0]), variable(W)
        # The root must not occur outside the integral: there, it would have to be the same branch.
        outside = field.find(Generator(Radical(2), (field.substitute(radicand, {W: upper}, True),)))
        if field.kernels(radicand, W) != [W] or outside in field.names(f) or outside in field.principal:
            continue
        weight = expressed_in(field, field.canonical(integrand * variable(roots[0])), W, s**2)
        square = expressed_in(field, radicand, W, s**2)
        if weight is None or square is None or square.below().involves(INNER) or weight.below().involves(INNER):
            continue
        if square.degree(INNER) != 2 or weight.degree(INNER) > 1 or not (k := square.coefficient(INNER, 0)):
            continue
        lines = [p for p, _ in factorization(square)[1] if p.degree(INNER) == 1]
        rates = sorted(
            (-p.coefficient(INNER, 1) / p.coefficient(INNER, 0) for p in lines),
            key=lambda a: (looks_negative(field, a), size(a), -(a.rational() or 0)),
        )
        if len(rates) == 2 and not looks_negative(field, rates[0]) and not looks_negative(field, k):
            (p, q), scale = rates, root(field, rates[0], 2)
            angle, (a, b) = ARCSIN.apply(field, scale * upper), (weight.coefficient(INNER, j) for j in (0, 1))
            first, second = (field.adjoin(kind, angle, q / p) for kind in (ELLIPTIC_F, ELLIPTIC_E))
            yield {name: ((a + b / q) * first - b / q * second) / (scale * root(field, k, 2))}


def _typed_logarithms(
    fixed: Collection[str], field: DifferentialField, f: TowerElement, free: list[str]
) -> Iterator[Change]:
    """Put together again a logarithm in the equation, which the methods have split by the factors of its argument."""
    for typed in (g for g in field.by_age(fixed) if field.kind(g) == LOG and g[0] == "g" and not f.involves(g)):
        u = field.argument(typed)
        u /= abs(printed_unit(field, u)) if has_tangent(field, u) else 1
        parts = log(field, u)
        for name in (g for g in field.functions(parts) if f.involves(g) and parts.derivative(g).rational()):
            yield {name: variable(name) + (field.adjoin(LOG, u) - parts) / parts.derivative(name)}


def _merged_logarithms(field: DifferentialField, f: TowerElement, free: list[str]) -> Iterator[Change]:
    """Merge logarithms whose coefficients are proportional wherever they occur."""
    logs, slots = [name for name in free if field.kind(name) == LOG and name not in field.principal], _slots(field, f)
    logs += [g for g in field.kernels(f, *filter(is_arbitrary, field.names(f))) if g[0] == "h" and field.kind(g) == LOG]
    for index, first in enumerate(logs[:-1]):
        ratios = {first: QQ.one()}
        for other in logs[index + 1 :]:
            pairs = [(s.derivative(first), s.derivative(other)) for s in slots if s.involves(first, other)]
            found = {field.canonical(b / a).rational() if a else None for a, b in pairs}
            if len(found) == 1 and (ratio := found.pop()):
                ratios[other] = ratio
        for group in dict.fromkeys([tuple(ratios), tuple(name for name, k in ratios.items() if abs(k) == 1)]):
            unit = reduce(lambda a, b: a.gcd(b), [ratios[name] for name in group])
            for sign in (1, -1) if len(group) > 1 and all(abs(ratios[name] / unit) <= 6 for name in group) else ():
                weights = {name: sign * int(ratios[name] / unit) for name in group}
                if sum(weights.values()) * sign >= 0 or sign > 0:
                    argument = prod((field.argument(name) ** k for name, k in weights.items()), start=number(1))
                    argument = min(field.reduced(argument), field.canonical(argument), key=size)
                    if argument.cleared().names():
                        # Conjugates multiply to a multiple of what may be the argument of another logarithm.
                        merged = field.adjoin(LOG, without_number(argument)[1]) / weights[first]
                        yield {first: merged, **dict.fromkeys(group[1:], number(0))}


def _other_logarithms(field: DifferentialField, f: TowerElement, free: list[str]) -> Iterator[Change]:
    """Take log(-1) into a logarithm; and of sines and cosines, take the reciprocal or drop a factor."""
    turn = field.find(Generator(LOG, (number(-1),)))
    for name in (name for name in free if field.kind(name) == LOG and name not in field.principal):
        u = field.argument(name)
        if turn is not None and f.involves(turn):
            yield from ({name: field.adjoin(LOG, -u) + sign * variable(turn)} for sign in (-1, 1))
        is_in_power = any(field.kind(g) == EXP and field.depends(g, name) for g in field.functions(f))
        for g in (g for g in u.names() if field.kind(g) == TAN and u == 1 + variable(g) ** 2 and not is_in_power):
            yield {name: -2 * field.adjoin(LOG, sin_and_cos(field, field.argument(g))[1])}
        if has_tangent(field, u) or (u.length() <= 4 and any(field.kind(g) == EXP for g in u.below().names())):
            is_polynomial = all(never_vanishes(field, p) for p, _ in factorization(u.below())[1])
            for sign in (1,) if is_polynomial and u.below().names() else (-1, 1):
                yield {name: sign * field.adjoin(LOG, u**sign / abs(printed_unit(field, u**sign)))}


def _merged_roots(field: DifferentialField, f: TowerElement, free: list[str]) -> Iterator[Change]:
    """Move another radical, or a factor, under a radical."""
    for name in free:
        if isinstance(kind := field.kind(name), Radical) and name not in field.principal:
            for slot in _slots(field, f):
                for factor in _factors_beside(field, slot, name):
                    radicand = field.canonical(factor**kind.order * field.argument(name))
                    if radicand.cleared().names() and not field.involves(radicand, name) and factor.length() <= 6:
                        yield {name: field.adjoin(kind, radicand) / factor * sign_of(factor)}


def _factors_beside(field: DifferentialField, f: TowerElement, name: str) -> list[TowerElement]:
    """Return the factors of a radical in f that may be shorter under it."""
    kind, is_below = field.kind(name), f.below().involves(name)
    f = f.substitute({name: 1 / variable(name)}) if is_below else f
    if f.degree(name) != 1 or f.below().involves(name):
        return []
    weight = f.coefficient(name, 1)
    others = [variable(g) for g in field.by_age(weight.names()) if field.kind(g) == kind and field.argument(g) != -1]
    if is_below:
        # The root of 2, over 2, is the reciprocal of that root.
        roots = prod(filter(field.is_constant, others), start=number(1))
        return [roots] if roots != 1 and (weight / roots).top.lc().denominator() > 1 else []
    may_cancel = weight.below().names() or field.argument(name).below().names()
    return list(dict.fromkeys([*others, *([weight] if others or may_cancel or field.degree(name) > 2 else [])]))


def _positive_arguments(field: DifferentialField, f: TowerElement, free: list[str]) -> Iterator[Change]:
    """Take the logarithm of the opposite where an argument is negative, at a point where the radicals are real."""
    functions = field.functions(f)
    logs = [name for name in free if field.kind(name) == LOG and name not in field.principal]
    if not logs or all(
        field.kind(g) in (LOG, EXP) and not field.functions(field.argument(g)) and sign_of(field.argument(g)) > 0
        for g in functions
        if field.kind(g) != EXP
    ):
        return
    names, best = sorted(field.names(f) - field.generators.keys() - {PI}), None
    for y, x, other in _PLACES_NEAR_ZERO if has_tangent(field, f) else _PLACES:
        values = {
            name: BALLS(y if name == Y or name[0] == "t" and is_internal(name) else x if name == X else other + k / 37)
            for k, name in enumerate(names)
        }
        point = Point(field, values)
        if all(is_real(point.value(g)) for g in functions if isinstance(field.kind(g), (Radical, InverseSine))):
            negative = [g for g in logs if is_real(value := point(field.argument(g))) and value.real() < 0]
            if not negative:
                return
            best = negative if best is None or len(negative) < len(best) else best
    if best:
        yield {name: field.adjoin(LOG, -field.argument(name)) for name in best}
