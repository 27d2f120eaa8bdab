from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.methods.bandit cimport Bandit
from ipamir_py.engine.methods.local_search.sls_state cimport SlsState
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.problem.query cimport Query

cdef enum WalkKind:
    PENALTY_WALK
    BUDGET_WALK
    GREEDY_BUDGET_WALK  # the same walk, with larger samples
    WALK_KINDS


cdef cppclass Walks:  # of one kind, one after another
    SlsState* sls
    Cost best_cost  # as the state counts
    Vec[uint32_t] increases  # the penalties of the last query's walk, for the first one of the next
    uint64_t fruitless_flips  # after which it starts again; each walk of a query gets more
    uint64_t patience  # the flip at which the walk starts again


# Finds good solutions early, and proves nothing: only `auto` uses it. Two kinds of walk take turns.
cdef cppclass LocalSearch(Search):
    Walks penalty_walks
    Walks budget_walks
    Bandit kind
    uint64_t random_state
    uint64_t restarts
    Vec[uint8_t] best_values  # of this turn

    void __dealloc__() noexcept nogil
    void start(Query* query) noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil
