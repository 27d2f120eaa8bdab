from libc.stdint cimport uint32_t, uint64_t


# When to restart. Focused phases restart whenever recent clauses are worse than usual, which
# suits refutations; stable phases follow the Luby sequence, which suits finding models.
cdef cppclass Restarts:
    bint stable
    uint64_t conflicts  # in this phase
    uint64_t phases
    uint32_t since_restart
    uint64_t luby_count
    uint64_t luby_term
    double recent_glue
    double usual_glue
    uint64_t samples

    void note_conflict(uint32_t glue) noexcept nogil
    bint is_due() noexcept nogil  # and if so, it counts as done
