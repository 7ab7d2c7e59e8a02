"""The exit."""

from __future__ import annotations

import operator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ..algebra.names import Y
from ..algebra.tower import TowerElement, variable
from ..algebra.types import Expression
from ..runtime.budget import OutOfWork, budget
from ..runtime.progress import step
from ..writing.expressions import domain_of
from .answer import Answer, SolutionKind
from .checks.gate import is_faithful
from .checks.substitution import verified
from .forms.choice import LONGEST_ASKED
from .forms.choice import FormChooser as _Chooser
from .forms.statement import equation_sides, is_negated, stated_condition, superposition

_CHECK_WORK, _PATIENCE = 1_500_000, 3


class Formula(NamedTuple):
    """A solution in the symbolic ring: an expression for y, or an equation; and the exact answer behind it."""

    kind: SolutionKind
    expression: Expression
    constants: tuple[Expression, ...]
    relations: tuple[Expression, ...]
    conditions: tuple[Expression, ...]
    domain: str
    answer: Answer


class FormChooser(_Chooser):
    def formulas(self, answer: Answer, longest: float) -> tuple[list[Formula], list[Answer]]:
        """
        Return the branches, explicit unless that is longer than ``longest`` and twice an equation; and those lost.
        """
        for form in self.forms(answer, longest):
            with (
                suppress(OutOfWork),
                budget(_CHECK_WORK * self.effort * (_PATIENCE if longest >= LONGEST_ASKED else 1)),
            ):
                found = [formula for branch in form.branches if (formula := self.checked(branch)) is not None]
                if len(found) == len(form.branches) or (found and self.field.functions(self.typed)):
                    return found, form.lost
            step("a form of the solution was not confirmed; trying the next")
        return [], []

    def checked(self, answer: Answer, near: TowerElement | None = None) -> Formula | None:
        """
        Return the formula of one branch, if it is verified and passes the gate; ``near`` is a point where it must hold.
        """
        field = self.field
        conditions = (
            []
            if answer.has_best_form and not field.functions(self.typed)
            else verified(field, self.typed, answer, near)
        )
        if conditions is None:
            return None
        writer = self.final_writer(answer)
        pairs = [equation_sides(field, f, answer) for f in answer.equations]
        pairs.sort(key=lambda pair: (pair[0] != variable(Y), not field.involves(pair[0] - pair[1], *answer.constants)))
        is_sum = pairs[0][0] == variable(Y) and self.is_superposition(answer)
        write = partial(superposition, writer, answer.constants) if is_sum else writer
        written = [[write(side) for side in pair] for pair in pairs]
        if not all(
            is_faithful(writer, side, e)
            for pair, texts in zip(pairs, written)
            for side, e in zip(pair, texts)
            if not side.single_name() and answer.kind != SolutionKind.INTERMEDIATE_INTEGRAL
        ):
            step("the symbolic ring has moved a formula to another branch")
            return None
        (left, right), *others = written
        is_explicit = pairs[0][0] == variable(Y) and not answer.auxiliaries and not field.involves(pairs[0][1], Y)
        is_level = pairs[0][1].single_name() in answer.constants and not field.involves(pairs[0][0], *answer.constants)
        if is_level and not (others or conditions) and is_negated(left):
            # The symbolic ring chooses the signs of the factors, and the constant can take what is left.
            left = -left
        expression = right if is_explicit and answer.kind != SolutionKind.INTERMEDIATE_INTEGRAL else left == right
        stated = [text for condition in conditions if (text := stated_condition(writer, condition)) is not None]
        roots = writer.relations()
        return Formula(
            answer.kind,
            expression,
            (*(writer.symbols[c] for c in answer.constants), *(root for root, _ in roots if root.is_symbol())),
            (*(a - b for a, b in others), *(relation for _, relation in roots)),
            tuple(condition for condition in stated if condition.operator() is not operator.eq),
            domain_of(expression, [condition for condition in stated if condition.operator() is operator.eq]),
            answer,
        )
