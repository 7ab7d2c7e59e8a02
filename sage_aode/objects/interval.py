"""The interval of existence of a solution, as users hold it."""

from __future__ import annotations

from typing import Any

from sage.all import Infinity

from ..numerics.trajectories import End
from ..numerics.values import short_text

# Unless the user says otherwise, an end is sought up to this distance from the start.
DEFAULT_REACH = 10**12


class Interval(tuple):
    """
    The pair of the ends. An end that was not found is infinite; ``searched`` says how far it was sought.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: interval = ODE("y' = y^2, y(0) = 1").solve()[0].interval(reach=100); interval
        (-oo, 1.00000000000000); no end was found as far as x = -100
        sage: interval[0], interval.searched
        (-Infinity, (-100.000000000000, 1.00000000000000))
    """

    searched: tuple[Any, Any]
    _remark: str

    @classmethod
    def of_ends(cls, variable: str, left: End, right: End) -> Interval:
        """Return the interval between the results of two searches."""
        interval = cls(end.place if end.reason else side * Infinity for side, end in ((-1, left), (1, right)))
        interval.searched = left.place, right.place
        open_ends = [end.place for end in (left, right) if not end.reason and abs(end.place) != Infinity]
        interval._remark = " and ".join(f"{variable} = {short_text(place)}" for place in open_ends)
        return interval

    def __repr__(self) -> str:
        left, right = self
        left_end = "-oo" if left == -Infinity else left
        right_end = "oo" if right == Infinity else right
        text = f"({left_end}, {right_end})"
        if self._remark:
            text += f"; no end was found as far as {self._remark}"
        return text


def checked_reach(reach: Any) -> float:
    """Return how far a user wants the ends to be sought."""
    if reach is None:
        return DEFAULT_REACH
    try:
        distance = float(reach)
    except (TypeError, ValueError):
        distance = 0.0
    if not 0 < distance < float("inf"):
        raise ValueError(f"reach must be a positive real number, not {reach!r}")
    return distance
