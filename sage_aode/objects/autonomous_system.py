"""Autonomous systems of first-order equations with rational right sides, as users hold them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from sage.all import QQ, latex

from ..algebra.names import X, component
from ..algebra.tower import TowerElement, compositum, variable, with_variables
from ..functions.field import DifferentialField
from ..geometry.surface import parameter_names
from ..planar.orbits import independent, rational_integrals
from ..reading.entry import name_list, read_functions
from ..runtime.time_limit import bounded
from ..solution.problem import Problem
from ..solution.systems.formula import taken_names
from ..solution.systems.structure import highest_derivatives, rates_of
from ..writing.constants import constants
from ..writing.formula import FormulaWriter
from ..writing.symbols import symbol
from .arguments import checked_integer, checked_sequence
from .ground_field import GroundField, plain_values, values_from_plain
from .ode_system import ODESystem
from .system_input import read_system

MAX_INTEGRAL_DEGREE = 30


class AutonomousSystem(ODESystem):
    """
    The system `t_i' = f_i(t_1, \\dots, t_n)` with rational functions `f_i`.

    It is the associated system of an equation of order `n - 1`, and has all methods of an
    :class:`~sage_aode.ODESystem`. For `n = 2`, a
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

    # One that comes from ``ODE`` keeps its equations as they were typed, with any conditions.
    _is_typed = True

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
        self._is_typed = False
        self._sides = _in_one_tower(functions, ground), ground

    @cached_property
    def _sides(self) -> tuple[tuple[TowerElement, ...], GroundField]:
        """The right sides over their constants, for the algebraic algorithms. Solving a typed system needs none."""
        problem = self._problem()
        symbols = {component(index): symbol(name) for index, name in enumerate(problem.unknowns)}
        write = FormulaWriter(problem.field, symbols, taken_names(problem))
        given = [write(rate) for rate in rates_of(problem, highest_derivatives(problem) or {}).values()]
        internal = parameter_names(len(given))
        functions, base = read_functions(given, dict(zip(problem.unknowns, internal)))
        ground = GroundField.of(base, {X: problem.variable, **dict(zip(internal, problem.unknowns))})
        return _in_one_tower(functions, ground), ground

    @cached_property
    def _typed(self) -> Problem:  # type: ignore[override]
        """The system as a problem, for one that was given by its right sides."""
        field = DifferentialField()
        view = self._ground.view(field)
        renaming = {name: component(index) for index, name in enumerate(self._unknowns)}
        rates = [view.lower(f).rename(renaming) for f in self._functions]
        equations = tuple((variable(component(index, 1)) - rate).trimmed() for index, rate in enumerate(rates))
        return Problem(field, equations, self._ground.name(X), tuple(map(self._ground.name, self._unknowns)))

    @property
    def _functions(self) -> tuple[TowerElement, ...]:
        return self._sides[0]

    @property
    def _ground(self) -> GroundField:
        return self._sides[1]

    @property
    def _unknowns(self) -> tuple[str, ...]:
        return parameter_names(len(self._functions))

    @classmethod
    def _of(cls, functions: Sequence[TowerElement], ground: GroundField) -> Any:
        system = cls.__new__(cls)
        system._fill(functions, ground)
        return system

    def right_hand_sides(self) -> tuple[Any, ...]:
        """
        Return the right sides, in a field of rational functions of the unknowns and the parameters.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("x*y' = y^2").associated_system().right_hand_sides()
            (1, t^2/s)
        """
        return self._ground.functions(self._functions, self._unknowns)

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
        if self._is_typed:
            return super()._repr_()
        return ", ".join(f"{v}' = {self._ground.expression(f)}" for v, f in zip(self.variables(), self._functions))

    def _latex_(self) -> str:
        if self._is_typed:
            return super()._latex_()
        rows = (
            f"{{{latex(v)}}}' = {latex(self._ground.expression(f))}" for v, f in zip(self.variables(), self._functions)
        )
        return r",\quad ".join(rows)

    def __eq__(self, other: object) -> bool:
        """Compare the names of the unknowns and the right sides, whatever the fields of constants."""
        if isinstance(other, ODESystem) and (self._typed.conditions or other._typed.conditions):
            return super().__eq__(other)
        return (
            isinstance(other, AutonomousSystem)
            and str(self.variables()) == str(other.variables())
            and self._ground.same(self._functions, other._ground, other._functions)
        )

    def __hash__(self) -> int:
        return hash(str(self.variables()))

    def _plain_(self) -> Any:
        if self._is_typed:
            return (super()._plain_(),)
        return plain_values(self._functions), self._ground.plain()

    @classmethod
    def _from_plain_(cls, data: Any) -> Any:
        if len(data) == 1:
            return super()._from_plain_(data[0])
        return cls._of(values_from_plain(data[0]), GroundField.from_plain(data[1]))


def _in_one_tower(functions: Sequence[TowerElement], ground: GroundField) -> tuple[TowerElement, ...]:
    tower = compositum(ground.field, *(f.parent() for f in functions))
    return tuple(map(with_variables(tower, *parameter_names(len(functions))), functions))


ODESystem._rational_classes[False] = AutonomousSystem
