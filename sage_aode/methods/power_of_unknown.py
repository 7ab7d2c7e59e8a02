"""
Equations of order 1 that stay the same when y is multiplied by an n-th root of unity.

That is so if the total degrees of all terms in y and y' agree modulo n. With u = y^n we have y' = y u'/(n u). After
this is put in and a power of y is cancelled, y occurs only as y^n. The cancellation loses y = 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd

from ..algebra.names import INNER, X, Y, Z
from ..algebra.tower import variable
from ..functions.rewriting import expressed_in
from ..solution.answer import Step, candidate
from .changes import back_by_substitution
from .equation import Equation, Outcome, Subproblem


def power_of_unknown(equation: Equation) -> Iterator[Outcome]:
    """
    Take the highest such power of y as the unknown.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.power_of_unknown import power_of_unknown
        sage: show_method(power_of_unknown, "y = 2*x*y' + y^2*y'^3")
        put u = y^4
        subproblem: -1/64*u'^3 - 1/2*u*u'*x + u^2 = 0
        candidate: y = 0
    """
    field, f, y = equation.field, equation.f, variable(Y)
    if not set(field.kernels(f, Y, Z)) <= {Y, Z}:
        return
    degrees = [sum(exponents) for exponents in f.rows(Y, Z)]
    n = gcd(*(degree - degrees[0] for degree in degrees))
    if n <= 1:
        return
    # The new unknown takes the name of y, so the old one needs another.
    old_y, u, u_prime = variable(INNER), variable(Y), variable(Z)
    mixed = f.substitute({Y: old_y, Z: old_y * (u_prime / (n * u))}) / old_y ** min(degrees)
    in_power = expressed_in(field, mixed, INNER, old_y**n)
    assert in_power is not None
    step = Step("put {u} = {value}", {"value": y**n}, in_power.substitute({INNER: u}), new_unknown=True)
    yield [Subproblem(step, back_by_substitution(field, variable(X), y**n)), candidate(y)]
