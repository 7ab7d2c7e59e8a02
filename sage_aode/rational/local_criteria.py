"""
Proofs that an irreducible equation of order n has no rational general solution, from its formal solutions.

If it has one, every solution on which the separant does not vanish is rational, and so are all solutions of its
variational equation. So one such *witness* refutes it: with a fractional exponent, with a logarithm, or with an
indicial polynomial that lacks n distinct integer roots. Besides, the Laurent series of a rational general solution at
any point has n free constants. The proofs are in doc/proofs_higher_order.rst.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import chain, count, islice

from ..algebra.factorization import factors
from ..algebra.jets import order_of
from ..algebra.modular import small_integers
from ..algebra.names import ROOT, Role, T, X, jet, jets, numbered
from ..algebra.reason import Reason
from ..algebra.size import size
from ..algebra.tower import TowerElement, number, variable
from ..algebra.types import Scalar
from ..local.newton import Branch, Polygon, rational_roots
from ..local.places import INFINITY, Place, place_at, places_of
from ..local.recurrence import expansions
from ..runtime.budget import OutOfWork, budget, spent
from ..runtime.progress import step

_WORK, _POINT_WORK = 4_500_000, 1_500_000
# How many terms are computed in search of a logarithm, and how many singular points are tried.
_MAX_RESONANCE, _MAX_POINTS = 40, 6
# Constants of integration on the way to this equation have lower numbers.
_FIRST_CONSTANT = 1000


def local_obstruction(f: TowerElement, everywhere: bool = True) -> Reason | None:
    """Look at infinity, and then at an ordinary point and at the singular ones. None proves nothing."""
    start = spent()
    for place in chain([INFINITY], _finite_places(f) if everywhere else ()):
        step("looking at the formal solutions at %s", "infinity" if place.root is None else place.root)
        with suppress(OutOfWork), budget(min(_POINT_WORK, _WORK - (spent() - start))):
            if (reason := _at(f, place)) is not None:
                if place.polynomial is None:
                    return reason.after("Let {t} = 1/{x}.", t=variable(T))
                text = "Let {t} = {place}." if place.degree() == 1 else "Let {t} be {x} minus a root of {place}."
                return reason.after(text, t=variable(T), place=place.polynomial)
    return None


def _finite_places(f: TowerElement) -> Iterator[Place]:
    """Yield a point where no coefficient vanishes, and then the zeros of the coefficients, the shortest first."""
    rows = sorted(f.rows(*jets(order_of(f))).values(), key=size)
    yield place_at(number(next(k for k in small_integers() if all(row.substitute({X: number(k)}) for row in rows))))
    parts = dict.fromkeys(p for row in rows for p, _ in factors(row, X) if p.degree(X) <= 2)
    yield from islice((place for p in parts for place in places_of(p.trimmed(X))), _MAX_POINTS)


def _at(f: TowerElement, place: Place) -> Reason | None:
    names = (numbered(Role.CONSTANT_OF_INTEGRATION, k) for k in count(_FIRST_CONSTANT))
    polygon = Polygon(f, place, lambda: next(names))
    most, is_complete = -1, True
    for branch in polygon.branches({}):
        exponents_ = [
            *branch.terms,
            *([branch.recurrence.exponent] if branch.recurrence and branch.recurrence.lead else []),
        ]
        is_laurent = all(k.denominator() == 1 for k in exponents_)
        if branch.recurrence is None:
            is_complete &= not (branch.is_open and is_laurent)
            most = max(most, len(branch.constants) if is_laurent else -1)
            continue
        if (reason := _witness(polygon, branch)) is not None:
            return reason
        later = [
            k
            for k in rational_roots(branch.recurrence.indicial)
            if k > branch.recurrence.exponent and k.denominator() == 1
        ]
        most = max(most, len(branch.constants) + len(later) if is_laurent else -1)
    if is_complete and most < polygon.order:
        found = {
            -1: "No Laurent series in {t} solves the equation",
            0: "The Laurent series in {t} that solve the equation have no free constant",
            1: "The Laurent series in {t} that solve the equation have at most one free constant",
        }.get(most, "The Laurent series in {t} that solve the equation have at most {count} free constants")
        return Reason(
            "too few constants",
            found + ", but that of a rational general solution would have {order}.",
            count=max(most, 0),
            order=polygon.order,
        )
    return None


def _witness(polygon: Polygon, branch: Branch) -> Reason | None:
    """Every regular branch extends to a solution, if logarithms are allowed."""
    assert branch.recurrence is not None
    _, exponent, lead, indicial = branch.recurrence
    start = {**branch.terms, **({exponent: lead} if lead else {})}
    found = [k for k in rational_roots(indicial) if k.denominator() == 1]
    data: dict[str, int | TowerElement]
    if fractions := [k for k in start if k.denominator() != 1]:
        kind, data = "branch point", {"exponent": number(fractions[0])}
        text = (
            "The exponent {exponent} is no integer, but a rational general solution would make this solution rational."
        )
    elif len(found) < polygon.order:
        kind, data = "variational equation", {"indicial": indicial / indicial.leading_coefficient(ROOT)}
        data["order"] = polygon.order
        text = (
            "The equation linearized there has the indicial polynomial {indicial}. With a rational general solution, "
            "that would have "
        ) + ("{order} distinct integer roots." if polygon.order > 1 else "an integer root.")
    elif (
        max(found) - exponent <= _MAX_RESONANCE
        and (series := next(expansions(polygon, branch, lambda _: True))).status == "logarithmic"
    ):
        kind, data = "logarithm", {"exponent": number(series.precision)}
        text = "It has a logarithm at the exponent {exponent}, but a rational general solution would make it rational."
    else:
        return None
    if indicial.degree(ROOT) < polygon.order and not _separant_is_nonzero(polygon, branch, start):
        return None
    terms = {f"term{index}": a for index, a in enumerate(start.values())}
    shown = " + ".join(_term_text(key, a, k) for (key, a), k in zip(terms.items(), start))
    begins = f"starts with {{y}} = {shown}" if start else f"is {{y}} = o({_term_text('', number(1), exponent)})"
    return Reason(kind, text, **data).after(
        f"A formal solution on which the separant does not vanish {begins}.", **terms
    )


def _term_text(key: str, value: TowerElement, exponent: Scalar) -> str:
    """Return the format of a term whose coefficient is among the data."""
    is_plain = value.top.number_of_terms() == 1 and not value.involves(*value.field.generators)
    coefficient = f"{{{key}}}" if is_plain else f"({{{key}}})"
    power = "{t}" if exponent == 1 else f"{{t}}^{exponent}" if str(exponent).isdigit() else f"{{t}}^({exponent})"
    return (power if exponent else "1") if value == 1 else f"{coefficient}*{power}" if exponent else coefficient


def _separant_is_nonzero(polygon: Polygon, branch: Branch, start: Mapping[Scalar, TowerElement]) -> bool:
    """Tell whether the separant has a leading term that the further terms of the solution cannot change."""
    assert branch.recurrence is not None
    terms = polygon.local_terms(polygon.f.derivative(jet(polygon.order)))
    for exponent, value in start.items():
        terms = polygon.shifted(terms, exponent, value)
    free = terms.get((0,) * (polygon.order + 1))
    return free is not None and all(
        min(free) <= min(row) + branch.recurrence.exponent * sum(key) for key, row in terms.items()
    )
