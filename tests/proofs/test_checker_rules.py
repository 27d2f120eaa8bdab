"""The checker of text proofs, on proofs that are written out here rather than by the solver."""

import math
import random
import re

import pytest

from ipamir_py import Status
from ipamir_py.proofs import ProofError
from support.proofs import CAKE_PB, as_cake_pb_says, cake_pb, proof_of, verify_text

TRIANGLE = "min: 1 x1 1 x2 1 x3 ;\n1 x1 1 x2 >= 1 ;\n1 x2 1 x3 >= 1 ;\n1 x1 1 x3 >= 1 ;\n"
HALVED = "pol 1 2 + 3 + 2 d ;"
OPTIMUM = "BOUNDS 2 : 4 2 : x1 x2 ~x3"
BOTH = "red 2 ~y1 1 x1 1 x2 >= 2 : y1 -> 0 : subproof\nqed ;\n"
NOT_BOTH = "red 1 y1 1 ~x1 1 ~x2 >= 1 : y1 -> 1 : subproof\nqed ;\n"

VALID = {
    "division": (HALVED, OPTIMUM, (2, 2)),
    "a gap": ("", "BOUNDS 1 : 1 3 : x1 x2 x3", (1, 3)),
    "no solution given": (HALVED, "BOUNDS 2 : 4 INF", (2, None)),
    "saturation": ("pol 1 2 + s ;", "BOUNDS 1 : 1 INF", (1, None)),
    "weakening": ("pol 1 2 + 3 + x1 w 2 d ;", "BOUNDS 1 : 4 INF", (1, None)),
    "axioms": ("pol 1 x3 + ;", "BOUNDS 1 : 4 INF", (1, None)),
    "propagation": ("rup 2 x1 1 x2 1 x3 >= 2 : ~ 1 3 ~ ;", "BOUNDS 1 : 1 INF", (1, None)),
    "a definition": (BOTH + NOT_BOTH + HALVED, "BOUNDS 2 : 8 INF", (2, None)),
    "an improvement": (f"{HALVED}\nsoli x1 x2 ~x3 ;\npol 4 5 + ;", "BOUNDS 2 : 6 2", (2, 2)),
    "a subproof": (
        "pbc 1 x1 1 x2 1 x3 >= 2 : subproof\npol 1 2 + 3 + 4 2 * + ;\nqed : 5 ;",
        "BOUNDS 2 : 6 INF",
        (2, None),
    ),
}
SUBPROOF = VALID["a subproof"][0]
IMPROVED = VALID["an improvement"][0]
INVALID = [
    ("pol 1 0 d ;", OPTIMUM, 1, "a divisor must be positive"),
    ("pol 1 -1 * ;", OPTIMUM, 1, "a factor must not be negative"),
    ("pol 1 + ;", OPTIMUM, 1, "an operand is missing"),
    ("pol 1 2 ;", OPTIMUM, 1, "does not leave one constraint"),
    ("pol 4 ;", OPTIMUM, 1, "does not exist"),
    ("pol 0 ;", OPTIMUM, 1, "does not exist"),
    (f"pol {2**64 + 1} ;", OPTIMUM, 1, "does not exist"),
    ("rup 1 x1 >= 1 : ~ 1 2 3 ;", OPTIMUM, 1, "no conflict"),
    ("a 1 x1 >= 1 ;", OPTIMUM, 1, "expected a rule"),
    ("deld 1 ;", OPTIMUM, 1, "core constraint"),
    (f"{HALVED}\ndeld 4 ;", OPTIMUM, 3, "does not exist"),
    (f"{IMPROVED}\ndeld 5 ;", OPTIMUM, 4, "core constraint"),
    ("red 1 x1 >= 1 : x1 -> 1 : subproof\nqed ;", OPTIMUM, 1, "or the objective"),
    ("red 1 x1 >= 1 : y1 -> 1 : subproof\nqed ;", OPTIMUM, 1, "does not satisfy it"),
    (BOTH + "red 1 y1 >= 1 : y1 -> 1 : subproof\nqed ;", OPTIMUM, 2, "may harm"),
    (BOTH + NOT_BOTH.replace(" 1 ~x2", ""), OPTIMUM, 2, "may harm"),
    ("pbc 1 x1 >= 1 : subproof\npol 1 4 + ;\nqed : 5 ;", OPTIMUM, 1, "no contradiction"),
    (SUBPROOF, "BOUNDS INF : 5 INF", 2, "does not exist"),
    (f"{SUBPROOF}\npol 4 ;", OPTIMUM, 2, "does not exist"),
    ("soli x1 ~x2 ~x3 ;", OPTIMUM, 1, "violates constraint 2"),
    ("soli x1 ~x1 ;", OPTIMUM, 1, "given twice"),
    ("soli ~x1 ;", OPTIMUM, 1, "violates constraint 1"),
    (f"{IMPROVED}\nsoli x1 x2 x3 ;", OPTIMUM, 4, "violates constraint 5"),
    (HALVED, f"{OPTIMUM} x1", 2, "given twice"),
    (IMPROVED, "BOUNDS 3 : 6 3", 4, "a logged solution is below"),
    (IMPROVED, "BOUNDS INF : 6 INF", 4, "a logged solution is below"),
    (IMPROVED, "UNSAT : 6", 4, "a logged solution is below"),
    (HALVED, "BOUNDS 3 : 4 INF", 2, "does not follow"),
    (HALVED, "UNSAT : 4", 2, "does not follow"),
    (HALVED, "BOUNDS 2 : 4 2 : x1 x2 x3", 2, "costs more"),
    (HALVED, "BOUNDS 1 : 4 1 : x1 ~x2 ~x3", 2, "violates constraint 2"),
    (HALVED, "BOUNDS 2 : 4 2", 2, "expected ':'"),
]


