"""Implicit hitting sets, with HiGHS and without."""

import random
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations

import pytest

from ipamir_py import Solver
from ipamir_py._highs import find_highs
from ipamir_py.formats import read_wcnf
from support.brute_force import BruteForce
from support.data import data_path
from support.processes import run_python
from support.sequences import check_sequences
from support.toolchain import flags, output_of

HIGHS = find_highs()  # by its path, so that failing to load it is an error


def cover(seed, size, rows, base=0):
    """Sets to hit and pairs that exclude each other, with a fractional relaxation."""
    rng = random.Random(seed)
    variables = range(1, size + 1)
    clauses = [rng.sample(variables, rng.randint(2, 4)) for _ in range(rows)]
    clauses += [[-v for v in rng.sample(variables, 2)] for _ in range(size // 5)]
    return clauses, [base + rng.randint(5, 20) for _ in variables]


def solver_of(clauses, weights, **options):
    solver = Solver(**{"algorithm": "ihs", "highs": HIGHS, **options})
    solver.add_hard_clauses(clauses)
    solver.add_soft_lits(range(1, len(weights) + 1), weights)
    return solver


@cache
def brute_force_optimum(seed, base):
    clauses, weights = cover(seed, 15, 40, base)
    reference = BruteForce(range(1, 16))
    for clause in clauses:
        reference.add_clause(clause)
    reference.soft_lits = dict(enumerate(weights, 1))
    return reference.optimum()


@pytest.mark.parametrize("highs", [HIGHS, "none"], ids=["highs", "no-highs"])
@pytest.mark.parametrize("seeding", ["none", "soft", "all"])
def test_random_call_sequences(seeding, highs):
    options = {"algorithm": "ihs", "seeding": seeding, "highs": highs, "poll_interval": 0}
    assert min(check_sequences(range(200), options | {"slice": 1}).values()) > 0


@pytest.mark.parametrize("base", [0, 10**9, 2**53, 2**60])
@pytest.mark.parametrize(
    "options",
    [{"seeding": "none"}, {"slice": 10**9}, {"slice": 1}, {"harden": 0}, {"highs": "none"}],
    ids=str,
)
def test_exact_even_where_doubles_cannot_tell_the_weights_apart(options, base):
    relaxations = 0
    for seed in range(15):
        result = solver_of(*cover(seed, 15, 40, base), **options).solve()
        assert result.cost == brute_force_optimum(seed, base)
        relaxations += result.stats["linear_programs"]
    assert relaxations == 0 if "highs" in options else relaxations > 15


def test_branching_agrees_with_oll_over_changes():
    rng = random.Random(0)
    problem = cover(1, 40, 90)
    ours, other = solver_of(*problem, slice=10**9), solver_of(*problem, algorithm="oll")
    for _ in range(25):
        literal, weight = rng.randint(1, 40), rng.randint(0, 30)
        clause, assumed = rng.sample(range(1, 41), 3), [-rng.randint(1, 40)]
        for solver in (ours, other):
            solver.add_soft_lit(literal, weight)
            solver.add_hard(clause)
        assert ours.solve(assumed).cost == other.solve(assumed).cost
    assert ours.last_result.stats["linear_programs"] > 100


def test_conditional_cores_return_with_their_assumptions():
    solver = solver_of([[-5, 1, 2], [-6, 3, 4]], [1, 2, 3, 4], seeding="none")
    assert [solver.solve([5]).cost, solver.solve([6]).cost, solver.solve().cost] == [1, 3, 0]
    before = solver.last_result.stats
    solver.add_soft_lits([1, 3], [9, 9])
    result = solver.solve([5, 6])
    assert result.cost == 6
    assert result.stats["cores_found"] == before["cores_found"] == 2
    assert result.stats["cores_reused"] == before["cores_reused"] + 2


def test_pairs_are_merged_so_that_one_relaxation_is_enough():
    result = solver_of(combinations(range(1, 31), 2), range(1, 31)).solve()
    assert result.cost == sum(range(30))
    assert (result.stats["cores_found"], result.stats["linear_programs"]) == (0, 1)


def test_facility_location():
    instance = read_wcnf(data_path("wcnf/wcsp-cap131.wcnf.xz"))
    result = Solver(instance, algorithm="ihs").solve()
    assert result.cost == instance.cost(result.model) == 7934385


def test_solvers_in_several_threads_do_exactly_the_same_work():
    def work(_):
        result = solver_of(*cover(2, 60, 150)).solve()
        return result.model, dict(result.stats)

    with ThreadPoolExecutor(4) as pool:
        outcomes = list(pool.map(work, range(8)))
    assert outcomes == [work(None)] * 8
    assert outcomes[0][1]["linear_programs"] > 1


def test_highs_starts_no_thread_and_prints_nothing():
    output = run_python("""
        import os
        from ipamir_py import Solver

        solver = Solver(algorithm="ihs")
        solver.add_hard_clauses([[v, v % 5 + 1] for v in range(1, 6)])
        solver.add_soft_lits(range(1, 6), [1] * 5)
        print(solver.solve().stats["linear_programs"] > 0, len(os.listdir("/proc/self/task")))
    """)
    assert output == "True 1\n"


@pytest.mark.parametrize("order", ["host ours host ours", "ours host ours host"])
@pytest.mark.parametrize("threads", [1, 2])
def test_a_host_that_runs_highs_itself(order, threads):
    output = run_python(f"""
        import ctypes
        from ipamir_py import Solver

        highs = ctypes.CDLL({HIGHS!r})
        highs.Highs_create.restype = ctypes.c_void_p
        model = ctypes.c_void_p(highs.Highs_create())
        highs.Highs_setBoolOptionValue(model, b"output_flag", 0)
        highs.Highs_setIntOptionValue(model, b"threads", {threads})
        highs.Highs_addVar(model, ctypes.c_double(0), ctypes.c_double(1))
        solver = Solver(algorithm="ihs")
        solver.add_hard_clauses([[v, v % 5 + 1] for v in range(1, 6)])
        solved = 0
        for weight, turn in enumerate({order!r}.split(), 1):
            if turn == "host":
                print(highs.Highs_run(model) == 0)
                continue
            solver.add_soft_lits(range(1, 6), [weight] * 5)
            result = solver.solve()
            print(result.cost == 3 * weight and result.stats["linear_programs"] > solved)
            solved = result.stats["linear_programs"]
    """)
    assert output.split() == ["True"] * 4


def test_ihs_joins_auto_on_a_large_integer_program():
    """Only `ihs` solves linear programs of this size."""
    clauses, weights = cover(3, 1600, 2400)
    with solver_of(clauses, weights, algorithm="auto", slice=1000) as solver:
        result = solver.solve(time_limit=0.1)
        while not result.stats["linear_programs"]:
            assert result.stats["ticks"] < 10**9
            result = solver.solve(time_limit=0.1)
    assert result.lower_bound <= result.cost


@pytest.mark.parametrize(("path", "cause"), [("/no/such.so", "such.so"), ("libm.so.6", "Highs_")])
def test_a_named_library_that_cannot_be_used_is_an_error(path, cause):
    solver = solver_of(*cover(0, 15, 40), highs=path)
    with pytest.raises(RuntimeError, match=f"option highs: .*{cause}"):
        solver.solve()
    solver.set_option("highs", "none")
    assert solver.solve().cost == brute_force_optimum(0, 0)


@pytest.mark.release_only
@pytest.mark.parametrize("libraries", ["--libs", "--static-libs"])
def test_a_plain_c_program_finds_highs(tmp_path, libraries):
    (tmp_path / "ring.c").write_text("""
        #include <stdio.h>
        #include <ipamir_ext.h>
        int main(void) {
            void *solver = ipamir_init();
            uint64_t values[100];
            for (int v = 1; v <= 5; v++) {
                int32_t clause[] = {v, v % 5 + 1, 0};
                ipamir_add_clauses(solver, IPAMIR_HARD, clause, 3);
                ipamir_add_soft_lit(solver, v, 1);
            }
            printf("status %d\\n", ipamir_solve(solver));
            for (size_t row = ipamir_statistics(solver, values, 100); row--;)
                printf("%s %d\\n", ipamir_statistic_name(row), values[row] > 0);
            ipamir_release(solver);
        }
    """)
    output_of("cc", "ring.c", *flags("--cflags", libraries), "-o", "ring", cwd=tmp_path)
    output = output_of(tmp_path / "ring", env={"IPAMIR_OPTIONS": "algorithm=ihs"})
    assert {"status 30", "linear_programs 1"} <= set(output.splitlines())
