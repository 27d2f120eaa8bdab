"""WCNF, old and new, CNF, and python-sat's WCNF+ and CNF+."""

import io
import os
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import islice
from typing import IO, Any

from .._core.warnings import warn
from .._native import lib
from ..instance import Instance
from ._intake import Source, open_source
from ._parser import Parser
from .errors import FormatError, FormatWarning

_COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
_LINES_PER_WRITE = 4096


def read_wcnf(source: Source) -> Instance:
    """Read WCNF, with or without a `p wcnf` header, or `p cnf`, whose clauses are all soft.

    With `p wcnf+`, `p cnf+` or no header it may have sums too.
    """
    return _joined(stream_wcnf(source))


def read_problem(source: Source) -> Instance:
    """The same for a file that is about to be solved."""
    return _joined(stream_problem(source))


def stream_problem(source: Source, soft_lines: list[int] | None = None) -> Iterator[Instance]:
    """Warns of an empty file, which solves at no cost but is often what a failed step left.

    `soft_lines` gets the line of each group that loading the parts would make.
    """
    return _stream(source, warns_if_empty=True, soft_lines=soft_lines)


def stream_wcnf(source: Source) -> Iterator[Instance]:
    """As read_wcnf, but in parts, so that a solver can load a file that is never held whole."""
    return _stream(source, warns_if_empty=False)


def _joined(parts: Iterator[Instance]) -> Instance:
    instance = Instance()
    for part in parts:
        instance.extend(part)
    return instance


def _stream(
    source: Source, warns_if_empty: bool, soft_lines: list[int] | None = None
) -> Iterator[Instance]:
    with open_source(source) as intake:
        intake.require("wcnf", "cnf")
        parser = Parser(intake, lib.IPAMIR_FORMAT_WCNF_PLUS)
        has_hard = False
        for _ in parser.events():
            part = parser.clauses()
            has_hard = has_hard or bool(part.hard)
            if soft_lines is not None:
                soft_lines += parser.soft_lines()
            yield part
    if parser.number(lib.IPAMIR_READER_HEADER_LINE):
        parser.compare_with_header("clauses")
    elif intake.format == "cnf" and not has_hard and parser.number(lib.IPAMIR_READER_CLAUSES):
        cause = "no 'p cnf' header: add it, or name the file .wcnf if each clause has a weight"
        raise FormatError(intake.name, 1, cause)
    elif warns_if_empty and not parser.number(lib.IPAMIR_READER_CLAUSES):
        warn(f"{intake.name}: the file is empty: it has no clauses", FormatWarning)


def write_wcnf(
    formula: object, destination: str | os.PathLike[str] | IO[Any], *, header: bool = False
) -> None:
    """Write an Instance or a python-sat WCNF. A path ending in .gz, .xz or .bz2 is compressed.

    Args:
        formula: what to write.
        destination: a path or an open file.
        header: write the format from before 2022, with `p wcnf` and a TOP weight. Only that one
            can declare variables that no clause uses. An instance with sums always gets `p wcnf+`.
    """
    write_lines(_lines(Instance.from_formula(formula), header), destination)


def write_lines(lines: Iterator[str], destination: str | os.PathLike[str] | IO[Any]) -> None:
    """To an open file, or to a path, compressed as its suffix says."""
    if not isinstance(destination, str | os.PathLike):
        _write(lines, destination)
        return
    compressor = _COMPRESSORS.get(os.path.splitext(destination)[1].lower())
    with (import_module(compressor).open if compressor else open)(destination, "wb") as stream:
        _write(lines, stream)


def _lines(instance: Instance, header: bool) -> Iterator[str]:
    hard_mark = "h"
    if header or instance.sums:
        hard_mark = str(sum(instance.weights) + sum(each.weight or 0 for each in instance.sums) + 1)
        count = instance.hard.count(0) + len(instance.weights) + len(instance.sums)
        kind = "wcnf+" if instance.sums else "wcnf"
        yield f"p {kind} {instance.variable_count} {count} {hard_mark}\n"
    for each in instance.sums:
        yield f"{hard_mark if each.weight is None else each.weight} {each}\n"
    yield from clause_lines(instance.hard_clauses(), instance.soft_clauses(), hard_mark)


def clause_lines(
    hard: Iterable[Iterable[int]], soft: Iterable[tuple[Iterable[int], int]], hard_mark: str = "h"
) -> Iterator[str]:
    """WCNF for hard clauses, and for soft ones with their weights."""
    for clause in hard:
        yield " ".join([hard_mark, *map(str, clause), "0\n"])
    for clause, weight in soft:
        yield " ".join([str(weight), *map(str, clause), "0\n"])


def _write(lines: Iterator[str], stream: IO[Any]) -> None:
    while block := "".join(islice(lines, _LINES_PER_WRITE)):
        stream.write(block if isinstance(stream, io.TextIOBase) else block.encode())
