"""The steps of a long computation. They go to the logger ``sage_aode``, which ``verbose=True`` prints."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

_LOGGER = logging.getLogger("sage_aode")
step = _LOGGER.info


class StepPrinter(logging.Handler):
    """Prints the steps with their times; by default, to the standard output."""

    def __init__(self, stream: TextIO | None = None) -> None:
        super().__init__()
        self.stream = stream
        self.start = time.perf_counter()

    def emit(self, record: logging.LogRecord) -> None:
        print(f"[{time.perf_counter() - self.start:7.2f} s] {record.getMessage()}", file=self.stream, flush=True)


@contextmanager
def reported(handler: logging.Handler | None = None) -> Iterator[None]:
    """Send the steps to a handler; by default, print them."""
    handler, level, propagate = handler or StepPrinter(), _LOGGER.level, _LOGGER.propagate
    earlier, _LOGGER.handlers = _LOGGER.handlers, [handler]
    _LOGGER.setLevel(logging.INFO)
    _LOGGER.propagate = False
    try:
        yield
    finally:
        _LOGGER.handlers, _LOGGER.propagate = earlier, propagate
        _LOGGER.setLevel(level)
