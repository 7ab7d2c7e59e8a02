"""
From towers to the symbolic ring.

A tower is abstract: its generators are any roots of their relations. An embedding
chooses the roots, and says which user's name each internal variable has.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import compress

from sage.all import SR

from ..algebra.flat import flat_terms
from ..algebra.names import Role, index_of, role_of
from ..algebra.tower import Tower, TowerElement, tower_of, variable
from ..algebra.types import Expression, Field, Flat, Scalar
from ..functions import Algebraic
from ..functions.field import DifferentialField
from ..functions.view import View
from ..functions.written_roots import written_roots
from .algebraic import algebraic_expression, radical_element, radical_expression
from .symbols import by_name, fresh_names, symbol

__all__ = ["Embedding", "algebraic_expression", "balanced_sum", "fresh_names", "symbol"]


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
        if role_of(name) is Role.ALGEBRAIC:
            return by_name(self.values[index_of(name)])
        return symbol(self.names.get(name, name))

    def __call__(self, value: Scalar, overrides: Mapping[str, Expression] | None = None) -> Expression:
        """Return a value as a plain quotient."""
        value = tower_of(value.parent())(value)
        top = self.flat(value.top, overrides)
        return top if value.bottom.is_one() else top / self.flat(value.bottom, overrides)

    def view(self, field: DifferentialField, tower: Field) -> View:
        """Return the view of a tower whose images are the roots that have been chosen here."""
        return self._view_and_symbols(field, tower_of(tower))[0]

    def _view_and_symbols(self, field: DifferentialField, tower: Tower) -> tuple[View, dict[str, Expression]]:
        """Also return the symbols of the generators that stand for unsolved roots."""
        elements = {name: variable(internal) for internal, name in self.names.items()}
        unsolved = {str(root) for root, _ in self.unsolved}
        symbols: dict[str, Expression] = {}

        def element(name: str) -> TowerElement:
            return elements[name] if name in elements else variable(name)

        view = View.of_images(field, tower, [])
        for level, value in enumerate(self.values[: len(tower.relations)]):
            if value.is_symbol() and str(value) in unsolved:
                image = field.adjoin(Algebraic(), *view.relation(tower, level)[:-1])
                elements[str(value)] = image
                symbols[image.single_name()] = value
            else:
                image = radical_element(field, value, element)
            view = View.of_images(field, tower, [*view.images, image])
        return view, symbols

    def extensions(self, tower: Field) -> list[Embedding]:
        """
        Return all the ways to extend the embedding to the generators of a larger tower.

        EXAMPLES::

            sage: from sage_aode.writing.embedding import Embedding
            sage: K = NumberField(QQ["t"]([-1, -1, 1]), "r0_")
            sage: [embedding.values for embedding in Embedding().extensions(K)]
            [(1/2*sqrt(5) + 1/2,), (-1/2*sqrt(5) + 1/2,)]
        """
        tower = tower_of(tower)
        if len(self.values) >= len(tower.relations):
            return [self]
        found = []
        for embedding in self._next_generator(tower):
            found += embedding.extensions(tower)
        return found

    def _next_generator(self, tower: Tower) -> list[Embedding]:
        """Return an embedding for each root of the first relation that has none yet."""
        field, level = DifferentialField(), len(self.values)
        view, symbols = self._view_and_symbols(field, tower)
        relation = view.relation(tower, level)
        roots = written_roots(field, relation)
        if len(roots) < len(relation) - 1:
            root = symbol(next(fresh_names(self.taken(tower), "r")))
            polynomial = self.flat(tower.moduli[level], {tower.generators[level]: root}).collect(root)
            return [replace(self, values=(*self.values, root), unsolved=(*self.unsolved, (root, polynomial)))]

        def image(name: str) -> Expression:
            return symbols[name] if name in symbols else self.image(name)

        return [replace(self, values=(*self.values, radical_expression(field, root, image))) for root in roots]


def balanced_sum(terms: list[Expression]) -> Expression:
    """Adding one term at a time takes quadratic time in the symbolic ring."""
    if len(terms) <= 16:
        return sum(terms[1:], terms[0]) if terms else SR.zero()
    return balanced_sum(terms[: len(terms) // 2]) + balanced_sum(terms[len(terms) // 2 :])
