"""Running the table of methods on a problem, and on the simpler problems that they hand on."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ..algebra.flat import flat_gcd, integral_primitive
from ..algebra.names import jet
from ..algebra.tower import TowerElement
from ..functions import EXP, factorization
from ..functions.field import DifferentialField
from ..runtime.budget import MILLION, OutOfWork, budget, spent
from ..runtime.errors import Pole, UndecidedError
from ..runtime.progress import step
from ..solution.answer import Answer, SolutionKind, candidate, constants_in
from .equation import UNTESTED, Equation, Outcome, Subproblem
from .lost_solutions import special_solutions
from .table import METHODS, Method

# Reductions may be nested this deep, and so many in a row may keep the order.
_MAX_DEPTH, _MAX_DETOURS = 7, 4
# From this effort on, detours are not counted.
_THOROUGH = 2
# The work for all quick methods on one equation, and for those and the slow ones together; each method has its own
# budget within.
_PASSES = (2.8 * MILLION, 4 * MILLION)
# The work for carrying one special solution back.
_SPECIAL_WORK = 150_000


class Result(NamedTuple):
    """The answers, and the names of the methods that ran out of work."""

    answers: list[Answer]
    exhausted: list[str]


def search(problem: Equation) -> Result:
    """Try the quick methods, at every depth, before any slow one. Without a general answer, there may be reductions."""
    fallback: list[Answer] = []
    exhausted: list[str] = []
    barren: set[tuple[str, TowerElement]] = set()
    start = spent()
    for is_slow, work in enumerate(_PASSES):
        run = _Pass(bool(is_slow), barren)
        answers: list[Answer] = []
        # Even the test whether a method applies may find the budget empty.
        with suppress(OutOfWork), budget(work * problem.limits.effort - (spent() - start)):
            answers = run.solve(problem)
        # To a later step, the constants of an earlier one were parameters.
        answers = [a._replace(constants=_all_constants(problem, a)) for a in answers]
        if is_solved(answers):
            return Result(answers, [])
        fallback, exhausted = fallback or answers, run.exhausted
    return Result(fallback, list(dict.fromkeys(exhausted)))


def _all_constants(problem: Equation, answer: Answer) -> tuple[str, ...]:
    given = constants_in(problem.field, problem.f)
    found = (c for c in constants_in(problem.field, *answer.equations) if c not in given)
    return tuple(dict.fromkeys((*answer.constants, *found)))


def is_solved(answers: Sequence[Answer]) -> bool:
    """Tell whether there is a general solution among some answers, and no mere reduction."""
    kinds = {answer.kind for answer in answers}
    return SolutionKind.GENERAL in kinds and SolutionKind.INTERMEDIATE_INTEGRAL not in kinds


class _Pass:
    def __init__(self, is_slow: bool, barren: set[tuple[str, TowerElement]]) -> None:
        """The ``barren`` pairs are methods and equations on which they have ended without yielding anything."""
        self.is_slow, self.barren = is_slow, barren
        self.exhausted: list[str] = []
        self.open: list[TowerElement] = []

    def solve(self, problem: Equation) -> list[Answer]:
        """Return the answers of the first method that succeeds."""
        field = problem.field
        fallback: list[Answer] = []
        if problem.f in self.open or len(problem.history) > _MAX_DEPTH or problem.detours > _MAX_DETOURS:
            return []
        self.open.append(problem.f)
        try:
            for method in METHODS:
                if (method.is_slow and not self.is_slow) or not method.applies(problem):
                    continue
                if (method.name, problem.f) in self.barren:
                    continue
                before = field.snapshot()
                answers = self._attempt(method, problem)
                if is_solved(answers):
                    return answers
                if answers and not fallback:
                    fallback = answers
                else:
                    field.restore(before)
            return fallback
        finally:
            self.open.pop()

    def _attempt(self, method: Method, problem: Equation) -> list[Answer]:
        fallback: list[Answer] = []
        # The names of generators are used again after a failure, so only an equation without any is recognized.
        is_barren = problem.field.generators.keys().isdisjoint(problem.f.names()) or not problem.history
        try:
            with budget(method.work * problem.limits.effort):
                for outcome in method.run(problem):
                    is_barren = False
                    step("%s%s", "  " * len(problem.history), method.name)
                    with suppress(Pole):
                        if is_solved(answers := self._resolved(outcome, problem, method.name)):
                            return answers
                        fallback = fallback or answers
        except OutOfWork:
            step("%s%s: out of work", "  " * len(problem.history), method.name)
            self.exhausted += [] if problem.history else [method.name]
            is_barren = False
        except (UndecidedError, Pole) as error:
            step("giving up %s: %s", method.name, error)
        if is_barren:
            self.barren.add((method.name, problem.f))
        return fallback

    def _resolved(self, outcome: Outcome, problem: Equation, name: str) -> list[Answer]:
        """Solve the reductions among some parts; return nothing if one fails, unless it has lowered the order."""
        found: list[Answer] = []
        for part in outcome:
            answers = [part] if isinstance(part, Answer) else self._reduced(part, problem, name)
            if not answers:
                return []
            found += answers
        return found

    def _reduced(self, reduction: Subproblem, problem: Equation, name: str) -> list[Answer]:
        field, told = problem.field, reduction.step
        assert told.equation is not None
        found: list[Answer] = []
        equations, lost = components(field, told.equation)
        gaps: tuple[str, ...] = ()
        for f in equations:
            inner = Equation(field, f, problem.limits, (*problem.history, name))
            if inner.order == problem.order and problem.limits.effort < _THOROUGH:
                inner.detours = problem.detours + 1
            answers = self.solve(inner)
            if inner.operator and inner.order > 1:
                # All but the first speak of points, which a change of x moves.
                problem.remarks += inner.remarks[: 1 if told.new_variable else None]
            if not answers and not told.changes_variables and inner.order < problem.order:
                answers = [Answer((f,), constants_in(field, f), kind=SolutionKind.INTERMEDIATE_INTEGRAL)]
            if not answers:
                return []
            if inner.order == 1 < problem.order:
                answers = [a for a in answers if a.kind != SolutionKind.CANDIDATE] + special_solutions(inner, answers)
            for answer in (*answers, *lost):
                steps = (told._replace(equation=f), *(s._replace(depth=s.depth + 1) for s in answer.steps))
                if answer.kind in (SolutionKind.GENERAL, SolutionKind.INTERMEDIATE_INTEGRAL):
                    images = self._resolved(reduction.back(answer._replace(steps=())), problem, name)
                    if not images:
                        return []
                else:
                    images = []
                    try:
                        with suppress(Pole), budget(_SPECIAL_WORK * problem.limits.effort):
                            images = self._resolved(reduction.back(answer._replace(steps=())), problem, name)
                    except UndecidedError:
                        gaps = (UNTESTED,)
                    kind = answer.kind if problem.order == inner.order else SolutionKind.PARTICULAR
                    images = [
                        image._replace(kind=kind if image.kind == SolutionKind.GENERAL else image.kind)
                        for image in images
                        if image.kind != SolutionKind.INTERMEDIATE_INTEGRAL
                    ]
                found += [image._replace(steps=steps + image.steps) for image in images]
        return [answer._replace(gaps=answer.gaps + gaps) for answer in found]


def components(field: DifferentialField, f: TowerElement) -> tuple[list[TowerElement], list[Answer]]:
    """Return the irreducible factors that hold the highest derivative; and those in x and y alone, as candidates."""
    f = field.reduced(f).cleared()
    order = field.order(f)
    if order < 1:
        return [], []
    name = jet(order)
    if field.kernels(f, name) == [name] and f.degree(name) == 1:
        common = f.field.quotient_of(flat_gcd(*(f.coefficient(name, k).top for k in (0, 1))))
        main, others = [f / common], [p for p, _ in factorization(common)[1]]
    else:
        parts = [p for p, _ in factorization(f)[1] if field.kind(p.single_name()) != EXP]
        main, others = [p for p in parts if field.order(p) == order], parts
    return [_normal(p) for p in main], [candidate(p) for p in others if order == 1 and field.order(p) == 0]


def _normal(f: TowerElement) -> TowerElement:
    return f.field.quotient_of(integral_primitive(f.top)).trimmed()
