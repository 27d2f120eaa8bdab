from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.cores.ledger cimport Ledger
from ipamir_py.engine.cores.minimiser cimport Minimiser
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.cores.sums cimport Sums
from ipamir_py.engine.cores.variety cimport Variety
from ipamir_py.engine.search.search cimport Search


cdef cppclass Reformulation:  # all that a restart forgets
    Ledger ledger
    Sums sums
    bint is_inherited  # from an earlier query


# OLL (Morgado, Dodaro and Marques-Silva, 2014): each core raises the lower bound, and a sum over
# its members takes their place in the objective.
cdef cppclass Oll(Search):
    bint is_flat  # never stratifies; set before the first query
    Reformulation* state
    Minimiser minimiser
    Variety variety
    Vec[Lit] blamed
    Core core
    bint is_loaded
    uint64_t load_ticks
    bint is_stratified

    uint64_t effort  # ticks of this query on this reformulation
    uint64_t fresh_effort  # the same for the latest query that began afresh
    uint64_t minimising_ticks

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    void start_afresh() noexcept nogil
    void load() noexcept nogil
    void step() noexcept nogil
    void take_core(bint needed_search) noexcept nogil
    uint32_t record_core() noexcept nogil
    void exhaust(uint32_t step) noexcept nogil
    void take_model() noexcept nogil
