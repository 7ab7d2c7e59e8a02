"""A solution behaves like the formula that it is, and an ODE has the methods of an AODE."""

import pytest
from sage.all import QQ, SR, LaurentSeriesRing, PowerSeriesRing, PuiseuxSeriesRing, exp, sqrt, var

from sage_aode import AODE, ODE

x, y, k = var("x, y, k")


def is_zero(expression):
    return SR(expression).exponentialize().canonicalize_radical().is_trivial_zero()


def test_an_ode_has_each_method_of_an_aode_that_is_no_matter_of_its_parent():
    missing = {name for name in set(dir(AODE)) - set(dir(ODE)) if not name.startswith("_")}
    assert missing <= {"base_extend", "base_ring", "is_zero", "n", "numerical_approx"}
    assert str(ODE("y'^2 = 4y").singular_solutions()) == "[y = 0]"
    assert str(ODE("y = x*y' + exp(y')").singular_solutions()) == "[y = x*log(-x) - x]"


def test_an_explicit_solution():
    (solution,) = ODE("y' = k*y*(1 - y), y(0) = 1/2").solve()
    logistic = 1 / (1 + exp(-k * x))
    (equation,) = solution.equations()
    assert str(equation.lhs()) == "y" and is_zero(equation.rhs() - logistic) and is_zero(solution.rhs() - logistic)
    assert is_zero(solution.diff() - logistic.diff(x)) and is_zero(solution.diff(x, 2) - logistic.diff(x, 2))
    assert is_zero(solution.subs(k=2).rhs() - logistic.subs(k=2))
    assert is_zero(solution.series(0, 4).truncate() - (SR(1) / 2 + k * x / 4 - k**3 * x**3 / 48))


def test_an_implicit_solution():
    solution = ODE("(5*y^4 + 1)*y' = 1").general_solution()
    assert is_zero(solution.diff() - 1 / (5 * y**4 + 1))
    (equation,) = solution.subs(c=0).equations()
    assert is_zero((equation.lhs() - equation.rhs()) ** 2 - (y**5 + y - x) ** 2)
    with pytest.raises(ValueError):
        solution.rhs()


def test_series_convert_to_the_rings_of_sage():
    t = PowerSeriesRing(QQ, "x").gen()
    assert ODE("y' = 1 + y^2, y(0) = 0").solve()[0].series(0, 6).power_series() == (t + t**3 / 3 + 2 * t**5 / 15).O(6)
    t = LaurentSeriesRing(QQ, "x").gen()
    (cotangent,) = ODE("y' = -y^2 - 1, y(pi/2) = 0").solve()
    assert cotangent.series(0, 2).laurent_series() == (1 / t - t / 3).O(2)
    t = PuiseuxSeriesRing(QQ, "x").gen()
    root = ODE("2*x*y' = y").general_solution().subs(c=3)
    assert is_zero(root.rhs() - 3 * sqrt(x)) and root.series(0, 2).puiseux_series()[QQ((1, 2))] == 3


@pytest.mark.parametrize(
    "text, candidate, verdict",
    [
        ("y' = sqrt(y)", "(x - 10)^2/4", True),
        ("y' = sqrt(y)", "(x - 10^6)^2/4", True),
        ("y' = sqrt(y)", "-(x - 10)^2/4", False),
        ("y'' + 10^8*y = 0", "sin(10^4*x)", True),
        ("y'' + 10^8*y = 0", "sin(10001*x)", False),
        ("y*y' + x = 0", "x^2 + y^2 = c", True),
        ("y*y' + x = 0", "x^2 - y^2 = c", False),
        ("cos(y)*y' = 2*x", "sin(y) = x^2 + c", True),
    ],
)
def test_is_solution(text, candidate, verdict):
    assert ODE(text).is_solution(candidate) is verdict


@pytest.mark.parametrize(
    "text, expected",
    [
        ("y'' = y, y(0) = 1, y'(0) = y(0)", "e^x"),
        ("y'' + y = 0, y(0) = y'(0) = 1", "cos(x) + sin(x)"),
        ("y'' = y, y'(1) + y(1) = 0 and y(0) = 1", "e^(-x)"),
        ("y'' = 0, y(0) = y(1)", "c1"),
        ("y'' = x, (x*y')(1) = 0", "x^3/6 - x/2 + c1"),
        ("y' = y, y'(0) = 2", "2*e^x"),
    ],
)
def test_conditions_as_people_write_them(text, expected):
    (solution,) = ODE(text).solve()
    assert is_zero(solution.rhs() - SR(expected))


def test_a_forced_hypergeometric_equation_passes_the_exit():
    assert len(ODE("y''' + a*x^3*y = b*x").general_solution().constants()) == 3


def test_a_sine_that_is_an_algebraic_number():
    assert abs(ODE("y' = cos(pi/5)*y").general_solution().subs(c=1)(1.0) - 2.24569936620199) < 1e-12
    assert abs(ODE("y' = cos(pi/5)*y^2, y(0) = 1").solve()[0](1.0) - (3 + sqrt(5)).n()) < 1e-12


def test_a_basis_with_many_parameters_passes_the_exit():
    equation = AODE("y'' + b*x*y'/(a*(x^2 - 1)) + y*(c*x^2 + d*x + k)/(a*(x^2 - 1)^2)")
    assert len(equation.general_solution().constants()) == 2
    airy = AODE("y'' = x*y + 1")
    assert not airy.is_solution("c1*airy_ai(x) + c2*airy_bi(x)")
