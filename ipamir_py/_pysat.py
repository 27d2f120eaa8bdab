"""Loads python-sat's formulas, recognised by their attributes so that it need not be imported."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from . import _arguments as check
from .groups import Group

if TYPE_CHECKING:
    from .solver import Solver


def load_formula(solver: "Solver", formula: Any) -> Sequence[Group]:
    """Add a WCNF, WCNFPlus, CNF or CNFPlus, and return its soft clauses."""
    if hasattr(formula, "wght"):
        parts = formula.hard, formula.soft, formula.wght, getattr(formula, "atms", [])
    elif hasattr(formula, "clauses") and hasattr(formula, "nv"):
        parts = formula.clauses, [], [], getattr(formula, "atmosts", [])
    else:
        raise TypeError(
            "expected a file, an Instance, or a python-sat WCNF or CNF, "
            f"not a {type(formula).__name__}"
        )

    # Everything is checked first, so that a bad formula adds nothing.
    hard, _ = check.clauses(parts[0])
    soft, count = check.clauses(parts[1])
    weights = check.weights(parts[2], count)
    check.refuse_bad_clauses(hard)
    check.refuse_bad_clauses(soft)
    at_mosts = [_at_most(*constraint) for constraint in parts[3]]

    solver.declare_variables(formula.nv)
    solver.add_hard_clauses(hard)
    for at_most in at_mosts:
        solver.add_at_most(*at_most)
    return solver.add_soft_clauses(soft, weights)


def _at_most(
    literals: Iterable[int], bound: int, coefficients: Iterable[int] | None = None
) -> tuple[list[int], int, Iterable[int] | None]:
    checked = [check.literal(literal) for literal in literals]
    weights = None if coefficients is None else check.weights(coefficients, len(checked))
    bound = check.amount(bound, "a bound")
    return checked, bound if bound < 0 else check.weight(bound), weights
