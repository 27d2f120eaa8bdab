"""Solvers by name: a peer's, or `ours` or `afresh` with any options, as in `ours:algorithm=oll`."""

from collections.abc import Callable
from functools import partial

from . import uwrmaxsat
from .base import Afresh, Solver
from .ours import Ours, library

CP_SAT = "CP-SAT"
CP_SAT_ON_TWO = "CP-SAT:workers=2"
LIVE_RC2 = "LiveRC2"
SCIP = "SCIP"
NEWER_UWRMAXSAT = "UWrMaxSat-1.8"
PEER_NAMES = (
    *("CoreTrail", NEWER_UWRMAXSAT, "UWrMaxSAT", "RC2", LIVE_RC2, "EvalMaxSATIncr", "Aperture"),
    *(CP_SAT, SCIP),
)


def is_peer(name: str) -> bool:
    """Whether the name is that of someone else's solver."""
    return name in (*PEER_NAMES, CP_SAT_ON_TWO)


def options_of(name: str) -> dict[str, str]:
    """The options that follow the colon in a solver's name."""
    settings = name.partition(":")[2].split(",")
    return dict(setting.partition("=")[::2] for setting in settings if setting)


def factory(name: str) -> Callable[[], Solver]:
    """What makes the named solver. Loads its code now, so that no run pays for that."""
    if name in (CP_SAT, CP_SAT_ON_TWO):
        from .cp_sat import CpSat  # ortools is needed only here

        return partial(CpSat, 1 if name == CP_SAT else 2)
    if name == SCIP:
        from .scip import Scip  # pyscipopt is needed only here

        return partial(Afresh, Scip)
    if name == NEWER_UWRMAXSAT:
        uwrmaxsat.library()
        return uwrmaxsat.UWrMaxSat18
    if is_peer(name):
        from .peers import PEERS  # hermax is needed only to run a peer

        return PEERS[name]
    kind = name.partition(":")[0]
    if kind not in ("ours", "afresh"):
        raise ValueError(f"unknown solver {name!r}: choose ours, afresh or one of {PEER_NAMES}")
    options = options_of(name)
    library()
    ours: Callable[[], Solver] = partial(Ours, options)
    if options.get("sat", "builtin") != "builtin":
        from .external_oracle import OursOnPysat  # python-sat is needed only here

        ours = partial(OursOnPysat, options)
    return ours if kind == "ours" else partial(Afresh, ours)
