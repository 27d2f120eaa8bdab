"""Shows that the tester has teeth: python tests/model/planted_bugs.py [NAME...]

Plants soundness bugs one at a time in a copy of the sources, build/planted, and runs the tester on
each. After a failed assertion it goes on to later seeds, to see whether a wrong answer shows too.
"""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "build/planted"
SEQUENCES = 5000
MOST_ASSERTIONS = 20

# Each is a file of the engine, a piece of it, and what replaces that.
BUGS = {
    "reconstruction-misses-a-change-in-an-eliminated-variable": (
        "sat/reconstruction.pyx",
        "            state.note_flip(entry.variable)\n",
        "",
    ),
    "elimination-skips-half-of-a-gate": (
        "sat/elimination.pyx",
        "this.resolve_all(this.implications, this.with_output, variable)",
        "True",
    ),
    "new-clause-restores-nothing": (
        "sat/cdcl.pyx",
        "this.freeze(var_of(lits[index]))",
        "pass",
    ),
    "ledger-keeps-the-bound-of-a-step-taken-back": (
        "cores/ledger.pyx",
        "this.lower_bound -= <Cost>amount * this.store.cores[step].forced",
        "this.lower_bound -= <Cost>amount",
    ),
    "ledger-leaves-weight-on-outputs": (
        "cores/ledger.pyx",
        "this.debts.push(Debt(output, amount))",
        "pass",
    ),
    "hardening-one-unit-too-early": (
        "cores/residual.pyx",
        "this.weights[lit] >= gap and",
        "this.weights[lit] >= gap - 1 and",
    ),
    "hardening-outlives-its-query": (
        "cores/residual.pyx",
        "this.flags[lit] &= ~HARDENED",
        "pass",
    ),
    "conditional-core-reused-without-its-conditions": (
        "cores/ledger.pyx",
        "if amount and this.conditions_hold(step):",
        "if amount:",
    ),
    "conditional-core-checks-one-condition": (
        "cores/ledger.pyx",
        "range(this.store.cores[step].condition_count)",
        "range(min(1, this.store.cores[step].condition_count))",
    ),
    "totalizer-drops-a-literal": (
        "encodings/totalizer.pyx",
        "negate(output(forest, right, count - from_left)), reached)",
        "negate(output(forest, right, 1)), reached)",
    ),
    "totalizer-loses-outputs-when-it-grows": (
        "encodings/totalizer.pyx",
        "forest.outputs[node.first_output + index]",
        "forest.outputs[node.first_output]",
    ),
    "kept-trail-keeps-consequences-of-a-dropped-assumption": (
        "sat/base_level.pyx",
        "link = this.first_dependent[var_of(cause)]",
        "link = NONE",
    ),
    "kept-trail-misses-a-clause-false-at-the-base": (
        "sat/attachment.pxd",
        "propagate_again(trail, negate(first))\n        propagate_again(trail, negate(lits[1]))",
        "pass",
    ),
    "stop-forgets-a-debt": (
        "cores/ledger.pyx",
        "this.debts.push(debt)",
        "pass",
    ),
    "stop-leaves-a-model-half-recorded": (
        "sat/cdcl.pyx",
        "if is_stopped_now(stop):\n                return pause(this)",
        "if is_stopped_now(stop):\n                return SATISFIABLE",
    ),
    "stop-leaves-no-filler-in-the-arena": (
        "sat/collector.pyx",
        "if this.kept < this.read:",
        "if False:",
    ),
    "row-explanation-is-one-literal-short": (
        "sat/rows.pyx",
        "while room >= 0:",
        "while room > 0:",
    ),
    "row-explanation-omits-the-escape": (
        "sat/rows.pyx",
        "variable.explanation.push(row.escape)",
        "pass",
    ),
    "certificate-ignores-free-columns": (
        "lp/certificate.pyx",
        "if value > 0 or (value == 0 and reduced < 0):",
        "if value > 0:",
    ),
    "certificate-explains-too-little": (
        "lp/reasons.pyx",
        "excess -= size_of(certificate.reduced_costs[entry.item])",
        "pass",
    ),
    "cover-cut-is-lifted-too-far": (
        "lp/cover_cuts.pyx",
        "    return low\n",
        "    return high\n",
    ),
    "forgetting-keeps-the-old-number-of-an-escape": (
        "problem/renumbering.pyx",
        "row.escape = renumbered(this, row.escape)",
        "pass",
    ),
    "premises-leave-out-a-reused-core": (
        "cores/ledger.pyx",
        "        if ledger.steps[step].amount:\n            add_conditions(ledger, step)",
        "        pass",
    ),
    "forgetting-keeps-a-floor-without-its-conditions": (
        "policy/optimiser.pyx",
        "this.floors.conditional = 0",
        "pass",
    ),
}


def verdict(options):
    """The first wrong answer that the tester gets from the copy, else a failed assertion."""
    build = [sys.executable, "-m", "native_build", "checked"]
    subprocess.run(build, cwd=COPY, check=True, stdout=subprocess.DEVNULL)
    seed, assertion = 0, None
    for _ in range(MOST_ASSERTIONS):
        command = [COPY / "build/checked/model_tester", "sequences", seed, SEQUENCES - seed]
        done = subprocess.run(
            [*map(str, command), *options, "--seconds", "5"], capture_output=True, text=True
        )
        if done.returncode == 0:
            break
        failure = ", ".join(done.stdout.splitlines())
        if not failure.startswith("assertion"):
            return failure
        assertion = assertion or failure
        seed = int(failure.split()[-1]) + 1
    return assertion


def main(names):
    if not (ROOT / "build/checked/model_tester").exists():
        sys.exit("first run: make build/checked/model_tester")
    for folder in (
        "ipamir_py",
        "csrc",
        "include",
        "native_build",
        "build/generated",
        "build/checked",
    ):
        shutil.rmtree(COPY / folder, ignore_errors=True)
        shutil.copytree(
            ROOT / folder, COPY / folder, symlinks=True, ignore=shutil.ignore_patterns("lib")
        )
    survivors = 0
    for name in names or BUGS:
        file, right, wrong = BUGS[name]
        path = COPY / "ipamir_py/engine" / file
        source = path.read_text()
        if source.count(right) != 1:
            sys.exit(f"{name}: {file} no longer has exactly one {right!r}")
        path.write_text(source.replace(right, wrong))
        failure = verdict([]) or verdict(["algorithm=simplex"])
        path.write_text(source)
        print(f"{name}: {failure or 'SURVIVED'}", flush=True)
        survivors += failure is None
    sys.exit(survivors)


if __name__ == "__main__":
    main(sys.argv[1:])
