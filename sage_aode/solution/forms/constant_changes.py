"""
The algebraic changes of a constant that may shorten a formula f.

Each function here only proposes; :class:`.constants.Shortening` measures and decides. The proposals are read off the
*places* of the constant c: the rational expressions in which it stands, which are f and the arguments of its functions.
"""

from __future__ import annotations

from ...algebra.names import NEW, is_constant
from ...algebra.size import size
from ...algebra.tower import TowerElement, compositum, number, variable
from ...functions import TAN, Radical, factorization
from ...functions.field import DifferentialField, Substitution
from ...functions.isolation import Isolation
from ...functions.rewriting import power_step
from ...geometry.scale import best_scale, forms_of
from ...writing.constant_factor import has_tangent, without_constant_factor
from .properties import (
    has_exponential,
    is_algebraic,
    is_constant_function,
    is_exponential,
    is_polynomial_in,
    varying_names,
)

# So many shifts are tried, the shortest first. A long one adds more elsewhere than it removes.
_MAX_SHIFTS = 5
# In more places than this, what a constant absorbs in one comes back in the others.
_MAX_ABSORBING_PLACES = 2


def places_of(field: DifferentialField, f: TowerElement, c: str) -> list[TowerElement]:
    """
    Return the elements in which a constant itself occurs, among the formula and the arguments of its generators.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_changes import places_of
        sage: E = Example()
        sage: E.show(places_of(E.field, E("x*log(x + c) + sqrt(c)"), E.c))
        [c, c + x]
    """
    places = [f]
    for name in field.by_age(field.names(f) & field.generators.keys()):
        places.extend(field.generators[name].arguments)
    return [place for place in places if place.involves(c)]


def renamings(field: DifferentialField, f: TowerElement, c: str) -> list[Substitution]:
    """
    Return the changes c -> g^(-1)(c), after which a function g(c) in the formula is the constant itself.

    That g is a constant generator such as exp(c), or a power c^n if no other powers of c occur.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_changes import renamings
        sage: E = Example()
        sage: for f in (E("x*exp(c)"), E("c^3*x + c^6")):
        ....:     print([E.show(change(f)) for change in renamings(E.field, f, E.c)])
        [c*x]
        [c^2 + c*x]
    """
    generators = [
        name for name in field.by_age(field.names(f)) if is_constant_function(name) and field.depends(name, c)
    ]
    changes = []
    step = power_step(field, [f], c)
    if step > 1:
        changes.append(Substitution(field, {c: field.adjoin(Radical(step), variable(c))}, literal=True))
    for name in generators:
        if field.kind(name) == TAN and len(places_of(field, f, c)) > 1:
            continue  # elsewhere c would become an inverse tangent, which takes the values of one period only
        inverses = Isolation(field, c)(variable(name) - variable(NEW))
        if not inverses:
            continue
        for image in _images_of(field, f, name, c):
            value = field.substitute(inverses[0], {NEW: image}, literal=True)
            # This one is not literal, so that exp(log(c)) becomes c.
            changes.append(Substitution(field, {c: value}))
    return changes


def _images_of(field: DifferentialField, f: TowerElement, name: str, c: str) -> list[TowerElement]:
    """Return what a function of the constant may become: c; or, as exp(-c) is as good as exp(c), also 1/c."""
    if not is_exponential(field, name):
        return [variable(c)]
    images = [variable(c), 1 / variable(c)]
    if any(is_algebraic(field, other) and field.depends(other, name) for other in field.names(f)):
        return images  # what comes out of a root does not show beforehand
    return [min(images, key=lambda image: field.size(f, {name: image}))]


def shifts(field: DifferentialField, f: TowerElement, c: str) -> list[TowerElement]:
    """
    Return the constants a for which c -> c - a removes a term.

    The coefficients of a place are polynomials p c^n + q c^(n - 1) + ..., and a = q/(n p) removes the second term.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_changes import shifts
        sage: E = Example()
        sage: E.show(shifts(E.field, E("(c + 3)*x + c^2 + 4*c"), E.c))
        [2, 3]
    """
    found = []
    for place in places_of(field, f, c):
        for polynomial in forms_of(place, c, varying_names(place)):
            n = max(polynomial)
            if n - 1 not in polynomial:
                continue
            a = place.field.quotient_of(polynomial[n - 1], polynomial[n]) / n
            if not field.involves(a, c):
                found.append(a)
    return sorted(dict.fromkeys(found), key=size)[:_MAX_SHIFTS]


