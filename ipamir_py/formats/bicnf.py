""".bicnf: hard clauses and two objectives."""

from typing import NamedTuple

from ..instance import Instance
from ._intake import Source, open_source
from .mcnf import read_with_charges


class BiObjectiveInstance(NamedTuple):
    """A problem with two costs to trade against each other."""

    constraints: Instance
    """The hard clauses."""
    objectives: tuple[dict[int, int], dict[int, int]]
    """For each objective, what each literal costs when it is true. Repeated lines add up."""


def read_bicnf(source: Source) -> BiObjectiveInstance:
    """Read `h LITERALS 0`, `1 WEIGHT LITERAL 0` and `2 WEIGHT LITERAL 0` lines."""
    with open_source(source) as intake:
        intake.require("bicnf")
        intake.format = "bicnf"
        constraints, (first, second), _ = read_with_charges(intake)[0]
    return BiObjectiveInstance(constraints, (first, second))
