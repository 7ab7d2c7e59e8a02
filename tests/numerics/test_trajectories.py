"""The integrator on systems, switches and impulses, against solutions that are pieced together by hand."""

import pytest
from sage.all import QQ, SR, bessel_J, cos, dirac_delta, exp, pi, sgn, sin, sinh, sqrt, unit_step

from sage_aode import UndecidedError
from sage_aode.numerics import trajectories
from sage_aode.numerics.systems import Start, System
from sage_aode.numerics.trajectories import Trajectory

x, y, y1, y2, u, u1, v, v1, w, w1 = SR.var("x, y, y1, y2, u, u1, v, v1, w, w1")


def trajectory(equation, *values):
    return Trajectory(System([equation], x, [[y, y1, y2][: len(values) + 1]]), Start(SR(0), [values]))


@pytest.mark.parametrize(
    "equation, values, point, expected",
    [
        (y2 + y - dirac_delta(x - 1) - unit_step(x - 2), (0, 0), 3, sin(2) + 1 - cos(1)),
        (2 * y2 - 3 * dirac_delta(2 * x + 2), (0, 0), -3, QQ(3) / 2),
        (y2 + y - dirac_delta(x), (0, 0), 1, sin(1)),
        (y2 + y - dirac_delta(x), (0, 1), -1, sin(-1)),
        (y1 - 1 - dirac_delta(x - 1), (0,), 1, 2),
        (y1 - unit_step(x - 50) + unit_step(x - 50 - QQ(1) / 1000), (0,), 100, QQ(1) / 1000),
        (y1 - unit_step(sin(20 * x)), (0,), pi, pi / 2),
        (y2 + abs(y), (1, 0), 3, -sinh(3 - pi / 2)),
        (y2 + y + sgn(y1) / 10, (1, 0), 2 * pi, QQ(3) / 5),
        (y1 - sqrt(abs(x - 1)), (0,), 2, QQ(4) / 3),
        (y1 - sqrt(1 + sin(x)), (0,), 2 * pi, 4 * sqrt(2)),
        (y1 - exp(-1000 * (x - 50) ** 2), (0,), 100, sqrt(pi / 1000)),
        (y1 - bessel_J(1, x), (0,), 10, 1 - bessel_J(0, 10)),
        (y1 - y, (1,), 1000, exp(1000)),
        (y1 - sqrt(y), (-1,), 2, (1 + sqrt(-1)) ** 2),
        (y1 + 10**9 * (y - cos(x)) + sin(x), (2,), 10, cos(10)),
    ],
    ids=str,
)
def test_known_values(equation, values, point, expected):
    (value,) = trajectory(equation, *values).values(point, 53)
    assert abs(value / SR(expected).n(100) - 1) < 2.0**-51


@pytest.mark.parametrize(
    "equation, values, words",
    [
        (y2 + y + sgn(y1) / 10, (1, 0), "15.70796327, where both sides"),
        (y1 - y * dirac_delta(x - 1), (1,), "1, where an impulse meets a jump"),
        (y1 - 1 / (x - 2), (0,), "2, where it becomes infinite"),
        (y * y1 + x, (1,), "1, where it or its equation is singular"),
    ],
    ids=str,
)
def test_ends(equation, values, words):
    with pytest.raises(ValueError, match=words):
        trajectory(equation, *values).values(30, 53)


def test_robertsons_reactions():
    equations = [u1 + u / 25 - 10**4 * v * w, v1 - u / 25 + 10**4 * v * w + 3 * 10**7 * v**2, w1 - 3 * 10**7 * v**2]
    reactions = Trajectory(System(equations, x, [[u, u1], [v, v1], [w, w1]]), Start(SR(0), [[1], [0], [0]]))
    values = reactions.values(40, 53)
    assert values == pytest.approx([0.7158270687, 9.185534765e-6, 0.2841637457]) and abs(sum(values) - 1) < 1e-15


def test_a_long_way_ends_with_an_error_and_can_be_resumed(monkeypatch):
    monkeypatch.setattr(trajectories, "_ATTEMPTS", 20)
    wave = trajectory(y2 + y, 0, 1)
    with pytest.raises(UndecidedError, match="another call goes on"):
        wave.values(300, 53)
    monkeypatch.undo()
    assert abs(wave.values(300, 53)[0] - sin(300.0)) < 1e-15
