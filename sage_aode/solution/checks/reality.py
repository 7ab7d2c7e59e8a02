"""
Proofs that an answer is no real solution.

On a real solution, y and each root in the equation are real. So the radicands are not negative, and neither is the
value that the equation gives to a root. If these inequalities contradict each other, the answer is not real on any
interval, for generic real values of its constants and of the parameters.
"""

from __future__ import annotations

from contextlib import suppress

from ...algebra.names import Y
from ...algebra.tower import TowerElement, variable
from ...functions import Radical, factorization, is_number
from ...functions.field import DifferentialField
from ...functions.values import Point, is_nonzero
from ...real.inequalities import are_contradictory, is_always_real
from ...runtime.errors import Pole
from ..answer import Answer
from ..carrying import Carrier
from .substitution import jet_of


def is_nowhere_real(field: DifferentialField, f: TowerElement, answer: Answer) -> bool:
    """
    Try to prove that an answer is no real solution of f = 0.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.checks.reality import is_nowhere_real
        sage: E = Example()
        sage: f = E("y1 - y^(1/3)")
        sage: [is_nowhere_real(E.field, f, E.answer(text)) for text in ("y + sqrt(x + c)", "y - sqrt(x + c)")]
        [True, False]
    """
    try:
        values = jet_of(field, answer, field.order(f)).values
    except Pole:
        return False
    put = Carrier(field, field, values, as_written=True)
    y = put(variable(Y))
    not_negative = []
    for g in _not_negative_on_solutions(field, f):
        with suppress(Pole):
            not_negative.append(put(g))
    return _has_imaginary_part(field, y) or are_contradictory(field, not_negative, [y])


def is_never_real(field: DifferentialField, f: TowerElement) -> bool:
    """
    Try to prove that f = 0 has no real solution, from those of its inequalities that hold x alone.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.checks.reality import is_never_real
        sage: E = Example()
        sage: [is_never_real(E.field, E(text)) for text in ("sqrt(y1) + 1 + x^2", "sqrt(y1) + y^2")]
        [True, False]
    """
    factors = [p for p, _ in factorization(f.cleared())[1] if field.order(p) >= 0]
    if len(factors) > 1:
        return False  # on a solution of one factor, the others say nothing
    return are_contradictory(field, [g for g in _not_negative_on_solutions(field, f) if field.order(g) < 0])


def _not_negative_on_solutions(field: DifferentialField, f: TowerElement) -> list[TowerElement]:
    """Return the radicands, and -a/b for each root r such that the equation is a + b r^k = 0."""
    found = []
    for name in field.functions(f):
        if not isinstance(field.kind(name), Radical):
            continue
        found.append(field.argument(name))
        if field.kernels(f.cleared(), name) == [name]:
            terms = list(f.cleared().rows(name).values())
            if len(terms) == 2:
                found.append(-terms[0] / terms[1])
    return found


def _has_imaginary_part(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether f is a + b z, with a number z that is not real, a real function a and a nonzero real b."""
    f = field.canonical(f)
    for name in sorted(f.names()):
        if is_number(field, variable(name)) and f.degree(name) == 1:
            a, b = (f.cleared().coefficient(name, k) for k in range(2))
            is_complex = not Point(field).value(name).imag().contains_zero()
            if is_complex and all(is_always_real(field, g) for g in (a, b, f.below())):
                return is_nonzero(field, b)
    return False
