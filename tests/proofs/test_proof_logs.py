"""The option `proof`: every answer of a sequence is in the log, and holds up."""

import pickle
import random
from pathlib import Path

import pytest

from ipamir_py import Solver, Status
from ipamir_py.proofs import export, verify_log
from support.algorithms import METHODS, method_name
from support.c_solver import CSolver
from support.formulas import fractional_cover, pigeonhole
from support.processes import run_python
from support.proofs import checked, state_random_problem


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_proves(folder, optima):
    """In one pass, and each query by itself."""
    answers = verify_log(folder)
    assert [(each.bound, each.cost) for each in answers] == [(cost, cost) for cost in optima]
    for number, answer in enumerate(answers, 1):
        assert export(folder, number, "query") == answer == checked("query")


def edit(rng, solver, truth):
    literals = [rng.choice((v, -v)) for v in rng.sample(truth.variables, 4)]
    kind = rng.choice(["clause", "weight", "group", "row"] + ["change"] * 2 * bool(solver.groups))
    weight = rng.choice([0, 1, 3, 8, 2**40])
    if kind == "clause":
        solver.add_hard(literals)
        truth.add_clause(literals)
    elif kind == "weight":
        solver.add_soft_lit(literals[0], weight)
        truth.soft_lits[literals[0]] = weight
    elif kind == "group":
        solver.add_group([literals[:2], literals[2:]], weight)
        number = truth.add_group(weight)
        truth.add_clause(literals[:2], number)
        truth.add_clause(literals[2:], number)
    elif kind == "row":
        solver.add_group(weight=weight).add_at_most(literals, 4, [1, 2, 3, 4])
        truth.add_sum(literals, [1, 2, 3, 4], lambda total: total <= 4, truth.add_group(weight))
    else:
        place = rng.randrange(len(solver.groups))
        change_group(rng, solver.groups[place], truth.groups[place + 1], truth.everything)


def change_group(rng, group, twin, everything):
    kind = rng.random()
    if kind < 0.3:
        group.weight = twin.weight = rng.randint(0, 9)
    elif kind < 0.4:
        group.clear()
        twin.holds = everything
    else:
        twin.enforced = not twin.enforced
        (group.enforce if twin.enforced else group.retract)()


def run_sequence(rng, solver, truth, queries):
    optima = []
    for _ in range(queries):
        for _ in range(rng.randint(0, 3)):
            edit(rng, solver, truth)
        assumed = [rng.choice((v, -v)) for v in rng.sample(truth.variables, rng.randint(0, 3))]
        optima.append(truth.optimum(assumed))
        assert solver.solve(assumed).cost == optima[-1]
    return optima


@pytest.mark.parametrize("options", METHODS, ids=method_name)
def test_every_algorithm_proves_a_sequence(options):
    rng = random.Random(method_name(options))
    with Solver(proof="log", **options) as solver:
        optima = run_sequence(rng, solver, state_random_problem(rng, solver, 10), 12)
    assert_proves("log", optima)


@pytest.mark.parametrize("threads", [1, 2, 4])
@pytest.mark.parametrize("seed", range(3))
def test_long_sequences(seed, threads):
    rng = random.Random(seed)
    with Solver(proof="log", threads=threads) as solver:
        optima = run_sequence(rng, solver, state_random_problem(rng, solver, 11), 30)
    assert len(set(optima)) > 3
    assert_proves("log", optima)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_problem_that_takes_search(threads):
    clauses, weights = fractional_cover(1, size=60, rows=150)
    with Solver(proof="log", threads=threads) as solver, Solver() as plain:
        optima = []
        for each in (solver, plain):
            each.add_hard_clauses(clauses)
            each.add_soft_lits(weights, weights.values())
        for assumed in ([], [-1], [2, -3]):
            optima.append(plain.solve(assumed).cost)
            assert solver.solve(assumed).cost == optima[-1]
    assert_proves("log", optima)


