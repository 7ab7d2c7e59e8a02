"""The solutions of a linear system: a particular one, what its steps and impulses add, and the homogeneous ones."""

from __future__ import annotations

from collections.abc import Sequence

from ....runtime.budget import MILLION, OutOfWork, budget
from ....runtime.errors import Pole, UndecidedError
from ....solution.answer import SolutionKind, Step
from ....solution.systems.answer import SystemAnswer
from ....solution.systems.forcing import Onset, forcing_of, jump_conditions
from ....solution.systems.linear_form import Inconsistent, first_order
from ....solution.systems.rows import Row
from ...boundary_values import NO_SOLUTION
from ..setting import SystemFindings, SystemSetting
from .fitting import fitted, joined
from .homogeneous import Homogeneous

# The work for a system, and what each entry of its fundamental matrix adds to that.
_WORK = 8 * MILLION
_WORK_PER_ENTRY = 40_000
# With more parameters, the formulas of a large system grow exponentially, and further work would not finish them.
_FEW_PARAMETERS = 4

_CONTRADICTION = "the equations contradict each other, so there is no solution"
_FITTED = Step("the conditions are a linear system for the constants")


def linear_solutions(setting: SystemSetting, rows: Sequence[Row]) -> SystemFindings:
    """
    Return the solutions of a linear system that meet its conditions.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x' + y' = 1, x' + y' = t").solve()
        The equations contradict each other, so there is no solution.
    """
    findings = SystemFindings()
    try:
        with budget(linear_work(setting)):
            answer = _answer(setting, rows)
            if answer is None:
                return SystemFindings(remark=NO_SOLUTION)
            findings.add(setting, answer)
    except Inconsistent:
        return SystemFindings(remark=_CONTRADICTION)
    except OutOfWork as error:
        return SystemFindings(gaps=[f"the linear system was not solved, since {error}"])
    except (UndecidedError, Pole) as error:
        return SystemFindings(gaps=[str(error) or "the solutions were not evaluated at the points of the conditions"])
    return findings


def linear_work(setting: SystemSetting) -> float:
    """Return the work that a linear system may take."""
    problem = setting.problem
    work = _WORK
    if len(problem.without_conditions().parameters) <= _FEW_PARAMETERS:
        work += _WORK_PER_ENTRY * len(problem.unknowns) ** 2
    return work * setting.limits.effort


def _answer(setting: SystemSetting, rows: Sequence[Row]) -> SystemAnswer | None:
    """Return all solutions that meet the conditions. None proves that there are none."""
    conditions = setting.problem.conditions
    forcing = forcing_of(setting.field, rows)
    if not forcing.onsets:
        # A contradiction is found before the count of the equations is questioned.
        first_order(setting.problem, rows)
    homogeneous = Homogeneous(setting, rows)
    particular = homogeneous.particular(forcing.terms)
    particular = joined(particular, *(_response(homogeneous, onset) for onset in forcing.onsets))
    steps = (*homogeneous.steps(), *particular.steps)
    if not conditions:
        return joined(homogeneous.general(), particular)._replace(steps=steps)
    answer = fitted(homogeneous, particular, conditions)
    if answer is None:
        return None
    is_at_rest = not answer.root_sums and all(
        mode.start is None and all(map(setting.field.is_constant, mode.values)) for mode in answer.modes
    )
    kind = SolutionKind.EQUILIBRIUM if is_at_rest and not answer.constants else SolutionKind.PARTICULAR
    return answer._replace(kind=kind, steps=(*steps, _FITTED))


def _response(homogeneous: Homogeneous, onset: Onset) -> SystemAnswer:
    """Return what is added to each solution to the right of a point at which the forcing switches."""
    conditions = jump_conditions(homogeneous.field, homogeneous.rows, onset)
    has_terms = [condition for condition in conditions if condition.terms]
    try:
        answer: SystemAnswer | None = homogeneous.particular(onset.terms)
    except Inconsistent:
        raise UndecidedError("the equations contradict each other on one side of a step") from None
    if answer is not None and has_terms:
        answer = fitted(homogeneous, answer, has_terms)
    if answer is None or answer.constants or any(value for terms, value in conditions if not terms):
        raise UndecidedError("a constraint turns a step or an impulse of the forcing into an impulse in the solution")
    modes = tuple(mode._replace(start=onset.point) for mode in answer.modes)
    sums = tuple(term._replace(is_switched=True) for term in answer.root_sums)
    told = Step("the forcing switches at {x} = {point}, where a response is added", {"point": onset.point})
    return SystemAnswer(modes=modes, root_sums=sums, steps=(told,))
