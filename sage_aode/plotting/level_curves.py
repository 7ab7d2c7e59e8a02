"""The curves on which a formula in x and y vanishes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy
from sage.all import SR, abs_symbolic, log

from ..algebra.types import Expression
from ..numerics.arrays import Array, array_function
from .curves import Curve, Range, inside

# The grid has so many points on a side.
_GRID = 160
# The grid is shifted by this share of a cell, so that no point falls on an axis or a diagonal.
_SHIFTS = (0.3137, 0.4419)


def level_curves(
    formula: Expression,
    conditions: Sequence[Expression],
    names: tuple[str, str],
    members: Sequence[Mapping[str, complex]],
    box: Sequence[Range],
) -> Iterator[list[Curve]]:
    """
    For each choice of the constants, yield the curves in a box where a formula vanishes and no condition is negative.

    EXAMPLES::

        sage: from sage_aode.plotting.level_curves import level_curves
        sage: y, c = var("y, c")
        sage: ((half,),) = level_curves(x^2 + y^2 - c, [y], ("x", "y"), [{"c": 1}], [(-2r, 2r), (-2r, 2r)])
        sage: all(abs(a^2 + b^2 - 1) < 1e-6 and b >= 0 for a, b in half)
        True
    """
    from matplotlib.figure import Figure

    if not members:
        return
    # The imaginary part of a logarithm goes into the constant.
    wild = SR.wild()
    function = array_function(formula.subs({log(wild): log(abs_symbolic(wild, hold=True))}))
    tests = [array_function(condition) for condition in conditions]
    cells = [(high - low) / (_GRID - 2) for low, high in box]
    xs, ys = (low + cell * (numpy.arange(_GRID) - shift) for (low, _), cell, shift in zip(box, cells, _SHIFTS))
    # With the members along a third axis, what they share is computed once.
    constants = {name: numpy.array([member[name] for member in members])[:, None, None] for name in members[0]}
    constants = {name: values[:1] if (values == values[0]).all() else values for name, values in constants.items()}
    grids = function({**constants, names[0]: xs[None, None, :], names[1]: ys[None, :, None]})

    for member, grid in zip(members, numpy.broadcast_to(grids, (len(members), _GRID, _GRID))):
        found: list[Curve] = []
        if (grid > 0).any() and (grid < 0).any():
            contours = Figure().subplots().contour(xs, ys, numpy.ma.masked_invalid(grid), [0]).allsegs[0]
            # A row of NaN parts the contours.
            x, y = numpy.concatenate([numpy.vstack([contour, [numpy.nan] * 2]) for contour in contours or [[0, 0]]]).T
            x, y = _polished(lambda a, b: function({**member, names[0]: a, names[1]: b}), x, y, cells)
            for test in tests:
                y[~(test({**member, names[0]: x, names[1]: y}) >= 0)] = numpy.nan
            found += inside(list(zip(x.tolist(), y.tolist())), box)
        yield found


def _polished(function: Callable[[Array, Array], Array], x: Array, y: Array, cells: list[float]) -> tuple[Array, Array]:
    """A sign also changes across a pole or a jump, but only near a zero does a step of Newton's method lead to one."""
    nudge = 1e-3
    with numpy.errstate(all="ignore"):
        here = function(x, y)
        across = (function(x + nudge * cells[0], y) - here) / nudge
        up = (function(x, y + nudge * cells[1]) - here) / nudge
        steepness = numpy.hypot(across, up)
        distance = here / steepness
        x, y = x - distance * across / steepness * cells[0], y - distance * up / steepness * cells[1]
        is_zero = (abs(distance) < 1) & (abs(function(x, y)) <= abs(here) / 4 + nudge**2 * steepness)
    return x, numpy.where(is_zero, y, numpy.nan)
