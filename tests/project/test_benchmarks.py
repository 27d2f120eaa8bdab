"""The benchmark harness: it must catch wrong answers, stop slow solvers and count fairly."""

import itertools
import sys
from dataclasses import replace
from functools import partial
from random import Random

import numpy as np
import pytest
from pysat.formula import WCNF

pytest.importorskip("hermax")
pytest.importorskip("ortools")

from benchmarks import anytime, switching
from benchmarks.harness import report, results
from benchmarks.harness import run as running
from benchmarks.harness.attempts import Attempt
from benchmarks.harness.race import race, race_afresh
from benchmarks.solvers import LIVE_RC2, PEER_NAMES
from benchmarks.solvers.base import Row, each_clause
from benchmarks.solvers.ours import Ours
from benchmarks.workloads import SUITES, best_known_costs, inputs, linear_stand_ins, sequences
from benchmarks.workloads.base import Input
from benchmarks.workloads.derivations import ROUNDS, Derivations
from benchmarks.workloads.enforce import Enforcement
from benchmarks.workloads.enumeration import Enumeration
from benchmarks.workloads.knapsack import best_value, knapsack
from benchmarks.workloads.model_checking import model_checking
from benchmarks.workloads.opb import read_opb
from benchmarks.workloads.planning import planning
from benchmarks.workloads.shuffling import shuffled
from benchmarks.workloads.trace import Trace, read_trace
from support.data import ROOT, data_path
from support.toolchain import APPS, output_of

pytestmark = pytest.mark.release_only


def source(workload):
    return Input("suite", "input", lambda: workload)


def run_on(workload, solver="ours", limit=20.0):
    return running.run(source(workload), workload, solver, limit)


def run_with(monkeypatch, kind, workload, limit=5.0):
    monkeypatch.setattr(running, "factory", lambda _: lambda: kind({}))
    return run_on(workload, limit=limit)


def command(*arguments):
    return output_of(sys.executable, "-m", *arguments, cwd=ROOT)


def small_trace():
    trace = Trace()
    trace.add_hard([1, 2])
    trace.set_weight(1, 4)
    trace.set_weight(2, 3)
    trace.solve([-3])
    return trace


def test_aperture():
    """Only one query, since its local search takes over a second even on this."""
    assert run_on(small_trace(), "Aperture", 30.0).costs == [3]


@pytest.mark.parametrize(
    "solver",
    ["ours", "afresh", "ours:algorithm=oll", *sorted({*PEER_NAMES} - {"Aperture", LIVE_RC2})],
)
def test_each_adapter_replays_a_trace(solver):
    trace = read_trace(APPS / "inputs/depots.wcnfi")
    result = run_on(trace, solver)
    assert (result.status, result.message) == ("solved", "")
    assert result.costs == [query.expected for query in trace.queries]


@pytest.mark.parametrize(
    ("values", "fault"),
    [([0, 0, 0], "hard clause"), ([1, 1, 0], "the model costs 7"), ([0, 1, 1], "assumption")],
)
def test_a_bad_model_is_caught(monkeypatch, values, fault):
    class Liar(Ours):
        def model(self, variables):
            return np.array(values, np.bool_)

    result = run_with(monkeypatch, Liar, small_trace())
    assert result.status == "wrong"
    assert fault in result.message


def test_an_unexpected_cost_is_caught(monkeypatch):
    trace = small_trace()
    trace.queries[0].expected = 2
    assert run_with(monkeypatch, Ours, trace).message == "query 1: cost 3, expected 2"


def test_a_worse_cost_than_another_solvers_is_caught():
    [honest] = race(source(small_trace()), ["CoreTrail"], 5.0, 5.0, [])
    runs = race(source(small_trace()), ["ours"], 5.0, 5.0, [replace(honest, costs=[4])])
    assert [run.status for run in runs] == ["wrong", "solved"]


def test_a_solver_that_never_returns_is_stopped(monkeypatch):
    class Stuck(Ours):
        def solve(self, assumptions):
            return any(itertools.repeat(0))

    result = run_with(monkeypatch, Stuck, small_trace(), limit=0.05)
    assert (result.status, result.solve_seconds, result.queries) == ("timeout", 0.05, 0)


def test_peak_memory_is_the_runs_own(monkeypatch):
    class Greedy(Ours):
        def finish_loading(self):
            np.ones(100 << 20, np.uint8)

    assert 99 < run_with(monkeypatch, Greedy, small_trace()).peak_megabytes < 130
    assert run_with(monkeypatch, Ours, small_trace()).peak_megabytes < 30


