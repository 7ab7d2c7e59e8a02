"""
The methods for systems that are not linear, in the order in which they are tried.

A method takes the setting, and yields *outcomes*. Each is a list of answers that together are all solutions, but for
what their gaps name. The first outcome whose answers pass the exit and hold a general solution ends the search; without
one, the first that has a reduction is kept. A method ``with_conditions`` is tried on the problems that have conditions,
and yields answers that meet them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...runtime.budget import MILLION
from ...solution.systems.answer import SystemAnswer
from .nonlinear.answers import general_solutions, orbits, solutions_through_start
from .nonlinear.clairaut import straight_lines
from .setting import SystemSetting

Outcome = Sequence[SystemAnswer]


class Method(NamedTuple):
    """A name for messages, the generator of outcomes, and the work that it may do."""

    name: str
    run: Callable[[SystemSetting], Iterator[Outcome]]
    work: float
    with_conditions: bool = False


_REDUCTIONS = "triangular blocks, symmetries, first integrals, elimination, the orbit equation"

METHODS: tuple[Method, ...] = (
    Method("Clairaut's form", straight_lines, 0),
    Method(_REDUCTIONS, general_solutions, 5 * MILLION),
    Method(_REDUCTIONS, solutions_through_start, 4 * MILLION, with_conditions=True),
    Method("the orbits alone", orbits, 0),
)
