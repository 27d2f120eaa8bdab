from ipamir_py.engine.base.containers cimport Ranked, Vec
from ipamir_py.engine.base.literals cimport Cost, Var
from ipamir_py.engine.lp.effort cimport Effort
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.lp.pseudocosts cimport Branching, Pseudocosts
from ipamir_py.engine.sat.cdcl.trail cimport Trail
from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Reliability branching (Achterberg, Koch and Martin, 2005). Both values of the variable should
# raise the bound. Where pseudocosts know too little, it *probes*: it propagates each value, and
# takes a few pivots.
cdef cppclass Brancher:
    OracleWrapper* wrapper
    Trail* trail
    Pseudocosts pseudocosts
    Vec[Ranked] candidates  # positive literals
    bint has_gained  # some probe at this node
    Vec[Var] probed  # what the present probe has fixed

    # After LP_OPTIMAL. The literal is NONE at a whole point.
    Branching choose(Lp* lp, Cost cutoff, Effort* effort) noexcept nogil
