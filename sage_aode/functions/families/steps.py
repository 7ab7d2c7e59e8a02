"""
The functions that switch where a real argument changes its sign: abs, sgn, the unit step, and Dirac's impulse.

Where its argument has one sign, each of them is an analytic function, which :meth:`Switch.on_side` gives. They have no
relations in the field: abs(u)^2 = u^2 would make u + abs(u) a divisor of zero. Their derivatives are those beside the
zeros of the argument, so an identity in them says nothing of what happens at these zeros. For that reason no method
sees a switch. :mod:`sage_aode.problems.pieces` puts in their values, one interval at a time.

EXAMPLES::

    sage: from sage_aode.algebra.tower import number, variable
    sage: from sage_aode.functions import ABS, STEP
    sage: from sage_aode.functions.field import DifferentialField
    sage: field = DifferentialField()
    sage: ABS.call(field, 3 - variable("pi")), STEP.call(field, number(-2))
    (pi - 3, 0)
    sage: ABS.on_side(-1, variable("a"))
    -a
"""

from __future__ import annotations

from sage.all import abs_symbolic

from ...algebra.tower import TowerElement, number
from ...algebra.types import Ball, Expression
from ...runtime.errors import Pole, UndecidedError
from ..asymptotic import RealOn
from ..factors import is_number, sign_of, without_number
from ..field import DifferentialField
from ..kind import Composite, Kind, LeadingTerm, Names, Neighbourhood, NotAnalytic
from ..values import Enclosure, is_finite, unbounded
from .radicals import Radical

# The sign of a number is sought with these precisions.
_BITS = (128, 1024)


class Switch(Kind):
    """A function of a real argument that is one analytic function on each side of zero."""

    is_single_valued = True
    has_first_order_equation = False
    real_on = RealOn.REAL_AXIS

    def on_side(self, sign: int, u: TowerElement) -> TowerElement:
        """Return the function where its argument has the sign 1 or -1, and Sage's value of it for the sign 0."""
        raise NotImplementedError

    def _ball_on_side(self, sign: int, z: Ball) -> Ball:
        return z.parent()(self.on_side(sign, number(1)).rational())

    def value_at(self, *values: Ball) -> Ball:
        """Off the real line, each side is continued analytically."""
        (z,) = values
        if z.real() > 0:
            return self._ball_on_side(1, z)
        if z.real() < 0:
            return self._ball_on_side(-1, z)
        if z.real().is_zero():
            return self._ball_on_side(0, z)
        return self._ball_on_side(1, z).union(self._ball_on_side(-1, z))

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = field.reduced(arguments[0])
        if not u:
            return self.on_side(0, u)
        sign = _sign_of_number(field, u)
        if sign is not None:
            return self.on_side(sign, u)
        return self._of_function(field, u)

    def _of_function(self, field: DifferentialField, u: TowerElement) -> TowerElement:
        """Return the function of an argument whose sign is not known."""
        return field.adjoin(self, u)

    def call(self, field: DifferentialField, *operands: TowerElement) -> TowerElement:
        for name in field.names(*operands):
            if isinstance(field.kind(name), Radical) and field.argument(name) == -1:
                raise ValueError(f"{self.name} takes a real argument")
        return super().call(field, *operands)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return number(0)

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        sign = None
        if lead.order == 0:
            sign = _sign_of_number(near.field, lead.coefficient)
        if sign is None:
            raise NotAnalytic
        return self.on_side(sign, arguments[0])


def _sign_of_number(field: DifferentialField, u: TowerElement) -> int | None:
    """Return the sign of a number that is not zero, if balls show it; None for anything else."""
    if not is_number(field, u):
        return None
    for bits in _BITS:
        value = Enclosure(field, bits=bits)(u)
        if is_finite(value) and not value.imag().contains_zero():
            raise UndecidedError("a number that is not real has no sign")
        if value.real() > 0:
            return 1
        if value.real() < 0:
            return -1
    return None


