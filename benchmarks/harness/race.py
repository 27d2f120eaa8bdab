"""Every chosen solver on one input, one after the other."""

from collections.abc import Sequence

from ..solvers import CP_SAT, LIVE_RC2, NEWER_UWRMAXSAT, SCIP, is_peer
from ..workloads import HARD_SUITES, SUITES_WITH_ROWS, WATCHED_SUITES
from ..workloads.base import Input
from .run import Run, run

YARDSTICK = "CoreTrail"
"""Always gets the whole limit, because the table compares with it alone as well."""

_TIMER_SLACK = 0.01


def enters(solver: str, suite: str) -> bool:
    """CP-SAT and SCIP are not incremental, and the other peers take only clauses."""
    if solver == SCIP:
        return suite in HARD_SUITES
    if solver == NEWER_UWRMAXSAT:
        return suite == "hard-maxsat"
    if is_peer(solver) and suite == "hard-maxsat":
        return solver in (YARDSTICK, CP_SAT)
    if solver == CP_SAT:
        return suite in WATCHED_SUITES
    if solver == LIVE_RC2:  # it cannot take back a weight or an assumption
        return suite == "enumerate"
    return not (is_peer(solver) and suite in SUITES_WITH_ROWS)


def race(
    source: Input, solvers: Sequence[str], limit: float, peer_limit: float, saved: Sequence[Run]
) -> list[Run]:
    """Only the fastest peer counts, so a peer is stopped once it is slower than an earlier one."""
    workload = source.load()
    runs = list(saved)
    for solver in solvers:
        seconds = peer_limit if is_peer(solver) else limit
        if is_peer(solver) and solver != YARDSTICK:
            times = [
                other.solve_seconds for other in runs if is_peer(other.solver) and other.solved
            ]
            seconds = min([seconds, *(time + _TIMER_SLACK for time in times)])
        runs.append(run(source, workload, solver, seconds))
        _compare_costs(runs)
    return runs


def race_afresh(source: Input, ours: Run) -> Run:
    """The same solver, started anew at each query, and stopped once it is the slower."""
    solver = ours.solver.replace("ours", "afresh", 1)
    afresh = run(source, source.load(), solver, ours.solve_seconds + _TIMER_SLACK)
    _compare_costs([ours, afresh])
    return afresh


def _compare_costs(runs: Sequence[Run]) -> None:
    """For inputs with no known optima. Models are verified, so the higher cost is the wrong one."""
    solved = [each for each in runs if each.solved]
    for query, costs in enumerate(zip(*(each.costs for each in solved), strict=True), 1):
        best = min((cost for cost in costs if cost is not None), default=None)
        for result, cost in zip(solved, costs, strict=True):
            if cost != best and result.solved:
                result.status = "wrong"
                result.message = f"answer {query}: cost {cost}, but another solver found {best}"
