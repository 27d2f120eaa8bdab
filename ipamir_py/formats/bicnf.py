""".bicnf: hard clauses and two objectives."""

from typing import NamedTuple

from .._native import lib
from ..instance import Instance
from ._intake import Source, open_source
from ._parser import Parser


class BiObjectiveInstance(NamedTuple):
    """A problem with two costs to trade against each other."""

    constraints: Instance
    """The hard clauses."""
    objectives: tuple[dict[int, int], dict[int, int]]
    """For each objective, what each literal costs when it is true. Repeated lines add up."""


def read_bicnf(source: Source) -> BiObjectiveInstance:
    """Read `h LITERALS 0`, `1 WEIGHT LITERAL 0` and `2 WEIGHT LITERAL 0` lines."""
    problem = BiObjectiveInstance(Instance(), ({}, {}))
    with open_source(source) as intake:
        intake.require("bicnf")
        parser = Parser(intake, lib.IPAMIR_FORMAT_BICNF)
        for _ in parser.events():
            part = parser.clauses()
            problem.constraints.hard += part.hard
            problem.constraints.variable_count = part.variable_count
            terms = zip(parser.objectives(), part.soft[::2], part.weights, strict=True)
            for number, negation, weight in terms:
                objective = problem.objectives[number - 1]
                objective[-negation] = objective.get(-negation, 0) + weight
    return problem
