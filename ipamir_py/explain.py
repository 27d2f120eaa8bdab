"""Why a query has no solution, why it costs what it does, and what else is possible.

Every function works on a clone taken when it is called, so the solver is left exactly as it was.
With a `time_limit`, which covers the whole call or iteration, it raises TimeoutError when the time
is up.

A *wish* is something that a solution may have to give up, written as in Result.violated: a Group
that should hold, or a soft literal, which should be false. By default the wishes are everything
with a weight that is not enforced or assumed. `among` chooses others, such as enforced groups;
what is enforced and not among them stays hard.
"""

from collections.abc import Iterable, Iterator

from ._core.arguments import AS_KEYS
from ._core.workbench import Part, Workbench, drop_objective
from .groups import Group
from .result import Result, Status
from .solver import Solver

__all__ = [
    "blame",
    "minimal_correction_set",
    "minimal_correction_sets",
    "minimal_unsatisfiable_set",
    "minimal_unsatisfiable_sets",
    "solutions",
]


def blame(
    solver: Solver, assumptions: Iterable[int | Group] = (), *, time_limit: float | None = None
) -> list[int | Group] | None:
    """A minimal set of the assumptions and enforced groups that contradicts the hard clauses.

    Empty if the hard clauses alone have no solution, and None if the query has one.
    """
    bench = Workbench(solver, time_limit)
    with bench.solver:
        enforced = (group for group in solver.groups if group.enforced)
        parts = bench.parts([*bench.parts(assumptions), *enforced])
        drop_objective(bench.solver)
        meaning = {part if isinstance(part, int) else bench.switch(part): part for part in parts}
        conflict = bench.minimal_conflict(list(meaning))
    return None if conflict is None else [meaning[literal] for literal in conflict]


def minimal_unsatisfiable_set(
    solver: Solver,
    assumptions: Iterable[int | Group] = (),
    *,
    among: Iterable[int | Group] | None = None,
    time_limit: float | None = None,
) -> list[int | Group] | None:
    """Wishes that cannot all be met, though any fewer of them can.

    None if every wish can be met, and empty if the query has no solution at all.
    """
    wishes = _Wishes(solver, assumptions, among, time_limit)
    with wishes.bench.solver:
        conflict = wishes.bench.minimal_conflict(wishes.literals)
    return None if conflict is None else wishes.named(conflict)


def minimal_correction_set(
    solver: Solver,
    assumptions: Iterable[int | Group] = (),
    *,
    among: Iterable[int | Group] | None = None,
    time_limit: float | None = None,
) -> list[int | Group] | None:
    """Wishes to give up so that all the others can be met, where giving up fewer would not do.

    Quicker to find than the cheapest such set. None if the query has no solution.
    """
    wishes = _Wishes(solver, assumptions, among, time_limit)
    heaviest_first = sorted(wishes.literals, key=wishes.weights.__getitem__, reverse=True)
    with wishes.bench.solver:
        correction = wishes.bench.minimal_correction(heaviest_first, [])
    return None if correction is None else wishes.named(correction)


def minimal_unsatisfiable_sets(
    solver: Solver,
    assumptions: Iterable[int | Group] = (),
    *,
    among: Iterable[int | Group] | None = None,
    time_limit: float | None = None,
) -> Iterator[list[int | Group]]:
    """Every minimal unsatisfiable set, smallest first."""
    return _Wishes(solver, assumptions, among, time_limit).unsatisfiable_sets()


def minimal_correction_sets(
    solver: Solver,
    assumptions: Iterable[int | Group] = (),
    *,
    among: Iterable[int | Group] | None = None,
    time_limit: float | None = None,
) -> Iterator[list[int | Group]]:
    """Every minimal correction set, cheapest first. A wish without a weight counts 1."""
    return _Wishes(solver, assumptions, among, time_limit).correction_sets()


