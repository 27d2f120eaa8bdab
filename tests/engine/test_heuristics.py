"""The methods that only look for solutions find ones that the exact methods would take long for."""

import random

import pytest

from support.problems import solver_for


def assert_reaches(clauses, weights, cost, ticks):
    solver = solver_for(clauses, weights)

    def stop_when_good(progress):
        if progress.cost is not None and progress.cost <= cost:
            solver.interrupt()

    result = solver.solve(on_progress=stop_when_good, time_limit=30)
    assert all(any(map(result.value, clause)) for clause in clauses)
    assert result.cost == sum(weights[lit] for lit in weights if result.value(lit)) <= cost
    assert result.stats["ticks"] < ticks


def test_a_hidden_independent_set_is_found():
    """One vertex of each clique, as in Xu's model RB. The edges spare one such choice."""
    rng = random.Random(0)
    cliques = [range(first, first + 13) for first in range(1, 326, 13)]
    hidden = {rng.choice(clique) for clique in cliques}
    edges = {(a, b) for clique in cliques for a in clique for b in clique if a < b}
    for _ in range(220):
        first, second = rng.sample(cliques, 2)
        edges.update(rng.sample([(a, b) for a in first for b in second if {a, b} - hidden], 42))
    clauses, weights = sorted(edges), dict.fromkeys(range(1, 326), 1)
    assert_reaches(clauses, weights, 300, ticks=300_000_000)


def test_a_first_solution_is_found_though_every_variable_is_soft():
    """Random 3-SAT with a variable for each literal, which a walk solves once those are merged."""
    rng, count = random.Random(0), 1000
    clauses = [[-lit, -lit - count] for lit in range(1, count + 1)]
    for _ in range(4 * count):
        clauses.append([v + count * rng.randrange(2) for v in rng.sample(range(1, count + 1), 3)])
    weights = dict.fromkeys(range(1, 2 * count + 1), 1)
    assert_reaches(clauses, weights, count, ticks=500_000_000)


@pytest.mark.parametrize("seed", range(3))
def test_neighbourhoods_follow_the_lp_after_the_formula_has_shrunk(seed):
    """Reduced costs rule out most sets of a weighted cover, which are then fixed."""
    rng = random.Random(seed)
    weights = {each: rng.randint(1, 100) for each in range(1, 1001)}
    clauses = [rng.sample(range(1, 1001), 50) for _ in range(200)]
    result = solver_for(clauses, weights, slice=20_000).solve()
    assert result.stats["restrictions"] > 0 and result.stats["neighbourhoods"] > 0
    assert all(any(map(result.value, clause)) for clause in clauses)
    assert result.cost == solver_for(clauses, weights, algorithm="branch-and-cut").solve().cost
