"""ipamir solve --proof, ipamir verify and ipamir proof."""

import gzip
from pathlib import Path

import pytest

from ipamir_py import Instance, Solver, Status, write_wcnf
from ipamir_py.proofs import verify
from support.formulas import endless_clauses
from support.proofs import checked

WIDE = 2**62
CASES = {
    "plain.wcnf": ("h 1 2 0\nh 2 3 0\nh 1 3 0\n3 -1 0\n2 -2 0\n4 -3 0\n1 -1 -2 0\n", "optimum 6"),
    "old.wcnf": ("c old\np wcnf 2 4 9\n9 1 2 0\n10 -1 -2 0\n3 -1 0\n5 -2 0\n", "optimum 3"),
    "no-top.wcnf": ("p wcnf 1 2\n5 1 0\n3 -1 0\n", "optimum 3"),
    "unweighted.wcnf": ("p cnf 2 3\n1 2 0\n-1 0\n-2 0\n", "optimum 1"),
    "returns.wcnf": ("p wcnf 1 2\r5 1 0\r3 -1 0\r", "optimum 3"),
    "windows.wcnf": ("\ufeffc hello\r\np wcnf 1 2\r\n5 1 0 c why\r\n3 -1 0\r\n", "optimum 3"),
    "empty-soft.wcnf": ("5 0\n2 0\n1 1 0\n", "optimum 7"),
    "weightless.wcnf": ("h -1 0\nh -2 0\n0 1 2 0\n0 0\n0 1 0\n4 1 2 0\n", "optimum 4"),
    "twins.wcnf": ("h -1 0\nh -2 0\n2 1 0\n2 1 0\n3 1 2 0\n3 2 1 0\n", "optimum 10"),
    "repeats.wcnf": ("h 2 2 0\n3 1 1 0\n2 -1 1 0\n4 -1 0\n1 -2 -2 0\n", "optimum 4"),
    "sparse.wcnf": ("h 70000 -5 0\n4 -70000 0\n3 5 0\n", "optimum 3"),
    "wide.wcnf": (f"h 1 2 0\n{WIDE + 1} -1 0\n{WIDE} -2 0\n{WIDE} 0\n", f"optimum {2 * WIDE}"),
    "nothing.wcnf": ("c no clauses\n", "optimum 0"),
    "empty-hard.wcnf": ("h 0\n1 1 0\n", "unsatisfiable"),
    "unsat.wcnf": ("h 1 2 0\nh 1 -2 0\nh -1 2 0\nh -1 -2 0\n1 1 0\n", "unsatisfiable"),
    "min.opb": ("min: 3 x1 2 x2 -4 x3;\n1 x1 1 x2 -1 x3 >= 0;\n2 x1 1 ~x2 >= 1;\n", "optimum -1"),
    "max.opb": ("max: 3 ab 2 cd -1 ef;\n1 ab 1 cd 1 ef = 2;\n2 ab 1 cd <= 2;\n", "optimum 2"),
    "equal.opb": ("min: 1 x1 2 x2 4 x3;\n2 x1 3 x2 5 x3 = 5;\n", "optimum 3"),
    "twice.opb": ("min: 2 x1 5 ~x1 1 x2;\n4 x1 -2 x1 6 x2 >= 6; * why\n", "optimum 3"),
    "words.opb": ("min: 2 f 3 INF 4 qed 1 _t9;\n1 f 1 INF 1 qed 1 _t9 >= 3;\n", "optimum 6"),
    "decision.opb": ("* #variable= 2 #constraint= 1\n+1 x1 +1 x2 = 1 ;\n", "satisfiable"),
    "no-way.opb": ("2 x1 2 x2 2 x3 = 3;\n", "unsatisfiable"),
    "no-way-min.opb": ("min: 1 x1;\n1 x1 1 x2 >= 3;\n", "unsatisfiable"),
}
ENCODED = {
    "product.opb": ("min: 2 x1 x2 1 x3;\n1 x1 x2 1 x3 >= 1;\n", "optimum 1"),
    "starred.opb": ("min: 1 x1 +2 * x2\n;\n1 x1 1 x2 >= 1;\n", "optimum 1"),
    "operators.opb": ("min: 2 s 3 d 4 w;\n2 s 1 d 1 w >= 2;\n1 s 1 d 1 w >= 2;\n", "optimum 5"),
    "parity.wcnf": ("h x 1 2 3 0\n2 -1 0\n3 -2 0\n4 -3 0\n", "optimum 2"),
}
FILES = {name: text for name, (text, _) in (CASES | ENCODED).items() if text.isascii()}


@pytest.mark.parametrize("name", CASES)
def test_a_proof_fits_the_users_own_file(ipamir, name):
    text, answer = CASES[name]
    Path(name).write_bytes(text.encode())
    _, lines, _ = ipamir(f"solve {name} --proof out")
    assert lines[-1] == f"c proof written; check it with: ipamir verify {name} out.pbp"
    assert ipamir(f"verify {name} out.pbp") == (0, [f"verified: {answer}"], "")
    own, exported = verify(name, "out.pbp"), checked("out")
    assert exported.cost == (-own.cost if own.maximises else own.cost)
    assert not list(Path().glob(".*"))


