"""
What a family of functions needs in order to say how it behaves as x tends to infinity.

A kind is given the :class:`Expansion` of its argument, and returns its own. The arithmetic of expansions is in
:mod:`sage_aode.local.transseries`.
"""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, Protocol

from ..algebra.tower import TowerElement
from ..algebra.types import Scalar


class RealOn(Enum):
    """The arguments at which a function with real parameters is known to be real."""

    NOTHING = auto()
    POSITIVE_AXIS = auto()
    REAL_AXIS = auto()


class Trend(Enum):
    """Where a function tends. One that tends to infinity is real."""

    PLUS_INFINITY = auto()
    MINUS_INFINITY = auto()
    ZERO = auto()
    CONSTANT = auto()


class Expansion(Protocol):
    """
    A function of large x, as finitely many terms and a bound on the rest.

    It adds and multiplies with others and with constants. What cannot be proved raises ``UndecidedError``.
    """

    # The differential field of the coefficients, and whether the function is known to be real.
    field: Any
    is_real: bool

    def __add__(self, other: Any) -> Expansion: ...
    def __sub__(self, other: Any) -> Expansion: ...
    def __mul__(self, other: Any) -> Expansion: ...
    def __neg__(self) -> Expansion: ...

    def inverse(self) -> Expansion:
        """Return 1/z."""

    def power(self, exponent: Scalar) -> Expansion:
        """Return the principal power with a constant exponent."""

    def exp(self) -> Expansion:
        """Return the exponential."""

    def log(self) -> Expansion:
        """Return the principal logarithm."""

    def cos_and_sin(self) -> tuple[Expansion, Expansion]:
        """Return the cosine and the sine."""

    def bound(self) -> Expansion:
        """Return O(z)."""

    def trend(self) -> Trend:
        """Return where the function tends."""

    def series(self, ratio: Callable[[int], Scalar]) -> Expansion:
        """For z that tends to 0, return 1 + a_1 z + a_2 z^2 + ..., where ``ratio(k)`` is a_k/a_(k - 1)."""

    def taylor(self, kind: Any, *parameters: TowerElement) -> Expansion:
        """Return a function of z that is analytic at the finite limit of z."""
