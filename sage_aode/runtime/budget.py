"""
Budgets, counted in work and not in seconds, so that the same input gives the same output on any machine.

The arithmetic charges each operation before it starts, by an estimate from the sizes of its operands.
One unit is about a microsecond.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from math import inf
from typing import TypeVar

from .errors import UndecidedError
from .garbage import collect_if_due

MILLION = 10**6
_MAX_REMEMBERED = 4096

Key = TypeVar("Key")
Value = TypeVar("Value")


class OutOfWork(UndecidedError):
    """The innermost budget is used up."""


class _Meter:
    """Both are whole numbers, so that no rounding depends on the work of earlier calls."""

    def __init__(self) -> None:
        self.spent = 0
        self.limit: float = inf


_meter = _Meter()


def spend(work: float) -> None:
    """Charge for an operation that is about to start; one that is refused costs nothing."""
    if (total := _meter.spent + int(work)) > _meter.limit:
        raise OutOfWork("the budget of work is used up; pass a larger effort to go on")
    _meter.spent = total


def spent() -> float:
    """Return the work done so far; only differences have a meaning."""
    return _meter.spent


def work_left() -> float:
    """Return what is left of the innermost budget."""
    return _meter.limit - _meter.spent


@contextmanager
def budget(work: float) -> Iterator[None]:
    """Allow this much work, or what is left of the surrounding budget, which pays for it."""
    collect_if_due()
    outer = _meter.limit
    _meter.limit = outer if work == inf else min(outer, _meter.spent + int(work))
    try:
        yield
    except OverflowError as error:
        # Singular's exponents have a fixed width.
        raise OutOfWork(f"the computation grew too large ({error})") from error
    finally:
        _meter.limit = outer


def remembered(function: Callable[[Key], Value]) -> Callable[[Key], Value]:
    """Cache a pure function. A known value costs the same work as a new one, so no answer depends on earlier calls."""
    known: dict[Key, tuple[Value, int]] = {}

    @wraps(function)
    def call(key: Key) -> Value:
        if (found := known.get(key)) is not None:
            spend(found[1])
            return found[0]
        before = _meter.spent
        try:
            value = function(key)
        except OutOfWork:
            _meter.spent = before
            raise
        if len(known) >= _MAX_REMEMBERED:
            known.clear()
        known[key] = value, _meter.spent - before
        return value

    return call
