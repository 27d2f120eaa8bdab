"""What a workload needs from a solver, ours or a peer."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Literals: TypeAlias = NDArray[np.int32]
Weights: TypeAlias = NDArray[np.uint64]
Model: TypeAlias = NDArray[np.bool_]

NO_LITERALS: Literals = np.empty(0, np.int32)

UNKNOWN = 0
FEASIBLE = 10
OPTIMAL = 30
UNSATISFIABLE = 20


class Row(NamedTuple):
    """Bounds on the summed weights of the true literals."""

    literals: Literals
    weights: Weights
    at_least: int = 0
    at_most: int | None = None
    indicator: int = 0
    """If not 0, the row binds only while this literal is true."""

    @classmethod
    def of(cls, literals: Sequence[int], weights: Sequence[int], **fields: int) -> "Row":
        """A row from plain lists."""
        return cls(np.array(literals, np.int32), np.array(weights, np.uint64), **fields)


class Solver(ABC):
    """IPAMIR in bulk."""

    fast_model = False
    """Whether reading a whole model is cheap enough to do at every query."""

    @abstractmethod
    def add_clauses(self, clauses: Literals) -> None:
        """Add hard clauses, each ended by 0."""

    def add_rows(self, rows: Sequence[Row]) -> None:
        """Add linear constraints."""
        raise TypeError(f"{type(self).__name__} takes only clauses")

    @abstractmethod
    def set_weights(self, literals: Literals, weights: Weights) -> None:
        """Make each literal cost its weight when true, replacing any earlier weight."""

    def watch_solutions(self, found: Callable[[int], None]) -> None:  # noqa: B027
        """Have `found` called with the best cost during each solve, if the solver can tell."""

    def set_time_limit(self, seconds: float) -> None:
        """Stop each later solve after this much wall-clock time."""
        raise TypeError(f"{type(self).__name__} takes no time limit")

    def terminate_when(self, condition: Callable[[], bool]) -> None:
        """Have it asked at each poll whether the solve should stop."""
        raise TypeError(f"{type(self).__name__} takes no such callback")

    def finish_loading(self) -> None:  # noqa: B027
        """Called before each solve, so that loading which was put off is still timed as loading."""

    @abstractmethod
    def solve(self, assumptions: Literals) -> int:
        """Return IPAMIR's status code."""

    @abstractmethod
    def cost(self) -> int:
        """The cost of the last solution."""

    @abstractmethod
    def model(self, variables: int) -> Model:
        """The last solution's values, that of variable 1 first."""

    def statistics(self) -> dict[str, int]:
        """The solver's own counters, if it has any."""
        return {}


class Afresh(Solver):
    """Starts a new solver for each query. Loading it again counts as solving."""

    def __init__(self, create: Callable[[], Solver]) -> None:
        self._create = create
        self._clauses: list[Literals] = []
        self._rows: list[Row] = []
        self._weights: dict[int, int] = {}
        self._found: Callable[[int], None] | None = None
        self._time_limit: float | None = None
        self._solver = create()
        self._queries = 0
        self.fast_model = self._solver.fast_model

    def add_clauses(self, clauses: Literals) -> None:
        self._clauses.append(clauses)

    def add_rows(self, rows: Sequence[Row]) -> None:
        self._rows += rows

    def watch_solutions(self, found: Callable[[int], None]) -> None:
        self._found = found

    def set_time_limit(self, seconds: float) -> None:
        self._time_limit = seconds

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        self._weights.update(zip(literals.tolist(), weights.tolist(), strict=True))

    def finish_loading(self) -> None:
        if self._queries == 0:
            self._load()

    def solve(self, assumptions: Literals) -> int:
        if self._queries > 0:
            self._solver = self._create()
            self._load()
        self._queries += 1
        return self._solver.solve(assumptions)

    def cost(self) -> int:
        return self._solver.cost()

    def model(self, variables: int) -> Model:
        return self._solver.model(variables)

    def _load(self) -> None:
        for clauses in self._clauses:
            self._solver.add_clauses(clauses)
        if self._rows:
            self._solver.add_rows(self._rows)
        if self._found:
            self._solver.watch_solutions(self._found)
        if self._time_limit is not None:
            self._solver.set_time_limit(self._time_limit)
        literals = np.fromiter(self._weights, np.int32)
        weights = np.fromiter(self._weights.values(), np.uint64)
        self._solver.set_weights(literals[weights > 0], weights[weights > 0])
        self._solver.finish_loading()


def flat_clauses(rows: Literals) -> Literals:
    """The rows of a matrix as clauses, each ended by 0."""
    return np.pad(rows, ((0, 0), (0, 1))).ravel()


def joined_clauses(clauses: Iterable[Sequence[int]]) -> Literals:
    """Clauses of any lengths, each ended by 0."""
    return np.array([literal for clause in clauses for literal in (*clause, 0)], np.int32)


def each_clause(clauses: Literals) -> Iterator[list[int]]:
    """The clauses as lists, converted a few at a time so as not to add to a peer's peak memory."""
    pending: list[int] = []
    for offset in range(0, len(clauses), 4096):
        block = clauses[offset : offset + 4096]
        numbers = block.tolist()
        start = 0
        for end in np.flatnonzero(block == 0).tolist():
            yield pending + numbers[start:end]
            pending = []
            start = end + 1
        pending += numbers[start:]


def model_from_literals(literals: list[int], variables: int) -> Model:
    """A model in which exactly the listed positive literals are true."""
    listed = np.array(literals, dtype=np.int64)
    model = np.zeros(variables, dtype=np.bool_)
    model[listed[(listed > 0) & (listed <= variables)] - 1] = True
    return model
