"""The statistics that say which method got the work, found the solution and proved the bound."""

import random

import pytest

from support.c_solver import CSolver
from support.formulas import random_clauses
from support.problems import solver_for


def counts(stats, suffix):
    return {name[: -len(suffix)]: n for name, n in stats.items() if name.endswith(suffix) and n}


def vertex_cover(**options):
    rng = random.Random(0)
    clauses = [rng.sample(range(1, 41), 2) for _ in range(130)]
    return solver_for(clauses, {v: rng.randint(1, 9) for v in range(1, 41)}, **options)


@pytest.mark.parametrize(
    ("algorithm", "method"),
    [
        ("oll", "oll"),
        ("branch-and-cut", "branch_and_cut"),
        ("linear-su", "linear_su"),
        ("compile", "compile"),
        ("pmres", "other"),
    ],
)
def test_a_named_algorithm_gets_all_the_credit(algorithm, method):
    stats = vertex_cover(algorithm=algorithm, presolve=0).solve().stats
    assert counts(stats, "_solutions") == counts(stats, "_proofs") == {method: 1}
    assert list(counts(stats, "_ticks")) == [method]


@pytest.mark.parametrize("threads", [1, 2])
def test_the_methods_of_auto_account_for_its_work(threads):
    stats = vertex_cover(slice=300, presolve=0, threads=threads).solve().stats
    ticks = counts(stats, "_ticks")
    assert 0.8 * stats["ticks"] <= sum(ticks.values()) <= stats["ticks"]
    assert threads > 1 or len(ticks) > 2
    assert sum(counts(stats, "_solutions").values()) == sum(counts(stats, "_proofs").values()) == 1


def test_an_answer_from_memory_credits_no_method():
    solver = vertex_cover()
    first, second = solver.solve().stats, solver.solve().stats
    assert second["queries_without_search"] == 1
    assert counts(second, "_proofs") == counts(first, "_proofs")


def test_compile_gets_no_time_while_there_is_no_solution():
    with CSolver() as solver:
        for clause in random_clauses(0, variables=500, count=2300, size=3):
            solver.add_clause(clause)
        solver.add_soft_lit(1, 1)
        solver.stop_after(300)
        assert solver.solve() == 0
        stats = solver.stats()
    assert stats["ticks"] > 10_000_000
    assert stats["compile_ticks"] == 0
