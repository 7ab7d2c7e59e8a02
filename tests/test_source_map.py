"""The manual says what each file of the two central folders is for."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("folder", ["solution", "solution/checks", "problems"])
def test_each_file_is_in_the_manual(folder):
    page = (ROOT / "doc" / "source.rst").read_text(encoding="utf-8")
    entries = [path for path in (ROOT / "sage_aode" / folder).iterdir() if not path.name.startswith("__")]
    names = [path.name + "/" * path.is_dir() for path in entries]
    assert [name for name in names if f"``{name}``" not in page] == []
