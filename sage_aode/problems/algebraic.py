"""
Whether the general solution of an algebraic equation of order 1 is an algebraic function.

It is if a closed form holds no other functions than roots. It is not in these cases:

- The equation is autonomous, perhaps after a transformation, and dx = dy/y' is no exact differential on its curve.
- The equation is linear, and has no rational solution although it has a right-hand side.
- A first integral R + k1 log(p1) + k2 log(p2) + ... has parts that are not constant by themselves (Ostrowski).
"""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.extension import absolute_factor
from ..algebra.factorization import common_denominator
from ..algebra.flat import flat_terms
from ..algebra.names import X, Y, Z
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, number, variable
from ..functions import ARCTAN, LOG, log
from ..functions.field import DifferentialField
from ..functions.isolation import linear_value
from ..functions.values import is_nonzero
from ..linear.operators import in_one_tower
from ..methods.curve_differential import differential_poles, exact_form
from ..methods.equation import Equation
from ..methods.search import search
from ..rational.riccati import Riccati, linear_solution
from ..runtime.errors import UndecidedError
from ..solution.answer import Answer, SolutionKind
from ..solution.checks.substitution import solves
from ..solution.forms.levels import exponentiated
from ..symmetry.action import transformed
from ..symmetry.autonomy import autonomizing_function
from .all_solutions import rational_family


def has_algebraic_general_solution(equation: Equation) -> bool:
    """
    Decide the question for an irreducible equation, or raise UndecidedError.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: from sage_aode.problems.algebraic import has_algebraic_general_solution
        sage: equations = [AODE(text)._setting().equations()[0] for text in ("y' = y^3", "y' = x*y")]
        sage: list(map(has_algebraic_general_solution, equations))
        [True, False]
    """
    field = equation.field
    if rational_family(equation) is not None:
        return True
    general = next((answer for answer in search(equation).answers if answer.kind is SolutionKind.GENERAL), None)
    if general is not None and _has_only_roots(field, general):
        return True

    component = absolute_factor(equation.polynomial, X, Y, Z)
    if not component.involves(X):
        return has_exact_differential(component)
    function = autonomizing_function(component)
    if not isinstance(function, Reason):
        return has_exact_differential(transformed(component, function))
    if equation.operator is not None and _lacks_rational_solution(equation):
        return False
    # The proof rests on the first integral, so that must be right.
    if general is not None and _is_transcendental(field, general) and solves(field, equation.f, general):
        return False
    raise UndecidedError(
        "no algebraic general solution was found, with rational first integrals up to degree "
        f"{equation.limits.degree_bound}, and no proof that there is none; pass a larger degree_bound to go on"
    )


def _has_only_roots(field: DifferentialField, answer: Answer) -> bool:
    products = [exponentiated(field, f, answer) or f for f in answer.equations]
    return all(field.degree(name) for name in field.functions(*products))


def has_exact_differential(f: TowerElement) -> bool:
    """Decide whether dy/y' is exact on the curve of an absolutely irreducible autonomous equation."""
    f = f.trimmed(Y, Z)
    if not f.involves(Y):
        return True
    poles = differential_poles(f)
    return poles.multiple and not poles.rates and exact_form(f) is not None


def _lacks_rational_solution(equation: Equation) -> bool:
    """If y' = a y + b has an algebraic solution, then the mean of its conjugates is a rational one."""
    assert equation.operator is not None
    free, by_value, by_slope = equation.operator
    a = -equation.view.lift(by_value / by_slope, X)
    b = -equation.view.lift(free / by_slope, X)
    return bool(b) and linear_solution(Riccati(*in_one_tower([b, a, 0 * a]))) is None


def _is_transcendental(field: DifferentialField, answer: Answer) -> bool:
    """
    Try to prove it from a first integral R + sum(k log p), in rational functions of x and one unknown.

    On an algebraic solution, R is constant, and so is each part whose k are rational multiples of one number.
    """
    (constant,) = answer.constants
    levels = [f for f in answer.equations if field.involves(f, constant)]
    level = linear_value(field, levels[0], constant) if len(levels) == 1 else None
    if level is None:
        return False
    unknowns = [name for name in (Y, *answer.auxiliaries) if field.involves(level, name)]
    if len(unknowns) != 1:
        return False
    (unknown,) = unknowns
    # The direction of the level curves.
    tangent = {X: field.derivative(level, unknown), unknown: -field.derivative(level, X)}
    for integral in (level, log(field, level, up_to_constant=True)):
        if _is_sum_of_logarithms(field, integral):
            return any(is_nonzero(field, field.along(part, tangent)) for part in _independent_parts(field, integral))
    return False


def _is_sum_of_logarithms(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether f is a rational function plus constants times logarithms and inverse tangents of such."""
    for name in field.functions(f):
        if field.kind(name) not in (LOG, ARCTAN) or field.functions(field.argument(name)):
            return False
        if not field.is_constant(f.derivative(name)):
            return False
    return True


def _independent_parts(field: DifferentialField, integral: TowerElement) -> list[TowerElement]:
    """Return the rational part of a sum of logarithms, and the sums whose weights are independent over QQ."""
    weights = {name: integral.derivative(name) for name in field.functions(integral)}
    parts = [integral - sum((k * variable(name) for name, k in weights.items()), number(0))]
    if any(map(field.degree, field.names(integral))):
        return parts  # monomials in algebraic numbers need not be independent
    scale = common_denominator([integral, *weights.values()])
    for kind in (LOG, ARCTAN):
        names = [name for name in weights if field.kind(name) == kind]
        parts += _by_monomial(names, [scale.field(weights[name] * scale) for name in names])
    return parts


def _by_monomial(names: Sequence[str], weights: Sequence[TowerElement]) -> list[TowerElement]:
    """Split a sum of generators with polynomial weights into one sum for each monomial in the weights."""
    sums: dict[tuple[int, ...], TowerElement] = {}
    for name, weight in zip(names, weights):
        for monomial, coefficient in flat_terms(weight.top):
            sums[monomial] = sums.get(monomial, number(0)) + coefficient * variable(name)
    return list(sums.values())
