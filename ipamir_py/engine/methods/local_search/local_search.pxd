from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.methods.local_search.sls_state cimport SlsState
from ipamir_py.engine.methods.search cimport Search


# Finds good solutions early, and proves nothing: only `auto` uses it.
cdef cppclass LocalSearch(Search):
    SlsState* sls
    Cost best_cost  # as the state counts
    Vec[uint8_t] best_values
    Vec[uint32_t] increases  # the penalties of the last query's walk, for the first one of the next
    uint64_t restarts
    uint64_t fruitless_flips  # after which it starts again; each walk of a query gets more
    uint64_t patience  # the flip at which the walk starts again

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    bint start_walk() noexcept nogil  # False if it had to yield
    void offer_best() noexcept nogil
