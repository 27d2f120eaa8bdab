"""Imports point one way, in the engine and in the Python package."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

from support.data import ROOT

PACKAGE = ROOT / "ipamir_py"
ENGINE = PACKAGE / "engine"
LAYERS = [
    "errors",
    "base",
    "proof",
    "encodings",
    "problem",
    "presolve",
    "sat",
    "structure",
    "wrapper",
    "cores",
    "lp",
    "buckets",
    "methods",
    "policy",
]


def engine_imports():
    for path in ENGINE.rglob("*.p[xy][dx]"):
        importer = path.relative_to(ENGINE).with_suffix("").parts
        for name in re.findall(r"^from ipamir_py\.engine\.(\S+) cimport", path.read_text(), re.M):
            yield importer, tuple(name.split("."))


def rank(module):
    return LAYERS.index(module[0]) if module[0] in LAYERS else len(LAYERS)


def test_no_layer_imports_a_higher_one():
    imports = list(engine_imports())
    assert len(imports) > 100
    assert [pair for pair in imports if rank(pair[0]) < rank(pair[1])] == []


def test_no_method_imports_another():
    shared = ("search", "nested", "bandit")
    assert [
        (importer, imported)
        for importer, imported in engine_imports()
        if importer[0] == imported[0] == "methods" and imported[1] not in (importer[1], *shared)
    ] == []


def test_only_the_registry_reads_the_algorithm():
    readers = {p.name for p in ENGINE.rglob("*.p[xy][dx]") if '("algorithm"' in p.read_text()}
    assert readers == {"registry.pxd"}


def test_only_the_system_layer_includes_the_systems_headers():
    portable = re.compile(r"<(\w+|cxxabi\.h)>")
    files = [*ENGINE.rglob("*.*"), *(ROOT / "csrc").iterdir()]
    assert {
        path.name
        for path in files
        for name in re.findall(r'(?:#include|from) "?(<.*?>|posix)', path.read_text())
        if not portable.fullmatch(name)
    } == {"system_glibc.cpp", "system_posix.cpp", "system_windows.cpp"}


def named_modules(path):
    """The dotted name of all that a file imports, in functions and under TYPE_CHECKING too."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else ()
            source = ".".join(filter(None, [*start, node.module]))
            yield from (f"{source}.{alias.name}" for alias in node.names)


def imported_files(path):
    """With the `__init__.py` of each package that is entered on the way."""
    for name in named_modules(path):
        target = ROOT.joinpath(*name.split("."))
        if not (target.is_dir() or target.with_suffix(".py").exists()):
            target = target.parent  # the name is defined in a module
        entered = [folder for folder in target.parents if folder not in path.parents]
        files = [target.with_suffix(".py"), *(each / "__init__.py" for each in [target, *entered])]
        yield from filter(Path.exists, files)


def test_python_modules_import_in_no_cycle():
    graph = {path: set(imported_files(path)) for path in PACKAGE.rglob("*.py")}
    expected = {"groups.py", "formats/opb.py", "formats/__init__.py"}  # the last two in a function
    assert {PACKAGE / name for name in expected} <= graph[PACKAGE / "solver.py"]
    TopologicalSorter(graph).prepare()


def test_the_checker_and_the_engine_share_no_code():
    checker = ROOT / "checker"
    own = {path.resolve() for path in checker.rglob("*.*")}
    outside = {
        name
        for path in own
        for name in re.findall(r'#\s*include\s*(<.*?>|".*?")', path.read_text())
        if not re.fullmatch(r"<\w+>", name) and (path.parent / name[1:-1]).resolve() not in own
    }
    assert outside == {'"ipamir_proofs.h"'}
    header = (ROOT / "include/ipamir_proofs.h").read_text()
    assert re.findall(r"#\s*include\s*(\S+)", header) == ["<stddef.h>", "<stdint.h>"]
    engine = [*ENGINE.rglob("*.p[xy][dx]"), *ENGINE.rglob("*.h"), *(ROOT / "csrc").iterdir()]
    borrows = re.compile(r'(#include|extern from) "[^"]*(checker/|ipamir_proofs)')
    assert [path.name for path in engine if borrows.search(path.read_text())] == []
