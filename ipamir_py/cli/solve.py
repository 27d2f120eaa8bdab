"""ipamir solve"""

import argparse
from typing import Protocol

from .._native import lib, text
from ..formats import read_wcsp
from ..formats._intake import OPB_FORMATS, Intake, open_source, suffix_of
from ..formats.wcnf import stream_problem
from ..result import Status
from ..solver import Solver
from .arguments import (
    Subparsers,
    UsageError,
    add_format_option,
    add_solving_command,
    assumed_literals,
    new_solver,
    refuse_huge_model,
)
from .pseudo_boolean import PseudoBoolean
from .report import Answer, Report
from .stopping import Stopped, Stopper

_DIGITS = bytes.maketrans(b"\0\1", b"01")


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    parser = add_solving_command(
        subparsers,
        "solve",
        "find a solution of least cost",
        file="WCNF, CNF, OPB, WBO or WCSP, compressed or not",
        time_limit="stop with the best solution so far; reading counts",
    )
    parser.add_argument("--no-model", action="store_true", help="leave out the v line")
    parser.add_argument("--stats", action="store_true", help="print the solver's counters")
    add_format_option(parser)
    parser.add_argument(
        "--no-vac", action="store_true", help="WCSP: skip the virtual-arc-consistency bound"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Returns the status."""
    # The solver is left open: the process is about to end, and freeing it can take a while.
    solver = new_solver(arguments)
    with Stopper(solver, arguments.time_limit) as stopper, Report(arguments) as report:
        if (arguments.format or suffix_of(arguments.file)) in OPB_FORMATS:
            report.first_bound = None
        solution = None
        try:
            with stopper.abandonable(), open_source(arguments.file) as intake:
                intake.format = arguments.format or intake.format
                job = _load(intake, solver, arguments, report)
        except Stopped:
            answer = Answer(lower_bound=report.first_bound)
        else:
            report.line(f"c {text(lib.ipamir_signature())}: {job.description}")
            report.begin_query("solving")
            answer = job.solve()
            if answer.cost is not None and not arguments.no_model:
                solution = job
        report.display.close()
        for name, count in answer.stats.items() if arguments.stats else ():
            report.line(f"c {name} {count}")
        if report.as_json:
            report.end_query(answer, **(solution.fields() if solution else {}))
        else:
            report.end_query(answer)
            if solution:
                report.line(f"v {solution.words()}")
    report.draw_plot(_outcome(answer, report.has_objective))
    return answer.status


class _Job(Protocol):
    """A file that has been loaded into the solver."""

    description: str

    def solve(self) -> Answer: ...
    def words(self) -> str:
        """The solution, for the `v` line."""

    def fields(self) -> dict[str, object]:
        """The solution, for JSON."""


def _load(intake: Intake, solver: Solver, arguments: argparse.Namespace, report: Report) -> _Job:
    if intake.format in OPB_FORMATS:
        return PseudoBoolean(intake, solver, arguments, report)
    kind = _WeightedCSP if intake.format == "wcsp" else _Clauses
    return kind(intake, solver, arguments, report)


class _Clauses:
    def __init__(
        self, intake: Intake, solver: Solver, arguments: argparse.Namespace, report: Report
    ) -> None:
        self._solver, self._report = solver, report
        self._assumptions = assumed_literals(arguments)
        hard = soft = 0
        largest = max(map(abs, self._assumptions), default=0)
        for part in stream_problem(intake):
            largest = max(largest, part.variable_count)
            refuse_huge_model(intake.name, largest, arguments)
            part.load_into(solver)
            hard += part.hard.count(0)
            soft += len(part.weights)
        self.description = f"{largest} variables, {hard} hard and {soft} soft clauses"

    def solve(self) -> Answer:
        self._result = self._solver.solve(
            self._assumptions,
            time_limit=self._report.seconds_left(),
            on_progress=self._report.show_and_print,
        )
        return Answer.of(self._result)

    def words(self) -> str:
        return (self._result.model_bytes or b"").translate(_DIGITS).decode()

    def fields(self) -> dict[str, object]:
        return {"model": self._result.model}


class _WeightedCSP:
    def __init__(
        self, intake: Intake, solver: Solver, arguments: argparse.Namespace, report: Report
    ) -> None:
        self._solver, self._report = solver, report
        problem = read_wcsp(intake)
        report.display.activity = "preprocessing"
        limit = arguments.time_limit
        self._encoding = problem.encode(
            vac=not arguments.no_vac,
            stop=lambda: limit is not None and report.seconds() > limit / 2,
        )
        self._assumptions = [self._literal(word) for word in arguments.assume]
        solver.load(self._encoding.instance)
        self.description = (
            f"{len(problem.domains)} variables, {len(problem._tables)} cost functions, "
            f"lower bound {self._encoding.lower_bound} before search"
        )

    def _literal(self, word: str) -> int:
        variable, _, value = word.partition("=")
        if not (variable.isdecimal() and value.isdecimal()):
            raise UsageError(f"for a WCSP, --assume takes VARIABLE=VALUE, not {word}")
        try:
            return self._encoding.literal(int(variable), int(value))
        except ValueError as error:
            raise UsageError(f"--assume {word}: {error}") from None

    def solve(self) -> Answer:
        self._result = result = self._encoding.solve(
            self._solver,
            self._assumptions,
            time_limit=self._report.seconds_left(),
            on_progress=self._report.show_and_print,
        )
        return Answer(result.status, result.cost, result.lower_bound, result.stats)

    def words(self) -> str:
        return " ".join(map(str, self._result.values or ()))

    def fields(self) -> dict[str, object]:
        return {"values": self._result.values}


def _outcome(answer: Answer, has_objective: bool) -> str:
    if answer.status == Status.OPTIMAL:
        return f"optimum {answer.cost:,}"
    if answer.status == Status.FEASIBLE:
        low, high = sorted([answer.lower_bound or 0, answer.cost or 0])
        return f"stopped between {low:,} and {high:,}" if has_objective else "satisfiable"
    return "stopped with no solution" if answer.status == Status.UNKNOWN else "unsatisfiable"
