from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost, Lit
from ipamir_py.engine.cores.reformulator cimport Reformulator
from ipamir_py.engine.cores.store cimport Core
from ipamir_py.engine.methods.oll.diversification cimport Diversification
from ipamir_py.engine.methods.oll.lifting cimport Lifting
from ipamir_py.engine.methods.oll.minimisation cimport Minimisation
from ipamir_py.engine.methods.search cimport Search

cdef enum OllStage:
    LOADING
    FINDING_CORES
    FINDING_ANY_SOLUTION  # cores are hard or very many, and a stop would find no solution


# OLL (Morgado, Dodaro and Marques-Silva, 2014): each core raises the lower bound, and a sum over
# its members takes their place in the objective.
#
# Old cores can be bad cores. It starts afresh when a query costs several times what the last
# fresh one did, or when several in a row have cost more.
cdef cppclass Oll(Search):
    Reformulator* state
    OllStage stage
    bint publishes  # its objective, for the other methods of a portfolio; the owner sets it
    uint64_t published_effort  # the effort at that time
    uint32_t published_hardened  # how many of the residual's
    bint is_stratified
    bint has_poor_cores  # so it starts afresh, and minimises them by search
    Minimisation minimisation
    Lifting lifting
    Diversification diversification
    Vec[Lit] failed
    Core core

    uint64_t effort  # ticks of this query on this reformulation
    uint64_t fresh_effort  # the same for the latest query that began afresh
    uint64_t wasted  # by this query on old cores, before it started afresh
    double regret  # by how much recent queries have cost more than a fresh one
    bint is_users_query

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil
    Cost own_bound() noexcept nogil

    void start_afresh() noexcept nogil
    void publish_if_due() noexcept nogil
    void load() noexcept nogil
    void find_any_solution() noexcept nogil
    void find_core() noexcept nogil
    void take_core(bint needed_search) noexcept nogil
    void take_model() noexcept nogil
