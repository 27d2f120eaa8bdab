"""Horn rules that are grounded round by round, as in program analysis and relational inference.

Soft choices cost when they are false. Rules derive atoms from choices and earlier atoms, and a few
atoms are alarms, which cost when they are derived. Variables belong to regions, like the methods of
a program, and a rule seldom looks outside its own.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..solvers.base import Literals, Weights

ROUNDS = 10

_MOST_REGIONS = 1000
_CHOICES_PER_REGION = 4
_RULES_PER_ATOM = 10
_BODY_SHARES = (0.1, 0.4, 0.4, 0.1)  # of one to four literals
_ALARMS_PER_ROUND = 5
_FOREIGN_SHARE = 0.001
_RULES_PER_BATCH = 20_000  # keeps the generator's own memory out of the peak


class Derivations:
    """The same rules at every call, so that they need not be stored."""

    def __init__(self, rules: int) -> None:
        self._per_round = rules // ROUNDS
        self._regions = min(_MOST_REGIONS, max(1, rules // 250))
        self._choices = self._regions * _CHOICES_PER_REGION
        self.variables = self._first_atom(ROUNDS)

    def rules(self, round_: int) -> Iterator[Literals]:
        """The round's clauses, in batches."""
        end = (round_ + 1) * self._per_round
        for start in range(round_ * self._per_round, end, _RULES_PER_BATCH):
            random = np.random.default_rng([1, start])
            numbers = np.arange(start, min(start + _RULES_PER_BATCH, end))
            heads = self._choices + numbers // _RULES_PER_ATOM  # from 0, like the bodies
            depths, regions = np.divmod(heads[:, None], self._regions)
            shape = (len(heads), len(_BODY_SHARES))
            regions = (regions + (random.random(shape) < _FOREIGN_SHARE)) % self._regions
            bodies = random.integers(0, depths, shape) * self._regions + regions
            table = np.column_stack([-1 - bodies, heads + 1, np.zeros_like(heads)])
            used = np.ones(table.shape, np.bool_)
            last = random.choice(shape[1], (len(heads), 1), p=_BODY_SHARES)
            used[:, : shape[1]] = np.arange(shape[1]) <= last
            yield table[used].astype(np.int32)

    def weights(self, round_: int) -> tuple[Literals, Weights]:
        """The round's alarms and, in the first round, the choices."""
        random = np.random.default_rng([2, round_])
        atoms = np.arange(self._first_atom(round_), self._first_atom(round_ + 1)) + 1
        literals = random.choice(atoms, min(len(atoms), _ALARMS_PER_ROUND), replace=False)
        weights = random.integers(5, 30, len(literals))
        if round_ == 0:
            literals = np.append(literals, -1 - np.arange(self._choices))
            weights = np.append(weights, random.integers(1, 6, self._choices))
        return literals.astype(np.int32), weights.astype(np.uint64)

    def _first_atom(self, round_: int) -> int:
        return self._choices + math.ceil(round_ * self._per_round / _RULES_PER_ATOM)
