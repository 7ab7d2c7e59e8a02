"""Pictures of solutions, from their formulas."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import groupby, islice, product
from math import isfinite, nan
from typing import Any, NamedTuple

from sage.all import (
    CDF,
    SR,
    ComplexBallField,
    Graphics,
    PolynomialRing,
    implicit_plot,
    line,
    log,
)
from sage.symbolic.function import SymbolicFunction

from ..algebra.types import Expression
from ..functions.values import is_finite
from ..numerics.formulas import evaluator
from ..writing.embedding import symbol
from ..writing.expressions import free_symbols, function_name, function_names, has_integral, rebuilt, subexpressions

Range = tuple[float, float]
Curve = list[tuple[float, ...]]

_SAMPLES = 400
_BITS = 34
_BALLS = ComplexBallField(_BITS + 30)
_CONSTANTS = tuple(k / 2 for k in range(-4, 5))
_MAX_MEMBERS = 27
_HALF_PERIODS = {"tanh": 0.5j * math.pi, "coth": 0.5j * math.pi, **dict.fromkeys(("cosh", "sinh", "exp"), 1j * math.pi)}
COLOURS = {"general": "steelblue", "singular": "crimson"}
_LINE_OPTIONS = ("color", "rgbcolor", "thickness", "linestyle", "alpha", "zorder")


class Graph(NamedTuple):
    """A solution as a plot needs it: an expression for y, or an equation."""

    kind: str
    names: tuple[str, str]
    formula: Expression
    constants: tuple[Expression, ...]
    relations: tuple[Expression, ...]
    conditions: tuple[Expression, ...]
    parameters: tuple[Expression, ...]


def checked_range(bounds: Any, what: str) -> Range:
    """Return a user's pair of bounds."""
    try:
        low, high = map(float, bounds[1:] if len(bounds) == 3 else bounds)
    except (TypeError, ValueError):
        low = high = nan
    if not (low < high and isfinite(high - low)):
        raise ValueError(f"{what} must be a pair of real numbers, the smaller first, not {bounds!r}")
    return low, high


def real_function(formula: Expression) -> Callable[[Mapping[str, complex]], float]:
    """Return a function that gives the real values of a formula, and else NaN."""
    function = evaluator(formula, _BITS)

    def value(point: Mapping[str, complex]) -> float:
        found = function({name: _BALLS(complex(a).real, complex(a).imag) for name, a in point.items()})
        z = (
            complex(found.mid())
            if is_finite(found) and float(found.rad()) <= 1e-4 * (1 + float(abs(found.mid())))
            else complex(nan)
        )
        return z.real if abs(z.imag) <= 1e-7 * (1 + abs(z.real)) else nan

    return value


def _members(graph: Graph, constants: Any) -> Iterator[dict[str, complex]]:
    """Yield values for the constants: the free ones as given, and the others from their relation."""
    if graph.parameters:
        raise ValueError(
            f"a plot needs numbers for the parameters {', '.join(map(str, graph.parameters))}: use specialize()"
        )
    relations = [r for r in graph.relations if not function_names(r)]
    names = list(map(str, graph.constants))
    free = len(names) - len(relations)
    if graph.kind == "reduction" or len(relations) > 1:
        raise ValueError("this solution cannot be drawn from its formula: plot the equation instead")
    try:
        usual = _CONSTANTS if free == 1 else product((-1, 0, 1), repeat=free)
        given: Any = usual if constants is None else constants
        rows = [
            [float(a) for a in (row if isinstance(row, (list, tuple)) else [row])]
            for row in islice(given, _MAX_MEMBERS if constants is None else None)
        ]
    except (TypeError, ValueError):
        rows = [[]]
    if free and any(len(row) != free for row in rows):
        wanted = "real numbers" if free == 1 else f"tuples of {free} real numbers"
        raise ValueError(f"constants must be a list of {wanted}, not {constants!r}")
    for row in rows if free else [[]]:
        member: dict[str, complex] = dict(zip(names, row))
        if not relations:
            yield member
            continue
        values = (
            relations[0].subs(dict(zip(graph.constants, row))).expand().coefficients(graph.constants[-1], sparse=False)
        )
        yield from (
            {**member, names[-1]: complex(root)}
            for root in PolynomialRing(CDF, "d")(values).roots(multiplicities=False)
        )


