"""The ranges that show how a solution behaves."""

from __future__ import annotations

from collections.abc import Sequence

import numpy

from ..numerics.arrays import Array
from ..numerics.sampling import evenly_spaced
from .curves import Curve, Range

# For a family, and for a solution that has no scale of its own.
USUAL_RANGE = (-3.0, 3.0)
# A solution has settled once it stays within this share of its greatest distance from its last value.
_SETTLED = 0.03
# A slow decay is shown only for some time after it has come within this share.
_NEARLY_SETTLED = 0.2
# A lasting oscillation is shown up to so many turning points, and a damped one up to so many.
_TURNS, _MAX_TURNS = 10, 24
# The picture goes on by this factor beyond the last thing that happens.
_BEYOND = 1.5
# Growth counts as exponential once it is faster than at the start by this power of the time.
_FURTHER_POWER = 3
# Changes below this share of the values are rounding errors.
_NOISE = 1e-8
# The share of the height that is left free above and below.
_MARGIN = 0.04


def natural_length(distances: Array, values: Array, has_end: bool = False) -> float:
    """
    Return the span that shows a solution: until it has settled, made some periods, ended, or begun its final growth.

    The samples go from the start to the end of the solution, or else very far.

    EXAMPLES::

        sage: import numpy
        sage: from sage_aode.plotting.windows import natural_length
        sage: t = numpy.geomspace(1e-9r, 1e9r, 2000r)
        sage: [int(round(natural_length(t, y))) for y in (numpy.exp(-t/100r), numpy.sin(t), 100r - t**2r)]
        [477, 30, 15]
    """
    is_finite = numpy.isfinite(values)
    has_end = has_end and bool(is_finite[len(values) // 2 :].any())
    distances, values = distances[is_finite], values[is_finite]
    if len(values) < 3 or numpy.ptp(values) <= _NOISE * abs(values).max():
        return float(distances[-1]) if has_end else USUAL_RANGE[1]
    turns = _turning_points(distances, values)
    late = values[distances >= distances[-1] / 2]
    if not has_end and numpy.ptp(late) < _SETTLED / 3 * numpy.ptp(values):
        gaps = abs(values - values[-1])
        settled, nearly = (distances[gaps > share * gaps.max()][-1] for share in (_SETTLED, _NEARLY_SETTLED))
        length = min(_BEYOND * settled, 2 * _BEYOND * nearly)
        return float(min([length, *turns[_MAX_TURNS - 1 :]]))
    if len(turns) >= _TURNS:
        return float(turns[_TURNS - 1])
    if has_end:
        return float(distances[-1])
    zeros = distances[1:][numpy.sign(values[1:]) * numpy.sign(values[:-1]) < 0]
    last_event = max([0.0, *turns, *zeros])
    return float(max(_BEYOND * last_event, _end_of_bend(distances, values, last_event)) or USUAL_RANGE[1])


def _turning_points(distances: Array, values: Array) -> Array:
    changes = numpy.diff(values)
    is_clear = abs(changes) > _NOISE * numpy.maximum.accumulate(abs(values))[1:]
    signs = numpy.sign(changes[is_clear])
    return distances[:-1][is_clear][1:][signs[1:] != signs[:-1]]


def _end_of_bend(distances: Array, values: Array, last_event: float) -> float:
    """Return where an unbounded solution has taken on its final rate of growth; 0 if it has had that from the start."""
    changes = abs(values - values[0])
    is_clear = (changes > _NOISE**0.5 * abs(values[0])) & (distances > 0)
    is_clear[1:] &= numpy.diff(distances) > _NOISE**0.5 * distances[1:]
    places, changes = distances[is_clear], changes[is_clear]
    if len(places) < 3:
        return 0.0
    powers = numpy.diff(numpy.log(changes)) / numpy.diff(numpy.log(places))
    first, last = powers[0], powers[-1]
    is_later = places[1:] > _BEYOND * last_event
    if last > first + _FURTHER_POWER and is_later.any():
        return float(places[1:][is_later & (powers > first + _FURTHER_POWER)][0])
    if abs(last - first) > 1 / _FURTHER_POWER:
        return float(_BEYOND**2 * places[1:][abs(powers - last) > abs(last - first) / 2][-1])
    if abs(values[0]) > _NOISE * abs(values[1]) and not last_event:
        return float(_BEYOND**2 * places[numpy.argmax(changes >= abs(values[0]))])
    return 0.0


def fitting_range(bounded: Sequence[Curve], unbounded: Sequence[Curve]) -> Range:
    """
    Return a range for the values of some graphs. Of those that may have poles, it leaves out what is near them.

    EXAMPLES::

        sage: from sage_aode.plotting.windows import fitting_range
        sage: fitting_range([[(0, 0), (1, 100)]], [])
        (-4.0, 104.0)
    """
    shown = [y for curve in bounded for _, y in curve if numpy.isfinite(y)]
    spaced = [evenly_spaced(*numpy.array(curve, float).T) for curve in unbounded]
    spaced = [values for values in spaced if len(values)]
    if spaced:
        values = numpy.concatenate(spaced)
        every = numpy.array([y for curve in unbounded for _, y in curve], float)
        low, high = numpy.quantile(values, [0.1, 0.9])
        shown += [max(numpy.nanmin(every), 2 * low - high), min(numpy.nanmax(every), 2 * high - low)]
        # No curve is left out altogether.
        shown += [values[numpy.argmin(abs(values - (low + high) / 2))] for values in spaced]
    if not shown:
        return USUAL_RANGE
    low, high = float(min(shown)), float(max(shown))
    if high - low <= _NOISE * abs(high):
        return low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2
    return low - _MARGIN * (high - low), high + _MARGIN * (high - low)
