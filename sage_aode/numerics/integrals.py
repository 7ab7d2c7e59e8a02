"""
Integrals to a given precision, also where the integrand is infinite or 0/0 at a few points.

Where the integrand is bounded, Arb gives a proved enclosure, which no narrow bump escapes. The short pieces that are
left get the tanh-sinh rule, and the difference between two precisions is taken for their error.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.all import QQ, ComplexBallField

from ..algebra.types import Ball, Expression, Scalar
from ..functions.values import is_finite, unbounded
from .enclosures import EnclosingCompiler
from .formulas import Compiler, Evaluator, Values
from .quadrature import estimated_integral

# The path is bisected so often around the points where the integrand has no bound.
_DEPTH = 24
# More such pieces than this mean that the balls are too wide to tell. Arb then gets the whole path.
_MAX_UNBOUNDED_PIECES = 64
# The rule leaves out the last 2^-bits of a piece, on which 1/sqrt(x) has the integral 2^(-bits/2).
_MULTIPLES_OF_PRECISION = (2, 3)
# An integral diverges if the two differ by more than its size over this.
_DIVERGENT = 100


class IntegratingCompiler(Compiler):
    """
    Its evaluators compute definite integrals to about the precision of its balls.

    EXAMPLES::

        sage: from sage_aode.numerics.integrals import IntegratingCompiler
        sage: from sage_aode.writing.held_integral import held_integral
        sage: integral = held_integral(exp(-x)/sqrt(x), x, 0, 1000)
        sage: CC(IntegratingCompiler(ComplexBallField(80)).compiled(integral^2)({}))
        3.14159265358979
    """

    has_met_integral = False

    def held(self, integrand: Expression, name: str, limits: list[Evaluator]) -> Evaluator:
        if not limits:
            raise ValueError("the formula holds an indefinite integral, so it has no value: use solve(ics=...)")
        self.has_met_integral = True
        enclosing = EnclosingCompiler(self.balls)
        bound = enclosing.compiled(integrand)
        enclosure = enclosing.held(integrand, name, [lambda point: point["from"], lambda point: point["to"]])

        def value(point: Values) -> Ball:
            lower, upper = (limit(point) for limit in limits)
            total = self.balls.zero()
            for start, end, is_bounded in _pieces(lambda s: bound({**point, name: s}), lower, upper):
                if is_bounded:
                    ends = {"from": _between(lower, upper, start), "to": _between(lower, upper, end)}
                    part = enclosure({**point, **ends})
                # Arb finds no bound for a function that has values only on narrow balls, as Weierstrass's.
                if not is_bounded or not is_finite(part):
                    part = self._improper(integrand, name, point, (lower, upper), (start, end))
                total += part
                if not is_finite(total):
                    break
            return total

        return value

    def _improper(
        self, integrand: Expression, name: str, point: Values, limits: tuple[Ball, Ball], shares: tuple[Scalar, Scalar]
    ) -> Ball:
        """Return the integral over a short piece of the path."""
        estimates = []
        for multiple in _MULTIPLES_OF_PRECISION:
            bits = multiple * self.balls.precision()
            balls = ComplexBallField(bits + self.balls.precision())
            integrand_at = IntegratingCompiler(balls).compiled(integrand)
            precise = {other: balls(value).squash() for other, value in point.items()}
            lower, upper = (balls(limit).squash() for limit in limits)
            start, end = (_between(lower, upper, share) for share in shares)
            estimates.append(estimated_integral(lambda s: integrand_at({**precise, name: s}), start, end, bits))
            if not is_finite(estimates[-1]):
                return unbounded(self.balls)
        rough, fine = (self.balls(estimate) for estimate in estimates)
        if not (fine - rough).above_abs() <= fine.above_abs() / _DIVERGENT:
            return unbounded(self.balls)
        return fine.union(rough)


def _between(lower: Ball, upper: Ball, share: Scalar) -> Ball:
    return lower * (1 - share) + upper * share


def _pieces(integrand: Callable[[Ball], Ball], lower: Ball, upper: Ball) -> list[tuple[Any, Any, bool]]:
    """Divide the path into pieces, by their shares of it, and say of each whether the integrand is bounded on it."""
    found = []
    suspects = [(QQ(0), QQ(1))]
    for _ in range(_DEPTH + 1):
        unbounded_pieces = []
        for start, end in suspects:
            if is_finite(integrand(_between(lower, upper, start).union(_between(lower, upper, end)))):
                found.append((start, end))
            else:
                unbounded_pieces.append((start, end))
        if len(unbounded_pieces) > _MAX_UNBOUNDED_PIECES:
            return [(QQ(0), QQ(1), True)]
        suspects = []
        for start, end in unbounded_pieces:
            suspects += [(start, (start + end) / 2), ((start + end) / 2, end)]
    # The unbounded pieces come first, since a pole in one of them spares the rest.
    pieces = [(start, end, False) for start, end in unbounded_pieces]
    for start, end in sorted(found):
        if pieces and pieces[-1][1:] == (start, True):
            start = pieces.pop()[0]
        pieces.append((start, end, True))
    return pieces
