"""
Other logarithms for a formula f.

The field splits each logarithm by the irreducible factors of its argument, which keeps the generators independent. A
reader wants them put together, and real. All changes here rest on log(u v) = log(u) + log(v), which holds up to a
constant. They are proposals for :mod:`.real_forms`.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import product

from sage.all import QQ, gcd

from ...algebra.names import PI, Role, X, Y, is_arbitrary, role_of
from ...algebra.size import size
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Scalar
from ...functions import LOG, TAN, factorization, log, never_vanishes, sign_of, sin_and_cos, without_number
from ...functions.field import DifferentialField, Generator
from ...functions.values import BALLS, Point, is_real
from ...writing.constant_factor import has_tangent, printed_unit
from .properties import (
    Change,
    functions_on_any_branch,
    has_exponential,
    is_constant_function,
    is_exponential,
    is_function,
    is_logarithm,
    limits_real_domain,
    with_arguments,
)

# Logarithms are merged only up to this exponent in the product, which is multiplied out.
_MAX_EXPONENT = 6
# The reciprocal of an argument with an exponential below is tried up to so many terms, as in (e^x + 1)/e^x.
_FEW_TERMS = 4

# The values among which a real point is sought, the most natural first. They have both signs, lie on both sides of 1,
# and avoid the small integers, where formulas tend to be singular.
_VALUES_OF_PARAMETERS = (0.7, -0.7)
_VALUES_OF_X = (0.6, 2.7, -0.4, -2.3)
_VALUES_OF_Y = (7.9, 0.3, -0.2, -6.7)
# With sines and cosines, a reader thinks of angles in the first quadrant or near it.
_ANGLES_X = (0.6,)
_ANGLES_Y = (0.3, -0.2)
# The parameters lie this far apart, so that their differences do not vanish.
_SPACING = 1 / 37


def _free_logarithms(field: DifferentialField, f: TowerElement, fixed: Collection[str]) -> list[str]:
    """Return the logarithms to which any constant may be added."""
    return [name for name in functions_on_any_branch(field, f, fixed) if is_logarithm(field, name)]


def typed_logarithms(field: DifferentialField, f: TowerElement, fixed: Collection[str]) -> Iterator[Change]:
    """
    Propose to put together again a logarithm in the equation, which the methods have split.

    If log(u) = k log(p) + ..., then log(p) is replaced by (log(u) - ...)/k.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.logarithms import typed_logarithms
        sage: E = Example()
        sage: fixed = E.field.names(E("log(x*y)"))
        sage: E.show(typed_logarithms(E.field, E("log(x) + log(y)"), fixed))
        [[log(x) == log(x*y) - log(y)], [log(y) == log(x*y) - log(x)]]
    """
    for typed in field.by_age(fixed):
        if not is_function(typed) or not is_logarithm(field, typed) or f.involves(typed):
            continue
        u = field.argument(typed)
        if has_tangent(field, u):
            u = _without_printed_factor(field, u)
        parts = log(field, u)
        for name in field.functions(parts):
            k = parts.derivative(name)
            if f.involves(name) and k.rational():
                yield {name: variable(name) + (field.adjoin(LOG, u) - parts) / k}


def merged_logarithms(field: DifferentialField, f: TowerElement, fixed: Collection[str]) -> Iterator[Change]:
    """
    Propose log(u^m v^n) for m log(u) + n log(v), if the two occur in that proportion everywhere.

    The first logarithm is replaced by the merged one over m, and the others by 0.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.logarithms import merged_logarithms
        sage: E = Example()
        sage: f = E("x*log(x) - 2*x*log(x + 1)")
        sage: [E.show(f.substitute(change)) for change in merged_logarithms(E.field, f, ())]
        [x*log(x/(x + 1)^2)]
    """
    logarithms = _free_logarithms(field, f, fixed)
    # The logarithm of an arbitrary constant may go in as well.
    constants = [name for name in field.names(f) if is_arbitrary(name)]
    for name in field.kernels(f, *constants):
        if is_constant_function(name) and is_logarithm(field, name):
            logarithms.append(name)
    if len(logarithms) < 2:
        return

    places = with_arguments(field, f)
    for index, first in enumerate(logarithms):
        ratios = {first: QQ.one()}
        for other in logarithms[index + 1 :]:
            ratio = _ratio_of_coefficients(field, places, first, other)
            if ratio:
                ratios[other] = ratio
        yield from _mergers(field, ratios)
        # Those that need no powers may be better off by themselves.
        without_powers = {name: ratio for name, ratio in ratios.items() if abs(ratio) == 1}
        if without_powers != ratios:
            yield from _mergers(field, without_powers)


def _ratio_of_coefficients(
    field: DifferentialField, places: list[TowerElement], first: str, other: str
) -> Scalar | None:
    """Return the rational number k for which all places are functions of first + k other, if there is one."""
    ratios = set()
    for place in places:
        if place.involves(first):
            ratios.add(field.canonical(place.derivative(other) / place.derivative(first)).rational())
        elif place.involves(other):
            return None
    if len(ratios) != 1:
        return None
    return ratios.pop()


def _mergers(field: DifferentialField, ratios: dict[str, Scalar]) -> Iterator[Change]:
    """Propose one logarithm for several whose coefficients have these ratios: of the product, or of its reciprocal."""
    if len(ratios) < 2:
        return
    unit = gcd(list(ratios.values()))
    exponents = {name: int(ratio / unit) for name, ratio in ratios.items()}
    if any(abs(k) > _MAX_EXPONENT for k in exponents.values()):
        return
    signs = [1]
    if sum(exponents.values()) >= 0:
        signs.append(-1)

    first, *others = exponents
    for sign in signs:
        argument = number(1)
        for name, k in exponents.items():
            argument *= field.argument(name) ** (sign * k)
        argument = min(field.reduced(argument), field.canonical(argument), key=size)
        if not argument.cleared().names():
            continue  # log(1/u) is never better than -log(u)
        # Conjugates multiply to a multiple of what may be the argument of another logarithm.
        _, argument = without_number(argument)
        change = {first: field.adjoin(LOG, argument) / (sign * exponents[first])}
        change.update(dict.fromkeys(others, number(0)))
        yield change


def other_arguments(field: DifferentialField, f: TowerElement, fixed: Collection[str]) -> Iterator[Change]:
    """
    Propose other arguments for each logarithm by itself: the opposite, a cosine, the reciprocal, or a multiple.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.logarithms import other_arguments
        sage: E = Example()
        sage: E.show(next(other_arguments(E.field, E("log(1 + tan(x)^2)"), ())))
        [log(cos(x)^(-2)) == -2*log(cos(x))]
    """
    for name in _free_logarithms(field, f, fixed):
        yield from _absorbing_half_turn(field, f, name)
        yield from _of_cosine(field, f, name)
        yield from _of_reciprocal_or_multiple(field, name)


def _absorbing_half_turn(field: DifferentialField, f: TowerElement, name: str) -> Iterator[Change]:
    """If log(-1) occurs, propose log(u) = log(-u) - log(-1) and log(u) = log(-u) + log(-1), so that it may cancel."""
    half_turn = field.find(Generator(LOG, (number(-1),)))
    if half_turn is not None and f.involves(half_turn):
        opposite = field.adjoin(LOG, -field.argument(name))
        yield {name: opposite - variable(half_turn)}
        yield {name: opposite + variable(half_turn)}


def _of_cosine(field: DifferentialField, f: TowerElement, name: str) -> Iterator[Change]:
    """Propose log(1 + tan(v)^2) = -2 log(cos(v)), unless the logarithm is part of a power."""
    u = field.argument(name)
    for tangent in u.names():
        if field.kind(tangent) != TAN or u != 1 + variable(tangent) ** 2:
            continue
        if not any(is_exponential(field, g) and field.depends(g, name) for g in field.functions(f)):
            _, cosine = sin_and_cos(field, field.argument(tangent))
            yield {name: -2 * field.adjoin(LOG, cosine)}


def _of_reciprocal_or_multiple(field: DifferentialField, name: str) -> Iterator[Change]:
    """Propose -log(a/u) and log(a u) for log(u), where only the written form of u shows its factor and its quotient."""
    u = field.argument(name)
    is_short_in_exponentials = u.length() <= _FEW_TERMS and has_exponential(field, u.below())
    if not has_tangent(field, u) and not is_short_in_exponentials:
        return
    # A denominator that never vanishes is not printed: u is then a polynomial in sines, cosines and exponentials.
    _, factors = factorization(u.below())
    has_hidden_denominator = bool(factors) and all(never_vanishes(field, p) for p, _ in factors)
    if not has_hidden_denominator:
        yield {name: -field.adjoin(LOG, _without_printed_factor(field, 1 / u))}
    yield {name: field.adjoin(LOG, _without_printed_factor(field, u))}


def _without_printed_factor(field: DifferentialField, u: TowerElement) -> TowerElement:
    """Divide by the positive rational factor that an element has in print."""
    return u / abs(printed_unit(field, u))


def positive_arguments(field: DifferentialField, f: TowerElement, fixed: Collection[str]) -> Iterator[Change]:
    """
    Propose log(-u) for log(u) where u is negative, at a point where all roots and inverse sines are real.

    Of some sample points, that one is taken which needs the fewest changes. Either sign gives a solution, so nothing
    but the looks depends on the samples.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.logarithms import positive_arguments
        sage: E = Example()
        sage: E.show(positive_arguments(E.field, E("sqrt(1 - x^2) + log(x - 1)"), ()))
        [[log(x - 1) == log(-x + 1)]]
    """
    logarithms = _free_logarithms(field, f, fixed)
    functions = field.functions(f)
    if not logarithms or all(_is_real_far_out(field, name) for name in functions):
        return
    limiting = [name for name in functions if limits_real_domain(field, name)]
    fewest: list[str] = []
    for point in _sample_points(field, f):
        if not all(is_real(point.value(name)) for name in limiting):
            continue
        negative = []
        for name in logarithms:
            value = point(field.argument(name))
            if is_real(value) and value.real() < 0:
                negative.append(name)
        if not negative:
            return
        if not fewest or len(negative) < len(fewest):
            fewest = negative
    if fewest:
        yield {name: field.adjoin(LOG, -field.argument(name)) for name in fewest}


def _is_real_far_out(field: DifferentialField, name: str) -> bool:
    """Tell whether a function is plainly real where y is far larger than x, and x than the constants."""
    if is_exponential(field, name):
        return True
    argument = field.argument(name)
    return is_logarithm(field, name) and not field.functions(argument) and sign_of(argument) > 0


def _sample_points(field: DifferentialField, f: TowerElement) -> Iterator[Point]:
    """Yield real values for the variables and parameters of a formula. Auxiliary functions get the value of y."""
    names = sorted(field.names(f) - field.generators.keys() - {PI})
    if has_tangent(field, f):
        samples = product(_VALUES_OF_PARAMETERS, _ANGLES_X, _ANGLES_Y)
    else:
        samples = product(_VALUES_OF_PARAMETERS, _VALUES_OF_X, _VALUES_OF_Y)
    for parameter, x, y in samples:
        values = {}
        for index, name in enumerate(names):
            if name == X:
                values[name] = BALLS(x)
            elif name == Y or role_of(name) is Role.AUXILIARY:
                values[name] = BALLS(y)
            else:
                values[name] = BALLS(parameter + index * _SPACING)
        yield Point(field, values)
