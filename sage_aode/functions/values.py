"""
Values of elements at a point, on the principal branches, as balls with proved error bounds.

A ball that excludes zero proves that a function is not zero, and a ball tells finitely many exact candidates
apart. Beyond that, values only choose among forms that are equally right, or veto one.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import compress
from operator import methodcaller
from random import Random
from typing import Any

from sage.all import QQ, ComplexBallField, matrix

from ..algebra.flat import flat_terms
from ..algebra.names import PI
from ..algebra.tower import TowerElement
from ..algebra.types import Ball, Flat
from ..runtime.budget import spend
from .field import DifferentialField, Generator

BALLS = ComplexBallField(128)
_PI = BALLS.pi()
# Two balls that are this close, and this small, are taken for one of finitely many well separated candidates.
TOLERANCE = 2.0**-40
_CLOSE, _ONE = map(BALLS.base_ring(), (4 * TOLERANCE, 1))
# The path of an integral is covered by so many balls.
_PIECES = 16


def weierstrass_values(z: Any, g2: Any, g3: Any, bits: int) -> tuple[Any, Any]:
    """
    Return p(z) and p'(z) for numbers that have some bits to spare.

    The Laurent series serves at a small fraction of z, and the duplication formula leads back.
    """
    halvings, reach = 0, max(abs(complex(g2)) ** 0.25, abs(complex(g3)) ** (1 / 6))
    while abs(complex(z)) * reach > 0.25:
        z, halvings = z / 2, halvings + 1
    terms = {2: g2 / 20 * z**4, 3: g3 / 28 * z**6}
    for k in range(4, bits // 6 + 4):
        terms[k] = 3 * sum(terms[j] * terms[k - j] for j in range(2, k - 1)) / ((2 * k + 1) * (k - 3))
    value = (1 + sum(terms.values())) / z**2
    slope = (sum((2 * k - 2) * term for k, term in terms.items()) - 2) / z**3
    for _ in range(halvings):
        tangent = (6 * value**2 - g2 / 2) / slope
        doubled = tangent**2 / 4 - 2 * value
        value, slope = doubled, tangent * (value - doubled) - slope
    return value, slope


def _lower_gamma(z: Ball, a: Ball) -> Ball:
    return z**a * (-z).hypergeometric([a], [a + 1]) / a


_METHODS_OF_BALLS = "exp log sin cos tan cot sinh cosh tanh coth arcsin arccos arctan arcsinh arccosh arctanh erf Ei"
# By the name of the function in Sage. The variable comes first, and then the parameters.
FUNCTION_VALUES: dict[str, Callable[..., Ball]] = {
    **{name: methodcaller(name) for name in _METHODS_OF_BALLS.split()},
    "gamma": methodcaller("gamma"),
    "sec": lambda z: 1 / z.cos(),
    "csc": lambda z: 1 / z.sin(),
    "sech": lambda z: 1 / z.cosh(),
    "csch": lambda z: 1 / z.sinh(),
    "arccot": lambda z: (1 / z).arctan(),
    "arccoth": lambda z: (1 / z).arctanh(),
    "abs": lambda z: z.parent()(abs(z)),
    "erfi": lambda z: 2 * z * (z * z).hypergeometric([QQ((1, 2))], [QQ((3, 2))]) / z.parent().pi().sqrt(),
    "sin_integral": methodcaller("Si"),
    "cos_integral": methodcaller("Ci"),
    "dilog": lambda z: z.polylog(2),
    "lambert_w": lambda z, branch=0: z.lambert_w(int(complex(branch).real)),
    "gamma_inc_lower": _lower_gamma,
    "elliptic_f": lambda z, m: z.elliptic_f(m),
    "elliptic_e": lambda z, m: z.elliptic_e_inc(m),
    "airy_ai": lambda z: z.airy()[0],
    "airy_ai_prime": lambda z: z.airy()[1],
    "airy_bi": lambda z: z.airy()[2],
    "airy_bi_prime": lambda z: z.airy()[3],
    "bessel_J": lambda z, order: z.bessel_J(order),
    "bessel_Y": lambda z, order: z.bessel_Y(order),
    "bessel_I": lambda z, order: z.bessel_I(order),
    "bessel_K": lambda z, order: z.bessel_K(order),
    "hypergeometric_M": lambda z, a, b: z.hypergeometric([a], [b]),
    "hypergeometric_U": lambda z, a, b: z.hypergeometric_U(a, b),
    "weierstrass_p": lambda z, g2, g3: weierstrass_values(z, g2, g3, z.parent().precision() + 20)[0],
    "weierstrass_p_prime": lambda z, g2, g3: weierstrass_values(z, g2, g3, z.parent().precision() + 20)[1],
}


def is_finite(value: Ball) -> bool:
    """Tell whether a ball is bounded."""
    return bool(value.real().is_finite() and value.imag().is_finite())


def agree(a: Ball, b: Ball) -> bool:
    """Tell whether two balls are small and overlap."""
    return bool(a.overlaps(b) and (a - b).above_abs() < _CLOSE * (a.above_abs() + _ONE) and is_finite(a))


def is_real(value: Ball) -> bool:
    """Tell whether a ball is small and meets the real line."""
    return is_finite(value) and agree(value, value.conjugate())


def stand_in(upper: Ball, integrand: Ball, lower: Ball) -> Ball:
    """Return what takes the place of a held integral: a number that changes with each of its parts."""
    return (upper - lower) * integrand


@lru_cache(maxsize=1024)
def _drawn(seed: int, count: int, tilted: bool) -> Ball:
    """Return the last of so many values from a seed."""
    random = Random(seed)
    real, imaginary = [(random.randrange(205, 922), random.randrange(8, 40)) for _ in range(count)][-1]
    return BALLS(real / 1024, imaginary / 1024 * tilted)


class Point:
    """
    A point at which elements are evaluated. Names without a given value get a positive one, from the seed.

    With ``tilted`` they get a small imaginary part too, which keeps the arguments of functions off the branch cuts.
    A held integral gets a stand-in, which serves to compare two forms of a formula but proves nothing.
    """

    def __init__(
        self, field: DifferentialField, values: Mapping[str, Ball] | None = None, seed: int = 0, tilted: bool = False
    ) -> None:
        self.field, self.given, self.seed, self.tilted = field, dict(values or {}), seed, tilted
        self.values = {PI: _PI, **self.given}
        self.draws = 0

    def _draw(self) -> Ball:
        self.draws += 1
        return _drawn(self.seed, self.draws, self.tilted)

    def value(self, name: str) -> Ball:
        """Return the value of a variable or a generator."""
        if name not in self.values:
            generator = self.field.generators.get(name)
            self.values[name] = self._draw() if generator is None else self._applied(generator)
        return self.values[name]

    def _applied(self, generator: Generator) -> Ball:
        kind, arguments = generator
        spend(40)
        if kind.bound:
            ends = [self(a) for a in arguments[: kind.bound_from]]
            parts, starts = arguments[kind.bound_from : 2 * kind.bound_from], arguments[2 * kind.bound_from :]
            total = BALLS.zero()
            for index, part in enumerate(parts):
                others = dict(zip(kind.bound, [*ends[: index + 1], *map(self, starts[index + 1 :])]))
                integrand = lambda w: self.moved({**others, kind.bound[index]: w}, part)(part)  # noqa: E731
                total += self._integral(integrand, self(starts[index]), ends[index])
            return total
        values = [self(a) for a in arguments]
        return FUNCTION_VALUES[kind.name](*values) if kind.name in FUNCTION_VALUES else kind.value_at(*values)

    def _integral(self, integrand: Callable[[Ball], Ball], lower: Ball, upper: Ball) -> Ball:
        return stand_in(upper, integrand(upper), lower)

    def moved(self, values: Mapping[str, Ball], f: TowerElement) -> Point:
        """Return the point with other values for some variables, and the same for the rest of those in f."""
        names = sorted(self.field.names(f) - self.field.generators.keys() - values.keys())
        return type(self)(self.field, {**{name: self.value(name) for name in names}, **values}, self.seed, self.tilted)

    def _polynomial(self, f: Flat) -> Ball:
        if f.is_constant():
            return BALLS(f.constant_coefficient())
        spend(25 * f.number_of_terms())
        used = compress(enumerate(f.parent().variable_names()), f.degrees())
        powers, total = [(index, {1: self.value(name)}) for index, name in used], BALLS.zero()
        for exponents, coefficient in flat_terms(f):
            term = BALLS(coefficient)
            for index, known in powers:
                if k := exponents[index]:
                    if k not in known:
                        known[k] = known[1] ** k
                    term *= known[k]
            total += term
        return total

    def __call__(self, f: TowerElement) -> Ball:
        top = self._polynomial(f.top)
        return top if f.bottom.is_one() else top / self._polynomial(f.bottom)


class Enclosure(Point):
    """A point at which a held integral gets a wide ball that holds its true value, along a straight path."""

    def _integral(self, integrand: Callable[[Ball], Ball], lower: Ball, upper: Ball) -> Ball:
        step = (upper - lower) / _PIECES
        piece = BALLS(BALLS.base_ring()(0.5).add_error(0.5))
        return step * sum((integrand(lower + (k + piece) * step) for k in range(_PIECES)), BALLS.zero())


def is_negative(field: DifferentialField, u: TowerElement) -> bool:
    """Tell whether a number is negative; with parameters, at some positive values of them."""
    value = Point(field)(u)
    return is_real(value) and bool(value.real() < 0)


def has_held_integral(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether one occurs, also as a constant or inside a generator."""
    return any(field.generators[name].kind.bound for name in field.names(f) & field.generators.keys())


