"""What `ipamir solve` does with an OPB or WBO file."""

import argparse

from ..formats import read_opb
from ..formats._intake import Intake
from ..result import Status
from ..solver import Solver
from .arguments import UsageError, refuse_huge_model
from .report import Answer, Report


class PseudoBoolean:
    """A job of `solve`, whose output follows the pseudo-Boolean competition."""

    def __init__(
        self, intake: Intake, solver: Solver, arguments: argparse.Namespace, report: Report
    ) -> None:
        self._solver, self._report = solver, report
        report.first_bound = None
        self._instance = instance = read_opb(intake)
        report.has_objective = instance.has_objective
        report.display.bound_side = "upper" if instance.maximises else "lower"
        report.first_bound = instance.offset
        refuse_huge_model(intake.name, instance.variable_count, arguments)
        self._assumptions = [self._literal(word) for word in arguments.assume]
        solver.load(instance)
        self.description = str(instance)

    def _literal(self, word: str) -> int:
        try:
            is_number = word.removeprefix("-").isdecimal()
            return self._instance.literal(self._instance.name(int(word)) if is_number else word)
        except ValueError as error:
            raise UsageError(f"--assume {word}: {error}") from None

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

    def words(self) -> str:
        """The solution, for the `v` line."""
        return " ".join(map(self._instance.name, self._result.model or ()))

    def fields(self) -> dict[str, object]:
        """The solution, for JSON."""
        model = self._result.model or []
        values = {self._instance.name(abs(literal)): int(literal > 0) for literal in model}
        return {"model": model, "values": values}
