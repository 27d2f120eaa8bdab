"""Gaussian elimination, equations modulo powers of two, and the cuts for sums of XORs."""

import random
from collections import Counter
from itertools import product

import pytest

from ipamir_py import Solver, Status
from support.answers import checked_cost, optimum_by_rc2, with_units
from support.formulas import random_clauses
from support.problems import solver_for

EAGER = {"simplify": 10**6, "presolve": 0}


def xor_clauses(variables, parity):
    return [
        [
            -variable if value else variable
            for variable, value in zip(variables, values, strict=True)
        ]
        for values in product((0, 1), repeat=len(variables))
        if sum(values) % 2 != parity
    ]


def sparse_system(rng, variables, count):
    """Now and then an XOR lacks a clause, and so is none."""
    clauses = []
    for _ in range(count):
        scope = rng.sample(range(1, variables + 1), rng.randint(3, 5))
        whole = xor_clauses(scope, rng.randint(0, 1))
        clauses += rng.sample(whole, len(whole) - (rng.random() < 0.15))
        clauses += clauses[-1:] * (rng.random() < 0.2)
    return clauses


def dual_rail(clauses, variables):
    """With another variable in place of each negative literal."""
    positive = [[lit if lit > 0 else variables - lit for lit in clause] for clause in clauses]
    return positive + [[-v, -v - variables] for v in range(1, variables + 1)]


def check_queries(rng, clauses, weights, **options):
    solver, totals = solver_for(clauses, weights, **options), Counter()
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    for size in (0, 1, 2, 3, 3):
        assumptions = [rng.choice((v, -v)) for v in rng.sample(variables, size)]
        result, required = solver.solve(assumptions), with_units(clauses, assumptions)
        cost = None if result.cost is None else checked_cost(result, required, weights)
        assert cost == optimum_by_rc2(required, weights)
        totals.update(result.stats)
    return totals


@pytest.mark.parametrize("algorithm", ["oll", "branch-and-bound"])
def test_xors_among_clauses_of_which_some_variables_are_eliminated(algorithm):
    totals = Counter()
    for seed in range(25):
        rng = random.Random(seed)
        clauses = sparse_system(rng, 30, 22) + random_clauses(seed, 30, 5, 3)
        weights = {variable: rng.randint(1, 5) for variable in range(1, 13)}
        totals += check_queries(rng, clauses, weights, algorithm=algorithm, **EAGER)
    assert min(totals["gauss_inferences"], totals["variables_eliminated"]) > 20


def test_xors_in_a_dual_rail_encoding():
    totals = Counter()
    for seed in range(15):
        rng = random.Random(seed)
        clauses = dual_rail(sparse_system(rng, 18, 14), 18)
        weights = {variable: rng.randint(1, 5) for variable in rng.sample(range(1, 37), 12)}
        totals += check_queries(rng, clauses, weights, algorithm="oll", **EAGER)
    assert totals["gauss_inferences"] > 20


def test_rails_that_must_not_both_be_false_tell_nothing():
    for seed in range(15):
        rng = random.Random(seed)
        system = sparse_system(rng, 14, 12)
        clauses = dual_rail(system, 14)[: len(system)] + [[v, v + 14] for v in range(1, 15)]
        weights = {variable: rng.randint(1, 5) for variable in range(1, 29)}
        check_queries(rng, clauses, weights, algorithm="oll", **EAGER)


def test_cuts_for_sums_of_xors():
    totals = Counter()
    for seed in range(15):
        rng = random.Random(seed)
        weights = {variable: rng.randint(1, 9) for variable in range(1, 21)}
        clauses = sparse_system(rng, 20, 11)
        totals += check_queries(rng, clauses, weights, algorithm="branch-and-cut", simplify=0)
    assert totals["parity_cuts"] > 20


@pytest.mark.parametrize("size", [40, 150])
def test_a_dense_system_takes_few_conflicts(size):
    """It is triangular before its rows are mixed, so it has just one solution."""
    rng = random.Random(size)
    hidden = rng.getrandbits(size)
    masks = [1 << place | rng.getrandbits(place) for place in range(size)]
    for _ in range(10 * size):
        target, source = rng.sample(range(size), 2)
        masks[target] ^= masks[source]
    solver = Solver()
    for mask in masks:
        scope = [place + 1 for place in range(size) if mask >> place & 1]
        solver.add_xor(scope, (mask & hidden).bit_count() % 2 == 1)
    solver.add_soft_lits(range(1, size + 1), [1] * size)
    result = solver.solve()
    assert (result.status, result.cost) == (Status.OPTIMAL, hidden.bit_count())
    assert result.stats["conflicts"] < 100_000


def test_equations_and_narrow_ranges_against_enumeration():
    variables, inferences = range(1, 13), 0
    for seed in range(40):
        rng = random.Random(seed)
        solver = Solver(algorithm="oll", **EAGER)
        solver.add_soft_lits(variables, variables)
        solutions = list(product((0, 1), repeat=len(variables)))
        for _ in range(2):
            sizes = [rng.choice((1, 3, 5, 7)) << rng.randint(0, 4) for _ in variables]
            most = weigh(sizes, rng.choice(solutions))
            least = most - (rng.random() < 0.4)
            solver.add_at_most(variables, most, sizes)
            solver.add_at_least(variables, least, sizes)
            solutions = [each for each in solutions if least <= weigh(sizes, each) <= most]
        result = solver.solve()
        assert result.cost == min(weigh(variables, each) for each in solutions)
        inferences += result.stats["residue_inferences"]
    assert inferences > 20


def weigh(weights, values):
    return sum(weight for weight, value in zip(weights, values, strict=True) if value)
