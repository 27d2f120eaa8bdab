"""Linear rows on problems too large for brute force, against dynamic programming and CP-SAT."""

import random

import pytest
from ortools.sat.python import cp_model

from benchmarks.workloads.knapsack import best_value
from ipamir_py import Solver, Status


def total(weights, result):
    return sum(weight for literal, weight in weights.items() if result.value(literal))


@pytest.mark.parametrize("scale", [1, 10**15])
@pytest.mark.parametrize("spread", [0, 10, 100])
def test_knapsacks_agree_with_dynamic_programming(spread, scale):
    rng = random.Random(spread)
    sizes = {item: rng.randint(1, 100) for item in range(1, 101)}
    values = {-item: size + 10 + rng.randint(0, spread) for item, size in sizes.items()}
    with Solver() as solver:
        solver.add_soft_lits(list(values), list(values.values()))
        for capacity in (2500, 1200, 333):
            solver.add_at_most(list(sizes), capacity * scale, [s * scale for s in sizes.values()])
            result = solver.solve()
            packed = best_value(sizes.values(), values.values(), capacity)
            assert result.cost == total(values, result) == sum(values.values()) - packed
            assert total(sizes, result) <= capacity


def optimum_by_cp_sat(rows, weights, assumptions):
    model = cp_model.CpModel()
    lits = {variable: model.new_bool_var("") for variable in map(abs, weights)}
    lits |= {-variable: ~lit for variable, lit in lits.items()}
    for terms, bound in rows:
        model.add(sum(weight * lits[lit] for lit, weight in terms.items()) <= bound)
    model.add_bool_and([lits[lit] for lit in assumptions])
    model.minimize(sum(weight * lits[lit] for lit, weight in weights.items()))
    reference = cp_model.CpSolver()
    reference.parameters.catch_sigint_signal = False  # or it leaves Ctrl-C fatal to later tests
    reference.parameters.num_workers = 1
    return round(reference.objective_value) if reference.solve(model) == cp_model.OPTIMAL else None


def random_row(rng, variables):
    chosen = rng.sample(variables, 12)
    terms = {variable * rng.choice((1, 1, 1, -1)): rng.randint(1, 40) for variable in chosen}
    return terms, sum(terms.values()) * 2 // 5


@pytest.mark.parametrize(
    ("options", "reached"),
    [
        ({"slice": 1000}, "row_explanations"),
        ({"algorithm": "simplex"}, "reduced_cost_fixings"),
        ({"algorithm": "simplex", "cut_effort": 100}, "cover_cuts"),
        ({"algorithm": "simplex", "cut_effort": 100, "dense_limit": 0}, "rounding_cuts"),
        ({"algorithm": "simplex", "lp_warm_up": 0}, "strong_branchings"),
        ({"algorithm": "simplex", "lp_warm_up": 0, "slice": 1, "poll_interval": 0}, "dives"),
        ({"algorithm": "simplex", "lp_warm_up": 0, "dense_limit": 0}, "lp_restarts"),
        ({"lp_warm_up": 0, "slice": 1000}, "targets_refuted"),
    ],
    ids=str,
)
def test_integer_programs_agree_with_cp_sat_over_edits(options, reached):
    rng, variables = random.Random(0), range(1, 41)
    rows = [random_row(rng, variables) for _ in range(8)]
    weights = {-variable: rng.randint(1, 50) for variable in variables}
    with Solver(**options) as solver:
        for terms, bound in rows:
            solver.add_at_most(list(terms), bound, list(terms.values()))
        for _ in range(8):
            weights[-rng.choice(variables)] = rng.randint(1, 50)
            solver.add_soft_lits(list(weights), list(weights.values()))
            terms, bound = random_row(rng, variables)
            rows.append((terms, bound))
            solver.add_at_most(list(terms), bound, list(terms.values()))
            assumptions = [-rng.choice(variables)]
            result = solver.solve(assumptions)
            assert result.cost == optimum_by_cp_sat(rows, weights, assumptions)
            if result.status is Status.OPTIMAL:
                assert result.cost == total(weights, result)
                assert all(total(terms, result) <= bound for terms, bound in rows)
    assert result.stats[reached] > 0
