"""The built-in SAT solver beside CaDiCaL, on generated formulas that each take one call."""

import argparse
import random
import time
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean

import pysat.solvers

from .harness.measuring import within
from .harness.report import markdown_table
from .solvers.ours import Ours
from .solvers.session import WrongAnswerError
from .workloads.checker import ModelChecker
from .workloads.formulas import FORMULAS, Clauses, shuffled
from .workloads.trace import Trace

_PEERS = ("cadical195", "cadical300")
_NO_SOLUTION = 20
_Answer = tuple[float, bool]
"""Seconds of processor time, and whether there is a solution."""


def solve_ours(clauses: Clauses) -> _Answer:
    """With no weights, `oll` is one call of its oracle."""
    trace = Trace()
    for clause in clauses:
        trace.add_hard(clause)
    trace.solve()
    [query] = trace.queries
    solver, checker = Ours({"algorithm": "oll"}), ModelChecker(trace.variables)
    query.add_to(solver)
    query.add_to(checker)
    began = time.process_time()
    has_solution = solver.solve(query.assumptions) != _NO_SOLUTION
    seconds = time.process_time() - began
    if has_solution:
        checker.check(solver.model(trace.variables), query.assumptions, 0)
    return seconds, has_solution


def solve_peer(name: str, clauses: Clauses) -> _Answer:
    """With one of python-sat's solvers."""
    with pysat.solvers.Solver(name, bootstrap_with=clauses) as solver:
        began = time.process_time()
        has_solution = solver.solve()
        return time.process_time() - began, has_solution


def main() -> None:
    """Run, and print a table."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sat_core", description=__doc__)
    parser.add_argument("-k", default="", metavar="TEXT", help="only families with this text")
    parser.add_argument("--seeds", type=int, default=3, help="formulas in a family (default: 3)")
    parser.add_argument("--limit", type=float, default=20, help="seconds for a run (default: 20)")
    parser.add_argument("--long", action="store_true", help="formulas that take several seconds")
    parser.add_argument("--peers", nargs="*", default=_PEERS, help="by python-sat's names")
    arguments = parser.parse_args()
    solvers: list[Callable[[Clauses], _Answer]] = [solve_ours]
    solvers += (partial(solve_peer, name) for name in arguments.peers)
    seeds = range(arguments.seeds)
    times = {
        family: _means([_race(family, seed, solvers, arguments) for seed in seeds])
        for family in FORMULAS
        if arguments.k in family
    }
    times["all"] = _means(list(times.values()))
    rows = [[family, *(f"{each:.2f}" for each in row)] for family, row in times.items()]
    print(markdown_table(["seconds, as a geometric mean", "ours", *arguments.peers], rows))


def _race(
    family: str,
    seed: int,
    solvers: list[Callable[[Clauses], _Answer]],
    arguments: argparse.Namespace,
) -> list[float]:
    """A run that is cut off counts as the limit."""
    rng, limit = random.Random(seed), arguments.limit
    clauses = shuffled(rng, FORMULAS[family](rng, arguments.long))
    runs = [within(limit, map, solve, [clauses]) for solve in solvers]
    if len({has_solution for run in runs for _, has_solution in run}) > 1:
        raise WrongAnswerError(f"{family}, seed {seed}: the solvers disagree")
    return [run[0][0] if run else limit for run in runs]


def _means(rows: list[list[float]]) -> list[float]:
    return [geometric_mean(column) for column in zip(*rows, strict=True)]


if __name__ == "__main__":
    main()
