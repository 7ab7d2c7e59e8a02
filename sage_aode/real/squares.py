"""
The absolute values that roots and logarithms hide.

For a real v, the principal square root of v^2 w is abs(v) sqrt(w), and log(v^2 w) is 2 log(abs(v)) + log(w). The square
need not show: 1 + sin(x) is that of cos(x/2) + sin(x/2).
"""

from __future__ import annotations

from ..algebra.factorization import remainder
from ..algebra.tower import TowerElement, number, variable
from ..functions import (
    ABS,
    EXP,
    LOG,
    TAN,
    Factors,
    Radical,
    factorization,
    never_vanishes,
    principal_log,
    principal_power,
    principal_root,
)
from ..functions.carrying import with_values
from ..functions.factors import is_number, product_of
from ..functions.field import DifferentialField
from .constants import NotReal, RealConstants


def with_absolute_values(field: DifferentialField, f: TowerElement) -> TowerElement:
    """
    Write the same function of real variables and parameters without a square under a root or a logarithm.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.squares import with_absolute_values
        sage: E = Example()
        sage: [E.show(with_absolute_values(E.field, E(f))) for f in ("sqrt(x^3 + x^2)", "log(y^2)", "sqrt(a^2*x)")]
        [sqrt(x + 1)*abs(x), 2*log(abs(y)), sqrt(x)*abs(a)]
    """
    seen: set[str] = set()
    while True:
        f = field.reduced(f)
        waiting = field.by_age(name for name in field.names(f) - seen if _may_hide_square(field, name))
        if not waiting:
            return f
        name = waiting[0]
        seen.add(name)
        value = _without_square(field, name)
        if value is not None:
            f = with_values(field, f, {name: value})


def hides_square(field: DifferentialField, f: TowerElement) -> bool:
    """Tell whether a root or a logarithm in an element hides an absolute value."""
    names = [name for name in field.names(f) if _may_hide_square(field, name)]
    return any(_has_real_square(field, field.argument(name)) for name in names)


def _may_hide_square(field: DifferentialField, name: str) -> bool:
    kind = field.kind(name)
    return (kind == LOG or isinstance(kind, Radical)) and not is_number(field, field.argument(name))


def _without_square(field: DifferentialField, name: str) -> TowerElement | None:
    """Return a root or a logarithm in terms of an absolute value; None if its argument holds no square."""
    kind = field.generators[name].kind
    if not _has_real_square(field, field.argument(name)):
        return None
    _halve_angles(field, field.argument(name))
    argument = field.reduced(field.argument(name))
    squares = _even_powers(field, argument)
    rest = field.canonical(argument / product_of(squares))
    if kind == Radical(2) or any(_is_norm(field, p) for p, _ in squares):
        # One absolute value serves a square root, and the factors of a sine belong together.
        squares = [(product_of([(p, exponent // 2) for p, exponent in squares]), 2)]
    sizes = [(ABS.apply(field, p), exponent) for p, exponent in squares]
    if isinstance(kind, Radical):
        roots = [(principal_power(field, size, number(k) / kind.order), 1) for size, k in sizes]
        return product_of(roots) * principal_root(field, rest, kind.order)
    return sum((k * principal_log(field, size) for size, k in sizes), principal_log(field, rest))


def _even_powers(field: DifferentialField, u: TowerElement) -> Factors:
    """Return the real factors of an element that have an even exponent, but for numbers and exponentials."""
    found = []
    for p, exponent in factorization(field.reduced(u))[1]:
        if is_number(field, p) or _holds_complex_number(field, p) or field.kind(p.single_name()) == EXP:
            continue
        if exponent % 2 == 0:
            found.append((p, exponent))
        elif (root := _root_over_numbers(field, p)) is not None:
            found.append((root, 2 * exponent))
    return found


def _root_over_numbers(field: DifferentialField, p: TowerElement) -> TowerElement | None:
    """
    Return a g whose square divides a polynomial with algebraic numbers, as x - sqrt(2) does x^2 - 2 sqrt(2) x + 2.

    Factorization does not see that, since it takes the numbers for variables. Euclid's algorithm does.
    """
    variables = [name for name in sorted(p.names()) if not field.is_constant(variable(name)) and p.degree(name) > 1]
    if not variables or not any(field.degree(name) and is_number(field, variable(name)) for name in p.names()):
        return None
    name = variables[0]
    first, second = p, p.derivative(name)
    while second and second.involves(name):
        first, second = second, field.reduced(remainder(first, second, name)).cleared()
    if second:
        return None
    g = field.canonical(first / first.leading_coefficient(name))
    return None if field.canonical(p / g**2).below().involves(name) else g


def _has_real_square(field: DifferentialField, u: TowerElement) -> bool:
    """Tell whether an element has an even power of a real factor that may change its sign, as cos(x) may."""
    u = field.reduced(u)
    if not all(_is_norm(field, p) for p, _ in _even_powers(field, u)):
        return True
    # A factor with the degree 2 k in a tangent t leaves (1 + t^2)^-k; what is left beyond that is a power of a cosine.
    tangents = [name for name in u.names() if field.kind(name) == TAN and not is_number(field, variable(name))]
    return any(abs(u.degree(name) - u.below().degree(name)) >= 2 for name in tangents)


def _halve_angles(field: DifferentialField, u: TowerElement) -> None:
    """An odd power of 1 + t^2 is the square of a cosine, which is rational in the tangent of half the angle."""
    for p, exponent in factorization(field.reduced(u))[1]:
        if exponent % 2 == 1 and _is_norm(field, p):
            name = min(p.names())
            TAN.make_square(field, name, p)


def _is_norm(field: DifferentialField, p: TowerElement) -> bool:
    """Tell whether a polynomial is 1 + t^2 for a tangent t."""
    return never_vanishes(field, p) and field.kind(min(p.names())) == TAN


def _holds_complex_number(field: DifferentialField, p: TowerElement) -> bool:
    """A function of x or of parameters is taken where it is real, since only there its absolute value has a meaning."""
    numbers = [variable(name) for name in field.names(p) if is_number(field, variable(name))]
    try:
        for c in numbers:
            RealConstants(field).require_real(c)
    except NotReal:
        return True
    return False
