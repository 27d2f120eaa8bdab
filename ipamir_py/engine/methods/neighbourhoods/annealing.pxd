from libc.stdint cimport uint32_t, uint64_t

from ipamir_py.engine.base.literals cimport Cost


# Says how much worse the next solution may be, as in simulated annealing. The end of the search is
# not known, so it cools in rounds that grow longer. A round begins only when descent has stalled.
cdef cppclass Annealing:
    uint64_t clock  # ticks of this query's search, like the next three
    uint64_t improved_at
    uint64_t round_start
    uint64_t round_end
    double temperature  # at the start of the round
    double log_gain  # the mean of late, over the moves that lowered the cost
    uint32_t gains

    void begin() noexcept nogil
    Cost allowance(uint64_t* random_state) noexcept nogil
    void note_gain(Cost gain, bint is_best) noexcept nogil
    bint begins_round(uint64_t* random_state) noexcept nogil  # if one is due
