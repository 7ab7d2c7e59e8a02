"""
The member of a family that has a given start, on the branches as they are printed.

The constants come from the first terms of the series. They may be wrong, since they are found on some branch. What
proves the result is the comparison at the end: the formula is analytic at the point, and agrees with the series as far
as that tells solutions apart. The exit then shows that it solves the equation.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, product

from ..algebra.factorization import remainder
from ..algebra.flat import split
from ..algebra.names import PI, X, Y, jets
from ..algebra.tower import TowerElement, number, variable
from ..functions import BRACKET, EXP, TAN, factorization, tan
from ..functions.field import DifferentialField, Substitution
from ..functions.isolation import Isolation, linear_value
from ..functions.polynomial_roots import vanishes
from ..functions.values import is_nonzero
from ..local.expansion import Germ, NotAnalytic
from ..runtime.errors import Pole
from ..writing.constant_factor import printed_unit
from .analytic_solutions import Start
from .centred_forms import centred_forms

# So many choices of the constants are tried, and for each so many choices of roots of unity.
_MAX_CHOICES = 24
_MAX_UNITS = 36
# The roots of unity of low index are picked from among this many choices.
_UNITS_CONSIDERED = 8 * _MAX_UNITS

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
                    offset = _offset(germ, branch, start)
                    if offset is not None:
                        yield _shorter(germ, branch) + offset


def _offset(germ: Germ, f: TowerElement, start: Start) -> TowerElement | None:
    """Return 0 if a function has the start; or a multiple of pi, by which an inverse function may be off."""
    field = germ.field
    terms = germ.taylor(f, len(start.coefficients))
    first, *others = (wanted - found for wanted, found in zip(start.coefficients, terms))
    if not all(vanishes(field, difference) for difference in others):
        return None
    if vanishes(field, first):
        return number(0)
    return first if (first / variable(PI)).rational() is not None else None


def implicit_members(
    field: DifferentialField, f: TowerElement, constants: Sequence[str], start: Start
) -> Iterator[TowerElement]:
    """Yield branches of members of f = 0 that are analytic near the point, and smooth curves with the start."""
    for values in constants_through(field, f, constants, start):
        for germ, branch in _branches_of_member(field, f, values, constants, start):
            with suppress(NotAnalytic, Pole):
                is_smooth = is_nonzero(field, germ.value(field.derivative(branch, Y)))
                if is_smooth and all(vanishes(field, a) for a in germ.taylor(branch, len(start.coefficients))):
                    yield branch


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
    expansions = []
    for row in split(f.top, singular, f.field.ring).values():
        part = germ.without_poles(germ.analytic(f.field.quotient_of(row)), terms).cleared()
        expansions.append(germ.taylor(part, terms))
    # The lowest powers of x - x0 give the simplest equations, so those come first.
    equations = [expansion[k] for k in range(terms) for expansion in expansions]
    yield from islice(_solutions_of(field, equations, constants), _MAX_CHOICES)


def _is_analytic(germ: Germ, name: str) -> bool:
    try:
        if name not in germ.variables:
            germ.image(name)
    except NotAnalytic:
        return False
    return True


def _solutions_of(
    field: DifferentialField, equations: Sequence[TowerElement], unknowns: Sequence[str]
) -> Iterator[Values]:
    """Yield solutions of some equations, by isolating one unknown at a time; one that is not needed stays free."""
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
        values = Isolation(field, name, every=True)(f)
        if values is not None:
            rest = [g for g in equations if g is not f]
            for value in values:
                yield from _solutions_with(field, rest, unknowns, name, value)
            return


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
        yield from _solutions_of(field, [rest, low, *equations[2:]], [name])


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
        for found in _solutions_of(field, [put(f) for f in equations], others):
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
        yield germ, germ.analytic(member)
    # The germ has noted the roots that it met. The first choice of their units is the one just tried.
    choices = islice(product(*(range(order) for _, order in germ.met)), 1, _UNITS_CONSIDERED)
    for units in sorted(choices, key=max)[:_MAX_UNITS]:
        with suppress(NotAnalytic, Pole):
            other = start.germ(field, units=units)
            yield other, other.analytic(member)


def _bracketed(field: DifferentialField, f: TowerElement, values: Values) -> Values:
    """Keep whole the values that hold sines of numbers, but for exponential factors that may merge with others in f."""
    found = dict(values)
    for constant, value in values.items():
        has_sines = any(field.kind(name) == TAN for name in value.names())
        if not has_sines or field.involves(value, *values):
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
    plain = field.canonical(f)
    with suppress(NotAnalytic):
        if field.size(plain) < field.size(f) and is_nonzero(field, germ.value(plain.below())):
            return plain
    return f
