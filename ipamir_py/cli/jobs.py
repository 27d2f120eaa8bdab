"""What `ipamir solve` does with a file of one objective, by its kind."""

import argparse
from collections.abc import Sequence
from typing import Protocol

from ..formats import OPBInstance
from ..formats._charges import Charge
from ..formats._intake import Intake
from ..formats.wcnf import stream_problem
from ..formats.wcsp import read_noting_lines
from ..groups import Group
from ..result import Status
from ..solver import Solver
from .arguments import UsageError, assumed_literals, refuse_huge_model
from .names import assumed_names, named_fields, named_words
from .report import Answer, Report, spelt_model


class Job(Protocol):
    """A file that has been loaded into the solver."""

    description: str
    names: Sequence[str] | None
    """Of the solver's variables in the file; empty for x1, x2... None if it has an encoding."""

    def solve(self) -> Answer:
        """The other methods need a solution from this."""

    def words(self, style: str | None) -> str:
        """The solution, for the `v` line, as --model asks."""

    def fields(self) -> dict[str, object]:
        """The solution, for JSON."""

    def charges(self) -> list[Charge]:
        """What the solution pays for, if --violated was given."""


class Clauses:
    """WCNF and its kin."""

    def __init__(
        self, intake: Intake, solver: Solver, arguments: argparse.Namespace, report: Report
    ) -> None:
        self._solver, self._report = solver, report
        self._assumptions = assumed_literals(arguments)
        self._lines: list[int] = []
        hard = soft = sums = 0
        largest = max(map(abs, self._assumptions), default=0)
        for part in stream_problem(intake, self._lines if arguments.violated else None):
            largest = max(largest, part.variable_count)
            refuse_huge_model(intake.name, largest, arguments)
            part.load_into(solver)
            hard += part.hard.count(0)
            soft += len(part.weights)
            sums += len(part.sums)
        self.description = f"{largest} variables, {hard} hard and {soft} soft clauses"
        self.description += f", {sums} sums" if sums else ""
        self.names: Sequence[str] | None = None if sums or arguments.format else ()

    def solve(self) -> Answer:
        self._result = self._solver.solve(
            self._assumptions,
            time_limit=self._report.seconds_left(),
            on_progress=self._report.show_and_print,
        )
        return Answer.of(self._result)

    def words(self, style: str | None) -> str:
        return spelt_model(self._result.model_bytes or b"", style)

    def fields(self) -> dict[str, object]:
        return {"model": self._result.model}

    def charges(self) -> list[Charge]:
        groups = self._solver.groups
        paid = (group for group in self._result.violated if isinstance(group, Group))
        return sorted(Charge(self._lines[groups.index(group)], group.weight) for group in paid)


class WeightedCSP:
    """Its solution is a value for each variable."""

    def __init__(
        self, intake: Intake, solver: Solver, arguments: argparse.Namespace, report: Report
    ) -> None:
        self._solver, self._report = solver, report
        if arguments.model in ("digits", "literals"):
            raise UsageError(f"--model {arguments.model} does not suit a WCSP, which has values")
        self._lines: list[int] = []
        problem = read_noting_lines(intake, self._lines if arguments.violated else None)
        self._tables = problem._tables
        report.display.activity = "preprocessing"
        limit = arguments.time_limit
        self._encoding = problem.encode(
            vac=not arguments.no_vac,
            stop=lambda: limit is not None and report.seconds() > limit / 2,
        )
        self._assumptions = [self._literal(word) for word in arguments.assume]
        solver.load(self._encoding.instance)
        self.names: Sequence[str] | None = None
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

    def words(self, style: str | None) -> str:
        return " ".join(map(str, self._result.values or ()))

    def fields(self) -> dict[str, object]:
        return {"values": self._result.values}

    def charges(self) -> list[Charge]:
        costs = (table.cost(self._result.values or ()) for table in self._tables)
        return [Charge(line, cost) for line, cost in zip(self._lines, costs, strict=True) if cost]


class PseudoBoolean:
    """Its output follows the pseudo-Boolean competition."""

    def __init__(
        self, instance: OPBInstance, solver: Solver, arguments: argparse.Namespace, report: Report
    ) -> None:
        self._solver, self._report = solver, report
        self._instance = instance
        report.has_objective = instance.has_objective
        report.display.bound_side = "upper" if instance.maximises else "lower"
        report.first_bound = instance.offset
        self._assumptions = assumed_names(instance, arguments.assume)
        solver.load(instance)
        self.description = str(instance)
        is_encoded = solver.max_variable > instance.variable_count or instance._is_scaled
        self.names: Sequence[str] | None = (
            None if is_encoded or arguments.format else instance._names
        )

    def solve(self) -> Answer:
        """Without an objective nothing is optimal, so a solution is FEASIBLE."""
        instance = self._instance
        self._result = result = instance.solve(
            self._solver,
            self._assumptions,
            time_limit=self._report.seconds_left(),
            on_progress=self._report.show_and_print,
        )
        status = result.status
        if status == Status.OPTIMAL and not instance.has_objective:
            status = Status.FEASIBLE
        failed = [
            instance.name(each) for each in result.failed_assumptions if isinstance(each, int)
        ]
        return Answer(status, result.cost, result.bound, result.stats, failed)

    def words(self, style: str | None) -> str:
        return named_words(self._instance, self._result.model or [], style)

    def fields(self) -> dict[str, object]:
        return named_fields(self._instance, self._result.model or [])

    def charges(self) -> list[Charge]:
        return [charge for charge in self._instance._charges(self._result.value) if charge.cost]
