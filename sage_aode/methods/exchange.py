"""
Exchanging the variables in an equation of order 1.

Take x as a function of y, whose derivative is 1/y'. Many methods favour one of the variables, and so get a second
chance. The constant solutions are lost: they are the zeros of F(x, y, 0) that do not depend on x.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y, Z
from ..algebra.tower import number, variable
from ..functions import factorization
from ..runtime.errors import Pole
from ..solution.answer import Answer, Step, candidate
from .changes import back_by_substitution, changed
from .equation import Change, Equation, Outcome, Subproblem


def exchange(equation: Equation) -> Iterator[Outcome]:
    """
    Take x as a function of y.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.exchange import exchange
        sage: show_method(exchange, "(x^2 + y)*y' = y")
        exchange the variables, so that t = y and u = x
        subproblem: u^2 - t*u' + t = 0
        candidate: y = 0
    """
    field = equation.field
    x, y = variable(X), variable(Y)
    lost = _horizontal_lines(equation)
    step = Step(
        "exchange the variables, so that {t} = {y} and {u} = {x}",
        equation=changed(field, equation.f, y, x),
        new_variable=True,
        new_unknown=True,
    )
    yield [Subproblem(step, back_by_substitution(field, y, x), Change.EXCHANGE), *lost]


def _horizontal_lines(equation: Equation) -> list[Answer]:
    """Return the candidates for constant solutions."""
    field = equation.field
    try:
        at_rest = field.substitute(equation.f, {Z: number(0)})
    except Pole:
        return []  # the equation is not defined for y' = 0
    if not at_rest:
        return []  # y' is a hidden factor, which the search adds
    return [candidate(p) for p, _ in factorization(at_rest)[1] if field.involves(p, Y) and not field.involves(p, X)]
