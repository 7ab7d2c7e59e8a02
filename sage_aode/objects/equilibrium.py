"""The equilibria of a system, as users hold them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import SR, matrix

from ..algebra.tower import TowerElement, variable
from ..algebra.types import Expression
from ..problems.systems.equilibria import rest_points
from ..problems.systems.setting import SystemSetting
from ..problems.systems.stability import UNDECIDED, linearization
from ..runtime.budget import MILLION, budget
from ..runtime.errors import UndecidedError
from ..solution.checks.gate import is_faithful
from ..solution.narration import component_symbols
from ..solution.systems.formula import taken_names
from ..writing.formula import FormulaWriter
from ..writing.plain import expression_from_plain, plain_expression
from ..writing.symbols import by_name, fresh_names, symbol
from ..writing.text import Printer, latex_text
from .typeset import Typeset

_WORK = 20 * MILLION


class Equilibrium(Typeset):
    """
    A point at which an autonomous system is at rest, with its linearization and its type.

    It comes from :meth:`ODESystem.equilibria`.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: low, high = ODE("x' = y, y' = -sin(x)").equilibria(); high
        (pi + 2*pi*n, 0): saddle, for each integer n
        sage: high.coordinates(), high.eigenvalues()
        ((pi, 0), [-1, 1])
    """

    def __init__(
        self,
        coordinates: Sequence[Expression],
        shifts: Sequence[Expression],
        entries: Sequence[Expression],
        eigenvalues: Sequence[Expression],
        kind: str,
        is_stable: bool | None,
    ) -> None:
        """A shift is a multiple of the period of a coordinate, or 0. There are no ``eigenvalues`` without formulas."""
        self._coordinates, self._shifts = tuple(coordinates), tuple(shifts)
        self._entries, self._eigenvalues = tuple(entries), tuple(eigenvalues)
        self._kind, self._is_stable = kind, is_stable

    def coordinates(self) -> tuple[Expression, ...]:
        """
        Return the values of the unknowns, and after them those of their lower derivatives. A free one stays a symbol.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: [point.coordinates() for point in ODE("x' = x*(a - y), y' = y*(x - b)").equilibria()]
            [(0, 0), (b, a)]
        """
        return tuple(map(by_name, self._coordinates))

    def linearization(self) -> Any:
        """
        Return the Jacobian matrix of the right sides at the point.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("x' = x*(a - y), y' = y*(x - b)").equilibria()[1].linearization()
            [ 0 -b]
            [ a  0]
        """
        size = len(self._coordinates)
        return matrix(SR, size, size, list(map(by_name, self._entries)))

    def eigenvalues(self) -> list[Expression]:
        """
        Return the eigenvalues of the linearization, each as often as it occurs.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("x' = y, y' = -x - 2y").equilibria()[0].eigenvalues()
            [-1, -1]
        """
        if not self._eigenvalues:
            raise UndecidedError("the eigenvalues have no short formulas; linearization() gives the matrix")
        return list(map(by_name, self._eigenvalues))

    def kind(self) -> str:
        """
        Return the type.

        - In the plane: ``'saddle'``; ``'stable'`` or ``'unstable'`` before ``'node'``, ``'focus'``, ``'star'`` or
          ``'improper node'``; ``'center'``; ``'center or focus'`` where the linear terms do not tell; ``'degenerate'``.
        - Otherwise: ``'sink'``, ``'source'``, ``'saddle'`` or ``'not hyperbolic'``.
        - ``'not isolated'`` for a family, and ``'undecided'`` where the type may depend on the parameters.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: [point.kind() for point in ODE("x' = x*(1 - y), y' = y*(x - 1)").equilibria()]
            ['saddle', 'center']
        """
        return self._kind

    def is_stable(self) -> bool:
        """
        Tell whether the point is stable in Lyapunov's sense, or raise :class:`~sage_aode.UndecidedError`.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("x' = y, y' = (1 - x^2)*y - x").equilibria()[0].is_stable()
            False
        """
        if self._is_stable is None:
            raise UndecidedError("the linearization does not tell whether this equilibrium is stable")
        return self._is_stable

    def _text(self, as_latex: bool) -> str:
        write = Printer([*self._coordinates, *self._shifts], (), as_latex)
        words = latex_text if as_latex else str
        entries = []
        for value, shift in zip(self._coordinates, self._shifts):
            entries.append(" + ".join(write(term) for term in (value, shift) if not term.is_trivial_zero()) or "0")
        text = ", ".join(entries)
        text = rf"\left({text}\right)" if as_latex else f"({text})"
        if self._kind != UNDECIDED:
            text += words(": " + self._kind)
        integers = [letter for shift in self._shifts for letter in shift.variables() if str(letter).startswith("n")]
        if integers:
            text += words(", for each integer ") + ", ".join(map(write, integers))
        legend = write.legend()
        return text + words(", where ") + words(" and ").join(legend) if legend else text

    def _repr_(self) -> str:
        return self._text(as_latex=False)

    def _latex_(self) -> str:
        return self._text(as_latex=True)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Equilibrium) and self._plain_() == other._plain_()

    def __hash__(self) -> int:
        return hash((self._kind, len(self._coordinates)))

    def _plain_(self) -> Any:
        parts = (self._coordinates, self._shifts, self._entries, self._eigenvalues)
        return tuple(tuple(map(plain_expression, part)) for part in parts), self._kind, self._is_stable

    @classmethod
    def _from_plain_(cls, data: Any) -> Equilibrium:
        parts, kind, is_stable = data
        coordinates, shifts, entries, eigenvalues = (list(map(expression_from_plain, part)) for part in parts)
        return cls(coordinates, shifts, entries, eigenvalues, kind, is_stable)


def equilibria_of(setting: SystemSetting) -> list[Equilibrium]:
    """Return the equilibria of a system, written in the user's names."""
    problem, field, rates = setting.problem, setting.field, setting.rates
    if rates is None:
        raise ValueError("equilibria() takes a system that can be solved for its highest derivatives")
    symbols = component_symbols(problem, list(map(variable, rates)))
    taken = taken_names(problem)

    def write(f: TowerElement) -> Expression:
        expression = FormulaWriter(field, symbols, taken)(f)
        if not is_faithful(field, symbols, f, expression):
            raise UndecidedError("an equilibrium was found, but not written as a formula")
        return expression

    found = []
    with budget(_WORK * setting.limits.effort):
        for values, periods in rest_points(field, rates):
            linear = linearization(field, rates, values)
            letters = map(symbol, fresh_names({*taken, "n"} if len(periods) > 1 else taken, "n"))
            shifts = [write(periods[name]) * next(letters) if name in periods else SR.zero() for name in rates]
            entries = [write(a) for row in linear.matrix for a in row]
            eigenvalues = list(map(write, linear.eigenvalues or ()))
            coordinates = list(map(write, values.values()))
            found.append(Equilibrium(coordinates, shifts, entries, eigenvalues, linear.kind, linear.is_stable))
    return found
