"""
Fields of functions with a derivation.

An element is a tower element in variables, parameters and *generators*: further variables, each of which stands for
a function of earlier elements. The :class:`Kind` of a generator knows its derivative, its algebraic relation if it has
one, and its name in a formula; no other code needs to.

An identity here uses only those derivatives and relations. So it holds for every choice of functions that obey them,
the principal branches among them. A value that does not reduce to zero may still be zero, if generators are dependent
in a way that the constructors in :mod:`families` have not seen; :mod:`values` proves that it is not.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..algebra.euclid import reconstruction
from ..algebra.jets import highest_jet
from ..algebra.names import X, companions, is_constant, jet
from ..algebra.size import size
from ..algebra.tower import TowerElement, compositum, number, variable
from ..runtime.budget import spend
from .kind import Arguments, Infinite, Kind

_LIMIT = "limit_"
# Beyond so many variables a tower is trimmed; and beyond so many, the companions go too.
_MANY_VARIABLES, _MAX_COMPANIONS = 18, 28


class Generator(NamedTuple):
    """A function of some elements."""

    kind: Kind
    arguments: Arguments

    @property
    def argument(self) -> TowerElement:
        """The first argument."""
        return self.arguments[0]


class DifferentialField:
    """The generators of one computation. It grows as functions are applied; its elements have no algebraic towers."""

    def __init__(self) -> None:
        self.generators: dict[str, Generator] = {}
        # Generators that finer ones have replaced, as exp(x) gives way to exp(x/2)^2.
        self.retired: dict[str, TowerElement] = {}
        # Generators on whose principal branch the derivative of another depends.
        self.principal: set[str] = set()
        self.constant_count = 0
        # This changes whenever a name may have changed its meaning.
        self.era = object()
        self._below: dict[str, frozenset[str]] = {}
        self._relations: dict[str, Sequence[TowerElement]] = {}
        self._derivatives: dict[tuple[str, str], TowerElement] = {}

    def snapshot(self) -> DifferentialField:
        """Return a copy, to which :meth:`restore` goes back."""
        other = DifferentialField()
        other.restore(self)
        return other

    def restore(self, other: DifferentialField) -> None:
        """Forget all that was adjoined since a snapshot."""
        self.__dict__.update({key: a.copy() if isinstance(a, (dict, set)) else a for key, a in vars(other).items()})
        self.era = object()

    def new_constant(self) -> TowerElement:
        """Return an arbitrary constant. To the algorithms it is a parameter."""
        self.constant_count += 1
        return variable(f"k{self.constant_count}_")

    def adjoin(self, kind: Kind, *arguments: TowerElement) -> TowerElement:
        """Return the function exactly as it is written, on its principal branch."""
        generator = Generator(kind, tuple(_compact(self.reduced(a)) for a in arguments))
        if (name := self.find(generator)) is not None:
            return self.reduced(variable(name))
        below = self._free_names(generator)
        prefix = "h" if all(map(is_constant, below)) else "g"
        name = f"{prefix}{sum(other[0] == prefix for other in self.generators)}_"
        self.generators[name], self._below[name] = generator, below
        if relation := kind.relation(self, *generator.arguments):
            self._relations[name] = relation
        return variable(name)

    def find(self, generator: Generator) -> str | None:
        """Return the name of a generator, if it has been adjoined."""
        spend(2 * len(self.generators))
        return next((name for name, other in self.generators.items() if other == generator), None)

    def of_kind(self, kind: Kind | type[Kind]) -> list[tuple[str, Generator]]:
        """Return the generators in use of a kind, or of a class of kinds."""
        return [
            (name, generator)
            for name, generator in self.generators.items()
            if name not in self.retired and kind in (generator.kind, type(generator.kind))
        ]

    def kind(self, name: str) -> Kind | None:
        """Return the kind of a generator, or None for a variable."""
        return self.generators[name].kind if name in self.generators else None

    def kinds(self, f: TowerElement) -> list[Kind]:
        """Return the kind of each generator in f itself, in no particular order."""
        return [self.generators[name].kind for name in f.names() if name in self.generators]

    def argument(self, name: str) -> TowerElement:
        """Return the first argument of a generator."""
        return self.generators[name].argument

    def retire(self, name: str, value: TowerElement) -> None:
        """Replace a generator by its value in finer ones, from now on."""
        self.retired[name], self.era = value, object()
        self._relations.pop(name, None)
        self._derivatives.clear()
        for other in [other for other, below in self._below.items() if name in below]:
            kind, arguments = self.generators[other]
            self.generators[other] = generator = Generator(kind, tuple(_compact(self.reduced(a)) for a in arguments))
            self._below[other] = self._free_names(generator)
            if other in self._relations:
                self._relations[other] = kind.relation(self, *generator.arguments)

    def _free_names(self, generator: Generator) -> frozenset[str]:
        kind, names = generator.kind, frozenset[str]()
        for index, argument in enumerate(generator.arguments):
            found = self.names(argument)
            if kind.bound and index >= kind.bound_from:
                found = frozenset(name for name in found if not self.depends(name, *kind.bound))
            names |= found
        return names

    def names(self, *values: TowerElement) -> frozenset[str]:
        """Return the variables and generators that occur, also inside generators."""
        direct = values[0].names() if len(values) == 1 else frozenset().union(*[f.names() for f in values])
        below = self._below
        return direct if direct.isdisjoint(below) else direct.union(*[below[name] for name in direct if name in below])

    def depends(self, name: str, *others: str) -> bool:
        """Tell whether a variable or generator is, or holds, one of some others."""
        return name in others or (name in self._below and not self._below[name].isdisjoint(others))

    def involves(self, f: TowerElement, *names: str) -> bool:
        """Tell whether one of these names occurs, also inside generators."""
        return not self.names(f).isdisjoint(names)

    def is_constant(self, f: TowerElement) -> bool:
        """Tell whether only constants occur."""
        return all(map(is_constant, f.names()))

    def kernels(self, f: TowerElement, *names: str) -> list[str]:
        """Return the names in f itself that depend on these, the variables first and then by age."""
        below = self._below
        return self.by_age([n for n in f.names() if n in names or (n in below and not below[n].isdisjoint(names))])

    def functions(self, *values: TowerElement) -> list[str]:
        """Return the generators that are not constant and occur, also inside generators."""
        return self.by_age([name for name in self.names(*values) if name in self.generators and name[0] == "g"])

    def by_age(self, names: Iterable[str]) -> list[str]:
        """Sort names so that each comes after those that it holds."""
        if len(names := list(names)) > 1:
            names.sort(key=lambda n: (len(self._below[n]) + 1 if n in self._below else 0, len(n), n))
        return names

    def degree(self, name: str) -> int:
        """Return the degree of the relation of a generator, or 0."""
        return len(self._relations.get(name, ()))

    def order(self, f: TowerElement) -> int:
        """Return the order of the highest derivative of y that occurs; -1 if not even y does."""
        return highest_jet(self.names(f))

    def derivative(self, f: TowerElement, name: str) -> TowerElement:
        """Return the partial derivative by a variable."""
        f = self.reduced(f)
        kernels = self.kernels(f, name)
        if kernels in ([], [name]):
            return f.derivative(name)
        top, bottom = (
            [part.derivative(g) * self._derivative(g, name) for g in kernels if part.involves(g)]
            for part in (f.cleared(), f.below())
        )
        total = sum(top, f.field.zero())
        return self.reduced((total - f * sum(bottom[1:], bottom[0]) if bottom else total) / f.below())

    def _derivative(self, name: str, by: str) -> TowerElement:
        if name == by:
            return number(1)
        if (name, by) not in self._derivatives:
            kind, arguments = self.generators[name]
            value = kind.derivative(self, variable(name), arguments, lambda a: self.derivative(a, by))
            self._derivatives[name, by] = self.reduced(value)
        return self._derivatives[name, by]

    def along(self, f: TowerElement, rates: Mapping[str, TowerElement]) -> TowerElement:
        """Return the derivative when the variables move at these rates."""
        terms = (self.derivative(f, name) * rate for name, rate in rates.items() if self.involves(f, name))
        return self.reduced(sum(terms, f.field.zero()))

    def total_derivative(self, f: TowerElement) -> TowerElement:
        """Differentiate by x, with y as a function of x."""
        return self.along(f, {X: number(1), **{jet(k): variable(jet(k + 1)) for k in range(self.order(f) + 1)}})

    def reduced(self, f: TowerElement) -> TowerElement:
        """Apply the relations above and below. Zero then shows; a denominator that is zero raises an error."""
        while self.retired and not f.names().isdisjoint(self.retired):
            f = f.substitute({name: self.retired[name] for name in f.names() if name in self.retired})
        while self._relations and (high := self._reducible(f)):
            name = self.by_age(high)[-1]
            f = self._remainder(f.cleared(), name) / self._remainder(f.below(), name)
        return f

    def _reducible(self, f: TowerElement) -> list[str]:
        return [
            name
            for name in f.names().intersection(self._relations)
            if f.degree(name) >= (degree := len(self._relations[name])) or f.below().degree(name) >= degree
        ]

    def _remainder(self, f: TowerElement, name: str) -> TowerElement:
        relation, degree = self._relations[name], f.degree(name)
        if degree < len(relation):
            return f
        rows = {k: row for (k,), row in f.rows(name).items()}
        for k in range(degree, len(relation) - 1, -1):
            if lead := rows.pop(k, None):
                for j, a in enumerate(relation, k - len(relation)):
                    if a:
                        rows[j] = rows[j] - lead * a if j in rows else -lead * a
        return sum((row * f.field.var(name) ** k for k, row in rows.items()), f.field.zero())

    def canonical(self, f: TowerElement) -> TowerElement:
        """Return the form without algebraic generators below, in which a variable occurs only if it must."""
        f, kept = self.reduced(f), set[str]()
        while self._relations and (names := self.by_age((f.below().names() & self._relations.keys()) - kept)):
            name = names[-1]
            cofactor = self._cofactor(f.below(), name)
            norm = self.reduced(f.below() * cofactor)
            kept.add(name)
            if norm:
                f = self.reduced(f.cleared() * cofactor) / norm
        return f

    def _cofactor(self, f: TowerElement, name: str) -> TowerElement:
        """Return a factor that frees a polynomial of an algebraic generator."""
        relation, root = self._relations[name], variable(name)
        if len(relation) == 2:
            return f.coefficient(name, 0) - f.coefficient(name, 1) * (root + relation[1])
        if not any(relation[1:]) and f == f.leading_coefficient(name) * root ** f.degree(name):
            return root ** (len(relation) - f.degree(name))
        modulus = sum((a * root**k for k, a in enumerate(relation)), root ** len(relation))
        tower = compositum(f.field, modulus.field)
        return tower(reconstruction(tower(f).polynomial(name), tower(modulus).polynomial(name), 0)[1]).cleared()

    def modulus(self, name: str) -> TowerElement:
        """Return the monic polynomial of an algebraic generator."""
        relation, root = self._relations[name], variable(name)
        return sum((a * root**k for k, a in enumerate(relation) if a), root ** len(relation))

    def substitute(self, f: TowerElement, values: Mapping[str, TowerElement], literal: bool = False) -> TowerElement:
        """Apply a :class:`Substitution` once."""
        return Substitution(self, values, literal)(f)

    def size(self, f: TowerElement, values: Mapping[str, TowerElement] | None = None) -> float:
        """Estimate the length of a formula; with ``values``, after those are put in just as it is written."""
        given = f
        if values and f.involves(*values):
            f = f.substitute(values)
        total = size(f)
        if names := f.names().intersection(self.generators):
            monomials = f.top.exponents(as_ETuples=False) + f.bottom.exponents(as_ETuples=False)
            for name, column in zip(f.field.flat_gens, zip(*monomials)):
                if name in names:
                    occurrences, arguments = len(column) - column.count(0), self.generators[name].arguments
                    inner = sum([self.size(a, values if given.involves(name) else None) for a in arguments])
                    total += (1 + (occurrences - 1) / 2) * (3 + inner)
        return total


def _compact(f: TowerElement) -> TowerElement:
    """Drop the variables that no longer occur, once there are many."""
    if len(f.field.variables) <= _MANY_VARIABLES:
        return f
    kept = {other for name in f.names() for other in companions(name)}
    return f.trimmed(*kept) if len(kept) <= _MAX_COMPANIONS else f.trimmed()


class Substitution:
    """
    Values for variables or generators, put in at once, also inside generators.

    A generator whose arguments change is applied anew, on some branch; or if ``literal``, just as it is written.
    Those in ``renewed`` are applied anew in any case.
    """

    def __init__(
        self,
        field: DifferentialField,
        values: Mapping[str, TowerElement],
        literal: bool = False,
        renewed: Collection[str] = (),
    ) -> None:
        self.field, self.values, self.literal, self.renewed = field, dict(values), literal, renewed
        # None stands for a pole.
        self.images: dict[str, TowerElement | None] = dict(values)

    def __call__(self, f: TowerElement) -> TowerElement:
        field = self.field
        if self.values.keys().isdisjoint(field.retired):
            f = field.reduced(f)
        images = {name: self._image(name) for name in field.by_age(filter(self.moves, f.names()))}
        for name in [name for name, image in images.items() if image is None]:
            f = f.substitute({name: 1 / variable(_LIMIT)}).substitute({_LIMIT: number(0)})
        finite = {name: image for name, image in images.items() if image is not None}
        if not finite:
            return f
        return _compact(field.reduced(f.substitute(finite)))

    def moves(self, name: str) -> bool:
        """Tell whether a variable or a generator changes."""
        generator = self.field.generators.get(name)
        if name in self.values or generator is None:
            return name in self.values
        # All that a generator holds at any depth is below it, so there is no need to descend.
        held = self.field._below[name]
        return name in self.renewed or not (held.isdisjoint(self.values) and held.isdisjoint(self.renewed))

    def _image(self, name: str) -> TowerElement | None:
        if name not in self.images:
            field, (kind, arguments) = self.field, self.field.generators[name]
            inner = self
            if not self.values.keys().isdisjoint(kind.bound):
                free = {key: a for key, a in self.values.items() if not field.depends(key, *kind.bound)}
                inner = Substitution(field, free, self.literal)
            moved = [(inner if index >= kind.bound_from else self)(a) for index, a in enumerate(arguments)]
            is_principal = name in field.principal and name not in self.renewed
            if (self.literal or is_principal) and moved[0].rational() not in (0, 1):
                self.images[name] = image = field.adjoin(kind, *moved)
                field.principal |= image.names() if is_principal else set()
            else:
                try:
                    self.images[name] = kind.apply(field, *moved)
                except Infinite:
                    self.images[name] = None
        return self.images[name]


def is_linear_in(field: DifferentialField, f: TowerElement, names: tuple[str, ...]) -> bool:
    """Tell whether a numerator has degree at most 1 in some variables together."""
    if not set(field.kernels(f, *names)) <= set(names) or any(f.degree(name) > 1 for name in names):
        return False
    places = [k for k, name in enumerate(f.field.flat_gens) if name in names]
    return all(sum(exponents[k] for k in places) <= 1 for exponents in f.top.exponents(as_ETuples=False))
