"""Generated problems."""

import random
from itertools import combinations


def pigeonhole(holes):
    """Clauses that keep holes + 1 pigeons apart, and for each pigeon the clause that houses it.

    With the latter soft, solutions are easy to find, and from about 12 holes on the optimum (one
    pigeon left out) takes clause learning practically for ever to prove.
    """
    homes = [[p * holes + hole + 1 for hole in range(holes)] for p in range(holes + 1)]
    pairs = combinations(homes, 2)
    return [[-a, -b] for first, second in pairs for a, b in zip(first, second, strict=True)], homes


def random_clauses(seed, variables, count, size):
    """`count` clauses, each of `size` different variables."""
    rng = random.Random(seed)
    return [
        [rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), size)]
        for _ in range(count)
    ]


def endless_clauses():
    """Soft clauses of which any assignment is a solution, and no method proves the best in time."""
    return random_clauses(1, variables=150, count=2000, size=3)


def fractional_cover(seed, size, rows, base=0):
    """Weighted sets to hit and pairs that exclude each other, with a fractional relaxation."""
    rng = random.Random(seed)
    variables = range(1, size + 1)
    clauses = [rng.sample(variables, rng.randint(2, 4)) for _ in range(rows)]
    clauses += [[-v for v in rng.sample(variables, 2)] for _ in range(size // 5)]
    return clauses, {variable: base + rng.randint(5, 20) for variable in variables}
