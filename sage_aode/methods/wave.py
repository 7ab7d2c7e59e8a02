"""
The equation y'^2 = a (y - m)^2 + e, with constant a, m and e.

Its derivative is y'' = a (y - m). If a = -w^2, then y - m = sqrt(-e/a) sin(w x + c). If a = w^2, then y - m is
(g - e/(a g))/2, with g = c exp(w x). The form is taken whose w is real. The constant solutions, which are envelopes,
make the separant zero, so :mod:`.lost_solutions` finds them.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.names import X, Y, Z
from ..algebra.tower import TowerElement, variable
from ..functions import exp, real_root, root, sin_and_cos
from ..functions.polynomial_roots import coefficients
from ..solution.answer import Answer, Step
from .equation import Equation, Outcome, names_of


def wave(equation: Equation) -> Iterator[Outcome]:
    """
    Solve by a sine or by exponentials, whichever is real.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.wave import wave
        sage: show_method(wave, "y'^2 + y^2 = 4")
        general: y = 2*sin(c1 + x)
        sage: show_method(wave, "y'^2 = y^2 + 4")
        general: y = 1/2*c1*e^x - 2*e^(-x)/c1
    """
    field, f, x = equation.field, equation.f, variable(X)
    if not _is_conic_without_mixed_terms(f):
        return
    a0, a1, a = coefficients(-f.coefficient(Z, 0) / f.coefficient(Z, 2), Y)
    w, is_circular = real_root(field, a)
    e = field.reduced(a0 - a1**2 / (4 * a))
    c = field.new_constant()
    if is_circular:
        amplitude = root(field, -e / a, 2)
        sine, _ = sin_and_cos(field, w * x + c)
        deviation = amplitude * sine
        step = Step("it is the equation of an oscillation")
    else:
        growth = c * exp(field, w * x)
        deviation = (growth - e / (a * growth)) / 2
        step = Step("it is the equation of a hyperbolic function")
    value = field.reduced(deviation - a1 / (2 * a))
    yield [Answer((variable(Y) - value,), names_of([c]), steps=(step,))]


def _is_conic_without_mixed_terms(f: TowerElement) -> bool:
    """Tell whether the equation makes y'^2 a quadratic in y."""
    if f.degree(Z) != 2 or f.degree(Y) != 2:
        return False
    return not f.coefficient(Z, 1) and not f.coefficient(Z, 2).involves(Y)
