r"""
Equations P(D) y = f with constant coefficients, where D = d/dx and f is a sum of modes.

Everything comes from the Taylor series of P at a number s. Let P(s + h) = h^m Q(h), where Q(0) is not zero.

- P(D) takes exp(s x) A(x) to exp(s x) D^m Q(D) A. So for a polynomial A, the equation with the side exp(s x) A has the
  solution exp(s x) B, where B is Q(D)^-1 A, integrated m times. The series of 1/Q ends at the degree of A.
- The solution of P(D) y = 0 with given values at x0 has the Laplace transform N/P, where N is the polynomial part of
  P(z) (y(x0)/z + y'(x0)/z^2 + ...). So it is the sum of the residues of exp(z (x - x0)) N(z)/P(z).

No linear system is solved and no multiple angle is expanded, so the work does not depend on the size of the numbers.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations
from math import factorial

from ..algebra.names import ROOT, X
from ..algebra.tower import TowerElement, number, variable
from ..functions import is_number
from ..functions.families.algebraic import IMAGINARY_PART, REAL_PART
from ..functions.families.held import HELD_COS, HELD_COSH, HELD_EXP, HELD_SIN, HELD_SINH
from ..functions.field import DifferentialField
from ..functions.modes import Complex, Mode, collected, modes_of, sum_of_modes
from ..functions.view import View
from ..functions.zero_test import vanishes
from .characteristic import Root, roots_of

# A polynomial or a series in h, by its coefficients, the lowest first.
Series = list[Complex]

_ZERO = Complex(number(0))
_ONE = Complex(number(1))
# Two exponentials show how a solution grows. They give way to cosh and sinh only below this share of their size.
_HYPERBOLIC_SHARE = 0.8


class ConstantOperator:
    """
    The operator P(D), given by its constant coefficients, the lowest first; the last is 1.

    All functions that it returns are held; see :mod:`~sage_aode.functions.families.held`.

    EXAMPLES::

        sage: from sage_aode.linear.constant_coefficients import ConstantOperator
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: P = ConstantOperator(E.field, [E("5"), E("2"), E("1")])
        sage: E.show(P.basis())
        [cos(2*x)*e^(-x), e^(-x)*sin(2*x)]
        sage: E.show(P.particular_solution(E("4*exp(-x)*cos(2*x)")))
        x*e^(-x)*sin(2*x)
        sage: E.show(P.solution_with_values(E("1"), [E("0"), E("2")], E("0")))
        e^(-x + 1)*sin(2*x - 2)
    """

    def __init__(self, field: DifferentialField, coefficients: Sequence[TowerElement]) -> None:
        self.field = field
        self.coefficients = list(coefficients)
        self.polynomial = number(0)
        for k, a in enumerate(coefficients):
            self.polynomial += a * variable(ROOT) ** k

    @cached_property
    def roots(self) -> list[Root]:
        """The roots of P."""
        view = View(self.field, self.polynomial)
        return roots_of(view, view.lift(self.polynomial, ROOT))

    def basis(self, centre: TowerElement | int = 0, hyperbolic: bool = False) -> list[TowerElement]:
        """Return a fundamental system in x - centre; with ``hyperbolic``, two opposite roots give cosh and sinh."""
        field = self.field
        t = variable(X) - centre
        paired = []
        found = []
        for root in self.roots:
            if root in paired:
                continue
            opposite = root._replace(real=-root.real)
            if root.imaginary:
                growth = HELD_EXP.apply(field, root.real * t)
                functions = [growth * kind.apply(field, root.imaginary * t) for kind in (HELD_COS, HELD_SIN)]
            elif hyperbolic and root.real and opposite in self.roots:
                functions = [kind.apply(field, root.real * t) for kind in (HELD_COSH, HELD_SINH)]
                paired.append(opposite)
            else:
                functions = [HELD_EXP.apply(field, root.real * t)]
            for k in range(root.multiplicity):
                found += [f * t**k for f in functions]
        return found

    def particular_solution(self, side: TowerElement) -> TowerElement | None:
        """Return a solution of P(D) y = side that has no term of the basis; None unless the side is a sum of modes."""
        modes = self._responses(side)
        if modes is None:
            return None
        return _written(self.field, modes)

    def solution_with_values(
        self, point: TowerElement, values: Sequence[TowerElement], side: TowerElement
    ) -> TowerElement | None:
        """Return the solution with these values of y, y', ... at a point; None unless the side is a sum of modes."""
        field = self.field
        forced = self._responses(side)
        if forced is None:
            return None
        derivative = sum_of_modes(field, forced)
        remaining = []
        for value in values:
            remaining.append(value - field.substitute(derivative, {X: point}))
            derivative = field.derivative(derivative, X)
        return _written(field, [*forced, *self.free_modes(point, remaining)])

    def free_modes(self, point: TowerElement, values: Sequence[TowerElement]) -> list[Mode]:
        """Return the solution of P(D) y = 0 with these values of y, y', ... at a point."""
        numerator = []
        for k in range(len(values)):
            products = [a * value for a, value in zip(self.coefficients[k + 1 :], values)]
            numerator.append(sum(products, number(0)))
        t = variable(X) - point
        return [Mode(self._residue(numerator, root, t), root.real * t, root.imaginary * t) for root in self.roots]

    def _residue(self, numerator: Sequence[TowerElement], root: Root, t: TowerElement) -> Complex:
        """Return the amplitude that a root, or a pair, has in the inverse Laplace transform of numerator/P."""
        field, m = self.field, root.multiplicity
        s = Complex(root.real, root.imaginary)
        if root.generator is not None:
            s = Complex(root.generator)
        top = _shifted(field, numerator, s)[:m]
        bottom = _shifted(field, self.coefficients, s)[m:]
        total = _ZERO
        for k, weight in enumerate(reversed(_quotient(field, top, bottom))):
            if root.imaginary:
                weight += weight  # the other root of the pair adds the conjugate
            if root.generator is not None:
                weight = _in_parts(field, weight.real, root)
            total += weight * Complex(t**k / factorial(k))
        return total

    def _responses(self, side: TowerElement) -> list[Mode] | None:
        """Return a particular solution for each mode of the side."""
        field = self.field
        modes = modes_of(field, side)
        if modes is None:
            return None
        found = []
        for mode in modes:
            s = Complex(mode.exponent.derivative(X), mode.angle.derivative(X))
            series = _shifted(field, self.coefficients, s)
            resonance = 0
            while vanishes(field, series[0].real) and vanishes(field, series[0].imaginary):
                series.pop(0)
                resonance += 1
            if vanishes(field, (series[0] * series[0].conjugate()).real):
                return None  # P is not real, and just one of the two exponentials in a cosine is in resonance
            amplitude = _divided_by_operator(field, mode.amplitude, series)
            for _ in range(resonance):
                amplitude = Complex(_integrated(amplitude.real), _integrated(amplitude.imaginary))
            found.append(mode._replace(amplitude=amplitude))
        return found


