"""The symbolic functions that solutions may hold."""

from __future__ import annotations

from typing import Any

import sage.all
from sage.symbolic.integration.integral import definite_integral, indefinite_integral

from .types import Expression

# By the name that the symbolic ring gives each; a stored expression can call these alone.
FUNCTIONS: dict[str, Any] = {
    name: getattr(sage.all, name)
    for name in (  # noqa: SIM905
        "exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch arcsin arccos arctan arccot "
        "arcsinh arccosh arctanh arccoth abs_symbolic lambert_w erf erfi Ei"
    ).split()
}
FUNCTIONS["abs"] = FUNCTIONS.pop("abs_symbolic")


def held_integral(integrand: Expression, variable: Expression, *limits: Expression) -> Expression:
    """Return an integral that Sage does not try to evaluate."""
    return (definite_integral if limits else indefinite_integral)(integrand, variable, *limits, hold=True)
