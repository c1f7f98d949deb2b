"""Imports point one way, as docs/architecture.md says."""

import ast
import importlib.util

from support import ROOT

LAYERS = [
    ["_base"],
    ["_tracing"],
    ["_loop"],
    ["_fortran", "reference"],
    ["_solvers"],
    ["_study", "trace"],
    ["problems"],
    ["_page"],
    ["paper", "_verification"],
    ["_conformance"],
    ["cli"],
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}


def imports(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_no_layer_imports_from_above():
    edges = [
        (path.relative_to(ROOT).parts[1], name.split(".")[1])
        for path in ROOT.glob("popt/*/**/*.py")
        for name in imports(path)
    ]
    assert len(edges) > 100
    assert {(user, used) for user, used in edges if HEIGHT[user] < HEIGHT[used]} == set()
