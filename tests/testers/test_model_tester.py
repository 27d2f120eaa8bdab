"""The campaigns of tests/model, on the checked build and under the sanitizers."""

import os
import subprocess

import pytest

from ipamir_py._system import find_highs
from support.algorithms import ALGORITHMS
from support.data import ROOT

pytestmark = pytest.mark.native


def run_tester(variant, *arguments):
    program = ROOT / "build" / variant / "model_tester"
    if not program.exists():
        pytest.skip(f"needs `make {program.relative_to(ROOT)}`")
    # The thread sanitizer cannot see the lock under which the loader initialises HiGHS.
    preloaded = {"LD_PRELOAD": find_highs() or ""} if variant == "tsan" else {}
    command = [program, *map(str, arguments)]
    done = subprocess.run(command, env=os.environ | preloaded, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout + done.stderr
    return {name: int(count) for name, count in map(str.split, done.stdout.splitlines())}


# The differential tester reaches these.
BEYOND_TINY_PROBLEMS = {
    "threads_started",
    "neighbourhood_solutions",
    "parity_cuts",
    "residue_inferences",
}


@pytest.mark.parametrize("first_seed", [0, 15_000])
def test_sequences_are_right_and_reach_every_mechanism(first_seed):
    counts = run_tester("checked", "sequences", first_seed, 15_000, "--save", ROOT / "build")
    assert {name for name, count in counts.items() if count == 0} <= BEYOND_TINY_PROBLEMS
    assert counts.get("abandoned", 0) < counts["queries"] // 2000
    assert counts["bounds_on_fewer_assumptions"] > 1000
    assert all(f"answers_{status}" in counts for status in (0, 10, 20, 30, 40))


def test_branch_and_cut_on_its_own():
    """Under `auto`, other methods often find the optimum before a wrong cut-off can hide it."""
    counts = run_tester("checked", "sequences", 0, 15_000, "algorithm=simplex")
    assert min(counts[f"{kind}_cuts"] for kind in ("cover", "clique", "rounding")) > 0


@pytest.mark.parametrize(
    ("count", "options"),
    [
        (1500, []),
        (300, ["algorithm=auto", "threads=2", "slice=20"]),
        *((60, [f"algorithm={algorithm}"]) for algorithm in ALGORITHMS),
    ],
    ids=str,
)
def test_every_answer_is_proved(count, options):
    counts = run_tester("checked", "proofs", 0, count, *options, "--save", ROOT / "build")
    assert counts["answers_proved"] > 0.8 * counts["queries"]
    assert all(f"answers_{status}" in counts for status in (0, 10, 20, 30))
    assert counts["threads_started"] > 100 or "threads=2" not in options


def test_a_failure_under_a_proof_is_shrunk_and_replayed_with_it(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", "/proc")  # not even root can write a log there
    with pytest.raises(AssertionError, match="saved as"):
        run_tester("checked", "proofs", 0, 1, "--save", tmp_path)
    saved = tmp_path / "seed-0.calls"
    assert saved.read_text().splitlines()[1:] == ["prove"]
    with pytest.raises(AssertionError, match="cannot write"):
        run_tester("checked", "replay", saved)


def test_sequences_under_the_sanitizers():
    counts = run_tester("asan", "sequences", 100_000, 500)
    assert min(counts["answers_30"], counts["highs_runs"]) > 0


def test_regressions():
    scripts = sorted((ROOT / "tests/regressions").glob("*.calls"))
    assert scripts
    run_tester("asan", "replay", *scripts)


def test_a_wrong_expectation_is_noticed(tmp_path):
    script = tmp_path / "refused.calls"
    script.write_text("option algorithm none-such\n")
    with pytest.raises(AssertionError, match="a good call is refused"):
        run_tester("checked", "replay", script)


def short_seed(algorithm):
    """A sequence that the algorithm finishes soon. Under `ihs` it reaches HiGHS."""
    return 3 if algorithm == "auto" else 1


@pytest.fixture
def variant(algorithm, request):
    """Injecting every fault under AddressSanitizer takes seconds for each algorithm."""
    is_thorough = algorithm in ("auto", "ihs") or request.config.getoption("--slow")
    return "asan" if is_thorough else "checked"


@pytest.mark.parametrize("algorithm", ALGORITHMS)
class TestEachAlgorithm:
    def test_each_allocation_fails(self, algorithm, variant):
        campaign = ["allocations", short_seed(algorithm), 1, f"algorithm={algorithm}"]
        assert run_tester("checked", *campaign)["solvers_lost"] > 0
        if variant == "asan":  # HiGHS leaks when its own allocations fail
            assert run_tester("asan", *campaign, "highs=none")["solvers_lost"] > 0

    def test_stop_at_each_poll(self, algorithm):
        assert (
            run_tester("checked", "stops", short_seed(algorithm), 1, f"algorithm={algorithm}")[
                "faults"
            ]
            > 0
        )

    def test_each_callback_throws(self, algorithm, variant):
        counts = run_tester(
            variant, "exceptions", short_seed(algorithm), 1, f"algorithm={algorithm}"
        )
        assert counts["solvers_lost"] == counts["faults"] > 0

    def test_solvers_in_threads(self, algorithm):
        assert run_tester("tsan", "threads", 0, 2, f"algorithm={algorithm}")["answers_30"] > 0


class TestOneSolverOnSeveralCores:
    """The short slice makes even these tiny queries last long enough to get help."""

    OPTIONS = ("algorithm=auto", "slice=20")

    @pytest.mark.parametrize("threads", [2, 8])
    def test_sequences(self, threads):
        counts = run_tester("checked", "sequences", 0, 3000, f"threads={threads}", *self.OPTIONS)
        assert counts["threads_started"] > 1000

    @pytest.mark.parametrize("threads", [2, 8])
    def test_threads_do_not_race(self, threads):
        counts = run_tester("tsan", "sequences", 0, 600, f"threads={threads}", *self.OPTIONS)
        assert counts["threads_started"] > 200

    @pytest.mark.parametrize("campaign", ["allocations", "stops", "exceptions"])
    def test_faults(self, campaign):
        # The C library aborts if it cannot give a new thread HiGHS's thread-local variables.
        counts = run_tester("asan", campaign, 3, 1, "threads=3", "highs=none", *self.OPTIONS)
        assert counts["faults"] > 0
