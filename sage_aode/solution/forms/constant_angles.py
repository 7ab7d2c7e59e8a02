"""
The changes of a constant that rest on the addition theorems of tan and tanh.

A shift of the argument acts on a tangent as a Moebius map. So a formula that is a function of one tangent can be moved
by such a map, at no cost if the constant absorbs the shift. It is likely to be shortest when one of its zeros, poles or
turning points, its *landmarks*, has come to lie at 0 or at infinity.

Each function here only proposes; :class:`.constants.Shortening` measures and decides.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...algebra.decomposition import degree_of
from ...algebra.tower import TowerElement, variable
from ...functions import TAN, TANH, factorization, real_root
from ...functions.field import DifferentialField
from .constant_changes import places_of
from .properties import is_exponential, is_polynomial_in, is_tangent, varying_names

# So many landmarks are tried, since the formula is written for each.
_MAX_LANDMARKS = 4
# A function of a higher degree is not factored for its landmarks: it would stay long in any case.
_MAX_DEGREE = 8
# The powers m for which a formula may be a function of c exp(u)^m. The square occurs if exp(u) came from a root.
_POWERS = (1, -1, 2, -2)
# Writing hyperbolic functions in all their ways takes long, so it is done only within this of the least estimate.
_NEAR_BEST = 1
# A function of tan(u) may be written by the sines and cosines of these multiples of u.
_PRINTED_MULTIPLES = (1, 2, 4)


def hyperbolic_shifts(field: DifferentialField, f: TowerElement, c: str) -> list[TowerElement]:
    """
    Return values for c that turn a quotient in c exp(2 u) into a function of t = tanh(u + c).

    As exp(2 (u + c)) = (1 + t)/(1 - t), they put a (1 + t)/(1 - t) for c exp(2 u), where a or -a is a landmark. The old
    values 0 and infinity of the constant are lost.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_angles import hyperbolic_shifts
        sage: E = Example()
        sage: f = E("(c*exp(2*x) - 1)/(c*exp(2*x) + 1)")
        sage: [E.show(E.field.substitute(f, {E.c: value})) for value in hyperbolic_shifts(E.field, f, E.c)]
        [tanh(c + x)]
    """
    exponentials = []
    for name in field.functions(f):
        if is_exponential(field, name) and not field.functions(field.argument(name)):
            exponentials.append(name)
    if len(exponentials) != 1:
        return []
    (name,) = exponentials
    if not any(place.below().involves(c, name) for place in places_of(field, f, c)):
        return []

    for m in _POWERS:
        power = variable(name) ** m
        # If f is g(c exp(u)^m), then this is g(c).
        outer = field.substitute(f, {c: variable(c) / power}, literal=True)
        if field.involves(outer, name):
            continue
        t = field.adjoin(TANH, abs(m) * field.argument(name) / 2 + variable(c))
        if m < 0:
            t = -t
        factors = []
        for a in _landmarks(field, outer, c, varying_names(outer)):
            factors += [a, -a]
        values = [a * (1 + t) / (1 - t) for a in dict.fromkeys(factors)]
        sizes = [field.size(outer, {c: value}) for value in values]
        return [value / power for value, size in zip(values, sizes) if size <= min(sizes) + _NEAR_BEST]
    return []


def shifted_tangents(field: DifferentialField, f: TowerElement, c: str) -> list[tuple[str, TowerElement]]:
    """Return the tangents of u + w c, each with its constant w, if c occurs in that angle alone."""
    tangents = [name for name in field.functions(f) if is_tangent(field, name)]
    if not tangents:
        return []
    places = places_of(field, f, c)
    if len(places) != 1:
        return []
    (angle,) = places
    weight = angle.derivative(c)
    if not field.is_constant(weight):
        return []
    return [(name, weight) for name in tangents if field.argument(name) == angle]


def is_written_plainly(field: DifferentialField, f: TowerElement, tangent: str) -> bool:
    """Tell whether a tangent occurs once, in the numerator. Then it is written as itself, and cannot be shorter."""
    return is_polynomial_in(f, tangent, 1) and len(field.kernels(f, tangent)) == 1


def rotations(field: DifferentialField, f: TowerElement, tangent: str) -> list[TowerElement]:
    """
    Return the values that t = tan(u + c) takes when a constant angle is added to c.

    They are tan(u + c + arctan(a)) = (t + a)/(1 - a t) for each landmark a, and tan(u + c + pi/2) = -1/t. There are
    none for tanh, whose shifts :func:`hyperbolic_shifts` has chosen.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_angles import rotations
        sage: E = Example()
        sage: t, f = E("tan(x + c)").single_name(), E("(tan(x + c) - 2)/(2*tan(x + c) + 1)")
        sage: [E.show(f.substitute({t: value})) for value in rotations(E.field, f, t)]
        [tan(c + x), -1/tan(c + x), -(2*tan(c + x) + 1)/(tan(c + x) - 2)]
    """
    if field.kind(tangent) != TAN:
        return []
    t = variable(tangent)
    others = [name for name in varying_names(f) if name != tangent]
    values = [(t + a) / (1 - a * t) for a in _landmarks(field, f, tangent, others)]
    values.append(-1 / t)
    return values


def angle_scales(c: str, weight: TowerElement, is_plain: bool) -> list[TowerElement]:
    """Return the values for c that give it the factor 1 in the angle u + weight c, or in a multiple that is printed."""
    multiples = (1,) if is_plain else _PRINTED_MULTIPLES
    return [variable(c) / weight / n for n in multiples if weight * n != 1]


def _landmarks(field: DifferentialField, f: TowerElement, name: str, others: Sequence[str]) -> list[TowerElement]:
    """Return the nonzero zeros, poles and turning points of f and of its arguments, if free of the ``others``."""
    places = [f]
    for kernel in field.kernels(f, name):
        if kernel != name:
            places.extend(field.generators[kernel].arguments)

    found = []
    for place in places:
        if not place.involves(name) or degree_of(place, name) > _MAX_DEGREE:
            continue
        _, factors = factorization(place)
        _, factors_of_slope = factorization(place.derivative(name))
        for p, _ in factors + factors_of_slope:
            if not p.involves(name) or p.involves(*others):
                continue
            a = _simple_root(field, p, name)
            if a and a not in found:
                found.append(a)
    return found[:_MAX_LANDMARKS]


def _simple_root(field: DifferentialField, p: TowerElement, name: str) -> TowerElement | None:
    """Return the root of a t + b, or the real one of the square roots of b/a and -b/a for a t^2 + b; else None."""
    degree = p.degree(name)
    if degree > 2 or (degree == 2 and p.coefficient(name, 1)):
        return None
    ratio = -p.coefficient(name, 0) / p.leading_coefficient(name)
    if degree == 1:
        return ratio
    root, _ = real_root(field, ratio)
    return root
