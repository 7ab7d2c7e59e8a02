"""
The search among the reductions of a flow.

A triangular flow is solved block by block. For a block that is neither linear nor a single variable, the reductions are
tried in turn, each with the same search for what it leaves. A short formula in the time ends the search at once. Other
results wait while a little more work is spent, and then the best is taken.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from ....functions.field import DifferentialField
from ....functions.values import has_held_integral
from ....runtime.budget import MILLION, OutOfWork, budget, spent, work_left
from ....runtime.errors import Pole, UndecidedError
from ....runtime.progress import step
from ....solution.forms.properties import is_imaginary
from . import blocks
from .coordinates import by_invariants, by_moving_frame, by_squares
from .elimination import by_elimination, is_single_equation
from .flow import Attempt, Flow, Path, Solver
from .integrals import by_first_integral
from .kepler import by_true_anomaly
from .orbits import by_orbit_equation
from .polar import by_polar_coordinates
from .top import by_jacobi_functions

Reduction = Callable[[Solver, Flow], Iterator[Attempt]]

_REDUCTIONS: tuple[Reduction, ...] = (
    by_jacobi_functions,
    by_polar_coordinates,
    by_invariants,
    by_squares,
    by_first_integral,
    by_elimination,
    by_moving_frame,
    by_orbit_equation,
)
# The solver for single equations knows their integrals and symmetries itself.
_OF_SINGLE_EQUATION: tuple[Reduction, ...] = (by_true_anomaly, by_elimination)

# The work for one attempt. It takes no more than this part of what is left, so that others get their turn.
_ATTEMPT_WORK = 1.5 * MILLION
_SHARE_OF_WORK = 2 / 3
# The work for finding a better result once there is one.
_IMPROVEMENT_WORK = 0.8 * MILLION
# A formula is short up to this estimated size for each variable.
_SHORT = 70
# A result counts so many times its size for each of these: a parameter, an integral that is left, a complex number.
_BLEMISH = 4
# The signs of roots multiply the branches; so many are followed.
_MAX_BRANCHES = 4


def best_paths(flow: Flow) -> list[Path]:
    """Return the first of the :func:`alternatives`."""
    return next(alternatives(flow), [])[:_MAX_BRANCHES]


def alternatives(flow: Flow) -> Iterator[list[Path]]:
    """
    Yield solutions of a flow, each as its branches, the best first. The field changes from one to the next.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: from sage_aode.problems.systems.nonlinear.normal_forms import normal_forms
        sage: from sage_aode.problems.systems.nonlinear.search import alternatives
        sage: (form,) = normal_forms(ODE("x' = y^2, y' = -y^2")._setting())
        sage: next(alternatives(form.flow))[0].values
    """
    resting = blocks.resting_variables(flow)
    block = blocks.smallest_block(flow)
    if resting:
        yield blocks.with_other_variables(best_paths, flow, [blocks.at_rest(flow, resting)])
    elif len(flow.rates) == 1:
        yield blocks.of_one_variable(flow)
    elif len(block) < len(flow.rates):
        for paths in alternatives(flow.with_rates({name: flow.rates[name] for name in block})):
            found = _tried(partial(blocks.with_other_variables, best_paths, flow, paths[:_MAX_BRANCHES]), work_left())
            if found:
                yield found
    elif blocks.is_linear(flow):
        yield blocks.of_linear_flow(flow)
    else:
        yield from _by_reductions(flow)


def _by_reductions(flow: Flow) -> Iterator[list[Path]]:
    field, effort = flow.field, flow.limits.effort
    waiting: list[tuple[float, list[Path], DifferentialField]] = []
    end = spent() + work_left()
    for attempt in _attempts(flow):
        before = field.snapshot()
        paths = _tried(attempt, min(_ATTEMPT_WORK * effort, _SHARE_OF_WORK * (end - spent())))
        if paths:
            cost = _cost(flow, paths[0])
            if cost <= _SHORT * len(flow.rates) and not _blemishes(flow, paths[0]):
                yield paths
            else:
                waiting.append((cost, paths, field.snapshot()))
                end = min(end, spent() + _IMPROVEMENT_WORK * effort)
        # The functions that an attempt has adjoined would slow down all later ones.
        field.restore(before)
    for _, paths, state in sorted(waiting, key=lambda entry: entry[0]):
        field.restore(state)
        yield paths


def _attempts(flow: Flow) -> Iterator[Attempt]:
    for reduction in _OF_SINGLE_EQUATION if is_single_equation(flow) else _REDUCTIONS:
        with suppress(UndecidedError, Pole):
            yield from reduction(best_paths, flow)


def _tried(attempt: Attempt, work: float) -> list[Path]:
    try:
        with budget(work):
            return attempt()
    except OutOfWork:
        step("a reduction of the system is out of work")
    except (UndecidedError, Pole) as error:
        step("giving up a reduction of the system: %s", error)
    return []


def _blemishes(flow: Flow, path: Path) -> int:
    field, values = flow.field, path.values.values()
    has_integral = any(has_held_integral(field, f) for f in values)
    is_complex = any(is_imaginary(field, name) for name in field.names(*values))
    return (not path.is_explicit) + has_integral + is_complex


def _cost(flow: Flow, path: Path) -> float:
    return sum(map(flow.field.size, path.values.values())) * _BLEMISH ** _blemishes(flow, path)
