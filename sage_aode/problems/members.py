"""
The member of a family that has a given start, on the branches as they are printed.

The constants come from the first terms of the series. They may be wrong, since they are found on some branch. What
proves the result is the comparison at the end: the formula is analytic at the point, and agrees with the series as far
as that tells solutions apart. The exit then shows that it solves the equation.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, product

from ..algebra.factorization import remainder
from ..algebra.flat import split
from ..algebra.names import NEW, PI, X, Y, jet, jets
from ..algebra.tower import TowerElement, number, variable
from ..functions import BRACKET, EXP, LAMBERT, LOG, TAN, Radical, factorization, is_number, looks_negative, tan
from ..functions.field import DifferentialField, Substitution
from ..functions.isolation import Isolation, linear_value
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..local.expansion import Germ, NotAnalytic
from ..runtime.budget import budget
from ..runtime.errors import Pole, UndecidedError
from ..solution.forms.properties import is_imaginary
from ..writing.constant_factor import printed_unit
from .analytic_solutions import Start
from .centred_forms import centred_forms, conjugate_forms, with_integrals_from_point, with_turned_angles

# So many choices of the constants are tried, and for each so many choices of roots of unity.
_MAX_CHOICES = 24
_MAX_UNITS = 36
# The roots of unity of low index are picked from among this many choices.
_UNITS_CONSIDERED = 8 * _MAX_UNITS
# Up to this order, the root of a number is short enough to stand in a formula.
_USUAL_ORDER = 3
# The work for moving roots out of a denominator. With several high ones, it would have no end.
_SHORTENING_WORK = 100_000

Values = dict[str, TowerElement]


def explicit_members(
    field: DifferentialField, value: TowerElement, constants: Sequence[str], start: Start
) -> Iterator[TowerElement]:
    """
    Yield the branches of members of y = value that are analytic at the point and have the start.

    EXAMPLES::

        sage: from sage_aode.algebra.names import X
        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.problems.analytic_solutions import Start
        sage: from sage_aode.problems.members import explicit_members
        sage: field = DifferentialField()
        sage: c = field.new_constant()
        sage: start = Start(number(0), [number(1), number(-2)])
        sage: list(explicit_members(field, (variable(X) + c)^2, [c.single_name()], start))
        [x_^2 - 2*x_ + 1]
    """
    for form in centred_forms(field, value, constants, start):
        for values in constants_through(field, variable(Y) - form, constants, start):
            for germ, branch in _branches_of_member(field, form, values, constants, start):
                with suppress(NotAnalytic):
                    terms = germ.taylor(branch, len(start.coefficients))
                    differences = [wanted - found for wanted, found in zip(start.coefficients, terms)]
                    offset = _offset(germ, differences, _is_shiftable(field, form, constants))
                    if offset is not None and _has_definite_branches(germ, branch):
                        yield _shorter(germ, branch) + offset


def _offset(germ: Germ, differences: Sequence[TowerElement], is_shiftable: bool) -> TowerElement | None:
    """
    Return the constant by which a series is off, given the differences of the terms; None if it cannot be made up for.

    Any can be if the family ``is_shiftable``, and else one by which the branches of an inverse function differ.
    """
    field = germ.field
    first, *others = differences
    if not all(vanishes(field, difference) for difference in others):
        return None
    if vanishes(field, first):
        return number(0)
    has_logarithm_of_minus_one = any(field.kind(name) == LOG and is_imaginary(field, name) for name in first.names())
    if is_shiftable or has_logarithm_of_minus_one or not (first / variable(PI)).involves(PI):
        return first
    return None


def _is_shiftable(field: DifferentialField, f: TowerElement, constants: Sequence[str]) -> bool:
    """Tell whether one of the constants of a family is only added to it."""
    added = [c for c in constants if field.kernels(f, c) == [c]]
    return any(f.derivative(c).rational() is not None for c in added)


def _has_definite_branches(germ: Germ, f: TowerElement) -> bool:
    """Lambert's function changes its branch at the value -1. Tell whether all positive parameters choose one."""
    field = germ.field
    for name in field.functions(f):
        if field.kind(name) == LAMBERT:
            distance = germ.value(variable(name)) + 1
            has_one_sign = looks_negative(field, distance) or looks_negative(field, -distance)
            if not is_number(field, distance) and not has_one_sign:
                return False
    return True


