"""Planning with a growing horizon: trucks deliver parcels over a road map.

Each layer adds a step's variables and clauses, retires every weight and sets new ones on the roads
used so far and the parcels still undelivered. It is solved with all goals assumed, and with none.
"""

import itertools
from dataclasses import dataclass
from random import Random

from .trace import Trace


@dataclass(frozen=True)
class _Action:
    needs: tuple[int, ...]
    adds: int
    deletes: int
    cost: int


def planning(seed: int, places: int, trucks: int, parcels: int, layers: int) -> Trace:
    """One delivery task, solved at each horizon up to `layers`."""
    random = Random(seed)
    numbers = itertools.count()
    truck_at = [[next(numbers) for _ in range(places)] for _ in range(trucks)]
    parcel_at = [[next(numbers) for _ in range(places)] for _ in range(parcels)]
    carried = [[next(numbers) for _ in range(trucks)] for _ in range(parcels)]
    facts = next(numbers)

    roads = {(place, (place + 1) % places): random.randint(2, 9) for place in range(places)}
    for _ in range(places // 2):
        first, second = random.sample(range(places), 2)
        roads[first, second] = random.randint(2, 9)
    roads |= {(second, first): length for (first, second), length in roads.items()}
    actions = [
        _Action((at[start],), at[end], at[start], length)
        for at in truck_at
        for (start, end), length in roads.items()
    ]
    for parcel, truck, place in itertools.product(range(parcels), range(trucks), range(places)):
        here, lying, aboard = (
            truck_at[truck][place],
            parcel_at[parcel][place],
            carried[parcel][truck],
        )
        actions += [
            _Action((here, lying), aboard, lying, 1),
            _Action((here, aboard), lying, aboard, 1),
        ]

    journeys = [random.sample(at, 2) for at in parcel_at]
    start = {random.choice(at) for at in truck_at} | {origin for origin, _ in journeys}
    goals = {destination: random.randint(15, 40) for _, destination in journeys}
    return _unroll(facts, actions, start, goals, layers)


def _unroll(
    facts: int, actions: list[_Action], start: set[int], goals: dict[int, int], layers: int
) -> Trace:
    trace = Trace()
    state = trace.new_variables(facts)
    for fact, variable in enumerate(state):
        trace.add_hard([variable if fact in start else -variable])
    used: list[int] = []
    objective: dict[int, int] = {}
    for _ in range(layers):
        taken, state = _add_step(trace, actions, state)
        used_before, used = used, trace.new_variables(len(actions))
        for reasons in (taken, used_before):
            for reason, variable in zip(reasons, used, strict=False):
                trace.add_hard([-reason, variable])
        for literal in objective:
            trace.set_weight(literal, 0)
        objective = {variable: action.cost for variable, action in zip(used, actions, strict=True)}
        objective |= {-state[goal]: penalty for goal, penalty in goals.items()}
        for literal, weight in objective.items():
            trace.set_weight(literal, weight)
        trace.solve(state[goal] for goal in goals)
        trace.solve()
    return trace


def _add_step(
    trace: Trace, actions: list[_Action], before: list[int]
) -> tuple[list[int], list[int]]:
    """Actions run in parallel unless one deletes what another needs."""
    taken, after = trace.new_variables(len(actions)), trace.new_variables(len(before))
    adders, deleters, users = ([list[int]() for _ in before] for _ in range(3))
    for variable, action in zip(taken, actions, strict=True):
        for fact in action.needs:
            trace.add_hard([-variable, before[fact]])
            users[fact].append(variable)
        trace.add_hard([-variable, after[action.adds]])
        trace.add_hard([-variable, -after[action.deletes]])
        adders[action.adds].append(variable)
        deleters[action.deletes].append(variable)
    for fact, (old, new) in enumerate(zip(before, after, strict=True)):
        trace.add_hard([old, -new, *adders[fact]])
        trace.add_hard([-old, new, *deleters[fact]])
        pairs = itertools.product(deleters[fact], users[fact])
        for first, second in sorted({(min(pair), max(pair)) for pair in pairs}):
            if first != second:
                trace.add_hard([-first, -second])
    return taken, after
