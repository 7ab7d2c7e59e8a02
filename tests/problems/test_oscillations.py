"""Oscillations and turning points: known formulas, and printed formulas against a numerical integration."""

from random import Random

import pytest
from sage.all import CBF, QQ, RR, SR, fast_callable
from scipy.integrate import solve_ivp

from sage_aode import ODE
from sage_aode.numerics.formulas import evaluator

x, y, v = SR.var("x y v")
# A motion is followed for this long in each direction, which is several periods, or until it is this large.
DURATION = 16
ESCAPE = 30


def solved(force, position, velocity, point=0):
    slope = "y'"
    (solution,) = ODE(f"y'' = {force.replace('v', slope)}, y({point}) = {position}, y'({point}) = {velocity}").solve()
    return solution


def integrated(force, position, velocity, point, end, values=None):
    acceleration = fast_callable(SR(force).subs(values or {}), vars=[y, v], domain=float)

    def escapes(time, state):
        return abs(state[0]) - ESCAPE

    escapes.terminal = True
    start = [float(SR(value).subs(values or {})) for value in (position, velocity)]
    options = {"method": "DOP853", "rtol": 1e-12, "atol": 1e-13, "dense_output": True, "events": escapes}
    return solve_ivp(lambda time, state: [state[1], acceleration(*state)], (point, end), start, **options)


def assert_follows(formula, force, position, velocity, point=0, values=None):
    for end in (point + DURATION, point - DURATION):
        motion = integrated(force, position, velocity, point, end, values)
        for share in (0, 0.13, 0.41, 0.68, 0.95):
            time = point + share * (motion.t[-1] - point)
            value = formula.subs({x: RR(time), **(values or {})}).n()
            assert complex(value) == pytest.approx(motion.sol(time)[0], rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(
    ("force", "position", "velocity", "formula"),
    [
        ("-y - y^3", 1, 0, "jacobi_cn(sqrt(2)*x, 1/4)"),
        ("-5/4*y + y^3/2", 0, 1, "jacobi_sn(x, 1/4)"),
        ("-sin(y)", "pi/3", 0, "2*arctan(1/3*sqrt(3)*jacobi_cn(x, 1/4))"),
        ("-sin(y)", 0, -4, "-2*jacobi_am(2*x, 1/4)"),
        ("-sin(y)", 0, 2, "2*arctan(sinh(x))"),
        ("-5*v - 6*y*(1 - y)", "1/4", "-1/4", "(e^x + 1)^(-2)"),
    ],
)
def test_known_formulas(force, position, velocity, formula):
    assert str(solved(force, position, velocity).expression()) == formula


@pytest.mark.parametrize(
    ("force", "position", "velocity"),
    [
        # Hard and soft springs and double wells, in each of their regions.
        *(("-y - y^3", *start) for start in [(0, 1), (-1, 2)]),
        *(("-y + y^3/6", *start) for start in [(1, 0), (1, -1), (3, 0), (3, "1/2"), (4, 0), (-4, 1), (1, 3)]),
        *(("y - y^3", *start) for start in [("1/2", 0), ("5/4", 0), (-1, "1/2"), (2, 1)]),
        ("y^3 + 3*y", "1/5", 1),
        # Cubics and quartics without a symmetry.
        *(("-y - y^2", *start) for start in [("1/4", 0), (0, "1/4"), (1, 1)]),
        *(("1 - y - y^3", *start) for start in [(0, 0), (0, 1)]),
        # Pendulums.
        *(("-sin(y)", *start) for start in [(1, 0), (7, 0), (0, 1), (1, "1/2"), (1, 3), ("pi", -1)]),
        ("cos(y)", 1, 1),
        ("3*cos(y) - 4*sin(y)", 2, 0),
        ("sin(y)*(cos(y) - 1/2)", "1/2", 0),
        ("-sinh(y)", 0, 1),
        # Weierstrass's function would have a pole at the start.
        ("-5*v - 6*y*(1 - y)", 1, -2),
    ],
)
def test_the_formula_follows_the_motion(force, position, velocity):
    formula = solved(force, position, velocity).expression()
    assert "jacobi" in str(formula)
    assert_follows(formula, force, position, velocity)


@pytest.mark.parametrize("seed", range(12))
def test_random_starts(seed):
    random = Random(seed)
    a, b, position, velocity = (QQ((random.choice([-5, -3, -2, -1, 1, 2, 4]), random.randint(1, 3))) for _ in range(4))
    force = [f"({a})*y + ({b})*y^3", f"({a})*y + ({b})*y^2", f"({a})*sin(({b})*y)"][seed % 3]
    point = random.randint(-2, 2)
    # This keeps off the separatrices, along which a numerical integration is unstable.
    velocity += QQ((1, 7))
    assert_follows(solved(force, position, velocity, point).expression(), force, position, velocity, point)


@pytest.mark.parametrize(
    ("force", "position", "velocity"),
    [
        ("-a*y - b*y^3", 1, 0),
        ("-y + y^3/8", "a", 0),
        ("-y - y^3", "a", "b"),
        ("-b^2*sin(y)", "a", 0),
        ("-b^2*sin(y)", 0, "a"),
        ("-sin(y)", "a", "b"),
        ("-a^2*sin(y)", "pi", "b"),
    ],
)
def test_symbols(force, position, velocity):
    formula = solved(force, position, velocity).expression()
    for a, b in [(0.4, 0.7), (-2.2, 1.3), (1.5, -3.1)]:
        assert_follows(formula, force, position, velocity, values={SR.var("a"): a, SR.var("b"): b})


def test_a_symbolic_angle_is_confined_to_one_turn():
    conditions = solved("-sin(y)", "a", 0).conditions()
    assert [all(bool(condition.subs(a=a)) for condition in conditions) for a in (-4, -3, 3, 4)] == [0, 1, 1, 0]


def test_a_turning_point_of_the_first_order_has_two_solutions():
    solutions = ODE("y'^2 = 2*cos(y), y(0) = pi/2").solve()
    assert sorted(str(one.expression()) for one in solutions) == ["1/2*pi", "2*arctan(jacobi_cn(x, 1/2))"]


@pytest.mark.parametrize(
    ("force", "position", "velocity", "reach"),
    [
        ("-1/y^2", 1, 0, 2.5),
        ("-1/y^2", 3, "1/2", 1.7),
        ("1/y^2", 2, -1, 2),
        ("1/y^3 - 1/y^2", 2, "1/3", 11),
        ("-1/y", 1, 0, 2),
        ("-y*(y + 2)^2/(y + 3)^2 + (1 - y^2)*(y + 2)/(y + 3)^3", 1, 0, 5),
    ],
)
def test_a_parametric_form_passes_the_turning_points(force, position, velocity, reach):
    solution = solved(force, position, velocity)
    place = evaluator(solution.equation().rhs(), 40)
    time = evaluator(x - solution.relations()[0], 40)
    for parameter in (-reach, reach / 2, reach):
        at = {"t": CBF(parameter)}
        motion = integrated(force, position, velocity, 0, float(time(at).real()))
        assert float(place(at).real()) == pytest.approx(motion.y[0, -1], rel=1e-6)


@pytest.mark.parametrize("position", ["I", "a"])
def test_other_data_keep_weierstrass(position):
    assert "weierstrass" in str(solved("6*y^2", position, 1))
