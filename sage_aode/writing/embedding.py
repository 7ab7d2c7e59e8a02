"""
From towers to the symbolic ring.

A tower is abstract: its generators are any roots of their relations. An embedding
chooses the roots, and says which user's name each internal variable has.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain, compress, count
from math import gcd

from sage.all import QQ, SR, QQbar, pi

from ..algebra.flat import flat_terms, split, used_names
from ..algebra.names import is_internal
from ..algebra.tower import Tower, tower_of
from ..algebra.types import Expression, Field, Flat, Polynomial, Scalar
from .expressions import has_opaque_number
from .radicals import radical_roots, root_of_unity

# Roots of unity and of rational numbers are recognized up to this order.
_MAX_ORDER = 120


def symbol(name: str) -> Expression:
    """Return the symbol for a name. The number pi is transcendental, so it can act as a parameter."""
    if name == "pi":
        return SR(pi)
    return _symbol_named_i() if name == "I" and name not in SR.symbols else SR.symbol(name)


@cache
def _symbol_named_i() -> Expression:
    """
    Return one symbol I of which Sage's parser does not learn: it would lose the imaginary unit.

    A parameter e cannot be hidden like that, since ``subs(e=2)`` finds it in the same table.
    """
    found = SR.symbol("I")
    del SR.symbols["I"]
    return found


def fresh_names(taken: Iterable[str], preferred: str = "c") -> Iterator[str]:
    """Yield the letters of ``preferred``, then the first of them with numbers, skipping those taken."""
    taken = set(taken)
    candidates = chain(preferred, (f"{preferred[0]}{k}" for k in count(1)))
    return (name for name in candidates if name not in taken)


def algebraic_expression(number: Scalar) -> Expression:
    """Return an algebraic number by radicals if its minimal polynomial makes that short, else as itself."""
    number = QQbar(number)
    minimal = number.minpoly()
    if minimal.degree() <= 2 * gcd(*minimal.exponents()):
        approximation = number.n(200)
        for root in radical_roots(minimal.list()) or []:
            if abs(root.n(200) - approximation) < 2**-150 * abs(approximation) or number == 0:
                return root
    return _root_of_rational(number, minimal)


def _root_of_rational(number: Scalar, minimal: Polynomial) -> Expression:
    """Return a real radical times a root of unity if a power of the number is rational, and else the number itself."""
    power = minimal.parent().one()
    for n in range(1, _MAX_ORDER + 1):
        if (power := power.shift(1) % minimal).degree() == 0:
            turns = int((number.n(100).argument() * n / pi.n(100)).round()) if number.imag() else n * (number < 0)
            return root_of_unity(turns % (2 * n), 2 * n) * SR(abs(power[0])) ** QQ((1, n))
    return SR._force_pyobject(number)


@dataclass(frozen=True)
class Embedding:
    """
    Symbolic values for the generators of a tower, and users' names for its internal variables.

    A root that depends on parameters and has no radical form is a fresh symbol; ``unsolved``
    lists such symbols with the polynomials that they annihilate.
    """

    values: tuple[Expression, ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)
    unsolved: tuple[tuple[Expression, Expression], ...] = ()

    def named(self, names: Mapping[str, str]) -> Embedding:
        """Return the embedding with more names."""
        return Embedding(self.values, {**self.names, **names}, self.unsolved)

    def taken(self, tower: Field) -> set[str]:
        """Return the users' names in use."""
        return {*self.names.values(), *tower_of(tower).variables, *(str(name) for name, _ in self.unsolved)}

    def flat(self, polynomial: Flat, overrides: Mapping[str, Expression] | None = None) -> Expression:
        """Return a flat polynomial, expanded; ``overrides`` puts expressions for variables."""
        if polynomial.is_constant():
            return SR(polynomial.constant_coefficient())
        images = [
            (index, overrides[name] if overrides and name in overrides else self.image(name))
            for index, name in compress(enumerate(polynomial.parent().variable_names()), polynomial.degrees())
        ]
        terms = []
        for exponents, coefficient in flat_terms(polynomial):
            term = SR(coefficient)
            for index, image in images:
                if exponent := exponents[index]:
                    term *= image if exponent == 1 else image**exponent
            terms.append(term)
        return balanced_sum(terms)

    def image(self, name: str) -> Expression:
        """Return the value of a generator, or the symbol of a variable."""
        if name[0] == "r" and name[1:-1].isdigit() and name[-1] == "_":
            return self.values[int(name[1:-1])]
        return symbol(self.names.get(name, name))

    def __call__(self, value: Scalar, overrides: Mapping[str, Expression] | None = None) -> Expression:
        """Return a value as a plain quotient."""
        value = tower_of(value.parent())(value)
        top = self.flat(value.top, overrides)
        return top if value.bottom.is_one() else top / self.flat(value.bottom, overrides)

    def extensions(self, tower: Field) -> list[Embedding]:
        """Return all the ways to extend the embedding to the generators of a larger tower."""
        tower = tower_of(tower)
        level = len(self.values)
        if level >= len(tower.relations):
            return [self]
        return [found for step in self._next_generator(tower, level) for found in step.extensions(tower)]

    def _next_generator(self, tower: Tower, level: int) -> list[Embedding]:
        parts = split(tower.moduli[level], [tower.generators[level]], tower.ring)
        coefficients = [self.flat(parts.get((k,), tower.ring.zero())) for k in range(max(parts)[0] + 1)]
        degree, step = len(coefficients) - 1, gcd(*(k for (k,) in parts))
        if degree > 2 * step and not any(a.variables() or a.has(pi) for a in coefficients):
            exact = QQbar["x"]([QQbar(a) for a in coefficients])
            numbers = sorted(
                exact.roots(multiplicities=False),
                key=lambda r: (abs(r.n().imag()) > 1e-12, -r.n().real(), -r.n().imag()),
            )
            found = [_root_of_rational(number, number.minpoly()) for number in numbers]
        elif degree > 2 * step and (
            any(is_internal(name) and name in tower.variables for name in used_names(tower.moduli[level]))
            or any(map(has_opaque_number, coefficients))
        ):
            # Cardano's formula is 0/0 at some values. An arbitrary constant takes them all, and with
            # opaque numbers the symbolic ring may not see that it is.
            found = []
        else:
            found = radical_roots(coefficients) or []
        if found:
            return [replace(self, values=(*self.values, root)) for root in found]
        root = symbol(next(fresh_names(self.taken(tower), "r")))
        relation = sum(a * root**k for k, a in enumerate(coefficients))
        return [replace(self, values=(*self.values, root), unsolved=(*self.unsolved, (root, relation)))]


def balanced_sum(terms: list[Expression]) -> Expression:
    """Adding one term at a time takes quadratic time in the symbolic ring."""
    if len(terms) <= 16:
        return sum(terms[1:], terms[0]) if terms else SR.zero()
    return balanced_sum(terms[: len(terms) // 2]) + balanced_sum(terms[len(terms) // 2 :])
