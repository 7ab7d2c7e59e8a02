"""Series solutions as users hold them."""

from __future__ import annotations

from math import lcm
from typing import Any

from sage.all import QQ, SR, LaurentSeriesRing, PowerSeriesRing, PuiseuxSeriesRing
from sage.functions.other import Order

from ..algebra.types import Expression
from ..solution.formula import WrittenBlock, WrittenSeries
from ..writing.symbols import by_name, fresh_names
from .solution import Solution
from .solution_arguments import symbolic_derivative


class LocalSolution(Solution):
    """
    A solution as a series in `x - x_0`, or in `1/x`; for a linear equation, a sum of such with factors.

    It comes from :meth:`~sage_aode.AODE.local_solutions`, from initial value problems, and from
    :meth:`Solution.series`. Its kind is ``'series'``.

    EXAMPLES::

        sage: from sage_aode import AODE
        sage: (solution,) = AODE("y' = y^2 + x").local_solutions(1, 0, terms=3); solution
        y = (x - 1) + 1/2*(x - 1)^2 + 1/3*(x - 1)^3 + O((x - 1)^4)
    """

    @property
    def _series(self) -> WrittenSeries:
        assert self._formula.series is not None
        return self._formula.series

    def truncate(self) -> Expression:
        """
        Return the terms as a plain symbolic expression.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = y").local_solutions(0, 1, terms=3)[0].truncate()
            1/2*x^2 + x + 1
        """
        return by_name(self._series.truncated())

    def _values(self) -> Expression:
        return self.truncate()

    def _derivative(self, order: int) -> Expression:
        """The error is differentiated by Leibniz's rule too: each derivative of its power of x costs a term."""
        series = self._series
        total = symbolic_derivative(series.truncated(), series.x, order)
        shift = 1 if series.point is None else -1
        for factor, _, precision in series.blocks:
            if precision is None:
                continue
            for k in range(order + 1):
                weight = symbolic_derivative(factor, series.x, order - k)
                total += weight * Order(series.power(precision + shift * k))
        return total

    def power_series(self, ring: Any = None) -> Any:
        """
        Return the series in one of Sage's power series rings.

        Its generator stands for `x - x_0`, or for `1/x` at infinity. By default it is named like `x` if the point is 0,
        and else ``t``; the coefficients are then rational if they all are, and else symbolic.

        INPUT:

        - ``ring`` -- the ring of power series, if not the default one

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: (solution,) = AODE("y' = y^2 + x").series_solutions([0, 1], 4)
            sage: f = solution.power_series(); f, f.parent()
            (1 + x + 3/2*x^2 + 4/3*x^3 + O(x^4), Power Series Ring in x over Rational Field)
            sage: solution.power_series(GF(7)[["z"]])
            1 + z + 5*z^2 + 6*z^3 + O(z^4)
        """
        terms, precision = self._terms()
        if any(k < 0 or k.denominator() > 1 for k in terms):
            raise ValueError("this series has negative or fractional exponents: use puiseux_series()")
        ring = ring or PowerSeriesRing(_ring_of(terms), self._letter())
        found = ring({int(k): _coefficient(ring, a) for k, a in terms.items()})
        return found if precision is None else found.add_bigoh(max(precision.ceil(), 0))

    def laurent_series(self, ring: Any = None) -> Any:
        """
        Return the series in one of Sage's rings of Laurent series; see :meth:`power_series`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("y' = 1 + y^2").local_solutions(0, oo, terms=2)[0].laurent_series()
            -x^-1 + 1/3*x + O(x^2)
        """
        terms, precision = self._terms()
        if any(k.denominator() > 1 for k in terms):
            raise ValueError("this series has fractional exponents: use puiseux_series()")
        ring = ring or LaurentSeriesRing(_ring_of(terms), self._letter())
        found = sum((_coefficient(ring, a) * ring.gen() ** int(k) for k, a in terms.items()), ring.zero())
        return found if precision is None else found.add_bigoh(precision.ceil())

    def puiseux_series(self, ring: Any = None) -> Any:
        """
        Return the series in one of Sage's rings of Puiseux series; see :meth:`power_series`.

        EXAMPLES::

            sage: from sage_aode import AODE
            sage: AODE("2y*y' = 1 + y").local_solutions(0, 0, terms=2)[0].puiseux_series()
            x^(1/2) + 1/3*x + O(x^(3/2))
        """
        terms, precision = self._terms()
        ring = ring or PuiseuxSeriesRing(_ring_of(terms), self._letter())
        exponents = [*terms] if precision is None else [*terms, precision]
        index = lcm(*(int(k.denominator()) for k in exponents))
        laurent = ring.laurent_series_ring()
        found = sum((_coefficient(ring, a) * laurent.gen() ** int(k * index) for k, a in terms.items()), laurent.zero())
        if precision is not None:
            found = found.add_bigoh(int(precision * index))
        return ring.element_class(ring, found, e=index)

    def _letter(self) -> str:
        point = self._series.point
        if point is not None and point.is_trivial_zero():
            return self._names[0]
        return next(fresh_names([*self._names, *map(str, self.constants() + self.parameters())], "tsh"))

    def _terms(self) -> tuple[dict[Any, Expression], Any]:
        """Return the coefficients of all blocks together by exponent, and the least precision."""
        blocks: tuple[WrittenBlock, ...] = self._series.blocks
        precision = min((QQ(block.precision) for block in blocks if block.precision is not None), default=None)
        terms: dict[Any, Expression] = {}
        for block in blocks:
            for k, a in block.terms:
                coefficient = block.factor * a
                if coefficient.has(self._series.x):
                    raise ValueError("this series holds logarithms or exponentials, which no ring of series takes")
                if precision is None or QQ(k) < precision:
                    terms[QQ(k)] = terms.get(QQ(k), SR.zero()) + coefficient
        return terms, precision


def _ring_of(terms: dict[Any, Expression]) -> Any:
    are_rational = all(a.is_numeric() and a.pyobject() in QQ for a in terms.values())
    return QQ if are_rational else SR


def _coefficient(ring: Any, a: Expression) -> Any:
    if not hasattr(ring, "base_ring"):
        raise TypeError(f"ring must be a ring of series, not {ring!r}")
    base = ring.base_ring()
    try:
        return base(a.pyobject() if a.is_numeric() else a)
    except (TypeError, ValueError, ZeroDivisionError):
        raise ValueError(f"the coefficient {a} does not lie in {base}") from None


Solution._series_class = LocalSolution
