"""
Initial value problems.

The local analysis says which analytic solutions there are. A closed form is only a way to write one of them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from math import factorial, lcm, perm
from typing import NamedTuple

from sage.all import QQ

from ..algebra.family import Family
from ..algebra.names import ROOT, X, Y, jet, jets
from ..algebra.series import pade
from ..algebra.tower import (
    TowerElement,
    compositum,
    convert,
    number,
    polynomial_ring,
    variable,
    with_variables,
    without_variables,
)
from ..functions import LOG, Contiguous, Radical, Special, principal_root
from ..functions.isolation import Isolation, linear_value
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..functions.view import View
from ..local.expansion import NotAnalytic
from ..local.newton import Polygon
from ..local.places import place_at
from ..local.recurrence import Series, expansions, is_exact
from ..methods.equation import Equation
from ..methods.lost_solutions import special_solutions
from ..methods.search import components, search
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.answer import Answer, SolutionKind, Step, constants_in
from ..solution.checks.substitution import jet_of, verified
from ..solution.exit import FormChooser, Formula
from ..solution.forms.constants import Shortening
from ..solution.forms.real_forms import with_real_forms
from ..solution.forms.shapes import explicit_values, plane_equations, plane_shapes
from .members import Local, constants_through, explicit_members, implicit_members

DEFAULT_PRECISION = 8
# A formula of more than this size gives way to an equation, and an equation to the series.
_LONGEST = 320
# Without parameters, this many terms are computed, so that a rational solution of degree 6 is recognized.
_TERMS_FOR_PADE = 14
_LOCAL_WORK, _MEMBER_WORK, _SERIES_WORK = 2 * MILLION, MILLION, 300_000
# The work for all closed forms together, the search included; past it, series are listed.
_FORMULA_WORK = 6 * MILLION
# At a point that the local analysis does not settle, so many members of the closed forms are tried.
_MAX_MEMBERS = 8


class Particular(NamedTuple):
    """A solution through the point, with its Taylor coefficients, and its formula if one was found."""

    local: Local
    series: list[TowerElement]
    is_formal: bool = False
    formula: Formula | None = None


class InitialValueProblem:
    """The analytic solutions of one irreducible equation with given values of y, y', ... at a point."""

    def __init__(
        self, problem: Equation, way_out: FormChooser, point: TowerElement, values: Sequence[TowerElement]
    ) -> None:
        self.problem, self.way_out, self.field, self.point = problem, way_out, problem.field, point
        self.start = [a / factorial(k) for k, a in enumerate(values)]
        self.gaps: list[str] = []
        self._answers: dict[TowerElement, list[Answer]] = {}

    def solve(self) -> list[Particular]:
        """Return the solutions, and note what may be missing."""
        found: list[Particular] = []
        try:
            with budget(_LOCAL_WORK * self.problem.limits.effort):
                found.extend(self._by_polygon() if self.problem.is_algebraic else self._at_regular_point())
        except NotAnalytic:
            self.gaps.append(_SINGULAR)
        except UndecidedError as error:
            self.gaps.append(f"the local analysis stopped: {error}")
        with suppress(OutOfWork), budget(_FORMULA_WORK * self.problem.limits.effort):
            for k, one in enumerate(found):
                found[k] = one._replace(formula=one.formula or next(self._closed_forms(self.problem, one.local), None))
            rough = Local(self.point, self.start)
            more = self._closed_forms(self.problem, rough, False) if self.gaps else ()
            for formula in islice(chain(more, self._from_the_right()), _MAX_MEMBERS):
                if not any(self._is_same(formula, one) for one in found):
                    found.append(Particular(rough, self.start, formula=formula))
                    self.gaps = self.gaps or [_SINGULAR]
        return [one._replace(series=self._continued(one.series)) if self._needs_terms(one) else one for one in found]

    def _needs_terms(self, one: Particular) -> bool:
        return not self.problem.is_algebraic and (one.formula is None or one.formula.expression.is_relational())

    def _from_the_right(self) -> Iterator[Formula]:
        """Where the equation has a root of x - x0, yield members that are analytic in that root, and so continuous."""
        field, x = self.field, variable(X)
        roots = [g for g in field.functions(self.problem.f) if isinstance(field.kind(g), Radical)]
        roots = [g for g in roots if field.kernels(u := field.argument(g), X) == [X] and field.order(u) < 0]
        n = lcm(*(field.degree(g) for g in roots if not field.argument(g).cleared().substitute({X: self.point})))
        if n == 1 or len(self.start) != self.problem.order:
            return
        padded = [b for a in self.start for b in (a, *[number(0)] * (n - 1))][: 1 - n]
        for answer in (a for a in self._all_answers(self.problem) if a.kind != SolutionKind.INTERMEDIATE_INTEGRAL):
            found: list[Formula | None] = []
            with suppress(UndecidedError, Pole), budget(_MEMBER_WORK * self.problem.limits.effort):
                for value in next(explicit_values(field, plane_shapes(field, answer, every=True), every=True), []):
                    value = field.substitute(value, {X: self.point + x**n})
                    for member in explicit_members(field, value, answer.constants, Local(number(0), padded)):
                        f = variable(Y) - field.substitute(member, {X: principal_root(field, x - self.point, n)}, True)
                        found.append(self._formula(f, Local(self.point, self.start), (*answer.steps, _FITTED)))
            yield from filter(None, found)

    def _is_same(self, formula: Formula, one: Particular) -> bool:
        (f,) = formula.answer.equations
        if len(one.local.coefficients) == len(self.start):
            return one.formula is not None and vanishes(self.field, f - one.formula.answer.equations[0])
        with suppress(NotAnalytic):
            return all(
                vanishes(self.field, a) for a in one.local.germ(self.field).taylor(f, len(one.local.coefficients))
            )
        return False

    def _by_polygon(self) -> Iterator[Particular]:
        field, order = self.field, self.problem.order
        view = View(field, self.problem.f, self.point, *self.start)
        f, point, *start = (view.lift(a) for a in (self.problem.f, self.point, *self.start))
        polygon = Polygon(f, place_at(point), lambda: field.new_constant().single_name(), True)
        parameters = len(compositum(polygon.tower, *(a.field for a in start)).variables)
        # With many parameters the coefficients grow fast.
        precision = DEFAULT_PRECISION if parameters <= 2 else DEFAULT_PRECISION // 2

        def is_enough(series: Series) -> bool:
            least = _TERMS_FOR_PADE if not series.tower.variables and not series.tower.relations else precision
            return series.precision is None or bool(series.precision >= max(least, series.determined + 3, order + 3))

        for branch in polygon.branches({QQ(k): a for k, a in enumerate(start)}, QQ(len(start) - 1)):
            is_formal = branch.recurrence is not None and branch.recurrence.indicial.degree(ROOT) < order
            for series in expansions(polygon, branch, is_enough):
                if series.status == "open":
                    self.gaps.append("a branch at the point did not become regular, so there may be more solutions")
                if series.status != "series":
                    continue
                terms = [
                    series.terms.get(QQ(k), number(0)) for k in range(int(series.precision or series.determined + 1))
                ]
                function = _rational(polygon, series, terms)
                known = max(int(series.determined) + 1, order + 1, len(start))
                for other in view.conjugates(series.tower):
                    values = [other.lower(a) for a in terms]
                    local = Local(self.point, [*values, *[number(0)] * known][:known], series.constants)
                    shown = values[: max(precision, known + 2)]
                    formula = (
                        None
                        if function is None
                        else self._formula(variable(Y) - other.lower(function), local, _FROM_SERIES)
                    )
                    if function is None or formula is not None or not self._is_pole(other.lower(function)):
                        yield Particular(local, shown, is_formal, formula)

    def _is_pole(self, function: TowerElement) -> bool:
        """Tell whether the denominator of the equation as it was typed is zero on a rational function."""
        values, _ = jet_of(self.field, Answer((variable(Y) - function,)), self.problem.order)
        return not self.field.substitute(self.way_out.typed.below(), values)

    def _near_the_point(self) -> TowerElement:
        """Return the equation as it was typed; the tangents that stand for its sines must be finite at the point."""
        order = self.problem.order
        germ = Local(self.point, [*self.start, number(0)]).germ(self.field, order=order)
        return germ.with_finite_tangents(self.way_out.typed, *jets(order)[len(self.start) :]).cleared()

    def _at_regular_point(self) -> Iterator[Particular]:
        """
        By Cauchy's theorem there is one solution for each simple root, if the functions in the equation are analytic
        there.
        """
        field, order, f = self.field, self.problem.order, self._near_the_point()
        top, germ = jet(order), Local(self.point, [*self.start[:order], number(0)]).germ(field, order=order)
        lower = [name for name in field.kernels(f, X, *jets(order)) if not field.depends(name, top)]
        lower += [name for name in (X, *jets(order - 1)) if name not in lower]
        section = field.substitute(f, {name: germ.value(variable(name)) for name in lower}, True)
        given = [a * factorial(order) for a in self.start[order:]]
        if not section or (values := given or Isolation(field, top, every=True)(section)) is None:
            raise NotAnalytic
        kernels = field.kernels(section, top)
        functions = [field.kind(g) for g in field.functions(section) if not field.degree(g)]
        if not given and functions and not (functions == [LOG] and len(kernels) == 1):
            self.gaps.append("the equation may allow further values of the highest derivative at the point")
        for value in values:
            local = Local(self.point, [*self.start[:order], value / factorial(order)])
            germ = local.germ(field, order=order)
            for g in field.functions(f):
                # An elementary function branches exactly where its derivative has a pole.
                kind, arguments = field.generators[g]
                slope = number(1) if kind.is_single_valued else kind.rate(field, variable(g), *arguments)
                if not is_nonzero(field, germ.value(arguments[0] if isinstance(kind, Radical) else slope.below())):
                    raise NotAnalytic
            if not is_nonzero(field, residual := germ.value(f)):
                if not vanishes(field, residual) or not is_nonzero(field, germ.value(field.derivative(f, top))):
                    raise NotAnalytic
                yield Particular(local, local.coefficients)

    def _continued(self, series: list[TowerElement]) -> list[TowerElement]:
        """Continue the series at a regular point of an equation with functions."""
        field, order, f = self.field, self.problem.order, self._near_the_point()
        series = list(series)
        with suppress(UndecidedError), budget(_SERIES_WORK * self.problem.limits.effort):
            separant = Local(self.point, series).germ(field, order=order).value(field.derivative(f, jet(order)))
            for k in range(len(series), max(DEFAULT_PRECISION, order + 3)):
                residual = Local(self.point, [*series, number(0)]).germ(field, order=order).taylor(f, k - order + 1)[-1]
                series.append(field.canonical(-residual / separant / perm(k, order)))
        return series

    def _formula(self, f: TowerElement, local: Local, steps: tuple[Step, ...]) -> Formula | None:
        """Return the checked formula of an equation, with its kind."""
        field, equation = self.field, self.problem.f
        constants = tuple(c for c in local.constants if field.involves(f, c))
        answer = Answer(
            (f,),
            constants,
            kind=SolutionKind.GENERAL if len(constants) >= max(self.problem.order, 1) else SolutionKind.PARTICULAR,
            steps=steps,
        )
        if (value := linear_value(field, f, Y)) is not None and constants:
            shortening = Shortening(field, [value], self.way_out.measure)
            shortening.shorten(constants, may_lose=False)
            answer = answer._replace(equations=(variable(Y) - shortening.values[0],))
        formula = self.way_out.checked(answer, self.point)
        if formula is not None and not constants and self.problem.order > 0:
            separant = field.derivative(equation, jet(self.problem.order))
            if separant.names() and self.problem.is_algebraic and verified(field, separant, answer) is not None:
                return formula._replace(kind=SolutionKind.SINGULAR)
        is_constant_ = value is not None and not constants and not field.involves(value, X)
        return formula and formula._replace(kind=SolutionKind.EQUILIBRIUM if is_constant_ else formula.kind)

    def _all_answers(self, problem: Equation) -> list[Answer]:
        if problem.f not in self._answers:
            found = search(problem).answers if problem.order else [Answer((problem.f,), kind=SolutionKind.PARTICULAR)]
            special = special_solutions(problem, found, True) if problem.order == 1 else []
            self._answers[problem.f] = special + [answer for answer in found if answer.kind != SolutionKind.CANDIDATE]
        return self._answers[problem.f]

    def _closed_forms(self, problem: Equation, local: Local, is_unique: bool = True) -> Iterator[Formula]:
        """Yield formulas for a local solution, the explicit ones first."""
        answers = self._all_answers(problem)
        for told, inner in self._of_lower_order(problem, answers, local):
            for formula in self._closed_forms(inner, local, is_unique):
                yield formula._replace(answer=formula.answer._replace(steps=(told, *formula.answer.steps)))
        solved = [answer for answer in answers if answer.kind != SolutionKind.INTERMEDIATE_INTEGRAL]
        for members in (self._explicit, self._implicit)[: 1 + is_unique]:
            for answer in solved:
                found: list[Formula] = []
                with suppress(UndecidedError, Pole), budget(_MEMBER_WORK * problem.limits.effort):
                    for f in members(answer, local):
                        if self._is_short(f):
                            found += filter(None, [self._formula(f, local, (*answer.steps, _FITTED))])
                        if found and is_unique:
                            break
                yield from found

    def _is_short(self, f: TowerElement) -> bool:
        field, way_out = self.field, self.way_out
        # The values of special functions at the point take room, and no shorter equation can stand in for them.
        longest = _LONGEST * (1 + any(isinstance(field.kind(g), (Contiguous, Special)) for g in field.functions(f)))
        return field.size(f) <= _LONGEST or way_out.measure(f) <= longest * (4 if way_out.is_complex(f) else 1)

    def _of_lower_order(
        self, problem: Equation, answers: list[Answer], local: Local
    ) -> Iterator[tuple[Step, Equation]]:
        """
        Fix the constants in the first integrals on the way to an answer: at special values, the rest may be simpler.
        """
        field = self.field
        steps = {
            s.equation: s
            for answer in answers
            for s in answer.steps
            if s.equation is not None and not s.depth and not s.changes_variables
        }
        for f, told in steps.items():
            constants = [c for c in constants_in(field, f) if c not in local.constants]
            if constants and field.order(f) < problem.order and problem.operator is None:
                found = []
                with suppress(UndecidedError, Pole), budget(_MEMBER_WORK):
                    for values in islice(constants_through(field, f, constants, local), 2):
                        if len(values) == len(constants):
                            found += components(field, field.substitute(f, values))[0]
                yield from (
                    (told._replace(text="with the initial values,", equation=g), Equation(field, g, problem.limits))
                    for g in dict.fromkeys(found)
                )

    def _explicit(self, answer: Answer, local: Local) -> Iterator[TowerElement]:
        field, every = self.field, not self.problem.is_algebraic
        for values in explicit_values(field, plane_shapes(field, answer, every=every), every=every):
            shortening = Shortening(field, values, field.size)
            if not answer.has_best_form:
                # Constants that enter rationally are the easiest to fit.
                shortening.shorten(answer.constants, may_lose=False)
            for value in with_real_forms(field, shortening.values, self.way_out.fixed, self.way_out.measure):
                yield from (variable(Y) - member for member in explicit_members(field, value, answer.constants, local))

    def _implicit(self, answer: Answer, local: Local) -> Iterator[TowerElement]:
        field = self.field
        for f in sorted(plane_equations(field, answer), key=field.size):
            (f,) = with_real_forms(field, [f], self.way_out.fixed, self.way_out.measure)
            for member in implicit_members(field, f, answer.constants, local):
                # With numbers for the constants, there may be a formula after all.
                for value in Isolation(field, Y, every=True)(member) or ():
                    yield from (variable(Y) - branch for branch in explicit_members(field, value, (), local))
                yield member


_FROM_SERIES = (Step("the series at the point is that of a rational function"),)
_SINGULAR = "the equation is singular at the point, so there may be more solutions"
_FITTED = Step("the initial values fix the constants and the branches")


def _rational(polygon: Polygon, series: Series, terms: list[TowerElement]) -> TowerElement | None:
    """Return a rational function with this series, if it has a low degree; it is a guess until it is verified."""
    assert polygon.place.root is not None
    shift = variable(X) - polygon.place.root
    if series.precision is None or (not any(terms[-2:]) and is_exact(polygon, series)):
        return sum((a * shift**k for k, a in enumerate(terms) if a), number(0))
    if len(series.tower.variables) > 2:
        return None
    constants = without_variables(series.tower)
    polynomial = polynomial_ring(constants, X)([convert(a, constants) for a in terms])
    found = None
    with suppress(OutOfWork), budget(_SERIES_WORK // 10):
        found = pade(polynomial, (len(terms) - 2) // 2, len(terms))
    if found is None or not found[1][0]:
        return None
    line = with_variables(constants, X)
    function = (line(found[0]) / line(found[1])).substitute({X: shift})
    return function if Family(function).solves(polygon.f) else None