def implicit_members(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], start: Start
) -> Iterator[TowerElement]:
    """Yield branches of members of f = 0 that are analytic near the point, and smooth curves with the start."""
    f = with_turned_angles(field, f)
    for form in chain([f], conjugate_forms(field, f, constants)):
        form = with_integrals_from_point(form, constants, start.germ(field))
        for values in constants_through(field, form, constants, start):
            for germ, branch in _branches_of_member(field, form, values, constants, start):
                with suppress(NotAnalytic, Pole):
                    terms = germ.taylor(branch, len(start.coefficients))
                    offset = _offset(germ, terms, _is_shiftable(field, form, constants))
                    if offset is not None and is_nonzero(field, germ.value(field.derivative(branch, Y))):
                        yield branch - offset


def constants_through(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], start: Start
) -> Iterator[Values]:
    """Yield values of the constants for which an equation in x, y and derivatives may hold along a start."""
    if not constants:
        yield {}
        return
    order = max(field.order(f), 0)
    f = field.reduced(f).cleared()
    germ = start.germ(field, order)
    # The terms with a function that is singular at the point must cancel by themselves.
    singular = [name for name in field.kernels(f, X, *jets(order)) if not _is_analytic(germ, name)]
    if any(field.depends(name, *constants) for name in singular):
        return
    terms = len(start.coefficients) - order
    factor = f.derivative(jet(order))
    if factor and not singular and not field.involves(factor, *jets(order), *constants):
        # A factor (x - x0)^m of the unknown moves its terms up by m.
        with suppress(NotAnalytic):
            terms += max(germ.series(germ.analytic(factor), 1)[0], 0)
    expansions = []
    for row in split(f.top, singular, f.field.ring).values():
        part = germ.without_poles(germ.analytic(f.field.quotient_of(row)), terms).cleared()
        expansions.append(germ.taylor(part, terms))
    # The lowest powers of x - x0 give the simplest equations, so those come first.
    equations = [expansion[k] for k in range(terms) for expansion in expansions]
    yield from islice(solutions_of(field, equations, constants), _MAX_CHOICES)


def _is_analytic(germ: Germ, name: str) -> bool:
    try:
        if name not in germ.variables:
            germ.image(name)
    except NotAnalytic:
        return False
    return True


def solutions_of(
    field: DifferentialField, equations: Sequence[TowerElement], unknowns: Sequence[str]
) -> Iterator[Values]:
    """
    Yield solutions of some equations, by isolating one unknown at a time; one that is not needed stays free.

    EXAMPLES::

        sage: from sage_aode.problems.members import solutions_of
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: [values[E.c] for values in solutions_of(E.field, [E("c^2 - 4")], [E.c])]
        [2, -2]
    """
    equations = [f for f in equations if field.involves(f, *unknowns) and not vanishes(field, f)]
    if not equations:
        yield {}
        return
    linear, others = [], []
    for f, name in product(equations[: len(unknowns) + 1], reversed(unknowns)):
        if _is_plainly_linear(field, f, name, unknowns):
            linear.append((f, name))
        elif field.involves(f, name):
            others.append((f, name))

    are_polynomials = all(field.kernels(f, *unknowns) == list(unknowns) for f in equations[:2])
    if not linear and len(unknowns) == 1 and len(equations) > 1 and are_polynomials:
        yield from _common_roots(field, equations, unknowns[0])
        return
    for f, name in linear + others:
        is_solved = False
        rest = [g for g in equations if g is not f]
        for value in _every_root(field, f, name):
            is_solved = True
            yield from _solutions_with(field, rest, unknowns, name, value)
        if is_solved:
            return


