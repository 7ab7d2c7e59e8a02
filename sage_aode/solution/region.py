"""
Where a formula solves an equation with roots or logarithms.

Substitution may leave the root of a square, as y = (x + c)^2 does in y' = 2 sqrt(y). The identity then holds where
the principal root of (x + c)^2 is x + c. That is a :class:`BranchCondition`, and the *region* of a solution is where
all its branch conditions hold.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..algebra.flat import flat_terms
from ..algebra.names import PI
from ..algebra.tower import TowerElement
from ..functions import EXP, Radical
from ..functions.field import Arguments, DifferentialField, Kind


class BranchCondition(NamedTuple):
    """The principal value of a function at some arguments must be this value."""

    kind: Kind
    arguments: Arguments
    value: TowerElement

    def mapped(self, function: Callable[[TowerElement], TowerElement]) -> BranchCondition:
        """Return the condition with a substitution made in it."""
        return BranchCondition(self.kind, tuple(map(function, self.arguments)), function(self.value))


Region = tuple[BranchCondition, ...]


def is_positive_sum(field: DifferentialField, p: TowerElement) -> bool:
    """
    Tell whether each term of a polynomial is a positive number times squares, exponentials and principal roots.

    Such a polynomial is not negative where the functions in it are real.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.solution.region import is_positive_sum
        sage: problems = [ODE(text)._problem() for text in ("y'^2 + exp(x) + 1", "y'^2 + x")]
        sage: [is_positive_sum(problem.field, problem.equation) for problem in problems]
        [True, False]
    """
    names = p.field.ring.variable_names()
    for exponents, coefficient in flat_terms(p.top):
        if coefficient < 0:
            return False
        for name, exponent in zip(names, exponents):
            if exponent % 2 == 1 and not _is_positive_name(field, name):
                return False
    return True


def _is_positive_name(field: DifferentialField, name: str) -> bool:
    kind = field.kind(name)
    return name == PI or kind == EXP or isinstance(kind, Radical)
