from libc.math cimport log

cdef extern from *:
    const double FIRST_STEP "0.03"  # of the gap
    const double LONGEST_FIRST_STEP "0.002"  # of the lower bound
    const double GROWTH "5.0"  # of the effort, from one target to the next
    const double LAST_STEPS "0.5"  # of the first gap; no more is searched whole


cdef cppclass Aspiration:
    void reset() noexcept nogil:
        this.aim = NONE
        this.step = this.last_effort = 0

    bint choose_target(Cost lower_bound, Cost upper_bound, Weight unit,
                       uint64_t ticks) noexcept nogil:
        cdef double gap = <double>(upper_bound - lower_bound)
        if this.step == 0:
            this.first_bound = lower_bound
            this.step = min(FIRST_STEP * gap, LONGEST_FIRST_STEP * <double>lower_bound)
        this.step = max(min(this.step, gap / 2), <double>unit)
        if gap <= max(<double>unit, LAST_STEPS * <double>(upper_bound - this.first_bound)):
            return False
        this.target, this.began = lower_bound + <Cost>this.step - 1, ticks
        return True

    void note_refutation(uint64_t ticks) noexcept nogil:
        # A tree grows about exponentially with the target.
        cdef uint64_t effort = ticks - this.began + 1
        cdef double growth = <double>effort / this.last_effort if this.last_effort else 1
        this.step *= max(0.5, log(GROWTH) / max(log(growth), log(GROWTH) / 3))
        this.aim, this.last_effort = NONE, max(effort, this.last_effort)