def _shifted(field: DifferentialField, polynomial: Sequence[TowerElement], s: Complex) -> Series:
    """Return the coefficients of p(s + h), by Horner's scheme."""
    found = [Complex(a) for a in polynomial]
    for low in range(len(found) - 1):
        for k in range(len(found) - 2, low - 1, -1):
            found[k] = (found[k] + s * found[k + 1]).reduced(field)
    return found


def _inverse(field: DifferentialField, z: Complex) -> Complex:
    if not z.imaginary:
        return Complex(field.canonical(1 / z.real))
    norm = field.reduced((z * z.conjugate()).real)
    return z.conjugate() * Complex(field.canonical(1 / norm))


def _quotient(field: DifferentialField, top: Series, bottom: Series) -> Series:
    """Divide two series, to as many terms as the first has."""
    inverse = _inverse(field, bottom[0])
    found: Series = []
    for a in top:
        for b, earlier in zip(bottom[1:], reversed(found)):
            a -= b * earlier
        found.append((a * inverse).reduced(field))
    return found


def _divided_by_operator(field: DifferentialField, amplitude: Complex, operator: Series) -> Complex:
    """Return the polynomial in x that Q(D) takes to a given one, where Q(0) is not zero."""
    degree = max(amplitude.real.degree(X), amplitude.imaginary.degree(X))
    total = _ZERO
    for weight in _quotient(field, [_ONE] + [_ZERO] * degree, operator):
        total += weight * amplitude
        amplitude = Complex(amplitude.real.derivative(X), amplitude.imaginary.derivative(X))
    return total.reduced(field)


def _integrated(polynomial: TowerElement) -> TowerElement:
    """Return the integral from 0."""
    total = number(0)
    for (k,), a in polynomial.rows(X).items():
        total += a * variable(X) ** (k + 1) / (k + 1)
    return total / polynomial.below()


def _in_parts(field: DifferentialField, weight: TowerElement, root: Root) -> Complex:
    """Split a polynomial in a root into its real and its imaginary part; all other constants count as real."""
    assert root.generator is not None
    others = sorted(weight.cleared().names() - field.names(root.generator))
    total = _ZERO
    for exponents, z in weight.rows(*others).items():
        factor = 1 / weight.below()
        for name, k in zip(others, exponents):
            factor *= variable(name) ** k
        if factor.rational() is not None:
            z, factor = z * factor, number(1)
        total += Complex(factor) * Complex(REAL_PART.apply(field, z), IMAGINARY_PART.apply(field, z))
    return total


def _written(field: DifferentialField, modes: Sequence[Mode]) -> TowerElement:
    """Return the sum of some modes, with cosh and sinh for two of them where that is much shorter."""
    modes = collected(field, modes)
    total = number(0)
    for first, second in combinations(list(modes), 2):
        if first in modes and second in modes:
            pair = _hyperbolic_form(field, first, second)
            if pair is not None:
                total += pair
                modes = [mode for mode in modes if mode not in (first, second)]
    return total + sum_of_modes(field, modes)


def _hyperbolic_form(field: DifferentialField, first: Mode, second: Mode) -> TowerElement | None:
    """Write two real modes by cosh and sinh, if their exponents are opposite, or differ by the root of a symbol."""
    if first.angle or second.angle:
        return None
    centre = (first.exponent + second.exponent) / 2
    spread = (first.exponent - second.exponent) / 2
    roots = [name for name in spread.names() - centre.names() if field.degree(name)]
    if centre and all(is_number(field, variable(name)) for name in roots):
        return None
    p, q = first.amplitude.real, second.amplitude.real
    waves = (p + q) * HELD_COSH.apply(field, spread) + (p - q) * HELD_SINH.apply(field, spread)
    pair = field.reduced(waves * HELD_EXP.apply(field, centre))
    if field.size(pair) < _HYPERBOLIC_SHARE * field.size(sum_of_modes(field, [first, second])):
        return pair
    return None
