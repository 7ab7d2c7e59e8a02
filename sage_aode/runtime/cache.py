"""A cache for objects that live briefly: setting up Python's own costs more than writing a short formula does."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class _Table(dict[Key, Value]):
    def __init__(self, function: Callable[[Key], Value]) -> None:
        self.function = function

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self.function(key)
        return value


def cache(function: Callable[[Key], Value]) -> Callable[[Key], Value]:
    """Keep the values of a function of one argument."""
    return _Table(function).__getitem__
