"""The proof checker's C interface, over Python's files and exceptions."""

from collections.abc import Callable, Iterator
from typing import IO

from .._native import Pointer, ffi, lib, text


class ProofError(ValueError):
    """A proof or a log does not show what it claims. The message names the step."""


class OtherProblemError(ProofError):
    """The checker cannot read this problem as it stands, so only an encoding can be certified."""


class Check:
    """One call of the checker. It keeps the streams alive, and raises what they raised."""

    def __init__(self) -> None:
        self._kept: list[Pointer] = []
        self._failure: BaseException | None = None

    def reading(self, chunks: Iterator[bytes]) -> Pointer:
        """A stream that gives these bytes."""
        rest = memoryview(b"")

        def fill(address: Pointer, size: int) -> int:
            nonlocal rest
            rest = rest or memoryview(next(filter(None, chunks), b""))
            part, rest = rest[:size], rest[size:]
            ffi.memmove(address, part, len(part))
            return len(part)

        return self._stream(fill)

    def writing(self, file: IO[bytes]) -> Pointer:
        """A stream into this file."""
        return self._stream(lambda address, size: file.write(ffi.buffer(address, size)))

    def run(
        self, subject: str, function: Callable[..., int], *arguments: object, problem: str = ""
    ) -> list[str]:
        """The lines that it says. A refusal names `subject`, or `problem` if that is at fault."""
        lines: list[str] = []
        say = self._callback("void(void *, const char *)", lambda _, line: lines.append(text(line)))
        verdict = function(*arguments, ffi.new("ipamir_listener *", [say, ffi.NULL]))
        if self._failure is not None:
            raise self._failure
        if verdict == lib.IPAMIR_OTHER_PROBLEM:
            raise OtherProblemError(f"{problem or subject}: {lines[-1]}")
        if verdict != lib.IPAMIR_PROVED:
            raise ProofError(f"{subject}: {lines[-1]}")
        return lines

    def _stream(self, transfer: Callable[[Pointer, int], int]) -> Pointer:
        callback = self._callback(
            "int64_t(void *, char *, size_t)",
            lambda _, address, size: -1 if self._failure else transfer(address, size),
            -1,
        )
        return ffi.new("ipamir_stream *", [callback, ffi.NULL])

    def _callback(
        self, signature: str, function: Callable[..., object], on_error: int | None = None
    ) -> Pointer:
        def note(_kind: object, failure: BaseException, _traceback: object) -> None:
            self._failure = failure

        self._kept.append(ffi.callback(signature, function, on_error, note))
        return self._kept[-1]
