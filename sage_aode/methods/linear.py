"""Linear equations of any order."""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import QQ

from ..algebra.names import ROOT, X, Y
from ..algebra.tower import TowerElement, number, variable
from ..functions import Algebraic, exp
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import vanishes
from ..functions.view import View
from ..integration.integral import integrate
from ..linear.basis import Basis, fundamental_system
from ..linear.forced import applied, particular_solution
from ..linear.operators import potential
from ..linear.singularities import describe, singularities_of
from ..local.places import local_operator
from ..runtime.errors import UndecidedError
from ..solution.answer import Answer, Remark, Step
from ..writing.constant_factor import without_constant_factor
from .equation import Equation, Outcome


def linear(problem: Equation) -> Iterator[Outcome]:
    """Find a fundamental system, and a particular solution; the right-hand side may hold any functions."""
    field, given = problem.field, problem.operator
    assert given is not None
    side, *operator = (field.canonical(a / given[-1]) for a in given)
    if problem.order == 1:
        factor = exp(field, -integrate(field, operator[0], X))
        basis = Basis([factor], [("it is linear, with the integrating factor {factor}", {"factor": 1 / factor})])
    elif field.functions(*operator):
        return
    else:
        view = View(field, *operator)
        lifted = view.lift_all(operator, X)
        if (found := fundamental_system(view, lifted)) is None:
            problem.remarks += _remarks(lifted) if problem.order == 2 else []
            return
        basis = found
        if not all(_solves(field, operator, f) for f in basis.functions):
            raise UndecidedError("a fundamental system was found, but not confirmed")
    yield [linear_answer(field, operator, basis, -side)]


def _solves(field: DifferentialField, operator: list[TowerElement], f: TowerElement) -> bool:
    """The parts of a complex root are verified together, as that root: their own relations have a high degree."""
    numbers = [
        name for name in field.names(f) if isinstance(kind := field.kind(name), Algebraic) and kind.value is not None
    ]
    if len(numbers) > 1 and not any(a.involves(X) for a in operator):
        return True
    return vanishes(field, applied(field, operator, f))


def linear_answer(field: DifferentialField, operator: list[TowerElement], basis: Basis, side: TowerElement) -> Answer:
    """Return the general solution of a monic operator with a right-hand side."""
    steps = [Step(text, data) for text, data in basis.notes]
    functions = [without_constant_factor(field, f) for f in basis.functions]
    value = particular_solution(field, operator, functions, side) if side else side
    if side and len(functions) > 1:
        steps.append(Step("a particular solution is {value}", {"value": value}))
    constants = [field.new_constant() for _ in functions]
    value = sum((c * f for c, f in zip(constants, functions)), value)
    return Answer(
        (variable(Y) - value,),
        tuple(c.single_name() for c in constants),
        steps=tuple(steps),
        has_best_form=len(functions) > 1,
    )


def _remarks(operator: list[TowerElement]) -> list[Remark]:
    """Say what is known of an equation of order 2 without a closed form."""
    r = potential(operator[1], operator[0])
    points = singularities_of(r)
    found = [Remark("the linear equation has no Liouvillian solution")]
    for point in points:
        where = "at infinity" if point.place.polynomial is None else "where {place} = 0"
        data = {} if point.place.polynomial is None else {"place": point.place.polynomial}
        if point.square is None:
            found.append(Remark(f"{where} it is irregular, of rank {QQ(point.order) / 2 - 1}", data))
        else:
            local = local_operator(operator, point.place)
            least = min(k for k, _ in local)
            indicial = sum((a * variable(ROOT) ** i for (k, i), a in local.items() if k == least), number(0))
            found.append(Remark(where + " its exponents are {exponents}", {**data, "exponents": indicial}))
    return found + [Remark(f"it is {name}") for name in [describe(points)] if name]
