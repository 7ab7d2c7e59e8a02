"""The methods of an algebraic equation for closed forms, where they use more than the table."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from math import inf, prod
from typing import Any

from sage.all import SR

from ..algebra.extension import absolute_factor
from ..algebra.family import Family
from ..algebra.jets import normalized, order_of
from ..algebra.names import X, Y, Z, is_internal, jets
from ..algebra.reason import Reason
from ..algebra.tower import TowerElement, number
from ..algebra.types import Expression
from ..functions.isolation import without_roots
from ..linear.kovacic import dihedral_product, finite_group
from ..linear.operators import monic, potential
from ..linear.riccati import over_the_constants
from ..methods.equation import UNTESTED, Equation
from ..methods.search import search
from ..objects.arguments import MAX_EFFORT, checked_integer, checked_limits
from ..objects.quadrature import Quadrature
from ..objects.solution import Solution
from ..objects.solution_list import SolutionList, without_repeats
from ..plotting.equations import plot_surface
from ..problems.algebraic import is_algebraic
from ..problems.general import Findings, findings, on_curves
from ..problems.singular import singular_equations
from ..rational.general import rational_general_solution
from ..rational.higher_order import is_linear
from ..rational.singular import constant_curves, curves_of, is_integral_curve, singular_curves
from ..runtime.budget import MILLION, OutOfWork, budget
from ..runtime.errors import UndecidedError
from ..runtime.limits import Limits
from ..runtime.progress import step
from ..runtime.time_limit import bounded
from ..symmetry.point_symmetries import first_integrals, point_symmetries
from ..writing.embedding import symbol
from ..writing.formula import FormulaWriter
from .rational import RationalMethods
from .setting import Setting
from .solving import SolvingMethods

# A curve with more parameters than this is not split over the algebraic closure: that is slow, and long.
_FEW_PARAMETERS = 2


class ClosedFormMethods(RationalMethods, SolvingMethods):
    """In order 1, the rational general solution comes first, and the special solutions are algebraic curves."""

    def _problems(self, setting: Setting) -> list[Equation]:
        view, found = self._view(setting.field), []
        for f in self._factors:
            found.append(problem := setting.problem(view.lower(f).trimmed()))
            problem.view, problem.polynomial = view, f
        return found

    def _rational_family(self, problem: Equation) -> Family | None:
        """Return the rational general solution of a first-order factor, within a budget."""
        if problem.order != 1:
            return None
        problem.may_be_rational, found = False, None
        try:
            with budget(2 * MILLION * problem.limits.effort):
                found = rational_general_solution(problem.polynomial)
        except UndecidedError as error:
            step("giving up on a rational general solution: %s", error)
        return found if isinstance(found, Family) else None

    def _general_factor(self, setting: Setting, problem: Equation, longest: float) -> Solution:
        family = self._rational_family(problem)
        return (
            super()._general_factor(setting, problem, longest)
            if family is None
            else self._solutions("general", family)[0]
        )

    def _solve_factor(self, setting: Setting, problem: Equation) -> tuple[list[Solution], list[str]]:
        f = problem.polynomial
        if problem.order == 0:
            return [
                s
                for curve in curves_of(f)
                for s in self._on_curve("particular" if curve.involves(X) else "equilibrium", curve)
            ], []
        if problem.order > 1:
            solutions, gaps = super()._solve_factor(setting, problem)
            if problem.operator is not None:
                return solutions, gaps
            with suppress(OutOfWork), budget(MILLION * problem.limits.effort):
                solutions += self._like(f)._singular_of_higher_order(setting.limits)
                solutions += [
                    s
                    for curve in constant_curves(f, *jets(problem.order)[1:])
                    for s in self._on_curve("equilibrium", curve)
                ]
            return solutions, gaps
        family = self._rational_family(problem)
        formulas, curves, gaps = Findings([], [], []) if family is not None else findings(problem, setting.way_out)
        algebraic = [
            norm for curve in curves if not setting.field.functions(norm := without_roots(setting.field, curve))
        ]
        special = on_curves(
            problem, setting.way_out, [c for c in curves if setting.field.functions(without_roots(setting.field, c))]
        )
        solutions = [setting.solution(formula) for formula in (*formulas, *special.formulas)]
        others, more = self._special_curves(problem, algebraic)
        if formulas:
            return solutions + others, gaps + special.gaps + more
        try:
            with budget(inf if family is not None else MILLION * problem.limits.effort):
                rational = self._like(f)._rational_solutions(None, family)
        except UndecidedError as error:
            return others, [*gaps, *more, f"rational solutions may be missing: {error}"]
        return [*rational, *(s for s in others if not s.is_rational())], gaps + more or list(rational.gaps())

    def _special_curves(self, problem: Equation, candidates: list[TowerElement]) -> tuple[list[Solution], list[str]]:
        """Return the singular and the constant solutions, and those among some algebraic candidates."""
        f = problem.polynomial
        found: list[Solution] = []
        try:
            with budget(MILLION * problem.limits.effort):
                # In degree 1, a singular curve would be a factor of f.
                kinds = dict.fromkeys(singular_curves(f) if f.degree(Z) > 1 else (), "singular")
                curves = [c for p in candidates if p.names() <= {*f.field.variables} for c in curves_of(f.field(p))]
                for curve in constant_curves(f, Z):
                    kinds.setdefault(curve, "equilibrium")
                for curve in dict.fromkeys(curves):
                    if curve not in kinds and is_integral_curve(curve, f):
                        kinds[curve] = "particular" if curve.involves(X) else "equilibrium"
                found.extend(s for curve, kind in kinds.items() for s in self._on_curve(kind, curve))
        except OutOfWork:
            return found, ["the singular solutions were not all found; pass a larger effort to go on"]
        is_tested = all(p.names() <= {*f.field.variables} for p in candidates)
        return found, [] if is_tested else [UNTESTED]

    def _on_curve(self, kind: str, curve: TowerElement) -> list[Solution]:
        parameters, exponents_ = sum(not is_internal(name) for name in curve.names()), [k for (k,) in curve.terms(Y)]
        is_large = parameters > _FEW_PARAMETERS and curve.degree(Y) > 1 and curve.degree(X) > 2
        if curve.involves(X) and (is_large or (parameters and max(exponents_) > 2 * math.gcd(*exponents_))):
            return [Solution(kind, self._names, self._embedding(curve) == 0)]
        return self._curve_solutions(kind, curve)

    def _singular_of_higher_order(self, limits: Limits) -> SolutionList:
        solutions, gaps = [], []
        for g in singular_equations(normalized(prod(self._factors, start=number(1)))):
            if order_of(g) == 0:
                solutions += [s for curve in curves_of(g) for s in self._on_curve("singular", curve)]
                continue
            lower = self._like(g).solve(degree_bound=limits.degree_bound, effort=limits.effort)
            # The singular solutions of g need not solve the equation; those that do have an equation of their own.
            solutions += [
                s._changed(kind="singular")
                for s in lower
                if s.kind() != "reduction" and (s.kind() != "singular" or self._holds(s))
            ]
            if not any(s.kind() == "general" for s in lower):
                solutions.append(Solution("reduction", self._names, SR(self._like(g))))
            gaps += [f"for the singular equation {self._like(g)}, {gap}" for gap in lower.gaps()]
        return SolutionList(
            without_repeats(s for s in solutions if s.constants() or not s.is_explicit() or self._holds(s)), gaps
        )

    def _holds(self, solution: Solution) -> bool:
        with suppress(UndecidedError):
            return self.is_solution(solution)
        return False

    @bounded
    def singular_solutions(self, *, timeout: float | None = None, verbose: bool = False) -> SolutionList:
        """
        Return the solutions that make the separant vanish.

        In order 1 they are algebraic functions, and all are found. Those that are not rational come by radicals
        where that is short, and else implicitly. In higher order they solve equations of lower order; one that is not
        solved is listed as a reduction. A repeated factor counts once.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y = x*y' - y'^2").singular_solutions()
            [y = 1/4*x^2]
            sage: AODE("y' = x*y'' - y''^2").singular_solutions()
            [y = 1/12*x^3 + c]
        """
        if self.order() > 1:
            return self._singular_of_higher_order(Limits())
        curves = singular_curves(normalized(prod(self._factors, start=number(1))))
        return SolutionList(solution for curve in curves for solution in self._curve_solutions("singular", curve))

    @bounded
    def algebraic_general_solution(
        self,
        form: str | None = None,
        degree_bound: int | None = None,
        *,
        effort: float = 1,
        timeout: float | None = None,
        verbose: bool = False,
    ) -> Solution | None:
        """
        Return the general solution of a first-order equation if it is algebraic in `x`, and ``None`` if it is not.

        This is decided for every autonomous equation, and for those that a transformation makes autonomous.
        For others, ``None`` needs a closed form that is evidently transcendental, and otherwise
        :class:`~sage_aode.UndecidedError` is raised. The arguments are those of :meth:`general_solution`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("2y*y' = 1").algebraic_general_solution()
            y = sqrt(c + x)
            sage: AODE("(5y^4 + 1)*y' = 1").algebraic_general_solution()
            y^5 + y = c + x
            sage: AODE("y'^2 = y^5 + 1").algebraic_general_solution() is None
            True
        """
        f, setting = (
            self._first_order_factor("algebraic_general_solution"),
            self._setting(checked_limits(degree_bound, effort)),
        )
        problem = self._one_problem(setting, "algebraic_general_solution")
        if self._rational_family(problem) is None:
            verdict = is_algebraic(problem, absolute_factor(f, X, Y, Z), search(problem).answers)
            if verdict is None:
                raise UndecidedError(
                    f"no algebraic general solution was found, with rational first integrals up to degree "
                    f"{setting.limits.degree_bound}, and no proof that there is none; "
                    "pass a larger degree_bound to go on"
                )
            if not verdict:
                return None
        return self._in_form(setting, problem, form)

    @bounded
    def has_liouvillian_solution(
        self, certificate: bool = False, *, timeout: float | None = None, verbose: bool = False
    ) -> Any:
        """
        Tell whether a homogeneous linear equation of order 2 has a solution by integrals, exponentials and algebraic
        functions.

        Zero does not count. If it has one, all its solutions are of that kind.

        OUTPUT:

        With ``certificate=True``, a pair: ``True`` and the general solution, or ``False`` and a
        :class:`~sage_aode.Certificate`.

        ALGORITHM:

        Kovacic's [Kov86]_, with the invariants of Ulmer and Weil [UW96]_.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'' = x*y").has_liouvillian_solution()
            False
            sage: AODE("4x*y'' + 2y' = y").has_liouvillian_solution(certificate=True)
            (True, y = c2*e^(-sqrt(x)) + c1*e^sqrt(x))
        """
        f = self._polynomial
        if self.order() > 2 or not is_linear(f) or f.substitute(dict.fromkeys(jets(2), number(0))):
            raise ValueError("has_liouvillian_solution() takes a homogeneous linear equation of order 1 or 2")
        found: Any = True
        if self.order() == 2:
            q, p, _ = monic([f.coefficient(name, 1).trimmed() for name in jets(2)])
            r = potential(p, q)
            found = over_the_constants(r) or dihedral_product(r) is not None or finite_group(r)
        if not certificate:
            return not isinstance(found, Reason)
        return (
            (False, self._certificate(found))
            if isinstance(found, Reason)
            else (True, self.general_solution(effort=MAX_EFFORT))
        )

    def _searched(self, find: Callable[..., list[Any]], degree_bound: Any) -> tuple[list[Any], FormulaWriter]:
        degree = checked_integer(degree_bound, "degree_bound", 0, 30)
        setting = self._setting(Limits())
        f = self._one_problem(setting, find.__name__).f
        found = max((find(setting.field, f, degree, poles_) for poles_ in range(3)), key=len)
        return found, FormulaWriter(setting.field, {name: symbol(user) for name, user in self._jet_names().items()}, ())

    @bounded
    def point_symmetries(
        self, degree_bound: int = 3, *, timeout: float | None = None, verbose: bool = False
    ) -> list[tuple[Expression, Expression]]:
        """
        Return independent pairs `(\\xi, \\eta)` for which `\\xi \\partial_x + \\eta \\partial_y` is a symmetry.

        They are sought as rational functions with the denominators of the equation, whose numerators exceed those
        by at most ``degree_bound``; there may be others. At most 12 are returned.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'' = 6y^2").point_symmetries()
            [(1, 0), (-1/2*x, y)]
        """
        found, writer = self._searched(point_symmetries, degree_bound)
        return [(writer(xi), writer(eta)) for xi, eta in found]

    @bounded
    def first_integrals(
        self, degree_bound: int = 4, *, timeout: float | None = None, verbose: bool = False
    ) -> list[Expression]:
        """
        Return independent functions of ``x, y, y1, ...`` that are constant on each solution.

        They are sought as polynomials of low degree in the derivatives and of degree up to ``degree_bound``
        in `x` and `y`, over the denominators of the equation; there may be others.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'' = 6y^2").first_integrals()
            [y^3 - 1/4*y1^2]
        """
        found, writer = self._searched(first_integrals, degree_bound)
        return [writer(value) for value in found]

    @bounded
    def quadrature(
        self, parametrization: Any = None, *, timeout: float | None = None, verbose: bool = False
    ) -> Quadrature:
        """
        Return the steps of Grasegger's procedure for an autonomous first-order equation.

        INPUT:

        - ``parametrization`` -- of the curve `F(y, y') = 0`; one of

          - a pair `(r, s)` in one new symbol: symbolic expressions with radicals, or rational functions
          - ``'rational'`` -- a proper rational one
          - ``'slope'`` -- `(t, s)`, with the equation solved for `y'` by radicals
          - ``'value'`` -- `(r, t)`, with the equation solved for `y` by radicals
          - by default, the first of these three that exists

        ALGORITHM:

        That of [G13]_; the inverse is found by functional decomposition [Rit22]_.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: t = var('t')
            sage: AODE("y^3 + y^2 + y'^2").quadrature((-1 - t^2, -t - t^3))
            y = -t^2 - 1, y' = -t^3 - t
            t' = 1/2*t^2 + 1/2
            x + c = 2*arctan(t)
            t = tan(c + 1/2*x)
            y = -1/cos(c + 1/2*x)^2
        """
        f = self._first_order_factor("quadrature")
        if f.involves(X):
            raise ValueError("quadrature() takes an autonomous equation; autonomizing_transformation() may lead to one")
        setting = self._setting(Limits())
        return Quadrature._of(
            self._one_problem(setting, "quadrature"), setting.way_out, parametrization, self.general_solution
        )

    def plot_surface(
        self, x_range: Any = (-3, 3), y_range: Any = (-3, 3), slope_range: Any = (-3, 3), **options: Any
    ) -> Any:
        """
        Plot the surface `F(x, y, y') = 0` of a first-order equation, with curves `(x, y(x), y'(x))` of solutions on it.

        The curves are traced numerically, in blue. Explicit singular solutions are red.

        INPUT:

        - ``x_range``, ``y_range``, ``slope_range`` -- pairs of bounds
        - further keywords go to Sage's ``implicit_plot3d``

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y = x*y' - y'^2").plot_surface()
            Graphics3d Object
        """
        self._require_first_order("plot_surface")
        singular = [solution._graph() for solution in self.singular_solutions()]
        return plot_surface(*self._real_equation("plot_surface"), singular, (x_range, y_range, slope_range), **options)