def _every_root(field: DifferentialField, f: TowerElement, name: str) -> Iterator[TowerElement]:
    """Yield the solutions of an equation. The usual ones come first: there may be a thousand complex ones."""
    usual = Isolation(field, name)(f) or []
    yield from usual
    if linear_value(field, f, name) is None:
        yield from (value for value in Isolation(field, name, every=True)(f) or () if value not in usual)


def _is_plainly_linear(field: DifferentialField, f: TowerElement, name: str, unknowns: Sequence[str]) -> bool:
    """Tell whether an equation has degree 1 in an unknown, with a coefficient that holds no other."""
    if not field.involves(f, name) or linear_value(field, f, name) is None:
        return False
    return not field.involves(f.derivative(name).cleared(), *unknowns)


def _common_roots(field: DifferentialField, equations: Sequence[TowerElement], name: str) -> Iterator[Values]:
    """Two polynomials in the unknown have a remainder of lower degree, as in Euclid's algorithm."""
    low, high = sorted((f.cleared() for f in equations[:2]), key=lambda f: f.degree(name))
    rest = field.reduced(remainder(high, low, name))
    if field.involves(rest, name) or vanishes(field, rest):
        yield from solutions_of(field, [rest, low, *equations[2:]], [name])


def _solutions_with(
    field: DifferentialField,
    equations: Sequence[TowerElement],
    unknowns: Sequence[str],
    name: str,
    value: TowerElement,
) -> Iterator[Values]:
    """Yield the solutions in which one unknown has a value, which may hold the others."""
    put = Substitution(field, {name: value})
    others = [other for other in unknowns if other != name]
    with suppress(Pole):
        for found in solutions_of(field, [put(f) for f in equations], others):
            with suppress(Pole):
                yield {**found, name: field.substitute(value, found)}


def _branches_of_member(
    field: DifferentialField, f: TowerElement, values: Values, constants: Sequence[str], start: Start
) -> Iterator[tuple[Germ, TowerElement]]:
    """Put values for all constants, and yield the analytic branches of the result, those with real units first."""
    try:
        member = field.substitute(f, _bracketed(field, f, values))
    except Pole:
        return
    if field.involves(member, *constants):
        return
    germ = start.germ(field)
    with suppress(NotAnalytic, Pole):
        scaled = _with_power_from_point(start.germ(field), member, start.coefficients[0], field.names(f))
        if scaled is not None:
            yield start.germ(field), scaled
    as_given = _with_given_constants(field, start)
    with suppress(NotAnalytic, Pole):
        branch = germ.analytic(member)
        yield from ((germ, form) for form in dict.fromkeys([as_given(branch), branch]))
    # The germ has noted the roots that it met. The first choice of their units is the one just tried.
    choices = islice(product(*(range(order) for _, order in germ.met)), 1, _UNITS_CONSIDERED)
    for units in sorted(choices, key=max)[:_MAX_UNITS]:
        with suppress(NotAnalytic, Pole):
            other = start.germ(field, units=units)
            yield other, as_given(other.analytic(member))


