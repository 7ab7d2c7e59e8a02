"""
Truncated series, as exact data.

A series is in powers of the local variable t, which is x - x0 at a point x0, and 1/x at infinity. The exponents are
rational numbers. For a linear equation, a series is a sum of *blocks*, each with a factor such as c exp(1/t) t^a.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from sage.all import QQ

from ..algebra.names import X
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar

# So many terms of a power series are shown unless the user asks for others.
DEFAULT_PRECISION = 8


class Block(NamedTuple):
    """
    A factor times a sum of powers of t.

    - ``terms`` -- the coefficients by exponent; in a linear equation they may be polynomials in log(t)
    - ``precision`` -- the first exponent that is left out, or None if the terms are all
    - ``is_homogeneous`` -- whether the block solves a linear equation without its right-hand side
    """

    factor: TowerElement
    terms: Mapping[Scalar, TowerElement]
    precision: Scalar | None
    is_homogeneous: bool = False


class Series(NamedTuple):
    """
    A sum of blocks at a point, which is None for infinity.

    Very few terms do not show in the equation that they are right. So a series may hold more than were asked for; then
    only the exponents below ``shown`` are printed.
    """

    point: TowerElement | None
    blocks: tuple[Block, ...]
    is_convergent: bool = True
    shown: Scalar | None = None

    def mapped(self, function: Callable[[TowerElement], TowerElement]) -> Series:
        """Return the series with a substitution made in its point, its factors and its coefficients."""
        blocks = []
        for block in self.blocks:
            factor = function(block.factor)
            if factor:
                terms = {exponent: function(a) for exponent, a in block.terms.items()}
                blocks.append(block._replace(factor=factor, terms=terms))
        point = None if self.point is None else function(self.point)
        return self._replace(point=point, blocks=tuple(blocks))

    def elements(self) -> list[TowerElement]:
        """Return the point, the factors and the coefficients."""
        found = [] if self.point is None else [self.point]
        for block in self.blocks:
            found += [block.factor, *block.terms.values()]
        return found

    def shown_blocks(self) -> list[Block]:
        """Return the blocks as they are printed: with their nonzero terms in order, and no further than asked for."""
        found = []
        for block in self.blocks:
            terms = {exponent: a for exponent, a in sorted(block.terms.items()) if a}
            precision = block.precision
            if self.shown is not None:
                is_cut = precision is not None or any(exponent >= self.shown for exponent in terms)
                terms = {exponent: a for exponent, a in terms.items() if exponent < self.shown}
                precision = self.shown if is_cut else None
            found.append(block._replace(terms=terms, precision=precision))
        return found


def power_series(point: TowerElement, coefficients: Sequence[TowerElement], is_convergent: bool = True) -> Series:
    """
    Return the series that starts with these Taylor coefficients.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.solution.series import power_series
        sage: (block,) = power_series(number(0), [number(1), number(0), number(3)]).shown_blocks()
        sage: block.terms, block.precision
        ({0: 1, 2: 3}, 3)
    """
    terms = {QQ(k): a for k, a in enumerate(coefficients)}
    return Series(point, (Block(number(1), terms, QQ(len(coefficients))),), is_convergent)


def first_terms(series: Series) -> TowerElement:
    """Return the sum of the terms with whole exponents, of a series at a finite point."""
    assert series.point is not None
    total = number(0)
    for block in series.blocks:
        for exponent, coefficient in block.terms.items():
            if exponent.denominator() == 1:
                total += block.factor * coefficient * (variable(X) - series.point) ** int(exponent)
    return total
