"""
What happens to a solution where two of its pieces meet.

In order n, the derivatives below the n-th are continuous. An impulse changes that: if the equation is
A y^(n) + w dirac_delta(u) + ... = 0, then y^(n-1) jumps by -w/(A abs(u')) at a zero of u. That has a meaning only if
w/A is continuous there, so it may hold neither y^(n-1) nor a step at the same point.
"""

from __future__ import annotations

from ..algebra.names import X, jet
from ..algebra.tower import TowerElement, number
from ..functions import IMPULSE, switches_in
from ..functions.carrying import PrincipalSubstitution
from ..functions.field import DifferentialField
from ..real.constants import Unproved
from ..real.line import RealLine
from ..real.paths import LEFT, Path
from ..real.stretches import first_stretch
from ..runtime.budget import OutOfWork
from ..runtime.errors import Pole, UndecidedError
from .checks.conditions import Values

AMBIGUOUS = (
    "an impulse has a meaning only as a term of the equation, which must be linear in the highest derivative, and with "
    "a factor that does not jump with it"
)


class NoLimit(Unproved):
    """A function was not shown to have a finite limit at a point."""


def limits(field: DifferentialField, f: TowerElement, path: Path, count: int) -> list[TowerElement]:
    """
    Return the limits of a function and of its first derivatives, as x comes back along a path to its start.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.paths import LEFT, Path
        sage: from sage_aode.solution.joints import limits
        sage: E = Example()
        sage: limits(E.field, E("3*x + (1 - x)^(3/2)"), Path(number(1), LEFT), 2)
        [3, 3]
    """
    values = Values(field, f, from_the_left=path.direction == LEFT)
    try:
        return [values.derivative(order, path.start) for order in range(count)]
    except OutOfWork:
        raise
    except (UndecidedError, Pole):
        raise NoLimit("the solution was not shown to have a limit where its piece ends") from None


def impulses_in(field: DifferentialField, f: TowerElement) -> list[str]:
    """Return the impulses that an element holds."""
    return [name for name in switches_in(field, f) if field.kind(name) == IMPULSE]


def weight_of(field: DifferentialField, equation: TowerElement, impulse: str) -> TowerElement:
    """Return the factor with which an impulse adds to the highest derivative."""
    order = field.order(equation)
    highest = jet(order)
    impulses = impulses_in(field, equation)
    is_a_term = set(field.kernels(equation, highest, *impulses)) <= {highest, *impulses}
    if is_a_term and order > 0:
        weight = field.reduced(-equation.derivative(impulse) / equation.derivative(highest))
        if field.order(weight) < order - 1 and not field.involves(weight, *impulses):
            return weight
    raise Unproved(AMBIGUOUS)


def impulses_at(line: RealLine, equation: TowerElement, point: TowerElement) -> list[str]:
    """Return the impulses of an equation that act at a point."""
    field = line.field
    found = []
    for name in impulses_in(field, equation):
        argument = field.argument(name)
        if field.order(argument) < 0 and line.is_zero_at(argument, point):
            found.append(name)
    return found


def jump(line: RealLine, equation: TowerElement, path: Path, values: list[TowerElement]) -> TowerElement:
    """
    Return by how much the last of the values y, ..., y^(n-1) grows as x passes the start of a path to the right.

    The factors of the impulses are taken on the side of the path.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.constants import RealConstants
        sage: from sage_aode.real.line import RealLine
        sage: from sage_aode.real.paths import RIGHT, Path
        sage: from sage_aode.solution.joints import jump
        sage: E = Example()
        sage: line, equation = RealLine(RealConstants(E.field)), E("x*y2 - y*dirac_delta(2*x - 6)")
        sage: jump(line, equation, Path(number(3), RIGHT), [number(5), number(0)])
        5/6
    """
    field = line.field
    total = number(0)
    at_values = PrincipalSubstitution(field, field, {jet(k): value for k, value in enumerate(values)})
    for name in impulses_at(line, equation, path.start):
        slope = field.derivative(field.argument(name), X)
        stretch = first_stretch(line, [at_values(weight_of(field, equation, name)), slope], path)
        weight, slope = (limits(field, f, path, 1)[0] for f in stretch.elements)
        sign = line.constants.sign(slope)
        if sign == 0:
            raise Unproved("an impulse has no meaning at a multiple zero of its argument")
        total += sign * weight / slope
    return field.reduced(total)
