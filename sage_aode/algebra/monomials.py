"""The exponents of the monomials within bounds on their degrees."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

Exponents = tuple[int, ...]


def box(degrees: Sequence[int], total: int | None = None) -> list[Exponents]:
    """Return the exponents up to these degrees and up to a total degree, the small ones first."""
    found = product(*(range(degree + 1) for degree in degrees))
    return sorted((e for e in found if total is None or sum(e) <= total), key=sum)
