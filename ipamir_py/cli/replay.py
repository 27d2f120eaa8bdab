"""ipamir replay"""

import argparse
import sys

from .._native import lib
from ..formats import Query, Replayer, read_trace
from ..result import Status
from ..solver import Solver
from .arguments import Subparsers, add_solving_command, assumed_literals, new_solver
from .report import Answer, Report
from .stopping import Stopped, Stopper


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    parser = add_solving_command(
        subparsers,
        "replay",
        "answer each query of a recorded trace",
        file="a .wcnfi trace, compressed or not",
        time_limit="stop each query with its best solution so far",
    )
    parser.add_argument(
        "--check",
        action="store_true",
        help="verify each model and compare with the `c expect` lines; exit 1 at a wrong answer",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Returns the last query's status."""
    solver = new_solver(arguments)
    with Stopper(solver) as stopper, Report(arguments) as report:
        replay = _Replay(solver, arguments, report)
        queries = read_trace(arguments.file)
        try:
            while True:
                with stopper.abandonable():
                    query = next(queries, None)
                    if query is None:
                        break
                    replay.replayer.apply(query)
                replay.answer(query)
        except Stopped:
            report.line("c stopped before the end of the trace")
        else:
            if not replay.count:
                replay.complain(None, "the trace has no 'r' line, so nothing was solved")
        if arguments.check:
            report.line(
                f"c checked {replay.count} queries: {replay.wrong} wrong, "
                f"{replay.confirmed} proved as expected, {replay.verified} models verified"
            )
    report.draw_plot(f"{replay.count} queries")
    return 1 if replay.wrong else replay.code


class _Replay:
    def __init__(self, solver: Solver, arguments: argparse.Namespace, report: Report) -> None:
        self.replayer = Replayer(solver, verify=arguments.check)
        self.count = self.wrong = self.confirmed = self.verified = self.code = 0
        self._solver, self._arguments, self._report = solver, arguments, report
        self._assumptions = assumed_literals(arguments)

    def answer(self, query: Query) -> None:
        self.count += 1
        report = self._report
        if self._assumptions:  # these make it another query than the one with the expected cost
            query = query._replace(assumptions=query.assumptions + self._assumptions, expected=None)
        report.line(f"c query {self.count}")
        report.begin_query(f"query {self.count}")
        try:
            result = self._solver.solve(
                query.assumptions, time_limit=self._arguments.time_limit, on_progress=report.show
            )
        except OverflowError as error:  # later queries may lower the weights
            self.code = lib.IPAMIR_ERROR
            self.wrong += self._arguments.check and query.expected is not None
            report.end_query(Answer(), query=self.count, error=str(error))
            self.complain(query, str(error))
            return
        self.code = result.status
        if not self._arguments.check:
            report.end_query(Answer.of(result), query=self.count)
            return
        fault = self.replayer.fault(query, result)
        report.end_query(Answer.of(result), query=self.count, expected=query.expected, fault=fault)
        if fault:
            self.wrong += 1
            self.complain(query, fault)
        else:
            self.verified += result.cost is not None
            proved = result.status in (Status.OPTIMAL, Status.UNSATISFIABLE)
            self.confirmed += proved and query.expected is not None

    def complain(self, query: Query | None, cause: str) -> None:
        file = "<stdin>" if self._arguments.file == "-" else self._arguments.file
        place = f"warning: {file}" if query is None else f"{file}:{query.line}: query {self.count}"
        print(f"{place}: {cause}", file=sys.stderr)
