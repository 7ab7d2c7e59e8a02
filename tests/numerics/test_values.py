"""Values of solutions, against functions that Sage knows and against published constants."""

import random

import pytest
from sage.all import CBF, CC, QQ, RBF, RR, SR, I, Infinity, RealField, airy_ai, bessel_J, dumps, exp, loads, pi, sqrt

from sage_aode import ODE, UndecidedError
from sage_aode.writing.held_integral import held_integral

X = SR.var("x")
PRECISE = RealField(200)


def solution(text):
    (found,) = ODE(text).solve()
    return found


def is_right(value, expected, bits=53):
    expected = SR(expected).n(bits + 60)
    return value.prec() == bits and abs(expected.parent()(value) - expected) <= abs(expected) * 2.0 ** (1 - bits)


@pytest.mark.parametrize("bits", [24, 53, 200])
def test_a_series_has_the_values_of_its_function(bits):
    series = solution("y' = 1 + y^2, y(0) = 0").series(4)
    assert is_right(series(RealField(bits)(1.25)), SR(QQ(5) / 4).tan(), bits)
    assert series.truncate() == X + X**3 / 3 and series(X) == series.truncate()


def test_an_implicit_solution():
    implicit = solution("(5y^4 + 1)*y' = 1, y(0) = 0")
    assert is_right(implicit(PRECISE(34)), 2, 200) and implicit(0) == 0
    assert solution("(5y^4 + 1)*y' = 1, y(2) = 1")(0.0) == 0


def test_a_value_near_a_zero_has_all_its_digits():
    sine = solution("y'' + y = 0, y(0) = 0, y'(0) = 1")
    for function in (sine, sine.series(5)):
        assert is_right(function(RR(pi)), SR(RR(pi).exact_rational()).sin())


def test_a_start_at_a_singular_point():
    lane_emden = solution("y'' + 2y'/x + y^3 = 0, y(0) = 1, y'(0) = 0")
    assert abs(lane_emden(6.8968486)) < 1e-8 and lane_emden(-1.0) == lane_emden(1.0) and lane_emden(1e-9) == 1
    bessel = solution("x*y'' + y' + x*y = 0, y(0) = 1, y'(0) = 0").series(6)
    assert is_right(bessel(20.0), bessel_J(0, 20))


def test_a_series_that_does_not_determine_its_solution():
    with pytest.raises(UndecidedError, match="compute more"):
        solution("x*y' = 12*(y - 1), y(1) = 2").series(point=0, prec=4)(1.0)


def test_an_unstable_solution():
    airy = ODE("y'' = x*y").general_solution()(c1=1, c2=0)
    assert is_right(airy(8.0), airy_ai(8)) and is_right(airy.series(6)(8.0), airy_ai(8))


def test_a_stiff_equation():
    # SciPy's Radau gives this value too.
    assert solution("u'' - 1000*(1 - u^2)*u' + u = 0, u(0) = 2, u'(0) = 0")(3000.0) == pytest.approx(-1.5106069367)


@pytest.mark.parametrize(
    "text, point, end",
    [
        ("y' = x + y^3, y(0) = 1", 2, "0.4746591556, where it becomes infinite"),
        ("y' = exp(y), y(0) = 0", 2.0, "1, where it becomes infinite"),
        ("y' = -sqrt(y), y(0) = 1", 3.0, "2, where the condition"),
        ("2y*y' = -sin(x), y(0) = 1", 6.0, "1.570796327"),
        ("(3y^2 - 1)*y' = 1, y(0) = 0", PRECISE(1), "0.3849001795"),
    ],
)
def test_there_is_no_value_beyond_an_end(text, point, end):
    with pytest.raises(ValueError, match=f"it ends at x = {end}"):
        solution(text)(point)


def test_a_formula_goes_on_past_a_pole():
    pole = solution("y' = y^2, y(0) = 1")
    assert pole(2.0) == -1 and pole(2) == -1 and pole.interval() == (-Infinity, 1)
    with pytest.raises(ValueError, match="infinite at x = 1"):
        pole(1.0)


def test_a_member_outside_its_conditions():
    member = ODE("y' = 2*sqrt(y)").general_solution()(c=1)
    assert member(1.0) == 4
    with pytest.raises(ValueError, match="holds only where"):
        member(-3.0)


def test_intervals_say_how_far_they_looked():
    interval = solution("y' = x + y^3, y(0) = 1").interval(reach=50)
    assert interval[0] == -Infinity and interval.searched[0] == -50 and "as far as x = -50" in repr(interval)
    assert repr(loads(dumps(interval))) == repr(interval)
    assert repr(solution("y'' + y = x, y(0) = 0, y'(0) = 0").interval()) == "(-oo, oo)"
    assert solution("y' = 2y/x, y(1) = 1").interval() == (0, Infinity)


def test_parameters_are_keywords():
    family = solution("y'' + a*y' + y^3 = 0, y(0) = 1, y'(0) = 0")
    assert family(6.65, a=0.82) == pytest.approx(-0.0236597471887) and family(6.65, a=0) != family(6.65, a=0.82)
    with pytest.raises(ValueError, match="needs numbers for a"):
        family(1.0)


def test_other_kinds_of_points():
    series = solution("y' = y, y(0) = 1").series(3)
    assert abs(series(CC(0, 1)) - exp(I).n()) < 1e-15 and is_right(series(1), exp(1))
    for point in (RBF(1), CBF(1), float("nan"), Infinity):
        with pytest.raises(ValueError):
            series(point)


@pytest.mark.parametrize(
    "integrand, lower, upper, expected",
    [
        (exp(-(X**2)), 0, 10**4, sqrt(pi) / 2),
        (exp(-1000 * (X - 50) ** 2), 0, 137, sqrt(pi / 1000)),
        (exp(-(X**2)), 20, 40, sqrt(pi) / 2 * SR("erfc(20) - erfc(40)")),
        (1 / sqrt(1 - X**2), -1, 1, pi),
        (X.sin() / X, -1, 2, SR("sin_integral(1) + sin_integral(2)")),
        (X.log(), 0, 1, -1),
        (abs(3 * X - 1), 0, 1, QQ(5) / 6),
    ],
    ids=str,
)
def test_held_integrals_are_right_to_their_digits(integrand, lower, upper, expected):
    assert is_right(held_integral(integrand, X, lower, upper).n(), expected)


def test_an_integral_across_a_pole_has_no_value():
    with pytest.raises((ValueError, TypeError)):
        held_integral(1 / (3 * X - 1) ** 2, X, 0, 1).n()


def test_a_solution_with_an_integral():
    held = solution("y' = sqrt(2 + sin(x^2)), y(0) = 0")
    assert is_right(held(10.0), held(10))


def test_decimals():
    assert str(solution("y' = 1/sqrt(3), y(0) = 0").n(digits=4)) == "0.5774*x"
    assert str(solution("3y' = -2y + sqrt(2), y(0) = 1").n(digits=4)) == "0.2929*e^(-0.6667*x) + 0.7071"
    assert str(ODE("x^2*y'' + x*y' + (2x^2 - 1/9)*y").general_solution().n(digits=3)).count("(1/3, 1.41*x)") == 2


def test_series_and_closed_forms_agree_on_random_problems():
    draw = random.Random(1).randint
    for _ in range(6):
        text = f"y'' + {draw(0, 40)}*y' + {draw(-3, 30)}*y = {draw(1, 5)}*cos({draw(1, 4)}*x), y(0) = 1, y'(0) = 2"
        closed, point = solution(text), draw(1, 300) / 64
        assert abs(closed.series(4)(point) / closed(point) - 1) < 2.0**-51
