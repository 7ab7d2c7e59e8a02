"""
The way between a differential field and the towers with algebraic generators that the algebraic algorithms take.

In a field every algebraic constant is a definite number or radical. In a tower it is any root of an irreducible
polynomial, so that factoring and linear algebra are exact there.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from math import prod

from sage.all import QQ

from ..algebra.extension import adjoin_root
from ..algebra.flat import move, split
from ..algebra.names import ROOT
from ..algebra.tower import Tower, TowerElement, as_element, compositum, number, tower_of, tower_with, variable
from ..algebra.types import Field, Scalar
from ..algebra.univariate import monic_factors
from ..runtime.errors import UndecidedError
from .field import DifferentialField
from .polynomial_roots import algebraic_number, all_roots, radical_roots
from .values import is_nonzero


class View:
    """A tower for the algebraic constants of some elements, and the values of its generators."""

    def __init__(self, field: DifferentialField, *values: TowerElement) -> None:
        self.field, self.tower = field, tower_of(QQ)
        self.images: list[TowerElement] = []
        self._lifted: dict[str, TowerElement] = {}
        waiting = {name for f in values for name in field.reduced(f).names() if name[0] == "h" and field.degree(name)}
        for name in field.by_age(waiting):
            self._add(name)

    def _add(self, name: str) -> None:
        field, modulus = self.field, self.field.modulus(name)
        for other in field.by_age(modulus.names() - {name}):
            if field.degree(other) and other not in self._lifted:
                self._add(other)
        if name in self._lifted:
            return
        lifted = (self.tower.one() * self.lift(modulus.rename({name: ROOT}))).trimmed()
        parts = [part for part, _ in monic_factors(lifted.polynomial(ROOT))]
        if len(parts) > 1:
            at_root = [self.lower(as_element(part)).substitute({ROOT: variable(name)}) for part in parts]
            parts = [part for part, value in zip(parts, at_root) if not is_nonzero(field, value)]
        if len(parts) != 1:
            raise UndecidedError("two algebraic constants were not told apart")
        value = self._lifted[name] = number(adjoin_root(parts[0]))
        if parts[0].degree() > 1:
            new = value.field.generators[-1]
            offset, scale = (self.lower(value.coefficient(new, k)) for k in (0, 1))
            self.images.append(field.reduced((variable(name) - offset) / scale))
            self.tower = value.field

    @classmethod
    def of_numbers(cls, field: DifferentialField, tower: Field, numbers: Sequence[Scalar]) -> View:
        """Return the view of a tower whose generators are these elements of ``QQbar``."""
        view = cls(field)
        view.tower, view.images = tower_of(tower), [algebraic_number(field, value) for value in numbers]
        return view

    def lift(self, f: TowerElement, *kept: str) -> TowerElement:
        """Return an element in the tower, with just the variables that occur and the ``kept`` ones."""
        f = self.field.reduced(f)
        if self._lifted:
            f = self.tower.one() * f.substitute(self._lifted)
        return f.trimmed(*kept)

    def lift_all(self, values: Sequence[TowerElement], *kept: str) -> list[TowerElement]:
        """Return elements in one tower."""
        lifted = [self.lift(f, *kept) for f in values]
        return list(map(compositum(*(f.field for f in lifted)), lifted))

    def lower(self, value: Scalar) -> TowerElement:
        """Return an element of the tower, or of an extension, in the field; a further generator is its first root."""
        f = number(value)
        if not f.field.relations:
            return f
        depth = max((k + 1 for k, name in enumerate(f.field.generators) if f.involves(name)), default=0)
        view = (
            self
            if depth <= len(self.images)
            else self.conjugates(Tower(f.field.variables, f.field.relations[:depth]), True)[0]
        )
        plain = tower_with(f.field.variables)
        total = plain.zero()
        for exponents, part in split(f.top, f.field.generators, plain.ring).items():
            total += prod((image**k for image, k in zip(view.images, exponents) if k), start=plain.quotient_of(part))
        return self.field.reduced(total / plain.quotient_of(move(f.bottom, plain.ring)))

    def roots(self, f: TowerElement) -> list[TowerElement]:
        """Return the roots of a polynomial in ROOT over the tower, each as often as it occurs."""
        parts = monic_factors(f.trimmed(ROOT).polynomial(ROOT))
        return [a for part, k in parts for a in all_roots(self.field, list(map(self.lower, part.list()))) * k]

    def conjugates(self, larger: Field, only_first: bool = False) -> list[View]:
        """Return the views of a larger tower, one for each choice of its further roots."""
        tower, level = tower_of(larger), len(self.images)
        if level >= len(tower.relations):
            return [self]
        parts = split(tower.moduli[level], [tower.generators[level]], tower.ring)
        a = [self.lower(tower.quotient_of(parts.get((k,), tower.ring.zero()))) for k in range(max(parts)[0] + 1)]
        first = radical_roots(self.field, a, True, False) if only_first else None
        found = []
        for value in (first or all_roots(self.field, a))[: 1 if only_first else None]:
            view = copy(self)
            view.images = [*self.images, value]
            found += view.conjugates(tower, only_first)
        return found
