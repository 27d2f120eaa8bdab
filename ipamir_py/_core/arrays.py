"""Takes arrays out of the library."""

from array import array
from collections.abc import Callable

from .._native import Pointer, ffi


def copy_out(typecode: str, output: Callable[..., Pointer], owner: Pointer) -> "array[int]":
    """A copy of what `output(owner, &length)` points to."""
    numbers = array(typecode)
    length = ffi.new("size_t *")
    start = output(owner, length)
    if length[0]:
        numbers.frombytes(ffi.buffer(start, length[0] * numbers.itemsize))
    return numbers
