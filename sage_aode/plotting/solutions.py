"""One picture of several solutions, with ranges that suit them."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple, Union

import numpy
from sage.all import Graphics

from ..numerics.closed_forms import ClosedForm
from ..numerics.paths import Obstacle
from ..numerics.trajectories import Samples, Trajectory
from ..numerics.values import short_text
from .curves import Curve, Range, clipped, framed, is_real_somewhere, lines, styled
from .families import Graph, explicit_curves, implicit_curves
from .windows import USUAL_RANGE, fitting_range, natural_length

# With these names for the variable, a solution is shown from its initial point on.
_TIMES = ("t", "tau", "time")
# To the left of its initial point, a solution is shown until it has left its range by this share of the height.
_LEFT_EXCESS = 0.4
# A picture goes on by this share of its width beyond an end of a solution.
_BEYOND_END = 0.04
# A family that is nowhere real in the usual range is sought in these multiples of it.
_ZOOMS = (1, 10, 100)
# Several solutions of one problem get these in turn.
_PALETTE = ("seagreen", "darkorange", "purple", "steelblue", "saddlebrown")


class Followed(NamedTuple):
    """A single solution that is followed from its origin. Its conditions lie within the ``span``."""

    kind: str
    names: tuple[str, str]
    function: ClosedForm | Trajectory
    origin: float
    span: Range


Subject = Union[Followed, Graph]


def _natural_range(solution: Followed) -> Range:
    """Return the range of x that shows a solution."""
    origin = solution.origin
    if solution.span[0] < solution.span[1]:
        return solution.span
    right = solution.function.survey(1)
    length, margin = _length_of(right, origin)
    if length and solution.names[0] in _TIMES:
        return origin, origin + length + margin
    left = solution.function.survey(-1)
    left_length, left_margin = _length_of(left, origin)
    if not length:
        return origin - (left_length + left_margin or USUAL_RANGE[1]), origin

    distances = origin - left.times
    reach = min(length, left_length + left_margin) if left_margin or not left_length else length
    shown = right.values[0][right.times <= origin + length]
    if not margin and numpy.isfinite(shown).any():
        low, high = numpy.nanmin(shown), numpy.nanmax(shown)
        is_outside = abs(left.values[0] - (low + high) / 2) > (0.5 + _LEFT_EXCESS) * (high - low)
        if high > low and is_outside.any():
            reach = min(reach, distances[is_outside][0])
    return origin - float(reach), origin + length + margin


def _length_of(survey: Samples, origin: float) -> tuple[float, float]:
    """Return how far one side of a solution is shown, and the room to leave behind that, if it ends there."""
    way = abs(float(survey.end.place) - origin)
    if len(survey.times) < 2 or not way:
        return 0.0, 0.0
    length = natural_length(abs(survey.times - origin), survey.values[0], bool(survey.end.reason))
    if survey.end.reason and length > (1 - _BEYOND_END) * way:
        return way, _BEYOND_END * way
    return length, 0.0


def _followed_curve(solution: Followed, x_range: Range) -> tuple[Curve, bool]:
    """Return the graph of a solution within a range, and tell whether it becomes infinite there."""
    points: Curve = []
    is_unbounded = False
    for side, limit in zip((-1, 1), x_range):
        if side * (limit - solution.origin) <= 0:
            continue
        times, (values,), end = solution.function.samples(side, limit)
        points += list(zip(times.tolist(), values.tolist()))[::side]
        is_unbounded = is_unbounded or end.reason == Obstacle.BLOW_UP.value
        if not end.reason and end.place != limit:
            warnings.warn(
                f"the solution is drawn only as far as {solution.names[0]} = {short_text(end.place)}: "
                "beyond that it changes too fast, or depends too sensitively on its start",
                stacklevel=6,
            )
    return _within(points, x_range), is_unbounded


def _within(curve: Curve, x_range: Range) -> Curve:
    """Cut a graph to a range that need not hold its origin."""
    low, high = x_range
    inner = [point for point in curve if low <= point[0] <= high]
    if curve and curve[0][0] < low < curve[-1][0]:
        inner.insert(0, (low, float(numpy.interp(low, *zip(*curve)))))
    if curve and curve[0][0] < high < curve[-1][0]:
        inner.append((high, float(numpy.interp(high, *zip(*curve)))))
    return inner


def pieces_in_box(graph: Graph, constants: Any, box: Sequence[Range]) -> list[Curve]:
    """Return the parts in a box of the members of a family."""
    if graph.formula.is_relational():
        return implicit_curves(graph, constants, box)
    return [piece for curve in explicit_curves(graph, constants, box[0]) for piece in clipped(curve, box[1])]


def require_curves(picture: Graphics, names: Sequence[Any], box: Sequence[Range]) -> None:
    """Refuse to return an empty picture."""
    if not len(picture):
        sides = [f"{short_text(low)} < {name} < {short_text(high)}" for name, (low, high) in zip(names, box)]
        raise ValueError(f"no real point of a solution was found for {' and '.join(sides)}: try other ranges")


def plot_solutions(
    subjects: Sequence[Subject], x_range: Range | None, y_range: Range | None, constants: Any, options: dict[str, Any]
) -> Graphics:
    """Plot solutions. The ``constants`` choose the members of the families among them."""
    followed = [subject for subject in subjects if isinstance(subject, Followed)]
    if x_range is not None:
        x_ranges = [x_range]
    elif followed:
        lows, highs = zip(*map(_natural_range, followed))
        x_ranges = [(min(lows), max(highs))]
    else:
        x_ranges = [(zoom * USUAL_RANGE[0], zoom * USUAL_RANGE[1]) for zoom in _ZOOMS]
    for x_range in x_ranges:
        picture, box = _picture(subjects, x_range, y_range, constants, options)
        if len(picture):
            break
    require_curves(picture, subjects[0].names, box)
    return framed(picture, subjects[0].names, box, options)


def _picture(
    subjects: Sequence[Subject], x_range: Range, y_range: Range | None, constants: Any, options: dict[str, Any]
) -> tuple[Graphics, Sequence[Range]]:
    """Return the lines, and the box that they lie in."""
    graphs: dict[int, list[Curve]] = {}
    bounded: list[Curve] = []
    unbounded: list[Curve] = []
    for index, subject in enumerate(subjects):
        if isinstance(subject, Followed):
            curve, is_unbounded = _followed_curve(subject, x_range)
            graphs[index] = []
            if is_real_somewhere(curve):
                graphs[index].append(curve)
                (unbounded if is_unbounded else bounded).append(curve)
        elif not subject.formula.is_relational():
            graphs[index] = explicit_curves(subject, constants, x_range)
            unbounded += graphs[index]
    if y_range is None:
        if len(graphs) < len(subjects):
            # An implicit curve has no heights of its own, and gets a square.
            bounded.append([(0, x_range[0]), (0, x_range[1])])
        y_range = fitting_range(bounded, unbounded)

    box = x_range, y_range
    picture, colours = Graphics(), cycle(_PALETTE)
    for index, subject in enumerate(subjects):
        style = styled(subject.kind, options)
        if isinstance(subject, Followed) and subject.kind in ("particular", "series") and "color" in style:
            style["color"] = options.get("color", next(colours))
        if len(picture):
            style.pop("legend_label", None)
        if isinstance(subject, Graph) and index not in graphs:
            picture += lines(implicit_curves(subject, constants, box), style)
        else:
            for_family = isinstance(subject, Graph)
            pieces = [piece for curve in graphs[index] for piece in clipped(curve, y_range, may_jump=for_family)]
            picture += lines(pieces, style)
    return picture, box
