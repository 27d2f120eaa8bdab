"""The same problem in another guise: a lead that this removes is not one."""

from collections.abc import Callable

import numpy as np

from .trace import Trace


def shuffled(load: Callable[[], Trace]) -> Trace:
    """Renames and flips the variables of one query, and shuffles its clauses and their literals."""
    trace = load()
    [query] = trace.queries
    random = np.random.default_rng(trace.variables)
    names = (1 + random.permutation(trace.variables)) * random.choice((-1, 1), trace.variables)
    renamed = np.concatenate(([0], names, -names[::-1])).astype(np.int32)  # by literal

    is_end = query.clauses == 0
    clause_of = np.cumsum(is_end) - is_end
    rank = random.permutation(int(is_end.sum()))[clause_of]
    order = np.lexsort((random.random(len(rank)) + is_end, rank))
    query.clauses = renamed[query.clauses[order]]

    order = random.permutation(len(query.soft_literals))
    query.soft_literals, query.weights = renamed[query.soft_literals[order]], query.weights[order]
    return trace
