"""Eliminating the auxiliary functions of an answer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from ..algebra.names import Y
from ..algebra.size import size
from ..algebra.tower import TowerElement
from ..functions.field import DifferentialField, Substitution
from ..functions.isolation import linear_value
from .answer import Answer


def new_auxiliaries(answer: Answer) -> Iterator[str]:
    """Yield names that an answer does not use."""
    return (name for k in count() if (name := f"t{k}_") not in answer.auxiliaries)


def without(field: DifferentialField, answer: Answer, name: str, index: int, value: TowerElement) -> Answer:
    """Put a value for an auxiliary function, and drop the equation that it solves."""
    rest = answer._replace(
        equations=answer.equations[:index] + answer.equations[index + 1 :],
        auxiliaries=tuple(other for other in answer.auxiliaries if other != name),
    )
    return rest.mapped(Substitution(field, {name: value}))


def eliminated(field: DifferentialField, answer: Answer) -> Answer:
    """Eliminate the auxiliary functions that some equation gives rationally."""
    for name in answer.auxiliaries:
        values = [(index, linear_value(field, f, name)) for index, f in enumerate(answer.equations)]
        # An equation without y comes first: it keeps an explicit answer explicit.
        ranked = sorted((field.involves(v, Y), size(v), index) for index, v in values if v is not None)
        for _, _, index in ranked[:1]:
            value = values[index][1]
            assert value is not None
            return eliminated(field, without(field, answer, name, index, value))
    return answer
