"""Checks seeded sequences of edits on problems of 40 to 400 variables."""

import argparse
import sys
from collections import Counter
from functools import partial
from pathlib import Path

from .families import FAMILIES
from .runs import CAMPAIGNS, Rules, read_steps, replay, run_apart, shrunk, write_steps
from .sequences import run_sequence


def save(seed, rules, folder):
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"seed-{seed}.steps"
    kind = run_apart(partial(run_sequence, seed), rules, path).kind
    if kind and kind != "no end":
        write_steps(shrunk(read_steps(path), lambda s: replay(s, rules).kind == kind), path)
    print(f"saved as {path}")


def run_seeds(seeds, rules, folder):
    counts = Counter()
    for seed in seeds:
        report = run_apart(partial(run_sequence, seed), rules)
        if report.failure:
            print(f"{report.failure}\nfailed at seed {seed}", flush=True)
            if folder:
                save(seed, rules, folder)
            return 1
        counts.update(report.counts)
    for name, count in sorted(counts.items()):
        print(name, count)
    print("passed", len(seeds))
    return 0


def replay_file(path, rules):
    failure = replay(read_steps(path), rules).failure
    print(failure or "passed 1")
    return int(failure is not None)


def option(text):
    name, value = text.split("=")
    return name, value


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.differential", description=__doc__)
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    parser.add_argument("count", type=int, nargs="?", default=1)
    parser.add_argument(
        "--set",
        type=option,
        action="append",
        default=[],
        metavar="OPTION=VALUE",
        help="hold an option fixed in every solver",
    )
    parser.add_argument(
        "--campaign",
        choices=CAMPAIGNS,
        default="answers",
        help="compare the answers (the default); also check a proof of each; or only check those",
    )
    families = [family.build.__name__ for family in FAMILIES]
    parser.add_argument("--family", choices=families, help="skip the seeds of the other families")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="shrink a failure, and save it")
    parser.add_argument("--replay", type=Path, metavar="FILE", help="run a saved failure instead")
    arguments = parser.parse_args()
    rules = Rules(dict(arguments.set), arguments.campaign)
    if arguments.replay:
        return replay_file(arguments.replay, rules)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.count)
    if arguments.family:
        seeds = [seed for seed in seeds if families[seed % len(families)] == arguments.family]
    return run_seeds(seeds, rules, arguments.save)


sys.exit(main())
