"""Problems of 50 to 500 variables, each with a structure that the engine treats specially.

Each function returns hard clauses and soft literals, which cost when they are true.
"""

from itertools import combinations, count, pairwise, product

from .formulas import pigeonhole, random_clauses


def vertex_cover(rng):
    """Cliques with a few edges between them."""
    vertices = range(1, rng.randint(50, 120))
    cliques = [vertices[first : first + rng.randint(2, 6)] for first in vertices[::5]]
    edges = [list(edge) for clique in cliques for edge in combinations(clique, 2)]
    return edges + [rng.sample(vertices, 2) for _ in range(15)], list(vertices)


def set_cover(rng):
    """Long, sparse clauses."""
    sets = range(1, rng.randint(50, 500))
    return [rng.sample(sets, rng.randint(2, 14)) for _ in range(rng.randint(10, 25))], list(sets)


def cost_tables(rng):
    """A chain of exactly-one domains, with a selector for each costly pair of values."""
    domains = [range(first, first + 4) for first in range(1, 4 * rng.randint(5, 10), 4)]
    hard = [list(domain) for domain in domains]
    hard += [[-a, -b] for domain in domains for a, b in combinations(domain, 2)]
    selectors = count(domains[-1].stop)
    rows = [
        [-a, -b, next(selectors)]
        for left, right in pairwise(domains)
        for a, b in product(left, right)
        if rng.random() < 0.8
    ]
    return hard + rows, [row[-1] for row in rows]


def crowded_pigeons(rng):
    """Separate pigeonhole problems, whose cores take conflicts to find."""
    hard, soft, used = [], [], 0
    for holes in (rng.randint(4, 5) for _ in range(3)):
        apart, homes = pigeonhole(holes)
        selectors = range(homes[-1][-1] + 1, homes[-1][-1] + holes + 2)
        housed = [[*home, selector] for home, selector in zip(homes, selectors, strict=True)]
        hard += [[v + used if v > 0 else v - used for v in clause] for clause in apart + housed]
        soft += [selector + used for selector in selectors]
        used += selectors[-1]
    return hard, soft


def nearly_unsatisfiable(rng):
    """Random clauses that leave few solutions."""
    variables = rng.randint(50, 80)
    hard = random_clauses(rng.random(), variables, int(3.6 * variables), 3)
    return hard, [rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), 25)]


SHAPES = [vertex_cover, set_cover, cost_tables, crowded_pigeons, nearly_unsatisfiable]
