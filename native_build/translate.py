"""Cython to C++, module by module. All variants and platforms share the result."""

import gc
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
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


def translate(modules: Sequence[Path]) -> list[Path]:
    """Bring the C++ file of each .pyx up to date, and return those files."""
    tree = create_dependency_tree()
    stale = {}
    for module in modules:
        inputs = [Path(name) for name in tree.all_dependencies(str(module))]
        # Cython's own .pxd files move with the environment, and its version stands for them.
        inputs = [path for path in inputs if _CYTHON_HOME not in path.parents]
        wanted = steps.fingerprint((Cython.__version__, DIRECTIVES), inputs)
        if not steps.is_current(_output(module), wanted):
            stale[module] = wanted
    if stale:
        with ProcessPoolExecutor(min(steps.job_count(), len(stale))) as pool:
            list(pool.map(_translate_one, stale, stale.values()))
    return [_output(module) for module in modules]


def _output(module: Path) -> Path:
    return GENERATED / module.with_suffix(".cpp")


def _translate_one(module: Path, made_from: str) -> None:
    output = _output(module)
    steps.begin(output, "translate")
    gc.set_threshold(500_000)  # Cython's syntax trees otherwise keep the collector busy
    result = Main.compile(
        module.as_posix(),
        full_module_name=".".join(module.with_suffix("").parts),
        cplus=True,
        output_file=str(output),
        include_path=["."],
        compiler_directives=DIRECTIVES,
        emit_linenums=True,  # so that profiles and sanitizer reports name the .pyx line
        c_line_in_traceback=False,
    )
    if result.num_errors:
        raise steps.BuildError(f"Cython refused {module}")
    steps.finish(output, made_from)
