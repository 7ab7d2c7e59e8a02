"""
The expansion of an element of a differential field, as x tends to infinity along the real axis.

The element is a quotient of two polynomials in x and in generators, and each generator gets its expansion from its
kind. Two things are done first, while all is still exact:

- A tangent has poles, so it has no expansion. It is written as a sine over a cosine, and both polynomials are
  multiplied by a power of the cosine. The 1 + t^2 under a sine or a cosine then becomes 1.
- A generator that has a constant term is written as that constant plus a rest. So 1 - erf(x) has cancelled before an
  inexact factor could bury it under an error.
"""

from __future__ import annotations

from collections.abc import Mapping

from ..algebra.names import X, is_constant
from ..algebra.tower import TowerElement, number, variable
from ..functions import EXP, TAN
from ..functions.asymptotic import RealOn
from ..runtime.errors import UndecidedError
from .monomials import ONE, Monomials
from .transseries import Transseries


class Expander:
    """
    Expands functions for x that tends to ``sign`` times infinity, in monomials of the absolute value of x.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import variable
        sage: from sage_aode.functions import ARCTAN
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.local.asymptotics import Expander
        sage: from sage_aode.local.monomials import Monomials
        sage: from sage_aode.local.signs import Signs
        sage: field = DifferentialField()
        sage: expander = Expander(Monomials(Signs(field)), sign=-1, precision=2)
        sage: sorted(map(str, expander(ARCTAN.principal(field, variable("x_"))).terms.values()))
        ['-1/2*pi', '1']
    """

    def __init__(self, group: Monomials, sign: int, precision: int) -> None:
        self.field, self.signs = group.field, group.signs
        self._zero = Transseries(group, precision)
        self._generators = {X: Transseries(group, precision, [(group.x, number(sign))])}
        self._elements: dict[TowerElement, Transseries] = {}

    def __call__(self, f: TowerElement) -> Transseries:
        f = self.field.reduced(f)
        if f not in self._elements:
            self._elements[f] = self._quotient(f)
        return self._elements[f]

    def _quotient(self, f: TowerElement) -> Transseries:
        field = self.field
        names = field.kernels(f, X)
        if not all(is_constant(name) for name in f.names().difference(names)):
            raise UndecidedError("the function holds a variable other than x")
        factor = self._zero + 1
        rests, shifts = {}, {}
        for name in names:
            if field.kind(name) == TAN:
                continue
            expansion = self._generator(name)
            if field.kind(name) == EXP and not expansion.terms:
                # Only a bound is known, as for exp(sin(x)). The inverse has its own.
                (k,) = min(f.below().rows(name))
                f *= variable(name) ** k
                factor *= (self(field.argument(name)) * -k).exp()
            constant = expansion.terms.get(ONE, number(0))
            rests[name] = expansion - constant
            if constant:
                shifts[name] = variable(name) + constant
        # From here on the names stand for the rests, so the relations of the field must not be applied.
        f = f.substitute(shifts)
        top, bottom = f.cleared(), f.below()
        degrees = {name: max(top.degree(name), bottom.degree(name)) for name in names if name not in rests}
        return factor * self._polynomial(top, rests, degrees) * self._polynomial(bottom, rests, degrees).inverse()

    def _polynomial(
        self, p: TowerElement, values: Mapping[str, Transseries], degrees: Mapping[str, int]
    ) -> Transseries:
        """Expand a polynomial, times the cosine of each tangent to the power that ``degrees`` has for it."""
        names = [name for name in values if p.involves(name)]
        waves = {name: self(self.field.argument(name)).cos_and_sin() for name in degrees}
        columns = [_powers(values[name], p.degree(name)) for name in names]
        for name, (cosine, sine) in waves.items():
            cosines, sines = _powers(cosine, degrees[name]), _powers(sine, degrees[name])
            columns.append([a * b for a, b in zip(sines, reversed(cosines))])
            names.append(name)
        if not names:
            return self._zero + p
        total = self._zero
        for exponents, coefficient in p.rows(*names).items():
            term = self._zero + coefficient
            for column, k in zip(columns, exponents):
                term *= column[k]
            total += term
        return total

    def _generator(self, name: str) -> Transseries:
        if name not in self._generators:
            kind, (u, *parameters) = self.field.generators[name]
            if kind.bound or not all(self.field.is_constant(a) for a in parameters):
                raise UndecidedError("no asymptotic expansion is known for an integral or a root without a formula")
            argument = self(u)
            argument.is_real = self._is_real(u)
            self._generators[name] = self._zero + kind.asymptotic_expansion(argument, *parameters)
        return self._generators[name]

    def _is_real(self, f: TowerElement) -> bool:
        """Try to prove that a function is real for all large x."""
        f = self.field.reduced(f)
        names = self.field.kernels(f, X)
        if not all(name == X or self._is_real_generator(name) for name in names):
            return False
        if not names:
            return self.signs.is_real(f)
        coefficients = [*f.cleared().rows(*names).values(), *f.below().rows(*names).values()]
        return all(self.signs.is_real(c) for c in coefficients)

    def _is_real_generator(self, name: str) -> bool:
        kind, arguments = self.field.generators[name]
        if kind.real_on is RealOn.NOTHING or not all(self._is_real(a) for a in arguments):
            return False
        if kind.real_on is RealOn.REAL_AXIS:
            return True
        lead, coefficient = self(arguments[0]).leading_term()
        return self._zero.group.is_real(lead) and self.signs.of_real_part(coefficient) == 1


def _powers(base: Transseries, degree: int) -> list[Transseries]:
    powers = [base.constant(1)]
    for _ in range(degree):
        powers.append(powers[-1] * base)
    return powers
