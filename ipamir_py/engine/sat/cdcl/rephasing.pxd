from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.sat.cdcl.trail cimport Trail


# Target phases and rephasing (Biere and Fleury, 2020). The search is drawn to the longest trail
# that had no conflict. So that it does not stay there for ever, a long call now and then replaces
# all phases: by the best trail, the best solution, a random walk's result, or the first ones.
cdef cppclass Rephasing:
    Trail* trail
    bint has_solution  # in the phases
    uint32_t target_size  # literals above the assumptions
    uint32_t best_size
    uint64_t conflicts  # since the last round or answer
    uint64_t rounds  # since the last answer
    uint64_t last_ticks  # the oracle's, at the last round
    uint64_t walked_at  # likewise
    uint64_t random_state

    void start(Trail* trail) noexcept nogil
    void note_answer() noexcept nogil
    void note_conflict(bint is_stable) noexcept nogil  # the levels below the last have none
    bint is_due(uint64_t searched) noexcept nogil
    # At the assumption level. A walk sees only clauses, so it is of no use under a bound.
    void run(uint64_t searched, bint may_walk) noexcept nogil
