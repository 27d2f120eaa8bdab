"""Branch and bound with a colouring bound, against the enumeration of independent sets."""

import random
from itertools import combinations

import pytest

from support.answers import checked_cost
from support.problems import solver_for

OPTIONS = {"algorithm": "branch-and-bound", "slice": 1000, "presolve": 0, "garbage_slack": 0}


def exclusions(rng, vertices, density):
    return [[-a, -b] for a, b in combinations(vertices, 2) if rng.random() < density]


def independent_sets(clauses, vertices):
    neighbours = {each: {each} for each in vertices}
    for first, second in clauses:
        neighbours[-first].add(-second)
        neighbours[-second].add(-first)

    def extensions(chosen, candidates):
        yield chosen
        while candidates:
            vertex = candidates.pop()
            yield from extensions(chosen | {vertex}, candidates - neighbours[vertex])

    return list(extensions(set(), set(vertices)))


@pytest.mark.parametrize("triples", [0, 1500])
def test_graphs_under_assumptions(triples):
    """A forbidden triple makes the oracle refuse some independent sets."""
    colourings, vertices = 0, range(1, 71)
    for seed, heaviest in enumerate([1, 20, 2**56] * 4):
        rng = random.Random(seed)
        clauses = exclusions(rng, vertices, 0.55)
        forbidden = {tuple(sorted(rng.sample(vertices, 3))) for _ in range(triples)}
        allowed = [
            each
            for each in independent_sets(clauses, vertices)
            if forbidden.isdisjoint(combinations(sorted(each), 3))
        ]
        clauses += ([-each for each in triple] for triple in sorted(forbidden))
        weights = {-each: rng.randint(1, heaviest) for each in vertices}
        gains = {each: weights[-each] for each in vertices}
        for each in rng.sample(vertices, 3):
            weights[each] = rng.randint(1, heaviest)
            gains[each] -= weights[each]
        solver = solver_for(clauses, weights, **OPTIONS)
        for count in (0, 2, 4):
            banned = rng.sample(vertices, count)
            result = solver.solve([-each for each in banned])
            best = max(sum(map(gains.get, each)) for each in allowed if each.isdisjoint(banned))
            dearest = sum(weights[-each] for each in vertices)
            assert checked_cost(result, clauses, weights) == dearest - best
        colourings += result.stats["colourings"]
    assert colourings > 100


def test_auto_proves_a_dense_graph_by_colouring():
    vertices = range(1, 121)
    clauses = exclusions(random.Random(0), vertices, 0.6)
    weights = {-each: 1 for each in vertices}
    result = solver_for(clauses, weights).solve()
    largest = max(map(len, independent_sets(clauses, vertices)))
    assert checked_cost(result, clauses, weights) == len(vertices) - largest
    assert result.stats["colourings"] and result.stats["branch_and_bound_proofs"] == 1
