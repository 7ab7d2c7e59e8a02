"""
A computation in a forked copy of the process, which outlives neither its time limit nor its parent.

Python handles a signal only between its instructions, and a call to Singular or PARI may not return for hours. So
neither promise rests on code in the child. Its timer is one that the system answers by ending the process. And it joins
the process group of a watchdog: a shell that waits for the end of a pipe from the parent, and then kills its own group.
The system closes that pipe however the parent ends.

Sage's ``fork`` decorator is not used: it turns exceptions into text, and does not pass on steps as they happen.
"""

from __future__ import annotations

import ctypes
import logging
import os
import pickle
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from enum import Enum, auto
from multiprocessing import Pipe
from typing import Any

from sage.interfaces.quit import invalidate_all

from .errors import UndecidedError
from .interrupts import leave_to_system
from .progress import reported, step
from .threads import NeedsMainThread, has_pari, turn

# The system's timers and waits cannot take just any number of seconds.
_LONGEST_TIMER = 10**8
_LONGEST_WAIT = 3600.0

# The parent's ends of the watchdogs' pipes. A copy in another process would keep such a pipe open.
_lifelines: set[int] = set()


def _close_lifelines() -> None:
    while _lifelines:
        os.close(_lifelines.pop())


os.register_at_fork(after_in_child=_close_lifelines)


class _Message(Enum):
    STEP = auto()
    RESULT = auto()
    ERROR = auto()


class _Sender(logging.Handler):
    def __init__(self, pipe: Any) -> None:
        super().__init__()
        self.pipe = pipe

    def emit(self, record: logging.LogRecord) -> None:
        self.pipe.send((_Message.STEP, record.getMessage(), 0.0))


class Child:
    """
    A computation in a forked process. It sends its steps, and then its result or its exception.

    ``duration`` is then the time that it took by its own clock. After a crash that is unknown, and stays ``None``.

    EXAMPLES::

        sage: from sage_aode.runtime.child import Child
        sage: Child(lambda: 6 * 7, 60, "a product").result()
        42
    """

    def __init__(self, work: Callable[[], Any], seconds: float, what: str) -> None:
        self.seconds = seconds
        self.what = what
        self.last_step = ""
        self.duration: float | None = None
        with turn():
            sys.stdout.flush()
            sys.stderr.flush()
            self.watchdog, self.lifeline = _start_watchdog()
            self.pipe, theirs = Pipe(duplex=False)
            self.start = time.monotonic()
            self.pid = os.fork()
            if self.pid == 0:
                try:
                    self._prepare()
                    self._serve(work, theirs)
                finally:
                    os._exit(0)
            _lifelines.add(self.lifeline)
            theirs.close()

    def _prepare(self) -> None:
        # In this order, the watchdog cannot fire before the child is within its reach.
        os.setpgid(0, self.watchdog)
        os.close(self.lifeline)
        self.pipe.close()
        leave_to_system()
        signal.setitimer(signal.ITIMER_REAL, min(self.seconds, _LONGEST_TIMER))
        if not has_pari():
            _end_quietly_at_a_crash()
        invalidate_all()

    def _serve(self, work: Callable[[], Any], pipe: Any) -> None:
        try:
            with reported(_Sender(pipe)):
                result = work()
                message = pickle.dumps((_Message.RESULT, result, self.elapsed()))
        except BaseException as error:
            message = pickle.dumps((_Message.ERROR, _portable(error), self.elapsed()))
        # The work is done in time, however late the parent comes to read it.
        signal.setitimer(signal.ITIMER_REAL, 0)
        pipe.send_bytes(message)

    def elapsed(self) -> float:
        """Return the seconds since the start."""
        return time.monotonic() - self.start

    def remaining(self) -> float:
        """Return the seconds to wait for the next message."""
        return min(max(self.seconds - self.elapsed(), 0.0), _LONGEST_WAIT)

    def receive(self) -> tuple[bool, Any]:
        """Handle what has come: return whether the result is there, and the result; or raise its exception."""
        while self.pipe.poll():
            try:
                message = self.pipe.recv_bytes()
            except (EOFError, OSError):
                if not self.remaining():
                    break
                if not has_pari():
                    raise NeedsMainThread.for_call(self.what) from None
                raise UndecidedError(f"{self.what} crashed or ran out of memory{self._place()}") from None
            kind, value, duration = pickle.loads(message)
            if kind is _Message.STEP:
                self.last_step = value
                step("%s", value)
                continue
            self.duration = duration
            if kind is _Message.ERROR:
                raise value
            return True, value
        if not self.remaining():
            self.duration = self.seconds
            raise UndecidedError(
                f"{self.what} did not finish within {self.seconds:g} s{self._place()}; pass a larger timeout to go on"
            )
        return False, None

    def result(self) -> Any:
        """Wait for the result, and end the process."""
        try:
            while True:
                self.pipe.poll(self.remaining())
                is_done, result = self.receive()
                if is_done:
                    return result
        finally:
            self.close()

    def _place(self) -> str:
        if not self.last_step:
            return ""
        return f", at the step: {self.last_step}"

    def close(self) -> None:
        """Kill the process and all that it started."""
        # The child comes first, since it may not have joined the group yet.
        with suppress(ProcessLookupError, PermissionError):
            os.kill(self.pid, signal.SIGKILL)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.watchdog, signal.SIGKILL)
        _lifelines.remove(self.lifeline)
        os.close(self.lifeline)
        self.pipe.close()
        for pid in (self.pid, self.watchdog):
            with suppress(ChildProcessError):
                os.waitpid(pid, 0)


def _start_watchdog() -> tuple[int, int]:
    """Return the number of a new process group, and a file descriptor whose closing kills that group."""
    theirs, ours = os.pipe()
    # A group that loses its parent while one member is stopped gets the signal HUP.
    command = ["sh", "-c", "trap '' HUP; read line; kill -s KILL 0"]
    try:
        pid = os.posix_spawn("/bin/sh", command, {}, file_actions=[(os.POSIX_SPAWN_DUP2, theirs, 0)], setpgroup=0)
    finally:
        os.close(theirs)
    return pid, ours


def _end_quietly_at_a_crash() -> None:
    """Leave no report and no core file, and keep Sage from turning the crash into an exception that may be caught."""
    system = ctypes.CDLL(None)
    for number in (signal.SIGSEGV, signal.SIGBUS, signal.SIGABRT):
        system.signal(int(number), system._exit)


def _portable(error: BaseException) -> BaseException:
    """Return an exception that the parent can unpickle; those of Sage's libraries may hold their objects."""
    package = type(error).__module__.partition(".")[0]
    if package in ("builtins", "sage_aode"):
        return error
    return RuntimeError("".join(traceback.format_exception_only(type(error), error)))
