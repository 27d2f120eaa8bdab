"""A solver's problem as plain data. Every later release must read each version of it."""

from array import array
from typing import Any

from .._native import lib, listed
from .._system import find_distant_highs
from ..options import list_options
from .base_solver import BaseSolver
from .connection import Connection
from .contents import Constraint, read_constraints
from .unpickling import restoring

VERSION = 1


def state_of(solver: BaseSolver) -> dict[str, Any]:
    """In the format of VERSION."""
    connection = solver._connection
    with connection.lock:
        return {
            "options": _chosen_options(solver),
            "variables": array("i", connection.use(lambda at: listed(lib.ipamir_variables, at))),
            "max_variable": solver.max_variable,
            "soft_lits": solver.soft_lits,
            "weights": array("Q", [group.weight for group in solver.groups]),
            "enforced": bytes(group.enforced for group in solver.groups),
            "constraints": list(map(tuple, read_constraints(connection))),
            "names": dict(connection.names),
            "has_clipped_weights": solver._has_clipped_weights,
        }


def set_state(
    solver: BaseSolver, version: int, connection: Connection, state: dict[str, Any]
) -> None:
    """Sets up a solver whose __init__ has not run."""
    if version > VERSION:
        raise ValueError(
            f"this solver was pickled in format {version}, and this release of ipamir_py reads "
            f"up to format {VERSION}: upgrade it"
        )
    with restoring("solver"):
        _fill(solver, connection, state)


def _fill(solver: BaseSolver, connection: Connection, state: dict[str, Any]) -> None:
    connection.branch(len(state["weights"]))
    solver._connect(connection.attach(lib.ipamir_init()))
    for name, value in state["options"].items():
        solver.set_option(name, value)
    solver.add_soft_lits(state["variables"], [0] * len(state["variables"]))
    solver.declare_variables(state["max_variable"])
    solver.add_soft_lits(state["soft_lits"].keys(), state["soft_lits"].values())
    for weight, enforced in zip(state["weights"], state["enforced"], strict=True):
        group = solver.add_group(weight=weight)
        if enforced:
            group.enforce()
    for fields in state["constraints"]:
        Constraint(*fields).add_to(connection)
    connection.names.update(state["names"])
    solver._has_clipped_weights = bool(state.get("has_clipped_weights"))


def _chosen_options(solver: BaseSolver) -> dict[str, str]:
    """Not the defaults, which may improve, nor where this machine happens to have HiGHS."""
    return {
        option.name: value
        for option in list_options()
        if (value := solver.get_option(option.name)) not in (option.default, find_distant_highs())
    }
