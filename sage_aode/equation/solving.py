"""The methods that equations with and without functions share: general solutions, conditions, and plots."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf
from typing import Any

from sage.all import Graphics

from ..algebra.names import PI, X, sage_jet_names
from ..algebra.types import Expression
from ..methods.equation import Equation
from ..objects.arguments import checked_limits
from ..objects.local_solution import LocalSolution
from ..objects.solution import Solution
from ..objects.solution_list import SolutionList, without_repeats
from ..plotting.equations import plot_continued, plot_equation
from ..problems.general import FACTOR_WORK, Findings, findings, general_formulas, on_curves
from ..runtime.budget import OutOfWork, budget
from ..runtime.errors import UndecidedError
from ..runtime.limits import Limits
from ..runtime.time_limit import bounded
from ..solution.forms.choice import LONGEST_ASKED, LONGEST_LISTED
from ..solution.narration import equation_text
from ..writing.embedding import symbol
from ..writing.expressions import has_integral, has_opaque_number, is_plainly_zero
from ..writing.formula import FormulaWriter
from .initial_values import solve_with
from .setting import Setting

# A traced family needs no formula, only the special solutions.
_PLOT_EFFORT = 0.3
_KINDS = ("general", "reduction", "singular", "equilibrium", "particular")


def listed(solutions: Iterable[Solution], gaps: Iterable[str]) -> SolutionList:
    """Return solutions by kind, each once, and without those that a family evidently has at the constant 0."""
    found = sorted(solutions, key=lambda solution: _KINDS.index(solution.kind()))
    families = [solution for solution in found if solution.kind() == "general"]
    kept = [solution for solution in found if not any(_is_member(solution, family) for family in families)]
    return SolutionList(without_repeats(kept), gaps, show_kinds=True)


def _is_member(solution: Solution, family: Solution) -> bool:
    if solution.kind() != "particular" or not solution.is_explicit() or solution.constants() or family.relations():
        return False
    if (
        has_opaque_number(solution.expression())
        or has_integral(family.equation())
        or (not family.is_explicit() and family._domain)
    ):
        return False
    try:
        equation = family.equation().subs(dict.fromkeys(family.constants(), 0))
        return is_plainly_zero(
            (equation.lhs() - equation.rhs()).subs({symbol(solution._names[1]): solution.expression()})
        )
    except (ValueError, ArithmeticError, RuntimeError):
        # The family has a pole there, and the solution is then listed.
        return False


class SolvingMethods:
    """A subclass gives the setting of a call, and may give its own problems."""

    _conditions: Any = None

    def _setting(self, limits: Limits) -> Setting:
        raise NotImplementedError

    def _problems(self, setting: Setting) -> list[Equation]:
        return setting.problems()

    def _solve_factor(self, setting: Setting, problem: Equation) -> tuple[list[Solution], list[str]]:
        """Return the solutions of one irreducible factor, and the gaps."""
        formulas, curves, gaps = findings(problem, setting.way_out) if problem.order else Findings([], [problem.f], [])
        special = on_curves(problem if problem.order else setting.problem(setting.typed), setting.way_out, curves)
        return [setting.solution(formula) for formula in (*formulas, *special.formulas)], gaps + special.gaps

    def _general_factor(self, setting: Setting, problem: Equation, longest: float) -> Solution:
        with budget(FACTOR_WORK * setting.limits.effort):
            formulas, _, gaps = general_formulas(problem, setting.way_out, longest)
        for formula in formulas:
            if formula.kind.value == "general":
                return setting.solution(formula)
        raise UndecidedError(
            gaps[-1] + "".join(f"; solve() lists the reduction {setting.solution(f)}" for f in formulas[:1])
        )

    @bounded
    def solve(
        self,
        ics: Any = None,
        degree_bound: int | None = None,
        *,
        effort: float = 1,
        timeout: float | None = None,
        verbose: bool = False,
    ) -> SolutionList:
        """
        Return all that is known of the solutions, or those with given values.

        INPUT:

        - ``ics`` -- initial values: a list `[x_0, y(x_0), y'(x_0), \\dots]`, or conditions such as
          ``"y(0) = 1, y'(0) = 0"`` or ``{"y(0)": 1, "y'(0)": 0}``. The values may hold symbols. A linear equation
          takes conditions at several points too.
        - ``degree_bound``, ``effort``, ``timeout``, ``verbose`` -- as for :meth:`general_solution`

        OUTPUT:

        A :class:`~sage_aode.SolutionList`. Without ``ics``, it has for each factor the general solution, on each real
        branch, and the singular, constant and other solutions that this leaves out. It is complete when every analytic
        solution is in it, or is a member of a family in it on some branch, for complex values of the constants or as a
        limit at such values.

        With ``ics``, it has the solutions that are analytic at `x_0`, conjugates one by one: explicit, or else
        implicit, or else as a series. Solutions pieced from these are not listed. If the equation holds a root of
        `x - x_0`, those that are analytic in that root are sought too.

        ALGORITHM:

        The methods of :doc:`/methods` are tried in turn. With ``ics``, Newton's polygon says which solutions there are.

        EXAMPLES::

            sage: from sage_aode import AODE, ODE
            sage: AODE("y'^2 + y^2 = 1").solve()
            general:  y = sin(c + x)
            singular: y = -1
            singular: y = 1
            sage: AODE("y'' = x*y").solve()
            general: y = c1*airy_ai(x) + c2*airy_bi(x)
            sage: AODE("y'^2 = 4y").solve(ics=[0, 0])
            singular:   y = 0
            particular: y = x^2
            sage: ODE("y'' + 4y = cos(2x)").solve(ics="y(0) = 0, y'(0) = 0")
            particular: y = 1/4*x*sin(2*x)
        """
        setting = self._setting(checked_limits(degree_bound, effort))
        problems = self._problems(setting)
        if ics is not None or self._conditions:
            return solve_with(setting, problems, self._conditions if ics is None else ics)
        solutions, gaps = [], []
        for problem in problems:
            try:
                with budget(FACTOR_WORK * setting.limits.effort):
                    found, missing = self._solve_factor(setting, problem)
            except OutOfWork as error:
                found, missing = [], [str(error)]
            is_lower = problem.order < setting.order
            solutions += [s._changed(kind="particular") if is_lower and s.kind() == "general" else s for s in found]
            if len(problems) > 1 and missing:
                factor = equation_text(setting.field, problem.f, setting.names, {}, setting.way_out.taken)[0]
                missing = [f"for the factor {factor}, {gap}" for gap in missing]
            gaps += missing
        return listed(solutions, gaps)

    def _one_problem(self, setting: Setting, method: str) -> Equation:
        found = [problem for problem in self._problems(setting) if problem.order == setting.order]
        if len(found) != 1:
            raise ValueError(
                f"the equation has {len(found)} factors with a derivative: "
                f"call {method}() on each of its irreducible_components(), or use solve()"
            )
        return found[0]

    @bounded
    def general_solution(
        self,
        form: str | None = None,
        degree_bound: int | None = None,
        *,
        effort: float = 1,
        timeout: float | None = None,
        verbose: bool = False,
    ) -> Solution:
        """
        Return the general solution: explicit if possible, and else implicit or parametric.

        INPUT:

        - ``form`` -- ``'explicit'`` for a formula however long; ``'implicit'`` for the equation that
          it comes from, unless the solution is rational; by default, a formula unless it is very long
        - ``degree_bound`` -- (default: 8) the degree up to which a rational first integral is sought;
          the others are sought up to twice that
        - ``effort`` -- (default: 1) the factor for the work that each method may do; 1 is a few seconds in all
        - ``timeout`` -- seconds after which to raise :class:`~sage_aode.UndecidedError`
        - ``verbose`` -- whether to print the steps

        OUTPUT:

        A :class:`~sage_aode.Solution` on one branch; :meth:`solve` lists the others. If none is found,
        :class:`~sage_aode.UndecidedError` says what is known and what was tried.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = (4x + y)^2").general_solution()
            y = -4*x + 2*tan(c + 2*x)
            sage: AODE("y'' = 6y^2").general_solution()
            y = weierstrass_p(c2 + x, 0, c1)
            sage: F = AODE("x*y^2*y' + y^3 = 1")
            sage: F.general_solution()
            y = (c/x^3 + 1)^(1/3)
            sage: F.general_solution(form="implicit")
            x^3*y^3 = x^3 + c
        """
        setting = self._setting(checked_limits(degree_bound, effort))
        return self._in_form(setting, self._one_problem(setting, "general_solution"), form)

    def _in_form(self, setting: Setting, problem: Equation, form: str | None) -> Solution:
        if form not in (None, "explicit", "implicit"):
            raise ValueError(f"form must be 'explicit' or 'implicit', not {form!r}")
        default = LONGEST_ASKED if not problem.involves(X) else 5 * LONGEST_LISTED
        solution = self._general_factor(setting, problem, {None: default, "explicit": inf, "implicit": 0}[form])
        if form == "explicit" and not solution.is_explicit():
            raise UndecidedError(
                "the general solution was not solved for the unknown by radicals, exponentials, tangents, Lambert's "
                f"or Weierstrass's function; implicitly it is {solution}"
            )
        return solution

    @bounded
    def fundamental_system(
        self, *, effort: float = 1, timeout: float | None = None, verbose: bool = False
    ) -> list[Expression]:
        """
        Return a basis of the solutions of a linear equation without its right-hand side.

        If none is found in closed form, :class:`~sage_aode.UndecidedError` says what is known.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y'' + 2y' + 5y = x").fundamental_system()
            [cos(2*x)*e^(-x), e^(-x)*sin(2*x)]
            sage: AODE("x^2*y'' + x*y' + (x^2 - n^2)*y").fundamental_system()
            [bessel_J(n, x), bessel_Y(n, x)]
        """
        whole = self._setting(checked_limits(None, effort))
        given = whole.problem(whole.typed.cleared()).operator
        if given is None:
            raise ValueError("fundamental_system() takes a linear equation; general_solution() takes any")
        setting = Setting(whole.field, whole.typed.cleared() - given[0], whole.names, whole.limits)
        solution = SolvingMethods._general_factor(self, setting, next(p for p in setting.problems() if p.order), inf)
        constants = solution.constants()[: setting.order]
        if not solution.is_explicit() or solution.relations():
            raise UndecidedError(f"the basis needs the roots of a polynomial; the general solution is {solution}")
        return [solution.expression().subs({other: int(other is c) for other in constants}) for c in constants]

    def plot(self, x_range: Any = (-3, 3), y_range: Any = (-3, 3), constants: Any = None, **options: Any) -> Any:
        """
        Plot real solutions.

        The family is blue, singular solutions are red, and the other special ones green. The family is traced
        numerically, so no closed form is needed. An equation with conditions shows their solutions.

        INPUT:

        - ``x_range``, ``y_range`` -- pairs of bounds
        - ``constants`` -- values for the constants of the general solution, a tuple for each curve in order 2 or more;
          by default, the curves are traced through points that are spread over the picture
        - further keywords, such as ``color`` or ``figsize``, go to Sage's plot functions

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y = x*y' - y'^2").plot((-3, 3), (-3, 3), constants=[-1, 0, 1])
            Graphics object consisting of 5 graphics primitives
        """
        if self._conditions and constants is None:
            return sum((self._plot_one(s, x_range, y_range, **options) for s in self.solve()), Graphics())
        factors_, symbols = self._real_equation("plot")
        is_needed = len(symbols) == 3 or constants is not None
        solutions = self.solve(effort=_PLOT_EFFORT if constants is None else 1) if is_needed else []
        graphs = [solution._graph() for solution in solutions if solution.kind() != "reduction"]
        return plot_equation(factors_, symbols, graphs, x_range, y_range, constants, **options)

    def _plot_one(self, solution: Solution, *ranges: Any, **options: Any) -> Any:
        """A solution that is known by its series is continued numerically."""
        series = solution if isinstance(solution, LocalSolution) else solution._start
        if not isinstance(series, LocalSolution) or series.constants():
            return solution.plot(*ranges, **options)
        return plot_continued(*self._real_equation("plot"), series.truncate(), series._point, *ranges, **options)

    def _real_equation(self, method: str) -> tuple[list[Expression], list[Expression]]:
        """Return the factors with a derivative as symbolic expressions, and the symbols for x, y, y', ..."""
        setting = self._setting(Limits())
        if parameters := sorted(setting.way_out.taken - {*setting.names, PI}):
            raise ValueError(f"{method}() needs numbers for the parameters {', '.join(parameters)}")
        symbols = {name: symbol(user) for name, user in sage_jet_names(setting.names, setting.order, ()).items()}
        writer, problems = FormulaWriter(setting.field, symbols, ()), self._problems(setting)
        parts = (
            [p.f for p in problems if p.order == setting.order]
            if all(p.is_algebraic for p in problems)
            else [setting.typed]
        )
        return [writer(f) for f in parts], list(symbols.values())
