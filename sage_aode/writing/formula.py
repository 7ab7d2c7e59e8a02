"""
The one way from an element of a differential field to a symbolic formula.

Each generator is written as the principal branch of its function. The rewritings here are identities for those:
merging exponentials and the powers of one base, and the addition theorems. The :mod:`gate` checks the result.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from math import lcm, prod

from sage.all import QQ

from ..algebra.decomposition import degree_of, moebius_inverse
from ..algebra.names import W, X, Y, is_arbitrary
from ..algebra.size import size
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Expression, Scalar
from ..functions import (
    BRACKET,
    EXP,
    LOG,
    TAN,
    Algebraic,
    Bessel,
    Factors,
    Radical,
    Tangent,
    factorization,
)
from ..functions.field import Arguments, DifferentialField, Generator
from ..functions.polynomial_roots import coefficients
from ..functions.rewriting import harmonics
from ..functions.written_roots import minimal_polynomial
from ..runtime.cache import cache
from .embedding import algebraic_expression, fresh_names, symbol
from .held_integral import BOUND_LETTERS, bound_symbol, held_integral
from .layout import Layout, called, leaf, multiplied, power, raised, smallest, summed
from .rational_function import RationalWriter
from .special import FUNCTIONS
from .symbols import unknown_function

# Other forms of a quotient with radicals, or with tangents, are tried up to this many terms.
_REWRITTEN_TERMS = 60
_TRIGONOMETRIC_TERMS = 400
# Beyond this many terms, a quotient with tangents below is written by the functions above it.
_SHORT_TERMS = 12
# An algebraic number without radicals prints as a letter, and a line that explains it.
_OPAQUE_SIZE = 8


class FormulaWriter(RationalWriter):
    """Writes the elements of a field. ``symbols`` has the variables; a name that is not in it is a parameter."""

    def __init__(self, field: DifferentialField, symbols: Mapping[str, Expression], taken: Collection[str]) -> None:
        super().__init__(self._image)
        self.field, self.symbols, self.taken = field, dict(symbols), set(taken)
        # The roots without a formula, each as its symbol and the polynomial that vanishes.
        self.roots: dict[str, tuple[Expression, Layout | None]] = {}
        # Sines and cosines that stand for tangents; and for each, and for each radical, the power that is rational.
        self.waves: dict[str, Layout] = {}
        self.powers: dict[str, tuple[TowerElement, int]] = {}
        self.tangents: dict[tuple[str, str], Layout] = {}
        self.best, self._base, self._monomial = cache(self._best), cache(self._as_power), cache(self._merged)

    def __call__(self, f: TowerElement) -> Expression:
        return self.best(f).expression()

    def _best(self, f: TowerElement) -> Layout:
        """Write an element, with its radicals above or below as is shorter."""
        field, f = self.field, self.field.reduced(f)
        if f.names().isdisjoint(field.generators):
            return self.layout(f)
        forms, radicals = [f], [name for name in f.names() if isinstance(field.kind(name), Radical)]
        may_be_square = len(radicals) == 1 and f.top.number_of_terms() == 3
        if radicals and (f.bottom.number_of_terms() > 1 or may_be_square) and f.length() <= _REWRITTEN_TERMS:
            for name in field.by_age(radicals):
                u = field.argument(name)
                for other in sorted(u.names() & f.names())[-1:]:
                    if degree_of(u, other) == 1 and field.degree(name) * degree_of(f, other) <= _REWRITTEN_TERMS:
                        forms.append(
                            f.substitute({other: moebius_inverse(u, other, variable(name) ** field.degree(name))})
                        )
            if prod(map(field.degree, radicals)) <= 4:
                forms += [field.canonical(f), 1 / field.canonical(1 / f)]
            least = min(map(size, forms))
            forms = [form for form in dict.fromkeys(forms) if form == f or size(form) <= 1.3 * least + 10]
            forms = forms[::-1] if may_be_square else forms
        if lower := self._lower_orders(f):
            forms += [form for form in [field.reduced(f.substitute(lower))] if form.length() <= f.length()]
        return smallest(map(self.layout, forms))

    def _lower_orders(self, f: TowerElement) -> dict[str, TowerElement]:
        """Write each Bessel function by the two of lower order, if the first of those occurs."""
        field, found = self.field, {}
        for name in f.names():
            if isinstance(kind := field.kind(name), Bessel):
                z, order = field.generators[name].arguments
                if (middle := field.find(Generator(kind, (z, order - 1)))) is not None and f.involves(middle):
                    self.waves["below" + name] = called(FUNCTIONS[kind.name], self.best(order - 2), self.best(z))
                    a, b = kind.recurrence(z, order)
                    found[name] = a * variable("below" + name) + field.reduced(b * variable(middle))
        return found

    def is_function(self, name: str) -> bool:
        return name in self.waves or (name in self.field.generators and (name[0] == "g" or not self.field.degree(name)))

    def is_plain(self, f: TowerElement) -> bool:
        return not any(isinstance(self.field.kind(name), Tangent) for name in f.names()) and super().is_plain(f)

    def may_merge(self, f: TowerElement) -> bool:
        exponentials = sum(self.field.kind(name) == EXP for name in f.names())
        return exponentials > 1 or self.keeps_factors(f) or not self.is_plain(f)

    def keeps_factors(self, f: TowerElement) -> bool:
        return any(name in self.powers or self._base(name) is not None for name in f.names())

    def _fresh(self, letters: str) -> str:
        name = next(fresh_names(self.taken, letters))
        self.taken.add(name)
        return name

    def _image(self, name: str) -> Layout:
        if name in self.waves:
            return self.waves[name]
        if name not in self.field.generators:
            return leaf(self.symbols[name] if name in self.symbols else symbol(name))
        kind, arguments = self.field.generators[name]
        if self._base(name) is not None or kind == EXP:
            return self.monomial(QQ.one(), [(name, 1)])
        if isinstance(kind, Algebraic):
            return self._root(name, kind)
        if kind.bound:
            return self._integrals(kind.bound, arguments)
        first, *rest = map(self.best, arguments)
        if kind == BRACKET:
            return first
        if kind == LOG:
            first = self._in_one_piece(arguments[0])
        if kind.is_written_odd and first.head == "product" and first.value < 0:
            return multiplied(-QQ.one(), [called(kind.symbolic, multiplied(-QQ.one(), [first]))])
        return called(kind.symbolic, *kind.operands([first, *rest]))

    def _in_one_piece(self, u: TowerElement) -> Layout:
        """Under a logarithm or a root, a quotient reads better than a sum that is a little shorter."""
        layout = self.best(u)
        if layout.head != "sum" or any(isinstance(self.field.kind(g), Tangent) for g in u.names()):
            return layout
        return whole if (whole := self.quotient(u)).size <= layout.size + 4 else layout

    def _root(self, name: str, kind: Algebraic) -> Layout:
        if kind.value is not None:
            return Layout(_OPAQUE_SIZE, "leaf", algebraic_expression(kind.value, minimal_polynomial(self.field, name)))
        variables = [v for v in (W, Y, X) if self.field.depends(name, v)]
        root = (
            unknown_function(self._fresh("pq"))(self.symbols[variables[0]]) if variables else symbol(self._fresh("r"))
        )
        self.roots[name] = root, None
        return leaf(root)

    def relations(self) -> list[tuple[Expression, Expression]]:
        """Return the roots without a formula that have been written, each with its polynomial."""
        found: dict[str, tuple[Expression, Expression]] = {}
        while waiting := [name for name in self.roots if name not in found]:
            for name in waiting:
                root, polynomial = self.roots[name]
                found[name] = root, (polynomial or self.polynomial(self.field.modulus(name).cleared())).expression()
        return list(found.values())

    def _integrals(self, bound: tuple[str, ...], arguments: Arguments) -> Layout:
        """Write the integral along each bound variable in turn."""
        ends, integrands, starts = (arguments[k * len(bound) : (k + 1) * len(bound)] for k in range(3))
        dummy, terms = bound_symbol(next(fresh_names(self.taken, BOUND_LETTERS))), []
        for index, name in enumerate(bound):
            symbols = {**self.symbols, **{b: self(end) for b, end in zip(bound[:index], ends)}, name: dummy}
            inner = FormulaWriter(self.field, symbols, {*self.taken, str(dummy)})
            inner.roots = self.roots
            inner.image = cache(
                lambda n: inner._image(n) if n in inner.waves or self.field.depends(n, *bound) else self.image(n)
            )
            integrand = self.field.substitute(
                integrands[index], dict(zip(bound[index + 1 :], starts[index + 1 :])), True
            )
            if integrand:
                body = inner.best(integrand)
                # The factor of a function of tangents shows only when it is written.
                unit = body.value if body.head == "product" else QQ.one()
                limits = self.best(starts[index]), self.best(ends[index])
                terms.append(multiplied(unit, [called(held_integral, multiplied(~unit, [body]), leaf(dummy), *limits)]))
            for root in [n for n in self.roots if self.field.depends(n, *bound) and self.roots[n][1] is None]:
                self.roots[root] = self.roots[root][0], inner.polynomial(self.field.modulus(root).cleared())
        return summed(terms)

    def _as_power(self, name: str) -> tuple[TowerElement, TowerElement] | None:
        """Return the base and the exponent of a generator that is a power."""
        field = self.field
        if isinstance(kind := field.kind(name), Radical):
            return field.argument(name), number(QQ((1, kind.order)))
        if kind == EXP:
            u = field.argument(name)
            logs = [
                g
                for g in field.by_age(u.names())
                if field.kind(g) == LOG and u.degree(g) == 1 and not u.coefficient(g, 0)
            ]
            if logs and not u.below().involves(logs[-1]):
                return field.argument(logs[-1]), u / variable(logs[-1])
        return None

    def monomial(self, unit: Scalar, powers: list[tuple[str, int]]) -> Layout:
        for name, _ in powers:
            if name in self.powers or self._base(name) is not None:
                return multiplied(unit, [self._monomial(tuple(powers))])
        exponentials = tuple([pair for pair in powers if self.field.kind(pair[0]) == EXP])
        layouts = [power(self.image(pair[0]), pair[1]) for pair in powers if pair not in exponentials]
        return multiplied(unit, [self._monomial(exponentials), *layouts] if exponentials else layouts)

    def _merges(self, name: str) -> bool:
        return name in self.powers or isinstance(self.field.kind(name), (Radical, type(EXP)))

    def _merged(self, powers: tuple[tuple[str, int], ...]) -> Layout:
        return self.product(QQ.one(), [(variable(name), k) for name, k in powers])

    def product(self, unit: Scalar, parts: Factors) -> Layout:
        """Merge the exponentials, the powers of one base, the roots of numbers, and sines with cosines."""
        if not any(self._merges(p.single_name()) for p, _ in parts):
            return super().product(unit, parts)
        exponent, left = number(0), dict(parts)
        bases: dict[TowerElement, TowerElement] = {}
        for p, k in parts:
            if (found := self._base(name := p.single_name())) is not None:
                bases[found[0]] = bases.get(found[0], number(0)) + found[1] * left.pop(p)
            elif self.field.kind(name) == EXP:
                exponent += self.field.argument(name) * left.pop(p)
            elif name in self.powers:
                unit, j = self._absorbed(unit, left, self.powers[name][0])
                left[p] = k + j * self.powers[name][1]
        layouts = (
            [called(FUNCTIONS["exp"], self.best(exponent))._replace(size=self.best(exponent).size + 4)]
            if exponent
            else []
        )
        numbers = {
            base: r for base, e in bases.items() if (base.rational() or 0) > 0 and (r := e.rational()) is not None
        }
        if len(numbers) > 1 and (n := lcm(*(int(k.denominator()) for k in numbers.values()))) <= 3:
            radicand = prod((base ** int(n * (k - k.floor())) for base, k in numbers.items()), start=number(1))
            unit *= prod(QQ(base) ** k.floor() for base, k in numbers.items())
            bases = {radicand: number(QQ((1, n))), **{base: k for base, k in bases.items() if base not in numbers}}
        for base, e in bases.items():
            unit, j = self._absorbed(unit, left, base) if base.names() else (unit, 0)
            written = self._in_one_piece(base) if base.bottom.number_of_terms() > 1 else self.best(base)
            layouts.append(raised(written, self.best(e + j)))
        for pair, tangent in self.tangents.items():
            sine, cosine = (left.get(variable(name), 0) for name in pair)
            if sine and sine == -cosine:
                layouts.append(power(tangent, sine))
                left.update(dict.fromkeys(map(variable, pair), 0))
        for p, k in left.items():
            if k:
                layouts.append(power(self.polynomial(p), k))
        return multiplied(unit, layouts)

    def _absorbed(self, unit: Scalar, left: dict[TowerElement, int], base: TowerElement) -> tuple[Scalar, int]:
        """Take out of some factors the power of a base that leaves least; return the new unit, and its exponent."""
        scale, parts = factorization(base)
        if any(self._base(p.single_name()) is not None or self.field.kind(p.single_name()) == EXP for p, _ in parts):
            return unit, 0
        choices = dict.fromkeys([0, *(int(left.get(p, 0) / k) for p, k in parts)])
        j = min(choices, key=lambda j: sum(size(p) for p, k in parts if left.get(p, 0) != j * k))
        left.update({p: left.get(p, 0) - j * k for p, k in parts if j})
        return unit / scale**j, j

    def candidates(self, f: TowerElement) -> Iterator[Layout]:
        field, bottom = self.field, f.below()
        if bottom.names().isdisjoint(field.generators) and self.is_plain(f):
            yield from super().candidates(f)
            return
        brackets = [g for g in sorted(f.names()) if field.kind(g) == BRACKET and not bottom.involves(g)]
        if (
            brackets
            and sum(field.kind(g) == TAN for g in bottom.names()) > 1
            and (parts := [*self.collected(f, brackets)])
        ):
            # Each term has its own angle, and together they would multiply the forms to try.
            yield from parts
            return
        for name in field.by_age(g for g in bottom.names() if field.kind(g) == TAN)[::-1]:
            # Such a denominator comes from a sine; trying the tangent too would double the work for each angle.
            if f.length() <= _TRIGONOMETRIC_TERMS and (bottom / (1 + variable(name) ** 2)).bottom.is_one():
                yield from self._with_waves(f, name, 1, field.argument(name))
                return
        if f.length() > _SHORT_TERMS and any(field.kind(g) == TAN and bottom.degree(g) > 2 for g in bottom.names()):
            # The coefficients of the other functions have short forms, and the whole has none.
            others = [g for g in sorted(f.names() - bottom.names()) if self.is_function(g) or is_arbitrary(g)]
            if others and (layouts := list(self.collected(f, others))):
                yield from layouts
                return
        yield from super().candidates(f)
        if f.length() > _REWRITTEN_TERMS:
            return
        for name in field.by_age(f.names() & field.generators.keys())[::-1]:
            if isinstance(kind := field.kind(name), Tangent):
                if degree_of(f, name) > 1 or f.below().involves(name):
                    yield from self._with_waves(f, name, kind.sign, field.argument(name))
                    return
            elif kind == EXP and f.below().involves(name) and f.degree(name) > 0 and self._base(name) is None:
                e = variable(name)
                above, below = (min(rows)[0] + max(rows)[0] for rows in (f.rows(name), bottom.rows(name)))
                if above == below and f.substitute({name: 1 / e}) in (f, -f):
                    t = variable("half" + name)
                    self.waves["half" + name] = called(FUNCTIONS["tanh"], self.best(field.argument(name) / 2))
                    f = f.substitute({name: (1 + t) / (1 - t)})
                    yield self.layout(f)
                    yield from self._with_waves(f, "half" + name, -1, field.argument(name) / 2)
                    return

    def _wave(self, name: str, sign: int, angle: TowerElement, k: int) -> tuple[TowerElement, TowerElement]:
        """Return variables for the sine and the cosine of a multiple of the angle of a tangent."""
        names = f"sin{k}{name}", f"cos{k}{name}"
        sine, cosine = map(variable, names)
        if names not in self.tangents:
            functions = [FUNCTIONS[stem + "h" * (sign < 0)] for stem in ("sin", "cos", "tan")]
            *pair, self.tangents[names] = (called(function, self.best(k * angle)) for function in functions)
            self.waves.update(zip(names, pair))
            self.powers.update(zip(names, ((sign * (1 - cosine**2), 2), (1 - sign * sine**2, 2))))
        return sine, cosine

    def _powers_of_waves(self, f: TowerElement, name: str, norm: TowerElement) -> Iterator[Layout]:
        """Keep a power of a sum of sines and cosines, which would not show once it is multiplied out."""
        for p, k in factorization(f)[1]:
            if abs(k) > 1 and p.degree(name) % 2 == 0 < p.degree(name) and len(p.names()) > 1:
                wave = p / norm ** (p.degree(name) // 2)
                if (rest := f / wave**k).length() < f.length():
                    other = self.layout(rest)
                    unit, parts = (other.value, []) if other.head == "number" else (QQ.one(), [other])
                    yield multiplied(unit, [*parts, power(self.layout(wave), k)])
                return

    def _with_waves(self, f: TowerElement, name: str, sign: int, angle: TowerElement) -> Iterator[Layout]:
        """Write a function of a tangent by the sines and cosines of its angle, of twice that, or of all multiples."""
        t, degree = variable(name), degree_of(f, name)
        norm = 1 + sign * t**2
        if degree > 2 and f.length() <= _REWRITTEN_TERMS:
            yield from self._powers_of_waves(f, name, norm)
        if (waves := harmonics(f, name, sign)) is not None:
            pairs = [
                (a * self._wave(name, sign, angle, 2 * k)[1] + b * self._wave(name, sign, angle, 2 * k)[0])
                for k, (a, b) in enumerate(waves)
                if k and (a or b)
            ]
            yield self.layout(sum(pairs, waves[0][0]))
            if degree <= 2:
                return
        sine, cosine = self._wave(name, sign, angle, 2)
        for extra in [number(1)] if degree % 2 == 0 else [1 + t, 1 - t]:
            top, bottom = (
                _on_circle(part * extra, name, sign, (degree + 1) // 2, sine, cosine)
                for part in (f.cleared(), f.below())
            )
            yield self.layout(top / bottom)
            if max(part.degree(cosine.single_name()) for part in (top, bottom)) > 1:
                top, bottom = (_with_square(part, cosine.single_name(), 1 - sign * sine**2) for part in (top, bottom))
                yield self.layout(top / bottom)
        order = (f.cleared() / norm).bottom.is_one() - (f.below() / norm).bottom.is_one()
        if order:
            sine, cosine = self._wave(name, sign, angle, 1)
            one, value = cosine**2 + sign * sine**2, f.substitute({name: sine / cosine})
            while (
                shorter := value / one**order
            ).top.degree() + shorter.bottom.degree() < value.top.degree() + value.bottom.degree():
                value = shorter
            yield self.layout(value)


def _on_circle(
    p: TowerElement, name: str, sign: int, order: int, sine: TowerElement, cosine: TowerElement
) -> TowerElement:
    """
    Return a polynomial in a tangent over (1 + sign t^2)^order, times 2^order, in the functions of twice its angle.
    """
    terms = (
        a * sine ** (k % 2) * (sign * (1 - cosine)) ** (k // 2) * (1 + cosine) ** (order - (k + 1) // 2)
        for k, a in enumerate(coefficients(p, name))
        if a
    )
    return sum(terms, number(0))


def _with_square(p: TowerElement, name: str, square: TowerElement) -> TowerElement:
    return sum(
        (a * square ** (k // 2) * variable(name) ** (k % 2) for k, a in enumerate(coefficients(p, name))), number(0)
    )
