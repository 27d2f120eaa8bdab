"""One configuration of the engine, driven through its C interface."""

from collections import Counter
from itertools import zip_longest
from typing import NamedTuple

from ipamir_py import Status
from ipamir_py._native import ffi, lib, text
from ipamir_py.proofs import ProofError, verify_log

from ..support.c_solver import CSolver
from .problem import HARD, VARIABLES, Demands

TICKS = 1_500_000
"""For one solve. One that takes longer is stopped, and its bounds are judged."""
MOST_POLLS = 10_000  # each costs a call into Python


class Failure(Exception):
    """Its text begins with its kind and a colon."""


class Answer(NamedTuple):
    status: Status
    was_stopped: bool
    lower_bound: int
    premises: Demands
    """What the lower bound, or the verdict UNSATISFIABLE, is said to rest on."""
    progress: list
    """Each report's lower bound, and its cost or None."""
    model: frozenset | None = None
    cost: int | None = None
    paid_for: tuple | None = None


class Contestant:
    def __init__(self, name, options):
        self.name = name
        self.solver = CSolver()
        self.numbers = {HARD: lib.IPAMIR_HARD}
        self.earlier_statistics = Counter()
        self.is_repeatable = True
        self.progress = []
        self.answered = []  # the bound and the cost of each solve since the last clone
        self._reporter = ffi.callback("void(void *, uint64_t, uint64_t, int)", self._report)
        for option, value in options.items():
            self.set_option(option, value)

    def _call(self, function, *arguments):
        if getattr(self.solver, function)(*arguments) != lib.IPAMIR_OK:
            raise self._error()

    def _error(self):
        is_internal = self.solver.last_error_kind() == lib.IPAMIR_ERROR_INTERNAL
        kind = "assertion" if is_internal else "error"
        return Failure(f"{kind}: {self.name}: {self.solver.error()}")

    def _report(self, _state, lower_bound, cost, has_solution):
        self.progress.append((lower_bound, cost if has_solution else None))

    # ---- Edits ----

    def add_clause(self, label, literals):
        self._call("add_clauses", self.numbers[label], [*literals, 0], len(literals) + 1)

    def add_at_most(self, label, literals, weights, bound):
        self._call("add_at_most", self.numbers[label], literals, weights, len(literals), bound)

    def add_at_least(self, label, literals, weights, bound):
        self._call("add_at_least", self.numbers[label], literals, weights, len(literals), bound)

    def add_xor(self, label, literals, parity):
        self._call("add_xor", self.numbers[label], literals, len(literals), parity)

    def weigh_literal(self, literal, weight):
        self._call("add_soft_lits", [literal], [weight], 1)

    def add_group(self, label, weight):
        self.numbers[label] = self.solver.new_group(weight)

    def add_soft_clause(self, label, weight, literals):
        self._call("add_soft_clauses", [*literals, 0], len(literals) + 1, [weight], 1)
        self.numbers[label] = self.solver.group_count()

    def weigh_group(self, label, weight):
        self._call("set_group_weight", self.numbers[label], weight)

    def enforce(self, label, is_enforced):
        self._call("enforce_group", self.numbers[label], is_enforced)

    def enforce_if(self, label, literal):
        self._call("enforce_group_if", self.numbers[label], literal)

    def clear(self, label):
        self._call("clear_group", self.numbers[label])

    # ---- What concerns this solver alone ----

    def set_option(self, option, value):
        self._call("set_option", option.encode(), str(value).encode())
        self.is_repeatable &= option != "threads" or str(value) == "1"

    def clone(self):
        """Goes on with the copy."""
        copy = CSolver(handle=self.solver.clone())
        self.earlier_statistics = self.release()
        self.solver = copy

    def release(self):
        """Returns the statistics."""
        with self.solver:
            self.earlier_statistics.update(self.solver.stats())
            folder = self.solver.proof_folder()
            if folder:
                self._check_log(text(folder))
        self.answered = []
        return self.earlier_statistics

    def _check_log(self, folder):
        try:
            proved = [(line.bound, line.cost) for line in verify_log(folder)]
        except ProofError as error:
            cause = str(error).removeprefix(f"{folder}: ")
            raise Failure(f"the checker refuses the log: {self.name}: {cause}") from None
        for number, (shown, given) in enumerate(zip_longest(proved, self.answered), 1):
            if shown != given:
                raise Failure(
                    f"unproved answer: {self.name}: the bound and the cost of query {number} "
                    f"were {given}, but the log proves {shown}"
                )
        self.earlier_statistics["answers_proved"] += len(proved)

    # ---- Solving ----

    def solve(self, literals, labels, hint=(), target=None, polls=None):
        """Stops after so many polls, or else after TICKS."""
        self._call("assume_lits", literals, len(literals))
        for label in labels:
            self._call("assume_group", self.numbers[label])
        self._call("hint_lits", list(hint), len(hint))
        if target is not None:
            self._call("set_target", target)
        if polls is None:
            interval = int(ffi.string(self.solver.get_option(b"poll_interval")))
            polls = min(TICKS // (interval + 1), MOST_POLLS)

        def is_over():
            nonlocal polls
            polls -= 1
            return polls < 0

        self.progress = []
        self.solver.terminate_when(is_over)
        self.solver.set_progress(ffi.NULL, self._reporter)
        status = self.solver.solve()
        if status == lib.IPAMIR_ERROR:
            raise self._error()
        answer = self._answer(Status(status), was_stopped=polls < 0)
        bound = None if answer.status == Status.UNSATISFIABLE else answer.lower_bound
        self.answered.append((bound, answer.cost))
        return answer

    def _answer(self, status, was_stopped):
        basis = "failed" if status == Status.UNSATISFIABLE else "bound"
        premises = Demands(*self._members(f"{basis}_assumptions", f"{basis}_groups"))
        answer = Answer(status, was_stopped, self.solver.lower_bound(), premises, self.progress)
        if status not in (Status.FEASIBLE, Status.OPTIMAL):
            return answer
        values = ffi.new("int32_t[]", len(VARIABLES))
        self.solver.model(values, len(values))
        return answer._replace(
            model=frozenset(ffi.unpack(values, len(values))),
            cost=self.solver.val_obj(),
            paid_for=self._members("violated_lits", "violated_groups"),
        )

    def _members(self, of_literals, of_groups):
        labels = list(self.numbers)  # in order of creation, as the numbers are
        groups = (labels[number] for number in self.solver.listed(of_groups))
        return frozenset(self.solver.listed(of_literals)), frozenset(groups)
