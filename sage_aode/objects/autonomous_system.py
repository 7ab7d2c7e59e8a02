"""Autonomous systems of first-order equations with rational right sides, as users hold them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.all import QQ, latex

from ..algebra.names import X
from ..algebra.tower import TowerElement, compositum, with_variables
from ..geometry.surface import parameter_names
from ..planar.orbits import independent, rational_integrals
from ..planar.solutions import solves
from ..reading.entry import name_list, read_functions
from ..runtime.time_limit import bounded
from ..writing.constants import constants
from .arguments import checked_integer, checked_sequence
from .ground_field import GroundField, plain_values, values_from_plain
from .system_input import read_system
from .typeset import Typeset

MAX_INTEGRAL_DEGREE = 30


class AutonomousSystem(Typeset):
    """
    The system `t_i' = f_i(t_1, \\dots, t_n)` with rational functions `f_i`.

    It is the associated system of an equation of order `n - 1`. For `n = 2`, a
    :class:`~sage_aode.PlanarSystem` can do much more.

    INPUT:

    - ``sides`` -- the right sides; or equations such as ``"x' = y"`` and ``"dx/dt = y"``, as text or symbolic
    - ``variables`` -- the names of the unknowns, in the order of the sides
    - ``parameters`` -- names in text to read as single parameters, as in ``'rate, ab'``

    EXAMPLES::

        sage: from sage_aode import AODE, AutonomousSystem
        sage: system = AODE("y'' = 6y^2").associated_system(); system
        t1' = 1, t2' = t3, t3' = 6*t2^2
        sage: system == AutonomousSystem(1, "t3", "6*t2^2", variables="t1, t2, t3")
        True
    """

    def __init__(self, *sides: Any, variables: Any = None, parameters: Any = ()) -> None:
        declared = name_list(parameters or ())
        given, names, time = read_system(sides, variables, declared)
        internal = parameter_names(len(given))
        functions, base = read_functions(given, dict(zip(names, internal)), constants(QQ, declared))
        if not any(functions):
            raise ValueError("all right sides are zero, so nothing moves")
        if time in (*base.parameters, *names):
            raise ValueError(
                f"the right sides hold {time}, but the system must be autonomous; for one equation, use ODE"
            )
        ground = GroundField.of(base, dict(zip(internal, names)))
        self._fill(functions, ground.with_fresh_names([X], "xt", [time] if time else ()))

    def _fill(self, functions: Sequence[TowerElement], ground: GroundField) -> None:
        self._unknowns = parameter_names(len(functions))
        tower = with_variables(compositum(ground.field, *(f.parent() for f in functions)), *self._unknowns)
        self._functions, self._ground = tuple(map(tower, functions)), ground

    @classmethod
    def _of(cls, functions: Sequence[TowerElement], ground: GroundField) -> Any:
        system = cls.__new__(cls)
        system._fill(functions, ground)
        return system

    def variables(self) -> tuple[Any, ...]:
        """
        Return the unknown functions, as symbols.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("y", "-a*x").variables()
            (x, y)
        """
        return self._ground.symbols(self._unknowns)

    def independent_variable(self) -> Any:
        """
        Return the variable of the solutions: `x`, unless that name is taken.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: PlanarSystem("t", "s").independent_variable(), PlanarSystem("y", "x").independent_variable()
            (x, t)
        """
        return self._ground.symbols([X])[0]

    def right_hand_sides(self) -> tuple[Any, ...]:
        """
        Return the right sides, in a field of rational functions of the unknowns and the parameters.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("x*y' = y^2").associated_system().right_hand_sides()
            (1, t^2/s)
        """
        return self._ground.functions(self._functions, self._unknowns)

    def is_solution(self, functions: Any) -> bool:
        """
        Tell whether rational functions solve the system, for generic values of any other symbols in them.

        EXAMPLES::

            sage: from sage_aode import PlanarSystem
            sage: system = PlanarSystem("s*t", "s + t^2")
            sage: system.is_solution(["-2c/(1 + c*x^2)", "-2c*x/(1 + c*x^2)"]), system.is_solution([x, 1])
            (True, False)
        """
        values, _, into = self._read_solution(functions)
        return solves(tuple(map(into, self._functions)), self._unknowns, tuple(values))

    @bounded
    def rational_first_integrals(
        self, degree_bound: int = 4, *, timeout: float | None = None, verbose: bool = False
    ) -> tuple[Any, ...]:
        """
        Return independent rational first integrals; every one of degree up to the bound depends on them.

        EXAMPLES::

            sage: from sage_aode import AutonomousSystem
            sage: AutonomousSystem("x' = y*z", "y' = -x*z", "z' = -k*x*y").rational_first_integrals(2)
            (x^2*k + z^2, y^2*k - z^2)
        """
        bound = checked_integer(degree_bound, "degree_bound", 1, MAX_INTEGRAL_DEGREE)
        found = independent(rational_integrals(self._functions, self._unknowns, bound), self._unknowns)
        return self._ground.functions(found, self._unknowns)

    def _read_solution(self, functions: Any) -> Any:
        found = self._ground.read(checked_sequence(functions, len(self._unknowns), "a solution of the system"), [X])
        for name in map(self._ground.name, self._unknowns):
            if any(f.involves(name) for f in found[0]):
                raise ValueError(f"a solution is a function of {self._ground.name(X)}, but this one holds {name}")
        return found

    def _repr_(self) -> str:
        return ", ".join(f"{v}' = {self._ground.expression(f)}" for v, f in zip(self.variables(), self._functions))

    def _latex_(self) -> str:
        rows = (
            f"{{{latex(v)}}}' = {latex(self._ground.expression(f))}" for v, f in zip(self.variables(), self._functions)
        )
        return r",\quad ".join(rows)

    def __eq__(self, other: object) -> bool:
        """Compare the names of the unknowns and the right sides, whatever the fields of constants."""
        return (
            isinstance(other, AutonomousSystem)
            and str(self.variables()) == str(other.variables())
            and self._ground.same(self._functions, other._ground, other._functions)
        )

    def __hash__(self) -> int:
        return hash(str(self.variables()))

    def _plain_(self) -> Any:
        return plain_values(self._functions), self._ground.plain()

    @classmethod
    def _from_plain_(cls, data: Any) -> Any:
        return cls._of(values_from_plain(data[0]), GroundField.from_plain(data[1]))
