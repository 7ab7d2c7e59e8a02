"""The methods that search for point symmetries and for first integrals."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..algebra.names import sage_jet_names
from ..algebra.types import Expression
from ..objects.arguments import checked_integer
from ..runtime.time_limit import bounded
from ..symmetry.point_symmetries import first_integrals, point_symmetries
from ..writing.formula import FormulaWriter
from ..writing.symbols import by_name, symbol
from .base import EquationBase

_MAX_DEGREE = 30
# The denominators of the equation are tried in these powers.
_POWERS_OF_DENOMINATORS = (0, 1, 2)


class SymmetryMethods(EquationBase):
    """Point symmetries and first integrals."""

    def _searched(self, find: Callable[..., list[Any]], degree_bound: Any) -> tuple[list[Any], FormulaWriter]:
        """Return the longest list that a search finds, and a writer for it in x, y, y1, ..."""
        degree = checked_integer(degree_bound, "degree_bound", 0, _MAX_DEGREE)
        setting = self._setting_without_conditions()
        f = setting.only_equation(find.__name__).f
        found = max((find(setting.field, f, degree, power) for power in _POWERS_OF_DENOMINATORS), key=len)
        names = sage_jet_names(self._names, setting.order, setting.problem.parameters)
        return found, FormulaWriter(setting.field, {name: symbol(user) for name, user in names.items()}, ())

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
        return [(by_name(writer(xi)), by_name(writer(eta))) for xi, eta in found]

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
        return [by_name(writer(value)) for value in found]
