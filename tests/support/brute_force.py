"""A MaxSAT problem over a few variables, solved by looking at every assignment.

A set of assignments is an int with one bit for each.
"""

from dataclasses import dataclass
from functools import cache


@cache
def _where_true(position, count):
    return sum(1 << row for row in range(1 << count) if row >> position & 1)


@dataclass
class Group:
    holds: int
    weight: int = 0
    enforced: bool = False


class BruteForce:
    """Groups are numbered from 1, and group 0 is the hard clauses, as in ipamir_ext.h."""

    def __init__(self, variables):
        self.variables = list(variables)
        self.everything = (1 << (1 << len(self.variables))) - 1
        self.where = {}
        for position, variable in enumerate(self.variables):
            self.where[variable] = _where_true(position, len(self.variables))
            self.where[-variable] = self.everything ^ self.where[variable]
        self.soft_lits = {}
        self.groups = [Group(self.everything)]
        self.conditions = []  # (group, literal)

    def add_clause(self, clause, group=0):
        satisfied = 0
        for literal in clause:
            satisfied |= self.where[literal]
        self.groups[group].holds &= satisfied

    def add_sum(self, literals, weights, accepts, group=0):
        """Require accepts(the sum of the true literals' weights)."""
        terms = [(self.where[lit], weight) for lit, weight in zip(literals, weights, strict=True)]
        totals = _totals(self.everything, terms)
        self.groups[group].holds &= sum(rows for total, rows in totals.items() if accepts(total))

    def add_group(self, weight=0):
        self.groups.append(Group(self.everything, weight))
        return len(self.groups) - 1

    def enforced(self):
        return [number for number, group in enumerate(self.groups) if group.enforced]

    def feasible(self, assumptions=(), groups=None):
        """The solutions in which `groups`, by default the enforced ones, hold."""
        rows = self.groups[0].holds
        for number, literal in self.conditions:
            rows &= self.where[-literal] | self.groups[number].holds
        for literal in assumptions:
            rows &= self.where[literal]
        for number in self.enforced() if groups is None else groups:
            rows &= self.groups[number].holds
        return rows

    def costs(self, rows):
        """The assignments, by their cost."""
        terms = [(self.where[literal], weight) for literal, weight in self.soft_lits.items()]
        terms += [(self.everything ^ group.holds, group.weight) for group in self.groups]
        return _totals(rows, terms)

    def optimum(self, assumptions=(), groups=None):
        """None if there is no solution."""
        return min(self.costs(self.feasible(assumptions, groups)), default=None)

    def row(self, is_true):
        """The one assignment that a function of the variables describes."""
        return 1 << sum(bool(is_true(v)) << place for place, v in enumerate(self.variables))

    def violated(self, row):
        """The soft literals and the groups that an assignment pays for."""
        literals = {lit for lit, cost in self.soft_lits.items() if cost and self.where[lit] & row}
        groups = {n for n, group in enumerate(self.groups) if group.weight and row & ~group.holds}
        return literals, groups


def _totals(rows, terms):
    totals = {0: rows} if rows else {}
    for charged, weight in terms:
        if weight and charged & rows:
            split = {}
            for total, members in totals.items():
                for key, part in ((total, members & ~charged), (total + weight, members & charged)):
                    if part:
                        split[key] = split.get(key, 0) | part
            totals = split
    return totals
