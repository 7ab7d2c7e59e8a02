"""
Taking a function in the equation as the new unknown or the new variable.

Each function of y suggests a few new unknowns: itself, its argument, and for a tangent the sine and the cosine. One is
taken if y can be expressed by it, and the new equation has fewer functions of the unknown. A new variable is found in
the same way, but must remove all functions of x.

A solution is lost if the new unknown is singular on it. The general solution is then singular there too, so
:mod:`.lost_solutions` finds it.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import QQ

from ..algebra.names import NEW, X, Y, jets
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar
from ..functions import EXP, LOG, TAN, Radical, power, root
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation
from ..functions.rewriting import circle
from ..runtime.errors import Pole
from ..solution.answer import Step
from .changes import back_by_substitution, part_of_order, prolongation
from .equation import Equation, Outcome, Subproblem


def new_unknown(equation: Equation) -> Iterator[Outcome]:
    """
    Take a function of y, or its argument, if that removes a function.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.substitution import new_unknown
        sage: show_method(new_unknown, "y' = exp(y) + x*exp(-y)")
        put u = e^y
        subproblem: -u^2 + u' - x = 0
    """
    field, f = equation.field, equation.f
    for u in _new_unknowns(field, f):
        simpler = _rewritten(equation, Y, u)
        if simpler is None or _count_functions(field, simpler, Y) >= _count_functions(field, f, Y):
            continue
        step = Step("put {u} = {value}", {"value": u}, simpler, new_unknown=True)
        yield [Subproblem(step, back_by_substitution(field, variable(X), u))]


def new_variable(equation: Equation) -> Iterator[Outcome]:
    """
    Take a function of x, if that removes all functions of x.

    EXAMPLES::

        sage: from sage_aode.examples import show_method
        sage: from sage_aode.methods.substitution import new_variable
        sage: show_method(new_variable, "y'' + exp(-x)*y = 0")
        put t = e^x
        subproblem: t^3*y'' + t^2*y' + y = 0
    """
    field = equation.field
    for t in _new_variables(field, equation.f):
        before = field.snapshot()
        simpler = _rewritten(equation, X, t)
        if simpler is None or _count_functions(field, simpler, X) > 0:
            continue
        generators_used = field.generators.keys() & field.names(simpler)
        if generators_used <= before.generators.keys():
            # The inverse function has served; its roots need not stay principal.
            field.restore(before)
        if _is_sine_or_cosine(field, t):
            # Later logarithms are written in the one at hand, and this is the real one since t < 1.
            field.adjoin(LOG, 1 - variable(X))
        step = Step("put {t} = {value}", {"value": t}, simpler, new_variable=True)
        yield [Subproblem(step, back_by_substitution(field, t, variable(Y)))]


def _new_unknowns(field: DifferentialField, f: TowerElement) -> Iterator[TowerElement]:
    """Yield what the functions of y suggest; those of derivatives suggest nothing."""
    for function in field.functions(f):
        if not field.depends(function, Y) or field.order(variable(function)) > 0:
            continue
        is_tangent = field.kind(function) == TAN
        if field.depends(function, X) and not field.degree(function):
            if is_tangent:
                yield 2 * field.argument(function)
            else:
                yield field.argument(function)
        if is_tangent:
            yield from _circular_functions(function)
        yield variable(function)


def _new_variables(field: DifferentialField, f: TowerElement) -> Iterator[TowerElement]:
    """Yield what the functions of x alone suggest."""
    x = variable(X)
    for function in field.functions(f):
        if not field.depends(function, X) or field.order(variable(function)) >= 0:
            continue
        if field.kind(function) == TAN:
            yield from _circular_functions(function)
        yield variable(function)
        exponent = _balancing_exponent(field, f, function)
        if exponent:
            yield variable(function) * power(field, x, number(exponent))
        if field.kind(function) == Radical(2):
            radicand = field.argument(function)
            if radicand.degree(X) == 2 and radicand.bottom.is_one():
                # Euler's substitution, in which both x and the root are rational.
                yield variable(function) + root(field, radicand.coefficient(X, 2), 2) * x


def _circular_functions(tangent: str) -> list[TowerElement]:
    """Return cos(a), sin(a), tan(a) and cos(2 a), for the generator tan(a/2) in which the field writes them."""
    sine, cosine = circle(tangent)
    return [cosine, sine, sine / cosine, cosine**2 - sine**2]


def _is_sine_or_cosine(field: DifferentialField, t: TowerElement) -> bool:
    return any(t in circle(name) for name in t.names() if field.kind(name) == TAN)


def _balancing_exponent(field: DifferentialField, f: TowerElement, function: str) -> Scalar | None:
    """
    For a power g = x^a, return j such that the equation holds x only in g x^j, when x d/dx is the derivative.

    A term g^m x^i y^(k) has the weight i - k. The points (m, weight) of all terms must lie on a line of slope j.
    """
    if field.kind(function) != EXP:
        return None
    g = variable(function)
    if not field.is_constant(field.derivative(g, X) * variable(X) / g):
        return None
    points = set()
    for m, i, *exponents in f.rows(function, X, *jets(field.order(f))):
        derivatives = sum(k * exponent for k, exponent in enumerate(exponents))
        points.add((m, i - derivatives))
    (first_m, first_weight), *others = sorted(points)
    slopes = set()
    for m, weight in others:
        if m == first_m:
            return None
        slopes.add(QQ((weight - first_weight, m - first_m)))
    if len(slopes) != 1:
        return None
    return slopes.pop()


def _rewritten(equation: Equation, name: str, new: TowerElement) -> TowerElement | None:
    """Return the equation in which a function takes the place and the name of x or y; None if it has no inverse."""
    field, old = equation.field, variable(name)
    inverses = Isolation(field, name)(new - variable(NEW))
    if not inverses:
        return None
    inverse = field.substitute(inverses[0], {NEW: old}, literal=True)
    if name == X:
        values = prolongation(field, inverse, variable(Y), equation.order)
    else:
        values = prolongation(field, variable(X), inverse, equation.order)
    # A radical or a power is put in as such: the root of its own power might get the other sign.
    for kernel in field.kernels(new, name):
        if not field.degree(kernel) and field.kind(kernel) != EXP:
            continue
        coefficient = new.derivative(kernel)
        if coefficient and not coefficient.involves(kernel):
            rest = new - coefficient * variable(kernel)
            values[kernel] = (old - field.substitute(rest, values)) / field.substitute(coefficient, values)
    try:
        return part_of_order(field, field.substitute(equation.f, values), equation.order)
    except Pole:
        return None


def _count_functions(field: DifferentialField, f: TowerElement, name: str) -> int:
    """Count the functions that hold a variable. One that holds both x and y is worse, and counts twice."""
    count = 0
    for function in field.functions(f):
        if field.depends(function, X) and field.depends(function, Y):
            count += 2
        elif field.depends(function, name):
            count += 1
    return count
