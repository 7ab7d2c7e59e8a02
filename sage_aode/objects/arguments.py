"""Checks and guesses for the arguments of public methods."""

from __future__ import annotations

import operator
import re
import warnings
from collections.abc import Collection, Sequence
from typing import Any

from sage.all import RDF, ZZ
from sage.rings.fraction_field import FractionField_generic
from sage.structure.element import parent

from ..reading.entry import name_list
from ..runtime.limits import DEGREE_BOUND, Limits
from ..writing.constants import is_polynomial_ring

_USUAL: dict[int, list[tuple[str, ...]]] = {
    1: [("t",), ("s",), ("u",)],
    2: [("s", "t"), ("x", "y"), ("u", "v")],
    3: [("x", "y", "z"), ("u", "v", "w")],
}


def checked_degree(value: Any, what: str) -> int:
    """Return a degree as an integer."""
    try:
        degree = -1 if isinstance(value, bool) else operator.index(value)
    except TypeError:
        degree = -1
    if degree < 0:
        raise ValueError(f"{what} must be an integer, 0 or more, not {value!r}")
    return degree


def checked_integer(value: Any, what: str, least: int, most: int) -> int:
    """Return an integer that must lie in a range."""
    if value not in ZZ or not least <= value <= most:
        raise ValueError(f"{what} must be an integer from {least} to {most}, not {value!r}")
    return int(value)


def checked_sequence(values: Any, count: int, what: str) -> list[Any]:
    """Return the entries of a tuple, list or vector of this length."""
    if isinstance(values, (str, dict)) or not hasattr(values, "__len__") or len(values) != count:
        raise ValueError(f"{what} must be a list of {count} rational functions, not {values!r}")
    return list(values)


def variables_of(
    values: Sequence[Any], count: int, given: Any, known: Collection[str] = (), warn: bool = False
) -> tuple[str, ...]:
    """Return the names of the variables of a user's functions; the ``known`` names are not among them."""
    if given is not None:
        names = tuple(name_list(given))
        if len(set(names)) != count or len(names) != count or not set(names).isdisjoint(known):
            besides = f", other than {', '.join(known)}" if known else ""
            raise ValueError(f"variables must be {count} different names{besides}, not {given!r}")
        return names
    found: dict[str, None] = {}
    for value in values:
        ring = parent(value).ring() if isinstance(parent(value), FractionField_generic) else parent(value)
        if is_polynomial_ring(ring) and ring.ngens() == count and set(ring.variable_names()).isdisjoint(known):
            return tuple(ring.variable_names())
        found.update(dict.fromkeys(name for name in _names(value, ring) if name not in known))
    usual = [*_USUAL.get(count, []), tuple(f"t{k}" for k in range(1, count + 1))]
    usual = [group for group in usual if set(group).isdisjoint(known)]
    whole = [group for group in usual if set(group) <= set(found)]
    met = whole or [group for group in usual if not set(group).isdisjoint(found)]
    if len(met) == 1 or (usual and not found):
        return (met or usual)[0]
    if len(found) == count and not met:
        if warn and count > 1:
            order = ", ".join(name + "'" for name in sorted(found))
            warnings.warn(
                f"the sides are taken for {order}, in this order; pass variables=..., or give equations", stacklevel=5
            )
        return tuple(sorted(found))
    raise ValueError(
        f"which of {', '.join(found)} are the {count} variables? Pass their names, in order, as variables=..."
    )


def _names(value: Any, ring: Any) -> list[str]:
    if is_polynomial_ring(ring):
        return list(map(str, ring.gens_dict_recursive()))
    if not isinstance(value, str):
        return list(map(str, value.variables())) if hasattr(value, "variables") else []
    words = [word for word in re.findall(r"[A-Za-z]\w*", value) if word not in ("sqrt", "I", "pi")]
    return [name for word in words for name in (word if set(word) <= set("stuvxy") else [word])]


MAX_DEGREE_BOUND, MAX_EFFORT = 100, 10**6


def checked_limits(degree_bound: int | None = None, effort: Any = 1) -> Limits:
    """Return the limits of a search from a user's arguments."""
    bound = DEGREE_BOUND if degree_bound is None else checked_integer(degree_bound, "degree_bound", 1, MAX_DEGREE_BOUND)
    if isinstance(effort, (bool, str)) or effort not in RDF or not 0 < effort <= MAX_EFFORT:
        raise ValueError(f"effort must be a positive number up to {MAX_EFFORT}, not {effort!r}")
    # Asking for a higher degree asks for the work that it takes.
    return Limits(bound, float(effort) * max(1.0, (bound / DEGREE_BOUND) ** 4))
