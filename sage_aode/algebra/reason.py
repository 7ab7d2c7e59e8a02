"""What an algorithm returns in place of a solution when it has proved that there is none."""

from __future__ import annotations

from typing import Any


class Reason:
    """
    The kind of an argument, its text, and its data: integers, strings or field elements.

    The text is a format string over the data and the user's names ``{x}`` and ``{y}``.
    """

    def __init__(self, kind: str, text: str, **data: Any) -> None:
        self.kind, self.text, self.data = kind, text, data

    def after(self, text: str, **data: Any) -> Reason:
        """Return the argument with a sentence before it."""
        return Reason(self.kind, f"{text} {self.text}", **self.data, **data)
