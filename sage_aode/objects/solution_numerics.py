"""The methods of a solution that give floating-point numbers and pictures."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from ..algebra.types import Expression
from ..numerics.decimals import with_decimals
from ..runtime.time_limit import bounded
from ..solution.record import Record
from ..writing.symbols import by_name
from . import solution_arguments
from .interval import Interval, checked_reach
from .solution_plots import plot_of_solutions
from .solution_values import SolutionValues
from .specialization import exact_value


class NumericalMethods:
    """A part of :class:`~sage_aode.Solution`."""

    _record: Record

    def _member(self, named: Mapping[str, Any]) -> Any:
        """Return the solution with values for some constants and parameters."""
        raise NotImplementedError

    @cached_property
    def _function(self) -> SolutionValues:
        return SolutionValues(self._record)

    @bounded
    def interval(self, point: Any = None, *, reach: Any = None, **named: Any) -> Interval:
        """
        Return the interval of existence around the initial point, as a pair of floats or infinities.

        The search for an end is numerical, and stops after some hundred steps. If it finds none, the result says how
        far it has looked, in print and as its attribute ``searched``.

        INPUT:

        - ``point`` -- for an explicit solution, a real number that takes the place of the initial point
        - ``reach`` -- (default: `10^{12}`) the largest distance at which an end is sought
        - further keywords give values to the constants and parameters

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("y' = x + y^3, y(0) = 1").solve()[0].interval()
            (-oo, 0.474659155609840); no end was found as far as x = -1e+12
            sage: ODE("y' = k*y, y(0) = 1").solve()[0].interval(k=2)
            (-oo, oo)
            sage: ODE("y' = 1 + y^2").general_solution().interval(3, c=0)
            (1.57079632679490, 4.71238898038469)
        """
        solution, distance = self._member(named), checked_reach(reach)
        function = solution._function
        if point is not None:
            if not function.is_closed_form:
                raise ValueError("only an explicit solution has an interval around any point")
            function = SolutionValues(solution._record, exact_value(point))
        return Interval.of_ends(self._record.problem.variable, function.end(-1, distance), function.end(1, distance))

    def numerical_approx(self, prec: Any = None, digits: Any = None, algorithm: Any = None) -> Expression:
        """
        Return the formula with decimal coefficients; for an implicit solution, its equation.

        INPUT: the precision in bits or in digits, by default 53 bits.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("y'' + y' + 2y = 0, y(0) = 1, y'(0) = 0").solve()[0].n(digits=4)
            (cos(1.323*x) + 0.3780*sin(1.323*x))*e^(-0.5000*x)
        """
        return by_name(with_decimals(self._record.formula.expression, solution_arguments.bits_of(prec, digits)))

    n = numerical_approx

    def plot(self, x_range: Any = None, y_range: Any = None, constants: Any = None, **options: Any) -> Any:
        """
        Plot the real graph of the solution on its interval of existence; for a family, several members.

        INPUT:

        - ``x_range``, ``y_range`` -- pairs of bounds; by default, those that show how the solution behaves
        - ``constants`` -- the members to draw: values of the constant, or tuples if there are several
        - further keywords give values to constants and parameters; others, such as ``color``, go to Sage

        EXAMPLES::

            sage: from sage_aode import AODE, ODE
            sage: AODE("y'^2 = 4y").rational_general_solution().plot(constants=[0, 1])
            Graphics object consisting of 2 graphics primitives
            sage: ODE("y' = x + a*y^3, y(0) = 1").solve()[0].plot(a=1, color="red")
            Graphics object consisting of 1 graphics primitive
        """
        return plot_of_solutions([self], x_range, y_range, constants, options)
