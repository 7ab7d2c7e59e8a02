"""Whether functions that a user proposes solve a system."""

from __future__ import annotations

from collections.abc import Sequence

from ...algebra.names import X
from ...algebra.tower import TowerElement, number
from ...functions import switches_in
from ...functions.carrying import with_values
from ...functions.values import is_nonzero
from ...runtime.errors import Pole, UndecidedError
from ...solution.problem import Problem
from ...solution.systems.structure import orders_of, unknowns_of
from ...solution.systems.substitution import Curve, confirmed_region


def is_solved_by(problem: Problem, functions: Sequence[TowerElement]) -> bool:
    """
    Tell whether one function for each unknown solves the equations, at least in some region. Both answers are proved.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' = t*y, y' = 0").is_solution(["t^2", "2"])  # indirect doctest
        True
    """
    field = problem.field
    if switches_in(field, *problem.equations, *functions):
        raise UndecidedError("a candidate is not checked across steps and absolute values")
    curve = Curve(dict(zip(unknowns_of(problem), functions)), [], {X: number(1)})
    if confirmed_region(problem.without_conditions(), curve) is not None:
        return True
    derivatives = curve.derivatives(field, orders_of(problem))
    for f in problem.equations:
        try:
            residual = with_values(field, f, derivatives)
        except Pole:
            return False
        has_one_branch = all(field.generators[name].kind.is_single_valued for name in field.functions(residual))
        if has_one_branch and is_nonzero(field, residual):
            return False
    raise UndecidedError("the candidate was neither confirmed nor refuted")
