from libc.stdint cimport int64_t, uint8_t, uint32_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.cores.reformulator cimport Reformulator
from ipamir_py.engine.methods.search cimport Search
from ipamir_py.engine.sat.cdcl.cdcl cimport Cdcl
from ipamir_py.engine.sat.oracle cimport Outcome


# Clause-learning branch and bound: the built-in oracle looks for a model that is cheaper than the
# best one, with the bound propagated natively, until there is none. Here its lower bound at a node
# comes from look-ahead; BranchAndCut has the linear relaxation in its place.
cdef cppclass BranchAndBound(Search):
    # Its steps are at-most-one groups, which look-ahead would see only in pairs, and any cores
    # from core boosting (Berg, Demirović and Stuckey, 2019).
    Reformulator* state
    Cdcl* solver  # its oracle
    Cost offset  # what every solution costs besides the bound's soft literals
    bint is_loaded
    int64_t boosting_ticks  # left in this query
    bint has_bound  # perhaps not yet active
    uint32_t terms_imposed

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil
    double explored() noexcept nogil

    # What a subclass may replace.
    bint load() noexcept nogil  # False if it had to yield
    void descend() noexcept nogil  # under the active bound

    bint load_oracle(Vec[uint8_t]* omitted) noexcept nogil
    void drop_oracle() noexcept nogil
    void boost() noexcept nogil
    void begin_bound() noexcept nogil
    void impose_terms() noexcept nogil
    void retire_bound() noexcept nogil
    Outcome search_below_best() noexcept nogil
