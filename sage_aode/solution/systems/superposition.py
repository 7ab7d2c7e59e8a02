"""
The checks of a sum of modes in a linear system.

The equations are linear, so each mode is substituted on its own, and what is left must add up to the forcing. The modes
of a :class:`.RootSum` are substituted once, modulo their polynomial. What is switched on at a point must also meet the
jump conditions there, so that the equations hold for distributions.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...algebra.factorization import remainder
from ...algebra.names import ROOT, X, index_and_order
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball
from ...functions import switches_in
from ...functions.field import DifferentialField
from ...functions.polynomial_roots import vanishes
from ...functions.values import BITS, Point
from ...local.expansion import Germ, NotAnalytic
from ...runtime.errors import UndecidedError
from ..checks.conditions import Values
from ..problem import Condition, End, Place, Problem
from .answer import Mode, RootSum, SystemAnswer
from .forcing import Onset, forcing_of, jump_conditions, sign_of_constant
from .roots import balls_of, roots_of, trace
from .rows import FREE, Row, Vector, proved_rank
from .structure import orders_of

# The precisions at which the independence of the modes is tried, and the places for x.
_PRECISIONS = (BITS, 8 * BITS)
_PLACES = (0.4, 1.45, -0.55)


def derivative_of(field: DifferentialField, term: Mode | RootSum, index: int, order: int) -> TowerElement:
    """Return a derivative of one unknown in a mode, without its weight; in a sum over roots, its amplitude."""
    f = term.values[index] if isinstance(term, Mode) else term.amplitudes[index]
    for _ in range(order):
        slope = field.derivative(f, X)
        f = slope if isinstance(term, Mode) else slope + variable(ROOT) * f
    return f


def _applied(field: DifferentialField, row: Row, term: Mode | RootSum) -> TowerElement:
    """Substitute into an equation without its free term."""
    total = number(0)
    for name, coefficient in row.items():
        if name != FREE:
            f = derivative_of(field, term, *index_and_order(name))
            if f:
                total += coefficient * f
    return total


def _is_same_start(field: DifferentialField, first: TowerElement | None, second: TowerElement | None) -> bool:
    if first is None or second is None:
        return first is second
    return vanishes(field, first - second)


def starting_at(field: DifferentialField, answer: SystemAnswer, start: TowerElement | None) -> SystemAnswer:
    """Return the part of a superposition that is switched on at a point, as if it always were on."""
    modes = [mode._replace(start=None) for mode in answer.modes if _is_same_start(field, mode.start, start)]
    sums = [term._replace(is_switched=False) for term in answer.root_sums if _is_same_start(field, term.start, start)]
    return answer._replace(modes=tuple(modes), root_sums=tuple(sums))


def distinct(field: DifferentialField, points: Sequence[TowerElement]) -> list[TowerElement]:
    """Return one of the points that are shown to be the same."""
    found: list[TowerElement] = []
    for point in dict.fromkeys(points):
        if not any(vanishes(field, point - other) for other in found):
            found.append(point)
    return found


def solves(field: DifferentialField, rows: Sequence[Row], answer: SystemAnswer) -> bool:
    """
    Try to prove that a superposition solves linear equations.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X
        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.reading.system import read_system
        sage: from sage_aode.solution.systems.answer import Mode, SystemAnswer
        sage: from sage_aode.solution.systems.linear_form import linear_rows
        sage: from sage_aode.solution.systems.superposition import solves
        sage: problem, t = read_system("x' = y, y' = 2"), variable(X)
        sage: answers = [SystemAnswer(modes=(Mode((t^2, 2*t), number(k)),)) for k in (1, 3)]
        sage: [solves(problem.field, linear_rows(problem), answer) for answer in answers]
        [True, False]
    """
    if any(field.depends(name, X) for name in switches_in(field, *answer.elements())):
        return False
    forcing = forcing_of(field, rows)
    if not _solves_with(field, rows, forcing.terms, starting_at(field, answer, None)):
        return False
    # Points that are written differently may be the same, and a mode may start where nothing is switched.
    for point in distinct(field, [*answer.starts, *(onset.point for onset in forcing.onsets)]):
        terms = impulses = (number(0),) * len(rows)
        for onset in forcing.onsets:
            if _is_same_start(field, onset.point, point):
                terms = tuple(a + b for a, b in zip(terms, onset.terms))
                impulses = tuple(a + b for a, b in zip(impulses, onset.impulses))
        part = starting_at(field, answer, point)
        conditions = jump_conditions(field, rows, Onset(point, terms, impulses))
        if not _solves_with(field, rows, terms, part) or not meets(field, conditions, part):
            return False
    return True


def _solves_with(field: DifferentialField, rows: Sequence[Row], free_terms: Vector, answer: SystemAnswer) -> bool:
    if not all(field.is_constant(mode.weight) for mode in answer.modes):
        return False
    for row, total in zip(rows, free_terms):
        for mode in answer.modes:
            residual = _applied(field, row, mode)
            if residual and not vanishes(field, residual):
                total += mode.weight * residual
        if not vanishes(field, total):
            return False
        for term in answer.root_sums:
            residual = field.reduced(_applied(field, row, term)).cleared()
            if residual and not vanishes(field, remainder(residual, term.polynomial.cleared(), ROOT)):
                return False
    return True


class ModeValues:
    """
    The exact values of a superposition and of its derivatives. Where one is not found, that is undecided.

    At a point where a mode is switched on, the value is that just before. If a parameter leaves open which of the two
    points comes first, the switch is taken to come later, and the difference is noted as ``assumed`` not negative.
    """

    def __init__(self, field: DifferentialField, answer: SystemAnswer) -> None:
        self.field = field
        self.answer = answer
        self.assumed: list[TowerElement] = []
        self._germs: dict[TowerElement, Germ] = {}

    def of_condition(self, condition: Condition) -> TowerElement:
        """Return the left side of a condition."""
        total = number(0)
        for weight, order, place, index in condition.terms:
            total += weight * self.derivative(index, order, place)
        return self.field.reduced(total)

    def derivative(self, index: int, order: int, place: Place) -> TowerElement:
        """Return the value of a derivative of an unknown."""
        field = self.field
        total = number(0)
        for term in self.answer.root_sums:
            if not self.is_on(term.start, place):
                continue
            if term.weights or isinstance(place, End) or not vanishes(field, place - term.origin):
                raise UndecidedError("a sum over the roots of a polynomial has an exact value at its origin only")
            total += trace(field, term.polynomial, derivative_of(field, term, index, order).substitute({X: place}))
        modes = [mode for mode in self.answer.modes if mode.values[index] and self.is_on(mode.start, place)]
        if isinstance(place, End):
            # The modes need not have limits one by one.
            function = sum((mode.weight * mode.values[index] for mode in modes), number(0))
            return Values(field, field.reduced(function)).derivative(order, place)
        for mode in modes:
            total += mode.weight * self.value(derivative_of(field, mode, index, order), place)
        return total

    def value(self, f: TowerElement, point: TowerElement) -> TowerElement:
        """Return the value of a function at a point, on the principal branches."""
        if self.field.is_constant(f):
            return f
        germ = self._germs.setdefault(point, Germ(self.field, {X: [point, number(1)]}))
        try:
            return germ.value(germ.with_finite_tangents(self.field.reduced(f)))
        except NotAnalytic:
            return Values(self.field, f).derivative(0, point)

    def is_on(self, start: TowerElement | None, place: Place) -> bool:
        """Tell whether a mode with this start has been switched on before a place."""
        if start is None or isinstance(place, End):
            return start is None or place is End.RIGHT
        sign = sign_of_constant(self.field, start - place)
        if sign is None and start - place not in self.assumed:
            self.assumed.append(start - place)
        return sign == -1


def meets(field: DifferentialField, conditions: Sequence[Condition], answer: SystemAnswer) -> bool:
    """Try to prove that a superposition meets some conditions."""
    values = ModeValues(field, answer)
    return all(vanishes(field, values.of_condition(condition) - condition.value) for condition in conditions)


def assumptions(problem: Problem, answer: SystemAnswer) -> list[TowerElement]:
    """Return what must not be negative, so that each switch comes no earlier than the conditions."""
    values = ModeValues(problem.field, answer)
    for start in distinct(problem.field, answer.starts):
        for condition in problem.conditions:
            for term in condition.terms:
                values.is_on(start, term.place)
    return values.assumed


def weighted_balls(
    point: Point, answer: SystemAnswer, jets: Sequence[tuple[int, int]], roots: Sequence[Sequence[Ball]]
) -> list[tuple[TowerElement, list[Ball]]]:
    """Return each mode as its weight and the values of some derivatives, given balls for the roots of each sum."""
    field = point.field
    found = []
    for mode in answer.modes:
        found.append((mode.weight, [point(derivative_of(field, mode, *jet)) for jet in jets]))
    for term, balls in zip(answer.root_sums, roots):
        amplitudes = [derivative_of(field, term, *jet) for jet in jets]
        # The coefficients are evaluated once for all roots.
        ring = point.balls["z"]
        polynomials = [ring([point(f.coefficient(ROOT, k)) for k in range(f.degree(ROOT) + 1)]) for f in amplitudes]
        elapsed = point.value(X) - point(term.origin)
        vectors = []
        for root, z in zip(roots_of(field, term.polynomial), balls):
            values = [p(z) * (z * elapsed).exp() for p in polynomials]
            if not root.is_pair:
                vectors.append(values)
                continue
            others = [p(z.conjugate()) * (z.conjugate() * elapsed).exp() for p in polynomials]
            if not term.weights:
                vectors += [values, others]
                continue
            vectors.append([(a + b) / 2 for a, b in zip(values, others)])
            vectors.append([(a - b) / point.balls(0, 2) for a, b in zip(values, others)])
        found += zip(term.weights or [number(1)] * len(vectors), vectors)
    return found


def root_balls(point: Point, answer: SystemAnswer) -> list[list[Ball]]:
    """Return balls for the roots of each sum."""
    field = point.field
    return [balls_of(point, term.polynomial, roots_of(field, term.polynomial)) for term in answer.root_sums]


def has_rank(problem: Problem, answer: SystemAnswer, rank: int) -> bool:
    """Try to prove that the constants of a superposition span so many solutions: a Wronskian is not zero at a point."""
    field = problem.field
    if rank == 0:
        return True
    answer = starting_at(field, answer, None)
    jets = [(index, k) for index, order in enumerate(orders_of(problem)) for k in range(max(order, 1))]
    for bits in _PRECISIONS:
        for seed, place in enumerate(_PLACES):
            point = Point(field, {X: complex(place, 1 / bits)}, seed, tilted=True, bits=bits)
            columns: dict[str, list[Ball]] = {}
            for weight, vector in weighted_balls(point, answer, jets, root_balls(point, answer)):
                for name in weight.names().intersection(answer.constants):
                    scale = point(weight.derivative(name))
                    column = columns.get(name, [point.balls.zero()] * len(jets))
                    columns[name] = [a + scale * b for a, b in zip(column, vector)]
            if proved_rank(columns.values()) >= rank:
                return True
    return False
