from libc.stdint cimport uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.cores.implications cimport Implications
from ipamir_py.engine.cores.ledger cimport Ledger
from ipamir_py.engine.cores.polish cimport Polish
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.cores.sums cimport Sums
from ipamir_py.engine.cores.variety cimport Variety
from ipamir_py.engine.search.search cimport Search


cdef cppclass Reformulation:  # all that a restart forgets
    Ledger ledger
    Sums sums
    bint is_inherited  # it has steps from an earlier query


cdef enum Stage:
    LOADING
    FINDING_CORES
    FINDING_ANY_SOLUTION  # cores are hard or very many, and a stop would find no solution


# OLL (Morgado, Dodaro and Marques-Silva, 2014): each core raises the lower bound, and a sum over
# its members takes their place in the objective.
#
# Old cores can be bad cores. It starts afresh when a query costs several times what the last
# fresh one did.
cdef cppclass Oll(Search):
    Reformulation* state
    Stage stage
    bint is_stratified
    Polish polish
    Implications implications
    Variety variety
    Vec[Lit] blamed
    Core core

    uint64_t effort  # ticks of this query on this reformulation
    uint64_t fresh_effort  # the same for the latest query that began afresh

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    void start_afresh() noexcept nogil
    void load() noexcept nogil
    void find_any_solution() noexcept nogil
    void find_core() noexcept nogil
    void take_core(bint needed_search) noexcept nogil
    void take_model() noexcept nogil
