"""
The absolute values that roots and logarithms hide.

For a real v, the principal square root of v^2 w is abs(v) sqrt(w), and log(v^2 w) is 2 log(abs(v)) + log(w). The square
need not show: 1 + sin(x) is that of cos(x/2) + sin(x/2).
"""

from __future__ import annotations

from ..algebra.tower import TowerElement, number
from ..functions import ABS, LOG, TAN, Radical, factorization, never_vanishes, principal_log, principal_root
from ..functions.asymptotic import RealOn
from ..functions.carrying import with_values
from ..functions.factors import is_number
from ..functions.field import DifferentialField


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
    v = number(1)
    for p, exponent in factorization(argument)[1]:
        if exponent % 2 == 0 and _is_real(field, p) and (_is_norm(field, p) or not never_vanishes(field, p)):
            v *= p ** (exponent // 2)
    rest = field.reduced(argument / v**2)
    size = ABS.apply(field, v)
    if not isinstance(kind, Radical):
        return 2 * principal_log(field, size) + principal_log(field, rest)
    if kind.order % 2 == 0:
        return principal_root(field, size, kind.order // 2) * principal_root(field, rest, kind.order)
    return principal_root(field, size, kind.order) ** 2 * principal_root(field, rest, kind.order)


def _has_real_square(field: DifferentialField, u: TowerElement) -> bool:
    """Tell whether an element has an even power of a real factor that may change its sign, as cos(x) may."""
    u = field.reduced(u)
    for p, exponent in factorization(u)[1]:
        if exponent % 2 == 0 and _is_real(field, p) and not never_vanishes(field, p) and not is_number(field, p):
            return True
    # A factor with the degree 2 k in a tangent t leaves (1 + t^2)^-k; what is left beyond that is a power of a cosine.
    tangents = [name for name in u.names() if field.kind(name) == TAN]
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


def _is_real(field: DifferentialField, p: TowerElement) -> bool:
    """Tell whether a polynomial is real for all real values of its variables, or is a number that is real."""
    for name in field.names(p) & field.generators.keys():
        kind, (argument, *_) = field.generators[name]
        rational = argument.rational()
        is_at_positive_number = kind.real_on is RealOn.POSITIVE_AXIS and rational is not None and rational > 0
        if kind.real_on is not RealOn.REAL_AXIS and not is_at_positive_number:
            return False
    return True
