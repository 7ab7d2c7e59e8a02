"""A fundamental system of a linear operator with rational coefficients: the ways to find one, in order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..algebra.names import X
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, compositum, number, variable
from ..functions import exp, log, real_root, sin_and_cos
from ..functions.view import View
from ..integration.integral import integrate
from ..runtime.progress import step
from .characteristic import Characteristic, characteristic, exponential_basis
from .forced import particular_solution
from .higher_order import factor_of_order_two, hypergeometric_basis, symmetric_root
from .hyperexponential import Hyperexponentials, annihilator, hyperexponential_solutions
from .kovacic import dihedral_product, finite_group
from .operators import Operator, adjoint, monic, potential, right_quotient
from .riccati import discriminant, over_the_constants
from .special_functions import Recognized, best_of, gauss_models, recognize

CONSTANT_COEFFICIENTS = "the coefficients are constant, and the characteristic polynomial is {polynomial}"
_EULER = "it is Euler's equation, and the indicial polynomial is {polynomial}"

# Sentences about the way, each a format string with its data.
Notes = list[tuple[str, dict[str, TowerElement]]]


class Basis(NamedTuple):
    """Independent solutions in a differential field, as many as the order."""

    functions: list[TowerElement]
    notes: Notes


def fundamental_system(view: View, operator: Sequence[TowerElement]) -> Basis | None:
    """Return a basis for an operator in the tower of a view. None proves nothing."""
    operator = monic(operator)
    if len(operator[0].field.relations) > len(view.images):
        view = view.conjugates(operator[0].field, True)[0]
    found = characteristic(operator)
    if found is not None:
        return _from_roots(view, found)
    if len(operator) == 2:
        return Basis([hyperexponential_function(view, -operator[0])], [])
    if len(operator) == 3:
        return _second_order(view, operator)
    return _higher_order(view, operator)


def _from_roots(view: View, found: Characteristic) -> Basis:
    """Solve an equation with constant coefficients, or Euler's, which has them in the logarithm of its line."""
    t, text = variable(X), CONSTANT_COEFFICIENTS
    if found.line is not None:
        t, text = log(view.field, view.lower(found.line).cleared(), True), _EULER
    note = text, {"polynomial": view.lower(found.polynomial)}
    return Basis(exponential_basis(view, found.polynomial, t), [note])


def hyperexponential_function(view: View, rate: TowerElement) -> TowerElement:
    """Return a function with this logarithmic derivative."""
    return exp(view.field, integrate(view.field, view.lower(rate), X))


def _pair(view: View, rate: TowerElement, square: TowerElement) -> list[TowerElement]:
    """Return the exponentials of the integrals of rate +- sqrt(square), or the real combinations of those."""
    field, factor = view.field, hyperexponential_function(view, rate)
    speed, is_circular = real_root(field, view.lower(square))
    phase = integrate(field, speed, X)
    waves = sin_and_cos(field, phase)[::-1] if is_circular else (exp(field, phase), exp(field, -phase))
    return [field.reduced(factor * wave) for wave in waves]


def _second_order(view: View, operator: Operator) -> Basis | None:
    field, (q, p, _) = view.field, operator
    r = potential(p, q)
    step("looking for hyperexponential solutions")
    if rates := [v - p / 2 for v in over_the_constants(r)]:
        functions = sorted((hyperexponential_function(view, rate) for rate in rates), key=field.size)[:2]
        if len(functions) == 2:
            return Basis(functions, [("two solutions are hyperexponential", {})])
        second = functions[0] * integrate(field, hyperexponential_function(view, -p - 2 * rates[0]), X)
        note = "{f} is a solution, and reduction of the order gives another", {"f": functions[0]}
        return Basis([functions[0], field.reduced(second)], [note])
    if (rate := dihedral_product(r)) is not None:
        note = (
            "the square of a product of two solutions is hyperexponential, so each is an exponential of an integral",
            {},
        )
        return Basis(_pair(view, (rate - p) / 2, discriminant(r, rate) / 4), [note])
    step("looking for special functions")
    if (found := recognize(p, r)) is not None:
        return _special(view, found, "")
    group = finite_group(r)
    if isinstance(group, Reason):
        return None
    models = gauss_models(group.argument, group.differences)
    return _special(view, best_of(models, p), f"; the solutions are algebraic, with the {group.group} group")


