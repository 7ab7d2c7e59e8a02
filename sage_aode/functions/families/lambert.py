"""Lambert's function, the inverse of w exp(w). A second argument is the number of a branch other than the principal."""

from __future__ import annotations

from sage.all import QQ

from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball
from ...runtime.errors import Pole
from ..factors import is_integer
from ..field import DifferentialField
from ..kind import NEGATIVE_AXIS, Composite, Kind, LeadingTerm, Names, Neighbourhood, NotAnalytic
from ..values import Point, agree
from .exponential import EXP, exp


class _Lambert(Kind):
    name = "lambert_w"
    names = Names(mathematica="ProductLog", maxima="lambert_w generalized_lambert_w")
    arities = (1, 2)
    cuts = (NEGATIVE_AXIS,)
    has_parameters_first = True
    is_logarithmic = True

    def value_at(self, *values: Ball) -> Ball:
        if len(values) == 1:
            return values[0].lambert_w(0)
        return values[0].lambert_w(int(complex(values[1]).real))

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        if len(arguments) == 1:
            w = _evident_value(field, field.reduced(arguments[0]))
            if w is not None:
                return w
        return field.adjoin(self, *arguments)

    def principal(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = field.reduced(arguments[0])
        if len(arguments) == 2 and arguments[1]:
            if not is_integer(arguments[1]):
                raise ValueError("the branch of lambert_w must be an integer")
            if not u:
                raise Pole("only the principal branch of lambert_w is finite at 0")
            return field.adjoin(self, u, arguments[1])
        if field.is_constant(u):
            w = _evident_value(field, u)
            # The principal branch takes the real values from -1 on.
            if w is not None and w.rational() is not None and QQ(w) >= -1:
                return w
        return field.adjoin(self, u)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return value / (arguments[0] * (1 + value))

    def exponential(self, field: DifferentialField, name: str) -> TowerElement:
        return field.argument(name) / variable(name)

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        """Take the branch that has the evident value at the point, if there is one."""
        field = near.field
        wanted = self.apply(field, lead.value())
        for branch in ([], [number(-1)], [number(1)]):
            analytic = field.adjoin(self, arguments[0], *branch)
            value = field.adjoin(self, lead.value(), *branch)
            if agree(Point(field)(value), Point(field)(wanted)):
                near.set_value(analytic.single_name(), wanted)
                return analytic
        raise NotAnalytic


def _evident_value(field: DifferentialField, u: TowerElement) -> TowerElement | None:
    """Return w if u is written as w exp(w)."""
    exponentials = [name for name in u.names() if field.kind(name) == EXP]
    try:
        w = u.substitute(dict.fromkeys(exponentials, number(1)))
        if u and w == u:
            return None
        if field.reduced(w * exp(field, w) - u):
            return None
    except Pole:
        return None
    return w


LAMBERT = _Lambert()
# SymPy has the branch after the variable and Maple before it, so this name is read with the variable alone.
_PRINCIPAL_LAMBERT = Composite(
    "LambertW", Names(sympy="LambertW", maple="LambertW"), LAMBERT.principal, is_in_sage=False
)

FUNCTIONS = (LAMBERT, _PRINCIPAL_LAMBERT)