def test_clauses_survive_conversion_in_blocks():
    clauses = [list(range(1, size + 1)) for size in (0, 4094, 3, 9000, 0, 1)]
    flat = np.array([literal for clause in clauses for literal in (*clause, 0)], np.int32)
    assert list(each_clause(flat)) == clauses


def is_preferred(attacks, chosen, size):
    """Admissible, and no larger set is."""

    def admissible(members):
        beaten = {victim for attacker, victim in attacks if attacker in members}
        threats = {attacker for attacker, victim in attacks if victim in members}
        return not members & beaten and threats <= beaten

    subsets = (set(s) for k in range(size + 1) for s in itertools.combinations(range(size), k))
    return admissible(chosen) and not any(s > chosen and admissible(s) for s in subsets)


@pytest.mark.parametrize("seed", range(12))
def test_enforcement_against_the_definition(monkeypatch, seed):
    random, size = Random(seed), 5
    target = set(range(1 + seed % 2))
    pairs = [pair for pair in itertools.product(range(size), repeat=2) if not set(pair) <= target]
    given = set(random.sample(pairs, 7))
    optimum = next(
        count
        for count in itertools.count()
        for edits in itertools.combinations(pairs, count)
        if is_preferred(given ^ set(edits), target, size)
    )
    attacks = np.array([[(i, j) in given for j in range(size)] for i in range(size)])
    workload = Enforcement(attacks, np.arange(size) < len(target))
    assert run_with(monkeypatch, Ours, workload).costs == [optimum]


def test_generated_patterns_have_queries_of_each_kind():
    ours, peer = race(source(planning(1, 4, 1, 2, 9)), ["ours", "RC2"], 20.0, 20.0, [])
    assert ours.solved and peer.solved
    assert ours.costs[0] is None and ours.costs[-2] >= ours.costs[-1] > 0
    ours, peer = race(source(model_checking(1, 40, 3, 30)), ["ours", "RC2"], 20.0, 20.0, [])
    assert ours.solved and peer.solved
    assert all(0 < cost < 40 for cost in ours.costs)


@pytest.mark.parametrize("suite", SUITES)
def test_each_suite_runs_without_data(suite):
    result = run_on(inputs(suite, None)[0].load(), limit=0.2)
    assert result.status in ("solved", "timeout"), result.message


@pytest.mark.parametrize(
    ("suite", "name", "optimum"), [("enforce", "b83_12_7", 6), ("single", "wqueens", 1)]
)
def test_public_inputs_give_their_known_optima(suite, name, optimum):
    [chosen] = [each for each in inputs(suite, data_path(".")) if name in each.name]
    assert run_on(chosen.load()).costs == [optimum]


def three_ways_to_cover():
    trace = Trace()
    for clause in ([1, 2], [2, -3], [-3, 4]):
        trace.add_hard(clause)
    for literal, weight in {1: 1, 2: 4, -3: 2, 4: 3}.items():
        trace.set_weight(literal, weight)
    trace.solve(expected=3)
    return trace


@pytest.mark.parametrize("solver", ["ours", LIVE_RC2, "CoreTrail"])
def test_enumeration_lists_the_minimal_solutions_by_cost(solver):
    loop = Enumeration(three_ways_to_cover())
    assert run_on(loop, solver).costs == [3, 6, 7, None]


def test_shuffling_changes_the_clauses_and_keeps_the_optimum():
    trace = shuffled(three_ways_to_cover)
    assert trace.queries[0].clauses.tolist() != three_ways_to_cover().queries[0].clauses.tolist()
    assert run_on(trace).costs == [3]


def test_ratios():
    def timed(name, solver, seconds, status="solved", limit=10.0):
        return running.Run("s", name, solver, limit, status, seconds, 0, 0, 0, 0, 1, 1)

    runs = [
        *[timed("a", "ours", 1), timed("a", "CoreTrail", 9), timed("a", "RC2", 8)],
        *[timed("b", "ours", 10, "timeout"), timed("b", "CoreTrail", 5)],
        *[timed("too easy", "ours", 1), timed("too easy", "CoreTrail", 0.009)],
        *[timed("c", "ours", 0.625), timed("c", "CoreTrail", 10, "timeout")],
        timed("c", "RC2", 0.1, "wrong"),
        *[timed("d", "ours", 30, limit=60), timed("d", "CoreTrail", 10, "timeout")],
    ]
    # The geometric mean of 8, 0.5, 16 and 1.
    assert "| s | 5 | 4 | 3 | 2.8x | 0.50x |" in report.summary(runs)
    cut_short = [timed("e", "ours", 3, "timeout", limit=3), timed("e", "CP-SAT", 6)]
    assert "| s | 1 | 0 | 1 | 1.0x | 1.0x |" in report.summary(cut_short)


