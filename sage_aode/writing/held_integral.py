"""
An integral that stays as it is.

Sage forgets that its own is held whenever it rebuilds the expression around it: in ``subs``, ``expand``, ``latex``, and
most functions of it. It then calls Maxima and SymPy, which may ask questions or not return.
"""

from __future__ import annotations

from typing import Any

from sage.all import SR, ComplexField, latex
from sage.symbolic.expression import symbol_table
from sage.symbolic.function import BuiltinFunction

from ..algebra.types import Expression
from ..numerics.formulas import evaluator
from .expressions import free_symbols


class _HeldIntegral(BuiltinFunction):
    """The operands are the integrand, its variable, and the two limits; stored formulas may lack the limits."""

    def __init__(self) -> None:
        # Sage's parser must keep finding its own function under this name.
        table, before = symbol_table["functions"], symbol_table["functions"]["integrate"]
        BuiltinFunction.__init__(self, "integrate", nargs=0, evalf_params_first=False)
        table["integrate"] = before

    def _eval_(self, integrand: Expression, variable: Expression, *limits: Expression) -> Expression:
        return SR.zero() if limits and SR(limits[1] - limits[0]).is_trivial_zero() else None

    def _tderivative_(
        self, integrand: Expression, variable: Expression, *limits: Expression, diff_param: Expression = None
    ) -> Expression:
        is_own = variable.is_trivially_equal(diff_param)
        if is_own and not limits:
            return integrand
        inner = SR.zero() if is_own else SR(integrand).diff(diff_param)
        total = inner if inner.is_trivial_zero() else self(inner, variable, *limits)
        for sign, limit in zip((-1, 1), map(SR, limits)):
            if limit.has(diff_param):
                total += sign * SR(integrand).subs({variable: limit}) * limit.diff(diff_param)
        return total

    def _evalf_(self, *operands: Expression, parent: Any = None, algorithm: Any = None) -> Any:
        if len(operands) != 4 or free_symbols(self(*operands, hold=True)):
            raise TypeError("an integral has a value only with numbers for its limits and parameters")
        bits = parent.precision() if hasattr(parent, "precision") else 53
        value = ComplexField(bits)(evaluator(self(*operands, hold=True), bits)({}).mid())
        is_real = abs(value.imag()) <= abs(value) >> (bits - 4)
        if parent in (float, complex):
            return float(value.real()) if is_real else complex(value)
        return value.real() if is_real else value

    def _print_latex_(self, integrand: Expression, variable: Expression, *limits: Expression) -> str:
        bounds = "_{{{}}}^{{{}}}".format(*map(latex, limits)) if limits else ""
        return rf"\left(\int{bounds} {latex(integrand)}\,{{d {latex(variable)}}}\right)"

    def _sympy_(self) -> Any:
        import sympy

        return lambda f, variable, *limits: sympy.Integral(f, (variable, *limits))


held_integral = _HeldIntegral()
