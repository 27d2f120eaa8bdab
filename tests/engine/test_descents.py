"""The searches from above: their shared oracle, OLL's objective, and hardened literals."""

import random
from itertools import count, product

import pytest

from ipamir_py._native import ffi
from support.answers import checked_cost, optimum_by_rc2, with_units
from support.c_solver import CSolver
from support.problems import solver_for

OPTIMAL = 30


def vertex_cover(seed, vertices=70, edges=230):
    rng = random.Random(seed)
    clauses = [rng.sample(range(1, vertices + 1), 2) for _ in range(edges)]
    return clauses, {vertex: rng.randint(20, 60) for vertex in range(1, vertices + 1)}


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("encoding_slack", [0, 1000])
def test_what_is_shared_holds_for_one_query(threads, encoding_slack):
    shared = {"objectives_adopted": 0, "hardened_shared": 0}
    for seed in range(6):
        rng = random.Random(seed)
        clauses, weights = vertex_cover(seed, 40, 110)
        options = {"threads": threads, "encoding_slack": encoding_slack}
        solver = solver_for(clauses, weights, slice=200, patience=10, presolve=0, **options)
        for _ in range(5):
            assumptions = [rng.choice([-1, 1]) * rng.randint(1, 40)]
            result = solver.solve(assumptions)
            expected = optimum_by_rc2(with_units(clauses, assumptions), weights)
            assert checked_cost(result, clauses, weights) == expected
            vertex = rng.randint(1, 40)
            weights[vertex] = rng.randint(1, 60)
            solver.add_soft_lit(vertex, weights[vertex])
        for name in shared:
            shared[name] += result.stats[name]
    assert threads > 1 or all(shared.values())  # threads may end a query before anything is shared


@pytest.mark.parametrize(("others", "loads"), [(5000, 1), (0, 2)])
def test_branch_and_cut_shares_its_oracle_unless_the_problem_is_mostly_linear(others, loads):
    """Without look-ahead, whose colouring would load the auxiliary oracle."""
    clauses, weights = vertex_cover(0, 90, 400)
    clauses += [[variable, variable + 1] for variable in range(100, 100 + others)]
    options = {"presolve": 0, "slice": 2000, "look_ahead": 0}
    solver = solver_for(clauses, weights, algorithm="branch-and-bound", **options)
    work = solver.solve().stats
    assert work["linear_programs"] and work["method_switches"] > 2
    assert loads <= work["clauses_added"] / len(clauses) < loads + 0.5


def test_sharing_hardened_literals_explains_no_row():
    clauses, weights = vertex_cover(1)
    row = range(100, 2100)
    solver = solver_for(clauses, weights, algorithm="branch-and-bound", presolve=0, slice=200)
    solver.add_at_most(row, 2)
    assert solver.solve(row[:2]).stats["row_explanations"] < len(row) / 10


def calls_to_finish(solver, most):
    """When each is stopped at its third poll."""
    for calls in range(1, most):
        solver.stop_after(2)
        if solver.solve() == OPTIMAL:
            return calls
    return most


def with_long_descents(algorithm):
    solver = CSolver({"algorithm": algorithm, "presolve": 0, "poll_interval": 300, "slice": 200})
    for variable in range(1, 3000, 2):
        solver.add_clause([-variable, -variable - 1])
    return solver


def test_descents_that_are_always_stopped_do_not_undo_each_other():
    clauses, weights = vertex_cover(2, 40, 150)
    solver = with_long_descents("branch-and-bound")
    solver.add_at_most(0, ffi.new("int32_t[]", list(range(1, 3001))), ffi.NULL, 3000, 2250)
    for clause in clauses:
        solver.add_clause([3000 + vertex for vertex in clause])
    for vertex, weight in weights.items():
        solver.add_soft_lit(3000 + vertex, weight)
    assert calls_to_finish(solver, 20_000) < 20_000
    assert solver.val_obj() == optimum_by_rc2(clauses, weights)


def test_a_model_with_no_soft_literal_is_completed_between_stops():
    solver, fresh = with_long_descents("branch-and-cut"), count(3001)

    def totalizer(size):
        if size == 1:
            return [next(fresh)]
        left, right = totalizer(size // 2), totalizer(size // 2)
        outputs = [next(fresh) for _ in range(size)]
        for i, j in product(range(len(left) + 1), repeat=2):
            if i + j:
                inputs = left[:i][-1:] + right[:j][-1:]
                solver.add_clause([-each for each in inputs] + [outputs[i + j - 1]])
        return outputs

    solver.add_clause([-totalizer(8)[4]])
    assert calls_to_finish(solver, 5000) < 5000
