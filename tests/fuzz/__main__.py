"""Run from the project's root, after `make checked`. Inputs and findings go to build/fuzz/."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

HARNESSES = {"native": "native_reader", "native-opb": "native_opb"}
CHECKER_HARNESSES = {"native-proof": "native_proof", "native-log": "native_log"}
READERS = ("wcnf", "wcnfi", "bicnf", "mcnf", "wcsp", "opb", "output")
TARGETS = (*HARNESSES, *CHECKER_HARNESSES, *READERS)
FOLDER = Path("build/fuzz")


def build_native(name, source="csrc/library.cpp"):
    program = FOLDER / name
    flags = [
        "-std=c++17",
        "-O1",
        "-g",
        "-w",
        "-DIPAMIR_CHECKED",
        "-I.",
        "-Iinclude",
        "-Ibuild/checked",
    ]
    flags += ["-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"]
    harness = Path(__file__).with_name(f"{name}.cpp")
    subprocess.run(["clang++", *flags, source, harness, "-o", program], check=True)
    return program


def fuzzer_arguments(target, seeds, seconds):
    corpus = FOLDER / target
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)
    limits = [f"-max_total_time={seconds}", "-max_len=2048", "-timeout=60", "-rss_limit_mb=2048"]
    return [str(corpus), *limits, f"-artifact_prefix={corpus}-", "-print_final_stats=1"]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.fuzz", description=__doc__)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--seconds", type=int, default=600)
    arguments = parser.parse_args()
    os.environ.setdefault("IPAMIR_LIBRARY", "build/checked/libipamir.so")

    if arguments.target in HARNESSES:
        from .targets import SEEDS

        seeds = [seed for seeds in SEEDS.values() for seed in seeds if seed.isascii()]
        options = fuzzer_arguments(arguments.target, seeds, arguments.seconds)
        program = build_native(HARNESSES[arguments.target])
        os.execv(program, [program, *options])

    if arguments.target in CHECKER_HARNESSES:
        from .proof_seeds import proof_seeds

        seeds = proof_seeds()[arguments.target]
        options = fuzzer_arguments(arguments.target, seeds, arguments.seconds)
        program = build_native(CHECKER_HARNESSES[arguments.target], "checker/checker.cpp")
        os.execv(program, [program, *options, "-max_len=8192"])

    import atheris

    with atheris.instrument_imports(include=["ipamir_py"]):
        from . import targets
    target = getattr(targets, arguments.target)
    options = fuzzer_arguments(arguments.target, targets.SEEDS[target], arguments.seconds)
    atheris.Setup([sys.argv[0], *options], target)
    atheris.Fuzz()


main()
