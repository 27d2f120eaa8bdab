"""The shared library, and the conventions of its C interface."""

import os
from array import array
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

from ._system import SYSTEM, load_for_good

Pointer: TypeAlias = Any
"""A cffi pointer."""

LIBRARY = os.environ.get("IPAMIR_LIBRARY") or os.path.join(
    os.path.dirname(os.path.abspath(__file__)), "lib", SYSTEM.library
)
if not os.path.exists(LIBRARY):
    raise ImportError(
        f"{LIBRARY} is missing. If that is in a checkout, run `make` there, or start Python in "
        "another directory to use the installed package"
    )

from ._bindings import ffi as ffi  # noqa: E402  (built with the library, so it is checked second)

lib: Any = load_for_good(ffi, LIBRARY)

# The address of an array('i') and of an array('Q').
int32s: Callable[["array[int]"], Pointer] = partial(ffi.from_buffer, ffi.typeof("int32_t[]"))
uint64s: Callable[["array[int]"], Pointer] = partial(ffi.from_buffer, ffi.typeof("uint64_t[]"))

_USUAL_CAPACITY = 1024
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


def listed(function: Callable[..., int], *arguments: object, item: str = "int32_t") -> list[int]:
    """Everything from a C function that lists things into a buffer of a given capacity."""
    buffer = ffi.new(f"{item}[]", _USUAL_CAPACITY)
    count = function(*arguments, buffer, _USUAL_CAPACITY)
    if count > _USUAL_CAPACITY:
        buffer = ffi.new(f"{item}[]", count)
        function(*arguments, buffer, count)
    items: list[int] = ffi.unpack(buffer, count)
    return items
