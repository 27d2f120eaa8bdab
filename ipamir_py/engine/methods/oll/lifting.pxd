from libc.stdint cimport int64_t, uint32_t, uint64_t

from ipamir_py.engine.wrapper.wrapper cimport OracleWrapper


# Looks for binary clauses by splitting cases on each hard clause, and shares them as lemmas.
#
# Clause learning finds these late, and one conflict at a time. Here the clauses are read once, in
# order, so each finding helps the next: in an unrolled system, that carries an invariant such as
# "these two states exclude each other" from step to step.
cdef cppclass Lifting:
    uint32_t clause_cursor
    uint64_t searched  # ticks of hard SAT calls, in all queries
    int64_t credit  # ticks: a share of the search's, and a reward for each finding
    int64_t deficit  # ticks by which the splits have cost more than they were worth
    int64_t allowance  # ticks: the limit, however much it finds

    void earn(OracleWrapper* wrapper, uint64_t ticks) noexcept nogil  # spent on hard SAT calls
    # It keeps to its own budget, not to a turn: setting the assumptions aside is too dear for that.
    void run_if_due(OracleWrapper* wrapper) noexcept nogil
