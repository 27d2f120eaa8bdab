"""Look-ahead in the tables of mini-buckets, on cost networks that can be enumerated."""

import random
from itertools import combinations, count, product

import numpy as np
import pytest

from support.answers import checked_cost
from support.c_solver import CSolver
from support.problems import solver_for

OPTIONS = {"algorithm": "branch-and-bound", "slice": 500, "presolve": 0}


class Network:
    """Domains with a cost for each pair of values, as soft clauses. Some pairs are forbidden."""

    def __init__(self, rng, sizes, heaviest, is_exclusive):
        fresh = count(1)
        self.domains = [[next(fresh) for _ in range(size)] for size in sizes]
        self.clauses, self.weights, self.pairs = [*self.domains], {}, {}
        for domain in self.domains if is_exclusive else []:
            self.clauses += [[-first, -second] for first, second in combinations(domain, 2)]
        for left, right in combinations(self.domains, 2):
            for first, second in product(left, right) if rng.random() < 0.7 else []:
                if rng.random() < 0.02:
                    self.clauses.append([-first, -second])
                    self.pairs[first, second] = None
                else:
                    self.pairs[first, second] = selector = next(fresh)
                    self.clauses.append([-first, -second, selector])
                    self.weights[selector] = rng.randint(1, heaviest)

    def optimum(self, assumptions):
        """Over one value for each domain: a second is never of use."""
        choices = np.array(list(product(*self.domains)))
        takes = {value: (choices == value).any(axis=1) for d in self.domains for value in d}
        costs, allowed = np.zeros(len(choices), np.int64), np.ones(len(choices), bool)
        for literal in assumptions:
            allowed &= ~takes[-literal]
        for (first, second), selector in self.pairs.items():
            if selector:
                costs += self.weights[selector] * (takes[first] & takes[second])
            else:
                allowed &= ~(takes[first] & takes[second])
        return costs[allowed].min() if allowed.any() else None


@pytest.mark.parametrize("heaviest", [3, 1000, 2**50])
@pytest.mark.parametrize("is_exclusive", [False, True])
def test_networks_under_new_weights_and_assumptions(heaviest, is_exclusive):
    rounds = 0
    for rng in map(random.Random, range(3)):
        network = Network(rng, [rng.randint(2, 4) for _ in range(8)], heaviest, is_exclusive)
        solver = solver_for(network.clauses, network.weights, **OPTIONS)
        for query in range(4):
            assumptions = [-rng.choice(domain) for domain in rng.sample(network.domains, query)]
            result = solver.solve(assumptions)
            cost = checked_cost(result, network.clauses, network.weights)
            assert cost == network.optimum(assumptions)
            for selector in rng.sample(sorted(network.weights), 5 * (query % 2)):
                network.weights[selector] = rng.randint(0, heaviest)
                solver.add_soft_lit(selector, network.weights[selector])
        rounds += result.stats["bucket_rounds"]
    assert rounds


def test_a_dense_cut_takes_few_conflicts():
    rng, vertices, fresh = random.Random(0), 20, count(21)
    edges = {edge: rng.randint(1, 9) for edge in combinations(range(vertices), 2)}
    clauses, weights = [], {}
    for ((first, second), weight), sign in product(edges.items(), (1, -1)):
        clauses.append([sign * (first + 1), sign * (second + 1), selector := next(fresh)])
        weights[selector] = weight
    sides = np.arange(1 << vertices - 1)
    uncut = sum(weight * ((sides >> a ^ sides >> b ^ 1) & 1) for (a, b), weight in edges.items())
    result = solver_for(clauses, weights).solve()
    assert checked_cost(result, clauses, weights) == uncut.min()
    assert result.stats["bucket_rounds"] and result.stats["branch_and_bound_proofs"] == 1


def test_clauses_that_cost_nearly_everywhere_do_not_delay_a_stop():
    rng, domains = random.Random(1), [range(first, first + 64) for first in (1, 65, 129)]
    with CSolver({"algorithm": "branch-and-bound"}) as solver:
        for domain in domains:
            solver.add_clause(domain)
            for first, second in combinations(domain, 2):
                solver.add_clause([-first, -second])
        for selector in range(200, 7200):
            solver.add_clause([*map(rng.choice, domains), selector])
            solver.add_soft_lit(selector, rng.randint(1, 100))
        solver.stop_after(1000)
        solver.solve()
        assert solver.stats()["bucket_rounds"] and solver.stats()["ticks"] < 100_000_000
