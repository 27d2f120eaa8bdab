cdef enum:
    LEAST_SHARE = 4  # one part in so many is garbage, so all rebuilding takes linear time


cdef cppclass Forgetting:
    bint is_due(uint64_t garbage, uint64_t size, uint64_t slack) noexcept nogil:
        if garbage <= slack or (slack and (LEAST_SHARE * garbage < size
                                           or this.burden + garbage < this.fresh_ticks)):
            return False
        this.burden = this.fresh_ticks = 0
        return True

    void note_query(uint64_t garbage, uint64_t size, uint64_t ticks) noexcept nogil:
        this.burden += garbage / 16.0 + <double>ticks * garbage / (size + 1)
        if this.fresh_ticks == 0:
            this.fresh_ticks = ticks
