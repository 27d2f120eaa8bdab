"""Drives the native parser of ipamir_reader.h."""

from array import array
from collections.abc import Iterator

from .._arrays import copy_out
from .._native import ffi, lib, text
from .._warnings import warn
from ..instance import Instance
from ._intake import Intake
from .errors import FormatError, FormatWarning, UnreadableError


class Parser:
    """One pass over one file."""

    def __init__(self, intake: Intake, native_format: int) -> None:
        pointer = lib.ipamir_reader_init(native_format)
        if not pointer:
            raise MemoryError("out of memory")
        self._reader = ffi.gc(pointer, lib.ipamir_reader_release)
        self._intake = intake
        self._used = ffi.new("size_t *")
        self._has_warned = False

    def events(self) -> Iterator[int]:
        """The IPAMIR_READ_* events, up to the end. What each completed is gone by the next."""
        try:
            for chunk in self._intake.chunks:
                rest = memoryview(chunk)
                while rest:
                    event, used = self._feed(rest)
                    yield event
                    if event == lib.IPAMIR_READ_END:
                        return
                    rest = rest[used:]
        except UnreadableError as error:
            raise self.error(str(error)) from None
        event = lib.IPAMIR_READ_MORE
        while event != lib.IPAMIR_READ_END:
            event, _ = self._feed(memoryview(b""))
            yield event

    def clauses(self) -> Instance:
        """The clauses that the latest event completed."""
        part = Instance()
        part.hard = copy_out("i", lib.ipamir_reader_hard, self._reader)
        part.soft = copy_out("i", lib.ipamir_reader_soft, self._reader)
        part.weights = copy_out("Q", lib.ipamir_reader_weights, self._reader)
        part.variable_count = max(
            self.number(lib.IPAMIR_READER_MAX_VARIABLE),
            self.number(lib.IPAMIR_READER_DECLARED_VARIABLES),
        )
        return part

    def objectives(self) -> "array[int]":
        """The objective of each of those soft clauses."""
        return copy_out("B", lib.ipamir_reader_objectives, self._reader)

    def assumptions(self) -> list[int]:
        """Of the query that the latest event completed."""
        return copy_out("i", lib.ipamir_reader_assumptions, self._reader).tolist()

    def number(self, which: int) -> int:
        """One of IPAMIR_READER_*."""
        return int(lib.ipamir_reader_number(self._reader, which))

    def error(self, cause: str) -> FormatError:
        """An error at the current line."""
        return FormatError(self._intake.name, self.number(lib.IPAMIR_READER_LINE), cause)

    def warn_of_misplaced_zero(self) -> None:
        """If a clause so far looks as if it ends in the wrong place."""
        if line := self.number(lib.IPAMIR_READER_DOUBTFUL_LINE):
            self._has_warned = True
            doubt = text(lib.ipamir_reader_doubt(self._reader))
            warn(f"{self._intake.name}:{line}: {doubt}", FormatWarning)

    def _feed(self, piece: memoryview) -> tuple[int, int]:
        event = lib.ipamir_reader_feed(self._reader, ffi.from_buffer(piece), len(piece), self._used)
        if event == lib.IPAMIR_READ_MALFORMED:
            raise self.error(text(lib.ipamir_reader_error(self._reader)))
        if event == lib.IPAMIR_READ_OUT_OF_MEMORY:
            raise MemoryError("out of memory")
        # A header's count of clauses tells better whether a 0 is misplaced.
        if not (self._has_warned or self.number(lib.IPAMIR_READER_HEADER_LINE)):
            self.warn_of_misplaced_zero()
        return event, self._used[0]
