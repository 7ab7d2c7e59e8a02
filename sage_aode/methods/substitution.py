"""Taking a function in the equation, or a power of y, as the new unknown or the new variable."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate
from math import gcd, prod

from sage.all import QQ

from ..algebra.names import INNER, NEW, X, Y, Z, jets
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar
from ..functions import EXP, LOG, TAN, Radical, factorization, power, root
from ..functions.field import DifferentialField
from ..functions.isolation import Isolation
from ..functions.rewriting import circle, expressed_in
from ..runtime.errors import Pole
from ..solution.answer import Step, candidate
from .changes import prolongation, through
from .equation import Equation, Outcome, Subproblem


def _weight(field: DifferentialField, f: TowerElement, name: str) -> int:
    """Count the functions that hold a variable; one that holds both x and y counts twice."""
    return sum(1 + (field.depends(g, X) and field.depends(g, Y)) for g in field.functions(f) if field.depends(g, name))


def _candidates(field: DifferentialField, f: TowerElement, name: str) -> Iterator[TowerElement]:
    for g in field.functions(f):
        if field.depends(g, name) and field.order(variable(g)) <= (0 if name == Y else -1):
            if name == Y and field.depends(g, X) and not field.degree(g):
                yield field.argument(g) * (2 if field.kind(g) == TAN else 1)
            if field.kind(g) == TAN:
                sine, cosine = circle(g)
                yield from (cosine, sine, sine / cosine, (cosine**2 - sine**2))
            yield variable(g)
            if name == X and (j := _balancing_power(field, f, g)):
                yield variable(g) * power(field, variable(X), number(j))
            if (
                name == X
                and field.kind(g) == Radical(2)
                and field.argument(g).degree(X) == 2
                and field.argument(g).bottom.is_one()
            ):
                yield variable(g) + root(field, field.argument(g).coefficient(X, 2), 2) * variable(X)


def _balancing_power(field: DifferentialField, f: TowerElement, g: str) -> Scalar | None:
    """For a power g of x, return j such that the equation holds x only in g x^j, when x d/dx is the derivative."""
    if field.kind(g) != EXP or not field.is_constant(field.derivative(variable(g), X) * variable(X) / variable(g)):
        return None
    keys = f.rows(g, X, *jets(field.order(f)))
    (m0, w0), *others = sorted({(m, i - sum(k * e for k, e in enumerate(rest))) for m, i, *rest in keys})
    slopes = {QQ((w - w0, m - m0)) if m != m0 else None for m, w in others}
    return slopes.pop() if len(slopes) == 1 else None


def _substitutions(problem: Equation, name: str) -> Iterator[Outcome]:
    field, f, old = problem.field, problem.f, variable(name)
    for new in _candidates(field, f, name):
        before = field.snapshot()
        for value in (Isolation(field, name)(new - variable(NEW)) or [])[:1]:
            value = field.substitute(value, {NEW: old}, True)
            pair = (value, variable(Y)) if name == X else (variable(X), value)
            values = prolongation(field, *pair, problem.order)
            # A radical is put in as such: the root of its own power might get the other sign.
            for g in (g for g in field.kernels(new, name) if field.degree(g) or field.kind(g) == EXP):
                if (weight := new.derivative(g)) and not weight.involves(g):
                    rest = new - weight * variable(g)
                    values[g] = (old - field.substitute(rest, values)) / field.substitute(weight, values)
            with suppress(Pole):
                parts = factorization(field.substitute(f, values).cleared())[1]
                moved = prod((p for p, _ in parts if field.order(p) == problem.order), start=number(1))
                if _weight(field, moved, name) < _weight(field, f, name) and (
                    name == Y or not _weight(field, moved, X)
                ):
                    if name == X and field.generators.keys() & field.names(moved) <= before.generators.keys():
                        # The inverse function has served; its roots need not stay principal.
                        field.restore(before)
                    if name == X and any(new in circle(g) for g in new.names() if field.kind(g) == TAN):
                        # A sine is less than 1; the logarithm at hand is the one that later ones are written in.
                        field.adjoin(LOG, 1 - old)
                    told = Step(
                        ("put {t}" if name == X else "put {u}") + " = {value}",
                        {"value": new},
                        moved,
                        new_variable=name == X,
                        new_unknown=name == Y,
                    )
                    yield [Subproblem(told, through(field, *((new, variable(Y)) if name == X else (variable(X), new))))]


def new_unknown(problem: Equation) -> Iterator[Outcome]:
    """Take a function of y, or its argument, if that removes a function."""
    return _substitutions(problem, Y)


def new_variable(problem: Equation) -> Iterator[Outcome]:
    """Take a function of x, if that removes all functions of x."""
    return _substitutions(problem, X)


def power_of_unknown(problem: Equation) -> Iterator[Outcome]:
    """If y can be multiplied by a root of unity, the equation is one for a power of y."""
    field, f, y = problem.field, problem.f, variable(Y)
    names = jets(problem.order)
    if not set(field.kernels(f, *names)) <= set(names):
        return
    degrees = [sum(key) for key in f.rows(*names)]
    if (n := gcd(*(degree - degrees[0] for degree in degrees))) > 1:
        # The k-th derivative of y is y times a rational function of the derivatives of its power.
        ratios = accumulate(
            names[1:], lambda a, _: field.total_derivative(a) + a * variable(Z) / (n * y), initial=number(1)
        )
        new = f.substitute({name: variable(INNER) * ratio for name, ratio in zip(names, ratios)}) / variable(
            INNER
        ) ** min(degrees)
        outer = expressed_in(field, new, INNER, variable(INNER) ** n)
        assert outer is not None
        yield [
            Subproblem(
                Step("put {u} = {value}", {"value": y**n}, outer.substitute({INNER: y}), new_unknown=True),
                through(field, variable(X), y**n),
            ),
            candidate(y),
        ]
