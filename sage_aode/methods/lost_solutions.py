"""
The solutions of a first-order equation that its general solution may leave out.

A first integral is constant along every solution on which it is regular and the separant is not zero. The others lie on
finitely many curves, and so does a member at an infinite constant. These are the candidates; each is tested.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..algebra.factorization import resultant
from ..algebra.names import PI, Role, Y, Z, numbered
from ..algebra.size import size
from ..algebra.tower import TowerElement, variable
from ..functions import EXP, TAN, factorization, never_vanishes
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation, without_roots
from ..runtime.budget import budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, SolutionKind, Step, candidate, constants_in
from ..solution.auxiliaries import eliminated, without
from ..solution.checks.substitution import solves
from .equation import OTHER_PERIODS, Equation

SPECIAL = Step("the general solution or the separant is singular on this curve, which solves the equation")
# The work for the special solutions of an equation on the way to another: a small part of what the search has.
_WORK = 200_000


def exceptional_curves(field: DifferentialField, answer: Answer) -> list[Answer]:
    """
    Return the candidates of a general solution with one constant: where it is singular, and its limit.

    EXAMPLES::

        sage: from sage_aode.examples import equation_from, show
        sage: from sage_aode.methods.lost_solutions import exceptional_curves
        sage: from sage_aode.methods.search import search
        sage: equation = equation_from("y' = y*(1 - y)")
        sage: show(equation, exceptional_curves(equation.field, search(equation).answers[0]))
        candidate: y = 0
        candidate: y = 1
    """
    unknowns = (Y, *answer.auxiliaries)
    found = []
    for index, f in enumerate(answer.equations):
        if not field.involves(f, *answer.constants):
            continue
        other_equations = answer.equations[:index] + answer.equations[index + 1 :]
        loci = [f.below(), *limit_curves(field, f, answer.constants[0]), *_poles_of_functions(field, f, unknowns)]
        right_angles = _infinite_tangents(field, f, unknowns)
        for curve in _distinct_factors([*loci, *right_angles]):
            if not field.involves(curve, *unknowns) or field.involves(curve, *answer.constants):
                continue
            if not never_vanishes(field, curve):
                gaps = (OTHER_PERIODS,) if curve in _distinct_factors(right_angles) else ()
                found.append(candidate(curve, *other_equations, auxiliaries=answer.auxiliaries)._replace(gaps=gaps))
    return found


def limit_curves(field: DifferentialField, f: TowerElement, constant: str) -> list[TowerElement]:
    """Return the member at an infinite constant, if the equation is a polynomial in that."""
    if field.kernels(f, constant) != [constant]:
        return []
    return [f.cleared().leading_coefficient(constant)]


def _poles_of_functions(field: DifferentialField, f: TowerElement, unknowns: Sequence[str]) -> list[TowerElement]:
    """Return elements that vanish where a function in f, or its derivative by an unknown, is infinite."""
    loci = []
    for function in field.functions(f):
        for unknown in unknowns:
            if not field.depends(function, unknown):
                continue
            loci.append(field.derivative(variable(function), unknown).below())
    return loci


def _infinite_tangents(field: DifferentialField, f: TowerElement, unknowns: Sequence[str]) -> list[TowerElement]:
    """Return u - pi/2 for each tan(u) at whose pole f may be singular. No denominator shows that."""
    functions = [g for g in field.functions(f) if field.depends(g, *unknowns) and field.kind(g) != TAN]
    parts = [field.argument(g) for g in functions]
    for unknown in unknowns:
        parts += [field.derivative(variable(g), unknown) for g in functions]
    tangents = []
    for part in parts:
        # A zero of an argument is as singular as a pole.
        tangents += [t for t in part.names() if part.degree(t) != part.below().degree(t)]
    tangents += [t for t in f.names() if not _is_regular_level(field, f, t)]
    angles = [field.argument(t) for t in field.by_age(set(tangents)) if field.kind(t) == TAN]
    return [angle - variable(PI) / 2 for angle in angles if field.involves(angle, *unknowns)]


def _is_regular_level(field: DifferentialField, f: TowerElement, name: str) -> bool:
    """Tell whether f is finite at an infinite value of a name, and still holds all its constants there."""
    degree = f.below().degree(name)
    if f.degree(name) != degree:
        return False
    return constants_in(field, f.cleared().coefficient(name, degree)) == constants_in(field, f)


def _distinct_factors(loci: Sequence[TowerElement]) -> list[TowerElement]:
    factors = []
    for locus in dict.fromkeys(loci):
        factors += [p for p, _ in factorization(locus)[1]]
    return list(dict.fromkeys(factors))


def singular_locus(equation: Equation, integral: TowerElement | None = None) -> list[Answer]:
    """
    Return candidates among which are the solutions that make the separant zero, or the equation not analytic.

    In degree 1, a first integral is constant on those solutions too, unless its integrating factor has a pole there.

    EXAMPLES::

        sage: from sage_aode.examples import equation_from, show
        sage: from sage_aode.methods.lost_solutions import singular_locus
        sage: equation = equation_from("y = x*y' + y'^2")
        sage: show(equation, singular_locus(equation))
        candidate: y = -1/4*x^2
    """
    field, f = equation.field, equation.f
    loci = []
    for function in field.functions(f):
        if field.degree(function) and field.depends(function, Y, Z):
            loci.append(field.argument(function))  # the branch points of a root
            loci += _infinite_tangents(field, variable(function), [Y])
        elif field.kind(function) == EXP and field.depends(function, Y, Z):
            power = EXP.as_power(field, field.argument(function))
            if power is not None:
                loci.append(power[0])  # and those of any other power
    separant = field.derivative(_in_sines(field, f), Z).cleared()
    if integral is not None and equation.highest is not None:
        integrating_factor = field.reduced(field.derivative(integral, Y) / separant)
        loci.append(integrating_factor.below())
    else:
        loci.append(separant)
    found = []
    for locus in loci:
        for factor, _ in factorization(locus)[1]:
            found += _projection(equation, factor)
    return found


def _in_sines(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Give back to the sines of y' the denominators 1 + t^2 that were cleared; they would swell the separant."""
    for name in field.kernels(f, Z):
        if field.kind(name) == TAN:
            f /= (1 + variable(name) ** 2) ** (f.degree(name) // 2)
    return f


def _projection(equation: Equation, locus: TowerElement) -> list[Answer]:
    """Return the curves in x and y over which the equation and a function of x, y and y' vanish together."""
    field = equation.field
    if field.involves(locus, Z):
        f, locus = without_roots(field, equation.f, Z), without_roots(field, locus, Z)
        if field.kernels(f * locus, Z) != [Z]:
            # No resultant eliminates y' from inside a function. It becomes the parameter of the curve.
            slope = numbered(Role.AUXILIARY, 0)
            both = (field.substitute(g, {Z: variable(slope)}, literal=True) for g in (equation.f, locus))
            return [] if never_vanishes(field, locus) else [candidate(*both, auxiliaries=(slope,))]
        locus = resultant(f, locus, Z)
    if not locus:
        return []
    return [candidate(p) for p, _ in factorization(locus)[1] if field.order(p) == 0]


def plane_curves(field: DifferentialField, answer: Answer) -> list[TowerElement] | None:
    """Eliminate the auxiliary functions of a candidate; None means that this failed."""
    try:
        answer = eliminated(field, answer)
    except Pole:
        return []  # x or y is infinite there
    if not answer.auxiliaries:
        return [answer.equations[0].cleared()]
    name = answer.auxiliaries[0]
    equations = sorted((without_roots(field, f, *answer.auxiliaries) for f in answer.equations), key=size)
    are_polynomials = all(field.kernels(f, name) in ([], [name]) for f in equations)
    if are_polynomials and equations[0].involves(name):
        return _curves_by_resultants(field, equations, answer.auxiliaries)
    return _curves_by_solving(field, answer)


def _curves_by_resultants(
    field: DifferentialField, equations: Sequence[TowerElement], auxiliaries: tuple[str, ...]
) -> list[TowerElement] | None:
    """Eliminate the first auxiliary function by resultants with the first equation, and go on."""
    name = auxiliaries[0]
    first, *others = equations
    remaining = []
    for f in others:
        if f.involves(name):
            f = resultant(first, f, name)
        remaining.append(f)
    if not all(remaining):
        return None
    return plane_curves(field, candidate(*remaining, auxiliaries=auxiliaries[1:]))


def _curves_by_solving(field: DifferentialField, answer: Answer) -> list[TowerElement] | None:
    """Solve one equation for an auxiliary function, by inverse functions, and go on with each of its values."""
    for name in answer.auxiliaries:
        # An equation without y comes first: the other one then stays as simple in y as it is.
        for index, f in sorted(enumerate(answer.equations), key=lambda pair: field.involves(pair[1], Y)):
            if not field.involves(f, name):
                continue
            values = Isolation(field, name, every=True)(f)
            if values is not None:
                return _curves_at_values(field, answer, name, index, values)
    return None


def _curves_at_values(
    field: DifferentialField, answer: Answer, name: str, index: int, values: Sequence[TowerElement]
) -> list[TowerElement] | None:
    found = []
    for value in values:
        try:
            curves = plane_curves(field, without(field, answer, name, index, value))
        except Pole:
            continue  # x or y is infinite there
        if curves is None:
            return None
        found += curves
    return found


def special_solutions(equation: Equation, answers: Sequence[Answer], every: bool = False) -> list[Answer]:
    """
    Return explicit solutions among the candidates of a first-order equation that lies on the way to another.

    The list may be incomplete, so no claim of completeness may rest on it. With ``every``, each candidate is solved for
    y on all its branches.

    EXAMPLES::

        sage: from sage_aode.examples import equation_from, show
        sage: from sage_aode.methods.lost_solutions import special_solutions
        sage: from sage_aode.methods.search import search
        sage: equation = equation_from("y'^2 + y^2 = 1")
        sage: show(equation, special_solutions(equation, search(equation).answers))
        particular: y = 1
        particular: y = -1
    """
    field = equation.field
    found = []
    with suppress(UndecidedError), budget(_WORK):
        for curve in _candidate_curves(equation, answers):
            with suppress(Pole):
                for value in Isolation(field, Y, every=every)(curve) or []:
                    answer = Answer((variable(Y) - value,), kind=SolutionKind.PARTICULAR, steps=(SPECIAL,))
                    if answer not in found and solves(field, equation.f, answer):
                        found.append(answer)
    return found


def _candidate_curves(equation: Equation, answers: Sequence[Answer]) -> list[TowerElement]:
    """Return the plane curves of all candidates: those of the methods, of the equation, and of its general solution."""
    field = equation.field
    candidates = [answer for answer in answers if answer.kind == SolutionKind.CANDIDATE]
    candidates += singular_locus(equation)
    for answer in answers:
        if answer.kind == SolutionKind.GENERAL:
            candidates += exceptional_curves(field, answer)
    curves = []
    for answer in candidates:
        curves += plane_curves(field, answer) or []
    return list(dict.fromkeys(curves))
