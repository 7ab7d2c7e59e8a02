"""Pictures are tested by their points: these must lie on solutions, and no real family may be missing."""

import math
import warnings

import numpy
import pytest

from sage_aode import AODE, ODE, PlanarSystem


def lines(picture, colour="steelblue"):
    return [part for part in picture if part.options().get("rgbcolor") == colour]


def test_an_envelope_is_red_and_its_family_touches_it():
    picture = AODE("y = x*y' - y'^2").plot()
    (envelope,) = lines(picture, "crimson")
    assert all(abs(b - a * a / 4) < 1e-3 for a, b in envelope)
    assert all(b <= a * a / 4 + 1e-3 for part in lines(picture) for a, b in part)


@pytest.mark.parametrize("of_formula", [False, True])
def test_both_real_families_of_an_elliptic_equation(of_formula):
    F = AODE("y'^2 = 4y^3 - y")
    parts = lines((F.general_solution() if of_formula else F).plot((-2, 2), (-1, 3)))
    assert any(min(part.ydata) < -0.49 and -0.01 < max(part.ydata) < 0.001 for part in parts)
    assert any(0.499 < min(part.ydata) < 0.51 and max(part.ydata) > 2 for part in parts)


def test_a_hyperbolic_tangent_comes_with_its_cotangent():
    parts = lines(AODE("y' = 1 - y^2").general_solution().plot((-3, 3), (-3, 3)))
    assert {(min(p.ydata) > 1) - (max(p.ydata) < -1) for p in parts} == {-1, 0, 1}


def test_given_constants_get_no_company():
    assert len(AODE("y'^2 = 4y^3 - y").general_solution().plot((0.5, 1.5), constants=[0])) == 1


@pytest.mark.parametrize(
    "equation, centre, radius",
    [
        (AODE("y'^2 = 1/400 - (y - 2)^2"), (None, 2), 0.05),
        (AODE("y'^2 = 1/100 - (x - 2)^2"), (2, None), 0.1),
        (AODE("y''^2 = 1/100 - (y - 1)^2"), (None, 1), 0.1),
        (ODE("y'^2 = cos(y) - 99/100"), (None, 0), 0.142),
    ],
    ids=str,
)
def test_a_family_in_a_narrow_region(equation, centre, radius):
    parts = lines(equation.plot())
    assert parts
    assert all(c is None or abs(a - c) < 1.02 * radius for part in parts for p in part for a, c in zip(p, centre))


def test_graphs_of_order_two_are_solutions():
    parts = lines(AODE("y'' + y").plot())
    assert len(parts) > 5
    for part in parts:
        basis = numpy.array([[math.cos(a), math.sin(a)] for a in part.xdata])
        fit = basis @ numpy.linalg.lstsq(basis, part.ydata, rcond=None)[0]
        assert abs(fit - part.ydata).max() < 1e-3


def test_both_sides_of_a_singular_point_are_drawn():
    parts = lines(AODE("x*y'' + y' + x*y").plot())
    assert any(max(part.xdata) > 2.9 for part in parts) and any(min(part.xdata) < -2.9 for part in parts)


def test_a_family_with_two_constants():
    (graph,) = AODE("y'' = 2").general_solution().plot((-1, 1), (-3, 3), constants=[(0, 0)])
    assert all(abs(b - a * a) < 1e-6 for a, b in graph)


def contours(picture):
    return [part for part in picture if type(part).__name__ == "ContourPlot"]


def test_level_curves_and_invariant_curves_on_the_sides():
    system = PlanarSystem("R' = R - R*F/4", "F' = R*F/5 - 3*F/5")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        levels, *axes = contours(system.plot((0, 10), (0, 10), first_integral=True))
        assert not contours(system.plot((1, 10), (1, 10)))
    assert len(axes) == 2 and len(levels.options()["contours"]) == 12


def test_no_level_curve_runs_along_a_branch_cut():
    (levels,) = contours(PlanarSystem("x - 3y", "3x + y").plot((-2, 2), (-2, 2), first_integral=True))
    values = numpy.array(levels.xy_data_array, dtype=float)
    values[45:55, 45:55] = math.nan  # the focus
    spread = numpy.ptp(levels.options()["contours"])
    assert all(numpy.nanmax(abs(numpy.diff(values, axis=k))) < spread / 3 for k in (0, 1))
