"""Rational functions of x with arbitrary constants."""

from __future__ import annotations

from typing import NamedTuple

from .factorization import divides
from .jets import constants_of, residual
from .names import D, X
from .tower import TowerElement, compositum, with_variables


class Family(NamedTuple):
    """
    A rational function of X and the ``constants``, which are internal names; without any, one function.

    A ``relation`` is an irreducible polynomial that vanishes, in the constants.
    """

    function: TowerElement
    constants: tuple[str, ...] = ()
    relation: TowerElement | None = None

    def vanishes(self, value: TowerElement) -> bool:
        """Tell whether a polynomial in the constants is zero for all their values."""
        if self.relation is None or not value:
            return not value
        name = next(c for c in (*self.constants, D)[::-1] if self.relation.involves(c))
        return divides(value.parent()(self.relation), value.cleared(), name)

    def solves(self, f: TowerElement) -> bool:
        """Tell by exact substitution whether all members solve f."""
        field = with_variables(compositum(constants_of(f), self.function.parent()), X)
        function = field(self.function)
        return not self.vanishes(function.below()) and self.vanishes(residual(f, function))
