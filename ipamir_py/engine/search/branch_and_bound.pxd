from libc.stdint cimport uint32_t

from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.cores.ledger cimport Ledger
from ipamir_py.engine.sat.cdcl cimport Cdcl
from ipamir_py.engine.search.search cimport Search


# Clause-learning branch and bound: the built-in oracle looks for a model that is cheaper than the
# best one, with the bound propagated natively, until there is none.
cdef cppclass BranchAndBound(Search):
    Ledger* ledger  # its steps are at-most-one groups, which look-ahead would see only in pairs
    Cdcl* solver  # the ledger's oracle
    Cost offset  # what every solution costs besides the bound's soft literals
    bint is_loaded
    bint has_bound  # perhaps not yet active
    uint32_t terms_imposed

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    void run() noexcept nogil

    bint load() noexcept nogil
    void begin_bound() noexcept nogil
    void impose_terms() noexcept nogil
    void retire_bound() noexcept nogil
    bint tighten_bound() noexcept nogil  # False if it has to be imposed anew
