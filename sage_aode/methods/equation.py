"""What a method takes, an equation, and what it yields: answers, or simpler equations with the way back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple, Union

from ..algebra.jets import normalized
from ..algebra.names import X, jet, jets
from ..algebra.tower import TowerElement, number
from ..functions.field import DifferentialField, is_linear_in
from ..functions.view import View
from ..linear.site import Site
from ..runtime.limits import Limits
from ..solution.answer import Answer, Remark, Step

# Gaps that several steps may leave.
UNTESTED = "a curve on which the general solution is singular was not tested"
SPECIAL_VALUES = "solutions at special values of the constants may be missing"
OTHER_BRANCHES = "the solutions on other branches of the equation may be missing"
OTHER_PERIODS = "solutions in other periods of a trigonometric function may be missing"


class Change(Enum):
    """How a simpler equation came about. Those changes have a name of their own that it is useless to repeat."""

    EXCHANGE = auto()
    LINEAR_SYMMETRY = auto()
    FACTOR_OF_UNKNOWN = auto()
    OTHER = auto()


class Subproblem(NamedTuple):
    """
    A simpler equation that a method hands on.

    - ``step`` -- the sentence for the derivation; it holds the simpler equation, written in x and y again
    - ``back`` -- the way back: what an answer of the simpler equation means for the equation at hand
    - ``change`` -- how the simpler equation came about
    """

    step: Step
    back: Callable[[Answer], Outcome]
    change: Change = Change.OTHER


# Parts that together are all the solutions.
Outcome = Sequence[Union[Answer, Subproblem]]


class Equation:
    """
    An irreducible equation f = 0 in a differential field.

    - ``history`` -- the changes that have led to it from the equation that the search began with
    - ``steps_at_order`` -- how many of the last changes have kept the order; after several, a costly search hardly
      ever succeeds

    EXAMPLES::

        sage: from sage_aode.examples import equation_from, written
        sage: equation = equation_from("x*y'' = y + sin(x)")
        sage: equation.order, equation.is_algebraic
        (2, False)
        sage: written(equation, equation.highest)
        '(y + sin(x))/x'
    """

    def __init__(
        self,
        field: DifferentialField,
        f: TowerElement,
        limits: Limits,
        history: tuple[Change, ...] = (),
    ) -> None:
        self.field = field
        self.f = f
        self.limits = limits
        self.history = history
        self.steps_at_order = 0
        self.order = field.order(f)
        # A caller that has looked for a rational general solution sets this to False.
        self.may_be_rational = True
        # The multiple of f that the user has typed, with its denominator.
        self.typed = f
        # What the methods have proved, or searched, without an answer.
        self.remarks: list[Remark] = []
        # For a linear equation with conditions: where its solution is wanted, and what a search has found for that.
        self.site: Site | None = None
        self.searched: tuple[list[Answer], list[str]] | None = None

    @property
    def depth(self) -> int:
        """The number of changes that have led to this equation."""
        return len(self.history)

    def comes_from(self, change: Change) -> bool:
        """Tell whether this was the last change."""
        return self.depth > 0 and self.history[-1] is change

    @cached_property
    def highest(self) -> TowerElement | None:
        """The highest derivative as a function of the others, if the equation has degree 1 in it."""
        name = jet(self.order)
        if self.field.kernels(self.f, name) != [name] or self.f.degree(name) != 1:
            return None
        value = -self.f.coefficient(name, 0) / self.f.coefficient(name, 1)
        return self.field.reduced(value).trimmed()

    @property
    def right_side(self) -> TowerElement:
        """The same as :attr:`highest`, for the methods that are only tried on equations that have it."""
        assert self.highest is not None
        return self.highest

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
        """
        For a linear equation, the term free of y, and then the coefficients of y, y', ...

        EXAMPLES::

            sage: from sage_aode.examples import equation_from, written
            sage: equation = equation_from("x*y'' + 2*y + 3 = 0")
            sage: [written(equation, a) for a in equation.operator]
            ['3', '2', '0', 'x']
            sage: equation_from("y' = y^2").operator is None
            True
        """
        names = jets(self.order)
        if not is_linear_in(self.field, self.f, names):
            return None
        coefficients = [number(0)] * (len(names) + 1)
        for exponents, coefficient in self.f.rows(*names).items():
            if any(exponents):
                coefficients[1 + exponents.index(1)] = coefficient.trimmed()
            else:
                coefficients[0] = coefficient.trimmed()
        return coefficients

    def involves(self, *names: str) -> bool:
        """Tell whether one of these variables occurs, also inside a function."""
        return self.field.involves(self.f, *names)

    def level_curves(self, integral: TowerElement, step: Step) -> Answer:
        """Return the general solution "integral = c" of an equation of order 1."""
        c = self.field.new_constant()
        return Answer((integral - c,), (c.single_name(),), steps=(step,))


def names_of(constants: Sequence[TowerElement]) -> tuple[str, ...]:
    """Return the names of some arbitrary constants, as an answer lists them."""
    return tuple(c.single_name() for c in constants)
