"""
Sums of modes: of the functions exp(u) (p cos(v) + q sin(v)).

Such a function is the real part of (p - J q) exp(u + J v). Here J is a formal root of -1: the "real part" is the term
free of J, even if p and q are complex. So a real problem never meets the number I, and a complex one needs no care.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..algebra.names import X
from ..algebra.tower import TowerElement, number
from . import EXP, TAN, sign_of
from .families.held import HELD_COS, HELD_COSH, HELD_EXP, HELD_SIN, HELD_SINH, Held
from .field import DifferentialField
from .rewriting import harmonics


@dataclass(frozen=True)
class Complex:
    """
    The element ``real`` + J ``imaginary``.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.modes import Complex
        sage: z = Complex(number(1), number(2))
        sage: z * z.conjugate() + z
        Complex(real=6, imaginary=2)
    """

    real: TowerElement
    imaginary: TowerElement = number(0)

    def __bool__(self) -> bool:
        return bool(self.real or self.imaginary)

    def __add__(self, other: Complex) -> Complex:
        return Complex(self.real + other.real, self.imaginary + other.imaginary)

    def __sub__(self, other: Complex) -> Complex:
        return Complex(self.real - other.real, self.imaginary - other.imaginary)

    def __mul__(self, other: Complex) -> Complex:
        real = self.real * other.real - self.imaginary * other.imaginary
        imaginary = self.real * other.imaginary + self.imaginary * other.real
        return Complex(real, imaginary)

    def conjugate(self) -> Complex:
        """Put -J for J."""
        return Complex(self.real, -self.imaginary)

    def reduced(self, field: DifferentialField) -> Complex:
        """Apply the relations of the generators."""
        return Complex(field.reduced(self.real), field.reduced(self.imaginary))


class Mode(NamedTuple):
    """The real part of ``amplitude`` times the exponential of ``exponent`` + J ``angle``."""

    amplitude: Complex
    exponent: TowerElement = number(0)
    angle: TowerElement = number(0)


class _Term(NamedTuple):
    """A coefficient times a product of functions, each given by its held kind and its argument."""

    coefficient: TowerElement
    factors: Sequence[tuple[Held, TowerElement]]


_HALF = Complex(number(1) / 2)
_HALF_OVER_J = Complex(number(0), number(-1) / 2)


def has_modes(field: DifferentialField, name: str) -> bool:
    """Tell whether a generator is an exponential, a tangent, or a held function."""
    kind = field.kind(name)
    return kind in (EXP, TAN) or isinstance(kind, Held)


def expanded_in_modes(field: DifferentialField, f: TowerElement, names: Sequence[str]) -> list[Mode] | None:
    """
    Write an element as a sum of distinct modes, whose amplitudes are free of some generators that :func:`has_modes`.

    None means that it has a denominator which does not allow that.
    """
    if not names:
        return collected(field, [Mode(Complex(f))])
    terms = _by_powers(field, f, names[0])
    if terms is None:
        return None
    found: list[Mode] = []
    for term in terms:
        modes = expanded_in_modes(field, term.coefficient, names[1:])
        if modes is None:
            return None
        for kind, argument in term.factors:
            modes = collected(field, _multiplied(modes, kind, argument))
        found += modes
    return collected(field, found)


def _by_powers(field: DifferentialField, f: TowerElement, name: str) -> list[_Term] | None:
    """Arrange an element by the powers of a generator; for a tangent, by the multiples of its angle."""
    kind, (u,) = field.generators[name]
    if not f.involves(name):
        return [_Term(f, [])]
    if kind == TAN:
        weights = harmonics(f, name)
        if weights is None:
            return None
        terms = []
        for k, (a, b) in enumerate(weights):
            terms += [_Term(a, [(HELD_COS, 2 * k * u)]), _Term(b, [(HELD_SIN, 2 * k * u)])]
        return [term for term in terms if term.coefficient]

    below = f.below().rows(name)
    if len(below) > 1:
        return None
    ((lowest,), bottom), *_ = below.items()
    if kind in (EXP, HELD_EXP):
        return [_Term(top / bottom, [(HELD_EXP, (k - lowest) * u)]) for (k,), top in f.rows(name).items()]
    if lowest > 0:
        return None
    assert isinstance(kind, Held)
    return [_Term(top / bottom, [(kind, u)] * k) for (k,), top in f.rows(name).items()]


def _multiplied(modes: Iterable[Mode], kind: Held, u: TowerElement) -> list[Mode]:
    """Multiply by a function of u, which Euler's formulas write by exponentials."""
    zero = number(0)
    factors = {
        HELD_EXP: [Mode(Complex(number(1)), u)],
        HELD_COS: [Mode(_HALF, zero, u), Mode(_HALF, zero, -u)],
        HELD_SIN: [Mode(_HALF_OVER_J, zero, u), Mode(_HALF_OVER_J.conjugate(), zero, -u)],
        HELD_COSH: [Mode(_HALF, u), Mode(_HALF, -u)],
        HELD_SINH: [Mode(_HALF, u), Mode(Complex(-_HALF.real), -u)],
    }
    found = []
    for mode in modes:
        for factor in factors[kind]:
            amplitude = mode.amplitude * factor.amplitude
            found.append(Mode(amplitude, mode.exponent + factor.exponent, mode.angle + factor.angle))
    return found