def test_only_the_failed_assumptions_are_in_a_refutation():
    with Solver(proof="log") as solver:
        solver.add_hard_clauses([[-1, 2], [-2, -3], [4, 5]])
        assert sorted(solver.solve([4, 1, 3]).failed_assumptions) == [1, 3]
    assert export("log", 1, "query").status == checked("query").status == Status.UNSATISFIABLE
    units = [line for line in Path("query.opb").read_text().splitlines() if line.count("x") == 1]
    assert sorted(units) == ["1 x1 >= 1 ;", "1 x3 >= 1 ;"]


def test_every_stop_proves_its_bounds():
    apart, homes = pigeonhole(5)
    statuses = []
    with CSolver({"proof": "log", "algorithm": "oll"}) as solver:
        for clause in apart:
            solver.add_clause(clause)
        for number, home in enumerate(homes, 100):
            solver.add_clause([*home, number])
            solver.add_soft_lit(number, number)
        for polls in range(200):
            solver.stop_after(polls)
            status = solver.solve()
            statuses.append((status, solver.val_obj() if status else None))
            if status == Status.OPTIMAL:
                break
    answers = verify_log("log")
    assert (statuses[0], statuses[-1]) == ((Status.UNKNOWN, None), (Status.OPTIMAL, 100))
    assert [each.cost for each in answers] == [cost for _, cost in statuses]
    assert answers[-1].bound == 100
    for number, answer in enumerate(answers, 1):
        assert export("log", number, "query") == answer == checked("query")


@pytest.mark.parametrize(
    "copy_of", [Solver.clone, lambda solver: pickle.loads(pickle.dumps(solver))]
)
def test_a_copy_has_a_log_of_its_own(copy_of):
    rng = random.Random(5)
    with Solver(proof="log") as solver:
        truth = state_random_problem(rng, solver, 9)
        before = run_sequence(rng, solver, truth, 8)
        with copy_of(solver) as copy:
            copied = run_sequence(rng, copy, pickle.loads(pickle.dumps(truth)), 8)
            after = run_sequence(rng, solver, truth, 8)
            assert (solver.proof_folder, copy.proof_folder) == ("log", "log.2")
    assert_proves("log", before + after)
    assert_proves("log.2", copied)


def test_logging_can_begin_and_end_between_queries():
    rng = random.Random(2)
    with Solver() as solver:
        truth = state_random_problem(rng, solver, 10)
        optima = {}
        for folder in ("", "first", "", "second", "third"):
            solver.set_option("proof", folder)
            optima[folder] = run_sequence(rng, solver, truth, 5)
    for folder in ("first", "second", "third"):
        assert_proves(folder, optima[folder])


def test_an_unchanged_program_logs_through_the_environment():
    code = """
        from support.c_solver import CSolver
        for weight in (3, 7):
            with CSolver() as solver:
                solver.add_clause([1, 2])
                solver.add_soft_lit(1, weight)
                solver.add_soft_lit(2, 5)
                print(solver.solve())
    """
    assert run_python(code, IPAMIR_OPTIONS="proof=log").split() == ["30", "30"]
    assert_proves("log", [3])
    assert_proves("log.2", [5])


def test_a_log_of_version_1_still_verifies():
    """Nothing in that folder is ever changed."""
    wide = 2**40
    optima = [28, 50, 43, 51, None, 51, None, wide + 29, wide + 36, None, None, 2 * wide + 37]
    assert_proves(Path(__file__).with_name("version-1"), [*optima, wide + 41, wide + 45])


def test_a_core_that_ends_its_query_serves_another_method_later():
    """It becomes a shared clause without ever being relaxed. About one seed in 100 needs that."""
    variables = range(1, 41)
    for seed in range(370, 430):
        rng = random.Random(seed)

        def literals(count, rng=rng):
            return [rng.choice((v, -v)) for v in rng.sample(variables, count)]

        with Solver(proof=f"log{seed}", algorithm="oll") as solver:
            for _ in range(120):
                solver.add_hard(literals(3))
            for variable in variables:
                solver.add_soft_lit(variable, rng.randint(1, 300))
            costs = []
            for algorithm in ["oll", "branch-and-bound"] * 4:
                solver.set_option("algorithm", algorithm)
                costs.append(solver.solve(literals(2)).cost)
        assert [answer.bound for answer in verify_log(f"log{seed}")] == costs
