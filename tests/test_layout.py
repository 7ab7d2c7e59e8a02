"""The rules of doc/architecture.rst that a reader cannot check at a glance."""

import ast
import inspect
from pathlib import Path

import sage_aode

ROOT = Path(sage_aode.__file__).parent
LAYERS = [
    ["errors", "progress", "interrupts", "time_limit", "storage"],
    ["algebra"],
    ["geometry"],
    ["rational"],
    ["transformations"],
    ["planar"],
    ["closed_form"],
    ["reading"],
    [],  # the other top-level modules
    ["equation"],
    ["worker", "collection", "command", "__init__", "__main__"],
]


def layer(name):
    return next((index for index, names in enumerate(LAYERS) if name in names), LAYERS.index([]))


def test_imports_point_down():
    for path in ROOT.rglob("*.py"):
        parts = path.relative_to(ROOT).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts) and node.module:
                assert layer(node.module.partition(".")[0]) <= layer(parts[0]), f"{path} imports {node.module}"


def test_everything_public_has_an_example():
    group = sage_aode.IntegralBirationalTransformations()
    public = [getattr(sage_aode, name) for name in sage_aode.__all__] + [group.Element, type(group.affine_subgroup())]
    for value in public:
        members = [value] + [
            member
            for base in getattr(value, "__mro__", ())
            if base.__module__.startswith("sage_aode")
            for name, member in vars(base).items()
            if inspect.isfunction(member) and not name.startswith("_")
        ]
        assert all("sage:" in (inspect.getdoc(member) or "") for member in members), value
