"""What survives when restrictions are lifted, and when a split is stopped or has many parts."""

import itertools
import random

import pytest

from benchmarks.harness.measuring import kept_bytes, within
from ipamir_py import Solver, Status
from support.answers import checked_cost, optimum_by_rc2, with_units
from support.c_solver import CSolver
from support.problems import solver_for

EAGER = {"presolve": 1_000_000, "garbage_slack": 0}


def make_garbage(solver):
    solver.add_soft([20, 21], 1).clear()


@pytest.mark.parametrize("seed", range(0, 200, 50))
def test_a_bound_under_assumptions_goes_with_the_restrictions(seed):
    """The assumptions need 1, and so the dear 3. Without them, 2 dominates 1, and 3 rests."""
    for rng in map(random.Random, range(seed, seed + 50)):
        others = range(4, 15)
        clauses = [
            [1, 2, 4],
            [-1, 3],
            *(rng.sample(others, rng.choice((2, 2, 3))) for _ in range(28)),
        ]
        clauses += [[2, *rng.sample(others, rng.choice((1, 2)))] for _ in range(4)]
        weights = {each: rng.randint(3, 9) for each in range(2, 15)}
        weights |= {1: weights[2] + 1, 3: 100}
        solver = Solver(**EAGER)
        solver.add_hard_clauses(clauses)
        solver.add_soft_lits(weights, weights.values())
        before = solver.solve([-2, -4])
        solver.solve()
        solver.add_soft_lit(3, 0)
        make_garbage(solver)
        solver.solve()
        after = solver.solve([-2, -4])
        assert after.cost == (before.cost and before.cost - 100)


@pytest.mark.parametrize("breaks_restrictions", [False, True])
def test_the_last_solution_outlives_garbage_collection(breaks_restrictions):
    solver, reports = Solver(**EAGER, algorithm="oll"), []
    solver.add_hard_clauses([[1, 2], [1, 3, 6], [3, 4], [4, 5], [3, 5]])
    solver.add_soft_lits(range(1, 7), [2, 3, 4, 5, 6, 9])
    assert solver.solve().stats["restrictions"] > 0
    if breaks_restrictions:
        solver.add_soft_lit(2, 1)
    make_garbage(solver)
    result = solver.solve(on_progress=reports.append)
    assert result.stats["variables_forgotten"] > 0
    assert (reports[0].cost, result.cost) == (11, 11 - breaks_restrictions)


def pigeons(blocks):
    """In each, seven share five holes, or pay 11 to 17. So the two cheapest pay."""
    clauses, weights = [], {}
    for first in range(1, 100 * blocks, 100):
        homes = [range(first + 6 * pigeon, first + 6 * pigeon + 6) for pigeon in range(7)]
        clauses += map(list, homes)
        for one, other in itertools.combinations(homes, 2):
            clauses += [[-one[hole], -other[hole]] for hole in range(5)]
        weights |= {home[5]: weight for weight, home in enumerate(homes, 11)}
    return clauses, weights


def test_a_stop_during_the_review_does_not_cost_the_split():
    clauses, weights = pigeons(3)
    splits = []
    for stop_at in range(0, 400, 10):
        with CSolver({**EAGER, "algorithm": "oll", "slice": 10, "poll_interval": 100}) as solver:
            for clause in clauses:
                solver.add_clause(clause)
            solver.add_soft_lits(list(weights), list(weights.values()), len(weights))
            solver.terminate_when(
                itertools.chain([False] * stop_at, itertools.repeat(True)).__next__
            )
            assert solver.solve() != Status.OPTIMAL
            splits.append(solver.stats()["splits"])
            assert splits[-1] == min(1, solver.stats()["rebuilds"])
    assert splits[0] < splits[-1]


def test_more_parts_than_searches_are_solved_and_edited():
    blocks, solver = 200, Solver(**EAGER, algorithm="oll", slice=10)
    clauses, weights = pigeons(blocks)
    solver.add_hard_clauses(clauses)
    solver.add_soft_lits(weights, weights.values())
    cheapest, reports = range(6, 100 * blocks, 100), []
    assert solver.solve(on_progress=reports.append).cost == 23 * blocks
    assert max(report.lower_bound for report in reports) == 23 * blocks
    assert solver.solve([-each for each in cheapest]).cost == 25 * blocks
    solver.add_soft_lits([each + 36 for each in cheapest], [1] * blocks)
    result = solver.solve()
    assert (result.cost, result.stats["splits"]) == (12 * blocks, 1)
    assert all(any(result.values(clause)) for clause in clauses)


def test_parts_beyond_the_limit_keep_no_search():
    def measure():
        for blocks in (100, 500):
            solver = Solver(**EAGER, slice=10)
            clauses, weights = pigeons(blocks)
            solver.add_hard_clauses(clauses)
            solver.add_soft_lits(weights, weights.values())
            before = kept_bytes()
            assert solver.solve().stats["splits"] == 1
            yield kept_bytes() - before

    few, many = within(None, measure)
    assert many < 3 * few


@pytest.mark.parametrize("seed", range(4))
def test_hardened_literals_stay_fixed_only_while_the_question_is_the_same(seed):
    """Sets that cost more than a whole cover are fixed, until an edit makes one of them needed."""
    rng = random.Random(seed)
    cheap, dear = range(1, 31), range(31, 131)
    clauses = [[*rng.sample(cheap, 3), *rng.sample(dear, 30)] for _ in range(70)]
    weights = {each: rng.randint(5, 9) if each in cheap else 1000 for each in range(1, 131)}
    solver = solver_for(clauses, weights, **EAGER, slice=300)
    first = solver.solve()
    assert checked_cost(first, clauses, weights) == optimum_by_rc2(clauses, weights)
    assert first.stats["restrictions"] >= len(dear)
    assumptions = []
    if seed == 0:
        assumptions = [dear[0]]
    elif seed == 1:
        assumptions = [-each for each in clauses[0][:3]]
    elif seed == 2:
        clauses.append([dear[0], dear[1]])
        solver.add_hard(clauses[-1])
    else:
        weights[dear[0]] = 1
        solver.add_soft_lit(dear[0], 1)
    expected = optimum_by_rc2(with_units(clauses, assumptions), weights)
    assert checked_cost(solver.solve(assumptions), clauses, weights) == expected != first.cost