def _special(view: View, found: Recognized, remark: str) -> Basis:
    field, (model, rate, shift) = view.field, found
    view = view.conjugates(compositum(rate.field, model.q.field, model.p.field), True)[0]
    z, functions = model.functions(view)
    factor = hyperexponential_function(view, rate)
    text = f"it is {model.name} in the variable {{z}}" + (", after a gauge transformation" if shift is not None else "")
    if shift is not None:
        functions = [view.lower(shift) * f + field.derivative(f, X) for f in functions]
    elif factor != 1:
        text += ", for {y} divided by {factor}"
    return Basis([field.reduced(factor * f) for f in functions], [(text + remark, {"z": z, "factor": factor})])


def _higher_order(view: View, operator: Operator) -> Basis | None:
    field = view.field
    step("looking for hyperexponential solutions")
    factor = [operator[-1]]
    functions: list[TowerElement] = []
    found: list[Hyperexponentials] = []
    for solutions in hyperexponential_solutions(operator):
        larger = annihilator(operator, [*found, solutions])
        if len(larger) > len(factor) and len(new := _conjugate_functions(view, solutions)) == len(larger) - len(factor):
            factor, functions, found = larger, functions + new, [*found, solutions]
        if len(factor) == len(operator):
            return Basis(functions, [("all solutions are sums of hyperexponential ones", {})])
    if functions:
        note = (
            f"there are {len(functions)} hyperexponential solutions, which reduce the order"
            if len(functions) > 1
            else "a hyperexponential solution reduces the order"
        )
        return _through_factor(view, operator, factor, Basis(functions, [(note, {})]))
    if (root := symmetric_root(operator)) is not None and (
        inner := fundamental_system(view, [-root[1], number(0), number(1)])
    ):
        (u, v), scale, m = inner.functions, hyperexponential_function(view, root[0]), len(operator) - 2
        note = f"the solutions are forms of degree {m} in those of an equation of order 2"
        return Basis([field.reduced(scale * u ** (m - k) * v**k) for k in range(m + 1)], [(note, {}), *inner.notes])
    if (series := hypergeometric_basis(view, operator)) is not None:
        return Basis(series[1], [("it is a generalized hypergeometric equation in the variable {z}", {"z": series[0]})])
    for factor in _right_factors(operator):
        if (inner := fundamental_system(view, factor)) is not None:
            note = f"the operator has a right factor of order {len(factor) - 1}"
            return _through_factor(view, operator, factor, Basis(inner.functions, [(note, {}), *inner.notes]))
    return None


def _conjugate_functions(view: View, solutions: Hyperexponentials) -> list[TowerElement]:
    """Return the solutions with their conjugates, in real form if they are a complex pair."""
    field, (rate, polynomials) = view.field, solutions
    found = []
    for p in polynomials:
        total = rate + p.derivative(X) / p
        further = [name for name in total.field.generators[len(view.images) :] if total.involves(name)]
        if len(further) == 1 and (square := total.field.var(further[0]) ** 2).names() <= set(
            total.field.generators[: len(view.images)]
        ) | set(total.field.variables):
            found += _pair(view, total.coefficient(further[0], 0), total.coefficient(further[0], 1) ** 2 * square)
        else:
            rates = dict.fromkeys(other.lower(total) for other in (view.conjugates(total.field) if further else [view]))
            found += [exp(field, integrate(field, value, X)) for value in rates]
    return found


def _right_factors(operator: Operator) -> Iterator[Operator]:
    """Yield right factors without hyperexponential solutions: from those of the adjoint, or of order 2."""
    dual = monic(adjoint(operator))
    step("looking for hyperexponential solutions of the adjoint")
    for solutions in hyperexponential_solutions(dual):
        left = annihilator(dual, [solutions._replace(polynomials=solutions.polynomials[:1])])
        if len(left) < len(dual) and (quotient := right_quotient(dual, left)) is not None:
            yield monic(adjoint(quotient))
            return
    step("looking for a factor of order 2")
    if len(operator) > 4 and (factor := factor_of_order_two(operator)) is not None:
        yield factor


def _through_factor(view: View, operator: Operator, factor: Operator, inner: Basis) -> Basis | None:
    """With the operator Q R, the further solutions are those of R y = q for the solutions q of Q."""
    quotient = right_quotient(operator, factor)
    assert quotient is not None
    view = view.conjugates(quotient[0].field, True)[0]
    if (outer := fundamental_system(view, quotient)) is None:
        return None
    lowered = [view.lower(a) for a in factor]
    further = [particular_solution(view.field, lowered, inner.functions, q, up_to_factor=True) for q in outer.functions]
    return Basis(
        inner.functions + further, inner.notes + [("for the quotient, " + text, data) for text, data in outer.notes]
    )
