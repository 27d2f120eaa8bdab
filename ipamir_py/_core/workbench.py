"""A private clone of a solver, on which explanations and trade-offs are worked out."""

import math
from collections.abc import Iterable
from itertools import count
from time import monotonic
from typing import TypeAlias

from ..groups import Group
from ..result import Result, Status
from ..solver import Solver
from . import arguments as check

Part: TypeAlias = int | Group
"""A literal or a group of the user's solver."""


def drop_objective(solver: Solver) -> None:
    """Set every weight to 0, so that a solve only decides feasibility."""
    literals = solver.soft_lits
    solver.add_soft_lits(literals.keys(), [0] * len(literals))
    for group in solver.groups:
        group.weight = 0


class Workbench:
    """The clone, with a deadline and a supply of unused variables."""

    def __init__(self, original: Solver, time_limit: float | None) -> None:
        seconds = math.inf if time_limit is None else check.seconds(time_limit)
        self._deadline = monotonic() + seconds
        self._original = original
        self.solver = original.clone()
        self._taken = set(self.solver.variables)
        self._unused = (variable for variable in count(1) if variable not in self._taken)

    def parts(
        self, parts: Iterable[Part], what: str = "assumptions", instead: str = check.AS_SIGNED
    ) -> list[Part]:
        """Check the user's literals and groups, and drop repeats. Comes before any switch()."""
        listed = check.as_list(parts, what, instead)
        checked = [part if isinstance(part, Group) else check.literal(part) for part in listed]
        self._taken.update(abs(part) for part in checked if isinstance(part, int))
        return list(dict.fromkeys(checked))

    def twin(self, group: Group) -> Group:
        """The clone's copy of one of the user's groups."""
        return Group(self.solver._connection, group._number_in(self._original._connection))

    def require(self, parts: Iterable[Part]) -> None:
        """Make literals true and groups hold, for good."""
        for part in parts:
            if isinstance(part, Group):
                self.twin(part).enforce()
            else:
                self.solver.add_hard([part])

    def new_variable(self) -> int:
        """One that neither the solver nor any of the parts has used."""
        return next(self._unused)

    def switch(self, group: Group) -> int:
        """Make a group optional. It must hold only where the returned new variable is true."""
        variable = self.new_variable()
        twin = self.twin(group)
        twin.retract()
        twin.enforce_if(variable)
        return variable

    def seconds_left(self) -> float:
        """Until the deadline."""
        return max(0.0, self._deadline - monotonic())

    def solve(self, assumptions: Iterable[int] = (), solver: Solver | None = None) -> Result:
        """A proven answer, from the clone unless another solver is given."""
        left = self.seconds_left()
        if left > 0:
            result = (solver or self.solver).solve(assumptions, time_limit=left)
            if result.status in (Status.OPTIMAL, Status.UNSATISFIABLE):
                return result
        raise TimeoutError("the time limit ended before the answer was proven")

    def conflict(self, literals: list[int]) -> list[int] | None:
        """Some of the literals that cannot be true together, in their order. None if all can."""
        result = self.solve(literals)
        if result.status is Status.OPTIMAL:
            return None
        failed = set(result.failed_assumptions)
        return [literal for literal in literals if literal in failed]

    def minimal_conflict(self, literals: list[int]) -> list[int] | None:
        """As conflict(), but none of the literals returned can be spared."""
        untested = self.conflict(literals)
        if untested is None:
            return None
        needed: list[int] = []
        while untested:
            candidate = untested.pop(0)
            smaller = self.conflict(needed + untested)
            if smaller is None:
                needed.append(candidate)
            else:
                untested = smaller[len(needed) :]  # every conflict here includes all of `needed`
        return needed

    def minimal_correction(self, literals: list[int], kept: list[int]) -> list[int] | None:
        """A minimal set of the literals without which the others, and `kept`, can be true.

        Prefers to give up those that come last. None if `kept` alone cannot be true.
        """
        wanted = dict.fromkeys(literals)
        given_up: list[int] = []
        while (conflict := self.conflict([*kept, *wanted])) is not None:
            if not conflict or conflict[-1] not in wanted:
                return None
            del wanted[conflict[-1]]
            given_up.append(conflict[-1])
        # A later choice may have settled an earlier conflict too.
        for literal in given_up:
            if self.conflict([*kept, *wanted, literal]) is None:
                wanted[literal] = None
        return [literal for literal in literals if literal not in wanted]