@pytest.mark.parametrize("name", VALID)
def test_each_rule(name, tmp_path):
    steps, conclusion, bounds = VALID[name]
    proof = proof_of(3, steps, conclusion)
    proved = verify_text(TRIANGLE, proof)
    assert (proved.bound, proved.cost) == bounds
    if CAKE_PB:
        (tmp_path / "opb").write_text(TRIANGLE)
        (tmp_path / "pbp").write_text(proof.replace("\n\n", "\n"))
        assert cake_pb(tmp_path / "opb", tmp_path / "pbp") == as_cake_pb_says(proved)


@pytest.mark.parametrize(("steps", "conclusion", "step", "cause"), INVALID)
def test_a_step_that_does_not_follow_is_named(steps, conclusion, step, cause):
    with pytest.raises(ProofError, match=rf"step {step}, line \d+ of the proof: .*{cause}"):
        verify_text(TRIANGLE, proof_of(3, steps, conclusion))


def test_a_proof_that_is_cut_anywhere_is_refused():
    proof = proof_of(3, BOTH + NOT_BOTH + HALVED, "BOUNDS 2 : 8 2 : x1 x2 ~x3").strip()
    assert verify_text(TRIANGLE, proof).status == Status.OPTIMAL
    steps = set()
    for length in range(len(proof)):
        with pytest.raises(ProofError) as refusal:
            verify_text(TRIANGLE, proof[:length])
        steps.add(int(re.search(r"step (\d+)", str(refusal.value))[1]))
    assert steps == {0, 1, 2, 3, 4}


@pytest.mark.parametrize("objective", ["1 x1 1 1 x2", "1 x1 1 * x2\n", "1 x1 x2", "1 x1 1 ~s"])
def test_an_objective_that_could_be_read_otherwise_is_refused(objective):
    with pytest.raises(ProofError, match=r"problem\.opb: line 1 of the problem: expected"):
        verify_text(f"min: {objective} ;\n", proof_of(0, "", "NONE"))


def test_nothing_may_follow_the_end():
    with pytest.raises(ProofError, match="expected the end of the file, but found 'pol'"):
        verify_text(TRIANGLE, proof_of(3, HALVED, OPTIMUM) + HALVED)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_lines_are_counted_however_they_end(ending):
    proof = proof_of(3, f"% a remark\n{HALVED}\npol 9 ;", OPTIMUM).replace("\n", ending)
    with pytest.raises(ProofError, match="step 2, line 5 "):
        verify_text(TRIANGLE, proof)


def test_a_long_step_takes_no_stack():
    nested = "pol " + "1 " * 200_000 + "+ " * 199_999 + "200000 d ;"
    assert verify_text(TRIANGLE, proof_of(3, nested, "BOUNDS 1 : 4 INF")).bound == 1


def near_a_limit(rng):
    bits = rng.choice([1, 31, 32, 63, 64, 96, 125, 126, 127, 128, 129, 256, 700])
    return max(1, rng.choice([2**bits, rng.getrandbits(bits)]) + rng.randint(-2, 2))


def test_arithmetic_is_exact_at_any_size():
    """The bound that Python's integers give is accepted, and the next one is not."""
    rng = random.Random(1)
    for _ in range(400):
        degree, factor, divisor, constant, more = (near_a_limit(rng) for _ in range(5))
        constant *= rng.choice([1, -1])
        coefficient, least = (-(-each * factor // divisor) for each in (degree + more, degree))
        problem = f"min: {coefficient} x1 {constant} ;\n-{degree + more} ~x1 >= -{more} ;\n"
        step, cost = f"pol 1 {factor} * {divisor} d ;", coefficient + constant
        proof = proof_of(1, step, f"BOUNDS {least + constant} : 2 {cost} : x1")
        proved = verify_text(problem, proof)
        assert (proved.bound, proved.cost) == (least + constant, cost)
        for wrong in (f"{least + constant + 1} : 2 INF", f"{constant} : 2 {cost - 1} : x1"):
            with pytest.raises(ProofError, match=r"does not follow|costs more"):
                verify_text(problem, proof_of(1, step, f"BOUNDS {wrong}"))


def test_a_weight_may_have_more_digits_than_python_converts():
    weight = "1" + "0" * 5000
    proof = proof_of(1, f"pol 1 {weight} * ;", f"BOUNDS {weight} : 2 {weight} : x1")
    proved = verify_text(f"h 1 0\n{weight} -1 0\n", proof, "problem.wcnf")
    assert proved.bound == proved.cost == math.prod([10] * 5000)
