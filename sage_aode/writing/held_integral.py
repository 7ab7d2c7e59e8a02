"""
An integral that stays as it is.

Sage forgets that its own is held whenever it rebuilds the expression around it: in ``subs``, ``expand``, ``latex``, and
most functions of it. It then calls Maxima and SymPy, which may ask questions or not return.

The variable of a definite integral is a symbol of its own, which only prints like the user's of that name. So neither a
substitution nor an assumption reaches it. Sage's ``variables`` and ``fast_callable`` know no bound variables, and
``free_variables`` only those of Sage's own operators; :func:`~.expressions.free_symbols` leaves ours out.

EXAMPLES::

    sage: from sage_aode.writing.held_integral import held_integral
    sage: s = var("s")
    sage: f = s * held_integral(exp(cos(s)), s, 0, x)
    sage: f.subs(s=2)
    2*integrate(e^cos(s), s, 0, x)
    sage: RIF(f.subs(s=1, x=1))
    2.34157484171305...?
"""

from __future__ import annotations

from functools import cache
from typing import Any

from sage.all import SR, ComplexBallField, latex
from sage.structure.element import parent as parent_of
from sage.symbolic.expression import symbol_table
from sage.symbolic.function import BuiltinFunction

from ..algebra.types import Ball, Expression
from ..functions.inexact import as_enclosure, as_float, is_rigorous, precision_of
from ..functions.values import is_finite
from ..numerics.enclosures import enclosure
from ..numerics.values import FormulaValues
from .embedding import fresh_names
from .expressions import free_symbols, has_integral, rebuilt

BOUND_LETTERS = "suvw"


@cache
def bound_symbol(name: str) -> Expression:
    """Return the variable of integration that prints with this name."""
    # Sage makes a new symbol for a name that is missing from its table.
    users = SR.symbols.pop(name, None)
    try:
        return SR.symbol(name)
    finally:
        SR.symbols.pop(name, None)
        if users is not None:
            SR.symbols[name] = users


def _enclosed(integral: Expression, numbers: Any) -> Any:
    """Return a ball or an interval that holds the value."""
    value = enclosure(_without_free_symbols(integral), precision_of(numbers))
    if not is_finite(value):
        raise ValueError(f"no bound was found for {integral}: its integrand may be infinite on the path")
    return as_enclosure(value, numbers)


def _without_free_symbols(integral: Expression) -> Expression:
    if len(integral.operands()) != 4 or free_symbols(integral):
        raise TypeError("an integral has a value only with numbers for its limits and parameters")
    return integral


def _at(integrand: Expression, variable: Expression, value: Expression) -> Expression:
    """Put in a value for a variable, except where an inner integral binds it again."""

    def replacement(part: Expression) -> Expression | None:
        if not has_integral(part):
            return part.subs({variable: value})
        if part.operator() is held_integral:
            inner, bound, *limits = part.operands()
            if limits and bound.is_trivially_equal(variable):
                return held_integral(inner, bound, *(_at(limit, variable, value) for limit in limits))
        return None

    return rebuilt(integrand, replacement)


class _ConvertibleToBall:
    """An integral as one operand, which a field of balls can convert."""

    def __init__(self, integral: Expression) -> None:
        self.integral = integral
        # Sage converts it twice.
        self.balls: dict[Any, Ball] = {}

    def parent(self) -> Any:
        return SR

    def _acb_(self, balls: Any) -> Ball:
        if balls not in self.balls:
            self.balls[balls] = _enclosed(self.integral, balls)
        return self.balls[balls]


class _HeldIntegral(BuiltinFunction):
    """The operands are the integrand, its variable, and the two limits; stored formulas may lack the limits."""

    def __init__(self) -> None:
        # Sage's parser must keep finding its own function under this name.
        table = symbol_table["functions"]
        before = table["integrate"]
        # Under a name that it does not know, Maxima leaves the integral alone, and gives it back as this function.
        conversions = {"maxima": "held_integral"}
        BuiltinFunction.__init__(self, "integrate", nargs=0, conversions=conversions, evalf_params_first=False)
        table["integrate"] = before

    def _method_arguments(self, *operands: Expression) -> list[_ConvertibleToBall]:
        # To get a ball, Sage converts what this returns, and calls the function with that.
        return [_ConvertibleToBall(self(*operands, hold=True))]

    def __call__(self, *operands: Any, **options: Any) -> Any:
        if len(operands) == 1 and is_rigorous(parent_of(operands[0])):
            return operands[0]
        return BuiltinFunction.__call__(self, *map(SR, operands), **options)

    def _eval_(self, integrand: Expression, variable: Expression, *limits: Expression) -> Expression | None:
        if not limits:
            return None
        if SR(limits[1] - limits[0]).is_trivial_zero():
            return SR.zero()
        integrand, variable = SR(integrand), SR(variable)
        if not variable.is_symbol():
            raise ValueError(f"the variable of an integral must be a symbol, not {variable}")
        name = str(variable)
        namesakes = [other for other in free_symbols(integrand) if str(other) == name]
        if not all(variable.is_trivially_equal(other) for other in namesakes):
            # A substitution has brought in a symbol that would print like the variable.
            name = next(fresh_names(set(map(str, integrand.variables())), BOUND_LETTERS))
        bound = bound_symbol(name)
        if bound.is_trivially_equal(variable):
            return None
        return self(integrand.subs({variable: bound}), bound, *limits)

    def _tderivative_(
        self, integrand: Expression, variable: Expression, *limits: Expression, diff_param: Expression = None
    ) -> Expression:
        """Leibniz's rule."""
        integrand = SR(integrand)
        total = SR.zero()
        if variable.is_trivially_equal(diff_param):
            if not limits:
                return integrand
        else:
            inner = integrand.diff(diff_param)
            if not inner.is_trivial_zero():
                total = self(inner, variable, *limits)
        for sign, limit in zip((-1, 1), map(SR, limits)):
            if limit.has(diff_param):
                total += sign * _at(integrand, variable, limit) * limit.diff(diff_param)
        return total

    def _evalf_(self, *operands: Expression, parent: Any = None, algorithm: Any = None) -> Any:
        integral = self(*operands, hold=True)
        if is_rigorous(parent):
            return _enclosed(integral, parent)
        value = FormulaValues(_without_free_symbols(integral)).number({}, precision_of(parent))
        if value is None:
            raise ValueError(f"no value was found for {integral}: its integrand may have a pole on the path")
        return as_float(ComplexBallField(value.prec())(value), parent, value.imag() == 0)

    def _print_latex_(self, integrand: Expression, variable: Expression, *limits: Expression) -> str:
        bounds = ""
        if limits:
            bounds = f"_{{{latex(limits[0])}}}^{{{latex(limits[1])}}}"
        return rf"\left(\int{bounds} {latex(integrand)}\,{{d {latex(variable)}}}\right)"

    def _sympy_(self, *operands: Expression) -> Any:
        import sympy

        if not operands:
            # Some versions of Sage first ask for the function, and others for its value at once.
            return self._sympy_
        integrand, *variable_and_limits = map(sympy.sympify, operands)
        return sympy.Integral(integrand, tuple(variable_and_limits))


held_integral = _HeldIntegral()
