from libc.stdint cimport uint64_t

from ipamir_py.engine.problem.problem cimport Problem


# When one problem is asked under assumption after assumption, its optimum without any bounds
# all the answers, and the cores behind it serve every query. This decides when to work on it.
cdef cppclass AssumptionFreeSolve:
    uint64_t constraints
    uint64_t earned  # ticks spent under assumptions since the problem last changed
    uint64_t spent  # ticks spent without them since then
    bint is_done

    void note_changes(Problem* problem) noexcept nogil
    uint64_t allowance(uint64_t least) noexcept nogil  # ticks; 0 unless it is at least `least`
