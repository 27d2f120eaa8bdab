"""Knapsack problems of the three classical kinds, with their optima."""

from collections.abc import Callable, Sequence
from random import Random

import numpy as np

from ..solvers.base import Row
from .trace import Trace

CORRELATIONS: dict[str, Callable[[int, Random], int]] = {
    "uncorrelated": lambda _, random: random.randint(1, 1000),
    "weak": lambda size, random: max(1, size + random.randint(-100, 100)),
    "strong": lambda size, _: size + 100,
}
"""How an item's value follows from its size."""


def knapsack(correlation: str, count: int) -> Trace:
    """Room for half the total size. The cost is minus the value packed."""
    random = Random(f"{correlation} {count}")
    sizes = [random.randint(1, 1000) for _ in range(count)]
    values = [CORRELATIONS[correlation](size, random) for size in sizes]
    capacity = sum(sizes) // 2
    trace = Trace()
    items = trace.new_variables(count)
    trace.add_row(Row.of(items, sizes, at_most=capacity))
    for item, value in zip(items, values, strict=True):
        trace.set_weight(-item, value)
    trace.offset = -sum(values)
    trace.solve(expected=-best_value(sizes, values, capacity))
    return trace


def best_value(sizes: Sequence[int], values: Sequence[int], capacity: int) -> int:
    """The optimum, by dynamic programming over the room used. Sizes are positive."""
    best = np.zeros(capacity + 1, np.int64)
    for size, value in zip(sizes, values, strict=True):
        best[size:] = np.maximum(best[size:], best[:-size] + value)
    return int(best[-1])
