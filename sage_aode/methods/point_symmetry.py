"""
Equations of order 2 or more with a point symmetry xi d/dx + eta d/dy.

Its canonical coordinates are an invariant r, which is constant on the orbits, and a function s that grows at the rate 1
along them. There the symmetry is d/ds, so s itself is missing from the equation for s(r), and the order can be lowered.

1. The symmetries are sought by an ansatz; see :mod:`sage_aode.symmetry.point_symmetries`.
2. The orbits solve xi y' = eta. This is a subproblem, and the constant of its general solution is r.
3. On an orbit, s is the integral of dx/xi, or of dy/eta.

Solutions that are orbits may be lost; in these orders, the list of solutions says so.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from ..algebra.names import NEW, RUN, X, Y, Z, jet
from ..algebra.size import size
from ..algebra.tower import TowerElement, number, variable
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation
from ..integration.integral import integral_left, integrate_partly
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, SolutionKind, Step
from ..solution.auxiliaries import eliminated
from ..solution.forms.levels import exponentiated
from ..symmetry.point_symmetries import Symmetry, commutator, point_symmetries
from .changes import back_by_substitution, part_of_order
from .equation import Equation, Outcome, Subproblem

# The degree of each ansatz, and the power of its denominator. Small ones come first: they cost less, and their
# symmetries have simpler coordinates.
_ANSATZES = ((1, 0), (3, 0), (3, 1), (5, 2))
# Each symmetry starts a whole search, so only the first few of an ansatz are used.
_MAX_TRIED = 4
# With more symmetries than this, the commutators are many, and would take all the turns from the simple ones.
_MAX_FOR_COMMUTATORS = 3
# A symmetry that moves both x and y needs an equation for its orbits. It counts as so much longer.
_PENALTY_FOR_ORBITS = 5
# Places on an orbit at which a formula is short; the first that is no pole is taken.
_PLACES_ON_ORBIT = (1, 0, 2)


def point_symmetry(equation: Equation) -> Iterator[Outcome]:
    """
    Pass to the canonical coordinates of a symmetry.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.point_symmetry import point_symmetry
        sage: show_method(point_symmetry, "x*y*y'' = x*y'^2 + y^2")
        the symmetry (0, y) has the coordinates t = x and u = log(y)
        subproblem: t*u'' - 1 = 0
    """
    field = equation.field
    tried = []
    for degree, pole_order in _ANSATZES:
        symmetries = point_symmetries(field, equation.f, degree, pole_order)
        for symmetry in _best_first(field, symmetries)[:_MAX_TRIED]:
            xi, eta = _monic(symmetry)
            if (xi, eta) not in tried:
                tried.append((xi, eta))
                yield _by_symmetry(equation, xi, eta)


def _best_first(field: DifferentialField, symmetries: list[Symmetry]) -> list[Symmetry]:
    """Put commutators first: the symmetries that normalize one pass on to the equation of lower order."""
    commutators = []
    if len(symmetries) <= _MAX_FOR_COMMUTATORS:
        for a, b in combinations(symmetries, 2):
            bracket = commutator(field, a, b)
            if any(bracket):
                commutators.append(bracket)
    return sorted(commutators, key=_length) + sorted(symmetries, key=_length)


def _length(symmetry: Symmetry) -> float:
    length = sum(size(part) for part in symmetry if part)
    if all(symmetry):
        return length + _PENALTY_FOR_ORBITS
    return length


def _monic(symmetry: Symmetry) -> Symmetry:
    """Return the multiple with the leading coefficient 1, by which a symmetry is recognized."""
    xi, eta = symmetry
    lead = (xi or eta).top.lc()
    return xi / lead, eta / lead


def _by_symmetry(equation: Equation, xi: TowerElement, eta: TowerElement) -> Outcome:
    """Find the invariant, and go on with it."""
    field = equation.field
    if not xi:
        return _in_coordinates(equation, xi, eta, variable(X))
    if not eta:
        return _in_coordinates(equation, xi, eta, variable(Y))

    def back(orbits: Answer) -> Outcome:
        invariant = _invariant(field, orbits)
        if invariant is None:
            return []
        return _in_coordinates(equation, xi, eta, invariant)

    step = Step(
        "the orbits of the symmetry ({xi}, {eta}) solve",
        {"xi": xi, "eta": eta},
        xi * variable(Z) - eta,
        new_variable=True,
        new_unknown=True,
    )
    return [Subproblem(step, back)]


def _invariant(field: DifferentialField, orbits: Answer) -> TowerElement | None:
    """Solve the general solution of the orbits for its constant."""
    if orbits.kind != SolutionKind.GENERAL:
        return None
    orbits = eliminated(field, orbits)
    if orbits.auxiliaries:
        return None
    f = orbits.equations[0]
    values = Isolation(field, orbits.constants[0])(exponentiated(field, f, orbits) or f)
    if not values:
        return None
    return values[0]


def _in_coordinates(equation: Equation, xi: TowerElement, eta: TowerElement, r: TowerElement) -> Outcome:
    """Hand on the equation for s(r). One of x and y runs along an orbit, and the other must follow from it and r."""
    field = equation.field
    for running, following, speed in ((X, Y, xi), (Y, X, eta)):
        if not speed:
            continue
        values = Isolation(field, following)(r - variable(NEW))
        if not values:
            continue
        # From here on, r has the name of x, and the running coordinate has the name RUN.
        renaming = {running: variable(RUN), NEW: variable(X)}
        orbit = {running: variable(RUN), following: field.substitute(values[0], renaming, literal=True)}
        speed = field.substitute(speed, orbit)
        s = _time_on_orbit(field, speed)
        if s is None:
            continue
        simpler = _equation_for_time(equation, orbit, speed, s)
        s = field.substitute(s, {RUN: variable(running), X: r})
        step = Step(
            "the symmetry ({xi}, {eta}) has the coordinates {t} = {r} and {u} = {s}",
            {"xi": xi, "eta": eta, "r": r, "s": s},
            simpler,
            new_variable=True,
            new_unknown=True,
        )
        return [Subproblem(step, back_by_substitution(field, r, s))]
    return []


def _time_on_orbit(field: DifferentialField, speed: TowerElement) -> TowerElement | None:
    """Return s. An integral may be left in it only if that is the same on all orbits."""
    s, rest = integrate_partly(field, 1 / speed, RUN)
    if not rest:
        return s
    if field.involves(rest, X):
        return None
    return s + integral_left(field, rest, RUN)


def _equation_for_time(
    equation: Equation, orbit: dict[str, TowerElement], speed: TowerElement, s: TowerElement
) -> TowerElement:
    """Return the equation for s(r), given x and y on the orbits."""
    field = equation.field
    # The derivatives by r along a solution. That of the running coordinate follows from ds = s_r dr + d(RUN)/speed.
    rates = {X: number(1), RUN: speed * (variable(Z) - field.derivative(s, X))}
    for k in range(1, equation.order):
        rates[jet(k)] = variable(jet(k + 1))
    values = dict(orbit)
    rate_of_x = field.along(values[X], rates)
    for k in range(equation.order):
        values[jet(k + 1)] = field.reduced(field.along(values[jet(k)], rates) / rate_of_x)
    f = part_of_order(field, field.substitute(equation.f, values), equation.order)
    if field.involves(f, RUN):
        return _at_one_place(field, f)
    return f


def _at_one_place(field: DifferentialField, f: TowerElement) -> TowerElement:
    """The equation is the same all along an orbit, though its radicals may hide that."""
    for place in _PLACES_ON_ORBIT:
        try:
            found = field.substitute(f, {RUN: number(place)})
        except Pole:
            continue
        if field.order(found) == field.order(f):
            return found
    raise UndecidedError("the equation in the coordinates of a symmetry was not found")
