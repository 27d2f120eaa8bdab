"""Sequences of queries, derived from a trace of one."""

from collections.abc import Callable
from random import Random

import numpy as np

from .trace import Trace

_FACTORS = (0, 0.5, 0.8, 1.25, 2, 3)


def whatif(load: Callable[[], Trace]) -> Trace:
    """Twenty queries, each of which forbids about 1% of the soft literals."""
    trace, weights, random = _start(load)
    literals, count = list(weights), min(len(weights), max(1, round(len(weights) / 100)))
    draws = [[-literal for literal in random.sample(literals, count)] for _ in range(20)]
    trace.queries[0].assumptions = np.array(draws[0], np.int32)
    trace.queries[0].expected = "unknown"
    for assumptions in draws[1:]:
        trace.solve(assumptions)
    return trace


def reweight(load: Callable[[], Trace]) -> Trace:
    """Fifty queries. Between them, three weights become multiples of their first values."""
    trace, weights, random = _start(load)
    literals = list(weights)
    for _ in range(49):
        for literal in random.sample(literals, min(3, len(literals))):
            trace.set_weight(literal, round(weights[literal] * random.choice(_FACTORS)))
        trace.solve()
    return trace


def _start(load: Callable[[], Trace]) -> tuple[Trace, dict[int, int], Random]:
    trace = load()
    trace.top = None  # it would hide the costs that the edits raise
    [query] = trace.queries
    weights = dict(zip(query.soft_literals.tolist(), query.weights.tolist(), strict=True))
    return trace, weights, Random(1)
