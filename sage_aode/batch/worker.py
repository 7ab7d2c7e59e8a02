"""
Running one equation of a collection in an executor's worker.

The worker may be a thread, where Sage cannot run even after a fork: PARI's stack belongs to the
main thread. Such a thread keeps a process of its own for as long as it lives, and hands bytes to it.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import weakref
from multiprocessing.connection import wait
from typing import Any

from ..equation.ode import either_equation
from ..runtime.child import Child
from ..runtime.errors import UndecidedError
from ..runtime.threads import has_pari

Result = tuple[str, Any, str]  # the status, the value and the message

_local = threading.local()


def attempt(equation: Any, method: str) -> Result:
    """Read an equation and call one of its methods."""
    try:
        equation = either_equation(equation)
    except (ValueError, TypeError) as error:
        return "invalid", None, str(error)
    if not hasattr(equation, method):
        return "invalid", None, f"{method}() takes one equation, and no system"
    try:
        return "answered", getattr(equation, method)(), ""
    except ValueError as error:
        # Some input is refused only by the method, such as a reducible equation or too many conditions.
        return "invalid", None, str(error)


def failure(error: BaseException) -> Result:
    """Return the result for an exception."""
    if isinstance(error, (UndecidedError, NotImplementedError)):
        return "undecided", None, str(error)
    return "error", None, f"{type(error).__name__}: {error}"


def solve_pickled(equation: bytes, method: str, seconds: float) -> tuple[bytes, float]:
    """Return the pickled result, and the time that it took."""
    if not has_pari():
        if not hasattr(_local, "server") or _local.server.process.poll() is not None:
            _local.server = _Server()
        return _local.server.ask(equation, method, seconds)
    return _solve_in_child(equation, method, seconds)


def _solve_in_child(equation: bytes, method: str, seconds: float, client: Any = None) -> tuple[bytes, float]:
    """A ``client`` sends nothing while it waits, so anything to read from it is its end; that ends this process too."""
    child = Child(lambda: pickle.dumps(attempt(pickle.loads(equation), method)), seconds, method + "()")
    sources = [child.pipe]
    if client is not None:
        sources.append(client)
    with contextlib.closing(child):
        is_done = False
        while not is_done:
            if client in wait(sources, child.remaining()):
                sys.exit()
            try:
                is_done, result = child.receive()
            except Exception as error:
                is_done, result = True, pickle.dumps(failure(error))
    return result, child.duration or child.elapsed()


class _Server:
    def __init__(self) -> None:
        command = [sys.executable, "-c", f"from {__name__} import serve; serve()"]
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        self.process: Any = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        weakref.finalize(self, _stop, self.process, os.getpid())

    def ask(self, *request: Any) -> Any:
        pickle.dump(request, self.process.stdin)
        self.process.stdin.flush()
        return pickle.load(self.process.stdout)


def _stop(process: Any, owner: int) -> None:
    # A forked process drops the data of all other threads, and so comes here too.
    if os.getpid() != owner:
        return
    process.kill()
    process.communicate()


def serve() -> None:
    """Answer requests on standard input until it closes."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with contextlib.suppress(EOFError):
        while True:
            equation, method, seconds = pickle.load(sys.stdin.buffer)
            pickle.dump(_solve_in_child(equation, method, seconds, client=sys.stdin), answers)
            answers.flush()
