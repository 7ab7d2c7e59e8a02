"""Pieces that are joined into one answer, with the story of how they were found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as attribute
from typing import Optional

from ...algebra.names import Y
from ...algebra.tower import TowerElement, variable
from ...functions import ABS, IMPULSE, STEP, switches_in
from ...real.constants import RealConstants
from ...real.paths import LEFT
from ...solution.answer import Answer, SolutionKind, Step, constants_in
from ...solution.claims import between, not_negative
from ...solution.exit import NotConfirmed
from ...solution.narration import Derivation
from ...solution.piecewise import Piecewise
from ...solution.problem import Problem
from ..findings import NOT_CONFIRMED, Findings
from ..setting import Setting
from .course import Leg
from .plain import Solved

# A step of our own, if there is one, and the derivation for the simpler equation that it hands on.
Chapter = tuple[Optional[Step], Derivation]


@dataclass(frozen=True)
class Told:
    """An answer and its derivation. Two are equal if their answers are."""

    answer: Answer
    chapters: Sequence[Chapter] = attribute(compare=False)
    last_step: Step | None = attribute(compare=False, default=None)


def pieces_of(point: TowerElement, left: Sequence[Leg], right: Sequence[Leg]) -> Piecewise:
    """Return the function that consists of the pieces on both sides of a point."""
    return Piecewise.around(point, *([(leg.path, leg.function) for leg in side] for side in (left, right)))


def joined(problem: Problem, pieces: Piecewise, legs: Sequence[Leg], kind: SolutionKind) -> Told:
    """Return one formula for some pieces: with absolute values if the problem has no steps and that is possible."""
    field = problem.field
    function = None
    if not any(field.kind(name) in (STEP, IMPULSE) for name in switches_in(field, problem.equation)):
        function = pieces.with_absolute_values(field)
    if function is None:
        function = pieces.with_steps(field)
    region = between(pieces.ends[0], pieces.ends[-1])
    answer = Answer((variable(Y) - function,), constants_in(field, function), kind=kind, region=region)
    last_step = None
    if pieces.changes(field):
        last_step = Step("each piece starts with the values at which its neighbour arrives, and with an impulse's jump")
    return Told(answer, [_chapter(leg) for leg in legs], last_step)


def _chapter(leg: Leg) -> Chapter:
    start, direction, end = leg.path
    if end is None:
        words = "for {x} < {a}" if direction == LEFT else "for {x} > {a}"
        data = {"a": start}
    else:
        words = "from {x} = {a} to {x} = {b}"
        data = {"a": start, "b": end}
    if leg.is_open:
        words += ", as long as no sign changes"
    return Step(words + ", the equation is", data, leg.equation), leg.solved.derivation


def where_signs_hold(solved: Solved, equation: TowerElement, conditions: Sequence[TowerElement]) -> Told:
    """Return a solution of an analytic equation, as a claim for the region in which some functions are not negative."""
    answer = solved.answer._replace(region=(*solved.answer.region, *map(not_negative, conditions)))
    step = Step("where the signs are as its conditions say, the equation is", equation=equation)
    return Told(answer, [(step, solved.derivation)])


def add_told(findings: Findings, setting: Setting, told: Told, case: RealConstants) -> None:
    """Hand an answer to the exit, for one case of the parameters. If it is not confirmed, that is a gap."""
    region = (*map(not_negative, case.positive), *told.answer.region)
    # An absolute value has been a parameter, whose sign may have been assumed.
    needed = [condition for condition in region if setting.field.kind(condition.arguments[0].single_name()) != ABS]
    answer = told.answer._replace(region=tuple(needed))
    problem, taken = setting.problem.copy(), setting.chooser.taken
    parts = []
    for step, derivation in told.chapters:
        if step is not None:
            parts.append(Derivation.of_steps(problem, taken, [step]))
        parts.append(derivation)
    if told.last_step is not None:
        parts.append(Derivation.of_steps(problem, taken, [told.last_step]))
    try:
        findings.solutions.append(setting.solution(answer, derivation=Derivation.of_parts(parts)))
    except NotConfirmed as error:
        findings.gaps.append(f"{NOT_CONFIRMED}: {error}")
