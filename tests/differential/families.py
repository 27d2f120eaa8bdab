"""Problems with a structure that the engine treats specially. Each has about `size` variables."""

from collections.abc import Callable
from itertools import combinations, pairwise, product
from typing import NamedTuple

from .problem import HARD


def set_cover(author, size):
    """Few sets are needed. Some rows apply only once another set is chosen."""
    sets = author.several_fresh(size)
    for _ in range(author.rng.randint(size // 3, size)):
        spared = [-author.rng.choice(sets)] if author.chance(0.1) else []
        author.clause(*author.some(sets, size // 10 + 1, size // 5 + 1), *spared)
    author.weigh_all(sets)


def at_most_one(author, literals):
    if author.chance(0.3):
        author.at_most(literals, 1)
    else:
        for first, second in combinations(literals, 2):
            author.clause(-first, -second)


def independent_set(author, size):
    """Overlapping at-most-ones, of which some may be broken at a price."""
    vertices = author.several_fresh(size)
    for first in range(size):
        near = vertices[first : first + 14]
        if len(near) > 3:
            at_most_one(author, author.some(near, 2, 4))
        if len(near) > 5 and author.chance(0.1):
            author.at_most(author.some(near, 3, 5), 1, group=author.group(author.weight()))
    author.weigh_all(-vertex for vertex in vertices)


def totalizer(author, inputs, most, damage):
    """Its outputs, up to `most`. With probability `damage`, a node lacks one of its clauses."""
    if len(inputs) == 1:
        return inputs
    middle = author.rng.randint(max(1, len(inputs) // 3), len(inputs) // 2)
    left, right = (totalizer(author, h, most, damage) for h in (inputs[:middle], inputs[middle:]))
    outputs = author.several_fresh(min(most, len(inputs)))
    shares = product(range(len(left) + 1), range(len(right) + 1))
    cases = [case for case in shares if 0 < sum(case) <= len(outputs)]
    if len(outputs) == most < len(inputs) and author.chance(damage):
        cases.remove(author.rng.choice([case for case in cases if sum(case) == most]))
    for from_left, from_right in cases:
        causes = left[:from_left][-1:] + right[:from_right][-1:]
        author.clause(*(-cause for cause in causes), outputs[from_left + from_right - 1])
    return outputs


def counter(author, inputs, most):
    """The outputs of a sequential counter."""
    counts = inputs[:1]
    for literal in inputs[1:]:
        earlier, counts = counts, author.several_fresh(min(most, len(counts) + 1))
        author.clause(-literal, counts[0])
        for rank, reached in enumerate(earlier):
            author.clause(-reached, counts[rank])
            for following in counts[rank + 1 : rank + 2]:
                author.clause(-reached, -literal, following)
    return counts


def cardinalities(author, size):
    """Limits written as clauses. A damaged totalizer looks like one, but allows more."""
    end = len(author.literals) + size
    items = author.several_fresh(max(6, size // 5))
    while len(author.literals) < end:
        inputs, most = author.some(items, 6, 9), author.rng.randint(3, 5)
        if author.chance(0.15):
            outputs = counter(author, inputs, most)
        else:
            outputs = totalizer(author, inputs, most, damage=author.rng.choice((0, 0.7)))
        if author.chance(0.7):
            author.clause(-outputs[-1])
        author.switches += [-output for output in outputs[1:]]
    author.weigh_all(-item for item in items)


def cost_tables(author, size):
    """A ring of domains, with a soft clause for each pair of values that costs."""
    domains = [author.several_fresh(author.rng.randint(3, 4)) for _ in range(max(2, size // 12))]
    for domain in domains:
        author.clause(*domain)
        at_most_one(author, domain)
    uses_groups = author.chance(0.3) and size > 140
    for left, right in pairwise([*domains, domains[0]]):
        for first, second in author.some(list(product(left, right)), 9):
            if uses_groups:
                author.soft_clause(-first, -second)
            else:
                author.clause(-first, -second, selector := author.fresh())
                author.weigh(selector)


def integers(author, size):
    """Each has a literal for each value, which costs in proportion. Neighbours must differ. Some
    may take several values at once."""
    domains = [author.several_fresh(author.rng.randint(4, 6)) for _ in range(max(3, size // 5))]
    for number, domain in enumerate(domains):
        author.clause(*domain)
        if author.chance(0.8):
            at_most_one(author, domain)
        else:
            for other in domain[1:]:
                author.clause(-domain[0], -other)
            author.clause(*author.some(domain[1:], 2))
            author.clause(*author.some(domain[1:], 2))
        unit = author.rng.randint(1, 3)
        for value, literal in enumerate(domain[1:], 1):
            author.weigh(literal, unit * value)
        for neighbour in author.some(domains[max(0, number - 5) : number], 2) if number > 1 else []:
            for first, second in zip(domain, neighbour, strict=False):
                author.clause(-first, -second)


def knapsacks(author, size):
    """Capacities and demands. Small coefficients make many sums just fit."""
    items = author.several_fresh(size)
    heaviest = author.rng.choice((4, 9, 30, 1000))
    width = author.rng.choice((5, 8, 14))
    for _ in range(author.rng.randint(size // width + 1, 2 * size // width + 1)):
        chosen = author.signed(author.some(items, width - 2, width + 2), negated=0.1)
        sizes = [author.rng.randint(1, heaviest) for _ in chosen]
        group = author.group(author.weight()) if author.chance(0.15) else HARD
        if author.chance(0.85):
            author.at_most(chosen, sum(sizes) * author.rng.randint(25, 55) // 100, sizes, group)
        else:
            author.at_least(chosen, sum(sizes) // 4, sizes, group)
    author.weigh_all(-item for item in items)


def gate(author, kind, first, second):
    output = author.fresh()
    if kind == "copy":
        author.clause(-output, first)
        author.clause(output, -first)
    elif kind == "and":
        author.clause(-output, first)
        author.clause(-output, second)
        author.clause(output, -first, -second)
    else:
        for left, right in product((1, -1), repeat=2):
            author.clause(left * first, right * second, -left * right * output)
    return output


def circuit(author, size):
    """Gates, some built twice, some that only copy a wire, and some that nothing reads."""
    wires = author.several_fresh(max(4, size // 6))
    gates = []
    while len(wires) < size:
        if gates and author.chance(0.15):
            gates.append(author.rng.choice(gates))
        else:
            kind = author.rng.choice(("and", "and", "and", "xor", "xor", "copy"))
            gates.append((kind, *author.signed(author.some(wires[-30:], 2))))
        wires.append(gate(author, *gates[-1]))
    author.weigh_all(author.signed(author.some(wires, size // 5, size // 3)))


def parity_checks(author, size):
    """Decoding: the cheapest errors that explain a syndrome, part of which may be assumed."""
    errors = author.several_fresh(size // 2)
    for _ in range(size // 4):
        syndrome = author.several_fresh(author.chance(0.3))
        author.xor(author.some(errors, 3, 7) + syndrome, author.rng.randint(0, 1))
        author.switches += author.signed(syndrome)
    author.several_fresh(max(0, size - len(author.literals)))
    author.weigh_all(errors)


def equations(author, size):
    """Each is two opposite rows, whose weights have various numbers of trailing zeros."""
    items = author.several_fresh(size)
    chosen = set(author.some(items, size // 2))
    for _ in range(size // 6):
        terms = author.some(items, 6, 10)
        sizes = [author.rng.choice((1, 3, 5)) << author.rng.randint(0, 4) for _ in terms]
        total = sum(each for term, each in zip(terms, sizes, strict=True) if term in chosen)
        group = author.group(author.weight()) if author.chance(0.15) else HARD
        author.at_most(terms, total, sizes, group)
        author.at_least(terms, total - author.chance(0.2), sizes, group)
    author.weigh_all(author.signed(items))


def band(author, size):
    """Each constraint is over near neighbours, so the treewidth is low."""
    line = author.several_fresh(size)
    for first in range(size - 4):
        near = line[first : first + 5]
        for _ in range(author.rng.randint(1, 3)):
            author.clause(*author.signed(author.some(near, 3)))
        if author.chance(0.05):
            author.xor(author.some(near, 3), author.rng.randint(0, 1))
    author.weigh_all(author.signed(author.some(line, size // 3, size)))


def packages(author, size):
    """Packages need and exclude earlier ones. A query asks for a few, and leaves most alone."""
    known = author.several_fresh(4)
    while len(known) < size:
        versions = author.several_fresh(author.rng.randint(1, 3))
        at_most_one(author, versions)
        for version in versions:
            for _ in range(author.rng.randint(0, 3)):
                author.clause(-version, *author.some(known[-40:], 1, 3))
            if author.chance(0.15):
                author.clause(-version, -author.rng.choice(known))
        known += versions
    author.weigh_all(author.some(known, size // 2, size))
    author.switches += known[size // 2 :]


def pigeons(author, size):
    """More pigeons than holes, so that cores are long and take conflicts to find."""
    holes = author.rng.randint(3, 5)
    for _ in range(-(-size // (holes + 1) ** 2)):
        homes = [author.several_fresh(holes) for _ in range(holes + 1)]
        for hole in zip(*homes, strict=True):
            at_most_one(author, hole)
        for home in homes:
            author.clause(*home, homeless := author.fresh())
            author.weigh(homeless)


def random_clauses(author, size):
    """Hard clauses that leave few solutions."""
    variables = author.several_fresh(size)
    for _ in range(int(size * author.rng.uniform(2.8, 3.7))):
        author.clause(*author.signed(author.some(variables, 3)))
    author.weigh_all(author.signed(author.some(variables, size // 4, size // 2)))


def soft_clauses(author, size):
    """Short soft clauses that cannot all hold."""
    variables = author.several_fresh(size)
    for _ in range(author.rng.randint(2 * size, 3 * size)):
        author.soft_clause(*author.signed(author.some(variables, 1, 3)))


def substitutes(author, size):
    """Teams whose members serve almost the same demands, so that some dominate others. A member
    may need a tool, and may be paid for through a soft literal of its own."""
    teams = [author.several_fresh(author.rng.randint(2, 3)) for _ in range(size // 4)]
    tools = author.several_fresh(max(2, size // 10))
    author.weigh_all(tools)
    row_share = author.rng.choice((0, 0.1, 0.6))
    for team in teams:
        is_exclusive, tool = author.chance(0.4), author.rng.choice(tools)
        if is_exclusive:
            at_most_one(author, team)
        for member in team:
            if author.chance(0.4):
                author.clause(-member, tool)
            if author.chance(0.25):
                author.clause(-member, fee := author.fresh())
                author.weigh(fee)
            else:
                author.weigh(member)
    for _ in range(len(teams)):
        able = [each for team in author.some(teams, 2, 4) for each in author.some(team, 2, 3)]
        if author.chance(row_share):
            sizes = [author.rng.randint(1, 3) for _ in able]
            if author.chance(0.5):
                author.at_least(able, 3, sizes)
            else:
                author.at_most(able, 6, sizes)
        else:
            author.clause(*able)


def blocks(author, size):
    """Small problems of the other families, which share no variable until an edit joins them."""
    parts = [family.build for family in FAMILIES if family.build is not blocks]
    while len(author.literals) < size:
        author.rng.choice(parts)(author, author.rng.randint(12, 30))


class Family(NamedTuple):
    build: Callable
    largest: int
    """The size up to which most queries end soon."""
    suited: tuple
    """Algorithms that run beside the usual ones."""


FAMILIES = [
    Family(set_cover, 70, ("covering", "ihs")),
    Family(independent_set, 70, ("branch-and-cut", "branch-and-bound")),
    Family(cardinalities, 200, ("branch-and-cut", "msu3")),
    Family(cost_tables, 150, ("compile", "branch-and-bound")),
    Family(integers, 100, ("branch-and-bound", "ihs")),
    Family(knapsacks, 55, ("branch-and-cut", "branch-and-bound")),
    Family(circuit, 150, ("branch-and-bound", "primal-dual")),
    Family(parity_checks, 48, ("branch-and-cut", "branch-and-bound")),
    Family(equations, 55, ("branch-and-bound", "linear-su")),
    Family(band, 100, ("compile", "linear-su")),
    Family(packages, 380, ("covering", "pmres")),
    Family(pigeons, 100, ("branch-and-cut", "fu-malik")),
    Family(random_clauses, 80, ("branch-and-bound", "linear-us")),
    Family(soft_clauses, 45, ("branch-and-bound", "branch-and-cut")),
    Family(substitutes, 120, ("branch-and-cut", "branch-and-bound")),
    Family(blocks, 150, ("compile", "branch-and-cut")),
]