def scales(field: DifferentialField, f: TowerElement, c: str) -> list[TowerElement]:
    """
    Return the constant a for which c -> a c makes all places together shortest; nothing if that is 1.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_changes import scales
        sage: E = Example()
        sage: E.show(scales(E.field, E("6*c*x + 36*c^2"), E.c))
        [1/6]
    """
    places = places_of(field, f, c)
    if not places:
        return []
    tower = compositum(*(place.field for place in places))
    # The factor must be free of these.
    excluded = []
    for name in tower.variables:
        if name != c and (not is_constant(name) or field.depends(name, c)):
            excluded.append(name)
    scale, _ = best_scale([tower(place) for place in places], c, excluded)
    if scale == 1:
        return []
    return [scale]


def linear_parts(field: DifferentialField, f: TowerElement, c: str) -> list[TowerElement]:
    """Return the places of a constant, and their factors, that are u c + v with u and v free of it."""
    places = places_of(field, f, c)
    if len(places) > _MAX_ABSORBING_PLACES:
        return []
    parts = []
    for place in places:
        _, factors = factorization(place)
        parts.append(place)
        parts.extend(p for p, _ in factors)
    return [part for part in parts if is_polynomial_in(part, c, 1)]


def added_numbers(parts: list[TowerElement], c: str) -> list[TowerElement]:
    """
    Return the rational numbers a for which one of the :func:`linear_parts` is u (c + a) + terms that are no numbers.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_changes import added_numbers
        sage: E = Example()
        sage: added_numbers([E("x + 2*c + 5"), E("c*x + 1")], E.c)
        [5/2]
    """
    found = []
    for part in parts:
        if part.bottom.is_one():
            a = number(part.top.constant_coefficient()) / part.derivative(c)
            if a.rational() and a not in found:
                found.append(a)
    return found


def factors_beside(field: DifferentialField, parts: list[TowerElement], c: str) -> list[TowerElement]:
    """
    Return the constants a for which c -> a c removes the constant factor of u, in one of the :func:`linear_parts`.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_changes import factors_beside
        sage: E = Example()
        sage: E.show(factors_beside(E.field, [E("3*a*x*c + 1")], E.c))
        [1/3/a]
    """
    weights = dict.fromkeys(part.derivative(c) for part in parts)
    found = []
    for weight in weights:
        a = without_constant_factor(field, weight) / weight
        if a not in (1, -1) and not field.involves(a, c) and a not in found:
            found.append(a)
    if any(has_tangent(field, weight) for weight in weights):
        # The sign of a function of tangents shows only in print.
        found.append(number(-1))
    return found


def may_gain_by_inversion(field: DifferentialField, f: TowerElement, c: str) -> bool:
    """
    Tell whether c -> 1/c is worth trying: c is in a denominator, and the terms do not show that it would spread.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.forms.constant_changes import may_gain_by_inversion
        sage: E = Example()
        sage: [may_gain_by_inversion(E.field, E(text), E.c) for text in ("c/(c*x + 1)", "1/(x + c)", "c*x")]
        [True, False, False]
    """
    places = places_of(field, f, c)
    if not any(place.below().involves(c) for place in places):
        return False
    return len(places) > 1 or not _would_spread(field, places[0], c)


def _would_spread(field: DifferentialField, f: TowerElement, c: str) -> bool:
    """Tell whether 1/c would be in more terms than c is, however the quotient f is written."""
    constant = f.field.flat_gens[c]
    terms_above = (f.top // constant).number_of_terms()
    terms_below = (f.bottom // constant).number_of_terms()
    if terms_above + terms_below == 1 and (terms_above == 1 or f.bottom.number_of_terms() > 1):
        return True
    if not f.cleared().coefficient(c, 0):
        return False

    # A constant that is only added to a sum below would come to multiply it; an exponential would move instead.
    _, factors = factorization(f.below())
    sums = [p for p, _ in factors if p.involves(c)]
    if len(sums) != 1 or has_exponential(field, sums[0]):
        return False
    return sums[0].length() > 2 and sums[0].derivative(c).rational() is not None
