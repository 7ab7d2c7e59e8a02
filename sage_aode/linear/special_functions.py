"""
Solutions of an equation of order 2 in the functions of Airy, Bessel, Kummer and Gauss.

For each candidate of :mod:`arguments`, the equation of the function is pulled back. If its normal form is not the given
one, a gauge transformation u = a v + b v' may still lead there; b solves an equation of order 4, and b^2 is rational.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, product
from typing import NamedTuple

from sage.all import QQ

from ..algebra.linear_ode import gauged
from ..algebra.names import X
from ..algebra.poles import poles
from ..algebra.size import size
from ..algebra.tower import TowerElement, compositum, number
from ..algebra.univariate import monic_factors
from ..functions import (
    AIRY_A,
    AIRY_B,
    BESSEL_I,
    BESSEL_J,
    BESSEL_K,
    BESSEL_Y,
    TRICOMI,
    Hypergeometric,
    power,
    real_root,
    root,
)
from ..functions.view import View
from ..runtime.budget import OutOfWork, budget, work_left
from ..runtime.progress import step
from .arguments import Differences, confluent_arguments, gauss_arguments
from .operators import added, differentiated, half_integral_solutions, in_one_tower, potential
from .singularities import SingularPoint, singularities_of

# How many candidates are tested for a gauge transformation, in each degree.
_MAX_GAUGES = 8
_GAUGE_SHARE = 0.6


class Model(NamedTuple):
    """Two functions of x that solve f'' + p f' + q f = 0. They are built only for the model that is chosen."""

    name: str
    p: TowerElement
    q: TowerElement
    functions: Callable[[View], tuple[TowerElement, list[TowerElement]]]
    size: float = 0


class Recognized(NamedTuple):
    """The solutions are exp(integral(rate)) times the functions f of the model, or times shift f + f'."""

    model: Model
    rate: TowerElement
    shift: TowerElement | None = None


def _pulled_back(z: TowerElement, first: TowerElement, zeroth: TowerElement) -> tuple[TowerElement, TowerElement]:
    """Return p and q, given the coefficients of the equation in z as functions of x."""
    slope = z.derivative(X)
    return first * slope - slope.derivative(X) / slope, zeroth * slope**2


def _bessel(square: TowerElement, order: TowerElement) -> list[Model]:
    """Return the modified equation for the root of a function; and before it Airy's, if that is a cube."""
    p, q = _pulled_back(square, 1 / square, -(square + order**2) / (4 * square**2))

    def bessel(view: View) -> tuple[TowerElement, list[TowerElement]]:
        z, is_ordinary = real_root(view.field, view.lower(square))
        kinds = (BESSEL_J, BESSEL_Y) if is_ordinary else (BESSEL_I, BESSEL_K)
        return z, [view.field.adjoin(kind, z, view.lower(order)) for kind in kinds]

    def airy(view: View) -> tuple[TowerElement, list[TowerElement]]:
        z = root(view.field, view.lower(square) * QQ((9, 4)), 3)
        return z, [view.field.adjoin(kind, z) for kind in (AIRY_A, AIRY_B)]

    found = [Model("Bessel's equation", p, q, bessel)]
    is_third = (k := order.rational()) is not None and k.denominator() == 3
    if is_third and all(k % 3 == 0 for part in square.fraction(X) for _, k in monic_factors(part)):
        rate = square.derivative(X) / (3 * square)
        found.insert(
            0, Model("Airy's equation", -rate - rate.derivative(X) / rate, -square * rate**2 * QQ((9, 4)), airy)
        )
    return found


def _is_pole(value: TowerElement) -> bool:
    """Tell whether a lower parameter is an integer that is not positive."""
    return (k := value.rational()) is not None and k.denominator() == 1 and k <= 0


def _kummer(z: TowerElement, order: TowerElement, index: TowerElement, every: bool) -> list[Model]:
    """Return the ways to write Whittaker's equation as Kummer's; or just the first."""

    def model(z: TowerElement, a: TowerElement, b: TowerElement) -> Model:
        def functions(view: View) -> tuple[TowerElement, list[TowerElement]]:
            field, (w, upper, lower) = view.field, map(view.lower, (z, a, b))
            first = field.adjoin(Hypergeometric(1), w, upper, lower)
            if b.rational() is None or b.is_integer():
                return w, [first, field.adjoin(TRICOMI, w, upper, lower)]
            return w, [
                first,
                power(field, w, 1 - lower) * field.adjoin(Hypergeometric(1), w, upper - lower + 1, 2 - lower),
            ]

        return Model("Kummer's equation", *_pulled_back(z, b / z - 1, -a / z), functions, size(z) + size(a) + size(b))

    signs = product((1, -1), (-order, order))
    found = (model(s * z, mu - s * index + QQ((1, 2)), 1 + 2 * mu) for s, mu in signs if not _is_pole(1 + 2 * mu))
    return list(islice(found, None if every else 1))


