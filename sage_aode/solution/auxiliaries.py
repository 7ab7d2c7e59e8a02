"""
Naming and eliminating the auxiliary functions of an answer.

A method that substitutes, say, t = y/x hands back its answer in t together with that equation. Where an equation has
degree 1 in such a function, it is solved and put into the others; that neither loses a branch nor adds one.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from ..algebra.names import Role, Y, numbered
from ..algebra.size import size
from ..algebra.tower import TowerElement
from ..functions.field import DifferentialField, Substitution
from ..functions.isolation import linear_value
from .answer import Answer


def new_auxiliaries(answer: Answer) -> Iterator[str]:
    """Yield names for auxiliary functions that an answer does not use."""
    for index in count():
        name = numbered(Role.AUXILIARY, index)
        if name not in answer.auxiliaries:
            yield name


def without(field: DifferentialField, answer: Answer, name: str, index: int, value: TowerElement) -> Answer:
    """Put a value for an auxiliary function, and drop the equation that it solves, which has this index."""
    equations = tuple(f for position, f in enumerate(answer.equations) if position != index)
    auxiliaries = tuple(other for other in answer.auxiliaries if other != name)
    rest = answer._replace(equations=equations, auxiliaries=auxiliaries)
    return rest.mapped(Substitution(field, {name: value}))


def eliminated(field: DifferentialField, answer: Answer) -> Answer:
    """
    Eliminate the auxiliary functions that some equation gives rationally.

    EXAMPLES::

        sage: from sage_aode.reading.examples import Example
        sage: from sage_aode.solution.auxiliaries import eliminated
        sage: E = Example()
        sage: E.show(eliminated(E.field, E.answer("t^2 - log(x) - c", "y - x*t")))
        -c + y^2/x^2 - log(x)
    """
    for name in answer.auxiliaries:
        values = {}
        for index, f in enumerate(answer.equations):
            value = linear_value(field, f, name)
            if value is not None:
                values[index] = value
        if values:
            # A value without y is best, as it keeps an explicit answer explicit; then a short one.
            best = min(values, key=lambda index: (field.involves(values[index], Y), size(values[index])))
            return eliminated(field, without(field, answer, name, best, values[best]))
    return answer
