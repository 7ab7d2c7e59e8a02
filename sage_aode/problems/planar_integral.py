"""A first integral of a planar system, of the simplest class that is found."""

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

_WORK = 8 * MILLION


def planar_integral(field: DifferentialField, p: TowerElement, q: TowerElement, limits: Limits) -> Integral:
    """
    Return a verified first integral of x' = p, y' = q that has no rational one up to the bound.

    Its factor, if it has one, makes p dy - q dx closed.
    """
    slope, bound = field.reduced(q / p).trimmed(), 2 * limits.degree_bound
    with budget(_WORK * limits.effort):
        found = _evident(field, slope)
        if found is None or found.kind != "Darbouxian":
            try:
                found = first_integral(field, slope, bound) or found
            except UndecidedError:
                if (found := found or _of_riccati_equation(field, slope, limits)) is None:
                    raise
    if found is None:
        excluded = "there is none" if not field.names(slope) & field.generators.keys() else "none was found"
        raise UndecidedError(
            f"there is no rational first integral of degree up to {limits.degree_bound}. Of the Darbouxian ones of any "
            f"root index, the Liouvillian and the Riccati ones, {excluded} whose defining rational function has "
            f"degree up to {bound}; pass a larger degree_bound to go on"
        )
    value = _shortest_multiple(field, found.value)
    if not vanishes(field, field.along(value, {X: p, Y: q})) or not is_nonzero(field, field.derivative(value, Y)):
        raise UndecidedError(f"a {found.kind} first integral was found, but not confirmed")
    factor = found.factor and field.reduced(field.derivative(value, Y) / p)
    return Integral(found.kind, value, factor and factor * sign_of(factor))


def _evident(field: DifferentialField, slope: TowerElement) -> Integral | None:
    """Try the invariant curves that the system shows; their exponents may hold parameters at no cost."""
    with suppress(OutOfWork), budget(MILLION):
        if (found := darboux_factor(field, slope)) is not None:
            factor, first = found
            kind = "Darbouxian" if all(map(field.degree, field.functions(factor))) else "Liouvillian"
            return Integral(kind, first_integral_by(field, slope, factor, first), factor)
    return None


def _of_riccati_equation(field: DifferentialField, slope: TowerElement, limits: Limits) -> Integral | None:
    """In Riccati's equation itself, the special functions are not those of the invariant; solve for the constant."""
    for answer in search(Equation(field, (variable(Z) - slope).cleared(), limits)).answers:
        is_plain = answer.kind == SolutionKind.GENERAL and not answer.auxiliaries
        if is_plain and (value := linear_value(field, answer.equations[0], answer.constants[0])) is not None:
            return Integral("Riccati", value, None)
    return None


def _shortest_multiple(field: DifferentialField, value: TowerElement) -> TowerElement:
    def measure(f: TowerElement) -> float:
        return FormulaWriter(field, {}, ()).best(f).size

    # Textbooks keep the logarithms of the populations apart.
    kept = [name for name, generator in field.of_kind(LOG) if generator.argument.single_name()]
    value = without_constant_factor(field, with_real_forms(field, [value], kept, measure)[0])
    value /= content(value.top) if value.bottom.is_one() else 1
    return min((-value, value), key=measure)
