"""
Initial value problems for linear equations with constant coefficients.

Such an equation has no singular point, so it has exactly one solution with given values, and no local analysis is
needed. The formula of :mod:`~sage_aode.linear.constant_coefficients` gives it, however long it is.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.names import X, Y
from ..algebra.tower import TowerElement, variable
from ..linear.basis import CONSTANT_COEFFICIENTS
from ..methods.equation import Equation
from ..methods.linear import constant_operator
from ..solution.answer import Answer, SolutionKind, Step
from .findings import Findings
from .setting import Setting

_WEIGHTS = Step("the initial values give the weight of each mode")


def sum_of_modes_through(
    setting: Setting, equation: Equation, point: TowerElement, values: Sequence[TowerElement]
) -> Findings | None:
    """
    Return the solution with these values of y, y', ..., if the coefficients are constant and the side has modes.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y'' + y = sin(50x), y(0) = 0, y'(0) = 0").solve()  # indirect doctest
        particular: y = -1/2499*sin(50*x) + 50/2499*sin(x)
    """
    found = constant_operator(equation)
    if found is None:
        return None
    operator, side = found
    value = operator.solution_with_values(point, values[: equation.order], side)
    if value is None:
        return None
    kind = SolutionKind.PARTICULAR
    if not setting.field.involves(value, X):
        kind = SolutionKind.EQUILIBRIUM
    steps = (Step(CONSTANT_COEFFICIENTS, {"polynomial": operator.polynomial}), _WEIGHTS)
    findings = Findings()
    findings.add(setting, Answer((variable(Y) - value,), kind=kind, steps=steps))
    return findings
