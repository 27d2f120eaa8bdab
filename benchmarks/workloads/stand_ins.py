"""Generated inputs with the call patterns of the suites in the data folder."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np
from pysat.card import ITotalizer

from .enforce import Enforcement
from .trace import Trace


@dataclass
class Instance:
    """Hard clauses, and what each literal costs when true."""

    clauses: list[list[int]]
    weights: dict[int, int]

    def start(self, clause_count: int | None = None) -> Trace:
        """A trace that begins by stating the instance, or only its first clauses."""
        trace = Trace()
        for clause in self.clauses[:clause_count]:
            trace.add_hard(clause)
        for literal, weight in self.weights.items():
            trace.set_weight(literal, weight)
        return trace


def covering(random: Random) -> Instance:
    """Choose the cheapest sets that cover every element."""
    sets = range(1, 81)
    clauses = [random.sample(sets, 5) for _ in range(65)]
    return Instance(clauses, {chosen: random.randint(1, 30) for chosen in sets})


def auction(random: Random) -> Instance:
    """Accept the best bids, each for a run of time slots on one of several machines."""
    bids = [(random.randrange(6), random.randrange(60), random.randint(2, 9)) for _ in range(240)]
    clauses = [
        [-first, -second]
        for (first, one), (second, other) in itertools.combinations(enumerate(bids, 1), 2)
        if one[0] == other[0] and one[1] < other[1] + other[2] and other[1] < one[1] + one[2]
    ]
    prices = {-number: bid[2] * random.randint(8, 12) for number, bid in enumerate(bids, 1)}
    return Instance(clauses, prices)


def colouring(random: Random) -> Instance:
    """Colour a graph with three colours and the lightest clashing edges."""
    nodes, colours = 30, 3
    colour = [list(range(node * colours + 1, (node + 1) * colours + 1)) for node in range(nodes)]
    instance = Instance(list(colour), {})
    edges = random.sample(list(itertools.combinations(colour, 2)), 85)
    for clash, (first, second) in enumerate(edges, nodes * colours + 1):
        instance.clauses += [
            [-one, -other, clash] for one, other in zip(first, second, strict=True)
        ]
        instance.weights[clash] = random.randint(1, 9)
    return instance


def warehouses(random: Random) -> Instance:
    """Open warehouses and supply each store from one, at the least cost."""
    sites = range(1, 9)
    instance = Instance([], {site: random.randint(30, 60) for site in sites})
    for store in range(1, 16):
        routes = [store * len(sites) + site for site in sites]
        instance.clauses.append(routes)
        instance.clauses += [[-route, site] for route, site in zip(routes, sites, strict=True)]
        instance.weights |= {route: random.randint(1, 40) for route in routes}
    return instance


def single(instance: Instance, _random: Random) -> Trace:
    """One query."""
    trace = instance.start()
    trace.solve()
    return trace


def whatif(instance: Instance, random: Random) -> Trace:
    """Twenty queries, each of which forbids about 1% of the soft literals."""
    trace = instance.start()
    literals = list(instance.weights)
    for _ in range(20):
        trace.solve(-literal for literal in random.sample(literals, 1 + len(literals) // 100))
    return trace


def reweight(instance: Instance, random: Random) -> Trace:
    """Fifty queries, with three weights changed between them."""
    trace = instance.start()
    for _ in range(50):
        trace.solve()
        for literal, weight in random.sample(list(instance.weights.items()), 3):
            trace.set_weight(literal, random.choice([0, weight // 2, 2 * weight]))
    return trace


def grow(instance: Instance, random: Random) -> Trace:
    """Four fifths of the clauses, then the rest in nineteen steps."""
    random.shuffle(instance.clauses)
    first = len(instance.clauses) * 4 // 5
    trace = instance.start(first)
    trace.solve()
    for step in range(19):
        for clause in instance.clauses[first + step :: 19]:
            trace.add_hard(clause)
        trace.solve()
    return trace


def pareto(seed: int) -> Trace:
    """A covering problem under an ever tighter bound on a second objective."""
    random = Random(seed)
    sets = list(range(1, 41))
    clauses = [random.sample(sets, 5) for _ in range(40)]
    trace = Instance(clauses, {chosen: random.randint(1, 30) for chosen in sets}).start()
    trace.solve()
    with ITotalizer(sets, ubound=14) as count:
        for clause in count.cnf.clauses:
            trace.add_hard(clause)
        for bound in range(14, 6, -1):
            trace.add_hard([-count.rhs[bound]])
            trace.solve()
    return trace


def boost(seed: int) -> Trace:
    """The best rule of two disjunctions for noisy examples, whose weights all change each round."""
    random = Random(seed)
    features = range(12)
    trace = Trace()
    rules = [trace.new_variables(len(features)) for _ in range(2)]
    weights = dict.fromkeys(trace.new_variables(50), 100)
    for error in weights:
        present = [feature for feature in features if random.random() < 0.3]
        if ({0, 1, 2} & set(present) and {3, 4, 5} & set(present)) or random.random() < 0.2:
            for rule in rules:
                trace.add_hard([error, *(rule[feature] for feature in present)])
        else:
            rejections = trace.new_variables(len(rules))
            trace.add_hard([error, *rejections])
            for (rule, rejects), feature in itertools.product(
                zip(rules, rejections, strict=True), present
            ):
                trace.add_hard([-rejects, -rule[feature]])
    for _ in range(21):
        for error, weight in weights.items():
            trace.set_weight(error, weight)
            weights[error] = math.ceil(weight * random.lognormvariate(0, 0.3))
        trace.solve()
    return trace


def enforce(seed: int) -> Enforcement:
    """A sparse random attack graph, a tenth of whose arguments are enforced."""
    random = Random(seed)
    size = 20 * seed
    attacks = np.array([[random.random() < 3 / size for _ in range(size)] for _ in range(size)])
    return Enforcement(attacks, np.arange(size) % 10 == 0)


def derived(
    pattern: Callable[[Instance, Random], Trace], problem: Callable[[Random], Instance]
) -> Trace:
    """A call pattern on a generated instance."""
    random = Random(1)
    return pattern(problem(random), random)
