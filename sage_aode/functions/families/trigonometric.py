"""
The tangent, and the other trigonometric functions, which are rational in the tangent of half the angle.

An angle is written as a sum of known angles and of integer multiples of the angles at hand, and the addition theorem
does the rest. It works on *turns*, pairs of a numerator and a denominator, so that a right angle needs no care.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from sage.all import QQ

from ...algebra.factorization import common_denominator
from ...algebra.flat import flat_terms
from ...algebra.matrices import linear_relations
from ...algebra.names import PI, X, Y, Z, is_arbitrary, is_constant
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball, Scalar
from ...runtime.budget import OutOfWork, budget
from ..asymptotic import Expansion, RealOn
from ..factors import factorization, sign_of, summands
from ..field import DifferentialField, Generator
from ..kind import Composite, Infinite, Kind, LeadingTerm, Names, Neighbourhood, Turn, quotient
from .exponential import EXP, Additive, exp
from .radicals import MAX_REFINEMENT, root

# The work for trying the addition theorem on an equation: about a twentieth of a second.
_SEPARATION_WORK = 50_000


def _names(name: str, other: str = "") -> Names:
    return Names(name, name.capitalize(), maple=name, maxima=name, latex=name, textbook=f"{name} {other}")


@dataclass(frozen=True)
class Tangent(Kind):
    """A function with the derivative 1 + sign t^2."""

    sign: int
    is_elementary = True
    is_single_valued = True
    real_on = RealOn.REAL_AXIS

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return 1 + self.sign * value**2


class _CircularTangent(Tangent, Additive):
    name = "tan"
    names = _names("tan")

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return tan(field, arguments[0])

    def principal(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return tan(field, arguments[0], principal=True)

    def at_multiple(self, value: TowerElement, n: int) -> TowerElement:
        top, bottom = _multiple((value, number(1)), n)
        return top / bottom

    def make_square(self, field: DifferentialField, name: str, factor: TowerElement) -> bool:
        """The root of 1/(1 + t^2) is the cosine, which is rational in the tangent of half the angle."""
        if factor != 1 + variable(name) ** 2:
            return False
        tan(field, field.argument(name) / 2)
        return True

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        field, u = near.field, arguments[0]
        if is_pole_of_tangent(field, lead.value()):
            return -1 / field.adjoin(TAN, u - lead.value())
        if field.find(Generator(TAN, (u,))):
            return field.adjoin(TAN, u)
        return tan(field, u)


class _HyperbolicTangent(Tangent):
    """It is a generator only in the last form of an answer; the algorithms use the exponential."""

    name = "tanh"
    names = _names("tanh")
    is_rational_in_exp = True

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        square = exp(field, 2 * arguments[0])
        return quotient(square - 1, square + 1, self.name)

    def principal(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        square = field.reduced(EXP.principal(field, arguments[0]) ** 2)
        return quotient(square - 1, square + 1, self.name)

    def asymptotic_expansion(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        square = (z * 2).exp()
        return (square - 1) * (square + 1).inverse()


TAN = _CircularTangent(1)
TANH: Tangent = _HyperbolicTangent(-1)


def _added(a: Turn, b: Turn) -> Turn:
    """The addition theorem."""
    return a[0] * b[1] + a[1] * b[0], a[1] * b[1] - a[0] * b[0]


def _multiple(a: Turn, n: int) -> Turn:
    if n < 0:
        a = -a[0], a[1]
    total = number(0), number(1)
    for _ in range(abs(n)):
        total = _added(total, a)
    return total


def _turn_of_pi(field: DifferentialField, k: Scalar) -> Turn | None:
    """Return the tangent of k pi, if one square root gives it."""
    if k.denominator() in (1, 2, 4):
        parts, cotangent = 4, number(1)
    elif k.denominator() == 8:
        parts, cotangent = 8, 1 + root(field, number(2), 2)
    elif k.denominator() in (3, 6, 12):
        parts, cotangent = 12, 2 + root(field, number(3), 2)
    else:
        return None
    return _multiple((number(1), cotangent), int(k * parts) % parts)


def _is_angle(field: DifferentialField, name: str) -> bool:
    return name in field.generators and field.generators[name].kind.is_angle


def _exact_turn(field: DifferentialField, k: Scalar, name: str, principal: bool) -> Turn | None:
    """Return the tangent of a multiple of pi, or of an inverse function, if it is known."""
    if name == PI:
        return _turn_of_pi(field, k)
    if not _is_angle(field, name) or k.denominator() > 2 or abs(k) > MAX_REFINEMENT:
        return None
    kind, arguments = field.generators[name]
    turn = kind.tangent(field, arguments, k.denominator() == 2, principal)
    return _multiple(turn, int(k.numerator()))


def _is_made_of_known_angles(field: DifferentialField, names: list[str]) -> bool:
    if all(name == PI or _is_angle(field, name) for name in names):
        return True
    # A function in the angle would hide an algebraic relation, as tan(x + arctan(x)) has with tan(x).
    if any(_is_angle(field, name) and not is_constant(name) for name in names):
        return True
    # With the tangent of an arbitrary constant, tan(c + arctan(x)) is rational.
    for name in names:
        is_arctangent = name in field.generators and field.generators[name].kind.name == "arctan"
        if not (is_arbitrary(name) or is_arctangent):
            return False
    return True


def _turn(field: DifferentialField, u: TowerElement, principal: bool = False) -> Turn:
    """Return the tangent of any angle."""
    u = field.canonical(u)
    terms = summands(u)
    is_known = _is_made_of_known_angles(field, [monomial.single_name() for _, monomial in terms])
    turn = number(0), number(1)
    for k, monomial in terms:
        name = monomial.single_name()
        # Beside other terms, only multiples of pi/4 are taken out: sin(x + arcsin(1/3)) is short as it is.
        if is_known or (name == PI and k.denominator() in (1, 2, 4)):
            part = _exact_turn(field, k, name, principal)
            if part is not None:
                turn = _added(turn, part)
                u -= monomial * k
    if u:
        turn = _added(turn, _turn_in_generators(field, u))
    return field.reduced(turn[0]), field.reduced(turn[1])


def _turn_in_generators(field: DifferentialField, u: TowerElement) -> Turn:
    """Write the angle as a rational combination of those at hand, if it is one."""
    angles = [tangent.argument for _, tangent in field.of_kind(TAN) if tangent.argument.names() <= u.names()]
    sign = sign_of(u)
    parts = [(QQ(sign), u * sign)]
    if len(angles) > 1:
        scale = common_denominator([*angles, u])
        vectors = [dict(flat_terms(scale.field(a * scale).top)) for a in (*angles, u)]
        for relation in linear_relations(vectors, QQ):
            if relation[-1]:
                parts = [(-k, angle) for k, angle in zip(relation, angles) if k]
    turn = number(0), number(1)
    for k, angle in parts:
        generator, multiple = TAN.commensurable(field, k, angle)
        turn = _added(turn, _multiple((generator, number(1)), multiple))
    return turn


def tan(field: DifferentialField, u: TowerElement, principal: bool = False) -> TowerElement:
    """
    Return the tangent. With ``principal``, the inverse functions in u are the principal ones.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions import tan
        sage: from sage_aode.functions.field import DifferentialField
        sage: field, a = DifferentialField(), variable("a")
        sage: t = tan(field, a)
        sage: tan(field, a + variable("pi")/4) == (1 + t)/(1 - t)
        True
    """
    top, bottom = _turn(field, u, principal)
    if not bottom:
        raise Infinite("the tangent has a pole")
    return field.reduced(top / bottom)


def is_pole_of_tangent(field: DifferentialField, u: TowerElement) -> bool:
    """Tell whether the cosine vanishes, without bringing in the tangent of half the angle."""
    _, bottom = _turn(field, u)
    return not bottom


def sin_and_cos(field: DifferentialField, u: TowerElement, principal: bool = False) -> Turn:
    """
    Return the sine and the cosine. With ``principal``, the inverse functions in u are the principal ones.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions import sin_and_cos
        sage: from sage_aode.functions.field import DifferentialField
        sage: sine, cosine = sin_and_cos(DifferentialField(), variable("a"))
        sage: sine^2 + cosine^2
        1
    """
    top, bottom = _turn(field, u / 2, principal)
    norm = field.reduced(top**2 + bottom**2)
    sine = field.reduced(field.reduced(2 * top * bottom) / norm)
    cosine = field.reduced(field.reduced(bottom**2 - top**2) / norm)
    if any(field.degree(name) for name in norm.names()):
        return field.canonical(sine), field.canonical(cosine)
    return sine, cosine


def separate_angles(field: DifferentialField, f: TowerElement) -> None:
    """
    Write each tan(a(x) + b(y)) in f by tan(a(x)) and tan(b(y)) from now on, if that shortens or separates it.

    Angles such as x + y and x - y are independent generators, which hides what the addition theorem would cancel.

    EXAMPLES::

        sage: from sage_aode.functions.families.trigonometric import separate_angles
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: f = E("cos(x + y) + cos(x - y)")
        sage: separate_angles(E.field, f)
        sage: E.show(f)
        2*cos(x)*cos(y)
    """
    tangents = [name for name in field.functions(f) if field.kind(name) == TAN]
    mixed = [name for name in tangents if field.depends(name, X) and field.depends(name, Y)]
    if not mixed or len(tangents) == 1:
        return
    before, size = field.snapshot(), field.size(f)
    with suppress(OutOfWork), budget(_SEPARATION_WORK):
        for name in mixed:
            angle = field.argument(name)
            in_y = sum((k * term for k, term in summands(angle) if field.involves(term, Y)), number(0))
            if not field.involves(in_y, X):
                top, bottom = _added(_turn(field, in_y), _turn(field, angle - in_y))
                field.retire(name, top / bottom)
        f = field.reduced(f)
        if field.size(f) < size or _is_separated(field, f):
            return
    field.restore(before)


def _is_separated(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether f is a polynomial in y' whose coefficients are functions of x times functions of y."""
    for coefficient in f.cleared().rows(Z).values():
        if any(field.involves(p, X) and field.involves(p, Y) for p, _ in factorization(coefficient)[1]):
            return False
    return True