def _imaginary_shifts(graph: Graph) -> Iterator[tuple[str, complex]]:
    """
    Yield the changes of a constant by half an imaginary period, which may lead to another real family.

    They turn tanh into coth, and Weierstrass's function into its bounded oscillation.
    """
    calls = [p for p in subexpressions(graph.formula) if function_name(p) in (*_HALF_PERIODS, "weierstrass_p")]
    for call, c in product(calls if not graph.relations else (), graph.constants):
        argument, *invariants = call.operands()
        rate = argument.diff(c)
        if rate.is_trivial_zero() or any(e.variables() for e in (rate, *invariants)):
            continue
        if not invariants:
            yield str(c), _HALF_PERIODS[function_name(call)] / complex(rate)
            continue
        roots = PolynomialRing(CDF, "p")([-CDF(invariants[1]), -CDF(invariants[0]), 0, 4]).roots(multiplicities=False)
        if len(roots) == 3 and all(abs(root.imag()) < 1e-9 for root in roots):
            low, middle, high = sorted(root.real() for root in roots)
            yield str(c), 0.5j * math.pi / float((high - low).sqrt().agm((middle - low).sqrt())) / complex(rate)


def _with_other_families(graph: Graph, members: list[dict[str, complex]]) -> list[dict[str, complex]]:
    """Add every other member again, for each shift."""
    shifts = dict.fromkeys(_imaginary_shifts(graph))
    return members + [{**member, c: member[c] + shift} for c, shift in shifts for member in members[::2]]


def sampled(graph: Graph, member: dict[str, complex], x_range: Range) -> Curve:
    """Sample an explicit solution where its conditions hold, more finely where it ceases to be real."""
    x, (low, high) = graph.names[0], x_range
    function, *conditions = map(real_function, (graph.formula, *(c.lhs() - c.rhs() for c in graph.conditions)))
    count = _SAMPLES // 4 if has_integral(graph.formula) else _SAMPLES
    point = {**member, "from " + x: low + 0.5371 * (high - low)}

    def at(a: float) -> tuple[float, ...]:
        return a, function({**point, x: a}) if all(condition({**point, x: a}) >= 0 for condition in conditions) else nan

    curve = [at(low + (high - low) * k / count) for k in range(count + 1)]
    for first, second in list(zip(curve, curve[1:])):
        for _ in range(12 if isfinite(first[1]) != isfinite(second[1]) else 0):
            curve.append(middle := at((first[0] + second[0]) / 2))
            first, second = (middle, second) if isfinite(middle[1]) == isfinite(first[1]) else (first, middle)
    return sorted(curve, key=lambda p: p[0])


def clipped(curve: Curve, y_range: Range) -> Iterator[Curve]:
    """Cut a graph where it is not real, leaves the picture, or jumps across a pole."""
    low, high = y_range
    piece: Curve = []
    for k, ((x0, y0), (x1, y1)) in enumerate(zip(curve, curve[1:])):
        neighbours = [curve[j + 1][1] - curve[j][1] for j in (k - 1, k + 1) if 0 <= j < len(curve) - 1]
        jumps = abs(y1 - y0) > (high - low) / 20 and all(d * (y1 - y0) <= 0 for d in neighbours)
        if isfinite(y0 + y1) and not jumps and min(y0, y1) <= high and max(y0, y1) >= low:
            ends = [
                (x, y) if low <= y <= high else _crossing((x0, y0), (x1, y1), min(max(y, low), high))
                for x, y in ((x0, y0), (x1, y1))
            ]
            piece += ends[bool(piece) :]
            if low <= y1 <= high:
                continue
        if piece:
            yield piece
        piece = []
    if piece:
        yield piece


def _crossing(first: tuple[float, float], second: tuple[float, float], level: float) -> tuple[float, float]:
    return first[0] + (second[0] - first[0]) * (level - first[1]) / (second[1] - first[1]), level


