"""The symbolic functions that solutions may hold."""

from __future__ import annotations

from typing import Any

import sage.all
from sage.all import ComplexField
from sage.functions.other import Order
from sage.symbolic.function import BuiltinFunction

from ..algebra.types import Expression
from ..functions.values import FUNCTION_VALUES, weierstrass_values


class WeierstrassFunction(BuiltinFunction):
    """
    Weierstrass's function `\\wp(z; g_2, g_3)`, with `\\wp'^2 = 4 \\wp^3 - g_2 \\wp - g_3`, or its derivative.

    EXAMPLES::

        sage: from sage_aode import weierstrass_p
        sage: weierstrass_p(x, 4, 0).diff(x, 2)
        6*weierstrass_p(x, 4, 0)^2 - 2
        sage: weierstrass_p(1/2, 4, 0).n(digits=8)
        4.0502087
    """

    def __init__(self, order: int) -> None:
        self.order = order
        BuiltinFunction.__init__(self, "weierstrass_p" + "_prime" * order, nargs=3, latex_name="\\wp" + "'" * order)

    def _evalf_(self, *arguments: Any, parent: Any = None, algorithm: Any = None) -> Any:
        bits = parent.precision() if hasattr(parent, "precision") else 53
        numbers = [ComplexField(bits + 80)(a) for a in arguments]
        if not numbers[0]:
            raise ZeroDivisionError("Weierstrass's function has a pole at 0")
        value = ComplexField(bits)(weierstrass_values(numbers[0], numbers[1], numbers[2], bits + 20)[self.order])
        if any(number.imag() for number in numbers):
            return complex(value) if parent in (float, complex) else value
        return float(value.real()) if parent in (float, complex) else value.real()

    def _derivative_(self, z: Expression, g2: Expression, g3: Expression, diff_param: int = 0) -> Expression:
        if diff_param:
            raise NotImplementedError("Weierstrass's function is differentiated by its first argument only")
        return 6 * weierstrass_p(z, g2, g3) ** 2 - g2 / 2 if self.order else weierstrass_p_prime(z, g2, g3)


class WeierstrassDerivative(WeierstrassFunction):
    """
    The derivative of Weierstrass's function. It has its own class because Sage tells built-in functions apart by that.

    EXAMPLES::

        sage: from sage_aode import weierstrass_p_prime
        sage: weierstrass_p_prime(x, 4, 0).diff(x)
        6*weierstrass_p(x, 4, 0)^2 - 2
    """


weierstrass_p = WeierstrassFunction(0)
weierstrass_p_prime = WeierstrassDerivative(1)

# By the name that the symbolic ring gives each; a stored expression can call these alone.
FUNCTIONS: dict[str, Any] = {
    **{name: getattr(sage.all, name) for name in FUNCTION_VALUES if hasattr(sage.all, name)},
    "abs": sage.all.abs_symbolic,
    "hypergeometric": sage.all.hypergeometric,
    "Order": Order,
    "weierstrass_p": weierstrass_p,
    "weierstrass_p_prime": weierstrass_p_prime,
}
# Sage gives these their parameters before the variable.
PARAMETERS_FIRST = frozenset(
    [
        "bessel_J",
        "bessel_Y",
        "bessel_I",
        "bessel_K",
        "hypergeometric_M",
        "hypergeometric_U",
        "gamma_inc_lower",
        "lambert_w",
    ]
)


def hypergeometric_function(upper: int, *arguments: Expression) -> Expression:
    """Return pFq of this many upper parameters, the lower ones, and the variable; Kummer's function by its name."""
    if upper == 1 and len(arguments) == 3:
        return FUNCTIONS["hypergeometric_M"](*arguments)
    return FUNCTIONS["hypergeometric"](arguments[:upper], arguments[upper:-1], arguments[-1])
