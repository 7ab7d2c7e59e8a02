"""First-order equations of degree 1 with an integrating factor, or a first integral, that a search finds."""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.gcd import lowest_terms
from ..algebra.names import S, T, X, Y, Z
from ..algebra.tower import TowerElement
from ..functions import factorization
from ..planar.darboux import darboux_factor, exact_factor, inverse_factors
from ..planar.first_integral import rational_first_integral
from ..planar.hidden_variable import first_integral_by
from ..planar.liouvillian import first_integral
from ..solution.answer import candidate
from .equation import Equation, Outcome


def by_factor(problem: Equation, found: tuple[TowerElement, str] | None) -> Iterator[Outcome]:
    """Integrate, given a factor of dy - slope dx and the variable to start with."""
    field, slope = problem.field, problem.highest
    if found is not None and slope is not None:
        factor, first = found
        integral = first_integral_by(field, slope, factor, first)
        shown = field.reduced(factor / slope.below())
        text = "it is exact" if field.is_constant(shown) else "{factor} is an integrating factor"
        yield [
            problem.level(integral, text, factor=shown),
            *(candidate(p) for p, _ in factorization(shown)[1] if field.involves(p, Y)),
        ]


def exact_differential(problem: Equation) -> Iterator[Outcome]:
    """Integrate an equation that is exact as it stands."""
    assert problem.highest is not None
    field, typed = problem.field, problem.typed
    found = exact_factor(field, problem.highest)
    if found is None and typed is not problem.f and not field.involves(q := field.derivative(typed, Z), Z):
        is_exact = not field.reduced(field.derivative(q, X) + field.derivative(q * problem.highest, Y))
        found = (q, Y) if is_exact and q else None
    return by_factor(problem, found)


def darboux(problem: Equation) -> Iterator[Outcome]:
    """Look for a product of powers of evident invariant curves, and of a function of one variable."""
    assert problem.highest is not None
    return by_factor(problem, darboux_factor(problem.field, problem.highest))


def polynomial_factor(problem: Equation) -> Iterator[Outcome]:
    """Look for a reciprocal of an integrating factor that is a polynomial; the quotient of two is a first integral."""
    assert problem.highest is not None
    found = inverse_factors(problem.field, problem.highest)
    if len(found) == 2 and problem.field.involves(quotient := problem.field.reduced(found[1] / found[0]), Y):
        yield [problem.level(quotient, "{value} is a first integral", value=quotient)]
    yield from by_factor(problem, (problem.highest.below() / found[0], Y) if found else None)


def rational_integral(problem: Equation) -> Iterator[Outcome]:
    """Look for a rational first integral up to the bound."""
    assert problem.highest is not None
    slope = problem.view.lift(problem.highest, X, Y)
    p, q = (part.rename({X: S, Y: T}) for part in lowest_terms(slope, X, Y))
    if (found := rational_first_integral(q, p, problem.limits.degree_bound)) is not None:
        value = problem.view.lower(found.rename({S: X, T: Y}))
        yield [problem.level(value, "{value} is a first integral", value=value)]


def transcendental_integral(problem: Equation) -> Iterator[Outcome]:
    """
    Look for a Darbouxian, Liouvillian or Riccati first integral, up to twice the bound; less far in a nested problem.
    """
    assert problem.highest is not None
    bound = problem.limits.degree_bound * 2 * (1 if len(problem.history) > 1 else 3 - problem.detours) // 3
    if (found := first_integral(problem.field, problem.highest, bound)) is not None:
        text = f"there is a {found.kind} first integral" + (
            "" if found.factor is None else ", with the integrating factor {factor}"
        )
        yield [problem.level(found.value, text, factor=found.factor or 1)]
