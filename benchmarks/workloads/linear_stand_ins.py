"""Generated inputs with rows, like the pseudo-Boolean files in the data folder."""

from random import Random

from ..solvers.base import Row
from .trace import Trace


def multiknapsack() -> Trace:
    """Pack the most valuable items within several capacities."""
    random, trace = Random(1), Trace()
    items = trace.new_variables(18)
    for _ in range(3):
        sizes = [random.randint(1, 30) for _ in items]
        trace.add_row(Row.of(items, sizes, at_most=sum(sizes) // 2))
    for item in items:
        trace.set_weight(-item, random.randint(1, 50))
    trace.solve()
    return trace


def assignment() -> Trace:
    """Give each job to one machine. A machine may be overloaded, at a price."""
    random, trace = Random(1), Trace()
    jobs = [trace.new_variables(3) for _ in range(9)]
    for machines in jobs:
        trace.add_row(Row.of(machines, [1] * len(machines), at_least=1, at_most=1))
        for choice in machines:
            trace.set_weight(choice, random.randint(1, 20))
    for choices in zip(*jobs, strict=True):
        [overloaded] = trace.new_variables(1)
        hours = [random.randint(3, 9) for _ in choices]
        trace.add_row(Row.of(choices, hours, at_most=sum(hours) // 4, indicator=-overloaded))
        trace.set_weight(overloaded, random.randint(10, 30))
    trace.solve()
    return trace