def test_the_commands(tmp_path):
    peers, ours, plot = (tmp_path / name for name in ("peers.json", "ours.json", "cactus.svg"))
    choice = ["benchmarks", "single", "--generated", "-k", "auction"]
    command(*choice, "-s", "CoreTrail", "--save", peers, "-j", "2")
    measured = command(*choice, "--peers-from", peers, "--save", ours)
    assert "| single | 1 | 1 | 1 |" in measured
    assert [run.solver for run in results.load([ours])] == ["CoreTrail", "ours"]
    assert command("benchmarks", "--report", ours, "--plot", plot) == measured
    assert "<svg" in plot.read_text()
    scaling = command("benchmarks.scaling", "--shrink", "1000")
    rows = ("| an assumption |", "| 10,000 |", "| 10,000 rules |", "| 2 soft clauses cleared |")
    assert all(row in scaling for row in rows)
    assert scaling.count("| 81 to 100 |") == 2


def attempt_with(name, solver, *costs, proved=False, told=True):
    return Attempt(name, solver, 10.0, 10.0, proved, list(costs), told)


def test_anytime_scores_follow_the_evaluation(tmp_path):
    untold = partial(attempt_with, told=False)
    rows = [
        (attempt_with("a", "ours", (0.1, 30), (2.0, 19)), untold("a", "ours", (1.0, 9))),
        (attempt_with("b", "ours", (0.5, 3)), untold("b", "ours")),
    ]
    assert [rows[0][0].cost_at(seconds) for seconds in (0.05, 1, 2)] == [None, 30, 19]
    summary = anytime.maxsat_summary(rows, {"a": 9, "b": 4})
    assert "ours, told its limit: mean score 0.750 on 2 unproved inputs, lowest 0.500" in summary
    assert "not told its limit: mean score 0.500 on 2 unproved inputs, lowest 0.000" in summary
    anytime.plot(rows, {"a": 9, "b": 4}, tmp_path / "scores.svg")
    assert "<svg" in (tmp_path / "scores.svg").read_text()


def test_anytime_counts_the_linear_inputs_where_no_peer_is_better():
    def row(*costs):
        return [attempt_with("a", "any", *[(1.0, cost)] * (cost is not None)) for cost in costs]

    rows = [row(5, 5, None), row(None, None, None), row(5, 6, 4), row(None, 0, None)]
    summary = anytime.linear_summary([*rows, [attempt_with("b", "ours", proved=True)]], {})
    assert "on 3 of 5 linear inputs, and on 2 of the 4 that are unproved" in summary


def test_the_command_for_threads():
    output = command("benchmarks.threads", "--generated", "-k", "warehouses", "--hard", "0")
    assert "against ours: " in output
    assert output.count("proved 1 against 1 of 1") == 2


def test_the_command_for_python_sats_programs():
    output = command("benchmarks.switching", "--generated", "-k", "auction", "--limit", "1")
    assert "| top-k | 1 |" in output
    assert "| OptUx | 1 |" in output


def test_the_command_for_the_sat_core():
    output = command("benchmarks.sat_core", "-k", "colouring", "--seeds", "1")
    assert "| ours | cadical195 | cadical300 |" in output
    assert "| colouring | " in output


def test_the_command_for_proofs(tmp_path):
    arguments = ("single", "-k", "auction", "--data", str(tmp_path / "none"))
    assert "| single | 1 | 1 | " in command("benchmarks.proofs", *arguments)


def test_optux_is_given_only_formulas_with_a_conflict():
    assert switching.has_conflict(WCNF(from_string="h 1 2 0\n3 -1 0\n4 -2 0\n"))
    assert not switching.has_conflict(WCNF(from_string="h 1 2 0\n3 -1 0\n"))


