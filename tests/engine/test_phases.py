"""Where the built-in oracle looks for a model: rephasing, the walk, guidance and the seed."""

import random

import pytest

from ipamir_py import Status
from support.formulas import pigeonhole, random_clauses
from support.problems import solver_for
from support.shims import Shim, packed

pytestmark = pytest.mark.release_only  # the shims are always the checked build

UNDECIDED, SATISFIABLE = range(2)
AT_REPHASING, CONSERVATIVE, OPTIMISTIC = range(3)


def oracle_with(variables, clauses):
    oracle = Shim("oracle", 1000, 0)
    for _ in range(variables):
        oracle.new_variable()
    for clause in clauses:
        oracle.add_clause(list(map(packed, clause)), len(clause))
    return oracle


def model_of(oracle, variables):
    return {v if oracle.holds(packed(v)) else -v for v in range(1, variables + 1)}


def well_hidden(variables):
    """A model, and XORs that it satisfies. No count of literals points to it."""
    rng = random.Random(1)
    model = {rng.choice((v, -v)) for v in range(1, variables + 1)}
    clauses = []
    for _ in range(variables):
        a, b, c = rng.sample(sorted(model), 3)
        clauses += [a, b, c], [a, -b, -c], [-a, b, -c], [-a, -b, c]
    return model, clauses


def guided(guidance, model, clauses):
    oracle = oracle_with(len(model), clauses)
    oracle.set_guidance(guidance)
    for literal in model:
        oracle.guide(packed(literal))
    return oracle


@pytest.mark.parametrize("guidance", [CONSERVATIVE, OPTIMISTIC])
def test_a_guide_leads_straight_to_its_model(guidance):
    model, clauses = well_hidden(600)
    oracle = guided(guidance, model, clauses)
    assert oracle.solve(1) == SATISFIABLE
    assert model_of(oracle, 600) == model


@pytest.mark.parametrize(("guidance", "model"), [(CONSERVATIVE, {1, 2}), (OPTIMISTIC, {-1, 2})])
def test_a_preferred_value_comes_first_only_for_an_optimist(guidance, model):
    oracle = guided(guidance, {1, 2}, [])
    oracle.prefer(packed(-1))
    assert oracle.solve(1) == SATISFIABLE
    assert model_of(oracle, 2) == model


def test_a_long_call_turns_to_its_guide():
    model, clauses = well_hidden(600)
    oracle = guided(AT_REPHASING, model, clauses)
    assert oracle.solve(1000) == UNDECIDED
    assert oracle.solve(10_000) == SATISFIABLE
    assert not any(map(model_of(oracle, 600).isdisjoint, clauses))


def test_a_walk_finds_a_model_of_a_large_random_formula_under_its_assumptions():
    clauses = random_clauses(1, 2000, 7800, 3)
    oracle = oracle_with(2000, clauses)
    for literal in (1, -2, 3):
        oracle.assume(packed(literal))
    assert oracle.solve(50_000) == SATISFIABLE
    assert not any(map(model_of(oracle, 2000).isdisjoint, [*clauses, [1], [-2], [3]]))


def test_each_seed_takes_its_own_way_every_time():
    apart, homes = pigeonhole(6)

    def conflicts(seed):
        result = solver_for(apart + homes, {}, algorithm="oll", seed=seed).solve()
        assert result.status is Status.UNSATISFIABLE
        return result.stats["conflicts"]

    counts = list(map(conflicts, range(5)))
    assert len(set(counts)) > 2
    assert counts == list(map(conflicts, range(5)))
