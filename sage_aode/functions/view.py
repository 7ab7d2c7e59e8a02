"""
The way between a differential field and the towers with algebraic generators that the algebraic algorithms take.

In a field every algebraic constant is a definite number or radical. In a tower it is any root of an irreducible
polynomial, so that factoring and linear algebra are exact there. A :class:`View` is a tower with a value in the field
for each generator. It *lifts* elements into the tower, and *lowers* results into the field. If an algorithm has
adjoined further roots, each choice of them is a *conjugate* view.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

from sage.all import QQ

from ..algebra.extension import adjoin_root
from ..algebra.flat import move, split
from ..algebra.names import ROOT, Role, role_of
from ..algebra.tower import Tower, TowerElement, as_element, compositum, number, tower_of, tower_with, variable
from ..algebra.types import Field, Polynomial, Scalar
from ..algebra.univariate import monic_factors
from ..runtime.errors import UndecidedError
from .field import DifferentialField
from .polynomial_roots import algebraic_number, all_roots, radical_roots
from .values import is_nonzero
from .written_roots import written_roots


class View:
    """
    A tower for the algebraic constants of some elements, and the values of its generators.

    ``images`` has those values. ``choices`` has for each the index of its root among those that :meth:`conjugates`
    had to choose from, and 0 for a generator that the view began with.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number
        sage: from sage_aode.functions import root
        sage: from sage_aode.functions.field import DifferentialField
        sage: from sage_aode.functions.view import View
        sage: field = DifferentialField()
        sage: a = 1 + root(field, number(2), 2)
        sage: view = View(field, a)
        sage: view.tower
        Number field with r0_^2 - 2 = 0
        sage: view.lower(1 / view.lift(a)) == a - 2
        True
    """

    def __init__(self, field: DifferentialField, *values: TowerElement) -> None:
        self.field = field
        self.tower = tower_of(QQ)
        self.images: list[TowerElement] = []
        self.choices: tuple[int, ...] = ()
        # The algebraic constants of the field, as elements of the tower.
        self._lifted: dict[str, TowerElement] = {}
        waiting = set()
        for f in values:
            for name in field.reduced(f).names():
                if role_of(name) is Role.CONSTANT_FUNCTION and field.degree(name):
                    waiting.add(name)
        for name in field.by_age(waiting):
            self._add(name)

    def _add(self, name: str) -> None:
        """Extend the tower so that it holds an algebraic generator of the field."""
        if name in self._lifted:
            return
        field = self.field
        for other in field.by_age(field.modulus(name).names() - {name}):
            if field.degree(other):
                self._add(other)
        minimal = self._minimal_polynomial(name)
        value = number(adjoin_root(minimal))
        self._lifted[name] = value
        if minimal.degree() == 1:
            return
        # The root is an affine function of the new generator of the tower.
        new = value.field.generators[-1]
        offset = self.lower(value.coefficient(new, 0))
        scale = self.lower(value.coefficient(new, 1))
        self.images.append(field.reduced((variable(name) - offset) / scale))
        self.choices += (0,)
        self.tower = value.field

    def _minimal_polynomial(self, name: str) -> Polynomial:
        """Return the irreducible factor over the tower of the relation of a generator, of which it is a root."""
        relation = self.lift(self.field.modulus(name).rename({name: ROOT}))
        relation = (self.tower.one() * relation).trimmed()
        factors = [factor for factor, _ in monic_factors(relation.polynomial(ROOT))]
        if len(factors) == 1:
            return factors[0]
        candidates = []
        for factor in factors:
            value = self.lower(as_element(factor)).substitute({ROOT: variable(name)})
            if not is_nonzero(self.field, value):
                candidates.append(factor)
        if len(candidates) != 1:
            raise UndecidedError("two algebraic constants were not told apart")
        return candidates[0]

    @classmethod
    def of_images(cls, field: DifferentialField, tower: Field, images: Sequence[TowerElement]) -> View:
        """Return the view of a tower whose first generators have these values, which must satisfy their relations."""
        view = cls(field)
        view.tower = tower_of(tower)
        view.images = list(images)
        view.choices = (0,) * len(images)
        return view

    @classmethod
    def of_numbers(cls, field: DifferentialField, tower: Field, numbers: Sequence[Scalar]) -> View:
        """Return the view of a tower whose generators are these elements of ``QQbar``."""
        return cls.of_images(field, tower, [algebraic_number(field, value) for value in numbers])

    def lift(self, f: TowerElement, *kept: str) -> TowerElement:
        """Return an element in the tower, with just the variables that occur and the ``kept`` ones."""
        f = self.field.reduced(f)
        if self._lifted:
            f = self.tower.one() * f.substitute(self._lifted)
        return f.trimmed(*kept)

    def lift_all(self, values: Sequence[TowerElement], *kept: str) -> list[TowerElement]:
        """Return elements in one tower."""
        lifted = [self.lift(f, *kept) for f in values]
        tower = compositum(*(f.field for f in lifted))
        return [tower(f) for f in lifted]

    def lower(self, value: Scalar) -> TowerElement:
        """Return an element of the tower, or of an extension, in the field; a further generator is its first root."""
        f = number(value)
        tower = f.field
        if not tower.relations:
            return f
        depth = 0
        for level, name in enumerate(tower.generators):
            if f.involves(name):
                depth = level + 1
        view = self
        if depth > len(self.images):
            view = self.conjugates(Tower(tower.variables, tower.relations[:depth]), only_first=True)[0]
        plain = tower_with(tower.variables)
        top = plain.zero()
        for exponents, part in split(f.top, tower.generators, plain.ring).items():
            term = plain.quotient_of(part)
            for image, k in zip(view.images, exponents):
                if k:
                    term *= image**k
            top += term
        return self.field.reduced(top / plain.quotient_of(move(f.bottom, plain.ring)))

    def roots(self, f: TowerElement) -> list[TowerElement]:
        """Return the roots of a polynomial in ROOT over the tower, each as often as it occurs."""
        found = []
        for factor, multiplicity in monic_factors(f.trimmed(ROOT).polynomial(ROOT)):
            lowered = [self.lower(a) for a in factor.list()]
            found += all_roots(self.field, lowered) * multiplicity
        return found

    def relation(self, tower: Tower, level: int) -> list[TowerElement]:
        """Return the coefficients in the field of the polynomial of a generator, the lowest first."""
        parts = split(tower.moduli[level], [tower.generators[level]], tower.ring)
        (degree,) = max(parts)
        zero = tower.ring.zero()
        return [self.lower(tower.quotient_of(parts.get((k,), zero))) for k in range(degree + 1)]

    def conjugates(self, larger: Field, only_first: bool = False, long: bool = False) -> list[View]:
        """
        Return the views of a larger tower, one for each choice of its further roots.

        With ``long``, the roots are those of :func:`~sage_aode.functions.written_roots.written_roots`, which are
        meant to be printed. A root that has no formula and is no number stands for all its conjugates.

        EXAMPLES::

            sage: from sage_aode.algebra.extension import adjoin_root
            sage: from sage_aode.algebra.tower import tower_with
            sage: from sage_aode.functions.field import DifferentialField
            sage: from sage_aode.functions.view import View
            sage: K = tower_with(("a",))
            sage: cubic = adjoin_root(K["t"]([K.var("a"), 1, 0, 1])).parent()
            sage: view = View(DifferentialField())
            sage: [other.choices for other in view.conjugates(cubic)]
            [(0,)]
            sage: [other.choices for other in view.conjugates(cubic, long=True)]
            [(0,), (1,), (2,)]
        """
        tower = tower_of(larger)
        level = len(self.images)
        if level >= len(tower.relations):
            return [self]
        roots = self._roots_to_choose_from(self.relation(tower, level), only_first, long)
        if only_first:
            roots = roots[:1]
        found = []
        for index, value in enumerate(roots):
            view = copy(self)
            view.images = [*self.images, value]
            view.choices = (*self.choices, index)
            found += view.conjugates(tower, only_first, long)
        return found

    def _roots_to_choose_from(self, a: list[TowerElement], only_first: bool, long: bool) -> list[TowerElement]:
        if long:
            return written_roots(self.field, a)
        if only_first:
            # This adjoins no roots of unity that would not be used.
            found = radical_roots(self.field, a, real=True, long=False)
            if found:
                return found
        return all_roots(self.field, a)
