"""
The points at which the checks evaluate a formula, each with more care than the one before.

The first lie a little off the real line, to avoid the branch cuts. But sin(10000 x) is huge there, and the tangent in
which the field holds it is within 10^-100 of i. So the later points have more bits, and come closer to the line.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import QQ, ComplexBallField

from ...algebra.names import PI, X
from ...algebra.tower import TowerElement
from ...functions.field import DifferentialField
from ...functions.values import BALLS, Point

# First x is drawn like the other variables, this many times. Then it goes to places on both sides of 0 and of 1,
# since a series or a special function may have no value at the others.
_DRAWN = 3
_PLACES = (1.45, 2.6, -0.55, 0.11, -1.7, 4.3, -4.6)
_TILT = 1 / 64
# With more bits, this many points are tried.
_CAREFUL_POINTS = 3
_MORE_BITS = 512
# Numbers of h bits in the arguments of functions cost a few times h bits of the value.
_BITS_PER_HEIGHT = 8


def trial_points(field: DifferentialField, *values: TowerElement) -> Iterator[Point]:
    """
    Yield points for some elements, the cheapest first.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.solution.checks.points import trial_points
        sage: problem = ODE("y' = sin(10^100*x)")._problem()
        sage: sorted({point.balls.precision() for point in trial_points(problem.field, problem.equation)})
        [128, 512, 3680]
    """
    for seed in range(_DRAWN):
        yield Point(field, seed=seed, tilted=True)
    for seed, place in enumerate(_PLACES, _DRAWN):
        yield Point(field, {X: BALLS(place, _TILT)}, seed, tilted=True)

    names = sorted(field.names(*values) - field.generators.keys() - {PI})
    for bits in (_MORE_BITS, 2 * _MORE_BITS + _BITS_PER_HEIGHT * _height(field, values)):
        balls = ComplexBallField(bits)
        tilt = balls(0, QQ(2) ** (-bits // 4))
        for seed in range(_CAREFUL_POINTS):
            drawn = Point(field, seed=seed, bits=bits)
            yield Point(field, {name: drawn.value(name) + tilt for name in names}, seed, bits=bits)


def _height(field: DifferentialField, values: tuple[TowerElement, ...]) -> int:
    """Return the number of bits of the longest coefficient, also inside the generators."""
    elements = list(values)
    for name in field.names(*values) & field.generators.keys():
        elements += field.generators[name].arguments
    coefficients = [a for f in elements for a in (*f.top.coefficients(), *f.bottom.coefficients())]
    return max(int(a.height().nbits()) for a in coefficients)
