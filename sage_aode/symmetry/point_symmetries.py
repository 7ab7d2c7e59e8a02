"""
Point symmetries and first integrals of an equation of any order, by an ansatz.

Both solve linear partial differential equations. They are sought as polynomials, over a product of the denominators of
the equation, so an empty list proves nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, combinations, product
from math import prod

from ..algebra.matrices import determinant
from ..algebra.monomials import box
from ..algebra.names import X, Y, jet, jets
from ..algebra.tower import TowerElement, number, variable
from ..functions import TAN, factorization
from ..functions.ansatz import Unknown, algebraic_monomials, solve_ansatz
from ..functions.field import DifferentialField
from ..functions.values import is_nonzero

# A linear form in the partial derivatives of a polynomial.
Form = dict[tuple[str, ...], TowerElement]
Symmetry = tuple[TowerElement, TowerElement]

_MAX_MONOMIALS = 1200
_MAX_FOUND = 12


class _Flow:
    """The total derivative on an equation, of functions and of linear forms in a polynomial in ``names``."""

    def __init__(self, field: DifferentialField, f: TowerElement, most: int) -> None:
        self.field, self.f, self.order = field, f, field.order(f)
        self.top = jet(self.order)
        functions = [g for g in field.functions(f) if not field.degree(g) and field.order(variable(g)) <= most]
        self.names = [X, *jets(most), *functions]
        self.rates = {X: number(1), **{jet(k): variable(jet(k + 1)) for k in range(self.order)}}
        self.speeds = {name: field.along(variable(name), self.rates) for name in self.names}
        self.algebraic = algebraic_monomials(field, [g for g in field.functions(f) if field.order(variable(g)) <= most])

    def derivative(self, form: Form) -> Form:
        found = {key: self.field.along(a, self.rates) for key, a in form.items()}
        for (key, a), (name, speed) in product(form.items(), self.speeds.items()):
            longer = tuple(sorted((*key, name)))
            found[longer] = found.get(longer, number(0)) + a * speed
        return found

    def on_equation(self, form: Form) -> Form:
        """Reduce by the equation, if that is a polynomial in its highest derivative."""
        lead, degree, found = self.f.leading_coefficient(self.top), self.f.degree(self.top), {}
        for key, a in form.items():
            a = self.field.reduced(a)
            while (k := a.degree(self.top)) >= degree > 0:
                a -= a.leading_coefficient(self.top) * variable(self.top) ** (k - degree) * self.f / lead
            found[key] = a
        return found

    def denominators(self) -> TowerElement:
        """Return the product of the factors of the leading coefficient in which the polynomial may have poles."""
        parts = factorization(self.f.leading_coefficient(self.top))[1]
        return prod(
            (
                p
                for p, _ in parts
                if not self.field.is_constant(p)
                and self.field.kernels(p, *self.rates)
                and set(self.field.kernels(p, *self.rates)) <= set(self.names)
            ),
            start=number(1),
        )

    def solutions(
        self, operators: Sequence[Callable[[Form], Form]], bottom: TowerElement, degrees: list[int], total: int
    ) -> list[list[TowerElement]]:
        """Return the tuples of polynomials over a denominator whose images add up to zero."""
        factors_, names = (
            [m / bottom for m in self.algebraic],
            [*self.names, *(n for n in jets(self.order) if n not in self.names)],
        )
        extra = [bottom.degree(name) for name in self.names]
        exponents = [
            (*e, *[0] * (len(names) - len(e)))
            for e in box([a + b for a, b in zip(degrees, extra)], total + bottom.top.degree())
        ]
        exponents = exponents[: _MAX_MONOMIALS // len(factors_) // len(operators)]
        unknowns = [Unknown(self.on_equation(operator({(): m})), exponents) for operator in operators for m in factors_]
        found = []
        for parts in solve_ansatz(self.field, unknowns, names, _MAX_FOUND):
            terms = [a * m for a, m in zip(parts, factors_ * len(operators))]
            found.append([sum(terms[k : k + len(factors_)], number(0)) for k in range(0, len(terms), len(factors_))])
        return found


def _combined(*pairs: tuple[Form, TowerElement]) -> Form:
    found: Form = {}
    for form, weight in pairs:
        for key, a in form.items() if weight else ():
            found[key] = found.get(key, number(0)) + a * weight
    return found


def point_symmetries(field: DifferentialField, f: TowerElement, degree: int, poles_: int = 0) -> list[Symmetry]:
    """Return independent pairs (xi, eta) whose numerators exceed their denominator by at most this degree."""
    flow = _Flow(field, f, 0)
    slopes = [field.derivative(f, name) for name in jets(flow.order)]

    def of_eta(form: Form) -> Form:
        return _combined(*zip(accumulate(slopes[1:], lambda a, _: flow.derivative(a), initial=form), slopes))

    def of_xi(form: Form) -> Form:
        # The coefficient of the k-th derivative is the derivative of the one before, less y^(k) D(xi).
        speed, terms = flow.derivative(form), [(form, field.derivative(f, X))]
        current: dict[tuple[str, ...], TowerElement] = {}
        for k, slope in enumerate(slopes[1:], 1):
            current = _combined((flow.derivative(current), number(1)), (speed, -variable(jet(k))))
            terms.append((current, slope))
        return _combined(*terms)

    degrees = [degree if name in (X, Y) else 1 + (field.kind(name) == TAN) for name in flow.names]
    return [
        (xi, eta)
        for xi, eta in flow.solutions(
            [of_xi, of_eta], flow.denominators() ** poles_, degrees, degree + len(degrees) - 2
        )
    ]


def commutator(field: DifferentialField, a: Symmetry, b: Symmetry) -> Symmetry:
    """Return the bracket of two vector fields."""
    xi, eta = (field.along(v, dict(zip((X, Y), a))) - field.along(u, dict(zip((X, Y), b))) for u, v in zip(a, b))
    return xi, eta


def first_integrals(field: DifferentialField, f: TowerElement, degree: int, poles_: int = 0) -> list[TowerElement]:
    """
    Return functionally independent first integrals, with numerators of this degree in x and y beyond the denominator.
    """
    flow = _Flow(field, f, field.order(f) - 1)
    degrees = [
        degree if name in (X, Y) else max(2, min(degree, 4) - 1) if name in flow.rates else 2 for name in flow.names
    ]
    found: list[TowerElement] = []
    for (value,) in flow.solutions([flow.derivative], flow.denominators() ** poles_, degrees, 2 * degree):
        if are_independent(field, [*found, value], jets(flow.order - 1)):
            found.append(value)
    return found


def are_independent(field: DifferentialField, values: Sequence[TowerElement], names: Sequence[str]) -> bool:
    """Try to prove that functions are independent in some variables, by a minor of their Jacobian."""
    rows = [[field.derivative(value, name) for name in names] for value in values]
    choices = combinations(range(len(names)), len(values))
    return any(is_nonzero(field, number(determinant([[row[k] for k in chosen] for row in rows]))) for chosen in choices)
