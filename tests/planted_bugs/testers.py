"""Runs a tester on the copy, with one bug switched on or with none."""

import os
import re
import subprocess
import sys
from typing import NamedTuple

from .planting import BUILT, ROOT

PYTHON = [sys.executable, "-m"]
PYTEST = [*PYTHON, "pytest", "-qx", "-p", "no:cacheprovider"]


class Tester(NamedTuple):
    command: list
    seeds: int | None = None
    """How many it may try, from 0. None if it takes no seeds."""
    options: tuple = ()
    is_checker_alone: bool = False
    """The engine's assertions are off, and only a refused proof counts. After a seed that fails in
    another way, such as a crash, the hunt goes on."""


def checker_alone(command, seeds, *options):
    return Tester(command, seeds, options, is_checker_alone=True)


# None uses threads or the clock, so each finds the same failure in every run. They may try far more
# seeds than any bug needs, since a change in the engine moves the first seed that fails.
TESTERS = {
    "model": Tester([BUILT / "model_tester", "sequences"], 100_000),
    "differential": Tester([*PYTHON, "tests.differential"], 300, ("--set", "threads=1")),
    "differential-on-totalizers": Tester(
        [*PYTHON, "tests.differential"],
        2000,
        ("--set", "threads=1", "--set", "presolve=0", "--family", "cardinalities"),
    ),
    "differential-with-short-turns": Tester(
        [*PYTHON, "tests.differential"],
        300,
        (
            *("--set", "threads=1", "--set", "algorithm=auto", "--set", "presolve=0"),
            *("--set", "slice=100", "--set", "patience=0"),
        ),
    ),
    "checker": checker_alone([BUILT / "model_tester", "checker"], 100_000),
    "checker-on-totalizers": checker_alone(
        [*PYTHON, "tests.differential"],
        2000,
        *("--campaign", "checker", "--family", "cardinalities"),
        *("--set", "threads=1", "--set", "presolve=0"),
    ),
    "parity": Tester([*PYTEST, "tests/engine/test_parity.py"]),
    "colouring": Tester([*PYTEST, "tests/engine/test_colouring.py"]),
    "wcsp": Tester([*PYTEST, "tests/python/test_wcsp.py"]),
}

# These say nothing about the engine's answers.
NO_EVIDENCE = ("no end", "fault of the tester")
REFUSAL = "the checker refuses the log"


class Verdict(NamedTuple):
    has_passed: bool
    is_caught: bool
    seeds: int
    """Up to and including the one that failed."""
    complaint: str


def run_tester(name, bug="", seeds=None):
    tester = TESTERS[name]
    end = seeds or tester.seeds
    verdict = run_seeds(tester, bug, 0, end)
    while bug and tester.is_checker_alone and not verdict.is_caught and 0 < verdict.seeds < end:
        verdict = run_seeds(tester, bug, verdict.seeds, end)
    return verdict


def run_seeds(tester, bug, first, end):
    count = [first, end - first] if tester.seeds else []
    variables = {"PLANTED_BUG": bug, "IPAMIR_LIBRARY": str(BUILT / "libipamir.so")}
    if tester.is_checker_alone:
        variables["NO_ASSERTIONS"] = "1"
    done = subprocess.run(
        list(map(str, [*tester.command, *count, *tester.options])),
        cwd=ROOT,
        env=os.environ | variables,
        capture_output=True,
        text=True,
    )
    if done.returncode == 0:
        return Verdict(True, False, 0, "passed")
    if found := re.search(r"^(.*)\nfailed at seed (\d+)$", done.stdout, re.MULTILINE):
        complaint, seed = found[1], int(found[2])
        if tester.is_checker_alone:
            is_caught = complaint.startswith(REFUSAL)
        else:
            is_caught = not complaint.startswith(NO_EVIDENCE)
        return Verdict(False, is_caught, seed + 1, f"seed {seed}: {complaint}")
    if found := re.search(r"^FAILED (\S+)", done.stdout, re.MULTILINE):
        return Verdict(False, True, 0, found[1])
    return Verdict(False, False, 0, done.stdout + done.stderr)
