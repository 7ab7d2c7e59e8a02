"""
How far a real function of x stays analytic, and how far it keeps its sign.

Each question is asked along a :class:`~sage_aode.real.paths.Path`, and is answered by cutting the path off at the first
point where something may happen. So all is proved on what remains, while nothing need happen at its new end.

The zeros of an irreducible factor are found in one of three ways:

- A polynomial in one function g(u) has its real roots r, and g(u) = r is an equation for u, with one function less.
- A root of a function of x is removed by the norm, which has more zeros.
- Any other factor is monotone between the zeros of its derivative. If it has one sign at both ends of such an interval,
  it has no zero there. If not, its zero has no closed form that we know, and that raises an error.
"""

from __future__ import annotations

from contextlib import suppress
from math import floor, pi

from ..algebra.names import PI, X
from ..algebra.tower import TowerElement, number, variable
from ..functions import (
    AIRY_A,
    AIRY_A_PRIME,
    AIRY_B,
    AIRY_B_PRIME,
    ARCCOS,
    ARCSIN,
    ARCTAN,
    ERF,
    ERFI,
    EXP,
    LOG,
    SINE_INTEGRAL,
    TAN,
    TANH,
    Radical,
    factorization,
    is_number,
    never_vanishes,
    sin_and_cos,
    tan,
)
from ..functions.asymptotic import RealOn
from ..functions.carrying import with_values
from ..functions.families.held import Held, held_names, unheld
from ..functions.field import Infinite
from ..functions.isolation import without_roots
from ..functions.kind import NEGATIVE_AXIS, NotAnalytic
from ..functions.values import Point
from ..functions.zero_test import vanishes
from ..local.expansion import Germ
from ..local.limits import limit_conditions
from ..runtime.budget import OutOfWork, spend
from ..runtime.errors import Pole, UndecidedError
from .constants import NotReal, RealConstants, Unproved
from .paths import Path
from .roots import angle_with_tangent, real_log, real_roots

# These are real and analytic at every real argument.
_REGULAR = (EXP, TANH, ERF, ERFI, SINE_INTEGRAL, AIRY_A, AIRY_A_PRIME, AIRY_B, AIRY_B_PRIME)
# The zeros of a function are sought through those of at most so many derivatives.
_MAX_DERIVATIVES = 3
# A function is followed over at most so many extrema, or so many points at which it does not change its sign after all.
_MAX_TURNS = 8

_NO_CLOSED_FORM = "the zeros of a function were not found in closed form"


