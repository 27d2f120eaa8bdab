"""Passes each step to every solver, and judges their answers.

A step is a list: the name of an edit of `Problem` or of a method in OWN_STEPS, then its arguments.
No solver is trusted. Only a model that `Problem` has verified can show a bound to be wrong.
"""

import json
import math
from collections import Counter, deque
from itertools import pairwise
from typing import NamedTuple

from ipamir_py import Status

from .contestant import Contestant, Failure
from .cp_sat import CpSat
from .problem import VARIABLES, Demands, Problem

OWN_STEPS = ("enter", "set_option", "clone", "solve")
REMEMBERED_MODELS = 12


class Claim(NamedTuple):
    """No solution that meets the premises costs less than the bound, which may be infinite."""

    author: str
    bound: float
    premises: Demands

    def implies(self, other):
        return self.bound >= other.bound and self.premises.are_among(other.premises)

    def is_refuted_by(self, solution):
        return solution.cost < self.bound and solution.meets(self.premises)


class Outcome(NamedTuple):
    """What the next edits may depend on. Solvers with threads have no part in it."""

    best: object
    """The `Evaluation` of the cheapest solution, or None."""
    is_hopeless: bool
    """The hard constraints are said to have no solution."""


def strongest(claims):
    """Those that no other implies."""
    kept = []
    for claim in claims:
        if claim.bound and not any(other.implies(claim) for other in kept):
            kept = [other for other in kept if not claim.implies(other)] + [claim]
    return kept


def expect(condition, author, complaint):
    if not condition:
        raise Failure(f"wrong answer: {author}: {complaint}")


def has_met(target, answer):
    if target is None:
        return False
    return answer.lower_bound > target or (answer.cost is not None and answer.cost <= target)


