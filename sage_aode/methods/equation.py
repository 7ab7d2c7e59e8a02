"""What a method takes and what it yields: a problem; and answers, or simpler problems with the way back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple, Union

from ..algebra.jets import normalized
from ..algebra.names import X, jet, jets
from ..algebra.tower import TowerElement, number
from ..functions.field import DifferentialField, is_linear_in
from ..functions.view import View
from ..runtime.limits import Limits
from ..solution.answer import Answer, Remark, Step

# Gaps that several steps may leave.
UNTESTED = "a curve on which the general solution is singular was not tested"
SPECIAL_VALUES = "solutions at special values of the constants may be missing"


class Subproblem(NamedTuple):
    """The simpler equation of a step, and what each of its answers means for the problem at hand."""

    step: Step
    back: Callable[[Answer], Outcome]


# Parts that together are all the solutions.
Outcome = Sequence[Union[Answer, Subproblem]]


class Equation:
    """An irreducible equation f = 0 in a field, and the methods that have led to it."""

    def __init__(
        self, field: DifferentialField, f: TowerElement, limits: Limits, history: tuple[str, ...] = ()
    ) -> None:
        self.field, self.f, self.limits, self.history = field, f, limits, history
        self.order = field.order(f)
        self.may_be_rational = True
        # How many of the last steps have kept the order. After several, a costly search hardly ever succeeds.
        self.detours = 0
        # The multiple of f that the user has typed, with its denominator.
        self.typed = f
        # What the methods have proved, or searched, without an answer.
        self.remarks: list[Remark] = []

    @cached_property
    def highest(self) -> TowerElement | None:
        """The highest derivative as a function of the others, if the equation has degree 1 in it."""
        name = jet(self.order)
        if self.field.kernels(self.f, name) != [name] or self.f.degree(name) != 1:
            return None
        return self.field.reduced(-self.f.coefficient(name, 0) / self.f.coefficient(name, 1)).trimmed()

    @cached_property
    def is_algebraic(self) -> bool:
        """Whether the equation is a polynomial in x, y and the derivatives."""
        return not self.field.functions(self.f)

    @cached_property
    def view(self) -> View:
        """The view for the algebraic algorithms."""
        return View(self.field, self.f)

    @cached_property
    def polynomial(self) -> TowerElement:
        """An algebraic equation in the tower of the view."""
        return normalized(self.view.lift(self.f, X, *jets(self.order)))

    @cached_property
    def operator(self) -> list[TowerElement] | None:
        """For a linear equation, the term free of y, and then the coefficients of y, y', ..."""
        if not is_linear_in(self.field, self.f, names := jets(self.order)):
            return None
        parts = self.f.rows(*names)
        keys = [tuple(int(j == k) for j in range(len(names))) for k in range(-1, len(names))]
        return [parts[key].trimmed() if key in parts else number(0) for key in keys]

    def involves(self, *names: str) -> bool:
        """Tell whether one of these variables occurs."""
        return self.field.involves(self.f, *names)

    def level(self, integral: TowerElement, text: str, **data: TowerElement | int | str) -> Answer:
        """Return the general solution of a first-order equation from a first integral."""
        c = self.field.new_constant()
        return Answer((integral - c,), (c.single_name(),), steps=(Step(text, data),))
