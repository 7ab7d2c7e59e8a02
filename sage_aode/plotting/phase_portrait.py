"""Phase portraits of planar systems."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import nan
from typing import Any

from sage.all import CDF, QQ, RDF, SR, contour_plot, fast_callable, implicit_plot, latex, log, point, streamline_plot

from ..algebra.names import C, S, T
from ..algebra.tower import TowerElement
from ..algebra.types import Expression
from .curves import Curve, real_function
from .flows import Flow, float_function
from .systems import PALETTE, STREAM_COLOUR, cycle_lines, with_cycles

# The first colour of the palette is for families, and the second for limit cycles.
_COLOURS = PALETTE[2:]
_MEMBERS = 8
# The number of level curves, and of the points on a side of their grid.
_LEVELS, _GRID = 12, 100
# The gradient of a first integral is normal to the flow; on the grid, up to this cosine.
_MAX_COSINE = 0.25


def phase_portrait(
    system: Any, s_range: Any, t_range: Any, curves: Sequence[Any], level: Expression | None, options: dict[str, Any]
) -> Any:
    """Draw streamlines, curves and singular points; the arguments are those of ``PlanarSystem.plot``."""
    ground, (s, t) = system._ground, system.variables()
    if parameters := [name for name in ground.base.parameters if any(f.involves(name) for f in system._functions)]:
        raise ValueError(f"a plot needs numbers for the parameters {', '.join(parameters)}")
    p, q = (_real_polynomial(f, ground) for f in system._field)
    scale = next(cleared / f for cleared, f in zip(system._field, system._functions) if f)
    denominator = _real_polynomial(scale, ground)
    if p is None or q is None or denominator is None:
        raise ValueError("a plot needs a system with real coefficients")
    points = [
        ([a.real() for a in place], singularity)
        for singularity in system.singularities()
        if not singularity.is_at_infinity() and _are_real(place := [CDF(a) for a in singularity.coordinates()[:2]])
    ]
    ranges = [_bounds(given, [place[k] for place, _ in points]) for k, given in enumerate((s_range, t_range))]
    if s_range is None and t_range is None:
        ranges = with_cycles((p * denominator, q * denominator), (s, t), ranges)
    box = (s, *ranges[0]), (t, *ranges[1])
    # Multiplying by the denominator, not dividing, keeps the direction of time and has no poles.
    picture = streamline_plot(
        (p * denominator, q * denominator), *box, plot_points=60, density=1.1, color=STREAM_COLOUR, zorder=0
    )
    if level is not None:
        picture += _level_curves(level, (p, q), (s, t), ranges)
    # A curve may be a side of the picture.
    wider = [(v, low - (high - low) / _GRID, high + (high - low) / _GRID) for v, low, high in box]
    cycles = Flow((p * denominator, q * denominator), (s, t), ranges).limit_cycles()
    for index, curve in enumerate(curves):
        style = (
            {"color": PALETTE[0], "linewidth": 1}
            if curve.constants()
            else {"color": _COLOURS[index % len(_COLOURS)], "linewidth": 2}
        )
        for member in _members(curve, ranges):
            if _changes_sign(member, wider):
                picture += implicit_plot(member, *wider, plot_points=2 * _GRID - 1, **style)
                cycles = [cycle for cycle in cycles if not _lies_on(cycle[0], float_function(member, (s, t)))]
    picture += cycle_lines(cycles, ranges)
    for place, singularity in points:
        if all(low <= a <= high for a, (low, high) in zip(place, ranges)):
            picture += point(place, size=50, color="red" if singularity.is_dicritical() else "black", zorder=10)
    picture.set_axes_range(*ranges[0], *ranges[1])
    picture.set_aspect_ratio("automatic")
    picture._extra_kwds.update(
        {"axes": False, "frame": True, "axes_labels": [f"${latex(v)}$" for v in (s, t)], **options}
    )
    return picture


def _level_curves(
    level: Expression, field: Sequence[Expression], symbols: Sequence[Expression], ranges: list[tuple[float, float]]
) -> Any:
    """Draw a first integral at the values that cut the picture into equal parts."""
    import numpy

    w = SR.wild()
    function = real_function(level.subs({log(w): log(abs(w))}))
    axes = [numpy.linspace(low, high, _GRID).tolist() for low, high in ranges]
    values = numpy.array([[function(dict(zip(map(str, symbols), (a, b)))) for b in axes[1]] for a in axes[0]])
    speeds = [
        numpy.array([[rate(a, b) for b in axes[1]] for a in axes[0]]) / (high - low)
        for rate, (low, high) in zip((fast_callable(f, vars=symbols, domain=float) for f in field), ranges)
    ]
    # All levels seem to run along a branch cut, but there the values change in the direction of the flow.
    rises = numpy.gradient(values)
    along = abs(rises[0] * speeds[0] + rises[1] * speeds[1])
    values[along > _MAX_COSINE * numpy.hypot(*rises) * numpy.hypot(*speeds)] = nan
    known = numpy.sort(values[numpy.isfinite(values)])
    if not len(known):
        raise ValueError("the first integral has no real values in the picture")
    heights = sorted({float(known[(2 * k + 1) * len(known) // (2 * _LEVELS)]) for k in range(_LEVELS)})

    def value(a: float, b: float) -> float:
        return values[tuple(round((c - low) / (high - low) * (_GRID - 1)) for c, (low, high) in zip((a, b), ranges))]

    style = {"cmap": ["steelblue"], "linestyles": "solid", "linewidths": 1}
    return contour_plot(value, *ranges, contours=heights, fill=False, plot_points=_GRID, **style)


def _lies_on(cycle: Curve, f: Callable[[float, float], float]) -> bool:
    """Tell whether a polynomial is far smaller along a closed curve than along a slightly larger one."""
    a, b = (sum(values) / len(cycle) for values in zip(*cycle))
    beside = max(abs(f(u + (u - a) / 20, v + (v - b) / 20)) for u, v in cycle)
    return max(abs(f(u, v)) for u, v in cycle) < beside / 10


def _changes_sign(f: Expression, box: Sequence[tuple[Expression, float, float]]) -> bool:
    """Sage draws noise, slowly and with a warning, for a curve that misses the picture."""
    function = fast_callable(f, vars=[v for v, _, _ in box], domain=float)
    axes = ([low + (high - low) * k / (_GRID - 1) for k in range(_GRID)] for _, low, high in box)
    signs = (value > 0 for a, b in product(*axes) if (value := function(a, b)))
    first = next(signs, None)
    return any(sign != first for sign in signs)


def _are_real(numbers: Any) -> bool:
    return all(abs(a.imag()) <= 1e-10 * abs(a) or abs(a) < 1e-14 for a in numbers)


def _real_polynomial(f: TowerElement, ground: Any) -> Any:
    """Return a polynomial with floating-point coefficients; None if they are not real."""
    terms = {key: CDF(ground.embedding(a)) for key, a in f.terms(S, T).items()}
    s, t = ground.symbols((S, T))
    return (
        sum((a.real() * s**i * t**j for (i, j), a in terms.items()), SR.zero()) if _are_real(terms.values()) else None
    )


def _bounds(given: Any, places: list[Any]) -> tuple[float, float]:
    if given is None:
        low, high = min(places, default=0), max(places, default=0)
        margin = max((high - low) / 2, 2)
        return float(low - margin), float(high + margin)
    try:
        low, high = map(RDF, tuple(given)[-2:])
    except (TypeError, ValueError):
        low = high = RDF.zero()
    if not 0 < high - low < float("inf"):
        raise ValueError(f"a range must be a pair of numbers, the smaller first, not {given!r}")
    return float(low), float(high)


def _members(curve: Any, ranges: list[tuple[float, float]]) -> Iterator[Any]:
    """Yield a curve if it is real; for a family, the real members through points spread over the picture."""
    f, members = curve._polynomial, [curve._polynomial]
    if curve.constants():
        members = []
        for k in range(_MEMBERS):
            shares = ((2 * k + 1) / (2 * _MEMBERS), (3 * k % _MEMBERS + 0.4) / _MEMBERS)
            place = (QQ(RDF(low + share * (high - low)).n(24)) for share, (low, high) in zip(shares, ranges))
            through = f.substitute(dict(zip((S, T), place))).terms(C, S, T)
            level = CDF["c"]({key[0]: CDF(curve._ground.embedding(a)) for key, a in through.items()})
            values = level.roots(multiplicities=False) if level.degree() > 0 else []
            members += [f.substitute({C: QQ(value.real())}) for value in values if _are_real([value])]
    for member in members:
        if member.involves(S, T) and (polynomial := _real_polynomial(member, curve._ground)) is not None:
            yield polynomial
