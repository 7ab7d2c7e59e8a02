"""How far a search may go."""

from __future__ import annotations

from typing import NamedTuple

# Nearly all rational first integrals in the collections have at most this degree.
DEGREE_BOUND = 8


class Limits(NamedTuple):
    """The degree up to which first integrals are sought, and the factor for all budgets."""

    degree_bound: int = DEGREE_BOUND
    effort: float = 1
