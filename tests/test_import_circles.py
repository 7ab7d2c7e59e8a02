"""No module imports itself through others, not even within a function or for its annotations alone."""

import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sage_aode

ROOT = Path(sage_aode.__file__).parent


def imported_modules(source, package, modules):
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                submodule = f"{origin}.{alias.name}"
                found.add(submodule if submodule in modules else origin)
    return found & set(modules)


def import_graph():
    paths = {}
    for path in ROOT.rglob("*.py"):
        name = ".".join(path.relative_to(ROOT.parent).with_suffix("").parts)
        paths[name.removesuffix(".__init__")] = path
    graph = {}
    for name, path in paths.items():
        package = ".".join(path.parent.relative_to(ROOT.parent).parts)
        graph[name] = imported_modules(path.read_text(encoding="utf-8"), package, paths)
    return graph


def test_there_is_no_circle():
    graph = import_graph()
    assert set(TopologicalSorter(graph).static_order()) == set(graph)


def test_a_circle_through_a_function_is_found():
    graph = import_graph()
    source = "def late():\n    from .tower import Tower"
    graph["sage_aode.algebra.gcd"] |= imported_modules(source, "sage_aode.algebra", graph)
    with pytest.raises(CycleError):
        TopologicalSorter(graph).prepare()