def is_nonzero(field: DifferentialField, f: TowerElement) -> bool:
    """Try to prove that a function is not zero. Without generators, that is decided."""
    f = field.reduced(f).cleared()
    if not f or f.names().isdisjoint(field.generators):
        return bool(f)
    return any(
        is_finite(value := Enclosure(field, seed=k, tilted=True)(f)) and not value.contains_zero() for k in range(2)
    )


def have_no_common_root(field: DifferentialField, f: TowerElement, g: TowerElement, name: str) -> bool:
    """Try to prove that the resultant of two polynomials is not zero, by Sylvester's determinant at a point."""
    m, n, point = f.degree(name), g.degree(name), Enclosure(field, tilted=True)
    if not (f and g):
        return False
    spend((m + n) ** 3)
    a, b = ([point(h.coefficient(name, k)) for k in range(h.degree(name) + 1)] for h in (f, g))
    rows = [[0] * k + row + [0] * (count - 1 - k) for row, count in ((a, n), (b, m)) for k in range(count)]
    return is_finite(value := matrix(BALLS, rows).det()) and not value.contains_zero()


def is_outside_span(field: DifferentialField, values: Sequence[TowerElement], name: str) -> bool:
    """
    Tell whether the last function seems to be no combination of the others with coefficients free of a variable.

    This only spares a search its exact elimination: a pivot that may be zero is taken for zero.
    """
    base = Point(field, tilted=True)
    fixed = {other: base.value(other) for other in sorted(field.names(*values) - field.generators.keys())}
    points = [Point(field, {**fixed, name: base.value(f"{name}{k}")}) for k in range(len(values))]
    *others, last = vectors = [[point(f) for point in points] for f in values]
    if not all(is_finite(a) for vector in vectors for a in vector):
        return False
    for index, vector in enumerate(others):
        if (pivot := next((k for k, a in enumerate(vector) if not a.contains_zero()), None)) is not None:
            for later in vectors[index + 1 :]:
                ratio = later[pivot] / vector[pivot]
                later[:] = [a - ratio * b for a, b in zip(later, vector)]
    return not all(a.contains_zero() for a in last)
