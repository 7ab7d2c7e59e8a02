"""The method that draws the solutions of an equation."""

from __future__ import annotations

from typing import Any

from sage.all import Graphics

from ..algebra.names import sage_jet_names
from ..algebra.types import Expression
from ..objects.solution import Solution
from ..objects.solution_list import SolutionList
from ..plotting.equations import plot_continued, plot_equation
from ..problems.all_solutions import all_solutions
from ..runtime.limits import Limits
from ..solution.answer import SolutionKind
from ..writing.embedding import symbol
from ..writing.formula import FormulaWriter
from .solving import SolvingMethods

# A traced family needs no formula, only the special solutions.
_PLOT_EFFORT = 0.3


class PlotMethods(SolvingMethods):
    """Pictures of solutions."""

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
        if self._has_conditions and constants is None:
            return sum((self._plot_one(s, x_range, y_range, **options) for s in self.solve()), Graphics())
        factors, symbols = self._real_equation("plot")
        solutions: Any = []
        if constants is not None:
            solutions = SolutionList._of(all_solutions(self._setting_without_conditions()))
        elif self._problem().order == 1:
            solutions = self.solve(effort=_PLOT_EFFORT)
        graphs = [s._graph() for s in solutions if s._record.kind is not SolutionKind.INTERMEDIATE_INTEGRAL]
        return plot_equation(factors, symbols, graphs, x_range, y_range, constants, **options)

    def _plot_one(self, solution: Solution, x_range: Any, y_range: Any, **options: Any) -> Any:
        """A solution that is known by its series is continued numerically."""
        series = solution._formula.series
        if series is None or solution.constants():
            return solution.plot(x_range, y_range, **options)
        factors, symbols = self._real_equation("plot")
        return plot_continued(factors, symbols, series.truncated(), series.point, x_range, y_range, **options)

    def _real_equation(self, method: str) -> tuple[list[Expression], list[Expression]]:
        """Return the factors with a derivative as symbolic expressions, and the symbols for x, y, y', ..."""
        setting = self._setting_without_conditions(Limits())
        if setting.problem.parameters:
            raise ValueError(f"{method}() needs numbers for the parameters {', '.join(setting.problem.parameters)}")
        symbols = {name: symbol(user) for name, user in sage_jet_names(self._names, setting.order, ()).items()}
        equations = setting.equations()
        # The factors of an equation with functions may be on other branches than the typed one.
        parts = [setting.typed]
        if all(equation.is_algebraic for equation in equations):
            parts = [equation.f for equation in equations if equation.order == setting.order]
        writer = FormulaWriter(setting.field, symbols, ())
        return [writer(f) for f in parts], list(symbols.values())
