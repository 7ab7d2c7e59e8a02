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


@pytest.mark.parametrize(
    ("function", "stated"),
    [
        ("(x^2 - 1)*sqrt(x)", "(x >= 1,)"),
        ("(2 - x)*exp(x)/(x^2 + x + 1)", "(x <= 2,)"),
        ("2*exp(x) - 1", "(x >= -log(2),)"),
        ("log(x) - 1", "(x >= e,)"),
        ("3 - sqrt(x)", "(x >= 0, x <= 9)"),
        ("arctan(x) - pi/4", "(x >= 1,)"),
        ("x*(x + sqrt(x^2 + 1))", "(x >= 0,)"),
        ("(x - a)*((x + a)^2 + 1)", "(x >= a,)"),
        ("(x^3 - a^2)/(x*sqrt(x) - a)", "(x^(3/2) + a >= 0,)"),
        ("a^2 - x^2", "(x^2 <= a^2,)"),
        ("-cos(x)", "(cos(x) <= 0,)"),
        ("2 + sin(x)", "()"),
        ("(x - 1000)*(1001 - x)", "((x - 1000)*(x - 1001) <= 0,)"),
    ],
)
def test_conditions_are_simplified(function, stated):
    assert str(ODE(f"sqrt(y') = {function}").general_solution().conditions()) == stated
