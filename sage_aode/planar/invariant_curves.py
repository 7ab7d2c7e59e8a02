"""The irreducible invariant curves of a polynomial field up to a degree, over the algebraic closure."""

from __future__ import annotations

from sage.all import QQ

from ..algebra.extension import absolute_factor, norm
from ..algebra.factorization import factors
from ..algebra.gcd import lowest_terms, primitive
from ..algebra.names import C, S, T, unknown_coefficient
from ..algebra.tower import TowerElement, tower_of, with_variables
from ..runtime.errors import UndecidedError
from ..runtime.progress import step
from .extactic import curves_from_wronskians
from .first_integral import FIRST_SEARCH, LAST_SEARCH, Pencil, invariant_pencil
from .reducible_members import special_members
from .singularities import carnicer_bound, chart_at_infinity
from .top_down import curves_from_infinity, directions_at_infinity
from .vector_field import VectorField, monomials, total_degree

# Up to this degree of the field of the singular points at infinity, computing in it beats Wronskians.
_SMALL_EXTENSION = 6


def invariant_curves(field: VectorField, degree: int | None) -> list[TowerElement]:
    """
    Return the absolutely irreducible invariant polynomials of a nonzero field, up to this degree or all of them.

    Each stands for its conjugates. A family comes last, and involves C.
    """
    foliation = field.foliation()
    pencil = invariant_pencil(foliation, FIRST_SEARCH if degree is None else degree)
    candidates = [g for g, _ in factors(field.common_factor(), S, T)]
    bound = degree
    if pencil is None and bound is None and (bound := carnicer_bound(foliation)) is None:
        pencil = invariant_pencil(foliation, LAST_SEARCH)
    if pencil:
        # The other curves are the components of the reducible, multiple or shorter members of the pencil.
        bound = max(map(total_degree, pencil)) - 1
        step("the field has a first integral of degree %d", bound + 1)
        members = [pencil[1]]
        if foliation.constants() is QQ:
            members, bound = members + special_members(pencil), 0
        candidates += [g for member in members for g, _ in factors(member, S, T)]
    if bound is None:
        raise UndecidedError(
            "the system has a dicritical singular point, so Carnicer's bound does not hold, and no rational first "
            f"integral of degree up to {LAST_SEARCH}; pass a degree"
        )
    candidates += _isolated_curves(foliation, bound)
    curves = [absolute_factor(g, S, T) for g in dict.fromkeys(primitive(g, S, T) for g in candidates)]
    curves = [g for g in curves if degree is None or total_degree(g) <= degree]
    curves.sort(key=lambda g: (total_degree(g), [(-i, -j) for i, j in sorted(g.terms(S, T), reverse=True)], str(g)))
    return [*curves, general_member(pencil)] if pencil else curves


def _isolated_curves(foliation: VectorField, degree: int) -> list[TowerElement]:
    if degree == 0:
        return []
    directions = directions_at_infinity(foliation, _SMALL_EXTENSION)
    if directions is not None:
        return curves_from_infinity(foliation, directions, degree)
    if degree > 1 and tower_of(foliation.constants()).variables:
        for line in curves_from_wronskians(foliation, 1):
            if (found := _with_line_at_infinity(foliation, absolute_factor(line, S, T), degree)) is not None:
                return [line, *found]
    return curves_from_wronskians(foliation, degree)


def _with_line_at_infinity(foliation: VectorField, line: TowerElement, degree: int) -> list[TowerElement] | None:
    """Find the other curves after sending an invariant line to infinity; None if that does not help."""
    tower = line.parent()
    s, t = map(tower.var, (S, T))
    main, other = (S, T) if line.involves(S) else (T, S)
    # First make the line s = 0.
    old = {main: (s - line.coefficient(main, 0).substitute({other: t})) / line.coefficient(main, 1), other: t}
    straight = VectorField(*(foliation.apply(f).substitute(old) for f in (line, tower.var(other))))
    moved = chart_at_infinity(straight).foliation()
    directions = directions_at_infinity(moved, _SMALL_EXTENSION)
    if directions is None:
        return None
    curves = (
        lowest_terms(curve.substitute({S: tower.var(other) / line, T: 1 / line}), S, T)[0]
        for curve in curves_from_infinity(moved, directions, degree)
    )
    norms = (foliation.tower()(norm(curve, len(foliation.tower().relations))) for curve in curves)
    return [g for product in norms for g, _ in factors(product, S, T)]


def general_member(pencil: Pencil) -> TowerElement:
    """Return A + C B."""
    tower = with_variables(pencil[0].parent(), C)
    return tower(pencil[0]) + tower.var(C) * tower(pencil[1])


def undetermined_coefficients(
    field: VectorField, leading: tuple[int, int]
) -> tuple[TowerElement, list[TowerElement], dict[str, tuple[int, int]]]:
    """
    Return the monic polynomial with this leading monomial, and the conditions for it to be invariant.

    They are the coefficients of the remainder of its derivative. The unknowns come with their monomials.
    """
    lower = monomials(sum(leading))
    unknowns = {unknown_coefficient("g", (i, j)): (i, j) for i, j in lower[: lower.index(leading)][::-1]}
    tower = with_variables(field.tower(), *unknowns)
    s, t = map(tower.var, (S, T))
    curve = sum((tower.var(name) * s**i * t**j for name, (i, j) in unknowns.items()), s ** leading[0] * t ** leading[1])
    rest = field.apply(curve)
    for i, j in monomials(max(field.degree() - 1, 0))[::-1]:
        rest -= rest.coefficient(S, i + leading[0]).coefficient(T, j + leading[1]) * s**i * t**j * curve
    return curve, [tower(a) for _, a in sorted(rest.terms(S, T).items(), reverse=True)], unknowns
