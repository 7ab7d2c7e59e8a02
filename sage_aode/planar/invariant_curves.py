"""The irreducible invariant curves of a polynomial field up to a degree, over the algebraic closure."""

from __future__ import annotations

from ..algebra.extension import absolute_factor
from ..algebra.factorization import factors, primitive
from ..algebra.names import C, S, T
from ..algebra.tower import TowerElement, with_variables
from ..errors import UndecidedError
from ..progress import step
from .extactic import curves_from_wronskians
from .first_integral import FIRST_SEARCH, LAST_SEARCH, Pencil, invariant_pencil
from .singularities import carnicer_bound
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
        candidates += [g for g, _ in factors(pencil[1], S, T)]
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
    if directions is None:
        return curves_from_wronskians(foliation, degree)
    return curves_from_infinity(foliation, directions, degree)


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
    unknowns = {f"g{i}_{j}_": (i, j) for i, j in lower[: lower.index(leading)][::-1]}
    tower = with_variables(field.tower(), *unknowns)
    s, t = map(tower.var, (S, T))
    curve = sum((tower.var(name) * s**i * t**j for name, (i, j) in unknowns.items()), s ** leading[0] * t ** leading[1])
    rest = field.apply(curve)
    for i, j in monomials(max(field.degree() - 1, 0))[::-1]:
        rest -= rest.coefficient(S, i + leading[0]).coefficient(T, j + leading[1]) * s**i * t**j * curve
    return curve, [tower(a) for _, a in sorted(rest.terms(S, T).items(), reverse=True)], unknowns
