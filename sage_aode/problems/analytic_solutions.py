"""
Which analytic solutions an equation has with given initial values.

For an algebraic equation, Newton's polygon decides that at any point. For an equation with functions, Cauchy's theorem
does at a regular point: there is one solution for each simple root of the equation in the highest derivative. In both
cases a solution is known by its first Taylor coefficients, before any closed form is sought.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import dropwhile
from math import factorial, perm
from typing import NamedTuple

from sage.all import QQ

from ..algebra.family import Family
from ..algebra.names import ROOT, X, jet, jets
from ..algebra.series import pade
from ..algebra.tower import (
    Tower,
    TowerElement,
    compositum,
    convert,
    number,
    polynomial_ring,
    variable,
    with_variables,
    without_variables,
)
from ..functions import LOG, Radical, exp, is_number
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..functions.view import View
from ..integration.integral import integrate_partly
from ..local.expansion import Germ, NotAnalytic
from ..local.newton import Polygon
from ..local.places import place_at, series_quotient
from ..local.recurrence import Series, expansions, is_exact
from ..methods.equation import Equation
from ..runtime.budget import OutOfWork, budget
from ..runtime.errors import Pole
from ..solution.series import DEFAULT_PRECISION

# Without parameters, this many terms are computed, so that a rational solution of degree 6 is recognized.
_TERMS_FOR_PADE = 14
_PADE_WORK = 30_000
# With fewer terms, too many series have a logarithmic derivative that looks rational.
_TERMS_FOR_RATE = 7
# With more parameters than this the coefficients grow fast, and half as many are computed.
_FEW_PARAMETERS = 2
# So many terms are shown beyond those that tell a solution from the others.
_FURTHER_TERMS = 2

SINGULAR_POINT = "the equation is singular at the point, so there may be more solutions"


class Start(NamedTuple):
    """The first Taylor coefficients of y at a point, and the arbitrary constants in them."""

    point: TowerElement
    coefficients: list[TowerElement]
    constants: tuple[str, ...] = ()

    @classmethod
    def of_derivatives(
        cls, point: TowerElement, values: Sequence[TowerElement], constants: tuple[str, ...] = ()
    ) -> Start:
        """Return the start with these values of y, y', ..."""
        return cls(point, [value / factorial(k) for k, value in enumerate(values)], constants)

    def followed_by(self, coefficient: TowerElement) -> Start:
        """Return the start with one more coefficient."""
        return self._replace(coefficients=[*self.coefficients, coefficient])

    def germ(self, field: DifferentialField, order: int = 0, units: Sequence[int] = ()) -> Germ:
        """Return the expansions, along this start, of the functions of x, y and the derivatives up to an order."""
        variables = {X: [self.point, number(1)]}
        coefficients = self.coefficients
        for name in jets(order):
            variables[name] = coefficients
            coefficients = [k * a for k, a in enumerate(coefficients)][1:]
        return Germ(field, variables, units)


class AnalyticSolution(NamedTuple):
    """
    A solution through the point.

    - ``start`` -- as many coefficients as tell it from all others
    - ``coefficients`` -- all that have been computed
    - ``guess`` -- a rational function with these coefficients
    - ``point`` -- what gives further coefficients, if it was found by Cauchy's theorem
    - ``is_conditional`` -- whether it may exist for some values of the parameters only
    """

    start: Start
    coefficients: list[TowerElement]
    is_convergent: bool = True
    guess: TowerElement | None = None
    point: RegularPoint | None = None
    is_conditional: bool = False


