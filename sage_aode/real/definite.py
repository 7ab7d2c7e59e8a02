"""
Functions whose sign is the same on the whole real line, for all values of the parameters.

The variables and the parameters are real, and so are the functions in an element. Principal roots are then positive.
A function may touch zero and still keep its sign. To the rules of :mod:`.signs`, this adds those that the denominators
in continuous inverse tangents need: they have roots of numbers or of parameters in their coefficients.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..algebra.decomposition import degree_of, left_component, moebius_inverse
from ..algebra.names import PI, is_constant
from ..algebra.tower import TowerElement, number, variable
from ..functions import TAN, Radical, factorization, is_number, without_brackets
from ..functions.field import DifferentialField
from ..functions.polynomial_roots import coefficients
from ..functions.values import BALLS, Point
from ..runtime.budget import spend
from .signs import with_same_sign

# A polynomial in the parameters is tried as a quadratic up to so many terms; each discriminant doubles their number.
_FEW_TERMS = 5


def constant_sign(field: DifferentialField, f: TowerElement) -> int:
    """
    Return 1 or -1 if a function is proved to have that sign wherever it is real and not zero; else 0.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.definite import constant_sign
        sage: E = Example()
        sage: [constant_sign(E.field, E(text)) for text in ("sin(x) - sqrt(2)", "a^2 + exp(x)", "a + sin(x)")]
        [-1, 1, 0]
    """
    f = field.reduced(without_brackets(field, f))
    if not f:
        return 0
    sign, rest = _split_by_sign(field, f)
    if rest == 1:
        return sign
    for form in _with_real_roots(field, rest, field.by_age(f.names())):
        other_sign, other_rest = _split_by_sign(field, form)
        if other_rest == 1:
            return sign * other_sign
    return 0


def _split_by_sign(field: DifferentialField, f: TowerElement) -> tuple[int, TowerElement]:
    """Return the sign of the factors that plainly have one, and the product of the others."""
    unit, factors = factorization(f)
    sign, rest = int(unit.sign()), number(1)
    for p, k in factors:
        if k % 2 == 1:
            own = _sign_of_polynomial(field, p)
            if own:
                sign *= own
            else:
                rest *= p
    return sign, rest


def keeps_sign(field: DifferentialField, p: TowerElement) -> bool:
    """
    Try to prove that an irreducible polynomial does not change its sign, which may depend on the parameters.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.definite import keeps_sign
        sage: E = Example()
        sage: keeps_sign(E.field, E("a*x^2 + a*x + a^3 + a")), keeps_sign(E.field, E("x^2 + a"))
        (True, False)
    """
    if field.is_constant(p) or _sign_of_polynomial(field, p):
        return True
    return any(field.is_constant(lead) for lead in _definite_leads(field, p))


def _sign_of_polynomial(field: DifferentialField, p: TowerElement) -> int:
    for lead in _definite_leads(field, p):
        return constant_sign(field, lead)
    simpler = with_same_sign(field, p)
    if simpler is None:
        return 0
    return constant_sign(field, simpler)


def _definite_leads(field: DifferentialField, p: TowerElement) -> list[TowerElement]:
    """Return the leading coefficient for each name in which p is a polynomial without real roots."""
    names = [name for name in field.by_age(p.names()) if not is_constant(name)]
    if not names and p.length() <= _FEW_TERMS:
        names = [name for name in sorted(p.names()) if not is_number(field, variable(name))]
    found = []
    for name in names:
        if p.degree(name) % 2 == 0:
            a = _coefficients_in_largest_angle(field, p, name)
            if _has_no_real_root(field, a):
                found.append(a[-1])
    return found


def _coefficients_in_largest_angle(field: DifferentialField, p: TowerElement, name: str) -> list[TowerElement]:
    """A polynomial in tan(v) may have the sign of a quadratic in tan(n v). Then return the coefficients of that."""
    n, t = p.degree(name) // 2, variable(name)
    if n > 1 and field.kind(name) == TAN:
        outer = left_component(p / (1 + t**2) ** n, TAN.at_multiple(t, n), name)
        if outer is not None:
            return coefficients(outer * (1 + t**2), name)
    return coefficients(p, name)


def _has_no_real_root(field: DifferentialField, a: list[TowerElement]) -> bool:
    """Decide a quadratic by its discriminant, and a polynomial with numbers as coefficients by enclosing its roots."""
    if len(a) == 3:
        return constant_sign(field, a[1] ** 2 - 4 * a[0] * a[2]) < 0
    if not all(is_number(field, coefficient) for coefficient in a):
        return False
    spend(10 * len(a) ** 3)
    try:
        roots = BALLS["z"](list(map(Point(field), a))).roots(multiplicities=False)
    except ValueError:
        return False  # the balls do not separate the roots
    return not any(root.imag().contains_zero() for root in roots)


def _with_real_roots(field: DifferentialField, f: TowerElement, names: list[str]) -> Iterator[TowerElement]:
    """
    Yield functions with the sign of f, given that the square roots of parameters among some names are real.

    The radicand is then positive. And the root is the square of a new parameter, in which an old one may be rational.
    """
    for name in names:
        if field.kind(name) != Radical(2) or not is_constant(name) or is_number(field, variable(name)):
            continue
        radicand, new = field.argument(name), variable(f"fourth_root_of_{name}")
        yield f * radicand
        for parameter in sorted(radicand.names() - field.generators.keys() - {PI}):
            for power in (variable(parameter), variable(parameter) ** 2):
                inner, outer = (left_component(g, power, parameter) for g in (radicand, f.trimmed(parameter)))
                if inner is not None and outer is not None and degree_of(inner, parameter) == 1:
                    value = moebius_inverse(inner, parameter, new**4)
                    rational = outer.substitute({name: new**2, parameter: value})
                    yield rational
                    if power.degree(parameter) == 2:
                        yield rational * value


def changing_poles(field: DifferentialField, u: TowerElement) -> list[TowerElement]:
    """
    Return functions at whose zeros u may pass through infinity. The edges of the domains of its roots do not count.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.definite import changing_poles
        sage: E = Example()
        sage: E.show(changing_poles(E.field, E("sqrt(1 - x)*tan(x)/(x*(1 - x))")))
        [x, 1/tan(x)]
    """
    edges = []
    for name in field.functions(u):
        if isinstance(field.kind(name), Radical):
            edges += [p for p, k in factorization(field.argument(name))[1] if abs(k) == 1]
    _, factors = factorization(u.below())
    found = [p for p, k in factors if k % 2 == 1 and p not in edges and not keeps_sign(field, p)]
    for name in field.functions(u):
        order = u.degree(name) - u.below().degree(name)
        if field.kind(name) == TAN and order > 0 and order % 2 == 1:
            found.append(1 / variable(name))
    return found


def variables_in(field: DifferentialField, f: TowerElement) -> set[str]:
    """
    Return the variables on which a function depends.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.real.definite import variables_in
        sage: E = Example()
        sage: variables_in(E.field, E("c*exp(a*y)"))
        {'y_'}
    """
    return {name for name in field.names(f) if not is_constant(name) and name not in field.generators}
