"""
Grasegger's procedure for a given parametrization (r, s) of an autonomous equation.

The integral of r'/s is the pullback of the integral of dy/y' on the curve. So for a radical
parametrization nothing is integrated anew: the radicals are only substituted, and then eliminated.
"""

from __future__ import annotations

from typing import NamedTuple

from sage.all import prod

from ..algebra.differential import constants_of
from ..algebra.factorization import factors, resultant
from ..algebra.names import C, T, X, Y, Z
from ..algebra.tower import TowerElement, compositum, with_variables
from .autonomous import analyse, model_of
from .clocks import Exponential, Sum
from .decomposition import decompose, degree_of, is_indecomposable
from .degree_one import separable
from .forms import ClosedForm, Form, General, Level
from .inversion import Radicals, totally_ramified
from .primitive import Primitive, Term


class Steps(NamedTuple):
    """The speed A and the integral g as functions of T and the radicals, and the general solutions for t and y."""

    speed: TowerElement
    integral: Primitive | None
    parameter: ClosedForm | None
    solution: General


def derivative(f: TowerElement, radicals: Radicals) -> TowerElement:
    """Differentiate a function of T and of radicals of T."""
    field = compositum(f.parent(), *(p.parent() for p in radicals.polynomials.values()))
    rates = {T: field.one()}
    for name, polynomial in radicals.polynomials.items():
        p = field(polynomial)
        rates[name] = -sum(p.derivative(v) * rate for v, rate in rates.items()) / p.derivative(name)
    return field(sum(field(f).derivative(v) * rate for v, rate in rates.items()))


def run(f: TowerElement, r: TowerElement, s: TowerElement, radicals: Radicals) -> Steps:
    """Carry out the procedure for an absolutely irreducible f, on whose curve (r, s) lies on every branch."""
    if not radicals.polynomials:
        model = model_of(f, r, s)
        forms = separable(model)
        closed = next((form for form in forms if isinstance(form, ClosedForm)), None)
        t = model.function.parent().var(T)
        return Steps(model.speed, _integral(forms), closed and closed._replace(function=t), General(forms))
    field = compositum(r.parent(), s.parent(), *(p.parent() for p in radicals.polynomials.values()))
    speed = field(s) / field(derivative(r, radicals))
    general, curve = analyse(f)

    def pulled_back(g: TowerElement) -> TowerElement:
        g = g if curve is None or g.involves(Y, Z) else g.substitute({T: curve.inverse})
        return radicals.reduced(g.substitute({Y: r, Z: s}))

    integral = _integral(general.forms)
    closed = next((form for form in general.forms if isinstance(form, ClosedForm) and form.level is not None), None)
    parameter = None
    if closed is not None and closed.level is not None:
        relation = _eliminated(pulled_back(closed.level), radicals)
        line = with_variables(constants_of(relation), X, T)
        parameter = ClosedForm(line.var(T), with_variables(line, C)(relation), closed.clock, None)
    return Steps(
        min(speed, radicals.reduced(speed), key=lambda a: len(str(a))),
        integral and integral.mapped(pulled_back),
        parameter,
        general,
    )


def _integral(forms: list[Form]) -> Primitive | None:
    """Return the integral of dy/y' that the forms of an autonomous equation show."""
    for form in forms:
        if isinstance(form, Level):
            rational = form.integral.rational
            return form.integral._replace(rational=rational + rational.parent().var(X))
    form = forms[0]
    if isinstance(form, ClosedForm) and form.level is not None:
        if isinstance(form.clock, Sum):
            return Primitive(form.level)
        if isinstance(form.clock, Exponential):
            return Primitive(form.level * 0, (Term("log", 1 / form.clock.g.derivative(X), form.level),))
    return None


def _eliminated(level: TowerElement, radicals: Radicals) -> TowerElement:
    """Return the squarefree polynomial in T and C that vanishes where the level is C, on all branches."""
    field = with_variables(compositum(level.parent(), *(p.parent() for p in radicals.polynomials.values())), C)
    relation = (field(level) - field.var(C)).cleared()
    for name, polynomial in reversed(radicals.polynomials.items()):
        if relation.involves(name):
            relation = resultant(relation, field(polynomial), name)
    return prod((part for part, _ in factors(relation, C, T) if part.involves(C) and part.involves(T)), field.one())


def defies_radicals(form: ClosedForm) -> bool:
    """
    Prove by Ritt's theorem that T is no radical function of an algebraic clock.

    That needs the clock to be a polynomial in T, up to Moebius maps, with a component that radicals do not invert.
    """
    relation = form.relation
    if relation.degree(C) != 1:
        return False
    level = -relation.coefficient(C, 0) / relation.coefficient(C, 1)
    return any(
        degree_of(part, T) > 4
        and totally_ramified(part, T)
        and is_indecomposable(part, T)
        and Radicals().invert(part, T, part.parent().var(C)) is None
        for part in decompose(level, T)
    )
