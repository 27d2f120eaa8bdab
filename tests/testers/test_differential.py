"""A quick run of tests/differential, and proof that its referee cannot be fooled."""

import io
import subprocess
import sys

import pytest

from ipamir_py import Solver, Status
from support.data import ROOT
from tests.differential.contestant import Contestant, Failure
from tests.differential.families import FAMILIES
from tests.differential.habits import HABITS
from tests.differential.problem import HARD, Demands
from tests.differential.referee import Referee
from tests.differential.runs import read_steps, shrunk
from tests.differential.sequences import run_sequence

STEPS = """add_clause add_at_most add_at_least add_xor weigh_literal add_group add_soft_clause
    weigh_group enforce enforce_if clear set_option clone solve"""
NOTHING = Demands(frozenset(), frozenset())


def run_tester(*arguments):
    command = [sys.executable, "-m", "tests.differential", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def counts_of(*arguments):
    done = run_tester(*arguments)
    assert done.returncode == 0, done.stdout + done.stderr
    return {name: int(count) for name, count in map(str.split, done.stdout.splitlines())}


def test_a_quick_run_is_right_and_reaches_every_mechanism():
    counts = counts_of(0, 6 * len(FAMILIES))
    with Solver() as solver:
        statistics = solver.solve().stats
    expected = [
        *statistics,
        *(f"step_{step}" for step in STEPS.split()),
        *(f"habit_{habit.__name__}" for habit in HABITS),
        *(f"answers_{status.name.lower()}" for status in Status),
        *(f"solves_with_{argument}" for argument in ("hint", "target", "polls")),
        *(f"{claims}_on_fewer_assumptions" for claims in ("bounds", "verdicts")),
        *(f"problems_of_up_to_{size}_variables" for size in (100, 200, 400)),
    ]
    assert [name for name in expected if not counts.get(name)] == []
    assert "problems_of_up_to_39_variables" not in counts
    assert counts["abandoned"] < counts["queries"] // 10
    assert counts["cp_sat_confirmed"] > 0.8 * counts["step_solve"]
    assert "cp_sat_refuted" not in counts


@pytest.mark.release_only
def test_every_answer_is_proved():
    counts = counts_of(0, len(FAMILIES), "--campaign", "proofs")
    answers = [counts[f"answers_{status.name.lower()}"] for status in Status]
    assert counts["answers_proved"] == sum(answers)
    assert counts["threads_started"] > 0


def logged_query(folder):
    """A referee whose one solver has found an optimum of 1."""
    referee = Referee({}, proof_folder=folder)
    referee.perform("enter", "prover", {})
    referee.perform("add_clause", HARD, [1])
    referee.perform("weigh_literal", 1, 1)
    referee.perform("solve", [], [], [{}])
    return referee


def test_an_answer_that_differs_from_the_proved_one_is_noticed(tmp_path):
    referee = logged_query(tmp_path)
    referee.contestants["prover"].answered = [(2, 2)]
    with pytest.raises(Failure, match=r"were \(2, 2\), but the log proves \(1, 1\)"):
        referee.finish()


def test_a_log_that_is_refused_is_noticed(tmp_path):
    referee = logged_query(tmp_path)
    log = tmp_path / "prover/log"
    log.write_bytes(log.read_bytes()[:-1])
    with pytest.raises(Failure, match="the checker refuses the log: prover"):
        referee.finish()


def test_a_seed_gives_the_same_steps_again():
    logs = io.StringIO(), io.StringIO()
    for log in logs:
        referee = Referee({}, log)
        run_sequence(4, referee)
        referee.finish()
    assert logs[0].getvalue() == logs[1].getvalue() != ""


def judge_lie(monkeypatch, lie, literals):
    """One of 1, 2 and 3 is needed, at a cost of 1, 2 or 3. The only other opinion is CP-SAT's."""
    honest = Contestant.solve
    monkeypatch.setattr(Contestant, "solve", lambda *arguments: lie(honest(*arguments)))
    referee = Referee({})
    referee.perform("enter", "liar", {})
    referee.perform("add_clause", HARD, [1, 2, 3])
    for literal in (1, 2, 3):
        referee.perform("weigh_literal", literal, literal)
    try:
        referee.perform("solve", literals, [], [{}])
    finally:
        referee.finish()


def choosing_3(answer):
    paid_for = ({3}, set())
    return answer._replace(model=frozenset({3}), cost=3, lower_bound=3, paid_for=paid_for)


@pytest.mark.parametrize(
    ("literals", "lie", "complaint"),
    [
        ([], choosing_3, "at least 3 .* costs 1"),
        ([-1], lambda a: a._replace(premises=NOTHING), "at least 2 .* costs 1"),
        ([-1, -2, -3], lambda a: a._replace(premises=NOTHING), "claims no solution"),
        ([], lambda a: a._replace(status=Status.UNSATISFIABLE), "claims no solution"),
        ([], lambda a: a._replace(progress=[(2, None)]), "progress: it claims at least 2"),
        ([], lambda a: a._replace(progress=[(1, 1), (0, 1)]), "goes backwards"),
        ([], lambda a: a._replace(model=frozenset()), "not a solution"),
        ([-3], choosing_3, "not a solution"),
        ([], lambda a: a._replace(model=frozenset({2})), "costs 2, not 1"),
        ([], lambda a: a._replace(paid_for=({2}, set())), "pays for other things"),
        ([], lambda a: a._replace(premises=Demands({2}, set())), "not assumed"),
        ([], lambda a: a._replace(status=Status.FEASIBLE, lower_bound=0), "without being asked"),
    ],
)
def test_a_lie_is_noticed(monkeypatch, literals, lie, complaint):
    judge_lie(monkeypatch, lambda answer: answer, literals)
    with pytest.raises(Failure, match=f"wrong answer: liar.*{complaint}"):
        judge_lie(monkeypatch, lie, literals)


def test_a_failure_names_its_seed_and_is_saved_for_replay(tmp_path):
    refused = ["--set", "algorithm=none-such"]
    done = run_tester(7, 3, *refused, "--save", tmp_path)
    assert (done.returncode, done.stdout.splitlines()[1]) == (1, "failed at seed 7")
    saved = tmp_path / "seed-7.steps"
    assert read_steps(saved) == [["enter", "default", {}]]
    assert "none-such" in run_tester("--replay", saved, *refused).stdout


def test_shrinking_keeps_only_what_the_failure_needs():
    needed = [3, 40, 41, 99]
    assert shrunk(list(range(100)), lambda steps: set(needed) <= set(steps)) == needed