def _fitting_range(curves: list[Curve]) -> Range:
    """Return the range of the values, without the few near poles."""
    values = sorted(y for curve in curves for _, y in curve if isfinite(y))
    if not values:
        raise ValueError("the solution has no real values here: try another x_range or other constants")
    low, high = values[len(values) // 10], values[-1 - len(values) // 10]
    low, high = max(values[0], 2 * low - high), min(values[-1], 2 * high - low)
    return (low, high) if high - low > 1e-9 else (low - 1, high + 1)


def _parametric(graph: Graph, member: dict[str, complex]) -> Curve:
    """Sample a solution that gives x and y by an auxiliary function."""
    (x, y), t = map(symbol, graph.names), SR.symbol("auxiliary_")
    calls = {part: t for part in subexpressions(graph.formula) if isinstance(part.operator(), SymbolicFunction)}
    parts = [f.subs(calls) for f in (x - graph.relations[0], graph.formula.rhs())]
    if (
        len(graph.relations) > 1
        or not graph.formula.lhs().is_trivially_equal(y)
        or any(part.has(x) or part.has(y) for part in parts)
    ):
        raise ValueError("this solution has an auxiliary function: plot the equation instead")
    functions = list(map(real_function, parts))
    steps = (math.tan(math.pi * (k / (2 * _SAMPLES) - 0.5)) for k in range(1, 2 * _SAMPLES))
    return [tuple(f({**member, str(t): step}) for f in functions) for step in steps]


def _level_curves(graph: Graph, member: dict[str, complex], box: Sequence[Range], style: dict[str, Any]) -> Graphics:
    w, difference = SR.wild(), graph.formula.lhs() - graph.formula.rhs()
    level, points = real_function(difference.subs({log(w): log(abs(w))})), 100
    if has_integral(difference):
        level, points = _with_cached_integrals(difference), 40

    def function(x: float, y: float) -> float:
        return level({**member, **dict(zip(graph.names, (x, y))), **{"from " + name: 0.5371 for name in graph.names}})

    nudge = 1e-7 * (box[0][1] - box[0][0]), 1.3e-7 * (box[1][1] - box[1][0])
    reach = (box[0][1] - box[0][0]) / 50, (box[1][1] - box[1][0]) / 50

    def value(x: float, y: float) -> float:
        here, right, above = (function(x + i * nudge[0], y + j * nudge[1]) for i, j in ((1, 1), (2, 1), (1, 2)))
        # A sign also changes across a pole or a jump, but only near a zero does a Newton step lead to one.
        slope = (right - here) / nudge[0] * reach[0], (above - here) / nudge[1] * reach[1]
        size = slope[0] ** 2 + slope[1] ** 2
        if not size > here**2:
            return nan
        there = function(x - here * slope[0] / size * reach[0], y - here * slope[1] / size * reach[1])
        return here if abs(there) <= abs(here) / 2 + 1e-5 * size**0.5 else nan

    options = {"color": style.get("color", style.get("rgbcolor")), "linewidth": style.get("thickness", 1)}
    return implicit_plot(
        function if has_integral(difference) else value, *box, plot_points=points, frame=False, axes=True, **options
    )


def _with_cached_integrals(formula: Expression) -> Callable[[Mapping[str, complex]], float]:
    """On a grid, an integral up to x or to y takes few values."""
    found = {str(part): part for part in subexpressions(formula) if function_name(part) == "integrate"}
    names = {key: f"integral{k}_" for k, key in enumerate(found)}
    outer = real_function(
        rebuilt(formula, lambda part: SR.symbol(names[str(part)]) if function_name(part) == "integrate" else None)
    )
    inner = {key: (real_function(part), sorted(map(str, free_symbols(part)))) for key, part in found.items()}
    known: dict[tuple[Any, ...], float] = {}

    def value(point: Mapping[str, complex]) -> float:
        values = {}
        for key, (function, used) in inner.items():
            if (place := (key, *(point[name] for name in used))) not in known:
                known[place] = function(point)
            values[names[key]] = known[place]
        return nan if any(map(math.isnan, values.values())) else outer({**point, **values})

    return value


def styled(kind: str, options: dict[str, Any]) -> dict[str, Any]:
    """Return the options for the lines of a kind of solution."""
    style = {
        "color": COLOURS.get(kind, "seagreen"),
        "thickness": 1 if kind == "general" else 2,
        "zorder": 2 + (kind != "general"),
    }
    if "rgbcolor" in options:
        del style["color"]
    return {**style, **{key: value for key, value in options.items() if key in _LINE_OPTIONS}}


def framed(picture: Graphics, names: Sequence[Any], box: Sequence[Range], options: dict[str, Any]) -> Graphics:
    """Return a picture with its ranges and labels."""
    picture.set_axes_range(*box[0], *box[1])
    picture.set_aspect_ratio("automatic")
    shown = {key: value for key, value in options.items() if key not in _LINE_OPTIONS}
    picture._set_extra_kwds({"axes_labels": [f"${SR(symbol(str(name)))._latex_()}$" for name in names[:2]], **shown})
    return picture


def plot_solution(graph: Graph, x_range: Any, y_range: Any, constants: Any, **options: Any) -> Graphics:
    """Plot the real points of a solution, or of some members of a family."""
    xs, ys = checked_range(x_range, "x_range"), None if y_range is None else checked_range(y_range, "y_range")
    members, style = list(_members(graph, constants)), styled(graph.kind, options)
    if not graph.formula.is_relational():
        members = _with_other_families(graph, members) if constants is None else members
        curves = [sampled(graph, member, xs) for member in members]
        ys = ys or _fitting_range(curves)
        parts = [line(piece, **style) for curve in curves for piece in clipped(curve, ys)]
    elif any(map(function_names, graph.relations)):
        ys = ys or xs
        parts = [line(piece, **style) for member in members for piece in inside(_parametric(graph, member), (xs, ys))]
    else:
        ys = ys or xs
        parts = [_level_curves(graph, member, (xs, ys), style) for member in members]
    return framed(sum(parts, Graphics()), graph.names, (xs, ys), options)


def inside(curve: Curve, box: Sequence[Range]) -> Iterator[Curve]:
    """Yield the pieces of a curve that lie in a box."""
    for is_inside, points in groupby(curve, lambda point: all(low <= a <= high for a, (low, high) in zip(point, box))):
        if is_inside and len(piece := list(points)) > 1:
            yield piece
