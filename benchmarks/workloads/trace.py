"""A fixed sequence of queries, read from a file or written by a generator."""

import lzma
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from ..session import Session, WrongAnswerError
from ..solvers.base import Literals, Model, Weights

Expected = int | None | Literal["unknown"]
"""An optimum, or None for no solution."""

_SLOW_MODELS_CHECKED = 50


@dataclass
class Query:
    """The changes since the query before, and the solve call that follows them."""

    clauses: Literals
    soft_literals: Literals
    weights: Weights
    assumptions: Literals
    expected: Expected = "unknown"


class Trace:
    """Record calls as on an IPAMIR solver, then `drive` any solver through them."""

    def __init__(self) -> None:
        self.queries: list[Query] = []
        self.variables = 0
        self._clauses: list[int] = []
        self._weights: dict[int, int] = {}

    def new_variables(self, count: int) -> list[int]:
        """Variables that no earlier call has used."""
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))

    def add_hard(self, clause: Iterable[int]) -> None:
        """Record a hard clause."""
        self._clauses.extend(clause)
        self._clauses.append(0)

    def set_weight(self, literal: int, weight: int) -> None:
        """Record that the literal costs this much when true."""
        self._weights[literal] = weight

    def solve(self, assumptions: Iterable[int] = (), expected: Expected = "unknown") -> None:
        """Record a query."""
        query = Query(
            np.array(self._clauses, np.int32),
            np.fromiter(self._weights, np.int32),
            np.fromiter(self._weights.values(), np.uint64),
            np.fromiter(assumptions, np.int32),
            expected,
        )
        for literals in (query.clauses, query.soft_literals, query.assumptions):
            self.variables = max(self.variables, int(np.abs(literals).max(initial=0)))
        self.queries.append(query)
        self._clauses, self._weights = [], {}

    def drive(self, session: Session) -> list[int | None]:
        """Replay the queries. Every cost is checked, and every model that is cheap to read."""
        stride = 1 if session.fast_model else 1 + len(self.queries) // _SLOW_MODELS_CHECKED
        checker = _ModelChecker(self.variables)
        costs = []
        for number, query in enumerate(self.queries):
            session.add_clauses(query.clauses)
            session.set_weights(query.soft_literals, query.weights)
            cost = session.solve(query.assumptions)
            if query.expected not in ("unknown", cost):
                raise WrongAnswerError(f"cost {cost}, expected {query.expected}")
            checker.advance(query)
            if cost is not None and number % stride == 0:
                checker.check(session.model(checker.variables), query.assumptions, cost)
            costs.append(cost)
        return costs


class _ModelChecker:
    """The problem so far. Arrays are indexed by literal, the negative ones from the end."""

    def __init__(self, most_variables: int) -> None:
        self.variables = 0
        self._clauses: list[tuple[Literals, Literals]] = []
        self._weights = np.zeros(2 * most_variables + 1, np.uint64)

    def advance(self, query: Query) -> None:
        for literals in (query.clauses, query.soft_literals, query.assumptions):
            self.variables = max(self.variables, int(np.abs(literals).max(initial=0)))
        if len(query.clauses):
            ends = np.flatnonzero(query.clauses == 0)
            self._clauses.append((query.clauses, np.append(0, ends[:-1] + 1).astype(np.int32)))
        self._weights[query.soft_literals] = query.weights

    def check(self, model: Model, assumptions: Literals, cost: int) -> None:
        true = np.zeros(len(self._weights), np.bool_)
        true[1 : len(model) + 1] = model
        true[len(true) - len(model) :] = ~model[::-1]
        if not true[assumptions].all():
            raise WrongAnswerError("the model breaks an assumption")
        for literals, starts in self._clauses:
            if not np.logical_or.reduceat(true[literals], starts).all():
                raise WrongAnswerError("the model breaks a hard clause")
        if (actual := int(self._weights[true].sum())) != cost:
            raise WrongAnswerError(f"cost {cost}, but the model costs {actual}")


def read_trace(path: Path) -> Trace:
    """A .wcnfi file with its `c expect` lines. A repeated soft clause replaces its weight."""
    rows = list(_lines(path))
    trace = _numbered_after(rows)
    penalties: dict[frozenset[int], int] = {}
    for kind, *rest in rows:
        if kind == "h":
            trace.add_hard(map(int, rest[:-1]))
        elif kind == "r":
            trace.solve(map(int, rest[:-1]))
        elif kind != "c":
            trace.set_weight(_penalty(trace, penalties, rest), int(kind))
        elif rest[:1] == ["expect"]:
            trace.queries[-1].expected = None if rest[1] == "unsat" else int(rest[1])
    return trace


def read_wcnf(path: Path, optimum: Expected) -> Trace:
    """A WCNF file of either vintage as one query. Repeated soft clauses add up."""
    rows = [row for row in _lines(path) if not row[0].startswith("c")]
    header = rows.pop(0) if rows[0][0] == "p" else []
    top = int(header[4]) if len(header) > 4 else math.inf
    trace = _numbered_after(rows)
    penalties: dict[frozenset[int], int] = {}
    weights: Counter[int] = Counter()
    for kind, *rest in rows:
        if kind == "h" or int(kind) >= top:
            trace.add_hard(map(int, rest[:-1]))
        else:
            weights[_penalty(trace, penalties, rest)] += int(kind)
    for literal, weight in weights.items():
        trace.set_weight(literal, weight)
    trace.solve(expected=optimum)
    return trace


def _numbered_after(rows: list[list[str]]) -> Trace:
    """An empty trace whose new variables are not among the file's."""
    trace = Trace()
    trace.new_variables(max(abs(int(word)) for row in rows if row[0] != "c" for word in row[1:]))
    return trace


def _penalty(trace: Trace, known: dict[frozenset[int], int], words: list[str]) -> int:
    """The literal that is true when a soft clause is false."""
    clause = [int(word) for word in words[:-1]]
    if len(clause) == 1:
        return -clause[0]
    key = frozenset(clause)
    if key not in known:
        [known[key]] = trace.new_variables(1)
        trace.add_hard([*clause, known[key]])
    return known[key]


def _lines(path: Path) -> Iterator[list[str]]:
    content = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    return filter(None, map(str.split, content.decode("latin-1").splitlines()))
