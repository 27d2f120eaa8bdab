cdef cppclass Objective:
    void clear() noexcept nogil:
        this.lower_bound = this.certificate = 0
        this.terms.clear()
        this.cores.clear()
        this.lits.clear()

    void copy_from(Objective* other) noexcept nogil:
        this.lower_bound, this.certificate = other.lower_bound, other.certificate
        this.terms.copy_from(other.terms)
        this.cores.copy_from(other.cores)
        this.lits.copy_from(other.lits)
