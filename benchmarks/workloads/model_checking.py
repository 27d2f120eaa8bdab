"""Lifting states in a model checker: one large circuit, and many easy queries.

Given a state and inputs that lead into a set of states, keep as few latches as possible while
three-valued simulation still proves the step. Each signal has two rails, "is 1" and "is 0".
"""

from random import Random
from typing import NamedTuple

from .trace import Trace

_WINDOW = 40
_TARGET_LATCHES = 4


class _Signal(NamedTuple):
    one: int
    zero: int
    values: int
    """Bit q is the signal's value in query q."""

    def rail(self, query: int) -> int:
        return self.one if self.values >> query & 1 else self.zero

    def other_rail(self, query: int) -> int:
        return self.zero if self.values >> query & 1 else self.one

    def negated(self) -> "_Signal":
        return _Signal(self.zero, self.one, ~self.values)


def model_checking(seed: int, latches: int, depth: int, queries: int) -> Trace:
    """A random circuit of `depth` levels of AND gates, each as wide as its latches and inputs."""
    random = Random(seed)
    trace = Trace()

    def new_signal(values: int) -> _Signal:
        one, zero = trace.new_variables(2)
        trace.add_hard([-one, -zero])
        return _Signal(one, zero, values)

    state = [new_signal(random.getrandbits(queries)) for _ in range(latches)]
    inputs = [new_signal(random.getrandbits(queries)) for _ in range(latches // 4)]
    level = random.sample(state + inputs, len(state + inputs))
    for _ in range(depth):
        below, level = level, []
        for position in range(len(below)):
            nearby = [below[position - offset] for offset in random.sample(range(_WINDOW), 2)]
            left, right = (each if random.random() < 0.5 else each.negated() for each in nearby)
            level.append(new_signal(left.values & right.values))
            _add_and_gate(trace, level[-1], left, right)

    for latch in state:
        trace.set_weight(latch.one, 1)
        trace.set_weight(latch.zero, 1)
    for query in range(queries):
        trace.solve(
            [-latch.other_rail(query) for latch in state]
            + [signal.rail(query) for signal in inputs]
            + [signal.rail(query) for signal in random.sample(level, _TARGET_LATCHES)]
        )
    return trace


def _add_and_gate(trace: Trace, gate: _Signal, left: _Signal, right: _Signal) -> None:
    trace.add_hard([gate.one, -left.one, -right.one])
    trace.add_hard([-gate.zero, left.zero, right.zero])
    for operand in (left, right):
        trace.add_hard([-gate.one, operand.one])
        trace.add_hard([gate.zero, -operand.zero])
