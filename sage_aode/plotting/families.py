"""The curves of a formula that has no initial point: the members of a family, or a special solution."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

import numpy
from sage.all import CDF, SR, PolynomialRing
from sage.symbolic.function import SymbolicFunction

from ..algebra.types import Expression
from ..numerics.arrays import Array, array_function
from ..numerics.sampling import MAX_SAMPLES, graph_function, sampled
from ..numerics.walks import condition_guard
from ..writing.embedding import symbol
from ..writing.expressions import function_name, subexpressions
from .curves import Curve, Range, inside, is_real_somewhere
from .level_curves import level_curves

# The values of the constants, by name.
Member = dict[str, complex]

_CONSTANTS = tuple(k / 2 for k in range(-4, 5))
# If fewer members than this show in a picture, these values are tried too.
_LEAST_MEMBERS = 4
_FURTHER_CONSTANTS = tuple(sign * size for size in (3, 5, 8, 0.2, 12, 20, 0.05, 50, 100, 1000) for sign in (1, -1))
_MAX_MEMBERS = 27
_PARAMETRIC_SAMPLES = 2000
# Stored formulas may have integrals without limits. They start at this share of the picture.
_START_OF_INTEGRALS = 0.5371
_HALF_PERIODS = {"tanh": 0.5j * math.pi, "coth": 0.5j * math.pi, **dict.fromkeys(("cosh", "sinh", "exp"), 1j * math.pi)}


class NotDrawable(ValueError):
    """A formula does not give the points of its curves."""


class Graph(NamedTuple):
    """
    A solution as a formula: an expression for y, or an equation.

    For a general solution, ``trace`` may give curves in a box that come from the differential equation instead.
    """

    kind: str
    names: tuple[str, str]
    formula: Expression
    constants: tuple[Expression, ...]
    relations: tuple[Expression, ...]
    conditions: tuple[Expression, ...]
    parameters: tuple[Expression, ...]
    trace: Callable[[Sequence[Range]], list[Curve]] | None = None


def constant_rows(count: int, constants: Any) -> list[list[float]]:
    """
    Return the values that a user has given for so many constants, or else the usual ones.

    EXAMPLES::

        sage: from sage_aode.plotting.families import constant_rows
        sage: constant_rows(1, [1, 2]), len(constant_rows(2, None))
        ([[1.0], [2.0]], 9)
    """
    if count == 0:
        return [[]]
    if constants is None:
        constants = _CONSTANTS if count == 1 else islice(product((-1, 0, 1), repeat=count), _MAX_MEMBERS)
    try:
        rows = [[float(a) for a in (row if isinstance(row, (list, tuple)) else [row])] for row in constants]
    except (TypeError, ValueError):
        rows = [[]]
    if any(len(row) != count for row in rows):
        wanted = "real numbers" if count == 1 else f"tuples of {count} real numbers"
        raise ValueError(f"constants must be a list of {wanted}, not {constants!r}")
    return rows


def _members(graph: Graph, constants: Any) -> Iterator[Member]:
    """Yield values for the constants: the free ones as given, and the others from their relation."""
    if graph.parameters:
        names = list(map(str, graph.parameters))
        raise ValueError(f"a plot needs numbers for the parameters {', '.join(names)}: give them as in {names[0]}=1")
    relations = [r for r in graph.relations if not _auxiliaries(r)]
    names = list(map(str, graph.constants))
    if graph.kind == "reduction" or len(relations) > 1:
        raise NotDrawable("this solution cannot be drawn from its formula: plot the equation instead")
    for row in constant_rows(len(names) - len(relations), constants):
        member: Member = dict(zip(names, row))
        if not relations:
            yield member
            continue
        polynomial = relations[0].subs(dict(zip(graph.constants, row))).expand()
        coefficients = polynomial.coefficients(graph.constants[-1], sparse=False)
        for root in PolynomialRing(CDF, "d")(coefficients).roots(multiplicities=False):
            yield {**member, names[-1]: complex(root)}


def _auxiliaries(formula: Expression) -> list[Expression]:
    return [part for part in subexpressions(formula) if isinstance(part.operator(), SymbolicFunction)]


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


def _with_other_families(graph: Graph, members: list[Member]) -> list[Member]:
    """Add every other member again, for each shift."""
    shifts = dict.fromkeys(_imaginary_shifts(graph))
    return members + [{**member, c: member[c] + shift} for c, shift in shifts for member in members[::2]]


def explicit_curves(graph: Graph, constants: Any, x_range: Range) -> list[Curve]:
    """
    Return the graphs of the members of an explicit solution that are real somewhere; elsewhere their values are NaN.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.plotting.families import explicit_curves
        sage: (curve,) = explicit_curves(ODE("y' = 1").general_solution()._graph(), [1], (0.0r, 2.0r))
        sage: curve[0], curve[-1]
        ((0.0, 1.0), (2.0, 3.0))
    """
    x, (low, high) = graph.names[0], x_range
    function = graph_function(graph.formula, x)
    conditions = [graph_function(condition_guard(condition).formula, x) for condition in graph.conditions]

    def curves(members: Sequence[Member]) -> Iterator[Curve]:
        for member in members:
            others = {**member, "from " + x: low + _START_OF_INTEGRALS * (high - low)}

            def values(xs: Array) -> Array:
                ys = function(xs, others)
                for condition in conditions:
                    ys[~(condition(xs, others) >= 0)] = numpy.nan
                return ys

            xs, ys = sampled(values, low, high, MAX_SAMPLES // (1 + len(members)))
            curve: Curve = list(zip(xs.tolist(), ys.tolist()))
            if is_real_somewhere(curve):
                yield curve

    members = list(_members(graph, constants))
    if constants is not None:
        return list(curves(members))
    return _with_enough(list(curves(_with_other_families(graph, members))), graph, curves)


def _with_enough(found: list[Any], graph: Graph, curves: Any) -> list[Any]:
    """Add further members of a family with one constant, until some show."""
    for constant in _FURTHER_CONSTANTS:
        if len(found) >= _LEAST_MEMBERS or len(graph.constants) != 1 or graph.relations and not _is_parametric(graph):
            break
        found += curves(list(_members(graph, [constant])))
    return found


def _is_parametric(graph: Graph) -> bool:
    return any(map(_auxiliaries, graph.relations))


def implicit_curves(graph: Graph, constants: Any, box: Sequence[Range]) -> list[Curve]:
    """Return the pieces in a box of the members of an implicit or parametric solution."""
    draw = _parametric_curves if _is_parametric(graph) else _level_curves

    def curves(members: Sequence[Member]) -> Iterator[list[Curve]]:
        return filter(None, draw(graph, members, box))

    try:
        found = list(curves(list(_members(graph, constants))))
    except NotDrawable:
        if graph.trace is None or constants is not None:
            raise
        return graph.trace(box)
    if constants is None:
        found = _with_enough(found, graph, curves)
    return [piece for pieces in found for piece in pieces]


def _level_curves(graph: Graph, members: Sequence[Member], box: Sequence[Range]) -> Iterator[list[Curve]]:
    starts = {"from " + name: low + _START_OF_INTEGRALS * (high - low) for name, (low, high) in zip(graph.names, box)}
    conditions = [condition_guard(condition).formula for condition in graph.conditions]
    members = [{**member, **starts} for member in members]
    return level_curves(graph.formula.lhs() - graph.formula.rhs(), conditions, graph.names, members, box)


def _parametric_curves(graph: Graph, members: Sequence[Member], box: Sequence[Range]) -> Iterator[list[Curve]]:
    """Sample a solution that gives x and y by an auxiliary function."""
    (x, y), t = map(symbol, graph.names), SR.symbol("auxiliary_")
    calls = dict.fromkeys(_auxiliaries(graph.relations[0]), t)
    parts = [f.subs(calls) for f in (x - graph.relations[0], graph.formula.rhs())]
    is_solved = graph.formula.lhs().is_trivially_equal(y) and not parts[0].has(x) and not parts[0].has(y)
    if len(graph.relations) > 1 or len(calls) > 1 or not is_solved or parts[1].has(y):
        raise NotDrawable("this solution has an auxiliary function: plot the equation instead")
    parts[1] = parts[1].subs({x: parts[0]})
    conditions = [condition_guard(c).formula.subs(calls).subs({x: parts[0], y: parts[1]}) for c in graph.conditions]
    abscissa, ordinate, *tests = map(array_function, (*parts, *conditions))
    steps = numpy.tan(math.pi * (numpy.arange(1, _PARAMETRIC_SAMPLES) / _PARAMETRIC_SAMPLES - 0.5))
    for member in members:
        point = {**member, str(t): steps}
        ys = ordinate(point)
        for test in tests:
            ys[~(test(point) >= 0)] = numpy.nan
        yield list(inside(list(zip(abscissa(point).tolist(), ys.tolist())), box))
