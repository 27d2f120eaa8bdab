cdef cppclass Answer:
    void forget() noexcept nogil:
        this.has_solution = False
        this.cost = 0
        this.lower_bound = 0
        this.failed_lits.clear()
        this.failed_groups.clear()
