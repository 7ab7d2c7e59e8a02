"""
First integrals of y' = f(x, y) beyond rational ones, after Chèze and Combot (arXiv:1710.08225).

Each class has a rational function F that the flow carries along in a known way. With y1 the derivative of a solution by
its initial value, and N and S the derivative of log y1 and the Schwarzian by the same, these are constant on a
solution:

- F y1, if F is an integrating factor;
- F y1 + N, if F is the derivative by y of the logarithm of one (Liouvillian, and Darbouxian of any index);
- F y1^2 - S/2, if a quotient of two solutions of u_yy = F u is a first integral (Riccati).

For F = P/Q that is a linear condition on P, Q and a multiple R of Q, along one series modulo a prime. An empty kernel
proves that there is no F of that degree. Otherwise F is lifted, and its differential equation is checked exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import accumulate, islice
from math import prod
from typing import NamedTuple

from ..algebra.gcd import primitive
from ..algebra.modular import SPARE_TERMS, Reduction, reductions, series_relations
from ..algebra.names import X, Y
from ..algebra.reconstruction import reconstructions
from ..algebra.series import evaluate
from ..algebra.tower import Tower, TowerElement, number, tower_of, variable, without_variables
from ..algebra.types import Polynomial
from ..functions import exp
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import vanishes
from ..functions.view import View
from ..integration.forms import integrate_form
from ..linear.basis import fundamental_system
from ..runtime.budget import OutOfWork, spend
from ..runtime.errors import Pole, UndecidedError
from ..runtime.progress import step
from .hidden_variable import first_integral_by
from .vector_field import leaf, monomials

CLASSES = ("Darbouxian", "Liouvillian", "Riccati")
# The degrees that are tried on the way to the bound; the work grows with the sixth power.
_LADDER = (3, 6, 10, 16, 20, 25, 30, 40)
# The same for the degree in x alone, in Abel's equations.
_ABEL_LADDER = (4, 10, 18)

Column = tuple[int, int, int]


class Integral(NamedTuple):
    """A first integral in a differential field, with its class and, where it has one, its integrating factor."""

    kind: str
    value: TowerElement
    factor: TowerElement | None


class _Flow:
    """The series of x, y and the weights of P, Q and R along the solution through a random point."""

    def __init__(self, derivatives_: Sequence[TowerElement], reduction: Reduction, terms: int) -> None:
        """
        The derivatives are those of f by y, up to the third; a fifth entry is a known factor of the denominator of F.
        """
        ring, self.terms, self.prime = reduction.ring, terms, reduction.prime
        spend(terms * terms + 8000)
        parts = [[reduction.terms(part, X, Y) for part in (f.cleared(), f.below())] for f in derivatives_]
        x0, y0 = (ring.base_ring()(reduction.draw()) for _ in range(2))
        self.x, self.y = leaf(parts[0][1], parts[0][0], x0, y0, ring, terms)

        def value(k: int) -> Polynomial:
            top, bottom = (
                evaluate({key: ring(a) for key, a in part.items()}, [self.x, self.y], terms) for part in parts[k]
            )
            if not bottom[0]:
                raise Pole("the point is a pole of the equation")
            return top._mul_trunc_(bottom.inverse_series_trunc(terms), terms)

        # y1 = exp(integral(f_y)), by Newton's method on the logarithm.
        exponent, y1, known = value(1).integral(), ring.one(), 1
        while known < terms:
            known = min(2 * known, terms)
            logarithm = y1.derivative()._mul_trunc_(y1.inverse_series_trunc(known), known).integral()
            y1 = y1._mul_trunc_(1 + exponent - logarithm, known)
        square = y1._mul_trunc_(y1, terms)
        self.weights = [
            (y1, -ring.one()),
            (y1, value(2)._mul_trunc_(y1, terms).integral(), ring.one()),
            (square, -value(3)._mul_trunc_(square, terms).integral() / 2, ring.one()),
        ]

        if len(parts) > 4:
            self.weights = [(first, *(a._mul_trunc_(value(4), terms) for a in rest)) for first, *rest in self.weights]

    def columns(self, kind: int, keys: Sequence[tuple[int, int]]) -> list[Column]:
        """Return the unknowns of a row, for polynomials with these exponents."""
        return [(w, i, j) for i, j in keys for w in range(len(self.weights[kind]))]

    def kernel(self, kind: int, columns: Sequence[Column]) -> list[list[int]]:
        """Return the relations among the weights times monomials."""
        return series_relations(
            [*self.weights[kind], self.x, self.y],
            [(*(int(k == w) for k in range(len(self.weights[kind]))), i, j) for w, i, j in columns],
        )


def rational_invariant(slope: TowerElement, bound: int) -> tuple[str, TowerElement] | None:
    """Return the class and the F of the first row that has one. None proves that none has a degree up to the bound."""
    slope = slope.trimmed(X, Y)
    derivatives_ = list(accumulate(range(3), lambda f, _: f.derivative(Y), initial=slope))
    constants = tower_of(without_variables(slope.field, X, Y))

    for degree in (*(d for d in _LADDER if d < bound), bound):
        step("testing a series modulo a prime for first integrals of degree up to %d", degree)
        keys = monomials(degree)
        flow = _Flow(derivatives_, next(reductions(constants)), 3 * len(keys) + SPARE_TERMS)
        kernel = cache(lambda kind: flow.kernel(kind, flow.columns(kind, keys)))
        for kind, name in enumerate(CLASSES):
            columns = flow.columns(kind, keys)
            # The columns of the first row are among those of the second.
            for vector in kernel(kind)[:1] if kind or kernel(1) else ():
                support = [column for column, a in zip(columns, vector) if a]
                if not any(w == 1 for w, _, _ in support) and kind:
                    # Without Q, the relation belongs to an earlier row, or says that y1^2 is rational.
                    continue
                try:
                    return name, _lifted(derivatives_, constants, kind, support)
                except UndecidedError as error:
                    # A rational y1 of a higher degree gives such relations; the first row will then have it.
                    if isinstance(error, OutOfWork) or degree == bound:
                        raise
    return None


def abel_invariant(slope: TowerElement, is_thorough: bool = True) -> TowerElement | None:
    """Look for the F of a Riccati first integral in the shape that it has for the classes AIL and AIR."""
    slope = slope.trimmed(X, Y)
    pole = primitive(slope.below(), Y) if slope.below().involves(Y) else slope.field.one()
    derivatives_ = [*accumulate(range(3), lambda f, _: f.derivative(Y), initial=slope), pole**2]
    constants = tower_of(without_variables(slope.field, X, Y))
    for degree in _ABEL_LADDER if is_thorough else _ABEL_LADDER[:-1]:
        # F is a quartic in y over the squares of a cubic and of the pole.
        columns = [(w, i, j) for i in range(degree + 1) for j in range(7) for w in range(3) if w or j < 5]
        flow = _Flow(derivatives_, next(reductions(constants)), len(columns) + SPARE_TERMS)
        for vector in flow.kernel(2, columns)[:1]:
            support = [column for column, a in zip(columns, vector) if a]
            return _lifted(derivatives_, constants, 2, support) if any(w == 1 for w, _, _ in support) else None
    return None


def _lifted(derivatives_: list[TowerElement], constants: Tower, kind: int, support: list[Column]) -> TowerElement:
    # R is a multiple of Q that depends on the point, so it is left out of what is lifted.
    kept = [index for index, (w, _, _) in enumerate(support) if w < 2]
    unit = max(index for index in kept if support[index][0] == 1)

    def sample(reduction: Reduction) -> list[int] | None:
        with suppress(Pole):
            for vector in _Flow(derivatives_, reduction, len(support) + SPARE_TERMS).kernel(kind, support)[:1]:
                lead = max(i for i in kept if support[i][0] == 0) if not kind else unit
                scales = [pow(vector[lead if support[i][0] == 0 else unit], -1, reduction.prime) for i in kept]
                return [vector[i] * scale % reduction.prime for i, scale in zip(kept, scales)]
        return None

    f, f_y, f_yy, f_yyy, *known = derivatives_
    for values in islice(reconstructions(constants, sample), 2) if not constants.relations else ():
        parts = [{tuple(support[i][1:]): a for i, a in zip(kept, values) if support[i][0] == w} for w in (0, 1)]
        F = f.field.from_terms(parts[0], X, Y) / prod(known, start=f.field.from_terms(parts[1], X, Y))
        if not F.derivative(X) + f * F.derivative(Y) + (F * f_y, F * f_y + f_yy, 2 * F * f_y - f_yyy / 2)[kind]:
            return F
    raise UndecidedError("a series modulo a prime suggested a first integral, but it was not lifted")


def first_integral(field: DifferentialField, slope: TowerElement, bound: int) -> Integral | None:
    """
    Return a first integral of an equation without a rational one up to the bound.

    None proves that F has a higher degree.
    """
    if (found := rational_invariant(slope, bound)) is None:
        return None
    kind, F = found
    if kind == "Riccati":
        return Integral(kind, _quotient_of_solutions(field, slope, F), None)
    factor = F
    if kind == "Liouvillian":
        factor = exp(field, integrate_form(field, {Y: F, X: -slope * F - slope.derivative(Y)}))
        kind = "Darbouxian" if all(field.degree(g) for g in field.functions(factor)) else kind
    return Integral(kind, first_integral_by(field, slope, factor), factor)


def _quotient_of_solutions(field: DifferentialField, slope: TowerElement, F: TowerElement) -> TowerElement:
    """
    Solve u_yy = F u with x as a parameter.

    The functions found have constant indices, and so fit for all x together.
    """
    parameter = field.new_constant()
    r = F.substitute({X: parameter, Y: variable(X)}).trimmed(X)
    basis = fundamental_system(View(field), [-r, number(0), number(1)])
    if basis is not None:
        value = field.substitute(
            basis.functions[0] / basis.functions[1], {X: variable(Y), parameter.single_name(): variable(X)}
        )
        if vanishes(field, field.along(value, {X: number(1), Y: slope})):
            return value
    raise UndecidedError("there is a Riccati first integral, but its linear equation was not solved in closed form")