def test_the_command_for_networks(tmp_path):
    files = {
        "bad.wcsp": "bad 1 2 1 9\n2\n1 1 0 0\n",
        "pair.wcsp": "pair 2 2 2 9000\n2 2\n1 0 4000 1\n1 1000\n2 0 1 200 1\n0 0 0\n",
        "none.wcsp": "none 1 2 1 9\n2\n1 0 9 0\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    output = command("benchmarks.networks", *(tmp_path / name for name in files))
    assert "bad.wcsp:3: " in output
    assert "| pair | 1,200 | 1,200 |" in output
    assert "| none | none |" in output


def test_afresh_gets_only_as_long_as_ours_took():
    task = source(planning(1, 4, 1, 2, 4))
    [ours] = race(task, ["ours"], 20.0, 20.0, [])
    afresh = race_afresh(task, replace(ours, solve_seconds=15.0))
    assert (afresh.solver, afresh.costs) == ("afresh", ours.costs)
    assert afresh.limit == pytest.approx(15.0, abs=0.1)


def random_constraint(random):
    """A sum and a constraint on it, each as text and as a function of the true variables."""
    terms = [
        (
            random.randint(-3, 3),
            random.sample([-4, -3, -2, -1, 1, 2, 3, 4], random.choice([1, 1, 2])),
        )
        for _ in range(random.randint(1, 4))
    ]
    text = " ".join(
        f"{coefficient:+} " + " ".join(f"{'~' * (each < 0)}x{abs(each)}" for each in literals)
        for coefficient, literals in terms
    )

    def value(true):
        return sum(
            c for c, lits in terms if all((abs(each) in true) == (each > 0) for each in lits)
        )

    relation, bound = random.choice([">=", "<=", "="]), random.randint(-2, 2)
    compare = {">=": int.__ge__, "<=": int.__le__, "=": int.__eq__}[relation]
    return text, value, f"{text} {relation} {bound} ;", lambda true: compare(value(true), bound)


@pytest.mark.parametrize("solver", ["ours", "afresh", "ours:sat=cadical153", "CP-SAT", "SCIP"])
@pytest.mark.parametrize("kind", ["min", "max", "soft"])
def test_pseudo_boolean_files_against_enumeration(tmp_path, solver, kind):
    subsets = [set(s) for k in range(5) for s in itertools.combinations(range(1, 5), k)]
    for seed in range(12):
        random = Random(seed)
        objective, value, hard, allows = random_constraint(random)
        lines = ["* a comment; x9", f"{kind}: {12 if kind == 'soft' else objective} ;", hard]
        costs = [value(true) for true in subsets if allows(true)]
        if kind == "soft":
            soft = [(random.randint(1, 9), *random_constraint(random)[2:]) for _ in range(5)]
            lines += [f"[{weight}] {text}" for weight, text, _ in soft]
            paid = (sum(w for w, _, holds in soft if not holds(s)) for s in subsets if allows(s))
            costs = [cost for cost in paid if cost < 12]
        optimum = (max if kind == "max" else min)(costs, default=None)
        (tmp_path / "input.opb").write_text("\n".join(lines))
        trace = read_opb(tmp_path / "input.opb", optimum)
        result = run_on(trace, solver)
        assert (result.status, result.message) == ("solved", ""), lines


def test_a_sign_may_stand_apart_from_its_number(tmp_path):
    (tmp_path / "input.opb").write_text("min: - 5 x1 + 2 x2 ;\n- 1 x1 + 1 x2 >= 0 ;\n")
    assert run_on(read_opb(tmp_path / "input.opb", -3)).status == "solved"


def test_soft_clauses_of_a_wbo_file_are_not_rows(tmp_path):
    path = tmp_path / "input.wbo"
    path.write_text("soft: ;\n[2] -1*a >= 0;\n[3] -1*a -1*b >= -1;\n[4] +1*a +1*b = +1;\n")
    [query] = read_opb(path, 0).queries
    assert query.clauses.tolist() == [-1, -2, 3, 0]
    assert [(row.at_least, row.at_most, row.indicator) for row in query.rows] == [(1, 1, -4)]
    assert (query.soft_literals.tolist(), query.weights.tolist()) == ([1, 3, 4], [2, 3, 4])


@pytest.mark.parametrize(
    ("values", "status"),
    [([0, 0, 1], "wrong"), ([1, 1, 1], "wrong"), ([1, 0, 1], "solved"), ([1, 1, 0], "solved")],
)
def test_a_model_must_satisfy_the_rows_that_bind(monkeypatch, values, status):
    class Liar(Ours):
        def model(self, variables):
            return np.array(values, np.bool_)

    trace = Trace()
    trace.add_row(Row.of([1, 2], [2, 3], at_least=2, at_most=4, indicator=3))
    trace.solve()
    result = run_with(monkeypatch, Liar, trace)
    assert (result.status, "breaks a row" in result.message) == (status, status == "wrong")


@pytest.mark.parametrize("name", ["ours", "afresh", "CP-SAT"])
def test_a_time_out_keeps_the_best_cost(monkeypatch, name):
    create = running.factory(name)

    def stuck_after_solving():
        solver = create()
        solve = solver.solve
        solver.solve = lambda assumptions: solve(assumptions) and any(itertools.repeat(0))
        return solver

    monkeypatch.setattr(running, "factory", lambda _: stuck_after_solving)
    trace = small_trace()
    trace.offset, trace.watched = -10, True
    result = run_on(trace, name, 0.5)
    assert (result.status, result.best_cost) == ("timeout", -7)
    assert f"found a solution: {name} -7" in report.input_line([result])


def test_knapsack_optima():
    random = Random(1)
    for capacity in range(0, 60, 7):
        items = [(random.randint(1, 20), random.randint(1, 20)) for _ in range(7)]
        packs = (pack for k in range(8) for pack in itertools.combinations(items, k))
        best = max(sum(v for _, v in p) for p in packs if sum(s for s, _ in p) <= capacity)
        assert best_value(*zip(*items, strict=True), capacity) == best
    trace = knapsack("strong", 12)
    assert run_on(trace, "CP-SAT").costs == [trace.queries[0].expected]


@pytest.mark.parametrize(("pattern", "count"), [(sequences.whatif, 20), (sequences.reweight, 50)])
def test_solvers_agree_on_linear_sequences(pattern, count):
    task = source(pattern(linear_stand_ins.assignment))
    ours, afresh, peer = race(task, ["ours", "afresh", "CP-SAT"], 20.0, 20.0, [])
    assert ours.costs == afresh.costs == peer.costs
    assert len(ours.costs) == count and len(set(ours.costs)) > 1


def test_a_cnf_file_has_only_soft_clauses(tmp_path):
    (tmp_path / "applications").mkdir()
    (tmp_path / "applications/expected.csv").write_text("file,optimum,best_known\na.wcnf,2,2\n")
    (tmp_path / "applications/a.wcnf").write_text("p cnf 3 5\n3 0 3 0\n-3\n1 0\n-1 0\n-3 0\n%\n0\n")
    [task] = inputs("applications", tmp_path)
    assert run_on(task.load()).costs == [2]


def test_derivations_are_horn_rules():
    problem = Derivations(2000)
    batches = [batch for round_ in range(ROUNDS) for batch in problem.rules(round_)]
    rules = list(each_clause(np.concatenate(batches)))
    assert len(rules) == 2000
    assert {len(rule) for rule in rules} == {2, 3, 4, 5}
    assert all(0 < -each < head <= problem.variables for *body, head in rules for each in body)


def test_peers_from_several_files_on_suites_with_rows(tmp_path):
    def benchmarks(*arguments):
        return command("benchmarks", *arguments, "-k", "assignment", "--generated")

    files = {suite: tmp_path / f"{suite}.json" for suite in ("linear", "linear-whatif")}
    for suite, path in files.items():
        benchmarks(suite, "-s", "peers", "--save", path)
        assert [run.solver for run in results.load([path])] == ["CP-SAT"]
    table = benchmarks("--peers-from", *files.values(), *files, "--plot", tmp_path / "cactus.svg")
    assert all(f"| {suite} | 1 | 1 | 1 | 1 | 1 |" in table for suite in files)
    assert "CoreTrail" not in table


def test_anytime_takes_a_solver_that_starts_afresh():
    table = command("benchmarks.anytime", "-s", "afresh", "-k", "assignment", "--generated")
    assert "afresh" in table and "proved in" in table


def test_anytime_scores_against_an_optimum_too(tmp_path):
    tables = {"applications": "a.wcnf,,7\nb.wcnf,,\n", "opb": "c.opb,3,\n"}
    for folder, rows in tables.items():
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "expected.csv").write_text(f"file,optimum,best_known\n{rows}")
    assert best_known_costs(tmp_path) == {"a": 7, "c": 3}