def _with_power_from_point(
    germ: Germ, f: TowerElement, value: TowerElement, kept: Collection[str]
) -> TowerElement | None:
    """
    Write a function a + b u^k, with a high root or a symbol in k, as a + m b (u/u0)^k, and choose m for a value.

    That takes no root of u0, and no search among the roots of unity. The ``kept`` powers are left as they are. For any
    other function, return None.
    """
    field = germ.field
    names = [name for name in field.kernels(f, X) if name not in kept and _is_unusual_power(field, name)]
    if len(names) != 1 or field.involves(f, Y):
        return None
    (name,) = names
    kind = field.generators[name].kind
    as_power = kind.as_power(field, field.argument(name))
    exponents = {k for part in (f.cleared(), f.below()) for (k,) in part.rows(name) if k}
    if as_power is None or len(exponents) != 1:
        return None
    base, exponent = as_power
    base = germ.analytic(base)
    # The roots of numbers stay inside, so these are adjoined as they are written.
    unit = field.reduced(base / germ.value(base))
    if isinstance(kind, Radical):
        power = principal = field.adjoin(kind, unit)
    else:
        principal = field.adjoin(LOG, unit)
        power = field.adjoin(EXP, exponent * principal)
    field.principal |= principal.names()
    above, below = (_with_power_as(part, name, variable(NEW)) for part in (f.cleared(), f.below()))
    general = germ.analytic(above / below)
    factor = linear_value(field, germ.value(general) - value, NEW)
    if factor is None:
        return None
    return field.substitute(general, {NEW: field.canonical(factor) * power ** exponents.pop()}, literal=True)


def _with_power_as(p: TowerElement, name: str, value: TowerElement) -> TowerElement:
    """Put a value for the one power of a generator that a polynomial holds."""
    return sum((row * value if k else row for (k,), row in p.rows(name).items()), number(0))


def _is_unusual_power(field: DifferentialField, name: str) -> bool:
    """Tell whether a name stands for a constant power that is no square root or cube root."""
    kind = field.kind(name)
    if kind == EXP:
        as_power = EXP.as_power(field, field.argument(name))
        return as_power is not None and field.is_constant(as_power[1])
    return isinstance(kind, Radical) and kind.order > _USUAL_ORDER


def _with_given_constants(field: DifferentialField, start: Start) -> Substitution:
    """
    Return what puts together again the logarithms and roots in a start, which the methods have split.

    If the start holds log(a/b), then log(b) is replaced by log(a) - log(a/b), which is as good a logarithm of b.
    """
    values: Values = {}
    given = field.names(start.point, *start.coefficients)
    for name in field.by_age(given & field.generators.keys()):
        kind, (u, *_) = field.generators[name]
        if kind != LOG and not isinstance(kind, Radical):
            continue
        normal = field.substitute(kind.apply(field, u), values)
        for part in reversed(field.by_age(normal.names() - given)):
            if field.kind(part) == kind and not is_number(field, variable(part)):
                value = linear_value(field, normal - variable(name), part)
                if value is not None:
                    values[part] = value
                    break
    return Substitution(field, values)


def _bracketed(field: DifferentialField, f: TowerElement, values: Values) -> Values:
    """
    Keep whole the values that hold sines of numbers, and those with any function that go into a high power.

    Exponential factors stay outside, as they may merge with others in f.
    """
    found = dict(values)
    for constant, value in values.items():
        has_sines = any(field.kind(name) == TAN for name in value.names())
        is_in_power = max(f.degree(constant), f.below().degree(constant)) > 2
        would_swell = has_sines or (is_in_power and not value.names().isdisjoint(field.generators))
        if not would_swell or field.involves(value, *values):
            continue
        outside = number(printed_unit(field, value).sign())
        if any(field.kind(name) == EXP for name in f.derivative(constant).names()):
            for p, exponent in factorization(value)[1]:
                if field.kind(p.single_name()) == EXP:
                    outside *= p**exponent
        found[constant] = outside * field.adjoin(BRACKET, value / outside)
    return found


def _shorter(germ: Germ, f: TowerElement) -> TowerElement:
    """Take quarter turns out of angles, and roots out of the denominator if it stays nonzero at the point."""
    field = germ.field
    turned = {}
    for name in field.kernels(f, X):
        if field.kind(name) == TAN and field.argument(name).involves(PI):
            turned[name] = tan(field, field.argument(name))
    f = field.substitute(f, turned, literal=True)
    with suppress(UndecidedError), budget(_SHORTENING_WORK):
        plain = field.canonical(f)
        if field.size(plain) < field.size(f) and is_nonzero(field, germ.value(plain.below())):
            return plain
    return f
