"""Equations of order 2 or more with a point symmetry: in its canonical coordinates, the unknown is missing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations
from math import prod

from ..algebra.names import NEW, RUN, X, Y, Z, jet
from ..algebra.size import size
from ..algebra.tower import TowerElement, number, variable
from ..functions import factorization
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation
from ..integration.integral import integral_left, integrate_partly
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, SolutionKind, Step
from ..solution.auxiliaries import eliminated
from ..solution.forms.shapes import exponentiated
from ..symmetry.point_symmetries import Symmetry, commutator, point_symmetries
from .changes import through
from .equation import Equation, Outcome, Subproblem

# The degrees of the ansatz for a symmetry, and the powers of its denominator.
_ANSATZ = ((1, 0), (3, 0), (3, 1), (5, 2))
_MAX_TRIED = 4


def point_symmetry(problem: Equation) -> Iterator[Outcome]:
    """Reduce by a commutator first: the symmetries that normalize it then pass to the reduced equation."""
    field, seen = problem.field, []
    for degree, poles_ in _ANSATZ:
        found = point_symmetries(field, problem.f, degree, poles_)
        brackets = (
            [s for a, b in combinations(found[:4], 2) if any(s := commutator(field, a, b))] if len(found) < 4 else []
        )
        for xi, eta in [*sorted(brackets, key=_size), *sorted(found, key=_size)][:_MAX_TRIED]:
            unit = (xi or eta).top.lc()
            if (xi / unit, eta / unit) not in seen:
                seen.append((xi / unit, eta / unit))
                yield _reduction(problem, xi / unit, eta / unit)


def _size(symmetry: Symmetry) -> float:
    return sum(size(part) for part in symmetry if part) + 5 * all(symmetry)


def _reduction(problem: Equation, xi: TowerElement, eta: TowerElement) -> Outcome:
    field, data = problem.field, {"xi": xi, "eta": eta}
    if not (xi and eta):
        return _in_coordinates(problem, xi, eta, variable(Y if xi else X))

    def back(answer: Answer) -> Outcome:
        if answer.kind != SolutionKind.GENERAL or (answer := eliminated(field, answer)).auxiliaries:
            return []
        f = exponentiated(field, answer.equations[0], answer) or answer.equations[0]
        invariants = Isolation(field, answer.constants[0])(f)
        return _in_coordinates(problem, xi, eta, invariants[0]) if invariants else []

    return [
        Subproblem(
            Step(
                "the orbits of the symmetry ({xi}, {eta}) solve",
                data,
                xi * variable(Z) - eta,
                new_variable=True,
                new_unknown=True,
            ),
            back,
        )
    ]


def _in_coordinates(problem: Equation, xi: TowerElement, eta: TowerElement, r: TowerElement) -> Outcome:
    """Pass to the invariant r, and to the s that the symmetry translates. One of x and y runs along the orbits."""
    field, x, run = problem.field, variable(X), variable(RUN)
    for moving, solved, speed in ((X, Y, xi), (Y, X, eta)):
        if not speed or not (values := Isolation(field, solved)(r - variable(NEW))):
            continue
        old = {moving: run, solved: field.substitute(values[0], {moving: run, NEW: x}, True)}
        speed = field.substitute(speed, old)
        s, rest = integrate_partly(field, 1 / speed, RUN)
        if rest and field.involves(rest, X):
            continue
        s += integral_left(field, rest, RUN) if rest else 0
        rates = {X: number(1), RUN: speed * (variable(Z) - field.derivative(s, X))}
        rates.update({jet(k): variable(jet(k + 1)) for k in range(1, problem.order)})
        scale = field.along(old[X], rates)
        for k in range(problem.order):
            old[jet(k + 1)] = field.reduced(field.along(old[jet(k)], rates) / scale)
        parts = factorization(field.substitute(problem.f, old).cleared())[1]
        f = prod((p for p, _ in parts if field.order(p) == problem.order), start=number(1))
        f = _at_some_point(field, f) if field.involves(f, RUN) else f
        s = field.substitute(s, {RUN: variable(moving), X: r})
        told = Step(
            "the symmetry ({xi}, {eta}) has the coordinates {t} = {r} and {u} = {s}",
            {"xi": xi, "eta": eta, "r": r, "s": s},
            f,
            new_variable=True,
            new_unknown=True,
        )
        return [Subproblem(told, through(field, r, s))]
    return []


def _at_some_point(field: DifferentialField, f: TowerElement) -> TowerElement:
    """The equation is the same all along an orbit, though its radicals may hide that."""
    for value in (1, 0, 2):
        with suppress(Pole):
            if field.order(found := field.substitute(f, {RUN: number(value)})) == field.order(f):
                return found
    raise UndecidedError("the reduced equation was not found")
