"""
The exponential, and the hyperbolic functions, which are rational in it.

An exponent is split into rational multiples of monomials, and the field keeps one exponential for each monomial: so
exp(x) gives way to exp(x/2)^2 when exp(x/2) comes. A rational multiple of a logarithm gives a root, unless
the order of that would be high.
"""

from __future__ import annotations

from collections.abc import Callable

from sage.all import QQ

from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Ball, Scalar
from ..asymptotic import Expansion, RealOn
from ..factors import summands
from ..field import DifferentialField
from ..kind import Composite, Kind, LeadingTerm, Names, Neighbourhood, NotAnalytic, quotient
from .radicals import MAX_REFINEMENT, principal_root, root

# A higher power of a sum stays the exponential of a logarithm.
_MAX_EXPANDED = 120
# So does a root of a higher order, such as x^0.286. Arithmetic with a radical slows with its order, and with this not.
HIGHEST_ROOT = 12
# Such a root is written by another of its base, if it is a power of that one up to this exponent.
_MAX_MULTIPLE = 12


class Additive(Kind):
    """A function whose value at n u is rational in its value at u."""

    is_elementary = True
    is_single_valued = True
    is_monomial = True
    keeps_degree = True

    def at_multiple(self, value: TowerElement, n: int) -> TowerElement:
        """Return f(n u), given f(u)."""
        raise NotImplementedError

    def are_kept_apart(self, field: DifferentialField, unit: TowerElement, multiple: Scalar) -> bool:
        """Tell whether to keep two generators that would both be at least this multiple of a common one."""
        return False

    def commensurable(
        self, field: DifferentialField, k: Scalar, unit: TowerElement, limit: int = MAX_REFINEMENT
    ) -> tuple[TowerElement, int]:
        """Return a generator f(u) and an integer n for which n u is k times the unit; n is at most the limit."""
        for name, generator in field.of_kind(self):
            if generator.argument.names() != unit.names():
                continue
            old = (generator.argument / unit).rational()
            if not old:
                continue
            finer = old.gcd(k) * old.sign()
            multiples = abs(old / finer), abs(k / finer)
            if max(multiples) > limit or self.are_kept_apart(field, unit, min(multiples)):
                continue
            if finer == old:
                return variable(name), int(k / old)
            new = field.adjoin(self, unit * finer)
            field.retire(name, self.at_multiple(new, int(old / finer)))
            return new, int(k / finer)
        return field.adjoin(self, unit * abs(k)), int(k.sign())


