"""Checks that each planted bug is caught, and that the testers pass while no bug is on."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor

from native_build.steps import job_count

from .bugs import BUGS
from .planting import ROOT, build_copy
from .testers import TESTERS, run_tester


def hunt(trials, pool):
    """Each trial is a bug's name and a tester's. Returns their verdicts."""
    verdicts = []
    for (bug, tester), verdict in zip(
        trials, pool.map(lambda trial: run_tester(trial[1], trial[0]), trials), strict=True
    ):
        word = "caught" if verdict.is_caught else "SURVIVED"
        print(f"{word} {bug}: {tester}, {verdict.complaint}", flush=True)
        verdicts.append(verdict)
    return verdicts


def controls_pass(trials, verdicts, pool):
    """Over every seed that caught a bug, or it might be the copy or the tester that is wrong."""
    seeds = {}
    for (_, tester), verdict in zip(trials, verdicts, strict=True):
        seeds[tester] = max(seeds.get(tester, 1), verdict.seeds)
    controls = list(pool.map(lambda tester: run_tester(tester, seeds=seeds[tester]), seeds))
    for tester, control in zip(seeds, controls, strict=True):
        print(f"with no bug: {tester}, {control.complaint}")
    return all(control.has_passed for control in controls)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.planted_bugs", description=__doc__)
    parser.add_argument("names", nargs="*", help="only the bugs whose names have one of these")
    parser.add_argument(
        "--tester", action="append", choices=TESTERS, help="in place of each bug's own"
    )
    arguments = parser.parse_args()
    chosen = [bug for bug in BUGS if any(name in bug.name for name in arguments.names or [""])]
    if not chosen:
        parser.error("no bug has such a name")
    if not (ROOT / "build/checked/model_tester").exists():
        parser.error("first run: make build/checked/model_tester")

    build_copy(BUGS)
    trials = [
        (bug.name, tester) for bug in chosen for tester in arguments.tester or bug.all_testers
    ]
    with ThreadPoolExecutor(job_count()) as pool:
        verdicts = hunt(trials, pool)
        is_sound = controls_pass(trials, verdicts, pool)
    caught = sum(verdict.is_caught for verdict in verdicts)
    print(f"caught {caught} of {len(trials)}")
    return 0 if is_sound and caught == len(trials) else 1


sys.exit(main())
