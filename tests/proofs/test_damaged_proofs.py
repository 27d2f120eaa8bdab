"""Whatever is done to a proof or a log, the checker accepts nothing false."""

import random
import re
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from ipamir_py.proofs import ProofError, export, verify_log
from support.processes import run_python
from support.proofs import (
    as_cake_pb_says,
    cake_pb,
    mutants,
    needs_cake_pb,
    proof_of,
    proved_or_none,
    samples,
)

STORED = Path(__file__).with_name("version-1")
HEADER = b"ipamir proof log 1\n"


@pytest.fixture(scope="module")
def originals(request, tmp_path_factory):
    count = 200 if request.config.getoption("--slow") else 25
    return list(samples(tmp_path_factory.mktemp("samples"), count))


@pytest.fixture
def log(tmp_path):
    return shutil.copytree(STORED, tmp_path / "copy") / "log"


def test_no_mutant_proves_what_brute_force_denies(originals):
    rng, verdicts = random.Random(1), Counter()
    for sample in originals:
        assert proved_or_none(sample.problem, sample.proof).cost == sample.optimum
        for problem, proof in mutants(rng, sample, 120):
            if problem == sample.problem:
                proved = proved_or_none(problem, proof)
                assert proved is None or sample.allows(proved), proof
                verdicts[proved is None] += 1
    assert min(verdicts[True], verdicts[False]) > 100


def test_no_mutant_proves_a_bound_that_was_raised_past_the_optimum(originals):
    """Here every acceptance would be false, whichever step was changed to make it so."""
    rng, count = random.Random(2), 0
    for sample in (each for each in originals if each.optimum is not None):
        claim = f"BOUNDS {sample.optimum + 1} : \\1 INF ;"
        raised = re.sub(r"BOUNDS \d+ : (\d+) .*", claim, sample.proof)
        assert raised != sample.proof
        for problem, proof in mutants(rng, replace(sample, proof=raised), 150):
            if problem == sample.problem and f"BOUNDS {sample.optimum + 1} :" in proof:
                assert proved_or_none(problem, proof) is None, proof
                count += 1
    assert count > 1000


@needs_cake_pb
def test_cake_pb_accepts_every_mutant_that_we_accept(originals, tmp_path, record_property):
    rng, counts = random.Random(3), Counter()
    files = tmp_path / "mutant.opb", tmp_path / "mutant.pbp"
    for sample in originals:
        for pair in mutants(rng, sample, 200):
            if (proved := proved_or_none(*pair)) is None:
                counts["refused"] += 1
                continue
            for file, text in zip(files, pair, strict=True):
                file.write_text(text)
            verdict = cake_pb(*files)
            assert verdict == as_cake_pb_says(proved), pair
            counts["accepted by both"] += 1
    record_property("mutants", dict(counts))
    assert min(counts["refused"], counts["accepted by both"]) > 100


def test_a_log_that_is_cut_is_refused(log):
    whole = log.read_bytes()
    for length in [*range(40), *range(40, len(whole), 151), len(whole) - 1]:
        log.write_bytes(whole[:length])
        with pytest.raises(ProofError, match=r"step \d+, in query \d+ of|cut off before query"):
            verify_log(log.parent)


def test_a_damaged_log_is_refused_or_proves_the_same(log):
    rng, whole, answers, refused = random.Random(4), log.read_bytes(), verify_log(STORED), 0
    for _ in range(200):
        damaged = bytearray(whole)
        damaged[rng.randrange(len(whole))] ^= 1 << rng.randrange(8)
        log.write_bytes(damaged)
        try:
            assert verify_log(log.parent) == answers
        except ProofError as refusal:
            assert re.search(r"step \d+, in query \d+ of the log: ", str(refusal))
            refused += 1
    assert refused > 150


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "step 0, .* no proof log"),
        (b"ipamir proof log 2\n", "step 0, .* later version"),
        (b"ipamir proof log 10\n", "step 0, .* later version"),
        (HEADER + b"v\x01\x01?\x02", "step 2, .* kind is unknown"),
        (HEADER + b"v\xff\xff\xff\xff\x7f\x01", "step 1, .* label is out of range"),
        (HEADER + b"v\x01\x01v\x01\x02", "step 2, .* given twice"),
        (HEADER + b"v" + b"\xff" * 50, "step 1, .* number is too long"),
        (HEADER + b"c\x02\x00", "step 1, .* names no such thing"),
        (HEADER + b"v\x01\x01l\x00\x02\x00", "step 2, .* does not follow"),
        (
            HEADER + b"F\x01\x00" + b"".join(b"S%c%c%c" % (n + 1, n, n) for n in range(1, 100)),
            "step 10, .* longer than the log",
        ),
    ],
    ids=range(10),
)
def test_a_malformed_log_is_refused_at_its_step(log, content, cause):
    log.write_bytes(content)
    with pytest.raises(ProofError, match=cause):
        verify_log(log.parent)


def test_the_answers_must_be_those_of_the_log(log):
    answers = log.with_name("answers")
    lines = answers.read_text().splitlines(keepends=True)
    for changed, cause in [
        ([lines[0], "0 0\n", *lines[2:]], "differs from the log at query 2"),
        (lines[:-1], f"differs from the log at query {len(lines)}"),
        ([*lines, "0 0\n"], f"cut off before query {len(lines) + 1}"),
    ]:
        answers.write_text("".join(changed))
        with pytest.raises(ProofError, match=cause):
            verify_log(log.parent)


def test_a_refused_export_changes_no_file(log, tmp_path):
    last = len(verify_log(STORED))
    log.write_bytes(log.read_bytes()[:-1])
    export(log.parent, 1, tmp_path / "out")
    before = {path: path.read_bytes() for path in tmp_path.glob("*.*")}
    with pytest.raises(ProofError, match=f"in query {last} of the log: the log is cut off"):
        export(log.parent, last, tmp_path / "out")
    assert {path: path.read_bytes() for path in tmp_path.glob("*.*")} == before


@pytest.mark.release_only
def test_a_proof_too_large_for_the_memory_is_refused_at_its_step(tmp_path):
    terms = " ".join(f"1 x{variable}" for variable in range(1, 20_001))
    (tmp_path / "big.opb").write_text(f"{terms} >= 1 ;\n")
    (tmp_path / "big.pbp").write_text(proof_of(1, "pol 1 ;\n" * 5000, "NONE"))
    code = f"""
        import resource
        from ipamir_py.proofs import ProofError, verify
        pages = int(open("/proc/self/statm").read().split()[0])
        limit = pages * resource.getpagesize() + (100 << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        try:
            verify("{tmp_path}/big.opb", "{tmp_path}/big.pbp")
        except ProofError as refusal:
            print(refusal)
    """
    assert re.search(r"step \d+, line \d+ of the proof: it is too large", run_python(code))
