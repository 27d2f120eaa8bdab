cdef cppclass Assumed:
    void clear() noexcept nogil:
        this.lits.clear()
        this.groups.clear()

    void copy_from(Assumed* other) noexcept nogil:
        this.lits.copy_from(other.lits)
        this.groups.copy_from(other.groups)


cdef cppclass Answer:
    void forget() noexcept nogil:
        this.has_solution = False
        this.cost = 0
        this.lower_bound = 0
        this.failed.clear()
        this.premises.clear()
