"""
What a method for systems hands in. It is only a claim, until it has passed the :mod:`.exit`.

The solution of a linear system is kept as a list of modes, which are never added up. In the field, a sum of waves with
k frequencies has 3^k terms, and the roots of one polynomial of degree n span an algebra of dimension n!.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...algebra.tower import TowerElement
from ..answer import SolutionKind, Step
from ..series import Series
from .rows import Vector

Map = Callable[[TowerElement], TowerElement]


class Mode(NamedTuple):
    """A constant ``weight`` times one function of x for each unknown. With a ``start``, it is 0 left of that point."""

    values: Vector
    weight: TowerElement
    start: TowerElement | None = None

    def mapped(self, function: Map) -> Mode:
        """Return the mode with a substitution made in it."""
        start = None if self.start is None else function(self.start)
        return Mode(tuple(map(function, self.values)), function(self.weight), start)


class RootSum(NamedTuple):
    """
    The modes a(r, x) exp(r (x - origin)) for all roots r of a polynomial without repeated roots.

    - ``polynomial`` -- monic, in ROOT, with constant coefficients
    - ``amplitudes`` -- for each unknown, a polynomial a in ROOT and x
    - ``weights`` -- one for each root; the two of a pair of complex numbers go with the real and the imaginary part of
      its mode. Without them, the modes are added up as they are.
    - ``is_switched`` -- whether the sum is 0 left of the origin
    """

    polynomial: TowerElement
    amplitudes: Vector
    origin: TowerElement
    weights: Vector = ()
    is_switched: bool = False

    @property
    def start(self) -> TowerElement | None:
        """The point at which the sum is switched on, if it is."""
        return self.origin if self.is_switched else None

    def mapped(self, function: Map) -> RootSum:
        """Return the sum with a substitution made in it."""
        amplitudes, weights = tuple(map(function, self.amplitudes)), tuple(map(function, self.weights))
        return RootSum(function(self.polynomial), amplitudes, function(self.origin), weights, self.is_switched)


class SystemAnswer(NamedTuple):
    """
    The unknowns of a system, in one of three ways.

    - ``equations`` -- elements that vanish, in x, the unknowns, the ``constants`` and the ``auxiliaries``: one for each
      unknown and each auxiliary function. An explicit one is u - f. A reduction has fewer, each a first integral
      minus a constant, and these may hold derivatives.
    - ``modes`` and ``root_sums`` -- the terms of a superposition
    - ``series`` -- a power series for each unknown

    The ``gaps`` say what the method may have lost on the way.
    """

    equations: Vector = ()
    constants: tuple[str, ...] = ()
    auxiliaries: tuple[str, ...] = ()
    kind: SolutionKind = SolutionKind.GENERAL
    steps: tuple[Step, ...] = ()
    gaps: tuple[str, ...] = ()
    modes: tuple[Mode, ...] = ()
    root_sums: tuple[RootSum, ...] = ()
    series: tuple[Series, ...] = ()

    @property
    def is_superposition(self) -> bool:
        """Whether the answer is a sum of modes, which may be empty."""
        return not self.equations and not self.series

    @property
    def starts(self) -> list[TowerElement]:
        """The points at which modes are switched on."""
        points = [mode.start for mode in self.modes] + [term.start for term in self.root_sums]
        return [point for point in points if point is not None]

    def mapped(self, function: Map) -> SystemAnswer:
        """Return the answer with a substitution made in it."""
        return self._replace(
            equations=tuple(map(function, self.equations)),
            modes=tuple(mode.mapped(function) for mode in self.modes),
            root_sums=tuple(root_sum.mapped(function) for root_sum in self.root_sums),
            series=tuple(series.mapped(function) for series in self.series),
        )

    def elements(self) -> list[TowerElement]:
        """Return all elements of the field in it, but for those of its steps."""
        found: list[TowerElement] = []

        def note(f: TowerElement) -> TowerElement:
            found.append(f)
            return f

        self.mapped(note)
        return found
