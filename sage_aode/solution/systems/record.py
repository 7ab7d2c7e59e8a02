"""The record of a solution of a system. Only :mod:`.exit` makes a new one."""

from __future__ import annotations

from dataclasses import InitVar, dataclass

from ...functions.field import DifferentialField
from ..narration import Derivation
from ..problem import Problem
from ..record import SEAL
from ..region import Region
from ..series import Series
from .answer import SystemAnswer
from .formula import SystemFormula


@dataclass(frozen=True, eq=False)
class SystemRecord:
    """
    A solution of a system, or a family of solutions, that has passed the exit.

    - ``problem`` -- what it solves; all elements of the record lie in the field of the problem, which nobody may change
    - ``answer`` -- its exact form, and ``region`` where that holds
    - ``generic_parameters`` -- the parameters of which it assumes that they satisfy no relation

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: record = ODE("x' = a*y, y' = 0").general_solution()._record
        sage: len(record.answer.modes), record.generic_parameters
        (2, ('a',))
    """

    seal: InitVar[object]
    problem: Problem
    answer: SystemAnswer
    region: Region
    generic_parameters: tuple[str, ...]
    formula: SystemFormula
    derivation: Derivation

    def __post_init__(self, seal: object) -> None:
        if seal is not SEAL:
            raise TypeError("solutions come from the methods of a system, which verify them")

    @property
    def series(self) -> Series | None:
        """The series of the first unknown, if the solution is given by series."""
        return self.answer.series[0] if self.answer.series else None

    @property
    def field(self) -> DifferentialField:
        """The field of all elements in the record. Compute in a ``snapshot()`` of it."""
        return self.problem.field
