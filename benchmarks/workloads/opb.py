"""OPB and WBO files. The library's reader is not used, so that it cannot hide its own faults."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..solvers.base import Literals, Row
from .trace import Expected, Trace, read_text

_COMMENT = re.compile(r"^[ \t]*\*.*", re.MULTILINE)
_LOOSE_SIGN = re.compile(r"([-+])\s+")
_NAME = re.compile(r"[A-Za-z_]\w*\b(?!:)")
_RELATION = re.compile(r"(>=|<=|=)")

_Terms = tuple[Literals, NDArray[np.int64]]


def read_opb(path: Path, optimum: Expected) -> Trace:
    """The file as one query. Costs are in the file's units, and negated for `max:`."""
    text = _COMMENT.sub("", read_text(path)).replace("*", " ")
    text = _LOOSE_SIGN.sub(r"\1", text)
    reader = _Reader(sorted(set(_NAME.findall(text)), key=lambda name: (len(name), name)))
    for statement in filter(None, map(str.strip, text.split(";"))):
        reader.read(statement)
    for literal, weight in reader.weights.items():
        reader.trace.set_weight(literal, weight)
    reader.trace.solve(expected=reader.sign * optimum if isinstance(optimum, int) else optimum)
    return reader.trace


class _Reader:
    def __init__(self, names: Sequence[str]) -> None:
        self.trace = Trace()
        self.weights: Counter[int] = Counter()
        self.sign = 1
        self._literals = dict(zip(names, self.trace.new_variables(len(names)), strict=True))
        self._literals |= {f"~{name}": -variable for name, variable in self._literals.items()}
        self._products: dict[frozenset[int], int] = {}

    def read(self, statement: str) -> None:
        keyword, _, rest = statement.partition(":")
        if keyword in ("min", "max"):
            self.sign = 1 if keyword == "min" else -1
            self._add_objective(*self._terms(rest))
        elif keyword == "soft":
            self.trace.top = int(rest) if rest else None
        elif statement.startswith("["):
            weight, _, constraint = statement[1:].partition("]")
            self.weights[self._penalty(self._row(constraint))] += int(weight)
        else:
            self.trace.add_row(self._row(statement))

    def _add_objective(self, literals: Literals, coefficients: NDArray[np.int64]) -> None:
        for literal, cost in zip(literals.tolist(), coefficients.tolist(), strict=True):
            if cost := self.sign * cost:
                self.weights[literal if cost > 0 else -literal] += abs(cost)
                self.trace.offset += min(cost, 0)

    def _row(self, constraint: str) -> Row:
        left, relation, right = _RELATION.split(constraint)
        literals, coefficients = self._terms(left)
        bound = int(right)
        if (coefficients < 0).all():  # how OPB spells "at most"
            coefficients, bound = -coefficients, -bound
            relation = {">=": "<=", "<=": ">=", "=": "="}[relation]
        bound -= int(coefficients[coefficients < 0].sum())
        literals = np.where(coefficients < 0, -literals, literals)[coefficients != 0]
        weights = np.abs(coefficients[coefficients != 0]).astype(np.uint64)
        if relation != ">=" and bound < 0:
            return Row(literals[:0], weights[:0], at_least=1)
        at_least = 0 if relation == "<=" else max(bound, 0)
        return Row(literals, weights, at_least, None if relation == ">=" else bound)

    def _penalty(self, row: Row) -> int:
        """A literal that is true when the soft row is broken."""
        clause = _as_clause(row)
        if clause is not None and len(clause) == 1:
            return -clause[0]
        [selector] = self.trace.new_variables(1)
        if clause is None:
            self.trace.add_row(row._replace(indicator=-selector))
        else:
            self.trace.add_hard([*clause, selector])
        return selector

    def _terms(self, text: str) -> _Terms:
        words = text.split()
        numbers, names = words[::2], words[1::2]
        known = self._literals.keys()
        if len(numbers) == len(names) and known >= set(names) and known.isdisjoint(numbers):
            literals = list(map(self._literals.__getitem__, names))
        else:
            starts = [at for at, word in enumerate(words) if word not in known]
            numbers = [words[start] for start in starts]
            spans = zip(starts, [*starts[1:], len(words)], strict=True)
            literals = [self._product(words[start + 1 : end]) for start, end in spans]
        return np.array(literals, np.int32), np.array(numbers, np.int64)

    def _product(self, names: Sequence[str]) -> int:
        factors = [self._literals[name] for name in names]
        if len(factors) == 1:
            return factors[0]
        key = frozenset(factors)
        if key not in self._products:
            [product] = self.trace.new_variables(1)
            self._products[key] = product
            self.trace.add_hard([product, *(-factor for factor in factors)])
            for factor in factors:
                self.trace.add_hard([-product, factor])
        return self._products[key]


def _as_clause(row: Row) -> list[int] | None:
    """The clause that says the same, if there is one of this simple kind."""
    weights = row.weights.tolist()
    excess = 0 if row.at_most is None else max(sum(weights) - row.at_most, 0)
    lightest = min(weights, default=0)
    if excess == 0 and 0 < row.at_least <= lightest:
        return list(row.literals.tolist())
    if row.at_least == 0 and 0 < excess <= lightest:
        return list((-row.literals).tolist())
    return None
