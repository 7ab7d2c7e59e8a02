"""
Values of formulas on NumPy's arrays of complex machine floats, for pictures.

The arrays of different symbols are broadcast. So on a grid, a function of x alone is evaluated once for each column,
which makes special functions and integrals affordable.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy
from numpy.polynomial.legendre import leggauss
from sage.all import SR, ComplexBallField

from ..algebra.types import Ball, Expression
from ..functions.values import is_finite
from .formulas import Compiler, Evaluator, Values

Array = Any

_BALLS = ComplexBallField(64)
# NumPy has these under Sage's names, with the same branches off the cuts.
_NUMPY_FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan", "arcsinh")
_NODES, _WEIGHTS = leggauss(6)
# An integral is first cut into so many panels. One is halved, at most so often, until that changes it by this share.
_PANELS, _MAX_HALVINGS, _TOLERANCE = 24, 16, 1e-7
_MAX_PANELS = 20_000
# A ball with a larger radius, for its size, has no value to draw.
_VISIBLE_RADIUS = 1e-5
# This leaves room for the arithmetic of a plot.
_LARGEST_FLOAT = _BALLS.base_ring()(2) ** 990


def machine_value(ball: Ball) -> complex:
    """
    Return the centre of a ball; NaN if the ball is wide or too large for a machine float.

    EXAMPLES::

        sage: from sage_aode.numerics.arrays import machine_value
        sage: machine_value(CBF(2)), machine_value(CBF(-10^30).exp()), machine_value(CBF(1000).exp())
        ((2+0j), 0j, (nan+0j))
    """
    size = ball.above_abs()
    if not (is_finite(ball) and size < _LARGEST_FLOAT):
        return complex(numpy.nan)
    if size * _LARGEST_FLOAT < 1:
        return 0j
    value = complex(ball.mid())
    if float(ball.rad()) > _VISIBLE_RADIUS * (1 + abs(value)):
        return complex(numpy.nan)
    return value


def real_parts(values: Array) -> Array:
    """Return the values that are real and finite, and NaN for the others."""
    values = numpy.asarray(values, complex)
    is_real = numpy.isfinite(values) & (abs(values.imag) <= 1e-7 * abs(values.real) + 1e-12)
    return numpy.where(is_real, values.real, numpy.nan)


def array_function(formula: Expression) -> Callable[[Mapping[str, Array]], Array]:
    """
    Return a function from arrays for the symbols, by name, to the real values of a formula; the others are NaN.

    An indefinite integral in v starts at the value of ``"from v"``.

    EXAMPLES::

        sage: import numpy
        sage: from sage_aode.numerics.arrays import array_function
        sage: from sage_aode.writing.held_integral import held_integral
        sage: f = array_function(sqrt(x) + held_integral(2*x, x, 0, x))
        sage: f({"x": numpy.array([-1, 1, 4])}).round(6r).tolist()
        [nan, 2.0, 18.0]
    """
    compiled = _ArrayCompiler(_BALLS).compiled(SR(formula))

    def values(point: Mapping[str, Array]) -> Array:
        arrays = {name: numpy.asarray(array, complex) for name, array in point.items()}
        with numpy.errstate(all="ignore"):
            return real_parts(compiled(arrays) + numpy.zeros(numpy.broadcast(0, *arrays.values()).shape))

    return values


class _ArrayCompiler(Compiler):
    def number(self, expression: Expression) -> Array:
        return numpy.complex128(machine_value(super().number(expression)))

    def power(self, base: Expression, exponent: Expression) -> Evaluator:
        base_at, exponent_at = self.compiled(base), self.compiled(exponent)
        # Adding 0 turns an imaginary part of -0 into +0, which is the principal side of a cut.
        return lambda point: (base_at(point) + 0j) ** exponent_at(point)

    def call(self, name: str, parts: list[Evaluator]) -> Evaluator:
        if name in _NUMPY_FUNCTIONS:
            return lambda point: getattr(numpy, name)(parts[0](point) + 0j)
        if name == "abs":
            return lambda point: abs(parts[0](point)) + 0j
        on_balls = Compiler(self.balls).call(name, [_operand(index) for index in range(len(parts))])

        def value(point: Values) -> Array:
            operands = [part(point) for part in parts]
            lists = {k: list(map(_ball, operand)) for k, operand in enumerate(operands) if isinstance(operand, list)}
            arrays = {k: operand for k, operand in enumerate(operands) if k not in lists}

            def at(*numbers: complex) -> complex:
                balls = {**lists, **dict(zip(arrays, map(_ball, numbers)))}
                return machine_value(on_balls({str(k): ball for k, ball in balls.items()}))

            return numpy.vectorize(at, [complex])(*arrays.values())

        return value

    def held(self, integrand: Expression, name: str, limits: list[Evaluator]) -> Evaluator:
        integrand_at = self.compiled(integrand)
        others = {str(symbol) for symbol in integrand.variables()} - {name}

        def value(point: Values) -> Array:
            if limits:
                lower, upper = limits[0](point), limits[1](point)
            else:
                lower, upper = point["from " + name], point[name]
            is_fixed = all(numpy.size(point.get(other, 0)) == 1 for other in others)
            if is_fixed and numpy.size(lower) == 1 and not numpy.any(numpy.nan_to_num(upper - lower).imag):
                fixed = {key: numpy.ravel(array)[0] for key, array in point.items()}
                return _cumulative(lambda s: integrand_at({**fixed, name: s}), numpy.ravel(lower)[0], upper)
            total = 0
            for panel in range(_PANELS // 4):
                for node, weight in zip(_NODES, _WEIGHTS):
                    share = (panel + (1 + node) / 2) / (_PANELS // 4)
                    total = total + weight * integrand_at({**point, name: lower + share * (upper - lower)})
            return total * (upper - lower) / (2 * (_PANELS // 4))

        return value


def _operand(index: int) -> Evaluator:
    return lambda point: point[str(index)]


def _ball(number: Any) -> Ball:
    z = complex(number)
    return _BALLS(z.real, z.imag)


def _cumulative(integrand: Callable[[Array], Array], lower: complex, uppers: Array) -> Array:
    """Integrate along the real direction to many upper limits, each from its neighbour. Beyond a pole it gives NaN."""
    offsets = numpy.asarray(uppers - lower).real
    finite = numpy.append(offsets[numpy.isfinite(offsets)], 0)
    knots = numpy.unique(numpy.append(finite, numpy.linspace(finite.min(), finite.max(), _PANELS + 1)))
    panels = _panel_integrals(lambda s: integrand(s + lower) + 0 * s, knots[:-1], knots[1:])
    start = numpy.searchsorted(knots, 0)
    totals = numpy.concatenate([-numpy.cumsum(panels[:start][::-1])[::-1], [0], numpy.cumsum(panels[start:])])
    found = totals[numpy.searchsorted(knots, numpy.nan_to_num(offsets, posinf=0, neginf=0))]
    return numpy.where(numpy.isfinite(offsets), found, numpy.nan)


def _panel_integrals(integrand: Callable[[Array], Array], starts: Array, ends: Array) -> Array:
    """Return the integrals over some intervals, by Gauss's rule on halves of them."""

    def gauss(a: Array, b: Array) -> Array:
        return integrand((a + b)[:, None] / 2 + (b - a)[:, None] / 2 * _NODES).dot(_WEIGHTS) * (b - a) / 2

    totals = numpy.zeros(len(starts), complex)
    owners, rough = numpy.arange(len(starts)), gauss(starts, ends)
    sizes = abs(rough)
    for halvings in range(_MAX_HALVINGS + 1):
        middles = (starts + ends) / 2
        left, right = gauss(starts, middles), gauss(middles, ends)
        errors = abs(left + right - rough)
        is_open = errors > _TOLERANCE * sizes[owners]
        if halvings == _MAX_HALVINGS or is_open.sum() > _MAX_PANELS:
            # What is left near an integrable singularity is small; near a pole it is not.
            is_pole = is_open & (errors > _TOLERANCE**0.25 * sizes[owners])
            left[is_pole], is_open[:] = numpy.nan, False
        numpy.add.at(totals, owners[~is_open], (left + right)[~is_open])
        if not is_open.any():
            break
        starts, ends = (numpy.append(a[is_open], b[is_open]) for a, b in ((starts, middles), (middles, ends)))
        owners, rough = numpy.tile(owners[is_open], 2), numpy.append(left[is_open], right[is_open])
    return totals
