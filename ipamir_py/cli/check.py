"""ipamir check"""

import argparse
import sys
from typing import TypeAlias

from .._core.workbench import drop_objective
from ..formats import OPBInstance, read_opb, read_wcsp
from ..formats._intake import OPB_FORMATS, Intake, open_source
from ..formats._output import Claim, read_claim
from ..formats.wcnf import read_problem
from ..instance import Instance
from ..result import Progress
from ..solver import Solver
from ..wcsp import WCSP
from .arguments import Subparsers, UsageError, add_format_option

_Problem: TypeAlias = Instance | WCSP | OPBInstance


class _WrongError(Exception):
    """The output does not hold up."""


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    parser = subparsers.add_parser(
        "check",
        help="verify any solver's answer",
        description="Verify that the v lines of any solver's output satisfy the hard clauses and "
        "cost what its last o line says. Optimality is not checked. Exits 0 if the answer holds, "
        "and else 1.",
    )
    parser.add_argument(
        "file", metavar="FILE", help="WCNF, CNF, OPB, WBO or WCSP, compressed or not"
    )
    parser.add_argument("output", metavar="OUTPUT", help="what it printed; - is standard input")
    add_format_option(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Returns 0 if the answer holds."""
    if arguments.file == arguments.output == "-":
        raise UsageError("FILE and OUTPUT cannot both be standard input")
    with open_source(arguments.file) as intake:
        intake.format = arguments.format or intake.format
        problem = _read(intake)
    claim = read_claim(arguments.output, signed=isinstance(problem, OPBInstance))
    try:
        print(_verify(problem, claim))
    except _WrongError as error:
        print(f"{claim.file}:{claim.line}: wrong: {error}", file=sys.stderr)
        return 1
    return 0


def _read(intake: Intake) -> _Problem:
    if intake.format in OPB_FORMATS:
        return read_opb(intake)
    return read_wcsp(intake) if intake.format == "wcsp" else read_problem(intake)


def _verify(problem: _Problem, claim: Claim) -> str:
    if not claim.status_lines:
        raise _WrongError("there is no 's' line, and there must be exactly one")
    if len(claim.status_lines) > 1:
        claim.line = claim.status_lines[1]
        raise _WrongError("this is a second 's' line, and there must be exactly one")
    if claim.status == "UNSATISFIABLE":
        if claim.solution is not None or claim.cost is not None:
            raise _WrongError("it says UNSATISFIABLE, but gives a solution or a cost")
        if _has_solution(problem):
            raise _WrongError("it says UNSATISFIABLE, but there is a solution")
        return "verified: there is no solution"
    if claim.solution is None:
        raise _WrongError("there is no 'v' line, so nothing can be verified")
    try:
        cost = _cost(problem, claim)
    except ValueError as error:
        raise _WrongError(error) from None
    if cost is None:
        raise _WrongError("the assignment is forbidden")
    if claim.cost is None:
        if isinstance(problem, OPBInstance) and not problem.has_objective:
            return "verified: the solution is feasible"
        raise _WrongError(f"there is no 'o' line; the solution costs {cost}")
    if cost != claim.cost:
        raise _WrongError(f"the solution costs {cost}, but the last 'o' line says {claim.cost}")
    return f"verified: the solution is feasible and costs {cost}"


def _cost(problem: _Problem, claim: Claim) -> int | None:
    if isinstance(problem, WCSP):
        return problem.cost(claim.values())
    if isinstance(problem, OPBInstance) and not b"".join(claim.solution or ()).isdigit():
        return problem.cost(claim.named_truth(problem.literal, problem.name))
    return problem.cost(claim.truth(problem.variable_count))


def _has_solution(problem: _Problem) -> bool:
    if isinstance(problem, WCSP):
        return problem.solve().cost is not None
    if isinstance(problem, OPBInstance):
        return _has_opb_solution(problem)
    with Solver() as solver:
        solver.add_hard_clauses(problem.hard)
        for each in problem.sums:
            if each.weight is None:
                each.load_into(solver)
        return solver.solve().cost is not None


def _has_opb_solution(problem: OPBInstance) -> bool:
    """The objective matters only under a top cost, and then any solution below it will do."""

    def stop_at_first(progress: Progress) -> None:
        if progress.cost is not None:
            solver.interrupt()

    with Solver(problem) as solver:
        if problem.top is None:
            drop_objective(solver)
        return problem.solve(solver, on_progress=stop_at_first).cost is not None
