"""ipamir solve"""

import argparse
import sys
from decimal import Decimal

from .._native import lib, text
from ..formats import FormatError, read_opb
from ..formats._intake import OPB_FORMATS, Intake, open_source, suffix_of
from ..formats._numbers import Value, spelt
from ..formats._output import UNSUPPORTED
from ..result import Status
from ..solver import Solver
from . import jobs
from .arguments import (
    Subparsers,
    UsageError,
    add_format_option,
    add_solving_command,
    new_solver,
    refuse_huge_model,
)
from .front import MULTIOBJECTIVE_FORMATS, ClausalFront, Front, PseudoBooleanFront, end_front
from .report import Answer, Report
from .stopping import Stopped, Stopper
from .verify import logging_for, write_proof


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    parser = add_solving_command(
        subparsers,
        "solve",
        "find a solution of least cost",
        file="WCNF, CNF, OPB, WBO, WCSP, MCNF or .bicnf, compressed or not",
        time_limit="stop with the best solution so far; reading counts",
    )
    parser.add_argument(
        "--model",
        choices=("digits", "literals", "none"),
        help="the v line: 011, or -1 2 3, or no line (default: as the format's competition has it)",
    )
    parser.add_argument(
        "--no-model", action="store_const", const="none", dest="model", help="--model none"
    )
    parser.add_argument(
        "--violated", action="store_true", help="list what the solution pays for, by line of FILE"
    )
    parser.add_argument(
        "--lexicographic",
        action="store_true",
        help="with several objectives, the optimum in their order, not the Pareto front",
    )
    parser.add_argument("--stats", action="store_true", help="print the solver's counters")
    add_format_option(parser, *MULTIOBJECTIVE_FORMATS)
    parser.add_argument(
        "--no-vac", action="store_true", help="WCSP: skip the virtual-arc-consistency bound"
    )
    parser.add_argument(
        "--proof", metavar="PREFIX", help="also write PREFIX.opb and its VeriPB proof, PREFIX.pbp"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Returns the status."""
    # The solver is left open: the process is about to end, and freeing it can take a while.
    solver = new_solver(arguments)
    with logging_for(arguments.proof, arguments.file, solver):
        status, job = _solve(solver, arguments)
        if arguments.proof is not None:
            if job is None:
                raise RuntimeError("no proof was written: it was stopped while it read the file")
            sys.stdout.flush()  # the answer need not wait
            remark = write_proof(arguments, solver, job.names)
            print(f"c {remark}", file=sys.stderr if arguments.json else sys.stdout)
    return status


def _solve(solver: Solver, arguments: argparse.Namespace) -> tuple[int, jobs.Job | None]:
    """The status, and the job if it solved one."""
    named_format = arguments.format or suffix_of(arguments.file)
    with Stopper(solver, arguments.time_limit) as stopper, Report(arguments) as report:
        if named_format in OPB_FORMATS:
            report.first_bound = None
        try:
            with stopper.abandonable(), open_source(arguments.file) as intake:
                intake.format = arguments.format or intake.format
                job = _load(intake, solver, arguments, report)
        except Stopped:
            if named_format in MULTIOBJECTIVE_FORMATS:
                return end_front(Status.UNKNOWN, [], {}, report), None
            return _finish(Answer(lower_bound=report.first_bound), None, arguments, report), None
        report.line(f"c {text(lib.ipamir_signature())}: {job.description}")
        if isinstance(job, Front):
            return job.solve(stopper), None
        report.begin_query("solving")
        answer = job.solve()
        return _finish(answer, None if answer.cost is None else job, arguments, report), job


def _load(
    intake: Intake, solver: Solver, arguments: argparse.Namespace, report: Report
) -> jobs.Job | Front:
    """Read the file as its format says."""
    if intake.format in MULTIOBJECTIVE_FORMATS:
        _refuse_proof(arguments, "several objectives")
        return ClausalFront(intake, solver, arguments, report)
    instance = None
    if intake.format in OPB_FORMATS:
        report.first_bound = None
        try:
            instance = read_opb(intake)
        except FormatError:
            report.line(f"s {UNSUPPORTED}")
            raise
        refuse_huge_model(intake.name, instance.variable_count, arguments)
        if instance.objective_count > 1:
            _refuse_proof(arguments, "several objectives")
            return PseudoBooleanFront(instance, solver, arguments, report)
    if arguments.lexicographic:
        raise UsageError("--lexicographic needs several objectives: MCNF, .bicnf or OPB")
    if instance is not None:
        if instance._may_overflow:
            _refuse_proof(arguments, "costs past 64 bits")
        return jobs.PseudoBoolean(instance, solver, arguments, report)
    kind = jobs.WeightedCSP if intake.format == "wcsp" else jobs.Clauses
    return kind(intake, solver, arguments, report)


def _refuse_proof(arguments: argparse.Namespace, cause: str) -> None:
    if arguments.proof is not None:
        raise UsageError(
            f"--proof covers one solve, and {cause} take several: --set proof=FOLDER logs each"
        )


def _finish(
    answer: Answer, solution: jobs.Job | None, arguments: argparse.Namespace, report: Report
) -> int:
    report.display.close()
    report.print_stats(answer.stats if arguments.stats else {})
    fields: dict[str, object] = {}
    has_model = arguments.model != "none"
    if solution and has_model and report.as_json:
        fields |= solution.fields()
    if solution and arguments.violated:
        fields |= report.list_charges(solution.charges())
    report.end_query(answer, **fields)
    if solution and has_model and not report.as_json:
        report.line(f"v {solution.words(arguments.model)}")
    report.draw_plot(_outcome(answer, report.has_objective))
    return answer.status


def _outcome(answer: Answer, has_objective: bool) -> str:
    if answer.status == Status.OPTIMAL:
        return f"optimum {_brief(answer.cost or 0)}"
    if answer.status == Status.FEASIBLE:
        low, high = map(_brief, sorted([answer.lower_bound or 0, answer.cost or 0]))
        return f"stopped between {low} and {high}" if has_objective else "satisfiable"
    return "stopped with no solution" if answer.status == Status.UNKNOWN else "unsatisfiable"


def _brief(value: Value) -> str:
    """Short enough for a title."""
    return spelt(value, ",") if -(2**64) < value < 2**64 else f"about {Decimal(int(value)):.6g}"
