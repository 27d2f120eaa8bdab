"""Writes the cffi declarations of the public headers, so that no import has to parse C."""

import re
from pathlib import Path

from cffi import FFI
from cffi.recompiler import make_py_source

_CPLUSPLUS_ONLY = re.compile(r"^#ifdef __cplusplus\n.*?^#endif\n", re.MULTILINE | re.DOTALL)
_DIRECTIVE = re.compile(r"^#.*$", re.MULTILINE)


def write_bindings(package: Path) -> None:
    """Bring package/_bindings.py up to date with include/*.h."""
    declarations = FFI()
    for header in sorted(Path("include").glob("*.h")):
        text = _CPLUSPLUS_ONLY.sub("", header.read_text("utf-8"))
        declarations.cdef(_DIRECTIVE.sub("", text))
    package.mkdir(parents=True, exist_ok=True)
    make_py_source(declarations, "ipamir_py._bindings", str(package / "_bindings.py"))
