"""Integrals, as the solutions of y' = f."""

from random import Random

import pytest
from checks import assert_general, number, x
from sage.all import QQ

from sage_aode import AODE, ODE


@pytest.mark.parametrize(
    "integrand, function",
    [
        ("1/(x^4 + 1)", "arctan"),
        ("1/(x^3 - 2)", "log"),
        ("x/(x^2 + a*x + b)", "log"),
        ("1/sqrt(x^2 + 1)", "arcsinh"),
        ("sqrt(4 - x^2)", "arcsin"),
        ("1/(1 + x^(1/3))", "log"),
        ("x^2*log(x)^2", "log"),
        ("x*arctan(x)", "arctan"),
        ("exp(x)*sin(2x)", "sin"),
        ("1/(2 + cos(x))", "arctan"),
        ("exp(-x^2)", "erf"),
        ("exp(x)/x", "Ei"),
        ("sin(x)/x", "sin_integral"),
        ("log(x)/(x + 1)", "dilog"),
        ("x^(1/3)*exp(-x)", "gamma"),
    ],
)
def test_integrals_in_closed_form(integrand, function):
    F = ODE(f"y' = {integrand}")
    solution = F.general_solution()
    assert function in str(solution) and "integrate" not in str(solution) and "I" not in str(solution)
    assert_general(F, solution)


@pytest.mark.parametrize(
    "integrand, expected",
    [
        ("tan(x)", "c - log(cos(x))"),
        ("1/sin(x)", "c + log(tan(1/2*x))"),
        ("1/cos(x)^3", "c + 1/2*sin(x)/cos(x)^2 + 1/2*log(1/cos(x) + tan(x))"),
        ("cos(x)/(2 + sin(x))", "c + log(sin(x) + 2)"),
        ("cos(x)*log(sin(x))", "(log(sin(x)) - 1)*sin(x) + c"),
        ("1/(1 + sin(x))", "c - 2/(tan(1/2*x) + 1)"),
        ("1/(1 + sin(x)^2)", "1/2*sqrt(2)*(x - arctan(-sin(2*x)/(2*sqrt(2) - cos(2*x) + 3))) + c"),
        ("1/(1 + sqrt(x))", "c + 2*sqrt(x) - 2*log(sqrt(x) + 1)"),
        ("sin(x^2)", "c + integrate(sin(s^2), s, 0, x)"),
    ],
)
def test_integrals_as_in_a_table(integrand, expected):
    assert str(ODE(f"y' = {integrand}").general_solution().expression()) == expected


@pytest.mark.parametrize("seed", range(8))
def test_rational_functions_have_real_integrals(seed):
    random, t = Random(seed), QQ["x"].gen()
    bottom = (t - random.randint(-3, 0)) ** random.randint(1, 3) * (t**2 + random.randint(-2, 2) * t + 3) ** (
        1 + seed % 2
    )
    F = AODE(f"({bottom})*y' = {sum(random.randint(1, 4) * t**k for k in range(4))}")
    solution = F.general_solution()
    assert_general(F, solution)
    assert abs(number(solution.expression(), x=5).imag()) < 1e-40


def test_a_held_integral_differentiates_and_evaluates():
    (solution,) = AODE("(x^5 + x + 3)*y' = 1").solve(ics=[0, 0])
    assert "integrate" in str(solution)
    assert abs(number(solution.expression().diff(x) - 1 / (x**5 + x + 3))) < 1e-40
    assert abs(solution(QQ((1, 10))).n() - 0.0327898053) < 1e-9


@pytest.mark.parametrize(
    "text, level",
    [
        ("(x + y*y')/((x^2 + y^2)^3 + (x^2 + y^2)^2 + 1) = y'", "x^2 + y^2"),
        ("(y + x*y')/((x*y)^3 + x*y + 1) = y'", "x*y"),
        ("(1 - y'/y^2)/((x + 1/y)^3 + x + 1/y + 1) = y*y'", "x + 1/y"),
    ],
)
def test_a_held_integral_runs_to_one_function_of_x_and_y(text, level):
    F = AODE(text)
    solution = F.general_solution()
    assert str(solution).count("integrate") == 1 and f", s, 0, {level})" in str(solution)
    assert F.is_solution(solution)
