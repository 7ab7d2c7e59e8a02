"""
What threads share, and what only the main thread has.

The budget's meter and the caches belong to the process, so calls from several threads take turns. PARI's stack belongs
to the thread that loaded Sage, and any use of PARI in another thread crashes; see :mod:`.entry_points`.
"""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# Not looked up anew: in a process that another thread forks, that thread passes for the main one, but has no PARI.
_PARI_THREAD = threading.main_thread().ident
# Input may be nested 100 deep, and writing it takes many of Python's frames for each level.
_FRAMES = 3000


class NeedsMainThread(RuntimeError):
    """A call would crash the process in the thread that makes it."""

    @classmethod
    def for_call(cls, what: str) -> NeedsMainThread:
        """Return the error with its advice."""
        return cls(
            f"{what} cannot run in this thread: it needs PARI, which Sage can use in the main thread only. "
            "Call it there, or use solve_many(), which works in processes of its own"
        )


def has_pari() -> bool:
    """
    Tell whether this thread can use PARI.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_aode.runtime.threads import has_pari
        sage: with ThreadPoolExecutor() as pool:
        ....:     print(has_pari(), pool.submit(has_pari).result())
        True False
    """
    return threading.get_ident() == _PARI_THREAD


class _Turns:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.holder: int | None = None

    def reset_after_fork(self) -> None:
        """Forget the turn of a thread that the new process does not have."""
        if not has_turn():
            self.lock = threading.RLock()
            self.holder = None


_turns = _Turns()
os.register_at_fork(after_in_child=_turns.reset_after_fork)


def has_turn() -> bool:
    """Tell whether this thread is within :func:`turn`."""
    return _turns.holder == threading.get_ident()


@contextmanager
def turn() -> Iterator[None]:
    """Wait until no other thread is in the package, and keep the others out. Meanwhile, allow deep recursion."""
    with _turns.lock:
        holder, frames = _turns.holder, sys.getrecursionlimit()
        try:
            _turns.holder = threading.get_ident()
            sys.setrecursionlimit(max(frames, _FRAMES))
            yield
        finally:
            _turns.holder = holder
            sys.setrecursionlimit(frames)
