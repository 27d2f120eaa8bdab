from libc.stdint cimport uint8_t, uint32_t, uint64_t

from ipamir_py.engine.base.containers cimport Vec
from ipamir_py.engine.base.literals cimport Lit
from ipamir_py.engine.sat.cdcl.trail cimport Trail


cdef struct Support:  # of a clause
    uint32_t count  # its true literals
    uint32_t variables  # the exclusive or of theirs; with none, its place in `broken`


# A random walk (probSAT, by Balint and Schöning) over the clauses that the assumptions leave. It
# starts from the saved phases, and leaves there the assignment that broke the fewest clauses.
cdef cppclass Walk:
    Trail* trail
    Vec[Lit] lits  # of all clauses
    Vec[uint32_t] starts  # by clause, and one more
    Vec[uint32_t] occurrences
    Vec[uint32_t] first_occurrence  # by literal, and one more

    Vec[uint8_t] holds  # by literal
    Vec[Support] supports  # by clause
    Vec[uint32_t] breaks  # by variable: the clauses that it alone satisfies
    Vec[uint32_t] broken
    Vec[double] chances  # by the number of breaks

    # At the assumption level, which is propagated.
    void run(Trail* trail, uint64_t ticks, uint64_t* random_state) noexcept nogil

    bint collect_clauses() noexcept nogil  # False if it was stopped
    void index_clauses() noexcept nogil
    Lit pick(uint64_t* random_state) noexcept nogil  # from a broken clause
    void make_true(Lit lit) noexcept nogil
