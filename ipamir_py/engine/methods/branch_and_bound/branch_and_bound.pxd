from libc.stdint cimport uint64_t

from ipamir_py.engine.base.literals cimport Cost
from ipamir_py.engine.buckets.relaxation cimport BucketRelaxation
from ipamir_py.engine.buckets.table_search cimport TableSearch
from ipamir_py.engine.methods.branch_and_bound.colouring cimport Colouring
from ipamir_py.engine.methods.branch_and_bound.descending cimport DescendingSearch


# Clause-learning branch and bound. Its lower bound at a node comes from look-ahead: in the tables
# of mini-buckets if their bound is the best at the root, and otherwise by propagation. Where
# soft literals exclude each other densely, a search by colouring takes part of the time.
cdef cppclass BranchAndBound(DescendingSearch):
    BucketRelaxation* relaxation  # or NULL
    Colouring* colouring  # or NULL; for this query
    TableSearch tables
    bint uses_tables  # in this query, like the next
    uint64_t searched  # ticks

    void __dealloc__() noexcept nogil
    void begin() noexcept nogil
    bint load() noexcept nogil
    void take_over() noexcept nogil
    void descend() noexcept nogil
    double tree_depth() noexcept nogil
    Cost own_bound() noexcept nogil