class RealLine:
    """
    Functions of x on the real line, under some assumptions on the parameters. They may hold no switch.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.constants import RealConstants
        sage: from sage_aode.real.line import RealLine
        sage: from sage_aode.real.paths import RIGHT, Path
        sage: E = Example()
        sage: line, path = RealLine(RealConstants(E.field)), Path(number(10), RIGHT)
        sage: sign, part = line.first_sign(E("2*cos(x) + 1"), path)
        sage: sign, E.show(part.end)
        (-1, 10/3*pi)
        sage: line.sign_on(E("exp(x) - x - 3"), path)
        1
        sage: E.show(line.while_analytic(E("log(5 - sqrt(x))"), path).end)
        25
    """

    def __init__(self, constants: RealConstants) -> None:
        self.constants = constants
        self.field = constants.field
        self._derivatives_taken = 0

    def while_analytic(self, f: TowerElement, path: Path) -> Path:
        """Return a first part of a path on which a function is analytic, and the functions in it are real."""
        field = self.field
        f = field.reduced(f)
        if held_names(field, f.below()):
            f = unheld(field, f)
        path = self._while_generators_are_regular(f, path)
        denominators = [p for p, _ in factorization(f.below())[1]]
        for name in self._tangents(f):
            is_mixed = any(p.involves(name) and field.kernels(p, X) != [name] for p in denominators)
            if is_mixed or f.degree(name) > f.below().degree(name):
                path = self._before_pole_of_tangent(name, path)
        for p in denominators:
            path = self._before_zero_of_factor(p, path)
        return path

    def while_nonzero(self, f: TowerElement, path: Path) -> Path:
        """Return a first part of a path on which a function is analytic and has no zero."""
        f = unheld(self.field, self.field.reduced(f))
        if not f:
            raise Unproved("a function is zero")
        path = self.while_analytic(f, path)
        for name in self._tangents(f):
            if f.degree(name) < f.below().degree(name):
                path = self._before_pole_of_tangent(name, path)
        for p, _ in factorization(f.cleared())[1]:
            path = self._before_zero_of_factor(p, path)
        return path

    def sign_at_start(self, f: TowerElement, path: Path) -> int:
        """Return the sign that a function has just after the start of a path."""
        f = unheld(self.field, self.field.reduced(f))
        if not self.field.involves(f, X):
            return self.constants.sign(f)
        with suppress(NotAnalytic):
            return self._sign_of_first_term(f, path)
        inner = self.while_nonzero(f, path).inner_point()
        return self.constants.sign(self.value(f, inner))

    def first_sign(self, f: TowerElement, path: Path) -> tuple[int, Path]:
        """Return the sign of a function after the start, and how far it keeps that but for isolated points."""
        f = unheld(self.field, self.field.reduced(f))
        if vanishes(self.field, f):
            return 0, path
        if self._has_one_sign(f):
            part = self._while_generators_are_regular(f, path)
            return self.sign_at_start(f, part), part
        part = self.while_nonzero(f, path)
        sign = self.sign_at_start(f, part)
        for _ in range(_MAX_TURNS):
            rest = path.after(part)
            if rest is None:
                break
            try:
                if self.sign_at_start(f, rest) != sign:
                    break
                part = path._replace(end=self.while_nonzero(f, rest).end)
            except Unproved:
                break
        return sign, part

    def sign_on(self, f: TowerElement, path: Path) -> int | None:
        """Return the sign that a function has on a whole path but for isolated points; None if that was not proved."""
        try:
            sign, part = self.first_sign(f, path)
        except Unproved:
            return None
        return sign if path.after(part) is None else None

    def value(self, f: TowerElement, point: TowerElement) -> TowerElement:
        """Return the value of a function at a point."""
        try:
            return with_values(self.field, f, {X: point})
        except Pole:
            raise Unproved("a function has no value at a point") from None

    def is_zero_at(self, f: TowerElement, point: TowerElement) -> bool:
        """Tell whether a function has the value 0 at a point, for generic parameters."""
        try:
            value = with_values(self.field, f, {X: point})
        except Pole:
            return False
        if is_number(self.field, value):
            return self.constants.sign(value) == 0
        return vanishes(self.field, value)

    def is_analytic_up_to_ends(self, f: TowerElement, path: Path) -> bool:
        """Try to prove that a function is analytic on a path, and at its finite ends."""
        try:
            for point in [end for end in (path.start, path.end) if end is not None]:
                germ = Germ(self.field, {X: [point, number(1)]})
                germ.taylor(germ.with_finite_tangents(f), 2)
            return path.after(self.while_analytic(f, path)) is None
        except (NotAnalytic, Unproved):
            return False

    def _sign_of_first_term(self, f: TowerElement, path: Path) -> int:
        germ = Germ(self.field, {X: [path.start, number(1)]})
        order, (coefficient,) = germ.series(germ.with_finite_tangents(f), 1)
        return self.constants.sign(coefficient) * path.direction ** (order % 2)

    def _has_one_sign(self, f: TowerElement) -> bool:
        """Tell whether each factor is a square, a constant or positive. Then the zeros do not matter."""
        field = self.field
        for p, exponent in factorization(f)[1]:
            if exponent % 2 == 1 and field.involves(p, X) and not never_vanishes(field, p):
                return False
        return True

    def _tangents(self, f: TowerElement) -> list[str]:
        return [name for name in self.field.kernels(f, X) if self.field.kind(name) == TAN]

    def _while_generators_are_regular(self, f: TowerElement, path: Path) -> Path:
        """Return a part on which the functions in f are real and analytic, but for the poles of its own tangents."""
        for name in self.field.kernels(f, X):
            if name != X:
                path = self._while_regular(name, path)
        return path

    def _while_regular(self, name: str, path: Path) -> Path:
        kind, (u, *parameters) = self.field.generators[name]
        spend(100)
        if kind.bound or not all(map(self.field.is_constant, parameters)):
            raise Unproved(f"the singular points of {kind.name} are not known")
        for constant in (*parameters, *map(variable, u.names() - set(self.field.kernels(u, X)))):
            self.constants.require_real(constant)
        if kind in (ARCSIN, ARCCOS):
            return self._while_positive(1 - u**2, self.while_analytic(u, path))
        if kind.cuts == (NEGATIVE_AXIS,) and kind.real_on is not RealOn.NOTHING:
            return self._while_positive(u, path)
        has_no_real_cut = kind.cuts is not None and all(cut.start.imag and not cut.direction.real for cut in kind.cuts)
        is_regular = kind == TAN or kind in _REGULAR or isinstance(kind, Held)
        if is_regular or (has_no_real_cut and kind.real_on is RealOn.REAL_AXIS):
            return self.while_analytic(u, path)
        raise Unproved(f"the singular points of {kind.name} are not known")

    def _while_positive(self, u: TowerElement, path: Path) -> Path:
        path = self.while_nonzero(u, path)
        if self.sign_at_start(u, path) < 0:
            raise NotReal("a function is not real there")
        return path

    def _before_zero_of_factor(self, p: TowerElement, path: Path) -> Path:
        """Cut a path off at the first zero of an irreducible polynomial in functions that are regular on it."""
        field = self.field
        kernels = field.kernels(p, X)
        if not kernels or never_vanishes(field, p):
            return path
        if len(kernels) == 1:
            part = self._before_roots(p, kernels[0], path)
            if part is not None:
                return part
        elif any(map(field.degree, kernels)):
            return self.while_nonzero(without_roots(field, p, X), path)
        return self._before_zero_by_monotony(p, path)

    def _before_roots(self, p: TowerElement, kernel: str, path: Path) -> Path | None:
        """Cut a path off where x, or a function of it, is a root of a polynomial; None if there is no formula."""
        roots = real_roots(self.constants, p, kernel)
        if roots is None:
            return None
        for root in roots:
            if kernel == X:
                path = path.until(root, self.constants)
                continue
            u = self.field.argument(kernel)
            if self.field.kind(kernel) == TAN:
                path = self._before_angle(u, angle_with_tangent(self.constants, root), path)
                continue
            arguments = self._arguments_with_value(kernel, root)
            if arguments is None:
                return None
            for argument in arguments:
                path = self.while_nonzero(u - argument, path)
        return path

    def _arguments_with_value(self, name: str, value: TowerElement) -> list[TowerElement] | None:
        """Return a list with all real arguments at which a generator has a value; None if it has no inverse."""
        field, sign = self.field, self.constants.sign
        kind = field.generators[name].kind
        if isinstance(kind, Radical):
            return [field.reduced(value**kind.order)] if sign(value) > 0 else []
        if kind == LOG:
            return [EXP.principal(field, value)]
        if kind == EXP:
            return [real_log(self.constants, value)] if sign(value) > 0 else []
        if kind == TANH:
            return [real_log(self.constants, (1 + value) / (1 - value)) / 2] if sign(1 - value**2) > 0 else []
        if kind in (ARCSIN, ARCCOS):
            sine, cosine = sin_and_cos(field, value, principal=True)
            return [sine if kind == ARCSIN else cosine]
        if kind == ARCTAN:
            with suppress(Infinite):
                return [tan(field, value, principal=True)]
            return []
        return None

    def _before_pole_of_tangent(self, name: str, path: Path) -> Path:
        return self._before_angle(self.field.argument(name), variable(PI) / 2, path)

    def _before_angle(self, u: TowerElement, angle: TowerElement, path: Path) -> Path:
        """Cut a path off where a continuous u is an angle modulo pi. The first such value is next to its start."""
        distance = self.field.reduced(self.value(u, path.start) - angle)
        # A float suggests the neighbours. One more is taken on each side, and those two must enclose the start.
        below = floor(float(Point(self.field)(distance).real().mid()) / pi)
        multiples = [k * variable(PI) for k in range(below - 1, below + 3)]
        if self.constants.sign(distance - multiples[0]) <= 0 or self.constants.sign(multiples[-1] - distance) <= 0:
            raise Unproved("the zeros of a periodic function depend on the parameters")
        for multiple in multiples:
            path = self.while_nonzero(u - angle - multiple, path)
        return path

    def _before_zero_by_monotony(self, p: TowerElement, path: Path) -> Path:
        if self._derivatives_taken == _MAX_DERIVATIVES:
            raise Unproved(_NO_CLOSED_FORM)
        f = p
        for name in self._tangents(p):
            half, odd = divmod(p.degree(name), 2)
            # This makes it a polynomial in a sine and a cosine, which has no poles.
            f /= (1 + variable(name) ** 2) ** half
            if odd:
                path = self._before_pole_of_tangent(name, path)
        self._derivatives_taken += 1
        try:
            return self._before_zero_at_extremum(f, path)
        except NotAnalytic:
            raise Unproved(_NO_CLOSED_FORM) from None
        finally:
            self._derivatives_taken -= 1

    def _before_zero_at_extremum(self, f: TowerElement, path: Path) -> Path:
        """Follow an analytic function from one zero of its derivative to the next, as long as it keeps its sign."""
        slope = self.field.derivative(f, X)
        sign = self._sign_of_first_term(f, path)
        rest = path
        for _ in range(_MAX_TURNS):
            part = self.while_nonzero(slope, rest)
            moves_away = self.sign_at_start(slope, part) * path.direction == sign
            if not moves_away and self._sign_at_end(f, part) == -sign:
                break
            following = rest.after(part)
            if following is None:
                return path
            if self.constants.sign(self.value(f, following.start)) == 0:
                return path._replace(end=following.start)
            rest = following
        raise Unproved(_NO_CLOSED_FORM)

    def _sign_at_end(self, f: TowerElement, path: Path) -> int:
        """Return the sign of a monotone function just before the end of a path; at infinity, that of its limit."""
        if path.end is not None:
            return self._sign_of_first_term(f, path.reversed())
        try:
            obstacles, limit = limit_conditions(self.field, f, (), path.direction)
        except OutOfWork:
            raise
        except UndecidedError:
            raise Unproved(_NO_CLOSED_FORM) from None
        if not all(vanishes(self.field, obstacle) for obstacle in obstacles):
            raise Unproved(_NO_CLOSED_FORM)
        return self.constants.sign(limit)
