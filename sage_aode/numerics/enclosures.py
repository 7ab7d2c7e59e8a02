"""
Balls that provably hold the value of a formula, its integrals too.

Arb integrates by Gauss's rule, and bounds the error by the size of the integrand on an ellipse around the path. That
bound needs an integrand that is analytic there. So each integrand is compiled twice: as it is, and in a version that
has no value on a ball that may meet a branch cut. Where that version fails, Arb bisects the path, and the result is
wider but still right.
"""

from __future__ import annotations

from collections.abc import Callable

from sage.all import SR, ComplexBallField, RealField

from ..algebra.types import Ball, Expression
from ..functions.families.steps import HEAVISIDE, Switch
from ..functions.kind import NEGATIVE_AXIS, Ray
from ..functions.registry import Notation, function_named
from ..functions.values import covered_integral, is_finite, unbounded
from .formulas import GUARD_BITS, Compiler, Evaluator, Values

# For each bit, the integrand is evaluated at most so often; one period of an oscillation needs about 1/3.
_EVALUATIONS_PER_BIT = 400
# An integral is computed again, at most so often, while it turns out smaller than was assumed by this factor.
_PASSES, _SMALL = 4, 2**8
# A switch is analytic on each side of this line.
_IMAGINARY_AXIS = (Ray(0, 1j), Ray(0, -1j))


def enclosure(expression: Expression, bits: int) -> Ball:
    """
    Return a ball that holds the value of a formula without free symbols. It is unbounded if no better one was found.

    EXAMPLES::

        sage: from sage_aode.numerics.enclosures import enclosure
        sage: from sage_aode.writing.held_integral import held_integral
        sage: value = enclosure(held_integral(4*sqrt(1 - x^2), x, 0, 1) - pi, 53)
        sage: value.contains_zero(), value.rad() < 1e-14
        (True, True)
    """
    return EnclosingCompiler(ComplexBallField(bits + GUARD_BITS)).compiled(SR(expression))({})


class EnclosingCompiler(Compiler):
    def held(self, integrand: Expression, name: str, limits: list[Evaluator]) -> Evaluator:
        balls = self.balls
        anywhere = self.compiled(integrand)
        where_analytic = AnalyticCompiler(balls).compiled(integrand)
        bits = balls.precision() - GUARD_BITS // 2
        tolerance = RealField(bits)(2) ** -bits

        def value(point: Values) -> Ball:
            def at(s: Ball, must_be_analytic: bool = False) -> Ball:
                if must_be_analytic:
                    return where_analytic({**point, name: s})
                return anywhere({**point, name: s})

            lower, upper = (limit(point) for limit in limits)
            if any(ball.rad() ** 2 > tolerance for ball in (lower, upper, *point.values())):
                # An outer integral asks for a rough bound on a piece of its path.
                return covered_integral(at, lower, upper)
            most = _EVALUATIONS_PER_BIT * bits
            size = RealField(bits)(1)
            for _ in range(_PASSES):
                found = balls.integral(at, lower, upper, rel_tol=tolerance, abs_tol=tolerance * size, eval_limit=most)
                # A small integral, such as the far tail of a bump, needs a tolerance of its own size.
                if not is_finite(found) or found.accuracy() >= bits - GUARD_BITS // 4:
                    break
                if not 0 < found.above_abs().upper() < size / _SMALL:
                    break
                size = found.above_abs().upper()
            return found

        return value


class AnalyticCompiler(Compiler):
    """Its evaluators give an unbounded ball unless the formula is analytic on the balls that they get."""

    def _off_cuts(self, value: Evaluator, argument: Evaluator, cuts: tuple[Ray, ...] | None) -> Evaluator:
        def checked(point: Values) -> Ball:
            if cuts is None or any(cut.may_meet(argument(point)) for cut in cuts):
                return unbounded(self.balls)
            return value(point)

        return checked

    def compiled(self, expression: Expression) -> Evaluator:
        if not expression.variables():
            # A constant is analytic, even one that lies on a cut.
            return Compiler(self.balls).compiled(expression)
        return super().compiled(expression)

    def power(self, base: Expression, exponent: Expression) -> Evaluator:
        value = super().power(base, exponent)
        if not base.variables() or (exponent.is_numeric() and exponent.is_integer()):
            return value
        return self._off_cuts(value, self.compiled(base), (NEGATIVE_AXIS,))

    def call(self, name: str, parts: list[Evaluator]) -> Evaluator:
        value = super().call(name, parts)
        function = function_named(name, Notation.SAGE)
        if function is None:
            return self._off_cuts(value, parts[0], None)
        if isinstance(function, Switch) or function is HEAVISIDE:
            return self._off_cuts(value, parts[0], _IMAGINARY_AXIS)
        if function.is_single_valued:
            return value
        return self._off_cuts(value, function.arguments(parts)[0], function.cuts)

    def integral(self, integrand: Callable[[Ball], Ball], lower: Ball, upper: Ball) -> Ball:
        return covered_integral(integrand, lower, upper)
