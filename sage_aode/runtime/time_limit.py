"""
Time limits, enforced in a forked child.

An alarm inside Singular or PARI can leave them unusable, so the computation runs in a copy of the process, which is
killed.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar, cast

from .child import Child
from .entry_points import call_in_turn, marked
from .garbage import paused_collection
from .interrupts import deferred
from .progress import reported

Method = TypeVar("Method", bound=Callable[..., Any])


def bounded(method: Method) -> Method:
    """
    Act on a method's keywords ``timeout``, in seconds, and ``verbose``; the method only declares them.

    The method becomes an entry point that any thread may call.
    """
    what = method.__name__ + "()"

    @functools.wraps(method)
    def wrapper(*args: Any, timeout: Any = None, verbose: bool = False, **kwargs: Any) -> Any:
        def call() -> Any:
            with deferred(), paused_collection():
                return method(*args, **kwargs)

        with reported() if verbose else nullcontext():
            if timeout is None:
                return call_in_turn(call, what)
            with deferred(), paused_collection():
                return run_limited(call, timeout, what)

    return cast(Method, marked(wrapper))


def seconds_of(timeout: Any) -> float:
    """Check a time limit."""
    try:
        seconds = float(timeout)
    except (TypeError, ValueError):
        seconds = 0.0
    if not seconds > 0:
        raise ValueError(f"timeout must be a positive number of seconds, not {timeout!r}")
    return seconds


def run_limited(work: Callable[[], Any], timeout: Any, what: str) -> Any:
    """
    Return ``work()``, or raise UndecidedError once the time is up. The result must pickle.

    EXAMPLES::

        sage: from sage_aode.runtime.time_limit import run_limited
        sage: run_limited(lambda: sleep(60), 1/10, "sleeping")
        Traceback (most recent call last):
        ...
        UndecidedError: sleeping did not finish within 0.1 s; pass a larger timeout to go on
    """
    return Child(work, seconds_of(timeout), what).result()