class _Exponential(Additive):
    name = "exp"
    names = Names(sympy="exp", mathematica="Exp", maple="exp", maxima="exp", latex="exp", textbook="exp")
    is_rational_in_exp = True
    is_power = True
    real_on = RealOn.REAL_AXIS

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return exp(field, arguments[0])

    def principal(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return exp(field, arguments[0], principal=True)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return value

    def at_multiple(self, value: TowerElement, n: int) -> TowerElement:
        return value**n

    def are_kept_apart(self, field: DifferentialField, unit: TowerElement, multiple: Scalar) -> bool:
        """Constants of high degrees would make each polynomial with them hard to factor."""
        return bool(multiple > _MAX_MULTIPLE) and field.is_constant(unit)

    def as_power(self, field: DifferentialField, u: TowerElement) -> tuple[TowerElement, TowerElement] | None:
        """Write exp(k log(b)) as b^k."""
        for name in reversed(field.by_age(u.names() & field.generators.keys())):
            is_logarithm = field.generators[name].kind.name == "log"
            if is_logarithm and u.degree(name) == 1 and not u.coefficient(name, 0):
                if u.below().involves(name):
                    return None
                return field.argument(name), u / variable(name)
        return None

    def root_of_power(self, field: DifferentialField, name: str, k: int, n: int) -> TowerElement:
        return exp(field, field.argument(name) * QQ((k, n)))

    def branch(self, near: Neighbourhood, lead: LeadingTerm, *arguments: TowerElement) -> TowerElement:
        if lead.order < 0:
            raise NotAnalytic
        return exp(near.field, arguments[0])

    def asymptotic_expansion(self, z: Expansion, *parameters: TowerElement) -> Expansion:
        return z.exp()


EXP = _Exponential()


def exp(field: DifferentialField, u: TowerElement, principal: bool = False) -> TowerElement:
    """
    Return the exponential. With ``principal``, the logarithms in u are the principal ones, and else on some branch.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions import exp, log
        sage: from sage_aode.functions.field import DifferentialField
        sage: field, a = DifferentialField(), variable("a")
        sage: exp(field, a + 2*log(field, a)) == a^2 * exp(field, a)
        True
    """
    u = field.canonical(u)
    value = number(1)
    # The multiples of logarithms that stay in the exponent, and for each fractional exponent, its base.
    kept: list[tuple[Scalar, TowerElement]] = []
    radicands: dict[Scalar, TowerElement] = {}
    for name in field.by_age(u.names() & field.generators.keys()):
        kind = field.generators[name].kind
        if not kind.is_logarithmic or u.below().involves(name):
            continue
        weight = u.coefficient(name, 1)
        if not field.is_constant(weight):
            continue
        for k, monomial in summands(weight):
            if monomial != 1 or not _is_expanded(field, name, k, principal):
                kept.append((k, monomial * variable(name)))
                continue
            if k.denominator() > HIGHEST_ROOT:
                value *= _with_high_root(field, name, k)
                continue
            base = kind.exponential(field, name)
            whole = int(k)
            fraction = k - whole
            value *= base**whole
            if fraction and principal:
                value *= principal_root(field, base, int(k.denominator())) ** fraction.numerator()
            elif fraction:
                radicands[abs(fraction)] = radicands.get(abs(fraction), number(1)) * base ** k.sign()
        u -= weight * variable(name)
    for k, radicand in radicands.items():
        value *= root(field, radicand, int(k.denominator())) ** k.numerator()
    for k, monomial in kept + summands(u):
        generator, multiple = EXP.commensurable(field, k, monomial)
        value *= generator**multiple
    return field.reduced(value)


def _is_expanded(field: DifferentialField, name: str, k: Scalar, principal: bool) -> bool:
    """Tell whether the exponential of k times a logarithmic generator becomes a power."""
    base, *branch = field.generators[name].arguments
    if principal and branch and k.denominator() > 1:
        # On another branch, the generator is not the principal logarithm of its exponential.
        return False
    is_sum = base.length() > 2
    return not is_sum or abs(k) <= _MAX_EXPANDED


def _with_high_root(field: DifferentialField, name: str, k: Scalar) -> TowerElement:
    """Return the exponential of k times a logarithmic generator, as a whole power times one of a generator."""
    logarithm = variable(name)
    base = field.generators[name].kind.exponential(field, name)
    for other, generator in field.of_kind(EXP):
        old = (generator.argument / logarithm).rational()
        if old is None or old.denominator() % k.denominator():
            continue
        for multiple in sorted(range(-_MAX_MULTIPLE, _MAX_MULTIPLE + 1), key=abs):
            whole = k - multiple * old
            if whole.denominator() == 1:
                return variable(other) ** multiple * base ** int(whole)
    # A whole power of a sum would be multiplied out, so it stays in the generator.
    is_sum = base.length() > 2
    taken_out = 0 if is_sum else int(k)
    new, multiple = EXP.commensurable(field, k - taken_out, logarithm, _MAX_MULTIPLE)
    return new**multiple * base**taken_out


def coefficients_of_high_roots(field: DifferentialField, f: TowerElement) -> list[TowerElement] | None:
    """
    Collect a polynomial by the fractional powers in it that are no radicals; without any, return None.

    The field has no relations among those, so this is what shows that a product of them is a whole power. The same goes
    for two exponentials whose ratio has too many digits for a common generator.

    EXAMPLES::

        sage: from sage_aode.functions.families.exponential import coefficients_of_high_roots
        sage: from sage_aode.reading.examples import Example
        sage: E = Example()
        sage: coefficients_of_high_roots(E.field, E("(x^0.05)^30 - x*sqrt(x)"))
        [0]
    """
    families = _powers_by_base(field, f)
    if not families:
        return None
    names = [name for exponents in families.values() for name in exponents]
    found: dict[tuple[Scalar, ...], TowerElement] = {}
    for degrees, coefficient in f.rows(*names).items():
        degree_of = dict(zip(names, degrees))
        fractions = []
        for (base, is_exponent), exponents in families.items():
            total = sum(degree_of[name] * k for name, k in exponents.items())
            whole = 0 if is_exponent else QQ(total).floor()
            coefficient *= base**whole
            fractions.append(total - whole)
        found[tuple(fractions)] = found.get(tuple(fractions), number(0)) + coefficient
    return list(found.values())


def _powers_by_base(field: DifferentialField, f: TowerElement) -> dict[tuple[TowerElement, bool], dict[str, Scalar]]:
    """
    Return the rational exponents of the generators in an element that have relations which the field does not see.

    The key is (u, False) for the powers of u, and (u, True) for those of exp(u).
    """
    found: dict[tuple[TowerElement, bool], dict[str, Scalar]] = {}
    for name in sorted(f.names() & field.generators.keys()):
        kind, (u, *_) = field.generators[name]
        as_power = kind.as_power(field, u) if kind.is_power else None
        if as_power is not None and as_power[1].rational() is not None:
            found.setdefault((as_power[0], False), {})[name] = QQ(as_power[1])
        elif kind == EXP:
            k = u.top.lc()
            found.setdefault((u / k, True), {})[name] = k
    related = {}
    for (base, is_exponent), exponents in found.items():
        has_high_root = not is_exponent and any(field.kind(name) == EXP for name in exponents)
        if has_high_root or (is_exponent and len(exponents) > 1):
            related[base, is_exponent] = exponents
    return related


def _hyperbolic(
    name: str,
    formula: Callable[[TowerElement], tuple[TowerElement, TowerElement | int]],
    value: Callable[[Ball], Ball] | None = None,
) -> Composite:
    """Describe a function by its numerator and denominator in e = exp(u)."""

    def principal(field: DifferentialField, u: TowerElement) -> TowerElement:
        top, bottom = formula(EXP.principal(field, u))
        return quotient(top, field.reduced(number(1) * bottom), name)

    names = Names(sympy=name, mathematica=name.capitalize(), maple=name, maxima=name, latex=name, textbook=name)
    return Composite(name, names, principal, value, is_elementary=True, is_single_valued=True, is_rational_in_exp=True)


SINH = _hyperbolic("sinh", lambda e: (e - 1 / e, 2))
COSH = _hyperbolic("cosh", lambda e: (e + 1 / e, 2))
COTH = _hyperbolic("coth", lambda e: (e**2 + 1, e**2 - 1))
SECH = _hyperbolic("sech", lambda e: (2 * e, e**2 + 1), lambda z: 1 / z.cosh())
CSCH = _hyperbolic("csch", lambda e: (2 * e, e**2 - 1), lambda z: 1 / z.sinh())

# The hyperbolic tangent may be a generator, and is described with the tangent.
FUNCTIONS = (EXP, SINH, COSH, COTH, SECH, CSCH)