@pytest.mark.parametrize("name", ENCODED)
def test_what_the_checker_cannot_read_is_proved_as_encoded(ipamir, name):
    _, lines, _ = ipamir(f"solve {name} --proof out")
    assert lines[-1].endswith("solver's encoding; check it with: ipamir verify out.opb out.pbp")
    assert f"optimum {checked('out').bound}" == ENCODED[name][1]
    code, lines, error = ipamir(f"verify {name} out.pbp")
    assert (code, lines) == (1, [])
    assert f"{name}: line 1 of the problem" in error


def test_assumptions_become_units(ipamir):
    _, lines, _ = ipamir("solve plain.wcnf --assume -2 --proof out")
    assert lines[-1].endswith("ipamir verify out.opb out.pbp")
    assert checked("out").bound == 7
    assert Path("out.opb").read_text().endswith("\n1 ~x2 >= 1 ;\n")
    assert ipamir("verify plain.wcnf out.pbp")[0] == 1


def test_a_stop_proves_the_bounds_that_were_reached(ipamir, monkeypatch):
    clauses = endless_clauses()
    write_wcnf(Instance((), clauses, [1] * len(clauses)), "endless.wcnf")
    solve = Solver.solve  # a target stops it at the same point on any machine
    monkeypatch.setattr(Solver, "solve", lambda *given, **more: solve(*given, **more, target=400))
    code, lines, _ = ipamir("solve endless.wcnf --no-model --proof out")
    proved = verify("endless.wcnf", "out.pbp")
    assert code == proved.status == Status.FEASIBLE
    assert {f"o {proved.cost}", f"c stopped with the lower bound {proved.bound}"} <= set(lines)
    assert proved == checked("out")
    expected = f"verified: the optimum is from {proved.bound} to {proved.cost}"
    assert ipamir("verify endless.wcnf out.pbp")[1] == [expected]


def test_compressed_files_are_read(ipamir):
    ipamir("solve plain.wcnf --proof out")
    for name in ("plain.wcnf", "out.pbp"):
        Path(f"{name}.gz").write_bytes(gzip.compress(Path(name).read_bytes()))
    assert ipamir("verify plain.wcnf.gz out.pbp.gz")[:2] == (0, ["verified: optimum 6"])


@pytest.mark.parametrize(
    ("old", "new"),
    [("h 1 3 0\n", ""), ("h 1 3 0", "h 1 -3 0"), ("3 -1 0", "2 -1 0"), ("3 -1 0", "9 -1 0")],
)
def test_the_proof_of_another_file_is_refused(ipamir, old, new):
    ipamir("solve plain.wcnf --proof out")
    Path("other.wcnf").write_text(FILES["plain.wcnf"].replace(old, new))
    code, lines, error = ipamir("verify other.wcnf out.pbp")
    assert (code, lines) == (1, [])
    assert error.startswith("ipamir: out.pbp: step ")


def test_the_input_is_not_overwritten(ipamir):
    code, _, error = ipamir("solve min.opb --proof min")
    assert code != 0
    assert "would overwrite min.opb" in error
    assert Path("min.opb").read_text() == FILES["min.opb"]


def test_a_log_is_checked_and_its_queries_written_out(ipamir):
    with Solver("plain.wcnf", proof="log") as solver:
        for assumptions in ([], [-1, -2], [-2]):
            solver.solve(assumptions)
    assert ipamir("verify log --each")[:2] == (
        0,
        [
            "query 1: optimum 6",
            "query 2: unsatisfiable",
            "query 3: optimum 7",
            "verified: 3 queries, 2 optimal, 1 unsatisfiable",
        ],
    )
    assert ipamir("proof log 3 third")[:2] == (0, ["wrote third.opb and third.pbp: optimum 7"])
    assert checked("third").bound == 7


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("proof log 0 out", "log has no query 0: it has 1"),
        ("proof log 2 out", "log has no query 2: it has 1"),
        ("proof log 1 absent/out", "absent/out.pbp"),
        ("verify absent", "absent"),
        ("verify plain.wcnf", "name its PROOF"),
        ("verify plain.wcnf absent.pbp", "absent.pbp"),
        ("verify plain.wcnf plain.wcnf", "expected 'pseudo-Boolean'"),
        ("solve plain.wcnf --proof absent/out", "cannot write in absent"),
    ],
)
def test_mistakes_are_named(ipamir, command, cause):
    with Solver("plain.wcnf", proof="log") as solver:
        solver.solve()
    code, lines, error = ipamir(command)
    assert (code in (1, 2), lines) == (True, [])
    assert cause in error
    assert not list(Path().glob("out.*"))
