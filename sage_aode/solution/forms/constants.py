"""
Choosing the arbitrary constants so that a formula is short.

A constant is replaced by a function of itself and of the other constants: it absorbs what it is multiplied by or added
to, and an exponential or a root of it. Every choice gives the same family, but for single members, which are reported.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from copy import copy
from functools import partial
from itertools import combinations
from math import gcd, inf

from ...algebra.decomposition import degree_of
from ...algebra.names import NEW, PI, is_constant
from ...algebra.size import size
from ...algebra.tower import TowerElement, compositum, number, variable
from ...functions import EXP, TAN, TANH, Radical, Tangent, factorization, real_root
from ...functions.field import DifferentialField, Substitution
from ...functions.isolation import Isolation
from ...functions.polynomial_roots import vanishes
from ...functions.values import Point, agree, is_finite
from ...geometry.scale import best_scale, forms_of
from ...runtime.errors import Pole
from ...writing.constant_factor import has_tangent, without_constant_factor
from .shapes import level_constant

Values = list[TowerElement]

_ROUNDS = 4
_MAX_SHIFTS = 5
_MAX_ANCHORS = 4
# A gain in the estimated size beyond which the written one need not be compared.
_CLEAR_GAIN = 8
# Larger formulas are left as they are.
_MAX_SIZE = 3000


class Shortening:
    """Some branches of a family, and the branches of the members that the changes of its constants have lost."""

    def __init__(
        self, field: DifferentialField, values: Sequence[TowerElement], measure: Callable[[TowerElement], float]
    ) -> None:
        self.field, self.values, self.measure = field, list(values), measure
        self.lost: Values = []

    def shorten(self, constants: Sequence[str], may_lose: bool = True) -> None:
        """Make the changes that shorten the first branch; those that lose a member only if they may."""
        if self.field.size(self.values[0]) > _MAX_SIZE:
            return
        moves = [partial(move, c) for c in constants[::-1] for move in (self._functions, self._shift, self._scale)]
        # The moves go round until none has gained since its last turn; a scale does not gain twice in a row.
        waiting = len(moves)
        for move in moves * _ROUNDS:
            if not waiting:
                break
            waiting = len(moves) - (move.func == self._scale) if move() else waiting - 1
        for c in constants[::-1] if may_lose else ():
            self.absorb(c)
        for c in constants:
            if may_lose:
                self._inversion(c)
                self._hyperbolic(c)
            self._rotation(c)

    def _slots(self, c: str) -> Values:
        """Return the elements in which a constant occurs itself: the formula, and arguments of generators."""
        field, first = self.field, self.values[0]
        inner = [
            a
            for name in field.by_age(field.names(first) & field.generators.keys())
            for a in field.generators[name].arguments
        ]
        return [f for f in (first, *inner) if f.involves(c)]

    def _choose(self, changes: Iterable[Substitution], measure: Callable[[TowerElement], float]) -> bool:
        """Make the best change, if it is a gain."""
        best, first, least = None, self.values[0], inf
        for change in changes:
            least = least if least < inf else measure(first) - 0.01
            with suppress(Pole):
                if (found := measure(changed := change(self.values[0]))) < least:
                    best, first, least = change, changed, found
        if best is not None:
            self.values = [self.field.reduced(first), *map(best, self.values[1:])]
        return best is not None

    def _choose_by_estimate(self, c: str, values: Values) -> bool:
        """Put the best of some values for a constant, if that is a gain. The others bring in no generators."""
        field, first = self.field, self.values[0]
        sizes = [field.size(first, {c: value}) for value in values]
        if not sizes or min(sizes) >= field.size(first) - 0.01:
            return False
        self.values = list(map(Substitution(field, {c: values[sizes.index(min(sizes))]}, True), self.values))
        return True

    def _functions(self, c: str) -> bool:
        """Take a function of the constant for the constant."""
        field, new = self.field, variable(NEW)
        names = [n for n in field.by_age(field.names(self.values[0])) if n[0] == "h" and n != c and field.depends(n, c)]
        renamed = (
            field.substitute(found[0], {NEW: value}, True)
            for name in names
            if name in field.generators and (found := Isolation(field, c)(variable(name) - new))
            for value in self._values_for(name, c)
        )
        parts = [part for slot in self._slots(c) for part in (slot.cleared(), slot.below()) if part.involves(c)]
        step = gcd(*[part.degree(c) for part in parts])
        step = gcd(*(k for part in parts for (k,) in part.rows(c))) if step > 1 else step
        powers = [field.adjoin(Radical(step), variable(c))] if step > 1 else []
        return self._choose(
            (Substitution(field, {c: value}, value in powers) for value in (*powers, *renamed)), field.size
        )

    def _values_for(self, name: str, c: str) -> Values:
        """Return what a function of the constant may become: the constant, or for an exponential also its inverse."""
        field, first, values = self.field, self.values[0], [variable(c), 1 / variable(c)]
        if field.kind(name) != EXP:
            return values[:1]
        if any(field.degree(g) and field.depends(g, name) for g in field.names(first)):
            return values  # what comes out of a root does not show beforehand
        return [min(values, key=lambda value: field.size(first, {name: value}))]

    def _shift(self, c: str) -> bool:
        field, k = self.field, variable(c)
        shifts: dict[TowerElement, None] = {}
        for slot in self._slots(c):
            for row in forms_of(slot, c, _moving(slot)):
                degree = max(row)
                if degree and degree - 1 in row:
                    shifts[slot.field.quotient_of(row[degree - 1], row[degree]) / degree] = None
        usable = [k - a for a in sorted((a for a in shifts if not field.involves(a, c)), key=size)[:_MAX_SHIFTS]]
        # In tangents, cos(x) + 1 has fewer terms than cos(x).
        if usable and has_tangent(field, self.values[0]):
            return self._choose((Substitution(field, {c: value}, True) for value in usable), self.measure)
        return self._choose_by_estimate(c, usable)

    def _scale(self, c: str) -> bool:
        field, k = self.field, variable(c)
        if not (slots := self._slots(c)):
            return False
        if slots == self.values[:1] and level_constant(field, slots[0], [c]):
            # A constant that is only added takes the factor 1, whatever the estimate says.
            if (weight := slots[0].derivative(c)) != 1:
                self.values = list(map(Substitution(field, {c: k / weight}, True), self.values))
            return False
        tower = compositum(*(slot.field for slot in slots))
        fixed = [name for name in tower.variables if name != c and (not is_constant(name) or field.depends(name, c))]
        scale, _ = best_scale([tower(slot) for slot in slots], c, fixed)
        return self._choose_by_estimate(c, [scale * k] * (scale != 1))

    def absorb(self, c: str) -> None:
        """Let the constant absorb the number that is added to it in print, and the factor beside it."""
        field, slots = self.field, self._slots(c)
        parts = [p for slot in slots for p in (slot, *(q for q, _ in factorization(slot)[1]))] if len(slots) < 3 else []
        lines = [p for p in parts if p.degree(c) == 1 and not p.below().involves(c)]
        weights = dict.fromkeys(p.derivative(c) for p in lines)
        shifts = [number(p.top.constant_coefficient()) / p.derivative(c) for p in lines if p.bottom.is_one()]
        self._choose((Substitution(field, {c: variable(c) - a}, True) for a in shifts if a.rational()), self.measure)
        scales = dict.fromkeys(without_constant_factor(field, weight) / weight for weight in weights)
        usable = [a for a in scales if a not in (1, -1) and not field.involves(a, c)]
        usable += [number(-1)] * any(has_tangent(field, weight) for weight in weights)
        self._choose((Substitution(field, {c: a * variable(c)}, True) for a in usable), self.measure)

    def _inversion(self, c: str) -> None:
        field, slots = self.field, self._slots(c)
        if not any(slot.below().involves(c) for slot in slots):
            return
        if len(slots) == 1 and _is_best_upright(field, slots[0], c):
            return
        other = Shortening(field, list(map(Substitution(field, {c: 1 / variable(c)}, True), self.values)), self.measure)
        other._shift(c)
        other._scale(c)
        if has_tangent(field, other.values[0]):
            other.absorb(c)
        gain = field.size(self.values[0]) - field.size(other.values[0])
        if gain > _CLEAR_GAIN or (gain > -3 and self.measure(other.values[0]) < self.measure(self.values[0]) - 0.01):
            self._note_lost(c, number(0))
            self.values = other.values
            self._functions(c)

    def _note_lost(self, c: str, value: TowerElement | None) -> None:
        """Keep the member at a value of the constant; None is infinity."""
        for f in self.values:
            with suppress(Pole):
                f = f if value is not None else self.field.substitute(f, {c: 1 / variable(c)})
                self.lost.append(self.field.substitute(f, {c: value or number(0)}))

    def _anchors(self, f: TowerElement, name: str, fixed: Sequence[str]) -> Values:
        """Return constant values of a variable at which a function is zero or infinite, or turns."""
        found: Values = []
        for slot in [
            f,
            *(a for g in self.field.kernels(f, name) if g != name for a in self.field.generators[g].arguments),
        ]:
            if slot.involves(name) and degree_of(slot, name) <= 8:
                for p, _ in factorization(slot)[1] + factorization(slot.derivative(name))[1]:
                    if (
                        p.involves(name)
                        and not p.involves(*fixed)
                        and (p.degree(name) == 1 or (p.degree(name) == 2 and not p.coefficient(name, 1)))
                    ):
                        ratio = -p.coefficient(name, 0) / p.leading_coefficient(name)
                        found.append(ratio if p.degree(name) == 1 else real_root(self.field, ratio)[0])
        return list(dict.fromkeys(a for a in found if a))[:_MAX_ANCHORS]

    def _hyperbolic(self, c: str) -> None:
        """Write a function of c exp(2 u) by the hyperbolic functions of u + c."""
        field, first, k = self.field, self.values[0], variable(c)
        exponentials = [
            g for g in field.functions(first) if field.kind(g) == EXP and not field.functions(field.argument(g))
        ]
        if len(exponentials) != 1 or not any(slot.below().involves(c, exponentials[0]) for slot in self._slots(c)):
            return
        (name,) = exponentials
        for m in (1, -1, 2, -2):
            apart = Substitution(field, {c: k / variable(name) ** m}, True)
            if not field.involves(f := apart(first), name):
                angle = abs(m) * field.argument(name) / 2
                t = field.adjoin(TANH, angle + k) * (1 if m > 0 else -1)
                anchors = [a * sign for a in self._anchors(f, c, _moving(f)) for sign in (1, -1)]
                before = copy(self)
                values = [a * (1 + t) / (1 - t) for a in dict.fromkeys(anchors)]
                # Writing hyperbolic functions in all their ways takes long.
                sizes = [field.size(f, {c: value}) for value in values]
                changes = (
                    Substitution(field, {c: value / variable(name) ** m}, True)
                    for value, estimate in zip(values, sizes)
                    if estimate <= min(sizes) + 1
                )
                if self._choose(changes, self.measure):
                    before._note_lost(c, number(0))
                    before._note_lost(c, None)
                return

    def _rotation(self, c: str) -> None:
        """Add a constant angle to a tangent that holds the constant, and give that the factor 1 as printed."""
        field = self.field
        slots = self._slots(c)
        for name in field.functions(self.values[0]) if len(slots) == 1 else ():
            if (
                isinstance(field.kind(name), Tangent)
                and field.argument(name) == slots[0]
                and field.is_constant(weight := slots[0].derivative(c))
            ):
                t, f = variable(name), self.values[0]
                # A tangent that occurs once, above, is written as itself and cannot be shorter.
                is_plain = f.degree(name) == 1 and not f.below().involves(name) and len(field.kernels(f, name)) == 1
                if field.kind(name) == TAN and not is_plain:
                    anchors = self._anchors(f, name, [n for n in _moving(f) if n != name])
                    turns = [*((t + a) / (1 - a * t) for a in anchors), -1 / t]
                    self._choose((Substitution(field, {name: value}, True) for value in turns), self.measure)
                scales = (variable(c) / weight / n for n in ((1,) if is_plain else (1, 2, 4)) if weight * n != 1)
                self._choose((Substitution(field, {c: value}, True) for value in scales), self.measure)


def by_exponentials(field: DifferentialField, f: TowerElement) -> TowerElement:
    """Write the hyperbolic functions by exponentials."""
    return Substitution(field, {}, renewed={g for g in field.generators if field.kind(g) == TANH})(f)


def _is_best_upright(field: DifferentialField, f: TowerElement, c: str) -> bool:
    """Tell whether the inverse of a constant would be in more terms than the constant, however f is written."""
    k = f.field.flat_gens[c]
    above, below = ((part // k).number_of_terms() for part in (f.top, f.bottom))
    if above + below == 1 and (above or f.bottom.number_of_terms() > 1):
        return True
    # A constant that is only added to a function below would come to multiply it; an exponential would move instead.
    sums = [p for p, _ in factorization(f.below())[1] if p.involves(c)] if f.cleared().coefficient(c, 0) else []
    if len(sums) != 1 or any(field.kind(name) == EXP for name in sums[0].names()):
        return False
    return sums[0].length() > 2 and sums[0].derivative(c).rational() is not None


def _moving(f: TowerElement) -> list[str]:
    return sorted(name for name in f.names() if not is_constant(name))


def is_same_family(
    field: DifferentialField, first: TowerElement, second: TowerElement, constants: Sequence[str]
) -> bool:
    """Try to show that two formulas differ only by a change of the sign of constants, an inversion or a half turn."""
    if first == second:
        return True
    pi, turns = variable(PI), any(isinstance(field.kind(g), Tangent) for g in field.functions(first))
    moves = [{c: -variable(c) for c in chosen} for k in (1, 2) for chosen in combinations(constants, k)]
    for c in constants:
        moves += [{c: 1 / variable(c)}, *({c: pi + sign * variable(c)} for sign in (1, -1) if turns)]
    base = Point(field, tilted=True)
    if not is_finite(value := base(second)):
        return False
    for move in moves:
        if agree(base.moved({c: base(a) for c, a in move.items()}, first)(first), value):
            with suppress(Pole):
                if vanishes(field, by_exponentials(field, field.substitute(first, move) - second)):
                    return True
    return False
