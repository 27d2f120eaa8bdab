"""A hard row that a later one implies leaves the stated problem, and changes no answer."""

import random
from itertools import product

import pytest

from ipamir_py import Solver
from ipamir_py._core.contents import CLAUSES, read_constraints

VARIABLES = range(1, 9)
MODELS = [set(model) for model in product(*((each, -each) for each in VARIABLES))]


def stored_rows(solver):
    """The hard ones."""
    return sum(
        kind != CLAUSES and not group for group, kind, *_ in read_constraints(solver._connection)
    )


def total(model, literals, sizes):
    return sum(size for literal, size in zip(literals, sizes, strict=True) if literal in model)


def random_terms(rng):
    variables = rng.sample(VARIABLES, rng.randint(4, 8))
    return [rng.choice((each, -each)) for each in variables], rng.choices(
        range(1, 9), k=len(variables)
    )


@pytest.mark.parametrize(("presolve", "fewest", "most"), [(20, 2, 500), (0, 2900, 3000)])
def test_two_bounds_that_tighten_in_turn_keep_few_rows(presolve, fewest, most):
    bits, sizes = range(1, 13), [2**power for power in range(12)]
    with Solver(presolve=presolve) as solver:
        solver.add_soft_lits(bits, sizes)
        for step in range(1, 1501):
            solver.add_at_least(bits, step, sizes)
            solver.add_at_most(bits, 4000 - step, sizes)
            assert solver.solve().cost == step
        assert fewest <= stored_rows(solver) <= most


def test_loose_and_tight_rows_among_groups_agree_with_brute_force():
    dropped = 0
    for seed in range(60):
        rng = random.Random(seed)
        objective, sums = random_terms(rng), [random_terms(rng) for _ in range(2)]
        planted, models, groups = rng.choice(MODELS), MODELS, {}
        with Solver(presolve=10**6, garbage_slack=0) as solver, Solver() as unsolved:
            solver.add_soft_lits(*objective)
            for _ in range(25):
                literals, sizes = rng.choice(sums)
                sizes = [size + (rng.random() < 0.1) for size in sizes]
                bound = total(planted, literals, sizes) + rng.randint(-3, 6)
                allowed = [each for each in MODELS if total(each, literals, sizes) <= bound]
                if planted in allowed and rng.random() < 0.7:
                    solver.add_at_most(literals, bound, sizes)
                    unsolved.add_at_most(literals, bound, sizes)
                    models = [each for each in models if each in allowed]
                elif bound >= 0:
                    group = solver.add_group(weight=5)
                    group.add_at_most(literals, bound, sizes)
                    groups[group] = allowed
                if len(groups) > 2:
                    group = rng.choice(list(groups))
                    group.clear()
                    del groups[group]
                assumed = rng.choice(sorted(planted))
                optimum = min(
                    total(model, *objective)
                    + 5 * sum(model not in each for each in groups.values())
                    for model in models
                    if assumed in model
                )
                result = solver.solve([assumed])
                assert result.cost == optimum, seed
                assert {each if result.value(each) else -each for each in VARIABLES} in models
            with solver.clone() as clone:
                for group in clone.groups:
                    group.weight = 0
                assert [
                    each for each in MODELS if clone.solve(sorted(each)).cost is not None
                ] == models
            dropped += stored_rows(unsolved) - stored_rows(solver)
    assert dropped > 60
