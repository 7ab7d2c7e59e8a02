"""Equations of order 2 or more with a first integral."""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y, Z, jet, jets
from ..algebra.tower import TowerElement, number, variable
from ..functions import exp, factorization
from ..functions.field import DifferentialField
from ..integration.integral import integral_left, integrate, integrate_partly
from ..solution.answer import Answer, Step
from ..solution.auxiliaries import eliminated
from ..symmetry.point_symmetries import first_integrals
from .changes import through
from .equation import Equation, Outcome, Subproblem
from .missing_variable import then_solve

# The degrees of the ansatz for a first integral, and the powers of its denominator.
_ANSATZ = ((2, 0), (3, 1), (4, 0), (4, 2))


def _reduced_by(problem: Equation, integral: TowerElement, text: str = "") -> Outcome:
    c = problem.field.new_constant()
    return [then_solve(problem, integral - c, (c.single_name(),), text + "a first integral is")]


def total_integral(field: DifferentialField, f: TowerElement) -> TowerElement | None:
    """Return a function whose total derivative is f, by integrating from the highest derivative down."""
    found = number(0)
    while (order := field.order(f)) > 0:
        name = jet(order)
        if field.kernels(f, name) != [name] or f.degree(name) != 1 or f.below().involves(name):
            return None
        part, rest = integrate_partly(field, f.coefficient(name, 1), jet(order - 1))
        if rest:
            return None
        found, f = found + part, field.canonical(f - field.total_derivative(part))
    return None if order == 0 else found + integrate(field, f, X)


def exact(problem: Equation) -> Iterator[Outcome]:
    """Integrate the equation as it is, or after it is multiplied by y' or divided by one of its factors."""
    field, f = problem.field, problem.f
    lead = f.leading_coefficient(jet(problem.order))
    divisors = [p for p, _ in factorization(lead)[1] if not field.is_constant(p)][:3]
    powers = [p**-k for p in dict.fromkeys([*divisors, variable(Y), variable(X)]) for k in (1, 2)]
    for factor in dict.fromkeys([number(1), 1 / lead, variable(jet(problem.order - 1)), *powers]):
        if _is_exact(field, f * factor) and (integral := total_integral(field, f * factor)) is not None:
            yield _reduced_by(problem, integral)


def _is_exact(field: DifferentialField, f: TowerElement) -> bool:
    """Euler's operator annihilates just the total derivatives."""
    total = number(0)
    for name in reversed(jets(field.order(f))):
        total = field.derivative(f, name) - field.total_derivative(total)
    return not total


def point_factor(problem: Equation) -> Iterator[Outcome]:
    """
    For y'' = a y'^2 + b y' + c, look for an integrating factor m(x) exp(-integral(a dy)) (Cheb-Terrab and Roche, 1999).

    m solves a linear equation. If that is free of y, the integral of the exponential by y solves a linear equation too.
    """
    field, value = problem.field, problem.highest
    assert value is not None
    if field.kernels(value, Z) not in ([], [Z]) or value.below().involves(Z) or value.degree(Z) > 2:
        return
    c, b, a = (value.coefficient(Z, k) for k in range(3))
    exponent, rest = integrate_partly(field, -a, Y)
    if rest:
        return
    factor, rate = exp(field, exponent), field.derivative(exponent, X)
    first = field.canonical(2 * rate + b)
    zeroth = field.canonical(field.derivative(rate + b, X) + rate * (rate + b) - field.derivative(c, Y) + a * c)
    if field.involves(first, Y):
        if not field.involves(ratio := field.canonical(-field.derivative(zeroth, Y) / field.derivative(first, Y)), Y):
            factor *= exp(field, integrate(field, ratio, X))
            if (integral := total_integral(field, field.canonical(factor * (variable(jet(2)) - value)))) is not None:
                yield _reduced_by(problem, integral, "with an integrating factor in {x} and {y}, ")
    elif not field.involves(zeroth, Y) and a:
        u, rest = integrate_partly(field, factor, Y)
        u += integral_left(field, rest, Y) if rest and not field.involves(rest, X) else 0
        speed, weight = field.total_derivative(u), field.derivative(first, X) - zeroth
        side = field.substitute(field.total_derivative(speed), {jet(2): value}) - first * speed - weight * u
        if field.order(side := field.canonical(side)) < 0:
            f = variable(jet(2)) - first * variable(Z) - weight * variable(Y) - side
            yield [
                Subproblem(
                    Step("{u} = {value} makes it linear", {"value": u}, f, new_unknown=True),
                    through(field, variable(X), u),
                )
            ]


def polynomial_integral(problem: Equation) -> Iterator[Outcome]:
    """Look for first integrals that are polynomials, or that have the denominators of the equation."""
    field, seen = problem.field, []
    for degree, poles_ in _ANSATZ:
        found = first_integrals(field, problem.f, degree, poles_)
        if len(found) == problem.order == 2:
            constants = [field.new_constant() for _ in found]
            equations = tuple(
                field.substitute(value, {Z: variable("t0_")}, True) - c for value, c in zip(found, constants)
            )
            told = Step("{first} and {second} are first integrals", {"first": found[0], "second": found[1]})
            yield [
                eliminated(
                    field,
                    Answer(equations, tuple(c.single_name() for c in constants), ("t0_",), steps=(told,)),
                )
            ]
        for value in found[:2]:
            if value not in seen:
                seen.append(value)
                yield _reduced_by(problem, value)
