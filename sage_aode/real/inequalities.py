"""
Inequalities between real functions, and their simplification.

All variables, constants and parameters are real here. An inequality f >= 0 says that f is real and not negative. It is
kept as a product of irreducible factors. A factor of known sign leaves the product, and a monotone function gives way
to its argument. Those steps need the functions in the factor to be real, so each root or logarithm in it brings an
inequality for its argument. In the end, each inequality is simplified with the help of the others.

The result implies the inequalities that were given. Where all their functions are real, it is equivalent to them but
for the zeros of the factors.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod
from typing import NamedTuple

from ..algebra.tower import TowerElement, number, variable
from ..functions import ARCCOS, ARCSIN, LAMBERT, LOG, Radical, exp, factorization, is_number
from ..functions.asymptotic import RealOn
from ..functions.field import DifferentialField
from ..functions.values import Point, is_real
from .signs import is_positive_sum, sign_between_zeros, with_same_sign


class Inequality(NamedTuple):
    """The product of some irreducible polynomials has this sign, or is zero."""

    sign: int
    factors: tuple[TowerElement, ...]

    def function(self) -> TowerElement:
        """Return the function that is not negative."""
        return prod(self.factors, start=number(self.sign))


# A norm multiplies the number of terms, so it is taken of no longer quotient than this.
_MAX_CANCELLED = 400

_ALWAYS = Inequality(1, ())


class _NotSimplified(Exception):
    """It is not known where some function is real."""


def simplified(
    field: DifferentialField, not_negative: Iterable[TowerElement], real: Iterable[TowerElement] = ()
) -> list[Inequality] | None:
    """
    Return simple inequalities on which some functions are not negative and some others are real.

    None means that there are none, or that it is not known where the functions are real.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.inequalities import simplified
        sage: E = Example()
        sage: def show(*texts):
        ....:     return E.show([inequality.function() for inequality in simplified(E.field, map(E, texts))])
        sage: show("(x^2 - 1)*sqrt(x)*exp(x)")
        [x - 1]
        sage: show("exp(x + c) - 1", "x + sqrt(x^2 + 1)")
        [c + x]
        sage: simplified(E.field, [E("-1/sqrt(1 - x^2)")]) is None
        True
    """
    found: list[Inequality] = []
    try:
        for f in real:
            found += _where_real(field, f)
        for f in not_negative:
            found += _where_not_negative(field, f)
    except _NotSimplified:
        return None
    found = _reduced_by_each_other(field, found)
    if any(not inequality.factors for inequality in found):
        return None
    return [inequality for inequality in found if not _is_said_by_a_function(field, inequality, found)]


def _domain(field: DifferentialField, name: str) -> list[TowerElement] | None:
    """Return functions that are not negative where a generator with real arguments is real; None if unknown."""
    kind, arguments = field.generators[name]
    u = arguments[0]
    if kind.bound:
        is_real_on_path = all(is_always_real(field, a) for a in arguments[kind.bound_from :])
        return [] if is_real_on_path else None
    if is_number(field, variable(name)):
        return [] if is_real(Point(field).value(name)) else None
    if kind in (ARCSIN, ARCCOS):
        return [1 - u**2]
    if kind == LAMBERT and len(arguments) == 1:
        return [u + exp(field, number(-1))]
    if kind.real_on is RealOn.POSITIVE_AXIS:
        return [u]
    if kind.real_on is RealOn.REAL_AXIS:
        return []
    return None


def _generators(field: DifferentialField, f: TowerElement) -> list[str]:
    """Return the generators in f and those that these hold, the innermost first."""
    return field.by_age(field.names(f) & field.generators.keys())


def _has_known_domain(field: DifferentialField, f: TowerElement) -> bool:
    return all(_domain(field, name) is not None for name in _generators(field, f))


def _with_bounded_domain(field: DifferentialField, f: TowerElement) -> list[str]:
    """Return the generators in f that are not known to be real for all real arguments."""
    found = []
    for name in _generators(field, f):
        domain = _domain(field, name)
        if domain is None or any(_factored(field, u) != _ALWAYS for u in domain):
            found.append(name)
    return found


def _where_real(field: DifferentialField, f: TowerElement) -> list[Inequality]:
    """Return the inequalities on which each function in f is real."""
    found = []
    for name in _generators(field, f):
        domain = _domain(field, name)
        if domain is None:
            raise _NotSimplified
        found += [_factored(field, u) for u in domain]
    return found


def _where_not_negative(field: DifferentialField, f: TowerElement) -> list[Inequality]:
    """Return the inequalities on which the factors of f are real, and then the one for their product."""
    f = field.reduced(f)
    if not f:
        return []
    f = _with_factors_cancelled(field, f)
    found = []
    unknown = []
    for p, exponent in factorization(f)[1]:
        if _has_known_domain(field, p):
            found += _where_real(field, p)
        elif exponent % 2 == 1 and not is_number(field, p):
            unknown.append(p)
        else:
            raise _NotSimplified
    # If the product is real, and all factors but one, then so is that one.
    if len(unknown) > 1:
        raise _NotSimplified
    return [*found, _with_conjugates(field, _factored(field, f))]


def _with_factors_cancelled(field: DifferentialField, f: TowerElement) -> TowerElement:
    """A root may hide a common factor above and below. It cancels when the root leaves one of these places."""
    if not any(map(field.degree, f.names())) or f.bottom.is_constant() or f.length() > _MAX_CANCELLED:
        return f
    forms = [f, field.canonical(f), 1 / field.canonical(1 / f)]
    return min(forms, key=lambda form: sum(p.length() for p, exponent in factorization(form)[1] if exponent % 2 == 1))


def _factored(field: DifferentialField, f: TowerElement) -> Inequality:
    """Return f >= 0 by the factors that may change their sign, each as simple as it gets."""
    f = field.reduced(f)
    if not f:
        return _ALWAYS
    unit, parts = factorization(f)
    product = Inequality(int(unit.sign()), ())
    for p, exponent in parts:
        if exponent % 2 == 0:
            continue
        simpler = with_same_sign(field, p) if _has_known_domain(field, p) else None
        if simpler is None:
            product = _times(product, Inequality(1, (p,)))
        else:
            product = _times(product, _factored(field, simpler))
    return product


def _with_conjugates(field: DifferentialField, inequality: Inequality) -> Inequality:
    """Put a - b sqrt(u) and the norm for a factor a + b sqrt(u), if the norm then cancels other factors."""
    for p in inequality.factors:
        for name in field.by_age(p.names()):
            if len(inequality.factors) == 1 or field.kind(name) != Radical(2) or not _has_known_domain(field, p):
                continue
            conjugate = p.substitute({name: -variable(name)})
            norm = _factored(field, p * conjugate)
            if norm.factors and set(norm.factors) <= set(inequality.factors) - {p}:
                return _times(_times(inequality, Inequality(1, (p,))), _times(norm, _factored(field, conjugate)))
    return inequality


def _times(first: Inequality, second: Inequality) -> Inequality:
    """Multiply two products. A factor of both becomes a square, and leaves."""
    both = (*first.factors, *second.factors)
    return Inequality(first.sign * second.sign, tuple(p for p in both if both.count(p) == 1))


def _reduced_by_each_other(field: DifferentialField, given: list[Inequality]) -> list[Inequality]:
    """Take from each inequality the factors whose sign follows from the others, and drop it if it then holds."""
    system = [inequality for inequality in dict.fromkeys(given) if inequality != _ALWAYS]
    for index, inequality in enumerate(system):
        others = [other for other in system[:index] + system[index + 1 :] if other.factors]
        shorter = _reduced(field, inequality, others)
        if shorter != inequality:
            return _reduced_by_each_other(field, [*system[:index], shorter, *system[index + 1 :]])
    return system


def _reduced(field: DifferentialField, inequality: Inequality, others: Sequence[Inequality]) -> Inequality:
    """Return an inequality without some factors whose sign the others give, or else as it is."""
    # What says where a function is real must not rest on an inequality in that function.
    own = _with_bounded_domain(field, inequality.function())
    others = [other for other in others if set(_with_bounded_domain(field, other.function())) <= set(own)]
    for other in others:
        if set(other.factors) <= set(inequality.factors):
            return _times(inequality, other)
    known = [other.function() for other in others]
    for part in [inequality.factors, *((p,) for p in inequality.factors)]:
        sign = _sign_given(field, Inequality(1, part).function(), known)
        if part and sign is not None:
            return _times(inequality, Inequality(sign, part))
    return inequality


def _sign_given(field: DifferentialField, p: TowerElement, known: Sequence[TowerElement]) -> int | None:
    """Return the sign of a polynomial where some others are not negative, if it evidently has one."""
    if not _has_known_domain(field, p):
        return None
    positive_names = [f.single_name() for f in known]
    for sign in (1, -1):
        if is_positive_sum(field, sign * p, positive_names):
            return sign
        if any(is_positive_sum(field, sign * p - f, positive_names) for f in known):
            return sign
    return sign_between_zeros(p, known)


def _is_said_by_a_function(field: DifferentialField, inequality: Inequality, system: Sequence[Inequality]) -> bool:
    """Tell whether u >= 0 follows from an inequality a + b sqrt(u) >= 0 or a + b log(u) >= 0, whose sides are real."""
    for other in system:
        if other == inequality or len(other.factors) > 1:
            continue
        (p,) = other.factors
        branched = _with_bounded_domain(field, p)
        if len(branched) != 1:
            continue
        (name,) = branched
        if _is_real_only_with(field, p, name) and _factored(field, field.argument(name)) == inequality:
            return True
    return False


def _is_real_only_with(field: DifferentialField, p: TowerElement, name: str) -> bool:
    """Tell whether a polynomial has degree 1 in a root or a logarithm, which no other function holds."""
    kind = field.kind(name)
    is_linear = field.kernels(p, name) == [name] and p.degree(name) == 1
    return is_linear and (kind == LOG or isinstance(kind, Radical))


def is_always_real(field: DifferentialField, f: TowerElement) -> bool:
    """
    Try to prove that a function is real for all real values of its variables.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.inequalities import is_always_real
        sage: E = Example()
        sage: [is_always_real(E.field, E(text)) for text in ("log(x + sqrt(x^2 + 1))", "sqrt(x)")]
        [True, False]
    """
    return not _with_bounded_domain(field, f)


def are_contradictory(
    field: DifferentialField, not_negative: Iterable[TowerElement], real: Iterable[TowerElement] = ()
) -> bool:
    """
    Try to prove that there is no open set on which some functions are not negative and some others are real.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.inequalities import are_contradictory
        sage: E = Example()
        sage: are_contradictory(E.field, [E("x - 2")], [E("c + sqrt(1 - x^2)")])
        True
        sage: are_contradictory(E.field, [E("-sqrt(x)*sqrt(x - 1)")])
        False
    """
    not_negative = list(not_negative)
    not_negative += [_beside_root(field, f) for f in not_negative]
    not_negative = [f for f in not_negative if _is_real_only_with_its_functions(field, f)]
    real = [f for f in real if _is_real_only_with_its_functions(field, f)]
    return simplified(field, not_negative, real) is None


def _beside_root(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Return a for f = a r^k with a real function a and a root r, and else f. A real power of a root is positive."""
    if not f:
        return f
    for p, exponent in factorization(f)[1]:
        kind = field.kind(p.single_name())
        if isinstance(kind, Radical) and abs(exponent) < kind.order and is_always_real(field, f / p**exponent):
            return f / p**exponent
    return f


def _is_real_only_with_its_functions(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether f is always real, or has one root or logarithm whose imaginary part cannot cancel."""
    f = field.reduced(f)
    branched = _with_bounded_domain(field, f)
    if len(branched) != 1 or not _has_known_domain(field, f):
        return not branched
    (name,) = branched
    parts = [(p, abs(exponent)) for p, exponent in factorization(f)[1] if field.involves(p, name)]
    if len(parts) != 1:
        return False
    ((p, exponent),) = parts
    # In a reduced form, the exponent of a root is less than its order.
    return _is_real_only_with(field, p, name) and (exponent == 1 or (p == variable(name) and field.degree(name) > 0))
