"""Implicit hitting sets, with either LP solver."""

import random
from functools import cache, partial
from itertools import combinations

import pytest

from ipamir_py import Solver
from ipamir_py._system import find_highs
from ipamir_py.formats import read_wcnf
from support.brute_force import BruteForce
from support.data import data_path
from support.formulas import fractional_cover as cover
from support.problems import solver_for
from support.sequences import check_sequences

HIGHS = find_highs()  # by its path, so that failing to load it is an error
solver_of = partial(solver_for, algorithm="ihs", highs=HIGHS)


@cache
def brute_force_optimum(seed, base):
    clauses, weights = cover(seed, 15, 40, base)
    reference = BruteForce(range(1, 16))
    for clause in clauses:
        reference.add_clause(clause)
    reference.soft_lits = weights
    return reference.optimum()


@pytest.mark.parametrize("highs", [HIGHS, "none"], ids=["highs", "no-highs"])
@pytest.mark.parametrize("seeding", ["none", "soft", "all"])
def test_random_call_sequences(seeding, highs):
    options = {"algorithm": "ihs", "seeding": seeding, "highs": highs, "poll_interval": 0}
    assert min(check_sequences(range(200), options | {"slice": 1, "dense_limit": 0}).values()) > 0


@pytest.mark.parametrize("base", [0, 10**9, 2**53, 2**60])
@pytest.mark.parametrize(
    "options",
    [{"seeding": "none"}, {"slice": 10**9}, {"slice": 1}, {"harden": 0}, {"dense_limit": 0}],
    ids=str,
)
def test_exact_even_where_doubles_cannot_tell_the_weights_apart(options, base):
    relaxations = 0
    for seed in range(15):
        result = solver_of(*cover(seed, 15, 40, base), **options).solve()
        assert result.cost == brute_force_optimum(seed, base)
        relaxations += result.stats["linear_programs"]
    assert relaxations > 5


def test_branching_agrees_with_oll_over_changes():
    rng = random.Random(0)
    problem = cover(1, 40, 90)
    ours, other = solver_of(*problem, slice=10**9), solver_of(*problem, algorithm="oll")
    for _ in range(25):
        literal, weight = rng.randint(1, 40), rng.randint(0, 30)
        clause, assumed = rng.sample(range(1, 41), 3), [-rng.randint(1, 40)]
        for solver in (ours, other):
            solver.add_soft_lit(literal, weight)
            solver.add_hard(clause)
        assert ours.solve(assumed).cost == other.solve(assumed).cost
    assert ours.last_result.stats["linear_programs"] > 100


def test_conditional_cores_return_with_their_assumptions():
    solver = solver_of([[-5, 1, 2], [-6, 3, 4]], {1: 1, 2: 2, 3: 3, 4: 4}, seeding="none")
    assert [solver.solve([5]).cost, solver.solve([6]).cost, solver.solve().cost] == [1, 3, 0]
    before = solver.last_result.stats
    solver.add_soft_lits([1, 3], [9, 9])
    result = solver.solve([5, 6])
    assert result.cost == 6
    assert result.stats["cores_found"] == before["cores_found"] == 2
    assert result.stats["cores_reused"] == before["cores_reused"] + 2


def test_pairs_are_merged_so_that_no_branching_is_needed():
    result = solver_of(combinations(range(1, 31), 2), {v: v for v in range(1, 31)}).solve()
    assert result.cost == sum(range(30))
    assert result.stats["cores_found"] == 0 < result.stats["linear_programs"] <= 3


def test_facility_location():
    instance = read_wcnf(data_path("wcnf/wcsp-cap131.wcnf.xz"))
    result = Solver(instance, algorithm="ihs").solve()
    assert result.cost == instance.cost(result.model) == 7934385
