"""Nonlinear systems: each reduction, and initial value problems against a numerical integrator."""

import pickle
import random

import pytest
from sage.all import CC, RR, SR, fast_callable
from scipy.integrate import solve_ivp

from sage_aode import AODE, ODE


@pytest.mark.parametrize(
    ("text", "is_explicit"),
    [
        ("x' = 1 + x^2, y' = x*y + y^2, z' = y*z", True),
        ("x' = y - z, y' = x^2 + y, z' = x^2 + z", True),
        ("x' = x^2*y, y' = y/t - x*y^2", True),
        ("x' = x^2 - y^2, y' = 2*x*y", True),
        ("x' = exp(-y), y' = exp(x)", True),
        ("x' = 1 + 5*y, y' = 1 - 6*x^2", True),
        ("x' = -y + x*z, y' = x + y*z, z' = -x^2 - y^2", True),
        ("x' = 2*y*z, y' = -3*x*z, z' = x*y", True),
        ("x'' = -exp(x - y), y'' = exp(x - y)", True),
        ("x' = x*y, x + y^2 = 1", True),
        ("x'^2 + y'^2 = 1, y' = t*x'", True),
        ("x' = cos(y), y' = sin(x) - 1", False),
        ("r'' = r*p'^2 - 1/r^2, r*p'' + 2*r'*p' = 0", False),
    ],
)
def test_general_solution(text, is_explicit):
    system = ODE(text)
    solution = system.general_solution()
    assert solution.is_explicit() == is_explicit
    assert len(solution.constants()) == system.order()
    assert "I" not in str(solution)
    assert all(solution.steps())
    assert str(pickle.loads(pickle.dumps(solution))) == str(solution)


def assert_follows_integrator(rates, start, times):
    """The printed equations hold along the numerical solution. The unknowns are x, y and z."""
    names = "xyz"[: len(rates)]
    equations = [f"{name}' = {rate}" for name, rate in zip(names, rates)]
    (solution,) = ODE(equations + [f"{name}(0) = {value}" for name, value in zip(names, start)]).solve()
    assert solution.kind() in ("particular", "equilibrium")
    variables = [SR.symbol(name) for name in ("t", *names)]
    functions = [fast_callable(SR(rate), vars=variables, domain=float) for rate in rates]
    initial = [float(SR(value)) for value in start]
    for time in times:
        path = solve_ivp(lambda t, z: [f(t, *z) for f in functions], (0, time), initial, rtol=1e-10, atol=1e-12)
        point = dict(zip(variables, map(RR, (time, *path.y[:, -1]))))
        for equation in solution.equations():
            assert abs(CC((equation.lhs() - equation.rhs()).subs(point))) < 1e-6


@pytest.mark.parametrize(
    ("rates", "start", "times"),
    [
        # The root in y changes its sign, and a tangent passes through its pole.
        (["y*(1 + x^2)", "-x*(1 + x^2)"], [0, 1], [-2, 1, 2, 5]),
        (["y", "-sin(x)"], [0, 1], [-3, 2, 9]),
        (["1/(2 + cos(y))", "1"], [0, 0], [-4, 4, 10]),
        (["y^2/x", "x^2/y"], [-2, 1], [1, 2]),
        (["x - y - x*(x^2 + y^2)", "x + y - y*(x^2 + y^2)"], ["-1/2", "1/3"], [-2, 7]),
        (["-x*y + z", "-x*y + z", "x*y - z"], [1, 2, 0], [1, 4]),
        (["x*(1 - y)", "y*(x - 1)"], [2, 0], [-1, 1]),
        (["-2*x/sqrt(x^2 + (t - y)^2)", "2*(t - y)/sqrt(x^2 + (t - y)^2)"], [1, 0], [-1, 0.5]),
    ],
)
def test_initial_value_problem_along_the_real_line(rates, start, times):
    assert_follows_integrator(rates, start, times)


@pytest.mark.parametrize("seed", range(4))
def test_random_top(seed):
    generator = random.Random(seed)
    factors = [generator.randint(1, 3), -generator.randint(1, 3), generator.choice((-2, 1))]
    generator.shuffle(factors)
    rates = [f"{a}*{product}" for a, product in zip(factors, ("y*z", "z*x", "x*y"))]
    assert_follows_integrator(rates, [generator.randint(-2, 2) for _ in rates], [-1, 3])


def test_kepler_ellipse_keeps_its_period():
    text = "x'' = -x/(x^2 + y^2)^(3/2), y'' = -y/(x^2 + y^2)^(3/2), x(0) = 1, y(0) = 0, x'(0) = 0, y'(0) = 6/5"
    (solution,) = ODE(text).solve()
    (relation,) = solution.relations()
    t = SR.symbol("t")
    anomaly = solution.equations()[0].rhs().find(SR("cos(w)").subs(w=SR.wild(0)))[0].operands()[0]
    period = (t - relation).subs({anomaly: 2 * SR.pi()})
    assert abs(RR(period) - 2 * RR.pi() * RR(25 / 14) ** 1.5) < 1e-9


def test_a_curve_ends_where_its_parameter_turns_back():
    (solution,) = ODE("x' = x*(1 - y), y' = y*(x - 1), x(0) = 2, y(0) = 1/2").solve()
    (condition,) = solution.conditions()
    assert [bool(condition.subs(x=2, y=y)) for y in (0.5, 1.5)] == [True, False]


def test_orbits_alone_are_a_reduction():
    solutions = ODE("x' = y^5 + 1, y' = x^5 + 1").solve()
    assert [solution.kind() for solution in solutions] == ["reduction", "equilibrium"]
    assert not solutions.is_complete()


def test_a_singular_start_leaves_a_gap():
    assert not ODE("x' = sqrt(y), y' = x, x(0) = 0, y(0) = 0").solve().is_complete()


def test_associated_system():
    solution = AODE("y'^2 + 3*y' - 2*y - 3*x").associated_system().general_solution()
    assert solution.is_explicit() and len(solution.constants()) == 2