def collected(field: DifferentialField, modes: Iterable[Mode]) -> list[Mode]:
    """Add up the modes that have the same exponent, and the same or the opposite angle."""
    amplitudes: dict[tuple[TowerElement, TowerElement], Complex] = {}
    for amplitude, exponent, angle in modes:
        exponent, angle = field.canonical(exponent), field.canonical(angle)
        if not angle:
            amplitude = Complex(amplitude.real)
        elif sign_of(angle) < 0:
            amplitude, angle = amplitude.conjugate(), -angle
        if (exponent, angle) in amplitudes:
            amplitude += amplitudes[exponent, angle]
        amplitudes[exponent, angle] = amplitude.reduced(field)
    return [Mode(amplitude, *key) for key, amplitude in amplitudes.items() if amplitude]


def modes_of(field: DifferentialField, f: TowerElement) -> list[Mode] | None:
    """
    Write a function of x by modes with polynomial amplitudes, and linear exponents and angles; or return None.

    These are the functions that solve a homogeneous equation with constant coefficients.

    EXAMPLES::

        sage: from sage_aode.functions.modes import modes_of
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: modes_of(E.field, E("2*x*exp(-x)*sin(x)*cos(x)"))
        [Mode(amplitude=Complex(real=0, imaginary=-x_), exponent=-x_, angle=2*x_)]
        sage: modes_of(E.field, E("tan(x)")) is None
        True
    """
    f = field.reduced(f)
    names = [name for name in field.kernels(f, X) if name != X]
    if f.below().involves(X) or not all(_has_linear_modes(field, name) for name in names):
        return None
    modes = expanded_in_modes(field, f, names)
    if modes is None:
        return None
    return collected(field, [_without_constant_angle(field, mode) for mode in modes])


def _has_linear_modes(field: DifferentialField, name: str) -> bool:
    return has_modes(field, name) and field.is_constant(field.derivative(field.argument(name), X))


def split_off_modes(field: DifferentialField, f: TowerElement) -> tuple[TowerElement, TowerElement]:
    """
    Return the terms of a function that :func:`modes_of` takes, and the rest; both may have held functions.

    EXAMPLES::

        sage: from sage_aode.functions.modes import split_off_modes
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(split_off_modes(E.field, E("1/x + sin(50*x)")))
        [sin(50*x), 1/x]
    """
    names = [name for name in field.kernels(f, X) if name != X and _has_linear_modes(field, name)]
    modes = expanded_in_modes(field, f, names)
    if modes is None:
        return number(0), f
    polynomial, others = number(0), number(0)
    for mode in modes:
        term = sum_of_modes(field, [mode])
        if modes_of(field, term) is None:
            others += term
        else:
            polynomial += term
    return polynomial, others


def _without_constant_angle(field: DifferentialField, mode: Mode) -> Mode:
    """Move a constant angle, as sin(x + 1) sin(x) has one, into the amplitude."""
    if mode.angle.involves(X):
        return mode
    turn = Complex(HELD_COS.apply(field, mode.angle), HELD_SIN.apply(field, mode.angle))
    return Mode(mode.amplitude * turn, mode.exponent)


def sum_of_modes(field: DifferentialField, modes: Iterable[Mode]) -> TowerElement:
    """
    Return the sum, in held functions.

    EXAMPLES::

        sage: from sage_aode.functions.modes import modes_of, sum_of_modes
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: E.show(sum_of_modes(E.field, modes_of(E.field, E("4*cos(x)^3"))))
        cos(3*x) + 3*cos(x)
    """
    total = number(0)
    for amplitude, exponent, angle in modes:
        wave = number(0)
        if amplitude.real:
            wave += amplitude.real * HELD_COS.apply(field, angle)
        if amplitude.imaginary:
            wave -= amplitude.imaginary * HELD_SIN.apply(field, angle)
        total += wave * HELD_EXP.apply(field, exponent)
    return field.reduced(total)
