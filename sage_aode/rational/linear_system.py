"""
General solutions that are linear systems of plane curves, such as the circles.

The curve of lowest degree on which a solution lies is read off its series modulo a prime. If the curves of many
solutions span a space of dimension n + 1, for the order n, then that space is lifted. The caller verifies it.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.gcd import primitive
from ..algebra.jets import constants_of, order_of
from ..algebra.modular import SPARE_TERMS, Reduction, modular_kernel, reductions, series_relations
from ..algebra.monomials import box
from ..algebra.names import X, Y
from ..algebra.reconstruction import reconstructions
from ..algebra.tower import TowerElement, tower_of, with_variables
from .higher_order import RandomSolutions


def linear_system(f: TowerElement, bound: int) -> list[TowerElement] | None:
    """Return n + 1 polynomials in X and Y whose combinations may be the solutions. None proves nothing."""
    constants, order = tower_of(constants_of(f)), order_of(f)
    if constants.relations:
        return None
    monomials = box([bound, bound], bound)
    first = _curve(RandomSolutions(f, next(reductions(constants))), monomials)
    if first is None:
        return None
    support = [e for e, a in zip(monomials, first) if a]

    def sample(reduction: Reduction) -> list[int] | None:
        solutions = RandomSolutions(f, reduction)
        curves = [curve for _ in range(order + 3) if (curve := _curve(solutions, support)) is not None]
        basis = modular_kernel(modular_kernel(curves, len(support), reduction.prime), len(support), reduction.prime)
        return [a for vector in basis for a in vector] if len(basis) == order + 1 else None

    if sample(next(reductions(constants))) is None:
        return None
    tower, width = with_variables(constants, X, Y), len(support)
    for values in reconstructions(constants, sample):
        rows = (values[k : k + width] for k in range(0, len(values), width))
        return [primitive(tower.from_terms(dict(zip(support, row)), X, Y), Y, X) for row in rows]
    return None


def _curve(solutions: RandomSolutions, monomials: Sequence[tuple[int, ...]]) -> list[int] | None:
    x = solutions.reduction.ring.gen() + solutions.origin
    return next(iter(series_relations([x, solutions.series(len(monomials) + SPARE_TERMS)], monomials)), None)
