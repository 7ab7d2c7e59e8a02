"""A function of x as a list of analytic pieces, and as one element with steps or absolute values."""

from __future__ import annotations

from typing import NamedTuple

from ..algebra.names import X
from ..algebra.tower import TowerElement, variable
from ..functions import ABS, STEP
from ..functions.families.held import unheld
from ..functions.field import DifferentialField
from ..real.constants import RealConstants, Unproved
from ..real.paths import LEFT, RIGHT, Path
from ..writing.switched import fit_together
from .checks.conditions import Values
from .joints import limits
from .problem import End, Place


class Piecewise(NamedTuple):
    """
    The ``functions`` from left to right, and the ``ends`` of their intervals, of which there is one more.

    The first and the last end may be None, for infinity.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.piecewise import Piecewise
        sage: E = Example()
        sage: f = Piecewise([E("-x^2"), E("x^2")], [None, number(0), None])
        sage: E.show([f.with_steps(E.field), f.with_absolute_values(E.field)])
        [x^2*(2*unit_step(x) - 1), x*abs(x)]
    """

    functions: list[TowerElement]
    ends: list[TowerElement | None]

    @classmethod
    def around(
        cls, point: TowerElement, left: list[tuple[Path, TowerElement]], right: list[tuple[Path, TowerElement]]
    ) -> Piecewise:
        """Join the functions on the paths that follow each other from a point, to the left and to the right."""
        functions = [function for _, function in (*reversed(left), *right)]
        ends = [*(path.end for path, _ in reversed(left)), point, *(path.end for path, _ in right)]
        return cls(functions, ends)

    def changes(self, field: DifferentialField) -> list[tuple[TowerElement, TowerElement]]:
        """Return each point at which the function changes, and what is added to it there."""
        found = []
        for before, after, point in zip(self.functions, self.functions[1:], self.ends[1:]):
            change = field.reduced(after - before)
            assert point is not None
            if change:
                found.append((point, change))
        return found

    def with_steps(self, field: DifferentialField) -> TowerElement:
        """Return the first piece, plus each change times a unit step."""
        total = self.functions[0]
        for point, change in self.changes(field):
            total += change * STEP.apply(field, variable(X) - point)
        return field.reduced(total)

    def with_absolute_values(self, field: DifferentialField) -> TowerElement | None:
        """Use that the step at a is 1/2 + abs(x - a)/(2 (x - a)), if x - a divides each change."""
        if not fit_together(field, self.functions):
            return None
        total = self.functions[0]
        for point, change in self.changes(field):
            distance = variable(X) - point
            quotient = field.canonical(change / distance)
            if quotient.below().degree(X) > field.canonical(change).below().degree(X):
                return None
            total += (change + quotient * ABS.apply(field, distance)) / 2
        return field.reduced(total)

    def beside(self, constants: RealConstants, place: Place) -> tuple[TowerElement, int]:
        """Return the piece at a place, and on which side of that it lies. It is the left one, if there are two."""
        if isinstance(place, End):
            index = -1 if place is End.RIGHT else 0
            if self.ends[index] is None:
                return self.functions[index], -place.value
            raise Unproved("the solution was not followed to infinity")
        first = self.ends[0]
        side_of_first = 1 if first is None else constants.sign(place - first)
        if side_of_first == 0:
            return self.functions[0], RIGHT
        for function, end in zip(self.functions, self.ends[1:]):
            if side_of_first > 0 and (end is None or constants.sign(end - place) >= 0):
                return function, LEFT
        raise Unproved("the solution was not followed as far as the conditions")

    def derivative(self, constants: RealConstants, order: int, place: Place) -> TowerElement:
        """Return the value of a derivative at a place; at an impulse, the value just before it."""
        function, side = self.beside(constants, place)
        if isinstance(place, End):
            return Values(constants.field, unheld(constants.field, function)).derivative(order, place)
        return limits(constants.field, function, Path(place, side), order + 1)[order]