def solutions(
    solver: Solver,
    assumptions: Iterable[int | Group] = (),
    *,
    over: Iterable[int] | None = None,
    time_limit: float | None = None,
) -> Iterator[Result]:
    """Every solution, cheapest first.

    Any two differ on a variable in `over`, which by default is every variable that the solver or
    the assumptions use. Each is the cheapest solution with its values of those variables.
    """
    bench = Workbench(solver, time_limit)
    bench.require(bench.parts(assumptions))
    chosen = bench.solver.variables if over is None else bench.parts(over, "variables", AS_KEYS)
    variables = [part for part in chosen if isinstance(part, int)]
    if len(variables) != len(chosen):
        raise TypeError("`over` takes variables, not groups")
    bench.solver.add_hard_clauses([variable, -variable] for variable in variables)  # declares them

    def generate() -> Iterator[Result]:
        with bench.solver:
            while (result := bench.solve()).status is Status.OPTIMAL:
                values = zip(variables, result.values(variables), strict=True)
                bench.solver.add_hard(-variable if true else variable for variable, true in values)
                yield Result(result.status, result._answer, solver._connection)

    return generate()


class _Wishes:
    """A clone without an objective, and for each wish a literal that is true only if it is met."""

    def __init__(
        self,
        solver: Solver,
        assumptions: Iterable[Part],
        among: Iterable[Part] | None,
        time_limit: float | None,
    ) -> None:
        self.bench = bench = Workbench(solver, time_limit)
        assumed = bench.parts(assumptions)
        soft_literals = solver.soft_lits
        if among is None:
            settled = {part if isinstance(part, Group) else -part for part in assumed}
            groups = (group for group in solver.groups if group.weight and not group.enforced)
            weighted: list[Part] = [*soft_literals, *groups]
            among = [wish for wish in weighted if wish not in settled]
        self._meaning: dict[int, Part] = {}
        self.weights: dict[int, int] = {}
        for wish in bench.parts(among, "wishes", AS_KEYS):
            if isinstance(wish, Group):
                literal, weight = bench.switch(wish), wish.weight
            else:
                literal, weight = -wish, soft_literals.get(wish, 0)
            self._meaning[literal] = wish
            self.weights[literal] = weight or 1
        self.literals = list(self._meaning)
        drop_objective(bench.solver)
        bench.require(assumed)

    def named(self, literals: Iterable[int]) -> list[Part]:
        """The wishes that the literals stand for, in their original order."""
        chosen = set(literals)
        return [wish for literal, wish in self._meaning.items() if literal in chosen]

    def correction_sets(self) -> Iterator[list[Part]]:
        """An optimum gives up a minimal set. Asking for one of those wishes leads to the next."""
        with self.bench.solver as solver:
            solver.add_soft_lits([-literal for literal in self.literals], self.weights.values())
            while (result := self.bench.solve()).status is Status.OPTIMAL:
                given_up = [-cost for cost in result.violated if isinstance(cost, int)]
                solver.add_hard(given_up)
                yield self.named(given_up)

    def unsatisfiable_sets(self) -> Iterator[list[Part]]:
        """By duality: they are the minimal sets that share a wish with every correction set."""
        numbers = {literal: number for number, literal in enumerate(self.literals, start=1)}
        with self.bench.solver, Solver() as hitting:
            hitting.add_soft_lits(numbers.values(), [1] * len(numbers))
            while (result := self.bench.solve(solver=hitting)).status is Status.OPTIMAL:
                picked = set(result.violated)
                kept = [literal for literal in self.literals if numbers[literal] in picked]
                others = [literal for literal in self.literals if numbers[literal] not in picked]
                if self.bench.conflict(kept) is not None:
                    hitting.add_hard(-numbers[literal] for literal in kept)
                    yield self.named(kept)
                else:
                    missed = self.bench.minimal_correction(others, kept) or []
                    hitting.add_hard(numbers[literal] for literal in missed)
