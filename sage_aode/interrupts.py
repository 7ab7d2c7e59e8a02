"""
Ctrl-C that leaves the session usable.

Sage answers Ctrl-C by jumping out of compiled code, and a jump out of number field arithmetic
can corrupt the heap. So while a method runs, Ctrl-C waits for the next Python instruction,
except in the few calls to Singular that can take long.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cysignals.pysignals import getossignal, setsignal
from cysignals.signals import python_check_interrupt

_outside: list[tuple[Any, Any]] = []  # Sage's handlers, for Python and for the system, while they are put aside


@contextmanager
def _restoring_handlers() -> Iterator[tuple[Any, Any]]:
    before = signal.getsignal(signal.SIGINT), getossignal(signal.SIGINT)
    try:
        yield before
    finally:
        setsignal(signal.SIGINT, *before)


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


@contextmanager
def deferred() -> Iterator[None]:
    """Let Ctrl-C wait until compiled code returns. A handler of the user's own is left alone."""
    if _outside or not _is_main_thread() or signal.getsignal(signal.SIGINT) is not python_check_interrupt:
        yield
        return
    with _restoring_handlers() as before:
        try:
            signal.signal(signal.SIGINT, signal.default_int_handler)
            _outside.append(before)
            yield
        finally:
            _outside.clear()


@contextmanager
def immediate() -> Iterator[None]:
    """Let Ctrl-C break into a call that may take long."""
    if not _outside or not _is_main_thread():
        yield
        return
    with _restoring_handlers():
        setsignal(signal.SIGINT, *_outside[0])
        yield
