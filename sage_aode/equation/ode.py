"""Equations with radicals and elementary functions."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import Any

from sage.all import SR, latex

from ..algebra.names import PI, X, is_internal, jet
from ..algebra.types import Expression
from ..methods.equation import Equation
from ..objects.solution import Solution
from ..objects.typeset import Typeset
from ..reading.conditions import read_conditions, with_conditions
from ..reading.entry import read_with_functions
from ..reading.notation import plain_notation
from ..reading.tree import NotAlgebraic
from ..runtime.errors import UndecidedError
from ..runtime.limits import Limits
from ..solution.narration import equation_text
from ..writing import plain
from ..writing.embedding import symbol
from ..writing.expressions import identity_of
from ..writing.formula import FormulaWriter
from ..writing.symbols import unknown_function
from .aode import AODE
from .checking import solves, substituted_parameters
from .setting import Setting
from .solving import SolvingMethods


class ODE(Typeset, SolvingMethods):
    r"""
    An ordinary differential equation of any order, with radicals, powers and elementary functions of `x`, `y` and the
    derivatives.

    Roots and logarithms are principal. A family that solves the equation in a region only says where.

    INPUT:

    - ``equation`` -- text, or a symbolic equation or expression of Sage or SymPy; text may go on with conditions
    - ``function``, ``variable``, ``parameters`` -- as for :class:`AODE`

    In text, ``e`` is Euler's number unless it is among the ``parameters``.

    EXAMPLES::

        sage: from sage_aode import ODE
        sage: ODE("y' = 2y + 2sqrt(y), y(0) = 1").solve()
        particular: y = (2*e^x - 1)^2, where 2*e^x - 1 >= 0
        sage: ODE(r"\frac{dy}{dx} = e^{x + y}").general_solution()
        y = -log(c - e^x)
        sage: ODE("y' = x*sqrt(y)").general_solution()
        y = 1/16*(x^2 + c)^2, where x^2 + c >= 0
    """

    def __init__(self, equation: Any, function: Any = None, variable: Any = None, parameters: Any = ()) -> None:
        if isinstance(equation, (ODE, AODE)):
            self._conditions = equation._conditions
            equation, (variable, function) = SR(equation), equation._names
        elif isinstance(equation, str):
            equation, self._conditions = with_conditions(plain_notation(equation))
        self._field, self._typed, self._names = read_with_functions(equation, function, variable, parameters)
        if self._conditions:
            setting = self._setting(Limits())
            self._conditions = [
                f"{self._names[1]}{chr(39) * order}({point}) = {value}".replace("=  ", "= ")
                for order, point, value in read_conditions(self._conditions, self._names, setting.order)
                if setting.read(point, "the points of the conditions") is not None
                and setting.read(value, "the initial values") is not None
            ]

    def _setting(self, limits: Limits) -> Setting:
        return Setting(self._field.snapshot(), self._typed, self._names, limits)

    @cached_property
    def _algebraic(self) -> AODE | None:
        """The same equation as an AODE, if it is one."""
        with suppress(ValueError):
            if not self._field.functions(self._typed):
                return AODE(SR(self), *self._names[::-1])
        return None

    def _problems(self, setting: Setting) -> list[Equation]:
        return super()._problems(setting) if self._algebraic is None else self._algebraic._problems(setting)

    def _solve_factor(self, setting: Setting, problem: Equation) -> tuple[list[Solution], list[str]]:
        if self._algebraic is None:
            return super()._solve_factor(setting, problem)
        solutions, gaps = self._algebraic._solve_factor(setting, problem)
        if setting.field.order(setting.typed.below()) < 0:
            return solutions, gaps
        # An AODE has cleared its denominators; here, a solution must not make them zero.
        return [s for s in solutions if not self._is_pole(s)], gaps

    def _is_pole(self, solution: Solution) -> bool:
        """Try to show that a solution of the cleared equation is none of the typed one."""
        with suppress(UndecidedError):
            return solution.is_explicit() and not solution.constants() and not self.is_solution(solution)
        return False

    def _general_factor(self, setting: Setting, problem: Equation, longest: float) -> Solution:
        if self._algebraic is None:
            return super()._general_factor(setting, problem, longest)
        return self._algebraic._general_factor(setting, problem, longest)

    def order(self) -> int:
        """
        Return the order of the highest derivative.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("y'' + sin(y)").order()
            2
        """
        return self._field.order(self._typed)

    def parameters(self) -> tuple[Expression, ...]:
        """
        Return the parameters that occur. All results are for generic values of them.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("y'' + A*x^k*y").parameters()
            (A, k)
        """
        return tuple(
            symbol(name) for name in sorted(self._field.names(self._typed)) if not is_internal(name) and name != PI
        )

    def is_autonomous(self) -> bool:
        """
        Tell whether the equation, as it is written, is free of `x`.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("y'' + sin(y)").is_autonomous()
            True
        """
        return not self._field.involves(self._typed, X)

    def is_solution(self, candidate: Any) -> bool:
        """
        Tell whether a function solves the equation, in some region, for generic values of any other symbols in it.

        The candidate is as for :meth:`AODE.is_solution`.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("y' = exp(-y)").is_solution("log(x + c)"), ODE("y' = exp(-y)").is_solution("x")
            (True, False)
        """
        return solves(self._setting(Limits()), candidate)

    def subs(self, *given: Any, **named: Any) -> ODE:
        """
        Return the equation with values for some parameters, given by name, as a dictionary, or as equations.

        EXAMPLES::

            sage: from sage_aode import ODE
            sage: ODE("y' = a*x^k").subs(a=2, k=1/2)
            y' - 2*sqrt(x) = 0
        """
        found = ODE(substituted_parameters(self, given, named), *self._names[::-1])
        found._conditions = self._conditions
        return found

    substitute = subs

    def _texts(self) -> tuple[str, str]:
        setting = self._setting(Limits())
        return equation_text(setting.field, self._typed, self._names, {}, setting.way_out.taken)

    def _repr_(self) -> str:
        return ", ".join([self._texts()[0], *(self._conditions or ())])

    def _latex_(self) -> str:
        setting, texts = self._setting(Limits()), [self._texts()[1]]
        writer = FormulaWriter(setting.field, {}, ())
        for order, *pair in read_conditions(self._conditions, self._names, self.order()) if self._conditions else ():
            point, value = (latex(writer(setting.read(a, "the conditions"))) for a in pair)
            texts.append(rf"{latex(symbol(self._names[1]))}{chr(39) * order}\left({point}\right) = {value}")
        return r",\quad ".join(texts)

    def _symbolic_(self, ring: Any) -> Expression:
        x = symbol(self._names[0])
        y = unknown_function(self._names[1])(x)
        symbols = {X: x, **{jet(k): y.diff(x, k) if k else y for k in range(self.order() + 1)}}
        return ring(FormulaWriter(self._field.snapshot(), symbols, ())(self._typed) == 0)

    def _key(self) -> Any:
        return self._names, identity_of(SR(self).lhs()), tuple(self._conditions or ())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ODE) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _plain_(self) -> Any:
        return plain.plain_expression(SR(self)), self._names, tuple(self._conditions or ())

    @classmethod
    def _from_plain_(cls, data: Any) -> ODE:
        found = cls(plain.expression_from_plain(data[0]), *data[1][::-1])
        found._conditions = list(data[2])
        return found


def either_equation(value: Any, parameters: Any = ()) -> AODE | ODE:
    """
    Return an :class:`AODE` if the value is one, and else an :class:`ODE`.

    EXAMPLES::

        sage: from sage_aode.equation.ode import either_equation
        sage: [type(either_equation(text)).__name__[:3] for text in ("y' = x*y", "y' = exp(x*y)")]
        ['AOD', 'ODE']
    """
    if isinstance(value, ODE):
        return value
    if not (isinstance(value, str) and with_conditions(plain_notation(value))[1]):
        with suppress(NotAlgebraic):
            return AODE(value, parameters=parameters)
    return ODE(value, parameters=parameters)
