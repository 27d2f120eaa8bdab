"""Seeds for the checker's two targets: what the solver writes for small random problems."""

import random
from pathlib import Path
from tempfile import TemporaryDirectory

from ipamir_py import Solver, list_options
from ipamir_py.proofs import export

# The solver writes neither `soli` nor a problem in WCNF.
IMPROVEMENT = (
    b"p wcnf 2 4 9\n9 1 2 0\n3 -1 0\n2 -2 0\n1 -1 -2 0\n\0pseudo-Boolean proof version 3.0\nf 2 ;\n"
    b"soli ~x1 x2 _b4 ;\npol 1 2 * 3 + x1 w s ;\noutput NONE ;\nconclusion BOUNDS 1 : 1 2 ;\n"
    b"end pseudo-Boolean proof ;\n"
)


def log_three_queries(rng, folder, algorithm):
    def literals(count):
        return [rng.choice((v, v, v, -v)) for v in rng.sample(range(1, 8), count)]

    with Solver(proof=str(folder), algorithm=algorithm) as solver:
        solver.add_hard_clauses([literals(rng.randint(2, 3)) for _ in range(9)])
        solver.add_at_least(literals(5), 6, [1, 2, 2, 3, 4])
        for assumed in range(3):
            for variable in range(1, 8):
                solver.add_soft_lit(variable, rng.choice([1, 2, 3, 5, 2**60]))
            solver.solve(literals(assumed))


def proof_seeds():
    """By the name of the target."""
    seeds = {"native-log": [], "native-proof": [IMPROVEMENT]}
    algorithms = next(row.values for row in list_options() if row.name == "algorithm").split("|")
    for number, algorithm in enumerate(2 * algorithms):
        with TemporaryDirectory() as name:
            folder = Path(name)
            log_three_queries(random.Random(number), folder, algorithm)
            export(folder, 1 + number % 3, folder / "query")
            seeds["native-log"].append((folder / "log").read_bytes())
            files = [(folder / name).read_bytes() for name in ("query.opb", "query.pbp")]
            seeds["native-proof"].append(b"\0".join(files))
    return seeds
