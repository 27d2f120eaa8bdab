from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.literals cimport Weight
from ipamir_py.engine.problem.query cimport Query


# What the caller has been doing between queries.
cdef cppclass Workload:
    uint64_t ticks_at_last_clause
    # Searches in a row before which it added only clauses over soft variables, as enumeration does.
    uint64_t blockings
    uint64_t refinements  # the same, where those clauses were a refinement
    Weight lightest  # in the latest of those clauses

    uint32_t clause_cursor
    uint32_t row_cursor
    uint64_t known_changes  # of weight

    bint observe(Query* query) noexcept nogil  # True if there are new constraints
