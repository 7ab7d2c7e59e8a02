"""
Entry points that any thread may call.

Outside the main thread, PARI crashes the process at its first use. It cannot be given a second stack, since cypari2
keeps one list of the objects on it. Nor can it be guarded where it is entered: Sage's compiled code calls it for
factors, number fields and even square roots, so that only the computation itself shows whether it is needed.

So a call from another thread is first rehearsed in a forked copy of the process, which lacks PARI just as the thread
does. If the copy crashes, the call raises a ``RuntimeError``. Otherwise it is made: the algorithms are deterministic,
and no other thread has had a turn in between. Refusing all such calls would be simpler, but Python's pools of processes
pickle their arguments and results in threads.
"""

from __future__ import annotations

import functools
import logging
from collections.abc import Callable
from contextlib import suppress
from math import inf
from types import FunctionType
from typing import Any, TypeVar, cast

from sage.misc.classcall_metaclass import ClasscallMetaclass

from .child import Child
from .garbage import paused_collection
from .threads import has_pari, has_turn, turn

Function = TypeVar("Function", bound=Callable[..., Any])

# These compute nothing, and Python calls them too often for a rehearsal.
_HARMLESS = ("__len__", "__bool__")
_CONSTRUCTORS = ("__init__", "__classcall_private__")


def entry_point(function: Function) -> Function:
    """
    Make a function safe to call from any thread.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_aode.runtime.entry_points import entry_point
        sage: with ThreadPoolExecutor() as pool:
        ....:     print(pool.submit(entry_point(factor), 2^70 + 1).exception())
        factor() cannot run in this thread: it needs PARI, ...
    """
    what = function.__qualname__ + "()"
    if function.__name__ in _CONSTRUCTORS:
        what = function.__qualname__.partition(".")[0] + "()"

    @functools.wraps(function)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        if has_turn():
            return function(*args, **kwargs)
        return call_in_turn(lambda: function(*args, **kwargs), what)

    return cast(Function, marked(wrapper))


def marked(function: Any) -> Any:
    """Note that a function looks after threads itself."""
    function.is_entry_point = True
    return function


def call_in_turn(call: Callable[[], Any], what: str) -> Any:
    """Return ``call()`` once no other thread is in the package, or refuse a call that would crash."""
    if has_turn():
        return call()
    with turn():
        if has_pari():
            return call()
        # The collector could free an object of PARI that the rehearsal did not.
        with paused_collection():
            Child(lambda: _rehearse(call), inf, what).result()
            return call()


def _rehearse(call: Callable[[], Any]) -> None:
    """The real call will report the steps, and raise the exception."""
    logging.disable()
    with suppress(Exception):
        call()


def make_methods_entry_points(base: type) -> None:
    """Apply :func:`entry_point` to the public and special methods of all the package's classes that have this base."""
    subclass: type
    for subclass in base.__subclasses__():
        make_methods_entry_points(subclass)
    for owner in base.__mro__:
        if owner.__module__.startswith("sage_aode."):
            _wrap_own_methods(owner)
    if isinstance(base, ClasscallMetaclass):
        _renew_constructor(base)


def _renew_constructor(cls: Any) -> None:
    """Sage looks up the function that stands for a call of a class just once, when the class is made."""
    if "__classcall_private__" in vars(cls):
        cls._set_classcall(cls.__classcall_private__)
    elif hasattr(cls, "__classcall__"):
        cls._set_classcall(cls.__classcall__)


def _wrap_own_methods(owner: type) -> None:
    for name, member in list(vars(owner).items()):
        is_private = name.startswith("_") and not name.endswith("_")
        if is_private or name in _HARMLESS:
            continue
        if isinstance(member, (classmethod, staticmethod)):
            if _is_unguarded(member.__func__):
                setattr(owner, name, type(member)(entry_point(member.__func__)))
        elif _is_unguarded(member):
            setattr(owner, name, entry_point(member))


def _is_unguarded(member: Any) -> bool:
    if not isinstance(member, FunctionType) or hasattr(member, "is_entry_point"):
        return False
    return member.__module__.startswith("sage_aode.")
