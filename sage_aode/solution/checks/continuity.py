"""How far a formula that is right at one point stays right along the real line."""

from __future__ import annotations

from collections.abc import Mapping

from ...algebra.names import X
from ...algebra.tower import TowerElement
from ..problem import End, Problem

# The values of x, and perhaps of y, at which a formula is right; empty if no point is given.
Start = Mapping[str, TowerElement]


def anchor(problem: Problem) -> Start:
    """
    Return the start of an initial value problem; for conditions at several places, the first finite one.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.solution.checks.continuity import anchor
        sage: anchor(ODE("y'' = y, y(3) = 0, y(5) = 1")._problem())
        {'x_': 3}
    """
    if problem.initial_point is not None:
        return problem.start
    for condition in problem.conditions:
        for term in condition.terms:
            if not isinstance(term.place, End):
                return {X: term.place}
    return {}
