"""Run the suites beside the peers, check every answer and print the table."""

import argparse
import multiprocessing
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from .harness import report, results
from .harness.race import enters, race, race_afresh
from .harness.run import Run
from .harness.selection import add_input_flags, data_folder, is_chosen
from .solvers import PEER_NAMES, factory, is_peer
from .workloads import HARD_SUITES, SUITES, inputs
from .workloads.base import Input

_OUR_LONGER_LIMITS = {"enforce": 60.0, "boost": 120.0}


def main() -> int:
    """Return 1 if our solver gave a wrong answer or failed."""
    parser = _parser()
    arguments = parser.parse_args()
    if files := arguments.peers_from:  # suites may follow the files
        arguments.suites += [word for word in files[1:] if word in SUITES]
        arguments.peers_from = [files[0], *(word for word in files[1:] if word not in SUITES)]
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"unknown suite {unknown.pop()!r}: choose from {', '.join(SUITES)}")
    try:
        runs = _show_saved(arguments) if arguments.report else _measure(arguments)
    except (ValueError, OSError, ImportError) as error:
        parser.error(str(error))
    if not runs:
        parser.error("no input matches, or no chosen solver runs on these suites")
    print(f"\n{report.summary(runs)}")
    if arguments.plot:
        report.cactus_plot(runs, arguments.plot)
    return any(run.status in ("wrong", "failed") for run in runs if not is_peer(run.solver))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)} (default: all)")
    add_input_flags(parser)
    add("--all-inputs", action="store_true", help="also enforce inputs with no known optimum")
    add(
        "-s",
        "--solvers",
        nargs="+",
        metavar="NAME",
        help="ours, afresh (ours, started anew at each query), either with options as in "
        f"ours:algorithm=oll,sat=builtin; {', '.join(PEER_NAMES)}; peers (default: ours peers)",
    )
    add(
        "--limit", type=float, help="our seconds per input (60 enforce, 120 boost, else the peers')"
    )
    add(
        "--peer-limit", type=float, help="a peer's seconds per input (20 on the hard suites, or 10)"
    )
    add("--afresh", action="store_true", help="also see if a new solver for each query is faster")
    add("--peers-from", nargs="+", action="extend", metavar="FILE", help="reuse saved peers' runs")
    add("-j", "--jobs", type=int, default=1, help="inputs run at once (default: 1)")
    add("--save", type=Path, metavar="FILE", help="write the results as JSON, after each input")
    add("--report", type=Path, nargs="+", metavar="FILE", help="run nothing: show saved results")
    add("--plot", type=Path, metavar="FILE", help="draw a cactus plot (.svg or .png)")
    return parser


def _measure(arguments: argparse.Namespace) -> list[Run]:
    solvers = _expand(
        arguments.solvers or (["ours"] if arguments.peers_from else ["ours", "peers"])
    )
    for solver in solvers:
        if not is_peer(solver) or any(enters(solver, each) for each in arguments.suites or SUITES):
            factory(solver)
    saved = results.load(map(Path, arguments.peers_from or []))
    data = data_folder(arguments)
    sources = [
        source
        for suite in arguments.suites or SUITES
        if any(enters(solver, suite) for solver in solvers)
        for source in inputs(suite, data, arguments.all_inputs)
        if is_chosen(source.name, arguments)
    ]
    race_on = partial(_race, solvers=solvers, arguments=arguments, saved=saved)
    runs: list[Run] = []
    with ProcessPoolExecutor(arguments.jobs, multiprocessing.get_context("fork")) as pool:
        for contest in (map if arguments.jobs == 1 else pool.map)(race_on, sources):
            print(report.input_line(contest), flush=True)
            runs += contest
            if arguments.save:
                results.save(runs, arguments.save)
    return runs


def _race(
    source: Input, solvers: Sequence[str], arguments: argparse.Namespace, saved: Sequence[Run]
) -> list[Run]:
    peer_limit = arguments.peer_limit or (20.0 if source.suite in HARD_SUITES else 10.0)
    limit = arguments.limit or max(_OUR_LONGER_LIMITS.get(source.suite, 0), peer_limit)
    done = {
        run.solver: run
        for run in saved
        if is_peer(run.solver) and (run.suite, run.input) == (source.suite, source.name)
    }
    wanted = [solver for solver in solvers if solver not in done and enters(solver, source.suite)]
    runs = race(source, wanted, limit, peer_limit, list(done.values()))
    sequences = [run for run in runs if run.solver.startswith("ours") and run.queries > 1]
    return runs + [race_afresh(source, run) for run in sequences if arguments.afresh]


def _show_saved(arguments: argparse.Namespace) -> list[Run]:
    saved = results.load(arguments.report)
    runs = [run for suite in arguments.suites or SUITES for run in saved if run.suite == suite]
    runs = [run for run in runs if is_chosen(run.input, arguments)]
    for contest in report.by_input(runs):
        print(report.input_line(contest))
    return runs


def _expand(names: Sequence[str]) -> list[str]:
    expanded = [each for name in names for each in (PEER_NAMES if name == "peers" else [name])]
    return list(dict.fromkeys(expanded))


if __name__ == "__main__":
    sys.exit(main())
