"""What a new user does, with nothing but the installed package. Run it as a script."""

import itertools
import json
import os
import pickle
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from ipamir_py import Solver, Status


def ipamir(*arguments, code=30):
    command = [sys.executable, "-m", "ipamir_py", *map(str, arguments)]
    elsewhere = Path(__file__).parent  # a checkout's root would hide the installed package
    done = subprocess.run(command, cwd=elsewhere, input="", capture_output=True, text=True)
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout


def solve_a_sequence(**options):
    """Weights beyond 32 bits, and every answer against brute force."""
    draw = random.Random(1)
    weights = {variable: draw.randrange(1, 2**50) for variable in range(1, 11)}
    subsets = [set(each) for size in range(11) for each in itertools.combinations(weights, size)]
    with Solver(**options) as solver:
        for variable, weight in weights.items():
            solver.add_soft_lit(variable, weight)
        for _ in range(25):
            clause = draw.sample(list(weights), 3)
            solver.add_hard(clause)
            subsets = [each for each in subsets if each.intersection(clause)]
            result = solver.solve()
            assert result.cost == min(sum(map(weights.get, each)) for each in subsets)
            assert {literal for literal in result.model if literal > 0} in subsets
        assert pickle.loads(pickle.dumps(solver)).solve().cost == result.cost


def record_and_replay(folder):
    """Two solvers at once get a file each, whatever letters its name has."""
    os.environ["IPAMIR_TRACE"] = str(folder / "übung-\u03bb.wcnfi")
    with Solver() as first, Solver() as second:
        del os.environ["IPAMIR_TRACE"]
        for solver, weight in ((first, 7), (second, 9)):
            solver.add_hard([1])
            solver.add_soft_lit(1, weight)
            solver.solve()
    assert "o 7\n" in ipamir("replay", folder / "übung-\u03bb.wcnfi")
    assert "o 9\n" in ipamir("replay", folder / "übung-\u03bb.2.wcnfi")


def stop_at_a_time_limit(folder):
    draw = random.Random(2)
    clauses = [
        [variable * draw.choice((1, -1)) for variable in draw.sample(range(1, 301), 3)]
        for _ in range(6000)
    ]
    lines = (f"1 {first} {second} {third} 0\n" for first, second, third in clauses)
    (folder / "hard.wcnf").write_text("".join(lines))
    limit = ["--time-limit", 2, "--threads", 2, "--json"]
    assert json.loads(ipamir(folder / "hard.wcnf", *limit, code=10))["cost"] > 0
    with Solver() as solver:
        for clause in clauses:
            solver.add_soft(clause, 1)
        assert solver.solve(time_limit=1).status is Status.FEASIBLE


def cover_with_highs():
    draw = random.Random(3)
    with Solver(algorithm="simplex", dense_limit=0) as solver:
        for variable in range(1, 41):
            solver.add_soft_lit(variable, draw.randrange(10, 30))
        for _ in range(100):
            solver.add_hard(draw.sample(range(1, 41), 3))
        other = solver.clone()
        other.set_option("algorithm", "oll")
        result = solver.solve()
        assert result.cost == other.solve().cost
        assert result.stats["highs_runs"] > 0


def name_a_missing_library():
    try:
        Solver(sat="./none-\u03bb")
    except ValueError as error:
        assert "none-\u03bb" in str(error)
    else:
        raise AssertionError("it was accepted")


if __name__ == "__main__":
    solve_a_sequence()
    solve_a_sequence(algorithm="ihs")
    solve_a_sequence(threads=2, slice=20)
    cover_with_highs()
    name_a_missing_library()
    with tempfile.TemporaryDirectory() as scratch:
        record_and_replay(Path(scratch))
        stop_at_a_time_limit(Path(scratch))
    print("all is well")
