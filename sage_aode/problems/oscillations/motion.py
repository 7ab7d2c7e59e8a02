"""The energy integral y'^2 = R(y) of an initial value problem."""

from __future__ import annotations

from typing import NamedTuple

from ...algebra.names import X, Y, Z
from ...algebra.tower import TowerElement, number, variable
from ...functions import Radical, exp
from ...functions.field import DifferentialField
from ...functions.polynomial_roots import vanishes
from ...integration.integral import integrate
from ...local.expansion import Germ
from ...methods.equation import Equation
from ..analytic_solutions import Start


class Motion(NamedTuple):
    """The solution of y'^2 = ``square`` that is not constant, and has a ``position`` and a ``velocity`` at a point."""

    field: DifferentialField
    square: TowerElement
    point: TowerElement
    position: TowerElement
    velocity: TowerElement

    @property
    def time(self) -> TowerElement:
        """The time since the start."""
        return variable(X) - self.point

    def taylor(self, terms: int) -> list[TowerElement]:
        """Return the first coefficients of R at the initial position."""
        return taylor_at(self.field, self.square, Y, self.position, terms)


def taylor_at(
    field: DifferentialField, f: TowerElement, name: str, place: TowerElement, terms: int
) -> list[TowerElement]:
    """
    Return the first Taylor coefficients of a function of one variable, on the principal branches.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.oscillations.motion import taylor_at
        sage: taylor_at(DifferentialField(), 1/variable("y_"), "y_", number(1), 3)
        [1, -1, 1]
    """
    germ = Germ(field, {name: [place, number(1)]})
    return germ.taylor(germ.with_finite_tangents(f), terms)


def motion_of(equation: Equation, start: Start) -> Motion | None:
    """
    Return the motion of y'' = f(y) + g(y) y'^2 or of y'^2 = R(y); None for other equations, and for an equilibrium.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.examples import equation_from, written
        sage: from sage_aode.problems.analytic_solutions import Start
        sage: from sage_aode.problems.oscillations.motion import motion_of
        sage: equation = equation_from("y'' + 2*y^3 = 0")
        sage: written(equation, motion_of(equation, Start(number(0), [number(1), number(0)])).square)
        '-y^4 + 1'
    """
    field = equation.field
    if equation.involves(X) or equation.operator is not None or len(start.coefficients) < equation.order:
        return None
    position, velocity, *_ = *start.coefficients, number(0)
    if vanishes(field, velocity):
        velocity = number(0)
        if len(start.coefficients) > 2 and vanishes(field, start.coefficients[2]):
            return None

    square = None
    if equation.order == 1:
        square = _square_of_slope(equation)
    elif equation.order == 2 and equation.highest is not None:
        square = _energy_integral(field, equation.highest, position, velocity)
    if square is None:
        return None

    motion = Motion(field, square, start.point, position, velocity)
    value, slope = motion.taylor(2)
    is_equilibrium = not velocity and vanishes(field, slope)
    if is_equilibrium or not vanishes(field, value - velocity**2):
        return None
    return motion


def _even_parts(field: DifferentialField, f: TowerElement) -> tuple[TowerElement, TowerElement] | None:
    """Return a and b, if f = a + b y'^2."""
    if field.kernels(f, Z) not in ([], [Z]):
        return None
    b = f.derivative(Z).derivative(Z) / 2
    a = f - b * variable(Z) ** 2
    if a.involves(Z) or b.involves(Z):
        return None
    return a, b


def _square_of_slope(equation: Equation) -> TowerElement | None:
    """Return R, if the equation says that y'^2 = R or that y' is a square root of R."""
    field, slope = equation.field, equation.highest
    if slope is not None:
        has_root = any(field.kind(name) == Radical(2) for name in field.kernels(slope, Y))
        return field.reduced(slope**2) if has_root else None
    parts = _even_parts(field, equation.f)
    if parts is None:
        return None
    return field.reduced(-parts[0] / parts[1])


def _energy_integral(
    field: DifferentialField, acceleration: TowerElement, position: TowerElement, velocity: TowerElement
) -> TowerElement | None:
    """Solve R' = 2 f + 2 g R, by the integrating factor that plays the part of a mass."""
    parts = _even_parts(field, acceleration)
    if parts is None:
        return None
    f, g = parts
    germ = Germ(field, {Y: [position, number(1)]})
    mass = number(1)
    if g:
        mass = germ.analytic(exp(field, -2 * integrate(field, g, Y)))
    work = integrate(field, field.reduced(2 * mass * f), Y)
    (at_start,) = taylor_at(field, mass * velocity**2 - work, Y, position, 1)
    return field.reduced((work + at_start) / mass)
