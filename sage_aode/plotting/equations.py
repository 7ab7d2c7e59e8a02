"""Pictures of equations: their solutions, traced numerically, and their surfaces."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from math import hypot, isfinite, nan
from typing import Any

import numpy
from sage.all import CDF, RDF, RR, SR, Graphics, PolynomialRing, dirac_delta, fast_callable, implicit_plot3d, line3d

from ..algebra.types import Expression
from ..numerics.systems import Start, System
from ..numerics.trajectories import Trajectory
from ..numerics.values import is_switch, parts_of
from ..writing.expressions import function_names
from .curves import COLOURS, Curve, Range, checked_range, clipped, framed, inside, lines, real_function, styled
from .families import Graph, explicit_curves
from .solutions import pieces_in_box, require_curves

# The solutions start from a grid with this many points on a side.
_GRID = 9
# Regions with real solutions are sought on a finer grid; so many small ones get a start of their own.
_FINE_GRID, _MAX_REGIONS = 300, 12
# A step of a graph is at most this share of the width, and a graph has at most so many steps each way.
_STEP, _MAX_STEPS = 1 / 200, 900
# So many steps must together move a graph by one largest step, or else its method gives up.
_CRAWL = 20
# Each way, a graph of an equation with switches gets so many attempts at a step.
_SWITCHED_ATTEMPTS = 100
# Graphs start above these shares of the width.
_STARTS = (0.5371, 0.1713, 0.8371, 0.0013)
# A curve that winds around a point of the fold would fill its region with cusps.
_MAX_CUSPS = 3


class _Tracer:
    """Follows the field (F_z, z F_z, -F_x - z F_y) on the surface F(x, y, z) = 0, through its folds too."""

    def __init__(self, f: Expression, symbols: Sequence[Expression], box: Sequence[Range]) -> None:
        x, y, z = symbols
        self.box, self.sizes = box, [high - low for low, high in box]
        try:
            self.f, *self.gradient = (fast_callable(g, vars=symbols, domain=float) for g in (f, *map(f.diff, symbols)))
            self.coefficients = [
                fast_callable(SR(a), vars=[x, y], domain=float) for a in f.expand().coefficients(z, sparse=False)
            ]
        except TypeError:
            raise ValueError("a plot needs an equation with real coefficients") from None

    def _direction(self, point: Sequence[float], previous: Sequence[float]) -> list[float]:
        fx, fy, fz = (g(*point) for g in self.gradient)
        field = fz, point[2] * fz, -fx - point[2] * fy
        # Steep slopes count little, so that a step is about as long everywhere in the picture.
        weights = 1 / self.sizes[0], 1 / self.sizes[1], 1 / (self.sizes[2] / 2 + 10 * abs(point[2]))
        size = hypot(*(a * w for a, w in zip(field, weights)))
        sign = -1 if sum(a * b * w * w for a, b, w in zip(field, previous, weights)) < 0 else 1
        return [sign * a / size for a in field]

    def _half(self, point: Sequence[float], way: int, limit: float) -> Curve:
        curve, direction, h = [tuple(point)], [way * a for a in self._direction(point, (0, 0, 0))], _STEP
        cusps = 0
        while (
            len(curve) < _MAX_STEPS
            and cusps <= _MAX_CUSPS
            and all(low <= a <= high for a, (low, high) in zip(point[:2], self.box))
            and abs(point[2]) < limit
        ):
            try:
                middle = [a + h / 2 * b for a, b in zip(point, self._direction(point, direction))]
                direction, before = self._direction(middle, direction), direction
                cusps += direction[0] * before[0] < 0
                point = [a + h * b for a, b in zip(point, direction)]
                normal = [g(*point) for g in self.gradient]
                error = self.f(*point) / sum(a * a for a in normal)
            except (ZeroDivisionError, OverflowError):
                break
            point = [a - error * b for a, b in zip(point, normal)]
            curve.append(tuple(point))
        return curve

    def _small_regions(self) -> list[tuple[float, float]]:
        """Return a point, as shares of the sides, in each small region where the number of real slopes is constant."""
        from scipy import ndimage  # type: ignore[import-untyped]

        if (degree := len(self.coefficients) - 1) < 2:
            return []
        shares = (numpy.arange(_FINE_GRID) + 0.513) / _FINE_GRID
        xs, ys = ((low + size * shares).tolist() for (low, _), size in zip(self.box[:2], self.sizes))
        *lower, lead = (numpy.array([[a(x, y) for y in ys] for x in xs]) for a in self.coefficients)
        companions = numpy.zeros((_FINE_GRID, _FINE_GRID, degree, degree)) + numpy.eye(degree, k=-1)
        with numpy.errstate(all="ignore"):
            companions[..., -1] = numpy.nan_to_num(-numpy.stack(lower, -1) / lead[..., None], posinf=0, neginf=0)
        counts = (numpy.linalg.eigvals(companions).imag == 0).sum(-1)
        found = []
        for count in sorted(set(counts.flat) - {0}):
            labels, total = ndimage.label(counts == count, numpy.ones((3, 3)))
            depths = ndimage.distance_transform_edt(numpy.pad(labels, 1))[1:-1, 1:-1]
            # Of equally deep points, the one nearest the middle gives the longest curve.
            depths -= numpy.add.outer(abs(shares - 0.5), abs(shares - 0.6)) / 2
            found += [(depths[place], place) for place in ndimage.maximum_position(depths, labels, range(1, total + 1))]
        small = sorted((entry for entry in found if entry[0] < _FINE_GRID / _GRID), reverse=True)
        return [(float(shares[i]), float(shares[j])) for _, (i, j) in small[:_MAX_REGIONS]]

    def curves(self, limit: float) -> list[Curve]:
        """Return curves through the points of a grid that no earlier curve comes near."""
        found: list[Curve] = []
        cells: set[tuple[int, ...]] = set()

        def cell(point: Sequence[float]) -> tuple[int, ...]:
            slope = point[2] * self.sizes[0] / self.sizes[1]
            return (
                *(int(_GRID * (a - low) / size) for a, (low, _), size in zip(point[:2], self.box, self.sizes)),
                round(3 * slope / hypot(1, slope)),
            )

        grid = [
            ((i + 0.513) / _GRID, (j + 0.513) / _GRID)
            for i in sorted(range(_GRID), key=lambda i: abs(i - _GRID // 2))
            for j in range(_GRID)
        ]
        for u, v in grid + self._small_regions():
            x, y = (low + size * share for share, (low, _), size in zip((u, v), self.box, self.sizes))
            section = PolynomialRing(RDF, "z")([a(x, y) for a in self.coefficients])
            for z in map(float, section.roots(multiplicities=False) if section.degree() > 0 else []):
                if (
                    abs(z) < limit
                    and ((u, v) not in grid or cell((x, y, z)) not in cells)
                    and self.gradient[2](x, y, z)
                ):
                    found.append(self._half((x, y, z), -1, limit)[:0:-1] + self._half((x, y, z), 1, limit))
                    cells.update(map(cell, found[-1]))
        return found


class _Integrator:
    """Follows the graphs of an equation of any order, with any functions, on one branch of the highest derivative."""

    def __init__(self, f: Expression, symbols: Sequence[Expression], box: Sequence[Range]) -> None:
        self.f, self.separant = (fast_callable(g, vars=symbols, domain=CDF) for g in (f, f.diff(symbols[-1])))
        self.order, self.box = len(symbols) - 2, box
        self.width, self.height = (high - low for low, high in box)

    def highest(self, state: Sequence[float], guess: float) -> float:
        """Return the real value of the highest derivative that Newton's method finds from a guess, or NaN."""
        with suppress(ArithmeticError, ValueError):
            for _ in range(30):
                change = complex(self.f(*state, guess)) / complex(self.separant(*state, guess))
                guess -= change.real
                if abs(change) <= 1e-9 * (1 + abs(guess)):
                    return guess
        return nan

    def _branches(self, state: Sequence[float]) -> list[float]:
        tops = (self.highest(state, guess) for guess in (-13.1, -1.3, 0.07, 0.7, 11.3))
        return list({round(top, 6): top for top in tops if isfinite(top)}.values())

    def towards(self, start: Sequence[float], top: float, end: float) -> Curve:
        """Return the graph from these values of x, y, y', ... to an end, while it stays near the picture."""
        from scipy.integrate import RK45, Radau  # type: ignore[import-untyped]

        def rates(x: float, values: Any) -> list[float]:
            # A step that meets a NaN is tried again, shorter.
            return [*values[1:], self.highest([float(x), *values.tolist()], top)]

        curve: Curve = [(start[0], start[1])]
        step, middle = _STEP * self.width, sum(self.box[1]) / 2
        if abs(end - start[0]) < 1e-3 * step:
            return curve
        tolerances = {"max_step": step, "rtol": 1e-6, "atol": 1e-8 * self.height}
        switched = 0
        solver = RK45(rates, start[0], start[1:], end, first_step=1e-3 * step, **tolerances)
        # SciPy's linear algebra refuses a NaN.
        with suppress(ValueError), numpy.errstate(all="ignore"):
            while solver.status == "running" and len(curve) < _MAX_STEPS and abs(curve[-1][1] - middle) < self.height:
                solver.step()
                curve.append((float(solver.t), float(solver.y[0])))
                top = float(solver.f[-1])
                if isinstance(solver, RK45) and _is_crawling(curve, step, self.height):
                    solver = Radau(rates, solver.t, solver.y, end, **tolerances)
                    switched = len(curve)
                elif (
                    isinstance(solver, Radau)
                    and len(curve) > switched + _CRAWL
                    and _is_crawling(curve, step, self.height)
                ):
                    break
        return curve

    def _starts(self, x: float) -> Iterator[list[float]]:
        """Yield states above a point, spread over each interval of heights with a real highest derivative."""
        slopes = [k * self.height / self.width for k in ((-0.9, 0.1, 1.1) if self.order > 1 else (0,))]
        heights = [self.box[1][0] + self.height * (j + 0.513) / 120 for j in range(120)]
        for slope in slopes:
            states = [[x, y, *[slope] * (self.order - 1)] for y in heights]
            for run in (list(run) for is_real, run in groupby(states, lambda s: bool(self._branches(s))) if is_real):
                count = max(1, round((7 if self.order == 1 else 4) * len(run) / len(heights)))
                yield from (run[(2 * k + 1) * len(run) // (2 * count)] for k in range(count))

    def curves(self) -> list[Curve]:
        """Return graphs from the middle and from the sides; in order 2 or more, from a side that none has reached."""
        found: list[Curve] = []
        for share in _STARTS:
            x = self.box[0][0] + share * self.width
            passing = [min(c, key=lambda p: abs(p[0] - x))[1] for c in found if c[0][0] <= x <= c[-1][0]]
            for start in self._starts(x) if self.order == 1 or not passing else ():
                if all(abs(y - start[1]) > self.height / 20 for y in passing):
                    for top in self._branches(start):
                        left, right = (self.towards(start, top, end) for end in self.box[0])
                        found.append(left[:0:-1] + right)
        return found


class _SwitchedIntegrator(_Integrator):
    """SciPy would not see an impulse or a short pulse, so the package's own integrator follows these graphs."""

    def __init__(self, f: Expression, symbols: Sequence[Expression], box: Sequence[Range]) -> None:
        super().__init__(f.subs({dirac_delta(SR.wild()): 0}), symbols, box)
        self.system = System([f], symbols[0], [symbols[1:]])

    def towards(self, start: Sequence[float], top: float, end: float) -> Curve:
        point, *jet = (SR(RR(number).exact_rational()) for number in (*start, top))
        trajectory = Trajectory(self.system, Start(point, [jet]))
        times, (values,), _ = trajectory.sketch(1 if end > start[0] else -1, end, _SWITCHED_ATTEMPTS)
        return [(start[0], start[1]), *zip(times.tolist(), values.tolist())]


def _is_crawling(curve: Curve, step: float, height: float) -> bool:
    """Tell whether the last steps have hardly moved in the picture, as in a stiff equation or at a singularity."""
    if len(curve) <= _CRAWL:
        return False
    (x0, y0), (x1, y1) = curve[-_CRAWL], curve[-1]
    return abs(x1 - x0) < step and abs(y1 - y0) < _STEP * height


def traced_family(f: Expression, symbols: Sequence[Expression], box: Sequence[Range]) -> list[Curve]:
    """Return pieces of solutions that are spread over a box."""
    if len(symbols) > 3 or function_names(f) or not all(map(f.is_polynomial, symbols)):
        integrator = _SwitchedIntegrator if any(map(is_switch, parts_of(f))) else _Integrator
        return [piece for curve in integrator(f, symbols, box).curves() for piece in clipped(curve, box[1])]
    scale = (box[1][1] - box[1][0]) / (box[0][1] - box[0][0])
    return [
        [p[:2] for p in curve] for curve in _Tracer(f, symbols, (*box, (-3 * scale, 3 * scale))).curves(1e4 * scale)
    ]


def plot_equation(
    factors: Sequence[Expression],
    symbols: Sequence[Expression],
    solutions: Sequence[Graph],
    box: Sequence[Range],
    constants: Any,
    options: dict[str, Any],
) -> Graphics:
    """Plot the family, traced or for the given constants, and the special solutions."""
    family: list[Curve] = []
    if constants is None:
        family = [curve for f in factors for curve in traced_family(f, symbols, box)]
    elif not any(solution.kind == "general" for solution in solutions):
        raise ValueError("no general solution was found, so there are no constants to choose: leave them out")
    special = Graphics()
    for solution in solutions:
        if not solution.constants:
            special += lines(pieces_in_box(solution, None, box), styled(solution.kind, {}))
        elif constants is not None:
            family += pieces_in_box(solution, constants, box)
    picture = lines(family, styled("general", options)) + special
    require_curves(picture, symbols, box)
    return framed(picture, symbols, box, options)


def plot_surface(
    factors: Sequence[Expression],
    symbols: Sequence[Expression],
    singular: Sequence[Graph],
    ranges: Sequence[Any],
    **options: Any,
) -> Any:
    """Plot the surface of an equation, with traced solutions and the explicit singular ones on it."""
    box = [checked_range(bounds, name) for bounds, name in zip(ranges, ("x_range", "y_range", "slope_range"))]
    options = {"color": "wheat", "opacity": 0.7, "plot_points": 60, **options}
    parts, curves = [], []
    for f in factors:
        curves += [(curve, "general") for curve in _Tracer(f, symbols, box).curves(1.1 * max(map(abs, box[2])))]
        parts.append(implicit_plot3d(f, *((v, *bounds) for v, bounds in zip(symbols, box)), **options))
    for solution in (graph for graph in singular if not graph.formula.is_relational()):
        slope = real_function(solution.formula.diff(symbols[0]))
        for curve in explicit_curves(solution, None, box[0]):
            curves.append(([(x, y, slope({str(symbols[0]): x})) for x, y in curve[::2]], "singular"))
    for curve, kind in curves:
        pieces = inside(curve[:: 3 if kind == "general" else 1], box)
        parts += [line3d(piece, color=COLOURS[kind], thickness=3 if kind == "general" else 6) for piece in pieces]
    return sum(parts[1:], parts[0])