class Referee:
    def __init__(self, fixed_options, log=None, proof_folder=None):
        self.fixed_options = fixed_options
        self.proof_folder = proof_folder  # if there is one, each solver logs in it
        self.log = log
        self.problem = Problem()
        self.cp_sat = CpSat(self.problem)
        self.contestants = {}
        self.earlier_models = deque(maxlen=REMEMBERED_MODELS)
        self.counts = Counter()

    def perform(self, name, *arguments):
        if self.log:
            print(json.dumps([name, *arguments]), file=self.log, flush=True)
        self.counts[f"step_{name}"] += 1
        if name in OWN_STEPS:
            return getattr(self, name)(*arguments)
        for follower in (self.problem, self.cp_sat, *self.contestants.values()):
            getattr(follower, name)(*arguments)
        return None

    def finish(self):
        """How often each thing happened, with the engine's statistics."""
        for contestant in self.contestants.values():
            self.counts.update(contestant.release())
        return self.counts

    # ---- Steps ----

    def enter(self, name, options):
        """Before the first edit."""
        proof = {"proof": f"{self.proof_folder}/{name}"} if self.proof_folder else {}
        self.contestants[name] = Contestant(name, options | self.fixed_options | proof)

    def set_option(self, name, option, value):
        self.contestants[name].set_option(option, self.fixed_options.get(option, value))

    def clone(self, name):
        self.contestants[name].clone()

    def solve(self, literals, labels, attempts):
        """Each attempt has the other arguments of `Contestant.solve`, and asks the query again."""
        demands = self.problem.demands(literals, labels)
        claims, solutions = [], []
        best, is_hopeless = None, False
        for contestant in self.contestants.values():
            for attempt in attempts:
                answer = contestant.solve(literals, labels, **attempt)
                claim = self.claim_of(contestant.name, answer, demands, attempt.get("target"))
                found = self.solution_of(contestant.name, answer, demands)
                self.count(answer, attempt, claim, demands)
                claims += [claim, *self.reported_claims(contestant.name, answer, demands)]
                solutions += [found] if found else []
            if contestant.is_repeatable:
                is_hopeless |= claim.bound == math.inf and not any(claim.premises)
                best = min(filter(None, (best, found)), key=lambda s: s.cost, default=None)
        self.judge(strongest(claims), solutions)
        if best:
            self.earlier_models.append(best.model)
        return Outcome(best, is_hopeless)

    # ---- One answer on its own ----

    def claim_of(self, author, answer, demands, target):
        expect(answer.premises.are_among(demands), author, "it relies on what was not assumed")
        if answer.status == Status.UNSATISFIABLE:
            return Claim(author, math.inf, answer.premises)
        is_optimal = answer.status == Status.OPTIMAL
        expect(is_optimal == (answer.lower_bound == answer.cost), author, "status against bounds")
        may_end = is_optimal or answer.was_stopped or has_met(target, answer)
        expect(may_end, author, "it stopped without being asked")
        return Claim(author, answer.lower_bound, answer.premises)

    def solution_of(self, author, answer, demands):
        if answer.model is None:
            return None
        found = self.evaluate(answer.model)
        expect(found and found.meets(demands), author, "the model is not a solution")
        expect(
            found.cost == answer.cost, author, f"the model costs {found.cost}, not {answer.cost}"
        )
        expect(answer.paid_for == self.problem.paid_for(found), author, "it pays for other things")
        return found

    def reported_claims(self, author, answer, demands):
        reports = [(low, math.inf if high is None else high) for low, high in answer.progress]
        for (low, high), (next_low, next_high) in pairwise(reports):
            expect(low <= next_low and high >= next_high, author, "progress goes backwards")
        return [Claim(f"{author}'s progress", low, demands) for low, _ in reports[-1:]]

    def count(self, answer, attempt, claim, demands):
        self.counts[f"answers_{answer.status.name.lower()}"] += 1
        self.counts.update(f"solves_with_{argument}" for argument in attempt)
        is_open = answer.status in (Status.UNKNOWN, Status.FEASIBLE)
        self.counts["abandoned"] += is_open and answer.was_stopped and "polls" not in attempt
        if claim.bound and claim.premises != demands:
            kind = "verdicts" if claim.bound == math.inf else "bounds"
            self.counts[f"{kind}_on_fewer_assumptions"] += 1

    # ---- All answers against each other ----

    def evaluate(self, true_literals):
        model = frozenset(v if v in true_literals else -v for v in VARIABLES)
        return self.problem.evaluate(model)

    def judge(self, claims, solutions):
        solutions += filter(None, map(self.problem.evaluate, self.earlier_models))
        self.refute(claims, solutions)
        for claim in claims:
            true, is_final = self.cp_sat.solve(claim.premises)
            found = None if true is None else self.evaluate(true)
            if true is not None and not (found and found.meets(claim.premises)):
                raise ValueError("CP-SAT's model is not a solution")
            self.refute(claims, [found] if found else [])
            verdict = Claim("CP-SAT", found.cost if found else math.inf, claim.premises)
            if not is_final:
                self.counts["cp_sat_undecided"] += 1
            elif any(map(verdict.is_refuted_by, solutions)):
                self.counts["cp_sat_refuted"] += 1
            else:
                self.counts["cp_sat_confirmed"] += 1

    def refute(self, claims, solutions):
        for claim in claims:
            for solution in filter(claim.is_refuted_by, solutions):
                said = "no solution" if claim.bound == math.inf else f"at least {claim.bound}"
                premises = " and groups ".join(str(sorted(part)) for part in claim.premises)
                raise Failure(
                    f"wrong answer: {claim.author}: it claims {said} under literals {premises}, "
                    f"but a solution costs {solution.cost}"
                )


class TrustingReferee(Referee):
    """Finds no fault with any answer, so that only the proof checker can."""

    def claim_of(self, author, answer, demands, target):
        is_infeasible = answer.status == Status.UNSATISFIABLE
        return Claim(author, math.inf if is_infeasible else answer.lower_bound, answer.premises)

    def solution_of(self, author, answer, demands):
        return None if answer.model is None else self.evaluate(answer.model)

    def reported_claims(self, author, answer, demands):
        return []

    def judge(self, claims, solutions):
        pass
