"""A rational solution as an element of one of Sage's fields of fractions."""

from __future__ import annotations

from typing import Any

from sage.all import QQ

from ..algebra.names import Role, X, role_of
from ..algebra.tower import Tower, TowerElement, with_variables
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import exact_number
from ..functions.view import View
from ..solution.record import Record
from ..writing.constants import constants, number_field


def is_rational(record: Record) -> bool:
    """Tell whether a solution is a rational function of x, whose coefficients are algebraic."""
    value, field = record.value, record.field
    if value is None or field.functions(value):
        return False
    return all(field.degree(name) for name in field.names(value) & field.generators.keys())


def sage_function(record: Record) -> Any:
    """
    Return a rational solution over QQ or an embedded number field; with roots of parameters, in a tower of its own.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: from sage_aode.objects.rational_function import sage_function
        sage: sage_function(AODE("y' = a*y^2").general_solution()._record).parent()
        Fraction Field of Multivariate Polynomial Ring in x, c, a over Rational Field
    """
    assert record.value is not None
    field = record.field.snapshot()
    value = field.canonical(record.value)
    names = {name: str(record.formula.symbols[name]) for name in (X, *record.constants)}
    parameters = sorted(name for name in value.names() if role_of(name) is Role.PARAMETER)
    variables = (*names, *parameters)
    if field.generators.keys().isdisjoint(value.names()):
        return constants(QQ, parameters).sage_function(value.trimmed(), names)

    coefficients = _numbers(field, value.cleared(), variables)
    if coefficients is None:
        return View(field, value).lift(value, *names).rename(names)
    base = constants(number_field(list(coefficients.values())), parameters)
    target = with_variables(base.field, *variables)
    top = target.from_terms({key: base.number(base.locate(a)) for key, a in coefficients.items()}, *variables)
    bottom = target(Tower(tuple(sorted(variables)), ())(value.below().trimmed()))
    return base.sage_function(top / bottom, names)


def _numbers(field: DifferentialField, f: TowerElement, variables: tuple[str, ...]) -> dict[Any, Any] | None:
    """Return the coefficients of a polynomial in QQbar, or None if a root in them holds a symbol."""
    found = {key: exact_number(field, a) for key, a in f.trimmed(*variables).rows(*variables).items()}
    return None if any(a is None for a in found.values()) else found
