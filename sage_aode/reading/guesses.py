"""Warnings for input that is read by a guess which may well be wrong."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable

# The user's line is the first on the stack that is in none of these packages.
_LIBRARIES = ("sage_aode", "sage", "contextlib", "functools")


class ReadingWarning(UserWarning):
    """The input has a second likely meaning. The message says how to choose."""


def warn_of(guesses: Iterable[str]) -> None:
    """Give a warning for each different guess, which points at the user's line."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] in _LIBRARIES:
        frame = frame.f_back
        level += 1
    for guess in dict.fromkeys(guesses):
        warnings.warn(guess, ReadingWarning, stacklevel=level)
