from ipamir_py.engine.problem.problem cimport constraint_count, has_new_weights


cdef cppclass AssumptionFreeSolve:
    void note_changes(Problem* problem) noexcept nogil:
        if this.constraints != constraint_count(problem) or has_new_weights(problem):
            this.constraints = constraint_count(problem)
            this.earned = this.spent = 0
            this.is_done = False

    uint64_t allowance(uint64_t least) noexcept nogil:
        # It may be far harder than any real query, so each attempt waits for twice the effort.
        if this.is_done or this.earned < least + this.spent:
            return 0
        return 3 * this.earned // 2
