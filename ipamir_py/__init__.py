"""An incremental MaxSAT solver.

>>> from ipamir_py import Solver
>>> with Solver() as solver:
...     solver.add_hard([1, 2])
...     solver.add_soft_lit(1, 5)
...     solver.add_soft_lit(2, 3)
...     solver.solve().cost
3
"""

from importlib import import_module

__version__ = "0.1.0"

TYPE_CHECKING = False  # as typing's, which takes longer to import than this whole package
if TYPE_CHECKING:
    from . import explain as explain
    from . import objectives as objectives
    from . import proofs as proofs
    from .formats import FormatError as FormatError
    from .formats import read_opb as read_opb
    from .formats import read_wcnf as read_wcnf
    from .formats import read_wcsp as read_wcsp
    from .formats import write_wcnf as write_wcnf
    from .groups import Group as Group
    from .instance import Instance as Instance
    from .options import Option as Option
    from .options import list_options as list_options
    from .result import Progress as Progress
    from .result import Result as Result
    from .result import Status as Status
    from .scenarios import Scenario as Scenario
    from .scenarios import solve_scenarios as solve_scenarios
    from .solver import Solver as Solver
    from .wcsp import FORBIDDEN as FORBIDDEN
    from .wcsp import WCSP as WCSP

# Each public name and its module, which is imported on first use.
_HOMES = {
    "FORBIDDEN": "wcsp",
    "FormatError": "formats",
    "Group": "groups",
    "Instance": "instance",
    "Option": "options",
    "Progress": "result",
    "Result": "result",
    "Scenario": "scenarios",
    "Solver": "solver",
    "Status": "result",
    "WCSP": "wcsp",
    "explain": "explain",
    "list_options": "options",
    "objectives": "objectives",
    "proofs": "proofs",
    "read_opb": "formats",
    "read_wcnf": "formats",
    "read_wcsp": "formats",
    "solve_scenarios": "scenarios",
    "write_wcnf": "formats",
}
__all__ = list(_HOMES)


def __dir__() -> list[str]:
    return sorted({*globals(), *_HOMES})


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = import_module(f".{_HOMES[name]}", __name__)
        globals()[name] = found = module if name == _HOMES[name] else getattr(module, name)
        return found
