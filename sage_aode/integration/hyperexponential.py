"""
Integrals of R H, for a rational function R and a product H of exponentials and powers of rational functions.

Such an integral is a rational multiple of H if Risch's linear equation has a rational solution. With further
right-hand sides, the same equation finds the multiples of known integrals that are needed besides: the error function,
the exponential integral and the incomplete gamma function, and those of the square root of a quadratic.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from itertools import islice
from math import floor, prod
from typing import NamedTuple

from sage.all import QQ

from ..algebra.linear_ode import rational_solutions
from ..algebra.tower import TowerElement, number, variable
from ..functions import EI, ERF, ERFI, EXP, GAMMA, arctan, factorization, log, real_root
from ..functions.field import DifferentialField
from ..functions.view import View
from ..runtime.errors import Pole

# An integral of a multiple of ``factor`` H, which is built only if it is needed.
Known = tuple[TowerElement, Callable[[], TowerElement]]
_MAX_KNOWN = 12


class Hyperexponential(NamedTuple):
    """A monomial in generators, which is exp(exponent) times the powers, up to a constant factor."""

    value: TowerElement
    exponent: TowerElement
    powers: dict[TowerElement, TowerElement]

    def rate(self, name: str) -> TowerElement:
        """Return the logarithmic derivative."""
        return sum((k * p.derivative(name) / p for p, k in self.powers.items()), self.exponent.derivative(name))


def hyperexponential(field: DifferentialField, exponents: Mapping[str, int], name: str) -> Hyperexponential | None:
    """Return a monomial in generators, if the logarithmic derivative of each is rational in the variable."""
    value, exponent = number(1), number(0)
    powers: dict[TowerElement, TowerElement] = {}
    for generator, k in exponents.items():
        kind, argument = field.generators[generator].kind, field.argument(generator)
        value *= variable(generator) ** k
        if not kind.is_power:
            return None
        power = kind.as_power(field, argument)
        if kind == EXP and field.kernels(argument, name) == [name]:
            exponent += k * argument
            continue
        if power is None:
            return None
        base, weight = power[0], k * power[1]
        if field.kernels(base, name) != [name] or field.involves(weight, name):
            return None
        for p, j in factorization(base)[1]:
            if p.involves(name):
                powers[p] = powers.get(p, number(0)) + weight * j
    return Hyperexponential(value, exponent, powers)


def integrate_hyperexponential(
    field: DifferentialField, r: TowerElement, h: Hyperexponential, name: str
) -> TowerElement | None:
    """Return an integral of r h, or None."""
    for known in (
        [],
        list(islice((_gamma_functions if h.exponent else _inverse_sines)(field, r, h, name), _MAX_KNOWN)),
    ):
        values = [h.rate(name), number(1), r, *(factor for factor, _ in known)]
        view = View(field, *values)
        lifted = view.lift_all(values, name)
        for v, (weight, *others) in rational_solutions(lifted[:2], lifted[2:], name):
            if weight:
                value = view.lower(v / number(weight)) * h.value
                for w, (factor, build) in zip(others, known):
                    if w:
                        primitive = build()
                        scale = field.reduced(factor * h.value / field.derivative(primitive, name))
                        value -= view.lower(w / weight) * scale * primitive
                return field.reduced(value)
    return None


def _rational_points(values: Iterable[TowerElement], name: str) -> list[TowerElement]:
    lines = dict.fromkeys(p for f in values for p, _ in factorization(f)[1] if p.degree(name) == 1)
    return [-p.coefficient(name, 0) / p.coefficient(name, 1) for p in lines]


def _gamma_functions(field: DifferentialField, r: TowerElement, h: Hyperexponential, name: str) -> Iterator[Known]:
    """Yield the integrals of v^(s - 1) exp(-v) dv, where v is a constant less the exponent."""
    u, levels = h.exponent, [number(0)]
    for point in _rational_points([r.below(), u.derivative(name).cleared(), *h.powers], name):
        with suppress(Pole):
            levels.append(u.substitute({name: point}))
    if u.degree(name) == u.below().degree(name):
        levels.append(u.cleared().leading_coefficient(name) / u.below().leading_coefficient(name))
    for v in dict.fromkeys(level - u for level in levels):
        orders = {p: k for p, k in factorization(v)[1] if p.involves(name)}
        first, n = min(orders.items(), key=lambda pair: abs(pair[1]))
        for j in range(abs(n)):
            s = (h.powers.get(first, number(0)) + j) / n
            s -= floor(s.rational() or 0)
            left = {p: (s - 1) * orders.get(p, 0) - h.powers.get(p, 0) for p in (*orders, *h.powers)}
            if all((k := a.rational()) is not None and k.denominator() == 1 for a in left.values()):
                factor = prod((p ** int(QQ(k)) for p, k in left.items()), start=v.derivative(name))
                yield factor, partial(_gamma_function, field, s, v)


def _gamma_function(field: DifferentialField, s: TowerElement, v: TowerElement) -> TowerElement:
    if not s:
        return field.adjoin(EI, -v)
    if 2 * s == 1:
        argument, is_imaginary = real_root(field, v)
        return (ERFI if is_imaginary else ERF).apply(field, argument)
    return field.adjoin(GAMMA, v, s)


def _inverse_sines(field: DifferentialField, r: TowerElement, h: Hyperexponential, name: str) -> Iterator[Known]:
    """Yield the integrals of 1/w and of 1/((x - a) w), if h is a rational multiple of the root w of a quadratic."""
    doubled = {p: (2 * k).rational() for p, k in h.powers.items()}
    if any(k is None or k.denominator() != 1 for k in doubled.values()):
        return
    ratio = prod((p ** int(k // 2) for p, k in doubled.items() if k), start=number(1))
    w = h.value / ratio
    square, x = field.reduced(w**2), variable(name)
    if field.kernels(square, name) != [name] or square.below().involves(name) or square.degree(name) != 2:
        return
    yield (
        1 / (square * ratio),
        partial(_inverse_sine, field, x, w, square.coefficient(name, 2), square.coefficient(name, 1)),
    )
    for a in _rational_points([(r * ratio * square).below()], name):
        if lead := square.substitute({name: a}):
            slope = square.derivative(name).substitute({name: a})
            yield 1 / (square * ratio * (x - a)), partial(_inverse_sine, field, 1 / (x - a), w / (x - a), lead, slope)


def _inverse_sine(
    field: DifferentialField, t: TowerElement, w: TowerElement, a: TowerElement, b: TowerElement
) -> TowerElement:
    """Return a multiple of the integral of dt/w, where w^2 = a t^2 + b t + c."""
    k, is_circular = real_root(field, a)
    centred = (t + b / (2 * a)) * k
    return arctan(field, centred / w) if is_circular else log(field, centred + w, True)
