"""Checks proofs, and writes out those of a log. The checker shares no code with the solver.

solver = Solver(proof="log")     # every answer is logged there
...
verify_log("log")                # checks them all
export("log", 3, "third")        # third.opb and third.pbp, for any VeriPB checker
verify("third.opb", "third.pbp")
"""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import zip_longest

from ._core import arguments as check
from ._core.checker import Check, ProofError
from ._core.files import replacing
from ._native import Pointer, lib
from .formats._intake import OPB_FORMATS, Source, open_source
from .result import Status

__all__ = ["ProofError", "Proved", "export", "verify", "verify_log"]

Path = str | os.PathLike[str]
_CHUNK_BYTES = 1 << 16


@dataclass(frozen=True)
class Proved:
    """What a proof shows, in the problem's own units.

    Attributes:
        status: as the solver's. Without an objective, a solution is only FEASIBLE.
        cost: that of a solution. None if the proof shows none.
        bound: no solution is better. It is a lower bound, or under `max:` an upper bound. None if
            there is no solution at all.
    """

    status: Status
    cost: int | None
    bound: int | None
    maximises: bool = False
    has_objective: bool = True


def verify(problem: Source, proof: Source) -> Proved:
    """Check a proof in VeriPB's kernel format against a WCNF or linear OPB file.

    Either may be compressed.

    Raises:
        ProofError: it proves nothing about this problem.
    """
    call = Check()
    with open_source(problem) as stated, open_source(proof) as steps:
        streams = call.reading(stated.chunks), call.reading(steps.chunks)
        is_opb = stated.format in OPB_FORMATS
        arguments = streams[0], is_opb, streams[1]
        (line,) = call.run(steps.name, lib.ipamir_verify_proof, *arguments, problem=stated.name)
    return _proved(line)


def verify_log(folder: Path) -> list[Proved]:
    """Check every answer in a folder of the option `proof`, in one pass, and return them in order.

    Raises:
        ProofError: a step does not follow, or the log is damaged or cut off.
    """
    call, name = Check(), os.fspath(folder)
    given = _answers_in(folder)
    with _log_in(folder, call) as log:
        proved = call.run(name, lib.ipamir_verify_log, *log)
    for number, (first, second) in enumerate(zip_longest(proved, given), 1):
        if first is None:
            raise ProofError(f"{name}: the log is cut off before query {number}")
        if first != second:
            raise ProofError(f"{name}: the file `answers` differs from the log at query {number}")
    return [_proved(line) for line in proved]


def export(folder: Path, number: int, prefix: Path) -> Proved:
    """Write PREFIX.opb and PREFIX.pbp for one query of a log, counted from 1.

    The OPB file has the constraints so far, and the assumptions as units: for an unsatisfiable
    query, only those that failed. The log is checked up to there on the way.

    Raises:
        ProofError: it does not hold up. No file is changed then.
    """
    call, count = Check(), len(_answers_in(folder))
    if not 1 <= check.integer(number, "a query's number") <= count:
        raise ValueError(f"{os.fspath(folder)} has no query {number}: it has {count}")
    with _log_in(folder, call) as log, _outputs(prefix, call) as outputs:
        (line,) = call.run(os.fspath(folder), lib.ipamir_export_proof, *log, number, *outputs)
    return _proved(line)


def _export_for_file(folder: Path, file: Path, names: Sequence[str], prefix: Path) -> Proved:
    """The first query of a solver that was given just that file, as a proof that fits the file."""
    call = Check()
    spellings = "".join(f"{name}\n" for name in names).encode(errors="replace")
    with (
        _log_in(folder, call) as log,
        open_source(file) as stated,
        _outputs(prefix, call) as outputs,
    ):
        problem = call.reading(stated.chunks), stated.format in OPB_FORMATS, spellings
        (line,) = call.run(stated.name, lib.ipamir_export_file_proof, *log, *problem, *outputs)
    return _proved(line)


def _answers_in(folder: Path) -> list[str]:
    with open(os.path.join(folder, "answers"), encoding="ascii", errors="replace") as file:
        return file.read().splitlines()


@contextmanager
def _log_in(folder: Path, call: Check) -> Iterator[tuple[Pointer, int]]:
    with open(os.path.join(folder, "log"), "rb") as file:
        size = os.fstat(file.fileno()).st_size
        yield call.reading(iter(partial(file.read, _CHUNK_BYTES), b"")), size


@contextmanager
def _outputs(prefix: Path, call: Check) -> Iterator[tuple[Pointer, Pointer]]:
    """The problem is put in place first, so that a new proof never stands beside an old one."""
    stem = os.fspath(prefix)
    with replacing(f"{stem}.pbp") as proof, replacing(f"{stem}.opb") as problem:
        yield call.writing(problem), call.writing(proof)
        proof.flush()


def _proved(line: str) -> Proved:
    lower, upper, sense = [*line.split(), "min"][:3]
    sign = -1 if sense == "max" else 1
    bound, cost = (None if word == "INF" else sign * int(Decimal(word)) for word in (lower, upper))
    if bound is None:
        status = Status.UNSATISFIABLE
    elif cost is None:
        status = Status.UNKNOWN
    else:
        status = Status.OPTIMAL if cost == bound and sense != "none" else Status.FEASIBLE
    return Proved(status, cost, bound, sense == "max", sense != "none")
