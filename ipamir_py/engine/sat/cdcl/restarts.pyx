cdef enum:
    PHASE_CONFLICTS = 2000
    LUBY_UNIT = 256
    LEAST_GAP = 50  # conflicts: a restart repeats much propagation


cdef inline void next_luby_term(Restarts* restarts) noexcept nogil:
    """Knuth's reluctant doubling."""
    if (restarts.luby_count & -restarts.luby_count) == restarts.luby_term:
        restarts.luby_count += 1
        restarts.luby_term = 1
    else:
        restarts.luby_term *= 2


cdef cppclass Restarts:
    void note_conflict(uint32_t glue) noexcept nogil:
        this.conflicts += 1
        this.since_restart += 1
        this.samples += 1
        this.recent_glue += (glue - this.recent_glue) / min(this.samples, 32u)
        this.usual_glue += (glue - this.usual_glue) / min(this.samples, 8192u)

    bint is_due() noexcept nogil:
        if this.since_restart < LEAST_GAP:
            return False
        if this.conflicts >= PHASE_CONFLICTS * (1 + this.phases // 2):
            this.stable = not this.stable
            this.phases += 1
            this.conflicts = 0
            this.luby_count = this.luby_term = 1
        elif this.stable:
            if this.since_restart < LUBY_UNIT * this.luby_term:
                return False
            next_luby_term(this)
        elif this.recent_glue < 1.1 * this.usual_glue:
            return False
        this.since_restart = 0
        return True
