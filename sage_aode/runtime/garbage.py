"""
Garbage is collected between the steps of a method, and not whenever an object is made.

A collection inside Sage's compiled code may free an object of PARI there, which ends in a SystemError.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from .threads import has_pari

# So many new containers take a few megabytes.
_DUE = 30_000

_paused: list[None] = []


@contextmanager
def paused_collection() -> Iterator[None]:
    """Turn the collector off for a call. One that the user has turned off is left alone."""
    if not gc.isenabled():
        yield
        return
    try:
        _paused.append(None)
        gc.disable()
        yield
    finally:
        gc.enable()
        _paused.clear()


def collect_if_due() -> None:
    """Collect the young objects, if there are many and this thread may free those of PARI."""
    if _paused and gc.get_count()[0] > _DUE and has_pari():
        gc.collect(1)
