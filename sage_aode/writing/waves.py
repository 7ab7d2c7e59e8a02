"""
Writing a function of a tangent by sines and cosines, circular or hyperbolic.

With t = tan(u), the field has sin(2 u) = 2 t/(1 + t^2) and cos(2 u) = (1 - t^2)/(1 + t^2). The way back is not unique,
so several forms are offered, and the writer takes the shortest. A *wave* is a variable that stands for a sine or a
cosine while such a form is laid out. The ``sign`` is 1 for circular functions and -1 for hyperbolic ones, so that the
*norm* 1 + sign t^2 is the denominator in both cases.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from sage.all import QQ

from ..algebra.decomposition import degree_of
from ..algebra.tower import TowerElement, number, variable
from ..functions import factorization
from ..functions.polynomial_roots import coefficients
from ..functions.rewriting import harmonics
from .layout import Layout, called, multiplied, power
from .rational_function import RationalWriter
from .special import FUNCTIONS

# Other forms of a quotient with radicals, or with tangents, are tried up to this many terms.
REWRITTEN_TERMS = 60


class Angle(NamedTuple):
    """An angle, and the name of the variable for its tangent."""

    tangent: str
    sign: int
    value: TowerElement

    def norm(self) -> TowerElement:
        """Return 1 + sign t^2."""
        return 1 + self.sign * variable(self.tangent) ** 2


def divides(p: TowerElement, f: TowerElement) -> bool:
    """Tell whether a polynomial divides another."""
    return bool((f / p).bottom.is_one())


class WaveWriter(RationalWriter):
    """The part of a writer that knows the forms of a function of a tangent."""

    # The shortest layout of an element.
    best: Callable[[TowerElement], Layout]

    def __init__(self, image: Callable[[str], Layout]) -> None:
        super().__init__(image)
        # The layout of each variable that is no generator of the field, but stands for a function.
        self.waves: dict[str, Layout] = {}
        # For each sine and cosine, its square in terms of the other, and the exponent 2.
        self.powers: dict[str, tuple[TowerElement, int]] = {}
        # For the names of a sine and a cosine, the layout of their quotient.
        self.tangents: dict[tuple[str, str], Layout] = {}
        # Polynomials 1 + t or 1 - t at whose zeros a formula must not read 0/0, as tan(x) - 1/cos(x) does at pi/2.
        self.regular: Collection[TowerElement] = ()

    def _sine_and_cosine(self, angle: Angle, k: int) -> tuple[TowerElement, TowerElement]:
        """Return the waves of a multiple of an angle."""
        names = f"sin{k}{angle.tangent}", f"cos{k}{angle.tangent}"
        sine, cosine = map(variable, names)
        if names not in self.tangents:
            functions = ("sin", "cos", "tan")
            if angle.sign < 0:
                functions = ("sinh", "cosh", "tanh")
            argument = self.best(k * angle.value)
            self.waves[names[0]] = called(FUNCTIONS[functions[0]], argument)
            self.waves[names[1]] = called(FUNCTIONS[functions[1]], argument)
            self.tangents[names] = called(FUNCTIONS[functions[2]], argument)
            self.powers[names[0]] = angle.sign * (1 - cosine**2), 2
            self.powers[names[1]] = 1 - angle.sign * sine**2, 2
        return sine, cosine

    def with_waves(self, f: TowerElement, angle: Angle) -> Iterator[Layout]:
        """Write a function of a tangent by sines and cosines: of all multiples of its angle, of twice it, or of it."""
        degree = degree_of(f, angle.tangent)
        if degree > 2 and f.length() <= REWRITTEN_TERMS:
            yield from self._with_power_of_sum(f, angle)
        weights = harmonics(f, angle.tangent, angle.sign)
        if weights is not None:
            yield self._fourier_sum(weights, angle)
            if degree <= 2:
                return
        yield from self._in_double_angle(f, angle, degree)
        yield from self._in_multiple_angle(f, angle, degree)
        yield from self._in_single_angle(f, angle)

    def _with_power_of_sum(self, f: TowerElement, angle: Angle) -> Iterator[Layout]:
        """Keep a power of a sum of sines and cosines, which would not show once it is multiplied out."""
        for p, k in factorization(f)[1]:
            degree = p.degree(angle.tangent)
            if abs(k) == 1 or degree == 0 or degree % 2 == 1 or len(p.names()) == 1:
                continue
            base = p / angle.norm() ** (degree // 2)
            rest = f / base**k
            if rest.length() < f.length():
                other = self.layout(rest)
                kept = power(self.layout(base), k)
                if other.head == "number":
                    yield multiplied(other.value, [kept])
                else:
                    yield multiplied(QQ.one(), [other, kept])
            return

    def _fourier_sum(self, weights: list[tuple[TowerElement, TowerElement]], angle: Angle) -> Layout:
        total = weights[0][0]
        for k, (a, b) in enumerate(weights):
            if k > 0 and (a or b):
                sine, cosine = self._sine_and_cosine(angle, 2 * k)
                total += a * cosine + b * sine
        return self.layout(total)

    def _in_double_angle(self, f: TowerElement, angle: Angle, degree: int) -> Iterator[Layout]:
        """Divide numerator and denominator by a power of the norm. An odd degree is first made even, in two ways."""
        sine, cosine = self._sine_and_cosine(angle, 2)
        t = variable(angle.tangent)
        factors = [number(1)]
        if degree % 2 == 1:
            factors = [p for p in (1 + t, 1 - t) if p not in self.regular or divides(p, f.below())]
        order = (degree + 1) // 2
        name = cosine.single_name()
        for factor in factors:
            top = _on_circle(f.cleared() * factor, angle, order, sine, cosine)
            bottom = _on_circle(f.below() * factor, angle, order, sine, cosine)
            yield self.layout(top / bottom)
            if max(top.degree(name), bottom.degree(name)) > 1:
                square = 1 - angle.sign * sine**2
                yield self.layout(_with_square(top, name, square) / _with_square(bottom, name, square))

    def _in_multiple_angle(self, f: TowerElement, angle: Angle, degree: int) -> Iterator[Layout]:
        """Write a quotient such as sin(4 x)/(cos(4 x) + 3), in which just one multiple of the angle occurs."""
        if degree <= 2 or degree % 2 == 1 or f.length() > REWRITTEN_TERMS or divides(angle.norm(), f.below()):
            return
        parts = []
        for p in (f.below(), f.cleared()):
            weights = harmonics(p / angle.norm() ** (degree // 2), angle.tangent, angle.sign)
            if weights is None or len(weights) <= degree // 2 or any(a or b for a, b in weights[1:-1]):
                return
            parts.append((weights[0][0], *weights[-1]))
        sine, cosine = self._sine_and_cosine(angle, degree)
        bottom, top = (mean + a * cosine + b * sine for mean, a, b in parts)
        yield self.layout(top / bottom)

    def _in_single_angle(self, f: TowerElement, angle: Angle) -> Iterator[Layout]:
        """If the norm is a factor, put in sine/cosine for the tangent, and drop the factors that are 1."""
        if divides(angle.norm(), f.cleared()):
            exponent = 1
        elif divides(angle.norm(), f.below()):
            exponent = -1
        else:
            return
        sine, cosine = self._sine_and_cosine(angle, 1)
        one = (cosine**2 + angle.sign * sine**2) ** exponent
        value = f.substitute({angle.tangent: sine / cosine})
        shorter = value / one
        while _total_degree(shorter) < _total_degree(value):
            value = shorter
            shorter = value / one
        yield self.layout(value)


def _total_degree(f: TowerElement) -> int:
    return int(f.top.degree() + f.bottom.degree())


def _on_circle(p: TowerElement, angle: Angle, order: int, sine: TowerElement, cosine: TowerElement) -> TowerElement:
    """Return a polynomial in a tangent, times (2/norm)^order, in the sine and the cosine of twice its angle."""
    # Times 2/norm, the powers 1, t and t^2 are 1 + cosine, the sine, and this.
    square = angle.sign * (1 - cosine)
    total = number(0)
    for k, a in enumerate(coefficients(p, angle.tangent)):
        if a:
            half, odd = divmod(k, 2)
            total += a * sine**odd * square**half * (1 + cosine) ** (order - half - odd)
    return total


def _with_square(p: TowerElement, name: str, square: TowerElement) -> TowerElement:
    """Put in a value for the square of a variable."""
    total = number(0)
    for k, a in enumerate(coefficients(p, name)):
        half, odd = divmod(k, 2)
        total += a * square**half * variable(name) ** odd
    return total
