"""
The one record of a solution.

It holds the problem that is solved, the exact equations of the solution, where they hold, and the formula that was
written for them and checked. Printing, values, plots, substitutions, series and pickles all come from it.

Only :mod:`.exit` makes a new record, and only :mod:`sage_aode.objects.stored_solution` opens a stored one.

EXAMPLES::

    sage: from sage_aode import ODE
    sage: record = ODE("y' = 2*a*sqrt(y)").general_solution()._record
    sage: record.problem.order, record.kind.value, record.generic_parameters
    (1, 'general', ('a',))
    sage: len(record.piece.equations), len(record.piece.region)
    (1, 1)
    sage: record.formula.conditions
    (a*x + c >= 0,)
"""

from __future__ import annotations

from dataclasses import InitVar, dataclass
from typing import NamedTuple

from ..algebra.names import Y
from ..algebra.tower import TowerElement, variable
from ..functions import SIGN
from ..functions.field import DifferentialField
from .answer import Answer, SolutionKind
from .formula import Formula
from .narration import Derivation
from .problem import Problem
from .region import Region
from .series import Series

# The proof that a record comes from the exit. A test makes sure that no other module names it.
SEAL = object()


class Piece(NamedTuple):
    """
    The equations of a solution on one region, each as an element that vanishes.

    There is one for each unknown, and then one for each of the ``auxiliaries``. An explicit one is y - f(x).
    """

    equations: tuple[TowerElement, ...]
    auxiliaries: tuple[str, ...] = ()
    region: Region = ()


@dataclass(frozen=True, eq=False)
class Record:
    """
    A solution, or a family of solutions, that has passed the exit.

    - ``problem`` -- what it solves; all elements of the record lie in the field of the problem, which nobody may change
    - ``pieces`` -- its exact equations; a solution that is known only by its series has none
    - ``series`` -- its series; beside an implicit equation, the first terms, which tell the branch
    - ``constants``, ``relations`` -- the arbitrary constants, and the polynomials in them that vanish
    - ``generic_parameters`` -- the parameters of which it assumes that they satisfy no relation
    """

    seal: InitVar[object]
    problem: Problem
    kind: SolutionKind
    pieces: tuple[Piece, ...]
    series: Series | None
    constants: tuple[str, ...]
    relations: tuple[TowerElement, ...]
    generic_parameters: tuple[str, ...]
    formula: Formula
    derivation: Derivation

    def __post_init__(self, seal: object) -> None:
        if seal is not SEAL:
            raise TypeError("solutions come from the methods of an equation, which verify them")

    @property
    def field(self) -> DifferentialField:
        """The field of all elements in the record. Compute in a ``snapshot()`` of it."""
        return self.problem.field

    @property
    def piece(self) -> Piece:
        """The piece of a solution that has just one."""
        (piece,) = self.pieces
        return piece

    @property
    def value(self) -> TowerElement | None:
        """The function y of an explicit solution in closed form."""
        if not self.pieces or not self.formula.is_explicit:
            return None
        return self.field.reduced(variable(Y) - self.piece.equations[0])

    def answer(self) -> Answer:
        """Return what the record claims, so that it can be changed or be checked against another problem."""
        piece = self.piece if self.pieces else Piece(())
        answer = Answer(piece.equations, self.constants, piece.auxiliaries, self.kind, relations=self.relations)
        # The conditions on branches are found again by substitution; those on signs or constants are part of the claim.
        claimed = tuple(c for c in piece.region if c.kind == SIGN or self.field.is_constant(c.arguments[0]))
        return answer._replace(series=self.series, region=claimed)
