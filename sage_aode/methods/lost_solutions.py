"""
The solutions of a first-order equation that its general solution may leave out.

A first integral is constant along every solution on which it is regular and the separant is not zero. The others lie on
finitely many curves, and so does a member at an infinite constant. These are the candidates; each is tested.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from ..algebra.factorization import resultant
from ..algebra.names import PI, Y, Z
from ..algebra.size import size
from ..algebra.tower import TowerElement, variable
from ..functions import TAN, factorization, never_vanishes
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation, without_roots
from ..runtime.budget import budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, SolutionKind, Step, candidate
from ..solution.auxiliaries import eliminated, without
from ..solution.checks.substitution import solves
from .equation import Equation

SPECIAL = Step("the general solution or the separant is singular on this curve, which solves the equation")
_WORK = 200_000


def exceptional_curves(field: DifferentialField, answer: Answer) -> list[Answer]:
    """Return the candidates of a general solution with one constant."""
    found = []
    for index, f in enumerate(answer.equations):
        if not field.involves(f, *answer.constants):
            continue
        unknowns, others = (Y, *answer.auxiliaries), (*answer.equations[:index], *answer.equations[index + 1 :])
        loci = [f.below(), *limit_curves(field, f, answer.constants[0])]
        for name in field.functions(f):
            for unknown in unknowns:
                if field.depends(name, unknown):
                    loci.append(field.derivative(variable(name), unknown).below())
                    loci += [field.argument(name) - variable(PI) / 2] if field.kind(name) == TAN else []
        parts = dict.fromkeys(p for locus in dict.fromkeys(loci) for p, _ in factorization(locus)[1])
        found += [
            candidate(p, *others, auxiliaries=answer.auxiliaries)
            for p in parts
            if field.involves(p, *unknowns)
            and not field.involves(p, *answer.constants)
            and not never_vanishes(field, p)
        ]
    return found


def limit_curves(field: DifferentialField, f: TowerElement, constant: str) -> list[TowerElement]:
    """Return the member at an infinite constant, if the equation is a polynomial in that."""
    return [f.cleared().leading_coefficient(constant)] if field.kernels(f, constant) == [constant] else []


def singular_locus(problem: Equation, integral: TowerElement | None = None) -> list[Answer]:
    """
    Return candidates among which are the solutions that make the separant zero, or the equation not analytic.

    In degree 1, a first integral is constant on those solutions too, unless its integrating factor has a pole there.
    """
    field, f = problem.field, problem.f
    loci = [field.argument(g) for g in field.functions(f) if field.degree(g) and field.depends(g, Y, Z)]
    separant = field.derivative(f, Z).cleared()
    if integral is not None and problem.highest is not None:
        separant = field.reduced(field.derivative(integral, Y) / separant).below()
    loci.append(separant)
    found = []
    for locus in loci:
        for p, _ in factorization(locus)[1]:
            if field.involves(p, Z):
                p = resultant(without_roots(field, f, Z), without_roots(field, p, Z), Z)
            found += [candidate(q) for q, _ in factorization(p)[1] if field.order(q) == 0] if p else []
    return found


def plane_curves(field: DifferentialField, answer: Answer) -> list[TowerElement] | None:
    """Eliminate the auxiliary functions of a candidate; None means that this failed."""
    try:
        answer = eliminated(field, answer)
    except Pole:
        return []  # x or y is infinite there
    if not answer.auxiliaries:
        return [answer.equations[0].cleared()]
    name, (first, *rest) = (
        answer.auxiliaries[0],
        sorted((without_roots(field, f, *answer.auxiliaries) for f in answer.equations), key=size),
    )
    if all(field.kernels(f, name) in ([], [name]) for f in (first, *rest)) and first.involves(name):
        rest = [resultant(first, f, name) if f.involves(name) else f for f in rest]
        return plane_curves(field, candidate(*rest, auxiliaries=answer.auxiliaries[1:])) if all(rest) else None
    for name, (index, f) in product(answer.auxiliaries, enumerate(answer.equations)):
        if field.involves(f, name) and (values := Isolation(field, name, every=True)(f)) is not None:
            parts = []
            for value in values:
                with suppress(Pole):
                    parts.append(plane_curves(field, without(field, answer, name, index, value)))
            return None if any(part is None for part in parts) else [p for part in parts for p in part or ()]
    return None


def special_solutions(problem: Equation, answers: Sequence[Answer], every: bool = False) -> list[Answer]:
    """Return the explicit solutions among the candidates of a first-order problem that lies on the way to another."""
    field, found = problem.field, []
    with suppress(UndecidedError), budget(_WORK):
        waiting = [a for a in answers if a.kind == SolutionKind.CANDIDATE] + singular_locus(problem)
        waiting += [c for a in answers if a.kind == SolutionKind.GENERAL for c in exceptional_curves(field, a)]
        for curve in dict.fromkeys(p for a in waiting for p in plane_curves(field, a) or ()):
            with suppress(Pole):
                for value in Isolation(field, Y, every=every)(curve) or ():
                    answer = Answer((variable(Y) - value,), kind=SolutionKind.PARTICULAR, steps=(SPECIAL,))
                    if answer not in found and solves(field, problem.f, answer):
                        found.append(answer)
    return found
