"""Squares in a tower, recognized without factoring over its generators."""

from __future__ import annotations

from math import prod

from sage.all import QQ

from .flat import constant, flat_factors
from .tower import Tower, from_flat, tower_of
from .types import Flat, Scalar


def may_be_square(value: Scalar) -> bool:
    """False proves that a value is not a square in its field. Without generators, True proves that it is."""
    if value.parent() is QQ:
        return bool(value.is_square())
    tower = tower_of(value.parent())
    value = tower(value)
    return _may_be_square(value.top * value.bottom, tower, len(tower.moduli))


def _may_be_square(value: Flat, tower: Tower, depth: int) -> bool:
    if depth == 0:
        return _flat_root(value) is not None
    root = tower.flat_gens[tower.generators[depth - 1]]
    radicand = root * root - tower.moduli[depth - 1]
    if radicand.degree(root) > 0:
        return True
    odd = value // root
    even = value - odd * root
    # The norm of a square is a square, and one that is free of the root r has the form a^2 or (a r)^2.
    candidates = [even * even - odd * odd * radicand] if odd else [value, value * radicand]
    return any(_may_be_square(tower.reduced(candidate), tower, depth - 1) for candidate in candidates)


def _flat_root(value: Flat) -> Flat | None:
    if not value:
        return value
    if not value.lc().is_square() or any(degree % 2 for degree in value.degrees()):
        return None
    parts = flat_factors(value)
    if any(k % 2 for _, k in parts):
        return None
    root = prod((part ** (k // 2) for part, k in parts), start=value.parent().one())
    return root * constant(value.lc().sqrt() / root.lc(), value.parent())


def plain_square_root(value: Scalar) -> Scalar | None:
    """Return a square root that is free of generators, if there is one."""
    if value.parent() is QQ:
        return value.sqrt() if value.is_square() else None
    element = tower_of(value.parent())(value)
    root = None if element.involves(*element.parent().generators) else _flat_root(element.top * element.bottom)
    return None if root is None else from_flat(value.parent(), root, element.bottom)
