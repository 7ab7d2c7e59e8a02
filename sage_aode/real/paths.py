"""A path along the real line: an open interval that is walked from one of its ends."""

from __future__ import annotations

from typing import NamedTuple

from ..algebra.tower import TowerElement
from .constants import RealConstants

RIGHT, LEFT = 1, -1


class Path(NamedTuple):
    """
    The points after a ``start`` in a ``direction``, which is 1 or -1, up to an ``end``; without one, up to infinity.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.real.constants import RealConstants
        sage: from sage_aode.real.paths import LEFT, Path
        sage: constants = RealConstants(DifferentialField())
        sage: Path(number(0), LEFT).until(number(-2), constants).until(number(1), constants)
        Path(start=0, direction=-1, end=-2)
    """

    start: TowerElement
    direction: int
    end: TowerElement | None = None

    def holds(self, point: TowerElement, constants: RealConstants) -> bool:
        """Tell whether a point lies strictly between the ends."""
        if constants.sign(point - self.start) != self.direction:
            return False
        return self.end is None or constants.sign(self.end - point) == self.direction

    def until(self, point: TowerElement, constants: RealConstants) -> Path:
        """Return the path cut off at a point, or the very same path if it does not hold that."""
        if self.holds(point, constants):
            return self._replace(end=point)
        return self

    def after(self, part: Path) -> Path | None:
        """Return what is left after a first part of the path; None if that is all of it."""
        if part.end is self.end:
            return None
        assert part.end is not None
        return self._replace(start=part.end)

    def reversed(self) -> Path:
        """Return a bounded path from its other end."""
        assert self.end is not None
        return Path(self.end, -self.direction, self.start)

    def inner_point(self) -> TowerElement:
        """Return a point of the path."""
        if self.end is None:
            return self.start + self.direction
        return (self.start + self.end) / 2
