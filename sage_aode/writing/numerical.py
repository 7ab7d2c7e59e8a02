"""Values of symbolic formulas on the principal branches, for the gate, for plots and for held integrals."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import mpmath
from sage.all import AA, QQ, SR, ZZ, ComplexBallField, ComplexField, QQbar, RealField
from sage.structure.element import parent
from sage.symbolic.function import SymbolicFunction
from sage.symbolic.operators import add_vararg, mul_vararg

from ..algebra.types import Ball, Expression
from ..functions.values import BALLS, FUNCTION_VALUES, is_finite, stand_in
from .expressions import function_name
from .special import PARAMETERS_FIRST

Evaluator = Callable[[Mapping[str, Ball]], Ball]

# The tanh-sinh rule of this degree gives about twice as many bits as that of the degree before.
_BITS_OF_DEGREE_3 = 30


def evaluator(expression: Expression, bits: int | None = None) -> Evaluator:
    """
    Return a function from the values of the symbols and the auxiliary functions, by name, to the value.

    With ``bits``, integrals are computed to about that precision, without an error bound; an indefinite one in v starts
    at the value of ``"from v"``. Without, they get their stand-ins. A formula without a value gives an unbounded ball.
    """
    return _compiled(SR(expression), BALLS if bits is None else ComplexBallField(bits + 30), bits)


def float_value(expression: Expression, name: str, point: Any) -> Any:
    """Return the value at a float, with its precision; None if it was not found to that, or for an exact point."""
    if not isinstance(point, (float, complex)) and (isinstance(point, int) or parent(point).is_exact()):
        return None
    bits = int(point.prec()) if hasattr(point, "prec") else 53
    balls = ComplexBallField(bits + 30)
    try:
        value = evaluator(expression, bits)({name: balls(ComplexField(bits)(point))})
    except (ValueError, KeyError):
        return None
    if not is_finite(value) or value.accuracy() < bits:
        return None
    return RealField(bits)(value.real().mid()) if value.imag().contains_zero() else ComplexField(bits)(value.mid())


def _number(expression: Expression, balls: Any) -> Ball:
    if expression.is_numeric() and (value := expression.pyobject()) in QQ and expression.is_exact():
        return balls(QQ(value))
    if expression.is_numeric() and parent(value) in (QQbar, AA):
        return balls(value)
    if expression.is_numeric() and expression.is_exact():
        return balls(QQ(value.real()), QQ(value.imag()))
    return balls(ComplexField(balls.precision())(expression)).add_error(2.0 ** (8 - balls.precision()))


def _compiled(expression: Expression, balls: Any, bits: int | None) -> Evaluator:
    head, name = expression.operator(), function_name(expression)
    if expression.is_symbol():
        return operator.itemgetter(str(expression))
    if head is None:
        value = _number(expression, balls)
        return lambda point: value
    operands = expression.operands()
    parts = [_compiled(operand, balls, bits) for operand in operands]
    if head is add_vararg or head is mul_vararg:
        fold = operator.add if head is add_vararg else operator.mul
        return lambda point: reduce(fold, [part(point) for part in parts])
    if head is operator.eq:
        return lambda point: parts[0](point) - parts[1](point)
    if head is operator.pow:
        if operands[1].is_numeric() and operands[1].is_exact() and (k := operands[1].pyobject()) in QQ:
            exponent = ZZ(k) if k in ZZ else QQ(k)
            return lambda point: parts[0](point) ** exponent
        return lambda point: parts[0](point) ** parts[1](point)
    if head is tuple:
        return lambda point: [part(point) for part in parts]
    if name == "integrate":
        return _integral(parts, str(operands[1]), balls, bits)
    if name == "hypergeometric":
        return lambda point: parts[2](point).hypergeometric(parts[0](point), parts[1](point))
    if name == "Order":
        return lambda point: balls.zero()
    if isinstance(head, SymbolicFunction):
        return operator.itemgetter(name)
    if name not in FUNCTION_VALUES or (name == "gamma" and len(parts) > 1):
        raise ValueError(f"the function {name} has no numerical values here")
    if name in PARAMETERS_FIRST:
        parts.insert(0, parts.pop())
    return lambda point: FUNCTION_VALUES[name](*(part(point) for part in parts))


def _integral(parts: list[Evaluator], name: str, balls: Any, bits: int | None) -> Evaluator:
    def value(point: Mapping[str, Ball]) -> Ball:
        a, b = (parts[2](point), parts[3](point)) if len(parts) == 4 else (point["from " + name], point[name])
        if bits is None:
            return stand_in(b, parts[0]({**point, name: b}), a)
        reals = RealField(balls.precision())

        def integrand(t: Any) -> Any:
            found = parts[0]({**point, name: a + (b - a) * balls(reals(str(t)))})
            if not is_finite(found):
                raise ZeroDivisionError
            return mpmath.mpc(*(str(part.mid()) for part in (found.real(), found.imag())))

        with mpmath.workprec(bits + 10):
            try:
                degree = 3 + max(int(bits) // _BITS_OF_DEGREE_3, 1).bit_length()
                total, error = mpmath.quad(integrand, [0, 1], maxdegree=degree + 2 * (bits > 40), error=True)
            except ZeroDivisionError:
                return balls.one() / 0
            if error > (1 + abs(total)) * 2.0 ** (-bits // 4):
                return balls.one() / 0
            return (b - a) * balls(reals(str(mpmath.re(total))), reals(str(mpmath.im(total))))

    return value
