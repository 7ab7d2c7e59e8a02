"""Formulas that do not jump where the solution goes on, and the intervals of those that may."""

import pytest
from sage.all import SR, pi

from sage_aode import ODE
from sage_aode.algebra.names import Y
from sage_aode.algebra.tower import variable
from sage_aode.reading.entry import read_in_field
from sage_aode.solution import exit
from sage_aode.solution.answer import Answer, SolutionKind


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("y' = 1/(2 + cos(x)), y(0) = 0", "1/3*sqrt(3)*(x - 2*arctan(sin(x)/(sqrt(3) + cos(x) + 2)))"),
        ("y' = 1/(3 + sin(x))", "1/4*sqrt(2)*(x + 2*arctan(cos(x)/(2*sqrt(2) + sin(x) + 3))) + c"),
        ("y' = (x^2 + 1)/(x^4 - x^2 + 1), y(0) = 0", "arctan(x^3) + arctan(x)"),
        ("y' = 1/((x^2 + 3)*sqrt(x^2 + 7)), y(0) = 0", "1/6*sqrt(3)*arctan(2/3*sqrt(3)*x/sqrt(x^2 + 7))"),
        ("y' = 1/(1 + sin(x)), y(0) = 0", "-cos(x)/(sin(x) + 1) + 1"),
        (
            "y' = 1/(sin(x)^4 + cos(x)^4), y(0) = 0",
            "1/2*sqrt(2)*(2*x - arctan(sin(4*x)/(2*sqrt(2) + cos(4*x) + 3)))",
        ),
        ("y' = sin(y)^2, y(0) = pi/2", "1/2*pi + arctan(x)"),
    ],
)
def test_continuous_forms(text, formula):
    solution = ODE(text).solve()[0]
    assert str(solution.expression()) == formula
    assert not solution.conditions()


def test_general_solution_of_a_rotation_gains_a_turn_in_each_period():
    y, x = ODE("y' = 2 + sin(y)").general_solution().expression().subs(c=0), SR.symbol("x")
    gain = y.subs({x: 1 + 2 * pi / SR(3).sqrt()}) - y.subs({x: 1})
    assert abs(gain.n() - 2 * pi.n()) < 1e-12


def test_addition_theorem_separates_the_variables():
    assert ODE("y' = cos(x + y) + cos(x - y)").general_solution().is_explicit()
    assert str(ODE("y' = sin(x + y) - sin(x)*cos(y)").general_solution().expression()) == "2*arctan(c*e^sin(x))"


def _conditions(text, formula):
    """Hand a formula to the exit just as it is, and return the conditions with which that states it."""
    setting = ODE(text)._setting()
    value = read_in_field(setting.field, formula, {"x": "x_"}, ())
    answer = Answer((variable(Y) - value,), kind=SolutionKind.PARTICULAR)
    return sorted(map(str, exit.solution(setting.problem, answer, setting.chooser).formula.conditions))


@pytest.mark.parametrize(
    ("text", "formula", "conditions"),
    [
        ("y' = 1/(5 + 4*cos(x)), y(2*pi) = 0", "2/3*arctan(tan(x/2)/3)", ["x <= 3*pi", "x >= pi"]),
        ("y' = (x^2 + 1)/(x^4 - x^2 + 1), y(0) = 0", "arctan(x/(1 - x^2))", ["x <= 1", "x >= -1"]),
        ("y' = a/(x^2 + a^2), y(a) = -pi/4", "-arctan(a/x)", ["a*x >= 0"]),
        ("y' = x/sqrt(x^2 + 1), y(1) = sqrt(2)", "sqrt(x^2 + 1)", []),
        # The solution itself ends at these points.
        ("y' = 1/x + 1/(x + 1), y(1) = log(2)", "log(x) + log(x + 1)", []),
        ("y' = arctan(1/x), y(1) = pi/4 + log(2)/2", "x*arctan(1/x) + log(x^2 + 1)/2", []),
    ],
)
def test_the_exit_states_the_interval_between_jumps(text, formula, conditions):
    assert _conditions(text, formula) == conditions


def test_logarithms_whose_singularities_cancel():
    """At the pole of the tangent, only the first one gains a multiple of pi*I."""
    formula = "2*log(1 + tan(x)) - log(1 + tan(x)^2)"
    assert "x <= 1/2*pi" in _conditions("y' = 2*(cos(x) - sin(x))/(cos(x) + sin(x)), y(0) = 0", formula)


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        ("y' = 1/(a + b*cos(x) + k*sin(x)), y(0) = 0", "(x >= -pi, x <= pi)"),
        ("y'' = exp(y) + y, y(0) = 0, y'(0) = 1", "()"),
        ("y' = 1/(x^2 + a*x + 2), y(0) = 0", "(a^2 >= 8,)"),
    ],
)
def test_answers_without_a_continuous_form(text, conditions):
    (solution,) = ODE(text).solve()
    assert str(solution.conditions()) == conditions


def test_systems_do_not_jump_silently():
    (solution,) = ODE("x' = y/(2 + cos(t)), y' = -x/(2 + cos(t)), x(0) = 1, y(0) = 0").solve()
    assert not solution.conditions()
    assert abs(solution["x"].subs(t=2 * pi).n() - (2 * pi / SR(3).sqrt()).cos().n()) < 1e-12
    (solution,) = ODE("x' = 1/(a + b*cos(t) + k*sin(t)), y' = 1, x(0) = 0, y(0) = 0").solve()
    assert str(solution.conditions()) == "(t >= -pi, t <= pi)"


def test_root_of_a_hidden_square_ends_at_its_zero():
    """The radicand is the square of 2 - sqrt(x^2 + 1), whose zeros are those of x^2 - 3."""
    conditions = _conditions("y'^2 = x^2/(x^2 + 1), y(0) = 1", "sqrt(x^2 + 5 - 4*sqrt(x^2 + 1))")
    assert conditions == ["x <= sqrt(3)", "x >= -sqrt(3)"]
