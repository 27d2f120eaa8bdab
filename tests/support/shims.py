"""The engine's inner parts, through tests/shims. Literals are signed here, as in DIMACS."""

import re
from functools import cache, partial

import cffi
import pytest

from .data import ROOT

NONE = 0xFFFFFFFF
ffi = cffi.FFI()
_PUBLIC = re.compile(r"^cdef public (.*?\))\s*noexcept", re.MULTILINE | re.DOTALL)


@cache
def library():
    path = ROOT / "build/checked/libipamir.so"
    if not path.exists():
        pytest.skip("the shims are not built: run `make checked`")
    ffi.cdef("""
        typedef uint32_t Lit;
        void *ipamir_init(void);
        void ipamir_release(void *);
        void ipamir_assume(void *, int32_t);
        int ipamir_solve(void *);
        const char *ipamir_last_error(void *);
    """)
    for shim in ("analyses.pyx", "encodings.pyx", "limits.pyx", "oracle.pyx"):
        ffi.cdef(";".join(_PUBLIC.findall((ROOT / "tests/shims" / shim).read_text())) + ";")
    return ffi.dlopen(str(path))


def packed(literal):
    return 2 * (abs(literal) - 1) + (literal < 0)


def signed(lit):
    return -(lit // 2 + 1) if lit & 1 else lit // 2 + 1


class Shim:
    """`Shim("oracle", 5).solve(1)` is `shim_oracle_solve(shim_oracle_new(5), 1)`."""

    def __init__(self, part, *arguments):
        self._prefix = f"shim_{part}_"
        self._handle = ffi.gc(self._function("new")(*arguments), self._function("free"))

    def _function(self, name):
        return getattr(library(), self._prefix + name)

    def __getattr__(self, name):
        setattr(self, name, partial(self._function(name), self._handle))
        return getattr(self, name)

    def listed(self, name):
        start = ffi.new("Lit**")
        size = getattr(self, name)(start)
        return ffi.unpack(start[0], size) if size else []
