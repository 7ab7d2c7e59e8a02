"""
The arithmetic of expansions at infinity.

A :class:`Transseries` is a finite sum of constants times :mod:`~sage_aode.local.monomials`, plus O(m) for each of some
monomials m, its *errors*. It is a true statement about a function for all large x, and each operation keeps it true.
Without errors it is exact. A term is dropped only if an error is proved to be at least as large.

If one term a m is infinitely larger than all others and than the errors, the function is a m (1 + h), where h tends to
0. Its inverse, its powers and its logarithm then come from the power series of h, which are cut off after a number of
terms, the *precision*. If cancellation leaves no such term, :class:`TooShort` asks for a higher precision.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

from sage.all import QQ

from ..algebra.names import INNER, PI
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar
from ..functions import exp, principal_log, principal_power, sin_and_cos
from ..functions.asymptotic import Trend
from ..functions.kind import Kind
from ..functions.zero_test import vanishes
from ..runtime.errors import UndecidedError
from .monomials import ONE, Growth, Monomial, Monomials

_BOUNDED = (Growth.DECAYS, Growth.STAYS)


class TooShort(UndecidedError):
    """The terms that are known have cancelled, and the errors hide the rest."""

    def __init__(self) -> None:
        super().__init__("the known terms of an asymptotic expansion cancel, or do not bound the function from below")


class Transseries:
    """
    Terms and errors; see :class:`sage_aode.functions.asymptotic.Expansion`.

    EXAMPLES:

    The function sqrt(x^2 + 1) - x is 1/(2 x) + O(1/x^3)::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.local.monomials import Monomials
        sage: from sage_aode.local.signs import Signs
        sage: from sage_aode.local.transseries import Transseries
        sage: group = Monomials(Signs(DifferentialField()))
        sage: x = Transseries(group, 2, [(group.x, number(1))])
        sage: f = (x*x + 1).power(1/2) - x
        sage: f.terms, f.errors
        ({((-1, -1),): 1/2}, [((-1, -3),)])
    """

    def __init__(
        self,
        group: Monomials,
        precision: int,
        terms: Iterable[tuple[Monomial, TowerElement]] = (),
        errors: Iterable[Monomial] = (),
    ) -> None:
        self.group, self.precision = group, precision
        self.field, self.signs = group.field, group.signs
        self.is_real = False
        self.errors: list[Monomial] = []
        for error in errors:
            if not self._is_hidden(error):
                self.errors = [other for other in self.errors if group.compare(other, error) not in _BOUNDED]
                self.errors.append(error)
        sums: dict[Monomial, TowerElement] = {}
        for monomial, coefficient in terms:
            if monomial in sums:
                sums[monomial] += coefficient
            elif not self._is_hidden(monomial):
                sums[monomial] = coefficient
        self.terms: dict[Monomial, TowerElement] = {}
        for monomial, coefficient in sums.items():
            coefficient = self.field.reduced(coefficient)
            if coefficient:
                self.terms[monomial] = coefficient

    def _is_hidden(self, monomial: Monomial) -> bool:
        return any(self.group.compare(monomial, error) in _BOUNDED for error in self.errors)

    def _new(self, terms: Iterable[tuple[Monomial, TowerElement]], errors: Iterable[Monomial] = ()) -> Transseries:
        return Transseries(self.group, self.precision, terms, errors)

    def constant(self, value: Any) -> Transseries:
        """Return a constant with the same precision; an expansion stays as it is."""
        if isinstance(value, Transseries):
            return value
        return self._new([(ONE, number(value))])

    def __add__(self, other: Any) -> Transseries:
        other = self.constant(other)
        return self._new([*self.terms.items(), *other.terms.items()], self.errors + other.errors)

    def __neg__(self) -> Transseries:
        negative = self * -1
        negative.is_real = self.is_real
        return negative

    def __sub__(self, other: Any) -> Transseries:
        return self + -self.constant(other)

    def __mul__(self, other: Any) -> Transseries:
        other, times = self.constant(other), self.group.product
        errors = [times(a, b) for a, b in product(self.errors, other.bound().errors)]
        errors += [times(a, b) for a, b in product(self.bound().errors, other.errors)]
        pairs = product(self.terms.items(), other.terms.items())
        return self._new([(times(m, n), a * b) for (m, a), (n, b) in pairs], errors)

    def bound(self) -> Transseries:
        return self._new([], [*self.terms, *self.errors])

    def nonzero_terms(self) -> dict[Monomial, TowerElement]:
        """Return the terms without those whose coefficients are zero by a relation among algebraic numbers."""
        return {monomial: a for monomial, a in self.terms.items() if not vanishes(self.field, a)}

    def leading_term(self) -> tuple[Monomial, TowerElement]:
        """Return the nonzero term that is infinitely larger than all the rest."""
        group, terms = self.group, self.nonzero_terms()
        if not terms:
            raise TooShort
        lead = next(iter(terms))
        for monomial in terms:
            if group.compare(monomial, lead) is Growth.GROWS:
                lead = monomial
        for other in [*terms, *self.errors]:
            growth = group.compare(other, lead)
            if growth is Growth.UNKNOWN:
                raise group.obstacle(group.product(other, group.power(lead, number(-1))))
            if other != lead and growth is not Growth.DECAYS:
                raise UndecidedError("a denominator, or the argument of a function, oscillates")
        if not self.signs.is_nonzero(terms[lead]):
            raise UndecidedError("a coefficient of an asymptotic expansion was not shown to be nonzero")
        return lead, terms[lead]

    def _factored(self) -> tuple[Monomial, TowerElement, Transseries]:
        """Return m, a and h, where the function is a m (1 + h) and h tends to 0."""
        lead, a = self.leading_term()
        others = [(monomial, b) for monomial, b in self.nonzero_terms().items() if monomial != lead]
        reciprocal = self._new([(self.group.power(lead, number(-1)), self.field.canonical(1 / a))])
        return lead, a, self._new(others, self.errors) * reciprocal

    def series(self, ratio: Callable[[int], Scalar]) -> Transseries:
        """Use Horner's scheme. The series may diverge, as long as its rest is O of the first omitted power."""
        total = self._new([], [ONE])
        for k in range(self.precision, 0, -1):
            total = total * self
            if k < self.precision:
                total = total * ratio(k)
            total = total + 1
        return total

    def inverse(self) -> Transseries:
        lead, a, h = self._factored()
        first = self._new([(self.group.power(lead, number(-1)), self.field.canonical(1 / a))])
        return first * h.series(lambda k: -1)

    def _factored_off_the_cut(self) -> tuple[Monomial, TowerElement, Transseries]:
        """Factor a function whose principal logarithm is the sum of those of a, m and 1 + h."""
        lead, a, h = self._factored()
        if not self.group.is_real(lead):
            raise UndecidedError("the argument of a root or a logarithm may wind around 0")
        # A real function stays on the cut if it starts there. Any other might come from either side.
        is_off_the_cut = self.signs.of_real_part(a) == 1 or self.signs.of_real_part(a * self.signs.i) in (1, -1)
        if not (self.is_real or is_off_the_cut):
            if self.signs.parameters(a):
                raise self.group.unknown_sign(a)
            raise UndecidedError("the argument of a root or a logarithm approaches the branch cut")
        return lead, a, h

    def power(self, exponent: Scalar) -> Transseries:
        r = number(exponent)
        lead, a, h = self._factored_off_the_cut()
        first = self._new([(self.group.power(lead, r), principal_power(self.field, a, r))])
        return first * h.series(lambda k: (r - k + 1) / k)

    def log(self) -> Transseries:
        lead, a, h = self._factored_off_the_cut()
        if self.signs.is_real(a) and self.signs.of_real_part(a) == -1:
            constant = principal_log(self.field, -a) + self.signs.i * variable(PI)
        else:
            constant = principal_log(self.field, a)
        large = self._new([(self.group.scale(scale), c) for scale, c in lead])
        return large + constant + h * h.series(lambda k: QQ((-k, k + 1)))

    def exp(self) -> Transseries:
        """The growing terms make a monomial. If the rest is only known to be bounded, so is its exponential."""
        group, terms = self.group, self.nonzero_terms()
        constant = terms.pop(ONE, number(0))
        large, small, is_only_bounded = ONE, [], False
        for monomial in [*terms, *self.errors]:
            growth = group.growth(monomial)
            if growth is Growth.UNKNOWN:
                raise group.obstacle(monomial)
            if growth is Growth.STAYS:
                is_only_bounded = True
            elif monomial not in terms:
                if growth is Growth.GROWS:
                    raise TooShort
            elif growth is Growth.DECAYS:
                small.append((monomial, terms[monomial]))
            elif group.is_real(monomial):
                large = group.product(large, group.exp(monomial, terms[monomial]))
            else:
                raise UndecidedError("an exponent or an angle oscillates ever more widely")
        if is_only_bounded:
            return self._new([], [large])
        first = self._new([(large, self._exp_of_constant(constant))])
        return first * self._new(small, self.errors).series(lambda k: QQ((1, k)))

    def _exp_of_constant(self, c: TowerElement) -> TowerElement:
        """Write an imaginary exponent by a cosine and a sine, which the field knows at multiples of pi."""
        parts = self.signs.parts(c)
        if parts is None or not parts[1]:
            return exp(self.field, c, principal=True)
        sine, cosine = sin_and_cos(self.field, parts[1], principal=True)
        return exp(self.field, parts[0], principal=True) * (cosine + self.signs.i * sine)

    def cos_and_sin(self) -> tuple[Transseries, Transseries]:
        i = self.signs.i
        forward, backward = (self * i).exp(), (self * -i).exp()
        return (forward + backward) * QQ((1, 2)), (backward - forward) * (i / 2)

    def trend(self) -> Trend:
        if self._decays():
            return Trend.ZERO
        lead, a = self.leading_term()
        if lead == ONE:
            return Trend.CONSTANT
        growth = self.group.growth(lead)
        if growth is Growth.UNKNOWN:
            raise self.group.obstacle(lead)
        if growth is not Growth.GROWS or not self.is_real:
            raise UndecidedError("the argument of a function was not shown to tend to infinity along the real axis")
        sign = self.signs.of_real_part(a)
        if sign is None:
            raise self.group.unknown_sign(a)
        return Trend.PLUS_INFINITY if sign > 0 else Trend.MINUS_INFINITY

    def _decays(self) -> bool:
        return all(self.group.growth(monomial) is Growth.DECAYS for monomial in [*self.nonzero_terms(), *self.errors])

    def taylor(self, kind: Kind, *parameters: TowerElement) -> Transseries:
        field, point = self.field, self.terms.get(ONE, number(0))
        h = self - point
        coefficients = [kind.principal(field, point, *parameters)]
        derivative = field.adjoin(kind, variable(INNER), *parameters)
        for k in range(1, self.precision):
            derivative = field.derivative(derivative, INNER) / k
            coefficients.append(field.substitute(derivative, {INNER: point}))
        total = self._new([], [ONE])
        for coefficient in reversed(coefficients):
            total = total * h + coefficient
        return total
