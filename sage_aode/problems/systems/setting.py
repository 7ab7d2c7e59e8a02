"""What the drivers for a system share during one call."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property

from ...algebra.names import X
from ...algebra.tower import TowerElement
from ...runtime.budget import budget, work_left
from ...runtime.errors import UndecidedError
from ...runtime.limits import Limits
from ...solution.checks.continuity import anchor
from ...solution.exit import NotConfirmed
from ...solution.forms.continuous import all_without_jumps
from ...solution.problem import Problem
from ...solution.systems import exit
from ...solution.systems.answer import SystemAnswer
from ...solution.systems.record import SystemRecord
from ...solution.systems.structure import Rates, highest_derivatives, rates_of
from ..findings import NOT_CONFIRMED


class SystemSetting:
    """
    One call on a system, whose field it may enlarge.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("x'' = x*y, y = x^2")._setting().rates
        {'u0d0_': u0d1_, 'u0d1_': u0d0_^3}
    """

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self.problem = problem
        self.field = problem.field
        self.limits = limits

    @cached_property
    def highest(self) -> dict[str, TowerElement] | None:
        """The highest derivative of each unknown, or the unknown if it has none, in the state; None if not found."""
        return highest_derivatives(self.problem)

    @cached_property
    def rates(self) -> Rates | None:
        """The normal form, if the equations give the highest derivatives."""
        return None if self.highest is None else rates_of(self.problem, self.highest)

    def solution(self, answer: SystemAnswer) -> SystemRecord:
        """Hand an answer to the exit, which returns its record or raises NotConfirmed."""
        field, problem = self.field, self.problem
        given = answer.elements()
        start = {name: value for name, value in anchor(problem).items() if name == X}
        continuous = all_without_jumps(field, field.names(*problem.equations), given, start)
        if continuous != given:
            # If that form is not confirmed, or too costly, the answer is stated with the interval between its jumps.
            with suppress(UndecidedError), budget(work_left() / 2):
                return exit.solution(problem, answer.mapped(dict(zip(given, continuous)).__getitem__))
        return exit.solution(problem, answer)


class SystemFindings:
    """Solutions of a system with their gaps. If there are neither, the ``remark`` says what is proved not to exist."""

    def __init__(self, solutions: Iterable[SystemRecord] = (), gaps: Iterable[str] = (), remark: str = "") -> None:
        self.solutions = list(solutions)
        self.gaps = list(gaps)
        self.remark = remark

    def add(self, setting: SystemSetting, answer: SystemAnswer) -> None:
        """Add an answer with its gaps, or the gap that it was not confirmed."""
        try:
            self.solutions.append(setting.solution(answer))
        except NotConfirmed as error:
            self.gaps.append(f"{NOT_CONFIRMED}: {error}")
        else:
            self.gaps += answer.gaps
