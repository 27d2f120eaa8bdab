"""Reads python-sat's formulas, recognised by their attributes so that it need not be imported."""

from array import array
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

from . import arguments as check

AtMost: TypeAlias = tuple[list[int], int, Iterable[int] | None]


class CheckedFormula(NamedTuple):
    """Checked in full, so that a bad formula adds nothing to a solver."""

    hard: "array[int]"
    soft: "array[int]"
    weights: "array[int]"
    at_mosts: list[AtMost]


def check_formula(formula: Any) -> CheckedFormula:
    """Of a WCNF, WCNFPlus, CNF or CNFPlus."""
    if hasattr(formula, "wght"):
        parts = formula.hard, formula.soft, formula.wght, getattr(formula, "atms", [])
    elif hasattr(formula, "clauses") and hasattr(formula, "nv"):
        parts = formula.clauses, [], [], getattr(formula, "atmosts", [])
    else:
        raise TypeError(
            "expected a file, an Instance, or a python-sat WCNF or CNF, "
            f"not a {type(formula).__name__}"
        )

    hard, _ = check.clauses(parts[0])
    soft, count = check.clauses(parts[1])
    weights = check.weights(parts[2], count)
    check.refuse_bad_clauses(hard)
    check.refuse_bad_clauses(soft)
    return CheckedFormula(hard, soft, weights, [_at_most(*constraint) for constraint in parts[3]])


def _at_most(
    literals: Iterable[int], bound: int, coefficients: Iterable[int] | None = None
) -> AtMost:
    checked = [check.literal(literal) for literal in literals]
    weights = None if coefficients is None else check.weights(coefficients, len(checked))
    bound = check.amount(bound, "a bound")
    return checked, bound if bound < 0 else check.weight(bound), weights
