"""Draws the options of the solvers. New options and algorithms are found in the engine's table."""

from ipamir_py import list_options

SMALL_VALUES = (0, 0, 1, 2, 5, 20, 100, 900, 5000)
OPTIONS = [option for option in list_options() if option.values and option.name != "threads"]

# Budgets that bring on, within a short query, what otherwise waits for a long one.
EAGER = {
    "slice": 300,
    "patience": 300,
    "reduce_interval": 10,
    "simplify": 100_000,
    "case_splits": 100,
    "thorough_after": 0,
    "lazy_core_size": 4,
    "garbage_slack": 0,
    "presolve": 100_000,
    "encoding_slack": 20,
    "cut_effort": 100,
    "lp_warm_up": 0,
    "cutset_threshold": 4,
    "neighbourhood_effort": 2000,
}


def draw_value(rng, option):
    if ".." not in option.values:
        return rng.choice(option.values.split("|"))
    low, high = map(int, option.values.split(".."))
    return rng.randint(low, high) if high - low == 1 else min(high, low + rng.choice(SMALL_VALUES))


def draw_change(rng):
    option = rng.choice(OPTIONS)
    return option.name, draw_value(rng, option)


def draw_options(rng, **chosen):
    eagerness, oddness = rng.choice((0.3, 0.9, 0.9)), rng.choice((0, 0.1, 0.3))
    options = {name: value for name, value in EAGER.items() if rng.random() < eagerness}
    options["poll_interval"] = rng.choice((10, 50, 300, 300, 2000))
    options |= {o.name: draw_value(rng, o) for o in OPTIONS if rng.random() < oddness}
    return options | chosen


def draw_contestants(rng, suited):
    """The options of each by its name. `suited` lists algorithms that do well on the problem."""
    [algorithms] = (option for option in OPTIONS if option.name == "algorithm")
    threads = rng.choice((1, 1, 2, 4))
    return {
        "default": {},
        "auto": draw_options(rng, algorithm="auto", threads=threads),
        "any": draw_options(rng, algorithm=draw_value(rng, algorithms)),
    } | {name: draw_options(rng, algorithm=name) for name in ("oll", *suited)}
