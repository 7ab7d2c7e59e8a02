"""
Arithmetic modulo the relation of one algebraic generator.

A relation is a monic polynomial, given by its coefficients, the lowest first and without the last.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.euclid import reconstruction
from ..algebra.tower import TowerElement, compositum, variable

Relation = Sequence[TowerElement]


def modulus(name: str, relation: Relation) -> TowerElement:
    """Return the relation as a polynomial in its generator."""
    root = variable(name)
    return sum((a * root**k for k, a in enumerate(relation) if a), root ** len(relation))


def remainder(f: TowerElement, name: str, relation: Relation) -> TowerElement:
    """
    Divide a polynomial by the relation.

    EXAMPLES::

        sage: from sage_aode.algebra.tower import number, variable
        sage: from sage_aode.functions.relations import remainder
        sage: remainder(variable("r")^3, "r", [number(-2), number(0)])
        2*r
    """
    degree = f.degree(name)
    if degree < len(relation):
        return f
    rows = {k: row for (k,), row in f.rows(name).items()}
    for k in range(degree, len(relation) - 1, -1):
        lead = rows.pop(k, None)
        if not lead:
            continue
        for j, a in enumerate(relation, start=k - len(relation)):
            if a and j in rows:
                rows[j] -= lead * a
            elif a:
                rows[j] = -lead * a
    return sum((row * f.field.var(name) ** k for k, row in rows.items()), f.field.zero())


def cofactor(f: TowerElement, name: str, relation: Relation) -> TowerElement:
    """Return a factor that frees a polynomial of the generator."""
    root = variable(name)
    if len(relation) == 2:
        conjugate = -(root + relation[1])
        return f.coefficient(name, 0) + f.coefficient(name, 1) * conjugate
    is_radical = not any(relation[1:])
    if is_radical and f == f.leading_coefficient(name) * root ** f.degree(name):
        return root ** (len(relation) - f.degree(name))
    polynomial = modulus(name, relation)
    tower = compositum(f.field, polynomial.field)
    _, inverse = reconstruction(tower(f).polynomial(name), tower(polynomial).polynomial(name), 0)
    return tower(inverse).cleared()