def never_vanishes(field: DifferentialField, p: TowerElement) -> bool:
    """Tell whether an irreducible factor is an exponential, or 1 + t^2 for a tangent t."""
    if field.kind(p.single_name()) == EXP:
        return True
    return any(field.kind(name) == TAN and p == 1 + variable(name) ** 2 for name in p.names())


def _circular(
    name: str,
    formula: Callable[[TowerElement, TowerElement], TowerElement],
    value: Callable[[Ball], Ball] | None = None,
    textbook: str = "",
) -> Composite:
    """Describe a function by its formula in the sine and the cosine."""

    def principal(field: DifferentialField, u: TowerElement) -> TowerElement:
        return formula(*sin_and_cos(field, u, principal=True))

    return Composite(name, _names(name, textbook), principal, value, is_elementary=True, is_single_valued=True)


SIN = _circular("sin", lambda sine, cosine: sine)
COS = _circular("cos", lambda sine, cosine: cosine)
COT = _circular("cot", lambda sine, cosine: quotient(cosine, sine, "cot"))
SEC = _circular("sec", lambda sine, cosine: quotient(number(1), cosine, "sec"), lambda z: 1 / z.cos())
CSC = _circular("csc", lambda sine, cosine: quotient(number(1), sine, "csc"), lambda z: 1 / z.sin(), "cosec")

FUNCTIONS = (TAN, TANH, SIN, COS, COT, SEC, CSC)
