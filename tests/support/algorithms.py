"""The algorithms and their schemes, as the table of options lists them."""

from ipamir_py import list_options


def choices(option):
    return next(row.values for row in list_options() if row.name == option).split("|")


ALGORITHMS = choices("algorithm")
_SCHEMES = {
    "fu-malik": ["none", "blocking"],
    "linear-us": choices("cardinality"),
    "msu3": choices("cardinality"),
}

METHODS = [
    {"algorithm": name} | ({"cardinality": scheme} if scheme else {})
    for name in ALGORITHMS
    for scheme in _SCHEMES.get(name, [None])
]
"""The options that select each algorithm, under each of its schemes."""


def method_name(options):
    return "-".join(map(str, options.values()))