def _normalized(field: DifferentialField, u: TowerElement) -> tuple[int, TowerElement, TowerElement]:
    """
    Write an argument as a sign, times a positive number, times the rest.

    A quotient of functions stays as it is, since a reader does not see the 2 in sin(x) = 2 t/(1 + t^2).
    """
    if not u.below().names().isdisjoint(field.generators):
        return 1, number(1), u
    scale, rest = without_number(u)
    return sign_of(rest), scale, sign_of(rest) * rest


class _Absolute(Switch):
    name = "abs"
    names = Names(sympy="Abs", mathematica="Abs", maple="abs", maxima="abs", latex="abs", textbook="abs")

    def symbolic(self, *operands: Expression) -> Expression:
        # Sage would take the argument for complex, and turn abs(e^x) into e^real_part(x).
        return abs_symbolic(operands[0], hold=bool(operands[0].variables()))

    def on_side(self, sign: int, u: TowerElement) -> TowerElement:
        return sign * u

    def _ball_on_side(self, sign: int, z: Ball) -> Ball:
        if sign == 0:
            return z.parent()(abs(z))
        return sign * z

    def _of_function(self, field: DifferentialField, u: TowerElement) -> TowerElement:
        _, scale, rest = _normalized(field, u)
        return scale * field.adjoin(self, rest)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return SIGN.apply(field, arguments[0])


class _Sign(Switch):
    name = "sgn"
    names = Names(
        sympy="sign", mathematica="Sign", maple="signum", maxima="signum", latex="sgn sign", textbook="sgn sign"
    )

    def on_side(self, sign: int, u: TowerElement) -> TowerElement:
        return number(sign)

    def _of_function(self, field: DifferentialField, u: TowerElement) -> TowerElement:
        sign, _, rest = _normalized(field, u)
        return sign * field.adjoin(self, rest)


class _Step(Switch):
    name = "unit_step"
    names = Names(mathematica="UnitStep")

    def on_side(self, sign: int, u: TowerElement) -> TowerElement:
        return number(int(sign >= 0))


class _Impulse(Switch):
    name = "dirac_delta"
    names = Names(sympy="DiracDelta", mathematica="DiracDelta", maple="Dirac", textbook="dirac")

    def on_side(self, sign: int, u: TowerElement) -> TowerElement:
        if sign == 0:
            raise Pole("dirac_delta has no value at 0")
        return number(0)

    def value_at(self, *values: Ball) -> Ball:
        (z,) = values
        if z.real().contains_zero():
            return unbounded(z.parent())
        return z.parent().zero()


ABS = _Absolute()
SIGN = _Sign()
STEP = _Step()
IMPULSE = _Impulse()

# It differs from the unit step only at 0, and a differential equation does not feel the value at one point.
HEAVISIDE = Composite(
    "heaviside",
    Names(sympy="Heaviside", mathematica="HeavisideTheta", maple="Heaviside", maxima="hstep"),
    STEP.call,
    STEP.value_at,
    is_single_valued=True,
)


def maximum(field: DifferentialField, first: TowerElement, *others: TowerElement) -> TowerElement:
    """
    Return the largest of some real functions.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions import maximum
        sage: from sage_aode.functions.field import DifferentialField
        sage: maximum(DifferentialField(), number(3), variable("pi"), number(2))
        pi
    """
    largest = first
    for other in others:
        largest = (largest + other + ABS.call(field, largest - other)) / 2
    return field.reduced(largest)


def minimum(field: DifferentialField, first: TowerElement, *others: TowerElement) -> TowerElement:
    """Return the least of some real functions."""
    return -maximum(field, -first, *[-other for other in others])


def switches_in(field: DifferentialField, *values: TowerElement) -> list[str]:
    """Return the switches that occur, also inside generators; each comes after those that it holds."""
    return field.by_age(name for name in field.names(*values) if isinstance(field.kind(name), Switch))


FUNCTIONS = (ABS, SIGN, STEP, IMPULSE, HEAVISIDE)
