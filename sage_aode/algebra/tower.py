"""
Fields QQ(t_1, ..., t_n)(r_0, ..., r_k): some variables, then some algebraic generators.

One class serves for fields of parameters, for their algebraic extensions, and for
rational functions of x, y, y' over either. Sage's own constructions do not do here:
nested fraction fields are about fifty times slower, their constant factors grow without
bound, Sage 9.5 divides wrongly in Singular rings with parameters, and nothing factors
over an algebraic extension of QQ(a).

An element is a fraction of two Singular polynomials over QQ. The numerator is reduced by
the monic relations of the generators; the denominator is monic and free of generators.
That form is unique.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from sage.all import QQ, ZZ, Integer, NumberField, PolynomialRing, Rational
from sage.categories.fields import Fields
from sage.rings.number_field.number_field_base import NumberField as NumberFieldBase
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.polynomial.polynomial_element import Polynomial as SagePolynomial
from sage.structure.element import parent
from sage.structure.richcmp import op_EQ, op_NE, richcmp

from ..runtime.budget import spend
from ..runtime.errors import Pole
from ..runtime.sage_bases import Field as SageField
from ..runtime.sage_bases import FieldElement, UniqueRepresentation
from .euclid import euclid, reconstruction
from .flat import (
    cancelled,
    copied,
    flat_coefficient,
    flat_degrees,
    flat_gcd,
    flat_ring,
    flat_value,
    from_rational_terms,
    monomial_power,
    move,
    product_work,
    rational_terms,
    split,
    used_names,
)
from .gcd import gcd, lowest_terms
from .names import ROOT, companions, generator
from .types import Field, Flat, Polynomial, Scalar

# A relation as plain data, the same in every tower that contains it: ((((name, exponent), ...), coefficient), ...).
Relation = tuple[tuple[tuple[tuple[str, int], ...], Any], ...]


# The fixed cost of an operation, and how many products of terms make one more unit of work.
_OVERHEAD, _PRODUCTS = 45, 8
_FEW_NUMBERS = 8  # a tower keeps the first ones that it meets
_NUMBERS = int, Integer, Rational


def _operator(
    method: Callable[[TowerElement, TowerElement], TowerElement], name: str
) -> Callable[[TowerElement, Any], TowerElement]:
    """Make an operator that works in the compositum. Sage's search for a coercion costs a millisecond per pair."""
    is_reflected = name.startswith("__r")

    def apply(self: TowerElement, other: Any) -> TowerElement:
        if type(other) is TowerElement:
            if (field := other.field) is not self.field:
                field = compositum(self.field, field)
                self, other = field.adopted(self), field.adopted(other)
        elif isinstance(other, _NUMBERS):
            other = self.field.constant(other)
        elif isinstance(other, NumberFieldElement):
            return apply(self, compositum(self.field, other.parent())(other))
        else:
            return getattr(FieldElement, name)(self, other)
        return method(other, self) if is_reflected else method(self, other)

    return apply


