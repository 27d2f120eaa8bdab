"""Cython to C++. All variants share the result."""

import gc
import re
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import Cython
from Cython.Build.Dependencies import create_dependency_tree
from Cython.Compiler import Main

from . import steps

ENGINE = Path("ipamir_py/engine")
SHIMS = Path("tests/shims")
GENERATED = Path("build/generated")

DIRECTIVES = {
    "language_level": 3,
    "cdivision": True,
    "infer_types": True,
    "cpow": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "auto_pickle": False,
    "emit_code_comments": False,
}

_CYTHON_HOME = Path(Cython.__file__).parent
_BASE_LIST = re.compile(r"\bcppclass\s+\w+(?:\[.*?\])?\s*\((.+?)\)")
_CLASS_DEFINITION = re.compile(r"^struct (__pyx_t_\w+)(?= : | \{|\n)", re.MULTILINE)


def translate(modules: Sequence[Path], cached: bool) -> list[Path]:
    """Bring the C++ file of each .pyx up to date, and return those files."""
    tree = create_dependency_tree()
    bases = _base_classes()
    stale = {}
    for module in modules:
        inputs = [Path(name) for name in tree.all_dependencies(str(module))]
        # Cython's own .pxd files move with the environment, and its version stands for them.
        inputs = [path for path in inputs if _CYTHON_HOME not in path.parents]
        wanted = steps.fingerprint((Cython.__version__, DIRECTIVES, bases), inputs)
        if not steps.is_current(_output(module), wanted):
            stale[module] = wanted
    if stale:
        translate_one = partial(_translate_one, bases=bases, cached=cached)
        with ProcessPoolExecutor(min(steps.job_count(), len(stale))) as pool:
            list(pool.map(translate_one, stale, stale.values()))
    return [_output(module) for module in modules]


def _output(module: Path) -> Path:
    return GENERATED / module.with_suffix(".cpp")


def _translate_one(module: Path, made_from: str, bases: tuple[str, ...], cached: bool) -> None:
    output = _output(module)
    steps.begin(output, "translate")
    gc.set_threshold(500_000)  # Cython's syntax trees otherwise keep the collector busy
    result = Main.compile(
        str(module),
        full_module_name=".".join(module.with_suffix("").parts),
        cplus=True,
        output_file=str(output),
        include_path=["."],
        compiler_directives=DIRECTIVES,
        emit_linenums=True,  # so that profiles and sanitizer reports name the .pyx line
        c_line_in_traceback=False,
        cache=cached,
    )
    if result.num_errors:
        raise steps.BuildError(f"Cython refused {module}")
    code = _seal_leaf_classes(output.read_text("utf-8"), bases)
    output.write_text(_refuse_dangling_references(code), "utf-8")
    steps.finish(output, made_from)


def _base_classes() -> tuple[str, ...]:
    """The names of the classes that some other class derives from."""
    files = [path for folder in (ENGINE, SHIMS) for path in folder.rglob("*.p[xy][dxi]")]
    lists = [found for path in files for found in _BASE_LIST.findall(path.read_text("utf-8"))]
    return tuple(sorted({name for found in lists for name in re.findall(r"\w+", found)}))


def _seal_leaf_classes(code: str, bases: tuple[str, ...]) -> str:
    """Cython makes every method virtual. Calls into a `final` class can be inlined."""
    endings = tuple(f"_{name}" for name in bases)
    return _CLASS_DEFINITION.sub(
        lambda found: found[0] if found[1].endswith(endings) else f"{found[0]} final", code
    )


def _refuse_dangling_references(code: str) -> str:
    """Cython can bind a reference to a temporary and read it later. Make that a compile error."""
    constructor = "__Pyx_FakeReference() : ptr(NULL) { }"
    return code.replace(constructor, f"{constructor} __Pyx_FakeReference(T&&) = delete;")
