"""How a verified answer is stated: the two sides of its equations, its terms, and its conditions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import combinations
from math import prod

from sage.all import QQ
from sage.symbolic.operators import mul_vararg

from ...algebra.flat import flat_gcd, flat_terms, product_work, split
from ...algebra.names import X, Y, jet, jets
from ...algebra.size import size
from ...algebra.tower import TowerElement, number, variable
from ...algebra.types import Expression
from ...functions import EXP, LOG, Radical, factorization
from ...functions.field import DifferentialField
from ...functions.rewriting import mean
from ...runtime.budget import spend
from ...writing.constant_factor import has_tangent
from ...writing.formula import FormulaWriter
from ...writing.layout import Layout, multiplied, smallest, summed
from ..answer import Answer
from ..checks.substitution import Condition
from .constants import by_exponentials
from .shapes import level_constant

# In a longer basis, even members with different exponentials share their common factor.
_LONG_BASIS = 90


def equation_sides(field: DifferentialField, f: TowerElement, answer: Answer) -> tuple[TowerElement, TowerElement]:
    """Put y, its highest derivative or x on the left, or else the constant on the right."""
    for name in (jet(max(field.order(f), 0)), *[X] * bool(answer.auxiliaries)):
        if (
            field.kernels(f, name) == [name]
            and f.derivative(name) in (1, -1)
            and (name != X or not field.involves(f, Y))
        ):
            return variable(name), variable(name) - f * f.derivative(name)
    if (c := level_constant(field, f, answer.constants)) is not None:
        term = f.derivative(c) * variable(c)
        left, right = sides(field, f - term, answer)
        return left, right - term
    return sides(field, f, answer) if not answer.auxiliaries and field.functions(f) else (f, number(0))


def sides(field: DifferentialField, f: TowerElement, answer: Answer) -> tuple[TowerElement, TowerElement]:
    """Move to the right the terms that are free of the unknown functions."""
    unknowns = (*jets(max(field.order(f), 0)), *answer.auxiliaries)
    names = field.kernels(f, *unknowns)
    rows = split(f.bottom, names, f.field.ring)
    spend(product_work(f.top, f.bottom))
    common = reduce(flat_gcd, rows.values())
    whole = f.top if len(rows) == 1 and not any(next(iter(rows))) else f.top.quo_rem(f.bottom // common)[0]
    free = f.field.quotient_of(split(whole, names, f.field.ring).get((0,) * len(names), f.field.ring.zero()), common)
    free += mean(field, f - free, *unknowns)
    if f == free or (answer.constants and field.is_constant(free) and f.below().involves(*names)):
        return f, number(0)  # taking a constant out of a quotient would spoil its factors
    return (f - free, -free) if size(f - free) + size(free) <= size(f) + 8 else (f, number(0))


def superposition(writer: FormulaWriter, constants: Sequence[str], f: TowerElement) -> Expression:
    """Write the general solution of a linear equation as a textbook does: a basis with constants, and one solution."""
    if not f.involves(*constants):
        return writer(f)
    members, rest = {c: f.derivative(c) for c in constants}, f.substitute(dict.fromkeys(constants, number(0)))
    groups: dict[tuple[int, ...], dict[str, TowerElement]] = {}
    exponentials = sorted(g for g in f.names() if writer.field.kind(g) == EXP)
    for c, member in members.items():
        groups.setdefault(tuple(member.degree(g) - member.below().degree(g) for g in exponentials), {})[c] = member
    layout = summed([_with_shared_factor(writer, group) for group in groups.values()])
    if len(groups) > 1 and layout.size > _LONG_BASIS:
        layout = _if_shorter(writer, members, number(0), layout)
    layout = summed([layout, writer.best(rest)]) if rest else layout
    # In order 1, the particular solution may share the factor.
    return (_if_shorter(writer, members, rest, layout) if len(constants) == 1 else layout).expression()


def _with_shared_factor(writer: FormulaWriter, members: Mapping[str, TowerElement]) -> Layout:
    """Write the members that have one exponential."""
    layout = summed([multiplied(QQ.one(), [writer.image(c), writer.best(member)]) for c, member in members.items()])
    return _if_shorter(writer, members, number(0), layout) if len(members) > 1 else layout


def _if_shorter(
    writer: FormulaWriter, members: Mapping[str, TowerElement], rest: TowerElement, layout: Layout
) -> Layout:
    """Try the sum of some members with their constants, and of a rest, in one piece."""
    if all(a.names().isdisjoint(b.names()) for a, b in combinations((*members.values(), rest), 2)):
        return layout
    if (f := sum((variable(c) * member for c, member in members.items()), rest)).length() > 4 * len(members) + 12:
        return layout
    joined = writer.best(f)
    is_tidy = all(joined.occurrences(writer.image(c)) == 1 for c in members)
    return joined if is_tidy and joined.size < layout.size - 2 else layout


def is_negated(e: Expression) -> bool:
    """Tell whether a product has the factor -1."""
    return e.operator() is mul_vararg and bool((e.operands()[-1] + 1).is_trivial_zero())


def stated_condition(writer: FormulaWriter, condition: Condition) -> Expression | None:
    """On the real line, a root is the principal one where it is not negative. None means that it always is."""
    field, (kind, arguments, value) = writer.field, condition
    if isinstance(kind, Radical) and not any(is_imaginary(field, name) for name in field.names(value)):
        unit, parts = factorization(by_exponentials(field, value))
        odd = [(p, 1 if k > 0 else -1) for p, k in parts if k % 2]
        signed = [(p, k) for p, k in odd if not _is_positive(field, p)]
        if signed:
            forms = (
                [(p, 1) for p, _ in signed],
                signed,
                odd,
                [(p, -k) for p, k in odd] if has_tangent(field, value) else odd,
            )
            products = dict.fromkeys(prod((p**k for p, k in form), start=number(unit.sign())) for form in forms)
            return smallest(map(writer.best, products)).expression() >= 0
        if unit > 0 and all(_is_positive(field, p) for p, _ in odd) and not any(map(field.degree, value.names())):
            return None
    return writer(field.adjoin(kind, *arguments)) == writer(value)


def _is_positive(field: DifferentialField, p: TowerElement) -> bool:
    """Tell whether a polynomial is a sum of squares, exponentials and roots."""
    names = p.field.ring.variable_names()
    signed = [
        k for k, name in enumerate(names) if field.kind(name) != EXP and not isinstance(field.kind(name), Radical)
    ]
    return all(a > 0 and not any(exponents[k] % 2 for k in signed) for exponents, a in flat_terms(p.top))


def is_imaginary(field: DifferentialField, name: str) -> bool:
    """Tell whether a name is that of a root or of the logarithm of -1."""
    return (field.kind(name) == LOG or isinstance(field.kind(name), Radical)) and field.argument(name) == -1
