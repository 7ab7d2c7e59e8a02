"""
Exponentials, sines and cosines that are held as they are written.

The normal form of the field writes sin(x) and sin(50 x) by one tangent, in which the second has the degree 100, and it
gives each further frequency a denominator of its own. That shows all identities, as the algorithms need it. But the
solution of an equation with constant coefficients needs none of them. Held, each of its functions is one generator, so
the solution is a polynomial with one term for each function, whatever the numbers are.

The zero test knows the identities. For any other algorithm that needs them, :func:`unheld` gives the normal form.
"""

from __future__ import annotations

from collections.abc import Callable

import sage.all
from sage.symbolic.operators import mul_vararg

from ...algebra.names import PI
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball, Expression
from ..asymptotic import Expansion, RealOn
from ..factors import sign_of
from ..field import DifferentialField, Substitution
from ..kind import Function, Kind
from ..relations import remainder
from .exponential import COSH, EXP, SINH
from .trigonometric import COS, SIN

# At the multiples of pi with these denominators, the sine and the cosine have short radicals.
_SHORT_ANGLES = (1, 2, 3, 4, 6)


class Held(Kind):
    """The held form of a function that has a normal form."""

    is_in_sage = False
    is_elementary = True
    is_single_valued = True
    real_on = RealOn.REAL_AXIS

    def __init__(self, function: Function) -> None:
        self.function = function
        self.name = "held " + function.name

    def symbolic(self, *operands: Expression) -> Expression:
        return getattr(sage.all, self.function.name)(*operands)

    def value_at(self, *values: Ball) -> Ball:
        return self.function.value_at(*values)


class _HeldExponential(Held):
    is_power = True

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = field.canonical(arguments[0])
        if not u:
            return number(1)
        return field.adjoin(self, u)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return value

    def as_power(self, field: DifferentialField, u: TowerElement) -> tuple[TowerElement, TowerElement] | None:
        return EXP.as_power(field, u)

    def asymptotic_expansion(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return z.exp()


class Wave(Held):
    """A sine or a cosine, circular or hyperbolic. Its derivative is the ``companion``, times a ``sign``."""

    has_first_order_equation = False

    def __init__(self, function: Function, is_odd: bool, sign: int, companion: Callable[[], Wave]) -> None:
        super().__init__(function)
        self.is_odd = is_odd
        self.sign = sign
        self.companion = companion

    @property
    def is_circular(self) -> bool:
        """Whether this is the sine or the cosine."""
        return self.function in (SIN, COS)

    def symbolic(self, *operands: Expression) -> Expression:
        """The symbolic ring writes (x - a) b as -(a - x) b, and would leave that sign inside."""
        (u,) = operands
        if u.operator() is not mul_vararg or not u.operands()[-1].is_negative():
            return super().symbolic(u)
        if self.is_odd:
            return -super().symbolic(-u)
        return super().symbolic(-u)

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = field.canonical(arguments[0])
        if not u or (self.is_circular and _is_short_angle(u)):
            return self.function.principal(field, u)
        if sign_of(u) > 0:
            return field.adjoin(self, u)
        if self.is_odd:
            return -field.adjoin(self, -u)
        return field.adjoin(self, -u)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return self.sign * self.companion().apply(field, *arguments)


def _is_short_angle(u: TowerElement) -> bool:
    multiple = (u / variable(PI)).rational()
    return multiple is not None and multiple.denominator() in _SHORT_ANGLES


HELD_EXP: Held = _HeldExponential(EXP)
HELD_SIN: Wave = Wave(SIN, is_odd=True, sign=1, companion=lambda: HELD_COS)
HELD_COS: Wave = Wave(COS, is_odd=False, sign=-1, companion=lambda: HELD_SIN)
HELD_SINH: Wave = Wave(SINH, is_odd=True, sign=1, companion=lambda: HELD_COSH)
HELD_COSH: Wave = Wave(COSH, is_odd=False, sign=1, companion=lambda: HELD_SINH)

FUNCTIONS = (HELD_EXP, HELD_SIN, HELD_COS, HELD_SINH, HELD_COSH)


def held_names(field: DifferentialField, f: TowerElement) -> list[str]:
    """
    Return the held functions that occur, also inside generators, the inner ones first.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions.families.held import HELD_SIN, held_names
        sage: from sage_aode.functions.field import DifferentialField
        sage: field = DifferentialField()
        sage: len(held_names(field, HELD_SIN.apply(field, variable("a"))))
        1
    """
    return field.by_age(name for name in field.names(f) if isinstance(field.kind(name), Held))


def unheld(field: DifferentialField, f: TowerElement) -> TowerElement:
    """
    Return an element with its held functions in their normal forms.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions.families.held import HELD_COS, HELD_SIN, unheld
        sage: from sage_aode.functions.field import DifferentialField
        sage: field, a = DifferentialField(), variable("a")
        sage: unheld(field, HELD_SIN.apply(field, a)^2 + HELD_COS.apply(field, a)^2)
        1
    """
    values: dict[str, TowerElement] = {}
    for name in held_names(field, f):
        kind = field.kind(name)
        assert isinstance(kind, Held)
        argument = field.substitute(field.argument(name), values, literal=True)
        values[name] = kind.function.principal(field, argument)
    if not values:
        return f
    return Substitution(field, values, literal=True)(f)


def simplified_constants(field: DifferentialField, f: TowerElement) -> TowerElement:
    """
    Return a constant without the squares of its held cosines, and with its exponentials in their normal form.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.families.held import HELD_COS, HELD_SIN, simplified_constants
        sage: from sage_aode.functions.field import DifferentialField
        sage: field, one = DifferentialField(), number(1)
        sage: simplified_constants(field, 2/(HELD_SIN.apply(field, one)^2 + HELD_COS.apply(field, one)^2))
        2
    """
    for name in held_names(field, f):
        kind, u = field.kind(name), field.argument(name)
        if kind == HELD_EXP:
            f = field.reduced(f.substitute({name: EXP.principal(field, u)}))
        elif isinstance(kind, Wave) and not kind.is_odd:
            relation = [-1 - kind.sign * kind.companion().apply(field, u) ** 2, number(0)]
            f = remainder(f.cleared(), name, relation) / remainder(f.below(), name, relation)
    return f