class TowerElement(FieldElement):
    """A rational function of the tower's variables, with algebraic coefficients. A denominator 1 is ``flat_one``."""

    __slots__ = ("_degrees", "_hash", "_names", "_parts", "bottom", "field", "top")
    # Sage's own lookup takes three times as long, and only compiled classes need it.
    __getattribute__ = object.__getattribute__

    def __init__(self, field: Tower, top: Flat, bottom: Flat) -> None:
        FieldElement.__init__(self, field)
        self.field, self.top, self.bottom = field, top, bottom
        self._names: frozenset[str] | None = None
        self._degrees: dict[str, int] | None = None
        self._parts: tuple[TowerElement, TowerElement] | None = None
        self._hash: int | None = None

    def parent(self) -> Tower:
        """Return the tower."""
        return self.field

    def _repr_(self) -> str:
        return str(self.top) if self.bottom.is_one() else f"({self.top})/({self.bottom})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.field, self.top, self.bottom)

    def __hash__(self) -> int:
        if self._hash is None:
            names, lead = self.names(), self.top.lc()
            self._hash = hash((names, lead, self.length(), *self._top_degrees().values()) if names else lead)
        return self._hash

    def __bool__(self) -> bool:
        return bool(self.top)

    def _richcmp_(self, other: TowerElement, op: int) -> bool:
        if op in (op_EQ, op_NE):
            return (self.top == other.top and self.bottom == other.bottom) == (op == op_EQ)
        return richcmp((self.top, self.bottom), (other.top, other.bottom), op)

    def _rational_(self) -> Any:
        if not (self.top.is_constant() and self.bottom.is_one()):
            raise TypeError(f"{self} is not a rational number")
        return self.top.constant_coefficient()

    def _neg_(self) -> TowerElement:
        return self._with_top(-self.top)

    def _with_top(self, top: Flat) -> TowerElement:
        """Return the element with a nonzero rational multiple of the numerator."""
        found = TowerElement(self.field, top, self.bottom)
        found._names, found._degrees = self._names, self._degrees
        return found

    def _add_(self, other: TowerElement) -> TowerElement:
        field, a, b, c, d = self.field, self.top, self.bottom, other.top, other.bottom
        if not (a and c):
            return self if a else other
        if b is d is field.flat_one:
            spend(_OVERHEAD + (a.number_of_terms() + c.number_of_terms()) // _PRODUCTS)
            return TowerElement(field, a + c, b)
        spend(2 * _OVERHEAD + (product_work(a, d) + product_work(b, c)) // _PRODUCTS)
        if b is field.flat_one:
            return TowerElement(field, a * d + c, d)
        if d is field.flat_one:
            return TowerElement(field, a + c * b, b)
        if b == d:
            return field.quotient_of(a + c, b)
        common = flat_gcd(b, d)
        left, right = d // common, b // common
        if common.is_constant():
            return field.coprime_quotient(a * left + c * right, b * left)
        return field.quotient_of(a * left + c * right, b * left)

    def _sub_(self, other: TowerElement) -> TowerElement:
        return self._add_(other._neg_())

    def _mul_(self, other: TowerElement) -> TowerElement:
        field, a, b, c, d = self.field, self.top, self.bottom, other.top, other.bottom
        one = field.flat_one
        spend(_OVERHEAD + product_work(a, c) // _PRODUCTS)
        if d is one and c.is_constant():
            return self if c is one else self._with_top(a * c) if c else other
        if b is one and a.is_constant():
            return other if a is one else other._with_top(a * c) if a else self
        if b is d is one:
            return TowerElement(field, field.reduced(a * c) if field.moduli else a * c, one)
        spend(product_work(b, d) // _PRODUCTS)
        return field.quotient_of(field.reduced(a * c), b * d) if field.moduli else self._times(c, d)

    def _div_(self, other: TowerElement) -> TowerElement:
        c, d = other.top, other.bottom
        if self.field.moduli or not c:
            return self._mul_(~other)
        spend(_OVERHEAD + (product_work(self.top, d) + product_work(self.bottom, c)) // _PRODUCTS)
        if d is self.field.flat_one and c.is_constant():
            return self if c.is_one() else self._with_top(self.top // c)
        return self._times(d, c) if self.top else self

    def _times(self, top: Flat, bottom: Flat) -> TowerElement:
        """Multiply by a quotient in lowest terms, in a tower without generators."""
        (a, d), (c, b) = cancelled(self.top, bottom), cancelled(top, self.bottom)
        return self.field.coprime_quotient(a * c, b * d)

    def __invert__(self) -> TowerElement:
        field = self.field
        if not self.top:
            raise Pole("division by zero")
        if not field.moduli or not self.involves(*field.generators):
            return field.coprime_quotient(self.bottom, self.top)
        cofactor, norm = field.rationalized(self.top)
        return field.quotient_of(cofactor * self.bottom, norm)

    def __pow__(self, exponent: int) -> TowerElement:
        field, exponent = self.field, int(exponent)
        if exponent < 2:
            return (~self) ** -exponent if exponent < 0 else self if exponent else field.one()
        if field.relations or self.length() > 2:
            half = self ** (exponent // 2)
            if not field.relations:
                spend((product_work(half.top, half.top) + product_work(half.bottom, half.bottom)) // _PRODUCTS)
            square = half * half if field.relations else field.coprime_quotient(half.top**2, half.bottom**2)
            return square * self if exponent % 2 else square
        bottom = self.bottom if self.bottom is field.flat_one else self.bottom**exponent
        return TowerElement(field, monomial_power(self.top, exponent), bottom)

    __add__, __radd__ = _operator(_add_, "__add__"), _operator(_add_, "__radd__")
    __sub__, __rsub__ = _operator(_sub_, "__sub__"), _operator(_sub_, "__rsub__")
    __mul__, __rmul__ = _operator(_mul_, "__mul__"), _operator(_mul_, "__rmul__")
    __truediv__, __rtruediv__ = _operator(_div_, "__truediv__"), _operator(_div_, "__rtruediv__")

    def __neg__(self) -> TowerElement:
        return self._neg_()

    def __eq__(self, other: object) -> bool:
        if other is self:
            return True
        if isinstance(other, _NUMBERS):
            return (value := self.rational()) is not None and bool(value == other)
        if not isinstance(other, TowerElement):
            return bool(FieldElement.__eq__(self, other))
        if other.field is not self.field:
            if hash(self) != hash(other):
                return False
            try:
                other = self.field(other)
            except ValueError:
                return False
        return bool(self.top == other.top and self.bottom == other.bottom)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def rational(self) -> Scalar | None:
        """Return the element as a rational number, if it is one."""
        is_number = self.bottom is self.field.flat_one and self.top.is_constant()
        return self.top.constant_coefficient() if is_number else None

    def is_integer(self) -> bool:
        """Tell whether the element is an integer."""
        return (value := self.rational()) is not None and value.denominator() == 1

    def length(self) -> int:
        """Return the number of terms above and below."""
        return int(self.top.number_of_terms() + self.bottom.number_of_terms())

    def below(self) -> TowerElement:
        """Return the stored denominator."""
        return self.field.one() if self.bottom is self.field.flat_one else (self._parts or self._split())[1]

    def _split(self) -> tuple[TowerElement, TowerElement]:
        field = self.field
        self._parts = TowerElement(field, self.top, field.flat_one), TowerElement(field, self.bottom, field.flat_one)
        return self._parts

    def trimmed(self, *kept: str) -> TowerElement:
        """Return the element in the tower of the variables that it or a relation holds, and of these."""
        names = self.names().union(kept, *map(used_names, self.field.moduli)).difference(self.field.generators)
        if len(names) == len(self.field.variables) and not kept:
            return self
        return tower_with(tuple(sorted(names)), self.field.relations).adopted(self)

    def names(self) -> frozenset[str]:
        """Return the variables and generators that occur."""
        if self._names is None:
            names = frozenset(self._top_degrees())
            self._names = names if self.bottom is self.field.flat_one else names | self.below().names()
        return self._names

    def single_name(self) -> str:
        """Return the name of a variable or generator; for anything else, an empty string."""
        if self.bottom is not self.field.flat_one or len(names := self._names or self.names()) != 1:
            return ""
        (name,) = names
        return name if self.top == self.field.flat_gens[name] else ""

    def involves(self, *names: str) -> bool:
        """Tell whether one of these variables occurs."""
        return not (self._names or self.names()).isdisjoint(names)

    def cleared(self) -> TowerElement:
        """Return the stored numerator. Over algebraic generators it may not be the least one."""
        return self if self.bottom is self.field.flat_one else (self._parts or self._split())[0]

    def degree(self, name: str) -> int:
        """Return the degree of the stored numerator in a variable; -1 for zero."""
        return (self._degrees or self._top_degrees()).get(name, 0) if self.top else -1

    def _top_degrees(self) -> dict[str, int]:
        if self._degrees is None:
            self._degrees = {name: k for name, k in zip(self.field.flat_gens, flat_degrees(self.top)) if k}
        return self._degrees

    def derivative(self, name: str) -> TowerElement:
        """Differentiate by a variable that the relations do not involve."""
        field = self.field
        if name not in self.names():
            return field.zero()
        variable = field.flat_gens[name]
        spend(_OVERHEAD + 2 * (product_work(self.top, self.bottom) // _PRODUCTS))
        top = self.top._derivative(variable)
        if self.bottom is field.flat_one or not (bottom := self.bottom._derivative(variable)):
            return field.quotient_of(top, self.bottom)
        return field.quotient_of(top * self.bottom - self.top * bottom, self.bottom**2)

    def terms(self, *names: str) -> dict[tuple[int, ...], Scalar]:
        """Return the coefficients of a polynomial in ``names``, in the field without them."""
        if self.below().involves(*names):
            raise ValueError(f"not a polynomial in {names}")
        field = without_variables(self.field, *names)
        if field is QQ:
            return rational_terms(self.top, names)
        ring = tower_of(field).ring
        bottom = move(self.bottom, ring)
        return {key: from_flat(field, top, bottom) for key, top in split(self.top, names, ring).items()}

    def rows(self, *names: str) -> dict[tuple[int, ...], TowerElement]:
        """Return the coefficients of the stored numerator by the exponents of some names, in the same field."""
        return {key: self.field.quotient_of(part) for key, part in split(self.top, names, self.field.ring).items()}

    def coefficient(self, name: str, exponent: int) -> TowerElement:
        """Return a coefficient of a polynomial in ``name``, in the same field."""
        field = self.field
        if self.degree(name) <= 0:
            return field.zero() if exponent else self
        return field.quotient_of(flat_coefficient(self.top, field.flat_gens[name], exponent), self.bottom)

    def leading_coefficient(self, name: str) -> TowerElement:
        """Return the leading coefficient of a polynomial in ``name``, in the same field."""
        return self.coefficient(name, self.degree(name))

    def polynomial(self, name: str) -> Polynomial:
        """Return a polynomial in ``name`` as a Sage polynomial over the field without it."""
        ring = polynomial_ring(without_variables(self.field, name), name)
        return ring({exponent: value for (exponent,), value in self.terms(name).items()})

    def fraction(self, name: str) -> tuple[Polynomial, Polynomial]:
        """Return coprime Sage polynomials in ``name``: the numerator and the monic denominator."""
        field = self.field
        if self.below().degree(name) == 0:
            top = self.polynomial(name)
            return top, top.parent().one()
        top, bottom = self.cleared().polynomial(name), field.quotient_of(self.bottom).polynomial(name)
        if field.relations and bottom.degree() > 0:
            common = top.gcd(bottom)
            top, bottom = top // common, bottom // common
        scale = ~bottom.leading_coefficient()
        return top * scale, bottom * scale

    def substitute(self, values: Mapping[str, Any]) -> TowerElement:
        """Substitute for several variables at once; the result lies in the field of all involved."""
        field = compositum(self.field, *map(parent, values.values()))
        if field.generators and self.involves(*field.generators) and self.below().involves(*values):
            # The stored denominator holds the conjugates of the true one, and those may vanish.
            top, bottom = lowest_terms(field(self), *values)
            if bottom.involves(*values) and (value := bottom._substitute(values, field)):
                return top._substitute(values, field) / value
        return self._substitute(values, field)

    def numerator_at(self, values: Mapping[str, TowerElement]) -> TowerElement:
        """Substitute into the numerator, and clear the denominators of the values; that takes no gcd."""
        field = compositum(self.field, *(value.field for value in values.values()))
        return field.quotient_of(self.cleared()._homogeneous_values(values, field)[0])

    def _substitute(self, values: Mapping[str, Any], field: Tower) -> TowerElement:
        if (name := self.single_name()) in values:
            return field(values[name])
        return field.divided(*self._homogeneous_values(values, field)) if self.involves(*values) else field(self)

    def _homogeneous_values(self, values: Mapping[str, Any], field: Tower) -> tuple[Flat, Flat]:
        names = [name for name in values if self.involves(name)]
        fractions = []
        for name in names:
            value = field(values[name])
            fractions.append((value.top, value.bottom, max(self.degree(name), self.below().degree(name))))
        top = field.reduced(flat_value(split(self.top, names, field.ring), fractions))
        if self.bottom is self.field.flat_one and all(bottom is field.flat_one for _, bottom, _ in fractions):
            return top, field.flat_one
        return top, field.reduced(flat_value(split(self.bottom, names, field.ring), fractions))

    def reparametrization(self, name: str) -> Callable[[TowerElement], TowerElement]:
        """Return the map that substitutes a Moebius function of a variable for it; that lies in the same field."""
        field, degree = self.field, max(self.degree(name), self.below().degree(name))
        parts, zero = [split(part, [name], field.ring) for part in (self.top, self.bottom)], field.ring.zero()
        rows = [[part.get((k,), zero) for part in parts] for k in range(degree, -1, -1)]

        def substitute(change: TowerElement) -> TowerElement:
            (top, bottom), power = rows[0], field.flat_one
            for upper, lower in rows[1:]:
                power *= change.bottom
                top, bottom = top * change.top + upper * power, bottom * change.top + lower * power
            if len(change.names()) == 1:
                return field.coprime_quotient(top, bottom)
            return field.divided(field.reduced(top), field.reduced(bottom))

        return substitute

    def reparametrized(self, name: str, change: TowerElement) -> TowerElement:
        """Apply :meth:`reparametrization` once."""
        return self.reparametrization(name)(change)

    def rename(self, renaming: dict[str, str], target: Tower | None = None) -> TowerElement:
        """Give variables that the relations do not involve other names; a ``target`` must have the same relations."""
        field = self.field
        if target is None:
            target = Tower(tuple(sorted({renaming.get(name, name) for name in field.variables})), field.relations)
        return target.quotient_of(move(self.top, target.ring, renaming), move(self.bottom, target.ring, renaming))


class Tower(UniqueRepresentation, SageField):
    """The field with these variables, sorted by name, and generators with these relations."""

    Element = TowerElement
    __getattribute__ = object.__getattribute__

    def __init__(self, variables: tuple[str, ...], relations: tuple[Relation, ...]) -> None:
        self.variables = variables
        self.relations = relations
        self.generators = tuple(generator(level) for level in range(len(relations)))
        # With the last generator first, the relations are a Groebner basis.
        self.ring = flat_ring(self.generators[::-1] + variables)
        self.flat_one = self.ring.one()
        self.flat_gens = dict(zip(self.ring.variable_names(), self.ring.gens()))
        self.moduli = [self._from_relation(relation) for relation in relations]
        self.relation_terms = sum(map(len, relations))
        SageField.__init__(self, QQ, category=Fields())
        self._zero, self._one = (TowerElement(self, top, self.flat_one) for top in (self.ring.zero(), self.flat_one))
        self._numbers, self._variables = {0: self._zero, 1: self._one}, dict[str, TowerElement]()

    def _from_relation(self, relation: Relation) -> Flat:
        names = self.ring.variable_names()
        return self.ring({tuple(dict(monomial).get(name, 0) for name in names): value for monomial, value in relation})

    def _repr_(self) -> str:
        text = f"Rational function field in {', '.join(self.variables)}" if self.variables else "Number field"
        return text + "".join(f" with {modulus} = 0" for modulus in self.moduli)

    def var(self, name: str) -> TowerElement:
        """Return the variable or generator of this name."""
        if (found := self._variables.get(name)) is None:
            top = self.flat_gens[name]
            found = self._variables[name] = self.quotient_of(top.reduce(self.moduli) if self.moduli else top)
        return found

    def characteristic(self) -> Any:
        return ZZ.zero()

    def is_finite(self) -> bool:
        return False

    def _an_element_(self) -> TowerElement:
        return self.quotient_of(sum(self.ring.gens()) if self.variables else self.ring(2))

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, (Tower, NumberFieldBase)):
            if not isinstance(other, Tower) and other is not QQ and other.variable_name() != generator(0):
                return False
            tower = tower_of(other)
            return (
                set(tower.variables) <= set(self.variables)
                and tower.relations == self.relations[: len(tower.relations)]
            )
        return bool(QQ.has_coerce_map_from(other))

    def __call__(self, value: Any = 0) -> TowerElement:
        # Going through the coercion model first searches for a map, which costs more than most conversions.
        return self.adopted(value) if type(value) is TowerElement else self._element_constructor_(value)

    def constant(self, value: Scalar) -> TowerElement:
        """Return a rational number."""
        if (found := self._numbers.get(value)) is None:
            found = TowerElement(self, self.flat_one._lmul_(Rational(value)), self.flat_one)
            found._names = frozenset()
            if len(self._numbers) < _FEW_NUMBERS:
                self._numbers[value] = found
        return found

    def adopted(self, value: TowerElement) -> TowerElement:
        """Return an element of another tower, which must lie in this one."""
        if (source := value.field) is self:
            return value
        names = value.names()
        if source.relations and source.relations != self.relations:
            depth = sum(a == b for a, b in zip(self.relations, source.relations))
            if value.involves(*source.generators[depth:]):
                raise ValueError(f"{value} does not lie in {self}")
        if not names:
            return self.constant(value.top.constant_coefficient())
        if not names <= self.flat_gens.keys():
            raise ValueError(f"{sorted(names - self.flat_gens.keys())} are not variables of the field")
        if name := value.single_name():
            return self.var(name)
        bottom = self.flat_one if value.bottom is source.flat_one else copied(value.bottom, self.ring)
        found = TowerElement(self, copied(value.top, self.ring), bottom)
        found._names, found._degrees, found._hash = names, value._degrees, value._hash
        return found

    def _element_constructor_(self, value: Any = 0) -> TowerElement:
        if isinstance(value, TowerElement):
            return self.adopted(value)
        if isinstance(value, _NUMBERS):
            return self.constant(value)
        if isinstance(value, SagePolynomial):
            return self.from_terms({(k,): a for k, a in value.dict().items()}, value.variable_name())
        if isinstance(parent(value), NumberFieldBase) and parent(value) is not QQ:
            top = flat_ring((generator(0),))({(k,): a for k, a in enumerate(value.list())})
            return self(tower_of(value.parent()).quotient_of(top))
        return self.constant(QQ(value))

    def _gcd_univariate_polynomial(self, f: Polynomial, g: Polynomial) -> Polynomial:
        if min(f.degree(), g.degree()) <= 1:
            return euclid(f, g)
        common = gcd(as_element(f), as_element(g), ROOT).terms(ROOT)
        return f.parent()({k: a for (k,), a in common.items()}).monic()

    def algebraic_degree(self) -> int:
        """Return the degree over the field of the variables."""
        degree = 1
        for name, modulus in zip(self.generators, self.moduli):
            degree *= int(modulus.degree(self.flat_gens[name]))
        return degree

    def number_field_ring(self) -> Any:
        """Return Singular's ring over the number field, if there is just one generator, and that a number."""
        if len(self.moduli) != 1 or len(used_names(self.moduli[0])) > 1 or not self.variables:
            return None
        return PolynomialRing(simplest_field((), self.relations), len(self.variables), self.variables)

    def zero(self) -> TowerElement:
        """Return 0."""
        return self._zero

    def one(self) -> TowerElement:
        """Return 1."""
        return self._one

    def from_terms(self, terms: Mapping[tuple[int, ...], Scalar], *names: str) -> TowerElement:
        """Invert :meth:`TowerElement.terms`."""
        if all(parent(value) is QQ for value in terms.values()):
            return self.quotient_of(from_rational_terms(terms, names, self.ring))
        values = {key: self(value) for key, value in terms.items()}
        top, bottom = self.ring.zero(), self.ring.one()
        for value in values.values():
            if not value.bottom.is_one():
                bottom *= value.bottom // bottom.gcd(value.bottom)
        for exponents, value in values.items():
            term = value.top if bottom.is_one() else value.top * (bottom // value.bottom)
            for name, exponent in zip(names, exponents):
                term *= self.flat_gens[name] ** exponent
            top += term
        return self.quotient_of(self.reduced(top), bottom)

    def reduced(self, top: Flat) -> Flat:
        """Reduce a flat polynomial by the relations."""
        if not self.moduli:
            return top
        spend(top.number_of_terms() * self.relation_terms // 4)
        return top.reduce(self.moduli)

    def quotient_of(self, top: Flat, bottom: Flat = None) -> TowerElement:
        """Return the element with a reduced numerator and a denominator free of generators."""
        if bottom is None or bottom is self.flat_one or not top:
            return TowerElement(self, top, self.flat_one)
        return self.coprime_quotient(*cancelled(top, bottom))

    def coprime_quotient(self, top: Flat, bottom: Flat) -> TowerElement:
        """Do the same for a pair that is known to have no common factor."""
        if not (lead := bottom.lc()).is_one():
            if bottom.is_constant():
                return TowerElement(self, top // bottom, self.flat_one)
            top, bottom = top._lmul_(lead := ~lead), bottom._lmul_(lead)
        return TowerElement(self, top, self.flat_one if bottom.is_constant() else bottom)

    def divided(self, top: Flat, bottom: Flat) -> TowerElement:
        """Return the quotient of any two reduced polynomials."""
        if not bottom:
            raise Pole("division by zero")
        if not self.moduli:
            return self.quotient_of(top, bottom)
        cofactor, norm = self.rationalized(bottom)
        return self.quotient_of(top if cofactor.is_one() else self.reduced(top * cofactor), norm)

    def rationalized(self, top: Flat) -> tuple[Flat, Flat]:
        """Return a cofactor of a nonzero flat polynomial, and their product, free of generators."""
        cofactor = self.ring.one()
        for level in reversed(range(len(self.moduli))):
            name, modulus = self.generators[level], self.moduli[level]
            root = self.flat_gens[name]
            if top.degree(root) == 0:
                continue
            if modulus.degree(root) == 2:
                odd = top // root
                step = top - odd * (root + modulus // root)
            else:
                step = self._inverse_up_to_scale(top, level)
            top, cofactor = self.reduced(top * step), self.reduced(cofactor * step)
        return cofactor, top

    def _inverse_up_to_scale(self, top: Flat, level: int) -> Flat:
        below = simplest_field(
            tuple(sorted((used_names(top).union(*map(used_names, self.moduli[: level + 1]))) & set(self.variables))),
            self.relations[:level],
        )
        (previous, remainder), name = (
            (self.over_level(f, level, below) for f in (self.moduli[level], top)),
            self.generators[level],
        )
        multiplier = remainder.inverse_mod(previous) if below is QQ else reconstruction(remainder, previous, 0)[1]
        return self.from_terms({(k,): a for k, a in multiplier.dict().items()}, name).top

    def over_level(self, top: Flat, level: int, below: Field) -> Polynomial:
        """Write a flat polynomial as a polynomial in one generator over the field below it."""
        name = self.generators[level]
        parts = split(top, [name], tower_of(below).ring)
        return polynomial_ring(below, "root_")({k: from_flat(below, part) for (k,), part in parts.items()})


def _unpickled(field: Tower, top: Flat, bottom: Flat) -> TowerElement:
    """The polynomials come back in Sage's own copy of the ring."""
    return field.coprime_quotient(copied(top, field.ring), copied(bottom, field.ring))


@lru_cache(maxsize=4096)
def tower_with(variables: tuple[str, ...], relations: tuple[Relation, ...] = ()) -> Tower:
    """Return a tower. Sage caches it weakly, and building it anew takes as long as a hundred products."""
    return Tower(variables, relations)


@lru_cache(maxsize=1024)
def variable(name: str) -> TowerElement:
    """Return a variable, in the tower of its companions."""
    return tower_with(companions(name)).var(name)


def number(value: Scalar) -> TowerElement:
    """Return an element of any of our fields, or an integer, as a tower element."""
    if isinstance(value, TowerElement):
        return value
    return tower_with(()).constant(value) if isinstance(value, int) else tower_of(parent(value))(value)


def as_element(f: Polynomial) -> TowerElement:
    """Return a Sage polynomial as a tower element in the variable ROOT."""
    return with_variables(f.base_ring(), ROOT).from_terms({(k,): a for k, a in f.dict().items()}, ROOT)


def as_relation(modulus: Flat) -> Relation:
    """Return a monic flat polynomial as plain data."""
    names = modulus.parent().variable_names()
    return tuple(
        sorted(
            (tuple(sorted((name, int(k)) for name, k in zip(names, exponents) if k)), value)
            for exponents, value in modulus.dict().items()
        )
    )


@lru_cache(maxsize=1024)
def simplest_field(variables: tuple[str, ...], relations: tuple[Relation, ...]) -> Field:
    """Return the tower as QQ or a Sage number field where it is one: their arithmetic is faster."""
    if variables or len(relations) > 1:
        return Tower(variables, relations)
    if not relations:
        return QQ
    modulus = QQ["x"]({(monomial[0][1] if monomial else 0): value for monomial, value in relations[0]})
    return NumberField(modulus, generator(0), check=False)


@lru_cache(maxsize=1024)
def polynomial_ring(field: Field, name: str) -> Any:
    """Return Sage's univariate ring. Sage caches it weakly, and building it anew takes a millisecond."""
    return PolynomialRing(field, name)


def tower_of(field: Any) -> Tower:
    """Return a field as a tower."""
    if isinstance(field, Tower):
        return field
    return _number_field_tower(field if isinstance(field, NumberFieldBase) else QQ)


@lru_cache(maxsize=1024)
def _number_field_tower(field: Field) -> Tower:
    if field is QQ:
        return Tower((), ())
    terms = {(k,): a for k, a in field.polynomial().monic().dict().items()}
    return Tower((), (as_relation(flat_ring((generator(0),))(terms)),))


def from_flat(field: Field, top: Flat, bottom: Flat = None) -> Scalar:
    """Return a quotient of polynomials in the ring of ``tower_of(field)``."""
    if isinstance(field, Tower):
        return field.quotient_of(top, bottom)
    if field is QQ:
        value = top.constant_coefficient()
    else:
        value = field(field.polynomial_ring()({exponents[0]: a for exponents, a in top.dict().items()}))
    return value if bottom is None else value / bottom.constant_coefficient()


def convert(value: Scalar, field: Field) -> Scalar:
    """Move a value to a larger field, or to a smaller one that holds it."""
    if parent(value) is field:
        return value
    value = tower_of(field)(value)
    return value if isinstance(field, Tower) else from_flat(field, value.top, value.bottom)


@lru_cache(maxsize=4096)
def with_variables(field: Field, *names: str) -> Tower:
    """Adjoin variables."""
    tower = tower_of(field)
    return tower_with(tuple(sorted({*tower.variables, *names})), tower.relations)


@lru_cache(maxsize=4096)
def without_variables(field: Field, *names: str) -> Field:
    """Drop variables that the relations do not involve."""
    tower = tower_of(field)
    return simplest_field(tuple(name for name in tower.variables if name not in names), tower.relations)


@lru_cache(maxsize=4096)
def compositum(*fields: Any) -> Tower:
    """Return the least tower over fields whose algebraic parts contain one another."""
    towers = [tower_of(field) for field in fields]
    relations = max((tower.relations for tower in towers), key=len)
    if any(tower.relations != relations[: len(tower.relations)] for tower in towers):
        raise ValueError("these algebraic extensions do not contain one another")
    return tower_with(tuple(sorted({name for tower in towers for name in tower.variables})), relations)
