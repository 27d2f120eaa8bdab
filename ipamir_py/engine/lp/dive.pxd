from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.lp.lp cimport Lp
from ipamir_py.engine.lp.pseudocosts cimport Pseudocosts
from ipamir_py.engine.problem.query cimport Query
from ipamir_py.engine.structure.conflict_graph cimport ConflictGraph

cdef enum DiveRule:  # which literal of a fractional variable is made true
    EXCLUDING  # the one that excludes more others
    CHEAPER  # by the pseudocosts
    GUIDED  # the one of the best solution
    DEARER
    DIVE_RULES


# A primal heuristic: it branches for a solution, not for the bound, and gives up after a few
# conflicts. Of the literals that its rule allows it takes the one that is most nearly true.
cdef cppclass Dive:
    Query* query
    bint is_under_way
    uint32_t count  # of dives so far; the rules take turns
    DiveRule rule
    uint64_t last_conflict  # in the oracle's count
    uint64_t last_tick  # in the effort
    uint64_t random_state

    void begin(Query* query, uint64_t conflicts, uint64_t effort) noexcept nogil
    bint has_failed(uint64_t conflicts, uint64_t effort) noexcept nogil
    # NONE at a whole point.
    Lit choose(Lp* lp, Pseudocosts* pseudocosts, ConflictGraph* graph) noexcept nogil
