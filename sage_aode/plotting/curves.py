"""What all pictures share: ranges, curves that are cut to them, and the options of Sage's plots."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from itertools import groupby
from math import isfinite, nan
from typing import Any

from sage.all import SR, ComplexBallField, Graphics, line

from ..algebra.types import Expression
from ..numerics.arrays import machine_value
from ..numerics.formulas import evaluator
from ..writing.embedding import symbol

Range = tuple[float, float]
Curve = list[tuple[float, ...]]

_BITS = 34
_BALLS = ComplexBallField(_BITS + 30)
# A jump is at least this share of the height of a picture.
_JUMP = 1 / 20
_SPECK = 1e-4
COLOURS = {"general": "steelblue", "singular": "crimson"}
# These go to the lines of a picture, and all other options to the picture as a whole.
_LINE_OPTIONS = (
    *("color", "rgbcolor", "hue", "thickness", "linestyle", "alpha", "zorder", "legend_label", "legend_color"),
    *("marker", "markersize", "markeredgecolor", "markeredgewidth", "markerfacecolor"),
)
# Sage's plot() takes these. Here the samples are chosen as they are needed.
_SAMPLING_OPTIONS = ("plot_points", "adaptive_tolerance", "adaptive_recursion", "randomize", "detect_poles")


def checked_range(bounds: Any, what: str) -> Range:
    """Return a user's pair of bounds."""
    try:
        low, high = map(float, bounds[1:] if len(bounds) == 3 else bounds)
    except (TypeError, ValueError):
        low = high = nan
    if not (low < high and isfinite(high - low)):
        raise ValueError(f"{what} must be a pair of real numbers, the smaller first, not {bounds!r}")
    return low, high


def given_ranges(x_range: Any, y_range: Any, options: dict[str, Any]) -> tuple[Range | None, Range | None]:
    """
    Return the ranges that a user has given, also as in Sage's ``plot(f, 0, 5)`` or ``xmin=0, xmax=5``.

    Bounds that make a range are taken out of the options, and an unknown option raises an error.

    EXAMPLES::

        sage: from sage_aode.plotting.curves import given_ranges
        sage: given_ranges(0, 5, {"ymin": 1, "ymax": 2}), given_ranges((x, 0, 5), None, {})
        (((0.0, 5.0), (1.0, 2.0)), ((0.0, 5.0), None))
    """
    for key in options:
        if key not in (*_LINE_OPTIONS, *_SAMPLING_OPTIONS, *Graphics.SHOW_OPTIONS):
            raise ValueError(f"{key} is neither an option of a plot, nor a constant or parameter")
    if all(bounds is not None and not isinstance(bounds, Sized) for bounds in (x_range, y_range)):
        x_range, y_range = (x_range, y_range), None
    found: list[Range | None] = []
    for bounds, letter in ((x_range, "x"), (y_range, "y")):
        if bounds is None and letter + "min" in options and letter + "max" in options:
            bounds = options.pop(letter + "min"), options.pop(letter + "max")
        found.append(None if bounds is None else checked_range(bounds, letter + "_range"))
    return found[0], found[1]


def real_function(formula: Expression) -> Callable[[Mapping[str, complex]], float]:
    """Return a function that gives the real values of a formula, and else NaN."""
    function = evaluator(formula, _BITS)

    def value(point: Mapping[str, complex]) -> float:
        found = function({name: _BALLS(complex(a).real, complex(a).imag) for name, a in point.items()})
        z = machine_value(found)
        return z.real if abs(z.imag) <= 1e-7 * (1 + abs(z.real)) else nan

    return value


def is_real_somewhere(curve: Curve) -> bool:
    """Tell whether a graph has real values on more than a speck; a complex one may cross the real line."""
    real_width = sum(x1 - x0 for (x0, y0), (x1, y1) in zip(curve, curve[1:]) if isfinite(y0 + y1))
    return bool(curve) and real_width > _SPECK * (curve[-1][0] - curve[0][0])


def clipped(curve: Curve, y_range: Range, may_jump: bool = True) -> Iterator[Curve]:
    """
    Cut a graph where it is not real, leaves the picture, or jumps, as it does across a pole.

    EXAMPLES::

        sage: from sage_aode.plotting.curves import clipped
        sage: list(clipped([(0, 0), (1, 2), (2, 4), (3, 2), (4, 0)], (0, 3)))
        [[(0, 0), (1, 2), (3/2, 3)], [(5/2, 3), (3, 2), (4, 0)]]
    """
    low, high = y_range
    piece: Curve = []
    for k, ((x0, y0), (x1, y1)) in enumerate(zip(curve, curve[1:])):
        is_visible = isfinite(y0 + y1) and min(y0, y1) <= high and max(y0, y1) >= low
        if is_visible and not (may_jump and _is_jump(curve, k, high - low)):
            if not piece:
                piece.append(_clipped_end((x0, y0), (x1, y1), y_range))
            piece.append(_clipped_end((x1, y1), (x0, y0), y_range))
            if low <= y1 <= high:
                continue
        if piece:
            yield piece
        piece = []
    if piece:
        yield piece


def _is_jump(curve: Curve, k: int, height: float) -> bool:
    """Tell whether a long chord is out of line with those beside it, which are flat or go the other way."""
    rise = curve[k + 1][1] - curve[k][1]
    beside = [curve[j + 1][1] - curve[j][1] for j in (k - 1, k + 1) if 0 <= j < len(curve) - 1]
    return abs(rise) > _JUMP * height and all(other / rise < _JUMP**3 for other in beside)


def _clipped_end(end: tuple[float, float], other: tuple[float, float], y_range: Range) -> tuple[float, float]:
    """Move one end of a chord along it into a range."""
    level = min(max(end[1], y_range[0]), y_range[1])
    if level == end[1]:
        return end
    return other[0] + (end[0] - other[0]) * ((level - other[1]) / (end[1] - other[1])), level


def styled(kind: str, options: dict[str, Any]) -> dict[str, Any]:
    """Return the options for the lines of a kind of solution."""
    style = {
        "color": COLOURS.get(kind, "seagreen"),
        "thickness": 1 if kind == "general" else 2,
        "zorder": 2 + (kind != "general"),
    }
    if "rgbcolor" in options or "hue" in options:
        del style["color"]
    return {**style, **{key: value for key, value in options.items() if key in _LINE_OPTIONS}}


def framed(picture: Graphics, names: Sequence[Any], box: Sequence[Range], options: dict[str, Any]) -> Graphics:
    """Return a picture with its ranges and labels."""
    picture.set_axes_range(*box[0], *box[1])
    picture.set_aspect_ratio("automatic")
    shown = {key: value for key, value in options.items() if key not in _LINE_OPTIONS + _SAMPLING_OPTIONS}
    picture._set_extra_kwds({"axes_labels": [f"${SR(symbol(str(name)))._latex_()}$" for name in names[:2]], **shown})
    return picture


def lines(curves: Iterable[Curve], style: dict[str, Any]) -> Graphics:
    """Draw some curves alike. The legend names only the first."""
    picture = Graphics()
    for curve in curves:
        picture += line(curve, **style)
        style = {key: value for key, value in style.items() if key != "legend_label"}
    return picture


def inside(curve: Curve, box: Sequence[Range]) -> Iterator[Curve]:
    """Yield the pieces of a curve that lie in a box."""
    for is_inside, points in groupby(curve, lambda point: all(low <= a <= high for a, (low, high) in zip(point, box))):
        if is_inside and len(piece := list(points)) > 1:
            yield piece
