"""
Ctrl-C and Sage's ``alarm()`` that leave the session usable.

Sage answers both by jumping out of compiled code, and a jump out of number field arithmetic
can corrupt the heap. So while a method runs, they wait for the next Python instruction,
except in the few calls to Singular that can take long.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from cysignals.pysignals import getossignal, setsignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt

# For each signal, the handlers of Python and of the system.
Handlers = dict[int, tuple[Any, Any]]

_outside: list[Handlers] = []  # Sage's handlers, while they are put aside


def _raise_alarm(number: int, frame: object) -> None:
    raise AlarmInterrupt


def _install(handlers: Handlers) -> None:
    for number, pair in handlers.items():
        setsignal(number, *pair)


@contextmanager
def _restoring(numbers: list[int]) -> Iterator[Handlers]:
    before = {number: (signal.getsignal(number), getossignal(number)) for number in numbers}
    try:
        yield before
    finally:
        _install(before)


def leave_to_system() -> None:
    """Let Ctrl-C and alarms end the process, even inside compiled code. This is for forked children."""
    _outside.clear()
    for number in (signal.SIGINT, signal.SIGALRM):
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


@contextmanager
def deferred() -> Iterator[None]:
    """Let interrupts wait until compiled code returns. A handler of the user's own is left alone."""
    if _outside or not _is_main_thread() or signal.getsignal(signal.SIGINT) is not python_check_interrupt:
        yield
        return
    ours: dict[int, Any] = {signal.SIGINT: signal.default_int_handler}
    if signal.getsignal(signal.SIGALRM) == signal.SIG_DFL:
        ours[signal.SIGALRM] = _raise_alarm
    with _restoring(list(ours)) as before:
        try:
            for number, handler in ours.items():
                signal.signal(number, handler)
            _outside.append(before)
            yield
        finally:
            _outside.clear()


@contextmanager
def immediate() -> Iterator[None]:
    """Let interrupts break into a call that may take long."""
    if not _outside or not _is_main_thread():
        yield
        return
    with _restoring(list(_outside[0])):
        _install(_outside[0])
        yield
