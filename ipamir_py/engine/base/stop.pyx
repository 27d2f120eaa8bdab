cdef extern from * nogil:
    const int RELAXED "__ATOMIC_RELAXED"
    int atomic_load "__atomic_load_n"(int* place, int order)
    void atomic_store "__atomic_store_n"(int* place, int value, int order)


cdef cppclass Stop:
    void begin_query(uint64_t poll_interval) noexcept nogil:
        this.stopped = False
        this.slice_end = NEVER
        this.poll_interval = poll_interval
        this.next_poll = this.ticks
        if this.time_limit > 0:
            this.deadline = seconds_now() + this.time_limit

    void end_query() noexcept nogil:
        atomic_store(&this.interrupted, 0, RELAXED)

    void poll() noexcept nogil:
        this.next_poll = this.ticks + this.poll_interval
        this.stopped = (
            this.stopped
            or atomic_load(&this.interrupted, RELAXED) != 0
            or (this.time_limit > 0 and seconds_now() >= this.deadline)
            or (this.terminate != NULL and this.terminate(this.terminate_state) != 0)
        )

    void interrupt() noexcept nogil:
        atomic_store(&this.interrupted, 1, RELAXED)
