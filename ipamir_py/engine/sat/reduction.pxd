from libc.stdint cimport uint64_t

from ipamir_py.engine.sat.trail cimport Trail


# Drops the learnt clauses least likely to help, and compacts the arena.
cdef cppclass Reduction:
    Trail* trail
    uint64_t rounds
    uint64_t last_conflicts

    void start(Trail* trail) noexcept nogil
    bint is_due(uint64_t conflicts) noexcept nogil
    void run(uint64_t conflicts) noexcept nogil  # at the base level; clauses get new names

    void mark_garbage() noexcept nogil
    void collect() noexcept nogil
