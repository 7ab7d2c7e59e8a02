"""Pictures of systems: the unknowns against the time, orbits, and the phase portrait of any planar field."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import cycle
from math import isfinite
from typing import Any

from sage.all import Graphics, latex, line, point, streamline_plot

from ..algebra.types import Expression
from ..writing.symbols import symbol
from .curves import Curve, Range, clipped, framed, inside
from .flows import Flow
from .windows import fitting_range

# The palette of Okabe and Ito, without its yellow: it stays distinct on white, in grey, and for the colour-blind.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
STREAM_COLOUR = "#7C8B99"
_SEPARATRIX_COLOUR, _CYCLE_COLOUR, _ORBIT_COLOUR = PALETTE[2], PALETTE[1], PALETTE[0]
_LINE_OPTIONS = ("color", "thickness", "linestyle", "alpha")
# A legend with more entries would hide the curves.
_MAX_LEGEND = 10


def range_of(times: Sequence[float], rows: Iterable[Sequence[float]], may_have_pole: bool) -> Range:
    """
    Return a range that shows the values of some functions; if they may have a pole, without what is near it.

    EXAMPLES::

        sage: from sage_aode.plotting.systems import range_of
        sage: range_of([0.0r, 1.0r], [[0.0r, 100.0r]], False)
        (-4.0, 104.0)
    """
    graphs: list[Curve] = [list(zip(times, row)) for row in rows]
    if not any(isfinite(value) for graph in graphs for _, value in graph):
        raise ValueError("the solution has no real values here: try another range")
    return fitting_range([], graphs) if may_have_pole else fitting_range(graphs, [])


def _style(colour: str, options: dict[str, Any]) -> dict[str, Any]:
    return {"color": colour, "thickness": 1.8, **{key: options[key] for key in _LINE_OPTIONS if key in options}}


def plot_components(
    variable: str, times: Sequence[float], values: dict[str, Sequence[float]], box: Sequence[Range], options: Any
) -> Graphics:
    """Draw each unknown against the time, in its own colour."""
    picture = Graphics()
    for (name, row), colour in zip(values.items(), cycle(PALETTE)):
        label = {"legend_label": f"${latex(symbol(name))}$"} if len(values) <= _MAX_LEGEND else {}
        for piece in clipped(list(zip(times, row)), box[1]):
            picture += line(piece, **_style(colour, options), **label)
            label = {}
    return framed(picture, [variable], box, {"axes_labels": [f"${latex(symbol(variable))}$", ""], **options})


def plot_orbit(values: dict[str, Sequence[float]], box: Sequence[Range], options: dict[str, Any]) -> Any:
    """Draw the curve of two unknowns in the plane, or of three in space."""
    points = [place for place in zip(*values.values()) if all(map(isfinite, place))]
    style = _style(_ORBIT_COLOUR, options)
    lines = [line(piece, **style) for piece in inside(points, box)]
    if len(values) == 3:
        return sum(lines[1:], lines[0])
    return framed(sum(lines, Graphics()), list(values), box, options)


def with_cycles(rates: Sequence[Expression], symbols: Sequence[Expression], box: Sequence[Range]) -> list[Range]:
    """Enlarge a box so that it holds the limit cycles in and around it."""
    wider = [(low - (high - low) / 2, high + (high - low) / 2) for low, high in box]
    places = [place for curve, _ in Flow(rates, symbols, wider).limit_cycles() for place in curve]
    found = list(box)
    for axis, values in enumerate(zip(*places)):
        margin = (max(values) - min(values)) / 4
        found[axis] = min(box[axis][0], min(values) - margin), max(box[axis][1], max(values) + margin)
    return found


def cycle_lines(cycles: Sequence[tuple[Curve, bool]], box: Sequence[Range]) -> Graphics:
    """Draw the limit cycles; one that repels is dashed."""
    picture = Graphics()
    for curve, attracts in cycles:
        for piece in inside(curve, box):
            picture += line(piece, color=_CYCLE_COLOUR, thickness=2.5, linestyle="-" if attracts else "--", zorder=5)
    return picture


def orbit_lines(orbits: Sequence[Curve], box: Sequence[Range]) -> Graphics:
    """Draw the orbits of some solutions over a portrait."""
    pieces = [piece for orbit in orbits for piece in inside(orbit, box)]
    return sum((line(piece, color=_ORBIT_COLOUR, thickness=1.8, zorder=4) for piece in pieces), Graphics())


def portrait(
    rates: Sequence[Expression],
    symbols: Sequence[Expression],
    box: Sequence[Range],
    orbits: Sequence[Curve],
    options: dict[str, Any],
) -> Graphics:
    """
    Draw streamlines, separatrices, limit cycles, some orbits, and the rest points: filled if they attract.

    EXAMPLES::

        sage: from sage_aode.plotting.systems import portrait
        sage: y = var("y")
        sage: portrait([y, -x - y], [x, y], [(-1, 1), (-1, 1)], [], {})
        Graphics object consisting of 2 graphics primitives
    """
    flow = Flow(rates, symbols, box)
    picture = streamline_plot(tuple(flow.rates), *flow.box, plot_points=60, density=1.1, color=STREAM_COLOUR, zorder=0)
    for curve in flow.separatrices():
        for piece in inside(curve, box):
            picture += line(piece, color=_SEPARATRIX_COLOUR, thickness=1.5, zorder=3)
    picture += cycle_lines(flow.limit_cycles(), box) + orbit_lines(orbits, box)
    for rest in flow.rest_points:
        fill = "black" if rest.is_attracting else "white"
        picture += point(flow.in_box(*rest.place), size=55, color=fill, markeredgecolor="black", zorder=10)
    labels = [f"${latex(letter)}$" for letter in symbols]
    return framed(picture, (), box, {"axes": False, "frame": True, "axes_labels": labels, **options})
