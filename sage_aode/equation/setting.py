"""One call on an equation: its differential field, its problems, and the way from formulas to solutions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Optional

from sage.all import SR

from ..algebra.names import X, Y, is_internal
from ..algebra.tower import TowerElement
from ..algebra.types import Scalar
from ..functions import factorization, never_vanishes
from ..functions.field import DifferentialField, Substitution
from ..methods.equation import Equation
from ..objects.local_solution import Block, LocalSolution
from ..objects.solution import Solution
from ..objects.steps import sentence
from ..reading.entry import read_in_field
from ..runtime.limits import Limits
from ..solution.answer import Answer
from ..solution.exit import FormChooser, Formula
from ..solution.narration import narrated


class Setting:
    """The equation as it was typed, in a field of its own, with the user's names."""

    def __init__(self, field: DifferentialField, typed: TowerElement, names: tuple[str, str], limits: Limits) -> None:
        self.field, self.typed, self.names, self.limits = field, typed, names, limits
        self.order = field.order(typed)
        # The same, with the functions in their normal forms.
        self.normal = Substitution(field, {}, renewed=field.names(typed))(typed)
        self.way_out = FormChooser(field, typed, names, field.names(typed, self.normal), limits.effort)

    def problem(self, f: TowerElement) -> Equation:
        """Return the problem of an irreducible factor."""
        return Equation(self.field, f, self.limits)

    def problems(self) -> list[Equation]:
        """Return those of all factors that hold y, with the functions in their normal forms."""
        field, normal = self.field, self.field.reduced(self.normal)
        parts = [
            p for p, _ in factorization(normal.cleared())[1] if field.order(p) >= 0 and not never_vanishes(field, p)
        ]
        problems = [self.problem(p.trimmed()) for p in parts]
        for problem in problems:
            problem.typed = normal
        return problems

    def read(self, value: Any, what: str) -> TowerElement:
        """Read a user's constant; its symbols become parameters."""
        found = read_in_field(
            self.field, value, {self.names[0]: X, self.names[1]: Y}, self.way_out.taken - set(self.names)
        )
        if not self.field.is_constant(found):
            raise ValueError(f"{what} must be constants, free of {self.names[0]} and {self.names[1]}, not {value!r}")
        self.way_out.taken |= {name for name in self.field.names(found) if not is_internal(name)}
        return found

    def solution(self, formula: Formula, **details: Any) -> Solution:
        """Return a formula as users hold it."""
        field, answer = self.field, formula.answer
        is_rational = (
            not formula.expression.is_relational() and not formula.relations and not field.functions(*answer.equations)
        )
        details = {"domain": formula.domain, **details}
        return Solution(
            formula.kind.value,
            self.names,
            formula.expression,
            constants=formula.constants,
            relations=formula.relations,
            conditions=formula.conditions,
            steps=partial(narrated, self.way_out, answer),
            may_be_rational=is_rational,
            **details,
        )

    def series(
        self, point: TowerElement | None, blocks: Sequence[ExactBlock], constants: Sequence[str], domain: str
    ) -> LocalSolution:
        """Return a sum of series at a point, which is None for infinity."""
        writer = self.way_out.writer(Answer((), tuple(constants)))
        written = [
            Block(
                writer(factor),
                tuple((SR(k), writer(a)) for k, a in sorted(terms.items()) if a),
                None if precision is None else SR(precision),
            )
            for factor, terms, precision in blocks
        ]
        where = None if point is None else writer(point)
        found = writer.relations()
        return LocalSolution(
            self.names,
            where,
            written,
            constants=[*(writer.symbols[c] for c in constants), *(root for root, _ in found)],
            relations=[relation for _, relation in found],
            domain=f"near {self.names[0]} = {'infinity' if where is None else where}, {domain}",
            steps=[sentence("the first terms come from Newton's polygon, and the others from a recurrence")],
        )


# A factor, coefficients by exponent, and the first exponent that is left out.
ExactBlock = tuple[TowerElement, Mapping[Scalar, TowerElement], Optional[Scalar]]
CONVERGENT, FORMAL = "where the full series converges", "as a formal series, which need not converge"
