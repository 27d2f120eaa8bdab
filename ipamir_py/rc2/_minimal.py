"""Makes false the variables of an optimal model that nothing needs true.

The engine leaves them as its search happened to, and asking it for a smaller model costs several
times the solve. Here a true variable is first *supported* by a clause that forces it, given the
false variables and those already supported. The few that remain go to a small SAT problem.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import chain, filterfalse, repeat
from typing import Any

from .._core import arguments as check
from .._core.unpickling import check_parts, restoring
from .._core.wide_levels import Weights, positive_weights
from ..result import Status
from ..solver import Solver
from ._budget import solve_within

_SELECTORS_ABOVE = check.MAX_VARIABLE // 2
_TICKS = 10_000_000
_TICKS_PER_CLAUSE = 1000

Clause = tuple[int, ...]
Model = set[int]
"""The true literals, with those of selectors."""


class Minimiser:
    """A copy of the constraints, listed under each literal whose turning false can break them.

    Only variables turn false, and only selectors turn true as well.
    """

    def __init__(self) -> None:
        self._unlisted: list[Clause] = []
        self._clauses: defaultdict[int, list[Clause]] = defaultdict(list)
        self._rows: defaultdict[int, list[tuple[Weights, int]]] = defaultdict(list)
        self._soft: defaultdict[int, list[tuple[int, list[int]]]] = defaultdict(list)
        self._soft_literals: set[int] = set()
        self._weighted: set[int] = set()
        self._two_sided: set[int] = set()
        """Variables of either sign in soft clauses, which may swap one cost for another."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        with restoring("RC2"):
            vars(self).update(state)
            check_parts(self, {name: type(part) for name, part in vars(Minimiser()).items()})

    def add_clauses(self, clauses: Iterable[list[int]]) -> None:
        """Hard ones."""
        self._unlisted += map(tuple, clauses)

    def add_at_most(self, literals: list[int], bound: int, sizes: Iterable[int] | None) -> None:
        """A hard row."""
        terms = zip(repeat(1) if sizes is None else map(int, sizes), literals, strict=False)
        offset, weights = positive_weights(terms)
        for literal in weights:
            self._rows[-literal].append((weights, int(bound) - offset))

    def add_soft(self, selector: int, clause: list[int]) -> None:
        """One with a weight. The hard clause that ties it to its selector is added apart."""
        self._weighted.add(abs(selector))
        for literal in set(clause):
            self._soft_literals.add(literal)
            if -literal in self._soft_literals:
                self._two_sided.add(abs(literal))
            if len(clause) > 1:
                self._soft[literal].append((selector, clause))

    def minimise(self, model: Model, costs: Weights, wanted: Collection[int]) -> bool:
        """Change an optimal model in place, and say whether anything changed.

        Afterwards no variable can turn false at the same cost, and no set of them without breaking
        a constraint or a soft clause that holds. The `wanted` variables are left as they are.
        """
        has_changed = False
        while True:
            free = {literal for literal in model if literal > 0} - self._weighted
            free.difference_update(wanted)
            swaps = (self._two_sided & model).difference(wanted)
            if not free and not swaps:
                return has_changed
            self._list_new_clauses()
            dropped: list[int] | None = []
            while free := self._unsupported(model, free):
                if not (dropped := self._droppable(model, free)):
                    break
                _flip(model, dropped)
                free.difference_update(dropped)
                has_changed = True
            singles = sorted(swaps | free if dropped is None else swaps)
            if not [each for each in singles if each in model and self._drop(model, each, costs)]:
                return has_changed
            has_changed = True

    def _list_new_clauses(self) -> None:
        lists = self._clauses
        for clause in self._unlisted:
            for literal in clause:
                if literal > 0 or literal < -_SELECTORS_ABOVE:
                    lists[literal].append(clause)
        self._unlisted.clear()

    def _unsupported(self, model: Model, variables: set[int]) -> set[int]:
        """Those of the true variables that unit propagation does not force."""
        undecided = {-variable for variable in variables}
        possible = model | undecided
        waiting: dict[int, list[tuple[int, Clause]]] = {}
        for variable in sorted(variables):
            possible.remove(variable)
            clauses = self._clauses[variable]
            if clauses and possible.isdisjoint(clauses[0]):
                forced = [(variable, clauses[0])]
            elif (support := next(filter(possible.isdisjoint, clauses), None)) is not None:
                clauses[clauses.index(support)] = clauses[0]
                clauses[0] = support  # it will probably serve for the next model too
                forced = [(variable, support)]
            else:
                model.remove(variable)
                forced = [(variable, clause) for clause in filter(model.isdisjoint, clauses)]
                model.add(variable)
            possible.add(variable)
            while forced:
                head, clause = forced.pop()
                if -head not in undecided:
                    continue
                if not undecided.isdisjoint(clause):
                    blocker = next(filter(undecided.__contains__, clause))
                    waiting.setdefault(blocker, []).append((head, clause))
                    continue
                undecided.remove(-head)
                possible.remove(-head)
                forced += waiting.pop(-head, ())
        return {-literal for literal in undecided}

    def _droppable(self, model: Model, variables: set[int]) -> list[int] | None:
        """Some of the true variables that can turn false together. None if it is hard to tell."""
        fixed, ordered = model - variables, sorted(variables)
        touched = chain.from_iterable(map(self._clauses.__getitem__, ordered))
        unsatisfied = {id(clause): clause for clause in filter(fixed.isdisjoint, touched)}
        clauses = [[each for each in one if abs(each) in variables] for one in unsatisfied.values()]
        rows = {id(row[0]): row for each in ordered for row in self._rows.get(each, ())}
        if not rows and all(min(clause) < 0 for clause in clauses):
            return ordered
        with Solver(algorithm="oll") as solver:  # a new solver tries false first
            solver.add_hard_clauses([*clauses, [-variable for variable in ordered]])
            for weights, bound in rows.values():
                open_literals = [literal for literal in weights if abs(literal) in variables]
                room = bound - _load(weights, fixed)
                solver.add_at_most(open_literals, room, map(weights.__getitem__, open_literals))
            result = solve_within(solver, _TICKS + _TICKS_PER_CLAUSE * len(clauses))
        if result.cost is None:
            return [] if result.status == Status.UNSATISFIABLE else None
        return list(filterfalse(result.value, ordered))

    def _drop(self, model: Model, variable: int, costs: Weights) -> bool:
        """Make one variable false, if the constraints hold and the cost stays."""
        _flip(model, [variable])
        broken = [
            selector
            for selector, clause in self._soft.get(variable, ())
            if selector in model and model.isdisjoint(clause)
        ]
        mended = [-each for each, _ in self._soft.get(-variable, ()) if each not in model]
        lost = [variable, *broken, *mended]
        _flip(model, lost[1:])
        if sum(costs.get(-each, 0) - costs.get(each, 0) for each in lost) <= 0 and not any(
            any(map(model.isdisjoint, self._clauses[each]))
            or any(_load(weights, model) > bound for weights, bound in self._rows.get(each, ()))
            for each in lost
        ):
            return True
        _flip(model, [-each for each in lost])
        return False


def _flip(model: Model, true_literals: list[int]) -> None:
    model.difference_update(true_literals)
    model.update([-literal for literal in true_literals])


def _load(weights: Weights, model: Model) -> int:
    return sum(weight for literal, weight in weights.items() if literal in model)
