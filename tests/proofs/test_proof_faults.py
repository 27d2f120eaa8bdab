"""What cannot be proved or written is refused, and leaves no proof that looks whole."""

import re
from pathlib import Path

import pytest

from ipamir_py import Instance, Solver, write_wcnf
from ipamir_py.proofs import ProofError, verify_log
from support.formulas import fractional_cover
from support.processes import run_python
from support.proofs import checked

SMALL_DISK = """
        import resource
        from ipamir_py import Solver, cli, proofs

        def allow(size):
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
"""


@pytest.fixture(autouse=True)
def _beside_a_problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    clauses, weights = fractional_cover(1, size=30, rows=60)
    write_wcnf(Instance(clauses, [[-each] for each in weights], list(weights.values())), "a.wcnf")


def test_no_answer_is_given_that_the_log_lacks():
    code = """
        import os
        solver = Solver("a.wcnf", proof="log")
        print(solver.solve().cost)
        for room in (os.path.getsize("log/log") + 3, resource.RLIM_INFINITY):
            allow(room)
            try:
                print(solver.solve([1]).cost)
            except Exception as error:
                print(error)
        solver.set_option("proof", "again")
        print(solver.solve().cost)
    """
    first, full, later, last = run_python(SMALL_DISK + code).splitlines()
    assert full == later == "cannot write the proof in log: File too large"
    with pytest.raises(ProofError, match="in query 2 of the log: the log is cut off"):
        verify_log("log")
    assert [each.cost for each in verify_log("again")] == [int(first)] == [int(last)]


def test_a_full_disk_at_any_stage_leaves_no_file():
    code = """
        import contextlib, io, os
        for size in [0, *(1 << bits for bits in range(5, 24))]:
            allow(size)
            said = io.StringIO()
            with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(said):
                try:
                    code = cli.main("solve a.wcnf --algorithm oll --proof out".split())
                except SystemExit as stop:
                    code = stop.code
            print(code, *sorted(os.listdir()), "|", *said.getvalue().splitlines()[-1:])
            if code == 30:
                break
    """
    *failures, success = run_python(SMALL_DISK + code).splitlines()
    for line in failures:
        assert re.fullmatch(r"[12] a\.wcnf \| .*File too large.*", line)
    for stage in ("cannot write in", "cannot write the proof in", "out.pbp"):
        assert any(stage in line for line in failures)
    assert success == "30 a.wcnf out.opb out.pbp |"
    assert checked("out").cost == Solver("a.wcnf").solve().cost


@pytest.mark.parametrize("folder", ["a.wcnf", "a.wcnf/log", "absent/log"])
def test_a_folder_that_cannot_be_written_is_refused_at_once(folder):
    with Solver() as solver:
        with pytest.raises(ValueError, match=f"option proof: cannot write in {folder}: "):
            solver.set_option("proof", folder)
        assert (solver.get_option("proof"), solver.proof_folder) == ("", None)


def test_an_external_oracle_is_refused_in_either_order():
    with Solver(sat="glucose4") as solver, pytest.raises(ValueError, match="built-in oracle"):
        solver.set_option("proof", "log")
    assert not Path("log").exists()
    with Solver("a.wcnf", proof="log") as solver:
        with pytest.raises(ValueError, match="built-in oracle"):
            solver.set_option("sat", "glucose4")
        assert solver.solve().cost == verify_log("log")[0].cost
