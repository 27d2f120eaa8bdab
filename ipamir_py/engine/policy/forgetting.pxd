from libc.stdint cimport uint64_t


# When to rebuild the problem without its garbage. That makes every search start afresh, so it
# waits until the garbage has cost about as much as a fresh start does.
cdef cppclass Forgetting:
    double burden  # ticks lost to garbage since the last time
    uint64_t fresh_ticks  # of the first query that searched after it

    # Sizes are in words, and `size` includes the garbage. If it is due, it counts as done.
    bint is_due(uint64_t garbage, uint64_t size, uint64_t slack) noexcept nogil
    void note_query(uint64_t garbage, uint64_t size, uint64_t ticks) noexcept nogil
