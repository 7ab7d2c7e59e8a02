"""The singular solutions of an equation of order 2 or more: those on which the separant vanishes too."""

from __future__ import annotations

from ..algebra.factorization import factors, remainder, resultant
from ..algebra.jets import normalized, order_of, total_derivative
from ..algebra.names import X, jet, jets
from ..algebra.tower import TowerElement, with_variables


def singular_equations(f: TowerElement) -> list[TowerElement]:
    """
    Return irreducible equations of lower order whose nonsingular solutions, together, are all the singular ones of f.
    """
    name = jet(order_of(f))
    separant, found = f.derivative(name), []
    waiting, seen = _factors(resultant(f, separant, name) if f.degree(name) > 1 else separant), set()
    while waiting:
        g = waiting.pop(0)
        if g in seen:
            continue
        seen.add(g)
        top = jet(order_of(g))
        rests = [rest for h in (f, separant) if (rest := _remainder(h, g))]
        if not rests:
            found.append(g)
        # Any other solution of g makes a remainder vanish, or the separant of g.
        for h in (*rests[:1], g.derivative(top)):
            waiting += _factors(resultant(g, h, top) if h.involves(top) else h)
    return found


def _factors(f: TowerElement) -> list[TowerElement]:
    names = jets(max(order_of(f), 0))
    return [
        normalized(p) for p, _ in factors(with_variables(f.field, X, *names)(f), *names[::-1], X) if order_of(p) >= 0
    ]


def _remainder(f: TowerElement, g: TowerElement) -> TowerElement:
    """Reduce f by g and its derivatives, where the separant of g is not zero (Ritt)."""
    order, slope = order_of(g), total_derivative(g)
    values = {jet(order + 1): -slope.coefficient(jet(order + 1), 0) / slope.coefficient(jet(order + 1), 1)}
    for k in range(order + 1, order_of(f)):
        values[jet(k + 1)] = total_derivative(values[jet(k)]).substitute(values)
    return remainder(f.substitute(values).cleared(), g, jet(order))