def by_newton_polygon(
    equation: Equation, given: Start, gaps: list[str], is_brief: bool = False
) -> Iterator[AnalyticSolution]:
    """
    Yield the power series solutions of an algebraic equation that have a given start.

    With ``is_brief``, no more terms are computed than tell them apart.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.analytic_solutions import Start, by_newton_polygon
        sage: equation = AODE("y'^2 = 4y")._setting().equations()[0]
        sage: sorted(str(one.guess) for one in by_newton_polygon(equation, Start(number(0), [number(0)]), []))
        ['0', 'x_^2']
    """
    field, order = equation.field, equation.order
    view = View(field, equation.f, given.point, *given.coefficients)
    start = {QQ(k): view.lift(a) for k, a in enumerate(given.coefficients)}
    place = place_at(view.lift(given.point))
    polygon = Polygon(view.lift(equation.f), place, lambda: field.new_constant().single_name(), True)
    parameters = compositum(polygon.tower, *(a.field for a in start.values())).variables
    precision = DEFAULT_PRECISION if len(parameters) <= _FEW_PARAMETERS else DEFAULT_PRECISION // 2

    def is_enough(series: Series) -> bool:
        if is_brief:
            return series.precision is None or bool(series.precision > max(series.determined, order))
        is_over_rationals = not series.tower.variables and not series.tower.relations
        wanted = _TERMS_FOR_PADE if is_over_rationals else precision
        needed = max(series.determined, order) + 1 + _FURTHER_TERMS
        return series.precision is None or bool(series.precision >= max(wanted, needed))

    for branch in polygon.branches(start, QQ(len(start) - 1)):
        # A series may diverge only if its indicial polynomial has a lower degree than the order.
        is_convergent = branch.recurrence is None or branch.recurrence.indicial.degree(ROOT) >= order
        for series in expansions(polygon, branch, is_enough):
            if series.status == "open":
                gaps.append("a branch at the point did not become regular, so there may be more solutions")
            if series.status != "series":
                continue
            computed = int(series.precision or series.determined + 1)
            terms = [series.terms.get(QQ(k), number(0)) for k in range(computed)]
            guess = None if is_brief else _rational_function(polygon, series, terms)
            known = max(int(series.determined) + 1, order + 1, len(start))
            constants = tuple(dict.fromkeys((*given.constants, *series.constants)))
            for conjugate in view.conjugates(series.tower):
                coefficients = [conjugate.lower(a) for a in terms]
                coefficients += [number(0)] * (known - computed)
                yield AnalyticSolution(
                    Start(given.point, coefficients[:known], constants),
                    coefficients[: max(precision, known + _FURTHER_TERMS)],
                    is_convergent,
                    None if guess is None else conjugate.lower(guess),
                )


def _rational_function(polygon: Polygon, series: Series, terms: list[TowerElement]) -> TowerElement | None:
    """Return a rational solution with this series, if there is one of low degree."""
    assert polygon.place.root is not None
    shift = variable(X) - polygon.place.root
    if series.precision is None or (not any(terms[-2:]) and is_exact(polygon, series)):
        return sum((a * shift**k for k, a in enumerate(terms) if a), number(0))
    function = _by_pade(series.tower, terms)
    if function is None:
        return None
    function = function.substitute({X: shift})
    return function if Family(function).solves(polygon.f) else None


