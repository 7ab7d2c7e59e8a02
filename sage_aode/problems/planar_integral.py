"""
A first integral of a planar system, of the simplest class that is found.

The classes are, in this order: Darbouxian, a sum of logarithms of algebraic functions; Liouvillian, an integral with
such an integrating factor; and Riccati, a quotient of solutions of a linear equation of order 2. The result is checked
by differentiating it along the system.
"""

from __future__ import annotations

from contextlib import suppress

from ..algebra.flat import content
from ..algebra.names import X, Y, Z
from ..algebra.tower import TowerElement, variable
from ..functions import LOG, sign_of
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..methods.equation import Equation
from ..methods.search import search
from ..planar.darboux import darboux_factor
from ..planar.hidden_variable import first_integral_by
from ..planar.liouvillian import Integral, first_integral
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.errors import UndecidedError
from ..runtime.limits import Limits
from ..solution.answer import SolutionKind
from ..solution.forms.real_forms import with_real_forms
from ..writing.constant_factor import without_constant_factor
from ..writing.formula import FormulaWriter

# The work for the whole search, and for the quick attempt with the evident curves.
_WORK = 8 * MILLION
_EVIDENT_WORK = MILLION


def planar_integral(field: DifferentialField, p: TowerElement, q: TowerElement, limits: Limits) -> Integral:
    """
    Return a verified first integral of x' = p, y' = q that has no rational one up to the bound.

    Its factor, if it has one, makes p dy - q dx closed.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X, Y
        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.planar_integral import planar_integral
        sage: from sage_aode.runtime.limits import Limits
        sage: x, y = variable(X), variable(Y)
        sage: planar_integral(DifferentialField(), x*(1 - y), y*(x - 1), Limits()).kind
        'Darbouxian'
    """
    slope = field.reduced(q / p).trimmed()
    with budget(_WORK * limits.effort):
        found = _search(field, slope, limits)
    value = _shortest_multiple(field, found.value)
    by_y = field.derivative(value, Y)
    if not vanishes(field, field.along(value, {X: p, Y: q})) or not is_nonzero(field, by_y):
        raise UndecidedError(f"a {found.kind} first integral was found, but not confirmed")
    if found.factor is None:
        return Integral(found.kind, value, None)
    factor = field.reduced(by_y / p)
    return Integral(found.kind, value, factor * sign_of(factor))


def _search(field: DifferentialField, slope: TowerElement, limits: Limits) -> Integral:
    bound = 2 * limits.degree_bound
    evident = _evident(field, slope)
    if evident is not None and evident.kind == "Darbouxian":
        return evident
    try:
        found = first_integral(field, slope, bound) or evident
    except UndecidedError:
        found = evident or _of_riccati_equation(field, slope, limits)
        if found is None:
            raise
    if found is not None:
        return found
    # With generators among the coefficients, the search is no proof.
    outcome = "there is none" if field.generators.keys().isdisjoint(field.names(slope)) else "none was found"
    raise UndecidedError(
        f"there is no rational first integral of degree up to {limits.degree_bound}. Of the Darbouxian ones of any "
        f"root index, the Liouvillian and the Riccati ones, {outcome} whose defining rational function has "
        f"degree up to {bound}; pass a larger degree_bound to go on"
    )


def _evident(field: DifferentialField, slope: TowerElement) -> Integral | None:
    """Try the invariant curves that the system shows; their exponents may hold parameters at no cost."""
    with suppress(OutOfWork), budget(_EVIDENT_WORK):
        found = darboux_factor(field, slope)
        if found is not None:
            factor, first = found
            is_algebraic = all(map(field.degree, field.functions(factor)))
            kind = "Darbouxian" if is_algebraic else "Liouvillian"
            return Integral(kind, first_integral_by(field, slope, factor, first), factor)
    return None


def _of_riccati_equation(field: DifferentialField, slope: TowerElement, limits: Limits) -> Integral | None:
    """In Riccati's equation itself, the special functions are not those of the invariant; solve for the constant."""
    for answer in search(Equation(field, (variable(Z) - slope).cleared(), limits)).answers:
        if answer.kind is SolutionKind.GENERAL and not answer.auxiliaries:
            value = linear_value(field, answer.equations[0], answer.constants[0])
            if value is not None:
                return Integral("Riccati", value, None)
    return None


def _shortest_multiple(field: DifferentialField, value: TowerElement) -> TowerElement:
    def measure(f: TowerElement) -> float:
        return FormulaWriter(field, {}, ()).best(f).size

    # Textbooks keep the logarithms of the populations apart.
    kept = [name for name, generator in field.of_kind(LOG) if generator.argument.single_name()]
    (value,) = with_real_forms(field, [value], kept, measure)
    value = without_constant_factor(field, value)
    if value.bottom.is_one():
        value /= content(value.top)
    return min((-value, value), key=measure)
