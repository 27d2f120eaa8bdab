"""One solve with a time limit, timed by the wall clock."""

import argparse
import json
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from ..solvers import factory, is_peer
from ..solvers.base import FEASIBLE, OPTIMAL, UNSATISFIABLE
from ..solvers.session import WrongAnswerError
from ..workloads import traces
from ..workloads.checker import ModelChecker
from ..workloads.trace import Trace
from .results import write_json
from .selection import add_input_flags, data_folder, is_chosen


@dataclass
class Attempt:
    """How one solver fared on one input."""

    input: str
    solver: str
    limit: float
    seconds: float
    proved: bool
    costs: list[tuple[float, int]]
    """When each better solution was found, and its cost."""
    told: bool = True
    """It knew its limit. Otherwise a callback stopped it, as in an IPAMIR program."""

    def cost_at(self, seconds: float) -> int | None:
        """The best cost by then, if it had a solution."""
        return min((cost for when, cost in self.costs if when <= seconds), default=None)

    @property
    def cost(self) -> int | None:
        """The cost of its answer."""
        return self.cost_at(self.limit)

    def __str__(self) -> str:
        ending = f"proved in {self.seconds:.2f} s" if self.proved else "unproved"
        return f"{self.solver}{'' if self.told else ', untold,'} {self.cost} {ending}"


def attempt(name: str, trace: Trace, solver_name: str, limit: float, told: bool = True) -> Attempt:
    """Solve the trace's one query, and check the model and the cost."""
    [query] = trace.queries
    solver, checker = factory(solver_name)(), ModelChecker(trace.variables)
    for reader in (solver, checker):
        query.add_to(reader)
    costs: list[tuple[float, int]] = []

    def found(cost: int) -> None:
        value = trace.value(cost)
        if value is not None and (not costs or value < costs[-1][1]):
            costs.append((min(time.perf_counter() - start, limit), value))

    solver.watch_solutions(found)
    if told:
        solver.set_time_limit(limit)
    else:
        solver.terminate_when(lambda: time.perf_counter() - start >= limit)
    solver.finish_loading()
    start = time.perf_counter()
    status = solver.solve(query.assumptions)
    seconds = min(time.perf_counter() - start, limit)
    if status in (OPTIMAL, FEASIBLE):
        checker.check(solver.model(query.largest_variable()), query.assumptions, solver.cost())
        found(solver.cost())
    proved = status in (OPTIMAL, UNSATISFIABLE)
    result = Attempt(name, solver_name, limit, seconds, proved, costs, told)
    if result.proved and query.expected not in ("unknown", result.cost):
        raise WrongAnswerError(f"{name}: {result}, but the optimum is {query.expected}")
    return result


def parser(program: str, description: str | None) -> argparse.ArgumentParser:
    """The options that choose inputs, and save and reuse attempts."""
    parser = argparse.ArgumentParser(prog=f"python -m {program}", description=description)
    add = parser.add_argument
    add_input_flags(parser)
    add("--limit", type=float, default=10.0, help="seconds for each solve (default: 10)")
    add("--save", type=Path, metavar="FILE", help="write the attempts as JSON, after each")
    add("--peers-from", type=Path, metavar="FILE", help="reuse the peer's saved attempts")
    return parser


class Bench:
    """The inputs that those options choose, and the attempts so far."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.data = data_folder(arguments)
        self._arguments = arguments
        self._attempts: list[Attempt] = []
        saved = json.loads(arguments.peers_from.read_text()) if arguments.peers_from else []
        self._saved = {
            (each["input"], each["solver"], each["limit"]): Attempt(**each)
            for each in saved
            if is_peer(each["solver"])
        }

    def inputs(self, *suites: str) -> Iterator[tuple[str, Callable[[], Trace]]]:
        """The name of each chosen input of the suites, and what loads it."""
        for suite in suites:
            for name, load in traces(suite, self.data).items():
                if is_chosen(name, self._arguments):
                    yield name, load

    def run(self, name: str, trace: Trace, solver: str, told: bool = True) -> Attempt:
        """Make the attempt, unless it was saved, and print it."""
        limit = self._arguments.limit
        result = self._saved.get((name, solver, limit)) or attempt(name, trace, solver, limit, told)
        print(f"{name[:50]:50} {result}", flush=True)
        self._attempts.append(result)
        if self._arguments.save:
            write_json(list(map(asdict, self._attempts)), self._arguments.save)
        return result
