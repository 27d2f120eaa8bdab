"""Undoes gzip, xz and bzip2, recognised by content.

The standard library's file classes are not used, because they pass over damage that follows a
complete stream, and take no limit on memory.
"""

from collections.abc import Iterator
from itertools import chain
from typing import Protocol

from .errors import UnreadableError

CHUNK_BYTES = 1 << 18
MAX_LAYERS = 3
MAX_DECOMPRESSED_BYTES = 64 << 30
MAX_EXPANSION = 500
"""Times the size of the file, once the text is past FREE_EXPANSION_BYTES."""
FREE_EXPANSION_BYTES = 64 << 20
MAX_XZ_MEMORY = 256 << 20
"""`xz -9` needs 65 MiB."""

_SIGNATURES = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz"} | {
    b"BZh%d%s" % (level, block): "bzip2"
    for level in range(1, 10)
    for block in (b"1AY&SY", b"\x17rE8P\x90")
}
_OTHER_ARCHIVES = {
    b"PK\x03\x04": "zip",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"7z\xbc\xaf": "7z",
    b"\x04\x22\x4d\x18": "lz4",
}
_SIGNATURE_BYTES = 10


class _Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int, /) -> bytes: ...


def peek(chunks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """At least `size` bytes from the start, if there are so many, and the whole stream again."""
    start = b""
    while len(start) < size and (chunk := next(chunks, b"")):
        start += chunk
    return start, chain([start] if start else [], chunks)


def decompressed(stored: Iterator[bytes]) -> Iterator[bytes]:
    """The content of a stream of non-empty chunks, as another such stream."""
    stored_size = size = 0

    def counted() -> Iterator[bytes]:
        nonlocal stored_size
        for chunk in stored:
            stored_size += len(chunk)
            yield chunk

    def limited(layer: Iterator[bytes]) -> Iterator[bytes]:
        nonlocal size
        for chunk in layer:
            size += len(chunk)
            _check_size(size, stored_size)
            yield chunk

    chunks = counted()
    for _ in range(MAX_LAYERS + 1):
        start, chunks = peek(chunks, _SIGNATURE_BYTES)
        if archive := _recognise(start, _OTHER_ARCHIVES):
            raise UnreadableError(f"{archive} is not read: unpack it, or use gzip, xz or bzip2")
        method = _recognise(start, _SIGNATURES)
        if method is None:
            yield from chunks
            return
        chunks = limited(_inflate(chunks, method))
    raise UnreadableError(f"compressed more than {MAX_LAYERS} times over, which is the limit")


def _recognise(start: bytes, signatures: dict[bytes, str]) -> str | None:
    return next((name for magic, name in signatures.items() if start.startswith(magic)), None)


def _check_size(size: int, stored_size: int) -> None:
    if size > MAX_DECOMPRESSED_BYTES:
        limit = f"{MAX_DECOMPRESSED_BYTES >> 30} GiB"
    elif size > max(FREE_EXPANSION_BYTES, MAX_EXPANSION * stored_size):
        limit = f"{MAX_EXPANSION} times the size of the file"
    else:
        return
    raise UnreadableError(
        f"the decompressed text is over the limit of {limit}: if that is right, unpack it first"
    )


def _inflate(chunks: Iterator[bytes], method: str) -> Iterator[bytes]:
    """Streams may follow one another, with zeros between, as parallel compressors write them."""
    decompressor: _Decompressor | None = None
    for data in chunks:
        while True:
            if decompressor is None:
                if not (data := data.lstrip(b"\0")):
                    break
                decompressor, damage = _start(method)
            try:
                text = decompressor.decompress(data, CHUNK_BYTES)
            except damage as error:
                raise UnreadableError(f"cannot read the {method} data: {error}") from None
            if text:
                yield text
            if decompressor.eof:
                data, decompressor = decompressor.unused_data, None
                continue
            data = getattr(decompressor, "unconsumed_tail", b"")  # the others keep it themselves
            if not text and not data:
                break
    if decompressor is not None:
        raise UnreadableError(f"the {method} data ends early: the file is cut short")


def _start(method: str) -> tuple[_Decompressor, type[Exception]]:
    """A decompressor, and what it raises on damage. Python can be built without these modules."""
    try:
        if method == "gzip":
            import zlib

            return zlib.decompressobj(16 + zlib.MAX_WBITS), zlib.error
        if method == "xz":
            import lzma

            return lzma.LZMADecompressor(lzma.FORMAT_XZ, MAX_XZ_MEMORY), lzma.LZMAError
        import bz2

        return bz2.BZ2Decompressor(), OSError
    except ImportError:
        raise UnreadableError(f"this Python was built without {method}: unpack the file") from None
