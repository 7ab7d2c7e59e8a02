"""The conditions of a solution, as they are stated."""

import pytest

from sage_aode import ODE
from sage_aode.algebra.names import X, Y
from sage_aode.algebra.tower import number, variable
from sage_aode.functions import SIGN
from sage_aode.solution.answer import Answer
from sage_aode.solution.formula import Draft, arranged_sides
from sage_aode.solution.region import BranchCondition

x = variable(X)


@pytest.mark.parametrize(
    ("argument", "sign", "stated"),
    [
        (x, 1, "(x >= 0,)"),
        (x, -1, "(x <= 0,)"),
        (x**3 * (x**2 + 1), -1, "(x <= 0,)"),
        (x**2 + 1, 1, "()"),
    ],
)
def test_a_sign_is_stated_as_an_inequality(argument, sign, stated):
    setting = ODE("y' = 1")._setting()
    answer = Answer((variable(Y) - x,))
    region = (BranchCondition(SIGN, (argument,), number(sign)),)
    formula = Draft(setting.chooser, answer).formula(setting.problem, arranged_sides(setting.field, answer), region)
    assert str(formula.conditions) == stated
