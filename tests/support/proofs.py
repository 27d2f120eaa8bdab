"""Small problems with known optima, their proofs, damaged copies, and the outside checker."""

import io
import os
import random
import re
import subprocess
from dataclasses import dataclass

import pytest

from ipamir_py import Solver
from ipamir_py.proofs import ProofError, export, verify

from .brute_force import BruteForce
from .skips import ONLY_WITH_CAKE_PB

CAKE_PB = os.environ.get("CAKE_PB")
needs_cake_pb = pytest.mark.skipif(not CAKE_PB, reason=ONLY_WITH_CAKE_PB)


def cake_pb(problem, proof):
    """What it prints. Its exit code is 0 whatever it finds."""
    megabytes = {"CML_HEAP_SIZE": "256", "CML_STACK_SIZE": "64"}  # by default it takes gigabytes
    done = subprocess.run(
        [CAKE_PB, problem, proof],
        env={**megabytes, **os.environ},
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )
    return (done.stdout + done.stderr).strip()


def as_cake_pb_says(proved):
    """Of an exported problem, which never maximises."""
    if not proved.has_objective:
        return "s VERIFIED " + ("UNSATISFIABLE" if proved.bound is None else "SATISFIABLE")
    lower, upper = ("INF" if each is None else each for each in (proved.bound, proved.cost))
    return f"s VERIFIED BOUNDS {lower} <= obj <= {upper}".replace("-", "~")


def checked(prefix):
    """What PREFIX.pbp proves of PREFIX.opb. CakePB must agree, where there is one."""
    files = f"{prefix}.opb", f"{prefix}.pbp"
    proved = verify(*files)
    if CAKE_PB:
        assert cake_pb(*files) == as_cake_pb_says(proved)
    return proved


def verify_text(problem, proof, name="problem.opb"):
    stream = io.BytesIO(problem.encode())
    stream.name = name
    return verify(stream, io.BytesIO(proof.encode()))


def proof_of(count, steps, conclusion):
    """A whole proof about a problem of `count` constraints."""
    return (
        f"pseudo-Boolean proof version 3.0\nf {count} ;\n{steps}\noutput NONE ;\n"
        f"conclusion {conclusion} ;\nend pseudo-Boolean proof ;\n"
    )


def state_random_problem(rng, solver, size):
    """Clauses, rows and weights over that many variables. Returns the same for brute force."""
    truth = BruteForce(range(1, size + 1))

    def literals(count):
        return [rng.choice((v, v, v, -v)) for v in rng.sample(truth.variables, count)]

    for _ in range(rng.randint(size, 3 * size)):
        clause = literals(rng.randint(2, 3))
        solver.add_hard(clause)
        truth.add_clause(clause)
    for _ in range(rng.randint(0, 2)):
        members, weights = literals(5), [rng.randint(1, 5) for _ in range(5)]
        least = sum(weights) // 2
        solver.add_at_least(members, least, weights)
        truth.add_sum(members, weights, lambda total, least=least: total >= least)
    for variable in truth.variables:
        truth.soft_lits[variable] = rng.randint(1, 9)
        solver.add_soft_lit(variable, truth.soft_lits[variable])
    return truth


@dataclass
class Sample:
    problem: str
    proof: str
    optimum: int | None

    def allows(self, proved):
        """Whether brute force agrees."""
        if self.optimum is None:
            return proved.cost is None
        is_below = proved.bound is not None and proved.bound <= self.optimum
        return is_below and (proved.cost is None or proved.cost >= self.optimum)


def samples(folder, count):
    """The algorithms take turns, as they write different kinds of step."""
    algorithms = ["oll", "auto", "msu3", "linear-su", "ihs"]
    for seed in range(count):
        log, prefix = folder / f"log-{seed}", folder / f"sample-{seed}"
        with Solver(proof=str(log), algorithm=algorithms[seed % len(algorithms)]) as solver:
            truth = state_random_problem(random.Random(seed), solver, 7 + seed % 4)
            solver.solve()
        export(log, 1, prefix)
        problem, proof = (prefix.with_suffix(end).read_text() for end in (".opb", ".pbp"))
        yield Sample(problem, proof, truth.optimum())


def mutated(rng, text):
    """One change of a word or a line. Most keep the syntax, so that the logic is what is tried."""
    lines = [line.split() for line in text.splitlines()]
    first, last = (2, len(lines) - 2) if text.startswith("pseudo") else (0, len(lines) - 1)
    row, kind = rng.randint(first, last), rng.random()
    if kind < 0.05:
        del lines[row]
    elif kind < 0.1:
        lines.insert(rng.randint(first, last), lines[row])
    else:
        _mutate_words(rng, lines[row], re.findall(r"\b(?:x|_[a-z])\d+", text))
    return "".join(" ".join(line) + "\n" for line in lines)


def _mutate_words(rng, words, names):
    place = rng.randrange(len(words))
    word = words[place]
    if rng.random() < 0.15:
        del words[place : min(place + rng.randint(1, 2), len(words) - 1)]
    elif re.fullmatch(r"-?\d+", word):
        words[place] = str(rng.choice([1, 1, 1, 2, 0, -1]) * int(word) + rng.choice([-1, 0, 1, 2]))
    elif word.lstrip("~") in names:
        opposite = word[1:] if word[0] == "~" else f"~{word}"
        words[place] = rng.choice([opposite, rng.choice(["", "~"]) + rng.choice(names)])
    else:
        words[place] = {"*": "d", "d": "*", "+": "+ s", "s": "", "~": "1"}.get(word, word)


def mutants(rng, sample, count):
    """Different pairs of a problem and a proof, in which one of the two has been changed."""
    seen = {(sample.problem, sample.proof)}
    for _ in range(count):
        if rng.random() < 0.2:
            pair = mutated(rng, sample.problem), sample.proof
        else:
            pair = sample.problem, mutated(rng, sample.proof)
        if pair not in seen:
            seen.add(pair)
            yield pair


def proved_or_none(problem, proof):
    try:
        return verify_text(problem, proof)
    except ProofError:
        return None