def _by_pade(tower: Tower, terms: Sequence[TowerElement]) -> TowerElement | None:
    """Return a rational function with a series at 0, if it has fewer coefficients than that."""
    if len(tower.variables) > _FEW_PARAMETERS:
        return None
    constants = without_variables(tower)
    polynomial = polynomial_ring(constants, X)([convert(a, constants) for a in terms])
    fraction = None
    with suppress(OutOfWork), budget(_PADE_WORK):
        fraction = pade(polynomial, (len(terms) - 2) // 2, len(terms))
    if fraction is None:
        return None
    top, bottom = fraction
    if not bottom[0]:
        return None
    line = with_variables(constants, X)
    return line(top) / line(bottom)


def guess_by_growth_rate(field: DifferentialField, solution: AnalyticSolution) -> TowerElement | None:
    """
    Return a function that is a constant multiple of a solution, if the series of y'/y looks rational.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x*y'' + 2y' + x*y^5 = 0, y(0) = 1, y'(0) = 0").solve()  # indirect doctest
        particular: y = sqrt(3)/sqrt(x^2 + 3)
    """
    terms = list(dropwhile(lambda a: not a, solution.coefficients))
    if len(terms) < _TERMS_FOR_RATE or any(field.names(a) & field.generators.keys() for a in terms):
        return None
    slope = [k * a for k, a in enumerate(terms)][1:]
    rates = series_quotient(slope, terms, len(slope))
    rate = _by_pade(compositum(*(a.trimmed().field for a in rates)), [a.trimmed() for a in rates])
    if rate is None:
        return None
    shift = variable(X) - solution.start.point
    exponent, rest = integrate_partly(field, rate.substitute({X: shift}), X)
    if rest:
        return None
    return shift ** (len(solution.coefficients) - len(terms)) * exp(field, exponent)


class RegularPoint:
    """
    The solutions of an equation with functions, at a point where it is analytic and its separant is not zero.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.problems.analytic_solutions import RegularPoint, Start
        sage: problem = ODE("y' = cos(y)")._problem()
        sage: point = RegularPoint(problem.field, problem.equation, Start(number(0), [number(0)]))
        sage: (solution,) = point.solutions([])
        sage: list(point.further_coefficients(solution.start, 6))
        [0, -1/6, 0, 1/24]
    """

    def __init__(self, field: DifferentialField, typed: TowerElement, given: Start) -> None:
        """The start must have the values below the highest derivative; it may have that one too."""
        self.field = field
        self.given = given
        self.order = field.order(typed)
        # The tangents that stand for the sines in the equation must be finite at the point.
        unknown = jets(self.order)[len(given.coefficients) :]
        germ = given.followed_by(number(0)).germ(field, self.order)
        self.f = germ.with_finite_tangents(typed, *unknown).cleared()

    def solutions(self, gaps: list[str]) -> Iterator[AnalyticSolution]:
        """Yield the solutions; where the point is not shown to be regular, add a gap or raise NotAnalytic."""
        field, order = self.field, self.order
        lower = self.given._replace(coefficients=self.given.coefficients[:order])
        for value in self._highest_derivatives(lower, gaps):
            start = lower.followed_by(value / factorial(order))
            germ = start.germ(field, order)
            self._require_analytic(germ)
            residual = germ.value(self.f)
            is_root = vanishes(field, residual)
            is_conditional = not is_root and _has_branches_in_parameters(field, residual)
            if not is_conditional and not is_root and is_nonzero(field, residual):
                continue  # the value belongs to another branch of a root
            if (is_root or is_conditional) and is_nonzero(field, self.separant(start)):
                guess = self._equilibrium(start)
                yield AnalyticSolution(start, start.coefficients, True, guess, self, is_conditional)
            else:
                gaps.append(SINGULAR_POINT)

    def _equilibrium(self, start: Start) -> TowerElement | None:
        """Return the initial value, if the constant function solves the equation on some branch."""
        value, *others = start.coefficients
        if any(others):
            return None
        at_rest = dict(zip(jets(self.order), [value, *others]))
        with suppress(Pole):
            if vanishes(self.field, self.field.substitute(self.f, at_rest)):
                return value
        return None

    def separant(self, start: Start) -> TowerElement:
        """Return the value of the separant at the start of a solution."""
        return start.germ(self.field, self.order).value(self.field.derivative(self.f, jet(self.order)))

    def _highest_derivatives(self, lower: Start, gaps: list[str]) -> list[TowerElement]:
        """Return the values that the equation allows for the highest derivative at the point."""
        field, order = self.field, self.order
        top = jet(order)
        germ = lower.followed_by(number(0)).germ(field, order)
        known = [name for name in field.kernels(self.f, X, *jets(order)) if not field.depends(name, top)]
        known += [name for name in (X, *jets(order - 1)) if name not in known]
        section = field.substitute(self.f, {name: germ.value(variable(name)) for name in known}, literal=True)
        if not section:
            raise NotAnalytic
        if len(self.given.coefficients) > order:
            return [self.given.coefficients[order] * factorial(order)]
        values = Isolation(field, top, every=True)(section)
        if values is None:
            raise NotAnalytic
        if not has_all_roots(field, section, top):
            gaps.append("the equation may allow further values of the highest derivative at the point")
        return values

    def _require_analytic(self, germ: Germ) -> None:
        """An elementary function branches exactly where its derivative has a pole."""
        field = self.field
        for name in field.functions(self.f):
            kind, arguments = field.generators[name]
            if isinstance(kind, Radical):
                critical = arguments[0]
            elif kind.is_single_valued:
                continue
            else:
                critical = kind.rate(field, variable(name), *arguments).below()
            if not is_nonzero(field, germ.value(critical)):
                raise NotAnalytic

    def further_coefficients(self, start: Start, precision: int) -> Iterator[TowerElement]:
        """Yield the coefficients after the start of a solution. Each enters the residual linearly, by the separant."""
        field, order = self.field, self.order
        separant = self.separant(start)
        for k in range(len(start.coefficients), precision):
            germ = start.followed_by(number(0)).germ(field, order)
            residual = germ.taylor(self.f, k - order + 1)[-1]
            coefficient = field.canonical(-residual / separant / perm(k, order))
            start = start.followed_by(coefficient)
            yield coefficient


def _has_branches_in_parameters(field: DifferentialField, constant: TowerElement) -> bool:
    """Tell whether a constant may vanish for a range of values of the parameters only, as sqrt(a^2) - a does."""
    for name in field.names(constant) & field.generators.keys():
        if not field.generators[name].kind.is_single_valued and not is_number(field, variable(name)):
            return True
    return False


def has_all_roots(field: DifferentialField, f: TowerElement, name: str) -> bool:
    """Tell whether solving for a variable gives all solutions. Other functions than roots and one logarithm repeat."""
    inside = [g for g in field.names(f) & field.generators.keys() if field.depends(g, name)]
    kinds = [field.kind(g) for g in inside if not field.degree(g)]
    return not kinds or (kinds == [LOG] and len(field.kernels(f, name)) == 1)
