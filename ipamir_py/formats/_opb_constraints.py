"""The constraints of an OPB or WBO file, in the tables of ipamir_reader.h."""

from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import compress, groupby

from .._native import Pointer, int32s, last_error, lib, uint64s
from ._charges import Charge

_CLAUSE: int = lib.IPAMIR_OPB_CLAUSE
_AT_LEAST: int = lib.IPAMIR_OPB_AT_LEAST
_AT_MOST: int = lib.IPAMIR_OPB_AT_MOST
_SOFT: int = lib.IPAMIR_OPB_SOFT
_HARD: int = lib.IPAMIR_HARD
_ADDERS = {
    _AT_LEAST: (lib.ipamir_add_at_least,),
    _AT_MOST: (lib.ipamir_add_at_most,),
    lib.IPAMIR_OPB_EXACTLY: (lib.ipamir_add_at_most, lib.ipamir_add_at_least),
}


@dataclass
class Constraints:
    """Constraint i has the terms from starts[i] on, up to a 0 just before starts[i + 1]."""

    literals: "array[int]"
    coefficients: "array[int]"
    kinds: "array[int]"
    starts: "array[int]"
    bounds: "array[int]"
    weights: "array[int]"
    lines: "array[int]"

    def soft_count(self) -> int:
        """How many have a weight."""
        return sum(self.kinds.count(kind | _SOFT) for kind in (_CLAUSE, *_ADDERS))

    def add_to(self, solver: Pointer) -> None:
        """Each soft constraint becomes a group, in the file's order."""
        literals, weights = int32s(self.literals), uint64s(self.weights)
        for kind, run in self._runs():
            start, length = self.starts[run.start], self.starts[run.stop] - self.starts[run.start]
            if kind == _CLAUSE:
                error = lib.ipamir_add_clauses(solver, _HARD, literals + start, length)
            elif kind == _CLAUSE | _SOFT:
                error = lib.ipamir_add_soft_clauses(
                    solver, literals + start, length, weights + run.start, len(run)
                )
            else:
                error = not self._add_sums(solver, kind, run)
            if error:
                raise last_error(solver)

    def charges(self, is_true: Callable[[int], bool]) -> Iterator[Charge]:
        """The violated soft constraints. A violated hard one raises ValueError."""
        truth = {literal: literal != 0 and is_true(literal) for literal in set(self.literals)}
        chosen = bytes(map(truth.__getitem__, self.literals))
        for row, kind in enumerate(self.kinds):
            terms = slice(self.starts[row], self.starts[row + 1])
            excess = sum(compress(self.coefficients[terms], chosen[terms])) - self.bounds[row]
            relation = kind & ~_SOFT
            if excess == 0 or relation in ((_CLAUSE, _AT_LEAST) if excess > 0 else (_AT_MOST,)):
                continue
            if not kind & _SOFT:
                raise ValueError(f"the constraint on line {self.lines[row]} is violated")
            yield Charge(self.lines[row], self.weights[row])

    def _runs(self) -> Iterator[tuple[int, range]]:
        """Neighbours of one kind, so that clauses go in bulk."""
        end = 0
        for kind, run in groupby(self.kinds):
            start, end = end, end + len(list(run))
            yield kind, range(start, end)

    def _add_sums(self, solver: Pointer, kind: int, run: range) -> bool:
        literals, coefficients = int32s(self.literals), uint64s(self.coefficients)
        adders = _ADDERS[kind & ~_SOFT]
        for row in run:
            group = lib.ipamir_new_group(solver, self.weights[row]) if kind & _SOFT else _HARD
            start = self.starts[row]
            terms = literals + start, coefficients + start, self.starts[row + 1] - start - 1
            for add in adders:
                if group < 0 or add(solver, group, *terms, self.bounds[row]):
                    return False
        return True
