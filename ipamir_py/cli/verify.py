"""ipamir verify, ipamir proof, and what `ipamir solve --proof` does besides solving."""

import argparse
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal
from typing import TYPE_CHECKING

from ..result import Status
from ..solver import Solver
from .arguments import Subparsers, UsageError

if TYPE_CHECKING:
    from ..proofs import Proved

_KINDS = {
    Status.OPTIMAL: "optimal",
    Status.UNSATISFIABLE: "unsatisfiable",
    Status.FEASIBLE: "stopped with a solution",
    Status.UNKNOWN: "stopped without one",
}


def register(subparsers: Subparsers) -> None:
    """Add the two commands."""
    parser = subparsers.add_parser(
        "verify",
        help="check a proof, or every answer of a proof log",
        description="Check a proof in VeriPB's kernel format against a file, or every query in a "
        "folder of the option `proof`. Exits 0 only if all is proved, and else names the step.",
    )
    parser.add_argument("file", metavar="FILE|FOLDER", help="WCNF or linear OPB; or a log's folder")
    parser.add_argument("proof", metavar="PROOF", nargs="?", help="the proof of FILE")
    parser.add_argument("--each", action="store_true", help="FOLDER: print each query's answer")
    parser.set_defaults(run=_verify)

    parser = subparsers.add_parser(
        "proof",
        help="write out one query of a proof log",
        description="Write PREFIX.opb and PREFIX.pbp, which any VeriPB checker can read.",
    )
    parser.add_argument("folder", metavar="FOLDER", help="from the option `proof`")
    parser.add_argument("number", metavar="N", type=int, help="the query, counted from 1")
    parser.add_argument("prefix", metavar="PREFIX")
    parser.set_defaults(run=_export)


def _verify(arguments: argparse.Namespace) -> int:
    from .. import proofs  # here, like the next ones, so that other commands start sooner

    if arguments.proof is not None:
        print(f"verified: {_described(proofs.verify(arguments.file, arguments.proof))}")
        return 0
    if os.path.isfile(arguments.file):
        raise UsageError(f"{arguments.file} is no log's folder: name its PROOF as well")
    answers = proofs.verify_log(arguments.file)
    for number, answer in enumerate(answers if arguments.each else (), 1):
        print(f"query {number}: {_described(answer)}")
    counts = Counter(answer.status for answer in answers)
    kinds = "".join(f", {counts[each]} {kind}" for each, kind in _KINDS.items() if counts[each])
    print(f"verified: {len(answers)} {'query' if len(answers) == 1 else 'queries'}{kinds}")
    return 0


def _export(arguments: argparse.Namespace) -> int:
    from .. import proofs

    answer = proofs.export(arguments.folder, arguments.number, arguments.prefix)
    print(f"wrote {arguments.prefix}.opb and {arguments.prefix}.pbp: {_described(answer)}")
    return 0


def _described(answer: "Proved") -> str:
    """A Decimal can be printed however long it is."""
    if answer.bound is None:
        return "unsatisfiable"
    if not answer.has_objective:
        return "nothing" if answer.cost is None else "satisfiable"
    if answer.cost == answer.bound:
        return f"optimum {Decimal(answer.bound)}"
    if answer.cost is None:
        return f"{'upper' if answer.maximises else 'lower'} bound {Decimal(answer.bound)}"
    low, high = sorted([answer.bound, answer.cost])
    return f"the optimum is from {Decimal(low)} to {Decimal(high)}"


@contextmanager
def logging_for(prefix: str | None, file: str, solver: Solver) -> Iterator[None]:
    """For --proof: the solver logs in a folder beside the proof, which is removed afterwards."""
    if prefix is None:
        yield
        return
    from tempfile import TemporaryDirectory

    for path in (f"{prefix}.opb", f"{prefix}.pbp"):
        if os.path.exists(path) and os.path.exists(file) and os.path.samefile(path, file):
            raise UsageError(f"--proof {prefix} would overwrite {file}: choose another PREFIX")
    place = os.path.dirname(prefix) or "."
    try:
        scratch = TemporaryDirectory(prefix=".ipamir-", dir=place)
    except OSError as error:
        raise UsageError(f"--proof: cannot write in {place}: {error.strerror}") from None
    with scratch as folder:
        try:
            solver.set_option("proof", folder)
        except ValueError as error:
            raise UsageError(str(error)) from None
        try:
            yield
        finally:
            solver.set_option("proof", "")


def write_proof(arguments: argparse.Namespace, solver: Solver, names: Sequence[str] | None) -> str:
    """Of the one query. `names` is None if the solver had an encoding. Returns what to say."""
    from .. import proofs
    from .._core.checker import OtherProblemError

    folder, prefix, file = solver.proof_folder or "", arguments.proof, arguments.file
    subject, problem = " for the solver's encoding", f"{prefix}.opb"
    if names is not None and os.path.isfile(file):
        with suppress(OtherProblemError):
            proofs._export_for_file(folder, file, names, prefix)
            subject, problem = "", problem if arguments.assume else file
    if subject:
        proofs.export(folder, 1, prefix)
    return f"proof written{subject}; check it with: ipamir verify {problem} {prefix}.pbp"
