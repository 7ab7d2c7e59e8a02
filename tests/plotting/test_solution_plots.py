"""The picture of a solution shows how it behaves, on its interval, and is never silently empty."""

import math

import pytest
from sage.all import SR, plot

from sage_aode import AODE, ODE


def picture(text, *ranges, **options):
    return ODE(text).solve().plot(*ranges, **options)


def window(graphics):
    sides = graphics.get_axes_range()
    return sides["xmin"], sides["xmax"], sides["ymin"], sides["ymax"]


def test_cooling_is_shown_until_it_has_settled():
    graphics = ODE("T' = -0.07*(T - 21.5), T(0) = 90").plot()
    (graph,) = graphics
    _, right, low, high = window(graphics)
    assert 50 < right < 100 and low < 23 and 90 < high < 150
    assert all(abs(b - 21.5 - 68.5 * math.exp(-0.07 * a)) < 1e-6 for a, b in graph)


@pytest.mark.parametrize("frequency", [1e-4, 1, 1e7])
def test_an_oscillation_is_shown_for_some_periods(frequency):
    left, right, _, _ = window(picture(f"u''(t) + {frequency**2:.10f}*u = 0, u(0) = 1, u'(0) = 0"))
    assert left == 0 and 3 < right * frequency / (2 * math.pi) < 8


def test_only_the_interval_of_existence_is_drawn():
    for text, end in [("y' = 1 + y^2, y(0) = 0", math.pi / 2), ("y' = x + y^3, y(0) = 1", 0.47466)]:
        (graph,) = picture(text, (-1, 9), (-20, 20))
        assert end - 0.06 < max(graph.xdata) < end and max(graph.ydata) == 20


def test_a_series_is_continued_far_beyond_its_terms():
    (graph,) = picture("y'' + 2y'/x + y^3 = 0, y(0) = 1, y'(0) = 0", (0, 10))
    zero = next(a for a, b in graph if b < 0)
    assert graph.xdata[-1] == pytest.approx(10) and zero == pytest.approx(6.8968, abs=0.1)


def test_values_that_underflow_and_a_short_transient():
    (graph,) = picture("y' = -exp(x)*y, y(0) = 1", (0, 50))
    assert graph.xdata[-1] == 50 and all(abs(b - math.exp(1 - math.exp(a))) < 1e-9 for a, b in graph)
    (graph,) = picture("y'' + 2000y' + 10^6*y = 0, y(0) = 0, y'(0) = 1", (0, 50))
    assert max(graph.ydata) == pytest.approx(1e-3 / math.e, rel=1e-2)


def test_a_list_keeps_each_curve():
    first, second = picture("y'^2 + y^2 = 1, y(0) = 1")
    assert sorted(round(min(graph.ydata), 2) for graph in (first, second)) == [-1, 1]


def test_parameters_and_options_are_keywords():
    solutions = ODE("y'' + a*y' + y^3 = 0, y(0) = 1, y'(0) = 0").solve()
    graphics = solutions.plot(xmin=0, xmax=2, a=0.82, color="red", legend_label="damped", title="Duffing")
    (graph,) = graphics
    assert graph.options()["rgbcolor"] == "red" and graph.options()["legend_label"] == "damped"
    assert graphics._extra_kwds["title"] == "Duffing"
    assert graph.ydata[-1] == pytest.approx(float(solutions[0](2.0, a=0.82)), abs=1e-6)
    assert window(plot(solutions[0].subs(a=1), (SR.var("x"), 1, 2)))[:2] == (1, 2)
    with pytest.raises(ValueError, match="parameters a"):
        solutions.plot()
    with pytest.raises(ValueError, match="colour is neither"):
        solutions.plot(a=1, colour="red")


def test_level_curves_lie_on_the_family():
    (family,) = ODE("(5y^4 + 1)*y' = 1/x").solve()
    parts = family.plot(constants=[1])
    assert parts
    for part in parts:
        levels = [b**5 + b - math.log(abs(a)) for a, b in part if abs(a) > 0.2]
        assert max(levels) - min(levels) < 1e-3


def test_a_family_with_an_integral():
    (graph,) = ODE("y' = exp(sin(x))").general_solution().plot((0, 2 * math.pi), constants=[0])
    assert graph.ydata[-1] - graph.ydata[0] == pytest.approx(7.954926521, abs=1e-6)


def test_a_family_with_an_implicit_parameter_is_traced():
    assert len(picture("x*y'^2 + y*y' = x^2")) > 5


def test_a_family_is_sought_where_it_is_real():
    assert all(min(part.xdata) >= 5 for part in picture("y' = 1/sqrt(x - 5)"))


def test_an_equation_with_an_impulse():
    parts = ODE("y' = dirac_delta(x - 1)").plot()
    before = {round(part.ydata[-1] + 1, 6) for part in parts if part.xdata[0] < 0}
    after = {round(part.ydata[0], 6) for part in parts if part.xdata[-1] > 2}
    assert len(before & after) > 3


def test_an_empty_picture_is_an_error():
    with pytest.raises(ValueError, match="no real point"):
        picture("y' = y^2, y(0) = 1", (2, 3))
    with pytest.raises(ValueError, match="no real point"):
        AODE("y'^2 + y^2 + 1").plot()
    for text in ("y' = I*y, y(0) = 1", "y' = I*y + x*y^3 + 1, y(0) = 1"):
        with pytest.raises(ValueError, match="no real point"):
            picture(text)
