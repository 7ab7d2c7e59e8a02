"""
Linear equations of any order.

The general solution is a particular solution plus the combinations of a fundamental system, and it leaves nothing out.
In order 1, the fundamental system is the exponential of an integral. In higher order, :mod:`sage_aode.linear` looks for
one if the coefficients are rational; other methods try to make them so. The right-hand side may hold any functions.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import QQ

from ..algebra.names import ROOT, X, Y
from ..algebra.tower import TowerElement, number, variable
from ..functions import exp
from ..functions.field import DifferentialField
from ..functions.view import View
from ..integration.integral import integrate
from ..linear.basis import Basis, fundamental_system
from ..linear.forced import particular_solution
from ..linear.operators import potential
from ..linear.singularities import SingularPoint, describe, singularities_of
from ..local.places import local_operator
from ..solution.answer import Answer, Remark, Step
from ..writing.constant_factor import without_constant_factor
from .equation import Equation, Outcome, names_of


def linear(equation: Equation) -> Iterator[Outcome]:
    """
    Find a fundamental system, and a particular solution.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.linear import linear
        sage: show_method(linear, "x*y' + y = exp(x)")
        general: y = (c1 + e^x)/x
        sage: show_method(linear, "y'' - y = x")
        general: y = c1*e^(-x) + c2*e^x - x
    """
    field, given = equation.field, equation.operator
    assert given is not None
    free_term, *operator = (field.canonical(a / given[-1]) for a in given)
    if equation.order == 1:
        basis: Basis | None = _first_order_basis(field, operator[0])
    else:
        basis = _higher_order_basis(equation, operator)
    if basis is not None:
        yield [_general_solution(field, operator, basis, -free_term)]


def _first_order_basis(field: DifferentialField, a: TowerElement) -> Basis:
    """Solve y' + a y = 0."""
    solution = exp(field, -integrate(field, a, X))
    return Basis([solution], [("it is linear, with the integrating factor {factor}", {"factor": 1 / solution})])


def _higher_order_basis(equation: Equation, operator: list[TowerElement]) -> Basis | None:
    """Return a fundamental system of a monic operator; or else leave remarks on the equation."""
    field = equation.field
    if field.functions(*operator):
        return None
    view = View(field, *operator)
    lifted = view.lift_all(operator, X)
    basis = fundamental_system(view, lifted)
    if basis is None and equation.order == 2:
        equation.remarks += _remarks(lifted)
    return basis


def _general_solution(
    field: DifferentialField, operator: list[TowerElement], basis: Basis, right_side: TowerElement
) -> Answer:
    """Return the general solution of a monic operator with a right-hand side."""
    steps = [Step(text, data) for text, data in basis.notes]
    functions = [without_constant_factor(field, f) for f in basis.functions]
    is_of_higher_order = len(functions) > 1
    value = number(0)
    if right_side:
        value = particular_solution(field, operator, functions, right_side)
        if is_of_higher_order:
            steps.append(Step("a particular solution is {value}", {"value": value}))
    constants = [field.new_constant() for _ in functions]
    for c, f in zip(constants, functions):
        value += c * f
    return Answer((variable(Y) - value,), names_of(constants), steps=tuple(steps), has_best_form=is_of_higher_order)


def _remarks(operator: list[TowerElement]) -> list[Remark]:
    """Say what is known of an equation of order 2 without a closed form."""
    points = singularities_of(potential(operator[1], operator[0]))
    remarks = [Remark("the linear equation has no Liouvillian solution")]
    remarks += [_remark_at(operator, point) for point in points]
    name = describe(points)
    if name:
        remarks.append(Remark(f"it is {name}"))
    return remarks


def _remark_at(operator: list[TowerElement], point: SingularPoint) -> Remark:
    """Give the rank of an irregular singular point, or the exponents of a regular one."""
    data = {}
    if point.place.polynomial is None:
        where = "at infinity"
    else:
        where = "where {place} = 0"
        data["place"] = point.place.polynomial
    if point.square is None:
        rank = QQ(point.order) / 2 - 1
        return Remark(f"{where} it is irregular, of rank {rank}", data)
    terms = local_operator(operator, point.place)
    lowest = min(k for k, _ in terms)
    indicial = number(0)
    for (k, i), a in terms.items():
        if k == lowest:
            indicial += a * variable(ROOT) ** i
    data["exponents"] = indicial
    return Remark(where + " its exponents are {exponents}", data)
