cdef cppclass Objective:
    void clear() noexcept nogil:
        this.lower_bound = 0
        this.terms.clear()
        this.cores.clear()
        this.lits.clear()

    void copy_from(Objective* other) noexcept nogil:
        this.lower_bound = other.lower_bound
        this.terms.copy_from(other.terms)
        this.cores.copy_from(other.cores)
        this.lits.copy_from(other.lits)
