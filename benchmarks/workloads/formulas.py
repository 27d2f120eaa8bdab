"""Plain satisfiability problems of many kinds, each of which is one call of a SAT solver."""

import random
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise, product

from .miter import Circuit

Clauses = list[list[int]]


class _Gates(Circuit):
    """Keeps the clauses of the gates, and adds more to them."""

    def clauses(self, *more: Sequence[int]) -> Clauses:
        self.trace.solve(expected=None)
        clauses: Clauses = [[]]
        for literal in self.trace.queries[0].clauses.tolist():
            if literal:
                clauses[-1].append(literal)
            else:
                clauses.append([])
        return clauses[:-1] + [list(clause) for clause in more]


def _exactly_one(literals: Sequence[int]) -> Clauses:
    return [list(literals), *([-a, -b] for a, b in combinations(literals, 2))]


def _signed(rng: random.Random, variables: Iterable[int]) -> list[int]:
    return [rng.choice((variable, -variable)) for variable in variables]


def shuffled(rng: random.Random, clauses: Clauses) -> Clauses:
    """In another order, so that each seed leads to another search."""
    return rng.sample(clauses, len(clauses))


def uniform(rng: random.Random, variables: int, ratio: float) -> Clauses:
    """Random 3-SAT."""
    pool = range(1, variables + 1)
    return [_signed(rng, rng.sample(pool, 3)) for _ in range(int(ratio * variables))]


def commutativity(bits: int) -> Clauses:
    """Factors whose product depends on their order."""
    gates = _Gates()
    a, b = gates.trace.new_variables(bits), gates.trace.new_variables(bits)
    outputs = zip(gates.product(a, b), gates.product(b, a), strict=True)
    return gates.clauses([gates.xor(*pair) for pair in outputs])


def factors(rng: random.Random, bits: int) -> Clauses:
    """Two factors of equal length of a random odd number. Most have none."""
    gates = _Gates()
    number = rng.getrandbits(2 * bits - 2) | 1 | 1 << (2 * bits - 2)
    outputs = gates.product(gates.trace.new_variables(bits), gates.trace.new_variables(bits))
    return gates.clauses(*([bit if number >> i & 1 else -bit] for i, bit in enumerate(outputs)))


def colouring(rng: random.Random, vertices: int, colours: int, degree: float) -> Clauses:
    """Of a random graph."""
    has = [range(colours * vertex + 1, colours * (vertex + 1) + 1) for vertex in range(vertices)]
    clauses = [clause for choices in has for clause in _exactly_one(choices)]
    for _ in range(int(degree * vertices / 2)):
        clauses += ([-a, -b] for a, b in zip(*rng.sample(has, 2), strict=True))
    return clauses


def latin_square(rng: random.Random, size: int, holes: float) -> Clauses:
    """Fill the holes in a shuffled cyclic square."""
    places = range(size)
    rows, columns = rng.sample(places, size), rng.sample(places, size)
    empty = [cell for cell in product(places, places) if rng.random() < holes]
    missing = {(0, row, (rows[row] + columns[column]) % size) for row, column in empty}
    missing |= {(1, column, (rows[row] + columns[column]) % size) for row, column in empty}
    groups: dict[tuple[int, int, int], list[int]] = {}
    variable = 0
    for (row, column), symbol in product(empty, places):
        if (0, row, symbol) in missing and (1, column, symbol) in missing:
            variable += 1
            for group in ((0, row, symbol), (1, column, symbol), (2, row, column)):
                groups.setdefault(group, []).append(variable)
    return [clause for group in groups.values() for clause in _exactly_one(group)]


def progressions(size: int, lengths: tuple[int, int]) -> Clauses:
    """Van der Waerden's problem: two colours, and no arithmetic progression in either."""
    return [
        [sign * (first + step * index) for index in range(length)]
        for sign, length in zip((1, -1), lengths, strict=True)
        for step in range(1, size)
        for first in range(1, size - step * (length - 1) + 1)
    ]


def sorting_network(wires: int, depth: int) -> Clauses:
    """Layers of comparators that sort every vector of bits."""
    gates = _Gates()
    pairs = list(combinations(range(wires), 2))
    layers = [gates.trace.new_variables(len(pairs)) for _ in range(depth)]
    [true] = gates.trace.new_variables(1)
    clauses = [[true]]
    for bits in product((-true, true), repeat=wires):
        inner = [gates.trace.new_variables(wires) for _ in range(depth - 1)]
        values = [bits, *inner, sorted(bits)]
        for layer, old, new in zip(layers, values, values[1:], strict=False):
            for used, (i, j) in zip(layer, pairs, strict=True):
                for out, a, b in ((new[i], old[i], old[j]), (-new[j], -old[i], -old[j])):
                    clauses += [-used, -out, a], [-used, -out, b], [-used, out, -a, -b]
            for wire in range(wires):
                users = [used for used, pair in zip(layer, pairs, strict=True) if wire in pair]
                clauses += [*users, -old[wire], new[wire]], [*users, old[wire], -new[wire]]
                if bits == (true,) * wires:
                    clauses += _exactly_one(users)[1:]
    return clauses


def job_shop(rng: random.Random, size: int, horizon: int) -> Clauses:
    """As many jobs as machines, with start times in the order encoding."""
    gates = _Gates()
    clauses: Clauses = []

    def precede(first: tuple[Sequence[int], int], then: Sequence[int], *unless: int) -> None:
        later, length = first
        for time, literal in enumerate(later):
            clauses.append([*unless, -literal, *then[time + length : time + length + 1]])

    machines: list[list[tuple[Sequence[int], int]]] = [[] for _ in range(size)]
    for _ in range(size):
        tasks = [(gates.trace.new_variables(horizon), rng.randint(1, 12)) for _ in range(size)]
        for machine, (later, length) in zip(rng.sample(machines, size), tasks, strict=True):
            machine.append((later, length))
            clauses += [later[0]], [-later[horizon - length + 1 - (length == 1)]]
            clauses += ([a, -b] for a, b in pairwise(later))
        for task, following in pairwise(tasks):
            precede(task, following[0])
    for machine in machines:
        for a, b in combinations(machine, 2):
            [order] = gates.trace.new_variables(1)
            precede(a, b[0], order)
            precede(b, a[0], -order)
    return clauses


FORMULAS: dict[str, Callable[[random.Random, bool], Clauses]] = {
    "uniform-tight": lambda rng, long: uniform(rng, 280 if long else 210, 4.5),
    "uniform-loose": lambda rng, long: uniform(rng, 1500 if long else 500, 4.1),
    "commutativity": lambda _, long: commutativity(8 if long else 6),
    "factors": lambda rng, long: factors(rng, 19 if long else 15),
    "colouring": lambda rng, long: colouring(rng, 170 if long else 110, 4, 9.0),
    "latin-square": lambda rng, long: latin_square(rng, *((44, 0.36) if long else (36, 0.4))),
    "progressions": lambda _, long: progressions(*((114, (3, 11)) if long else (97, (3, 10)))),
    "sorting-network": lambda _, long: sorting_network(*((7, 5) if long else (6, 4))),
    "job-shop": lambda rng, long: job_shop(rng, *((20, 187) if long else (14, 135))),
}
"""By family. Each has a size that takes up to about a second, and a long one."""
