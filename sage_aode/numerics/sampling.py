"""Machine floats that show the graph of a formula."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy
from sage.all import ComplexBallField

from ..algebra.types import Ball, Expression
from .arrays import Array, array_function, machine_value, real_parts
from .formulas import Compiler, Evaluator, Values
from .values import parts_of

# A value is computed with the first of these precisions that gives so many bits of it.
_PRECISIONS = (64, 256, 1024)
_GOOD_BITS = 20
_FIRST_SAMPLES = 120
# Further first samples lie at these shares of the way, since a transient at the start may be very short.
_EARLY_SHARES = 2.0 ** -numpy.arange(8, 30)
# An interval is halved, at most so often, while its middle is off the chord by this share of the height.
_MAX_HALVINGS = 14
_VISIBLE = 1e-3
MAX_SAMPLES = 12_000
# An interval is also halved if it is so many times as wide as its neighbour.
_GRADING = 7
# Outside the band of most values, the error may be so many times as large, for their distance from it.
_ROUGHNESS = 10
# The band has at least this share of the whole height, so that the foot of a peak is not followed down to 0.
_FLAT = 1e-9

# It takes an array for the variable, and numbers for the other symbols.
GraphFunction = Callable[..., Array]


def graph_function(formula: Expression, variable: str) -> GraphFunction:
    """
    Return a function that gives the real values of a formula at an array, and NaN for the others.

    Balls guard against cancellation; only integrals are left to machine floats.

    EXAMPLES::

        sage: import numpy
        sage: from sage_aode.numerics.sampling import graph_function
        sage: graph_function(log(cosh(x) - sinh(x)), "x")(numpy.array([1, 100])).round(3r).tolist()
        [-1.0, -100.0]
    """
    if any(getattr(part.operator(), "name", str)() == "integrate" for part in parts_of(formula)):
        on_arrays = array_function(formula)
        return lambda xs, others={}: on_arrays({**others, variable: xs})
    evaluators: dict[int, Evaluator] = {}

    def value(point: Mapping[str, complex]) -> complex:
        for precision in _PRECISIONS:
            balls = ComplexBallField(precision)
            if precision not in evaluators:
                evaluators[precision] = _RememberingCompiler(balls, variable).compiled(formula)
            ball = evaluators[precision]({name: balls(z.real, z.imag) for name, z in point.items()})
            if ball.accuracy() >= _GOOD_BITS:
                break
        return machine_value(ball)

    return lambda xs, others={}: real_parts([value({**others, variable: x}) for x in xs.tolist()])


class _RememberingCompiler(Compiler):
    """The members of a family share their functions of the variable alone, and most of their samples."""

    def __init__(self, balls: Any, variable: str) -> None:
        super().__init__(balls)
        self.variable = variable

    def compiled(self, expression: Expression) -> Evaluator:
        evaluator = super().compiled(expression)
        if not hasattr(expression.operator(), "name"):
            return evaluator
        names = {str(part) for part in parts_of(expression) if part.is_symbol()}
        if names - {self.variable}:
            return evaluator
        known: dict[float, Ball] = {}

        def value(point: Values) -> Ball:
            key = float(point[self.variable].real()) if names else 0.0
            if key not in known:
                known[key] = evaluator(point)
            return known[key]

        return value


def sampled(
    function: Callable[[Array], Array], first: float, last: float, most: int = MAX_SAMPLES
) -> tuple[Array, Array]:
    """
    Return at most about so many points of a graph between two ends, more of them where it bends or ceases to be real.

    EXAMPLES::

        sage: import numpy
        sage: from sage_aode.numerics.sampling import sampled
        sage: xs, ys = sampled(lambda xs: xs*numpy.exp(-1000r*xs), 0.0r, 50.0r)
        sage: round(float(ys.max())*1000*exp(1.0), 2)
        1.0
    """
    # Uneven steps keep a fast oscillation from looking like a slow one.
    steps = numpy.arange(1, _FIRST_SAMPLES)
    shares = numpy.sort([0, *_EARLY_SHARES, *(steps + numpy.sin(steps**2) / 3) / _FIRST_SAMPLES, 1])
    xs = first * (1 - shares) + last * shares
    ys = function(xs)
    is_open = numpy.ones(len(xs) - 1, bool)
    for _ in range(_MAX_HALVINGS):
        places = numpy.flatnonzero(is_open)
        # If samples run short, the widest intervals get them.
        widest = numpy.argsort(-abs(numpy.diff(xs))[places])[: max(most - len(xs), 0) // 3]
        places = numpy.sort(places[widest])
        if not len(places):
            break
        middles = (xs[places] + xs[places + 1]) / 2
        values = function(middles)
        three = numpy.array([ys[places], values, ys[places + 1]])
        is_missing = numpy.isnan(three)
        with numpy.errstate(all="ignore"):
            # Near a pole the values are far outside the picture, and need to be only roughly right.
            middle, height = _usual_band(xs, ys)
            heights = numpy.maximum(height, _ROUGHNESS * (abs(three - middle).min(axis=0) - height))
            is_bent = abs(values - three[0] / 2 - three[2] / 2) > _VISIBLE * heights
        is_open[places] = is_bent | (is_missing.any(axis=0) & ~is_missing.all(axis=0))
        is_open = numpy.insert(is_open, places + 1, is_open[places])
        xs, ys = numpy.insert(xs, places + 1, middles), numpy.insert(ys, places + 1, values)
        # An interval that is much wider than its neighbour may have looked straight by chance.
        widths = abs(numpy.diff(xs))
        is_open[1:] |= widths[1:] > _GRADING * widths[:-1]
        is_open[:-1] |= widths[:-1] > _GRADING * widths[1:]
    return xs, ys


def _usual_band(xs: Array, ys: Array) -> tuple[float, float]:
    """Return the middle and the height of a graph, without what is near its poles or in a narrow peak."""
    values = evenly_spaced(xs, ys)
    if not len(values):
        return 0.0, 0.0
    low, high = numpy.quantile(values, [0.05, 0.95])
    least = _FLAT * (numpy.nanmax(ys) - numpy.nanmin(ys) + abs(high))
    return float(low + high) / 2, float(max(high - low, least))


def evenly_spaced(xs: Array, ys: Array) -> Array:
    """Return the real values of a graph at evenly spaced points."""
    order = numpy.argsort(xs)
    values = numpy.interp(numpy.linspace(xs.min(), xs.max(), _FIRST_SAMPLES * 4), xs[order], ys[order])
    return values[numpy.isfinite(values)]
