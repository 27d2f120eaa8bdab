"""The incremental solver. BaseSolver states and solves; this adds files, copies and pickles.

The formats are imported on first use, as a program that reads no file should not wait for them.
"""

import os
from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from ._core import solver_state
from ._core.base_solver import BaseSolver
from ._core.base_solver import OptionValue as OptionValue
from ._core.connection import Connection
from ._core.pysat_formulas import check_formula
from .groups import Group


class Solver(BaseSolver):
    """A weighted MaxSAT problem that can be edited and solved again, keeping what was learnt.

    Literals are non-zero integers, as in DIMACS. A bad argument raises ValueError or TypeError and
    changes nothing. Different solvers can solve in different threads at once.

    Args:
        formula: something to load() at once.
        options: any of list_options(), such as algorithm="oll".
    """

    def __init__(self, formula: object = None, /, **options: OptionValue) -> None:
        super().__init__(**options)
        if formula is not None:
            self.load(formula)

    # ---- Formulas and files ----

    def load(self, formula: Any) -> Sequence[Group]:
        """Add an Instance, an OPBInstance, a python-sat WCNF or CNF (as hard clauses), or a file.

        A file is WCNF, OPB or WBO, as a path or an open file. Returns the soft clauses or
        constraints, in order.
        """
        if isinstance(formula, str | os.PathLike) or hasattr(formula, "read"):
            from .formats._intake import OPB_FORMATS, open_source
            from .formats.opb import read_opb
            from .formats.wcnf import read_problem

            with open_source(formula) as intake:
                formula = (read_opb if intake.format in OPB_FORMATS else read_problem)(intake)
        if hasattr(formula, "load_into"):
            before = len(self.groups)
            formula.load_into(self)
            return self.groups[before:]
        checked = check_formula(formula)
        self.declare_variables(formula.nv)
        self.add_hard_clauses(checked.hard)
        for at_most in checked.at_mosts:
            self.add_at_most(*at_most)
        return self.add_soft_clauses(checked.soft, checked.weights)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the problem as it stands, as .wcnf or .opb, perhaps with .gz, .xz or .bz2 after it.

        Enforced groups are written as hard. What the format lacks is encoded with new variables,
        above `max_variable`, so the file has the same optimum.

        Raises:
            ValueError: it has loaded OPB weights past 64 bits, which only the instance holds.
        """
        from .formats._writing import write_solver

        write_solver(self, path)

    # ---- Copies and pickles ----

    def clone(self) -> "Solver":
        """An independent solver with the same problem and options, but nothing learnt.

        Its `groups` match this solver's, position by position.
        """
        return self._copy_on(self._connection.clone())

    def _copy_on(self, connection: Connection) -> "Solver":
        clone = Solver.__new__(Solver)
        clone._connect(connection)
        clone._has_clipped_weights = self._has_clipped_weights
        if self._oracle is not None:
            clone.set_option("sat", self._oracle.name)
        return clone

    def __copy__(self) -> "Solver":
        return self.clone()

    def __deepcopy__(self, memo: dict[int, Any]) -> "Solver":
        self._connection.use(bool)  # a closed solver cannot be copied, though its groups can
        return self._copy_on(deepcopy(self._connection, memo))

    def __reduce__(self) -> tuple[Any, ...]:
        """The problem and the options, but nothing learnt."""
        return _restore, (solver_state.VERSION, self._connection, solver_state.state_of(self))


def _restore(version: int, connection: Connection, state: dict[str, Any]) -> Solver:
    """Stored pickles name this function, so its place and its arguments must stay."""
    solver = Solver.__new__(Solver)
    solver_state.set_state(solver, version, connection, state)
    return solver