def gauss_models(z: TowerElement, differences: Sequence[TowerElement], every: bool = True) -> list[Model]:
    """Return the ways to write Gauss's equation with these differences at 0, 1 and infinity; or just the first."""

    def model(z: TowerElement, at_zero: TowerElement, at_one: TowerElement, at_infinity: TowerElement) -> Model:
        c = 1 - at_zero
        a, b = ((c - at_one + sign * at_infinity) / 2 for sign in (-1, 1))

        def functions(view: View) -> tuple[TowerElement, list[TowerElement]]:
            field, kind, (w, a_, b_, c_) = view.field, Hypergeometric(2), map(view.lower, (z, a, b, c))
            first = field.adjoin(kind, w, a_, b_, c_)
            if (k := c.rational()) is None or k.denominator() != 1:
                return w, [first, power(field, w, 1 - c_) * field.adjoin(kind, w, a_ - c_ + 1, b_ - c_ + 1, 2 - c_)]
            return w, [first, field.adjoin(kind, 1 - w, a_, b_, a_ + b_ - c_ + 1)]

        p, q = _pulled_back(z, (c - (a + b + 1) * z) / (z - z**2), a * b / (z**2 - z))
        return Model("Gauss's equation", p, q, functions, 2 * size(z) + size(a) + size(b) + size(c))

    images = {
        (0, 1, 2): z,
        (1, 0, 2): 1 - z,
        (2, 1, 0): 1 / z,
        (0, 2, 1): z / (z - 1),
        (2, 0, 1): 1 / (1 - z),
        (1, 2, 0): 1 - 1 / z,
    }
    least, found = min(map(size, images.values())), []
    for order, w in sorted(images.items(), key=lambda item: size(item[1])):
        at_zero, at_one, at_infinity = (differences[k] for k in order)
        for s, t in product((at_zero, -at_zero), (at_one, -at_one)) if size(w) <= least + 6 else ():
            is_integer = (k := s.rational()) is not None and k.denominator() == 1
            if not _is_pole(1 - s) and not (is_integer and _is_pole(1 - t)):
                found.append(model(w, s, t, at_infinity))
                if not every:
                    return found
    return found


def best_of(models: Sequence[Model], p: TowerElement) -> Recognized:
    """Return the shortest among models with the normal form of y'' + p y' + ... = 0."""
    found = [Recognized(model, (model.p - p) / 2) for model in models]
    return min(found, key=lambda a: a.model.size + (2 * size(a.rate) if a.rate else 0))


def _gauged(model: Model, p: TowerElement, r: TowerElement) -> Recognized | None:
    other = potential(model.p, model.q)
    gap = r - other
    step("looking for a gauge transformation from %s", model.name)
    # With u = a v + b v', this operator gives a from b, and 2 a' = gap b - b''.
    to_a = [(gap / 2 + other).derivative(X) / gap, (gap / 2 + 2 * other) / gap, number(0), -1 / (2 * gap)]
    operator = in_one_tower(added(differentiated(to_a), [gap, number(0), number(-1)], number(QQ((-1, 2)))))
    places = dict.fromkeys(pole.place for f in (r, other) for pole in poles(operator[0].field(f)))
    for rate in half_integral_solutions(operator, list(places)):
        return Recognized(model, (model.p - p) / 2 + rate, gauged(to_a, rate, X)[0] + model.p / 2)
    return None


def recognize(p: TowerElement, r: TowerElement) -> Recognized | None:
    """Look for special functions, given the coefficient of y' and the normal form of an irreducible equation."""
    points = singularities_of(r)
    try:
        Differences([point for point in points if point.square is not None], r.field)
    except ValueError:
        # Conjugate points have different exponents, so they must be told apart.
        root = next(
            point.place.root
            for point in points
            if point.square is not None and len(point.square.field.relations) > len(r.field.relations)
        )
        assert root is not None
        return recognize(p, compositum(r.field, root.field)(r))
    stopped = None
    for candidates in _candidates(r, points):
        for models in candidates:
            if (first := next(iter(models(False)), None)) is not None and potential(first.p, first.q) == r:
                return best_of([m for m in models(True) if m.name == first.name], p)
        try:
            # A later candidate may fit without a gauge transformation, so some work is kept for it.
            with budget(work_left() * _GAUGE_SHARE):
                for options in filter(None, (models(True) for models in candidates[:_MAX_GAUGES])):
                    if found := _gauged(best_of([m for m in options if m.name == options[0].name], p).model, p, r):
                        return found
        except OutOfWork as error:
            stopped = error
    if stopped is not None:
        raise stopped
    return None


def _candidates(r: TowerElement, points: list[SingularPoint]) -> Iterator[list[Callable[[bool], list[Model]]]]:
    """Yield groups of candidates; each gives its first model, or all its equivalent ones."""
    if any(point.square is None for point in points):
        groups = confluent_arguments(r, points)
        bessel = [model for z, order, _ in next(groups) for model in _bessel(z, order)]
        yield [partial(lambda model, _: [model], model) for model in bessel]
        yield [partial(_kummer, z, order, index) for z, order, index in next(groups) if index is not None]
        return
    for group in gauss_arguments(r, points):
        # A gauge transformation changes the sum of the differences by an even integer.
        odd = [(z, (a + 1, b, c)) for z, (a, b, c) in group]
        yield [partial(gauss_models, z, triple) for pair in zip(group, odd) for z, triple in pair]
