"""Files of equations, one a line, as editors and spreadsheets save them."""

from __future__ import annotations

import codecs
import re


def numbered_equations(data: bytes) -> list[tuple[int, str]]:
    """Return the lines of a file that hold an equation, with their numbers; # starts a comment."""
    lines = enumerate(re.split(r"\r\n|\r|\n", _decoded(data)), 1)
    return [(number, text) for number, line in lines if (text := line.partition("#")[0].strip(" \t\ufeff\x1a\xa0"))]


def _decoded(data: bytes) -> str:
    """Decode by the byte-order mark. A byte that fits no encoding spoils its line only."""
    for mark, encoding in (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    ):
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    even, odd = data[::2].count(0), data[1::2].count(0)
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    return data.decode(
        "utf-8-sig" if 4 * max(even, odd) <= len(data) else "utf-16-be" if even > odd else "utf-16-le", "replace"
    )
