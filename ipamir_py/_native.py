"""The shared library, and the conventions of its C interface."""

import os
from array import array
from collections.abc import Callable
from typing import Any, TypeAlias

Pointer: TypeAlias = Any
"""A cffi pointer."""

LIBRARY = os.environ.get("IPAMIR_LIBRARY") or os.path.join(
    os.path.dirname(os.path.abspath(__file__)), "lib", "libipamir.so"
)
if not os.path.exists(LIBRARY):
    raise ImportError(f"{LIBRARY} is missing: install the package, or run `make` in its checkout")

from ._bindings import ffi as ffi  # noqa: E402  (built with the library, so it is checked second)

# Never unloaded: solvers may be released, or still be solving, while the interpreter shuts down.
lib: Any = ffi.dlopen(LIBRARY, os.RTLD_NOW | os.RTLD_NODELETE)

_EXCEPTIONS: dict[int, type[Exception]] = {
    lib.IPAMIR_ERROR_ARGUMENT: ValueError,
    lib.IPAMIR_ERROR_OVERFLOW: OverflowError,
    lib.IPAMIR_ERROR_MEMORY: MemoryError,
    lib.IPAMIR_ERROR_INPUT: ValueError,
}


def text(pointer: Pointer) -> str:
    """A C string as a Python one."""
    return os.fsdecode(ffi.string(pointer))


def last_error(solver: Pointer) -> Exception:
    """The solver's latest error, as the exception to raise."""
    kind = _EXCEPTIONS.get(lib.ipamir_last_error_kind(solver), RuntimeError)
    return kind(text(lib.ipamir_last_error(solver)))


def int32s(numbers: "array[int]") -> Pointer:
    """The address of an array('i')."""
    return ffi.from_buffer("int32_t[]", numbers)


def uint64s(numbers: "array[int]") -> Pointer:
    """The address of an array('Q')."""
    return ffi.from_buffer("uint64_t[]", numbers)


def listed(function: Callable[..., int], *arguments: object, item: str = "int32_t") -> list[int]:
    """Everything from a C function that lists things into a buffer of a given capacity."""
    count = function(*arguments, ffi.NULL, 0)
    buffer = ffi.new(f"{item}[]", count)
    function(*arguments, buffer, count)
    items: list[int] = ffi.unpack(buffer, count)
    return items
