"""What a proof costs: the time to solve with one, its size, and the time to check it."""

import argparse
import random
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from ipamir_py import proofs

from . import workloads
from .harness.measuring import within
from .harness.report import markdown_table
from .harness.run import Run, run
from .workloads.base import Input

_SUITES = ("single", "whatif", "reweight", "grow", "clients")
_CHECKING_SHARE = 10  # times the limit
_HEADER = (
    *("suite", "solved", "with a proof", "time", "worst"),
    *("verified", "checking", "worst", "log MB", "most"),
)


@dataclass
class Cost:
    """Of one input that is solved without a proof."""

    plain: Run
    logged: Run
    megabytes: float
    checking_seconds: float | None = None
    """None if the check did not end in time."""

    @property
    def slowdown(self) -> float:
        """A time-out counts as its limit."""
        return _seconds(self.logged) / _seconds(self.plain)


def measure(source: Input, arguments: argparse.Namespace) -> Cost | None:
    """Solve without a proof, then with one in twice the limit, and check that."""
    workload, limit = source.load(), arguments.limit
    patience = _CHECKING_SHARE * limit
    plain = run(source, workload, arguments.solver, limit)
    if not plain.solved:
        return None
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "proof")
        separator = "," if ":" in plain.solver else ":"
        logged = run(source, workload, f"{plain.solver}{separator}proof={folder}", 2 * limit)
        if logged.status in ("wrong", "failed"):
            raise RuntimeError(f"{source.name}: {logged.message}")
        cost = Cost(plain, logged, (folder / "log").stat().st_size / 1e6)
        if logged.solved:
            cost.checking_seconds = min(within(patience, _check, folder), default=None)
        remark = ""
        if arguments.cake and cost.checking_seconds is not None:
            verdicts = within(patience, _ask_cake, arguments.cake, folder, logged)
            remark = "  CakePB accepts" if verdicts else "  CakePB did not finish"
    checking = "-" if cost.checking_seconds is None else f"{cost.checking_seconds:.3f}"
    print(
        f"{source.suite}/{source.name}: {_seconds(plain):.3f} s, {_seconds(logged):.3f} s with a"
        f" proof ({logged.status}), {cost.megabytes:.1f} MB, checked in {checking} s{remark}",
        flush=True,
    )
    return cost


def main() -> None:
    """Run, and print a table of medians and extremes."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.proofs", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", default=_SUITES, help=f"default: {' '.join(_SUITES)}")
    add("-k", default="", metavar="TEXT", help="only inputs with this text")
    add("--limit", type=float, default=10, help="seconds without a proof (default: 10)")
    add("-s", "--solver", default="ours", help="with options, as in ours:threads=2")
    add("--cake", metavar="PROGRAM", help="give CakePB one query of each input, drawn at random")
    add("--data", type=Path, default=workloads.DATA, help="the folder of the suites' inputs")
    arguments = parser.parse_args()
    data = arguments.data if arguments.data.exists() else None
    rows = []
    for suite in arguments.suites:
        sources = [each for each in workloads.inputs(suite, data) if arguments.k in each.name]
        if costs := [cost for source in sources if (cost := measure(source, arguments))]:
            rows.append([suite, *_summary(costs)])
    print(f"\n{markdown_table(_HEADER, rows)}")


def _seconds(outcome: Run) -> float:
    """Adding constraints counts, since they are logged too."""
    return outcome.load_seconds + outcome.solve_seconds


def _check(folder: Path) -> Iterator[float]:
    began = time.process_time()
    proofs.verify_log(folder)
    yield time.process_time() - began


def _ask_cake(program: str, folder: Path, outcome: Run) -> Iterator[bool]:
    """CakePB exits with 0 when it rejects a proof, too."""
    query, stem = random.Random(outcome.input).randint(1, outcome.queries), folder / "query"
    proofs.export(folder, query, stem)
    command = [program, f"{stem}.opb", f"{stem}.pbp"]
    said = subprocess.run(command, capture_output=True, text=True, check=False)
    if "s VERIFIED" in said.stdout:
        yield True
    elif "heap space exhausted" not in said.stderr:
        raise RuntimeError(f"{outcome.input}, query {query}: {said.stdout}{said.stderr}")


def _summary(costs: Sequence[Cost]) -> list[str]:
    checks = [
        cost.checking_seconds / _seconds(cost.logged)
        for cost in costs
        if cost.checking_seconds is not None
    ]
    return [
        str(len(costs)),
        str(sum(cost.logged.solved for cost in costs)),
        *_median_and_most([cost.slowdown for cost in costs], "x"),
        str(len(checks)),
        *_median_and_most(checks, "x"),
        *_median_and_most([cost.megabytes for cost in costs], ""),
    ]


def _median_and_most(values: Sequence[float], unit: str) -> list[str]:
    return [f"{pick(values):.2f}{unit}" if values else "-" for pick in (median, max)]


if __name__ == "__main__":
    main()
