"""The methods that only look for solutions find ones that the exact methods would take long for."""

import random

from support.answers import checked_cost
from support.problems import solver_for


def solve_until(solver, cost, ticks):
    """Stops at that cost. The ticks are a bound on its work, not a budget."""

    def stop_when_good(progress):
        if progress.cost is not None and progress.cost <= cost:
            solver.interrupt()

    result = solver.solve(on_progress=stop_when_good, time_limit=120)
    assert result.cost <= cost
    assert result.stats["ticks"] < ticks
    return result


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
    result = solve_until(solver_for(clauses, weights), 300, 300_000_000)
    assert checked_cost(result, clauses, weights) == 300


def test_a_first_solution_is_found_though_every_variable_is_soft():
    """Random 3-SAT with a variable for each literal, which a walk solves once those are merged."""
    rng, count = random.Random(0), 1000
    clauses = [[-lit, -lit - count] for lit in range(1, count + 1)]
    for _ in range(4 * count + 100):
        clauses.append([v + count * rng.randrange(2) for v in rng.sample(range(1, count + 1), 3)])
    weights = dict.fromkeys(range(1, 2 * count + 1), 1)
    checked_cost(solve_until(solver_for(clauses, weights), count, 500_000_000), clauses, weights)
