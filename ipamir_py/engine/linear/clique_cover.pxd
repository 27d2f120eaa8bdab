from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.linear.program cimport Program


# Turns binary clauses into rows "all but one of these literals are true", which bound far better.
cdef cppclass CliqueCover:
    Vec[Lit] pairs  # the program's literals, two for each clause

    uint32_t words  # in a set of literals
    Vec[uint64_t] neighbours  # by literal, a set: it shares a clause with these
    Vec[uint64_t] uncovered  # the same, less the clauses that some row has taken in
    Vec[uint64_t] candidates
    Vec[Lit] members

    void add_rows(Program* program) noexcept nogil  # uses up the pairs
