"""What `ipamir solve` does with a file of several objectives."""

import argparse
import json
from collections.abc import Iterator
from contextlib import suppress

from .._core.arguments import MAX_WEIGHT
from ..formats._intake import Intake
from ..formats._output import STATUS_WORDS
from ..formats.mcnf import read_with_charges
from ..objectives import Point, TradeOff
from ..result import Status
from ..solver import Solver
from . import plot
from .arguments import UsageError, assumed_literals, refuse_huge_model
from .report import Report, spelt_model
from .stopping import Stopper

MULTIOBJECTIVE_FORMATS = ("mcnf", "bicnf")


def end_front(
    status: Status, points: list[dict[str, object]], stats: dict[str, int], report: Report
) -> int:
    """Prints the `s` line, or all of the JSON. Returns the status."""
    report.line(f"s {STATUS_WORDS[status]}")
    if report.as_json:
        fields = {"status": status.name, "points": points, "seconds": round(report.seconds(), 6)}
        report.display.print(json.dumps({**fields, "stats": stats}))
    return status


class Front:
    """Prints each point as soon as it is proven: an `o` line of its costs, and a `v` line."""

    def __init__(
        self, intake: Intake, solver: Solver, arguments: argparse.Namespace, report: Report
    ) -> None:
        self._arguments, self._report = arguments, report
        problem, self._charges = read_with_charges(intake)
        self._variable_count = count = problem.variable_count
        self._objective_count = len(problem.objectives)
        assumptions = assumed_literals(arguments)
        if any(abs(literal) > count for literal in assumptions):
            raise UsageError(f"--assume: the file has only {count} variables")
        refuse_huge_model(intake.name, count, arguments)
        # TradeOff checks this too, but names no file, and advises an argument that has no flag.
        for number, objective in enumerate(problem.objectives, 1):
            if sum(objective.values()) > MAX_WEIGHT:
                raise ValueError(f"{intake.name}: objective {number} adds up to over 64 bits")
        solver.load(problem.constraints)
        self._search = TradeOff(
            solver, problem.objectives, assumptions, report.seconds_left(), precision=None
        )
        self._status = Status.UNKNOWN
        self.description = f"{count} variables, {self._objective_count} objectives"

    def solve(self, stopper: Stopper) -> int:
        """Returns the status, which is OPTIMAL for a whole front."""
        arguments, report = self._arguments, self._report
        stopper.solver = self._search.solver
        report.display.activity = "solving"
        costs: list[list[int]] = []
        shown, stats = [], {}
        for point in self._points(stopper):
            costs.append([int(cost) for cost in point.costs or ()])
            shown.append({"costs": costs[-1], **self._show(point)})
            stats = point._result.stats
            report.display.activity = f"solving, {len(costs)} points so far"
        report.display.close()
        report.print_stats(stats if arguments.stats else {})
        end_front(self._status, shown, stats, report)
        if arguments.plot:
            title = report.title(self._outcome(len(costs)))
            plot.draw_front(costs, self._objective_count, title, arguments.plot)
        return self._status

    def _points(self, stopper: Stopper) -> Iterator[Point]:
        if self._arguments.lexicographic:
            best = self._search.best()
            self._status = best.status
            if best.costs is not None:
                yield best
            return
        with suppress(TimeoutError):
            for point in self._search.front():
                self._status = Status.FEASIBLE
                yield point
                if stopper.requested:
                    return
            has_points = self._status == Status.FEASIBLE
            self._status = Status.OPTIMAL if has_points else Status.UNSATISFIABLE

    def _show(self, point: Point) -> dict[str, object]:
        """Prints it, or returns its fields for JSON."""
        arguments, report = self._arguments, self._report
        fields: dict[str, object] = {}
        report.line(" ".join(["o", *map(str, point.costs or ())]))
        if arguments.model != "none" and report.as_json:
            fields["model"] = (point.model or [])[: self._variable_count]
        elif arguments.model != "none":
            values = (point._result.model_bytes or b"")[: self._variable_count]
            report.line(f"v {spelt_model(values, arguments.model)}")
        if arguments.violated:
            paid = [each for literal, each in self._charges if each.cost and point.value(literal)]
            fields |= report.list_charges(paid)
        return fields

    def _outcome(self, count: int) -> str:
        if self._status == Status.UNSATISFIABLE:
            return "unsatisfiable"
        if self._arguments.lexicographic:
            return "lexicographic optimum" if self._status == Status.OPTIMAL else "stopped"
        points = f"{count} point{'s' * (count != 1)}"
        return f"Pareto front of {points}" if self._status == Status.OPTIMAL else f"first {points}"
