"""
Exponentials, logarithms, roots, tangents and their inverses in a differential field.

The constructors keep the generators independent, after Risch's structure theorem. An exponent is split into monomials,
the argument of a logarithm into irreducible factors, and a radicand is compared with the radicands at hand. Sines and
cosines are rational functions of the tangent of half the angle, and a power is the exponential of a logarithm.
A constructor returns the function on *some* branch, unless its name says "principal".
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import chain, product
from math import gcd, lcm, pi, prod
from operator import mul

from sage.all import QQ

from ..algebra.factorization import common_denominator
from ..algebra.flat import content, flat_factors, flat_terms, integral_primitive
from ..algebra.matrices import linear_relations
from ..algebra.names import PI, is_arbitrary, is_constant
from ..algebra.tower import Tower, TowerElement, number, variable
from ..algebra.types import Ball, Flat, Scalar
from ..runtime.budget import remembered
from ..runtime.errors import Pole
from .field import DifferentialField, Generator, Infinite, Kind
from .values import Point, agree, is_negative, is_real

# A function of a finer argument replaces another only if the degrees grow by at most this factor.
_MAX_REFINEMENT = 120
# A higher power of a sum, or a root of a higher order, stays the exponential of a logarithm.
_MAX_EXPANDED = 120
# How many products of the roots at hand are compared with a new root.
_MAX_PRODUCTS = 256
_TRIAL_DIVISION = 10**4

Factors = list[tuple[TowerElement, int]]
# The tangent of an angle as a numerator and a denominator, so that it may be infinite.
Turn = tuple[TowerElement, TowerElement]


@dataclass(frozen=True)
class _Exponential(Kind):
    name = "exp"
    is_single_valued = True

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return value

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return exp(field, arguments[0])


@dataclass(frozen=True)
class _Logarithm(Kind):
    name = "log"

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return 1 / arguments[0]

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return log(field, arguments[0])


@dataclass(frozen=True)
class Radical(Kind):
    """The root of an order."""

    order: int
    name = "root"

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return value / (self.order * arguments[0])

    def relation(self, field: DifferentialField, *arguments: TowerElement) -> Sequence[TowerElement]:
        return [-arguments[0], *[number(0)] * (self.order - 1)]

    def value_at(self, *values: Ball) -> Ball:
        return values[0].sqrt() if self.order == 2 else values[0] ** QQ((1, self.order))

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return root(field, arguments[0], self.order)


@dataclass(frozen=True)
class Tangent(Kind):
    """The function with the derivative 1 + sign t^2: tan, or for the sign -1, tanh."""

    sign: int
    is_single_valued = True

    @property
    def name(self) -> str:  # type: ignore[override]
        return "tan" if self.sign > 0 else "tanh"

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return 1 + self.sign * value**2

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        if self.sign > 0:
            return tan(field, arguments[0])
        double = exp(field, 2 * arguments[0])
        return (double - 1) / (double + 1)


@dataclass(frozen=True)
class _Arctangent(Kind):
    name = "arctan"

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return 1 / (1 + arguments[0] ** 2)

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        return arctan(field, arguments[0])


@dataclass(frozen=True)
class InverseSine(Kind):
    """The function with the derivative direction/sqrt(1 + sign u^2), on the principal branch of the root."""

    name: str
    sign: int
    direction: int

    def cosine(self, field: DifferentialField, u: TowerElement) -> TowerElement:
        """Return that root."""
        return principal_root(field, 1 + self.sign * u**2, 2)

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return self.direction / self.cosine(field, arguments[0])

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        (u,) = arguments
        if self.sign < 0 and (turns := _ARCSINES.get(u.rational())) is not None:
            return variable(PI) * (turns if self.direction > 0 else QQ((1, 2)) - turns)
        if self.sign < 0 and (angle := self._known_angle(field, u)) is not None:
            return angle
        if self.sign < 0 and is_number(field, u) and is_negative(field, gap := field.reduced(1 - u**2)):
            # On its branch cut, systems differ about an inverse sine, and Sage has no value for an inverse cosine.
            angle = 2 * arctan(field, field.canonical((1 - root(field, gap, 2)) / u))
            return angle if self.direction > 0 else variable(PI) / 2 - angle
        return field.adjoin(self, u) if u else u

    def _known_angle(self, field: DifferentialField, u: TowerElement) -> TowerElement | None:
        """Return the principal value at the sine or cosine of a number. Balls suggest it, and it is then checked."""
        if len(u.names()) != 1 or field.kind(name := min(u.names())) != TAN or not is_number(field, u):
            return None
        point, angle = Point(field), field.argument(name) * u.below().degree(name)
        for signed in (angle, -angle) if is_real(value := point(field.adjoin(self, u))) else ():
            quarters = round(2 * float((value - point(signed)).real()) / pi)
            found = signed + quarters * variable(PI) / 2
            if agree(point(found), value) and sin_and_cos(field, found)[self.direction < 0] == field.reduced(u):
                return found
        return None


@dataclass(frozen=True)
class _Lambert(Kind):
    name = "lambert_w"

    def rate(self, field: DifferentialField, value: TowerElement, *arguments: TowerElement) -> TowerElement:
        return value / (arguments[0] * (1 + value))

    def apply(self, field: DifferentialField, *arguments: TowerElement) -> TowerElement:
        u = field.reduced(arguments[0])
        with suppress(Pole):
            inner = u.substitute({name: number(1) for name in u.names() if field.kind(name) == EXP})
            if len(arguments) == 1 and (inner != u or not u) and not field.reduced(inner * exp(field, inner) - u):
                return inner
        return field.adjoin(self, *arguments)


EXP, LOG, TAN, TANH, ARCTAN, LAMBERT = _Exponential(), _Logarithm(), Tangent(1), Tangent(-1), _Arctangent(), _Lambert()
ARCSIN, ARCCOS, ARCSINH = InverseSine("arcsin", -1, 1), InverseSine("arccos", -1, -1), InverseSine("arcsinh", 1, 1)
_ARCSINES = {QQ((k, 2)): QQ((turns, 6)) for k, turns in ((-2, -3), (-1, -1), (0, 0), (1, 1), (2, 3))}


def sign_of(f: TowerElement) -> int:
    """Return the sign that f has where y is far larger than x, and x than the constants, if all are positive."""
    sign = 1
    for part in (f.top, f.bottom):
        if part.number_of_terms() > 1:
            names = part.parent().variable_names()
            order = sorted(range(len(names)), key=lambda i: (is_constant(names[i]), names[i][0] != "y", i))
            sign *= max(flat_terms(part), key=lambda term: [term[0][i] for i in order])[1].sign()
        else:
            sign *= part.lc().sign()
    return int(sign)


def factorization(f: TowerElement) -> tuple[Scalar, Factors]:
    """Return a rational number and irreducible polynomials of positive sign, with their exponents."""
    unit = f.top.lc()
    found: Factors = []
    for part, way in ((f.top, 1), (f.bottom, -1)):
        if not part.is_constant():
            lead, parts = _factored((f.field, part))
            unit = unit / lead if way > 0 else unit * lead
            found += parts if way > 0 else [(p, -k) for p, k in parts]
    if len(found) > 1:
        found.sort(key=lambda pair: (pair[0].length(), pair[0].top))
    return unit, found


@remembered
def _factored(given: tuple[Tower, Flat]) -> tuple[Scalar, Factors]:
    """Return the leading coefficient of the product of the factors, and those."""
    tower, part = given
    if part.number_of_terms() == 1:
        return QQ.one(), [(tower.var(name), int(k)) for name, k in zip(tower.flat_gens, part.degrees()) if k]
    lead, found = QQ.one(), []
    for factor, k in flat_factors(part):
        p = tower.quotient_of(integral_primitive(factor))
        found.append((p := p if sign_of(p) > 0 else -p, k))
        lead *= p.top.lc() ** k
    return lead, found


def _primes(value: Scalar) -> Factors:
    """Return the factors of a positive rational number, as far as trial division finds them."""
    parts = ((value.numerator(), 1), (value.denominator(), -1))
    found = [(p.perfect_power(), way * k) for n, way in parts for p, k in n.factor(limit=_TRIAL_DIVISION)]
    return [(number(p), int(j * k)) for (p, j), k in found]


def never_vanishes(field: DifferentialField, p: TowerElement) -> bool:
    """Tell whether an irreducible factor is an exponential, or 1 + t^2 for a tangent t."""
    return field.kind(p.single_name()) == EXP or any(
        field.kind(name) == TAN and p == 1 + variable(name) ** 2 for name in p.names()
    )


def _summands(u: TowerElement) -> list[tuple[Scalar, TowerElement]]:
    """Split into rational multiples of monomials, and of one proper fraction."""
    tower = u.field
    whole, rest = (u.top, None) if u.bottom.number_of_terms() == 1 else u.top.quo_rem(u.bottom)
    bottom = u.bottom if rest is None else None
    found = [(a, tower.quotient_of(m, bottom)) for a, m in zip(whole.coefficients(), whole.monomials())]
    if rest:
        found.append((rest.lc(), tower.quotient_of(rest._lmul_(~rest.lc()), u.bottom)))
    return found


def exp(field: DifferentialField, u: TowerElement) -> TowerElement:
    """Return the exponential."""
    u, value = field.canonical(u), number(1)
    terms: list[tuple[Scalar, TowerElement]] = []
    radicands: dict[Scalar, TowerElement] = {}
    for name in field.by_age(u.names() & field.generators.keys()):
        weight, kind = u.coefficient(name, 1), field.kind(name)
        if kind not in (LOG, LAMBERT, ARCSINH) or u.below().involves(name) or not field.is_constant(weight):
            continue
        for k, monomial in _summands(weight):
            base = field.argument(name)
            if monomial != 1 or max(k.denominator(), abs(k) * (base.length() > 2)) > _MAX_EXPANDED:
                terms.append((k, monomial * variable(name)))
                continue
            if kind != LOG:
                base = base / variable(name) if kind == LAMBERT else base + ARCSINH.cosine(field, base)
            whole = int(k)
            value *= base**whole
            if k != whole:
                radicands[abs(k - whole)] = radicands.get(abs(k - whole), number(1)) * base ** k.sign()
        u -= weight * variable(name)
    for k, radicand in radicands.items():
        value *= root(field, radicand, int(k.denominator())) ** k.numerator()
    for k, monomial in [*terms, *_summands(u)]:
        generator, multiple = _commensurable(field, EXP, k, monomial)
        value *= generator**multiple
    return field.reduced(value)


def _commensurable(field: DifferentialField, kind: Kind, k: Scalar, unit: TowerElement) -> tuple[TowerElement, int]:
    """Return an exponential or a tangent of an argument of which k times the unit is a multiple, and that multiple."""
    for name, generator in field.of_kind(kind):
        if generator.argument.names() == unit.names() and (old := (generator.argument / unit).rational()):
            finer = old.gcd(k) * old.sign()
            if max(abs(old / finer), abs(k / finer)) > _MAX_REFINEMENT:
                continue
            if finer == old:
                return variable(name), int(k / old)
            new, n = field.adjoin(kind, unit * finer), int(old / finer)
            top, bottom = (new**n, number(1)) if kind == EXP else _multiple((new, number(1)), n)
            field.retire(name, top / bottom)
            return new, int(k / finer)
    return field.adjoin(kind, unit * abs(k)), int(k.sign())


def log(field: DifferentialField, u: TowerElement, up_to_constant: bool = False) -> TowerElement:
    """Return a logarithm; with ``up_to_constant``, any function with its derivative."""
    u = field.reduced(u)
    if not u:
        raise Pole("the logarithm of zero")
    (unit, parts), value = factorization(u), number(0)
    if len(sums := [(p, k) for p, k in parts if p.length() > 2 and is_number(field, p)]) > 1:
        # As polynomials in a fine root, numbers have factors that mean nothing.
        whole = field.reduced(prod((p**k for p, k in sums), start=number(1)))
        parts = [(whole, 1), *(part for part in parts if part not in sums)]
    for name in field.by_age(name for name in u.names() if field.kind(name) == TAN):
        parts = _as_waves(field, parts, name)
    # The sign goes into a sum, if there is one: 1 - x is a likelier argument than -x.
    for p, k in reversed(parts):
        kind = field.kind(name := p.single_name())
        if up_to_constant and field.is_constant(p):
            continue
        if kind == EXP:
            value += k * field.argument(name)
        elif isinstance(kind, Radical):
            value += k * log(field, field.argument(name), up_to_constant) / kind.order
        else:
            has_plus, has_minus = (field.find(Generator(LOG, (q,))) is not None for q in (p, -p))
            if not has_plus and (has_minus or (unit < 0 and k % 2 and not up_to_constant)):
                p, unit = -p, -unit if k % 2 else unit
            value += k * field.adjoin(LOG, p)
    if up_to_constant:
        return value
    numbers = [*_primes(abs(unit)), *([(number(-1), 1)] if unit < 0 else [])]
    return sum((k * field.adjoin(LOG, p) for p, k in numbers), value)


def _as_waves(field: DifferentialField, parts: Factors, name: str) -> Factors:
    """Leave to each polynomial in sines and cosines its power of 1 + t^2, unless it has a logarithm without that."""
    norm, found = 1 + variable(name) ** 2, []
    left = dict(parts).get(norm, 0)
    for p, k in (part for part in parts if part[0] != norm):
        half, odd = divmod(p.degree(name), 2)
        if half and not odd:
            wave = p / norm**half
            has_wave, has_own = (any(field.find(Generator(LOG, (a,))) for a in (q, -q)) for q in (wave, p))
            if has_wave or (not has_own and abs(left + k * half) < abs(left)):
                p, left = wave, left + k * half
        found.append((p, k))
    return parts if set(found) <= set(parts) else [(norm, left)] * bool(left) + found


def is_number(field: DifferentialField, u: TowerElement) -> bool:
    """Tell whether an element holds no variable and no parameter."""
    return field.names(u) <= field.generators.keys() | {PI}


def power(field: DifferentialField, u: TowerElement, exponent: TowerElement) -> TowerElement:
    """Return a power."""
    k = exponent.rational()
    if k is None:
        return exp(field, exponent * log(field, u))
    return field.reduced(root(field, u, int(k.denominator())) ** k.numerator())


def root(field: DifferentialField, u: TowerElement, n: int) -> TowerElement:
    """Return a root of order n."""
    u = field.reduced(u)
    if n == 1 or not u:
        return u
    (unit, parts), value = factorization(u), number(1)
    for name, generator in field.of_kind(TAN) if n % 2 == 0 else ():
        if [p for p, k in parts if k % 2 and p.involves(name)] == [1 + variable(name) ** 2]:
            # The root of 1/(1 + t^2) is the cosine, which is rational in the tangent of half the angle.
            tan(field, generator.argument / 2)
            unit, parts = factorization(field.reduced(u))
    # Constants, functions of x alone and the rest get separate radicals.
    groups: list[Factors] = [[], [], []]
    for p, k in parts:
        kind = field.kind(name := p.single_name())
        if kind == EXP:
            value *= exp(field, field.argument(name) * QQ((k, n)))
        elif isinstance(kind, Radical):
            value *= _root_of_radical(field, name, kind.order, n) ** k
        else:
            # A constant radicand has no denominator: Sage takes 1/sqrt(1/a) for sqrt(a).
            whole = k // n if field.is_constant(p) else int(k / n)
            value *= p**whole
            if k != whole * n:
                groups[0 if field.is_constant(p) else 1 + (field.order(p) >= 0)].append((p, k - whole * n))
    sign = int(unit.sign())
    if n % 2:
        value, sign = value * sign, 1
    groups = [group for group in groups if group]
    # The sign goes where it leaves the radicand positive somewhere: into a sum of both signs, or else the first group.
    signed = next((g for g in groups if any(k % 2 and min(p.top.coefficients()) < 0 for p, k in g)), None)
    signed = signed or next((g for g in groups if any(k % 2 for _, k in g)), None)
    for group in groups:
        value *= _root_of_product(field, group, sign if group is signed else 1, n)
    for p, k in _primes(abs(unit)):
        value *= p ** (k // n) * (_root_of_product(field, [(p, k % n)], 1, n) if k % n else 1)
    return field.reduced(value * (_root_of_minus_one(field, n) if sign < 0 and signed is None else 1))


def _root_of_radical(field: DifferentialField, name: str, order: int, n: int) -> TowerElement:
    """A root of the radicand may belong to a conjugate of the radical, as i^3 = -i shows."""
    value = root(field, field.argument(name), n * order)
    ratio = field.reduced(field.reduced(value**n) / variable(name))
    return value * ratio if ratio == 1 or (ratio == -1 and n % 2) else field.adjoin(Radical(n), variable(name))


def _root_of_minus_one(field: DifferentialField, n: int) -> TowerElement:
    order = n & -n
    if order == 4:
        return (1 + _root_of_minus_one(field, 2)) * root(field, number(2), 2) / 2
    return number(-1) if order == 1 else _refined_root(field, number(-1), order)


def _root_of_product(field: DifferentialField, parts: Factors, sign: int, n: int) -> TowerElement:
    common = gcd(*(k for _, k in parts)) if sign > 0 else 1
    common *= -1 if sign > 0 and all(k < 0 for _, k in parts) else 1
    order, exponent = n // gcd(n, common), common // gcd(n, common)
    parts = [(p, k // common) for p, k in parts]
    radicand = prod((p**k for p, k in parts), start=number(sign))
    if radicand.top.is_constant() and not radicand.bottom.is_one():
        radicand, exponent, parts = 1 / radicand, -exponent, [(p, -k) for p, k in parts]
    known = _known_root(field, radicand, parts, order)
    return (_refined_root(field, radicand, order) if known is None else known) ** exponent


def _known_root(field: DifferentialField, u: TowerElement, parts: Factors, n: int) -> TowerElement | None:
    """Look for a product of the roots at hand, by Kummer's theory: compare the exponents of the factors modulo 1."""
    others = [
        (name, g.argument, field.degree(name))
        for name, g in field.of_kind(Radical)
        if g.argument.names() and name not in field.principal and field.is_constant(g.argument) == field.is_constant(u)
    ]
    if not u.names() or any(argument == u for _, argument, _ in others):
        return None
    others = [other for other in others if not other[1].names().isdisjoint(u.names())]
    if not others or prod(order for _, _, order in others) > _MAX_PRODUCTS:
        return None
    # The exponents of the factors in each root, as multiples of 1/common.
    common = lcm(n, *(order for _, _, order in others))
    wanted = {p: k * common // n for p, k in parts}
    given = [{p: k * common // order for p, k in factorization(argument)[1]} for _, argument, order in others]
    places = list(dict.fromkeys(chain(wanted, *given)))
    rows = [(wanted.get(p, 0), [own.get(p, 0) for own in given]) for p in places]
    for exponents in product(*(range(order) for _, _, order in others)):
        if any(exponents) and not any((k - sum(map(mul, row, exponents))) % common for k, row in rows):
            left = {p: (k - sum(map(mul, row, exponents))) // common for p, (k, row) in zip(places, rows)}
            value = prod((variable(name) ** e for (name, _, _), e in zip(others, exponents)), start=number(1))
            value *= prod((p**k for p, k in left.items() if k), start=number(1))
            if (rest := field.reduced(u / value**n)).rational() is not None:
                return value * root(field, rest, n)
    return None


def _refined_root(field: DifferentialField, u: TowerElement, n: int) -> TowerElement:
    """Return the principal root, as a power of the one root that is kept for a radicand."""
    for name, generator in field.of_kind(Radical):
        if generator.argument == u and (finer := lcm(n, field.degree(name))) <= _MAX_REFINEMENT:
            if finer == field.degree(name):
                return variable(name) ** (finer // n)
            new = field.adjoin(Radical(finer), u)
            field.retire(name, new ** (finer // field.degree(name)))
            field.principal |= new.names() if name in field.principal else set()
            return new ** (finer // n)
    return field.adjoin(Radical(n), u)


def without_number(u: TowerElement) -> tuple[TowerElement, TowerElement]:
    """Return the positive rational factor of an element, and the rest."""
    scale = number(content(u.top) / content(u.bottom))
    return scale, u / scale


def principal_root(field: DifferentialField, u: TowerElement, n: int) -> TowerElement:
    """Return the principal root, and keep it principal under substitutions."""
    u = field.reduced(u)
    if n == 1 or not u:
        return u
    scale, u = without_number(u)
    if u == 1 or (u == -1 and n in (2, 4)):
        return root(field, scale * u, n)
    value = _refined_root(field, u, n)
    field.principal |= value.names()
    return root(field, scale, n) * value


def principal_log(field: DifferentialField, u: TowerElement) -> TowerElement:
    """Return the principal logarithm, and keep it principal under substitutions."""
    u = field.reduced(u)
    if not u:
        raise Pole("the logarithm of zero")
    scale, u = without_number(u)
    value = number(0) if u == 1 else field.adjoin(LOG, u)
    field.principal |= value.names()
    return log(field, scale) + value


def principal_power(field: DifferentialField, u: TowerElement, exponent: TowerElement) -> TowerElement:
    """Return the principal power."""
    if field.kind(name := u.single_name()) == EXP and field.argument(name).rational() is not None:
        return exp(field, exponent * field.argument(name))
    k = sum((a for a, monomial in _summands(exponent) if monomial == 1), QQ.zero())
    value = principal_root(field, u, int(k.denominator())) ** k.numerator()
    return field.reduced(value * exp(field, (exponent - k) * principal_log(field, u)) if exponent != k else value)


def _added(a: Turn, b: Turn) -> Turn:
    return a[0] * b[1] + a[1] * b[0], a[1] * b[1] - a[0] * b[0]


def _multiple(a: Turn, n: int) -> Turn:
    return reduce(_added, [a if n > 0 else (-a[0], a[1])] * abs(n), (number(0), number(1)))


def _exact_turn(field: DifferentialField, k: Scalar, name: str) -> Turn | None:
    """Return the tangent of a multiple of pi, or of an inverse function, if it is known."""
    kind, one = field.kind(name), number(1)
    if name == PI:
        n = k.denominator()
        if n in (1, 2, 3, 4, 6, 8, 12):
            parts = 4 if n <= 4 and n != 3 else 8 if n == 8 else 12
            cotangent = one if parts == 4 else parts // 4 - 1 + root(field, number(parts // 4), 2)
            return _multiple((one, cotangent), int(k * parts) % parts)
    elif kind in (ARCTAN, ARCSIN, ARCCOS) and k.denominator() <= 2 and abs(k) <= _MAX_REFINEMENT:
        u = field.argument(name)
        top, bottom = (u, one) if kind == ARCTAN else (u, ARCSIN.cosine(field, u))[:: 1 if kind == ARCSIN else -1]
        if k.denominator() == 2:
            bottom += root(field, 1 + u**2, 2) if kind == ARCTAN else 1
        return _multiple((top, bottom), int(k.numerator()))
    return None


def _turn(field: DifferentialField, u: TowerElement) -> Turn:
    u = field.canonical(u)
    summands = _summands(u)
    is_known = all(
        m.single_name() == PI or field.kind(m.single_name()) in (ARCTAN, ARCSIN, ARCCOS) for _, m in summands
    )
    # With the tangent of an arbitrary constant, tan(c + arctan(x)) is rational.
    is_known |= all(is_arbitrary(m.single_name()) or field.kind(m.single_name()) == ARCTAN for _, m in summands)
    turn = number(0), number(1)
    for k, monomial in summands:
        # Beside other terms, only quarter turns are taken out: sin(x + arcsin(1/3)) is short as it is.
        is_taken = is_known or (monomial.single_name() == PI and k.denominator() <= 4 and k.denominator() != 3)
        if is_taken and (part := _exact_turn(field, k, monomial.single_name())) is not None:
            turn, u = _added(turn, part), u - monomial * k
    if u:
        turn = _added(turn, _turn_in_generators(field, u))
    return field.reduced(turn[0]), field.reduced(turn[1])


def _turn_in_generators(field: DifferentialField, u: TowerElement) -> Turn:
    """Write the angle as a rational combination of those at hand, if it is one."""
    angles = [g.argument for _, g in field.of_kind(TAN) if g.argument.names() <= u.names()]
    parts = [(QQ(sign_of(u)), u * sign_of(u))]
    if len(angles) > 1:
        scale = common_denominator([*angles, u])
        vectors = [dict(flat_terms(scale.field(a * scale).top)) for a in (*angles, u)]
        for relation in linear_relations(vectors, QQ):
            parts = [(-k, a) for k, a in zip(relation, angles) if k] if relation[-1] else parts
    turn = number(0), number(1)
    for k, angle in parts:
        generator, multiple = _commensurable(field, TAN, k, angle)
        turn = _added(turn, _multiple((generator, number(1)), multiple))
    return turn


def tan(field: DifferentialField, u: TowerElement) -> TowerElement:
    """Return the tangent."""
    top, bottom = _turn(field, u)
    if not bottom:
        raise Infinite("the tangent has a pole")
    return field.reduced(top / bottom)


def is_pole_of_tangent(field: DifferentialField, u: TowerElement) -> bool:
    """Tell whether the cosine vanishes, without bringing in the tangent of half the angle."""
    return not _turn(field, u)[1]


def sin_and_cos(field: DifferentialField, u: TowerElement) -> tuple[TowerElement, TowerElement]:
    """Return the sine and the cosine."""
    top, bottom = _turn(field, u / 2)
    norm = field.reduced(top**2 + bottom**2)
    sine, cosine = (field.reduced(field.reduced(part) / norm) for part in (2 * top * bottom, bottom**2 - top**2))
    return (field.canonical(sine), field.canonical(cosine)) if any(map(field.degree, norm.names())) else (sine, cosine)


def arctan(field: DifferentialField, u: TowerElement) -> TowerElement:
    """Return an inverse tangent."""
    u = field.reduced(u)
    if u and sign_of(u) < 0:
        return -arctan(field, -u)
    if u.rational() in (0, 1):
        return u * variable(PI) / 4
    for name in u.names():
        if field.kind(name) == TAN and u.names() == {name}:
            multiple = max(u.degree(name), u.below().degree(name))
            top, bottom = _multiple((variable(name), number(1)), multiple)
            for value, sign, turns in ((top / bottom, 1, 0), (bottom / top, -1, 1)):
                if u in (value, -value):
                    return (1 if u == value else -1) * (
                        sign * multiple * field.argument(name) + turns * variable(PI) / 2
                    )
    return field.adjoin(ARCTAN, u)


def looks_negative(field: DifferentialField, u: TowerElement) -> bool:
    """Tell whether a constant is negative if all its parameters are positive, as far as signs of terms show it."""
    if not u.names() or not is_number(field, u):
        return bool(u) and all(a < 0 for a in u.top.coefficients()) and all(a > 0 for a in u.bottom.coefficients())
    return is_negative(field, u)


def real_root(field: DifferentialField, u: TowerElement) -> tuple[TowerElement, bool]:
    """Return a square root of a nonzero value or, if that looks negative, of its opposite; and which it is."""
    before = field.snapshot()
    value = root(field, u, 2)
    # What is left under the root tells the sign: a square factor does not.
    rest = [field.argument(n) for n in value.names() - field.names(u) if isinstance(field.kind(n), Radical)]
    if not any(looks_negative(field, a) for a in rest):
        return value, False
    # Else the root of the opposite would be written by the one just adjoined.
    field.restore(before)
    return root(field, -u, 2), True
