"""Writes a solver's problem as WCNF or OPB."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._core import arguments as check
from .._core.base_solver import BaseSolver
from .._core.contents import AT_LEAST, CLAUSES, ENFORCE_IF, XOR, Constraint, read_constraints
from ._intake import suffix_of
from ._outlet import write_lines
from .wcnf import clause_lines


class _AtLeast(NamedTuple):
    """The coefficients of the true literals reach the degree. A clause has neither."""

    literals: list[int]
    coefficients: list[int] | None = None
    degree: int = 1

    def unless(self, literal: int) -> "_AtLeast":
        coefficients = self.coefficients and [*self.coefficients, self.degree]
        return _AtLeast([*self.literals, literal], coefficients, self.degree)


def write_solver(solver: BaseSolver, path: str | os.PathLike[str]) -> None:
    """The file is opened only once nothing can be refused."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"expected a path, not {type(path).__name__}")
    suffix = suffix_of(os.fspath(path))
    if suffix not in ("wcnf", "opb"):
        raise ValueError(f"{os.fspath(path)} must end in .wcnf or .opb, which tells the format")
    with solver._connection.lock:
        problem = _Flattened(solver, is_clausal=suffix == "wcnf")
    if solver._has_clipped_weights and any(each == check.MAX_WEIGHT for _, each in problem.soft):
        raise ValueError(
            "the solver has loaded OPB weights past 64 bits, which only the OPBInstance holds: "
            "the file would have other costs"
        )
    write_lines(_wcnf_lines(problem) if suffix == "wcnf" else _opb_lines(problem), path)


class _Flattened:
    """The problem without groups: hard constraints, and soft clauses with their weights."""

    def __init__(self, solver: BaseSolver, is_clausal: bool) -> None:
        self.variable_count = solver.max_variable
        self.soft = [([-literal], weight) for literal, weight in solver.soft_lits.items()]
        contents: defaultdict[int, list[_AtLeast]] = defaultdict(list)
        conditions: defaultdict[int, list[int]] = defaultdict(list)
        for constraint in read_constraints(solver._connection, XOR | AT_LEAST * is_clausal):
            largest = max(map(abs, constraint.literals), default=0)
            self.variable_count = max(self.variable_count, largest)
            if constraint.kind == ENFORCE_IF:
                conditions[constraint.group] += constraint.literals
            else:
                contents[constraint.group] += _as_at_least(constraint)
        self.hard = contents.pop(0, [])
        groups = solver.groups
        for number, members in contents.items():
            group = groups[number - 1]
            if group.enforced:
                self.hard += members
                continue
            self.hard += [each.unless(-given) for given in conditions[number] for each in members]
            if group.weight:
                self._add_soft(members, group.weight, is_clausal)
        self.constant = 0 if is_clausal else self._new_variable_for_offset()

    def _add_soft(self, members: list[_AtLeast], weight: int, is_clausal: bool) -> None:
        first = members[0]
        if len(members) > 1 or first.coefficients or not (is_clausal or len(first.literals) == 1):
            selector = self._new_variable()
            self.hard += [member.unless(selector) for member in members]
            self.soft.append(([-selector], weight))
        else:
            self.soft.append((first.literals, weight))

    def _new_variable_for_offset(self) -> int:
        """Linear OPB has no negation and no constant, so a true variable stands for 1."""
        if self.variable_count and all(clause[0] < 0 for clause, _ in self.soft):
            return 0
        self.hard.append(_AtLeast([self._new_variable()]))
        return self.variable_count

    def _new_variable(self) -> int:
        if self.variable_count == check.MAX_VARIABLE:
            raise ValueError("no variable above the largest is left for encoding the problem")
        self.variable_count += 1
        return self.variable_count


def _as_at_least(constraint: Constraint) -> Iterable[_AtLeast]:
    if constraint.kind == CLAUSES:
        return map(_AtLeast, check.unpacked(constraint.literals))
    literals = constraint.literals.tolist()
    if constraint.coefficients is None:  # a sum that is no more than a clause
        return [_AtLeast(literals)]
    coefficients = constraint.coefficients.tolist()
    if constraint.kind == AT_LEAST:
        return [_AtLeast(literals, coefficients, constraint.bound)]
    negations = [-literal for literal in literals]
    return [_AtLeast(negations, coefficients, sum(coefficients) - constraint.bound)]


def _wcnf_lines(problem: _Flattened) -> Iterator[str]:
    return clause_lines((clause.literals for clause in problem.hard), problem.soft)


def _opb_lines(problem: _Flattened) -> Iterator[str]:
    yield f"* #variable= {problem.variable_count} #constraint= {len(problem.hard)}\n"
    if problem.soft:
        terms, offset = _by_variable((-clause[0], weight) for clause, weight in problem.soft)
        terms[problem.constant] += offset
        yield f"min: {_spelt(terms)} ;\n"
    for literals, coefficients, degree in problem.hard:
        terms, offset = _by_variable(
            zip(literals, coefficients or [1] * len(literals), strict=True)
        )
        yield f"{_spelt(terms)} >= {degree - offset} ;\n"


def _by_variable(terms: Iterable[tuple[int, int]]) -> tuple[Counter[int], int]:
    """The same sum over variables alone, and its constant."""
    net: Counter[int] = Counter()
    offset = 0
    for literal, coefficient in terms:
        net[abs(literal)] += coefficient if literal > 0 else -coefficient
        offset += coefficient * (literal < 0)
    return net, offset


def _spelt(terms: Counter[int]) -> str:
    words = [f"{value:+} x{variable}" for variable, value in terms.items() if value]
    return " ".join(words) or "+0 x1"
